#include "scenarios/load/expansion.hpp"

namespace shoptwin {

Node with_files_expanded(const Node& root, ExpansionCache& cache, Problems& problems) {
  return with_programs_expanded(root, cache, problems);
}

}  // namespace shoptwin

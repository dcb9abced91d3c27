#include "scenarios/load/expansion.hpp"

namespace shoptwin {

Node with_files_expanded(const Node& root, ExpansionCache& cache, CadParts& cad_parts, Problems& problems) {
  // An operation that a model gives may get a program, which needs that operation's machines.
  return with_programs_expanded(with_cad_expanded(root, cache.models, cache.files, cad_parts, problems), cache,
                                problems);
}

}  // namespace shoptwin

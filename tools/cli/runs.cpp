#include "reports/text/json.hpp"
#include "tools/cli/console.hpp"

namespace shoptwin {

Exit runs_command(const Options& options) {
  const std::vector<RunEntry> entries = Store(options.database).list();
  print(options.json ? runs_json(entries) : terminal().table(runs_sheet(entries)));
  return Exit::done;
}

}  // namespace shoptwin

#include "reports/text/json.hpp"
#include "scenarios/experiment/overload.hpp"
#include "scenarios/experiment/shards.hpp"
#include "tools/cli/console.hpp"

namespace shoptwin {

Exit merge_command(const Options& options) {
  const Store store(options.database);
  store.check_writable();
  std::vector<std::pair<std::string, Study>> shards;
  for (const std::string& file : options.shards) {
    std::error_code ignored;
    if (std::filesystem::equivalent(file, options.database, ignored)) {
      throw InputError::in_file(file, "this is both a shard and the database to merge into; name another with --db");
    }
    shards.emplace_back(file, Store(file).study(std::nullopt));
  }
  Study study = merge_shards(std::move(shards));
  store.add(study);
  for (const Run& run : study.runs) tell(run_warnings(run));
  print(options.json ? run_json(study) : terminal().run(study));
  return tell_findings(study);
}

}  // namespace shoptwin

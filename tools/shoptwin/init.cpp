#include "reports/embedded.hpp"
#include "reports/output_file.hpp"
#include "scenarios/input/spelling.hpp"
#include "tools/shoptwin/console.hpp"

namespace shoptwin {

Exit init_command(const Options& options) {
  namespace fs = std::filesystem;
  const fs::path scenario = (fs::path(options.folder) / "shop.yaml").lexically_normal();
  const fs::path schema = scenario.parent_path() / "scenario.schema.json";
  std::error_code failure;
  if (fs::exists(fs::symlink_status(scenario, failure))) {
    throw InputError::in_file(scenario.string(), "this file exists already and is left as it is; name another folder");
  }
  if (fs::create_directories(options.folder, failure); failure) {
    throw InputError::in_file(options.folder,
                              fmt::format("cannot make this folder: {}; name another", failure.message()));
  }
  // The schema lies beside the scenario, so that the link holds on whichever computer the folder is edited.
  if (!fs::exists(schema, failure)) write_output(schema, embedded("scenario.schema.json"));
  write_output(scenario, embedded("starter.yaml"));
  print(
      fmt::format("Wrote {0}, a made-up shop to edit, with its schema for editors beside it. Try:\n  shoptwin run {0} "
                  "--report report.html\n",
                  printable(scenario.string())));
  return Exit::done;
}

}  // namespace shoptwin

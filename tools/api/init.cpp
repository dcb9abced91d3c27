#include "reports/files/embedded.hpp"
#include "reports/files/output_file.hpp"
#include "scenarios/document/keys.hpp"
#include "tools/api/commands.hpp"

namespace shoptwin::api {

InitResult init(const InitRequest& request) {
  namespace fs = std::filesystem;
  const fs::path scenario = (fs::path(request.folder) / "shop.yaml").lexically_normal();
  const fs::path schema = scenario.parent_path() / "scenario.schema.json";
  std::error_code failure;
  if (fs::exists(fs::symlink_status(scenario, failure))) {
    throw InputError::in_file(scenario.string(), "this file exists already and is left as it is; name another folder");
  }
  std::optional<Starter> starter;
  if (!request.exports.empty()) starter = starter_for(request.exports, request.folder);
  if (fs::create_directories(request.folder, failure); failure) {
    throw InputError::in_file(request.folder,
                              fmt::format("cannot make this folder: {}; name another", failure.message()));
  }
  // The schema lies beside the scenario, so that the link holds on whichever computer the folder is edited.
  if (!fs::exists(schema, failure)) write_output(schema, schema_text());
  write_output(scenario, starter ? starter->text : embedded("starter.yaml"));
  return {scenario, std::move(starter)};
}

}  // namespace shoptwin::api

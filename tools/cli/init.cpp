#include "reports/files/embedded.hpp"
#include "reports/files/output_file.hpp"
#include "reports/text/inspection.hpp"
#include "scenarios/document/keys.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/load/starter/starter.hpp"
#include "tools/cli/console.hpp"

namespace shoptwin {

Exit init_command(const Options& options) {
  namespace fs = std::filesystem;
  const fs::path scenario = (fs::path(options.folder) / "shop.yaml").lexically_normal();
  const fs::path schema = scenario.parent_path() / "scenario.schema.json";
  std::error_code failure;
  if (fs::exists(fs::symlink_status(scenario, failure))) {
    throw InputError::in_file(scenario.string(), "this file exists already and is left as it is; name another folder");
  }
  std::optional<Starter> starter;
  if (!options.exports.empty()) starter = starter_for({options.exports.begin(), options.exports.end()}, options.folder);
  if (fs::create_directories(options.folder, failure); failure) {
    throw InputError::in_file(options.folder,
                              fmt::format("cannot make this folder: {}; name another", failure.message()));
  }
  // The schema lies beside the scenario, so that the link holds on whichever computer the folder is edited.
  if (!fs::exists(schema, failure)) write_output(schema, schema_text());
  write_output(scenario, starter ? starter->text : embedded("starter.yaml"));
  if (starter) {
    std::string text = fmt::format("Wrote {}, with its schema for editors beside it.\n", printable(scenario.string()));
    for (const TableAccount& table : starter->document.tables()) text += "  " + table_line(table);
    text += "\nCheck these before you trust a figure; the file marks each:\n";
    for (const std::string& guess : starter->guesses) text += "  - " + printable(guess) + "\n";
    print(fmt::format("{0}\nThen try:\n  shoptwin inspect {1}\n  shoptwin run {1} --report report.html\n", text,
                      printable(scenario.string())));
    tell(starter->obstacles);
    return starter->obstacles.empty() ? Exit::done : Exit::wrong;
  }
  print(
      fmt::format("Wrote {0}, a made-up shop to edit, with its schema for editors beside it. Try:\n  shoptwin run {0} "
                  "--report report.html\n",
                  printable(scenario.string())));
  return Exit::done;
}

}  // namespace shoptwin

// A dropped file: where it is kept, and which table it takes the place of.
#include <algorithm>
#include <set>

#include "reports/files/output_file.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/actions.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLongestName = 200;
constexpr std::size_t kMostFilesAtOnce = 10;
/// A scenario that began longer ago is taken for a study of that time, and not for the running shop.
constexpr int kMostDaysBehind = 31;

bool is_plain_name(const std::string& name) {
  return !name.empty() && !name.starts_with('.') && name.find_first_of("/\\:") == std::string::npos && is_utf8(name) &&
         printable(name) == name;
}

bool is_text_table(const fs::path& file) { return is_among(lower_case(file.extension().string()), ".csv .tsv .txt"); }

/// The file of the table of this kind that a newer export replaces: of those in force, the one with the most rows.
std::optional<std::string> main_file_of(const Json& facts, const std::string& kind) {
  const Json* main = nullptr;
  for (const Json& table : facts.at("tables")) {
    if (table.at("kind") == kind && (main == nullptr || table.at("rows") > main->at("rows"))) main = &table;
  }
  if (main != nullptr) return main->at("file");
  // With errors, a table may not have been read.
  std::optional<std::string> last;
  for (const Json& table : facts.at("named")) {
    if (table.at("kind") == kind) last = table.at("file");
  }
  return last;
}

/// Each has its `kind` and `sheet`.
Json tables_of(ServedScenario& served, const fs::path& file, const Form& form, const Json& facts) {
  Json found = served.screen({.part = api::ScreenPart::exported_file, .input = {file.string()}}).at("tables");
  if (form.has("holds")) {
    const std::string kind = form.one_of("holds", {"orders", "routings", "machines", "tools", "demand"});
    const auto same = std::ranges::find_if(found, [&](const Json& table) { return table.at("kind") == kind; });
    return Json::array({same != found.end() ? *same : Json{{"kind", kind}, {"sheet", nullptr}}});
  }
  Json tables = Json::array();
  for (const Json& table : found) {
    if (table.at("kind") == "actuals") continue;
    tables.push_back(table);
    const std::optional<std::string> orders = main_file_of(facts, "orders");
    const bool has_own_orders =
        std::ranges::any_of(found, [](const Json& other) { return other.at("kind") == "orders"; });
    if (table.at("is_flat") == true && !has_own_orders && (!orders || orders == main_file_of(facts, "routings")))
      tables.push_back({{"kind", "orders"}, {"sheet", table.at("sheet")}});
  }
  if (!tables.empty()) return tables;
  throw Refusal(fmt::format(
      fmt::runtime(
          found.empty()
              ? "{} has no headers of orders, routings, work centres, tools or demand. If it is one of those, "
                "say so under “It holds”, and drop it again."
              : "{} is a log of finished work (confirmations). The page cannot use it, but `shoptwin calibrate` can."),
      in_quotes(file.filename().string())));
}

void put_in_place(Json& overlay, const Json& facts, const Json& table, const fs::path& file) {
  const std::string kind = table.at("kind");
  const std::optional<std::string> old = main_file_of(facts, kind);
  Json& settings = old ? amendment_in(overlay, facts, kind, *old) : overlay["tables"][kind];
  settings["file"] = file.string();
  // Some settings are only for one format, and the sheet may have another name each day.
  const Json& sheet = table.at("sheet");
  if (sheet.is_string() && !sheet.get<std::string>().empty()) {
    settings["sheet"] = sheet;
  } else if (old && !is_text_table(*old) && (sheet.is_string() || is_text_table(file))) {
    settings["sheet"] = nullptr;
  }
  if (old && is_text_table(*old) != is_text_table(file))
    settings[is_text_table(file) ? "hidden_rows" : "encoding"] = nullptr;
}

void begin_scenario(ServedScenario& served, const std::vector<fs::path>& files) {
  const Arguments words = api::arguments_of(api::InitRequest{.exports = files});
  const Child::Ending ending = served.call(words);
  if (!served.has_scenario())
    throw Refusal(
        fmt::format("A new shop needs its orders and its routings, dropped together.\n{}", trimmed(ending.errors)));
  Json notes = served.files.notes();
  notes["begun"] = {{"command", command_text(words)}, {"output", ending.output}};
  served.files.save_notes(notes);
}

void replace_tables(ServedScenario& served, const std::vector<fs::path>& files, const Form& form) {
  const Json facts = served.facts();
  if (facts.at("can_name_tables") != true) throw Refusal("Fix the scenario's errors first.", Status::conflict);
  Json overlay = served.files.overlay();
  std::set<std::string> kinds;
  for (const fs::path& file : files) {
    for (const Json& table : tables_of(served, file, form, facts)) {
      const std::string kind = table.at("kind");
      if (!kinds.insert(kind).second)
        throw Refusal(fmt::format("Two of these tables look like {}. Drop only one of them.", kind));
      put_in_place(overlay, facts, table, file);
    }
  }
  // An export does not say when it was made, and a forecast from the wrong day would look right.
  bool is_start_in_doubt = served.files.notes().value("is_start_in_doubt", false);
  if (form.has("start")) {
    overlay["start"] = form.moment("start");
    is_start_in_doubt = false;
  } else if (kinds.contains("orders")) {
    is_start_in_doubt = !is_behind(facts) && facts.value("days_since_start", Json()) != 0;
    if (is_behind(facts)) overlay["start"] = facts.at("start_today");
  }
  change_reading(served, std::move(overlay), is_start_in_doubt);
}

}  // namespace

bool is_behind(const Json& facts) {
  const int days = facts.value("days_since_start", 0);
  return days > 0 && days <= kMostDaysBehind && !facts.at("named").empty();
}

void check_upload(const std::string& name, std::size_t bytes) {
  if (!is_plain_name(name) || name.size() > kLongestName)
    throw Refusal(
        fmt::format("{} cannot be used as the name of a file. Rename it, and drop it again.", in_quotes(name)));
  if (!is_text_table(name) && !is_among(lower_case(fs::path(name).extension().string()), ".xlsx .xlsm .xls .ods"))
    throw Refusal(fmt::format("{} is not an export. Drop a file that ends in .csv, .tsv, .txt, .xlsx, .xls or .ods.",
                              in_quotes(name)));
  if (bytes > limits::kTableBytes)
    throw Refusal(fmt::format("{} is larger than {} MiB, the limit for a table. Export fewer rows or columns.",
                              in_quotes(name), limits::kTableBytes >> 20),
                  Status::too_large);
}

std::string store_upload(ServedScenario& served, const std::string& name, const std::string& bytes) {
  Json notes = served.files.notes();
  Json& waiting = notes["uploads"];
  const fs::path file = dated_name(served.files.exports(), name);
  write_output(file, bytes);
  waiting.push_back(file.filename().string());
  // Files that are sent and never taken must not fill the disk.
  if (waiting.size() > kMostFilesAtOnce) {
    fs::remove(served.files.exports() / fs::path(waiting.front().get<std::string>()).filename());
    waiting.erase(0);
  }
  served.files.save_notes(notes, false);
  return file.filename().string();
}

void take_exports(ServedScenario& served, const Form& form) {
  Json notes = served.files.notes();
  Json& waiting = notes["uploads"];
  std::vector<fs::path> files;
  for (const std::string& name : form.texts("file")) {
    const auto found = std::find(waiting.begin(), waiting.end(), name);
    if (found == waiting.end() || !is_plain_name(name))
      throw Refusal(fmt::format("{} has not just been sent, so it cannot be used. Drop at most {} files at once.",
                                in_quotes(name), kMostFilesAtOnce));
    waiting.erase(found);
    files.push_back(served.files.exports() / name);
  }
  if (files.empty()) throw Refusal("Choose a file first.");
  served.files.save_notes(notes, false);
  try {
    served.has_scenario() ? replace_tables(served, files, form) : begin_scenario(served, files);
  } catch (const Refusal&) {
    // Nothing names them, and the user still has them.
    for (const fs::path& file : files) fs::remove(file);
    throw;
  }
  forecast_if_sound(served);
}

}  // namespace shoptwin::serve

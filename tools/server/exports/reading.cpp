#include "tools/server/exports/reading.hpp"

#include <algorithm>

#include "tools/server/exports/uploads.hpp"

namespace shoptwin::serve {
namespace {

/// A scenario that began longer ago is taken for a study of that time, and not for the running shop.
constexpr int kMostDaysBehind = 31;

Refusal refusal_of_unknown(const std::filesystem::path& file, bool is_log) {
  const std::string name = in_quotes(name_as_dropped(file));
  if (is_log)
    return Refusal(fmt::format(
        "{} is a log of finished work (confirmations). The page cannot use it, but `shoptwin calibrate` can.", name));
  return Refusal(
      fmt::format("{} has no headers of orders, routings, work centres, tools or demand, so it is not used. If it is "
                  "one of those, say so under “It holds”, and drop it again.",
                  name));
}

}  // namespace

Json tables_in_upload(ServedScenario& served, const std::filesystem::path& file, const std::string& holds,
                      const Json& facts) {
  check_upload(file.filename().string(), 0, false);
  const Json found =
      served.calls.screen({.part = api::ScreenPart::exported_file, .input = {file.string()}}).at("tables");
  const auto has = [&](const std::string& kind) {
    return std::ranges::any_of(found, [&](const Json& table) { return table.at("kind") == kind; });
  };
  const std::optional<std::string> orders = main_file_of(facts, "orders");
  const bool takes_flat_file = holds.empty() && !has("orders") && served.shop.has_scenario() &&
                               (!orders || orders == main_file_of(facts, "routings"));
  Json tables = Json::array();
  for (Json table : found) {
    if (holds.empty() ? table.at("kind") == "actuals" : table.at("kind") != holds || !tables.empty()) continue;
    table["file"] = file.string();
    tables.push_back(table);
    table["kind"] = "orders";
    if (table.at("is_flat") == true && takes_flat_file) tables.push_back(table);
  }
  if (tables.empty() && !holds.empty())
    tables.push_back({{"kind", holds}, {"sheet", nullptr}, {"file", file.string()}});
  if (tables.empty()) throw refusal_of_unknown(file, !found.empty());
  return tables;
}

std::optional<std::string> main_file_of(const Json& facts, const std::string& kind) {
  if (!facts.contains("tables")) return std::nullopt;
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

Json& settings_in(Json& reading, const Json& facts, const std::string& kind, const std::optional<std::string>& file) {
  std::string named = file.value_or("");
  for (const Json& table : facts.at("named")) {
    if (table.at("kind") == kind && table.at("file") == file.value_or("")) named = table.at("named");
  }
  Json& settings = file ? reading["amend_tables"][kind][named] : reading["tables"][kind];
  if (!settings.is_object()) settings = Json::object();
  return settings;
}

void put_in_place(Json& reading, const Json& facts, const Json& table) {
  const std::string kind = table.at("kind");
  const std::string file = table.at("file");
  const std::optional<std::string> old = main_file_of(facts, kind);
  Json& settings = settings_in(reading, facts, kind, old);
  settings["file"] = file;
  // The page compares it with the export in use. The loader would compare it with the scenario's own, however old.
  settings["confirmed"] = "true";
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

std::string table_in_words(const std::string& kind) {
  return kind == "machines"  ? "work centres"
         : kind == "demand"  ? "sales forecast"
         : kind == "actuals" ? "confirmations"
                             : kind;
}

bool is_behind(const Json& facts) {
  const int days = facts.value("days_since_start", 0);
  return days > 0 && days <= kMostDaysBehind && !facts.at("named").empty();
}

}  // namespace shoptwin::serve

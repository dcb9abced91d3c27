// The page's settings for how tables are read, and for the start.
#include <algorithm>

#include "planner/core/ids.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::array<const char*, 3> kReadingKeys{"start", "tables", "amend_tables"};

const Json& table_asked_for(const Json& facts, const Form& form) {
  if (facts.at("can_name_tables") == true) {
    for (const Json& table : facts.at("tables")) {
      if (table.at("kind") == form.text("kind") && table.at("file") == form.text("table")) return table;
    }
  }
  throw Refusal("That table is no longer in use. Reload the page.", Status::conflict);
}

/// Takes the header away from the keys that it is read as, unless the new setting gives it one of those.
void release_column(const Json& table, const std::string& header, Json& setting) {
  for (const Json& column : table.at("columns")) {
    if (column.at("header") != header) continue;
    for (const Json& key : column.at("keys")) setting["columns"].emplace(key.get<std::string>(), nullptr);
  }
}

void amend_table(ServedScenario& served, const Json& facts, const Json& table, Json setting) {
  if (setting.contains("ignore")) {
    const std::string header = setting["ignore"];
    release_column(table, header, setting);
    setting["ignore"] = addition_of(header);
  }
  Json overlay = served.files.overlay();
  Json& settings = amendment_in(overlay, facts, table.at("kind"), table.at("file"));
  settings = laid_over(settings, setting);
  change_reading(served, std::move(overlay), served.files.notes().value("is_start_in_doubt", false));
  forecast_if_sound(served);
}

}  // namespace

Json& amendment_in(Json& overlay, const Json& facts, const std::string& kind, const std::string& file) {
  std::string named = file;
  for (const Json& table : facts.at("named")) {
    if (table.at("kind") == kind && table.at("file") == file) named = table.at("named");
  }
  Json& settings = overlay["amend_tables"][kind][named];
  if (!settings.is_object()) settings = Json::object();
  return settings;
}

void change_reading(ServedScenario& served, Json overlay, bool is_start_in_doubt) {
  const Json old = served.files.overlay();
  Json notes = served.files.notes();
  Json before{{"is_start_in_doubt", notes.value("is_start_in_doubt", false)}};
  for (const char* key : kReadingKeys) before[key] = old.value(key, Json());
  notes["before"] = std::move(before);
  notes["is_start_in_doubt"] = is_start_in_doubt;
  served.files.save_notes(notes);
  served.files.save_overlay(std::move(overlay));
}

void set_start(ServedScenario& served, const Form& form) {
  Json overlay = served.files.overlay();
  // To confirm the start must not fix one like `today 06:00`.
  const bool moves = form.moment("start") != served.facts().value("start", "");
  if (moves) overlay["start"] = form.moment("start");
  change_reading(served, std::move(overlay), false);
  if (moves) forecast_if_sound(served);
}

void answer_question(ServedScenario& served, const Form& form) {
  const Json facts = served.facts();
  const Json& table = table_asked_for(facts, form);
  for (const Json& question : table.at("questions")) {
    for (const Json& choice : question.at("choices")) {
      if (choice.at("setting") == form.text("answer"))
        return amend_table(served, facts, table, values_of_yaml(choice.at("setting"), "the answer"));
    }
  }
  throw Refusal("That question is no longer open. Reload the page.", Status::conflict);
}

void read_column_as(ServedScenario& served, const Form& form) {
  const Json facts = served.facts();
  const Json& table = table_asked_for(facts, form);
  const std::string header = form.text("column");
  const std::string key = form.text("meaning");
  if (std::ranges::none_of(table.at("columns"), [&](const Json& column) { return column.at("header") == header; }))
    throw Refusal(fmt::format("The table has no column {}.", in_quotes(header)));
  if (key == "nothing") return amend_table(served, facts, table, {{"ignore", header}});
  if (!contains(table.at("fields"), Json(key)))
    throw Refusal(fmt::format("A column of this table cannot be read as {}.", in_quotes(key)));
  Json setting;
  setting["columns"][key] = header;
  release_column(table, header, setting);
  amend_table(served, facts, table, std::move(setting));
}

void undo_reading(ServedScenario& served, const Form& /*form*/) {
  const Json before = served.files.notes().value("before", Json());
  if (!before.is_object()) throw Refusal("There is nothing to undo.", Status::conflict);
  Json overlay = served.files.overlay();
  for (const char* key : kReadingKeys) overlay[key] = before.value(key, Json());
  change_reading(served, std::move(overlay), before.value("is_start_in_doubt", false));
  forecast_if_sound(served);
}

void forget_reading(ServedScenario& served, const Form& /*form*/) {
  Json overlay = served.files.overlay();
  for (const char* key : kReadingKeys) overlay.erase(key);
  change_reading(served, std::move(overlay), false);
  forecast_if_sound(served);
}

}  // namespace shoptwin::serve

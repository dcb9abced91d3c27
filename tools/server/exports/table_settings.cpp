// A user's answers on how a table is read.
#include <algorithm>

#include "planner/core/ids.hpp"
#include "tools/changes/yaml_values.hpp"
#include "tools/server/exports/proposals.hpp"
#include "tools/server/exports/reading.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

const Json& column_named_in(const Json& table, const Form& form) {
  for (const Json& column : table.at("columns")) {
    if (column.at("header") == form.text("column")) return column;
  }
  throw Refusal::of_field("column", fmt::format("The table has no column {}.", in_quotes(form.text("column"))));
}

/// Takes the header away from the keys that it is read as, unless the new setting gives it one of those.
void release_column(const Json& table, const Json& header, Json& setting) {
  for (const Json& column : table.at("columns")) {
    if (column.at("header") != header) continue;
    for (const Json& key : column.at("keys")) setting["columns"].emplace(key.get<std::string>(), nullptr);
  }
}

Json answer_of(const Json& setting, const std::string& words) { return {{"setting", setting}, {"words", words}}; }

Json offered_answer(const Form& form, const Json& table, const Json& further_questions) {
  for (const Json* questions : {&further_questions, &table.at("questions")}) {
    for (const Json& question : *questions) {
      for (const Json& choice : question.at("choices")) {
        if (choice.at("setting") == form.text("answer"))
          return answer_of(changes::values_of_yaml(choice.at("setting"), "the answer"), choice.at("words"));
      }
    }
  }
  throw Refusal("That question is no longer open.", Status::conflict);
}

Json answer_on_column(const Form& form, const Json& table) {
  const Json& column = column_named_in(table, form);
  const std::string header = column.at("header");
  Json setting;
  if (form.has("unit")) {
    if (column.at("is_time") != true) throw Refusal::of_field("unit", "That column holds no times.");
    setting["units"][column.at("keys").at(0).get<std::string>()] =
        form.one_of("unit", {"s", "min", "h", "d", "min/100", "h/100"});
    return answer_of(setting, fmt::format("{} is in {}", in_quotes(header), form.text("unit")));
  }
  const std::string key = form.text("meaning");
  if (key == "nothing") return answer_of({{"ignore", header}}, fmt::format("{} is not read", in_quotes(header)));
  if (!contains(table.at("fields"), Json(key)))
    throw Refusal::of_field("meaning", fmt::format("A column of this table cannot be read as {}.", in_quotes(key)));
  setting["columns"][key] = header;
  release_column(table, header, setting);
  return answer_of(setting, fmt::format("{} is the {}", in_quotes(header), key));
}

/// The table calls something by another name than the shop does.
Json answer_on_name(const Form& form, const Json& table) {
  const std::string key = form.text("key");
  if (!contains(table.at("fields"), Json(key))) throw Refusal::of_field("key", "The table has no such column.");
  Json setting;
  setting["values"][key][form.text("name")] = form.text("same_as");
  return answer_of(setting, fmt::format("{} is {}", in_quotes(form.text("name")), in_quotes(form.text("same_as"))));
}

Json plain_answer(const Form& form, const Json& table, const Json& further_questions) {
  if (form.has("answer")) return offered_answer(form, table, further_questions);
  if (form.has("same_as")) return answer_on_name(form, table);
  if (form.has("confirmed")) return answer_of({{"confirmed", "true"}}, "The export is right as it is");
  if (form.has("dates"))
    return answer_of({{"dates", form.one_of("dates", {"day-first", "month-first"})}},
                     "Dates are " + form.text("dates"));
  if (form.has("decimal"))
    return answer_of({{"decimal", form.one_of("decimal", {"point", "comma"})}},
                     "Numbers have a decimal " + form.text("decimal"));
  return answer_on_column(form, table);
}

}  // namespace

const Json& table_named_in(const Json& facts, const Form& form) {
  if (facts.value("can_name_tables", false)) {
    for (const Json& table : facts.at("tables")) {
      if (table.at("kind") == form.text("kind") && table.at("file") == form.text("table")) return table;
    }
  }
  throw Refusal("That table is no longer in use.", Status::conflict);
}

Json setting_from(const Form& form, const Json& table, const Json& further_questions) {
  Json answer = plain_answer(form, table, further_questions);
  Json& setting = answer["setting"];
  if (!setting.contains("ignore")) return answer;
  const Json headers = setting.at("ignore").is_array() ? setting.at("ignore") : Json::array({setting.at("ignore")});
  for (const Json& header : headers) release_column(table, header, setting);
  setting["ignore"] = {{"add", headers}};
  return answer;
}

Json answer_table(ServedScenario& served, const Call& call) {
  const std::shared_ptr<const ShopView> now = served.shop.view();
  const Json& table = table_named_in(now->facts, call.form);
  const Json answer = setting_from(call.form, table, Json::array());
  Revision next = served.shop.draft(
      fmt::format("In the {}: {}", table_in_words(table.at("kind")), answer.at("words").get<std::string>()));
  Json& settings = settings_in(next.state.reading, now->facts, table.at("kind"), table.at("file").get<std::string>());
  settings = changes::laid_over(settings, answer.at("setting"));
  ShopAnswer tried = served.shop.try_out(next.state);
  // The answer may raise a further question, which must not block the forecast meanwhile.
  if (now->is_sound() && !tried.is_sound()) return propose_setting(served, table, answer);
  served.shop.commit(std::move(next), std::move(tried));
  forecast_if_sound(served);
  return proposal_used(served);
}

Json forget_exports(ServedScenario& served, const Call& /*call*/) {
  Revision next = served.shop.draft("Went back to the scenario's own exports and start");
  ShopState own;
  own.changes = next.state.changes;
  own.rounds = next.state.rounds;
  begin_round(own, next.number);
  next.state = std::move(own);
  served.shop.commit(std::move(next));
  forecast_if_sound(served);
  return revision_made(served);
}

}  // namespace shoptwin::serve

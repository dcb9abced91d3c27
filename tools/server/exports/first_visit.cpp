// An empty folder gets its scenario: from exports, from a model and a few machines, or as the made-up shop.
#include <algorithm>

#include "reports/files/output_file.hpp"
#include "scenarios/cad/cad_parts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/spelling.hpp"
#include "tools/changes/yaml_values.hpp"
#include "tools/server/exports/proposals.hpp"
#include "tools/server/exports/uploads.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

std::vector<std::filesystem::path> files_of(const Json& proposal) {
  std::vector<std::filesystem::path> files;
  for (const Json& table : proposal.at("tables")) {
    const std::filesystem::path file = table.at("file").get<std::string>();
    if (!contains(files, file)) files.push_back(file);
  }
  return files;
}

/// The kind of table without which there can be no shop; null if all are there.
Json table_awaited(const Json& proposal) {
  const Json& tables = proposal.at("tables");
  const auto gives_work = [](const Json& table) {
    return table.at("kind") == "orders" || table.at("kind") == "demand" || table.value("implies_orders", false);
  };
  if (std::ranges::none_of(tables, gives_work)) return "orders";
  return std::ranges::any_of(tables, [](const Json& table) { return table.at("kind") == "routings"; })
             ? Json()
             : Json("routings");
}

void run_init(ServedScenario& served, const api::InitRequest& request) {
  const Child::Ending ending = served.calls.call(api::arguments_of(request));
  if (!served.shop.has_scenario()) throw Refusal(std::string(trimmed(ending.errors)));
}

/// Nothing lies before a shop's first revision, so that cannot be undone.
Revision first_revision(ServedScenario& served, const std::string& words) {
  Revision first = served.shop.draft(words);
  first.undoes = 0;
  first.state = ShopState();
  return first;
}

Json machines_from(const Json& rows) {
  constexpr int kFewestAxes = 3;
  constexpr int kMostAxes = 5;
  Json machines = Json::object();
  for (const Json& row : rows.is_array() ? rows : Json::array()) {
    const Form form(row.is_object() ? row : Json::object());
    if (machines.contains(form.text("name"))) throw Refusal::of_field("machines", "Two of them have the same name.");
    Json& machine =
        machines[form.text("name")] = {{"kind", form.one_of("kind", {"mill", "lathe", "mill-turn"})},
                                       {"count", form.has("count") ? form.whole("count", 1, limits::kCount) : 1},
                                       {"calendar", "days"}};
    if (form.has("axes") && machine.at("kind") == "mill") machine["axes"] = form.whole("axes", kFewestAxes, kMostAxes);
    if (form.has("hourly_rate")) machine["hourly_rate"] = form.money("hourly_rate");
    for (const char* key : {"setup_time", "load_time", "tool_change_time"}) {
      if (form.has(key)) machine[key] = form.text(key);
    }
  }
  if (machines.empty()) throw Refusal::of_field("machines", "Add at least one machine.");
  return machines;
}

/// Its guesses are marked as `init` marks them, so that the page asks about them.
std::string scenario_for_model(const Call& call, const std::filesystem::path& model) {
  const Form& form = call.form;
  const std::string part = std::filesystem::path(name_as_dropped(model)).stem().string();
  Json shop{{"machines", machines_from(call.body.value("machines", Json()))}};
  shop["parts"][part] = {{"cad", model.string()}, {"material", form.text("material")}};
  Json& order = shop["orders"]["FIRST"] = {{"part", part}, {"quantity", form.whole("quantity", 1, limits::kQuantity)}};
  if (form.has("due")) order["due"] = form.moment("due");
  return fmt::format(
      "# Written by the page of `shoptwin serve` for a CAD model.\n"
      "format: 1\n"
      "name: My shop\n"
      "start: {} 06:00\n"
      "timezone: UTC  # a guess\n"
      "calendars:\n"
      "  days: {{shifts: [{{days: mon-fri, from: \"06:00\", to: \"14:00\"}}]}}  # a guess\n"
      "{}",
      local_date(), changes::yaml_of(shop));
}

void begin_with_model(ServedScenario& served, const Call& call) {
  const std::string name = call.form.text("file");
  if (!names_step_file(name) || !contains(served.files.notes().at("uploads"), Json(name)))
    throw Refusal::of_field("file", "Drop the STEP file again.");
  const std::string text = scenario_for_model(call, served.files.exports() / name);
  const ShopAnswer answer = served.calls.stoppably([&] { return served.shop.try_out({}, {{"scenario_text", text}}); });
  for (const Json& message : answer.facts.at("messages")) {
    if (message.at("severity") == "error") throw Refusal(message.at("message"));
  }
  take_uploads(served, {name});
  write_output(served.shop.scenario_file(), text);
  served.shop.commit(first_revision(served, "Began the shop with " + name_as_dropped(served.files.exports() / name)));
}

}  // namespace

ProposalTrial try_first_exports(ServedScenario& served, const Json& proposal) {
  ProposalTrial trial{.shown = nullptr};
  trial.shown = {{"can_be_used", false},         {"review", Json::array()},  {"messages", Json::array()},
                 {"read_tables", Json::array()}, {"missing", Json::array()}, {"waits_for", table_awaited(proposal)}};
  trial.answer.facts = Json::object();
  if (!trial.shown.at("waits_for").is_null()) return trial;
  const Json found =
      served.calls.screen({.part = api::ScreenPart::first_exports, .details = dumped(files_of(proposal))});
  trial.shown.update(
      {{"can_be_used", found.at("ok")}, {"review", found.at("review")}, {"messages", found.at("messages")}});
  return trial;
}

void begin_with_exports(ServedScenario& served, const Json& proposal) {
  run_init(served, {.exports = files_of(proposal)});
  Revision first = first_revision(served, "Began the shop with its first exports");
  const ShopAnswer written = served.shop.try_out(first.state);
  // `init` may write `today`, which would make these exports today's on every later day too.
  if (written.is_sound()) first.state.reading["start"] = proposal.value("start", written.facts.at("start"));
  first.state.is_start_in_doubt = !proposal.contains("start");
  served.shop.commit(std::move(first));
}

Json begin_shop(ServedScenario& served, const Call& call) {
  if (served.shop.has_scenario()) throw Refusal("This folder has a shop already.", Status::conflict);
  if (call.form.one_of("from", {"example", "model"}) == "model") {
    begin_with_model(served, call);
  } else {
    run_init(served, {});
    served.shop.commit(first_revision(served, "Began with the made-up shop"));
  }
  forecast_if_sound(served);
  return revision_made(served);
}

}  // namespace shoptwin::serve

// The request for each job, made from its form.
#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "reports/files/output_file.hpp"
#include "scenarios/document/limits.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

namespace fs = std::filesystem;

Json asked_of(const Json& facts) {
  return {{"fingerprint", facts.at("fingerprint")},
          {"edition", facts.at("edition")},
          {"own_variants", facts.at("own_variants")},
          {"start", facts.at("start_text")}};
}

/// Writes an overlay that only this job uses, unless it is empty, and lays it over the scenario.
void add_overlay(api::ScenarioInput& scenario, const fs::path& file, const Json& overlay) {
  if (overlay.empty()) return;
  write_output(file, yaml_of(overlay));
  scenario.overlays.with.push_back(file);
}

void submit_forecast(ServedScenario& served, const Json& facts) {
  api::RunRequest request{.scenario = served.input()};
  for (const std::string section : {"what_if", "sweep"}) {
    if (facts.value("has_" + section, false)) request.scenario.overlays.set.push_back(section + "=null");
  }
  served.jobs.submit(Job::Kind::forecast, asked_of(facts),
                     [&](const fs::path&) { return served.arguments_for(request); });
}

/// For a command that writes an overlay, which the user may then keep.
template <class Request>
void submit_with_result(ServedScenario& served, Job::Kind kind, const Json& asked, Request request,
                        const Json& options = {}) {
  served.jobs.submit(kind, asked, [&](const fs::path& folder) {
    add_overlay(request.scenario, folder / "options.yaml", options);
    request.output = (folder / kResultName).string();
    return served.arguments_for(request);
  });
}

std::string free_order_name(const Json& facts) {
  std::string name = "NEW";
  for (int number = 2; contains(facts.at("orders"), Json(name)); ++number) name = fmt::format("NEW-{}", number);
  return name;
}

}  // namespace

void start_forecast(ServedScenario& served, const Form& /*form*/) { submit_forecast(served, served.sound_facts()); }

void forecast_if_sound(ServedScenario& served) {
  const Json facts = served.facts();
  try {
    if (facts.at("ok") == true) submit_forecast(served, facts);
  } catch (const Refusal&) {
    // The queue is full. The change is made all the same, and Today says that its forecast is out of date.
  }
}

void start_what_if(ServedScenario& served, const Form& /*form*/) {
  const Json facts = served.sound_facts();
  Json asked = asked_of(facts);
  asked["variants"] = served.files.notes().value("variants", Json::array());
  Json overlay = Json::object();
  for (const Json& variant : asked["variants"])
    overlay["what_if"][variant.at("name").get<std::string>()] = overlay_of_variant(variant);
  if (overlay.empty() && !facts.value("has_what_if", false) && !facts.value("has_sweep", false))
    throw Refusal("There is nothing to compare yet. Add a change first.");
  served.jobs.submit(Job::Kind::what_if, std::move(asked), [&](const fs::path& folder) {
    api::RunRequest request{.scenario = served.input()};
    add_overlay(request.scenario, folder / "what-if.yaml", overlay);
    return served.arguments_for(request);
  });
}

void start_remedy(ServedScenario& served, const Form& form) {
  Json asked = asked_of(served.sound_facts());
  asked["variants"] = served.files.notes().value("variants", Json::array());
  Json overlay = Json::object();
  for (const Json& variant : asked["variants"]) {
    if (!variant.contains("price")) continue;
    Json& option = overlay["options"][variant.at("name").get<std::string>()] = overlay_of_variant(variant);
    option["price"] = variant["price"];
    if (variant.contains("years")) option["write_off"] = fmt::format("{}y", variant["years"].get<int>());
  }
  api::RemedyRequest request{.scenario = served.input(),
                             .objective = form.choice<api::RemedyObjective>("objective", api::kRemedyObjectiveNames)};
  if (form.has("budget")) request.budget = form.money("budget");
  submit_with_result(served, Job::Kind::remedy, asked, std::move(request), overlay);
}

void start_promise(ServedScenario& served, const Form& form) {
  const Json facts = served.sound_facts();
  api::PromiseRequest request{.scenario = served.input(),
                              .part = thing_named(facts.at("parts"), form.text("part"), "part").at("name"),
                              .quantity = form.whole("quantity", 1, limits::kQuantity),
                              .name = form.text_or("name", free_order_name(facts))};
  if (form.has("lot_size")) request.lot_size = form.whole("lot_size", 1, limits::kQuantity);
  if (form.has("release")) request.release = form.moment("release");
  if (form.has("due")) request.due = form.moment("due");
  Json asked = asked_of(facts);
  asked["title"] = fmt::format("Order {}: {} of {}", *request.name, counted(request.quantity, "piece"), request.part);
  submit_with_result(served, Job::Kind::promise, asked, std::move(request));
}

void start_optimize(ServedScenario& served, const Form& form) {
  constexpr int kMostMinutes = 12 * 60;
  api::OptimizeRequest request{.scenario = served.input(),
                               .objective = form.choice<ShopObjective>("objective", kShopObjectiveNames)};
  if (form.has("minutes")) request.time_limit = std::chrono::minutes(form.whole("minutes", 1, kMostMinutes));
  submit_with_result(served, Job::Kind::optimize, asked_of(served.sound_facts()), std::move(request));
}

void start_release(ServedScenario& served, const Form& form) {
  const Json facts = served.sound_facts();
  api::ValidateRequest request{.scenario = served.input(), .days = form.whole("days", 1, limits::kLeadDays)};
  if (form.has("machine"))
    request.machines.push_back(thing_named(facts.at("machines"), form.text("machine"), "work centre").at("name"));
  Json asked = asked_of(facts);
  asked["format"] = form.one_of("format", {"html", "xlsx"});
  // An order that was accepted yesterday may have been shipped since.
  Json accepted = Json::array();
  for (const std::string& name : form.texts("accept")) {
    if (name == "overdue" || contains(facts.at("orders"), Json(name))) accepted.push_back(name);
  }
  Json notes = served.files.notes();
  notes["accepted"] = accepted;
  served.files.save_notes(notes);
  Json overlay = Json::object();
  if (!accepted.empty()) overlay["release_checks"]["accept_late"]["add"] = accepted;
  const std::string pack = fmt::format("{}.{}", kPackName, form.text("format"));
  served.jobs.submit(Job::Kind::release, std::move(asked), [&](const fs::path& folder) {
    add_overlay(request.scenario, folder / "accepted.yaml", overlay);
    request.output = (folder / pack).string();
    return served.arguments_for(request);
  });
}

void stop_job(ServedScenario& served, const Form& form) { served.jobs.stop(form.id("job")); }

}  // namespace shoptwin::serve

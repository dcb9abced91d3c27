// The command line for each job. A user's text goes behind an `=`, so that it cannot pass for a flag.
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

/// Writes an overlay that only this job uses, unless it is empty, and adds it to the words.
void add_overlay(Arguments& words, const fs::path& file, const Json& overlay) {
  if (overlay.empty()) return;
  write_output(file, yaml_of(overlay));
  words.insert(words.begin(), {"--with", file.string()});
}

void submit_forecast(ServedScenario& served, const Json& facts) {
  Arguments words;
  for (const std::string section : {"what_if", "sweep"}) {
    if (facts.value("has_" + section, false)) words.insert(words.end(), {"--set", section + "=null"});
  }
  served.jobs.submit(Job::Kind::forecast, asked_of(facts),
                     [&](const fs::path&) { return served.job_call("run", words); });
}

/// For a command that writes an overlay, which the user may then keep.
void submit_with_result(ServedScenario& served, Job::Kind kind, Json asked, Arguments words, const Json& options = {}) {
  served.jobs.submit(kind, std::move(asked), [&](const fs::path& folder) {
    add_overlay(words, folder / "options.yaml", options);
    words.insert(words.end(), {"-o", (folder / kResultName).string()});
    return served.job_call(std::string(kJobNames[static_cast<std::size_t>(kind)]), words);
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
    Arguments words;
    add_overlay(words, folder / "what-if.yaml", overlay);
    return served.job_call("run", words);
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
  }
  Arguments words{"--objective", form.one_of("objective", {"late", "tardiness"})};
  if (form.has("budget")) words.insert(words.end(), {"--budget", fmt::format("{:.2f}", form.money("budget"))});
  submit_with_result(served, Job::Kind::remedy, std::move(asked), std::move(words), overlay);
}

void start_promise(ServedScenario& served, const Form& form) {
  const Json facts = served.sound_facts();
  const std::string part = thing_named(facts.at("parts"), form.text("part"), "part").at("name");
  const int quantity = form.whole("quantity", 1, limits::kQuantity);
  const std::string name = form.text_or("name", free_order_name(facts));
  Arguments words{"--part=" + part, fmt::format("--quantity={}", quantity), "--name=" + name};
  for (const std::string date : {"release", "due"}) {
    if (form.has(date)) words.push_back(fmt::format("--{}={}", date, form.moment(date)));
  }
  Json asked = asked_of(facts);
  asked["title"] = fmt::format("Order {}: {} of {}", name, counted(quantity, "piece"), part);
  submit_with_result(served, Job::Kind::promise, std::move(asked), std::move(words));
}

void start_optimize(ServedScenario& served, const Form& form) {
  constexpr int kMostMinutes = 12 * 60;
  Arguments words{"--objective", form.one_of("objective", {"late", "tardiness", "makespan", "flow", "cost"})};
  if (form.has("minutes"))
    words.insert(words.end(), {"--time-limit", fmt::format("{}min", form.whole("minutes", 1, kMostMinutes))});
  submit_with_result(served, Job::Kind::optimize, asked_of(served.sound_facts()), std::move(words));
}

void start_release(ServedScenario& served, const Form& form) {
  const Json facts = served.sound_facts();
  Arguments words{"--days", std::to_string(form.whole("days", 1, limits::kLeadDays))};
  if (form.has("machine"))
    words.push_back(
        "--machine=" +
        thing_named(facts.at("machines"), form.text("machine"), "work centre").at("name").get<std::string>());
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
    add_overlay(words, folder / "accepted.yaml", overlay);
    words.insert(words.end(), {"-o", (folder / pack).string()});
    return served.job_call("validate", words);
  });
}

void stop_job(ServedScenario& served, const Form& form) { served.jobs.stop(form.id("job")); }

}  // namespace shoptwin::serve

// A variant, a booked order, a remedy or better plans become part of the shop, and can be taken back.
#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text_file.hpp"
#include "tools/server/actions.hpp"
#include "tools/server/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

void keep_remedy(ServedScenario& served, const Job& job, const std::string& yaml) {
  const std::vector<std::string> chosen =
      served.screen({.part = api::ScreenPart::decision, .run = job.run()}).at("chosen");
  if (chosen.empty()) throw Refusal("The remedy changes nothing, so there is nothing to keep.");
  served.files.keep(Decision::remedy, "The remedy: " + listed(chosen, "and", chosen.size()), yaml);
  // Or they would be tried on top of themselves.
  for (const std::string& name : chosen) take_variant(served, name);
}

}  // namespace

void keep_variant(ServedScenario& served, const Form& form) {
  const Json variants = served.files.notes().value("variants", Json::array());
  const Json& variant = thing_named(variants, form.text("variant"), "variant");
  std::string title;
  for (const Json& change : variant.at("changes"))
    title += (title.empty() ? "" : "; ") + change.at("words").get<std::string>();
  // The shop may have changed since the variant was made.
  check_variant(served, variant);
  const Json overlay = overlay_of_variant(variant);
  served.files.keep(overlay.contains("orders") ? Decision::order : Decision::change, title, yaml_of(overlay));
  take_variant(served, form.text("variant"));
  forecast_if_sound(served);
}

void keep_result(ServedScenario& served, const Form& form) {
  const Job job = served.jobs.ended(form.id("job"));
  const std::filesystem::path file = served.jobs.folder_of(job.id) / kResultName;
  if (!std::filesystem::exists(file)) throw Refusal("That job has no result to keep.");
  // A promise holds only for the shop that it was worked out for. This also keeps two tabs from booking it twice.
  if (served.sound_facts().at("fingerprint") != job.asked.value("fingerprint", ""))
    throw Refusal("The shop has changed since this result was worked out, so it may no longer hold. Ask again.",
                  Status::conflict);
  const std::string yaml = read_bytes(file, limits::kScenarioBytes, {});
  if (job.kind == Job::Kind::remedy) {
    keep_remedy(served, job, yaml);
  } else if (job.kind == Job::Kind::promise) {
    served.files.keep(Decision::order,
                      job.asked.value("title", "") + ", as promised on " + job.asked.value("start", ""), yaml);
  } else {
    served.files.keep(Decision::plans,
                      fmt::format("The improved plans of run {}, made for {}", job.run(), job.asked.value("start", "")),
                      yaml);
  }
  Json notes = served.files.notes();
  notes["kept_jobs"][kJobNames[static_cast<std::size_t>(job.kind)]] = {{"job", job.id},
                                                                       {"file", served.files.kept().back().at("file")}};
  served.files.save_notes(notes);
  forecast_if_sound(served);
}

void note_not_exported(ServedScenario& served, const Form& form) {
  const Json edition = served.sound_facts().at("edition");
  Json notes = served.files.notes();
  for (const Json& decision : served.files.kept()) {
    if (decision.at("file") == form.text("file")) notes["not_exported"][form.text("file")] = edition;
  }
  served.files.save_notes(notes);
}

void take_back(ServedScenario& served, const Form& form) {
  served.files.take_back(form.text("file"));
  forecast_if_sound(served);
}

}  // namespace shoptwin::serve

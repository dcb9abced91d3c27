// A variant, a booked order, a remedy or better plans become part of the shop, and can be taken back.
#include "planner/ids.hpp"
#include "planner/words.hpp"
#include "scenarios/input/limits.hpp"
#include "scenarios/input/text_file.hpp"
#include "tools/shoptwin/serve/actions.hpp"
#include "tools/shoptwin/serve/yaml_values.hpp"

namespace shoptwin::serve {
namespace {

void keep_remedy(Desk& desk, const Job& job, const std::string& yaml) {
  const std::vector<std::string> chosen = desk.screen({"decision", "--run", std::to_string(job.run())}).at("chosen");
  if (chosen.empty()) throw Refusal("The remedy takes nothing, so there is nothing to keep.");
  desk.files.keep(Decision::remedy, "The remedy: " + listed(chosen, "and", chosen.size()), yaml);
  // Or they would be tried on top of themselves.
  for (const std::string& name : chosen) take_variant(desk, name);
}

}  // namespace

void keep_variant(Desk& desk, const Form& form) {
  const Json variants = desk.files.notes().value("variants", Json::array());
  const Json& variant = thing_named(variants, form.text("variant"), "variant");
  std::string title;
  for (const Json& change : variant.at("changes"))
    title += (title.empty() ? "" : "; ") + change.at("words").get<std::string>();
  const Json overlay = overlay_of_variant(variant);
  desk.files.keep(overlay.contains("orders") ? Decision::order : Decision::change, title, yaml_of(overlay));
  take_variant(desk, form.text("variant"));
  forecast_if_sound(desk);
}

void keep_result(Desk& desk, const Form& form) {
  const Job job = desk.jobs.ended(form.id("job"));
  const std::filesystem::path file = desk.jobs.folder_of(job.id) / kResultName;
  if (!std::filesystem::exists(file)) throw Refusal("That job has no result to keep.");
  // A promise holds only for the shop that it was worked out for. This also keeps two tabs from booking it twice.
  if (desk.sound_facts().at("fingerprint") != job.asked.value("fingerprint", ""))
    throw Refusal("The shop has changed since this was worked out. Ask again.", Status::conflict);
  const std::string yaml = read_bytes(file, limits::kScenarioBytes, {});
  if (job.kind == Job::Kind::remedy) {
    keep_remedy(desk, job, yaml);
  } else if (job.kind == Job::Kind::promise) {
    desk.files.keep(Decision::order, job.asked.value("title", "") + ", as promised on " + job.asked.value("start", ""),
                    yaml);
  } else {
    desk.files.keep(Decision::plans,
                    fmt::format("The improved plans of run {}, made for {}", job.run(), job.asked.value("start", "")),
                    yaml);
  }
  Json notes = desk.files.notes();
  notes["kept_jobs"][kJobNames[static_cast<std::size_t>(job.kind)]] = {{"job", job.id},
                                                                       {"file", desk.files.kept().back().at("file")}};
  desk.files.save_notes(notes);
  forecast_if_sound(desk);
}

void note_not_exported(Desk& desk, const Form& form) {
  const Json edition = desk.sound_facts().at("edition");
  Json notes = desk.files.notes();
  for (const Json& decision : desk.files.kept()) {
    if (decision.at("file") == form.text("file")) notes["not_exported"][form.text("file")] = edition;
  }
  desk.files.save_notes(notes);
}

void take_back(Desk& desk, const Form& form) {
  desk.files.take_back(form.text("file"));
  forecast_if_sound(desk);
}

}  // namespace shoptwin::serve

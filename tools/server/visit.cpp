#include "tools/server/visit.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "tools/server/actions.hpp"

namespace shoptwin::serve {

Json sorted_messages(const Json& messages) {
  Json sorted = Json::object();
  for (const bool is_error : {true, false}) {
    Json each = Json::array();
    std::ranges::copy_if(messages, std::back_inserter(each),
                         [&](const Json& one) { return one.at("is_error") == is_error; });
    const std::string noun = is_error ? "error" : "warning";
    sorted[noun + "s"] = each.empty() ? Json(false) : Json{{"count", counted(std::ssize(each), noun)}, {"each", each}};
  }
  return sorted;
}

Visit::Visit(ServedScenario& at, Form asked)
    : served(at),
      query(std::move(asked)),
      facts(at.has_scenario() ? at.facts() : Json{{"ok", false}}),
      notes(at.files.notes()) {}

Json Visit::part(const api::ScreenRequest& request) {
  try {
    Json shown = served.screen(request);
    if (shown.contains("data")) data = shown["data"];
    shown.erase("data");
    shown["trouble"] = false;
    return shown;
  } catch (const Refusal& refusal) {
    return {{"trouble", refusal.what()}, {"html", ""}};
  }
}

Json Visit::part(const Job& job, api::ScreenRequest request) {
  request.run = job.run();
  Json shown = part(request);
  if (!shown.contains("created") || shown["created"] == job.told.value("created", "")) return shown;
  data.clear();
  return {{"trouble", "The database has been replaced, and no longer has this result. Ask again."}, {"html", ""}};
}

Json Visit::about(const Job& job) const {
  const bool is_stale = job.asked.value("fingerprint", "") != facts.value("fingerprint", "");
  const Json kept =
      notes.value("kept_jobs", Json::object()).value(kJobNames[static_cast<std::size_t>(job.kind)], Json::object());
  const auto is_its_file = [&](const Json& decision) { return decision.at("file") == kept.at("file"); };
  const bool is_kept =
      kept.value("job", 0) == job.id && facts.at("ok") == true && std::ranges::any_of(served.files.kept(), is_its_file);
  Json values{
      {"job", job.id},
      {"run", job.has_results() ? Json(job.run()) : Json(false)},
      {"title", job.asked.value("title", "")},
      {"as_of", job.asked.value("start", "")},
      {"command", command_text(job.arguments)},
      {"output", job.told.value("output", "")},
      {"trouble", job.told.value("trouble", "")},
      {"is_kept", is_kept},
      {"is_stale", is_stale && !is_kept},
      {"can_keep", !is_stale && !is_kept && std::filesystem::exists(served.jobs.folder_of(job.id) / kResultName)}};
  values.update(sorted_messages(job.told.value("messages", Json::array())));
  return values;
}

Json Visit::latest(Job::Kind kind, api::ScreenPart shown) {
  const std::vector<Job> jobs = served.jobs.ended(kind);
  if (jobs.empty() || is_busy_with(kind)) return false;
  const Job& job = jobs.front();
  Json values = about(job);
  // Even a shop that is stuck has a verdict.
  const bool has_part = job.has_results() || (kind == Job::Kind::release && job.run() != 0);
  values["part"] = has_part ? part(job, {.part = shown}) : Json(false);
  values["asked"] = job.asked;
  return values;
}

Json Visit::comparison(std::int64_t first, std::int64_t second) {
  return {{"same_as", command_text(served.arguments_for(api::CompareRequest{first, second}))},
          {"part", part({.part = api::ScreenPart::comparison, .run = second, .before = first})}};
}

bool Visit::is_busy_with(Job::Kind kind) const {
  return std::ranges::any_of(served.jobs.unfinished(), [&](const Job& job) { return job.kind == kind; });
}

std::vector<Job> Visit::forecasts() const {
  std::vector<Job> jobs = served.jobs.ended(Job::Kind::forecast);
  std::erase_if(jobs, [](const Job& job) { return !job.has_results(); });
  return jobs;
}

}  // namespace shoptwin::serve

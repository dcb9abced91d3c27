#include "tools/server/views/job_views.hpp"

#include <algorithm>

#include "scenarios/document/spelling.hpp"
#include "tools/server/decisions/variants.hpp"
#include "tools/server/operations.hpp"

namespace shoptwin::serve {
namespace {

constexpr std::array<std::string_view, kJobNames.size()> kJobTitles{
    "Forecast", "Variants", "Remedy", "Promise", "Better plans", "Release check", "Command"};
constexpr std::array<std::string_view, 3> kStateNamesOfJobs{"waiting", "running", "ended"};

bool is_adopted(const Job& job, const ShopView& shop) {
  return std::ranges::any_of(shop.revision.state.changes,
                             [&](const Json& change) { return change.value("job", 0) == job.id; });
}

bool is_stale(const Job& job, const ShopView& shop) {
  const bool rests_on_variants = job.kind == Job::Kind::what_if || job.kind == Job::Kind::remedy;
  return !shop.is_sound() || shop.facts.at("fingerprint") != job.asked.value("fingerprint", "") ||
         (rests_on_variants && job.asked.value("variants_digest", "") != variants_digest(shop));
}

/// A message that begins with a flag, like "--due: ", is about the form's field of that name.
Json findings_of(const Job& job) {
  Json findings = job.told.value("messages", Json::array());
  for (Json& finding : findings) {
    const std::string message = finding.at("message");
    const std::size_t end = message.find(": ");
    if (!message.starts_with("--") || end != message.find(' ') - 1) continue;
    std::string field = message.substr(2, end - 2);
    std::ranges::replace(field, '-', '_');
    finding.update({{"field", field}, {"message", message.substr(end + 2)}});
  }
  return findings;
}

Response order_view(ServedScenario& served, const Job& job, const std::string& name) {
  api::ScreenRequest request = view_request(job, api::ScreenPart::order);
  request.order = name;
  Json part = served.calls.screen(request);
  if (!part.contains("runs")) return {kJsonType, dumped(part)};
  const std::string departure = departure_of(served, *served.shop.view(), name, part.at("runs"));
  const std::string hint = part.at("hint");
  return {kJsonType,
          dumped({{"has_left", !departure.empty()},
                  {"absent", !departure.empty() ? departure
                                                : fmt::format("The forecast has no order {}{}", in_quotes(name),
                                                              hint.empty() ? "." : "; " + hint)}})};
}

}  // namespace

Json progress_of(const Job& job) {
  const bool is_running = job.state == Job::State::running;
  return {{"id", job.id},
          {"kind", kJobNames[static_cast<std::size_t>(job.kind)]},
          {"title", kJobTitles[static_cast<std::size_t>(job.kind)]},
          {"state", kStateNamesOfJobs[static_cast<std::size_t>(job.state)]},
          {"command", command_text(job.arguments)},
          {"work", job.state == Job::State::waiting ? "Waiting for its turn"
                   : !is_running                    ? ""
                   : job.stopped_at                 ? "Stopping"
                                                    : job.told.value("work", "Reading")},
          {"share", job.told.value("share", Json())},
          {"news", job.told.value("news", "")},
          {"keeps_best", is_running && job.arguments.at(0) == "optimize" && !job.stopped_at}};
}

api::ScreenRequest view_request(const Job& job, api::ScreenPart part) {
  return {.part = part, .run = job.run(), .created = job.told.value("created", "")};
}

std::filesystem::path file_made_by(const ServedScenario& served, const Job& job) {
  std::error_code absent;
  std::filesystem::path found;
  for (const std::filesystem::directory_entry& entry :
       std::filesystem::directory_iterator(served.jobs.folder_of(job.id), absent)) {
    // Of a command's two files, its output comes before its report.
    if (is_among(entry.path().stem().string(), "output release report") && (found.empty() || entry.path() < found))
      found = entry.path();
  }
  return found;
}

std::optional<Refusal> why_not_adoptable(const ServedScenario& served, const Job& job, const ShopView& shop) {
  if (job.state != Job::State::ended || !std::filesystem::exists(served.jobs.folder_of(job.id) / kResultName))
    return Refusal("That job has no result to adopt.");
  // A promise or a remedy holds only for the shop that it was worked out for. Plans are advice, and count as far as
  // they fit.
  if (job.kind != Job::Kind::optimize && is_stale(job, shop))
    return Refusal("The shop has changed since this result was worked out, so it may no longer hold. Ask again.",
                   Status::conflict);
  if (is_adopted(job, shop)) return Refusal("That result is in use already.", Status::conflict);
  return std::nullopt;
}

Json job_json(const ServedScenario& served, const Job& job, const ShopView& shop) {
  const std::filesystem::path file = job.state == Job::State::ended ? file_made_by(served, job) : "";
  Json all = progress_of(job);
  all.update({{"subject", job.asked.value("title", "")},
              {"time", job.asked.value("time", Json())},
              {"revision", job.asked.value("revision", Json())},
              {"last_change", job.asked.value("last_change", "")},
              {"exports", job.asked.value("exports", Json::array())},
              {"as_of", job.asked.value("start", "")},
              {"run", job.run() != 0 ? Json(job.run()) : Json()},
              {"has_results", job.has_results()},
              {"exit_code", job.told.value("exit_code", Json())},
              {"trouble", job.told.value("trouble", "")},
              {"findings", findings_of(job)},
              {"file", file.empty() ? Json() : Json(file.filename().string())},
              {"is_stale", is_stale(job, shop)},
              {"is_adopted", is_adopted(job, shop)},
              {"can_adopt", !why_not_adoptable(served, job, shop)}});
  return all;
}

Json get_job(ServedScenario& served, const Call& call) {
  return job_json(served, served.jobs.at(call.id), *served.shop.view());
}

Json list_jobs(ServedScenario& served, const Call& call) {
  constexpr std::size_t kMostListed = 30;
  const auto kind =
      call.form.has("kind") ? std::optional(call.form.choice<Job::Kind>("kind", kJobNames)) : std::nullopt;
  const std::shared_ptr<const ShopView> shop = served.shop.view();
  Json jobs = Json::array();
  for (const Job& job :
       served.jobs.matching([&](const Job& one) { return one.kind == kind.value_or(one.kind); }, kMostListed))
    jobs.push_back(job_json(served, job, *shop));
  return {{"jobs", std::move(jobs)}};
}

Response get_job_view(ServedScenario& served, const Call& call) {
  const Form& form = call.form;
  const Job job = served.jobs.ended(call.id);
  if (job.run() == 0) throw Refusal("That job has stored no run.", Status::not_found);
  // The parts before these are about files, or about the whole database.
  constexpr auto kFirst = static_cast<std::size_t>(api::ScreenPart::comparison);
  const auto part = static_cast<api::ScreenPart>(
      kFirst + form.choice<std::size_t>("part", std::span(api::kScreenPartNames).subspan(kFirst)));
  if (part == api::ScreenPart::order) return order_view(served, job, form.text("order"));
  api::ScreenRequest request = view_request(job, part);
  if (part == api::ScreenPart::orders) request.order = form.text_or("find", "");
  if (part == api::ScreenPart::comparison) request.before = served.jobs.ended(form.id("before")).run();
  return {kJsonType, served.calls.screen_text(request)};
}

}  // namespace shoptwin::serve

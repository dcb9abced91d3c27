#include "tools/server/screens.hpp"

#include <algorithm>

#include "planner/core/ids.hpp"
#include "reports/pages/page_template.hpp"
#include "scenarios/document/limits.hpp"
#include "tools/server/assets.hpp"
#include "tools/server/screen_values.hpp"

namespace shoptwin::serve {
namespace {

using Kind = Job::Kind;

const std::array<Screen, 6>& all_screens() {
  static const std::array<Screen, 6> screens{{
      {"today", "Today", today_values, {Kind::forecast}},
      {"orders", "Orders", orders_values, {Kind::forecast}},
      {"what-if", "What if", what_if_values, {Kind::what_if, Kind::remedy}},
      {"promise", "Promise", promise_values, {Kind::promise}},
      {"release", "Improve and release", release_values, {Kind::optimize, Kind::release}},
      {"history",
       "History",
       history_values,
       {Kind::forecast, Kind::what_if, Kind::remedy, Kind::promise, Kind::optimize, Kind::release}},
  }};
  return screens;
}

/// With the pieces that several templates share put in, where they stand like {{>job}}.
std::string template_named(std::string_view name) {
  std::string text(asset(fmt::format("{}.html", name)));
  constexpr std::string_view kOpening = "{{>";
  constexpr std::string_view kClosing = "}}";
  for (std::size_t at = text.find(kOpening); at != std::string::npos; at = text.find(kOpening, at)) {
    const std::size_t end = text.find(kClosing, at);
    const std::string piece = text.substr(at + kOpening.size(), end - at - kOpening.size());
    text.replace(at, end + kClosing.size() - at, asset(fmt::format("piece-{}.html", piece)));
  }
  return text;
}

}  // namespace

const Screen* screen_named(std::string_view name) {
  const auto* const found =
      name.empty() ? all_screens().begin() : std::ranges::find(all_screens(), name, &Screen::name);
  return found != all_screens().end() ? &*found : nullptr;
}

Json status_of(const Screen& screen, const ServedScenario& served) {
  constexpr std::array<std::string_view, kJobNames.size()> kTitles{"Forecast", "Variants",     "Remedy",
                                                                   "Promise",  "Better plans", "Release check"};
  // The date is in it for a tab that was left open overnight.
  std::string stamp = fmt::format("{} {}", local_date(), served.files.saves());
  Json jobs = Json::array();
  bool is_busy = false;
  for (const Job& job : served.jobs.unfinished()) {
    is_busy = is_busy || contains(screen.shows, job.kind);
    jobs.push_back({{"id", job.id},
                    {"title", kTitles[static_cast<std::size_t>(job.kind)]},
                    {"command", command_text(job.arguments)},
                    {"work", job.state == Job::State::waiting ? "Waiting for its turn"
                             : job.stops > 0                  ? "Stopping"
                                                              : job.told.value("work", "Reading")},
                    {"share", job.told.value("share", Json())},
                    {"news", job.told.value("news", "")},
                    {"keeps_best", job.kind == Kind::optimize && job.state == Job::State::running && job.stops == 0}});
  }
  for (const Kind kind : screen.shows) stamp += fmt::format(".{}", served.jobs.last_ended(kind));
  return {{"stamp", stamp + (is_busy ? " busy" : "")}, {"is_busy", is_busy}, {"jobs", std::move(jobs)}};
}

std::string page_of(const Screen& screen, ServedScenario& served, const Form& query) {
  // It is taken first, so that whatever ends while the page is being made has it loaded again.
  const Json status = status_of(screen, served);
  Visit visit(served, query);
  Json values = screen.values(visit);
  Json shop = visit.facts;
  // The templates need no list of all orders, and Mustache's values are large.
  for (const char* key : {"orders", "messages"}) shop.erase(key);
  shop.update(sorted_messages(visit.facts.value("messages", Json::array())));
  values.update({{"shop", std::move(shop)},
                 {"is_new", !served.has_scenario()},
                 {"scenario", served.scenario()},
                 {"most_bytes", limits::kTableBytes}});
  values["reservations"] = screen.values == today_values ? Json(false) : reservations(visit);
  Json menu = Json::array();
  for (const Screen& one : all_screens())
    menu.push_back({{"address", one.name}, {"label", one.title}, {"is_here", &one == &screen}});
  const std::string body = fill_text(template_named(screen.name), values);
  return fill_text(template_named("frame"),
                   {{"screen", screen.name},
                    {"title", screen.title},
                    {"name", visit.facts.value("name", served.has_scenario() ? served.scenario() : "A new shop")},
                    {"start", visit.facts.value("start_text", "")},
                    {"menu", std::move(menu)},
                    {"status", script_safe(status)},
                    {"body", body},
                    {"data", visit.data},
                    {"has_gantt", query.has("order") && !visit.data.empty()}});
}

std::string refusal_page(const Refusal& refusal) {
  return fill_text(template_named("refusal"), {{"message", refusal.what()}});
}

}  // namespace shoptwin::serve

#include "scenarios/calibrate/fitting/obstacles.hpp"

#include <algorithm>

#include "scenarios/calibrate/reading/occupancy.hpp"

namespace shoptwin::calibration {
namespace {

/// Times are rounded, so somebody who goes from one row to the next may seem free in between.
constexpr Duration kShortestSpare = std::chrono::minutes(2);

}  // namespace

Obstacles::Obstacles(const Evidence& evidence) : evidence_(evidence) {
  const RouteBook& book = evidence.standards.book();
  std::map<int, std::vector<Period>> held;
  for (const Job& job : evidence.jobs) {
    if (!job.standard) continue;
    for (const int pool : book.kits()[job.standard.sheet().kit].pools) held[pool].push_back({job.start, job.end});
  }
  for (const auto& [pool, periods] : held) spare_copies_[pool] = Occupancy(periods).spare(book.copies_in(pool));
  for (const MachineId id : evidence.machines.ids()) {
    const std::vector<CrewId>& crews = evidence.standards.spec(id).setup_crew;
    if (!crews.empty() && !spare_people_.contains(crews)) spare_people_[crews] = spare_setters(crews);
  }
}

std::vector<Period> Obstacles::spare_setters(const std::vector<CrewId>& crews) const {
  const Shop& shop = evidence_.standards.shop();
  const Period span = evidence_.log.span;
  std::vector<Period> taken;
  int people = 0;
  for (const CrewId id : crews) {
    people += shop.crews[id].count;
    const std::vector<Period> on_shift =
        shop.calendars[shop.crews[id].calendar].reaching_back_to(span.from).open_within(span);
    for (const Period& off : without({span}, on_shift)) taken.insert(taken.end(), shop.crews[id].count, off);
  }
  const auto draws_on_them = [&](const std::vector<CrewId>& some) {
    return std::ranges::find_first_of(some, crews) != some.end();
  };
  for (const MachineId id : evidence_.machines.ids()) {
    const MachineGroup& group = evidence_.standards.spec(id);
    for (const int i : evidence_.machines[id].rows) {
      const BookingKind kind = evidence_.log.rows[i].kind;
      // A row without a kind may be a setup from end to end, for all that is known.
      const bool sets_up =
          (kind == BookingKind::setup || kind == BookingKind::unsaid) && draws_on_them(group.setup_crew);
      const bool attends =
          kind != BookingKind::setup && kind != BookingKind::down && group.attended && draws_on_them(group.crew);
      if (sets_up || attends) std::ranges::copy(evidence_.periods_of(i), std::back_inserter(taken));
    }
  }
  std::vector<Period> spare = Occupancy(taken).spare(people);
  std::erase_if(spare, [](const Period& period) { return period.to - period.from < kShortestSpare; });
  return spare;
}

Instant Obstacles::last_chance(StepId step, const Standard& standard, Period span) const {
  const MachineId machine = evidence_.steps[step].machine;
  const MachineGroup& group = evidence_.standards.spec(machine);
  const WorkingTime& hours = evidence_.machines[machine].hours;
  // The log does not show who was loading, or why a machine was held.
  if (has_own_pauses(group)) span.to = std::min(span.to, hours.first_at(hours.reading(span.to) - kShift));
  if (group.charge) span.to -= group.charge->wait;
  std::vector<const std::vector<Period>*> needed;
  if (!group.setup_crew.empty()) needed.push_back(&spare_people_.at(group.setup_crew));
  for (const int pool : standard ? evidence_.standards.book().kits()[standard.sheet().kit].pools : std::vector<int>()) {
    if (const auto spare = spare_copies_.find(pool); spare != spare_copies_.end()) needed.push_back(&spare->second);
  }
  // Back to the last instant at which the machine and all that it needs were free together.
  while (span.to > span.from) {
    const Instant idle = span.to = evidence_.last_idle(machine, span.to);
    for (const std::vector<Period>* spare : needed) {
      if (span.to > span.from)
        span.to = std::min(span.to, std::prev(std::ranges::lower_bound(*spare, span.to, {}, &Period::from))->to);
    }
    if (span.to == idle) break;
  }
  return std::max(span.from, span.to);
}

}  // namespace shoptwin::calibration

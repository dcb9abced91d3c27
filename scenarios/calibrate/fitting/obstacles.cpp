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
}

Staffing Obstacles::staffing_of(StepId step, const Standard& standard) const {
  static const Part kNoPart;
  const MachineGroup& group = evidence_.standards.spec(evidence_.steps[step].machine);
  return standard ? Staffing::of(evidence_.standards.shop().parts[standard.route->part], group, standard.planned().cuts)
                  : Staffing::of(kNoPart, group, {});
}

const std::vector<Period>& Obstacles::spare_people(const std::vector<CrewId>& crews) const {
  const auto [known, is_new] = spare_people_.try_emplace(crews);
  if (is_new) known->second = find_spare_people(crews);
  return known->second;
}

std::vector<Period> Obstacles::find_spare_people(const std::vector<CrewId>& crews) const {
  const Shop& shop = evidence_.standards.shop();
  const Period span = evidence_.log.span;
  std::vector<Period> taken;
  int people = 0;
  for (const CrewId id : crews) {
    people += count_during_log(shop.crews[id]);
    const std::vector<Period> on_shift =
        shop.calendars[shop.crews[id].calendar].reaching_back_to(span.from).open_within(span);
    for (const Period& off : without({span}, on_shift))
      taken.insert(taken.end(), count_during_log(shop.crews[id]), off);
  }
  const auto draws_on_them = [&](const std::vector<CrewId>* some) {
    return some != nullptr && std::ranges::find_first_of(*some, crews) != some->end();
  };
  for (const MachineId id : evidence_.machines.ids()) {
    const MachineGroup& group = evidence_.standards.spec(id);
    for (const int i : evidence_.machines[id].rows) {
      const BookingKind kind = evidence_.log.rows[i].kind;
      const StepId step = evidence_.bookings[i].step;
      if (!step) continue;
      const Staffing staffing = staffing_of(step, evidence_.steps[step].standard);
      // A row without a kind may be a setup from end to end, for all that is known.
      const bool sets_up =
          (kind == BookingKind::setup || kind == BookingKind::unsaid) && draws_on_them(staffing.setup_crew);
      const bool attends = kind != BookingKind::setup && group.attended && draws_on_them(staffing.crew);
      for (int person = 0; person < (attends ? staffing.people : sets_up ? 1 : 0); ++person)
        std::ranges::copy(evidence_.periods_of(i), std::back_inserter(taken));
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
  // The log does not show who was loading, why a machine was held, or when a lot was prepared or set up at a station.
  const SetupSheet* sheet = standard ? standard.sheet_on(evidence_.standards.group(machine)) : nullptr;
  Duration unseen{};
  if (sheet != nullptr && sheet->preparation != nullptr) unseen += sheet->preparation->mean;
  if (sheet != nullptr && group.pool > 0) unseen += sheet->mean_changeover();
  if (has_own_pauses(evidence_.standards, machine) || unseen > kNoTime)
    span.to = std::min(span.to, hours.first_at(hours.reading(span.to) - kShift - unseen));
  if (group.charge) span.to -= group.charge->wait;
  std::vector<const std::vector<Period>*> needed;
  const Staffing staffing = staffing_of(step, standard);
  if (staffing.setup_crew != nullptr) needed.push_back(&spare_people(*staffing.setup_crew));
  if (staffing.names_crew) needed.push_back(&spare_people(*staffing.crew));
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

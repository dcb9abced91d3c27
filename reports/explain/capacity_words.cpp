#include "reports/explain/capacity_words.hpp"

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "planner/model/steps.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/planned_setups.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostGroupsNamed = 5;
/// Of a group's hours. What people cost it below this is not worth a sentence.
constexpr double kNotableShare = 0.1;

/// The period if there is only one, and otherwise their number.
std::string when_overloaded(const Run& run, const Capacity& capacity, GroupId id) {
  const int count = capacity.overloaded_periods(run.shop(), id);
  if (count > 1) return counted(count, kPeriodNames[static_cast<std::size_t>(capacity.length)]);
  int period = 0;
  while (!capacity.overloaded(run.shop(), id, period)) ++period;
  return (capacity.length == PeriodLength::week ? "week of " : "") + period_name(run, capacity, period);
}

std::string overloads_sentence(const Run& run, const Capacity& capacity) {
  std::vector<std::string> groups;
  for (const GroupId id : run.shop().machines.ids()) {
    if (capacity.overloaded_periods(run.shop(), id) > 0)
      groups.push_back(fmt::format("{} ({})", run.shop().machines[id].name, when_overloaded(run, capacity, id)));
  }
  if (groups.empty()) return "";
  return fmt::format("The due dates require more hours than are available on {}.",
                     listed(groups, "and", kMostGroupsNamed));
}

std::string off_shift_sentence(const Run& run, const Capacity& capacity) {
  std::vector<std::string> groups;
  std::vector<std::string> crews;
  for (const GroupId id : capacity.crew_limits.ids()) {
    const CrewLimit& limit = capacity.crew_limits[id];
    if (limit.usable_share > 1 - kNotableShare) continue;
    groups.push_back(fmt::format("{:.0f}% of {} of {}", 100 * limit.usable_share,
                                 groups.empty() ? "the open hours" : "those", run.shop().machines[id].name));
    for (const CrewId crew : limit.off_shift) {
      if (!contains(crews, run.shop().crews[crew].name)) crews.push_back(run.shop().crews[crew].name);
    }
  }
  if (groups.empty()) return "";
  return fmt::format(
      "A machine is available only while people can keep it running. With the shifts of {}, that is an estimated {}.",
      listed(crews), listed(groups, "and", kMostGroupsNamed));
}

/// With its utilization.
std::pair<double, CrewId> busiest_crew_at(const Run& run, GroupId id) {
  std::set<CrewId> crews;
  for_each_setup_in_use(run, [&](const Product& part, const Setup& setup) {
    if (setup.machine != id) return;
    const Staffing staffing = Staffing::of(part, run.shop().machines[id], setup.cuts);
    for (const std::vector<CrewId>* some : {staffing.crew, staffing.setup_crew}) {
      if (some != nullptr) crews.insert(some->begin(), some->end());
    }
  });
  // An inspector has no setups of its own.
  if (crews.empty()) crews.insert(run.shop().machines[id].crew.begin(), run.shop().machines[id].crew.end());
  std::pair<double, CrewId> busiest{-1, {}};
  for (const CrewId crew : crews) busiest = std::max(busiest, {utilization(run, crew).mean.value_or(0), crew});
  return busiest;
}

/// People who are on shift may be busy at other machines, which the available hours do not show.
std::string too_few_people_sentence(const Run& run, const Capacity& capacity) {
  const Shop& shop = run.shop();
  std::vector<std::string> groups;
  std::pair<double, CrewId> busiest{-1, {}};
  for (const GroupId id : capacity.crew_limits.ids()) {
    const auto waiting = [&](const Outcome& one) {
      return ratio(one.machines[id].in(MachineState::waiting_crew), one.machines[id].available());
    };
    const double usable = std::min(1.0, capacity.crew_limits[id].usable_share);
    const double lost = over_replications(run, waiting, Gaps::are_skipped).mean.value_or(0) - (1 - usable);
    if (shop.machines[id].unlimited || usable == 0 || lost < kNotableShare * usable) continue;
    const std::pair<double, CrewId> own = busiest_crew_at(run, id);
    // Where shifts set a limit too, the share is a rough one, and counts only if the people really are busy.
    constexpr double kBusy = 0.5;
    if (!own.second || (usable < 1 && own.first < kBusy)) continue;
    groups.push_back(fmt::format("{} for about {:.0f}%", shop.machines[id].name, 100 * lost / usable));
    busiest = std::max(busiest, own);
  }
  if (groups.empty()) return "";
  return fmt::format(
      "Some machines wait for people, so even a load under 100% may be too much: {} of {} available hours. The busiest "
      "crew there is {}, at work for {:.0f}% of its shifts.",
      listed(groups, "and", kMostGroupsNamed), groups.size() == 1 ? "its" : "their", shop.crews[busiest.second].name,
      100 * busiest.first);
}

}  // namespace

std::string period_name(const Run& run, const Capacity& capacity, int period) {
  const LocalDate date = capacity.date(run.shop().clock, period);
  const std::string month = fmt::format("{:04}-{:02}", date.year(), date.month());
  return capacity.length == PeriodLength::month ? month : fmt::format("{}-{:02}", month, date.day());
}

std::string measured_span_text(const Run& run) {
  const Period span = measured_span(run);
  const bool varies = has_spread(run) && run.shop().horizon == kNever;
  const std::string end = run.shop().clock.deadline_text(span.to);
  return fmt::format("{} to {}", run.shop().clock.text(span.from),
                     varies ? "the end of the work (about " + end + ")" : end);
}

std::string capacity_span_text(const Run& run, const Capacity& capacity) {
  const WallClock& clock = run.shop().clock;
  return fmt::format("{} to {}", clock.date_text(capacity.first_days.front()),
                     clock.date_text(capacity.first_days.back() - 1));
}

std::vector<std::string> capacity_sentences(const Run& run, const Capacity& capacity) {
  return {capacity.is_led_by_plan() ? "" : overloads_sentence(run, capacity), off_shift_sentence(run, capacity),
          too_few_people_sentence(run, capacity)};
}

}  // namespace shoptwin

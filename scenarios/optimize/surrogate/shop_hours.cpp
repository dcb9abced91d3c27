#include "scenarios/optimize/surrogate/shop_hours.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

std::vector<Period> services_of(const MachineGroup& group, std::optional<int> member) {
  std::vector<Period> periods;
  for (const Maintenance& service : group.maintenance) {
    if (!service.member || service.member == member) periods.push_back(service.period);
  }
  return joined(std::move(periods));
}

}  // namespace

ShopHours::ShopHours(const Shop& shop, Instant until) : until_(until) {
  Table<CalendarId, std::vector<Period>> open;
  for (const Calendar& calendar : shop.calendars) open.add(calendar.open_within({kNoTime, until}));
  const auto manned = [&](const std::vector<Period>& periods, const std::vector<CrewId>& crews) {
    std::vector<Period> shifts;
    for (const CrewId crew : crews) std::ranges::copy(open[shop.crews[crew].calendar], std::back_inserter(shifts));
    return crews.empty() ? periods : within(periods, joined(std::move(shifts)));
  };
  const bool fixtures_are_loaded =
      std::ranges::any_of(shop.fixtures, [](const Fixture& one) { return !one.load_time.always_zero(); });
  std::vector<Period> any;
  for (const MachineGroup& group : shop.machines) {
    open_.add(kept(without(open[group.calendar], services_of(group, std::nullopt))));
    // A machine that is loaded piece by piece stops soon after its people have gone. With pallets it goes on.
    const bool is_loaded =
        (fixtures_are_loaded || !group.load_time.always_zero()) && group.pallets == 1 && !group.charge;
    const bool are_alike =
        std::ranges::none_of(group.maintenance, [](const Maintenance& one) { return one.member.has_value(); });
    std::vector<OfMachine>& members = members_.emplace_back();
    for (int member = 0; member < (are_alike ? 1 : group.count); ++member) {
      const std::vector<Period> in_service = without(open[group.calendar], services_of(group, member));
      members.push_back({kept(manned(in_service, group.setup_crew)),
                         kept(group.attended || is_loaded ? manned(in_service, group.crew) : in_service)});
    }
  }
  for (const auto& [periods, hours] : known_) std::ranges::copy(periods, std::back_inserter(any));
  any_ = kept(joined(std::move(any)));
}

const WorkingTime* ShopHours::kept(std::vector<Period> open) {
  const auto [entry, is_new] = known_.try_emplace(std::move(open));
  if (!is_new) return entry->second;
  // Past the hours that are laid out it is open for good, so that all work ends.
  std::vector<Period> periods = entry->first;
  periods.push_back({until_, kNever});
  entry->second = &store_.emplace_back(joined(std::move(periods)));
  return entry->second;
}

}  // namespace shoptwin

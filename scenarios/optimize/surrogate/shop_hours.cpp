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

const std::vector<CrewId>& or_nobody(const std::vector<CrewId>* crews) {
  static const std::vector<CrewId> nobody;
  return crews != nullptr ? *crews : nobody;
}

}  // namespace

ShopHours::ShopHours(const Shop& shop, Instant until)
    : shop_(shop), until_(until), fixtures_are_loaded_(std::ranges::any_of(shop.fixtures, [](const Fixture& one) {
        return !one.load_time.always_zero();
      })) {
  for (const Calendar& calendar : shop.calendars) calendars_.add(calendar.open_within({kNoTime, until}));
  std::vector<Period> any;
  for (const MachineGroup& group : shop.machines) {
    open_.add(kept(without(calendars_[group.calendar], services_of(group, std::nullopt))));
    members_.add(members_of(group, group.crew, group.setup_crew));
  }
  for (const auto& [periods, hours] : known_) std::ranges::copy(periods, std::back_inserter(any));
  any_ = kept(joined(std::move(any)));
}

std::vector<Period> ShopHours::manned(const std::vector<Period>& periods, const Crews& crews) const {
  std::vector<Period> shifts;
  for (const CrewId crew : crews) std::ranges::copy(calendars_[shop_.crews[crew].calendar], std::back_inserter(shifts));
  return crews.empty() ? periods : within(periods, joined(std::move(shifts)));
}

std::vector<ShopHours::OfMachine> ShopHours::members_of(const MachineGroup& group, const Crews& crew,
                                                        const Crews& setup_crew) const {
  // A machine that is loaded piece by piece stops soon after its people have gone. With pallets it goes on.
  const bool is_loaded = (fixtures_are_loaded_ || !group.load_time.always_zero()) && group.pallets == 1 &&
                         group.pool <= 1 && !group.charge;
  const bool are_alike =
      std::ranges::none_of(group.maintenance, [](const Maintenance& one) { return one.member.has_value(); });
  std::vector<OfMachine> members;
  for (int member = 0; member < (are_alike ? 1 : group.count); ++member) {
    const std::vector<Period> in_service = without(calendars_[group.calendar], services_of(group, member));
    members.push_back({kept(manned(in_service, setup_crew)),
                       kept(group.attended || is_loaded ? manned(in_service, crew) : in_service),
                       group.pool > 0 ? kept(manned(in_service, crew)) : nullptr});
  }
  return members;
}

const std::vector<ShopHours::OfMachine>& ShopHours::with_skills(const CompiledSetup& setup) const {
  const auto key = std::tie(setup.machine, or_nobody(setup.staffing.crew), or_nobody(setup.staffing.setup_crew));
  if (const auto found = with_skills_.find(key); found != with_skills_.end()) return found->second;
  return with_skills_[key] = members_of(*setup.group, std::get<1>(key), std::get<2>(key));
}

const WorkingTime& ShopHours::preparing(const CompiledSetup& setup) const {
  const Crews& crews = or_nobody(setup.staffing.setup_crew);
  const WorkingTime*& hours = on_shift_[crews];
  if (hours == nullptr) hours = kept(manned({{kNoTime, until_}}, crews));
  return *hours;
}

Instant ShopHours::next_there(GroupId id, int member, Instant from) const {
  const MachineGroup& group = shop_.machines[id];
  // Past the hours that are laid out all are there, so that all work ends.
  const Instant limit = std::min(until_, kLongestRun);
  while (from < limit && member >= group.count_at(from)) from = std::min(limit, group.absences.next_change_after(from));
  return from;
}

const WorkingTime* ShopHours::kept(std::vector<Period> open) const {
  const auto [entry, is_new] = known_.try_emplace(std::move(open));
  if (!is_new) return entry->second;
  // Past the hours that are laid out it is open for good, so that all work ends.
  std::vector<Period> periods = entry->first;
  periods.push_back({until_, kNever});
  entry->second = &store_.emplace_back(joined(std::move(periods)));
  return entry->second;
}

}  // namespace shoptwin

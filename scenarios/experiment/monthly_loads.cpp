#include "scenarios/experiment/monthly_loads.hpp"

#include <algorithm>
#include <map>

#include "scenarios/experiment/crew_shares.hpp"
#include "scenarios/experiment/movable_load.hpp"

namespace shoptwin {
namespace {

using LoadKind = double MonthLoad::*;
constexpr std::array<LoadKind, 3> kLoadKinds{&MonthLoad::firm_s, &MonthLoad::forecast_s, &MonthLoad::overdue_s};

/// Sums up what the work asks of machines, people, fixtures and tools, once it is known which group does it.
class MonthlySums {
 public:
  MonthlySums(const Shop& shop, const MonthlySupply& supply)
      : shop_(shop),
        supply_(supply),
        machines_(supply.machines),
        people_(supply.months.size()),
        fixtures_(shop.fixtures.size(), std::vector<FixtureUse>(supply.months.size())),
        wear_s_(shop.tools.size(), std::vector<double>(supply.months.size())) {}

  /// A share of the demand is done with this sheet, where it takes so long.
  void add(const Demand& demand, const SetupSheet& sheet, double share, double time_s, int month, LoadKind kind) {
    const GroupId group = demand.is_inspection ? demand.machine : sheet.machine;
    machines_[group][month].*kind += time_s;
    if (demand.is_inspection) return add_for_people(sheet.inspection->crews, group, time_s, month, kind);
    SetupWork work = demand.work.times(share);
    work.sheet = &sheet;
    add_for_people(sheet.staffing.setup_crew, group, share * (demand.changeover_s + demand.setting_aside_s), month,
                   kind);
    if (sheet.staffing.crew != nullptr) add_for_people(sheet.staffing.crew, group, work.tending_s(), month, kind);
    for (const auto& [tool, worn_s] : work.wear_s()) wear_s_[tool][month] += worn_s;
    for (const Claim& claim : sheet.claims) {
      if (claim.resource.kind == ResourceId::Kind::fixture)
        add_for_fixture(FixtureId(claim.resource.index), group, time_s, month, kind);
    }
  }

  MonthlyLoads finished() && {
    MonthlyLoads all{{}, std::move(wear_s_)};
    for (const GroupId id : shop_.machines.ids()) {
      if (!shop_.machines[id].unlimited)
        all.resources.push_back({ResourceKind::machine, shop_.machines[id].name, std::move(machines_[id])});
    }
    Table<CrewId, std::vector<MonthLoad>> crews = supply_.crews;
    for (int month = 0; month < count_of(supply_.months); ++month) share_among_crews(month, crews);
    for (const CrewId id : shop_.crews.ids())
      all.resources.push_back({ResourceKind::crew, shop_.crews[id].name, std::move(crews[id])});
    for (const FixtureId id : shop_.fixtures.ids())
      all.resources.push_back({ResourceKind::fixture, shop_.fixtures[id].name, months_of_fixture(id)});
    return all;
  }

 private:
  struct FixtureUse {
    MonthLoad load;
    std::map<GroupId, double> required_s;  ///< Of that, on each group.
  };

  void add_for_people(const std::vector<CrewId>* crews, GroupId group, double time_s, int month, LoadKind kind) {
    if (crews != nullptr && time_s > 0) people_[month][{crews, group}].*kind += time_s;
  }

  void add_for_fixture(FixtureId id, GroupId group, double time_s, int month, LoadKind kind) {
    fixtures_[id][month].load.*kind += time_s;
    fixtures_[id][month].required_s[group] += kind == &MonthLoad::overdue_s ? 0 : time_s;
  }

  /// Those of the crews whose shifts meet the group's open hours in that month; all of them if none does.
  std::vector<CrewId> crews_at_hand(const std::vector<CrewId>& crews, GroupId group, Period month) const {
    if (crews.size() == 1) return crews;
    const std::vector<Period> open = shop_.calendars[shop_.machines[group].calendar].open_within(month);
    std::vector<CrewId> at_hand = crews;
    std::erase_if(at_hand, [&](CrewId crew) {
      return within(open, shop_.calendars[shop_.crews[crew].calendar].open_within(month)).empty();
    });
    return at_hand.empty() ? crews : at_hand;
  }

  void share_among_crews(int month, Table<CrewId, std::vector<MonthLoad>>& crews) const {
    std::map<std::vector<CrewId>, MonthLoad> by_list;
    for (const auto& [who, load] : people_[month]) {
      MonthLoad& sum = by_list[crews_at_hand(*who.crews, who.group, supply_.months[month].span)];
      for (const LoadKind kind : kLoadKinds) sum.*kind += load.*kind;
    }
    WorkOfCrews work;
    for (const auto& [list, load] : by_list) work[list] = load.required_s();
    Table<CrewId, double> capacity_s;
    for (const std::vector<MonthLoad>& months : crews) capacity_s.add(months[month].capacity_s());
    for (const auto& [list, shares] : crew_shares(work, capacity_s)) {
      for (std::size_t place = 0; place < list.size(); ++place) {
        for (const LoadKind kind : kLoadKinds) crews[list[place]][month].*kind += shares[place] * by_list[list].*kind;
      }
    }
  }

  /// A copy stays with its lot while the machine is closed, so it has only the hours of the machines that it is used
  /// on.
  std::vector<MonthLoad> months_of_fixture(FixtureId id) const {
    GroupId any_user;
    for (const FixtureUse& use : fixtures_[id]) {
      if (!any_user && !use.required_s.empty()) any_user = use.required_s.begin()->first;
    }
    std::vector<MonthLoad> months;
    for (const FixtureUse& use : fixtures_[id]) {
      const std::size_t month = months.size();
      // Where a machine has no hours, it is the machine that is short.
      const auto hours_on_s = [&](GroupId group) {
        const Period span = supply_.months[month].span;
        const double usable_s = group ? supply_.usable_s[group][month] : 0;
        return usable_s > 0 ? usable_s : seconds(span.to - span.from);
      };
      double copies_in_use = 0;
      for (const auto& [group, time_s] : use.required_s) copies_in_use += time_s / hours_on_s(group);
      MonthLoad& load = months.emplace_back(use.load);
      load.count = shop_.fixtures[id].count;
      load.of_each_s = copies_in_use > 0 ? load.required_s() / copies_in_use : hours_on_s(any_user);
    }
    return months;
  }

  /// Any of these people, at this group.
  struct HandsAt {
    const std::vector<CrewId>* crews;
    GroupId group;
    bool operator<(const HandsAt& other) const { return std::tie(group, *crews) < std::tie(other.group, *other.crews); }
  };

  const Shop& shop_;
  const MonthlySupply& supply_;
  Table<GroupId, std::vector<MonthLoad>> machines_;
  std::vector<std::map<HandsAt, MonthLoad>> people_;  ///< By month.
  Table<FixtureId, std::vector<FixtureUse>> fixtures_;
  Table<ToolId, std::vector<double>> wear_s_;
};

}  // namespace

LaidWork::LaidWork(const Shop& shop, LoadLayer& layer) : shop_(shop), first_month_(shop.clock.date(0)) {
  for (const OrderId id : shop.orders.ids()) {
    const Order& order = shop.orders[id];
    const LoadKind kind = order.due <= kNoTime ? &MonthLoad::overdue_s
                          : order.is_forecast  ? &MonthLoad::forecast_s
                                               : &MonthLoad::firm_s;
    layer.lay(id, [&](const Demand& demand) { return sink_for(demand, kind); });
  }
  if (shop.horizon == kNever) return;
  layer.lay_arrivals({kNoTime, shop.horizon},
                     [&](const Demand& demand) { return sink_for(demand, &MonthLoad::forecast_s); });
}

LoadLayer::DaySink LaidWork::sink_for(const Demand& demand, LoadKind kind) {
  Source& source = sources_.emplace_back(Source{demand, kind});
  source.demand.runs = std::vector<Demand::LotRun>();
  return [this, &source](int day, double time_s) {
    while (count_of(month_of_day_) <= day) {
      const cctz::civil_month month(shop_.clock.date(count_of(month_of_day_)));
      month_of_day_.push_back(static_cast<int>(month - first_month_));
    }
    const int month = month_of_day_[day];
    if (parts_.empty() || parts_.back().source != &source || parts_.back().month != month)
      parts_.push_back({&source, month, 0});
    parts_.back().time_s += time_s;
    last_month_ = std::max(last_month_, month);
  };
}

MonthlyLoads LaidWork::loads(const MonthlySupply& supply) const {
  const auto column_of = [&](const Part& part) {
    const auto column = static_cast<int>(first_month_ + part.month - supply.months.front().name);
    return std::clamp(column, 0, count_of(supply.months) - 1);
  };
  // Overdue work stays on its planned group, or it would push the month's own work onto the alternates.
  const auto may_move = [](const Part& part) { return part.source->kind != &MonthLoad::overdue_s; };
  MovableLoad movable;
  MovableLoad::Loads machines;
  for (const std::vector<MonthLoad>& months : supply.machines) {
    std::vector<Load>& own = machines.emplace_back();
    for (const MonthLoad& one : months) own.push_back({one.capacity_s()});
  }
  for (const Part& part : parts_) {
    if (!may_move(part)) continue;
    machines[part.source->demand.machine][column_of(part)].required_s += part.time_s;
    movable.add(part.source->demand, column_of(part), part.time_s);
  }
  // Overloading the alternates too would call for one more machine of each group, where one in all may do.
  movable.fill_spare_hours(shop_, machines);

  MonthlySums sums(shop_, supply);
  for (const Part& part : parts_) {
    const auto& [demand, kind] = *part.source;
    const SetupSheet& planned = *demand.work.sheet;
    const double share = demand.total_s() > 0 ? part.time_s / demand.total_s() : 0;
    if (demand.alternates.empty() || !may_move(part)) {
      sums.add(demand, planned, share, part.time_s, column_of(part), kind);
      continue;
    }
    const std::vector<std::pair<GroupId, double>> places = movable.shares(demand, column_of(part));
    for (std::size_t place = 0; place < places.size(); ++place) {
      const double seconds_for_one = places[place].second;
      if (seconds_for_one <= 0) continue;
      const double slower = place == 0 ? 1 : demand.alternates[place - 1].second;
      sums.add(demand, *planned.on(places[place].first), share * seconds_for_one / slower,
               part.time_s * seconds_for_one, column_of(part), kind);
    }
  }
  return std::move(sums).finished();
}

}  // namespace shoptwin

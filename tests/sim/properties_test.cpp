#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "planner/model/plan_rules.hpp"
#include "scenarios/experiment/capacity.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/scenarios.hpp"

namespace shoptwin {
namespace {

const int kShops =
    std::getenv("SHOPTWIN_PROPERTY_SHOPS") != nullptr ? std::stoi(std::getenv("SHOPTWIN_PROPERTY_SHOPS")) : 240;

/// Calls `check` for each generated shop with its run, and the same replication again with its visits.
template <class Check>
void for_each_shop(Check check) {
  static const std::vector<Run> runs = [] {
    std::vector<Run> all;
    all.reserve(kShops);
    for (int seed = 0; seed < kShops; ++seed) all.push_back(simulated(any_generated_shop(seed)));
    return all;
  }();
  for (int seed = 0; seed < kShops && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(any_generated_shop(seed));
    const Run& run = runs[seed];
    if (!run.has_results()) {
      EXPECT_NE(run.findings.at(0).message.find("fits no shift"), std::string::npos) << run.findings[0].message;
      continue;
    }
    RouteBook book(run.shop());
    check(run, simulate(book, schedule_of(run, book), {1, 1}, {true, true, true}));
  }
}

/// The most periods that overlap.
int most_at_once(const std::vector<Period>& periods) {
  std::map<Instant, int> changes;
  for (const Period& period : periods) {
    ++changes[period.from];
    --changes[period.to];
  }
  int most = 0;
  int now = 0;
  for (const auto& [at, by] : changes) most = std::max(most, now += by);
  return most;
}

Duration overlap(const Stretch& stretch, Period period) {
  return std::max(kNoTime, std::min(stretch.end, period.to) - std::max(stretch.start, period.from));
}

TEST(GeneratedShops, EveryPlanIsValid) {
  for_each_shop([](const shoptwin::Run& run, const Replication&) {
    for (const auto& [part, used] : run.plans.of_parts) {
      EXPECT_TRUE(check_plan(run.shop().parts[part], run.shop(), used.plan).empty());
    }
  });
}

TEST(GeneratedShops, ARepeatInTheSameProcessIsTheSame) {
  for_each_shop([](const shoptwin::Run& run, const Replication& again) {
    // Only a study gives each order its cost.
    Outcome of_study = outcome_of(run);
    for (OrderOutcome& order : of_study.orders) order.cost = 0;
    EXPECT_TRUE(again.outcome == of_study);
    // The study's route book knows the alternates too, which can change the order of different machines' rows.
    EXPECT_TRUE(unfolded(again.timeline) == unfolded(run.results.timeline));
  });
}

TEST(GeneratedShops, EachMachineIsInOneStateAtATimeAndTheStatesSumToTheWindow) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    const Shop& shop = run.shop();
    std::map<std::pair<unsigned, int>, Instant> reached;
    Table<GroupId, GroupOutcome> sums(shop.machines.size());
    for (const Stretch& stretch : unfolded(one.timeline)) {
      sums[GroupId(stretch.machine)].states[static_cast<std::size_t>(stretch.state)] +=
          overlap(stretch, {shop.warmup, kNever});
      if (shop.machines[GroupId(stretch.machine)].unlimited) continue;
      EXPECT_EQ(std::exchange(reached[{+stretch.machine, stretch.member}], stretch.end), stretch.start);
    }
    for (const auto& [machine, end] : reached) EXPECT_EQ(end, one.outcome.end);
    for (const GroupId id : shop.machines.ids()) {
      const GroupOutcome& group = one.outcome.machines[id];
      EXPECT_EQ(group.states, sums[id].states);
      if (shop.machines[id].unlimited) continue;
      EXPECT_EQ(group.available() + group.in(MachineState::closed) + group.in(MachineState::maintenance),
                one.outcome.window * shop.machines[id].count);
    }
  });
}

TEST(GeneratedShops, NoMachineFixtureOrToolCopyIsUsedTwiceAtOnce) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    const Shop& shop = run.shop();
    std::map<std::pair<GroupId, int>, std::vector<Period>> machines;
    std::map<FixtureId, std::vector<Period>> fixtures;
    std::map<ToolId, std::vector<Period>> tools;
    for (const Visit& visit : one.visits) {
      const shoptwin::Setup& setup = run.plans.of(shop, visit.order)[visit.setup];
      const Product& part = shop.parts[shop.orders[visit.order].part];
      // A pool's lots hold things only while they are on its pallets; the stepper checks those.
      if (shop.machines[visit.machine].pool == 0) {
        // A charge's lots share their stay.
        std::vector<Period>& stays = machines[{visit.machine, visit.member}];
        if (!shop.machines[visit.machine].charge || !contains(stays, Period{visit.start, visit.end}))
          stays.push_back({visit.start, visit.end});
        fixtures[part.fixture_of(setup.clamping)].push_back({visit.start, visit.end});
        for (const ToolId tool : tools_of(part, setup)) tools[tool].push_back({visit.start, visit.end});
      }
      if (visit.previous >= 0) {
        const Visit& before = one.visits[visit.previous];
        const bool in_transfer_batches = CompiledSetup(shop.parts[shop.orders[before.order].part], shop,
                                                       run.plans.of(shop, before.order)[before.setup])
                                             .transfer_batch > 0;
        EXPECT_LE(in_transfer_batches ? before.start : before.end, visit.start);
        EXPECT_LE(before.end, visit.end);
      }
      EXPECT_GE(visit.start, shop.orders[visit.order].earliest_start());
      for (const OrderId first : shop.orders[visit.order].after)
        EXPECT_GE(visit.start, one.outcome.orders[first].completion);
    }
    for (const auto& [machine, periods] : machines) EXPECT_LE(most_at_once(periods), 1);
    for (const FixtureId id : shop.fixtures.ids()) EXPECT_LE(most_at_once(fixtures[id]), shop.fixtures[id].count);
    for (const ToolId id : shop.tools.ids()) EXPECT_LE(most_at_once(tools[id]), shop.tools[id].count.value_or(1000));
  });
}

TEST(GeneratedShops, AStationDoesOneThingAtATimeAndItsTimelineSumsToItsFigures) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    std::map<std::pair<unsigned, int>, Instant> reached;
    Table<GroupId, Duration> busy(run.shop().machines.size());
    for (const Stretch& stretch : unfolded(one.station_timeline)) {
      EXPECT_LE(std::exchange(reached[{+stretch.machine, stretch.member}], stretch.end), stretch.start);
      if (is_busy(stretch.state)) busy[GroupId(stretch.machine)] += overlap(stretch, {run.shop().warmup, kNever});
    }
    for (const GroupId id : busy.ids())
      EXPECT_EQ(busy[id], one.outcome.machines[id].station_setup + one.outcome.machines[id].station_load);
  });
}

TEST(GeneratedShops, TheToolsThatArePutInAreTheToolLoads) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    Table<GroupId, std::int64_t> put_in(run.shop().machines.size());
    for (const ToolMove& move : one.tool_moves) {
      EXPECT_FALSE(run.shop().is_resident(GroupId(move.changeover.machine), move.tool));
      if (move.changeover.start >= run.shop().warmup)
        put_in[GroupId(move.changeover.machine)] += std::max(0, move.copies);
    }
    for (const GroupId id : put_in.ids()) EXPECT_EQ(put_in[id], one.outcome.machines[id].tool_loads);
  });
}

TEST(GeneratedShops, ASharedChargeHasOneRecipeAndFitsItsFurnace) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    const Shop& shop = run.shop();
    std::map<std::tuple<int, int, Instant>, std::vector<ChargedLot>> charges;
    for (const ChargedLot& lot : one.charged_lots) {
      if (lot.occupancy.end > lot.occupancy.start)
        charges[{lot.occupancy.machine, lot.occupancy.member, lot.occupancy.start}].push_back(lot);
    }
    for (const auto& [place, lots] : charges) {
      int pieces = 0;
      std::set<std::string> recipes;
      for (const auto& [occupancy, count] : lots) {
        pieces += count;
        if (occupancy.order >= count_of(shop.orders)) continue;
        const Product& part = shop.parts[shop.orders[OrderId(occupancy.order)].part];
        const OperationId step = run.plans.of(shop, OrderId(occupancy.order))[occupancy.setup].cuts[0].operation;
        recipes.insert(part.operations[step].recipe.empty() ? part.name + part.operations[step].name
                                                            : part.operations[step].recipe);
      }
      EXPECT_LE(recipes.size(), 1U);
      if (lots.size() > 1)
        EXPECT_LE(pieces, shop.machines[GroupId(std::get<0>(place))].charge.value_or(Charge()).pieces);
    }
  });
}

TEST(GeneratedShops, PiecesAreConservedAndAnOrdersTimeSumsToItsFlowTime) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    for (const OrderId id : run.shop().orders.ids()) {
      const Order& order = run.shop().orders[id];
      const OrderOutcome& result = one.outcome.orders[id];
      EXPECT_LE(result.good + (order.remake ? 0 : result.scrapped), order.quantity);
      if (result.completion != kNever) EXPECT_EQ(result.good + (order.remake ? 0 : result.scrapped), order.quantity);
      Duration total{};
      for (const TimeSpent& spent : one.accounts[id]) total += spent.time;
      EXPECT_EQ(total, std::max(kNoTime, std::min(result.completion, one.outcome.end) - order.release)) << order.name;
    }
  });
}

TEST(GeneratedShops, MachinesAreClosedAndServicedExactlyWhenTheyShouldBe) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    for (const Stretch& stretch : unfolded(one.timeline)) {
      const MachineGroup& group = run.shop().machines[GroupId(stretch.machine)];
      const Duration length = stretch.end - stretch.start;
      const bool may_run_on = is_busy(stretch.state) && (stretch.state != MachineState::setup || group.pool > 0);
      // Under `fit` that is only through breaks.
      const CalendarId hours = !may_run_on || group.at_close == AtClose::pause ? group.calendar
                               : group.at_close == AtClose::fit                ? group.whole_shifts
                                                                               : kAlwaysOpen;
      EXPECT_EQ(run.shop().calendars[hours].open_time({stretch.start, stretch.end}),
                stretch.state == MachineState::closed ? kNoTime : length);
      if (stretch.state == MachineState::closed) continue;
      std::vector<Period> services;
      for (const Maintenance& service : group.maintenance) {
        if (service.member.value_or(stretch.member) == stretch.member) services.push_back(service.period);
      }
      Duration serviced{};
      for (const Period& service : joined(services)) serviced += overlap(stretch, service);
      EXPECT_EQ(serviced, stretch.state == MachineState::maintenance ? length : kNoTime);
    }
  });
}

TEST(GeneratedShops, NoMorePeopleWorkThanAreOnShift) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    const Shop& shop = run.shop();
    // Hours off shift count as hours in which the crew's people are taken.
    std::vector<Period> taken;
    int people = 0;
    for (const CrewId id : shop.crews.ids()) {
      people += shop.crews[id].count;
      Instant from{};
      std::vector<Period> shifts = shop.calendars[shop.crews[id].calendar].open_within({kNoTime, one.outcome.end});
      shifts.push_back({one.outcome.end, kNever});
      for (const Period& shift : shifts)
        taken.insert(taken.end(), shop.crews[id].count, {std::exchange(from, shift.to), shift.from});
      EXPECT_LE(one.outcome.crews[id].working, one.outcome.crews[id].on_shift);
    }
    for (const Stretch& stretch : unfolded(one.timeline)) {
      const MachineGroup& group = shop.machines[GroupId(stretch.machine)];
      const bool needs_one = stretch.state == MachineState::setup
                                 ? !group.setup_crew.empty()
                                 : !group.crew.empty() && (stretch.state == MachineState::load ||
                                                           (group.attended && is_busy(stretch.state)));
      // A supplier's lead days need nobody, and nor does a pallet change.
      const bool may_be_pallet_change = stretch.state == MachineState::load && !group.pallet_change_time.always_zero();
      if (needs_one && !may_be_pallet_change && !(group.unlimited && stretch.state == MachineState::run))
        taken.push_back({stretch.start, stretch.end});
    }
    EXPECT_LE(most_at_once(taken), people);
  });
}

TEST(GeneratedShops, FixedFailuresComeExactlyOnTheirClock) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    std::map<std::pair<unsigned, int>, std::pair<Duration, Duration>> clocks;
    for (const Stretch& stretch : unfolded(one.timeline)) {
      const auto& failures = run.shop().machines[GroupId(stretch.machine)].failures;
      if (!failures || failures->between.random() || failures->repair.random() ||
          stretch.state <= MachineState::maintenance)
        continue;
      auto& [up, down] = clocks[{+stretch.machine, stretch.member}];
      if (stretch.state == MachineState::down) {
        EXPECT_EQ(up, failures->between.mean());
        down += stretch.end - stretch.start;
        if (down == failures->repair.mean()) up = down = kNoTime;
      } else if (failures->on_open_clock || is_busy(stretch.state)) {
        EXPECT_EQ(down, kNoTime);
        EXPECT_LE(up += stretch.end - stretch.start, failures->between.mean());
      }
    }
  });
}

TEST(GeneratedShops, CostAndCapacityAgreeWithTheStates) {
  for_each_shop([](const shoptwin::Run& run, const Replication& one) {
    const Capacity capacity = capacity_of(run, PeriodLength::day);
    double busy_s = 0;
    for (const GroupId id : run.shop().machines.ids()) {
      double used_s = 0;
      for (const Load& load : capacity.loads[id]) {
        used_s += load.used_s;
        if (!run.shop().machines[id].unlimited) EXPECT_LE(load.used_s, load.available_s);
      }
      EXPECT_NEAR(used_s, seconds(one.outcome.machines[id].busy()), 1e-4);
      busy_s += used_s;
    }
    // Every machine costs 60 an hour, and the two tools that wear cost 5 and 2.
    EXPECT_NEAR(one.outcome.cost,
                busy_s / 60 + 5.0 * one.outcome.tools_replaced.at(0) + 2.0 * one.outcome.tools_replaced.at(1), 1e-5);
  });
}

TEST(GeneratedShops, ToolsAreReplacedAtLeastAsOftenAsTheirCuttingDemands) {
  for (int seed = 0; seed < kShops; ++seed) {
    const shoptwin::Run run = simulated(generated_shop(seed, {.chance = false, .horizon = false}));
    if (!run.has_results()) continue;
    const Shop& shop = run.shop();
    Duration cutting{};
    for (const OrderId id : shop.orders.ids()) {
      const Order& order = shop.orders[id];
      if (outcome_of(run).orders[id].scrapped > 0 || order.setups_begun() > 0) continue;
      for (const shoptwin::Setup& setup : run.plans.of(shop, id)) {
        for (const Cut& cut : setup.cuts) {
          if (cut.tool == ToolId(0))
            cutting +=
                std::ranges::min(shop.parts[order.part].operations[cut.operation].machines, {}, &MachineOption::wear)
                    .wear *
                order.quantity;
        }
      }
    }
    // The one copy of this tool lasts 60 min.
    EXPECT_GE((outcome_of(run).tools_replaced.at(0) + 1) * 60.0, minutes(cutting)) << seed;
  }
}

}  // namespace
}  // namespace shoptwin

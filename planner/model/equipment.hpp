#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "planner/core/duration.hpp"
#include "planner/core/ids.hpp"

namespace shoptwin {

/// What a plan depends on in the shop, with mean times. Shifts and people are the simulator's business.
struct Equipment {
  struct Machine {
    std::string name;
    std::optional<int> magazine;
    double cost_per_operation = 0;
    Duration setup_time{};
    Duration load_time{};
    Duration tool_change_time{};
    double efficiency = 1;
    std::optional<int> charge{};  ///< The pieces that a furnace takes at once.
    int pallets = 1;
    Duration pallet_change_time{};
    GroupId inspector{};           ///< Of each changeover's first piece, if there is one,
    Duration inspection{};         ///< and what that takes there.
    std::optional<int> count = 1;  ///< None for a supplier, which has as many as it needs.
    double hourly_rate = 0;
  };
  struct Fixture {
    std::string name;
    Duration setup_time{};
    Duration load_time{};
    int count = 1;
  };
  struct Tool {
    std::string name;
    std::optional<Duration> life;
    double cost_per_operation = 0;
    std::optional<int> count{};  ///< None: every machine has its own copy.
  };

  Table<GroupId, Machine> machines;
  Table<FixtureId, Fixture> fixtures;
  Table<ToolId, Tool> tools;
  Duration move_time{};

  /// Whether a new tool, if there is one, survives one cut of this length.
  bool lasts(ToolId tool, Duration cut) const { return !tool || cut <= tools[tool].life.value_or(kNever); }
  Duration changeover(GroupId machine, FixtureId fixture) const {
    return paced(machine, machines[machine].setup_time + (fixture ? fixtures[fixture].setup_time : kNoTime));
  }
  Duration loading(GroupId machine, FixtureId fixture) const {
    return paced(machine, machines[machine].load_time + (fixture ? fixtures[fixture].load_time : kNoTime));
  }
  Duration tool_change(GroupId machine) const { return paced(machine, machines[machine].tool_change_time); }
  Duration pallet_change(GroupId machine) const { return paced(machine, machines[machine].pallet_change_time); }
  /// Each pallet needs a copy of the fixture.
  int usable_pallets(GroupId machine, FixtureId fixture) const {
    return fixture ? std::min(machines[machine].pallets, fixtures[fixture].count) : machines[machine].pallets;
  }

 private:
  Duration paced(GroupId machine, Duration time) const { return at_efficiency(time, machines[machine].efficiency); }
};

}  // namespace shoptwin

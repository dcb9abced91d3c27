#pragma once

#include <optional>
#include <string>

#include "planner/duration.hpp"
#include "planner/ids.hpp"

namespace shoptwin {

/// What a plan depends on in the shop, with mean times. Counts, shifts and people are the simulator's business.
struct Equipment {
  struct Machine {
    std::string name;
    std::optional<int> magazine;
    double cost_per_operation = 0;
    Duration setup_time{};
    Duration load_time{};
    Duration tool_change_time{};
    double efficiency = 1;
  };
  struct Fixture {
    std::string name;
    Duration setup_time{};
    Duration load_time{};
  };
  struct Tool {
    std::string name;
    std::optional<Duration> life;
    double cost_per_operation = 0;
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

 private:
  Duration paced(GroupId machine, Duration time) const { return at_efficiency(time, machines[machine].efficiency); }
};

}  // namespace shoptwin

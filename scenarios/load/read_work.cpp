// What a step takes: on each of its machines, and afterwards.
#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/steps.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// Those that a candidate machine takes from its step, unless it has its own.
constexpr std::array<std::string_view, 5> kCommonKeys{"time", "time_per_load", "lot_time", "setup_time", "lead_days"};

constexpr std::string_view kToolsHaveTimes =
    "does not go with a `tool_set` that gives each tool's time; remove it, or write the tools as a list, which shares "
    "it evenly";

constexpr std::string_view kProgramHasTimes =
    "does not go with a `program`, which gives the times; keep one of the two. For work besides the program, use "
    "`time_per_load`";

/// What the machine takes while it runs, so many times as long. Its changeover stays as it is.
void scale_run_times(double factor, const Operation& operation, Times& times) {
  times.time_per_load = times.time_per_load.scaled(factor);
  times.lot_time = times.lot_time.scaled(factor);
  for (const SetTool& one : operation.tool_set) {
    if (one.time) times.tool_times.push_back(*one.time);
  }
  Duration of_tools{};
  for (RandomDuration& time : times.tool_times) {
    time = time.scaled(factor);
    of_tools += time.mean();
  }
  const bool is_sum_of_tools = !times.tool_times.empty() && !operation.runs_program();
  times.time = is_sum_of_tools ? RandomDuration(of_tools) : times.time.scaled(factor);
}

bool gives_time(const Value& value) {
  return value["time"] || value["time_per_load"] || value["lot_time"] || value["total_time"];
}

bool is_written_in_days(const Value& time) {
  if (time.is(Node::Kind::map)) return std::ranges::any_of(time.entries(), is_written_in_days);
  if (time.is(Node::Kind::list)) return std::ranges::any_of(time.items(), is_written_in_days);
  const Source* source = time.origin().source;
  return time.is(Node::Kind::text) &&
         is_in_days(time.node().text, source != nullptr ? source->time_unit : std::nullopt);
}

class WorkReader {
 public:
  WorkReader(Reading& reading, const Value& step, const Value& default_machines, std::optional<int> quantity,
             Operation& operation)
      : reading_(reading),
        step_(step),
        default_machines_(default_machines),
        quantity_(quantity),
        operation_(operation) {}

  bool read() {
    operation_.scrap = step_["scrap"].share().value_or(0);
    if (const Value rework = step_["rework"]) {
      operation_.rework_share = rework.with_keys("rework").needs("share").share().value_or(0);
      operation_.rework_time = rework.needs("time").random_duration();
    }
    operation_.wait_time = step_["wait_time"].random_duration();

    if (step_["move_time"]) operation_.move_time = step_["move_time"].random_duration();
    operation_.recipe = step_["recipe"].text().value_or("");
    operation_.send_ahead = step_["send_ahead"].whole(1, limits::kQuantity);
    read_machines();
    read_drawn_per();
    check_loads();
    read_planned_machine();
    return timed_;
  }

 private:
  /// The times that a step or one of its candidates gives, in place of those in `times`.
  Times read_times(const Value& source, Times times) const {
    if (source["time"]) times.time = source["time"].random_duration();
    if (source["time_per_load"]) times.time_per_load = source["time_per_load"].random_duration();
    if (source["lot_time"]) times.lot_time = source["lot_time"].random_duration();
    if (source["setup_time"]) times.setup_time = source["setup_time"].random_duration();
    if (source["lead_days"]) times.lead_days = source["lead_days"].whole(0, limits::kLeadDays).value_or(0);
    if (source["price"]) times.price.for_piece = read_money(source["price"]);
    if (source["minimum_price"]) times.price.for_lot_at_least = read_money(source["minimum_price"]);
    const Value total = source["total_time"];
    if (total && (!quantity_ || source["time"])) {
      total.refuse(quantity_ ? "is in place of `time`; keep one of the two"
                             : "is for an order's own routing, whose quantity is known; give `time` for each piece");
    } else if (total) {
      times.time = RandomDuration(from_seconds(seconds(total.duration().value_or(kNoTime)) / *quantity_));
    }
    return times;
  }

  /// The time for each piece, if the step's tools have their own times. A program's are for a load, and add nothing.
  std::optional<Duration> time_of_tools() const {
    if (step_["program"]) return kNoTime;
    if (!step_["tool_set"].is(Node::Kind::map)) return std::nullopt;
    Duration sum{};
    for (const SetTool& one : operation_.tool_set) sum += one.time.value_or(RandomDuration()).mean();
    return sum;
  }

  std::string_view why_no_own_time() const { return step_["program"] ? kProgramHasTimes : kToolsHaveTimes; }

  void refuse_own_time(const Value& source) const {
    for (const char* key : {"time", "total_time"}) {
      if (source[key]) source[key].refuse(why_no_own_time());
    }
  }

  void read_machines() {
    const Value machines = default_machines_ && !step_["machines"] ? default_machines_ : step_.needs("machines");
    const bool with_times = machines.is(Node::Kind::map);
    const std::optional<Duration> of_tools = time_of_tools();
    if (of_tools) refuse_own_time(step_);
    if (step_["program"]) step_["lead_days"].refuse(kProgramHasTimes);
    const Times common =
        read_times(step_, {.time = RandomDuration(of_tools.value_or(kNoTime)), .lot_time{}, .setup_time{}});
    const std::vector<Value> candidates = with_times ? machines.entries() : machines.items();
    if (machines && candidates.empty()) machines.refuse("is empty; name the machines that can do it");
    std::array<bool, kCommonKeys.size()> is_used{};
    for (const Value& candidate : candidates) {
      const bool several = with_times && candidate.is(Node::Kind::map) && !candidate["distribution"];
      const bool one = with_times && !several && !candidate.is(Node::Kind::blank);
      // Lead days are in place of times, so a candidate that has the one takes none of the other from its step.
      const bool own_lead = several && candidate["lead_days"];
      const bool own_time = one || gives_time(candidate);
      Times times = own_lead ? Times() : common;
      times.price = common.price;
      if (own_time) times.lead_days = 0;
      if (several) times = read_times(candidate.with_keys("times"), times);
      if (one) times.time = candidate.random_duration();
      if (of_tools && one) candidate.refuse(why_no_own_time());
      if (of_tools && several) refuse_own_time(candidate);
      if (of_tools && own_lead) candidate["lead_days"].refuse(why_no_own_time());
      for (std::size_t i = 0; i < kCommonKeys.size(); ++i) {
        const std::string_view key = kCommonKeys[i];
        is_used[i] =
            is_used[i] || !(own_lead || candidate[key] || (one && key == "time") || (own_time && key == "lead_days"));
      }
      timed_ = timed_ && (of_tools || own_time || own_lead || gives_time(step_) || step_["lead_days"]);
      const auto name = with_times ? candidate.key() : candidate.text();
      if (name == "") candidate.refuse("is empty; name a machine");
      const auto ids =
          ids_in<GroupId>(name.value_or(""), with_times ? candidate.node().key_origin() : candidate.origin(),
                          reading_.machines, reading_.problems());
      if (ids.size() > 1 && operation_.machines.empty()) operation_.planned = ids[0];
      for (const GroupId machine : ids) add_candidate(machine, candidate, times);
    }
    for (std::size_t i = 0; i < kCommonKeys.size(); ++i) {
      if (!candidates.empty() && !is_used[i])
        step_[kCommonKeys[i]].warn_of_no_effect("here, because each machine has its own; remove it");
    }
  }

  void add_candidate(GroupId machine, const Value& candidate, Times times) {
    if (operation_.option_on(machine)) {
      return reading_.problems().warning(candidate.origin(),
                                         "machines: {} is listed twice, but counts only once; remove one",
                                         in_quotes(reading_.shop.machines[machine].name));
    }
    const auto written = [&](std::string_view key) {
      // A candidate's bare value is its time.
      return candidate[key] ? candidate[key] : step_[key] || key != "time" ? step_[key] : candidate;
    };
    if (reading_.shop.machines[machine].charge) check_charge(machine, written, times);
    if (times.lead_days > 0) check_lead(machine, written("lead_days"), times);
    if (!times.lot_time.always_zero()) check_days(machine, written("lot_time"), times.lot_time.mean());
    if (operation_.runs_program()) times.tool_times = read_program_times(reading_, step_, machine);
    if (const double factor = reading_.shop.machines[machine].time_factor; operation_.is_estimated && factor != 1)
      scale_run_times(factor, operation_, times);
    operation_.machines.push_back(machine_option(reading_.shop, machine, operation_, std::move(times)));
  }

  /// `written` gives the candidate's key, or else the step's.
  template <class Written>
  void check_charge(GroupId machine, Written written, Times& times) {
    const std::string& name = reading_.shop.machines[machine].name;
    // An export has a column for the time of a batch, but seldom one for that of a load.
    if (const Value lot_time = written("lot_time");
        lot_time.is_recorded() && times.time_per_load.always_zero() && !times.lot_time.always_zero()) {
      times.time_per_load = std::exchange(times.lot_time, {});
      if (reading_.warned.emplace("charge", machine).second)
        reading_.problems().warning(
            lot_time.origin(), "{} takes a `charge`, so its steps' `lot_time` is taken as their `time_per_load`", name);
    }
    const auto refuse = [&](const Value& value, std::string_view mend) {
      value.refuse(fmt::format("does not go with the `charge` of {}; {}", name, mend));
    };
    constexpr std::string_view kGiveCycle = "give the time of one cycle as `time_per_load`";
    if (step_["program"]) return refuse(step_["program"], kGiveCycle);
    if (step_["tool_set"]) return refuse(step_["tool_set"], "a furnace uses no tools, so remove this");
    if (!times.time.always_zero()) refuse(written(written("total_time") ? "total_time" : "time"), kGiveCycle);
    if (!times.lot_time.always_zero()) refuse(written("lot_time"), kGiveCycle);
    if (std::exchange(times.lead_days, 0) > 0) refuse(written("lead_days"), kGiveCycle);
    for (const char* key : {"fixture", "tools", "directions"}) {
      if (!step_[key].items().empty()) refuse(step_[key], "its pieces go in loose, so remove this");
    }
    if (operation_.rework_share > 0) refuse(step_["rework"], "a cycle is as long for all its pieces, so remove this");
  }

  void read_drawn_per() {
    constexpr std::array<std::string_view, 2> kScopes{"piece", "order"};
    operation_.is_drawn_per_order = step_["drawn_per"].word(kScopes) == 1;
    const auto varies = [](const MachineOption& on) {
      return on.given.time.random() || on.given.time_per_load.random();
    };
    const auto tool_varies = [](const SetTool& one) { return one.time && one.time->random(); };
    if (std::ranges::none_of(operation_.machines, varies) && std::ranges::none_of(operation_.tool_set, tool_varies))
      step_["drawn_per"].warn_of_no_effect("unless `time` or `time_per_load` is random; remove it");
  }

  void check_loads() const {
    const auto is_furnace = [&](const MachineOption& on) {
      return reading_.shop.machines[on.machine].charge.has_value();
    };
    const Value per_load = step_["pieces_per_load"];
    if (operation_.machines.empty()) return;
    if (std::ranges::none_of(operation_.machines, is_furnace) && !step_["recipe"].is_recorded())
      step_["recipe"].warn_of_no_effect("unless one of the step's machines takes a `charge`; add that");
    if (std::ranges::all_of(operation_.machines, is_furnace)) {
      if (!per_load.is_recorded())
        per_load.warn_of_no_effect("where the machine's `charge` says how many go in; remove it");
      return;
    }
    const auto has_only_lot_time = [](const MachineOption& on) {
      const Times& times = on.given;
      return times.time.always_zero() && on.time_per_load == kNoTime && !times.lot_time.always_zero();
    };
    if (per_load.is(Node::Kind::text) && per_load.node().text != "1" &&
        std::ranges::any_of(operation_.machines, has_only_lot_time) &&
        (!per_load.is_recorded() ||
         reading_.warned.emplace("pieces_per_load", operation_.machines[0].machine).second)) {
      reading_.problems().warning(
          per_load.origin(),
          "a `lot_time` runs once for the whole lot, whatever its `pieces_per_load`; if it runs for each "
          "load, as in an oven, write `time_per_load` instead");
    }
  }

  /// An export may well have lead days and times in one row, so there it is a warning, and one of them counts.
  void check_lead(GroupId machine, const Value& days, Times& times) {
    const MachineGroup& group = reading_.shop.machines[machine];
    const auto object = [&](const std::string& why, std::string_view what_counts, std::string_view mend) {
      if (!days.is_recorded()) return days.refuse(fmt::format("{}; {}", why, mend));
      if (reading_.warned.emplace(what_counts, machine).second)
        reading_.problems().warning(days.origin(), "`lead_days` {}, so only {} count; {}", why, what_counts, mend);
    };
    if (!group.unlimited) {
      object(fmt::format("is for a supplier, and {} is not one", group.name), "its steps' times",
             "give it `count: unlimited`, or the step times");
      times.lead_days = 0;
    } else if (reading_.shop.calendars[group.calendar].working_days_a_week() == 0) {
      days.refuse(fmt::format(
          "counts the days on which a shift of {} begins, and there are none; give its calendar shifts", group.name));
    } else if (!times.time.always_zero() || !times.lot_time.always_zero() || !times.setup_time.always_zero() ||
               !times.time_per_load.always_zero()) {
      object(fmt::format("is in place of times, and a step on {} has both", group.name), "the days",
             "keep one of the two");
      times = {.time{}, .lot_time{}, .setup_time{}, .lead_days = times.lead_days, .price = times.price};
    }
  }

  void check_days(GroupId machine, const Value& lot_time, Duration mean) {
    const MachineGroup& group = reading_.shop.machines[machine];
    const Duration day = group.working_day;
    if (day == kNoTime || day >= kDay || !is_written_in_days(lot_time) ||
        !reading_.warned.emplace("lot_time", machine).second)
      return;
    reading_.problems().warning(lot_time.origin(),
                                "a `lot_time` in days counts 24 open hours a day, so on {} this one takes {:.3g} "
                                "working days; write it in hours, or for {} use `lead_days`",
                                group.name, seconds(mean) / seconds(day),
                                group.unlimited ? "working days" : "a supplier (`count: unlimited`)");
  }

  void read_planned_machine() {
    const Value planned = step_["planned_machine"];
    const auto ids =
        ids_in<GroupId>(planned.text().value_or(""), planned.origin(), reading_.machines, reading_.problems());
    if (ids.empty()) return;
    operation_.planned = ids[0];
    if (!operation_.option_on(ids[0])) planned.refuse("is not among the step's `machines`; add it there");
  }

  Reading& reading_;
  const Value& step_;
  const Value& default_machines_;
  std::optional<int> quantity_;
  Operation& operation_;
  bool timed_ = true;
};

}  // namespace

bool read_work(Reading& reading, const Value& step, const Value& default_machines, std::optional<int> quantity,
               Operation& operation) {
  return WorkReader(reading, step, default_machines, quantity, operation).read();
}

}  // namespace shoptwin

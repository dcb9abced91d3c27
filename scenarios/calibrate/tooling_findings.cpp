// What a scenario says about tools, pools and preparation, and a log cannot. The overlay leaves that as it is.
#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/account.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"
#include "scenarios/calibrate/writing/step_times.hpp"

namespace shoptwin::calibration {
namespace {

/// Machines whose times for a step differ by less than this factor may as well have the same.
constexpr double kNoticeablyFaster = 1.1;

/// Adds a finding if there is anything to name. `message` has a place for the names.
void tell_of(Findings& findings, const Twin& twin, const char* code, const std::set<std::string>& names,
             fmt::format_string<std::string> message) {
  constexpr std::size_t kMostListed = 5;
  if (names.empty()) return;
  findings.emplace_back(Severity::warning, twin.log().origin(),
                        fmt::format(message, listed({names.begin(), names.end()}, "and", kMostListed)), code);
}

/// The names of the machines with rows that pass a test of their group and of what the log shows of them.
template <class Test>
std::set<std::string> machines_where(const Twin& twin, Test test) {
  std::set<std::string> names;
  for (const MachineId id : twin.evidence.machines.ids()) {
    const Machine& machine = twin.evidence.machines[id];
    if (!machine.rows.empty() && test(twin.standards().spec(id), machine)) names.insert(twin.log().machines[id]);
  }
  return names;
}

/// Likewise for the steps that have a standard.
template <class Test>
std::set<std::string> steps_where(const Twin& twin, Test test) {
  std::set<std::string> names;
  for (const StepId id : twin.steps().ids()) {
    const Step& step = twin.steps()[id];
    if (step.standard && twin.times.has_rows(id) && test(step))
      names.insert(fmt::format("{} of {}", in_quotes(step.name), twin.log().names[step.part]));
  }
  return names;
}

bool has_tool_times_that_differ(const Twin& twin, const Step& step) {
  const Shop& shop = twin.standards().shop();
  const auto is_timed_by_tools = [&](const Cut& cut) {
    const Operation& operation = shop.parts[step.standard.route->part].operations[cut.operation];
    return has_tool_times(operation) && !operation.is_estimated;
  };
  if (std::ranges::none_of(step.standard.planned().cuts, is_timed_by_tools)) return false;
  std::vector<double> times_s;
  for (const StepId id : twin.times.measured(step.part, step.standard))
    times_s.push_back(twin.times.of(id).mean.piece_s);
  return !times_s.empty() && std::ranges::max(times_s) > kNoticeablyFaster * std::ranges::min(times_s);
}

}  // namespace

void add_tooling_findings(Findings& findings, const Twin& twin) {
  const Shop& shop = twin.standards().shop();
  const auto machines = [&](auto test) { return machines_where(twin, test); };
  tell_of(findings, twin, "pool-times",
          machines([](const MachineGroup&, const Machine& machine) { return !machine.shows_run_times; }),
          "the rows of the pool {} overlap or have no `kind`, so they do not show when its spindle cut; its steps keep "
          "their standard times, a step without one gets only a rough guess, and a back-test leaves out its hours. To "
          "learn the times, export a row of the kind `run` for each cycle");
  tell_of(
      findings, twin, "not-learned", machines([](const MachineGroup& group, const Machine& machine) {
        return group.pool > 0 && machine.shows_run_times;
      }),
      "the log does not show which pallets of the pool {} were set up, so its standard times for setups, loading and "
      "proving out are kept; check them at the machine");
  tell_of(
      findings, twin, "not-learned", machines([](const MachineGroup& group, const Machine&) {
        return group.pool == 0 && group.tool_load_time && !group.tool_load_time->always_zero();
      }),
      "the log does not show which tools were loaded, so the `tool_load_time` of {} is kept, and an estimate of the "
      "loading is taken off each setup; if that time is wrong, the learned `setup_time` makes up for it");
  tell_of(findings, twin, "not-learned",
          steps_where(twin, [](const Step& step) { return step.standard.sheet().preparation != nullptr; }),
          "the log does not show preparation, so the `prepare_time` of {} is kept; if people book it as a setup on the "
          "machine, it now counts twice, so leave those rows out with `except`");
  tell_of(findings, twin, "tool-times",
          steps_where(twin, [&](const Step& step) { return has_tool_times_that_differ(twin, step); }),
          "the machines differ in their times for {}, but the times in a `tool_set` hold on all, so they get the mean; "
          "for a time on each machine, write the tools as a list");
  tell_of(findings, twin, "more-at-once", machines([&](const MachineGroup& group, const Machine& machine) {
            return !group.unlimited && machine.count > count_during_log(group) && has_counted_tools(shop, group);
          }),
          "the log has more jobs at once than the `count` of {}, but that is kept, because a further machine needs "
          "further copies of its `resident` and `loaded` tools; if the log is right, raise both counts");
}

void add_magazine_findings(Findings& findings, const Twin& twin) {
  // The scenario may have been written for this very moment.
  if (std::chrono::abs(twin.now()) < kDay) return;
  tell_of(findings, twin, "not-learned",
          machines_where(twin, [](const MachineGroup& group, const Machine&) { return !group.loaded.empty(); }),
          "the forecast begins where the log ends, but with the tools that are `loaded` in {} at the scenario's start, "
          "because the log does not show a magazine; bring that list up to date");
}

}  // namespace shoptwin::calibration

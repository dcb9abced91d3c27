#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/fitting/losses.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"

namespace shoptwin::calibration {
namespace {

std::string clock_text(std::chrono::seconds time) {
  return fmt::format("{:02}:{:02}", time / std::chrono::hours(1), time / std::chrono::minutes(1) % 60);
}

/// Like "mon-thu, sun".
std::string days_text(std::bitset<7> days) {
  constexpr std::array kNames{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
  std::string text;
  for (std::size_t first = 0; first < days.size(); ++first) {
    if (!days[first] || (first > 0 && days[first - 1])) continue;
    std::size_t last = first;
    while (last + 1 < days.size() && days[last + 1]) ++last;
    text += fmt::format("{}{}{}{}", text.empty() ? "" : ", ", kNames[first], last > first ? "-" : "",
                        last > first ? kNames[last] : "");
  }
  return text;
}

/// Gives machines with the same shifts one calendar, under a name that the scenario does not have.
class CalendarWriter {
 public:
  CalendarWriter(Noted& calendars, const Node* given) : calendars_(calendars), given_(given) {}

  std::string name_for(const std::vector<Shift>& shifts) {
    const auto [entry, is_new] = names_.try_emplace(shifts_text(shifts));
    if (!is_new) return entry->second;
    do {
      entry->second = fmt::format("learned-{}", ++number_);
    } while (given_ != nullptr && given_->find(entry->second) != nullptr);
    Noted& list = calendars_.add(entry->second).add("shifts");
    for (const Shift& shift : shifts)
      list.set("", Node::map({Node::of(days_text(shift.days)).as("days"), Node::of(clock_text(shift.from)).as("from"),
                              Node::of(clock_text(shift.to)).as("to")}));
    return entry->second;
  }

 private:
  Noted& calendars_;
  const Node* given_;
  std::map<std::string, std::string> names_;
  int number_ = 0;
};

void write_failures(Noted& into, const MachineFailures& failures) {
  Noted& map = into.add("failures", counted(failures.count, "breakdown"));
  map.set("between",
          Node::map({Node::of("exponential").as("distribution"), duration_node(failures.between_s).as("mean")}));
  map.set("repair", random_node(failures.repair_s, failures.repair_spread));
}

}  // namespace

std::string shifts_text(const std::vector<Shift>& shifts) {
  std::string text;
  for (const Shift& shift : shifts) {
    text += fmt::format("{}{} {}-{}", text.empty() ? "" : "; ", days_text(shift.days), clock_text(shift.from),
                        shift.to.count() == 0 ? "24:00" : clock_text(shift.to));
  }
  return text;
}

bool has_counted_tools(const Shop& shop, const MachineGroup& group) {
  const auto is_counted = [&](ToolId tool) { return shop.tools[tool].count.has_value(); };
  return std::ranges::any_of(group.resident, is_counted) || std::ranges::any_of(group.loaded, is_counted);
}

void write_machines(Noted& root, const Twin& twin, bool all) {
  CalendarWriter calendars(root.under("calendars"), twin.standards().root().find("calendars"));
  Noted& machines = root.under("machines");
  for (const MachineId id : twin.evidence.machines.ids()) {
    const Machine& machine = twin.evidence.machines[id];
    const MachineGroup& group = twin.standards().spec(id);
    if (machine.rows.empty() && !all) continue;
    const std::string rows = counted(count_of(machine.rows), "row");
    Noted& entry = machines.add(group.name);
    if (!group.unlimited && !has_counted_tools(twin.standards().shop(), group) &&
        (machine.count != count_during_log(group) || twin.standards().written(id) == nullptr))
      entry.set("count", count_node(machine.count), rows + "; the log shows it with this many jobs at once");
    if (!machine.shifts.empty())
      entry.set("calendar", Node::of(calendars.name_for(machine.shifts)),
                rows + (machine.has_shops_shifts ? ", too few; these are the shop's usual hours" : ""));
    if (const double share = machine.worked_share; share < 1)
      entry.set("efficiency", share_node(std::max(0.01, share * group.efficiency)),
                fmt::format("{}; it works {:.0f}% of its open time while it has a job", rows, 100 * share));
    if (const std::optional<double> setup_s = twin.times.lowered_setup_s(id))
      entry.set("setup_time", duration_node(*setup_s),
                rows + "; the log's setups are shorter than this machine's standard setup_time");
    if (const std::optional<TimeFactor> factor = twin.time_factors.of(twin.standards().group(id)))
      entry.set("time_factor", Node::of(fmt::format("{:.3g}", factor->fitted)),
                fmt::format("{} with estimated operations; the scenario has {:.3g}", counted(factor->jobs, "job"),
                            factor->given));
    if (const std::optional<MachineFailures> failures = failures_of(twin.evidence, id))
      write_failures(entry, *failures);
  }
}

}  // namespace shoptwin::calibration

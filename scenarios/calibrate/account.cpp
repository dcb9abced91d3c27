#include "scenarios/calibrate/account.hpp"

#include <algorithm>

#include "planner/core/sorting.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"
#include "scenarios/document/dates.hpp"

namespace shoptwin::calibration {
namespace {

void add_steps(Calibration& calibration, const Twin& twin, NameId part, std::vector<StepId> seen) {
  const Shop& shop = twin.standards().shop();
  const Routing routing = routing_of(twin, part);
  const auto add = [&](const std::string& name, const Standard& standard, std::optional<double> wait_s) {
    const double scrap =
        losses_of(twin.evidence, twin.times, part, name, standard).scrap.value_or(standard_scrap(shop, standard));
    const auto own_times = [&](const Standard& of, GroupId group) {
      const OwnTimes own = StandardTimes(shop, of, group).own();
      return own.any() ? std::optional(own) : std::nullopt;
    };
    for (const StepId id : twin.times.named(part, name)) {
      const Step& step = twin.steps()[id];
      calibration.steps.push_back(
          {twin.log().names[part], name, twin.log().machines[step.machine],
           own_times(step.standard, twin.standards().group(step.machine)), twin.times.of(id), scrap, wait_s,
           StandardTimes(shop, step.standard, twin.standards().group(step.machine)).has_estimates()});
      std::erase(seen, id);
    }
    if (!standard || !twin.times.named(part, name).empty()) return;
    const std::optional<OwnTimes> own = own_times(standard, standard.planned().machine);
    calibration.steps.push_back({twin.log().names[part], name, shop.machines[standard.planned().machine].name, own,
                                 StepTimes{own.value_or(OwnTimes())}, scrap, wait_s,
                                 StandardTimes(shop, standard, standard.planned().machine).has_estimates()});
  };
  for (std::size_t place = 0; place < routing.size(); ++place) {
    const RouteStep& step = routing[place];
    const StepId next = place + 1 < routing.size() ? step_of(twin, part, routing[place + 1]) : StepId();
    const std::optional<Wait> wait = twin.waits.between(step_of(twin, part, step), next, step.standard);
    add(step.standard ? twin.steps().name_of(step.standard) : twin.steps()[step.on[0]].name, step.standard,
        wait ? wait->mean_s() : standard_wait_s(step.standard));
  }
  while (!seen.empty()) add(twin.steps()[seen.front()].name, twin.steps()[seen.front()].standard, std::nullopt);
}

}  // namespace

Instant typed_instant(const Node& typed, const WallClock& clock) {
  Problems problems;
  const std::optional<WrittenDate> date = parse_date(typed.text);
  const Parsed<Instant> instant = date ? date->instant(clock, DateOrder::unknown, false)
                                       : Parsed<Instant>{Value(&typed, problems).instant(clock, false), ""};
  if (instant.value) return std::chrono::floor<std::chrono::seconds>(*instant.value);
  throw InputError(fmt::format("{}: {} {}", typed.key, in_quotes(typed.text),
                               date ? instant.fault : "is not a date; write it like 2027-02-01"));
}

void check_done_at(const Log& log, const Standards& standards) {
  if (!log.done_at || log.rows.empty()) return;
  Steps steps(log, standards);
  std::set<std::string_view> names;
  for (const Row& row : log.rows) {
    if (!row.order || !row.step) continue;
    if (steps[steps.find(row.order, row.step, row.machine).step].is_done_at) return;
    names.insert(log.names[row.step]);
  }
  throw InputError(log.done_at->origin, fmt::format("done_at: no row has the step {}; {}", in_quotes(log.done_at->text),
                                                    suggestion(log.done_at->text, {names.begin(), names.end()})));
}

Calibration account_of(const Log& log, const Standards& standards) {
  Calibration calibration;
  calibration.name = standards.scenario().name;
  calibration.clock = log.clock;
  calibration.span = log.span;
  calibration.rows = log.rows.size();
  calibration.filtered = log.filtered;
  calibration.later = log.later;
  std::vector<SetAside> rows = log.set_aside;
  sort_stably(rows, {}, [](const SetAside& one) { return std::pair(one.file, one.line); });
  for (const SetAside& one : rows) {
    SkippedRow& skipped = calibration.skipped.emplace_back();
    skipped.file = log.files[one.file]->name;
    skipped.line = one.line;
    skipped.reason = one.reason;
    if (!one.row) continue;
    skipped.order = one.row->order ? log.orders[one.row->order].name : "";
    skipped.step = one.row->step ? log.names[one.row->step] : "";
    skipped.machine = log.machines[one.row->machine];
    skipped.period = one.row->period();
  }
  calibration.findings = standards.findings();
  const auto is_work = [](const Row& row) {
    return row.kind != BookingKind::down && !row.is_running && row.length() > kNoTime;
  };
  if (std::ranges::none_of(log.rows, is_work)) {
    calibration.findings.emplace_back(
        Severity::error, log.origin(),
        log.later > 0 && log.rows.empty()
            ? "the log has no rows before that date, so there is nothing to learn from; give a later one"
        : log.rows.empty() ? "the log has no rows that can be used, so there is nothing to learn from; `shoptwin "
                             "inspect` shows how it is read"
                           : "no row of the log has ended and taken any time, so there is nothing to learn from; "
                             "export its start and end with the time of day",
        "thin-log");
  }
  return calibration;
}

Calibration account_of(const Twin& twin) {
  const Evidence& evidence = twin.evidence;
  Calibration calibration = account_of(twin.log(), twin.standards());
  calibration.rows -=
      std::ranges::count_if(evidence.bookings, [](const Booking& one) { return one.doubt != Booking::Doubt::none; });
  calibration.jobs = count_of(evidence.jobs);
  std::map<NameId, std::vector<StepId>> by_part;
  for (const StepId id : twin.steps().ids()) {
    if (twin.times.has_rows(id)) by_part[twin.steps()[id].part].push_back(id);
  }
  for (const auto& [part, seen] : by_part) add_steps(calibration, twin, part, seen);
  for (const MachineId id : evidence.machines.ids()) {
    const Machine& machine = evidence.machines[id];
    if (machine.rows.empty()) continue;
    calibration.machines.push_back({twin.log().machines[id], count_of(machine.rows), machine.work_s,
                                    twin.standards().spec(id).unlimited ? std::nullopt : std::optional(machine.count),
                                    shifts_text(machine.shifts), machine.worked_share, failures_of(evidence, id),
                                    twin.time_factors.of(twin.standards().group(id))});
  }
  sort_stably(calibration.machines, std::greater(), &MachineFigures::work_s);
  calibration.orders_complete = static_cast<int>(std::ranges::count_if(evidence.courses, &Course::is_complete));
  add_findings(calibration, twin);
  return calibration;
}

}  // namespace shoptwin::calibration

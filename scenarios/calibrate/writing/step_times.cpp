#include "scenarios/calibrate/writing/step_times.hpp"

#include <algorithm>

#include "planner/core/words.hpp"

namespace shoptwin::calibration {
namespace {

/// With fewer, a figure rests mostly on its standard or on other steps.
constexpr int kFewJobs = 5;

class TimesWriter {
 public:
  TimesWriter(Noted& into, const StepTimes& times, std::string_view without_rows) : into_(into) {
    basis_ = times.rows == 0 ? "0 rows; " + std::string(without_rows)
                             : fmt::format("{} of {}{}", counted(times.rows, "row"), counted(times.jobs, "job"),
                                           times.jobs < kFewJobs ? ", too few to be sure" : "");
  }

  const std::string& basis() const { return basis_; }

  /// Gives whether it is random.
  bool add(const char* key, double mean_s, double spread, double standard_s = 0, const char* more = "") {
    // What is left of a subtraction is not worth a line.
    const double least_s = std::string_view(key) == "time" ? 0.001 : 1;
    if (mean_s < least_s) return false;
    const Node value = random_node(mean_s, spread);
    into_.set(key, value,
              standard_s > 0 ? fmt::format("{}; the standard is {}", basis_, spoken(from_seconds(standard_s)))
                             : basis_ + more);
    return value.is(Node::Kind::map);
  }
  void add_lead_days(int days, int standard) {
    into_.set("lead_days", count_node(days), fmt::format("{}; the standard is {}", basis_, standard));
  }
  /// A step must have some time.
  void finish() {
    if (!into_.has("time") && !into_.has("lot_time") && !into_.has("time_per_load") && !into_.has("lead_days"))
      into_.set("time", duration_node(0), basis_);
  }

 private:
  Noted& into_;
  std::string basis_;
};

Node exact_node(Duration time) {
  using namespace std::chrono_literals;
  return Node::of(time % 1h == kNoTime   ? fmt::format("{}h", time / 1h)
                  : time % 6s == kNoTime ? fmt::format("{}min", seconds(time) / 60)
                  : time % 1s == kNoTime ? fmt::format("{}s", time / 1s)
                                         : fmt::format("{}ms", time.count()));
}

/// Spelt out, because what a table may leave open, YAML may not.
void write_standard(Noted& into, const Times& times, const Node& step, const std::string& machine, bool is_timed,
                    const std::string& note) {
  const Node* candidate = written_candidate(step, machine);
  const auto add = [&](const std::string& key, const RandomDuration& time) {
    if (time.always_zero()) return;
    const bool is_bare = candidate != nullptr && key == "time" && candidate->find("distribution") != nullptr;
    const Node* written = is_bare                                                   ? candidate
                          : candidate != nullptr && candidate->find(key) != nullptr ? candidate->find(key)
                                                                                    : step.find(key);
    into.set(key, time.random() && written != nullptr ? *written : exact_node(time.mean()), note);
  };
  add("setup_time", times.setup_time);
  add("lot_time", times.lot_time);
  add("time", times.time);
  add("time_per_load", times.time_per_load);
  if (times.lead_days > 0) into.set("lead_days", count_node(times.lead_days), note);
  if (is_timed && times.lead_days == 0 && !into.has("time") && !into.has("lot_time") && !into.has("time_per_load"))
    into.set("time", duration_node(0));
}

/// The cuts of a setup are drawn apart, so each must vary more than their sum, by this factor.
double widening_of_cuts(const Product& part, const Standard& standard, const StandardTimes& given) {
  double squares = 0;
  double sum = 0;
  const auto add = [&](Duration time) {
    sum += seconds(time);
    squares += std::pow(seconds(time), 2);
  };
  for (const Cut& cut : standard.planned().cuts) {
    const Operation& operation = part.operations[cut.operation];
    if (!has_tool_times(operation)) add(given.of(cut).time.mean());
    for (const SetTool& one : operation.tool_set) add(one.time ? one.time->mean() : kNoTime);
  }
  return squares > 0 ? sum / std::sqrt(squares) : 1;
}

/// A log has the setup's time as a whole, so each operation keeps its share of that. The first gets it all where none
/// has any.
double share_in_setup(double own_s, double all_s, bool is_first) {
  return all_s > 0 ? own_s / all_s : is_first ? 1 : 0;
}

/// What is known of a standard's setup on a group, for its operations that are not estimated.
std::optional<StepTimes> learned_on(const Twin& twin, NameId part, const Standard& standard, GroupId machine) {
  const std::optional<StepTimes> times = twin.times.of(part, standard, machine);
  if (!times) return std::nullopt;
  return twin.time_factors.for_other_operations(*times, {twin.standards().shop(), standard, machine}, machine);
}

}  // namespace

const Node* written_candidate(const Node& step, const std::string& machine) {
  const Node* machines = step.find("machines");
  return machines != nullptr ? machines->find(machine) : nullptr;
}

bool write_times(Noted& into, const Twin& twin, StepId step, double share) {
  const StepTimes times = twin.times.of(step);
  TimesWriter writer(into, times, "taken from the same step of other parts");
  const MachineGroup& group = twin.standards().spec(twin.steps()[step].machine);
  // A lot's time is never spared. But it needs no setter, so it will not do where there are any.
  const double each_time_s = twin.times.repeats_setups() && group.setup_crew.empty() && !group.charge && group.pool == 0
                                 ? times.mean.setup_s
                                 : 0;
  writer.add("setup_time", times.mean.setup_s - each_time_s, times.setup_spread);
  bool is_random = false;
  if (group.charge) {
    is_random = writer.add("time_per_load", times.mean.lot_s + times.mean.piece_s * times.pieces, times.lot_spread);
  } else {
    const double lot_s = times.mean.lot_s + each_time_s;
    const double sd_s = std::hypot(times.mean.lot_s * times.lot_spread, each_time_s * times.setup_spread);
    writer.add("lot_time", lot_s, lot_s > 0 ? sd_s / lot_s : 0, 0,
               each_time_s > 0 ? "; includes the setup, because every job has one" : "");
    is_random = writer.add("time", times.mean.piece_s * share, times.piece_spread);
  }
  writer.finish();
  return is_random;
}

bool write_times(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut, GroupId machine,
                 const Node& written) {
  const Shop& shop = twin.standards().shop();
  const StandardTimes given(shop, standard, machine);
  const Times& own = given.of(cut);
  const std::optional<StepTimes> times = learned_on(twin, part, standard, machine);
  const Product& product = shop.parts[standard.route->part];
  const Operation& operation = product.operations[cut.operation];
  const bool is_timed_by_tools = has_tool_times(operation) || operation.runs_program();
  const bool is_pool = shop.machines[machine].pool > 0;
  if (!times) {
    const bool is_timed = std::ranges::count(twin.standards().scenario().untimed[standard.route->part], cut.operation,
                                             &std::pair<OperationId, Origin>::first) == 0;
    Times usable = own;
    if (is_timed_by_tools) usable.time = {};
    // Lead days are for suppliers alone.
    if (!shop.machines[machine].unlimited && std::exchange(usable.lead_days, 0) > 0)
      usable.lot_time = RandomDuration(from_seconds(given.own().lot_s));
    const bool has_rows = is_pool && !twin.times.named(part, twin.steps().name_of(standard)).empty();
    write_standard(into, usable, written, shop.machines[machine].name, is_timed && !is_timed_by_tools,
                   has_rows ? "the pool's rows do not show it; the standard is kept" : "0 rows; the standard is kept");
    return own.time.random() || own.time_per_load.random();
  }
  TimesWriter writer(into, *times, "the standard, corrected by as much as on the step's other machines");
  const bool is_first = cut == standard.planned().cuts.front();
  if (times->lead_days) {
    writer.add_lead_days(*times->lead_days, own.lead_days);
    return false;
  }
  const auto share_of = [&](double own_s, double all_s) { return share_in_setup(own_s, all_s, is_first); };
  const double setup_s = seconds(own.setup_time.mean());
  const double lot_s = seconds(own.lot_time.mean());
  const double time_s = seconds(own.time.mean());
  const double load_s = seconds(own.time_per_load.mean());
  if (is_pool && given.own().any()) {
    write_standard(into, {{}, {}, own.setup_time}, written, shop.machines[machine].name, false,
                   "a pool's setups are not learned; the standard is kept");
  } else {
    writer.add("setup_time", times->mean.setup_s * share_of(setup_s, given.own().setup_s), times->setup_spread,
               setup_s);
  }
  const double new_lot_s = times->mean.lot_s * share_of(lot_s, given.has_lead_days() ? 0 : given.own().lot_s);
  const double new_load_s = load_s > 0 ? times->mean.piece_s * load_s / given.own().piece_s : 0;
  bool is_random = false;
  if (shop.machines[machine].charge) {
    is_random = writer.add("time_per_load", new_lot_s + (load_s > 0 ? new_load_s : times->mean.piece_s * times->pieces),
                           times->lot_spread, load_s);
  } else {
    writer.add("lot_time", new_lot_s, times->lot_spread, lot_s);
    is_random =
        !is_timed_by_tools && writer.add("time", times->mean.piece_s * share_of(time_s, given.own().piece_s),
                                         widening_of_cuts(product, standard, given) * times->piece_spread, time_s);
    const double loads =
        twin.times.samples().varies_by_order ? 1 : std::max(1.0, times->pieces / standard.sheet().pieces_per_load);
    is_random = writer.add("time_per_load", new_load_s, times->lot_spread * std::sqrt(loads), load_s) || is_random;
  }
  if (!is_timed_by_tools) writer.finish();
  return is_random;
}

bool write_tool_times(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut) {
  const Shop& shop = twin.standards().shop();
  const Product& product = shop.parts[standard.route->part];
  const Operation& operation = product.operations[cut.operation];
  if (!has_tool_times(operation)) return false;
  // Each machine counts by its pieces, so that the hours on all of them together come out right.
  StepTimes all;
  double pieces = 0;
  double factor = 0;
  for (const StepId id : twin.times.measured(part, standard)) {
    const GroupId machine = twin.standards().group(twin.steps()[id].machine);
    const StandardTimes given(shop, standard, machine);
    const StepTimes times = twin.time_factors.for_other_operations(twin.times.of(id), given, machine);
    if (given.own().piece_s == 0) continue;
    const double weight = times.jobs * times.pieces;
    pieces += weight;
    factor += weight * times.mean.piece_s / given.own().piece_s;
    all.piece_spread += weight * times.piece_spread * widening_of_cuts(product, standard, given);
    all.rows += times.rows;
    all.jobs += times.jobs;
  }
  if (pieces == 0) return false;
  Noted& tools = into.add("tool_set", TimesWriter(into, all, "").basis() + "; each tool keeps its share of the time");
  bool is_random = false;
  for (const SetTool& one : operation.tool_set) {
    const Duration given = one.time.value_or(RandomDuration()).mean();
    const Node time = random_node(seconds(given) * factor / pieces, all.piece_spread / pieces);
    tools.set(shop.tools[one.tool].name, time, "the standard is " + spoken(given));
    is_random = is_random || time.is(Node::Kind::map);
  }
  return is_random;
}

void write_program(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut,
                   const std::vector<GroupId>& machines) {
  const Shop& shop = twin.standards().shop();
  const Operation& operation = shop.parts[standard.route->part].operations[cut.operation];
  Noted& program = into.add("program", "as it was read; calibrate again when the file changes");
  program.set("file", Node::of(operation.program));
  std::vector<Node> tools;
  for (const SetTool& one : operation.tool_set) tools.push_back(Node::of(shop.tools[one.tool].name));
  program.set("tools", Node::list(std::move(tools)));
  for (const GroupId machine : machines) {
    const StandardTimes given(shop, standard, machine);
    const std::optional<StepTimes> learned = learned_on(twin, part, standard, machine);
    const double factor = learned && given.own().piece_s > 0 ? learned->mean.piece_s / given.own().piece_s : 1;
    std::vector<Node> times;
    for (const RandomDuration& time : given.of(cut).tool_times)
      times.push_back(learned ? duration_node(factor * seconds(time.mean())) : exact_node(time.mean()));
    program.under("times").set(
        shop.machines[machine].name, Node::list(std::move(times)),
        learned
            ? fmt::format("{}; the standard is {} in all",
                          TimesWriter(into, *learned, "corrected by as much as on the step's other machines").basis(),
                          spoken(operation.program_time(given.of(cut))))
            : "0 rows; the standard is kept");
  }
}

void write_setup_time_alone(Noted& into, const Twin& twin, NameId part, const Standard& standard, const Cut& cut,
                            const Node& written) {
  const Shop& shop = twin.standards().shop();
  bool is_common_written = false;
  // The machine with the most jobs comes first, and speaks for all that have no `setup_time` of their own.
  for (const StepId id : twin.times.measured(part, standard)) {
    const GroupId machine = twin.standards().group(twin.steps()[id].machine);
    const Node* candidate = written_candidate(written, shop.machines[machine].name);
    const bool has_own = candidate != nullptr && candidate->find("setup_time") != nullptr;
    if (shop.machines[machine].pool > 0 || (!has_own && std::exchange(is_common_written, true))) continue;
    const StandardTimes given(shop, standard, machine);
    const StepTimes times = twin.times.of(id);
    const double own_s = seconds(given.of(cut).setup_time.mean());
    const double share = share_in_setup(own_s, given.own().setup_s, cut == standard.planned().cuts.front());
    Noted& owner = has_own ? into.under("machines").add(shop.machines[machine].name) : into;
    TimesWriter writer(owner, times, "");
    writer.add("setup_time", share * times.mean.setup_s, times.setup_spread, own_s);
    if (own_s > 0 && !owner.has("setup_time")) owner.set("setup_time", duration_node(0), writer.basis());
  }
}

}  // namespace shoptwin::calibration

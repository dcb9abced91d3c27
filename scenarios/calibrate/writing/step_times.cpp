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
void write_standard(Noted& into, const Times& times, const Node& step, const std::string& machine, bool is_timed) {
  const Node* candidate = step.find("machines")->find(machine);
  const auto add = [&](const std::string& key, const RandomDuration& time) {
    if (time.always_zero()) return;
    const bool is_bare = candidate != nullptr && key == "time" && candidate->find("distribution") != nullptr;
    const Node* written = is_bare                                                   ? candidate
                          : candidate != nullptr && candidate->find(key) != nullptr ? candidate->find(key)
                                                                                    : step.find(key);
    into.set(key, time.random() && written != nullptr ? *written : exact_node(time.mean()),
             "0 rows; the standard is kept");
  };
  add("setup_time", times.setup_time);
  add("lot_time", times.lot_time);
  add("time", times.time);
  add("time_per_load", times.time_per_load);
  if (times.lead_days > 0) into.set("lead_days", count_node(times.lead_days), "0 rows; the standard is kept");
  if (is_timed && times.lead_days == 0 && !into.has("time") && !into.has("lot_time") && !into.has("time_per_load"))
    into.set("time", duration_node(0));
}

}  // namespace

bool write_times(Noted& into, const Twin& twin, StepId step, double share) {
  const StepTimes times = twin.times.of(step);
  TimesWriter writer(into, times, "taken from the same step of other parts");
  const MachineGroup& group = twin.standards().spec(twin.steps()[step].machine);
  // A lot's time is never spared. But it needs no setter, so it will not do where there are any.
  const double each_time_s =
      twin.times.repeats_setups() && group.setup_crew.empty() && !group.charge ? times.mean.setup_s : 0;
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
  const std::optional<StepTimes> times = twin.times.of(part, standard, machine);
  if (!times) {
    const bool is_timed = std::ranges::count(twin.standards().scenario().untimed[standard.route->part], cut.operation,
                                             &std::pair<OperationId, Origin>::first) == 0;
    Times usable = own;
    // Lead days are for suppliers alone.
    if (!shop.machines[machine].unlimited && std::exchange(usable.lead_days, 0) > 0)
      usable.lot_time = RandomDuration(from_seconds(given.own().lot_s));
    write_standard(into, usable, written, shop.machines[machine].name, is_timed);
    return own.time.random() || own.time_per_load.random();
  }
  TimesWriter writer(into, *times, "the standard, corrected by as much as on the step's other machines");
  const bool is_first = cut == standard.planned().cuts.front();
  if (times->lead_days) {
    writer.add_lead_days(*times->lead_days, own.lead_days);
    return false;
  }
  // A log has the setup's time as a whole, so each operation keeps its share of that.
  const auto share_of = [&](double own_s, double all_s) { return all_s > 0 ? own_s / all_s : is_first ? 1.0 : 0.0; };
  const double setup_s = seconds(own.setup_time.mean());
  const double lot_s = seconds(own.lot_time.mean());
  const double time_s = seconds(own.time.mean());
  const double load_s = seconds(own.time_per_load.mean());
  // The operations are drawn apart, so each must vary more than their sum.
  double squares = 0;
  double sum = 0;
  for (const Cut& other : standard.planned().cuts) {
    sum += seconds(given.of(other).time.mean());
    squares += std::pow(seconds(given.of(other).time.mean()), 2);
  }
  const double wider = squares > 0 ? sum / std::sqrt(squares) : 1;
  writer.add("setup_time", times->mean.setup_s * share_of(setup_s, given.own().setup_s), times->setup_spread, setup_s);
  const double new_lot_s = times->mean.lot_s * share_of(lot_s, given.has_lead_days() ? 0 : given.own().lot_s);
  const double new_load_s = load_s > 0 ? times->mean.piece_s * load_s / given.own().piece_s : 0;
  bool is_random = false;
  if (shop.machines[machine].charge) {
    is_random = writer.add("time_per_load", new_lot_s + (load_s > 0 ? new_load_s : times->mean.piece_s * times->pieces),
                           times->lot_spread, load_s);
  } else {
    writer.add("lot_time", new_lot_s, times->lot_spread, lot_s);
    is_random = writer.add("time", times->mean.piece_s * share_of(time_s, given.own().piece_s),
                           wider * times->piece_spread, time_s);
    const double loads =
        twin.times.samples().varies_by_order ? 1 : std::max(1.0, times->pieces / standard.sheet().pieces_per_load);
    is_random = writer.add("time_per_load", new_load_s, times->lot_spread * std::sqrt(loads), load_s) || is_random;
  }
  writer.finish();
  return is_random;
}

}  // namespace shoptwin::calibration

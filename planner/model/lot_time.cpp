#include "planner/model/lot_time.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace shoptwin {
namespace {

/// What a lot takes in one setup, by how often each part of it comes.
class SetupTimes {
 public:
  SetupTimes(const Part& part, const Equipment& equipment, const Setup& setup)
      : size_(load_size(part, equipment, setup.machine, setup.clamping)),
        inspection_(equipment.machines[setup.machine].inspection),
        each_load_(equipment.pallet_change(setup.machine)),
        tool_change_(equipment.tool_change(setup.machine)) {
    const FixtureId fixture = part.fixture_of(setup.clamping);
    pallets_ = equipment.usable_pallets(setup.machine, fixture);
    once_ = equipment.changeover(setup.machine, fixture);
    loading_ = equipment.loading(setup.machine, fixture);
    ToolId first;
    ToolId spindle;
    for (const Cut& cut : setup.cuts) {
      const MachineOption times = part.operations[cut.operation].on(setup.machine);
      once_ += times.setup_time + times.lot_time;
      each_piece_ += times.time;
      each_load_ += times.time_per_load;
      if (!cut.tool) continue;
      if (!first) first = spindle = cut.tool;
      if (cut.tool != spindle) ++changes_a_load_;
      spindle = cut.tool;
    }
    fetches_first_tool_ = spindle != first;
  }

  /// The changeover and all else that comes once, then so many pieces.
  double whole(double pieces) const { return seconds(once_ + inspection_) + loads(pieces, inspection_); }
  /// With pallets, less what is loaded during an `inspection` after the first.
  double loads(double pieces, Duration inspection = kNoTime) const {
    LoadTimes times{static_cast<double>(size_), seconds(loading_), seconds(each_piece_), seconds(each_load_)};
    const double loads = times.loads(pieces);
    // Each load after the first begins by fetching the first tool back.
    const double changing = (changes_a_load_ * loads + (fetches_first_tool_ ? loads - 1 : 0)) * seconds(tool_change_);
    const double in_turn = pieces * seconds(loading_ + each_piece_) + loads * times.load + changing;
    times.load += changing / loads;
    return pallets_ > 1 ? in_turn - times.saved_by_pallets(pieces, pallets_, seconds(inspection)) : in_turn;
  }
  double size() const { return size_; }
  /// The pallets that so many pieces go on, each with a copy of the fixture.
  int pallets_for(double pieces) const {
    return static_cast<int>(std::min<double>(pallets_, std::ceil(pieces / size_)));
  }

 private:
  int size_;
  Duration inspection_;
  Duration each_load_;
  Duration tool_change_;
  Duration once_{};
  Duration loading_{};
  Duration each_piece_{};
  int changes_a_load_ = 0;
  bool fetches_first_tool_ = false;
  int pallets_ = 1;
};

/// A machine, fixture or tool of which the shop has only so many.
struct Scarce {
  enum class Kind { machine, fixture, tool };

  Kind kind;
  std::size_t index;
  int count;

  auto operator<=>(const Scarce&) const = default;
};

/// How many of each scarce thing a lot holds in the setup.
std::map<Scarce, int> held_in(const Part& part, const Equipment& equipment, const Setup& setup, int pallets) {
  std::map<Scarce, int> held;
  if (const std::optional<int> count = equipment.machines[setup.machine].count)
    held[{Scarce::Kind::machine, setup.machine.index(), *count}] = 1;
  if (const FixtureId fixture = part.fixture_of(setup.clamping))
    held[{Scarce::Kind::fixture, fixture.index(), equipment.fixtures[fixture].count}] = pallets;
  for (const Cut& cut : setup.cuts) {
    if (const std::optional<int> count = cut.tool ? equipment.tools[cut.tool].count : std::nullopt)
      held[{Scarce::Kind::tool, cut.tool.index(), *count}] = 1;
  }
  return held;
}

/// When a lot's pieces are through each setup, where transfer batches let a setup begin before the one before it has
/// ended.
class Pipeline {
 public:
  Pipeline(const Part& part, const Equipment& equipment, const Plan& plan, double pieces) : pieces_(pieces) {
    // For each scarce thing, when the copies that earlier setups have taken are given back, the earliest first.
    std::map<Scarce, std::multiset<double>> returns;
    for (int s = 0; s < count_of(plan); ++s) {
      const bool is_last = s + 1 == count_of(plan);
      const MeanGap gap = gap_after(part, equipment, plan[s]);
      const std::optional<int> transfer_batch = is_last ? std::nullopt : transfer_batch_size(part, plan[s]);
      const bool moves = !is_last && plan[s + 1].machine != plan[s].machine;
      Stage& stage = stages_.emplace_back(
          Stage{SetupTimes(part, equipment, plan[s]), transfer_batch ? *transfer_batch : pieces,
                seconds(gap.wait + (moves ? gap.move : kNoTime)), arrival(s - 1, std::min(1.0, pieces))});
      // The lot may itself be holding the last machine of the group, or the only fixture, in an earlier setup.
      const std::map<Scarce, int> held = held_in(part, equipment, plan[s], stage.times.pallets_for(pieces));
      for (const auto& [thing, copies] : held) {
        if (count_of(returns[thing]) == thing.count) stage.start = std::max(stage.start, *returns[thing].begin());
      }
      for (const auto& [thing, copies] : held) {
        std::multiset<double>& out = returns[thing];
        out.erase(out.begin(), out.upper_bound(stage.start));
        for (int copy = 0; copy < copies && count_of(out) < thing.count; ++copy) out.insert(through(s, pieces));
      }
    }
  }

  /// When the transfer batch with that piece is past the wait and move that follow the setup.
  double arrival(int setup, double piece) {
    if (setup < 0) return 0;
    return through(setup, rounded_up(piece, stages_[setup].transfer_batch)) + stages_[setup].gap;
  }

 private:
  struct Stage {
    SetupTimes times;
    double transfer_batch;
    double gap;
    double start;  ///< Of its changeover.
  };

  double rounded_up(double piece, double batch) const { return std::min(pieces_, std::ceil(piece / batch) * batch); }

  double through(int setup, double piece) {
    const SetupTimes& times = stages_[setup].times;
    piece = rounded_up(piece, times.size());
    if (const auto known = known_.find({setup, piece}); known != known_.end()) return known->second;
    double end = stages_[setup].start + times.whole(piece);
    // Transfer batches come at an even pace, so if the machine ever runs dry, it does so before its first load, or
    // before the last full transfer batch or the last.
    const double transfer_batch = setup > 0 ? stages_[setup - 1].transfer_batch : pieces_;
    const double last_batch = std::ceil(piece / transfer_batch) - 1;
    for (const double batches_before : {last_batch, last_batch - 1, 0.0}) {
      if (batches_before < 0) continue;
      const double done = std::floor(batches_before * transfer_batch / times.size()) * times.size();
      end = std::max(end, arrival(setup - 1, std::min(pieces_, done + times.size())) + times.loads(piece - done));
    }
    return known_[{setup, piece}] = end;
  }

  double pieces_;
  std::vector<Stage> stages_;
  std::map<std::pair<int, double>, double> known_;
};

}  // namespace

int load_size(const Part& part, const Equipment& equipment, GroupId machine, ClampingId clamping) {
  return equipment.machines[machine].charge.value_or(part.pieces_per_load(clamping));
}

double LoadTimes::loads(double pieces) const { return std::max(1.0, std::ceil(pieces / size)); }

double LoadTimes::saved_by_pallets(double pieces, int pallets, double inspection) const {
  if (pieces <= size || inspection == 0) return hidden_by_cycles(pieces);
  const auto cycles = [&](double count) { return count * piece + loads(count) * load; };
  const auto overlapped = [&](double count) { return count * loading + cycles(count) - hidden_by_cycles(count); };
  // While the first piece is inspected, every pallet can be loaded. The next is free when the second cycle ends.
  const double rest = pieces - size;
  const double not_loaded = rest - pallets * size;
  const double after_inspection = std::max(cycles(rest), not_loaded > 0 ? cycles(size) + overlapped(not_loaded) : 0);
  const double in_turn = pieces * loading + cycles(pieces) + inspection;
  return in_turn - std::max(overlapped(pieces), overlapped(size) + inspection + after_inspection);
}

double LoadTimes::hidden_by_cycles(double pieces) const {
  if (pieces <= size) return 0;
  const double before_last = loads(pieces) - 1;
  const double last_loading = (pieces - before_last * size) * loading;
  const double full_cycle = size * piece + load;
  // The machine last waits for the first pallet, for the last one, or for the one before that.
  return std::min({(pieces - size) * loading, before_last * full_cycle, (before_last - 1) * full_cycle + last_loading});
}

double setup_seconds(const Part& part, const Equipment& equipment, const Setup& setup, double pieces) {
  return SetupTimes(part, equipment, setup).whole(pieces);
}

MeanGap gap_after(const Part& part, const Equipment& equipment, const Setup& setup) {
  Duration wait{};
  std::optional<Duration> move;
  for (const Cut& cut : setup.cuts) {
    wait = std::max(wait, part.operations[cut.operation].wait);
    move = std::max(move, part.operations[cut.operation].move);
  }
  return {wait, move.value_or(equipment.move_time)};
}

std::optional<int> transfer_batch_size(const Part& part, const Setup& setup) {
  std::optional<int> smallest;
  for (const Cut& cut : setup.cuts) {
    if (const auto transfer_batch = part.operations[cut.operation].send_ahead)
      smallest = std::min(*transfer_batch, smallest.value_or(*transfer_batch));
  }
  return smallest;
}

double lot_seconds(const Part& part, const Equipment& equipment, const Plan& plan, double pieces) {
  if (std::ranges::any_of(plan, [&](const Setup& setup) { return transfer_batch_size(part, setup).has_value(); }))
    return Pipeline(part, equipment, plan, pieces).arrival(count_of(plan) - 1, pieces);
  double on_machines = 0;
  Duration between{};
  for (std::size_t s = 0; s < plan.size(); ++s) {
    const MeanGap gap = gap_after(part, equipment, plan[s]);
    on_machines += setup_seconds(part, equipment, plan[s], pieces);
    between += gap.wait + (s + 1 < plan.size() && plan[s + 1].machine != plan[s].machine ? gap.move : kNoTime);
  }
  return on_machines + seconds(between);
}

bool may_overlap(const Part& part, const Equipment& equipment) {
  const auto has_pallets = [&](const MachineOption& on) { return equipment.machines[on.machine].pallets > 1; };
  return std::ranges::any_of(part.operations, [&](const Operation& operation) {
    return operation.send_ahead || std::ranges::any_of(operation.machines, has_pallets);
  });
}

}  // namespace shoptwin

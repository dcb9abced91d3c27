#include "planner/model/lot_time.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "planner/model/empty_shop.hpp"

namespace shoptwin {
namespace {

/// With transfer batches, a lot is followed load by load. Where it has more loads than this, several are taken as one,
/// which can add the time of one such step for each setup.
constexpr double kMostLoadsFollowed = 100'000;

int whole_number_above(double count) { return static_cast<int>(std::ceil(count)); }

/// The pieces that are followed together: one load, unless there are too many.
double step_size(const CompiledSetup& setup, double pieces) {
  return setup.pieces_per_load * std::ceil(std::ceil(pieces / setup.pieces_per_load) / kMostLoadsFollowed);
}

/// The cycles of so many pieces, one load after the other.
double cycles_s(const CompiledSetup& setup, double pieces, CuttingPosition& position) {
  const double size = setup.pieces_per_load;
  double time_s = seconds(mean_cycle(setup, std::min(size, pieces), position));
  if (pieces <= size) return time_s;
  const double full_loads = std::floor(pieces / size);
  time_s += (full_loads - 1) * seconds(mean_cycle(setup, size, position));
  return time_s + (pieces > full_loads * size ? seconds(mean_cycle(setup, pieces - full_loads * size, position)) : 0);
}

/// When a lot's pieces come to a setup from the one before it.
class Deliveries {
 public:
  /// The whole lot at once.
  explicit Deliveries(double at_s) : loads_s_{at_s} {}
  /// `loads_s` has for each load of the setup before when it could be here.
  Deliveries(std::vector<double> loads_s, const CompiledSetup& from, double pieces)
      : loads_s_(std::move(loads_s)), load_size_(step_size(from, pieces)), batch_size_(from.transfer_batch) {}

  double first_s() const { return of_pieces_s(1); }
  double last_s() const { return loads_s_.back(); }
  /// When the first so many pieces are here. They come in whole transfer batches, each when its last load is done.
  double of_pieces_s(double pieces) const {
    const double sent = std::ceil(pieces / batch_size_) * batch_size_;
    return loads_s_[std::min(whole_number_above(sent / load_size_), count_of(loads_s_)) - 1];
  }

 private:
  std::vector<double> loads_s_;
  double load_size_ = 1;
  double batch_size_ = 1;
};

bool is_inspected(const CompiledSetup& setup, const EmptyShop::Start& start) {
  return start.entry == Entry::changing_over && setup.inspection != nullptr;
}

/// For each load, when the machine is through with it. The first is not through until it has been inspected.
std::vector<double> follow_loads(const CompiledSetup& setup, double pieces, const EmptyShop::Start& start,
                                 const Deliveries& deliveries, EmptyShop& shop) {
  double loaded_s = setup.needs_whole_lot() ? std::max(start.at_s, deliveries.last_s()) : start.at_s;
  if (start.entry == Entry::changing_over) loaded_s += seconds(setup.mean_changeover() - start.not_installed);
  for (const SetupStep& step : lot_steps_after(Entry::following, setup)) loaded_s += seconds(step.mean);
  CuttingPosition position = setup.first_position;
  if (start.entry == Entry::following) mean_cycle(setup, 1, position);

  std::vector<double> through_s;
  std::vector<double> pallet_free_s;
  const double step = step_size(setup, pieces);
  for (int load = 0; load < whole_number_above(pieces / step); ++load) {
    const double before = load * step;
    const double size = std::min(step, pieces - before);
    const double machine_free_s = load > 0 ? through_s.back() : 0;
    // Without a second pallet the machine itself is loaded, and not while it waits for the inspection.
    const double place_free_s = start.pallets == 1      ? machine_free_s
                                : load >= start.pallets ? pallet_free_s[load - start.pallets]
                                                        : 0;
    loaded_s = std::max({loaded_s, place_free_s, deliveries.of_pieces_s(before + size)}) +
               size * seconds(setup.mean_loading());
    const double end_s = std::max(loaded_s, machine_free_s) + cycles_s(setup, size, position);
    pallet_free_s.push_back(end_s);
    through_s.push_back(load == 0 && is_inspected(setup, start) ? shop.inspect(setup, end_s) : end_s);
  }
  return through_s;
}

/// A lot that has a pallet pool to itself, from the station to the spindle.
class LotInPool {
 public:
  LotInPool(const CompiledSetup& setup, const EmptyShop::Start& start, EmptyShop& shop)
      : setup_(setup), shop_(shop), station_free_s_(start.at_s), is_resumed_(start.entry == Entry::resuming) {
    const auto is_tool = [](ResourceId resource) { return resource.kind == ResourceId::Kind::tool; };
    mounting_ = setup.mean_extra_time({}, is_tool);
    tool_loading_ = setup.mean_extra_time_after(nullptr) - mounting_ - start.not_installed;
    timing_.entry = start.entry;
    timing_.not_installed = start.not_installed;
    ToolId& in_spindle = shop.position().tool;
    timing_.pool.changes_to_first_tool = in_spindle && in_spindle != setup.first_position.tool;
    if (!in_spindle) in_spindle = setup.first_position.tool;
    for (const SetupStep& step : lot_steps_after(is_resumed_ ? Entry::resuming : Entry::following, setup))
      lot_work_s_ += seconds(step.mean);
    const auto change = std::ranges::find(setup.piece_steps, StepKind::pallet_change, &SetupStep::kind);
    if (change != setup.piece_steps.end()) pallet_change_s_ = seconds(change->mean);
  }

  /// For each load, when its pieces can go on.
  std::vector<double> follow(double pieces, const Deliveries& deliveries) {
    std::vector<double> through_s;
    const double step = step_size(setup_, pieces);
    const int loads = whole_number_above(pieces / step);
    const auto come_s = [&](int load) { return deliveries.of_pieces_s(std::min(pieces, (load + 1) * step)); };
    for (int load = 0; load < loads;) {
      Pallet pallet = next_pallet(come_s(load));
      const int faces_before = pallet.faces_set_up;
      // Where several loads are followed as one, each has a pallet change.
      double cycle_s =
          std::exchange(lot_work_s_, 0) + loads_in(std::min(step, pieces - load * step)) * pallet_change_s_;
      for (int face = 0; face < setup_.faces && load < loads && come_s(load) <= station_free_s_ + kSameInstantS;
           ++face, ++load) {
        const double size = std::min(step, pieces - load * step);
        if (face == pallet.faces_set_up) {
          ++pallet.faces_set_up;
          ++timing_.pool.places;
          station_free_s_ += seconds(setup_.changeover().mean);
          if (setup_.prove_out != nullptr) cycle_s += seconds(setup_.prove_out->mean);
        }
        station_free_s_ += size * seconds(setup_.mean_loading());
        cycle_s += cycles_s(setup_, size, shop_.position()) - loads_in(size) * pallet_change_s_;
      }
      pallet.free_s = spindle_free_s_ = std::max(spindle_free_s_, station_free_s_) + cycle_s;
      for (int face = faces_before; setup_.inspection != nullptr && face < pallet.faces_set_up; ++face)
        spindle_free_s_ = shop_.inspect(setup_, spindle_free_s_);
      through_s.resize(load, spindle_free_s_);
      pallets_.push_back(pallet);
    }
    for (const Pallet& pallet : pallets_) shop_.leave_pallet(pallet.number, pallet.free_s);
    return through_s;
  }
  /// Without its `done_s`.
  const SetupTiming& timing() const { return timing_; }

 private:
  struct Pallet {
    int number;
    int faces_set_up = 0;
    double free_s = 0;
  };
  /// Less than the simulation's millisecond, and more than the binary dust in sums of those.
  static constexpr double kSameInstantS = 1e-4;

  double loads_in(double pieces) const { return std::ceil(pieces / setup_.pieces_per_load); }

  /// Brings a pallet to the station once the next pieces have come. The lot takes a further one, and gives it a
  /// fixture, only while all its own are loaded.
  Pallet next_pallet(double come_s) {
    station_free_s_ = std::max(station_free_s_, come_s);
    const bool has_free_one = !pallets_.empty() && pallets_.front().free_s <= station_free_s_ + kSameInstantS;
    if (const auto taken = has_free_one ? std::nullopt : shop_.take_pallet(setup_, station_free_s_)) {
      if (pallets_.empty() && is_resumed_) {
        timing_.pool.places = 1;
        return {taken->number, 1};
      }
      station_free_s_ +=
          seconds((pallets_.empty() ? tool_loading_ : kNoTime) + (taken->has_fixture ? kNoTime : mounting_));
      if (taken->has_fixture) timing_.not_installed += mounting_;
      return {taken->number};
    }
    const Pallet own = pallets_.front();
    pallets_.pop_front();
    station_free_s_ = std::max(station_free_s_, own.free_s);
    return own;
  }

  const CompiledSetup& setup_;
  EmptyShop& shop_;
  double station_free_s_;
  bool is_resumed_;
  double spindle_free_s_ = 0;
  double lot_work_s_ = 0;
  double pallet_change_s_ = 0;
  Duration mounting_{};
  Duration tool_loading_{};
  std::deque<Pallet> pallets_;  ///< The lot's own that are not at the station, in the order in which they become free.
  SetupTiming timing_;
};

/// Like `follow_loads`, in one step for the whole lot. It is for a lot that comes and goes as a whole.
double end_of_whole_lot(const CompiledSetup& setup, double pieces, const EmptyShop::Start& start) {
  const MeanLotTime mean = mean_lot_time(setup, {.sure = pieces}, start.entry, Scrap::is_ignored);
  return start.at_s + (mean.total_s() + mean.inspection_s - seconds(start.not_installed));
}

bool sends_batches(const CompiledSetup* setup) { return setup->transfer_batch > 0; }

}  // namespace

std::vector<SetupTiming> time_lot(std::span<const CompiledSetup* const> setups, double pieces, int pieces_done) {
  const bool goes_load_by_load = std::ranges::any_of(setups, sends_batches);
  std::vector<SetupTiming> timings;
  EmptyShop shop;
  Deliveries deliveries(0);
  for (std::size_t place = 0; place < setups.size(); ++place) {
    const CompiledSetup& setup = *setups[place];
    EmptyShop::Start start =
        shop.begin(setup, whole_number_above(pieces / setup.pieces_per_load), deliveries.first_s());
    SetupTiming timing{start.entry, start.not_installed};
    std::vector<double> loads_s;
    if (setup.group->pool > 0) {
      const bool is_resumed = place == 0 && pieces_done > 0 && pieces_done < pieces;
      if (is_resumed) start.entry = Entry::resuming;
      LotInPool lot(setup, start, shop);
      loads_s = lot.follow(is_resumed ? pieces - pieces_done : pieces, deliveries);
      timing = lot.timing();
    } else if (goes_load_by_load) {
      loads_s = follow_loads(setup, pieces, start, deliveries, shop);
    } else {
      loads_s = {end_of_whole_lot(setup, pieces, start)};
      // An inspection also decides which of the inspector's machines a later setup finds idle longest.
      if (is_inspected(setup, start)) shop.inspect(setup, start.at_s);
    }
    shop.end(loads_s.back());
    const GroupId next = place + 1 < setups.size() ? setups[place + 1]->machine : GroupId();
    for (double& load_s : loads_s) load_s += seconds(setup.lag.between(setup.machine, next));
    deliveries = sends_batches(&setup) ? Deliveries(std::move(loads_s), setup, pieces) : Deliveries(loads_s.back());
    timing.done_s = deliveries.last_s();
    timings.push_back(timing);
  }
  return timings;
}

double lot_seconds(std::span<const CompiledSetup> plan, double pieces) {
  std::vector<const CompiledSetup*> setups;
  for (const CompiledSetup& setup : plan) setups.push_back(&setup);
  // Sums of milliseconds pick up binary dust, which would show in the output and tell equal plans apart.
  return plan.empty() ? 0 : std::round(time_lot(setups, pieces).back().done_s * 1e6) / 1e6;
}

double lot_seconds(const Part& part, const Equipment& equipment, const Plan& plan, double pieces) {
  std::vector<CompiledSetup> setups;
  for (const Setup& setup : plan) setups.emplace_back(part, equipment, setup);
  return lot_seconds(setups, pieces);
}

double setup_seconds(const CompiledSetup& setup, double pieces) {
  const MeanLotTime mean = mean_lot_time(setup, {.sure = pieces}, Entry::changing_over, Scrap::is_ignored);
  // A pool's station and spindle work side by side, so the lot takes as much of the pool as of the slower one.
  return std::max(mean.total_s() + mean.inspection_s, mean.station_s());
}

}  // namespace shoptwin

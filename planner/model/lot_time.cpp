#include "planner/model/lot_time.hpp"

#include <algorithm>
#include <cmath>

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
double cycles_s(const CompiledSetup& setup, double pieces, ToolId& spindle) {
  const double size = setup.pieces_per_load;
  double time_s = seconds(mean_cycle(setup, std::min(size, pieces), spindle));
  if (pieces <= size) return time_s;
  const double full_loads = std::floor(pieces / size);
  time_s += (full_loads - 1) * seconds(mean_cycle(setup, size, spindle));
  return time_s + (pieces > full_loads * size ? seconds(mean_cycle(setup, pieces - full_loads * size, spindle)) : 0);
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
  ToolId spindle = setup.first_tool;
  if (start.entry == Entry::following) mean_cycle(setup, 1, spindle);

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
    const double end_s = std::max(loaded_s, machine_free_s) + cycles_s(setup, size, spindle);
    pallet_free_s.push_back(end_s);
    through_s.push_back(load == 0 && is_inspected(setup, start) ? shop.inspect(setup, end_s) : end_s);
  }
  return through_s;
}

/// The same for the whole lot, in one step. It is for a lot that comes and goes as a whole.
double end_of_whole_lot(const CompiledSetup& setup, double pieces, const EmptyShop::Start& start) {
  const MeanLotTime mean = mean_lot_time(setup, {.sure = pieces}, start.entry, Scrap::is_ignored);
  return start.at_s + (mean.total_s() + mean.station_s() + mean.inspection_s - seconds(start.not_installed));
}

bool sends_batches(const CompiledSetup* setup) { return setup->transfer_batch > 0; }

}  // namespace

std::vector<SetupTiming> time_lot(std::span<const CompiledSetup* const> setups, double pieces, int /*pieces_done*/) {
  const bool goes_load_by_load = std::ranges::any_of(setups, sends_batches);
  std::vector<SetupTiming> timings;
  EmptyShop shop;
  Deliveries deliveries(0);
  for (std::size_t place = 0; place < setups.size(); ++place) {
    const CompiledSetup& setup = *setups[place];
    const EmptyShop::Start start =
        shop.begin(setup, whole_number_above(pieces / setup.pieces_per_load), deliveries.first_s());
    std::vector<double> loads_s = goes_load_by_load ? follow_loads(setup, pieces, start, deliveries, shop)
                                                    : std::vector{end_of_whole_lot(setup, pieces, start)};
    // An inspection also decides which of the inspector's machines a later setup finds idle longest.
    if (!goes_load_by_load && is_inspected(setup, start)) shop.inspect(setup, start.at_s);
    shop.end(loads_s.back());
    const GroupId next = place + 1 < setups.size() ? setups[place + 1]->machine : GroupId();
    for (double& load_s : loads_s) load_s += seconds(setup.lag.between(setup.machine, next));
    deliveries = sends_batches(&setup) ? Deliveries(std::move(loads_s), setup, pieces) : Deliveries(loads_s.back());
    timings.push_back({start.entry, start.not_installed, deliveries.last_s()});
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

double setup_seconds(const CompiledSetup& setup, double pieces) { return end_of_whole_lot(setup, pieces, {}); }

}  // namespace shoptwin

#include "scenarios/calibrate/simulated_log.hpp"

#include <algorithm>
#include <span>

#include "planner/core/sorting.hpp"
#include "scenarios/experiment/planning.hpp"
#include "sim/engine/simulate.hpp"

namespace shoptwin::calibration {
namespace {

auto machine_in(const Stretch& stretch) { return std::pair(stretch.machine, stretch.member); }
auto lot_in(const Stretch& stretch) { return std::tuple(stretch.order, stretch.number, stretch.setup); }

BookingKind kind_in(const Stretch& stretch) {
  return stretch.state == MachineState::setup  ? BookingKind::setup
         : stretch.state == MachineState::down ? BookingKind::down
                                               : BookingKind::run;
}

}  // namespace

SimulatedLog::SimulatedLog(const Run& run) : run_(run) {
  RouteBook book(run.shop(), RouteBook::Alternates::always);
  Replication first =
      simulate(book, schedule_of(run, book), {run.scenario().seed, 1}, {.timeline = true, .departures = true});
  if (first.timeline_cut)
    throw InputError("--log: the run is too long to keep every row of; shorten simulation.horizon");
  departures_ = std::move(first.departures);
  std::erase_if(first.timeline,
                [](const Stretch& one) { return !is_busy(one.state) && one.state != MachineState::down; });
  std::vector<Stretch> stretches = unfolded(first.timeline);
  std::ranges::sort(stretches, {}, [](const Stretch& one) { return std::pair(machine_in(one), one.start); });
  std::map<std::tuple<int, int, std::uint16_t>, std::size_t> by_lot;
  for (std::size_t place = 0; place < departures_.size(); ++place) {
    const auto of_machine =
        std::ranges::equal_range(stretches, machine_in(departures_[place].occupancy), {}, machine_in);
    add_rows(place, {of_machine.begin(), of_machine.end()});
    by_lot[lot_in(departures_[place].occupancy)] = place;
  }
  for (const Stretch& stretch : stretches) {
    if (stretch.order >= 0 && !stretch.inspects) continue;
    const auto lot = by_lot.find(lot_in(stretch));
    rows_.push_back({{stretch.start, stretch.end},
                     GroupId(stretch.machine),
                     kind_in(stretch),
                     lot != by_lot.end() ? std::optional(lot->second) : std::nullopt,
                     0,
                     0,
                     stretch.inspects});
  }
  sort_stably(rows_, {}, [](const SimulatedRow& row) { return row.period.from; });
}

void SimulatedLog::add_rows(std::size_t place, std::span<const Stretch> of_machine) {
  const Departure& departure = departures_[place];
  const Stretch& occupancy = departure.occupancy;
  const GroupId machine(occupancy.machine);
  // Nobody books a supplier's nights or breakdowns.
  const bool is_supplier = run_.shop().machines[machine].unlimited;
  const bool is_pool = run_.shop().machines[machine].pool > 0;
  const std::size_t first = rows_.size();
  for (auto one = std::ranges::lower_bound(of_machine, occupancy.start, {}, &Stretch::start);
       one != of_machine.end() && one->start < occupancy.end; ++one) {
    const BookingKind kind = kind_in(*one);
    if (kind == BookingKind::down && is_supplier) continue;
    // A pool's spindle cuts other lots in between.
    if (is_pool && lot_in(*one) != lot_in(occupancy)) continue;
    // The lots of a charge share their leader's work, but its breakdown is one breakdown.
    if (kind == BookingKind::down && lot_in(*one) != lot_in(occupancy)) continue;
    if (rows_.size() > first && rows_.back().kind == kind && (is_supplier || rows_.back().period.to == one->start)) {
      rows_.back().period.to = one->end;
    } else {
      rows_.push_back({{one->start, one->end}, machine, kind, place});
    }
  }
  const bool has_run = std::count_if(rows_.begin() + static_cast<std::ptrdiff_t>(first), rows_.end(),
                                     [](const SimulatedRow& row) { return row.kind == BookingKind::run; }) > 0;
  if (!has_run && departure.good + departure.scrapped > 0)
    rows_.push_back({{occupancy.end, occupancy.end}, machine, BookingKind::run, place});
  if (is_supplier && rows_.size() > first) rows_.back().period.to = occupancy.end;
  share_out_pieces(departure, first);
}

// The floor does not note when each piece ends, so they go by the rows' lengths.
void SimulatedLog::share_out_pieces(const Departure& departure, std::size_t first_row) {
  const std::span<SimulatedRow> rows = std::span(rows_).subspan(first_row);
  Duration whole{};
  for (const SimulatedRow& row : rows)
    whole += row.kind == BookingKind::run ? row.period.to - row.period.from : kNoTime;
  Duration so_far{};
  int good = 0;
  int scrap = 0;
  for (SimulatedRow& row : rows) {
    if (row.kind != BookingKind::run) continue;
    so_far += row.period.to - row.period.from;
    const double share = so_far == whole ? 1 : seconds(so_far) / seconds(whole);
    good += row.good = static_cast<int>(share * departure.good) - good;
    scrap += row.scrap = static_cast<int>(share * departure.scrapped) - scrap;
  }
}

bool SimulatedLog::has_lots() const {
  return std::ranges::any_of(departures_, [](const Departure& one) { return one.lot > 0; });
}

int SimulatedLog::quantity_of(const SimulatedRow& row) const {
  const Shop& shop = run_.shop();
  const int order = lot_of(row).occupancy.order;
  return (order < count_of(shop.orders) ? shop.orders[OrderId(order)]
                                        : shop.arrivals[order - shop.orders.size()].pattern)
      .quantity;
}

std::string SimulatedLog::step_of(const SimulatedRow& row) const {
  const Shop& shop = run_.shop();
  const Departure& lot = lot_of(row);
  const Plan& plan = lot.occupancy.order < count_of(shop.orders) ? run_.plans.of(shop, OrderId(lot.occupancy.order))
                                                                 : run_.plans.of_parts.at(lot.part).plan;
  const std::string& name = shop.parts[lot.part].operations[plan[lot.occupancy.setup].cuts.front().operation].name;
  return row.inspects ? "first piece of " + name : name;
}

}  // namespace shoptwin::calibration

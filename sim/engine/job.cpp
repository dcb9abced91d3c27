#include "sim/engine/job.hpp"

#include <algorithm>

#include "sim/engine/changeover.hpp"
#include "sim/engine/charges.hpp"
#include "sim/engine/own_costs.hpp"
#include "sim/engine/resources/sisters.hpp"

namespace shoptwin {
namespace {

/// Stands for the length of a step that is left out. A std::optional would slow down every random step.
constexpr Duration kNotCalledFor{-1};

bool needs_rework(const SetupStep& step, const Lot& lot, int piece, const FloorState& floor) {
  return step.kind == StepKind::rework &&
         (floor.on_means || draw_share(lot.key_for_piece(piece, step.key, Purpose::needs_rework)) < step.share);
}

}  // namespace

void Job::next_task(FloorState& floor, Machine& machine, Instant at) {
  if (task.step != nullptr && (task.step->scrap > 0 || !task.step->is_always_alike)) end_step(*task.step, floor, at);
  take_up(next_step(), floor, machine, at);
}

void Job::take_up(const SetupStep* step, FloorState& floor, Machine& machine, Instant at) {
  assert(machine.touched || machine.since > floor.now);
  ++floor.result.tasks;
  for (; step != nullptr; step = next_step()) {
    const Duration length = step->is_always_alike ? step->mean : begin_step(*step, floor, machine, at);
    if (length == kNotCalledFor) continue;
    if (length > kNoTime) {
      task = {step, length, at};
      return;
    }
    end_step(*step, floor, at);
  }
  task = {};
}

const SetupStep* Job::next_step() {
  if (!lot_steps_.empty()) return std::exchange(lot_steps_, lot_steps_.subspan(1)).data();
  if (load_step_ == nullptr) return next_load();
  if (!load_step_->ends_pass) return ++load_step_;
  piece_ = load_step_->is_for_load ? load_end_ : piece_ + 1;
  if (find_piece()) return load_step_ -= load_step_->place_in_pass;
  piece_ = load_begin_;
  if (load_step_ == &load_steps_.back()) return next_load();
  return find_piece() ? ++load_step_ : step_after_lost_load();
}

const SetupStep* Job::step_after_lost_load() {
  // A pool's pallet has to be in its home position even if all its pieces are scrap.
  const std::span<const SetupStep> rest(load_step_ + 1, load_steps_.data() + load_steps_.size());
  const auto home = std::ranges::find_if(
      rest, [](const SetupStep& step) { return step.kind == StepKind::indexing && !step.direction; });
  if (home == rest.end()) return next_load();
  piece_ = load_begin_;
  return load_step_ = &*home;
}

const SetupStep* Job::next_load() {
  const bool goes_on =
      pace_ == Pace::straight_through && !load_steps_.empty() && take_load(lot->sheet->pieces_per_load);
  return load_step_ = goes_on ? load_steps_.data() : nullptr;
}

bool Job::take_load(int size) {
  piece_ = load_begin_ = load_end_;
  if (piece_ >= lot->scrapped_below) {
    load_end_ = std::min(lot->size, load_end_ + size);
    return piece_ < load_end_;
  }
  for (int loaded = 0; load_end_ < lot->size && loaded < size;) loaded += lot->holds(load_end_++) ? 1 : 0;
  return find_piece();
}

std::optional<int> Job::next_load_size() const {
  const std::optional<NextLoad> load = lot->load_from(load_end_, lot->sheet->pieces_per_load);
  return load ? std::optional(load->pieces) : std::nullopt;
}

void Job::begin_load(FloorState& floor, Machine& machine) {
  assert(!has_task() && lot_steps_.empty());
  if (take_load(lot->sheet->pieces_per_load) && !load_steps_.empty())
    take_up(load_step_ = load_steps_.data(), floor, machine, floor.now);
}

Duration length_of(const SetupStep& step, const Lot& lot, int piece, const FloorState& floor) {
  Duration length = step.fixed;
  for (const auto& [time, key, purpose, is_per_order, share, shares] : step.drawn) {
    const bool for_lot = rule_of(step.kind).scope == StepRule::Scope::lot;
    const Duration drawn = floor.draw(*time, for_lot        ? key_for(lot.key ^ key, purpose)
                                             : is_per_order ? key_for(lot.piece_key ^ key, purpose)
                                                            : lot.key_for_piece(piece, key, purpose));
    length += shares == 1 ? drawn : even_share(drawn, share, shares);
  }
  return length;
}

Duration Job::begin_step(const SetupStep& step, FloorState& floor, Machine& machine, Instant at) {
  const MachineGroup& group = *machine.group->spec;
  Duration extra{};
  if (group.charge) {
    if (step.kind == StepKind::changeover) machine.set_up.change_over_for(*lot->sheet);
    return length_in_charge(step, *lot, machine, {piece_, load_end_}, floor);
  }
  if (step.kind == StepKind::changeover) {
    const auto was_on_machine = [&](ResourceId resource) {
      return machine.rack.already_had(floor.book.pool_of(resource));
    };
    extra = draw_extra_time(*lot, machine.set_up.family, was_on_machine, floor);
    if (machine.tools) extra += machine.tools->loading_time;
    machine.set_up.change_over_for(*lot->sheet);
  } else if (step.kind == StepKind::replacement) {
    return begin_replacement(step, floor, machine);
  } else if (step.kind == StepKind::tool_change) {
    // Only a pool's spindle can be empty, before its first cut.
    const ToolId before = std::exchange(machine.set_up.position.tool, step.tool);
    if (before == step.tool || !before) return kNotCalledFor;
  } else if (step.kind == StepKind::indexing) {
    if (!machine.set_up.position.take(step)) return kNotCalledFor;
  } else if (step.kind == StepKind::lead) {
    return floor.shop.calendars[group.calendar].end_of_lead(at, step.lead_days, floor.shop.clock) - at;
  } else if (step.kind == StepKind::rework) {
    if (floor.on_means) return from_seconds(step.share * seconds(step.mean));
    if (!lot->holds(piece_) || !needs_rework(step, *lot, piece_, floor)) return kNotCalledFor;
  }
  if (step.drawn.empty() && extra == kNoTime) return step.mean;
  return at_efficiency(length_of(step, *lot, piece_, floor) + extra, group.efficiency);
}

Duration Job::begin_replacement(const SetupStep& step, FloorState& floor, Machine& machine) {
  const SetupStep* cutting = &step;
  while (cutting->kind != StepKind::cut) ++cutting;
  const Duration cut = length_of(*cutting, *lot, piece_, floor);
  const Tool& tool = floor.shop.tools[step.tool];
  if (OwnCost* cost = floor.books_costs ? own_cost_of(floor, *lot) : nullptr) cost->add_cutting(tool, seconds(cut));
  if (tool.sisters > 0)
    return floor.sisters->stop_before(cut, machine, step, length_of(step, *lot, piece_, floor)).value_or(kNotCalledFor);
  Wear& wear = machine.tools ? machine.tools->wear_of(step.tool)
                             : machine.rack.wear_of(step.tool, floor.book.pool_of(step.tool));
  if (!wear.needs_new_edge_for(cut, tool)) return kNotCalledFor;
  return step.drawn.empty() ? step.mean : machine.group->spec->paced(length_of(step, *lot, piece_, floor));
}

void Job::end_step(const SetupStep& step, FloorState& floor, Instant at) {
  if (step.kind == StepKind::replacement && floor.ends_in_window(at)) ++floor.result.outcome.tools_replaced[step.tool];
  if (is_scrapped_by(step, *lot, piece_, floor)) scrap_piece(step);
}

void Job::scrap_piece(const SetupStep& step) {
  lot->scrap(piece_);
  if (!lot->sheet->purchases.empty()) lot->scrapped_by.push_back(step.key);
}

bool is_scrapped_by(const SetupStep& step, const Lot& lot, int piece, const FloorState& floor) {
  return step.scrap > 0 && !floor.on_means &&
         draw_share(lot.key_for_piece(piece, step.key, Purpose::scrap)) < step.scrap;
}

bool Job::begins(const SteadyLoad& load, const FloorState& floor) const {
  if (task.left != load.piece_loading || load_end_ - piece_ != load.pieces) return false;
  if (!load.has_chance && piece_ >= lot->scrapped_below) return true;
  for (int piece = piece_; piece < load_end_; ++piece) {
    if (!lot->holds(piece)) return false;
    if (!load.has_chance) continue;
    for (const SetupStep& step : load_steps_) {
      if (is_scrapped_by(step, *lot, piece, floor) || needs_rework(step, *lot, piece, floor)) return false;
    }
  }
  return true;
}

void Job::skip_load(const SteadyLoad& load, FloorState& floor, Instant at) {
  floor.result.tasks += load.tasks;
  task = take_load(load.pieces) ? Task{load.first, load.piece_loading, at} : Task();
}

Duration Job::skip_pieces(const FloorState& floor, Duration room) {
  const SetupStep& step = *task.step;
  const std::int64_t most = (room - Duration(1)) / step.mean;
  std::int64_t skipped = 0;
  if (step.scrap == 0 && piece_ >= lot->scrapped_below) {
    skipped = std::min<std::int64_t>(most, lot->size - 1 - piece_);
    piece_ += static_cast<int>(skipped);
  } else {
    for (int next = piece_ + 1; next < lot->size && skipped < most; ++next) {
      if (!lot->holds(next)) continue;
      if (is_scrapped_by(step, *lot, piece_, floor)) scrap_piece(step);
      piece_ = next;
      ++skipped;
    }
  }
  // With one step for each piece, it makes no difference where the loads begin.
  load_begin_ = piece_;
  load_end_ = piece_ + 1;
  return skipped * step.mean;
}

}  // namespace shoptwin

#include "sim/engine/loads.hpp"

#include <algorithm>

#include "planner/model/mean_times.hpp"

namespace shoptwin {
namespace {

using LoadStage = LoadProgress::Stage;
using FirstPieceIs = LoadProgress::FirstPiece;

bool awaits_transfers(const Lot* lot) { return lot->transfers.more_to_come; }

}  // namespace

Job& Loads::make_job(Machine& machine, Lot& lot, Entry entry, std::vector<Lot*> company) {
  const SetupSheet& sheet = *lot.sheet;
  machine.progress = std::make_unique<LoadProgress>();
  LoadProgress& progress = *machine.progress;
  progress.company = std::move(company);

  progress.through = lot.done_before(lot.setup);
  if (sheet.inspection != nullptr && entry == Entry::changing_over) progress.first_piece = FirstPieceIs::to_be_made;
  return machine.job.emplace(lot, lot_steps_after(entry, sheet), sheet.piece_steps, Job::Pace::load_by_load);
}

bool Loads::end_tasks(Machine& machine, Job& job) {
  bool any = false;
  for (Job* one : {&job, machine.loader()}) {
    if (one == nullptr || !one->has_task() || one->task.left > kNoTime) continue;
    one->next_task(floor_, machine, floor_.now);
    any = true;
  }
  if (any) floor_.wake(machine);
  return any;
}

bool Loads::go_on(Machine& machine, Job& job) {
  LoadProgress& progress = *machine.progress;
  if (progress.stage == LoadStage::not_begun) {
    progress.hold = awaits_transfers(job.lot) && job.lot->sheet->needs_whole_lot() ? Hold::transfer_batch : Hold::none;
    if (progress.hold == Hold::transfer_batch) return true;
    progress.stage = LoadStage::lot_steps;
    job.next_task(floor_, machine, floor_.now);
  }
  if (progress.inspects_for != nullptr) return job.has_task();
  for (bool moved = progress.pallets > 0; moved;) {
    if (!job.has_task() && progress.put_off.step == nullptr) {
      if (progress.stage == LoadStage::in_load) end_load(machine, job);
      progress.stage = LoadStage::between_loads;
    }
    moved = progress.loader && begin_pallet(machine, *progress.loader);
    if (progress.stage != LoadStage::between_loads) continue;
    if (progress.first_piece == FirstPieceIs::being_inspected) {
      progress.hold = Hold::inspection;
    } else if (job.next_load_size() == 0) {
      return false;
    } else {
      moved = begin_load(machine, job) || moved;
    }
  }
  if (progress.first_piece == FirstPieceIs::passed) transfers_.send_full(*job.lot, progress.through);
  return true;
}

bool Loads::begin_pallet(Machine& machine, Job& loader) {
  LoadProgress& progress = *machine.progress;
  const bool has_free_pallet = progress.pallets_taken - progress.cycles < progress.pallets;
  if (loader.has_task() || progress.stage == LoadStage::lot_steps || !has_free_pallet) return false;
  if (loader.next_load_size().value_or(0) == 0) return false;
  ++progress.pallets_taken;
  loader.begin_load(floor_, machine);
  return true;
}

bool Loads::begin_load(Machine& machine, Job& job) {
  LoadProgress& progress = *machine.progress;
  const std::optional<int> pieces = job.next_load_size();
  const bool has_come = pieces && std::ranges::none_of(progress.company, awaits_transfers);
  progress.hold = has_come ? Hold::none : Hold::transfer_batch;
  if (!has_come) return false;
  if (progress.loader && progress.pallets_taken - (progress.loader->has_task() ? 1 : 0) == progress.cycles)
    return false;
  progress.stage = LoadStage::in_load;
  progress.load_pieces = *pieces;
  for (const Lot* lot : progress.company) progress.load_pieces += lot->pieces_left();
  if (machine.group->spec->at_close == AtClose::fit) note_means(machine, job);
  job.begin_load(floor_, machine);
  return true;
}

void Loads::note_means(Machine& machine, const Job& job) {
  LoadProgress& progress = *machine.progress;
  const SetupSheet& sheet = *job.lot->sheet;
  progress.mean_loading = progress.loader ? kNoTime : progress.load_pieces * sheet.mean_loading();
  CuttingPosition position = machine.set_up.position;
  progress.mean_cycle = mean_cycle(sheet, progress.load_pieces, position);
  for (const Lot* lot : progress.company) progress.mean_cycle = std::max(progress.mean_cycle, lot->sheet->load_work);
}

void Loads::end_load(Machine& machine, const Job& job) {
  LoadProgress& progress = *machine.progress;
  ++progress.cycles;
  progress.through = job.load_end();
  progress.load_begun = progress.cycle_begun = false;
  for (Lot* lot : progress.company) {
    for (int piece = lot->done_before(lot->setup); piece < lot->size; ++piece) {
      if (lot->holds(piece) && is_scrapped_by(lot->sheet->piece_steps.back(), *lot, piece, floor_)) lot->scrap(piece);
    }
  }
  if (machine.group->spec->charge && floor_.ends_in_window(floor_.now)) {
    GroupOutcome& group = floor_.result.outcome.machines[machine.group->id];
    ++group.charges;
    group.charged += progress.load_pieces;
  }
  if (progress.first_piece == FirstPieceIs::to_be_made) ask_for_inspection(machine);
}

void Loads::ask_for_inspection(Machine& machine) {
  machine.progress->first_piece = FirstPieceIs::being_inspected;
  machine.progress->first_piece_made = floor_.now;
  const auto place = [](const Machine* one) {
    return std::tuple(one->progress->first_piece_made, one->group->id, one->member);
  };
  awaiting_.insert(std::ranges::upper_bound(awaiting_, place(&machine), {}, place), &machine);
}

void Loads::make_inspection(Machine& inspector, Machine& held) {
  std::erase(awaiting_, &held);
  Lot& lot = *held.lot();
  inspector.progress = std::make_unique<LoadProgress>();
  inspector.progress->inspects_for = &held;
  inspector.job.emplace(lot, std::span(lot.sheet->inspection, 1), lot.sheet->piece_steps.first(0),
                        Job::Pace::load_by_load);
}

void Loads::end_inspection(const Machine& inspector) {
  Machine& held = *inspector.progress->inspects_for;
  floor_.wake(held);
  held.progress->first_piece = FirstPieceIs::passed;
}

}  // namespace shoptwin

#include "sim/engine/pools/spindles.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

/// The first step of a setup's cycle if that is a pallet change, or else nothing.
std::span<const SetupStep> pallet_change_of(const SetupSheet& sheet) {
  const std::span<const SetupStep> cycle = sheet.cycle();
  return cycle.first(!cycle.empty() && cycle.front().kind == StepKind::pallet_change ? 1 : 0);
}

}  // namespace

void Spindles::go_on(PalletPool& pool) {
  if (std::exchange(pool.has_new_pieces, false)) {
    floor_.touch(*pool.spindle->group);
    // The last transfer batch may have brought only the news that no more pieces come.
    for (const BegunLot& begun : std::vector(pool.begun)) end_if_done(pool, *begun.lot);
  }
  const Machine& spindle = *pool.spindle;
  const LoadProgress& progress = *spindle.progress;
  const auto is_occupied = [&] {
    return spindle.job && (spindle.job->has_task() || progress.put_off.step != nullptr ||
                           progress.first_piece == LoadProgress::FirstPiece::being_inspected);
  };
  while (!is_occupied() && move_on(pool)) {
  }
}

bool Spindles::move_on(PalletPool& pool) {
  const auto needs_inspection = [](const PalletLoad& load) {
    return load.had_changeover && load.lot->sheet->inspection != nullptr;
  };
  if (!pool.parts_left.empty()) {
    const CyclePart part = pool.parts_left.back();
    pool.parts_left.pop_back();
    begin_part(pool, part);
  } else if (pool.in_cycle != nullptr) {
    free_pallet(pool);
  } else if (const auto load = std::ranges::find_if(pool.cut, needs_inspection); load != pool.cut.end()) {
    load->had_changeover = false;
    change_job(*pool.spindle, {&*load});
    pool.spindle->progress->hold = Hold::inspection;
    loads_.ask_for_inspection(*pool.spindle);
  } else if (!pool.cut.empty()) {
    send_on_loads(pool);
  } else if (!pool.ready.empty()) {
    begin_cycle(pool);
  } else {
    return false;
  }
  return true;
}

void Spindles::begin_cycle(PalletPool& pool) {
  pool.in_cycle = pool.ready.front();
  pool.ready.pop_front();
  floor_.touch(*pool.spindle->group);
  const std::vector<PalletLoad>& loads = pool.in_cycle->loads;
  std::vector<CyclePart>& parts = pool.parts_left;
  parts.push_back({&loads.front(), {}, pallet_change_of(*loads.front().lot->sheet)});
  for (const PalletLoad& load : loads) {
    const SetupSheet& sheet = *load.lot->sheet;
    if (load.had_changeover && sheet.prove_out != nullptr) parts.push_back({&load, {sheet.prove_out, 1}});
    if (load.has_lot_steps) parts.push_back({&load, lot_steps_after(Entry::following, sheet)});
    parts.push_back({&load, {}, sheet.cycle().subspan(pallet_change_of(sheet).size())});
  }
  LoadProgress& progress = *pool.spindle->progress;
  progress.stage = LoadProgress::Stage::in_load;
  if (pool.spindle->group->spec->at_close == AtClose::fit) progress.mean_cycle = mean_cycle_of(pool);
  std::ranges::reverse(parts);
}

Duration Spindles::mean_cycle_of(const PalletPool& pool) {
  Duration cycle{};
  CuttingPosition position = pool.spindle->set_up.position;
  for (const CyclePart& part : pool.parts_left) {
    for (const SetupStep& step : part.lot_steps) cycle += step.mean;
  }
  for (const PalletLoad& load : pool.in_cycle->loads) {
    const SetupSheet& sheet = *load.lot->sheet;
    if (!position.tool) position.tool = sheet.first_position.tool;
    cycle += mean_cycle(sheet, load.extent.pieces, position);
    // The loads share one pallet change.
    if (&load != &pool.in_cycle->loads.front() && !pallet_change_of(sheet).empty()) cycle -= sheet.cycle().front().mean;
  }
  return cycle;
}

Job& Spindles::change_job(Machine& spindle, const CyclePart& part) {
  accounting_.book(spindle, floor_.now);
  if (floor_.book.uses().skills) accounting_.expect_other_people(spindle);
  Job job(*part.load->lot, part.lot_steps, part.load_steps, Job::Pace::load_by_load);
  if (spindle.job) {
    job.person = spindle.job->person;
    job.helpers = std::move(spindle.job->helpers);
    job.helped_since = spindle.job->helped_since;
  }
  return spindle.job.emplace(std::move(job));
}

void Spindles::begin_part(PalletPool& pool, const CyclePart& part) {
  Machine& spindle = *pool.spindle;
  Job& job = change_job(spindle, part);
  job.start_at(part.load->first_piece);
  if (part.lot_steps.empty()) {
    job.begin_load(floor_, spindle);
  } else {
    job.next_task(floor_, spindle, floor_.now);
  }
}

void Spindles::free_pallet(PalletPool& pool) {
  Machine& spindle = *pool.spindle;
  Pallet& pallet = *std::exchange(pool.in_cycle, nullptr);
  accounting_.book(spindle, floor_.now);
  crews_.release(spindle);
  for (const PalletLoad& load : pallet.loads) magazines_.release(spindle, *load.lot->sheet, load.lot->visit);
  if (pallet.fixture != nullptr) fixtures_.release(*pallet.fixture, pallet.loads.back().lot->visit);
  for (Face& face : pallet.faces) face.is_loaded = false;
  std::swap(pool.cut, pallet.loads);
  pallet.freed = floor_.now;
  ++pool.free_pallets;
  pool.note_vacancy();
  floor_.touch(*spindle.group);
  LoadProgress& progress = *spindle.progress;
  progress.stage = LoadProgress::Stage::between_loads;
  progress.load_begun = progress.cycle_begun = false;
}

void Spindles::send_on_loads(PalletPool& pool) {
  Machine& spindle = *pool.spindle;
  accounting_.book(spindle, floor_.now);
  spindle.job.reset();
  spindle.running = spindle.past_closing = false;
  spindle.progress->hold = Hold::none;
  floor_.touch(*spindle.group);
  for (const PalletLoad& load : pool.cut) {
    BegunLot& begun = pool.entry_of(*load.lot);
    --begun.loads_out;
    begun.through = load.extent.end;
    // The order's time may go on with a transfer batch.
    begun.book_until(floor_.now);
    if (!end_if_done(pool, *load.lot)) transfers_.send_full(*load.lot, load.extent.end);
  }
  pool.cut.clear();
}

bool Spindles::end_if_done(PalletPool& pool, Lot& lot) {
  const auto begun = std::ranges::find(pool.begun, &lot, &BegunLot::lot);
  if (begun == pool.begun.end() || begun->loads_out > 0 || begun->has_more_to_load()) return false;
  begun->book_until(floor_.now);
  pool.begun.erase(begun);
  room_.keep_copies_for(lot, -1);
  pool.spindle->freed = floor_.now;
  if (pool.begun.empty() && pool.spindle->presence == Presence::leaving) {
    pool.spindle->go_if_leaving();
    floor_.touch(*pool.spindle->group);
  }
  pool.spindle->last_visit = lot.visit;
  visits_.end(*pool.spindle, lot);
  return true;
}

}  // namespace shoptwin

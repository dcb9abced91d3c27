#include "sim/engine/pools/stations.hpp"

#include "sim/engine/changeover.hpp"

namespace shoptwin {

void Stations::enter(PalletPool& pool, Lot& lot, bool was_listed, bool needs_lot_steps) {
  const int done = lot.done_before(lot.setup);
  pool.begun.push_back({&lot, lots_begun_++, was_listed, needs_lot_steps, done, done, 0, {}, floor_.now});
  magazines_.count_lot(lot);
  room_.keep_copies_for(lot, 1);
}

void Stations::begin(PalletPool& pool, Lot& lot, bool was_listed) {
  enter(pool, lot, was_listed, true);
  visits_.begin(*pool.spindle, lot, load_next(pool, lot));
  const bool awaits_inspection = lot.sheet->inspection != nullptr && pool.at_station->loads.back().had_changeover;
  if (!awaits_inspection) transfers_.send_full(lot, lot.done_before(lot.setup));
}

void Stations::resume(PalletPool& pool, Lot& lot) {
  // The shop has been counted out so that each such lot finds a pallet, and a fixture in the store.
  Pallet& pallet = pool.pallets[pool.begun.size()];
  enter(pool, lot, false, false);
  mount(pool, pallet, *lot.sheet);
  pool.set_up(pallet.faces.front(), lot.sheet);
  Handover unused;
  magazines_.hold(*pool.spindle, lot, Entry::resuming, unused);
  magazines_.release(*pool.spindle, *lot.sheet, -1);
  visits_.begin(*pool.spindle, lot, {});
  transfers_.send_full(lot, lot.done_before(lot.setup));
  floor_.touch(*pool.spindle->group);
}

void Stations::mount(PalletPool& pool, Pallet& pallet, const SetupSheet& sheet) {
  if (pallet.fixture != nullptr) std::exchange(pallet.fixture, nullptr)->on = nullptr;
  const Claim* const claim = PoolRoom::fixture_of(sheet);
  Copy* const fixture =
      claim != nullptr ? &fixtures_.fetch(*pool.spindle, floor_.book.pool_of(claim->resource)) : nullptr;
  pool.clamp(pallet, fixture, sheet.faces);
}

Handover Stations::load_next(PalletPool& pool, Lot& lot) {
  assert(pool.is_vacant() && room_.can_load(*pool.spindle, *lot.sheet));
  const SetupSheet& sheet = *lot.sheet;
  const PoolRoom::Place place = room_.place_for(*pool.spindle, sheet);
  const FamilyId family_before = place.family();
  const bool changes_over = !place.is_set_up_for(sheet);
  Pallet& pallet = *place.pallet;
  Handover last;
  if (pallet.is_free()) {
    if (!place.has_fixture) mount(pool, pallet, sheet);
    if (pallet.fixture != nullptr) fixtures_.hold(*pallet.fixture, last);
    --pool.free_pallets;
    pool.at_station = &pallet;
  }
  Duration setting_up =
      magazines_.hold(*pool.spindle, lot, changes_over ? Entry::changing_over : Entry::following, last);
  if (changes_over) {
    const auto was_on_pallet = [&](ResourceId /*fixture*/) { return place.has_fixture; };
    setting_up +=
        length_of(sheet.changeover(), lot, 0, floor_) + draw_extra_time(lot, family_before, was_on_pallet, floor_);
    pool.set_up(pallet.faces[place.face], &sheet);
    if (floor_.in_window(floor_.now)) ++floor_.result.outcome.machines[sheet.machine].setups;
  }
  pallet.faces[place.face].is_loaded = true;

  BegunLot& begun = pool.entry_of(lot);
  const PalletLoad& load = pallet.loads.emplace_back(PalletLoad{
      &lot, begun.next_piece, *begun.next_load(), changes_over, std::exchange(begun.needs_lot_steps, false)});
  begun.next_piece = load.extent.end;
  ++begun.loads_out;

  Machine& station = *pool.station;
  floor_.wake(station);
  floor_.touch(*station.group);
  accounting_.book(station, floor_.now);
  Job& job = station.job.emplace(lot, sheet.lot_steps.first(0), sheet.piece_steps.first(sheet.has_loading() ? 1 : 0),
                                 Job::Pace::load_by_load);
  job.start_at(load.first_piece);
  // Tools that have left the magazine are put back as in a changeover, even for a pallet that is set up.
  if (const Duration time = sheet.group->paced(setting_up); time > kNoTime)
    job.task = {&sheet.changeover(), time, floor_.now};
  pool.is_loading = false;
  pool.note_vacancy();
  return last;
}

void Stations::go_on(PalletPool& pool) {
  Machine& station = *pool.station;
  if (!station.job || station.job->has_task()) return;
  if (!std::exchange(pool.is_loading, true)) station.job->begin_load(floor_, station);
  if (station.job->has_task()) return;
  accounting_.book(station, floor_.now);
  crews_.release(station);
  station.job.reset();
  station.running = false;
  floor_.touch(*station.group);
  if (pool.at_station->is_full()) return send_to_spindle(pool);
  pool.note_vacancy();
}

void Stations::send_to_spindle(PalletPool& pool) {
  pool.ready.push_back(std::exchange(pool.at_station, nullptr));
  pool.note_vacancy();
  floor_.touch(*pool.spindle->group);
  if (!pool.spindle->job) floor_.wake(*pool.spindle);
}

}  // namespace shoptwin

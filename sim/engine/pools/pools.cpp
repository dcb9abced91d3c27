#include "sim/engine/pools/pools.hpp"

namespace shoptwin {

Pools::Pools(FloorState& floor, Stations& stations, Spindles& spindles, PoolAccounts& accounts, Visits& visits,
             Accounting& accounting)
    : floor_(floor),
      stations_(stations),
      spindles_(spindles),
      accounts_(accounts),
      visits_(visits),
      accounting_(accounting) {
  for (Group& group : floor.groups) {
    if (group.spec->pool == 0) continue;
    for (Machine* spindle : group.members) {
      PalletPool& pool = pools_.emplace_back();
      pool.spindle = spindle;
      pool.station = &floor.add_station(*spindle);
      pool.pallets.resize(pool.free_pallets = group.spec->pool);
      for (Machine* part : {pool.spindle, pool.station}) {
        part->pool = &pool;
        part->progress = std::make_unique<LoadProgress>();
      }
    }
  }
}

void Pools::follow_spindles() {
  for (const Group* group : floor_.changed_groups) {
    if (group->spec->pool == 0) continue;
    for (const Machine* spindle : group->members) {
      Machine& station = *spindle->pool->station;
      floor_.touch(station);
      station.services = spindle->services;
      station.health.follow(spindle->health);
    }
  }
}

bool Pools::close_a_tombstone() {
  for (const Group* group : floor_.changed_groups) {
    if (group->spec->pool == 0) continue;
    for (const Machine* spindle : group->vacant) {
      if (spindle->pool->at_station == nullptr) continue;
      stations_.send_to_spindle(*spindle->pool);
      return true;
    }
  }
  return false;
}

void Pools::note_changed() {
  for (const Machine* machine : floor_.touched) {
    if (machine->pool == nullptr || machine->group->changed) continue;
    if (!machine->is_station || !machine->pool->spindle->touched) changed_.push_back(machine->pool);
  }
  for (const Group* group : floor_.changed_groups) {
    if (group->spec->pool == 0) continue;
    for (const Machine* spindle : group->members) changed_.push_back(spindle->pool);
  }
}

void Pools::account_for_changes() {
  for (PalletPool* pool : changed_) accounts_.update(*pool);
  changed_.clear();
}

void Pools::finish() {
  for (PalletPool& pool : pools_) {
    accounting_.book(*pool.station, floor_.now);
    for (BegunLot& begun : pool.begun) {
      begun.book_until(floor_.now);
      visits_.break_off(*pool.spindle, *begun.lot, begun.through);
    }
  }
}

}  // namespace shoptwin

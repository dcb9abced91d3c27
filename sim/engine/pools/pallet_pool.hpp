#pragma once

#include <deque>

#include "sim/engine/resources/resource.hpp"
#include "sim/engine/unmanned.hpp"

namespace shoptwin {

/// Where one load is clamped. A pallet has one face, unless it carries a tombstone.
struct Face {
  const SetupSheet* set_up_for = nullptr;
  FamilyId family{};  ///< Of the last part that was set up on it.
  bool is_loaded = false;

  bool suits(const SetupSheet& sheet) const { return set_up_for != nullptr && set_up_for->kind == sheet.kind; }
};

/// Some pieces of one lot on one face.
struct PalletLoad {
  Lot* lot;
  int first_piece;
  NextLoad extent;
  bool had_changeover;
  bool has_lot_steps;  ///< It is its lot's first, and the lot has not begun before the start.
};

struct Pallet {
  Copy* fixture = nullptr;
  std::vector<Face> faces{1};
  std::vector<PalletLoad> loads{};  ///< In the order in which they came.
  Instant freed{-1};                ///< Before the start, if it has had no load.

  bool is_free() const { return loads.empty(); }
  bool is_full() const { return loads.size() == faces.size(); }
  /// The first face that is not loaded and is set up for the sheet; null if there is none.
  Face* free_face_for(const SetupSheet& sheet) {
    const auto found = std::ranges::find_if(faces, [&](const Face& one) { return !one.is_loaded && one.suits(sheet); });
    return found != faces.end() ? &*found : nullptr;
  }
};

/// A lot that has taken its first pallet, and has not ended its last cycle.
struct BegunLot {
  Lot* lot;
  std::int64_t turn;  ///< Counts the lots that have begun in any pool.
  bool was_listed;    ///< In a sequence.
  bool needs_lot_steps;
  int next_piece;  ///< The pieces before this one have been put on pallets,
  int through;     ///< and those before this one are done.
  int loads_out = 0;
  // What its time is going to, and since when.
  Blockage doing{};
  Instant since{};

  /// None if its pieces have not all come.
  std::optional<NextLoad> next_load() const { return lot->load_from(next_piece, lot->sheet->pieces_per_load); }
  bool has_load_waiting() const { return next_load().value_or(NextLoad()).pieces > 0; }
  bool has_more_to_load() const { return next_load().value_or(NextLoad{1}).pieces > 0; }
  void book_until(Instant now) {
    if (lot->keeps_account) charge(lot->account, doing.cause, doing.subject, now - since);
    since = now;
  }
};

/// A run of steps that the spindle does for one load, as a job of its own.
struct CyclePart {
  const PalletLoad* load;
  std::span<const SetupStep> lot_steps{};
  std::span<const SetupStep> load_steps{};
};

/// One machine with a `pool` during a run. Stations and Spindles move it on.
struct PalletPool {
  Machine* spindle = nullptr;  ///< The member of the group. Its job is for the load that it is cutting.
  Machine* station = nullptr;  ///< Its job is for the load that is being changed over or loaded.
  std::vector<Pallet> pallets;
  int free_pallets = 0;
  std::vector<BegunLot> begun;  ///< In the order in which they began.
  bool has_new_pieces = false;  ///< A transfer batch has just come for one of those.

  Pallet* at_station = nullptr;
  bool is_loading = false;            ///< The station's job is past its changeover.
  std::deque<Pallet*> ready;          ///< Loaded, in the order in which they left the station.
  Pallet* in_cycle = nullptr;         ///< At the spindle.
  std::vector<CyclePart> parts_left;  ///< Of its cycle; the next is the last.
  std::vector<PalletLoad> cut;        ///< The loads of the last cycle, until they have been inspected.

  // Kept by PoolAccounts.
  bool is_unmanned = false;
  /// What kept more pallets from being loaded when its people last left, if there was work for them.
  std::optional<Stop> limit_when_left;
  /// Set while the spindle stands for that reason.
  std::optional<Blockage> standstill;

  /// Whether the station could take a load. If a pallet is at the station then, it is a tombstone with a free face.
  bool is_vacant() const { return !station->job && (at_station != nullptr || free_pallets > 0); }
  /// Keeps its group's list of vacant machines up to date.
  void note_vacancy() const;
  BegunLot& entry_of(const Lot& lot) { return *std::ranges::find(begun, &lot, &BegunLot::lot); }

  /// Whether any face is, loaded or not.
  bool is_set_up_for(const SetupSheet& sheet) const {
    return sheet.kind < count_of(faces_by_kind_) && faces_by_kind_[sheet.kind] > 0;
  }
  /// The pallet on which a load could now go without a changeover; null if there is none.
  Pallet* pallet_set_up_for(const SetupSheet& sheet);
  void set_up(Face& face, const SetupSheet* sheet);
  /// Gives a free pallet another fixture, or none. Its faces forget their setups.
  void clamp(Pallet& pallet, Copy* fixture, int faces);

 private:
  std::vector<int> faces_by_kind_;
};

}  // namespace shoptwin

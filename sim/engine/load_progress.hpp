#pragma once

#include "sim/engine/job.hpp"

namespace shoptwin {

/// How far a job has come that goes load by load, and what it waits for. Loads moves it on.
/// A pool's spindle and station each have one for good, and use it for the closing, inspections and the accounts.
struct LoadProgress {
  enum class Stage { not_begun, lot_steps, between_loads, in_load };
  enum class FirstPiece { passed, to_be_made, being_inspected };

  Instant since{};  ///< When the job took the machine.
  Stage stage = Stage::not_begun;
  FirstPiece first_piece = FirstPiece::passed;
  Instant first_piece_made{};
  int cycles = 0;                   ///< Those that have ended,
  int through = 0;                  ///< with the pieces before this one.
  int load_pieces = 0;              ///< In the present load.
  Hold hold = Hold::none;           ///< Why the job has no task; none also while it waits for a pallet.
  std::vector<Lot*> company;        ///< In a charge, the lots besides the one that leads.
  Machine* inspects_for = nullptr;  ///< If the job is the inspection of that machine's first piece.

  // With several pallets, a second job does the loading and the machine's own job only the cycles.
  std::optional<Job> loader;
  int pallets = 1;        ///< 0 while it waits to hear how many fixtures it gets. No load begins meanwhile.
  int pallets_taken = 0;  ///< So far; the last may still be being loaded.
  bool loader_runs = false;

  // For what the machine does at closing.
  bool load_begun = false;   ///< Some time of the present load has run,
  bool cycle_begun = false;  ///< and some of its cycle.
  Duration mean_loading{};
  Duration mean_cycle{};
  Task put_off;  ///< The load's first task, while the load does not fit.

  // What Accounting is to book the present stretch to.
  Hold held_for = Hold::none;
  const SetupStep* awaited = nullptr;  ///< Whose people it waits for, if it does.
};

}  // namespace shoptwin

#pragma once

#include "sim/engine/state.hpp"

namespace shoptwin {

/// Writes the machines' stretches down. It joins those that touch, and folds those that repeat.
class Timeline {
 public:
  /// It writes to `rows`, and expects about so many for each lot in each setup.
  Timeline(FloorState& floor, std::vector<Stretch>& rows, int rows_for_a_visit);

  /// `lot` may be null.
  void add(const Machine& machine, const Lot* lot, MachineState state, Period span);
  void finish();

 private:
  /// As in Stretch.
  struct Whose {
    int order = 0;
    int number = 0;
    int setup = 0;
    GroupId group;
    int member = 0;
    bool inspects = false;
    bool operator==(const Whose&) const = default;
  };
  /// One machine's latest stretch, which may yet grow.
  struct Track {
    Whose whose;
    MachineState state = MachineState::idle;
    Hold hold = Hold::none;
    Period latest;
    std::array<std::optional<int>, kStateNames.size()>
        last_row{};  ///< For each state, while it has been the same work.
  };

  void write_latest(Track& track);

  FloorState& floor_;
  std::vector<Stretch>& rows_;
  std::vector<Track> tracks_;
  std::int64_t stretches_ = 0;
};

}  // namespace shoptwin

#pragma once

#include "scenarios/experiment/run.hpp"
#include "scenarios/import/written_log.hpp"

namespace shoptwin::calibration {

/// A confirmation that the simulated shop would have booked.
struct SimulatedRow {
  Period period;
  GroupId machine;
  BookingKind kind = BookingKind::run;
  std::optional<std::size_t> departure{};  ///< Whose it is; none for a breakdown between jobs.
  int good = 0;
  int scrap = 0;
  bool inspects = false;  ///< It is the check of that lot's first piece.
};

/// A run's first replication as a log: a row for each unbroken stretch of setup, work or repair, by their starts.
/// Of a pallet pool it has the spindle's.
class SimulatedLog {
 public:
  /// The run has results. Throws an InputError if it is too long to keep every stretch of.
  explicit SimulatedLog(const Run& run);

  const std::vector<SimulatedRow>& rows() const { return rows_; }
  bool has_lots() const;
  // Of a row that belongs to a lot.
  const Departure& lot_of(const SimulatedRow& row) const {
    return departures_.at(row.departure.value_or(departures_.size()));
  }
  int quantity_of(const SimulatedRow& row) const;
  std::string step_of(const SimulatedRow& row) const;

 private:
  void add_rows(std::size_t departure, std::span<const Stretch> of_machine);
  void share_out_pieces(const Departure& departure, std::size_t first_row);

  const Run& run_;
  std::vector<Departure> departures_;
  std::vector<SimulatedRow> rows_;
};

}  // namespace shoptwin::calibration

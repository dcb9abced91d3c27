#pragma once

#include "planner/core/ids.hpp"
#include "scenarios/load/document.hpp"
#include "sim/model/calendar.hpp"

namespace shoptwin::calibration {

// All of these are numbered in the order of their names, so that the order of a log's rows changes nothing.
using NameId = Id<struct NameTag>;
using LogOrderId = Id<struct LogOrderTag>;
/// What the log calls a machine; in the scenario it is a group.
using MachineId = Id<struct MachineTag>;
/// The machine that a row names, before it is counted into its work centre.
using BookedMachineId = Id<struct BookedMachineTag>;

/// One confirmation.
struct Row {
  Instant start{};
  Instant end{};
  LogOrderId order;  ///< None for a breakdown between jobs.
  NameId lot;
  NameId step;
  MachineId machine;
  BookedMachineId booked_on;  ///< Equal rows on two machines of one work centre are two jobs, and no repetition.
  NameId person;
  int good = 0;
  int scrap = 0;
  int line = 0;
  std::uint16_t file = 0;
  BookingKind kind = BookingKind::unsaid;
  bool is_running = false;  ///< It had not been clocked off when the log ends.

  Duration length() const { return end - start; }
  Period period() const { return {start, end}; }
  int pieces() const { return good + scrap; }
};

/// A row whose times are not learned from.
struct SetAside {
  std::uint16_t file = 0;
  int line = 0;
  std::string_view reason;
  std::optional<Row> row{};  ///< If it could be read.
};

struct LoggedOrder {
  std::string name;
  NameId part;
  int quantity = 0;  ///< 0 where the log does not say.
};

/// A scenario's tables of actuals as one. Machines, parts and orders are spelt as the scenario spells them.
struct Log {
  WallClock clock;
  std::vector<const Source*> files;
  Table<NameId, std::string> names;
  Table<MachineId, std::string> machines;
  /// Single machines that the scenario counts into a work centre. Their rows are booked on that work centre.
  std::vector<std::string> listed_machines;
  Table<LogOrderId, LoggedOrder> orders;
  bool counts_good = false;
  bool counts_scrap = false;
  std::optional<Node> done_at;

  std::vector<Row> rows;
  std::vector<SetAside> set_aside;
  std::size_t filtered = 0;  ///< Rows that the tables' settings leave out.
  // Set by `as_of`.
  std::size_t later = 0;
  Period span;

  Origin origin(const Row& row) const { return {files[row.file], row.line}; }
  Origin origin() const { return {files.front()}; }
  void leave_out(const Row& row, std::string_view reason) { set_aside.push_back({row.file, row.line, reason, row}); }
};

/// Throws an InputError if the document has no table of actuals.
Log read_log(const Document& document, Problems& problems);

/// The log as it stood at an instant, or at its end: by start, and without rows that are repeated or far from all
/// others. Of a row that goes on past the instant, nothing but its start is left.
Log as_of(Log log, std::optional<Instant> until);

}  // namespace shoptwin::calibration

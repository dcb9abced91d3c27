#pragma once

#include <array>

#include "scenarios/document/node.hpp"
#include "sim/model/wall_clock.hpp"

namespace shoptwin {

/// What a row of the table `actuals` was booked for.
enum class BookingKind : std::uint8_t { setup, run, rework, down, unsaid };
inline constexpr std::array<std::string_view, 4> kBookingKindNames{"setup", "run", "rework", "down"};
/// From its name, or another usual word for it.
std::optional<BookingKind> booking_kind_of(std::string_view cell);

/// A moment as a log gives it. A table is read before the scenario's start and time zone are known.
struct WrittenMoment {
  enum class Since : std::uint8_t { local_1970, utc_1970, start };

  Duration time{};
  Since since = Since::local_1970;

  Instant instant(const WallClock& clock) const;
};

/// The table `actuals` as it was read. It may have millions of rows, so they are not kept as values of the scenario.
struct WrittenLog {
  /// Names are places among `names`, whose first is empty.
  struct Row {
    WrittenMoment start;
    std::optional<WrittenMoment> end;  ///< None: it is still clocked on.
    int line = 0;
    int order = 0;
    int part = 0;
    int lot = 0;
    int step = 0;
    int machine = 0;
    int person = 0;
    int quantity = 0;
    int good = 0;
    int scrap = 0;
    BookingKind kind = BookingKind::unsaid;
  };

  std::vector<std::string> names{""};
  std::vector<Row> rows;
  std::vector<std::pair<int, std::string_view>> unusable;  ///< The lines of rows that lack something, and what.
  bool counts_good = false;                                ///< It has such a column.
  bool counts_scrap = false;
  std::optional<Node> done_at;
};

}  // namespace shoptwin

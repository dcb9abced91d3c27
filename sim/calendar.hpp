#pragma once

#include <bitset>
#include <set>
#include <vector>

#include "sim/wall_clock.hpp"

namespace shoptwin {

/// From one instant up to, but not including, another.
struct Period {
  Instant from{};
  Instant to{};
  auto operator<=>(const Period&) const = default;
};

/// The periods sorted, with those that touch or overlap joined and the empty ones dropped.
std::vector<Period> joined(std::vector<Period> periods);

struct Shift {
  std::bitset<7> days;  ///< The weekdays on which it begins, Monday first.
  std::chrono::seconds from{};
  std::chrono::seconds to{};  ///< At or before `from`: on the next day.
};

/// When machines are open or people on shift. Shifts that touch count as one.
class Calendar {
 public:
  /// Whether it is open at some instant, and until when that holds.
  struct Phase {
    bool open = true;
    Instant until = kNever;
  };

  /// Always open.
  Calendar() = default;
  Calendar(const WallClock& clock, std::vector<Shift> shifts, std::set<LocalDate> closed, std::vector<Period> extra);

  /// A long phase may be given in pieces, so the phase at `until` can be the same again.
  Phase at(Instant instant) const;
  /// The open periods within the span.
  std::vector<Period> open_within(Period span) const;
  Duration open_time(Period span) const;
  /// When it has been open for so long since an instant; `limit` at the latest.
  Instant after(Instant from, Duration open_time, Instant limit) const;
  /// Whether both are ever open together at or after the instant.
  bool meets(const Calendar& other, Instant from) const;
  /// The share of an ordinary week in which it is open.
  double weekly_share() const;

 private:
  void extend_past(Instant instant) const;

  bool always_ = true;
  WallClock clock_;
  std::vector<Shift> shifts_;
  std::set<LocalDate> closed_;
  std::vector<Period> extra_;
  Instant regular_from_{};  ///< From here on, every week is alike.
  // Shifts are laid out a year at a time, as far as they have been asked for.
  mutable std::vector<Period> periods_;
  mutable int days_laid_ = -1;
  mutable Instant laid_until_ = -kNever;
};

}  // namespace shoptwin

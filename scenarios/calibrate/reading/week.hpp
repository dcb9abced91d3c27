#pragma once

#include "sim/model/calendar.hpp"

namespace shoptwin::calibration {

/// How often something was seen in each quarter of an hour of the week, and the shifts that this suggests.
class Week {
 public:
  /// What is counted: the time that rows cover, or the moments at which somebody clocked on or off.
  enum class Counts : bool { work, clockings };

  Week(const WallClock& clock, Period span, Counts counts);

  void add_work(Period period);
  void add_clocking(Instant at);
  void add(const Week& other);
  /// In quarters of an hour, or in clockings.
  double total() const;

  /// None if it is always open. A slot is open if it has this share of what a usual one has. `shop` settles the
  /// weekdays of which this one has seen too little.
  std::vector<Shift> shifts(double least_share, const Week& shop) const;

 private:
  static constexpr Duration kSlot = std::chrono::minutes(15);
  static constexpr int kSlots = kDay / kSlot;
  static constexpr int kDays = 7;
  using Day = std::array<double, kSlots>;
  using OpenDay = std::bitset<kSlots>;

  /// The weekday, and the time on the wall clock.
  std::pair<int, Duration> place_of(Instant at) const;
  /// The mean of the working days.
  Day usual_day() const;
  OpenDay open_on_usual_day(const Day& usual, double least_share) const;
  /// What some slots of a weekday have, over what they have on a usual day; near `guess` if that is too little to tell.
  double against_usual(const Day& usual, int day, int first, int slots, double guess) const;
  OpenDay deserted_on(int day, const Day& usual) const;
  static std::vector<Shift> as_shifts(const std::array<OpenDay, kDays>& open);

  const WallClock* clock_;
  Counts counts_;
  std::array<double, kDays> dates_{};  ///< How many of each weekday the span has.
  std::array<Day, kDays> seen_{};
};

}  // namespace shoptwin::calibration

#pragma once

#include "sim/model/calendar.hpp"

namespace shoptwin::calibration {

/// When a machine was open over the span of a log, as a clock that stands still while it is closed.
class OpenHours {
 public:
  OpenHours() = default;
  /// The periods are sorted and apart.
  explicit OpenHours(std::vector<Period> open);

  /// What that clock shows at an instant.
  Duration reading(Instant at) const;
  /// The first instant at which it shows this.
  Instant first_at(Duration reading) const;
  Duration within(Period span) const { return reading(span.to) - reading(span.from); }
  /// The open parts of a span.
  std::vector<Period> parts_of(Period span) const;
  const std::vector<Period>& periods() const { return open_; }

 private:
  std::vector<Period> open_;
  std::vector<Duration> before_{kNoTime};  ///< The open time before each period, and after the last.
};

/// What is left of some periods without others. Both are sorted and apart.
std::vector<Period> without(const std::vector<Period>& periods, const std::vector<Period>& gaps);

}  // namespace shoptwin::calibration

#include "sim/model/wall_clock.hpp"

#include <fmt/core.h>

#include <array>

namespace shoptwin {

WallClock::WallClock(cctz::time_zone zone, LocalTime start) : zone_(zone), origin_(cctz::convert(start, zone)) {
  first_date_ = LocalDate(local(kNoTime));
}

Instant WallClock::instant(LocalTime time) const { return cctz::convert(time, zone_) - origin_; }

LocalTime WallClock::local(Instant instant) const {
  return cctz::convert(origin_ + std::chrono::floor<cctz::seconds>(instant), zone_);
}

std::vector<Instant> WallClock::changes(Instant until) const {
  std::vector<Instant> found;
  cctz::time_zone::civil_transition change;
  for (auto at = origin_; zone_.next_transition(at, &change);) {
    at = zone_.lookup(change.to).trans;
    if (at - origin_ > until || (!found.empty() && at - origin_ <= found.back())) break;
    found.emplace_back(at - origin_);
  }
  return found;
}

std::string WallClock::text(Instant instant) const {
  constexpr std::array<const char*, 7> kDays{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  const LocalTime time = local(instant);
  return fmt::format("{} {} {:02}:{:02}", kDays[static_cast<int>(cctz::get_weekday(LocalDate(time)))],
                     date_text(day_of(instant)), time.hour(), time.minute());
}

std::string WallClock::deadline_text(Instant instant) const {
  if (instant != midnight(day_of(instant))) return text(instant);
  const std::string evening = text(instant - Duration(1));
  return evening.substr(0, evening.rfind(' ')) + " 24:00";
}

std::string WallClock::date_text(int day) const {
  const LocalDate at = date(day);
  return fmt::format("{:04}-{:02}-{:02}", at.year(), at.month(), at.day());
}

}  // namespace shoptwin

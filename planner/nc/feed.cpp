#include "planner/nc/feed.hpp"

#include <algorithm>
#include <cmath>

#include "planner/nc/fault.hpp"
#include "planner/nc/vector.hpp"

namespace shoptwin::nc {
namespace {

/// The mean of max(|r|, least) as r goes from one value to another.
double mean_radius(double from, double to, double least) {
  if (std::abs(to - from) < kNoLength) return std::max(std::abs(from), least);
  const auto integral = [&](double r) {
    return std::abs(r) <= least ? least * r : std::copysign((r * r + least * least) / 2, r);
  };
  return (integral(to) - integral(from)) / (to - from);
}

}  // namespace

void Spindle::set_speed(double word, bool in_inches) {
  constexpr double kMmPerFoot = 12 * kMmPerInch;
  constexpr double kMmPerMetre = 1000;
  if (follows_diameter_) {
    surface_mm_per_s_ = word * (in_inches ? kMmPerFoot : kMmPerMetre) / 60;
  } else {
    rpm_ = word;
  }
}

void Spindle::keep_rpm(double radius) {
  if (follows_diameter_ && surface_mm_per_s_ > 0) {
    const double turn_s = seconds_per_turn(radius, radius);
    rpm_ = turn_s > 0 ? 60 / turn_s : 0;
  }
  follows_diameter_ = false;
}

double Spindle::seconds_per_turn(double from_radius, double to_radius) const {
  if ((follows_diameter_ ? surface_mm_per_s_ : rpm_) <= 0)
    throw Fault("the feed is by the turn, but the spindle has no speed; give an S word before this move");
  if (!follows_diameter_) return 60 / rpm_;
  // Within this radius the spindle is at its limit.
  const double least = has_limit() ? surface_mm_per_s_ * 60 / (kFullTurn * limit_rpm_) : 0;
  return kFullTurn * mean_radius(from_radius, to_radius, least) / surface_mm_per_s_;
}

double Feed::word(FeedMode of) const {
  const double word = words_[static_cast<std::size_t>(of)];
  if (word <= 0) throw Fault("this move has no feed; give an F word above zero with it or before it");
  return word;
}

}  // namespace shoptwin::nc

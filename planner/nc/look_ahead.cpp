#include "planner/nc/look_ahead.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace shoptwin::nc {
namespace {

/// Half of a full buffer is timed at once, so each move sees at least this many ahead. Good controls see about as far.
constexpr std::size_t kMovesAhead = 1000;
/// How far the tool may cut a corner, in millimetres.
constexpr double kCornerTolerance = 0.01;

/// A trapezoid of speed, or a triangle if the move is too short to reach its top. `entry` and `exit` are squares.
double seconds_of_move(double length, double top_speed, double entry, double exit, double acceleration) {
  const double peak = std::min(top_speed * top_speed, acceleration * length + (entry + exit) / 2);
  const double ramps = (2 * peak - entry - exit) / (2 * acceleration);
  const double speed = std::sqrt(peak);
  return (2 * speed - std::sqrt(entry) - std::sqrt(exit)) / acceleration + std::max(0.0, length - ramps) / speed;
}

}  // namespace

LookAhead::LookAhead(const Drives& drives)
    : rapid_(drives.rapid / 60), acceleration_(drives.acceleration.value_or(0)) {}

double LookAhead::corner_limit(const Move& next) const {
  // The tool is taken to round the corner on an arc that touches both moves. The arc stays within the tolerance, and
  // uses at most half of the shorter move, so that many short lines are as slow as the curve that they stand for.
  const double cosine =
      std::sqrt(std::clamp((1 + dot(heading_, next.first_heading)) / 2, 0.0, 1.0));  // Of half the turn.
  if (cosine >= 1) return std::numeric_limits<double>::infinity();
  const double within_tolerance = kCornerTolerance * cosine / (1 - cosine);
  const double within_moves =
      std::min(buffer_.back().length, next.length) / 2 * cosine / std::sqrt(1 - cosine * cosine);
  return acceleration_ * std::min(within_tolerance, within_moves);
}

void LookAhead::add(const Move& move) {
  double top_speed = std::min(move.speed, rapid_);
  if (acceleration_ == 0) {
    seconds_ += move.length / top_speed;
    return;
  }
  if (move.curvature > 0) top_speed = std::min(top_speed, std::sqrt(acceleration_ / move.curvature));
  double entry_limit = 0;
  if (!buffer_.empty()) {
    const double slower = std::min(top_speed, buffer_.back().top_speed);
    entry_limit = std::min(slower * slower, corner_limit(move));
  }
  buffer_.push_back({move.length, top_speed, entry_limit});
  heading_ = move.last_heading;
  if (buffer_.size() == 2 * kMovesAhead) run(kMovesAhead);
}

void LookAhead::run(std::size_t count) {
  // Backwards: how fast each move may end, so that the tool can still brake for all that follows.
  exit_limits_.resize(buffer_.size());
  double limit = 0;
  for (std::size_t i = buffer_.size(); i-- > 0;) {
    exit_limits_[i] = limit;
    limit = std::min(buffer_[i].entry_limit, limit + 2 * acceleration_ * buffer_[i].length);
  }
  // Forwards: how much of that it reaches.
  double entry = limit;
  for (std::size_t i = 0; i < count; ++i) {
    const Waiting& move = buffer_[i];
    const double exit = std::min(exit_limits_[i], entry + 2 * acceleration_ * move.length);
    seconds_ += seconds_of_move(move.length, move.top_speed, entry, exit, acceleration_);
    entry = exit;
  }
  buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(count));
  if (!buffer_.empty()) buffer_.front().entry_limit = entry;
}

void LookAhead::stop() {
  if (!buffer_.empty()) run(buffer_.size());
}

double LookAhead::take_seconds() {
  stop();
  return std::exchange(seconds_, 0);
}

}  // namespace shoptwin::nc

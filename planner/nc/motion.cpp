#include "planner/nc/motion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string_view>

#include "planner/nc/fault.hpp"
#include "planner/nc/limits.hpp"

namespace shoptwin::nc {
namespace {

constexpr std::string_view kAxisLetters = "XYZ";
constexpr std::string_view kStepLetters = "UVW";  ///< A lathe's incremental moves.
constexpr std::string_view kCentreLetters = "IJK";
constexpr std::string_view kRotaryLetters = "ABC";
/// An arc is cut into this many lines where it has no formula: in a contour, and at constant surface speed.
constexpr int kArcPieces = 32;
/// Few machines travel this far, so a longer word without a decimal point probably counts increments.
constexpr double kLongestLikelyMm = 3000;

constexpr std::string_view kUnknownStart =
    "this cut begins at an unknown position, so it is not counted in full; go to its start with G0 first";

}  // namespace

Motion::Motion(bool is_lathe, Toolpath& toolpath, Budget& budget, Warnings& warnings)
    : is_lathe_(is_lathe), toolpath_(&toolpath), budget_(&budget), warnings_(&warnings) {
  if (!is_lathe) return;
  modes.plane = kPlaneZX;
  modes.feed.mode = FeedMode::per_turn;
}

void Motion::place(int axis, double value) {
  position_[axis] = value;
  is_known_[axis] = true;
}

double Motion::mm(double word) {
  if (!modes.in_inches && word != 0) {
    warn("the program has not chosen its unit, so millimetres are assumed; begin it with G21, or G20 for inches");
    modes.in_inches = false;
  }
  return modes.in_inches == true ? word * kMmPerInch : word;
}

double Motion::mm_of_increments(const Block& block, char letter) {
  const double increments_in_unit = modes.in_inches == true ? 10'000 : 1000;
  return mm(block[letter]) / (block.has_point(letter) ? 1 : increments_in_unit);
}

double Motion::dwell_seconds(const Block& block) {
  constexpr double kShortestLikelyMs = 10;
  if (block.has_point('P')) return block['P'];
  if (block['P'] > 0 && block['P'] < kShortestLikelyMs)
    warn("this dwell's P has no decimal point, so it counts milliseconds; add the point if it means seconds");
  return block['P'] / 1000;
}

bool Motion::names_axis(const Block& block, int axis) const {
  return block.has(kAxisLetters[axis]) || (is_lathe_ && block.has(kStepLetters[axis]));
}

bool Motion::names_any_axis(const Block& block) const { return block.has_any(is_lathe_ ? "XZYUWVABCH" : "XYZABC"); }

bool Motion::starts_unknown(const Block& block, int axis) const {
  return !is_known_[axis] && !modes.is_incremental && block.has(kAxisLetters[axis]);
}

std::optional<double> Motion::coordinate(const Block& block, int axis) {
  if (const char letter = kAxisLetters[axis]; block.has(letter)) {
    const double value = mm_along(axis, block[letter]);
    if (!block.has_point(letter) && std::abs(value) > kLongestLikelyMm)
      warn("a length without a decimal point is read as whole millimetres or inches; add the point if it is not");
    return modes.is_incremental ? position_[axis] + value : value;
  }
  if (!names_axis(block, axis)) return std::nullopt;
  return position_[axis] + mm_along(axis, block[kStepLetters[axis]]);
}

double Motion::target(const Block& block, int axis) {
  const double to = coordinate(block, axis).value_or(position_[axis]);
  if (starts_unknown(block, axis)) place(axis, to);
  return to;
}

Vector Motion::target(const Block& block) { return {{target(block, kX), target(block, kY), target(block, kZ)}}; }

double Motion::turn_rotary_axes(const Block& block) {
  // H turns a lathe's C axis by an angle.
  if (!block.has_any(is_lathe_ ? "ABCH" : kRotaryLetters)) return 0;
  Vector turned;
  for (const int axis : kAxes) {
    const bool by_step = is_lathe_ && axis == kZ && block.has('H');
    const std::optional<double> word = block.find(by_step ? 'H' : kRotaryLetters[axis]);
    std::optional<double>& angle = angles_[axis];
    if (word && (by_step || modes.is_incremental)) {
      turned[axis] = *word;
      if (angle) *angle += *word;
    } else if (word) {
      turned[axis] = *word - angle.value_or(*word);
      angle = word;
    }
  }
  return length_of(turned);
}

void Motion::forget_named_axes(const Block& block) {
  const bool all = !names_any_axis(block);
  for (const int axis : kAxes) {
    if (all || names_axis(block, axis)) forget(axis);
    if (all || block.has(kRotaryLetters[axis]) || (is_lathe_ && axis == kZ && block.has('H'))) angles_[axis].reset();
  }
}

void Motion::line(const Block& block, Pace pace) {
  const bool is_turning = is_lathe_ && pace != Pace::rapid;
  if (is_turning && block.has('A')) throw NotUnderstood("a line that is given by its angle (A) is not understood");
  if (pace != Pace::rapid && std::ranges::any_of(kAxes, [&](int axis) { return starts_unknown(block, axis); }))
    warn(kUnknownStart);
  // Until a lathe's C axis has been positioned, a C word in a cut is a chamfer, and the corner is timed as sharp.
  const bool is_chamfer = is_turning && !angles_[kZ] && block.has('C');
  const double degrees = is_chamfer ? 0 : turn_rotary_axes(block);
  go(target(block), pace, degrees);
}

void Motion::arc(const Block& block, bool is_clockwise) {
  if ((block['P'] > 1 || block['L'] > 1) && !block.calls())
    throw NotUnderstood("an arc with a number of turns (P or L) is not understood");
  if (block.has_any(kRotaryLetters)) throw NotUnderstood("an arc that also turns a rotary axis is not understood");
  const Plane plane = modes.plane;
  const bool is_unknown = starts_unknown(block, plane.first) || starts_unknown(block, plane.second);
  const Vector to = target(block);
  if (is_unknown) {
    warn(kUnknownStart);
    position_ = to;
  } else if (block.has('R') && distance_in(plane, position_, to) < kNoLength) {
    // A radius cannot define a full circle, so a control makes no arc of it.
    go(to, Pace::feed);
  } else {
    go(arc_of(block, to, is_clockwise));
  }
}

Arc Motion::arc_of(const Block& block, const Vector& to, bool is_clockwise) {
  const Plane plane = modes.plane;
  if (block.has('R')) {
    if (const auto arc = Arc::with_radius(position_, to, mm(block['R']), plane, is_clockwise)) return *arc;
    throw Fault("the arc's radius is less than half the distance between its ends; check R and the end point");
  }
  if (!block.has(kCentreLetters[plane.first]) && !block.has(kCentreLetters[plane.second]))
    throw Fault("the arc has no centre in its plane; give R or two of I, J and K, and check G17, G18 or G19");
  const auto about_centre = [&](bool is_absolute) {
    Vector centre = position_;
    for (const int axis : {plane.first, plane.second}) {
      if (const auto word = block.find(kCentreLetters[axis]))
        centre[axis] = is_absolute ? mm_along(axis, *word) : centre[axis] + mm(*word);
    }
    return Arc::about_centre(position_, to, centre, plane, is_clockwise);
  };
  if (const auto arc = about_centre(modes.has_absolute_centres && !modes.is_incremental)) return *arc;
  // Hurco's Basic NC gives the centre itself, and no code says so.
  if (const auto arc = is_lathe_ || modes.is_incremental ? std::nullopt : about_centre(true)) {
    warn("this arc fits only if I, J and K are the centre's own coordinates, so arcs are read that way from here on");
    modes.has_absolute_centres = true;
    return *arc;
  }
  throw Fault("the arc's ends are not equally far from its centre; check I, J and K, and the plane G17, G18 or G19");
}

void Motion::trace(const Vector& point) {
  if (trace_->size() == kMostContourPoints)
    throw Fault(fmt::format("the contour has more than {} points, the limit; check P and Q", kMostContourPoints));
  trace_->push_back(point);
}

template <class TurnTime>
void Motion::add_feed(Move move, double linear_mm, double degrees, Pace pace, TurnTime turn_s) {
  const FeedMode mode = pace == Pace::thread ? FeedMode::per_turn : modes.feed.mode;
  const double word = modes.feed.word(mode);
  // A control counts a degree like one unit of length.
  const double linear_units = linear_mm / mm(1);
  const double units = degrees == 0 ? linear_units : std::hypot(linear_units, degrees);
  double seconds = mode == FeedMode::inverse_time ? 60 / word : units / word * 60;
  if (mode == FeedMode::per_turn) {
    if (modes.spindle.follows_diameter() && !is_known_[kX])
      throw NotUnderstood("the spindle's speed follows the diameter (G96), but no X word has given that yet");
    seconds = units / word * turn_s();
    if (seconds <= 0)
      throw Fault("on the centre line, G96 asks for an endless spindle speed; limit it with G50 S, or use G97");
  }
  move.speed = move.length / seconds;
  toolpath_->add_feed(move, linear_mm);
  if (modes.stops_exactly) stop();
}

void Motion::go(const Vector& to, Pace pace, double degrees) {
  budget_->spend(Budget::kMove);
  const Vector from = position_;
  position_ = to;
  if (trace_ != nullptr) return trace(to);
  const double linear_mm = length_of(to - from);
  // For the drives, a degree counts as a millimetre.
  const double length = degrees == 0 ? linear_mm : std::hypot(linear_mm, degrees);
  if (length < kNoLength) return;
  const Vector heading = linear_mm < kNoLength ? Vector{{1, 0, 0}} : (to - from) * (1 / linear_mm);
  const Move move{length, std::numeric_limits<double>::infinity(), heading, heading};
  if (pace == Pace::rapid) return toolpath_->add_rapid(move, linear_mm);
  // A thread's lead is measured along the axis that moves farthest, and not along its taper.
  const double share = pace == Pace::thread ? std::max(std::abs(heading[kX]), std::abs(heading[kZ])) : 1;
  add_feed(move, linear_mm, degrees, pace,
           [&] { return (share > 0 ? share : 1) * modes.spindle.seconds_per_turn(from[kX], to[kX]); });
}

void Motion::go(const Arc& arc) {
  const bool in_pieces = trace_ != nullptr || modes.spindle.follows_diameter();
  budget_->spend(in_pieces ? Budget::kMove * kArcPieces : Budget::kMove);
  position_ = arc.end();
  const auto piece_end = [&](int piece) {
    return piece == kArcPieces ? arc.end() : arc.point(1.0 * piece / kArcPieces);
  };
  if (trace_ != nullptr) {
    for (int piece = 1; piece <= kArcPieces; ++piece) trace(piece_end(piece));
    return;
  }
  add_feed({arc.length(), 0, arc.first_heading(), arc.last_heading(), arc.curvature()}, arc.length(), 0, Pace::feed,
           [&] {
             if (!in_pieces) return modes.spindle.seconds_per_turn(0, 0);
             double sum = 0;
             for (int piece = 0; piece < kArcPieces; ++piece)
               sum += modes.spindle.seconds_per_turn(piece_end(piece)[kX], piece_end(piece + 1)[kX]);
             return sum / kArcPieces;
           });
}

}  // namespace shoptwin::nc

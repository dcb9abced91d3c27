#include "planner/nc/coordinates.hpp"

#include <cmath>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

constexpr int kMostOffsets = 1000;

std::optional<double> axis_word(Motion& motion, const Block& block, int axis) {
  const auto word = block.find(static_cast<char>('X' + axis));
  return word ? std::optional(motion.mm_along(axis, *word)) : std::nullopt;
}

void check_offset_number(int number) {
  if (number > kMostOffsets) throw Fault("no control has a work offset with this number; check the P word");
}

}  // namespace

void Coordinates::move_origin(int axis, double by) {
  motion_.relabel(motion_.position().with(axis, motion_.position()[axis] - by));
}

void Coordinates::select_offset(int number) {
  check_offset_number(number);
  for (const int axis : kAxes) {
    const std::optional<double> before = offsets_[selected_][axis];
    const std::optional<double> after = offsets_[number][axis];
    if (before && after) move_origin(axis, *after - *before);
  }
  selected_ = number;
}

void Coordinates::set_offset(const Block& block) {
  constexpr int kBasic = 2;
  constexpr int kExtended = 20;
  constexpr int kFirstForParameters = 50;
  const int kind = block.whole('L');
  if (kind >= kFirstForParameters) throw NotUnderstood("this G10 sets the machine's parameters");
  if (kind != kBasic && kind != kExtended) return;
  const int number = block.whole('P') + (kind == kExtended ? kBasicOffsets : 0);
  check_offset_number(number);
  for (const int axis : kAxes) {
    const std::optional<double> word = axis_word(motion_, block, axis);
    if (!word) continue;
    std::optional<double>& offset = offsets_[number][axis];
    const double change = motion_.modes.is_incremental ? *word : *word - offset.value_or(*word);
    if (offset || !motion_.modes.is_incremental) offset = offset.value_or(*word) + change;
    if (number == selected_) move_origin(axis, change);
  }
}

void Coordinates::shift(const Block& block) {
  for (const int axis : kAxes) {
    const double shift = axis_word(motion_, block, axis).value_or(shift_[axis]);
    move_origin(axis, shift - shift_[axis]);
    shift_[axis] = shift;
  }
}

void Coordinates::declare_position(const Block& block) {
  for (const int axis : kAxes) {
    if (const auto word = axis_word(motion_, block, axis)) {
      motion_.place(axis, *word);
    } else if (const auto stepped = motion_.coordinate(block, axis)) {
      motion_.relabel(motion_.position().with(axis, *stepped));
    }
  }
}

void Coordinates::turn_position(const Rotation& rotation, double sense) {
  const auto [first, second, normal] = rotation.plane;
  const Vector arm = motion_.position() - rotation.centre;
  const double cosine = std::cos(rotation.angle);
  const double sine = sense * std::sin(rotation.angle);
  motion_.relabel(
      rotation.centre +
      arm.with(first, arm[first] * cosine - arm[second] * sine).with(second, arm[first] * sine + arm[second] * cosine));
}

void Coordinates::rotate(const Block& block) {
  if (block.has_any("IJK") || !block.has('R')) throw NotUnderstood("G68 is understood only in a plane, and with R");
  const double before = rotation_ && motion_.modes.is_incremental ? rotation_->angle : 0;
  cancel_rotation();
  rotation_ = {motion_.position(), motion_.modes.plane, before + block['R'] * kDegree};
  for (const int axis : kAxes)
    rotation_->centre[axis] = axis_word(motion_, block, axis).value_or(rotation_->centre[axis]);
  turn_position(*rotation_, -1);
}

void Coordinates::cancel_rotation() {
  if (rotation_) turn_position(*rotation_, 1);
  rotation_.reset();
}

}  // namespace shoptwin::nc

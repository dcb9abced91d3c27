#pragma once

#include <array>
#include <map>
#include <optional>

#include "planner/nc/block.hpp"
#include "planner/nc/motion.hpp"

namespace shoptwin::nc {

/// Follows the changes of the program's coordinate system. None of them moves the tool or changes a length. Each gives
/// the tool's position other coordinates, so that the next absolute move starts from the right place.
class Coordinates {
 public:
  explicit Coordinates(Motion& motion) : motion_(motion) {}

  /// G54 is the first work offset, and G59 the sixth. Those of G54.1 and G154 follow them.
  static constexpr int kBasicOffsets = 6;
  /// Two offsets are taken to be the same, unless the program has set both with G10.
  void select_offset(int number);
  /// G10. Tool offsets change no time, and are passed over.
  void set_offset(const Block& block);
  /// G52.
  void shift(const Block& block);
  /// G92, or a lathe's G50.
  void declare_position(const Block& block);
  /// G68.
  void rotate(const Block& block);
  /// G69.
  void cancel_rotation();

 private:
  struct Rotation {
    Vector centre;
    Plane plane;
    double angle = 0;
  };

  void move_origin(int axis, double by);
  void turn_position(const Rotation& rotation, double sense);

  Motion& motion_;
  int selected_ = 1;
  std::map<int, std::array<std::optional<double>, 3>> offsets_;
  Vector shift_;
  std::optional<Rotation> rotation_;
};

}  // namespace shoptwin::nc

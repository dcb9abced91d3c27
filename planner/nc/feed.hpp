#pragma once

#include <array>

namespace shoptwin::nc {

inline constexpr double kMmPerInch = 25.4;

/// The spindle's speed, which is either fixed (G97) or follows the diameter (G96).
class Spindle {
 public:
  /// Takes an S word. Under G96 it is in m/min, or in ft/min if the program is in inches.
  void set_speed(double word, bool in_inches);
  void set_limit(double rpm) { limit_rpm_ = rpm; }
  void keep_surface_speed() { follows_diameter_ = true; }
  /// The spindle stays at the speed that it has at this radius, until an S word comes.
  void keep_rpm(double radius);

  bool follows_diameter() const { return follows_diameter_; }
  bool has_limit() const { return limit_rpm_ > 0; }
  /// The mean time of a turn while the tool moves steadily from one radius to another. Throws a Fault without a speed.
  double seconds_per_turn(double from_radius, double to_radius) const;

 private:
  bool follows_diameter_ = false;
  double rpm_ = 0;
  double surface_mm_per_s_ = 0;
  double limit_rpm_ = 0;
};

enum class FeedMode { per_minute, per_turn, inverse_time };

/// The F word, which has another unit in each mode. So each mode keeps its own.
class Feed {
 public:
  FeedMode mode = FeedMode::per_minute;

  void set(double word) { set(mode, word); }
  void set(FeedMode of, double word) { words_[static_cast<std::size_t>(of)] = word; }
  /// As written. Throws a Fault unless it is above zero.
  double word(FeedMode of) const;

 private:
  std::array<double, 3> words_{};
};

}  // namespace shoptwin::nc

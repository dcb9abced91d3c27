#include "planner/nc/codes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

/// The G codes from `first` to `last`, in whole steps.
struct CodeRange {
  int first;
  int last;
  Meaning meaning;

  constexpr CodeRange(int code, Meaning what) : CodeRange(code, code, what) {}
  constexpr CodeRange(int from, int to, Meaning what) : first(from), last(to), meaning(what) {}
};

constexpr auto kCommonCodes = std::to_array<CodeRange>({
    {g(0), Meaning::rapid},
    {g(1), Meaning::line},
    {g(2), Meaning::clockwise_arc},
    {g(3), Meaning::counterclockwise_arc},
    {g(4), Meaning::dwell},
    {g(8), Meaning::nothing},
    {g(9), Meaning::exact_stop},
    {g(10), Meaning::set_offset},
    {g(13.1), Meaning::nothing},
    {g(15), Meaning::nothing},
    {g(17), Meaning::plane_xy},
    {g(18), Meaning::plane_zx},
    {g(19), Meaning::plane_yz},
    {g(20), Meaning::inches},
    {g(21), Meaning::millimetres},
    {g(23), Meaning::nothing},
    {g(28), Meaning::go_home},
    {g(30), Meaning::go_home},
    {g(32), g(33), Meaning::thread},
    {g(40), g(44), Meaning::nothing},
    {g(49), Meaning::nothing},
    {g(50.1), Meaning::control_option},
    {g(52), Meaning::shift},
    {g(53), Meaning::machine_coordinates},
    {g(54), g(59), Meaning::work_offset},
    {g(54.1), Meaning::extended_work_offset},
    {g(61), Meaning::exact_stop_mode},
    {g(64), Meaning::cutting_mode},
    {g(67), Meaning::nothing},
    {g(69), Meaning::cancel_rotation},
    {g(80), Meaning::cancel_cycle},
    {g(81), g(89), Meaning::hole_cycle},
    {g(84.2), Meaning::hole_cycle},
    {g(84.3), Meaning::hole_cycle},
    {g(90), Meaning::absolute},
    {g(90.1), Meaning::absolute_centres},
    {g(91), Meaning::incremental},
    {g(91.1), Meaning::incremental_centres},
    {g(92), Meaning::declare_position},
    {g(93), Meaning::inverse_time},
    {g(94), Meaning::feed_per_minute},
    {g(95), Meaning::feed_per_turn},
    {g(97), Meaning::fixed_rpm},
    {g(98), Meaning::return_to_initial_level},
    {g(99), Meaning::return_to_r_level},
    {g(103), Meaning::control_option},
    {g(154), Meaning::extended_work_offset},
    {g(187), Meaning::control_option},
});

constexpr auto kMillCodes = std::to_array<CodeRange>({
    {g(43.4), Meaning::nothing},
    {g(50), Meaning::nothing},
    {g(68), Meaning::rotate},
    {g(73), g(74), Meaning::hole_cycle},
    {g(76), Meaning::hole_cycle},
    {g(234), Meaning::nothing},
    {g(254), g(255), Meaning::nothing},
});

constexpr auto kLatheCodes = std::to_array<CodeRange>({
    {g(25), g(26), Meaning::nothing},
    {g(50), Meaning::declare_position},
    {g(74), Meaning::peck_along_z},
    {g(75), Meaning::peck_along_x},
    {g(76), Meaning::thread_in_passes},
    {g(77), Meaning::turning_box},
    {g(78), Meaning::threading_box},
    {g(79), Meaning::facing_box},
    {g(96), Meaning::surface_speed},
    {g(113), Meaning::nothing},
});

std::optional<Meaning> look_up_code(std::span<const CodeRange> table, int code) {
  for (const auto& [first, last, meaning] : table) {
    if (code >= first && code <= last && (code - first) % g(1) == 0) return meaning;
  }
  return std::nullopt;
}

/// The codes whose meaning on a lathe depends on their block or on the rest of the program.
std::optional<Meaning> varying_on_lathe(int code, const Block& block, const Dialect& dialect) {
  if (code == g(70) && block.has('P')) return Meaning::finish_contour;
  if (code == g(71) && block.has_any("PUR")) return Meaning::rough_turning;
  if (code == g(72)) return Meaning::rough_facing;
  if (code == g(73)) return Meaning::rough_pattern;
  if (code == g(90) && !dialect.has_distance_modes) return Meaning::turning_box;
  if (code == g(92) && block.has_any("XZUW") && (block.has('F') || !dialect.has_distance_modes))
    return Meaning::threading_box;
  if (code == g(95) && block.has('R') && !block.has_g(g(2)) && !block.has_g(g(3)) && !dialect.has_g94_feed_modes)
    return Meaning::hole_cycle;
  if (dialect.has_g94_feed_modes) return std::nullopt;
  if (code == g(94)) return Meaning::facing_box;
  if (code == g(98)) return Meaning::feed_per_minute;
  if (code == g(99)) return Meaning::feed_per_turn;
  return std::nullopt;
}

/// The codes that are harmless alone, but something else with these words.
std::optional<Meaning> harmless_alone(int code, const Block& block) {
  // Hurco chooses the unit with these two. With I, J or L they are Haas's patterns of holes.
  if (code == g(70) && !block.has_any("IJL")) return Meaning::inches;
  if (code == g(71) && !block.has_any("IJL")) return Meaning::millimetres;
  // This lets a Hurco's arcs cross quadrants, as they do elsewhere.
  if (code == g(75) && !block.has_any("XYZ")) return Meaning::nothing;
  // These switch smoothing on or off. With axes they are splines, or Haas's fine spindle control.
  if (code >= g(5) && code <= g(5.3) && !block.has_any("XYZ")) return Meaning::control_option;
  return std::nullopt;
}

}  // namespace

Meaning meaning_of(int code, const Block& block, const Dialect& dialect) {
  std::optional<Meaning> meaning = dialect.is_lathe ? varying_on_lathe(code, block, dialect) : std::nullopt;
  if (!meaning) meaning = look_up_code(kCommonCodes, code);
  if (!meaning) meaning = dialect.is_lathe ? look_up_code(kLatheCodes, code) : look_up_code(kMillCodes, code);
  if (!meaning) meaning = harmless_alone(code, block);
  if (meaning) return *meaning;
  throw NotUnderstood(fmt::format("G{:g} is not understood on a {}", code / 10.0, dialect.is_lathe ? "lathe" : "mill"));
}

bool is_common_m_code(int code) {
  // Stops and ends; the spindle, the tool changer and coolant; clamps; orienting the spindle; a lathe's chamfer on
  // threads; rigid tapping; chip conveyors; gears; overrides; air and coolant through the spindle; subprograms.
  constexpr auto kCommon = std::to_array({0,  1,  2,  30, 3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 19, 23, 24,
                                          29, 31, 33, 40, 41, 42, 43, 44, 48, 49, 83, 84, 88, 89, 97, 98, 99, 198});
  return std::ranges::find(kCommon, code) != kCommon.end();
}

}  // namespace shoptwin::nc

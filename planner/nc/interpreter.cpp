#include "planner/nc/interpreter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "planner/nc/fault.hpp"

namespace shoptwin::nc {
namespace {

/// No dwell lasts this many seconds, so such an X or U word without a decimal point counts milliseconds.
constexpr double kLeastDwellInMilliseconds = 100;

HoleCycle hole_cycle_of(int code, bool is_lathe) {
  switch (code) {
    case g(73):
      return HoleCycle::break_chips;
    case g(81):
      return HoleCycle::drill;
    case g(76):
    case g(82):
    case g(86):
      return HoleCycle::drill_and_dwell;
    case g(83):
      return HoleCycle::deep_drill;
    case g(85):
      return is_lathe ? HoleCycle::bore_and_dwell : HoleCycle::bore;
    case g(87):
      return is_lathe ? HoleCycle::deep_drill : HoleCycle::back_bore;
    case g(88):
      return is_lathe ? HoleCycle::tap : HoleCycle::bore_and_hand_out;
    case g(89):
      return HoleCycle::bore_and_dwell;
    default:  // G74, G84 and its variants, and Haas's G95.
      return HoleCycle::tap;
  }
}

bool cuts_thread(Meaning meaning) {
  return meaning == Meaning::thread || meaning == Meaning::threading_box || meaning == Meaning::thread_in_passes;
}

}  // namespace

Interpreter::Interpreter(const Dialect& dialect, Flow& flow, Toolpath& toolpath, Budget& budget, Warnings& warnings)
    : dialect_(dialect),
      flow_(flow),
      toolpath_(toolpath),
      motion_(dialect.is_lathe, toolpath, budget, warnings),
      roughing_(motion_, budget) {}

void Interpreter::execute(const Block& block) {
  const std::span<const int> codes = block.g_codes();
  std::array<Meaning, Block::kMostCodes> meanings{};
  for (std::size_t i = 0; i < codes.size(); ++i) meanings[i] = meaning_of(codes[i], block, dialect_);
  if (!dialect_.is_lathe && block.has_any("UVW") && !block.has_g(g(4)))
    throw NotUnderstood("the axes U, V and W are not understood on a mill");

  Meaning action = Meaning::nothing;
  for (std::size_t i = 0; i < codes.size(); ++i) {
    if (takes_the_words(meanings[i])) {
      action = meanings[i];
    } else if (is_motion(meanings[i])) {
      choose_motion(meanings[i], codes[i]);
    } else {
      apply_setting(meanings[i], codes[i], block);
    }
  }
  take_feed_and_speed(block, action);
  if (action != Meaning::set_offset) take_tool(block);
  if (action == Meaning::nothing) {
    move(block);
  } else {
    act(action, block);
  }
  if (std::ranges::count(meanings, Meaning::exact_stop) > 0) motion_.stop();
  take_m_codes(block);
}

void Interpreter::apply_setting(Meaning meaning, int code, const Block& block) {
  Modes& modes = motion_.modes;
  switch (meaning) {
    case Meaning::plane_xy:
    case Meaning::plane_zx:
    case Meaning::plane_yz:
      modes.plane = meaning == Meaning::plane_xy ? kPlaneXY : meaning == Meaning::plane_zx ? kPlaneZX : kPlaneYZ;
      return;
    case Meaning::inches:
    case Meaning::millimetres:
      modes.in_inches = meaning == Meaning::inches;
      return;
    case Meaning::absolute:
    case Meaning::incremental:
      modes.is_incremental = meaning == Meaning::incremental;
      return;
    case Meaning::absolute_centres:
    case Meaning::incremental_centres:
      modes.has_absolute_centres = meaning == Meaning::absolute_centres;
      return;
    case Meaning::feed_per_minute:
      modes.feed.mode = FeedMode::per_minute;
      return;
    case Meaning::feed_per_turn:
      modes.feed.mode = FeedMode::per_turn;
      return;
    case Meaning::inverse_time:
      modes.feed.mode = FeedMode::inverse_time;
      return;
    case Meaning::surface_speed:
      if (!modes.spindle.has_limit())
        motion_.warn("G96 has no limit on the spindle's speed, so cuts near the centre seem too quick; add G50 S");
      return modes.spindle.keep_surface_speed();
    case Meaning::fixed_rpm:
      return modes.spindle.keep_rpm(motion_.position()[kX]);
    case Meaning::exact_stop_mode:
    case Meaning::cutting_mode:
      modes.stops_exactly = meaning == Meaning::exact_stop_mode;
      return;
    case Meaning::return_to_initial_level:
    case Meaning::return_to_r_level:
      drilling_.returns_to_initial_level = meaning == Meaning::return_to_initial_level;
      return;
    case Meaning::work_offset:
      return coordinates_.select_offset((code - g(53)) / g(1));
    case Meaning::extended_work_offset:
      return coordinates_.select_offset(Coordinates::kBasicOffsets + block.whole('P'));
    case Meaning::cancel_rotation:
      return coordinates_.cancel_rotation();
    default:
      return;
  }
}

void Interpreter::choose_motion(Meaning meaning, int code) {
  is_drilling_ = meaning == Meaning::hole_cycle;
  if (is_drilling_) {
    // A lathe drills its face with G81 to G86, and its side with G87 to G89.
    const int lathe_axis = code >= g(87) && code <= g(89) ? kX : kZ;
    return drilling_.choose(hole_cycle_of(code, dialect_.is_lathe),
                            dialect_.is_lathe ? std::optional(lathe_axis) : std::nullopt);
  }
  drilling_.cancel();
  if (meaning == Meaning::cancel_cycle) return;
  if (meaning != motion_kind_) turning_.cancel();
  motion_kind_ = meaning;
}

void Interpreter::take_feed_and_speed(const Block& block, Meaning action) {
  Modes& modes = motion_.modes;
  if (cuts_thread(action == Meaning::nothing && !is_drilling_ ? motion_kind_ : action)) {
    // E is a lead with more digits than F may have.
    if (block.has_any("FE")) modes.feed.set(FeedMode::per_turn, block[block.has('F') ? 'F' : 'E']);
  } else if (block.has('F')) {
    modes.feed.set(block['F']);
  }
  if (!block.has('S')) return;
  if (action == Meaning::declare_position) return modes.spindle.set_limit(block['S']);
  modes.spindle.set_speed(block['S'], modes.in_inches == true);
}

void Interpreter::take_tool(const Block& block) {
  if (block.has('T')) {
    const int word = block.whole('T');
    ready_tool_ = dialect_.is_lathe && word >= kTurretFactor ? word / kTurretFactor : word;
  }
  // The first M6 may be in a subprogram's file, where the dialect was not looked for.
  dialect_.changes_tools_by_m6 |= block.has_m(6);
  if (dialect_.changes_tools_by_m6 ? !block.has_m(6) : !block.has('T')) return;
  if (!ready_tool_) throw NotUnderstood("M6 changes to a tool that no T word has named");
  // T0 empties the spindle, or cancels a lathe's offset.
  if (*ready_tool_ != 0) toolpath_.call_tool(*ready_tool_);
}

void Interpreter::take_m_codes(const Block& block) {
  for (const int code : block.m_codes()) {
    if (code == 0) motion_.warn("M0 waits for the operator, whose time is not counted");
    if (!is_common_m_code(code))
      motion_.warn(fmt::format("M{} differs from machine to machine, and is taken to need no time", code));
    // The control waits for the machine to confirm an M code, unless that only leads to other blocks.
    if (!block.calls()) motion_.stop();
  }
}

void Interpreter::move(const Block& block) {
  const bool names_axis = motion_.names_any_axis(block);
  has_worked_ |= names_axis;
  if (is_drilling_) return drilling_.run(block);
  switch (motion_kind_) {
    case Meaning::clockwise_arc:
    case Meaning::counterclockwise_arc:
      if (!names_axis && !block.has_any("IJK")) return;
      has_worked_ = true;
      return motion_.arc(block, motion_kind_ == Meaning::clockwise_arc);
    case Meaning::turning_box:
      return turning_.box(BoxCycle::turn, block);
    case Meaning::facing_box:
      return turning_.box(BoxCycle::face, block);
    case Meaning::threading_box:
      return turning_.box(BoxCycle::thread, block);
    case Meaning::thread:
      return names_axis ? motion_.line(block, Pace::thread) : void();
    default:
      return names_axis ? motion_.line(block, motion_kind_ == Meaning::line ? Pace::feed : Pace::rapid) : void();
  }
}

void Interpreter::act(Meaning action, const Block& block) {
  switch (action) {
    case Meaning::dwell:
      return dwell(block);
    case Meaning::set_offset:
      return coordinates_.set_offset(block);
    case Meaning::go_home:
      // The tool goes by way of the block's point. Only the machine knows how far its home is from there.
      motion_.line(block, Pace::rapid);
      motion_.stop();
      return motion_.forget_named_axes(block);
    case Meaning::machine_coordinates:
      motion_.stop();
      return motion_.names_any_axis(block) ? motion_.forget_named_axes(block) : void();
    case Meaning::shift:
      return coordinates_.shift(block);
    case Meaning::declare_position:
      return coordinates_.declare_position(block);
    case Meaning::rotate:
      return coordinates_.rotate(block);
    case Meaning::finish_contour:
      return finish(block);
    case Meaning::rough_turning:
      return rough(RoughingCycle::turn, block);
    case Meaning::rough_facing:
      return rough(RoughingCycle::face, block);
    case Meaning::rough_pattern:
      return rough(RoughingCycle::pattern, block);
    case Meaning::peck_along_z:
      return turning_.peck(kZ, block);
    case Meaning::peck_along_x:
      return turning_.peck(kX, block);
    case Meaning::thread_in_passes:
      return turning_.thread(block);
    default:
      return;
  }
}

void Interpreter::dwell(const Block& block) {
  has_worked_ = true;
  if (block.has('P')) return motion_.dwell(motion_.dwell_seconds(block));
  if (!block.has_any("XU") && block.has_any("FS")) throw NotUnderstood("a dwell is understood only with P, X or U");
  const char letter = block.has('X') ? 'X' : 'U';
  const bool in_milliseconds = !block.has_point(letter) && block[letter] >= kLeastDwellInMilliseconds;
  motion_.dwell(in_milliseconds ? block[letter] / 1000 : block[letter]);
}

Meaning Interpreter::run_contour(const Block& cycle, Directory::Search search) {
  if (is_in_contour_) throw Fault("a contour cannot hold a cycle over a contour; check the P and Q of both cycles");
  if (!cycle.has('Q')) throw Fault("this cycle does not say where its contour ends; add Q with that block's N number");
  const int last = cycle.whole('Q');
  const int cycle_line = flow_.line();
  const Meaning kind_before = motion_kind_;
  flow_.seek(flow_.find(cycle.whole('P'), search));
  is_in_contour_ = true;
  is_drilling_ = false;
  std::optional<Meaning> first_motion;
  try {
    do {
      const std::optional<Block> block = flow_.step();
      if (flow_.has_ended() || (block && (block->calls() || block->has_m(2) || block->has_m(30))))
        throw Fault(fmt::format("the contour does not reach its last block, N{}; check the cycle's Q", last));
      if (block) execute(*block);
      if (block && !first_motion && motion_.names_any_axis(*block)) first_motion = motion_kind_;
    } while (flow_.label() != last);
  } catch (const NotUnderstood& unknown) {
    // Skipping a block would leave half a cycle done.
    throw Fault(fmt::format("{}, and it is part of a cycle's contour; rewrite the block", unknown.what()));
  }
  is_in_contour_ = false;
  motion_kind_ = kind_before;
  flow_.report_at(cycle_line);
  return first_motion.value_or(Meaning::rapid);
}

void Interpreter::rough(RoughingCycle cycle, const Block& block) {
  if (!block.has('P')) return roughing_.set(cycle, block);
  start_of_cycle(motion_);
  // The contour's own feeds and speeds are for finishing, so they are undone once its shape is known.
  const Motion before = motion_;
  const Mark after_cycle = flow_.mark();
  Contour contour;
  motion_.trace_into(contour.points);
  contour.infeed = run_contour(block, Directory::Search::onwards) == Meaning::rapid ? Pace::rapid : Pace::feed;
  motion_ = before;
  // The program goes on after the contour, unless that stands above the cycle.
  if (flow_.mark().offset < after_cycle.offset) flow_.seek(after_cycle);
  roughing_.run(cycle, block, std::move(contour));
}

void Interpreter::finish(const Block& block) {
  const Vector start = start_of_cycle(motion_);
  const Mark after_cycle = flow_.mark();
  run_contour(block, Directory::Search::nearest_above);
  motion_.go(start, Pace::rapid);
  flow_.seek(after_cycle);
}

}  // namespace shoptwin::nc

#pragma once

#include <optional>

#include "planner/nc/codes.hpp"
#include "planner/nc/coordinates.hpp"
#include "planner/nc/dialect.hpp"
#include "planner/nc/drilling.hpp"
#include "planner/nc/flow.hpp"
#include "planner/nc/motion.hpp"
#include "planner/nc/roughing.hpp"
#include "planner/nc/toolpath.hpp"
#include "planner/nc/turning.hpp"

namespace shoptwin::nc {

/// Carries out blocks in the order that a control does: the settings, the feed and the speed, the tool, and then the
/// motion. A block with a code that is not understood changes nothing.
class Interpreter {
 public:
  Interpreter(const Dialect& dialect, Flow& flow, Toolpath& toolpath, Budget& budget, Warnings& warnings);

  void execute(const Block& block);
  /// Whether any block has asked for a move or a dwell.
  bool has_worked() const { return has_worked_; }

 private:
  void apply_setting(Meaning meaning, int code, const Block& block);
  void choose_motion(Meaning meaning, int code);
  void take_feed_and_speed(const Block& block, Meaning action);
  void take_tool(const Block& block);
  void take_m_codes(const Block& block);
  void move(const Block& block);
  void act(Meaning action, const Block& block);
  void dwell(const Block& block);

  void rough(RoughingCycle cycle, const Block& block);
  void finish(const Block& block);
  /// Executes the blocks from the cycle's P to its Q, and gives the kind of motion of the first that moves.
  Meaning run_contour(const Block& cycle, Directory::Search search);

  Dialect dialect_;
  Flow& flow_;
  Toolpath& toolpath_;
  Motion motion_;
  Coordinates coordinates_{motion_};
  Drilling drilling_{motion_};
  Turning turning_{motion_};
  Roughing roughing_;

  Meaning motion_kind_ = Meaning::rapid;
  bool is_drilling_ = false;  ///< A cycle for holes is in force, and hides the kind of motion.
  bool is_in_contour_ = false;
  bool has_worked_ = false;
  std::optional<int> ready_tool_;
};

}  // namespace shoptwin::nc

#pragma once

#include "scenarios/import/routing_steps.hpp"

namespace shoptwin {

/// The tools of a routing's steps. An export lists them in one cell, or has a row for each.
class StepTools {
 public:
  explicit StepTools(OpenTable& table) : table_(table) {}

  /// Makes the row's `tool_set` a list, or with its `tool_time` a map.
  void read(RowValues& row);
  /// The step's row that has the same machine, if `row` only adds tools to that; otherwise null.
  RowValues* row_continued_by(StepRows& step, RowValues& row) const;
  /// Adds the tools of `row`, and whatever else only that has. Notes an error where the two disagree.
  void join(RowValues& first, RowValues& row);
  /// After the last row: asks about what could have been meant otherwise.
  void check(std::vector<RoutingRows>& routings);

 private:
  /// The first of the cells that have something in common, and their number.
  struct Sightings {
    Origin first;
    std::size_t count = 0;

    void add(const Origin& at);
    /// Like " (and on 3 more lines)".
    std::string others() const;
  };

  void join_tools(Node& tools, const Node& more);
  void refuse_disagreement(const Node& known, const Node& value);
  void check_step(StepRows& step);
  void ask_about_lists();
  void ask_about_repeated_times();

  OpenTable& table_;
  Sightings lists_;           ///< Of several tools.
  Sightings repeated_times_;  ///< In the further rows of a step.
  bool has_warned_of_candidates_ = false;
};

}  // namespace shoptwin

#pragma once

#include "scenarios/import/rows.hpp"

namespace shoptwin {

/// The rows of one step: its planned machine's, then those of its other candidates.
struct StepRows {
  int number = 0;
  std::string label;  ///< In place of a number.
  std::vector<RowValues> rows;
};

/// The steps of one part, or of one order, in their order. Several may have one number.
struct RoutingRows {
  Node owner;
  std::optional<Node> part;
  std::vector<StepRows> steps{};
};

/// Whether the header speaks of an order of work, and not of an operation. Operations may share a place in that.
bool is_sequence(const Heading& heading);
/// The answers to whether rows with one step are machines to choose from.
std::vector<TableAccount::Choice> same_step_choices();

/// A column that names the steps before or after each step.
enum class StepLink { next, previous };
std::optional<StepLink> link_in(const Heading& heading);

/// Tells whether two rows with the same step are about the same operation, by all the columns that describe it.
class OperationNames {
 public:
  enum class Likeness {
    same,
    similar,    ///< As "Mill" is to "Mill on the old machine".
    different,  ///< As "Drill" is to "Tap".
  };
  struct Comparison {
    Likeness likeness = Likeness::same;
    std::string names{};  ///< Like "'Drill' and 'Tap'", unless they are the same.
  };

  explicit OperationNames(const OpenTable& table);
  Comparison compare(std::size_t row, std::size_t other) const;

 private:
  const OpenTable& table_;
  std::vector<std::size_t> name_places_;
  std::vector<std::size_t> alternative_places_;  ///< Of the columns that mark a row as an alternative.
  bool steps_may_share_number_ = false;
};

/// Warns of routings that are unlikely to be what the table meant. The rows still have their names and machines.
void check_routings(OpenTable& table, const std::vector<RoutingRows>& routings);

}  // namespace shoptwin

#pragma once

// `init` marks each of its guesses with a comment. A guess is open while the value on that line is the one in force.

#include "scenarios/load/document.hpp"
#include "tools/changes/yaml_values.hpp"

namespace shoptwin::changes {

class Guesses {
 public:
  explicit Guesses(const std::string& scenario_file);

  /// The `path` of each open guess about the shop, with its `value` where that is a single one.
  Json open_in(const Node& shop) const;
  /// A question for each guess at a table's settings that the page's `reading` has not answered.
  std::vector<TableAccount::Question> about(const TableAccount& table, const Json& reading) const;

 private:
  std::unique_ptr<Source> source_;
  std::set<int> marked_lines_;  ///< Those that end in the mark.
  std::set<int> comments_;      ///< Those that announce guesses on the lines below them.
  Node file_;
};

}  // namespace shoptwin::changes

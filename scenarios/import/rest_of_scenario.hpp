#pragma once

#include <map>
#include <set>

#include "scenarios/document/node.hpp"

namespace shoptwin {

/// What the rest of a scenario says, against which a table's columns, spellings and dates are held.
class RestOfScenario {
 public:
  RestOfScenario() = default;

  /// With the values of one more YAML file, or of the tables below.
  RestOfScenario with(Node values) const;

  /// The entries of a section like `machines`.
  std::vector<const Node*> declared(std::string_view section) const;
  /// Those that orders, arrivals, plans or `demand` name.
  std::vector<std::string_view> wanted_parts() const;
  /// Those that steps, operations and inspections name. One text may list several.
  std::vector<std::string_view> used_machines() const;
  /// Likewise for tools.
  std::vector<std::string_view> used_tools() const;
  /// The year of the latest `start` that is given.
  std::optional<int> start_year() const;

 private:
  std::vector<Node> values_;
};

/// What a list of machines needs to know of the rest of the scenario. Its keys are the names' `spelling_key`.
struct MachineUse {
  std::map<std::string, std::string> used;  ///< Those that some step names, each with its spelling.
  /// Those under `machines` outside the list, each with the keys that it has there.
  std::map<std::string, std::set<std::string>> declared;

  bool declares(const std::string& machine, const std::string& key) const {
    return declared.contains(machine) && declared.at(machine).contains(key);
  }
};

}  // namespace shoptwin

#pragma once

#include <deque>
#include <filesystem>

#include "scenarios/document/value.hpp"
#include "scenarios/import/account.hpp"
#include "scenarios/import/rest_of_scenario.hpp"

namespace shoptwin {

/// Values of a scenario, with the accounts of the tables that some of them came from.
struct Layer {
  Node root;
  std::vector<TableAccount> tables{};
};

/// What a `tables` section brings. Its files are added to `sources` and `files`. Errors in its rows are only noted, and
/// the accounts then say which settings are lacking.
Layer read_tables(const Value& tables, const RestOfScenario& known, std::deque<Source>& sources,
                  std::vector<std::filesystem::path>& files);

/// The same from bytes at hand: the file is each kind of table in `kinds`, with these settings.
Layer read_tables(const std::string& bytes, std::span<const TableKind> kinds, const Source& source,
                  const Value& settings);

/// `upper` laid over `lower`. A newer export of a table takes the older one's place, so that nothing of that is left.
Layer stacked(const Layer& lower, const Layer& upper, Problems* problems = nullptr);

/// Once all is laid over each other: without what only a table asks for and nothing else bears out. That is the steps
/// of orders that are not there, the parts that nobody orders and that the shop could not make, and where a table says
/// so, the orders that have no routing; those are listed under `left_out`. Likewise the demand for parts without one.
Layer reconciled(const Layer& whole);

}  // namespace shoptwin

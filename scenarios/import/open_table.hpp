#pragma once

#include <set>

#include "scenarios/import/account.hpp"
#include "scenarios/import/columns.hpp"
#include "scenarios/import/questions.hpp"
#include "scenarios/import/rest_of_scenario.hpp"

namespace shoptwin {

/// A table while it is being read.
struct OpenTable {
  TableSettings settings;
  Grid grid;
  Header header;
  TableAccount account{};
  TableAccount::Contents contents{};
  std::vector<std::uint32_t> rows{};  ///< Those of the grid that are data, and that the settings let through.
  std::optional<int> start_year{};    ///< Of the scenario, if it gives one.
  /// For a field of names: the cells that are to be spelt otherwise, and how.
  std::map<std::string_view, std::map<std::string, std::string, std::less<>>> respellings{};
  std::map<std::string, std::vector<std::string>> tool_lists{};  ///< The tools in each cell that lists any.
  std::map<std::size_t, const Field*> offers{};  ///< By place, the unused columns to ask about, with what they may be.

  std::set<std::size_t> told_of{};  ///< The unused columns that have had their message already.

  const Field& field(std::string_view key) const { return *field_of(settings.kind, key); }
  /// A column's header in quotes, for a message.
  std::string title(std::size_t place) const { return in_quotes(header.headings[place].text); }
  /// Whether the column has a header, and neither a field nor a setting has a use for it.
  bool is_free(std::size_t place) const;
  /// One of the `tool_lists` as a list.
  Node listed_tools(const Node& cell) const;
  Problems& problems() const { return settings.problems; }
  Origin origin(std::size_t place = 0) const {
    return settings.header.empty() ? grid.origin(header.row, place) : Origin{&grid.source()};
  }
  /// Warns that something may be misread, and keeps that for `inspect` and `init`. `verb` leads to the setting.
  void ask(const Origin& at, const std::string& what, std::string_view verb, const std::string& setting,
           std::vector<TableAccount::Choice> choices);
  /// Notes a setting that the table cannot be read without: a path of keys, and a guess at its value.
  void lacks(std::initializer_list<std::string_view> path, std::string guess, std::string reason);
};

/// The tables of one `tables` section, by kind.
struct OpenTables {
  std::array<std::optional<OpenTable>, kTableNames.size()> by_kind;

  /// Null if there is none.
  OpenTable* operator[](TableKind kind);
  /// Whether one sheet is both the orders and their routings.
  bool is_flat();
};

/// A header or a cell as it must be typed in a setting.
std::string as_typed(std::string_view text);

/// Whether a quantity is what is still to be made, by its header.
inline bool is_open_quantity(const Heading& heading) { return heading.has_syllable("open remaining rest offen"); }

// The stages of reading, in their order.

/// Lets the cells decide where a header could mean several things, or several columns could be one thing.
void choose_columns_by_cells(OpenTables& tables, const RestOfScenario& known);
/// Drops the columns that make sense only beside others, and finds those that hold units. False, and an error, if a
/// column is missing or in doubt. `same_sheet` is the other table of a flat file, in which the orders have the first
/// pick.
bool settle_columns(OpenTable& table, const OpenTable* same_sheet);
/// Finds the names that are spelt in several ways, and the lists in brackets, and fills in the `respellings`.
void unify_names(OpenTables& tables, const RestOfScenario& known);
/// Fills in what each column is used for, and warns of those that are not but look as if they should be.
void account_for_columns(OpenTable& table, const OpenTable* same_sheet);
/// What the table's own settings and fields make of each column.
std::vector<TableAccount::Column> uses_of(const OpenTable& table);
/// The table's part of a scenario. With `repeats`, an order may have several rows.
Node orders_of(OpenTable& table, bool repeats);
/// With `names_parts`, a routing by order also gives its order's part.
Node routings_of(OpenTable& table, bool names_parts);
Node machines_of(OpenTable& table, const MachineUse& use);
WrittenLog log_of(OpenTable& table);
Node tool_table_of(OpenTable& table, const RestOfScenario& known);
Node demand_of(OpenTable& table);

}  // namespace shoptwin

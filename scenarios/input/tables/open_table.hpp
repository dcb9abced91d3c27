#pragma once

#include "scenarios/input/tables/account.hpp"
#include "scenarios/input/tables/columns.hpp"
#include "scenarios/input/tables/questions.hpp"

namespace shoptwin {

/// A table while it is being read.
struct OpenTable {
  TableSettings settings;
  Grid grid;
  Header header;
  TableAccount account{};
  TableAccount::Contents contents{};

  Problems& problems() const { return settings.problems; }
  Origin origin(std::size_t place = 0) const {
    return settings.header.empty() ? grid.origin(header.row, place) : Origin{&grid.source()};
  }
  /// Warns that something may be misread, and keeps that for `inspect` and `init`. `verb` leads to the setting.
  void doubt(const Origin& at, const std::string& what, std::string_view verb, const std::string& setting,
             std::vector<TableAccount::Choice> choices);
  /// Notes a setting that the table cannot be read without: a path of keys, and a guess at its value.
  void lacks(std::initializer_list<std::string_view> path, std::string guess, std::string reason);
};

/// A header or a cell as it must be typed in a setting.
std::string as_typed(std::string_view text);

/// Whether a quantity is what is still to be made, by its header.
inline bool is_open_quantity(const Heading& heading) { return heading.has_syllable("open remaining rest offen"); }

// The stages of reading, in their order.

/// Drops the columns that make sense only beside others, and finds those that hold units. False, and an error, if a
/// column is missing or in doubt. `orders` is the table of orders if it is in the same sheet, which has the first pick.
bool settle_columns(OpenTable& table, const OpenTable* orders);
/// Fills in what each column is used for, and warns of those that are not but look as if they should be.
void account_for_columns(OpenTable& table, const OpenTable* same_sheet);
/// What the table's own settings and fields make of each column.
std::vector<TableAccount::Column> uses_of(const OpenTable& table);
/// The table's part of a scenario. With `repeats`, an order may have several rows.
Node orders_of(OpenTable& table, bool repeats);
/// With `names_parts`, a routing by order also gives its order's part.
Node routings_of(OpenTable& table, bool names_parts);
Node machines_of(OpenTable& table);
WrittenLog log_of(OpenTable& table);

}  // namespace shoptwin

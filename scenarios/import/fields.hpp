#pragma once

#include <array>
#include <span>
#include <string_view>

namespace shoptwin {

enum class TableKind { orders, routings, machines, actuals, tools, demand };
/// As under `tables`.
inline constexpr std::array<std::string_view, 6> kTableNames{"orders",  "routings", "machines",
                                                             "actuals", "tools",    "demand"};
inline std::string_view table_name(TableKind kind) { return kTableNames[static_cast<std::size_t>(kind)]; }

/// Something that a table can give for each row.
struct Field {
  enum class Type { name, whole, amount, instant, time_of_day, duration, rate, share, flag, period };
  enum class Need {
    required,
    expected,  ///< It gets a warning if it may have been missed.
    optional,
    incidental,  ///< Its headers mean other things too, so it is taken only where its cells suit it.
    offered,     ///< A usual header only gets a question; see `offered_columns.hpp`.
    on_request,  ///< Never by its header alone: `columns` names it, or the cells show it.
  };

  std::string_view key;
  Type type;
  Need need;
  /// Its usual headers, folded and without spaces or signs. Those behind a `|` count only if no other is there, and
  /// then the earliest of them does. For a field that is `offered`, those are the ones that may well mean another
  /// thing.
  std::string_view headers;
  /// Headers that mean this only together with a unit of time, like "Operation (min)". They count last.
  std::string_view headers_with_unit{};
};

std::span<const Field> fields_of(TableKind kind);
/// Null if that kind of table has no such field.
const Field* field_of(TableKind kind, std::string_view key);

}  // namespace shoptwin

#pragma once

#include <map>

#include "scenarios/input/tables/grid.hpp"
#include "scenarios/input/value.hpp"

namespace shoptwin {

/// Something that a table can give for each row.
struct Field {
  enum class Type { name, whole, instant, duration, share };
  enum class Need { required, expected, optional };  ///< An `expected` one gets a warning if it may have been missed.

  std::string_view key;
  Type type;
  Need need;
  /// Its usual headers, in lower case and without spaces or signs. Those behind a `|` count only if no other is there.
  std::string_view headers;
};

std::span<const Field> order_fields();
std::span<const Field> routing_fields();

struct Column {
  const Field* field = nullptr;
  std::size_t place = 0;
  std::string unit;  ///< As the header has it, like "h" or "%"; it may be none that is known.
};

/// Finds a table's header row and its columns.
class HeaderSearch {
 public:
  struct Header {
    std::size_t row = 0;
    std::vector<Column> columns;
  };

  /// `named` is the table's `columns` setting.
  HeaderSearch(std::span<const Field> fields, const Value& named);

  /// The number of columns found in the best row, if they include the required ones; otherwise 0.
  int fit(const Grid& grid) const;
  /// Notes an error and gives nothing if a column is missing or in doubt.
  std::optional<Header> find(const Grid& grid, Problems& problems) const;

 private:
  struct Match {
    Column column;
    int rank = 0;           ///< 0: none. Higher is surer.
    std::size_t rival = 0;  ///< 1 + the place of another header as sure as this.
  };

  std::vector<Match> matches(const Grid& grid, std::size_t row) const;
  int rank(const Field& field, std::string_view header, const std::string& words) const;
  std::size_t best_row(const Grid& grid) const;

  std::span<const Field> fields_;
  std::map<std::string_view, std::string> named_;
};

}  // namespace shoptwin

#pragma once

#include "reports/store/database.hpp"
#include "sim/model/shop.hpp"

namespace shoptwin {

/// The rows of a query with one parameter, each read from left to right.
class Query {
 public:
  Query(const SQLite::Database& database, const std::string& sql, std::int64_t parameter) : statement_(database, sql) {
    statement_.bind(1, parameter);
  }
  Query(const SQLite::Database& database, const std::string& sql, const std::string& parameter)
      : statement_(database, sql) {
    statement_.bind(1, parameter);
  }

  bool next() {
    column_ = 0;
    return statement_.executeStep();
  }
  std::int64_t whole() { return take().getInt64(); }
  std::int64_t whole_or(std::int64_t if_null) { return is_null() ? (take(), if_null) : whole(); }
  int small() { return take().getInt(); }
  double real() { return take().getDouble(); }
  std::string text() { return take().getString(); }
  Duration time() { return is_null() ? (take(), kNever) : Duration(whole()); }
  std::optional<double> maybe() { return is_null() ? (take(), std::optional<double>()) : real(); }
  /// A number that must be a place among so many things.
  std::size_t place(std::size_t count) {
    const auto number = static_cast<std::size_t>(whole());
    if (number >= count) throw SQLite::Exception("its results do not fit their scenario");
    return number;
  }
  template <class Key, class Value>
  decltype(auto) in(Table<Key, Value>& table) {
    return table[Key(place(table.size()))];
  }

 private:
  bool is_null() const { return statement_.isColumnNull(column_); }
  SQLite::Column take() { return statement_.getColumn(column_++); }

  SQLite::Statement statement_;
  int column_ = 0;
};

}  // namespace shoptwin

#pragma once

#include <SQLiteCpp/Database.h>

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "planner/core/duration.hpp"

struct sqlite3_stmt;

namespace shoptwin {

/// Adds rows to one table, many to a statement, which is several times quicker than one by one.
class Rows {
 public:
  Rows(SQLite::Database& database, std::string table) : database_(database), table_(std::move(table)) {}

  /// A value for each of the table's columns. kNever and an empty optional are NULL.
  template <class... Values>
  void add(const Values&... values) {
    (put(values), ...);
    if (++rows_ == kBatch) flush();
  }
  /// Writes what is still held back. It must follow the last row.
  void flush();

 private:
  static constexpr std::size_t kBatch = 100;
  using Statement = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

  template <std::integral Whole>
  void put(Whole value) {
    values_.emplace_back(static_cast<std::int64_t>(value));
  }
  void put(double value) { values_.emplace_back(value); }
  void put(std::string_view value) { values_.emplace_back(std::string(value)); }
  void put(std::nullopt_t /*none*/) { values_.emplace_back(); }
  void put(Duration value) { value == kNever ? put(std::nullopt) : put(value.count()); }
  template <class Value>
  void put(const std::optional<Value>& value) {
    value ? put(*value) : put(std::nullopt);
  }
  void put(const std::string& value) { values_.emplace_back(value); }
  void put(const char* value) { put(std::string_view(value)); }

  SQLite::Database& database_;
  std::string table_;
  std::vector<std::variant<std::monostate, std::int64_t, double, std::string>> values_;
  std::size_t rows_ = 0;
  Statement statement_{nullptr, nullptr};
  std::size_t statement_rows_ = 0;
};

}  // namespace shoptwin

#include "reports/store/rows.hpp"

#include <sqlite3.h>

namespace shoptwin {

void Rows::flush() {
  if (rows_ == 0) return;
  const auto check = [&](int status, int wanted) {
    if (status != wanted) throw SQLite::Exception(database_.getHandle(), status);
  };
  if (statement_rows_ != rows_) {
    std::string row = "(?";
    for (std::size_t column = 1; column < values_.size() / rows_; ++column) row += ",?";
    // OR FAIL needs no journal for the single statement; the study's transaction undoes it all.
    std::string sql = "INSERT OR FAIL INTO " + table_ + " VALUES " + row + ")";
    for (std::size_t more = 1; more < rows_; ++more) sql += "," + row + ")";
    sqlite3_stmt* prepared = nullptr;
    check(sqlite3_prepare_v2(database_.getHandle(), sql.c_str(), -1, &prepared, nullptr), SQLITE_OK);
    statement_ = Statement(prepared, sqlite3_finalize);
    statement_rows_ = rows_;
  }
  sqlite3_stmt* const statement = statement_.get();
  int place = 0;
  for (const auto& value : values_) {
    ++place;
    if (const auto* whole = std::get_if<std::int64_t>(&value)) {
      sqlite3_bind_int64(statement, place, *whole);
    } else if (const auto* real = std::get_if<double>(&value)) {
      sqlite3_bind_double(statement, place, *real);
    } else if (const auto* text = std::get_if<std::string>(&value)) {
      check(sqlite3_bind_text64(statement, place, text->data(), text->size(), SQLITE_STATIC, SQLITE_UTF8), SQLITE_OK);
    } else {
      sqlite3_bind_null(statement, place);
    }
  }
  check(sqlite3_step(statement), SQLITE_DONE);
  sqlite3_reset(statement);
  values_.clear();
  rows_ = 0;
}

}  // namespace shoptwin

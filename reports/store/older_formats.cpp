#include "reports/store/older_formats.hpp"

#include <fmt/format.h>

#include "reports/files/embedded.hpp"

namespace shoptwin {
namespace {

struct TableColumn {
  std::string name;
  std::string type;
  std::string default_value;
};

/// A table of the present format that a file lacks, or lacks columns of.
struct Shortfall {
  std::string table;
  std::string definition;  ///< What follows CREATE.
  bool is_absent = false;
  std::vector<TableColumn> columns;
};

std::vector<TableColumn> columns_of(const SQLite::Database& database, const std::string& table) {
  SQLite::Statement rows(database, "SELECT name, type, coalesce(dflt_value, 'NULL') FROM pragma_table_info(?, 'main')");
  rows.bind(1, table);
  std::vector<TableColumn> columns;
  while (rows.executeStep()) columns.push_back({rows.getColumn(0), rows.getColumn(1), rows.getColumn(2)});
  return columns;
}

std::vector<Shortfall> shortfalls_of(const SQLite::Database& database) {
  SQLite::Database present(":memory:", SQLite::OPEN_READWRITE);
  present.exec(std::string(embedded("schema.sql")));
  std::vector<Shortfall> all;
  SQLite::Statement tables(present,
                           "SELECT name, substr(sql, length('CREATE ') + 1) FROM sqlite_schema WHERE type = 'table'");
  while (tables.executeStep()) {
    const std::string table = tables.getColumn(0);
    std::vector<TableColumn> missing = columns_of(present, table);
    const std::ptrdiff_t had = std::ssize(columns_of(database, table));
    missing.erase(missing.begin(), missing.begin() + std::min(had, std::ssize(missing)));
    if (!missing.empty()) all.push_back({table, tables.getColumn(1), had == 0, std::move(missing)});
  }
  return all;
}

}  // namespace

void add_what_is_missing(SQLite::Database& database) {
  for (const Shortfall& lack : shortfalls_of(database)) {
    if (lack.is_absent) {
      database.exec("CREATE " + lack.definition);
      continue;
    }
    for (const TableColumn& column : lack.columns)
      database.exec(fmt::format("ALTER TABLE {} ADD COLUMN {} {} DEFAULT {}", lack.table, column.name, column.type,
                                column.default_value));
  }
}

void stand_in_for_what_is_missing(SQLite::Database& database) {
  for (const Shortfall& lack : shortfalls_of(database)) {
    std::string added;
    for (const TableColumn& column : lack.columns)
      added += fmt::format(", {} AS {}", column.default_value, column.name);
    database.exec(lack.is_absent ? "CREATE TEMP " + lack.definition
                                 : fmt::format("CREATE TEMP VIEW {0} AS SELECT *{1} FROM main.{0}", lack.table, added));
  }
}

}  // namespace shoptwin

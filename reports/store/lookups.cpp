// Single facts about stored runs, for which no run has to be loaded.
#include "reports/store/database.hpp"
#include "reports/store/query.hpp"
#include "reports/store/store.hpp"

namespace shoptwin {

std::map<std::int64_t, RunOutline> Store::outlines(std::int64_t first_run) const {
  return reading(path_, [&](const SQLite::Database& database) {
    // A stored scenario is written by the program, so its start is a line of its own, without an indent.
    Query rows(
        database,
        "SELECT r.id, (SELECT avg(orders_late) FROM shop_result WHERE run_id = r.id), "
        "(SELECT substr(text, nullif(instr(char(10) || text, char(10) || 'start: '), 0) + length('start: '), 40) "
        "FROM document WHERE id = r.scenario_document) FROM run r WHERE r.id >= ?",
        first_run);
    std::map<std::int64_t, RunOutline> all;
    while (rows.next()) {
      RunOutline& outline = all[rows.whole()];
      outline.orders_late = rows.maybe();
      const std::string rest = rows.text();
      outline.start = rest.substr(0, rest.find('\n'));
      std::erase(outline.start, '"');
    }
    return all;
  });
}

std::vector<std::int64_t> Store::runs_with_order(const std::string& name) const {
  return reading(path_, [&](const SQLite::Database& database) {
    Query rows(database, "SELECT run_id FROM work WHERE name = ? ORDER BY run_id", name);
    std::vector<std::int64_t> runs;
    while (rows.next()) runs.push_back(rows.whole());
    return runs;
  });
}

std::optional<std::size_t> Store::orders_in_last_run(const std::string& scenario) const {
  std::error_code absent;
  if (std::filesystem::file_size(path_, absent) == 0 || absent) return std::nullopt;
  return reading(path_, [&](const SQLite::Database& database) {
    Query row(database,
              "SELECT (SELECT count(*) FROM work WHERE run_id = r.id AND NOT forecast) FROM run r "
              "JOIN study s ON s.id = r.study_id WHERE s.command = 'run' AND r.variant = 'base' AND r.scenario = ? "
              "ORDER BY r.id DESC LIMIT 1",
              scenario);
    return row.next() ? std::optional(static_cast<std::size_t>(row.whole())) : std::nullopt;
  });
}

}  // namespace shoptwin

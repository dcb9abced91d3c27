#pragma once

#include "reports/text/terminal.hpp"
#include "scenarios/experiment/inspection.hpp"

namespace shoptwin {

/// Like "300 rows read as orders, 12 left out".
std::string rows_text(const TableAccount& table);
/// What a column is read as, or that it is not.
std::string use_text(const TableAccount::Column& column);
Sheet first_rows_sheet(const TableAccount& table);

/// One line: the rows read and left out, and the columns whose reading is not obvious.
std::string table_line(const TableAccount& table);

/// What `inspect` shows. Without a run, the scenario has errors and only its tables are known.
std::string inspection_text(const Terminal& terminal, const std::vector<TableAccount>& tables, const Run* run);
std::string inspection_json(const std::vector<TableAccount>& tables, const Run* run,
                            const std::vector<Diagnostic>& messages);

}  // namespace shoptwin

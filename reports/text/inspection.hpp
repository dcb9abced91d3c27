#pragma once

#include "reports/text/terminal.hpp"
#include "scenarios/study/inspection.hpp"

namespace shoptwin {

/// One line: the rows read and left out, and the columns whose reading is not obvious.
std::string table_line(const TableAccount& table);

/// What `inspect` shows. Without a run, the scenario has errors and only its tables are known.
std::string inspection_text(const Terminal& terminal, const std::vector<TableAccount>& tables, const Run* run);
std::string inspection_json(const std::vector<TableAccount>& tables, const Run* run,
                            const std::vector<Diagnostic>& messages);

}  // namespace shoptwin

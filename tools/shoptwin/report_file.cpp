#include "tools/shoptwin/report_file.hpp"

#include "reports/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "scenarios/input/spelling.hpp"

namespace shoptwin {

void check_report_name(const std::filesystem::path& path) {
  if (contains(std::array{".html", ".htm", ".xlsx", ".csv"}, lower_case(path.extension().string()))) return;
  throw InputError::in_file(path.string(), "a report's name says what to write; end it in .html, .xlsx or .csv");
}

void write_report(const std::filesystem::path& path, const Study& study, const Run& run,
                  std::optional<PeriodLength> period) {
  const std::string ending = lower_case(path.extension().string());
  const Capacity capacity = capacity_of(run, period, true);
  write_output(path, ending == ".csv"    ? csv_of(capacity_sheet(run, capacity))
                     : ending == ".xlsx" ? workbook_of(study, run, capacity)
                                         : report_page(study, run, capacity));
}

}  // namespace shoptwin

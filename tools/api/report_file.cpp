#include "tools/api/report_file.hpp"

#include "reports/files/output_file.hpp"
#include "reports/pages/pages.hpp"
#include "reports/sheets/spreadsheets.hpp"
#include "tools/api/output_format.hpp"

namespace shoptwin::api {
namespace {

Format report_format(const std::filesystem::path& path) {
  return format_of(path, "a report", {Format::page, Format::workbook, Format::csv});
}

}  // namespace

void check_report_name(const std::filesystem::path& path) { report_format(path); }

void write_report(const std::filesystem::path& path, const Study& study, const Run& run, const Capacity& capacity) {
  const Format format = report_format(path);

  write_output(path, format == Format::csv        ? csv_of(capacity_sheet(run, capacity))
                     : format == Format::workbook ? workbook_of(study, run, capacity)
                                                  : report_page(study, run, capacity));
}

}  // namespace shoptwin::api

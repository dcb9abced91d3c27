// The capacity plan, in a terminal.

#include <fmt/format.h>

#include "reports/explain/month_words.hpp"
#include "reports/sheets/month_sheets.hpp"
#include "reports/text/terminal.hpp"

namespace shoptwin {
namespace {

/// Beyond so many resources, only the tight ones are shown.
constexpr std::size_t kResourcesInGrid = 14;

/// A shortage has a mark, so that it shows without colour.
Sheet with_shortages_marked(Sheet sheet) {
  for (std::vector<Cell>& row : sheet.rows) {
    for (Cell& cell : row) {
      if (cell.alarming) cell.text.insert(0, "!");
    }
  }
  return sheet;
}

}  // namespace

std::string Terminal::months(const Study& study, const Run& run, const MonthlyCapacity& plan) const {
  std::string text = styled("Capacity by month, " + months_span_text(plan), kBold) + "\n";
  for (const std::string& sentence : plan_sentences(study, run, plan)) text += printable(sentence) + "\n";
  const std::vector<std::size_t> tight = plan.tight();
  std::vector<std::size_t> shown = tight_ones_first(plan);
  const std::size_t all = shown.size();
  shown.resize(std::min(all, std::max(tight.size(), kResourcesInGrid)));
  const auto add = [&](const char* title, const Sheet& sheet) {
    if (!sheet.rows.empty()) text += fmt::format("\n{}:\n{}", title, wide_table(sheet));
  };
  add("What is tight", shortages_sheet(plan, tight));
  Sheet load = with_shortages_marked(monthly_load_sheet(plan, shown));
  load.left_out = all - shown.size();
  add("Load against capacity (the ! marks a shortage)", load);
  add("How many are needed", with_shortages_marked(monthly_need_sheet(plan, shown)));
  add("Tools", monthly_tools_sheet(run, plan));
  return text + printable(months_note(run, plan)) + "\n";
}

}  // namespace shoptwin

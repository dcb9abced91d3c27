#include <algorithm>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/sheets/sheets.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"
#include "scenarios/experiment/shortage.hpp"

namespace shoptwin {
namespace {

Sheet late_sheet(const Run& run, bool accepted) {
  auto [orders, at_risk] = orders_by_lateness(run);
  orders.resize(at_risk);
  std::erase_if(orders, [&](OrderId id) { return is_accepted_late(run, id) != accepted; });
  Sheet sheet = brief_orders_sheet(run, orders, orders.size());
  sheet.title = accepted ? "Late, and accepted" : run.scenario().has_chance ? "Late or at risk" : "Late";
  sheet.plain_title =
      fmt::format("{} {} {}{}", counted(count_of(orders), "order"), orders.size() == 1 ? "is" : "are",
                  run.scenario().has_chance ? "late or at risk" : "late", accepted ? ", and that is accepted" : "");
  return sheet;
}

Sheet short_sheet(const Run& run) {
  const int runs = run.results.replications();
  Sheet sheet{"Short after scrap",
              {"Order", "Customer", "Part", "Quantity", "Complete in", "More pieces to begin",
               fmt::format("Scrapped{}", on_average(run))},
              {}};
  sheet.plain_headers = {{"Complete in", "Full quantity in"}, {"More pieces to begin", "Extra pieces to begin"}};
  for (const OrderId id : run.shop().orders.ids()) {
    const Order& order = run.shop().orders[id];
    const OrderFigures figures = order_figures(run, id);
    if (!is_short(run, figures)) continue;
    const std::optional<std::int64_t> extra = extra_pieces_to_begin(run, id);
    sheet.rows.push_back({order.name, order.customer, run.shop().parts[order.part].name, Cell::count(order.quantity),
                          has_spread(run) ? fmt::format("{} of {} runs", runs - figures.times_short, runs) : "",
                          extra ? Cell::count(*extra) : Cell("none would do"),
                          Cell::of(Cell::Type::count, figures.scrapped).brief()});
  }
  sheet.plain_title = fmt::format("Scrap may leave {} short of pieces", counted(count_of(sheet.rows), "order"));
  sort_stably(sheet.rows, std::greater(), [](const std::vector<Cell>& row) { return row.back().value; });
  return std::move(sheet).tidied();
}

}  // namespace

Sheet findings_sheet(const Findings& findings) {
  Sheet sheet{"Findings", {"Severity", "Code", "Where", "Finding"}, {}};
  for (const Diagnostic& one : findings) {
    const bool error = one.severity == Severity::error;
    const std::string file = std::filesystem::path(one.file).filename().string();
    sheet.rows.push_back({Cell(error ? "error" : "warning").alarm(error), one.code,
                          one.line > 0 ? fmt::format("{}:{}", file, one.line) : file, one.message});
  }
  std::ranges::stable_partition(sheet.rows, [](const std::vector<Cell>& row) { return row[0].alarming; });
  return sheet;
}

std::vector<std::pair<std::string, Sheet>> findings_by_kind(const Verdict& verdict, const Run& run) {
  std::map<std::pair<Severity, std::string>, Findings> kinds;
  for (const Diagnostic& one : verdict.findings) kinds[{one.severity, one.code}].push_back(one);
  std::vector<std::pair<std::string, Sheet>> sheets;
  for (auto& [kind, findings] : kinds) {
    const std::string& code = kind.second;
    Sheet orders = code == "late" || code == "accepted" ? late_sheet(run, code == "accepted")
                   : code == "short"                    ? short_sheet(run)
                                                        : Sheet();
    // The findings on orders come before those on streams of arrivals.
    findings.erase(findings.begin(), findings.begin() + std::min(std::ssize(orders.rows), std::ssize(findings)));
    if (!orders.rows.empty()) sheets.emplace_back(code, std::move(orders));
    if (findings.empty()) continue;
    sheets.emplace_back(code, findings_sheet(findings).only({"Where", "Finding"}));
    sheets.back().second.title = fmt::format("{} {}", kind.first == Severity::error ? "Error" : "Warning", code);
    sheets.back().second.plain_title = findings_caption(kind.first, code, findings.size());
  }
  return sheets;
}

}  // namespace shoptwin

#include "reports/sheets/differences.hpp"

namespace shoptwin {
namespace {

constexpr const char* kFlattered = "not like for like";

}  // namespace

const char* clarity(const Run& run, const Run& base, const Estimate& change, bool is_flattered) {
  if (!change.mean) return "-";
  if (is_flattered) return kFlattered;
  if (*change.mean == 0 && change.ci95.value_or(0) == 0) return "same";
  return distinguishable(run, base, change) ? "yes" : "no";
}

Cell with_difference(Cell cell, const Run& run, const Run& base, const Estimate& change, bool is_flattered) {
  if (!change.mean) return cell;
  cell.text +=
      fmt::format(" ({})", is_flattered                          ? kFlattered
                           : distinguishable(run, base, change)  ? Cell::of(cell.type, change, true).brief().text
                           : change.ci95 > 0 || change.mean != 0 ? "may be chance"
                                                                 : "same");
  return cell;
}

}  // namespace shoptwin

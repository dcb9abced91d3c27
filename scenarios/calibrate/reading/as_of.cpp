// What a log held at some instant. Later times go no further than this, so nothing can be learned from them.
#include <algorithm>

#include "scenarios/calibrate/reading/log.hpp"
#include "scenarios/document/limits.hpp"

namespace shoptwin::calibration {
namespace {

/// A gap or a row as long as this comes from a mistyped date.
constexpr Duration kFarOff = 180 * kDay;
/// The rows beyond such a gap are strays if they are at most one in so many.
constexpr std::size_t kRowsForAStray = 20;

auto what_it_says(const Row& row) {
  return std::tie(row.start, row.order, row.lot, row.step, row.machine, row.end, row.kind, row.good, row.scrap,
                  row.person, row.booked_on);
}

template <class Test>
void leave_out_if(Log& log, std::string_view reason, Test test) {
  std::erase_if(log.rows, [&](const Row& row) {
    const bool goes = test(row);
    if (goes) log.leave_out(row, reason);
    return goes;
  });
}

void leave_out_strays(Log& log) {
  const std::vector<Row>& rows = log.rows;
  const std::size_t most = rows.size() / kRowsForAStray;
  Period kept{-kNever, kNever};
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].start - rows[i - 1].start < kFarOff) continue;
    if (i <= most) kept.from = rows[i].start;
    if (rows.size() - i <= most) kept.to = std::min(kept.to, rows[i].start);
  }
  leave_out_if(log, "its date is far from all others", [&](const Row& row) {
    return row.start < kept.from || row.start >= kept.to || (row.end != kNever && row.length() > kFarOff);
  });
}

/// A row without an end is still running, unless its order has gone on without it.
void end_open_rows(Log& log) {
  Table<LogOrderId, Instant> last_start(log.orders.size(), -kNever);
  for (const Row& row : log.rows) {
    if (row.order) last_start[row.order] = row.start;
  }
  leave_out_if(log, "it has no end", [&](const Row& row) {
    const bool is_recent = log.span.to - row.start < kDay;
    return row.end == kNever && !is_recent && (!row.order || last_start[row.order] > row.start);
  });
  for (Row& row : log.rows) {
    row.is_running = row.end == kNever;
    if (row.is_running) row.end = log.span.to;
  }
}

}  // namespace

Log as_of(Log log, std::optional<Instant> until) {
  const Instant cut = until.value_or(kNever);
  log.later = std::erase_if(log.rows, [&](const Row& row) { return row.start >= cut; });
  for (Row& row : log.rows) {
    if (row.end > cut || row.end == kNever) std::tie(row.end, row.good, row.scrap) = std::tuple(kNever, 0, 0);
  }
  std::ranges::sort(log.rows, [](const Row& a, const Row& b) {
    if (a.start != b.start) return a.start < b.start;
    return std::tuple(what_it_says(a), a.file, a.line) < std::tuple(what_it_says(b), b.file, b.line);
  });
  std::optional<Row> above;
  leave_out_if(log, "it repeats another row", [&](const Row& row) {
    const bool repeats = above && what_it_says(*above) == what_it_says(row);
    above = row;
    return repeats;
  });
  leave_out_strays(log);
  if (log.rows.empty()) return log;
  log.span = {log.rows.front().start, log.rows.back().start};
  for (const Row& row : log.rows) log.span.to = std::max(log.span.to, row.end != kNever ? row.end : row.start);
  log.span.to = until.value_or(log.span.to);
  if (log.span.to - log.span.from > limits::kLogYears * kLeapYear) {
    throw InputError(
        log.origin(log.rows.front()),
        fmt::format("from this row to {} is more than {} years, the limit of a log; correct the date, or export less",
                    log.clock.text(log.span.to), limits::kLogYears));
  }
  end_open_rows(log);
  return log;
}

}  // namespace shoptwin::calibration

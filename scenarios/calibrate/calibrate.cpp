#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/account.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"
#include "scenarios/calibrate/writing/parts.hpp"
#include "scenarios/document/demand_period.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/statistics.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin::calibration {
namespace {

constexpr std::size_t kMostOrdersNamed = 5;

/// An order is taken to be called off once it has been silent for longer than nearly all others ever were.
Duration longest_usual_silence(const Evidence& evidence) {
  constexpr double kNearlyAllOrders = 0.98;
  std::vector<double> silences_s{0};
  for (const Course& course : evidence.courses) silences_s.push_back(seconds(course.longest_silence));
  return std::max(kSilence, from_seconds(percentile(silences_s, kNearlyAllOrders)));
}

OrderBook order_book_of(Twin& twin, Findings& findings) {
  const Standards& standards = twin.standards();
  const Duration patience = longest_usual_silence(twin.evidence);
  // An export that is as new as the log knows better whether an order is still open.
  const bool is_export_fresh =
      standards.has_table_of_orders() && standards.root().find("start") != nullptr && twin.now() <= kNoTime;
  OrderBook book;
  std::vector<std::string> silent;
  std::vector<std::string> unlisted;
  for (const LogOrderId id : twin.evidence.courses.ids()) {
    const Course& course = twin.evidence.courses[id];
    const OrderId given = standards.order(id);
    if (course.is_complete && given && !is_export_fresh) book.gone.insert(given);
    if (!course.has_begun() || course.is_complete) continue;
    // The log of a simulated run has its forecast orders, which `demand` will make again.
    if (!given && is_forecast_order_name(twin.log().orders[id].name)) continue;
    if (!given && twin.now() - course.span.to > patience) {
      silent.push_back(twin.log().orders[id].name);
    } else if (!given && standards.has_table_of_orders()) {
      unlisted.push_back(twin.log().orders[id].name);
    } else {
      book.open.push_back(open_order(twin, id));
    }
  }
  const auto warn = [&](const char* code, const std::vector<std::string>& names, const std::string& why) {
    if (names.empty()) return;
    findings.emplace_back(Severity::warning, twin.log().origin(),
                          fmt::format("{} that the log does not complete {} left out of the forecast, {}: {}",
                                      counted(count_of(names), "order"), names.size() == 1 ? "is" : "are", why,
                                      listed(names, "and", kMostOrdersNamed)),
                          code);
  };
  warn("silent-order", silent, fmt::format("for having no row in the last {} days", patience / kDay));
  warn("unlisted-order", unlisted, "for not being in the table of orders");
  if (standards.root().find("start") != nullptr && !standards.shop().orders.empty() && twin.now() < -kDay) {
    findings.emplace_back(Severity::warning, standards.scenario().origin_of({"start"}),
                          fmt::format("the log ends on {}, before this start, and the overlay moves the start and the "
                                      "orders' progress back to then; "
                                      "if the orders are newer than the log, add --no-progress",
                                      twin.log().clock.text(twin.now())),
                          "older-log");
  }
  return book;
}

/// Without routings of its own, a scenario learns from the log that machines stand in for each other.
bool learns_alternates(const Twin& twin) {
  const Node* simulation = twin.standards().root().find("simulation");
  if (simulation != nullptr && simulation->find("alternates") != nullptr) return false;
  bool any = false;
  for (const NameId part : twin.log().names.ids()) {
    for (const RouteStep& step : routing_of(twin, part)) {
      if (step.standard) return false;
      any = any || step.on.size() > 1;
    }
  }
  return any;
}

std::string head_of(const Calibration& calibration) {
  std::string text = fmt::format(
      "# Learned by `shoptwin calibrate` from {}, from {} to {}.\n"
      "# Add it to the scenario with --with. The comment beside each figure says how much of the log it rests on.\n",
      counted(static_cast<long long>(calibration.rows), "row"), calibration.clock.text(calibration.span.from),
      calibration.clock.text(calibration.span.to));
  return calibration.is_thin
             ? text + "# The log has too few jobs or days to learn from, so do not rely on these figures.\n"
             : text;
}

/// Better now than on the morning when it is needed.
void check_overlay(const Document& document, Calibration& calibration) {
  const auto warn = [&](const std::string& why) {
    calibration.findings.emplace_back(Severity::warning, document.root().origin,
                                      "the scenario cannot be run with what is learned: " + why, "does-not-fit");
  };
  if (calibration.overlay.size() > limits::kScenarioBytes)
    return warn(fmt::format("it is larger than {} MiB, the limit of a scenario; learn fewer parts with `only`",
                            limits::kScenarioBytes >> 20));
  try {
    Problems problems;
    read_base(document.with_text(calibration.overlay, "the overlay", problems), problems);
  } catch (const InputError& error) {
    warn(std::ranges::find(error.diagnostics, Severity::error, &Diagnostic::severity)->text());
  }
}

}  // namespace

Calibration calibrate(const Document& document, const CalibrationRequest& request, const Execution& execution,
                      Problems& problems) {
  Log log = read_log(document, problems);
  const Standards standards(document, log, execution, problems);
  check_done_at(log, standards);
  const std::optional<Instant> until =
      request.until ? std::optional(typed_instant(*request.until, log.clock)) : std::nullopt;
  log = as_of(std::move(log), until);
  if (Calibration nothing = account_of(log, standards); has_errors(nothing.findings)) return nothing;

  Twin twin(std::move(log), standards);
  Calibration calibration = account_of(twin);
  Noted root;
  if (request.with_progress) root.set("start", instant_node(twin.log().clock, twin.now()));
  write_machines(root, twin, false);
  write_parts(root, twin);
  if (request.with_progress) {
    const OrderBook book = order_book_of(twin, calibration.findings);
    calibration.orders_open = count_of(book.open);
    write_orders(root, twin, book);
    add_magazine_findings(calibration.findings, twin);
  }
  if (learns_alternates(twin))
    root.under("simulation").set("alternates", Node::of("free"), "the log has steps on several machines");
  calibration.overlay = head_of(calibration) + root.text();
  check_overlay(document, calibration);
  return calibration;
}

}  // namespace shoptwin::calibration

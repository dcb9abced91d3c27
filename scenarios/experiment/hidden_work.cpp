#include "scenarios/experiment/hidden_work.hpp"

#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/changes.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostOrdersNamed = 3;

/// Why figures may be flattered, in words. Each is empty if it does not apply.
struct Reasons {
  std::string for_lateness;
  std::string for_work;  ///< The mean flow time, the setups and the cost.
};

/// Named orders count if at least as many leave the window as come into it. More capacity brings many in, and the few
/// that it pushes out by the way do not undo its gain.
Reasons reasons_in_named_orders(const Run& run, const Run& base) {
  std::vector<std::string> pushed_out;
  std::vector<std::string> dated_pushed_out;
  std::vector<std::string> late_in_warmup;
  int brought_in = 0;
  int dated_brought_in = 0;
  for (const OrderChange& change : order_changes(base, run)) {
    if (change.a.order == nullptr || change.b.order == nullptr) continue;
    const bool is_dated = change.order().due != kNever;
    if (change.passes_horizon()) {
      pushed_out.push_back(change.order().name);
      if (is_dated) dated_pushed_out.push_back(change.order().name);
    } else if (change.a.median == kNever && change.b.median != kNever) {
      ++brought_in;
      // Bringing in an order that was counted as late already makes up for none that goes uncounted.
      dated_brought_in += is_dated && !change.a.at_risk ? 1 : 0;
    }
    const bool was_counted = change.a.median + starts_later(base, run) > base.shop().warmup;
    if (run.shop().warmup > kNoTime && change.b.at_risk && change.b.median <= run.shop().warmup && was_counted)
      late_in_warmup.push_back(change.order().name);
  }
  const auto orders = [](const std::vector<std::string>& names) {
    return fmt::format("{} {}", names.size() == 1 ? "order" : "orders", listed(names, "and", kMostOrdersNamed));
  };
  const auto left_open = [&](const std::vector<std::string>& names, int made_up_by) {
    return names.empty() || count_of(names) < made_up_by ? ""
                                                         : fmt::format("leaves {} open at the horizon", orders(names));
  };
  return {late_in_warmup.empty() ? left_open(dated_pushed_out, dated_brought_in)
                                 : fmt::format("finishes the late {} within the warm-up", orders(late_in_warmup)),
          left_open(pushed_out, brought_in)};
}

double share_open(const Outcome& outcome) {
  const auto orders = static_cast<double>(outcome.orders_open + outcome.orders_done);
  return orders > 0 ? static_cast<double>(outcome.orders_open) / orders : 0;
}

/// With each open order's time so far.
double flow_of_all_s(const Outcome& outcome) {
  return (outcome.flow_s + outcome.open_flow_s) /
         std::max(1.0, static_cast<double>(outcome.orders_open + outcome.orders_done));
}

/// Some arrivals are always open at the horizon, and a few more in a variant with longer queues. That matters only if
/// it could account for much of a figure's fall.
bool is_flattered_by_open_arrivals(const Run& run, const Run& base, const Figure& one, double fall) {
  constexpr double kMuchOfTheFall = 0.5;
  const Estimate more_open = difference(run, base, share_open, Gaps::spoil);
  if (more_open.mean <= 0 || !distinguishable(run, base, more_open)) return false;
  if (one.key == "mean_flow_s" && difference(run, base, flow_of_all_s, Gaps::spoil).mean >= 0) return true;
  return more_open.mean >= kMuchOfTheFall * fall / estimate(base, one).mean.value_or(fall);
}

}  // namespace

HiddenWork::HiddenWork(const Run& run, const Run& base) {
  const Shop& shop = run.shop();
  if (&run == &base || !run.has_results() || !base.has_results() || (shop.horizon == kNever && shop.warmup == kNoTime))
    return;
  // Going through the orders takes time, so it waits until a figure has fallen.
  std::optional<Reasons> named;
  const bool has_arrivals = !shop.arrivals.empty();
  const bool is_shorter = shop.warmup > base.shop().warmup ||
                          (has_arrivals && shop.horizon - shop.warmup < base.shop().horizon - base.shop().warmup);
  std::vector<std::string> reasons;
  std::vector<std::string> labels;
  for (const std::string_view key : {"orders_late", "tardiness_s", "mean_flow_s", "setups", "cost"}) {
    const Figure& one = figure(key);
    const Estimate change = difference(run, base, one);
    if (change.mean >= 0 || !distinguishable(run, base, change)) continue;
    const bool is_lateness = key == "orders_late" || key == "tardiness_s";
    if (!named) named = reasons_in_named_orders(run, base);
    std::string reason = is_lateness ? named->for_lateness : named->for_work;
    if (is_shorter && key != "mean_flow_s") {
      reason = "is measured over a shorter period";
    } else if (reason.empty() && has_arrivals && !is_lateness &&
               is_flattered_by_open_arrivals(run, base, one, -change.mean.value_or(0))) {
      reason = "leaves more orders open at the horizon";
    }
    if (reason.empty()) continue;
    if (!contains(reasons, reason)) reasons.push_back(reason);
    flattered_.push_back(&one);
    labels.push_back(key == "orders_late" ? "late orders" : lower_case(one.label));
  }
  if (labels.empty()) return;
  text_ = fmt::format(
      "{}, which may be the only reason for the fall in {}; set simulation.horizon and simulation.warmup so that all "
      "the work is measured in both",
      listed(reasons), listed(labels));
}

std::optional<Diagnostic> hidden_work_warning(const Run& run, const Run& base) {
  const HiddenWork hidden(run, base);
  if (hidden.text().empty()) return std::nullopt;
  return Diagnostic(Severity::warning, run.scenario().origin_of({"simulation", "horizon"}),
                    fmt::format("compared with {}, {} {}", base.variant.name, run.variant.name, hidden.text()));
}

}  // namespace shoptwin

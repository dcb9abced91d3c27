#include "reports/explain/order_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

/// "3 firm orders and 1 forecast order".
std::string firm_and_forecast(long long firm, long long forecast) {
  if (firm == 0) return counted(forecast, "forecast order") + " and no firm one";
  if (forecast == 0) return counted(firm, "firm order") + " and no forecast one";
  return counted(firm, "firm order") + " and " + counted(forecast, "forecast order");
}

std::string completion_sentence(const Run& run, const OrderFigures& figures) {
  const WallClock& clock = run.shop().clock;
  if (figures.median == kNever) return "It is still open when the simulation ends.";
  if (!has_spread(run)) return fmt::format("It is done on {}.", clock.text(figures.median));
  return fmt::format(
      "It is done by {} in half of the simulated runs{}.", clock.text(figures.median),
      figures.ninetieth == kNever ? "" : ", and by " + clock.text(figures.ninetieth) + " in nine out of ten");
}

}  // namespace

std::vector<std::string> order_story(const Run& run, OrderId id) {
  const Shop& shop = run.shop();
  const Order& order = shop.orders[id];
  const OrderFigures figures = order_figures(run, id);
  std::vector<std::string> story{
      fmt::format("{} is for {} of {}, and {}.", order.title(), counted(order.quantity, "piece"),
                  shop.parts[order.part].name,
                  order.due == kNever ? "has no due date" : "is due on " + shop.clock.deadline_text(order.due)),
      completion_sentence(run, figures)};
  if (order.is_forecast) story.insert(story.begin() + 1, "It comes from the forecast, and no customer has placed it.");
  if (order.material_date > kNoTime)
    story.insert(story.begin() + 1, fmt::format("Its material comes on {}.", shop.clock.text(order.material_date)));
  if (figures.on_time.mean) {
    const bool is_at_risk = run.scenario().has_chance && falls_short(run, figures.on_time.mean);
    story.push_back(
        fmt::format("It is {}{}.", on_time_text(run, figures.times_on_time), is_at_risk ? ", so it is at risk" : ""));
  }
  if (figures.times_late > 0)
    story.push_back(fmt::format("{}: {}.", figures.times_on_time > 0 ? "Why it is late in some runs" : "Why it is late",
                                why_late(run, id, figures).text));
  return story;
}

std::string forecast_sentence(const Run& run) {
  const Shop& shop = run.shop();
  const auto forecast = std::ranges::count_if(shop.orders, &Order::is_forecast);
  if (forecast == 0) return "";
  std::string all =
      fmt::format("These figures are for {}.", firm_and_forecast(count_of(shop.orders) - forecast, forecast));
  const auto [ranked, at_risk] = orders_by_lateness(run);
  if (at_risk == 0) return all;
  const auto of_forecast =
      std::ranges::count_if(std::span(ranked).first(at_risk), [&](OrderId id) { return shop.orders[id].is_forecast; });
  return fmt::format("{} Those that are {} are {}.", all, run.scenario().has_chance ? "at risk" : "late",
                     firm_and_forecast(static_cast<long long>(at_risk) - of_forecast, of_forecast));
}

std::string changes_text(const std::vector<OrderChange>& changes, const Run& b) {
  using enum OrderChange::Kind;
  std::vector<std::string> parts;
  const auto add = [&](OrderChange::Kind kind, const char* one, const char* several, bool past_horizon = false) {
    const auto count = std::ranges::count_if(changes, [&](const OrderChange& change) {
      return change.kind == kind && (kind != later || change.passes_horizon() == past_horizon);
    });
    if (count > 0)
      parts.push_back(fmt::format("{} {}", parts.empty() ? counted(count, "order") : std::to_string(count),
                                  count == 1 ? one : several));
  };
  const bool chance = b.scenario().has_chance;
  add(late, chance ? "is newly at risk" : "becomes late", chance ? "are newly at risk" : "become late");
  add(later, "is no longer done before the simulation ends", "are no longer done before the simulation ends", true);
  add(safe, chance ? "is no longer at risk" : "is no longer late",
      chance ? "are no longer at risk" : "are no longer late");
  add(later, "is done later", "are done later");
  add(earlier, "is done earlier", "are done earlier");
  add(added, "is new", "are new");
  add(gone, "is gone", "are gone");
  if (parts.empty()) return "No order is done earlier or later.";
  const auto count_changed = [&](bool forecast) {
    return std::ranges::count_if(
        changes, [&](const OrderChange& one) { return one.kind != same && one.order().is_forecast == forecast; });
  };
  if (count_changed(true) == 0) return listed(parts) + ".";
  if (count_changed(false) == 0) return listed(parts) + ". No firm order changes.";
  return fmt::format("{}. Those are {}.", listed(parts), firm_and_forecast(count_changed(false), count_changed(true)));
}

}  // namespace shoptwin

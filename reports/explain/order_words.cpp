#include "reports/explain/order_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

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
  return parts.empty() ? "No order is done earlier or later." : listed(parts) + ".";
}

}  // namespace shoptwin

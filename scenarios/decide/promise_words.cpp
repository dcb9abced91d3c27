#include "scenarios/decide/promise_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/shortage.hpp"

namespace shoptwin {
namespace {

std::string harm_text(const std::vector<std::string>& harmed) {
  constexpr std::size_t kMostNamed = 4;
  return harmed.empty() ? "without endangering any other order"
                        : "but that endangers " + listed(harmed, "and", kMostNamed);
}

/// What the planner must do for the date to hold.
std::string place_text(const Run& booked, const Place& place, Instant earliest) {
  const WallClock& clock = booked.shop().clock;
  std::string release = place.release > earliest ? "Hold it back until " + clock.text(place.release)
                        : earliest > kNoTime     ? "Release it on " + clock.text(earliest)
                                                 : "Release it now";
  const Plan& plan = booked.plans.of(booked.shop(), OrderId(booked.shop().orders.size() - 1));
  for (const auto& [setup, until] : place.not_before)
    release += fmt::format(", keep it from {} (setup {}) until {}", booked.shop().machines[plan[setup].machine].name,
                           setup + 1, clock.text(until));
  const auto others = std::span(booked.shop().orders).first(booked.shop().orders.size() - 1);
  const auto all = [&](auto test) { return !others.empty() && std::ranges::all_of(others, test, &Order::priority); };
  if (all([&](int other) { return other < place.priority; }))
    return release + ", and let it go before all other orders.";
  if (all([&](int other) { return other > place.priority; }))
    return release + ", and let all other orders go before it.";
  const std::string priority = place.priority != 0 ? fmt::format(" with priority {}", place.priority) : "";
  if (!goes_by_dates(booked.scenario().dispatching.rule) || others.empty())
    return release + priority + ", and let it take its turn.";
  return fmt::format("{}{}, and in every queue rank it as if it were due on {}.", release, priority,
                     clock.deadline_text(place.rank_date));
}

std::string why_no_date(const Run& run, const Fit& soonest) {
  const OrderFigures figures = order_figures(run, OrderId(run.shop().orders.size() - 1));
  if (soonest.date != kNever)
    return "it cannot be done before the simulation ends (the horizon) without endangering other orders; lengthen "
           "simulation.horizon";
  if (figures.latest == kNever)
    return "it is not done when the simulation ends (the horizon); lengthen simulation.horizon";
  return "scrap too often leaves it no good piece; order more, or set simulation.remake: true";
}

}  // namespace

std::vector<std::string> explain_promise(const Promise& promise, const Run& booked, const Fit& soonest,
                                         bool is_soonest_first, const Fit& chosen, Instant earliest) {
  const WallClock& clock = booked.shop().clock;
  const Order& order = booked.shop().orders.back();
  const std::string what =
      fmt::format("{} of {}", counted(order.quantity, "piece"), booked.shop().parts[order.part].name);
  std::vector<std::string> sentences;
  if (promise.asked != kNever) {
    sentences.push_back(promise.meets_asked ? fmt::format("Yes, {} can be met, {}.", clock.deadline_text(promise.asked),
                                                          harm_text(chosen.harmed))
                                            : fmt::format("No, {} cannot be met.", clock.deadline_text(promise.asked)));
  }
  sentences.push_back(promise.date != kNever
                          ? fmt::format("{} can be promised for {} at the earliest, {}.", what,
                                        clock.deadline_text(to_the_minute(promise.date)), harm_text({}))
                          : fmt::format("No date can be promised for {}: {}.", what, why_no_date(booked, soonest)));
  if (soonest.date < promise.date) {
    sentences.push_back(fmt::format("{}, it could be done by {}, {}.",
                                    is_soonest_first ? "If it went first on every machine" : "At the very earliest",
                                    clock.deadline_text(to_the_minute(soonest.date)), harm_text(soonest.harmed)));
  }
  if (chosen.date == kNever) return sentences;
  const OrderFigures figures = order_figures(booked, OrderId(booked.shop().orders.size() - 1));
  sentences.push_back(
      fmt::format("Book it as {}, due {}{}. {}", order.name, clock.deadline_text(order.due),
                  booked.scenario().has_chance ? "; it is then " + on_time_text(booked, figures.times_on_time) : "",
                  place_text(booked, chosen.place, earliest)));
  if (is_short(booked, figures))
    sentences.push_back(
        fmt::format("It {}.", shortage_text(booked, OrderId(booked.shop().orders.size() - 1), figures)));
  return sentences;
}

}  // namespace shoptwin

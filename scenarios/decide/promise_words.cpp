#include "scenarios/decide/promise_words.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/gate.hpp"

namespace shoptwin {
namespace {

std::string harm_text(const Harmed& harmed) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> names = harmed.orders;
  names.insert(names.end(), harmed.streams.begin(), harmed.streams.end());
  return harmed.empty() ? "without endangering any other order"
                        : "but that endangers " + listed(names, "and", kMostNamed);
}

/// "one lot", "8 lots of 125 pieces" or "3 lots of up to 14 pieces".
std::string lots_text(const Making& making) {
  if (making.lots() == 1) return "one lot";
  return fmt::format("{} lots of {}{}", making.lots(), making.pieces % making.lot_size == 0 ? "" : "up to ",
                     counted(making.lot_size, "piece"));
}

/// What the planner must do for the date to hold.
std::string place_text(const Run& booked, const Place& place, Instant earliest) {
  const WallClock& clock = booked.shop().clock;
  std::string release = place.release > earliest ? "Hold it back until " + clock.text(place.release)
                        : earliest > kNoTime     ? "Release it on " + clock.text(earliest)
                                                 : "Release it now";
  const Plan& plan = booked.plans.of(booked.shop(), new_order(booked.shop()));
  for (const auto& [setup, until] : place.not_before)
    release += fmt::format(", keep it from {} (setup {}) until {}", booked.shop().machines[plan[setup].machine].name,
                           setup + 1, clock.text(until));
  std::vector<int> others;
  for (const OrderId id : booked.shop().orders.ids()) {
    if (id != new_order(booked.shop())) others.push_back(booked.shop().orders[id].priority);
  }
  const auto all = [&](auto test) { return !others.empty() && std::ranges::all_of(others, test); };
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
  const OrderFigures figures = order_figures(run, new_order(run.shop()));
  if (soonest.date != kNever)
    return "it cannot be done before the simulation ends (the horizon) without endangering other orders; lengthen "
           "simulation.horizon";
  if (figures.latest == kNever)
    return "it is not done when the simulation ends (the horizon); lengthen simulation.horizon";
  return figures.times_short > 0 ? "scrap leaves too few good pieces, however many are begun; check its steps' `scrap`"
                                 : "in too many of the simulated runs it is not done before the simulation ends (the "
                                   "horizon); lengthen simulation.horizon";
}

/// Nothing for an order without scrap.
std::string scrap_text(const Promise& promise, const Run& booked, int quantity) {
  if (promise.pieces > quantity) {
    return fmt::format(
        "To allow for scrap it is booked for {}, of which {} or more come out good with a chance of {:.6g}%.",
        counted(promise.pieces, "piece"), quantity, 100 * chance_of_whole_quantity(booked.scenario()));
  }
  return promise.remake ? fmt::format("It is booked with `remake`, so scrapped pieces are made again until it has {}.",
                                      counted(quantity, "good one"))
                        : "";
}

/// What the replications beyond the scenario's own have shown; nothing without chance.
std::string confirmation_text(const PromiseNotes& notes, Instant due) {
  const Fit& fit = notes.chosen;
  const int fresh = notes.draws.all - notes.draws.searched;
  if (fresh == 0) return "";
  const auto kept =
      std::ranges::count_if(std::span(fit.completions).last(fresh), [&](Instant done) { return done <= due; });
  std::string text =
      fmt::format("It is also on time in {} of {} further runs, which the search had not seen.", kept, fresh);
  if (!fit.unclear) return text;
  return fmt::format(
      "{} Risks that chance could explain do not count; the largest is to {}, which is on time in {:.0f}% of {} runs "
      "instead of {:.0f}%.",
      text, fit.unclear->name, 100 * fit.unclear->on_time_after, notes.draws.searched,
      100 * fit.unclear->on_time_before);
}

}  // namespace

std::vector<std::string> explain_promise(const Promise& promise, const Run& booked, const PromiseNotes& notes) {
  const WallClock& clock = booked.shop().clock;
  const OrderId id = new_order(booked.shop());
  const Order& order = booked.shop().orders[id];
  const Fit& chosen = notes.chosen;
  const Fit& soonest = notes.soonest;
  const std::string what =
      fmt::format("{} of {}", counted(notes.quantity, "piece"), booked.shop().parts[order.part].name);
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
  if (notes.is_split) {
    sentences.push_back(
        fmt::format("That is in {}. In one lot, {}.", lots_text(notes.promised),
                    promise.one_lot_date == kNever
                        ? "no date could be promised"
                        : "the date would be " + clock.deadline_text(to_the_minute(promise.one_lot_date))));
  }
  if (soonest.date < promise.date) {
    sentences.push_back(
        fmt::format("{}, it could be done by {}, {}.",
                    notes.is_soonest_first ? "If it went first on every machine" : "At the very earliest",
                    clock.deadline_text(to_the_minute(soonest.date)), harm_text(soonest.harmed)));
  }
  if (chosen.date == kNever) return sentences;
  const Making making{promise.pieces, promise.lot_size, promise.remake};
  sentences.push_back(fmt::format("Book it as {}, due {}{}{}. {}", order.name, clock.deadline_text(order.due),
                                  making.lots() > 1 || notes.is_split ? ", in " + lots_text(making) : "",
                                  booked.scenario().has_chance
                                      ? "; it is then " + on_time_text(booked, order_figures(booked, id).times_on_time)
                                      : "",
                                  place_text(booked, chosen.place, notes.earliest)));
  if (falls_short(booked, order_figures(booked, id).on_time.mean)) {
    sentences.emplace_back(
        "Once it is booked, its pieces come off the forecast. That changes the queues, and it is then at risk; ask for "
        "a later date.");
  }
  sentences.push_back(scrap_text(promise, booked, notes.quantity));
  sentences.push_back(confirmation_text(notes, order.due));
  std::erase(sentences, "");
  return sentences;
}

}  // namespace shoptwin

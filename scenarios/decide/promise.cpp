#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/decide/fitting.hpp"
#include "scenarios/experiment/gate.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/experiment/shortage.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// For the search, on all cores together: a planner waits for it, with the customer on the line.
constexpr double kPromiseEffortNs = 3.2e9;
/// On top of that, for a due date that is earlier than the promise.
constexpr double kDueDateEffortNs = 1.6e9;

/// People are told whole minutes, and those must not be too early.
Instant to_the_minute(Instant date) { return date == kNever ? kNever : std::chrono::ceil<std::chrono::minutes>(date); }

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
  return fmt::format("{}{}, and rank it as if it were due on {}.", release, priority,
                     clock.deadline_text(place.rank_date));
}

std::string why_no_date(const Run& run, const Fit& soonest) {
  const OrderFigures figures = order_figures(run, OrderId(run.shop().orders.size() - 1));
  if (soonest.date != kNever)
    return "wherever it is done by the horizon, it endangers others; lengthen simulation.horizon";
  if (figures.latest == kNever) return "it is not done by the horizon; lengthen simulation.horizon";
  return "scrap too often leaves it no good piece; order more, or set simulation.remake: true";
}

std::vector<std::string> explanation_of(const Promise& promise, const Run& booked, const Fit& soonest,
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
                          ? fmt::format("{} can be promised for {}, {}.", what,
                                        clock.deadline_text(to_the_minute(promise.date)), harm_text({}))
                          : fmt::format("No date can be promised for {}: {}.", what, why_no_date(booked, soonest)));
  if (soonest.date < promise.date) {
    sentences.push_back(fmt::format("{}, it could be done by {}, {}.",
                                    is_soonest_first ? "Going first everywhere" : "At the very earliest",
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

void warn_of_sequences(const Run& booked, Problems& problems) {
  const Table<GroupId, std::vector<OrderSetup>>& sequence = booked.scenario().dispatching.sequence;
  std::vector<std::string> names;
  for (const Setup& setup : booked.plans.of(booked.shop(), OrderId(booked.shop().orders.size() - 1))) {
    const std::string& name = booked.shop().machines[setup.machine].name;
    if (!sequence.empty() && !sequence[setup.machine].empty() && !contains(names, name)) names.push_back(name);
  }
  if (!names.empty()) {
    problems.warning({}, "the new order comes behind the fixed sequence of {}; without that, its dates may be earlier",
                     listed(names));
  }
}

}  // namespace

Decision promise(const Document& document, const Variant& base, const Enquiry& enquiry, const Execution& given,
                 Problems& problems) {
  KnownPlans known_plans;
  const Execution execution{given.jobs, given.progress, &known_plans};
  Booking booking(enquiry, document, *base.scenario, problems);
  Decision decision;
  std::vector<Run>& runs = decision.study.runs;
  decision.study.command = "promise";
  const bool has_work = !base.scenario->shop.orders.empty() || !base.scenario->shop.arrivals.empty();
  if (has_work) runs = run_variants({base}, execution, problems);
  if (has_work && !runs[0].has_results()) return decision;
  runs.reserve(2);
  const Run* before = has_work ? runs.data() : nullptr;

  // Each is read as `run --with` would read it, so that the figures cannot differ from that.
  Problems repeated;
  const auto variant_at = [&](const Place& place, Instant due) {
    Variant variant = read_base(document.with_text(booking.overlay(place, due), "the new order", repeated), repeated);
    variant.name = "booked";
    return variant;
  };
  const auto planned = [&] {
    Run run;
    run.variant = variant_at({0, booking.earliest(), booking.earliest()}, kNever);
    check_for_simulation(run.scenario(), repeated);
    repeated.stop_on_errors();
    make_plans({&run, 1}, {}, execution);
    return run;
  };
  Run booked = planned();
  // The routing of a part that nobody had ordered is read only now.
  for (const Diagnostic& warning : repeated.take()) problems.add(warning);
  // The new order is about to get a due date.
  problems.withdraw_warnings_that_end(kWhileNoDueDate);
  if (!booked.findings.empty()) {
    runs.push_back(std::move(booked));
    return decision;
  }
  booking.keep_plans(before, booked);
  booked = planned();
  warn_of_sequences(booked, problems);

  const Standing standing = has_work ? Standing(run_until_all_done(*before)) : Standing();
  const std::vector<Ladder> ladders = places_to_try(booked, before, booking.earliest());
  Fitting fitting(booked, standing, execution);
  const bool is_asked = booking.asked() != kNever;
  const Fit first = fitting.at(first_place(booked, booking.earliest()));
  Fit harmless = fitting.earliest_harmless(ladders, first, kPromiseEffortNs);
  Fit chosen = harmless;
  if (is_asked && harmless.date > booking.asked()) {
    const Fit in_time = fitting.least_harmful(ladders, booking.asked(), first, kDueDateEffortNs);
    if (in_time.date <= booking.asked()) chosen = in_time;
    if (chosen.harmed.empty()) harmless = chosen;
  }
  // Going first is not always the quickest: behind another lot the order may save a changeover.
  const Fit soonest = std::ranges::min({first, harmless, chosen}, {}, &Fit::date);
  const Promise found{
      booking.name(), harmless.date, soonest.date, booking.asked(), is_asked && chosen.date <= booking.asked(), {}};

  const Instant due = found.meets_asked ? found.asked : to_the_minute(found.date);
  const Place& place = chosen.date != kNever ? chosen.place : first.place;
  runs.push_back(std::move(run_variants({variant_at(place, due)}, execution, repeated).front()));
  if (!runs.back().has_results()) return decision;
  pay_alike(runs);
  decision.study.promise = found;
  decision.study.promise->explanation =
      explanation_of(found, runs.back(), soonest, soonest.date == first.date, chosen, booking.earliest());
  if (chosen.date != kNever) decision.overlay = booking.overlay(place, due);
  return decision;
}

}  // namespace shoptwin

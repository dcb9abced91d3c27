#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/decide/fitting.hpp"
#include "scenarios/decide/promise_words.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/experiment/whole_run.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

/// For the search, on all cores together: a planner waits for it, with the customer on the line.
constexpr double kPromiseEffortNs = 3.2e9;
/// On top of that, for a due date that is earlier than the promise.
constexpr double kDueDateEffortNs = 1.6e9;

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

/// `base_runs` has the base's run, or nothing if the shop has no work.
Decision answer_to(const Enquiry& enquiry, Booking booking, const Document& document, std::vector<Run> base_runs,
                   const Execution& execution, Problems& problems) {
  Decision decision;
  std::vector<Run>& runs = decision.study.runs = std::move(base_runs);
  decision.study.command = "promise";
  const bool has_work = !runs.empty();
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
  Fit harmless = fitting.earliest_harmless(ladders, first, enquiry.effort * kPromiseEffortNs);
  Fit chosen = harmless;
  if (is_asked && harmless.date > booking.asked()) {
    const Fit in_time = fitting.least_harmful(ladders, booking.asked(), first, enquiry.effort * kDueDateEffortNs);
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
  decision.study.promise->lot_size = runs.back().shop().orders.back().lot_size;
  decision.study.promise->remake = runs.back().shop().orders.back().remake;
  decision.study.promise->pieces = enquiry.quantity;
  decision.study.promise->explanation =
      explain_promise(found, runs.back(), soonest, soonest.date == first.date, chosen, booking.earliest());
  if (chosen.date != kNever) decision.overlay = booking.overlay(place, due);
  return decision;
}

}  // namespace

std::vector<Decision> promise_each(const Document& document, const Variant& base, std::span<const Enquiry> enquiries,
                                   const Execution& given, Problems& problems) {
  KnownPlans known_plans;
  const Execution execution{given.jobs, given.progress, &known_plans};
  std::vector<Booking> bookings;
  for (const Enquiry& enquiry : enquiries) bookings.emplace_back(enquiry, document, *base.scenario, problems);
  const bool has_work = !base.scenario->shop.orders.empty() || !base.scenario->shop.arrivals.empty();
  const std::vector<Run> base_runs = has_work ? run_variants({base}, execution, problems) : std::vector<Run>();
  std::vector<Decision> decisions;
  for (std::size_t i = 0; i < enquiries.size(); ++i)
    decisions.push_back(answer_to(enquiries[i], bookings[i], document, base_runs, execution, problems));
  return decisions;
}

Decision promise(const Document& document, const Variant& base, const Enquiry& enquiry, const Execution& execution,
                 Problems& problems) {
  return std::move(promise_each(document, base, {&enquiry, 1}, execution, problems).front());
}

}  // namespace shoptwin

#include <algorithm>
#include <memory>

#include "planner/core/words.hpp"
#include "scenarios/decide/decisions.hpp"
#include "scenarios/decide/fitting.hpp"
#include "scenarios/decide/promise_words.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/money.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

void warn_of_sequences(const Run& booked, Problems& problems) {
  const Table<GroupId, std::vector<OrderSetup>>& sequence = booked.scenario().dispatching.sequence;
  std::vector<std::string> names;
  for (const Setup& setup : booked.plans.of(booked.shop(), new_order(booked.shop()))) {
    const std::string& name = booked.shop().machines[setup.machine].name;
    if (!sequence.empty() && !sequence[setup.machine].empty() && !contains(names, name)) names.push_back(name);
  }
  if (!names.empty()) {
    problems.warning({}, "the new order comes behind the fixed sequence of {}; without that, its dates may be earlier",
                     listed(names));
  }
}

/// The date that the new order meets in the `on_time` share of a run's replications.
Instant date_met(const Run& booked) {
  const OrderId id = new_order(booked.shop());
  std::vector<Instant> completions;
  for (const auto& [number, outcome] : booked.results.outcomes) completions.push_back(outcome.orders[id].completion);
  return date_missed_by(completions, misses_allowed(booked.scenario()));
}

/// One way to make the order, with the search for its place.
struct Way {
  Booking booking;
  Run run{};  ///< With its plans, and no results.
  std::unique_ptr<Fitting> fitting{};
  Fit harmless{};
};

/// A way, and a place for it.
struct Proposal {
  const Way* way = nullptr;
  Fit fit;
};

/// Answers one enquiry.
class Promising {
 public:
  Promising(const Enquiry& enquiry, const Document& document, Standing& before, const Execution& execution)
      : enquiry_(enquiry), document_(document), before_(before), execution_(execution) {}

  Decision answer(const Booking& booking, Problems& problems) {
    Decision decision;
    decision.study.command = "promise";
    std::vector<Run>& runs = decision.study.runs;
    if (before_.run() != nullptr) runs.push_back(*before_.run());
    if (!runs.empty() && !runs[0].has_results()) return decision;

    Way whole = way_of(booking);
    // The routing of a part that nobody had ordered is read only now.
    for (const Diagnostic& warning : repeated_.take()) problems.add(warning);
    // The new order is about to get a due date.
    problems.withdraw_warnings_that_end(kWhileNoDueDate);
    if (whole.run.findings.empty()) allow_for_scrap(whole);
    if (!whole.run.findings.empty()) {
      runs.push_back(std::move(whole.run));
      return decision;
    }
    warn_of_sequences(whole.run, problems);
    search(whole, kNever);
    std::optional<Way> split = enquiry_.lot_size ? std::nullopt : in_lots(whole);
    const Way& promised = split && split->harmless.date != kNever ? *split : whole;
    const Proposal chosen = choose(whole, split, promised);
    book(whole, promised, chosen, decision);
    return decision;
  }

 private:
  /// It is read as `run --with` would read it, so that the figures cannot differ from that.
  Variant variant_of(const Booking& booking, const Place& place, Instant due) {
    Variant variant =
        read_base(document_.with_text(booking.overlay(place, due), "the new order", repeated_), repeated_);
    variant.name = "booked";
    return variant;
  }

  Way way_of(const Booking& booking) {
    Way way{booking};
    const auto plan = [&] {
      way.run = Run();
      way.run.variant = variant_of(way.booking, {0, booking.earliest(), booking.earliest()}, kNever);
      check_for_simulation(way.run.scenario(), repeated_);
      repeated_.stop_on_errors();
      make_plans({&way.run, 1}, {}, execution_);
    };
    plan();
    if (way.run.findings.empty() && way.booking.keep_plans(before_.run(), way.run)) plan();
    return way;
  }

  Way way_of(Booking booking, const Making& making) {
    booking.make_it(making);
    return way_of(booking);
  }

  void allow_for_scrap(Way& way) {
    const Making making = with_scrap_allowed_for(way.run, way.booking.earliest());
    if (making == way.booking.making()) {
      // Either there is no scrap, or no allowance would do.
      least_good_ = enquiry_.quantity;
      return;
    }
    way = way_of(way.booking, making);
  }

  void search(Way& way, Instant latest) {
    way.fitting =
        std::make_unique<Fitting>(way.run, least_good_, way.booking.earliest(), enquiry_.effort, before_, execution_);
    way.harmless = way.fitting->earliest_harmless(latest);
  }

  /// The order in several lots, if those could be sooner. It has a harmless date only if that is clearly sooner.
  std::optional<Way> in_lots(const Way& whole) {
    /// Of the time until the date for one lot, which is the less exact the further off it is.
    constexpr int kPartsOfTime = 20;
    const Instant earliest = whole.booking.earliest();
    const std::optional<Making> making = split_into_lots(whole.run, earliest);
    if (!making) return std::nullopt;
    Way split = way_of(whole.booking, *making);
    if (!split.run.findings.empty()) return std::nullopt;
    const Instant date = whole.harmless.date;
    search(split, date == kNever ? kNever : date - std::max(kLeastGainOfLots, (date - earliest) / kPartsOfTime));
    return split;
  }

  /// For a due date, one lot is taken unless several endanger fewer orders.
  Proposal choose(const Way& whole, const std::optional<Way>& split, const Way& promised) const {
    const Instant asked = whole.booking.asked();
    if (asked == kNever) return {&promised, promised.harmless};
    if (whole.harmless.date <= asked) return {&whole, whole.harmless};
    if (promised.harmless.date <= asked) return {&promised, promised.harmless};
    Proposal best{&whole, whole.fitting->least_harmful(asked)};
    if (split && (best.fit.date == kNever || !best.fit.harmed.empty())) {
      const Fit fit = split->fitting->least_harmful(asked);
      if (fit.date != kNever && (best.fit.date == kNever || fit.harmed.count() < best.fit.harmed.count()))
        best = {&*split, fit};
    }
    return best.fit.date != kNever ? best : Proposal{&promised, promised.harmless};
  }

  void book(const Way& whole, const Way& promised, const Proposal& chosen, Decision& decision) {
    const Booking& booking = chosen.way->booking;
    // The search for a due date may come upon a harmless place that the first search had missed.
    const bool is_sooner = chosen.fit.harmed.empty() && chosen.fit.date < promised.harmless.date;
    const Proposal harmless = is_sooner ? chosen : Proposal{&promised, promised.harmless};
    // Going first is not always the quickest: behind another lot the order may save a changeover. Where it harms
    // nobody, it has been a candidate for the promise.
    const Fit& first = harmless.way->fitting->first();
    Fit soonest =
        std::ranges::min({harmless.fit, chosen.fit, first.harmed.empty() ? harmless.fit : first}, {}, &Fit::date);
    Promise found{.order = booking.name(),
                  .date = harmless.fit.date,
                  .first = soonest.date,
                  .asked = booking.asked(),
                  .meets_asked = booking.asked() != kNever && chosen.fit.date <= booking.asked(),
                  .explanation = {},
                  .lot_size = booking.making().lot_size,
                  .remake = booking.making().remake,
                  .pieces = booking.making().pieces,
                  .one_lot_date = harmless.way != &whole ? whole.harmless.date : kNever,
                  .harmed = chosen.fit.harmed};

    const Place& place = chosen.fit.date != kNever ? chosen.fit.place : chosen.way->fitting->first().place;
    const auto due = [&] { return found.meets_asked ? found.asked : to_the_minute(found.date); };
    std::vector<Run>& runs = decision.study.runs;
    const auto booked_run = [&] {
      return std::move(run_variants({variant_of(booking, place, due())}, execution_, repeated_).front());
    };
    runs.push_back(booked_run());
    // With its due date, the order takes its pieces off the forecast. That stirs the queues, and can make it later.
    constexpr int kMostCorrections = 4;
    for (int round = 0; round < kMostCorrections && found.books() && !found.meets_asked && runs.back().has_results();
         ++round) {
      const Instant met = date_met(runs.back());
      if (met <= due() || met == kNever) break;
      if (found.first == found.date) found.first = soonest.date = met;
      found.date = met;
      runs.back() = booked_run();
    }
    if (!runs.back().has_results()) return;
    pay_alike(runs);
    found.explanation =
        explain_promise(found, runs.back(),
                        {enquiry_.quantity, booking.earliest(), harmless.way->booking.making(), harmless.way != &whole,
                         soonest, soonest.place == first.place, chosen.fit, chosen.way->fitting->draws()});
    if (chosen.fit.date != kNever) decision.overlay = booking.overlay(place, due());
    decision.study.promise = std::move(found);
  }

  const Enquiry& enquiry_;
  const Document& document_;
  Standing& before_;
  const Execution& execution_;
  Problems repeated_;
  /// Where more pieces are begun, the rare run that still falls short says nothing of the date.
  int least_good_ = 1;
};

}  // namespace

std::vector<Decision> promise_each(const Document& document, const Variant& base, std::span<const Enquiry> enquiries,
                                   const Execution& given, Problems& problems) {
  KnownPlans known_plans;
  const Execution execution{given.jobs, given.progress, &known_plans};
  std::vector<Booking> bookings;
  for (const Enquiry& enquiry : enquiries) bookings.emplace_back(enquiry, document, *base.scenario, problems);
  const bool has_work = !base.scenario->shop.orders.empty() || !base.scenario->shop.arrivals.empty();
  const std::vector<Run> base_runs = has_work ? run_variants({base}, execution, problems) : std::vector<Run>();
  Standing before(has_work ? base_runs.data() : nullptr);
  std::vector<Decision> decisions;
  for (std::size_t i = 0; i < enquiries.size(); ++i)
    decisions.push_back(Promising(enquiries[i], document, before, execution).answer(bookings[i], problems));
  return decisions;
}

Decision promise(const Document& document, const Variant& base, const Enquiry& enquiry, const Execution& execution,
                 Problems& problems) {
  return std::move(promise_each(document, base, {&enquiry, 1}, execution, problems).front());
}

}  // namespace shoptwin

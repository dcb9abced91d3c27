#include "reports/explain/answer.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/explain/capacity_words.hpp"
#include "reports/explain/cell_words.hpp"
#include "reports/explain/finding_words.hpp"
#include "reports/explain/order_words.hpp"
#include "reports/explain/payback_words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/hidden_work.hpp"
#include "scenarios/experiment/lateness.hpp"

namespace shoptwin {
namespace {

std::string when_done(const Run& run) {
  const WallClock& clock = run.shop().clock;
  const std::optional<double> mean = estimate(run, figure("makespan_s")).mean;
  if (!mean || !run.shop().arrivals.empty()) {
    const auto count = [&](std::string_view key) {
      const Estimate value = estimate(run, figure(key));
      return Amounts(Measure::count, value.ci95).text(value.mean.value_or(0));
    };
    return fmt::format("By {}, {} orders are done and {} are still open{}.", clock.deadline_text(run.shop().horizon),
                       count("orders_done"), count("orders_open"), run.scenario().has_chance ? ", on average" : "");
  }
  std::vector<double> makespans;
  for (const auto& [number, outcome] : run.results.outcomes) makespans.push_back(seconds(outcome.makespan));
  // A mean can fall in a night or a weekend, when no run ends; so the dates are those of real runs.
  const Instant median = from_seconds(percentile(makespans, 0.5));
  const Instant late = from_seconds(percentile(makespans, 0.9));
  if (!run.scenario().has_chance || makespans.size() == 1)
    return fmt::format("All work is done on {}, {} after the start.", clock.text(median), spoken(median));
  return fmt::format("All work is done by {} in half of the simulated runs, and by {} in nine out of ten.",
                     clock.text(median), clock.text(late));
}

std::string arrivals_on_time(const Run& run) {
  std::vector<std::string> shares;
  for (std::size_t stream = 0; stream < run.shop().arrivals.size(); ++stream) {
    if (const auto share = stream_figures(run, stream).share())
      shares.push_back(fmt::format("{:.3g}% of {}", 100 * *share, run.shop().arrivals[stream].pattern.name));
  }
  return shares.empty() ? ""
                        : fmt::format("Of the orders that keep arriving, {} are on time.", listed(shares, "and", 6));
}

/// The bottleneck is by definition a machine, but what it waits for may be the better thing to buy.
std::string bottleneck_text(const Run& run, GroupId id) {
  std::string text =
      fmt::format("The bottleneck is {}, the busiest work centre. From {}, it is busy {:.0f}% of its open time",
                  run.shop().machines[id].name, measured_span_text(run), 100 * utilization(run, id).mean.value_or(0));
  const MachineGroup& group = run.shop().machines[id];
  for (const auto& [state, words] :
       {std::pair{MachineState::waiting_fixture, "waits for a fixture"},
        {MachineState::waiting_tool,
         group.pool > 0 && group.magazine ? "waits for a tool or for pockets" : "waits for a tool"},
        {MachineState::waiting_crew, "waits for people"},
        {MachineState::held, group.pool > 0 ? "has no pallet that it can cut" : "stands still with a lot on it"},
        {MachineState::down, "is down"}}) {
    const auto share = [&, wait = state](const Outcome& o) {
      return ratio(o.machines[id].in(wait), o.machines[id].available());
    };
    if (const double lost = over_replications(run, share, Gaps::are_skipped).mean.value_or(0); lost >= 0.1) {
      text += fmt::format(" and {} {:.0f}% of the time", words, 100 * lost);
    }
  }
  // A furnace that is always busy may yet have room to spare.
  if (const std::optional<double> full = fill(run, id).mean)
    text += fmt::format(", with charges that are {:.0f}% full", 100 * *full);
  if (const std::optional<double> station = station_utilization(run, id).mean)
    text += fmt::format(". Its loading station is busy {:.0f}% of the time", 100 * *station);
  const std::optional<TimeSpent> wait = longest_wait(run);
  if (!wait || (wait->cause == Cause::queue && GroupId(wait->subject) == id)) return text + ".";
  return fmt::format(
      "{}. But orders lose most time {}{}: about {}, added up over all orders.", text,
      wait->cause == Cause::pallet ? "through " : "", cause_text(run.shop(), *wait),
      // The accounts have no interval, so under chance this keeps two digits.
      Amounts(Measure::duration, run.scenario().has_chance ? seconds(wait->time) / 10 : 0).text(seconds(wait->time)));
}

/// A variant can finish all work sooner, and still make more orders late.
std::string drawback_of(const Run& variant, const Run& base) {
  for (const std::string_view key : {"orders_late", "tardiness_s"}) {
    const Estimate change = difference(variant, base, figure(key));
    if (!distinguishable(variant, base, change) || change.mean <= 0) continue;
    const Amounts amounts(figure(key).measure, change.ci95);
    return fmt::format(" But it raises the {} by {}.", key == "orders_late" ? "number of late orders" : "tardiness",
                       amounts.text(change.mean.value_or(0)) + amounts.interval());
  }
  return "";
}

}  // namespace

std::string orders_at_risk(const Run& run) {
  const auto [ranked, at_risk] = orders_by_lateness(run);
  std::vector<std::string> risky;
  for (const OrderId id : std::span(ranked).first(at_risk)) risky.push_back(run.shop().orders[id].title());
  int dated = 0;
  int undecided = 0;
  for (const OrderId id : run.shop().orders.ids()) {
    if (run.shop().orders[id].due == kNever) continue;
    ++dated;
    const OrderFigures figures = order_figures(run, id);
    undecided += figures.on_time.mean ? 0 : 1;
  }
  const bool arrivals_are_due =
      std::ranges::any_of(run.shop().arrivals, [](const Arrivals& stream) { return stream.due_after.has_value(); });
  if (dated == 0) return arrivals_are_due ? "" : "No order has a due date, so lateness is not judged.";
  const std::string rest = undecided > 0 ? fmt::format(" {} still open, and not yet due, when the simulation ends.",
                                                       undecided == 1 ? "One is" : fmt::format("{} are", undecided))
                                         : "";
  if (risky.empty())
    return fmt::format("No {}order is at risk of being late ({} {} a due date).{}", arrivals_are_due ? "named " : "",
                       dated, dated == 1 ? "has" : "have", rest);
  const std::string how = run.scenario().has_chance ? fmt::format("at risk (on time in under {:.6g}% of the runs)",
                                                                  100 * run.scenario().checks.on_time)
                                                    : "late";
  // A table follows wherever this is shown.
  constexpr std::size_t kMostNamed = 3;
  return fmt::format("{} of {} with a due date {} {}{}.{}", risky.size(), counted(dated, "order"),
                     risky.size() == 1 ? "is" : "are", how, risky.size() <= kMostNamed ? ": " + listed(risky) : "",
                     rest);
}

// The variant with the largest clear gain, in the first figure that has one.
std::string best_variant(const Study& study) {
  const Run& base = study.runs.front();
  bool is_any_flattered = false;
  for (const std::string_view key : {"tardiness_s", "makespan_s", "mean_flow_s"}) {
    const Run* best = nullptr;
    Estimate gain{0, {}};
    for (const Run& run : study.runs) {
      const Estimate change = difference(run, base, figure(key));
      if (!distinguishable(run, base, change) || change.mean >= gain.mean) continue;
      if (HiddenWork(run, base).flatters(figure(key))) {
        is_any_flattered = true;
      } else {
        std::tie(best, gain) = std::pair(&run, change);
      }
    }
    if (best == nullptr) continue;
    const Amounts amounts(figure(key).measure, gain.ci95);
    return fmt::format("Of the variants, {} lowers the {} most, by {}.{}", "'" + best->variant.name + "'",
                       lower_case(figure(key).label), amounts.text(-gain.mean.value_or(0)) + amounts.interval(),
                       drawback_of(*best, base));
  }
  if (!base.has_results()) return "";
  return fmt::format("No variant clearly lowers the tardiness, the makespan or the flow time{}.",
                     is_any_flattered ? ", except by moving work out of the period that is measured" : "");
}

std::vector<std::string> answer(const Study& study, const Run& run, const Capacity& capacity) {
  std::vector<std::string> sentences{when_done(run), orders_at_risk(run), forecast_sentence(run),
                                     arrivals_on_time(run)};
  for (const Diagnostic& left_out : left_out_findings(run.scenario(), kLeftOutInAnswer))
    sentences.push_back(left_out.message + ".");
  if (const GroupId id = bottleneck(run)) sentences.push_back(bottleneck_text(run, id));
  std::ranges::copy(capacity_sentences(run, capacity), std::back_inserter(sentences));
  if (!capacity.is_led_by_plan()) sentences.push_back(stock_sentence(run));
  if (study.feedback) {
    sentences.insert(sentences.begin(),
                     "Compared with the baseline (the shop before `optimize`): " + study.feedback->explanation.at(0));
  } else if (study.promise || (study.remedy && study.command == "remedy" && !capacity.is_led_by_plan())) {
    const std::vector<std::string>& asked = study.promise ? study.promise->explanation : study.remedy->explanation;
    sentences.front().insert(0, study.promise ? "The shop with this order: " : "The shop as it is now: ");
    sentences.insert(sentences.begin(), asked.begin(), asked.begin() + std::min<std::ptrdiff_t>(2, std::ssize(asked)));
  } else if (study.runs.size() > 1 && study.command != "remedy") {
    sentences.push_back(best_variant(study));
  }
  if (study.remedy && study.command != "remedy" && !capacity.is_led_by_plan())
    sentences.push_back(remedy_in_brief(study, run, false));
  if (study.verdict) sentences.push_back(verdict_text(*study.verdict, run));
  std::erase(sentences, "");
  return sentences;
}

std::string promise_headline(const Promise& promise, const WallClock& clock) {
  const std::string date =
      promise.date == kNever ? "No date can be promised without endangering other orders."
                             : fmt::format("Promise it for {}.",
                                           clock.deadline_text(std::chrono::ceil<std::chrono::minutes>(promise.date)));
  if (promise.asked == kNever) return promise.date == kNever ? "No date can be promised." : date;
  const std::string asked = clock.deadline_text(promise.asked);
  if (!promise.meets_asked) return fmt::format("{} cannot be met. {}", asked, date);
  return promise.date <= promise.asked ? fmt::format("{} can be met.", asked)
                                       : fmt::format("{} can be met, but only by endangering other orders.", asked);
}

}  // namespace shoptwin

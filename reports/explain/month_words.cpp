#include "reports/explain/month_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/payback_words.hpp"
#include "scenarios/experiment/amounts.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

/// A table follows wherever the sentences are shown.
constexpr std::size_t kShortagesInFull = 3;
constexpr std::size_t kShortagesNamed = 5;

std::string so_many(ResourceKind kind, int count) {
  constexpr std::array<std::pair<const char*, const char*>, 3> kNouns{
      {{"machine", "machines"}, {"person", "people"}, {"copy", "copies"}}};
  const auto [one, several] = kNouns[static_cast<std::size_t>(kind)];
  return fmt::format("{} {}", count, count == 1 ? one : several);
}

std::string whole_hours(double time_s) {
  constexpr double kHourS = 3600;
  return Amounts(Measure::count, {}).text(std::max(1.0, std::round(time_s / kHourS))) + " h";
}

/// "only in Mar 2027", or "in every month from Jan 2028 on".
std::string when_short(const MonthlyCapacity& plan, const ResourceMonths& resource) {
  constexpr std::size_t kMonthsNamed = 3;
  std::vector<std::string> names;
  std::size_t lasting = 0;
  for (std::size_t month = 0; month < plan.months.size(); ++month) {
    if (resource.months[month].is_short()) names.push_back(month_name(plan.months[month]));
    lasting = resource.months[month].is_short() ? lasting + 1 : 0;
  }
  if (names.size() == 1) return "only in " + names.front();
  if (lasting < kMonthsNamed && names.size() <= kMonthsNamed) return "in " + listed(names);
  const std::string how_often = fmt::format("in {} of the {} months", names.size(), plan.months.size());
  if (lasting < kMonthsNamed) return fmt::format("{}, first in {}", how_often, names.front());
  const std::string& since = names[names.size() - lasting];
  return lasting == names.size()
             ? fmt::format("in every month from {} on", since)
             : fmt::format("{}: first in {}, and without a break from {} on", how_often, names.front(), since);
}

/// For a resource that is short.
std::string shortage_in_full(const MonthlyCapacity& plan, const ResourceMonths& resource) {
  const std::string is_short = fmt::format("{} is short {}.", resource_title(resource), when_short(plan, resource));
  const int worst = resource.neediest();
  const MonthLoad& load = resource.months[worst];
  const std::string then = resource.months_short() == 1 ? "Then" : "In " + month_name(plan.months[worst]);
  const std::optional<int> needed = load.needed();
  if (!needed)
    return fmt::format("{} {} it has {} of work and no shift.", is_short, then, whole_hours(load.required_s()));
  const std::string has =
      load.count > 0 ? fmt::format("has {} (a load of {})", mean_count_text(load.count), share_text(load)) : "has none";
  return fmt::format("{} {} it needs {} and {}.", is_short, then, so_many(resource.kind, *needed), has);
}

/// "saw and mill run short in Feb 2027; lathe in May 2027."
std::string first_shortages(const MonthlyCapacity& plan, const Outlook& outlook) {
  std::map<int, std::vector<std::string>> by_month;
  for (const std::size_t place : outlook.shortages())
    by_month[outlook.resources[place].first_short().value_or(0)].push_back(resource_title(outlook.resources[place]));
  std::vector<std::string> parts;
  std::size_t later = 0;
  for (const auto& [month, titles] : by_month) {
    if (parts.size() == kShortagesNamed) {
      later += titles.size();
      continue;
    }
    const char* verb = !parts.empty() ? "" : titles.size() == 1 ? " first runs short" : " first run short";
    parts.push_back(
        fmt::format("{}{} in {}", listed(titles, "and", kShortagesNamed), verb, month_name(plan.months[month])));
  }
  if (later > 0) parts.push_back(fmt::format("and {} more later", later));
  return fmt::format("{}.", fmt::join(parts, "; "));
}

std::string nothing_is_short(const MonthlyCapacity& plan, const Outlook& outlook) {
  const std::optional<std::size_t> place = outlook.fullest();
  if (!place) return "nothing runs short.";
  const ResourceMonths* const fullest = &outlook.resources[*place];
  return fmt::format("nothing runs short. The highest load is {}, on {} in {}.",
                     share_text(fullest->months[fullest->peak()]), resource_title(*fullest),
                     month_name(plan.months[fullest->peak()]));
}

std::vector<std::string> expected_sentences(const MonthlyCapacity& plan) {
  const char* under = plan.has_forecast ? "Under the forecast" : "Month by month";
  std::vector<std::size_t> places = plan.expected.shortages();
  if (places.empty()) return {fmt::format("{}, {}", under, nothing_is_short(plan, plan.expected))};
  if (places.size() == 1)
    return {fmt::format("{}, {}", under, shortage_in_full(plan, plan.expected.resources[places[0]]))};
  std::vector<std::string> sentences{fmt::format("{}, {}", under, first_shortages(plan, plan.expected))};
  sort_stably(places, std::greater(), [&](std::size_t place) { return plan.expected.resources[place].months_short(); });
  for (const std::size_t place : std::span(places).first(std::min(places.size(), kShortagesInFull))) {
    const ResourceMonths& resource = plan.expected.resources[place];
    std::string& sentence = sentences.emplace_back(shortage_in_full(plan, resource));
    // A machine's name keeps its own spelling.
    if (resource.kind != ResourceKind::machine) sentence[0] = static_cast<char>(std::toupper(sentence[0]));
  }
  return sentences;
}

std::string other_demand_sentence(const MonthlyCapacity& plan, const Outlook& outlook, const char* direction) {
  return fmt::format("With {} demand, {}", margin_text(direction),
                     outlook.shortages().empty() ? nothing_is_short(plan, outlook) : first_shortages(plan, outlook));
}

std::string overdue_sentence(const MonthlyCapacity& plan) {
  double machines_s = 0;
  std::vector<std::string> over;
  for (const ResourceMonths& resource : plan.expected.resources) {
    const MonthLoad& first = resource.months.front();
    if (resource.kind == ResourceKind::machine) machines_s += first.overdue_s;
    if (first.overdue_s > 0 && first.is_short_with_overdue_work()) over.push_back(resource_title(resource));
  }
  if (machines_s <= 0) return "";
  return fmt::format(
      "Orders that are already overdue need a further {} on machines, which these loads leave out. {} has {}.",
      whole_hours(machines_s), month_name(plan.months.front()),
      over.empty() ? "room for that" : "no room for all of that on " + listed(over, "and", kShortagesNamed));
}

std::string tools_sentence(const Run& run, const MonthlyCapacity& plan) {
  std::vector<const ToolMonths*> lacking;
  bool has_stock = false;
  for (const ToolMonths& tool : plan.expected.tools) {
    has_stock = has_stock || !tool.to_buy.empty();
    if (tool.first_short()) lacking.push_back(&tool);
  }
  if (lacking.empty()) return has_stock ? "Each tool whose stock is given lasts through all these months." : "";
  sort_stably(lacking, {}, &ToolMonths::first_short);
  std::vector<std::string> each;
  for (const ToolMonths* tool : lacking) {
    each.push_back(fmt::format("{} in {} (buy {} in all)", run.shop().tools[tool->tool].name,
                               month_name(plan.months[tool->first_short().value_or(0)]), tool->all_to_buy()));
  }
  return fmt::format("The stock of tools runs out for {}.", listed(each, "and", kShortagesNamed));
}

std::string days_of(const WallClock& clock, Period span) {
  return fmt::format("{} to {}", clock.date_text(clock.day_of(span.from)),
                     clock.date_text(clock.day_of(span.to - Duration(1))));
}

std::vector<std::string> shortage_sentences(const Run& run, const MonthlyCapacity& plan) {
  std::vector<std::string> sentences = expected_sentences(plan);
  if (plan.more) sentences.push_back(other_demand_sentence(plan, *plan.more, "more"));
  if (plan.less) sentences.push_back(other_demand_sentence(plan, *plan.less, "less"));
  if (!plan.obstacle.empty())
    sentences.push_back(fmt::format("More and less demand could not be worked out: {}.", plan.obstacle));
  sentences.push_back(overdue_sentence(plan));
  sentences.push_back(tools_sentence(run, plan));
  std::erase(sentences, "");
  return sentences;
}

std::string simulated_lateness_sentence(const Run& run, const MonthlyCapacity& plan) {
  const Shop& shop = run.shop();
  std::vector<std::string> parts;
  bool is_any_late = false;
  // From so many on, a mean needs no decimals.
  constexpr double kManyOrders = 10;
  for (const bool of_forecast : {false, true}) {
    const auto is_counted = [&](const Order& order) { return order.is_forecast == of_forecast && order.due != kNever; };
    const auto orders = std::ranges::count_if(shop.orders, is_counted);
    if (orders == 0) continue;
    const Estimate late = over_replications(run, [&](const Outcome& outcome) {
      int count = 0;
      for (const OrderId id : shop.orders.ids()) {
        const Order& order = shop.orders[id];
        const OrderOutcome& result = outcome.orders[id];
        const bool is_decided = result.completion != kNever || order.due < outcome.end;
        count +=
            is_counted(order) && outcome.counts(id, shop.warmup) && is_decided && !result.on_time(order.due) ? 1 : 0;
      }
      return count;
    });
    is_any_late = is_any_late || late.mean > 0;
    parts.push_back(fmt::format("{} of {} {} {}",
                                late.mean >= kManyOrders
                                    ? fmt::format("{:.0f}", late.mean.value_or(0))
                                    : Amounts(Measure::count, late.ci95).text(late.mean.value_or(0)),
                                orders, of_forecast ? "forecast" : "firm", orders == 1 ? "order" : "orders"));
  }
  if (parts.empty()) return "";
  if (!is_any_late)
    return fmt::format("In the simulation, no order is late{}.",
                       plan.expected.shortages().empty() ? "" : ", because the shop works ahead of the due dates");
  return fmt::format("In the simulation, {} are late{}.{}", listed(parts), on_average(run),
                     plan.expected.shortages().empty()
                         ? " Orders can be late although each month has the hours, through queues and short lead times."
                         : "");
}

}  // namespace

std::string month_key(const Month& month) { return fmt::format("{:04}-{:02}", month.name.year(), month.name.month()); }

std::string month_abbreviation(const Month& month) {
  constexpr std::array<const char*, 12> kNames{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                               "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  return kNames[month.name.month() - 1];
}

std::string month_name(const Month& month) {
  return fmt::format("{} {}", month_abbreviation(month), month.name.year());
}

std::string months_span_text(const MonthlyCapacity& plan) {
  const std::string first = month_name(plan.months.front());
  return plan.months.size() == 1 ? first : fmt::format("{} to {}", first, month_name(plan.months.back()));
}

std::string resource_title(const ResourceMonths& resource) {
  if (resource.kind == ResourceKind::machine) return resource.name;
  return fmt::format("{} {}", kResourceKindNames[static_cast<std::size_t>(resource.kind)], resource.name);
}

std::string mean_count_text(double count) {
  return count == std::round(count) ? fmt::format("{:.0f}", count) : fmt::format("{:.1f}", count);
}

std::string share_text(const MonthLoad& load) {
  constexpr double kLeastShortPercent = 101;
  if (load.capacity_s() <= 0) return "-";
  return fmt::format("{:.0f}%", std::max(100 * load.share(), load.is_short() ? kLeastShortPercent : 0));
}

std::string margin_text(const char* direction) { return fmt::format("{:.0f}% {}", 100 * kForecastMargin, direction); }

std::vector<std::string> plan_sentences(const Study& study, const Run& run, const MonthlyCapacity& plan) {
  std::vector<std::string> sentences = shortage_sentences(run, plan);
  if (!plan.has_forecast) return sentences;
  sentences.push_back(simulated_lateness_sentence(run, plan));
  sentences.push_back(remedy_in_brief(study, run, !plan.expected.shortages().empty()));
  std::erase(sentences, "");
  return sentences;
}

std::string months_note(const Run& run, const MonthlyCapacity& plan) {
  const Shop& shop = run.shop();
  std::string note =
      "Load is the hours that the due dates require, estimated from mean times, over the capacity. Over 100% is short. "
      "The number needed just covers those hours, with nothing to spare for queues.";
  if (std::ranges::any_of(shop.machines, [](const MachineGroup& group) { return group.failures.has_value(); }))
    note += " The expected breakdowns are taken off the machines' capacity.";
  if (shop.alternates_free)
    note += " Work that a machine has no room for goes to its alternates, and may fill those up to 100%.";
  if (!shop.arrivals.empty()) note += " Streams of arrivals count as forecast, and are not scaled.";
  for (const Month& month : plan.months) {
    if (!month.is_whole(shop.clock))
      note += fmt::format(" {} stands for {}, with the capacity of those days.", month_name(month),
                          days_of(shop.clock, month.span));
  }
  const auto is_beyond = [&](const Order& order) { return order.is_forecast && order.due > shop.horizon; };
  if (std::ranges::any_of(shop.orders, is_beyond))
    note += " The forecast goes on after `simulation.horizon`, and those months are not shown.";
  return note;
}

}  // namespace shoptwin

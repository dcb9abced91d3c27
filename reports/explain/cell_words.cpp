#include "reports/explain/cell_words.hpp"

#include <algorithm>
#include <cmath>

#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "reports/explain/plan_words.hpp"
#include "scenarios/experiment/figures.hpp"
#include "scenarios/experiment/tool_stock.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostToolsNamed = 8;

/// A mean over periods of different lengths bears no seconds.
std::string mean_time_text(Duration sum, std::int64_t periods) {
  return spoken(std::chrono::round<std::chrono::minutes>(sum / periods));
}

/// "3 of them", or under chance "40% of them".
std::string some_periods_text(const Run& run, std::int64_t some, std::int64_t all) {
  if (some == all) return "all of them";
  if (!has_spread(run)) return fmt::format("{} of them", some / run.results.replications());
  // Rounding must not make it none or all.
  return fmt::format("{:.0f}% of them",
                     std::clamp(100.0 * static_cast<double>(some) / static_cast<double>(all), 1.0, 99.0));
}

std::string pockets_sentence(const Run& run, const MagazineAdvice& magazine) {
  const MachineGroup& group = run.shop().machines[magazine.machine];
  const std::string loads = fmt::format(
      "{} has {}{}.", group.name,
      counted(std::llround(tool_loads(run, magazine.machine).mean.value_or(0)), "tool load"), on_average(run));
  if (!group.magazine)
    return fmt::format("{} The tools of its work take {}.", loads, counted(magazine.all_tools, "pocket"));
  return fmt::format("{} Its magazine has {}. Its largest setup needs {}, and all the tools of its work together {}.",
                     loads, counted(*group.magazine, "pocket"), magazine.largest_setup, magazine.all_tools);
}

std::string advice_sentence(const Run& run, const MagazineAdvice& magazine, int replications) {
  using enum MagazineTool::Advice;
  const auto names = [&](MagazineTool::Advice advice) {
    return listed(tool_names(run.shop(), magazine.with(advice)), "and", kMostToolsNamed);
  };
  if (magazine.loads_after) {
    const std::string trial =
        !run.scenario().has_chance ? "this same work" : fmt::format("{} of the simulated runs", replications);
    const std::string first =
        magazine.first_loads > 0 ? fmt::format(", besides {} to put them in once", magazine.first_loads) : "";
    return fmt::format(
        "Make {} resident. By a trial on {}, that would lower its tool loads from {:.0f} to an estimated {:.0f}{}.",
        names(make_resident), trial, magazine.loads_before, *magazine.loads_after, first);
  }
  if (!magazine.with(no_gain).empty()) {
    return fmt::format(
        "The tools that it loads more than once include {}. But in trials, making tools resident saved no loads, or "
        "delayed the orders, "
        "because it leaves the other tools fewer pockets.",
        names(no_gain));
  }
  std::vector<std::string> obstacles;
  if (!magazine.with(no_room).empty())
    obstacles.push_back(fmt::format("its setups leave no pocket for {}", names(no_room)));
  if (!magazine.with(too_few_copies).empty())
    obstacles.push_back(fmt::format("the shop has too few copies of {}", names(too_few_copies)));
  return obstacles.empty() ? "It loads no tool again and again, so there is nothing to gain from making one resident."
                           : fmt::format("None of the tools that it loads more than once can stay in it, because {}.",
                                         listed(obstacles));
}

}  // namespace

std::string stop_text(const Shop& shop, const UnmannedPeriods& periods) {
  return fmt::format(fmt::runtime(kind_of(periods.end).words), subject_name(shop, periods));
}

std::string against_stop_text(const Shop& shop, const UnmannedPeriods& periods) {
  const std::string subject = subject_name(shop, periods);
  switch (periods.end) {
    case UnmannedEnd::loading:
    case UnmannedEnd::pallets:
      return "more pallets, or more pieces on each";
    case UnmannedEnd::fixture:
    case UnmannedEnd::tool:
      return "more copies of " + subject;
    case UnmannedEnd::pockets:
      return "a larger magazine";
    case UnmannedEnd::worn_tool:
      return fmt::format("{}sisters for {}", shop.tools[ToolId(periods.subject)].sisters > 0 ? "more " : "", subject);
    case UnmannedEnd::changeover:
      return shop.machines[periods.machine].pool > 0 ? "changing over and proving out earlier in the day"
                                                     : "a pallet pool, or longer lots at night";
    case UnmannedEnd::inspection:
      return "changeovers earlier in the day";
    default:
      return "";
  }
}

std::string unmanned_sentence(const Run& run, const UnmannedRunning& group) {
  const Shop& shop = run.shop();
  const UnmannedPeriods& all = group.all;
  const std::string& name = shop.machines[all.machine].name;
  const double periods = static_cast<double>(all.periods) / run.results.replications();
  const bool is_single = periods == 1 && !has_spread(run);
  const std::string length = mean_time_text(all.length, all.periods);
  const std::string count = counted(std::max(1LL, std::llround(periods)), "unmanned period");
  const std::string these = is_single ? "its one unmanned period of " + length
                                      : fmt::format("its {}{}", has_spread(run) ? "roughly " : "", count);
  const UnmannedPeriods* stop = group.main_stop();
  if (stop == nullptr)
    return fmt::format("{} runs through {} without a stop{}.", name, these,
                       is_single ? "" : fmt::format(", which last {} on average", length));
  const std::string ran = mean_time_text(all.ran, all.periods);
  if (is_single)
    return fmt::format("In {}, {} runs on for {}. Then it stops, because {}.", these, name, ran,
                       stop_text(shop, *stop));
  std::string text = fmt::format(
      "In {}, {} runs on for {} out of {}, on average. In {} it stops because {}, and that costs it most time.", these,
      name, ran, length, some_periods_text(run, stop->periods, all.periods), stop_text(shop, *stop));
  const auto through = std::ranges::find(group.ends, UnmannedEnd::ran_through, &UnmannedPeriods::end);
  if (through != group.ends.end())
    text += fmt::format(" It runs through {}.", some_periods_text(run, through->periods, all.periods));
  return text;
}

std::vector<std::string> magazine_sentences(const Run& run, const ResidentAdvice& advice) {
  std::vector<std::string> sentences;
  for (const MagazineAdvice& magazine : advice.magazines)
    sentences.push_back(pockets_sentence(run, magazine) + " " +
                        advice_sentence(run, magazine, advice.trial_replications));
  return sentences;
}

std::string how_to_try_text(const Run& run) {
  return fmt::format("To try that, save this as resident.yaml, and run `shoptwin rerun {} --with resident.yaml`:",
                     run.id);
}

std::string stock_sentence(const Run& run) {
  std::vector<ToolStock> stocks;
  for (const ToolId id : run.shop().tools.ids()) {
    if (const std::optional<ToolStock> stock = tool_stock(run, id)) stocks.push_back(*stock);
  }
  if (stocks.empty()) return "";
  sort_stably(stocks, std::greater(), &ToolStock::to_buy);
  std::vector<std::string> purchases;
  for (const ToolStock& stock : stocks) {
    if (stock.to_buy() > 0)
      purchases.push_back(fmt::format("{} more of {}", stock.to_buy(), run.shop().tools[stock.tool].name));
  }
  const char* how_sure = has_spread(run) ? " in nine runs out of ten" : "";
  if (purchases.empty()) return fmt::format("Each tool whose stock is given has enough for this work{}.", how_sure);
  constexpr std::size_t kMostPurchasesNamed = 5;
  return fmt::format("The tools in stock will run out. To have enough of each{}, buy {}.", how_sure,
                     listed(purchases, "and", kMostPurchasesNamed));
}

}  // namespace shoptwin

#include "scenarios/decide/front.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace shoptwin {
namespace {

/// Tried at once. It is fixed so that the number of jobs cannot change what is known when.
constexpr std::size_t kCombinationsARound = 12;
/// No search tries more, however small the shop.
constexpr std::size_t kMostCombinations = 70'000;
/// Choosing a round's combinations takes time too, in nanoseconds for each that is weighed and each option.
constexpr double kWeighingNs = 400;

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / count_of(values);
}

/// With the option if it was without, and without it if it was with.
Combination toggled(Combination combination, int option) {
  const auto place = std::ranges::lower_bound(combination, option);
  place != combination.end() && *place == option ? combination.erase(place) : combination.insert(place, option);
  return combination;
}

class FrontSearch {
 public:
  FrontSearch(Combinations& combinations, const RemedyRequest& request, const Execution& execution, AllTried& tried)
      : combinations_(combinations),
        request_(request),
        execution_(execution),
        tried_(tried),
        count_(count_of(combinations.options())) {}

  bool run() {
    double dearest_ns = 0;
    for (const auto& [combination, one] : tried_) {
      spent_ns_ += one.figures.effort_ns;
      dearest_ns = std::max(dearest_ns, one.figures.effort_ns);
    }
    std::vector<Combination> all;
    const double affordable = std::min<double>(request_.effort_ns / dearest_ns, kMostCombinations);
    if (list_all({}, 0, static_cast<std::size_t>(affordable), all)) {
      try_out(all, {}, "Trying options");
      return true;
    }
    // These are tried whole, so there may be effort for only some.
    std::vector<Combination> full = fullest();
    full.resize(
        static_cast<std::size_t>(std::clamp<double>((request_.effort_ns - spent_ns_) / dearest_ns, 0, count_of(full))));
    try_out(full, {}, "");
    while (spent_ns_ < request_.effort_ns && tried_.size() < kMostCombinations) {
      const std::vector<Combination> front = front_of(tried_, request_);
      std::vector<Combination> next = most_promising(front);
      // In a large shop, a whole round could take many times the effort that is left.
      if (const double room = std::ceil((request_.effort_ns - spent_ns_) / dearest_ns); room < count_of(next))
        next.resize(static_cast<std::size_t>(std::max(0.0, room)));
      if (next.empty()) break;
      try_out(next, front, "");
      execution_.progress("Trying options", std::min(1.0, spent_ns_ / request_.effort_ns));
    }
    execution_.progress("Trying options", 1);
    return false;
  }

 private:
  bool is_allowed(const Combination& combination) const {
    std::uint64_t taken = 0;
    for (const int option : combination) {
      if ((combinations_.options()[option].excludes & taken) != 0) return false;
      taken |= std::uint64_t{1} << option;
    }
    return combinations_.price(combination) <= request_.budget.value_or(HUGE_VAL);
  }

  /// False as soon as there are more than `most`.
  bool list_all(const Combination& begun, int from, std::size_t most, std::vector<Combination>& all) const {
    all.push_back(begun);
    for (int option = from; option < count_ && all.size() <= most; ++option) {
      if (const Combination longer = toggled(begun, option); is_allowed(longer))
        list_all(longer, option + 1, most, all);
    }
    return all.size() <= most;
  }

  /// For each option, as many others as go with it. Options that help only together show there.
  std::vector<Combination> fullest() const {
    std::set<Combination> all;
    for (int first = 0; first < count_; ++first) {
      Combination full;
      for (int step = 0; step < count_; ++step) {
        if (Combination longer = toggled(full, (first + step) % count_); is_allowed(longer)) full = std::move(longer);
      }
      all.insert(full);
    }
    return {all.begin(), all.end()};
  }

  /// The best of the front that costs no more.
  const Tried& rival_of(double price, const std::vector<Combination>& front) const {
    const auto dearer =
        std::ranges::upper_bound(front, price, {}, [&](const Combination& one) { return tried_.at(one).price; });
    return tried_.at(dearer == front.begin() ? front.front() : *(dearer - 1));
  }

  /// With a front, each must race its rival there.
  void try_out(const std::vector<Combination>& some, const std::vector<Combination>& front, std::string_view work) {
    std::vector<Combinations::Trial> trials;
    for (const Combination& one : some) {
      if (tried_.contains(one)) continue;
      trials.push_back({one});
      if (!front.empty())
        trials.back().to_beat = rival_of(combinations_.price(one), front).figures.of(request_.objective);
    }
    std::vector<TrialFigures> results = combinations_.run(trials, Combinations::Sample::own, work);
    for (std::size_t i = 0; i < trials.size(); ++i) {
      spent_ns_ += results[i].effort_ns;
      const bool is_whole = results[i].orders.size() >= trials[i].to_beat.size() || results[i].orders.size() == 1;
      tried_[trials[i].combination] = {combinations_.price(trials[i].combination), std::move(results[i]), is_whole};
    }
  }

  /// Each tried combination's objective. One that lost its race is measured against the base on the same draws.
  std::map<Combination, double> values() const {
    const std::vector<double> base = tried_.at({}).figures.of(request_.objective);
    std::map<Combination, double> all;
    for (const auto& [combination, one] : tried_) {
      if (!one.figures.orders.empty())
        all[combination] = mean_of(base) + paired_difference(one.figures.of(request_.objective), base).mean.value_or(0);
    }
    return all;
  }

  /// What adding each option has changed on average, wherever both sides have been tried.
  std::vector<double> effects(const std::map<Combination, double>& known) const {
    std::vector<std::vector<double>> changes(count_);
    for (const auto& [combination, value] : known) {
      for (const int option : combination) {
        if (const auto without = known.find(toggled(combination, option)); without != known.end())
          changes[option].push_back(value - without->second);
      }
    }
    std::vector<double> means;
    means.reserve(changes.size());
    for (const std::vector<double>& some : changes) means.push_back(some.empty() ? 0 : mean_of(some));
    return means;
  }

  /// Of the combinations one or two steps from the front, those that look furthest below it.
  std::vector<Combination> most_promising(const std::vector<Combination>& front) {
    const std::map<Combination, double> known = values();
    const std::vector<double> effect = effects(known);
    const auto step = [&](const Combination& from, int option) {
      return contains(from, option) ? -effect[option] : effect[option];
    };
    std::map<Combination, std::vector<double>> guesses;
    const auto guess = [&](const Combination& one, double value) {
      if (!tried_.contains(one) && is_allowed(one)) guesses[one].push_back(value);
    };
    for (const Combination& member : front) {
      for (int first = 0; first < count_; ++first) {
        const Combination near = toggled(member, first);
        const auto found = known.find(near);
        const double value = found != known.end() ? found->second : known.at(member) + step(member, first);
        guess(near, value);
        for (int second = 0; second < count_; ++second) guess(toggled(near, second), value + step(near, second));
      }
    }
    spent_ns_ += kWeighingNs * count_ * (count_of(known) + count_of(front) * count_);
    std::vector<std::pair<double, Combination>> ranked;
    ranked.reserve(guesses.size());
    for (const auto& [one, some] : guesses)
      ranked.emplace_back(
          mean_of(some) - mean_of(rival_of(combinations_.price(one), front).figures.of(request_.objective)), one);
    std::ranges::sort(ranked);
    std::vector<Combination> next;
    for (std::size_t i = 0; i < std::min(ranked.size(), kCombinationsARound); ++i) next.push_back(ranked[i].second);
    return next;
  }

  Combinations& combinations_;
  const RemedyRequest& request_;
  const Execution& execution_;
  AllTried& tried_;
  int count_;
  double spent_ns_ = 0;
};

}  // namespace

bool gains_in_window(const AllTried& tried, const Combination& combination, ShopObjective objective) {
  return mean_of(tried.at(combination).figures.in_window(objective)) <
         mean_of(tried.at({}).figures.in_window(objective));
}

std::vector<Combination> front_of(const AllTried& tried, const RemedyRequest& request) {
  // Of equal ones the least tardy comes first, and then the one with fewest options.
  std::vector<std::tuple<double, double, double, std::size_t, Combination>> ranked;
  for (const auto& [combination, one] : tried) {
    if (one.is_whole && !one.figures.orders.empty() && one.price <= request.budget.value_or(HUGE_VAL))
      ranked.emplace_back(one.price, mean_of(one.figures.of(request.objective)), mean_of(one.figures.tardiness_s),
                          combination.size(), combination);
  }
  std::ranges::sort(ranked);
  std::vector<Combination> front;
  double lowest = HUGE_VAL;
  for (const auto& [price, value, tardiness_s, size, combination] : ranked) {
    if (value >= lowest || !(combination.empty() || gains_in_window(tried, combination, request.objective))) continue;
    front.push_back(combination);
    lowest = value;
  }
  return front;
}

bool search_front(Combinations& combinations, const RemedyRequest& request, const Execution& execution,
                  AllTried& tried) {
  return FrontSearch(combinations, request, execution, tried).run();
}

}  // namespace shoptwin

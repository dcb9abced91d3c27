#include "scenarios/quote/break_even.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace shoptwin {
namespace {

/// Each quantity that is looked at is this much larger than the last. A route that is the cheapest only between two
/// of them is missed.
constexpr double kStep = 1.1;
/// Below a change, so many quantities are looked at one by one for an earlier turn, and so many of those simulated.
constexpr int kMostLookedBack = 500;
constexpr int kMostSimulatedBack = 10;

int between(int low, int high) {
  // Changes mostly come at small quantities, and those are also quicker to simulate.
  return std::clamp(static_cast<int>(std::sqrt(1.0 * low * high)), low + 1, high - 1);
}

class BreakEvenSearch {
 public:
  explicit BreakEvenSearch(RouteCosts& costs) : costs_(costs) {}

  /// Adds the changes from the cheapest route at one quantity to that at a larger one.
  void search(int low, int high) {
    const int from = cheapest_at(low);
    const int to = cheapest_at(high);
    if (from == to) return;
    int dearer = low;
    int cheaper = high;
    // If the two are level at `high`, the change comes where `to` is first cheaper.
    for (int tried = 0; tried < kMostSimulatedBack && !beats(to, from, cheaper, Costing::simulated); ++tried) ++cheaper;
    if (!beats(to, from, cheaper, Costing::simulated)) return;
    while (cheaper - dearer > 1) {
      const int middle = between(dearer, cheaper);
      (beats(to, from, middle, Costing::simulated) ? cheaper : dearer) = middle;
    }
    // A third route may be cheaper than both where they cross.
    for (const int near : {dearer, cheaper}) {
      if (near <= low || near >= high || cheapest_at(near) == from || cheapest_at(near) == to) continue;
      search(low, near);
      return search(near, high);
    }
    add({cheaper, from, to, cheaper});
  }

  std::vector<BreakEven> changes;

 private:
  int cheapest_at(int quantity) { return costs_.ranked(quantity, Costing::simulated).front(); }
  bool beats(int route, int other, int quantity, Costing costing) {
    return is_cheaper(costs_.cost(route, quantity, costing), costs_.cost(other, quantity, costing));
  }

  void add(BreakEven change) {
    const auto is_change = [&](std::size_t from_end, int from, int to) {
      return changes.size() >= from_end && (changes.end() - static_cast<std::ptrdiff_t>(from_end))->from == from &&
             (changes.end() - static_cast<std::ptrdiff_t>(from_end))->to == to;
    };
    if (is_change(1, change.to, change.from) && is_change(2, change.from, change.to)) {
      changes.pop_back();
      changes.back().last_turn = change.quantity;
      return;
    }
    const int first = std::max(changes.empty() ? 1 : changes.back().quantity + 1, change.quantity - kMostLookedBack);
    for (int earlier = first, simulated = 0; earlier < change.quantity && simulated < kMostSimulatedBack; ++earlier) {
      if (!beats(change.to, change.from, earlier, Costing::on_means)) continue;
      ++simulated;
      if (beats(change.to, change.from, earlier, Costing::simulated)) change.quantity = earlier;
    }
    changes.push_back(change);
  }

  RouteCosts& costs_;
};

}  // namespace

std::vector<int> rough_break_evens(RouteCosts& costs, int most) {
  std::vector<int> changes;
  int cheapest = costs.ranked(1, Costing::on_means).front();
  for (int quantity = 1; quantity < most && costs.routes() > 1;) {
    quantity = static_cast<int>(std::clamp<double>(quantity * kStep, quantity + 1, most));
    const int now = costs.ranked(quantity, Costing::on_means).front();
    if (std::exchange(cheapest, now) != now) changes.push_back(quantity);
  }
  return changes;
}

std::vector<BreakEven> break_evens(RouteCosts& costs, std::span<const int> asked, int most) {
  if (costs.routes() == 1) return {};
  // One quantity from each stretch in which a route seems to be the cheapest.
  std::set<int> quantities(asked.begin(), asked.end());
  quantities.insert(1);
  const std::vector<int> rough = rough_break_evens(costs, most);
  for (std::size_t change = 0; change < rough.size(); ++change) {
    const double end = change + 1 < rough.size() ? rough[change + 1] / kStep : most;
    quantities.insert(
        std::max(rough[change], static_cast<int>(std::min(2.0 * rough[change], std::sqrt(end * rough[change])))));
  }
  BreakEvenSearch search(costs);
  for (auto high = std::next(quantities.begin()); high != quantities.end(); ++high)
    search.search(*std::prev(high), *high);
  return search.changes;
}

}  // namespace shoptwin

#include "scenarios/decide/harm.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/core/distributions.hpp"
#include "scenarios/experiment/figures.hpp"

namespace shoptwin {
namespace {

/// The chance that noise alone makes any one of all the orders look endangered.
constexpr double kFalseAlarm = 0.001;
/// By so many standard errors, the replications that are still to come could change a mean.
constexpr double kErrorsToCome = 2.5;
/// Fewer replications say too little of their own spread to judge by before the rest.
constexpr int kFewestToJudgeEarly = 8;
/// About the standard deviation of the fall in an order's share on time where that is only just clear. A few
/// replications that all agree would show none.
constexpr double kLeastDeviationOfFall = 0.35;
/// Under chance, a share on time must fall by more than this. Otherwise a promise would hang on an order that is only
/// just safe, and that any change to the queues puts at risk.
constexpr double kLeastFall = 0.05;

/// A named order counts as a stream of one.
StreamOutcome deliveries_of(const Stakes::Stake& stake, const Shop& shop, const Deliveries& deliveries) {
  if (stake.is_stream) return deliveries.streams[stake.index];
  const bool is_on_time = deliveries.orders[stake.index].on_time(shop.orders[OrderId(stake.index)].due);
  return {is_on_time ? 1 : 0, is_on_time ? 0 : 1};
}

double share_on_time(const StreamOutcome& outcome) { return StreamFigures{outcome}.share().value_or(1); }

void add_to(StreamOutcome& sum, const StreamOutcome& more) {
  sum.on_time += more.on_time;
  sum.late += more.late;
}

double critical_t(int replications, std::size_t tests) {
  static std::map<std::pair<int, std::size_t>, double> known;
  const auto [entry, is_new] = known.try_emplace({replications, tests});
  if (is_new) entry->second = student_t_quantile(replications - 1, 1 - kFalseAlarm / static_cast<double>(tests));
  return entry->second;
}

}  // namespace

Stakes::Stakes(const Standing& before, int replications) {
  if (before.run() == nullptr) return;
  scenario = &before.run()->scenario();
  const Shop& shop = scenario->shop;
  for (const OrderId id : shop.orders.ids()) {
    if (shop.orders[id].due != kNever) all.push_back({static_cast<std::size_t>(id.index())});
  }
  for (std::size_t stream = 0; stream < shop.arrivals.size(); ++stream) all.push_back({stream, true});
  for (Stake& stake : all) {
    StreamOutcome in_all;
    StreamOutcome in_own;
    std::vector<double> done_s;
    for (int number = 1; number <= replications; ++number) {
      const Deliveries& deliveries = before.in(number);
      if (!deliveries.is_finished) continue;
      add_to(in_all, deliveries_of(stake, shop, deliveries));
      if (number <= scenario->replications) in_own = in_all;
      if (!stake.is_stream) done_s.push_back(done_seconds(deliveries.orders[stake.index]));
    }
    stake.is_at_risk = falls_short(*before.run(), share_on_time(in_all));
    stake.is_safe = !stake.is_at_risk || !falls_short(*before.run(), share_on_time(in_own));
    const double mean = estimate(done_s).mean.value_or(0);
    for (const double one : done_s) stake.spread_s += (one - mean) * (one - mean) / count_of(done_s);
    stake.spread_s = std::sqrt(stake.spread_s);
  }
}

void Harm::Sums::add(double value) {
  ++count;
  values += value;
  squares += value * value;
}

double Harm::Sums::deviation() const {
  return count < 2 ? 0 : std::sqrt(std::max(0.0, squares - values * mean()) / (count - 1));
}

Harm::Harm(const Stakes& stakes, int replications, Noise noise)
    : stakes_(stakes), replications_(replications), tallies_(stakes.all.size()) {
  if (noise == Noise::is_ignored || replications == 1 || stakes.all.empty()) return;
  critical_t_ = critical_t(replications, stakes.all.size());
  least_fall_ = kLeastFall;
}

void Harm::add(const Deliveries& before, const Deliveries& after) {
  ++added_;
  if (!before.is_finished || !after.is_finished) return;
  for (std::size_t i = 0; i < tallies_.size(); ++i) {
    const Stakes::Stake& stake = stakes_.all[i];
    const StreamOutcome now = deliveries_of(stake, stakes_.scenario->shop, after);
    add_to(tallies_[i].after, now);
    tallies_[i].fall.add(share_on_time(deliveries_of(stake, stakes_.scenario->shop, before)) - share_on_time(now));
    if (!stake.is_stream)
      tallies_[i].delay_s.add(done_seconds(after.orders[stake.index]) - done_seconds(before.orders[stake.index]));
  }
}

bool Harm::is_clearly_above(const Sums& sums, double limit, double least_deviation) const {
  if (sums.count == 0 || sums.mean() <= limit) return false;
  const double noise = critical_t_ * sums.deviation() / std::sqrt(replications_);
  const double still_to_come =
      kErrorsToCome * std::max(sums.deviation(), least_deviation) * std::sqrt(1.0 / added_ - 1.0 / replications_);
  return sums.mean() > limit + noise + still_to_come;
}

bool Harm::falls_short(const Tally& tally) const {
  return share_on_time(tally.after) < stakes_.scenario->checks.on_time - kShareSlack;
}

bool Harm::is_harmed(const Stakes::Stake& stake, const Tally& tally) const {
  // A delay of exactly a day must not fail for the dust in a mean.
  constexpr double kDustS = 1e-4;
  return (stake.is_safe && falls_short(tally) && is_clearly_above(tally.fall, least_fall_, kLeastDeviationOfFall)) ||
         (stake.is_at_risk && is_clearly_above(tally.delay_s, seconds(kMostDelay) + kDustS, stake.spread_s));
}

const std::string& Harm::name_of(const Stakes::Stake& stake) const {
  const Shop& shop = stakes_.scenario->shop;
  return stake.is_stream ? shop.arrivals[stake.index].pattern.name : shop.orders[OrderId(stake.index)].name;
}

Harmed Harm::harmed() const {
  Harmed harmed;
  if (added_ < std::min(replications_, kFewestToJudgeEarly)) return harmed;
  for (std::size_t i = 0; i < tallies_.size(); ++i) {
    const Stakes::Stake& stake = stakes_.all[i];
    if (is_harmed(stake, tallies_[i])) (stake.is_stream ? harmed.streams : harmed.orders).push_back(name_of(stake));
  }
  return harmed;
}

std::optional<UnclearRisk> Harm::largest_unclear() const {
  std::optional<UnclearRisk> largest;
  double largest_fall = kLeastFall;
  for (std::size_t i = 0; i < tallies_.size(); ++i) {
    const Stakes::Stake& stake = stakes_.all[i];
    const Tally& tally = tallies_[i];
    if (!stake.is_safe || !falls_short(tally) || tally.fall.mean() <= largest_fall || is_harmed(stake, tally)) continue;
    largest_fall = tally.fall.mean();
    const double after = share_on_time(tally.after);
    largest = {name_of(stake), std::min(1.0, after + largest_fall), after};
  }
  return largest;
}

}  // namespace shoptwin

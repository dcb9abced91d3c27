#pragma once

#include "scenarios/decide/standing.hpp"
#include "scenarios/experiment/answers.hpp"

namespace shoptwin {

/// A new order may add no more to one that is at risk already.
inline constexpr Duration kMostDelay = kDay;

/// An order for which the calendars leave no hours is done later than any other.
inline double done_seconds(const OrderOutcome& outcome) { return seconds(std::min(outcome.completion, kLongestRun)); }

/// What the orders and streams have to lose, by the first so many replications without the new order.
struct Stakes {
  struct Stake {
    std::size_t index = 0;  ///< Among the orders, or the streams.
    bool is_stream = false;
    /// In all the replications, or in the scenario's own, whose figures people see. So it can be at risk as well.
    bool is_safe = false;
    bool is_at_risk = false;
    double spread_s = 0;  ///< The standard deviation of an order's completion.
  };

  Stakes(const Standing& before, int replications);

  const Scenario* scenario = nullptr;  ///< Without the new order; null if there is no other work.
  std::vector<Stake> all;
};

/// A safe order or stream that comes out at risk, by no more than chance could explain.
struct UnclearRisk {
  std::string name;
  double on_time_before = 0;
  double on_time_after = 0;
};

/// Finds whom a new order endangers: a safe order or stream that it puts at risk, and an order at risk to which it adds
/// more than a day. In a full shop any change stirs up all the queues, so that some orders lose by chance alone. A risk
/// therefore counts only if a paired t-test shows it, at a level that allows for the number of orders (Bonferroni).
class Harm {
 public:
  enum class Noise { is_allowed_for, is_ignored };

  /// `replications` is how many are going to be added.
  Harm(const Stakes& stakes, int replications, Noise noise = Noise::is_allowed_for);

  /// One replication without the new order and with it. Both list the same orders first.
  void add(const Deliveries& before, const Deliveries& after);
  /// Until all replications are added, only those for whom the rest will hardly change the result.
  Harmed harmed() const;
  /// The one whose share on time falls furthest; none unless that is enough to be worth a mention.
  std::optional<UnclearRisk> largest_unclear() const;

 private:
  /// The sums that give a mean and a standard deviation.
  struct Sums {
    int count = 0;
    double values = 0;
    double squares = 0;

    void add(double value);
    double mean() const { return values / count; }
    double deviation() const;
  };
  struct Tally {
    Sums fall;  ///< Of the share on time.
    Sums delay_s;
    StreamOutcome after;
  };

  bool is_clearly_above(const Sums& sums, double limit, double least_deviation) const;
  bool falls_short(const Tally& tally) const;
  bool is_harmed(const Stakes::Stake& stake, const Tally& tally) const;
  const std::string& name_of(const Stakes::Stake& stake) const;

  const Stakes& stakes_;
  int replications_;
  int added_ = 0;
  double critical_t_ = 0;
  double least_fall_ = 0;
  std::vector<Tally> tallies_;
};

}  // namespace shoptwin

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "planner/core/duration.hpp"
#include "planner/core/ids.hpp"
#include "scenarios/experiment/shop_objective.hpp"
#include "scenarios/experiment/statistics.hpp"

namespace shoptwin {

/// The names of those whom a new order endangers.
struct Harmed {
  std::vector<std::string> orders;
  std::vector<std::string> streams;

  int count() const { return static_cast<int>(orders.size() + streams.size()); }
  bool empty() const { return count() == 0; }
  /// Those of `more` that it does not have yet.
  void add(const Harmed& more) {
    for (const auto list : {&Harmed::orders, &Harmed::streams}) {
      for (const std::string& name : more.*list) {
        if (!contains(this->*list, name)) (this->*list).push_back(name);
      }
    }
  }
};

/// When a new order can be delivered.
struct Promise {
  std::string order;
  Instant date = kNever;   ///< kNever if none can be given.
  Instant first = kNever;  ///< The earliest that was found, whomever that endangers; never after `date`.
  Instant asked = kNever;  ///< The due date that was asked about, if any.
  bool meets_asked = false;
  std::vector<std::string> explanation;
  int lot_size = 0;               ///< That it is booked with.
  bool remake = false;            ///< It is booked so that scrapped pieces are made again.
  int pieces = 0;                 ///< That it is booked for: the quantity, or more to allow for scrap.
  Instant one_lot_date = kNever;  ///< Where Shoptwin has split the order: the date that one lot could be promised for.
  Harmed harmed{};                ///< By the order as it is booked.

  /// An answer that an earlier release stored has none of the members after its explanation.
  bool says_how_it_is_booked() const { return pieces > 0; }
  /// There is a date to book the order for.
  bool books() const { return meets_asked || date != kNever; }
};

/// What to buy against lateness or cost. All costs are those of one span, from the start to the base's `paid_until`.
struct Remedy {
  /// A set of options, and what it leaves or changes.
  struct Choice {
    std::vector<std::string> options;
    std::optional<double> price;  ///< None where the scenario has no `options`.
    Estimate orders_late;
    Estimate tardiness_s;
    // These are all empty in an answer that was stored without them.
    Estimate running_cost{};  ///< Its costs less the base's, both without lateness.
    /// Its price over what it saves in all costs for each second. None without a price or a clear saving.
    std::optional<double> payback_s{};
    Estimate total_cost{};                  ///< The shop's costs, lateness included, and the counted price.
    std::optional<double> counted_price{};  ///< The price, with only the span's share of what has a `write_off`.

    const Estimate& of(ShopObjective objective) const {
      return objective == ShopObjective::late   ? orders_late
             : objective == ShopObjective::cost ? total_cost
                                                : tardiness_s;
    }
  };

  ShopObjective objective = ShopObjective::late;
  std::vector<Choice> front;  ///< By price. Each is better than all that are cheaper.
  Choice best;
  std::vector<Choice> helps;  ///< Each option alone, less the base; the greatest gain first.
  double unavoidable_late = 0;
  double unavoidable_tardiness_s = 0;
  std::int64_t tried = 0;  ///< Combinations,
  bool tried_all = true;   ///< of those within the budget.
  std::vector<std::string> explanation;
};

}  // namespace shoptwin

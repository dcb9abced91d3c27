#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "scenarios/experiment/answers.hpp"
#include "scenarios/experiment/execution.hpp"
#include "scenarios/experiment/plans.hpp"
#include "scenarios/load/machine_choice.hpp"
#include "scenarios/load/variants.hpp"
#include "scenarios/quote/break_even.hpp"

namespace shoptwin {

/// What a customer asks a price for.
struct QuoteEnquiry {
  std::string part;  ///< Its name, or a STEP file.
  std::vector<int> quantities;
  std::optional<std::string> material{};  ///< Of a STEP file.
  std::optional<int> lot_size{};          ///< Without one, each quantity is one lot.
  MachineChoice machines{};
  bool with_dates = true;
  // For the dates and the booking, as they were typed.
  std::optional<std::string> release{};
  std::optional<std::string> name{};
};

/// From cost to price.
struct Pricing {
  double cost = 0;
  double markups = 0;
  double margin = 0;
  double to_minimum = 0;  ///< What `quoting.minimum_price` adds.

  static Pricing of(const OwnCost& cost, const Quoting& quoting);
  double price() const { return cost + markups + margin + to_minimum; }
};

/// Beginning more pieces than the mean yield calls for.
struct SaferStart {
  int begun = 0;
  double chance_enough = 0;
  Pricing pricing;
};

struct QuotedQuantity {
  int quantity = 0;
  int begun = 0;
  int lot_size = 0;  ///< The last lot may be smaller.
  int route = 0;
  UsedPlan plan;
  std::vector<OwnCost> setup_costs;
  OwnCost cost;  ///< Of those setups, and what is paid once.
  Pricing pricing;
  double chance_enough = 1;  ///< That scrap leaves the quantity.
  /// What it takes for that chance to reach the `on_time` share. None if it does already, or nothing would do.
  std::optional<SaferStart> safer{};
  std::vector<double> route_costs{};  ///< For each route of the quote, like `cost`.
  std::optional<Promise> promise{};   ///< None without dates.
  std::string booking{};              ///< The overlay that books it. It is empty if no date can be given.

  int lots() const { return (begun - 1) / lot_size + 1; }
};

struct Quote {
  /// It has the part, on the machines that it may use.
  std::shared_ptr<const Scenario> scenario;
  PartId part;
  /// With an error there is no price, or no date.
  Findings findings{};
  std::vector<QuotedQuantity> quantities{};
  /// The routes that are compared. The others here go by their numbers among these.
  std::vector<std::vector<GroupId>> routes{};
  /// That of the scenario's given plan, or of the machines that the part's steps are planned on.
  std::optional<int> usual_route{};
  std::vector<BreakEven> break_evens{};
  int compared_up_to = 0;                    ///< The largest quantity at which the routes were compared.
  std::vector<std::string> missing_rates{};  ///< See `missing_rates`.
  std::vector<std::string> defaults{};       ///< See `cad_defaults`.

  const Shop& shop() const { return scenario->shop; }
  const Product& product() const { return scenario->shop.parts[part]; }
  Goal goal(const QuotedQuantity& one) const { return {Objective::money, {}, 1.0 * one.lot_size, {}}; }
};

/// Prices each quantity on its cheapest route, and gives it a date in the document's shop. `base` is the document as it
/// has been read. Throws an InputError if the enquiry does not fit the scenario.
Quote quote(const Document& document, const Variant& base, const QuoteEnquiry& enquiry, const Execution& execution,
            Problems& problems);

}  // namespace shoptwin

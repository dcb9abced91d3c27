// `advice` was made for another day's orders, so what no longer fits them is passed over, and counted.
#include <algorithm>

#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "scenarios/load/advice.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

std::optional<GivenPlan> plan_that_fits(Reading& reading, PartId part, const Node& written) {
  Problems unheard;
  GivenPlan given = read_plan(reading, part, Value(&written, unheard));
  if (unheard.errors() > 0 || reading.problems().errors() > 0) return std::nullopt;
  // The plan rules need nothing that is read later.
  const Equipment& equipment = reading.shop;
  complete_plan(reading.shop.parts[part], equipment, given.plan);
  given.is_advised = true;
  return check_plan(reading.shop.parts[part], equipment, given.plan).empty() ? std::optional(given) : std::nullopt;
}

/// The order's entry, if it has one for the same part.
Value advice_for(const Reading& reading, const Order& order) {
  const auto found = reading.advised_orders.find(order.name);
  const Node* part = found != reading.advised_orders.end() ? found->second->find("part") : nullptr;
  const bool applies =
      found != reading.advised_orders.end() && (part == nullptr || part->text == reading.shop.parts[order.part].name);
  return {applies ? found->second : nullptr, reading.problems()};
}

/// How the orders compare with those that the advice was made for.
struct Changes {
  int gone = 0;
  int moved_on = 0;
  int changed = 0;  ///< In their part, due date or plan.
  int added = 0;
  int forecast = 0;  ///< The forecast orders that are new or gone, which the others do not count.

  int of_firm_orders() const { return gone + moved_on + changed + added; }
  bool any() const { return of_firm_orders() + forecast > 0; }
};

class AdviceReader {
 public:
  explicit AdviceReader(Reading& reading)
      : reading_(reading), scenario_(reading.scenario), advice_(reading.root["advice"]) {}

  void read() {
    const Shop& shop = reading_.shop;
    Table<OrderId, std::vector<Instant>> dates(shop.orders.size());
    for (const auto& [name, entry] : reading_.advised_orders)
      ++(is_forecast_order_name(name) ? changes_.forecast : changes_.gone);
    for (const OrderId id : shop.orders.ids()) dates[id] = read_order(id);
    const std::optional<Instant> made_at = advice_["made_at"].instant(shop.clock, false);
    const bool has_lists = advice_["sequence"] || advice_["preference"];
    const bool is_same_day = !made_at || (made_at == kNoTime && !changes_.any());
    scenario_.lists_are_advised = has_lists && is_same_day && read_lists();
    if (made_at && changes_.any()) tell_changes(*made_at);
    if (has_lists && !scenario_.lists_are_advised && !(made_at && changes_.any()))
      warn("the exact order of lots that `optimize` advised no longer fits, and is ignored; run `optimize` again");
    if (scenario_.lists_are_advised || std::ranges::all_of(dates, &std::vector<Instant>::empty)) return;
    if (scenario_.dispatching.rule == DispatchRule::operation_due) {
      scenario_.dispatching.dates = std::move(dates);
    } else {
      warn("the advice's dates have no effect unless simulation.dispatch is operation-due");
    }
  }

 private:
  void warn(const std::string& text) const { reading_.problems().warning(advice_.node().key_origin(), "{}", text); }

  const GivenPlan* plan_of(OrderId id) const {
    const auto own = scenario_.order_plans.find(id);
    const std::optional<GivenPlan>& of_part = scenario_.plans[reading_.shop.orders[id].part];
    return own != scenario_.order_plans.end() ? &own->second : of_part ? &*of_part : nullptr;
  }

  /// 0 where the part has yet to be planned.
  int setups_of(OrderId id) const {
    const Product& part = reading_.shop.parts[reading_.shop.orders[id].part];
    return part.routed ? count_of(part.operations) : plan_of(id) != nullptr ? count_of(plan_of(id)->plan) : 0;
  }

  /// Counts what has become of the order, and gives its dates if they still hold.
  std::vector<Instant> read_order(OrderId id) {
    const Order& order = reading_.shop.orders[id];
    const WallClock& clock = reading_.shop.clock;
    if (!reading_.advised_orders.contains(order.name)) {
      ++(order.is_forecast ? changes_.forecast : changes_.added);
      return {};
    }
    --(is_forecast_order_name(order.name) ? changes_.forecast : changes_.gone);
    const Value entry = advice_for(reading_, order);
    std::vector<Instant> dates;
    for (const Value& date : entry["dates"].items()) dates.push_back(date.instant(clock, false).value_or(kNoTime));
    // It is written by the wall clock, which has whole seconds and shows some hours twice.
    const Instant due = order.due == kNever ? kNever : clock.instant(clock.local(order.due));
    const bool has_lost_plan = setups_of(id) == 0 || (entry["plan"] && !scenario_.order_plans.contains(id));
    if (!entry || has_lost_plan || entry["due"].instant(clock, true).value_or(kNever) != due ||
        (!dates.empty() && count_of(dates) != setups_of(id))) {
      ++changes_.changed;
      return {};
    }
    const double to_do = pieces_to_do(order, setups_of(id));
    if (entry["to_do"].number(0, kMostMoney).value_or(to_do) != to_do) ++changes_.moved_on;
    return dates;
  }

  /// `machine` is none for the preference.
  bool fit(const std::vector<OrderSetup>& turns, GroupId machine) const {
    std::map<OrderSetup, int> listed;
    return std::ranges::all_of(turns, [&](const OrderSetup& turn) {
      if (turn.setup >= setups_of(turn.order) || ++listed[turn] > reading_.shop.orders[turn.order].lots()) return false;
      const GivenPlan* given = plan_of(turn.order);
      const Product& part = reading_.shop.parts[reading_.shop.orders[turn.order].part];
      if (!machine) return true;
      if (given != nullptr) return turn.setup < count_of(given->plan) && given->plan[turn.setup].machine == machine;
      const Operation& step = part.operations[OperationId(turn.setup)];
      return step.planned ? step.planned == machine : step.machines.size() == 1 && step.machines[0].machine == machine;
    });
  }

  /// False if they do not fit, or if the scenario has lists of its own that they would replace.
  bool read_lists() const {
    Dispatching& dispatching = scenario_.dispatching;
    if (!dispatching.preference.empty() || (advice_["sequence"] && !dispatching.sequence.empty())) return false;
    Problems unheard;
    const Value advice(&advice_.node(), unheard);
    Table<GroupId, std::vector<OrderSetup>> sequence(advice["sequence"] ? reading_.shop.machines.size() : 0);
    for (const Value& entry : advice["sequence"].entries()) {
      const auto machine = entry.key_id<GroupId>(reading_.machines);
      if (!machine || reading_.shop.machines[machine].charge) return false;
      sequence[machine] = read_turns(reading_, entry);
      if (!fit(sequence[machine], machine)) return false;
    }
    std::vector<OrderSetup> preference = read_turns(reading_, advice["preference"]);
    if (unheard.errors() > 0 || !fit(preference, {})) return false;
    if (!sequence.empty()) dispatching.sequence = std::move(sequence);
    dispatching.preference = std::move(preference);
    return true;
  }

  void tell_changes(Instant made_at) const {
    if (changes_.forecast > 0) {
      warn(
          fmt::format("this run and the advice that `optimize` gave differ in {}; its plans and dates still apply, and "
                      "an order that it does not know is ranked by its own due date",
                      counted(changes_.forecast, "forecast order")));
    }
    if (changes_.of_firm_orders() == 0) return;
    std::vector<std::string> parts;
    for (const auto& [count, words] : {std::pair{changes_.gone, "gone"},
                                       {changes_.moved_on, "moved on"},
                                       {changes_.changed, "changed"},
                                       {changes_.added, "new"}}) {
      if (count > 0)
        parts.push_back(fmt::format("{} {}", parts.empty() ? counted(count, "order") : std::to_string(count), words));
    }
    warn(fmt::format(
        "the orders have changed since the advice that `optimize` gave for {}: {}; the rest of the advice still "
        "applies{}",
        reading_.shop.clock.text(made_at), listed(parts),
        changes_.changed + changes_.added > 0 ? ", and new or changed orders are ranked by their own due dates" : ""));
  }

  Reading& reading_;
  Scenario& scenario_;
  Value advice_;
  Changes changes_;
};

}  // namespace

void read_advised_plans(Reading& reading) {
  const Value advice = reading.root["advice"];
  for (const Value& entry : advice.with_keys("advice")["orders"].entries())
    reading.advised_orders[entry.with_keys("advised_order").key()] = &entry.node();
  for (const Value& entry : advice["plans"].entries()) {
    const std::optional<std::size_t> part = reading.parts.lookup(entry.key());
    if (!part || reading.scenario.plans[PartId(*part)]) continue;
    reading.scenario.plans[PartId(*part)] = plan_that_fits(reading, PartId(*part), entry.node());
    if (!reading.scenario.plans[PartId(*part)])
      reading.problems().warning(entry.origin(), "the advised plan of {} no longer fits, so it is planned anew",
                                 entry.key());
  }
}

void read_advised_plan(Reading& reading, const Order& order) {
  const Value written = advice_for(reading, order)["plan"];
  const std::optional<GivenPlan>& of_part = reading.scenario.plans[order.part];
  if (!written || (of_part && !of_part->is_advised)) return;
  if (std::optional<GivenPlan> given = plan_that_fits(reading, order.part, written.node()))
    reading.scenario.order_plans[OrderId(reading.shop.orders.size())] = std::move(*given);
}

void read_advised_order_of_work(Reading& reading) {
  if (reading.root["advice"]) AdviceReader(reading).read();
}

}  // namespace shoptwin

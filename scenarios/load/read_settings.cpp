#include <charconv>

#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

void read_planning(Scenario& scenario, const Value& planning) {
  scenario.objective = planning["objective"].choice(kObjectiveNames, Objective::setups);
  const Value costs = planning["costs"];
  costs.with_keys("costs");
  scenario.costs = {read_money(costs["setup"]), read_money(costs["machine_change"]), read_money(costs["tool_change"])};

  DropSettings& drops = scenario.drops;
  drops.drops = planning["drops"].whole(1, 100'000);
  drops.iterations = planning["iterations"].whole(1, 1'000'000);
  const auto constant = [&](const char* key, double& value, double least, double most) {
    value = planning[key].number(least, most).value_or(value);
  };
  constant("rho_n", drops.rho_local, -1, 1);
  constant("rho_iwd", drops.rho_global, -1, 1);
  // Those that the formulas divide by must stay above zero.
  constant("first_velocity", drops.first_velocity, 1e-9, 1e9);
  constant("b_v", drops.b_v, 1e-9, 1e9);
  constant("b_s", drops.b_s, 1e-9, 1e9);
  constant("first_soil", drops.first_soil, 0, 1e9);
  constant("a_v", drops.a_v, 0, 1e9);
  constant("c_v", drops.c_v, 0, 1e9);
  constant("a_s", drops.a_s, 0, 1e9);
  constant("c_s", drops.c_s, 0, 1e9);
}

std::uint64_t read_seed(const Value& value) {
  const auto text = value.text();
  std::int64_t seed = 1;
  if (text &&
      (!all_digits(*text) || std::from_chars(text->data(), text->data() + text->size(), seed).ec != std::errc())) {
    value.refuse("is not a seed; give a whole number from 0 to 9223372036854775807");
  }
  return seed;
}

void read_simulation(Reading& reading, const Value& simulation) {
  Scenario& scenario = reading.scenario;
  Shop& shop = reading.shop;
  scenario.dispatching.rule = simulation["dispatch"].choice(kDispatchNames, DispatchRule::fifo);
  if (simulation["sequence"] || simulation["preference"] || reading.root["advice"] ||
      reading.root["release_checks"]["accept_late"] || reading.root["release_checks"]["accept_until"]) {
    for (const Order& order : shop.orders) reading.orders.add(order.name);
  }
  for (const Value& entry : simulation["sequence"].entries()) {
    scenario.dispatching.sequence.resize(shop.machines.size());
    std::vector<OrderSetup> turns = read_turns(reading, entry);
    const auto machine = entry.key_id<GroupId>(reading.machines);
    if (machine && shop.machines[machine].charge && !turns.empty())
      entry.refuse("a `sequence` does not go with `charge`, which takes lots together; list them under `preference`");
    if (machine) scenario.dispatching.sequence[machine] = std::move(turns);
  }
  scenario.dispatching.preference = read_turns(reading, simulation["preference"]);
  shop.move_time = simulation["move_time"].random_duration();
  shop.wait_correlation = simulation["wait_correlation"].share().value_or(0);
  constexpr std::array<std::string_view, 2> kAlternates{"never", "free"};
  shop.alternates_free = simulation["alternates"].word(kAlternates) == 1;
  shop.alternate_after = simulation["alternate_after"].duration().value_or(kNoTime);
  if (!shop.alternates_free) simulation["alternate_after"].warn_of_no_effect("without `alternates: free`; add that");
  shop.horizon = simulation["horizon"].instant(shop.clock, true).value_or(kNever);
  shop.warmup = simulation["warmup"].instant(shop.clock, false).value_or(kNoTime);
  if (shop.warmup < kNoTime) simulation["warmup"].refuse("lies before the start; correct it");
  if (shop.horizon <= shop.warmup)
    simulation["horizon"].refuse("is not after the start and the warm-up; make it later");
  scenario.has_chance = shop.has_chance();
  scenario.replications =
      simulation["replications"].whole(1, limits::kReplications).value_or(scenario.has_chance ? 30 : 1);
  scenario.seed = read_seed(simulation["seed"]);
}

std::map<OrderId, Instant> read_accepted(const Reading& reading, const Value& checks) {
  std::map<OrderId, Instant> accepted;
  const auto accept = [&](const std::string& name, Instant until, const char* key, const Origin& origin) {
    if (const auto order = reading.orders.lookup(name)) {
      accepted[OrderId(*order)] = until;
    } else if (!reading.is_left_out_forecast(name)) {
      // It may have been shipped since, which must not stop the morning's run.
      checks.problems().warning(origin, "{}: there is no order {}; {}", key, in_quotes(name),
                                near_miss(name, {"overdue"}).value_or("if it is done, remove it here"));
    }
  };
  for (const Value& item : checks["accept_late"].items()) {
    const auto name = item.text();
    if (!name) continue;
    const bool is_overdue = plainly(*name) == "overdue";
    for (const OrderId id : is_overdue ? reading.shop.orders.ids() : IdRange<OrderId>{0, 0}) {
      if (reading.shop.orders[id].due <= kNoTime) accepted[id] = kNever;
    }
    if (!is_overdue || reading.orders.lookup(*name)) accept(*name, kNever, "accept_late", item.origin());
  }
  // A date is the narrower statement, so it holds also for an order that `accept_late` covers.
  for (const Value& entry : checks["accept_until"].entries()) {
    if (const auto until = entry.instant(reading.shop.clock, true))
      accept(entry.key(), *until, "accept_until", entry.node().key_origin());
  }
  return accepted;
}

std::string read_currency(const Value& value) {
  std::string name = value.text().value_or("");
  // It also goes into the number formats of workbooks, where these would have a meaning.
  if (name.size() > limits::kCurrencyBytes || name.find_first_of("\"\\;0123456789") != std::string::npos)
    value.refuse("is not a currency; give its code or sign, like EUR or $");
  return name;
}

}  // namespace

std::vector<OrderSetup> read_turns(const Reading& reading, const Value& list) {
  std::vector<OrderSetup> turns;
  for (const Value& item : list.items()) {
    const auto text = item.text();
    if (!text) continue;
    const std::size_t slash = text->rfind('/');
    const std::string_view number =
        slash == std::string::npos ? "" : trimmed(std::string_view(*text).substr(slash + 1));
    int setup = 0;
    if (all_digits(number)) std::from_chars(number.data(), number.data() + number.size(), setup);
    if (setup < 1) {
      item.refuse("is not ORDER/SETUP-NUMBER; write it like WO-1001/1, counting the setups from 1");
    } else if (reading.is_left_out_forecast(text->substr(0, slash))) {
      continue;
    } else if (const auto order = reading.orders.find(text->substr(0, slash), item.origin(), item.problems())) {
      turns.push_back({OrderId(*order), setup - 1});
    }
  }
  return turns;
}

void read_settings(Reading& reading) {
  read_planning(reading.scenario, reading.root["planning"].with_keys("planning"));
  read_simulation(reading, reading.root["simulation"].with_keys("simulation"));
  const Value checks = reading.root["release_checks"];
  checks.with_keys("release_checks");
  reading.scenario.checks = {checks["on_time"].share().value_or(ReleaseChecks().on_time),
                             checks["max_utilization"].share(), checks["max_makespan"].duration(),
                             read_accepted(reading, checks)};
  reading.scenario.currency = read_currency(reading.root["currency"]);
}

}  // namespace shoptwin

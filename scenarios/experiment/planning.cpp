#include "scenarios/experiment/planning.hpp"

#include "planner/core/words.hpp"
#include "planner/model/plan_rules.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/experiment/wire.hpp"
#include "scenarios/experiment/worker_pool.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin {
namespace {

/// A part to be searched, and the runs that wait for its plan.
struct Search {
  PartId part;
  std::string task;
  std::vector<std::pair<Run*, PartId>> users;
};

Table<PartId, char> parts_in_scope(const Scenario& scenario, const PlanRequest& request) {
  const Shop& shop = scenario.shop;
  Table<PartId, char> chosen(shop.parts.size(),
                             request.only.empty() && request.scope == PlanRequest::Scope::all ? 1 : 0);
  for (const PartId part : request.only) chosen[part] = 1;
  if (!request.only.empty()) return chosen;
  for (const OrderId id : shop.orders.ids()) {
    if (!scenario.order_plans.contains(id)) chosen[shop.orders[id].part] = 1;
  }
  for (const Arrivals& stream : shop.arrivals) {
    for (const auto& [part, share] : stream.parts) chosen[part] = 1;
  }
  for (const PartId part : shop.parts.ids()) {
    if (request.scope == PlanRequest::Scope::ordered_and_given && scenario.plans[part]) chosen[part] = 1;
  }
  return chosen;
}

/// Checks the given plans of one run.
class GivenPlans {
 public:
  explicit GivenPlans(Run& run) : run_(run) {}

  std::optional<UsedPlan> accept(PartId part, const GivenPlan& given, const std::string& owner) {
    const Scenario& scenario = run_.scenario();
    const Product& product = scenario.shop.parts[part];
    const std::vector<PlanFault> faults = check_plan(product, scenario.shop, given.plan);
    for (const PlanFault& fault : faults) {
      run_.findings.emplace_back(Severity::error, given.origin(fault.setup, fault.cut), owner + ": " + fault.message,
                                 fault.code);
    }
    if (!faults.empty()) return std::nullopt;
    if (!bounds_.contains(part)) bounds_[part] = quick_lower_bound(product, scenario.shop, scenario.goal(part));
    const Proof proof = prove(product, scenario.shop, scenario.goal(part), given.plan, bounds_[part]);
    return UsedPlan{given.plan, "given", proof.lower_bound, proof.optimal, {}};
  }

 private:
  Run& run_;
  std::map<PartId, double> bounds_;
};

void adopt(Run& run, PartId part, const Planned& planned, Algorithm algorithm) {
  const Scenario& scenario = run.scenario();
  const std::string& name = scenario.shop.parts[part].name;
  if (planned.status == Planned::Status::too_large) {
    throw InputError(scenario.part_origins[part], fmt::format("part {}: {}", name, planned.obstacle));
  }
  if (planned.status == Planned::Status::no_plan) {
    run.findings.emplace_back(Severity::error, scenario.part_origins[part],
                              fmt::format("part {} has no valid plan: {}", name, planned.obstacle), "no-plan");
    return;
  }
  const OrderId owner = scenario.shop.parts[part].owner;
  (owner ? run.plans.of_orders[owner] : run.plans.of_parts[part]) =
      UsedPlan{planned.plan, std::string(kAlgorithmNames[static_cast<std::size_t>(algorithm)]), planned.lower_bound,
               planned.optimal, planned.history};
}

Planned search_for(const Scenario& scenario, PartId part, Algorithm algorithm, std::optional<Duration> time_limit) {
  SearchSettings settings;
  settings.algorithm = algorithm;
  settings.seed = scenario.seed;
  settings.drops = scenario.drops;
  settings.time_limit = time_limit;
  return plan_part(scenario.shop.parts[part], scenario.shop, scenario.goal(part), settings);
}

void run_searches(const std::vector<Search>& searches, const PlanRequest& request, const Execution& execution) {
  const int jobs = std::min(execution.jobs, count_of(searches));
  const auto begun = std::chrono::steady_clock::now();
  std::vector<std::string> requests;
  for (std::size_t i = 0; i < searches.size(); ++i) requests.push_back(packed(i));
  WorkerPool pool(jobs, [&](const std::string& bytes) {
    std::size_t i = 0;
    unpack(bytes, i);
    std::optional<Duration> limit = request.time_limit;
    if (limit) {
      const auto left = *limit - std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now() - begun);
      limit = left / ((count_of(searches) - static_cast<int>(i) + jobs - 1) / jobs);
    }
    return packed(search_for(searches[i].users[0].first->scenario(), searches[i].part, request.algorithm, limit));
  });
  std::vector<Planned> found(searches.size());
  double finished = 0;
  pool.run(requests, [&](std::size_t i, std::string answer) {
    unpack(std::move(answer), found[i]);
    execution.progress("Planning", ++finished / count_of(searches));
  });
  for (std::size_t i = 0; i < searches.size(); ++i) {
    for (const auto& [run, part] : searches[i].users) adopt(*run, part, found[i], request.algorithm);
    constexpr std::size_t kMostKnown = 500;
    if (execution.known_plans != nullptr && execution.known_plans->size() < kMostKnown)
      (*execution.known_plans)[searches[i].task] = {found[i], searches[i].users[0].first->variant.scenario};
  }
}

}  // namespace

void make_plans(std::span<Run> runs, const PlanRequest& request, const Execution& execution) {
  std::vector<Search> searches;
  std::map<std::string, std::size_t> known;
  for (Run& run : runs) {
    const Scenario& scenario = run.scenario();
    const Shop& shop = scenario.shop;
    const Table<PartId, char> chosen = parts_in_scope(scenario, request);
    const Node* planning = scenario.document.root().find("planning");
    const std::string settings = fmt::format("{} {}", scenario.seed, planning != nullptr ? yaml_line(*planning) : "");
    GivenPlans given(run);
    for (const PartId part : shop.parts.ids()) {
      const bool owner_has_plan = scenario.order_plans.contains(shop.parts[part].owner) && !request.replan;
      if (chosen[part] == 0 || owner_has_plan) continue;
      if (const auto cad = scenario.cad_records.find(part);
          cad != scenario.cad_records.end() && !cad->second.too_large.empty()) {
        run.findings.emplace_back(Severity::error, scenario.part_origins[part],
                                  fmt::format("part {}: {}", shop.parts[part].name, cad->second.too_large),
                                  "too-large");
      } else if (const auto& fixed = scenario.plans[part]; fixed && !request.replan) {
        if (auto used = given.accept(part, *fixed, "part " + shop.parts[part].name))
          run.plans.of_parts[part] = std::move(*used);
      } else if (shop.parts[part].routed) {
        adopt(run, part, search_for(scenario, part, request.algorithm, {}), request.algorithm);
      } else {
        const std::string task = settings + planning_fingerprint(shop.parts[part], scenario.shop, scenario.goal(part));
        if (execution.known_plans != nullptr && execution.known_plans->contains(task)) {
          adopt(run, part, execution.known_plans->at(task).first, request.algorithm);
          continue;
        }
        const auto [entry, is_new] = known.try_emplace(task, searches.size());
        if (is_new) searches.push_back({part, task, {}});
        searches[entry->second].users.emplace_back(&run, part);
      }
    }
    for (const auto& [order, own] : scenario.order_plans) {
      const PartId part = shop.orders[order].part;
      if (request.replan || (!request.only.empty() && chosen[part] == 0)) continue;
      if (auto used = given.accept(part, own, "order " + shop.orders[order].name))
        run.plans.of_orders[order] = std::move(*used);
    }
  }
  run_searches(searches, request, execution);
}

Findings cad_findings(const Run& run) {
  std::set<PartId> planned;
  for (const auto& [part, used] : run.plans.of_parts) planned.insert(part);
  for (const auto& [order, used] : run.plans.of_orders) planned.insert(run.shop().orders[order].part);
  return cad_findings(run.scenario(), {planned.begin(), planned.end()});
}

Node plans_overlay(const Shop& shop, const Plans& plans) {
  std::vector<Node> parts;
  for (const auto& [part, used] : plans.of_parts)
    parts.push_back(plan_node(shop, part, used.plan).as(shop.parts[part].name));
  std::vector<Node> orders;
  for (const auto& [id, used] : plans.of_orders) {
    const Order& order = shop.orders[id];
    orders.push_back(Node::map({plan_node(shop, order.part, used.plan).as("plan")}).as(order.name));
  }
  std::vector<Node> sections{Node::map(std::move(parts)).as("plans")};
  if (!orders.empty()) sections.push_back(Node::map(std::move(orders)).as("orders"));
  return Node::map(std::move(sections));
}

Schedule schedule_of(const Run& run, RouteBook& book) {
  const Shop& shop = run.shop();
  Schedule schedule{{}, Table<PartId, const Route*>(shop.parts.size()), run.scenario().dispatching};
  for (const auto& [part, used] : run.plans.of_parts) schedule.arrival_routes[part] = book.route(part, used.plan);
  for (const OrderId id : shop.orders.ids()) {
    const auto own = run.plans.of_orders.find(id);
    const PartId part = shop.orders[id].part;
    schedule.routes.push_back(own != run.plans.of_orders.end() ? book.route(part, own->second.plan)
                                                               : schedule.arrival_routes[part]);
  }
  return schedule;
}

}  // namespace shoptwin

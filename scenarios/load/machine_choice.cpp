#include "scenarios/load/machine_choice.hpp"

#include "planner/core/words.hpp"
#include "planner/search/cheap_plans.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

std::vector<GroupId> machines_named(const Shop& shop, const char* flag, const std::vector<std::string>& texts) {
  Names names("machine", "`machines`");
  for (const MachineGroup& group : shop.machines) names.add(group.name);
  const Source source{flag, {}};
  Problems problems;
  std::vector<GroupId> named;
  for (const std::string& text : texts) {
    if (text.empty()) problems.error({&source}, "the name is empty; name a machine");
    std::ranges::copy(ids_in<GroupId>(text, {&source}, names, problems), std::back_inserter(named));
  }
  problems.stop_on_errors();
  return named;
}

}  // namespace

std::vector<GroupId> machines_left_out(const Shop& shop, const MachineChoice& choice) {
  const std::vector<GroupId> only = machines_named(shop, "--only", choice.only);
  const std::vector<GroupId> without = machines_named(shop, "--without", choice.without);
  std::vector<GroupId> left_out;
  for (const GroupId id : shop.machines.ids()) {
    if (contains(only, id) && contains(without, id))
      throw InputError(
          fmt::format("--only and --without both name {}; keep it in one", in_quotes(shop.machines[id].name)));
    if (contains(without, id) || (!only.empty() && !contains(only, id))) left_out.push_back(id);
  }
  return left_out;
}

std::optional<Node> overlay_for_other_machines(const Scenario& scenario, const std::vector<PartId>& parts,
                                               const std::vector<GroupId>& left_out) {
  const Shop& shop = scenario.shop;
  const Node& root = scenario.document.root();
  std::vector<Node> entries;
  for (const PartId id : parts) {
    const Product& part = shop.parts[id];
    if (part.owner || scenario.document.cad_part(part.name) == nullptr) continue;
    const OperationId stranded = first_without_machine(without_machines(part, left_out));
    if (!stranded || part.is_step(stranded)) continue;
    const Node* const own = root.find("parts")->find(part.name)->find("machines");
    std::vector<Node> others;
    for (const GroupId machine : shop.machines.ids()) {
      const std::string& name = shop.machines[machine].name;
      const bool cuts_models = root.find("machines")->find(name)->find("kind") != nullptr;
      const bool is_allowed = own == nullptr || std::ranges::count(own->items(), name, &Node::text) > 0;
      if (cuts_models && is_allowed && !contains(left_out, machine)) others.push_back(Node::of(name));
    }
    if (!others.empty()) entries.push_back(Node::map({Node::list(std::move(others)).as("machines")}).as(part.name));
  }
  return entries.empty() ? std::nullopt : std::optional(Node::map({Node::map(std::move(entries)).as("parts")}));
}

Scenario without_machines(Scenario scenario, const std::vector<GroupId>& left_out) {
  const auto uses_one = [&](const GivenPlan& given) {
    return std::ranges::any_of(given.plan, [&](const Setup& setup) { return contains(left_out, setup.machine); });
  };
  for (const PartId id : scenario.shop.parts.ids()) {
    Part& part = scenario.shop.parts[id];
    part = without_machines(std::move(part), left_out);
    if (std::optional<GivenPlan>& given = scenario.plans[id]; given && uses_one(*given)) given.reset();
  }
  std::erase_if(scenario.order_plans, [&](const auto& entry) { return uses_one(entry.second); });
  return scenario;
}

Findings lack_of_machines(const Scenario& whole, PartId id, const std::vector<GroupId>& left_out) {
  const Product& part = whole.shop.parts[id];
  const OperationId stranded = first_without_machine(without_machines(part, left_out));
  if (!stranded) return {};
  std::vector<std::string> candidates;
  for (const MachineOption& on : part.operations[stranded].machines)
    candidates.push_back(whole.shop.machines[on.machine].name);
  return {
      {Severity::error, whole.part_origins[id],
       fmt::format("part {} has no valid plan on the machines that --only and --without leave: {} needs {}; allow {}",
                   part.name, in_quotes(part.operations[stranded].name), listed(candidates, "or"),
                   candidates.size() == 1 ? "that too" : "one of those too"),
       "no-plan"}};
}

}  // namespace shoptwin

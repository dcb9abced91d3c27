#include "planner/model/compiled_setup.hpp"

#include <algorithm>

namespace shoptwin {

struct CompiledSetup::Lists {
  const Part* part;
  const Equipment* equipment;
  Setup setup;
  std::vector<SetupStep> steps;
  std::optional<SetupStep> inspection;
  std::optional<SetupStep> prove_out;
  std::optional<SetupStep> preparation;
  std::vector<ToolNeed> tools;
  std::vector<Claim> claims{};
  std::vector<SetupStep::Drawn> waits{};
  std::vector<SetupStep::Drawn> moves{};
  std::vector<Purchase> purchases{};
};

namespace {

std::vector<ToolNeed> needs_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  std::vector<ToolNeed> needs;
  for (const ToolId tool : tools_of(part, setup))
    needs.push_back({tool, equipment.pockets_for(setup.machine, tool), name_key(equipment.tools[tool].name)});
  return needs;
}

std::vector<Claim> claims_of(const Part& part, const Equipment& equipment, const Setup& setup,
                             std::span<const ToolNeed> tools) {
  std::vector<Claim> claims;
  if (const FixtureId id = part.fixture_of(setup.clamping)) {
    const Fixture& fixture = equipment.fixtures[id];
    claims.push_back({{ResourceId::Kind::fixture, static_cast<int>(id.index())}, fixture.count});
    if (!fixture.mount_time.always_zero())
      claims.back().installing = {&fixture.mount_time, name_key(fixture.name), Purpose::mount};
  }
  for (const ToolNeed& need : tools) {
    // A machine has its own copy of a tool that has no count, or that is resident in it.
    const std::optional<int> copies = equipment.tools[need.tool].movable();
    if (copies && need.pockets > 0)
      claims.insert(std::ranges::lower_bound(claims, need.resource(), {}, &Claim::resource),
                    {need.resource(), *copies});
  }
  return claims;
}

std::vector<Purchase> purchases_of(const Part& part, const Setup& setup) {
  std::vector<Purchase> purchases;
  Purchase next;
  for (const Cut& cut : setup.cuts) {
    const Operation& operation = part.operations[cut.operation];
    next.price = operation.on(setup.machine).given.price;
    if (next.price.is_given()) purchases.push_back(next);
    if (operation.scrap == 0) continue;
    next.share_reaching *= 1 - operation.scrap;
    next.earlier.push_back(name_key(operation.name));
  }
  return purchases;
}

bool is_for_lot(const SetupStep& step) { return rule_of(step.kind).scope == StepRule::Scope::lot; }

Duration longest_mean(std::span<const SetupStep::Drawn> times) {
  Duration longest{};
  for (const SetupStep::Drawn& one : times) longest = std::max(longest, one.time->mean());
  return longest;
}

}  // namespace

CompiledSetup::CompiledSetup(const Part& part, const Equipment& equipment, const Setup& setup)
    : machine(setup.machine),
      group(&equipment.machines[machine]),
      family(part.family),
      pieces_per_load(load_size(part, equipment, machine, setup.clamping)),
      pallets(group->pallets),
      staffing(Staffing::of(part, *group, setup.cuts)) {
  const auto lists = std::make_shared<Lists>(Lists{
      &part, &equipment, setup, steps_of(part, equipment, setup), inspection_of(part, equipment, setup),
      prove_out_of(part, equipment, setup), preparation_of(part, equipment, setup), needs_of(part, equipment, setup)});
  lists_ = lists;
  tools = lists->tools;
  if (!tools.empty()) first_position.tool = tools.front().tool;
  for (const ToolNeed& need : tools) {
    has_sisters = has_sisters || equipment.tools[need.tool].sisters > 0;
    installs = installs || (need.pockets > 0 && group->tool_load_time && !group->tool_load_time->always_zero());
  }
  if (const std::optional<SetupStep>& step = lists->prove_out) prove_out = &*step;
  if (const std::optional<SetupStep>& step = lists->preparation) preparation = &*step;
  if (const FixtureId fixture = part.fixture_of(setup.clamping); fixture && group->pool > 0)
    faces = equipment.fixtures[fixture].faces;
  for (const Cut& cut : setup.cuts) {
    const Operation& operation = part.operations[cut.operation];
    if (operation.send_ahead && (transfer_batch == 0 || *operation.send_ahead < transfer_batch))
      transfer_batch = *operation.send_ahead;
    if (!operation.wait_time.always_zero())
      lists->waits.push_back({&operation.wait_time, name_key(operation.name), Purpose::wait});
    if (operation.move_time)
      lists->moves.push_back({&*operation.move_time, name_key(operation.name), Purpose::own_move});
  }
  waits = lists->waits;
  moves = lists->moves;
  purchases = lists->purchases = purchases_of(part, setup);
  lag = {longest_mean(waits), moves.empty() ? equipment.move_time.mean() : longest_mean(moves)};

  const std::span<const SetupStep> steps = lists->steps;
  lot_steps = steps.first(std::ranges::count_if(steps, is_for_lot));
  piece_steps = steps.subspan(lot_steps.size());
  if (const auto turn = std::ranges::find(piece_steps, StepKind::indexing, &SetupStep::kind);
      turn != piece_steps.end() && group->pool == 0)
    first_position.direction = turn->direction;
  given_changeover_ = changeover().fixed;
  for (const SetupStep::Drawn& one : changeover().drawn) given_changeover_ += one.time->mean();
  for (const SetupStep& step : steps) {
    Duration& work = is_for_lot(step) ? lot_work : step.is_for_load ? load_work : piece_work;
    if (step.state == MachineState::run) work += from_seconds(step.share * seconds(step.mean));
  }
  if (const std::optional<SetupStep>& step = lists->inspection) {
    inspection = &*step;
    inspector = &equipment.machines[group->inspector()];
  }

  claims = lists->claims = claims_of(part, equipment, setup, tools);
  for (const Claim& claim : claims) {
    installs = installs || claim.installing.has_value();
    // Each pallet needs a copy of the fixture.
    if (claim.resource.kind == ResourceId::Kind::fixture) pallets = std::min(pallets, claim.copies);
  }
}

const Equipment& CompiledSetup::equipment() const { return *lists_->equipment; }

int CompiledSetup::pool_pallets() const {
  const bool has_fixture = !claims.empty() && claims.front().resource.kind == ResourceId::Kind::fixture;
  return has_fixture ? std::min(group->pool, claims.front().copies) : group->pool;
}

bool CompiledSetup::needs_whole_lot() const {
  return std::ranges::count(lot_steps, StepKind::lead, &SetupStep::kind) > 0;
}

bool CompiledSetup::has_claim_on(ResourceId resource) const {
  return std::ranges::count(claims, resource, &Claim::resource) > 0;
}

SetupKind CompiledSetup::kind_key() const {
  const Part& part = *lists_->part;
  Setup setup = lists_->setup;
  setup.fixed = false;
  for (Cut& cut : setup.cuts) cut.direction = {};
  std::ranges::sort(setup.cuts);
  const Operation& first = part.operations[setup.cuts[0].operation];
  if (group->charge && !first.recipe.empty()) return {first.recipe, {}, FixtureId(), Setup{machine, {}, {}}, {}};
  const FixtureId fixture = part.fixture_of(setup.clamping);
  if (!part.routed) return {part.name, {}, fixture, setup, {}};
  // Orders' own routings number their steps each in its own way, so only the names can match.
  setup.cuts[0].operation = {};
  setup.clamping = {};
  std::vector<ToolId> tool_set;
  for (const SetTool& one : first.tool_set) tool_set.push_back(one.tool);
  return {part.name, first.name, fixture, std::move(setup), std::move(tool_set)};
}

int load_size(const Part& part, const Equipment& equipment, GroupId machine, ClampingId clamping) {
  const std::optional<Charge>& charge = equipment.machines[machine].charge;
  return charge ? charge->pieces : part.pieces_per_load(clamping);
}

}  // namespace shoptwin

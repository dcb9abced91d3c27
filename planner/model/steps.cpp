#include "planner/model/steps.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

/// Puts the steps of one setup together.
class StepList {
 public:
  StepList(const Part& part, const Equipment& equipment, const Setup& setup)
      : part_(part),
        equipment_(equipment),
        setup_(setup),
        group_(equipment.machines[setup.machine]),
        fixture_(part.fixture_of(setup.clamping)) {}

  std::vector<SetupStep> list() && {
    list_for_lot();
    const std::size_t for_lot = steps_.size();
    list_loading();
    list_pallet_change();
    for (const Cut& cut : setup_.cuts) list_cut(cut);
    for (SetupStep& step : steps_) {
      if (step.kind != StepKind::lead) step.mean = group_.paced(step.mean);
      using enum StepKind;
      // In a charge, a step's length depends on the other lots too.
      step.is_always_alike = step.drawn.empty() && !group_.charge &&
                             contains(std::array{lot_work, loading, pallet_change, load_work, cut}, step.kind);
    }
    SetupStep& last = steps_.back();
    last.is_all_for_a_piece = steps_.size() == for_lot + 1 && last.is_always_alike && !last.is_for_load;
    return std::move(steps_);
  }

  SetupStep inspection(const FirstPiece& first_piece) const {
    const MachineGroup& inspector = equipment_.machines[first_piece.inspector];
    SetupStep step = empty_step(StepKind::inspection, first_cut());
    step.crews = crews_for(StepKind::inspection, inspector);
    lengthen(step, first_piece.time, Purpose::inspection, step.key);
    step.mean = inspector.paced(step.mean);
    return step;
  }

 private:
  Cut first_cut() const { return setup_.cuts.empty() ? Cut() : setup_.cuts.front(); }
  std::uint64_t key_of(const Cut& cut) const {
    return cut.operation ? name_key(part_.operations[cut.operation].name) : 0;
  }

  static const std::vector<CrewId>* crews_for(StepKind kind, const MachineGroup& group) {
    using enum StepRule::Needs;
    const StepRule::Needs needs = rule_of(kind).needs;
    const std::vector<CrewId>& crews = needs == setter ? group.setup_crew : group.crew;
    return !crews.empty() && needs != nobody && (needs != attendant || group.attended) ? &crews : nullptr;
  }

  SetupStep empty_step(StepKind kind, const Cut& cut) const {
    const StepRule rule = rule_of(kind);
    return {.kind = kind,
            .state = rule.state,
            .is_for_load = rule.scope == StepRule::Scope::load,
            .crews = crews_for(kind, group_),
            .tool = cut.tool,
            .key = key_of(cut)};
  }

  static void lengthen(SetupStep& step, const RandomDuration& time, Purpose purpose, std::uint64_t key,
                       bool is_per_order = false) {
    step.mean += time.mean();
    if (time.random()) {
      step.drawn.push_back({&time, key, purpose, is_per_order});
    } else {
      step.fixed += time.mean();
    }
  }

  /// Adds what the operation brings to this kind of step.
  void lengthen(SetupStep& step, const Cut& cut) const {
    const Operation& operation = part_.operations[cut.operation];
    const bool is_per_order =
        operation.is_drawn_per_order && (step.kind == StepKind::cut || step.kind == StepKind::load_work);
    for_each_time(operation, part_.times(cut.operation, setup_.machine),
                  [&](StepKind kind, const RandomDuration& time, Purpose purpose) {
                    if (kind == step.kind) lengthen(step, time, purpose, key_of(cut), is_per_order);
                  });
  }

  static bool matters(const SetupStep& step) { return step.fixed > kNoTime || !step.drawn.empty() || step.scrap > 0; }

  void end_pass(std::size_t first) {
    for (std::size_t i = first; i < steps_.size(); ++i) steps_[i].place_in_pass = static_cast<int>(i - first);
    if (steps_.size() > first) steps_.back().ends_pass = true;
  }

  void list_for_lot() {
    SetupStep changeover = empty_step(StepKind::changeover, first_cut());
    SetupStep lead = empty_step(StepKind::lead, first_cut());
    SetupStep work = empty_step(StepKind::lot_work, first_cut());
    lengthen(changeover, group_.setup_time, Purpose::machine_setup, changeover.key);
    if (fixture_)
      lengthen(changeover, equipment_.fixtures[fixture_].setup_time, Purpose::fixture_setup, changeover.key);
    for (const Cut& cut : setup_.cuts) {
      lengthen(changeover, cut);
      lengthen(work, cut);
      lead.lead_days += part_.times(cut.operation, setup_.machine).lead_days;
    }
    steps_.push_back(std::move(changeover));
    lead.mean = lead.lead_days * group_.working_day;
    if (lead.lead_days > 0) steps_.push_back(std::move(lead));
    if (matters(work)) steps_.push_back(std::move(work));
  }

  void list_loading() {
    const std::size_t first = steps_.size();
    SetupStep loading = empty_step(group_.charge ? StepKind::charging : StepKind::loading, first_cut());
    lengthen(loading, group_.load_time, Purpose::machine_load, loading.key);
    if (fixture_) lengthen(loading, equipment_.fixtures[fixture_].load_time, Purpose::fixture_load, loading.key);
    if (matters(loading)) steps_.push_back(std::move(loading));
    end_pass(first);
  }

  void add_pass_for_load(SetupStep step) {
    step.ends_pass = true;
    steps_.push_back(std::move(step));
  }

  void list_pallet_change() {
    SetupStep change = empty_step(StepKind::pallet_change, first_cut());
    lengthen(change, group_.pallet_change_time, Purpose::pallet_change, change.key);
    if (matters(change)) add_pass_for_load(std::move(change));
  }

  void list_cut(const Cut& cut) {
    SetupStep for_load = empty_step(StepKind::load_work, cut);
    lengthen(for_load, cut);
    if (matters(for_load) || group_.charge) add_pass_for_load(std::move(for_load));
    const std::size_t first = steps_.size();
    SetupStep cutting = empty_step(StepKind::cut, cut);
    lengthen(cutting, cut);
    cutting.scrap = part_.operations[cut.operation].scrap;
    // A replacement is counted and paid for even if it takes no time.
    if (cut.tool && equipment_.tools[cut.tool].life && matters(cutting)) {
      SetupStep& replacement = steps_.emplace_back(empty_step(StepKind::replacement, cut));
      lengthen(replacement, equipment_.tools[cut.tool].replace_time, Purpose::replacement, replacement.key);
    }
    const auto takes_other_tool = [&](const Cut& other) { return other.tool && other.tool != cut.tool; };
    if (cut.tool && !group_.tool_change_time.always_zero() && std::ranges::any_of(setup_.cuts, takes_other_tool)) {
      SetupStep& change = steps_.emplace_back(empty_step(StepKind::tool_change, cut));
      lengthen(change, group_.tool_change_time, Purpose::tool_change, change.key);
    }
    if (matters(cutting)) steps_.push_back(std::move(cutting));
    SetupStep rework = empty_step(StepKind::rework, cut);
    lengthen(rework, cut);
    rework.share = part_.operations[cut.operation].rework_share;
    if (matters(rework)) steps_.push_back(std::move(rework));
    end_pass(first);
  }

  const Part& part_;
  const Equipment& equipment_;
  const Setup& setup_;
  const MachineGroup& group_;
  FixtureId fixture_;
  std::vector<SetupStep> steps_;
};

}  // namespace

std::vector<SetupStep> steps_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  return StepList(part, equipment, setup).list();
}

std::optional<SetupStep> inspection_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  const std::optional<FirstPiece>& first_piece = equipment.machines[setup.machine].first_piece;
  return first_piece ? std::optional(StepList(part, equipment, setup).inspection(*first_piece)) : std::nullopt;
}

MachineOption machine_option(const Equipment& equipment, GroupId machine, const Operation& operation, Times times) {
  const MachineGroup& group = equipment.machines[machine];
  MachineOption option{.machine = machine, .given = std::move(times)};
  option.wear = option.given.time.mean();
  option.lot_time = option.given.lead_days * group.working_day;
  for_each_time(operation, option.given, [&](StepKind kind, const RandomDuration& time, Purpose /*purpose*/) {
    Duration mean = group.paced(time.mean());
    if (kind == StepKind::rework) mean = from_seconds(operation.rework_share * seconds(mean));
    (kind == StepKind::changeover                   ? option.setup_time
     : rule_of(kind).scope == StepRule::Scope::lot  ? option.lot_time
     : rule_of(kind).scope == StepRule::Scope::load ? option.time_per_load
                                                    : option.time) += mean;
  });
  return option;
}

bool is_random(const Operation& operation) {
  const auto is_unsure = [](double share) { return share > 0 && share < 1; };
  bool random = is_unsure(operation.scrap) || is_unsure(operation.rework_share) || operation.wait_time.random() ||
                (operation.move_time && operation.move_time->random());
  for (const MachineOption& option : operation.machines) {
    for_each_time(operation, option.given, [&](StepKind /*kind*/, const RandomDuration& time, Purpose /*purpose*/) {
      random = random || time.random();
    });
  }
  return random;
}

bool has_random_times(const Equipment& equipment) {
  using std::ranges::any_of;
  const auto random_machine = [](const MachineGroup& group) {
    return group.setup_time.random() || group.load_time.random() || group.tool_change_time.random() ||
           group.pallet_change_time.random() || (group.first_piece && group.first_piece->time.random()) ||
           any_of(group.changeovers, [](const auto& entry) { return entry.second.random(); });
  };
  const auto random_fixture = [](const Fixture& one) {
    return one.setup_time.random() || one.load_time.random() || one.mount_time.random();
  };
  return equipment.move_time.random() || any_of(equipment.machines, random_machine) ||
         any_of(equipment.fixtures, random_fixture) ||
         any_of(equipment.tools, [](const Tool& one) { return one.replace_time.random(); });
}

}  // namespace shoptwin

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
        fixture_(part.fixture_of(setup.clamping)),
        staffing_(Staffing::of(part, group_, setup.cuts)) {}

  std::vector<SetupStep> list() && {
    // In a pool, the tool in the spindle may be another lot's.
    changes_tools_ = !group_.tool_change_time.always_zero() && (group_.pool > 0 || tools_of(part_, setup_).size() > 1);
    list_for_lot();
    const std::size_t for_lot = steps_.size();
    list_loading();
    list_pallet_change();
    for (const Cut& cut : setup_.cuts) {
      list_indexing(cut);
      list_cut(cut);
    }
    // A pallet is exchanged in its home position.
    if (group_.pool > 0 && direction_ != first_direction_)
      list_turn_to(first_direction_, subkey(key_of(first_cut()), 0));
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
    staff(step, inspector, Staffing::of(part_, inspector, {}));
    lengthen(step, first_piece.time, Purpose::inspection, step.key);
    step.mean = inspector.paced(step.mean);
    return step;
  }

  std::optional<SetupStep> prove_out() const {
    SetupStep step = empty_step(StepKind::prove_out, first_cut());
    lengthen(step, group_.prove_out_time, Purpose::prove_out, step.key);
    step.mean = group_.paced(step.mean);
    return matters(step) ? std::optional(std::move(step)) : std::nullopt;
  }

  /// It is not the machine's work, so the machine's efficiency does not apply.
  std::optional<SetupStep> preparation() const {
    SetupStep step = empty_step(StepKind::preparation, first_cut());
    for (const Cut& cut : setup_.cuts)
      lengthen(step, part_.operations[cut.operation].prepare_time, Purpose::preparation, key_of(cut));
    return matters(step) ? std::optional(std::move(step)) : std::nullopt;
  }

 private:
  Cut first_cut() const { return setup_.cuts.empty() ? Cut() : setup_.cuts.front(); }
  std::uint64_t key_of(const Cut& cut) const {
    return cut.operation ? name_key(part_.operations[cut.operation].name) : 0;
  }

  static void staff(SetupStep& step, const MachineGroup& group, const Staffing& staffing) {
    using enum StepRule::Needs;
    const StepRule::Needs needs = rule_of(step.kind).needs;
    const bool needs_somebody = needs != nobody && (needs != attendant || group.attended);
    step.crews = !needs_somebody ? nullptr : needs == setter ? staffing.setup_crew : staffing.crew;
    // One person can replace a tool, but those who attend the machine stay meanwhile.
    const bool needs_all = needs != setter && (step.kind != StepKind::replacement || group.attended);
    step.people = step.crews != nullptr && needs_all ? staffing.people : 1;
  }

  SetupStep empty_step(StepKind kind, const Cut& cut) const {
    const StepRule rule = rule_of(kind);
    SetupStep step{.kind = kind,
                   .state = rule.state,
                   .is_for_load = rule.scope == StepRule::Scope::load,
                   .tool = cut.tool,
                   .key = key_of(cut)};
    staff(step, group_, staffing_);
    return step;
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

  void list_turn_to(DirectionId direction, std::uint64_t key) {
    SetupStep turn = empty_step(StepKind::indexing, {});
    turn.direction = group_.pool > 0 && direction == first_direction_ ? DirectionId() : direction;
    turn.key = key;
    lengthen(turn, group_.index_time, Purpose::indexing, key);
    add_pass_for_load(std::move(turn));
  }

  /// The first direction gets a turn too, which is called for if the load before has left the table in another one. In
  /// a pool that cannot be, and a step has only one direction.
  void list_indexing(const Cut& cut) {
    if (group_.index_time.always_zero() || !cut.direction || part_.is_step(cut.operation)) return;
    if (std::exchange(direction_, cut.direction) == cut.direction) return;
    const bool is_first = !first_direction_;
    if (is_first) first_direction_ = cut.direction;
    if (!is_first || group_.pool == 0) list_turn_to(cut.direction, key_of(cut));
  }

  void list_program(const Cut& cut) {
    const Operation& operation = part_.operations[cut.operation];
    const std::vector<RandomDuration>& times = part_.times(cut.operation, setup_.machine).tool_times;
    for (std::size_t place = 0; place < times.size(); ++place) {
      const std::size_t first = steps_.size();
      const ToolId tool = operation.tool_set.empty() ? ToolId() : operation.tool_set[place].tool;
      SetupStep cutting = empty_step(StepKind::cut, {cut.operation, tool, {}});
      // Two calls of one tool must not have the same random numbers.
      const std::uint64_t key = subkey(cutting.key, place);
      lengthen(cutting, times[place], Purpose::cut, key);
      list_cutting(std::move(cutting), key);
      for (SetupStep& step : std::span(steps_).subspan(first)) step.is_for_load = true;
      end_pass(first);
    }
  }

  void list_cut(const Cut& cut) {
    const Operation& operation = part_.operations[cut.operation];
    SetupStep for_load = empty_step(StepKind::load_work, cut);
    lengthen(for_load, cut);
    if (matters(for_load) || group_.charge) add_pass_for_load(std::move(for_load));

    // Each tool of a set has a pass of its own. Scrap and rework come once, with the last. After a program they come
    // with a cut that takes no time, because they are for each piece.
    if (operation.runs_program()) list_program(cut);
    const std::size_t tools_in_turn = operation.runs_program() ? 0 : operation.tool_set.size();
    std::size_t first = steps_.size();
    for (std::size_t place = 0; place + 1 < tools_in_turn; ++place) {
      const SetupStep cutting = cutting_with(cut, place);
      list_cutting(cutting, key_with_tool(cutting));
      end_pass(std::exchange(first, steps_.size()));
    }
    SetupStep cutting = empty_step(StepKind::cut, cut);
    if (tools_in_turn == 0) {
      lengthen(cutting, cut);
    } else {
      cutting = cutting_with(cut, tools_in_turn - 1);
    }
    cutting.scrap = operation.scrap;
    const std::uint64_t key = tools_in_turn == 0 ? cutting.key : key_with_tool(cutting);
    list_cutting(std::move(cutting), key);
    SetupStep rework = empty_step(StepKind::rework, cut);
    lengthen(rework, cut);
    rework.share = operation.rework_share;
    if (matters(rework)) steps_.push_back(std::move(rework));
    end_pass(first);
  }

  /// The cut of the tool at that place in the operation's `tool_set`.
  SetupStep cutting_with(const Cut& cut, std::size_t place) const {
    const Operation& operation = part_.operations[cut.operation];
    const Times& times = part_.times(cut.operation, setup_.machine);
    SetupStep cutting = empty_step(StepKind::cut, {cut.operation, operation.tool_set[place].tool, {}});
    if (const RandomDuration* own_time = operation.time_of_tool(place, times)) {
      lengthen(cutting, *own_time, Purpose::cut, key_with_tool(cutting), operation.is_drawn_per_order);
      return cutting;
    }
    cutting.mean = operation.cut_with(place, times);
    if (times.time.random()) {
      cutting.drawn.push_back({&times.time, cutting.key, Purpose::cut, operation.is_drawn_per_order,
                               static_cast<std::int16_t>(place), static_cast<std::int16_t>(operation.tool_set.size())});
    } else {
      cutting.fixed = cutting.mean;
    }
    return cutting;
  }

  /// The tools of one set must not have the same random numbers.
  std::uint64_t key_with_tool(const SetupStep& step) const {
    return subkey(step.key, name_key(equipment_.tools[step.tool].name));
  }

  /// Lists a cut, behind the replacement and the tool change that may have to come before it. Their random times
  /// go by `key`.
  void list_cutting(SetupStep cutting, std::uint64_t key) {
    const auto add_before = [&](StepKind kind, const RandomDuration& time, Purpose purpose) {
      SetupStep& step = steps_.emplace_back(empty_step(kind, {{}, cutting.tool, {}}));
      step.key = cutting.key;
      lengthen(step, time, purpose, key);
    };
    // A replacement is counted and paid for even if it takes no time.
    if (cutting.tool && equipment_.tools[cutting.tool].life && matters(cutting))
      add_before(StepKind::replacement, equipment_.tools[cutting.tool].replace_time, Purpose::replacement);
    if (cutting.tool && changes_tools_)
      add_before(StepKind::tool_change, group_.tool_change_time, Purpose::tool_change);
    if (matters(cutting)) steps_.push_back(std::move(cutting));
  }

  const Part& part_;
  const Equipment& equipment_;
  const Setup& setup_;
  const MachineGroup& group_;
  FixtureId fixture_;
  Staffing staffing_;
  bool changes_tools_ = false;
  DirectionId first_direction_;
  DirectionId direction_;  ///< Of the cuts listed so far, the last.
  std::vector<SetupStep> steps_;
};

}  // namespace

Duration SetupStep::mean_as_given() const {
  Duration length = fixed;
  for (const Drawn& one : drawn) length += even_share(one.time->mean(), one.share, one.shares);
  return length;
}

Staffing Staffing::of(const Part& part, const MachineGroup& group, const std::vector<Cut>& cuts) {
  Staffing staffing{&group.crew, &group.setup_crew};
  for (const Cut& cut : cuts) {
    const Operation& operation = part.operations[cut.operation];
    if (!operation.crew.empty() && !std::exchange(staffing.names_crew, true)) staffing.crew = &operation.crew;
    if (!operation.setup_crew.empty() && !std::exchange(staffing.names_setup_crew, true))
      staffing.setup_crew = &operation.setup_crew;
    staffing.people = std::max(staffing.people, operation.people);
  }
  if (staffing.names_crew && !staffing.names_setup_crew && !group.has_own_setup_crew)
    staffing.setup_crew = staffing.crew;
  if (staffing.setup_crew->empty()) staffing.setup_crew = nullptr;
  if (staffing.crew->empty()) staffing.crew = nullptr;
  return staffing;
}

std::vector<ToolId> tools_of(const Part& part, const Setup& setup) {
  std::vector<ToolId> tools;
  for (const Cut& cut : setup.cuts) {
    part.operations[cut.operation].for_each_tool(cut.tool, [&](ToolId tool) {
      if (!contains(tools, tool)) tools.push_back(tool);
    });
  }
  return tools;
}

std::vector<SetupStep> steps_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  return StepList(part, equipment, setup).list();
}

std::optional<SetupStep> prove_out_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  return equipment.machines[setup.machine].pool > 0 ? StepList(part, equipment, setup).prove_out() : std::nullopt;
}

std::optional<SetupStep> preparation_of(const Part& part, const Equipment& equipment, const Setup& setup) {
  return StepList(part, equipment, setup).preparation();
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
    // Each tool's cut is rounded on its own.
    if (kind == StepKind::load_work && operation.runs_program()) {
      for (const RandomDuration& with_tool : option.given.tool_times) mean += group.paced(with_tool.mean());
    }
    if (kind == StepKind::cut && !operation.tool_set.empty() && !operation.runs_program()) {
      mean = kNoTime;
      for (std::size_t place = 0; place < operation.tool_set.size(); ++place)
        mean += group.paced(operation.cut_with(place, option.given));
    }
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
  bool random =
      is_unsure(operation.scrap) || is_unsure(operation.rework_share) || operation.wait_time.random() ||
      (operation.move_time && operation.move_time->random()) || operation.prepare_time.random() ||
      std::ranges::any_of(operation.tool_set, [](const SetTool& one) { return one.time && one.time->random(); });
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
           group.index_time.random() || (group.tool_load_time && group.tool_load_time->random()) ||
           group.prove_out_time.random() || group.pallet_change_time.random() ||
           (group.first_piece && group.first_piece->time.random()) ||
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

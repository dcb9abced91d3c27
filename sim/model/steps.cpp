#include "sim/model/steps.hpp"

#include <algorithm>

namespace shoptwin {
namespace {

/// Puts the steps of one setup together.
class StepList {
 public:
  StepList(const Shop& shop, const Product& part, const Setup& setup)
      : shop_(shop),
        part_(part),
        setup_(setup),
        group_(shop.machines[setup.machine]),
        fixture_(part.fixture_of(setup.clamping)) {}

  std::vector<SetupStep> list() && {
    list_for_lot();
    const std::size_t for_lot = steps_.size();
    list_loading();
    list_pallet_change();
    for (const Cut& cut : setup_.cuts) list_cut(cut);
    for (SetupStep& step : steps_) {
      if (step.kind != StepKind::lead) step.mean = at_efficiency(step.mean, group_.efficiency);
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
    const MachineGroup& inspector = shop_.machines[first_piece.inspector];
    SetupStep step = empty_step(StepKind::inspection, setup_.cuts.front());
    step.crews = crews_for(StepKind::inspection, inspector);
    lengthen(step, first_piece.time, Purpose::inspection, step.key);
    step.mean = at_efficiency(step.mean, inspector.efficiency);
    return step;
  }

 private:
  std::uint64_t key_of(const Cut& cut) const { return name_key(part_.operations[cut.operation].name); }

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
    const Work& work = part_.work[cut.operation];
    const bool is_per_order =
        work.is_drawn_per_order && (step.kind == StepKind::cut || step.kind == StepKind::load_work);
    for_each_time(work, part_.times(cut.operation, setup_.machine),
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
    SetupStep changeover = empty_step(StepKind::changeover, setup_.cuts.front());
    SetupStep lead = empty_step(StepKind::lead, setup_.cuts.front());
    SetupStep work = empty_step(StepKind::lot_work, setup_.cuts.front());
    lengthen(changeover, group_.setup_time, Purpose::machine_setup, changeover.key);
    if (fixture_) lengthen(changeover, shop_.fixtures[fixture_].setup_time, Purpose::fixture_setup, changeover.key);
    for (const Cut& cut : setup_.cuts) {
      lengthen(changeover, cut);
      lengthen(work, cut);
      lead.lead_days += part_.times(cut.operation, setup_.machine).lead_days;
    }
    steps_.push_back(std::move(changeover));
    lead.mean = lead.lead_days * shop_.calendars[group_.calendar].working_day();
    if (lead.lead_days > 0) steps_.push_back(std::move(lead));
    if (matters(work)) steps_.push_back(std::move(work));
  }

  void list_loading() {
    const std::size_t first = steps_.size();
    SetupStep loading = empty_step(group_.charge ? StepKind::charging : StepKind::loading, setup_.cuts.front());
    lengthen(loading, group_.load_time, Purpose::machine_load, loading.key);
    if (fixture_) lengthen(loading, shop_.fixtures[fixture_].load_time, Purpose::fixture_load, loading.key);
    if (matters(loading)) steps_.push_back(std::move(loading));
    end_pass(first);
  }

  void add_pass_for_load(SetupStep step) {
    step.ends_pass = true;
    steps_.push_back(std::move(step));
  }

  void list_pallet_change() {
    SetupStep change = empty_step(StepKind::pallet_change, setup_.cuts.front());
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
    cutting.scrap = part_.work[cut.operation].scrap;
    // A replacement is counted and paid for even if it takes no time.
    if (cut.tool && shop_.tools[cut.tool].life && matters(cutting)) {
      SetupStep& replacement = steps_.emplace_back(empty_step(StepKind::replacement, cut));
      lengthen(replacement, shop_.tools[cut.tool].replace_time, Purpose::replacement, replacement.key);
    }
    const auto takes_other_tool = [&](const Cut& other) { return other.tool && other.tool != cut.tool; };
    if (cut.tool && !group_.tool_change_time.always_zero() && std::ranges::any_of(setup_.cuts, takes_other_tool)) {
      SetupStep& change = steps_.emplace_back(empty_step(StepKind::tool_change, cut));
      lengthen(change, group_.tool_change_time, Purpose::tool_change, change.key);
    }
    if (matters(cutting)) steps_.push_back(std::move(cutting));
    SetupStep rework = empty_step(StepKind::rework, cut);
    lengthen(rework, cut);
    rework.share = part_.work[cut.operation].rework_share;
    if (matters(rework)) steps_.push_back(std::move(rework));
    end_pass(first);
  }

  const Shop& shop_;
  const Product& part_;
  const Setup& setup_;
  const MachineGroup& group_;
  FixtureId fixture_;
  std::vector<SetupStep> steps_;
};

}  // namespace

std::vector<SetupStep> steps_of(const Shop& shop, const Product& part, const Setup& setup) {
  return StepList(shop, part, setup).list();
}

std::optional<SetupStep> inspection_of(const Shop& shop, const Product& part, const Setup& setup) {
  const std::optional<FirstPiece>& first_piece = shop.machines[setup.machine].first_piece;
  return first_piece ? std::optional(StepList(shop, part, setup).inspection(*first_piece)) : std::nullopt;
}

MachineOption mean_times(const Shop& shop, GroupId machine, const Work& work, const Times& times) {
  const MachineGroup& group = shop.machines[machine];
  MachineOption option{.machine = machine, .wear = times.time.mean()};
  option.lot_time = times.lead_days * shop.calendars[group.calendar].working_day();
  for_each_time(work, times, [&](StepKind kind, const RandomDuration& time, Purpose /*purpose*/) {
    Duration mean = at_efficiency(time.mean(), group.efficiency);
    if (kind == StepKind::rework) mean = from_seconds(work.rework_share * seconds(mean));
    (kind == StepKind::changeover                   ? option.setup_time
     : rule_of(kind).scope == StepRule::Scope::lot  ? option.lot_time
     : rule_of(kind).scope == StepRule::Scope::load ? option.time_per_load
                                                    : option.time) += mean;
  });
  return option;
}

bool has_chance(const Work& work) {
  const auto is_unsure = [](double share) { return share > 0 && share < 1; };
  bool random = is_unsure(work.scrap) || is_unsure(work.rework_share) || work.wait_time.random() ||
                (work.move_time && work.move_time->random());
  for (const Times& times : work.times) {
    for_each_time(work, times, [&](StepKind /*kind*/, const RandomDuration& time, Purpose /*purpose*/) {
      random = random || time.random();
    });
  }
  return random;
}

}  // namespace shoptwin

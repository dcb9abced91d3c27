#include "scenarios/calibrate/writing/parts.hpp"

#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/fitting/losses.hpp"
#include "scenarios/calibrate/writing/step_times.hpp"

namespace shoptwin::calibration {
namespace {

/// A machine that a standard does not list becomes a candidate if it has done so many jobs.
constexpr int kJobsForACandidate = 3;

/// The steps under `first` stand before all of a part's operations.
bool is_under_first(const Product& part, OperationId step) {
  return std::ranges::all_of(std::span(part.operations).first(step.index()),
                             [](const Operation& one) { return static_cast<bool>(one.own_clamping); });
}

/// Writes one step, or the operations of one setup.
class StepWriter {
 public:
  StepWriter(const Twin& twin, NameId part, const Routing& routing, std::size_t place)
      : twin_(twin), shop_(twin.standards().shop()), part_(part), step_(routing[place]), standard_(step_.standard) {
    const std::string name = standard_ ? twin.steps().name_of(standard_) : twin.steps()[step_.on[0]].name;
    seen_ = twin.times.named(part, name);
    has_new_times_ = !standard_ || !twin.times.measured(part, standard_).empty();
    losses_ = losses_of(twin.evidence, twin.times, part, name, standard_);
    if (place + 1 < routing.size())
      wait_ = twin.waits.between(step_of(twin, part, step_), step_of(twin, part, routing[place + 1]), standard_);
  }

  void write_learned(Noted& into) const {
    std::vector<GroupId> groups;
    for (const StepId id : step_.on) groups.push_back(group_of(id));
    write_candidates(into, groups,
                     [&](Noted& times, std::size_t i) { return write_times(times, twin_, step_.on[i], step_.share); });
    write_losses(into, groups);
    write_wait(into);
  }

  void write_standard_step(Noted& into) const {
    const Cut& cut = standard_.planned().cuts.front();
    const Node& written = written_step(cut.operation);
    const std::vector<GroupId> groups = candidates_of(cut);
    write_candidates(into, groups, [&](Noted& times, std::size_t i) {
      return write_times(times, twin_, part_, standard_, cut, groups[i], written);
    });
    if (write_tool_times(into, twin_, part_, standard_, cut) && !into.has("drawn_per")) write_draws(into);
    if (product().operations[cut.operation].runs_program()) write_program(into, twin_, part_, standard_, cut, groups);
    write_losses(into, groups);
    write_wait(into);
    for (const Node& value : written.entries()) {
      const bool is_replaced =
          contains(kTimeKeys, value.key) || is_among(value.key, "name machines planned_machine") ||
          (value.key == "drawn_per" && has_new_times_) || (wait_ && is_among(value.key, "wait_time move_time")) ||
          (value.key == "scrap" && losses_.scrap) || (value.key == "rework" && losses_.rework_share);
      if (!is_replaced && !into.has(value.key) && !value.is(Node::Kind::null)) into.set(value.key, value);
    }
  }

  /// Operations are a map, so what is written is merged with what is there.
  void write_operations(Noted& operations) const {
    for (const Cut& cut : standard_.planned().cuts) {
      const Operation& operation = product().operations[cut.operation];
      const Node& written = *twin_.standards().written(standard_.route->part).find("operations")->find(operation.name);
      Noted& into = operations.add(operation.name);
      if (operation.is_estimated) {
        write_setup_time_alone(into, twin_, part_, standard_, cut, written);
      } else if (has_new_times_) {
        write_operation_times(into, cut, written);
      }
      if (cut == standard_.planned().cuts.front()) {
        write_losses(into, {standard_.planned().machine});
        write_wait(into);
      }
      if (losses_.scrap) into.remove("scrap", &written);
      if (losses_.rework_share) into.remove("rework", &written);
      if (wait_)
        std::ranges::for_each(std::array{"wait_time", "move_time"},
                              [&](const char* key) { into.remove(key, &written); });
    }
  }

 private:
  const Product& product() const { return shop_.parts[standard_.route->part]; }

  /// A step of a routing, or of `first` or `last`, as the scenario has it.
  const Node& written_step(OperationId id) const {
    const Node& part = twin_.standards().written(standard_.route->part);
    if (product().routed) return part.find("routing")->items()[id.index()];
    if (is_under_first(product(), id)) return part.find("first")->items()[id.index()];
    const std::span<const Node> last = part.find("last")->items();
    return last[last.size() - (product().operations.size() - id.index())];
  }

  GroupId group_of(StepId id) const { return twin_.standards().group(twin_.steps()[id].machine); }

  std::vector<GroupId> candidates_of(const Cut& cut) const {
    std::vector<GroupId> groups;
    for (const StepId id : step_.on) groups.push_back(group_of(id));
    if (!groups.empty()) return groups;
    groups.push_back(standard_.planned().machine);
    for (const MachineOption& option : product().operations[cut.operation].machines) {
      if (!contains(groups, option.machine)) groups.push_back(option.machine);
    }
    for (const StepId id : seen_) {
      const bool is_usual =
          twin_.times.of(id).jobs >= kJobsForACandidate && standard_.could_be_done_on(shop_, group_of(id));
      if (is_usual && !contains(groups, group_of(id))) groups.push_back(group_of(id));
    }
    return groups;
  }

  template <class WriteTimes>
  void write_candidates(Noted& into, const std::vector<GroupId>& groups, WriteTimes write) const {
    const Node planned = Node::of(shop_.machines[groups.front()].name);
    into.set(groups.size() == 1 ? "machines" : "planned_machine", planned);
    bool is_random = false;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      Noted& times = groups.size() == 1 ? into : into.under("machines").add(shop_.machines[groups[i]].name);
      is_random = write(times, i) || is_random;
      if (times.is_empty()) into.under("machines").set(shop_.machines[groups[i]].name, Node::map({}));
    }
    if (is_random && has_new_times_) write_draws(into);
  }

  void write_draws(Noted& into) const {
    if (twin_.times.samples().varies_by_order) into.set("drawn_per", Node::of("order"));
  }

  void write_operation_times(Noted& into, const Cut& cut, const Node& written) const {
    const Operation& operation = product().operations[cut.operation];
    bool is_random = false;
    std::vector<GroupId> groups;
    for (const MachineOption& option : operation.machines) {
      groups.push_back(option.machine);
      const std::string& machine = shop_.machines[option.machine].name;
      Noted& times = into.under("machines").add(machine);
      // A machine that cannot do the whole setup can do this operation in another plan.
      const Route alone{
          standard_.route->part, {{option.machine, standard_.planned().clamping, {cut}}}, {standard_.sheet()}};
      const bool does_setup = standard_.sheet_on(option.machine) != nullptr;
      is_random = write_times(times, twin_, does_setup ? part_ : NameId(), does_setup ? standard_ : Standard{&alone, 0},
                              cut, option.machine, written) ||
                  is_random;
      for (const char* key : kTimeKeys) times.remove(key, written_candidate(written, machine));
      if (times.is_empty()) into.under("machines").set(machine, Node::map({}));
    }
    if (write_tool_times(into, twin_, part_, standard_, cut) || is_random) write_draws(into);
    if (operation.runs_program()) write_program(into, twin_, part_, standard_, cut, groups);
    for (const char* key : kTimeKeys) into.remove(key, &written);
    into.remove("drawn_per", &written);
  }

  void write_losses(Noted& into, const std::vector<GroupId>& groups) const {
    int rows = 0;
    for (const StepId id : seen_) rows += twin_.times.of(id).rows;
    const std::string note = fmt::format("{} with {}", counted(rows, "row"), counted(losses_.pieces, "piece"));
    if (losses_.scrap > 0) into.set("scrap", share_node(losses_.scrap.value_or(0)), note);
    const auto is_furnace = [&](GroupId group) { return shop_.machines[group].charge.has_value(); };
    if (losses_.rework_share > 0 && std::ranges::none_of(groups, is_furnace))
      into.set("rework",
               Node::map({share_node(losses_.rework_share.value_or(0)).as("share"),
                          duration_node(losses_.rework_s).as("time")}),
               note);
  }

  void write_wait(Noted& into) const {
    if (!wait_) return;
    const std::string note =
        wait_->seen > 0 ? counted(wait_->seen, "wait") : "0 waits; taken from the same steps of other parts";
    if (wait_->values_s.back() > 0) into.set("wait_time", values_node(wait_->values_s), note);
    if (!shop_.move_time.always_zero()) into.set("move_time", duration_node(0), "the move is included in wait_time");
  }

  const Twin& twin_;
  const Shop& shop_;
  NameId part_;
  const RouteStep& step_;
  const Standard& standard_;
  std::span<const StepId> seen_;
  bool has_new_times_ = false;
  StepLosses losses_;
  std::optional<Wait> wait_;
};

/// A part with `operations`. A list replaces the one below it, so each step under `first` and `last` is written in
/// full.
void write_planned_part(Noted& entry, const Twin& twin, NameId part, const Routing& routing) {
  for (std::size_t place = 0; place < routing.size(); ++place) {
    const Standard& standard = routing[place].standard;
    const Product& product = twin.standards().shop().parts[standard.route->part];
    const OperationId id = standard.planned().cuts.front().operation;
    const StepWriter writer(twin, part, routing, place);
    if (!product.is_step(id)) {
      writer.write_operations(entry.under("operations"));
      continue;
    }
    Noted& step = entry.under(is_under_first(product, id) ? "first" : "last").add();
    step.set("name", Node::of(product.operations[id].name));
    writer.write_standard_step(step);
  }
}

/// A tool that nobody declared is made when a program's file is read, and the overlay's programs are not read again.
void declare_tools_of_programs(Noted& root, const Shop& shop) {
  std::set<ToolId> called;
  for (const Product& part : shop.parts) {
    for (const Operation& operation : part.operations) {
      if (operation.runs_program()) operation.for_each_tool({}, [&](ToolId tool) { called.insert(tool); });
    }
  }
  for (const ToolId tool : called) root.under("tools").set(shop.tools[tool].name, Node::map({}), "a program calls it");
}

}  // namespace

std::vector<std::string> step_names(const Twin& twin, const Routing& routing) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const RouteStep& step : routing) {
    if (step.standard) taken.insert(twin.steps().name_of(step.standard));
  }
  for (const RouteStep& step : routing) {
    std::string name = step.standard ? twin.steps().name_of(step.standard) : twin.steps()[step.on[0]].name;
    while (!step.standard && !taken.insert(name).second)
      name += fmt::format(" ({})", twin.log().machines[twin.steps()[step.on[0]].machine]);
    names.push_back(std::move(name));
  }
  return names;
}

void write_routing(Noted& owner, const Twin& twin, NameId part, const Routing& routing) {
  Noted& steps = owner.add("routing");
  const std::vector<std::string> names = step_names(twin, routing);
  for (std::size_t place = 0; place < routing.size(); ++place) {
    Noted& step = steps.add();
    step.set("name", Node::of(names[place]));
    const StepWriter writer(twin, part, routing, place);
    if (routing[place].standard) {
      writer.write_standard_step(step);
    } else {
      writer.write_learned(step);
    }
  }
}

bool has_rows(const Twin& twin, NameId part, const Routing& routing) {
  return std::ranges::any_of(routing, [&](const RouteStep& step) {
    return !step.standard || !twin.times.named(part, twin.steps().name_of(step.standard)).empty();
  });
}

void write_parts(Noted& root, const Twin& twin) {
  Noted& parts = root.under("parts");
  for (const NameId part : twin.log().names.ids()) {
    const Routing routing = routing_of(twin, part);
    if (!has_rows(twin, part, routing)) continue;
    const Route* route = twin.standards().part_route(part);
    Noted& entry = parts.add(twin.log().names[part], route == nullptr ? "its usual way through the shop" : "");
    if (route == nullptr || twin.standards().shop().parts[route->part].routed) {
      write_routing(entry, twin, part, routing);
      continue;
    }
    write_planned_part(entry, twin, part, routing);
  }
  declare_tools_of_programs(root, twin.standards().shop());
  constexpr double kLeastCorrelation = 0.02;
  if (const double correlation = twin.waits.correlation(); correlation >= kLeastCorrelation)
    root.under("simulation")
        .set("wait_correlation", share_node(std::round(100 * correlation) / 100),
             "how alike one order's waits are; raised where waits are taken from other parts");
}

}  // namespace shoptwin::calibration

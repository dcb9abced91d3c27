// Makes operations of the tasks, and derives their precedence.
#include <fmt/format.h>

#include "planner/core/ids.hpp"
#include "planner/core/words.hpp"
#include "planner/process/planning.hpp"

namespace shoptwin::process {
namespace {

using geometry::FeatureKind;

/// The tools and stages of an option, which are equal for options that could be one operation.
std::string tools_and_stages(const Option& option) {
  std::string text;
  for (const ToolPath& path : option.cuts.paths) text += fmt::format("{} {};", path.ending, path.choice.tool.name);
  return text;
}

std::string basis_of(const ToolPath& path, int features, const Machine& machine, const Material& material) {
  const double rpm = path.rpm_on(machine);
  const bool is_power_bound = path.cutting_seconds(machine, material) > 60 * path.length / (rpm * path.feed) * 1.001;
  std::string what = features > 1 ? counted(features, "feature") + ", " : "";
  if (path.volume > 0) what += fmt::format("{:.3g} cm3 to remove, ", path.volume / 1000);
  if (path.area > 0) what += fmt::format("{:.3g} cm2 to finish, ", path.area / 100);
  return fmt::format("{}{:.0f} mm of path; on {} {:.0f} rpm{} and {:.0f} mm/min{}, which cuts for {}", what,
                     path.length, machine.name, rpm, rpm == machine.rpm ? " (its limit)" : "", rpm * path.feed,
                     is_power_bound ? fmt::format(", slowed to its {:g} kW", machine.kilowatts) : "",
                     spoken(from_seconds(std::round(10 * path.cutting_seconds(machine, material)) / 10)));
}

class OperationMaker {
 public:
  explicit OperationMaker(Planning& planning)
      : planning_(planning), tasks_(planning.tasks), operations_(planning.process.operations) {}

  void make() {
    planning_.operations_of_task.resize(tasks_.size());
    std::map<std::string, std::size_t> place_of_likeness;
    std::vector<std::vector<int>> groups;
    for (int t = 0; t < count_of(tasks_); ++t) {
      const auto [entry, is_new] = place_of_likeness.try_emplace(likeness_of(t), groups.size());
      if (is_new) groups.emplace_back();
      groups[entry->second].push_back(t);
    }
    for (const std::vector<int>& group : groups) add_operations(group);
    order_stock();
    for (int t = 0; t < count_of(tasks_); ++t) order_by_geometry(t);
    order_by_datums();
    drop_implied_order();
  }

 private:
  bool is_edge(const Task& task) const {
    const FeatureKind kind =
        task.features.empty() ? FeatureKind::stock : planning_.model.features[task.features[0]].kind;
    return kind == FeatureKind::chamfer || kind == FeatureKind::fillet;
  }

  bool is_closed(const Task& task) const {
    using enum FeatureKind;
    return !task.features.empty() &&
           contains(std::array{hole, pocket, passage, groove}, planning_.model.features[task.features[0]].kind);
  }

  /// The tasks that must be done before a tool can come in this way. Of a feature that is cut from several directions,
  /// those from the same one are what is in the way.
  std::set<int> tasks_in_the_way(int t, const Option& option) const {
    std::set<int> found;
    for (int other = 0; other < count_of(tasks_); ++other) {
      if (other != t && contains(tasks_[other].cleared_sides, option.direction)) found.insert(other);
    }
    for (const int feature : option.entered_through) {
      std::vector<int> all;
      std::vector<int> alike;
      for (int other = 0; other < count_of(tasks_); ++other) {
        if (other == t || !contains(tasks_[other].features, feature) || (is_edge(tasks_[t]) && is_edge(tasks_[other])))
          continue;
        all.push_back(other);
        if (tasks_[other].options[0].direction == option.direction) alike.push_back(other);
      }
      // An open cut can be made before the face beside it is cut from elsewhere, but a drill needs its face to start
      // on.
      const std::vector<int>& taken = alike.empty() && is_closed(tasks_[t]) ? all : alike;
      found.insert(taken.begin(), taken.end());
    }
    return found;
  }

  /// Another direction is left to the planner if it takes the same tools, about the same time, and nothing more first.
  std::vector<int> directions_of(int t) const {
    constexpr double kAboutTheSame = 1.3;
    const Material& material = planning_.workpiece.material;
    const Option& taken = tasks_[t].options[0];
    std::vector<int> directions;
    for (const Option& option : tasks_[t].options) {
      if (tools_and_stages(option) == tools_and_stages(taken) &&
          option.cuts.usual_seconds(material) <= kAboutTheSame * taken.cuts.usual_seconds(material) &&
          std::ranges::includes(tasks_in_the_way(t, taken), tasks_in_the_way(t, option)))
        directions.push_back(option.direction);
    }
    return directions;
  }

  /// How many features lie above it, one in another's floor.
  int nesting_of(int t, int deepest = 4) const {
    int nesting = 0;
    for (const int other :
         deepest > 0 && !is_edge(tasks_[t]) ? tasks_in_the_way(t, tasks_[t].options[0]) : std::set<int>())
      nesting = std::max(nesting, 1 + nesting_of(other, deepest - 1));
    return nesting;
  }

  /// Equal for tasks that become one operation. A datum or a tied feature stays apart from others that look like it.
  std::string likeness_of(int t) const {
    const Task& task = tasks_[t];
    if (task.features.size() != 1 || !task.name.empty() || !task.cleared_sides.empty()) return std::to_string(t);
    const geometry::Feature& feature = planning_.model.features[task.features[0]];
    std::vector<int> directions = directions_of(t);
    std::ranges::sort(directions);
    std::string text = fmt::format(
        "{} {} {} {} {} {}", is_edge(task) ? name_of(feature.kind) : geometry::kind_and_size(feature.name), task.region,
        tools_and_stages(task.options[0]), fmt::join(directions, ","), nesting_of(t), task.is_turned);
    for (const Relation& relation : planning_.needs[task.features[0]].relations)
      text +=
          fmt::format(" {} {}", relation.zone < planning_.means.reclamping_error, fmt::join(relation.features, ","));
    return text;
  }

  std::string unique_name(const std::string& beginning, std::string& ending) const {
    const std::string plain = ending;
    const auto name = [&] { return fmt::format("{}-{}", beginning, ending); };
    for (int use = 2; std::ranges::count(operations_, name(), &PlannedOperation::name) > 0; ++use)
      ending = fmt::format("{}-{}", plain, use);
    return name();
  }

  void add_operations(const std::vector<int>& group) {
    const Task& first = tasks_[group[0]];
    const Material& material = planning_.workpiece.material;
    std::vector<int> features;
    for (const int t : group) features.insert(features.end(), tasks_[t].features.begin(), tasks_[t].features.end());
    // A stage orders all of a feature's operations, which is right only if they are all from one direction.
    const bool has_stages = !features.empty() && std::ranges::count_if(tasks_, [&](const Task& task) {
                                                   return contains(task.features, features[0]);
                                                 }) == 1;
    const std::vector<const Machine*>& machines = first.is_turned ? planning_.lathes : planning_.mills;
    for (std::size_t p = 0; p < first.options[0].cuts.paths.size(); ++p) {
      ToolPath path = first.options[0].cuts.paths[p];
      PlannedOperation operation{"",
                                 path.ending,
                                 features,
                                 has_stages && (path.ending == "rough" || path.ending == "finish") ? path.ending : "",
                                 directions_of(group[0]),
                                 path.choice.names};
      operation.name =
          unique_name(first.name.empty() ? planning_.model.features[features[0]].name : first.name, operation.ending);
      for (const Machine* machine : machines) operation.times.emplace_back(machine->name, 0);
      path.length = path.volume = path.area = 0;
      for (const int t : group) {
        const ToolPath& own = tasks_[t].options[0].cuts.paths[p];
        for (std::size_t m = 0; m < machines.size(); ++m)
          operation.times[m].second += own.seconds(*machines[m], material);
        operation.cutting_seconds += own.cutting_seconds(*machines[0], material);
        path.length += own.length * path.feed / own.feed;
        path.volume += own.volume;
        path.area += own.area;
        planning_.operations_of_task[t].push_back(count_of(operations_));
      }
      operation.basis = basis_of(path, count_of(group), *machines[0], material);
      if (p > 0) operation.after.push_back(count_of(operations_) - 1);
      operations_.push_back(std::move(operation));
    }
  }

  /// Features that cut into each other can each be in the other's way. Then the rule that came first holds.
  void put_in_order(int first, int second) {
    if (first != second && !contains(operations_[second].after, first) && !planning_.precedes(second, first))
      operations_[second].after.push_back(first);
  }
  void put_tasks_in_order(int first, int second) {
    put_in_order(planning_.operations_of_task[first].back(), planning_.operations_of_task[second].front());
  }

  void order_stock() {
    for (int first = 0; first < count_of(tasks_); ++first) {
      for (int second = 0; second < count_of(tasks_); ++second) {
        if (tasks_[first].role < tasks_[second].role && tasks_[second].role != Task::Role::feature)
          put_tasks_in_order(first, second);
      }
    }
  }

  void order_by_geometry(int t) {
    const Task& task = tasks_[t];
    if (task.role == Task::Role::front) return;
    for (const int other : tasks_in_the_way(t, task.options[0])) put_tasks_in_order(other, t);
    const bool is_hole = !task.features.empty() && planning_.model.features[task.features[0]].kind == FeatureKind::hole;
    const bool is_parting = task.role == Task::Role::back && planning_.process.stock.is_parted_off;
    for (int other = 0; other < count_of(tasks_); ++other) {
      const Task& earlier = tasks_[other];
      const bool is_same_end = earlier.options[0].direction == task.options[0].direction;
      if (earlier.features == task.features && earlier.region < task.region && is_same_end) {
        // A counterbore or a countersink comes after the drill, but before a reamer or a tap, whose work it would burr.
        const std::vector<int>& bore = planning_.operations_of_task[other];
        const bool ends_finely = is_hole && bore.size() > 1 &&
                                 contains(std::array<std::string_view, 3>{"ream", "tap", "bore"},
                                          earlier.options[0].cuts.paths.back().ending);
        put_in_order(bore[bore.size() - (ends_finely ? 2 : 1)], planning_.operations_of_task[t].front());
        if (ends_finely) put_in_order(planning_.operations_of_task[t].back(), bore.back());
      }
      // Nothing can be turned on a piece that has been parted off. A groove is cut into a finished diameter.
      if (is_parting && other != t && earlier.is_turned && is_same_end) put_tasks_in_order(other, t);
      if (task.is_turned && !is_hole && task.name.empty() && task.cleared_sides.empty() &&
          earlier.name.ends_with("-end") && is_same_end)
        put_tasks_in_order(other, t);
    }
  }

  /// The faces that the first setup must cut cannot wait for a datum.
  void order_by_datums() {
    for (int t = 0; t < count_of(tasks_); ++t) {
      if (tasks_[t].role != Task::Role::feature || !tasks_[t].cleared_sides.empty()) continue;
      for (const int feature : tasks_[t].features) {
        for (const Relation& relation : planning_.needs[feature].relations) {
          for (const int datum : relation.is_to_datums ? relation.features : std::vector<int>()) {
            const std::vector<int> operations = planning_.operations_of(datum);
            if (datum != feature && !operations.empty())
              put_in_order(operations.back(), planning_.operations_of_task[t].front());
          }
        }
      }
    }
  }

  /// Leaves each `after` only what no other of its entries implies, so that a person can read it.
  void drop_implied_order() {
    for (PlannedOperation& operation : operations_) {
      const std::vector<int> all = operation.after;
      std::erase_if(operation.after, [&](int first) {
        return std::ranges::any_of(all, [&](int second) { return planning_.precedes(first, second); });
      });
    }
  }

  Planning& planning_;
  const std::vector<Task>& tasks_;
  std::vector<PlannedOperation>& operations_;
};

}  // namespace

void make_operations(Planning& planning) { OperationMaker(planning).make(); }

}  // namespace shoptwin::process

#include "scenarios/calibrate/reading/steps.hpp"

#include <algorithm>

#include "scenarios/load/reading.hpp"

namespace shoptwin::calibration {
namespace {

/// "Machine 4" and "machine 12" are alike.
std::string without_number(const std::string& name) {
  std::string plain = folded(name);
  std::erase_if(plain, [](char letter) { return is_digit(letter) || letter == ' '; });
  return plain.empty() ? name : plain;
}

bool is_only_a_number(std::string_view name) { return all_digits(name.substr(name.starts_with("op") ? 2 : 0)); }

}  // namespace

const SetupSheet* Standard::sheet_on(GroupId group) const {
  const bool is_candidate =
      sheet().machine == group || std::ranges::count(sheet().alternates, group, &SetupSheet::machine) > 0;
  return is_candidate ? sheet().on(group) : nullptr;
}

bool Standard::could_be_done_on(const Shop& shop, GroupId group) const {
  if (shop.machines[group].charge) return false;
  const Staffing staffing = Staffing::of(shop.parts[route->part], shop.machines[group], planned().cuts);
  int people = 0;
  for (const CrewId crew : staffing.crew != nullptr ? *staffing.crew : std::vector<CrewId>())
    people += count_during_log(shop.crews[crew]);
  int pockets = 0;
  for (const ToolNeed& need : sheet().tools) {
    if (!shop.can_get(group, need.tool)) return false;
    pockets += shop.pockets_for(group, need.tool);
  }
  return staffing.people <= std::max(1, people) && pockets <= shop.pockets_left(group).value_or(pockets);
}

Steps::Steps(const Log& log, const Standards& standards) : log_(log), standards_(standards) {
  const auto add_words_of = [&](const std::string& machine) {
    machine_words_.insert(without_number(machine));
    for (const std::string& piece : split_list(machine, "-")) {
      if (std::ranges::any_of(piece, is_digit)) machine_words_.insert(without_number(piece));
    }
  };
  std::ranges::for_each(log.machines, add_words_of);
  std::ranges::for_each(log.listed_machines, add_words_of);
  std::map<std::pair<NameId, MachineId>, int> counts;
  for (const Row& row : log.rows) {
    if (row.step) ++counts[{row.step, row.machine}];
  }
  for (const auto& [key, count] : counts) {
    auto& [most, name] = usual_names_[{folded(without_machine(log.names[key.first])), key.second}];
    if (count > most) std::tie(most, name) = std::pair(count, key.first);
  }
}

std::string Steps::without_machine(const std::string& step) const {
  constexpr std::string_view kDash = " - ";
  for (std::size_t dash = step.find(kDash); dash != std::string::npos; dash = step.find(kDash, dash + 1)) {
    if (machine_words_.contains(without_number(step.substr(dash + kDash.size())))) return step.substr(0, dash);
  }
  return step;
}

std::string Steps::name_of(const Standard& standard) const {
  return standards_.shop().parts[standard.route->part].operations[standard.planned().cuts.front().operation].name;
}

bool Steps::names_the_end(const std::string& name) const {
  if (!log_.done_at) return false;
  const std::string& end = log_.done_at->text;
  return folded(name) == folded(end) || folded(name).starts_with(folded(end) + " - ") ||
         (step_number(end) && step_number(end) == step_number(name));
}

bool Steps::is_done_at(const Standard& standard) const {
  const Product& part = standards_.shop().parts[standard.route->part];
  return log_.done_at && std::ranges::any_of(standard.planned().cuts, [&](const Cut& cut) {
           const std::optional<int> number = part.operations[cut.operation].number;
           return names_the_end(part.operations[cut.operation].name) ||
                  (number && names_the_end(std::to_string(*number)));
         });
}

Standard Steps::match(const Route& route, const std::string& name, MachineId machine) const {
  const Product& part = standards_.shop().parts[route.part];
  const auto setups_where = [&](auto test) {
    std::vector<int> setups;
    for (int setup = 0; setup < count_of(route.plan); ++setup) {
      if (std::ranges::any_of(route.plan[setup].cuts, [&](const Cut& cut) { return test(cut.operation); }))
        setups.push_back(setup);
    }
    return setups;
  };
  const std::optional<int> number = step_number(name);
  const std::string plain = folded(without_machine(name));
  std::vector<int> setups = setups_where([&](OperationId id) { return part.operations[id].name == name; });
  if (setups.empty() && number)
    setups = setups_where([&](OperationId id) { return part.operations[id].number == number; });
  if (setups.empty()) setups = setups_where([&](OperationId id) { return folded(part.operations[id].name) == plain; });
  if (!setups.empty()) return {&route, setups.front()};
  // Where the log has other words than the scenario, the machine may still tell which step is meant.
  setups = setups_where([&](OperationId id) {
    const bool is_named_in_log = std::ranges::binary_search(log_.names, part.operations[id].name);
    return part.operations[id].option_on(standards_.group(machine)) && !is_named_in_log &&
           !(number && part.operations[id].number);
  });
  return setups.size() == 1 ? Standard{&route, setups.front()} : Standard();
}

Steps::Found Steps::find(LogOrderId order, NameId step, MachineId machine) {
  const Route* route = standards_.route(order);
  const NameId part = log_.orders[order].part;
  const auto [entry, is_new] = found_.try_emplace({route, part, step, machine});
  if (!is_new) return entry->second;
  const auto usual = usual_names_.find({folded(without_machine(log_.names[step])), machine});
  const std::string& written =
      log_.names[usual != usual_names_.end() && route == nullptr ? usual->second.second : step];
  const auto is_inspected_here = [&](const SetupSheet& sheet) {
    return standards_.shop().machines[sheet.machine].inspector() == standards_.group(machine);
  };
  const Standard standard = route != nullptr ? match(*route, written, machine) : Standard();
  // A routing from a table names a step that has only a number in this way too.
  const std::optional<int> number = all_digits(written) ? step_number(written) : std::nullopt;
  const std::string name = standard ? name_of(standard) : number ? fmt::format("op{}", *number) : written;
  const std::string plain = standard ? name : without_machine(name);
  const Step found{
      .part = part,
      .name = name,
      .machine = machine,
      .activity = activity(plain),
      .trade = activity(is_only_a_number(plain) ? log_.machines[machine] : plain),
      .standard = standard,
      .is_done_at = names_the_end(written) || names_the_end(plain) || (standard && is_done_at(standard)),
      .is_inspection = route != nullptr && !standard && std::ranges::any_of(route->sheets, is_inspected_here)};
  return entry->second = {add(found), standard};
}

StepId Steps::planned(NameId part, const Standard& standard) const {
  const std::string name = name_of(standard);
  StepId found;
  for (auto entry = ids_.lower_bound({part, name, MachineId()}); entry != ids_.end(); ++entry) {
    const Step& step = steps_[entry->second];
    if (step.part != part || step.name != name) break;
    if (!found || standards_.group(step.machine) == standard.planned().machine) found = entry->second;
  }
  return found;
}

StepId Steps::for_part(NameId part, StepId other) {
  Step step = steps_[other];
  step.part = part;
  step.standard = {};
  return add(std::move(step));
}

StepId Steps::add(Step step) {
  const auto [entry, is_new] = ids_.try_emplace({step.part, step.name, step.machine}, steps_.size());
  if (is_new) steps_.add(std::move(step));
  return entry->second;
}

ActivityId Steps::activity(const std::string& name) {
  return activities_.try_emplace(folded(name), activities_.size()).first->second;
}

}  // namespace shoptwin::calibration

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/import/listed_shifts.hpp"
#include "scenarios/import/name_lists.hpp"
#include "scenarios/import/rows.hpp"

namespace shoptwin {
namespace {

constexpr std::size_t kMostMachinesNamed = 5;

/// Makes the cells `charge_pieces` and `charge_wait` the map `charge: {pieces, wait}`, and the like.
void join_cells(RowValues& row, const std::string& map, std::initializer_list<const char*> keys) {
  std::vector<Node> values;
  for (const char* key : keys) {
    if (std::optional<Node> cell = row.take(map + "_" + key)) values.push_back(std::move(*cell).as(key));
  }
  if (values.empty()) return;
  const Origin origin = values.front().origin;
  row.values.push_back(Node::of(Node::Kind::map, std::move(values), origin).as(map));
}

/// One row of the list.
struct ListedMachine {
  Node name;
  RowValues row;
};

/// The rows with one work centre, or a single row without any.
struct ListedCentre {
  std::optional<Node> name;
  std::vector<ListedMachine> machines{};
};

std::string names_of_machines(std::span<const ListedMachine> machines) {
  std::vector<std::string> names;
  for (const ListedMachine& machine : machines) names.push_back(in_quotes(machine.name.text));
  return listed(names, "and", kMostMachinesNamed);
}

class MachineTable {
 public:
  MachineTable(OpenTable& table, const MachineUse& use) : table_(table), use_(use) {}

  Node read() {
    read_rows(table_, [&](RowValues& row) {
      take(row);
      return std::string_view();
    });
    std::vector<ListedMachine> groups;
    for (ListedCentre& centre : centres_) {
      if (is_one_group(centre)) {
        groups.push_back(as_one_group(centre));
      } else {
        std::ranges::move(centre.machines, std::back_inserter(groups));
      }
    }
    std::map<std::string, int> lines;
    for (const ListedMachine& group : groups) refuse_repeated(lines, group.name);
    warn_of_idle_machines(groups);
    ask_about_stray_centres();
    std::vector<Node> entries;
    std::vector<Node> calendars;
    for (ListedMachine& group : groups) {
      make_calendar_of_shift(table_, group.row, calendars);
      entries.push_back(entry_of(group));
    }
    std::vector<Node> sections{Node::of(Node::Kind::map, std::move(entries), table_.origin()).as("machines")};
    if (!calendars.empty())
      sections.push_back(Node::of(Node::Kind::map, std::move(calendars), table_.origin()).as("calendars"));
    return Node::of(Node::Kind::map, std::move(sections), table_.origin());
  }

 private:
  bool is_used(const Node& name) const { return use_.used.contains(spelling_key(name.text)); }
  bool is_declared(const Node& name) const { return use_.declared.contains(spelling_key(name.text)); }

  void take(RowValues& row) {
    Node name = row.take("machine").value_or(Node());
    const std::optional<Node> centre = row.take("work_centre");
    std::erase_if(row.values, [](const Node& value) {
      return is_among(value.key, "magazine pallets pool charge_pieces tool_load_time") && is_zero(value);
    });
    // A single pallet is what every machine has, so it does not contradict a pool.
    if (const Node* pallets = row.find("pallets"); pallets != nullptr && pallets->text == "1" && row.find("pool"))
      row.take("pallets");
    const std::size_t place =
        centre ? places_.try_emplace(centre->text, centres_.size()).first->second : centres_.size();
    if (place == centres_.size()) centres_.push_back({centre});
    centres_[place].machines.push_back({std::move(name), std::move(row)});
  }

  void refuse_repeated(std::map<std::string, int>& lines, const Node& name) const {
    const auto [first, is_new] = lines.try_emplace(name.text, name.origin.line);
    if (is_new) return;
    table_.problems().error(name.origin,
                            "work centre {} is given twice, first on line {}; give it one row, with its `count`. If "
                            "each row is one machine, name their column with `columns: {{machine: HEADER}}`",
                            in_quotes(name.text), first->second);
  }

  /// A work centre is one group of like machines, unless the routings name single ones.
  bool is_one_group(const ListedCentre& centre) const {
    if (!centre.name) return false;
    const auto named = std::ranges::find_if(centre.machines, [&](const ListedMachine& machine) {
      return machine.name.text != centre.name->text && is_used(machine.name);
    });
    if (named == centre.machines.end()) {
      const auto stands_alone = [&](const ListedMachine& machine) { return is_declared(machine.name); };
      return is_used(*centre.name) || std::ranges::none_of(centre.machines, stands_alone);
    }
    if (is_used(*centre.name)) {
      table_.problems().warning(
          named->name.origin,
          "steps name both the work centre {0} and its machine {1}, which are simulated as if they had nothing to do "
          "with each other; in the routings, set `values: {{machine: {{{3}: {2}}}}}`, or list the machines in each "
          "step",
          in_quotes(centre.name->text), in_quotes(named->name.text), as_typed(centre.name->text),
          as_typed(named->name.text));
    }
    return false;
  }

  ListedMachine as_one_group(ListedCentre& centre) {
    ListedMachine group{*centre.name, {{}, centre.name->origin}};
    std::map<std::string, int> lines;
    for (const ListedMachine& machine : centre.machines) {
      refuse_repeated(lines, machine.name);
      table_.contents.centres_of_machine[machine.name.text].insert(group.name.text);
    }
    table_.contents.further_rows[group.name.text] = centre.machines.size() - 1;
    group.row.values.push_back(count_of_machines(centre));
    for (const Field& field : fields_of(TableKind::machines)) {
      if (std::optional<Node> value = common_value(centre, field.key)) group.row.values.push_back(std::move(*value));
    }
    const auto is_beside_it = [&](const ListedMachine& one) {
      return one.name.text != group.name.text && is_declared(one.name);
    };
    if (use_.declares(spelling_key(group.name.text), "count") && std::ranges::any_of(centre.machines, is_beside_it)) {
      table_.problems().warning(
          group.name.origin,
          "the column {0} puts {1} in the work centre {2}, but the scenario gives {2} a `count` of its own, and also "
          "lists them as separate machines, which get no work; remove them and that `count` under `machines`",
          table_.title(table_.header.find("work_centre")->place), names_of_machines(centre.machines),
          in_quotes(group.name.text));
    }
    return group;
  }

  /// Takes the counts out of the rows. One that is no number of machines stands for all, and is left to the loader.
  static Node count_of_machines(ListedCentre& centre) {
    double total = 0;
    std::optional<Node> other;
    for (ListedMachine& machine : centre.machines) {
      const std::optional<Node> count = machine.row.take("count");
      const std::optional<double> number = count ? parse_number(count->text).value : 1;
      if (number < 0) other = count;
      total += number.value_or(0);
    }
    return other.value_or(Node::of(fmt::format("{}", total), centre.name->origin).as("count"));
  }

  /// The machines of a group are alike. Where their rows differ, a cost or an efficiency is their mean.
  std::optional<Node> common_value(ListedCentre& centre, std::string_view key) const {
    std::vector<Node> values;
    for (ListedMachine& machine : centre.machines) {
      if (std::optional<Node> value = machine.row.take(key)) values.push_back(std::move(*value));
    }
    if (values.empty()) return std::nullopt;
    Node common = values.front();
    const auto other = std::ranges::find_if(values, [&](const Node& value) { return value.text != common.text; });
    if (other == values.end()) return common;
    const bool is_share = key == "efficiency";
    bool has_mean = is_share || is_among(key, "hourly_rate daily_cost cost_per_operation");
    double sum = 0;
    for (const Node& value : values) {
      const std::optional<double> number = parse_number(value.text.substr(0, value.text.find('%'))).value;
      has_mean = has_mean && number;
      sum += number.value_or(0);
    }
    if (has_mean) common.text = fmt::format("{:.10g}{}", sum / static_cast<double>(values.size()), is_share ? "%" : "");
    if (!use_.declares(spelling_key(centre.name->text), std::string(key))) {
      table_.problems().warning(other->origin,
                                "the machines of {} differ in their {}, here and on line {}, so all are given {}; to "
                                "settle it, write `machines: {{{}: {{{}: VALUE}}}}` in the scenario",
                                in_quotes(centre.name->text), key, common.origin.line,
                                has_mean ? "the mean, " + common.text : "that line's", as_typed(centre.name->text),
                                key);
    }
    return common;
  }

  /// Machines without work, beside work centres whose size nobody gave, are likely to be those work centres' machines.
  void warn_of_idle_machines(const std::vector<ListedMachine>& groups) const {
    std::vector<ListedMachine> idle;
    std::set<std::string> in_list;
    for (const ListedMachine& group : groups) {
      in_list.insert(spelling_key(group.name.text));
      if (!is_used(group.name)) idle.push_back({group.name, {}});
    }
    std::vector<std::string> guessed;
    for (const auto& [key, name] : use_.used) {
      const bool is_one_name = names_that_may_be_listed(name) == std::vector{name} && name.find('/') == name.npos;
      if (is_one_name && !in_list.contains(key) && (!use_.declares(key, "count") || idle.size() == groups.size()))
        guessed.push_back(in_quotes(name));
    }
    if (idle.empty() || guessed.empty() || table_.header.find("work_centre") != nullptr) return;
    std::vector<std::string> idle_names;
    for (const ListedMachine& machine : idle) idle_names.push_back(machine.name.text);
    const TableAccount::Choice leave_out =
        except_choice(table_.header.heading(*table_.header.find("machine")).text, idle_names);
    table_.ask(idle.front().name.origin,
               fmt::format("no step uses {}, while steps use {}, which this list lacks", names_of_machines(idle),
                           listed(guessed, "and", kMostMachinesNamed)),
               "if they belong together, export each machine's work centre too, or give the work centre its `count` "
               "under `machines`; to leave the idle ones out, set",
               leave_out.setting, {leave_out});
  }

  /// A machine in "turning." is missing from the count of "turning".
  void ask_about_stray_centres() const {
    std::map<std::string, const Node*> used;
    for (const ListedCentre& centre : centres_) {
      if (centre.name && is_used(*centre.name)) used.try_emplace(without_signs(centre.name->text), &*centre.name);
    }
    for (const ListedCentre& centre : centres_) {
      const auto twin =
          centre.name && !is_used(*centre.name) ? used.find(without_signs(centre.name->text)) : used.end();
      if (twin == used.end()) continue;
      const TableAccount::Choice same = one_name_choice("work_centre", centre.name->text, twin->second->text);
      table_.ask(centre.name->origin,
                 fmt::format("no step uses the work centre {}, which is spelt almost like {}",
                             in_quotes(centre.name->text), in_quotes(twin->second->text)),
                 "if they are one, set", same.setting, {same});
    }
  }

  Node entry_of(ListedMachine& group) const {
    RowValues& row = group.row;
    join_cells(row, "charge", {"pieces", "wait"});
    join_cells(row, "first_piece", {"machine", "time"});
    for (Node& value : row.values) {
      if (is_among(value.key, "loaded resident")) value = table_.listed_tools(value);
      if (!is_among(value.key, "crew setup_crew")) continue;
      std::vector<Node> crews;
      for (std::string& crew : split_list(value.text, kListSeparators))
        crews.push_back(Node::of(std::move(crew), value.origin));
      value = Node::of(Node::Kind::list, std::move(crews), value.origin).as(value.key);
    }
    return Node::of(Node::Kind::map, std::move(row.values), group.name.origin).as(group.name.text);
  }

  OpenTable& table_;
  const MachineUse& use_;
  std::vector<ListedCentre> centres_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

Node machines_of(OpenTable& table, const MachineUse& use) { return MachineTable(table, use).read(); }

}  // namespace shoptwin

// Names that differ only in letter case, width or spaces are one name, unless the shop uses both.
#include "planner/core/sorting.hpp"
#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/name_spellings.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/name_lists.hpp"

namespace shoptwin {
namespace {

/// The spellings of one part or order in a table of routings, each with its rows.
using OwnerSpellings = std::vector<std::pair<std::string_view, std::vector<std::size_t>>>;

/// A step is its number, or else its word. Without a column of steps, it is its machine.
using StepKey = std::pair<double, std::string>;

std::map<StepKey, std::set<std::string>> machines_by_step(const OpenTable& routings,
                                                          std::span<const std::size_t> rows) {
  const Column* step = routings.header.find("step");
  std::map<StepKey, std::set<std::string>> steps;
  for (const std::size_t row : rows) {
    const std::string machine = spelling_key(routings.grid.cell(row, routings.header.find("machine")->place).text);
    const std::string_view text = step != nullptr ? routings.grid.cell(row, step->place).text : machine;
    const std::optional<double> number = parse_number(text).value;
    steps[number ? StepKey(*number, "") : StepKey(0, spelling_key(text))].insert(machine);
  }
  return steps;
}

/// Whether two sets of rows are two routings, and not pieces of one. Pieces may share one step as its candidates, but
/// not the first among `all_rows`, which are those of every spelling.
bool are_whole_routings(const OpenTable& routings, std::span<const std::size_t> some,
                        std::span<const std::size_t> others, std::span<const std::size_t> all_rows) {
  const StepKey first = machines_by_step(routings, all_rows).begin()->first;
  const auto ours = machines_by_step(routings, some);
  std::size_t shared = 0;
  for (const auto& [step, machines] : machines_by_step(routings, others)) {
    const auto same = ours.find(step);
    if (same == ours.end()) continue;
    const auto has_it_too = [&](const std::string& machine) { return same->second.contains(machine); };
    if (++shared > 1 || step == first || std::ranges::any_of(machines, has_it_too)) return true;
  }
  return false;
}

class Respeller {
  using enum TableKind;

 public:
  Respeller(OpenTables& tables, const RestOfScenario& known) : tables_(tables), known_(known) {}

  void run() {
    respell_machines();
    respell_orders();
    respell_parts();
    NameSpellings fixtures = declared("fixtures");
    respell(routings, "fixture", fixtures);
    respell_tools();
    NameSpellings recipes;
    respell(routings, "recipe", recipes);
    NameSpellings calendars = declared("calendars");
    respell(machines, "calendar", calendars);
    NameSpellings crews = declared("crews");
    for (const TableKind kind : {machines, routings}) {
      for (const char* key : {"crew", "setup_crew"}) respell_lists(kind, key, crews);
    }
    for (const auto& [kind, changes] : changes_) {
      constexpr std::size_t kMostNamed = 3;
      tables_[kind]->account.notes.push_back(listed(changes, "and", kMostNamed));
    }
  }

 private:
  NameSpellings declared(std::string_view section) const {
    NameSpellings names;
    for (const Node* entry : known_.declared(section)) names.add(entry->key);
    return names;
  }

  bool has(TableKind kind, std::string_view key) const {
    return tables_[kind] != nullptr && tables_[kind]->header.find(key) != nullptr;
  }

  std::vector<WrittenName> written(TableKind kind, std::string_view key) const {
    return has(kind, key) ? names_in(*tables_[kind], tables_[kind]->header.find(key)->place, key)
                          : std::vector<WrittenName>();
  }

  void note(TableKind kind, std::string_view from, std::string_view to) {
    const std::string change = fmt::format("{} is read as {}", in_quotes(from), in_quotes(to));
    if (from != to && noted_.emplace(kind, change).second) changes_[kind].push_back(change);
  }

  void change(TableKind kind, std::string_view key, std::string_view from, std::string_view to) {
    if (from != to) tables_[kind]->respellings[key].emplace(from, to);
    note(kind, from, to);
  }

  void respell(TableKind kind, std::string_view key, NameSpellings& names) {
    for (const WrittenName& name : written(kind, key)) change(kind, key, name.text, names.find_or_add(name.text));
  }

  /// The names in a cell, which is one name as a whole if the shop has that.
  static std::vector<std::string> names_listed_in(std::string_view cell, const NameSpellings& names) {
    if (names.find(cell) != nullptr) return {std::string(cell)};
    const std::optional<std::string_view> inside = within_brackets(cell);
    if (inside && names.find(*inside) != nullptr) return {std::string(*inside)};
    std::vector<std::string> pieces = names_that_may_be_listed(cell);
    if (!inside || inside->find_first_of(",;|'\"") != inside->npos) return pieces;
    // A name may have spaces of its own, as in [Lathe 1 Lathe 2]. A number belongs to the word before it.
    constexpr std::size_t kMostWords = 5;
    std::vector<std::string> found;
    for (std::span<const std::string> rest = pieces; !rest.empty();) {
      std::size_t words = std::min(kMostWords, rest.size());
      while (words > 0 && names.find(run_together(rest.first(words), " ")) == nullptr) --words;
      if (words == 0) words = rest.size() > 1 && all_digits(rest[1]) && !is_digit(rest[0].back()) ? 2 : 1;
      found.push_back(run_together(rest.first(words), " "));
      rest = rest.subspan(words);
    }
    return found;
  }

  void respell_lists(TableKind kind, std::string_view key, NameSpellings& names) {
    for (const WrittenName& cell : written(kind, key)) {
      std::vector<std::string> pieces = names_listed_in(cell.text, names);
      bool differs = within_brackets(cell.text).has_value();
      for (std::string& piece : pieces) {
        const std::string& spelling = names.find_or_add(piece);
        note(kind, piece, spelling);
        differs = differs || piece != spelling;
        piece = spelling;
      }
      if (differs) tables_[kind]->respellings[key].emplace(cell.text, run_together(pieces, ", "));
    }
  }

  /// For the table that defines such things.
  void respell_rows(TableKind kind, std::string_view key, NameSpellings& names) {
    const std::vector<WrittenName> rows = written(kind, key);
    std::map<std::string, int> spellings;
    for (const WrittenName& name : rows) ++spellings[spelling_key(name.text)];
    for (const WrittenName& name : rows) {
      // Two rows of the list are two things.
      if (spellings[spelling_key(name.text)] > 1) names.add(name.text);
      change(kind, key, name.text, names.find_or_add(name.text));
    }
  }

  void respell_tools() {
    NameSpellings names = declared("tools");
    respell_rows(tools, "tool", names);
    for (const auto& [kind, key] :
         {std::pair{routings, "tools"}, {routings, "tool_set"}, {machines, "loaded"}, {machines, "resident"}}) {
      for (const WrittenName& cell : written(kind, key)) {
        const std::string text = without_controls(std::string(cell.text));
        std::vector<std::string> list;
        for (const std::string& tool : tools_listed_in(text, names))
          note(kind, tool, list.emplace_back(names.find_or_add(tool)));
        tables_[kind]->tool_lists.emplace(text, std::move(list));
      }
    }
    // A step's `tools` stay one text, which the loader splits.
    if (!has(routings, "tools")) return;
    respell_lists(routings, "tools", names);
    auto& lists = tables_[routings]->tool_lists;
    for (const auto& [from, to] : tables_[routings]->respellings["tools"])
      lists.emplace(without_controls(to), lists[without_controls(from)]);
  }

  void respell_machines() {
    NameSpellings names = declared("machines");
    respell_rows(machines, "machine", names);
    respell(machines, "work_centre", names);
    respell(machines, "first_piece_machine", names);
    respell_lists(routings, "machine", names);
  }

  void respell_orders() {
    const bool by_order = has(routings, "order");
    if (!by_order && !has(orders, "after") && !has(orders, "parent")) return;
    NameSpellings names = declared("orders");
    // Each row of a flat file repeats its order, so a second spelling there need not be a second order.
    if (!tables_.is_flat()) {
      for (const WrittenName& name : written(orders, "order")) names.add(name.text);
    }
    if (by_order) respell_owners("order", names, names);
    if (by_order && tables_.is_flat()) tables_[orders]->respellings["order"] = tables_[routings]->respellings["order"];
    for (const char* key : {"after", "parent"}) respell_lists(orders, key, names);
  }

  void respell_parts() {
    NameSpellings parts = declared("parts");
    if (has(routings, "part") && !has(routings, "order")) {
      NameSpellings in_use = declared("parts");
      for (const std::string_view name : known_.wanted_parts()) in_use.add(name);
      respell_owners("part", in_use, parts);
    }
    for (const WrittenName& name : written(demand, "part")) {
      if (const std::string* part = parts.find(name.text)) change(demand, "part", name.text, *part);
    }
    const std::vector<WrittenName>& ordered = ordered_parts();
    std::set<std::string_view> ordered_as_spelt;
    for (const WrittenName& name : ordered) {
      if (parts.has(name.text)) ordered_as_spelt.insert(name.text);
    }
    for (const WrittenName& name : ordered) {
      const std::string* part = parts.find(name.text);
      if (part == nullptr || *part == name.text) continue;
      change(orders, "part", name.text, *part);
      // The loader has always taken a name in full-width letters for its ordinary twin.
      if (ordered_as_spelt.contains(*part) && narrowed(*part) != narrowed(name.text))
        ask_about_ordered_twin(name, *part);
    }
  }

  const std::vector<WrittenName>& ordered_parts() {
    if (!ordered_parts_) ordered_parts_ = written(orders, "part");
    return *ordered_parts_;
  }

  void ask_about_ordered_twin(const WrittenName& name, const std::string& part) {
    OpenTable& table = *tables_[orders];
    const TableAccount::Choice same = one_name_choice("part", name.text, part);
    table.ask(table.grid.origin(name.row, table.header.find("part")->place),
              fmt::format("both {0} and {1} are ordered, and only {1} has a routing, so they are taken as one part",
                          in_quotes(name.text), in_quotes(part)),
              "if they are two, give each a routing; if they are one, set", same.setting, {same});
  }

  /// Gives the rows of each part or order one spelling. Those `in_use` stay apart. Each that is left joins `defined`.
  void respell_owners(std::string_view key, NameSpellings& in_use, NameSpellings& defined) {
    const OpenTable& table = *tables_[routings];
    const std::size_t place = table.header.find(key)->place;
    std::vector<OwnerSpellings> owners;
    std::unordered_map<std::string, std::size_t> places;
    std::unordered_map<std::string_view, std::pair<std::size_t, std::size_t>> seen;
    for (const std::size_t row : table.rows) {
      const std::string_view name = name_in(table, row, place, key);
      if (name.empty()) continue;
      const auto [entry, is_new] = seen.try_emplace(name);
      if (is_new) {
        const std::size_t owner = places.try_emplace(spelling_key(name), owners.size()).first->second;
        if (owner == owners.size()) owners.emplace_back();
        entry->second = {owner, owners[owner].size()};
        owners[owner].emplace_back(name, std::vector<std::size_t>());
      }
      owners[entry->second.first][entry->second.second].second.push_back(row);
    }
    std::set<std::string_view> ordered;
    for (const WrittenName& name : key == "part" ? ordered_parts() : std::vector<WrittenName>())
      ordered.insert(name.text);
    const auto is_used = [&](const auto& spelling) {
      return in_use.has(spelling.first) || ordered.contains(spelling.first);
    };
    for (OwnerSpellings& spellings : owners) {
      // The spelling that the shop uses leads, and failing that the commonest.
      sort_stably(spellings, std::greater(),
                  [&](const auto& one) { return std::pair(is_used(one), one.second.size()); });
      auto& [first, first_rows] = spellings.front();
      const std::string* twin = is_used(spellings.front()) ? nullptr : in_use.find(first);
      const std::string leader(twin != nullptr ? *twin : first);
      std::vector<std::string_view> apart;
      std::vector<std::size_t> all_rows;
      for (const auto& spelling : spellings)
        all_rows.insert(all_rows.end(), spelling.second.begin(), spelling.second.end());
      for (const auto& other : std::span(spellings).subspan(1)) {
        // The loader refuses so long a routing, and comparing its spellings could take for ever.
        const bool clashes =
            all_rows.size() <= limits::kOperations && are_whole_routings(table, first_rows, other.second, all_rows);
        if (!clashes && !is_used(other)) {
          change(routings, key, other.first, leader);
          first_rows.insert(first_rows.end(), other.second.begin(), other.second.end());
          continue;
        }
        apart.push_back(other.first);
        // Two whole routings that are both in use leave no doubt, and neither do two that the scenario declares.
        const bool are_clearly_two =
            clashes ? is_used(other) || tables_.is_flat() : defined.has(first) && defined.has(other.first);
        if (!are_clearly_two)
          ask_about_two_owners(key, {other.first, other.second.front()}, {leader, first_rows.front()});
      }
      change(routings, key, first, leader);
      defined.add(leader);
      for (const std::string_view name : apart) defined.add(name);
    }
    const auto is_wanted = [&](const OwnerSpellings& spellings) {
      return is_used(spellings.front()) || in_use.find(spellings.front().first) != nullptr;
    };
    if (key == "part") ask_about_stray_rows(owners, is_wanted);
  }

  /// A row for "hub." that nobody orders, beside the rows for "hub" that lack its step, has most likely lost its way.
  void ask_about_stray_rows(const std::vector<OwnerSpellings>& parts,
                            const std::function<bool(const OwnerSpellings&)>& is_wanted) {
    std::unordered_map<std::string, const OwnerSpellings*> wanted;
    for (const OwnerSpellings& part : parts) {
      if (is_wanted(part)) wanted.try_emplace(without_signs(part.front().first), &part);
    }
    for (const OwnerSpellings& part : parts) {
      const auto& [name, rows] = part.front();
      const auto twin = is_wanted(part) ? wanted.end() : wanted.find(without_signs(name));
      if (twin == wanted.end()) continue;
      const auto& [twins_name, twins_rows] = twin->second->front();
      if (rows.size() + twins_rows.size() > limits::kOperations) continue;
      std::vector<std::size_t> all_rows = rows;
      all_rows.insert(all_rows.end(), twins_rows.begin(), twins_rows.end());
      if (!are_whole_routings(*tables_[routings], twins_rows, rows, all_rows))
        ask_about_two_owners("part", {name, rows.front()}, {twins_name, twins_rows.front()});
    }
  }

  void ask_about_two_owners(std::string_view key, const WrittenName& name, const WrittenName& other) {
    OpenTable& table = *tables_[routings];
    const std::size_t place = table.header.find(key)->place;
    const TableAccount::Choice same = one_name_choice(key, name.text, other.text);
    table.ask(
        table.grid.origin(name.row, place),
        fmt::format("under {}, {} on line {} and {} on line {} differ only in their spelling, but are taken as two {}s",
                    table.title(place), in_quotes(name.text), table.grid.origin(name.row, place).line,
                    in_quotes(other.text), table.grid.origin(other.row, place).line, key),
        fmt::format("if they are two, name both under `{}s` in the scenario; if they are one, set", key), same.setting,
        {same});
  }

  OpenTables& tables_;
  const RestOfScenario& known_;
  std::optional<std::vector<WrittenName>> ordered_parts_;
  std::map<TableKind, std::vector<std::string>> changes_;
  std::set<std::pair<TableKind, std::string>> noted_;
};

}  // namespace

void unify_names(OpenTables& tables, const RestOfScenario& known) { Respeller(tables, known).run(); }

}  // namespace shoptwin

#include "scenarios/import/offered_columns.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/name_spellings.hpp"
#include "scenarios/document/yaml_writer.hpp"
#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/name_lists.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin {
namespace {

/// What each offered field is, for messages.
constexpr std::array<std::pair<std::string_view, std::string_view>, 15> kOfferedMeanings{{
    {"material_date", "the date on which an order's material comes"},
    {"tool_set", "the tools that a step needs"},
    {"tool_time", "the time for which a row's tool cuts each piece"},
    {"prepare_time", "work away from the machine, before the setup"},
    {"crew", "the crews who can run a step"},
    {"setup_crew", "the crews who can set a step up"},
    {"people", "the people that a step needs at once"},
    {"tool_load_time", "the time to put one tool into the magazine"},
    {"loaded", "the tools that are in the magazine at the start"},
    {"resident", "the tools that never leave the magazine"},
    {"pool", "the pallets of a pallet pool"},
    {"prove_out_time", "the time to prove out a setup in a pallet pool"},
    {"shift_start", "the time at which a work centre's shift begins"},
    {"shift_end", "the time at which a work centre's shift ends"},
    {"shift_days", "the weekdays on which a work centre's shift runs"},
}};

std::string_view meaning_of(const Field& field) {
  return std::ranges::find(kOfferedMeanings, field.key, [](const auto& one) { return one.first; })->second;
}

bool lists_tools(const Field& field) { return is_among(field.key, "tool_set loaded resident"); }

/// How surely a header means a field, from the least sure.
enum class HeaderMatch { none, possible, clear, as_key };

HeaderMatch match_of(const Heading& heading, const Field& field) {
  if (trimmed(heading.text.substr(0, heading.text.find_first_of("(["))) == field.key) return HeaderMatch::as_key;
  if (heading.name.empty()) return HeaderMatch::none;
  const std::size_t bar = std::min(field.headers.size(), field.headers.find('|'));
  if (is_among(heading.name, field.headers.substr(bar))) return HeaderMatch::possible;
  const bool is_clear =
      heading.name == run_together(split_list(field.key, "_")) || is_among(heading.name, field.headers.substr(0, bar));
  return is_clear ? HeaderMatch::clear : HeaderMatch::none;
}

class OfferChooser {
 public:
  OfferChooser(OpenTables& tables, const RestOfScenario& known) : tables_(tables) {
    for (const Node* crew : known.declared("crews")) crews_.add(crew->key);
    has_crews_ = !known.declared("crews").empty();
    const OpenTable* table = tables[TableKind::tools];
    has_table_of_tools_ = table != nullptr || std::ranges::count(known.declared("tables"), "tools", &Node::key) > 0;
    has_tools_ = has_table_of_tools_ || !known.declared("tools").empty();
    for (const Node* tool : known.declared("tools")) tools_.add(tool->key);
    if (table == nullptr) return;
    for (const std::size_t place : table->header.places_for("tool")) {
      for (const WrittenName& name : names_in(*table, place, "tool")) tools_.add(name.text);
    }
  }

  void choose(OpenTable& table, const Field& field) const {
    if (!has_use_for(table, field)) return;
    HeaderMatch best = HeaderMatch::none;
    std::size_t place = 0;
    for (std::size_t other = 0; other < table.header.headings.size(); ++other) {
      const HeaderMatch match = match_of(table.header.headings[other], field);
      // No system writes a header like `tool_set` by chance, so wrong cells under it get their errors.
      const bool is_meant = match == HeaderMatch::as_key && field.key.find('_') != std::string_view::npos;
      if (match > best && is_open(table, other) && (is_meant || suits(table, other, field)))
        std::tie(best, place) = std::pair(match, other);
    }
    if (best == HeaderMatch::none) return;
    if (is_wanted(table, place, field, best)) return table.header.take_as(field, place);

    // A scenario without any tools could only get errors from a list of them.
    if (has_tools_ || !lists_tools(field)) table.offers[place] = &field;
    if (best != HeaderMatch::clear && field.key != "tool_set") return;
    const std::string& header = table.header.headings[place].text;
    table.account.suggestions.emplace_back(
        Node::map({Node::map({Node::of(header).as(std::string(field.key))}).as("columns")}),
        fmt::format("the column {} is {}{}", in_quotes(header), meaning_of(field),
                    field.key == "tool_set" ? ", all of them; if any one will do, write `tools` for `tool_set`" : ""));
  }

 private:
  static bool has_use_for(const OpenTable& table, const Field& field) {
    if (field.need != Field::Need::offered || table.settings.columns.contains(field.key)) return false;
    if (field.key == "tool_set") return table.header.find("tools") == nullptr;
    return field.key != "tool_time" || table.header.find("tool_set") != nullptr;
  }

  /// In a flat file, the other table must have no use for it either.
  bool is_open(const OpenTable& table, std::size_t place) const {
    const bool is_shared = table.settings.kind != TableKind::machines && tables_.is_flat();
    const auto is_free_in = [&](TableKind kind) {
      return place >= tables_[kind]->header.headings.size() || tables_[kind]->is_free(place);
    };
    return table.is_free(place) && !table.offers.contains(place) &&
           (!is_shared || (is_free_in(TableKind::orders) && is_free_in(TableKind::routings)));
  }

  bool has_only_known_tools(std::string_view cell) const {
    return std::ranges::all_of(tools_listed_in(cell, tools_),
                               [&](const std::string& name) { return tools_.find(name) != nullptr; });
  }

  bool suits(const OpenTable& table, std::size_t place, const Field& field) const {
    const auto any = [&](auto test) { return any_cell(table, place, test); };
    if (lists_tools(field)) {
      const bool has_known = any([&](std::string_view cell) { return has_only_known_tools(cell); });
      // Numbers may be how many tools there are, and `Loaded` may be a tick box or a state.
      if (has_known || is_among(table.header.headings[place].name, "loaded resident")) return has_known;
      return any(std::not_fn(all_digits)) && !ticks_in(table, place) && !table.header.headings[place].has_time_unit();
    }
    if (field.key == "shift_days") return any([](std::string_view cell) { return parse_weekdays(cell).has_value(); });
    // A workbook gives a time of day as the time since midnight.
    if (field.type == Field::Type::time_of_day)
      return any([](std::string_view cell) { return time_of_day_in(cell, {}).has_value(); });
    if (field.type == Field::Type::name) {
      return any([&](std::string_view cell) {
        return std::ranges::any_of(names_that_may_be_listed(cell),
                                   [&](const std::string& name) { return crews_.find(name) != nullptr; });
      });
    }
    // With one person or one pallet everywhere, the column would change nothing.
    if (field.type == Field::Type::whole) {
      return (has_crews_ || field.key != "people") && all_cells(table, place, looks_like_number) &&
             any([](std::string_view cell) { return parse_number(cell).value >= 2; });
    }
    return !ticks_in(table, place) && any([&](std::string_view cell) { return could_be(field.type, cell); });
  }

  bool is_wanted(const OpenTable& table, std::size_t place, const Field& field, HeaderMatch match) const {
    if (match == HeaderMatch::as_key) return true;
    // Whoever gives a table of tools wants them to be used.
    if (has_table_of_tools_ && lists_tools(field)) return match == HeaderMatch::clear || field.key == "tool_set";
    return table.header.headings[place].name == "toolset" &&
           all_cells(table, place, [&](std::string_view cell) { return has_only_known_tools(cell); });
  }

  OpenTables& tables_;
  NameSpellings tools_;
  NameSpellings crews_;
  bool has_tools_ = false;
  bool has_table_of_tools_ = false;
  bool has_crews_ = false;
};

/// The columns of a shift mean nothing apart, so the first of them gets one question for all.
void ask_about_shift(OpenTable& table, std::size_t place) {
  std::vector<Node> columns;
  std::vector<Node> headers;
  std::vector<std::string> titles;
  for (const auto& [other, field] : table.offers) {
    if (!field->key.starts_with("shift_")) continue;
    if (other < place) return;
    headers.push_back(Node::of(table.header.headings[other].text));
    columns.push_back(Node(headers.back()).as(std::string(field->key)));
    titles.push_back(table.title(other));
  }
  const TableAccount::Choice use{"Take each work centre's hours from there",
                                 "columns: " + yaml_line(Node::map(columns))};
  const TableAccount::Choice ignore{"It does not matter", "ignore: " + yaml_line(Node::list(headers))};
  table.ask(table.origin(place),
            fmt::format("each work centre's shift seems to be under {}, but is not used", listed(titles)),
            fmt::format("if it does not matter, set `{}`; to use it, set", ignore.setting), use.setting, {use, ignore});
}

}  // namespace

void choose_offered_columns(OpenTables& tables, const RestOfScenario& known) {
  const OfferChooser chooser(tables, known);
  for (std::optional<OpenTable>& table : tables.by_kind) {
    if (!table) continue;
    for (const Field& field : fields_of(table->settings.kind)) chooser.choose(*table, field);
  }
}

void ask_about_offer(OpenTable& table, std::size_t place) {
  const Field& field = *table.offers.at(place);
  const std::string& header = table.header.headings[place].text;
  if (field.key.starts_with("shift_")) return ask_about_shift(table, place);
  const TableAccount::Choice use{fmt::format("It is {}", meaning_of(field)), column_choice(field.key, header).setting};
  const TableAccount::Choice ignore = ignore_choice(header);
  std::vector<TableAccount::Choice> choices{use, ignore};
  std::string verb = fmt::format("if it does not matter, set `{}`; if it is that, set", ignore.setting);
  if (field.key == "tool_set") {
    const std::string any_one = column_choice("tools", header).setting;
    choices.insert(choices.begin() + 1, {"It is tools of which any one will do", any_one});
    verb =
        fmt::format("if it does not matter, set `{}`; if any one of them will do, set `{}`; if a step needs all, set",
                    ignore.setting, any_one);
  }
  table.ask(table.origin(place),
            fmt::format("the column {} looks like {}, but is not used", in_quotes(header), meaning_of(field)), verb,
            use.setting, std::move(choices));
}

}  // namespace shoptwin

#include "scenarios/import/columns.hpp"

#include <algorithm>

#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/demand_layout.hpp"

namespace shoptwin {
namespace {

using Found = Column::Found;

/// A header is looked for among so many rows and columns, and a column's kind of cell is judged by as many cells.
constexpr std::size_t kRowsSearched = 100;
constexpr std::size_t kColumnsSearched = 2000;
constexpr std::size_t kRowsOfTitle = 10;

/// How well a heading suits a field; greater is better.
struct Claim {
  Found found;
  int preference = 0;  ///< Among those found in the same way.
  bool needs_unit = false;
};

/// Each usual header of one kind of table, with the fields that claim it.
using Vocabulary = std::multimap<std::string, std::pair<const Field*, Claim>, std::less<>>;

Vocabulary vocabulary_of(TableKind kind) {
  Vocabulary all;
  for (const Field& field : fields_of(kind)) {
    if (field.need == Field::Need::on_request || field.need == Field::Need::offered) continue;
    const std::string key = run_together(split_list(field.key, "_"));
    // "Part No." is a part, and so is "PartNumber". A step's name has no number.
    const bool numbered = field.type == Field::Type::name && key != "name";
    Claim claim{Found::by_usual_header};
    const auto add = [&](const std::string& header, Claim plain) {
      all.insert({header, {&field, plain}});
      if (!numbered || header == "no") return;
      const std::string stem = header.ends_with("no") ? header.substr(0, header.size() - 2) : header;
      for (const char* ending : {"no", "number", "num", "id"}) {
        if (stem + ending != header) all.insert({stem + ending, {&field, claim}});
      }
    };
    add(key, {Found::by_key});
    for (const std::string& header : split_list(field.headers, " ")) {
      if (header == "|") claim.found = Found::by_fallback;
      if (claim.found == Found::by_fallback) --claim.preference;
      if (header != "|") add(header, claim);
    }
    for (const std::string& header : split_list(field.headers_with_unit, " "))
      add(header, {Found::by_fallback, --claim.preference, true});
  }
  return all;
}

const Vocabulary& vocabulary(TableKind kind) {
  static const std::array all{vocabulary_of(TableKind::orders),   vocabulary_of(TableKind::routings),
                              vocabulary_of(TableKind::machines), vocabulary_of(TableKind::actuals),
                              vocabulary_of(TableKind::tools),    vocabulary_of(TableKind::demand)};
  return all[static_cast<std::size_t>(kind)];
}

class HeaderSearch {
 public:
  HeaderSearch(const Grid& grid, const TableSettings& settings)
      : grid_(grid), settings_(settings), vocabulary_(vocabulary(settings.kind)) {}

  Header find() const {
    if (!settings_.header.empty()) return with_columns({0, 0, {settings_.header.begin(), settings_.header.end()}});
    Header best;
    std::tuple<bool, std::size_t, std::size_t> most{};
    for (std::size_t row = 0; row < std::min(grid_.rows(), kRowsSearched); ++row) {
      // A title can pass for a header, but the real one then follows closely.
      if (std::get<0>(most) && row > best.row + kRowsOfTitle) break;
      Header header = with_columns({row, row + 1, headings_in(row)});
      if (std::optional<Header> taller = with_second_row(header)) header = std::move(*taller);
      const bool whole = missing_fields(header, settings_.kind).empty();
      // Where no row will do, the widest gives the most helpful error.
      if (const std::tuple fitness(whole, header.known_columns(), whole ? 0 : grid_.width(row)); fitness > most) {
        best = std::move(header);
        most = fitness;
      }
    }
    return best;
  }

 private:
  std::vector<Heading> headings_in(std::size_t row) const {
    std::vector<Heading> headings;
    for (std::size_t place = 0; place < std::min(grid_.width(row), kColumnsSearched); ++place)
      headings.emplace_back(grid_.cell(row, place).text);
    return headings;
  }

  bool is_known(const Heading& heading) const {
    return vocabulary_.contains(heading.name) ||
           std::ranges::any_of(settings_.columns, [&](const auto& named) { return heading.is_called(named.second); });
  }

  /// "Time (min)" over "Setup" is a setup in minutes; "Setup" over "Time" or "(h)" is a setup too.
  Heading stacked(const Heading& upper, const Heading& lower) const {
    if (lower.text.empty() || upper.text.empty() || upper.text == lower.text) return lower.text.empty() ? upper : lower;
    const std::string above = upper.text.substr(0, upper.text.find_first_of("(["));
    Heading both(above + " " + lower.text);
    if (!is_known(both)) both = is_known(lower) ? lower : Heading(lower.text + " " + above);
    if (both.unit.empty()) both.unit = time_unit_of(upper.words) ? upper.words : upper.unit;
    both.text = upper.text + " " + lower.text;
    return both;
  }

  std::optional<Header> with_second_row(const Header& single) const {
    const std::size_t below = single.row + 1;
    if (below == grid_.rows()) return std::nullopt;
    for (std::size_t place = 0; place < std::min(grid_.width(below), kColumnsSearched); ++place) {
      if (const std::string_view text = grid_.cell(below, place).text; !text.empty() && is_digit(text[0]))
        return std::nullopt;
    }
    Header both{single.row, below + 1, headings_in(below)};
    const Header lower = with_columns(both);
    both.headings.resize(std::max(both.headings.size(), single.headings.size()));
    Heading over;
    for (std::size_t place = 0; place < both.headings.size(); ++place) {
      // A heading stands over the columns to its right that have none, for as long as the second row goes on.
      const Heading own = place < single.headings.size() ? single.headings[place] : Heading();
      if (!own.text.empty() || both.headings[place].text.empty()) over = own;
      const bool ends = both.headings[place].text.empty() || both.headings[place].text == own.text;
      both.headings[place] = stacked(over, both.headings[place]);
      if (ends) over = {};
    }
    both = with_columns(std::move(both));
    const auto learnt = [](const Header& header) {
      const auto has_unit = [&](const Column& column) {
        return column.field->type == Field::Type::duration && time_unit_of(header.heading(column).unit);
      };
      return std::pair(header.known_columns(), std::ranges::count_if(header.columns, has_unit));
    };
    // Neither a title above the header nor a row of data below it adds anything.
    const bool adds = learnt(both) > learnt(lower) && learnt(both) > learnt(single);
    return adds && missing_fields(both, settings_.kind).empty() ? std::optional(both) : std::nullopt;
  }

  /// Whether any of the column's first cells could be the field's, or it has none.
  bool suits(const Header& header, std::size_t place, const Field& field) const {
    const Heading& heading = header.headings[place];
    if (field.type == Field::Type::rate && !settings_.units.contains(field.key)) {
      // A rate is as often money.
      const auto unit = time_unit_of(heading.unit);
      if (!is_among(heading.name, "pph uph") && !(unit && unit->scope == TimeUnit::Scope::rate)) return false;
    }
    if (field.key == "lead_days" && !is_among(heading.name, "leaddays daysout outsidedays")) {
      // A lead time may be in hours or weeks.
      if (time_unit_of(heading.unit).value_or(TimeUnit()).length != kDay) return false;
    }
    if (field.type == Field::Type::flag && heading.has_time_unit()) return false;
    if (field.key == "efficiency") return true;
    if (field.type == Field::Type::name || settings_.values.contains(field.key)) return true;
    std::size_t seen = 0;
    for (std::size_t row = header.first_row; row < grid_.rows() && seen < kRowsSearched; ++row) {
      const std::string_view text = grid_.cell(row, place).text;
      if (text.empty() || stands_for_nothing(text)) continue;
      ++seen;
      if (could_be(field.type, text) ||
          (field.type == Field::Type::share && heading.unit == std::vector<std::string>{"%"}))
        return true;
    }
    return seen == 0;
  }

  /// Whether it is like "Machine (min)": a unit of time over numbers, which makes it a time and no name.
  bool holds_times(const Header& header, std::size_t place) const {
    const Heading& heading = header.headings[place];
    const bool is_plural = heading.text.ends_with("(s)") && !heading.text.ends_with(" (s)");
    if (!heading.has_time_unit() || is_plural) return false;
    std::ptrdiff_t more_numbers_than_names = 0;
    for (std::size_t row = header.first_row; row < std::min(grid_.rows(), header.first_row + kRowsSearched); ++row) {
      const std::string_view text = grid_.cell(row, place).text;
      if (!text.empty() && !stands_for_nothing(text)) more_numbers_than_names += looks_like_number(text) ? 1 : -1;
    }
    return more_numbers_than_names >= 0;
  }

  void add_candidates(Header& header, std::size_t place) const {
    const Heading& heading = header.headings[place];
    if (heading.text.empty()) return;
    for (const auto& [key, typed] : settings_.columns) {
      const bool exact = heading.is_called(typed);
      if (!exact && (heading.name.empty() || Heading(typed).name != heading.name)) continue;
      header.candidates.push_back({field_of(settings_.kind, key), place, Found::by_setting, exact ? 1 : 0});
    }
    if (settings_.ignores(heading)) return;
    for (const std::string& name : {heading.name, run_together(heading.words)}) {
      for (auto [entry, end] = vocabulary_.equal_range(name); entry != end; ++entry) {
        const auto& [field, claim] = entry->second;
        if (settings_.columns.contains(field->key)) continue;
        if (field->type == Field::Type::name ? holds_times(header, place)
                                             : claim.needs_unit && !heading.has_time_unit())
          continue;
        const bool unsure = field->need == Field::Need::incidental || claim.found == Found::by_fallback;
        if (!unsure || suits(header, place, *field))
          header.candidates.push_back({field, place, claim.found, claim.preference});
      }
      if (name == run_together(heading.words)) break;
    }
  }

  Header with_columns(Header header) const {
    for (std::size_t place = 0; place < header.headings.size(); ++place) add_candidates(header, place);
    header.assign();
    if (settings_.kind == TableKind::demand) find_period_columns(header, settings_);
    return header;
  }

  const Grid& grid_;
  const TableSettings& settings_;
  const Vocabulary& vocabulary_;
};

Header header_without_settings(const Grid& grid, TableKind kind) {
  Problems none;
  return find_header(grid, TableSettings(kind, Value(nullptr, none)));
}

/// A list of tools may also have columns like Item, ID or Machine, and other tables may have one like Tool.
bool looks_like_tools(const Grid& grid, bool could_be_routings) {
  const Header tools = header_without_settings(grid, TableKind::tools);
  const Column* name = tools.find("tool");
  if (name == nullptr) return false;
  const bool wears = tools.find("life") != nullptr || tools.find("sisters") != nullptr;
  if (tools.heading(*name).has_syllable("tool werkzeug wkz")) return wears || (name->place == 0 && !could_be_routings);
  const Header machines = header_without_settings(grid, TableKind::machines);
  const Column* machine = machines.find("machine");
  return wears && (machine == nullptr || contains(tools.places_for("tool"), machine->place));
}

}  // namespace

Header find_header(const Grid& grid, const TableSettings& settings) { return HeaderSearch(grid, settings).find(); }

std::vector<std::string_view> missing_fields(const Header& header, TableKind kind) {
  std::vector<std::string_view> missing;
  for (const Field& field : fields_of(kind)) {
    // An order with a routing of its own needs no part.
    const bool spared = field.key == "part" && header.find("order") != nullptr &&
                        (kind == TableKind::routings || header.columns.size() > 1);
    if (field.need == Field::Need::required && header.find(field.key) == nullptr && !spared)
      missing.push_back(field.key);
  }
  for (const char* key : {"period", "pieces"}) {
    if (kind == TableKind::demand && header.periods.empty() && header.find(key) == nullptr) missing.emplace_back(key);
  }
  return missing;
}

std::optional<TableKind> likeliest_kind(const Grid& grid) {
  const auto has_any = [](const Header& header, std::initializer_list<std::string_view> keys) {
    return std::ranges::any_of(keys, [&](std::string_view key) { return header.find(key) != nullptr; });
  };
  const Header routings = header_without_settings(grid, TableKind::routings);
  if (missing_fields(routings, TableKind::routings).empty() &&
      has_any(routings, {"time", "rate", "total_time", "time_per_load", "lot_time", "setup_time"}))
    return TableKind::routings;
  if (missing_fields(header_without_settings(grid, TableKind::actuals), TableKind::actuals).empty())
    return TableKind::actuals;
  const Header orders = header_without_settings(grid, TableKind::orders);
  const bool could_be_orders = missing_fields(orders, TableKind::orders).empty();
  if (!(could_be_orders && has_any(orders, {"due"})) &&
      looks_like_demand(header_without_settings(grid, TableKind::demand), orders))
    return TableKind::demand;
  if (!has_any(orders, {"due"}) && looks_like_tools(grid, missing_fields(routings, TableKind::routings).empty()))
    return TableKind::tools;
  if (could_be_orders && has_any(orders, {"part", "due"})) return TableKind::orders;
  const Header machines = header_without_settings(grid, TableKind::machines);
  if (missing_fields(routings, TableKind::routings).empty()) return TableKind::routings;
  // Any list has a column of names or numbers, so that alone does not make it one of work centres.
  const bool has_only_names =
      machines.columns.size() == 1 && is_among(machines.heading(machines.columns.front()).name, "no name code id");
  if (missing_fields(machines, TableKind::machines).empty() && !has_only_names) return TableKind::machines;
  return could_be_orders ? std::optional(TableKind::orders) : std::nullopt;
}

HeaderFit fit_of(const Grid& grid, const TableSettings& settings) {
  if (grid.rows() == 0) return {};
  // Without a header in the file, the right separator is the one that gives as many cells as there are names.
  if (!settings.header.empty()) return {static_cast<int>(std::min(grid.width(0), settings.header.size())), false};
  const Header header = find_header(grid, settings);
  if (!missing_fields(header, settings.kind).empty()) return {};
  return {static_cast<int>(header.known_columns()), grid.separator == 0 && likeliest_kind(grid) == settings.kind};
}

}  // namespace shoptwin

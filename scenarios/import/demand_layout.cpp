#include "scenarios/import/demand_layout.hpp"

#include <algorithm>
#include <set>

#include "scenarios/import/cell_words.hpp"
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/questions.hpp"
#include "scenarios/import/written_period.hpp"

namespace shoptwin {
namespace {

constexpr std::string_view kTotalWords =
    "total totals subtotal sum summe gesamt gesamtsumme zwischensumme ergebnis gesamtergebnis jahressumme totale "
    "totaal "
    "totalt suma summa razem celkem 合計";

/// Like "Total", "Total 2027", "Grand Total" or a pivot table's "hub Total".
bool names_a_total(std::string_view cell) {
  const std::vector<std::string> words = split_list(folded(cell), " :");
  return !words.empty() && (is_among(words.front(), kTotalWords) || is_among(words.back(), kTotalWords));
}

/// A heading without a year could be something else, as Q1 or Set could. So it takes several of them.
std::vector<std::size_t> places_of_periods(const Header& header, const TableSettings& settings) {
  std::vector<std::size_t> places;
  std::set<std::size_t> yearless;
  std::size_t foreign_words = 0;
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    const Heading& heading = header.headings[place];
    if (heading.text.empty() || header.is_taken(place) || settings.ignores(heading)) continue;
    const std::string* given = settings.value_for("period", heading.text);
    const std::optional<WrittenPeriod> period = parse_written_period(given != nullptr ? *given : heading.text);
    if (!period || (!period->has_year() && !period->kind)) continue;
    places.push_back(place);
    if (!period->has_year()) yearless.insert(place);
    if (!period->has_year() && !period->month_meanings.empty()) ++foreign_words;
  }
  if (yearless.size() < (foreign_words == yearless.size() ? 3 : 2))
    std::erase_if(places, [&](std::size_t place) { return yearless.contains(place); });
  return places;
}

bool is_about_other_figures(const Heading& heading) {
  return heading.has_word(
             "price cost value revenue turnover sales margin eur usd gbp chf € average avg mean ytd % share "
             "growth change stock inventory") ||
         heading.has_syllable("preis kosten wert umsatz schnitt bestand") ||
         heading.text.find('$') != std::string::npos;
}

/// A column like 2027, FY27 or H1 2027.
bool is_longer_period(const Heading& heading) {
  const auto is_part_of_one = [](const std::string& word) {
    const std::string letters = word.substr(0, word.find_first_of("0123456789"));
    return full_year_in(word) || (word.size() == 2 && all_digits(word)) || is_among(letters, "fy cy gj h hj year jahr");
  };
  return !heading.words.empty() && std::ranges::all_of(heading.words, is_part_of_one);
}

void check_beside_periods(OpenTable& table, std::size_t place) {
  const Header& header = table.header;
  const Heading& heading = header.headings[place];
  const bool is_among_them = place > header.periods.front() && place < header.periods.back();
  if (heading.text.empty()) {
    // Under a header of two rows, the second row says what it is.
    if (is_among_them && looks_like_number(table.grid.cell(header.first_row, place).text) && !header.is_taken(place))
      table.problems().warning(table.origin(place),
                               "this column has figures but no header, so it is not used; give it its period");
    return;
  }
  const bool could_be_one = place > header.periods.front() || std::ranges::any_of(heading.text, is_digit);
  if (!could_be_one || !table.is_free(place) || contains(header.totals, place) || is_longer_period(heading) ||
      is_about_other_figures(heading) || !all_cells(table, place, looks_like_number))
    return;
  const TableAccount::Choice ignore = ignore_choice(heading.text);
  const std::string what = fmt::format("the column {} has figures, but its header is no period", table.title(place));
  table.told_of.insert(place);
  if (!is_among_them) {
    return table.ask(table.origin(place), what + ", so it is not used",
                     "if it is demand, head it like 2027-01; if it does not matter, set", ignore.setting, {ignore});
  }
  table.problems().error(table.origin(place), "{}; head it like 2027-01, 2027-W05 or 2027-Q1, or set `{}`", what,
                         ignore.setting);
  table.lacks({"ignore", heading.text}, "", what);
}

}  // namespace

void find_period_columns(Header& header, const TableSettings& settings) {
  header.totals.clear();
  header.periods = places_of_periods(header, settings);
  const bool has_rows_of_periods = header.find("period") != nullptr && header.find("pieces") != nullptr;
  if (settings.columns.contains("period") || (has_rows_of_periods && header.periods.size() < 2)) header.periods.clear();
  if (header.periods.empty()) return;
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    const Heading& heading = header.headings[place];
    if (names_a_total(heading.text) && !is_about_other_figures(heading) && !settings.ignores(heading))
      header.totals.push_back(place);
  }
  std::erase_if(header.candidates,
                [](const Header::Candidate& one) { return is_among(one.field->key, "period pieces"); });
  // The corner above the parts and before the periods is often left empty.
  if (header.find("part") == nullptr && !settings.columns.contains("part") && header.periods.front() == 1 &&
      header.periods.size() > 1 && header.headings[0].text.empty())
    header.candidates.push_back({field_of(TableKind::demand, "part"), 0, Column::Found::by_key});
  header.assign();
}

bool looks_like_demand(const Header& demand, const Header& orders) {
  if (demand.find("part") == nullptr) return false;
  if (!demand.periods.empty()) return demand.periods.size() > 1 || orders.find("order") == nullptr;
  if (demand.find("period") == nullptr || demand.find("pieces") == nullptr) return false;
  const Column* order = orders.find("order");
  // A column like ID or Name may name an order, but it may as well be about the part.
  return order == nullptr || (is_among(orders.heading(*order).name, "id name no") &&
                              demand.find("period")->found != Column::Found::by_fallback);
}

void settle_demand_columns(OpenTable& table) {
  Header& header = table.header;
  if (header.periods.empty()) return;
  // A second row of the header, like Qty and Value under each month, may reach further than the first.
  if (header.first_row < table.grid.rows() && aside_in_demand(table, header.first_row))
    header.headings.resize(std::max(header.headings.size(), table.grid.width(header.first_row)));
  for (std::size_t place = 0; place < header.headings.size(); ++place) {
    if (!std::ranges::binary_search(header.periods, place)) check_beside_periods(table, place);
  }
  for (const std::size_t place : header.periods) header.columns.push_back({&table.field("pieces"), place});
}

std::vector<std::size_t> longer_periods_in(const OpenTable& table) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; !table.header.periods.empty() && place < table.header.headings.size(); ++place) {
    if (is_longer_period(table.header.headings[place]) && table.is_free(place) &&
        all_cells(table, place, looks_like_number))
      places.push_back(place);
  }
  return places;
}

std::optional<Aside> aside_in_demand(const OpenTable& table, std::size_t row) {
  const Grid& grid = table.grid;
  const Header& header = table.header;
  const Column* part_column = header.find("part");
  if (part_column == nullptr) return std::nullopt;
  const std::string_view part = grid.cell(row, part_column->place).text;
  std::string_view first;
  for (std::size_t place = 0; place < grid.width(row); ++place) {
    const std::string_view cell = grid.cell(row, place).text;
    if (first.empty()) first = cell;
    if (cell.empty() || looks_like_number(cell) || !names_a_total(cell)) continue;
    const std::string words = folded(cell);
    // A name that only begins so, like Sum 12, could be a part's, and gets a warning.
    const bool ends_so = is_among(split_list(words, " :").back(), kTotalWords);
    if (part.empty() || place == part_column->place) return Aside{"a total", cell, part.empty() || ends_so};
    // Beside a part, a name that only begins or ends so may be a customer's.
    if (is_among(words, kTotalWords) || cell.starts_with(std::string(part) + " ") ||
        cell.ends_with(" " + std::string(part)))
      return Aside{"a total", cell};
  }
  if (first.starts_with("# ") || first == "#") return Aside{"a comment", first};
  const auto says_nothing = [&](std::size_t place) { return only_says_pieces(grid.cell(row, place).text); };
  const bool has_no_pieces = header.periods.empty()
                                 ? header.find("pieces") != nullptr && says_nothing(header.find("pieces")->place)
                                 : std::ranges::all_of(header.periods, says_nothing);
  const auto gives_terms = [&](const Column& column) {
    return is_among(column.field->key, "lot_size lead_time late_cost") && !says_nothing(column.place);
  };
  // That is a heading between the rows, a footnote, or a part that nobody expects to sell.
  if (has_no_pieces && (part.empty() || std::ranges::none_of(header.columns, gives_terms)))
    return Aside{"it has no pieces", first, true};
  return std::nullopt;
}

}  // namespace shoptwin

#include "scenarios/import/figure_periods.hpp"

#include <algorithm>
#include <set>

#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_cells.hpp"

namespace shoptwin {
namespace {

bool lacks_year(const PeriodText& one) { return one.period && !one.period->year; }

}  // namespace

FigurePeriods::FigurePeriods(OpenTable& table) : table_(table) {
  if (const Column* column = table.header.find("period")) {
    read_column(*column);
  } else {
    read_headers();
  }
  for (PeriodText& one : texts_) {
    if (!lacks_year(one) || table.header.find("year") != nullptr) continue;
    table.problems().add_once("no year",
                              {Severity::error, one.origin,
                               fmt::format("{} has no year; add it there, like Jan 2027, or {}in a column Year",
                                           in_quotes(one.text), by_place_.empty() ? "" : "in the row above, or ")});
    one.period.reset();
  }
  for (PeriodText& one : texts_) {
    if (!one.period || !one.period->year) continue;
    const Parsed<DemandPeriod> period = DemandPeriod::of(*one.period->kind, *one.period->year, one.period->number);
    if (period.value) continue;
    table.problems().error(one.origin, "{} {}", in_quotes(one.text), period.fault);
    one.period.reset();
  }
  refuse_repeated_headers();
}

void FigurePeriods::read_headers() {
  for (const std::size_t place : table_.header.periods) {
    by_place_[place] = texts_.size();
    texts_.push_back({table_.header.headings[place].text, table_.origin(place)});
  }
  settle_periods(table_, texts_, std::nullopt);
  if (table_.header.find("year") == nullptr) find_years_of_headers();
}

void FigurePeriods::read_column(const Column& column) {
  for (const WrittenName& name : names_in(table_, column.place, "period")) {
    const std::string text = without_controls(std::string(name.text));
    if (by_text_.try_emplace(text, texts_.size()).second)
      texts_.push_back({text, table_.grid.origin(name.row, column.place)});
  }
  std::optional<DemandPeriod::Kind> kind;
  for (const std::string& word : table_.header.heading(column).words) kind = kind ? kind : period_kind_called(word);
  settle_periods(table_, texts_, kind);
}

std::optional<int> FigurePeriods::year_above(std::size_t place) const {
  if (table_.header.row == 0) return std::nullopt;
  // A year stands over the columns to its right that have none.
  for (std::size_t at = place + 1; at-- > table_.header.periods.front();) {
    const std::string_view text = table_.grid.cell(table_.header.row - 1, at).text;
    if (!text.empty()) return full_year_in(text);
  }
  return std::nullopt;
}

std::optional<int> FigurePeriods::year_of_title() const {
  std::set<int> years;
  for (std::size_t row = 0; row < table_.header.row; ++row) {
    for (std::size_t place = 0; place < table_.grid.width(row); ++place) {
      // The year of a date or of 2027/28 is not that of all columns, and neither is a fiscal one.
      for (const std::string& word : split_list(folded(table_.grid.cell(row, place).text), " ,:()")) {
        if (is_among(word, "fy fiscal gj geschaeftsjahr")) return std::nullopt;
        if (const std::optional<int> year = full_year_in(word)) years.insert(*year);
      }
    }
  }
  return years.size() == 1 ? std::optional(*years.begin()) : std::nullopt;
}

void FigurePeriods::find_years_of_headers() {
  std::map<DemandPeriod::Kind, WrittenPeriod> before;
  for (const auto& [place, number] : by_place_) {
    std::optional<WrittenPeriod>& period = texts_[number].period;
    if (!period) continue;
    if (!period->year) period->year = year_above(place);
    const auto last = before.find(*period->kind);
    if (last != before.end() && last->second.year) {
      const int year = *last->second.year + (period->number < last->second.number ? 1 : 0);
      // Also where one year stands over all columns, January comes after December.
      if (!parse_written_period(texts_[number].text).value_or(WrittenPeriod()).has_year())
        period->year = std::max(period->year.value_or(year), year);
    }
    before[*period->kind] = *period;
  }
  // One year in a title says nothing of columns that run over the end of a year.
  std::map<DemandPeriod::Kind, int> highest;
  for (const PeriodText& one : texts_) {
    if (lacks_year(one) && std::exchange(highest[*one.period->kind], one.period->number) > one.period->number) return;
  }
  const bool has_some_year =
      std::ranges::any_of(texts_, [](const PeriodText& one) { return one.period && one.period->year; });
  const std::optional<int> year = highest.empty() || has_some_year ? std::nullopt : year_of_title();
  if (!year) return;
  for (PeriodText& one : texts_) {
    if (lacks_year(one)) one.period->year = year;
  }
  table_.account.notes.push_back(fmt::format("the periods are taken to be in {}, the year in the title", *year));
}

std::string FigurePeriods::name_of_column(std::size_t place) const {
  const std::optional<WrittenPeriod>& period = texts_[by_place_.at(place)].period;
  if (!period) return "";
  if (period->year) return DemandPeriod{*period->kind, *period->year, period->number}.name();
  return fmt::format("{} {}", noun_for(*period->kind), period->number);
}

void FigurePeriods::refuse_repeated_headers() const {
  std::map<std::string, std::size_t> seen;
  for (const auto& [place, number] : by_place_) {
    const auto [first, is_new] = seen.try_emplace(name_of_column(place), place);
    if (is_new || first->first.empty()) continue;
    table_.problems().add_once(
        "two columns for one period",
        {Severity::error, table_.origin(place),
         fmt::format("both {} and {} are columns for {}; correct a header, add the two up, or `ignore` one",
                     table_.title(first->second), table_.title(place), first->first)});
  }
}

std::optional<DemandPeriod> FigurePeriods::of(RowValues& row, std::size_t place) {
  const auto refuse_missing = [&](std::string_view key) {
    const std::string fault = fmt::format("this row has no {}; fill it in, or remove the row", key);
    table_.problems().add_once(fault,
                               {Severity::error, table_.grid.origin(row.row, table_.header.find(key)->place), fault});
    return std::nullopt;
  };
  const Node* cell = by_place_.empty() ? row.find("period") : nullptr;
  const auto named = cell != nullptr ? by_text_.find(cell->text) : by_text_.end();
  if (by_place_.empty() && named == by_text_.end()) return refuse_missing("period");
  const PeriodText& text = texts_[by_place_.empty() ? named->second : by_place_.at(place)];
  if (!text.period) return std::nullopt;
  if (text.period->year) return DemandPeriod{*text.period->kind, *text.period->year, text.period->number};
  const Node* year_cell = row.find("year");
  if (year_cell == nullptr) return refuse_missing("year");
  const std::optional<int> year = full_year_in(year_cell->text.size() == 2 ? "20" + year_cell->text : year_cell->text);
  if (!year) {
    table_.problems().add_once("year " + year_cell->text,
                               {Severity::error, year_cell->origin,
                                fmt::format("{} is not a year; write it like 2027", in_quotes(year_cell->text))});
    return std::nullopt;
  }
  const Parsed<DemandPeriod> period = DemandPeriod::of(*text.period->kind, *year, text.period->number);
  if (!period.value)
    table_.problems().add_once(
        period.fault, {Severity::error, table_.grid.origin(row.row, place), in_quotes(text.text) + " " + period.fault});
  return period.value;
}

}  // namespace shoptwin

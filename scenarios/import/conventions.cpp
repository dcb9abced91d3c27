#include "scenarios/import/conventions.hpp"

#include <algorithm>
#include <charconv>

namespace shoptwin {
namespace {

/// The first run of digits, points and commas at or after `from`, without a full stop behind it.
std::string_view next_number(std::string_view text, std::size_t from) {
  const std::size_t begin = std::min(text.size(), text.find_first_of("0123456789", from));
  const std::size_t start =
      begin > from && begin < text.size() && (text[begin - 1] == '.' || text[begin - 1] == ',') ? begin - 1 : begin;
  std::string_view number = text.substr(start, text.find_first_not_of("0123456789.,", begin) - start);
  while (!number.empty() && !is_digit(number.back())) number.remove_suffix(1);
  return number;
}

/// The decimal mark that a number's own spelling proves: '.' or ','; '?' if it could be either; 0 if it has no mark.
char mark_proven_by(std::string_view number) {
  const std::size_t last = number.find_last_of(".,");
  if (last == std::string_view::npos) return 0;
  const std::size_t first = number.find_first_of(".,");
  if (first != last) return number[first] != number[last] ? number[last] : number[last] == '.' ? ',' : '.';
  return number.size() - last == 4 && last >= 1 && last <= 3 && number[0] != '0' ? '?' : number[last];
}

/// With a decimal point and no thousands marks; nothing if those do not stand between groups of digits.
std::optional<std::string> plain_number(std::string_view number, char decimal) {
  std::string plain;
  for (std::size_t i = 0; i < number.size(); ++i) {
    if (is_digit(number[i]) || number[i] == decimal) {
      plain += number[i] == decimal ? '.' : number[i];
      continue;
    }
    const std::size_t end = std::min(number.size(), number.find_first_of(".,", i + 1));
    const bool lakh = end - i == 3 && end < number.size() && number[end] == number[i];
    if (i == 0 || number[0] == '0' || (end - i != 4 && !lakh) || plain.find('.') != std::string::npos)
      return std::nullopt;
  }
  return plain;
}

/// False where a glance at its first two numbers shows that a date proves no order that is not proven yet.
bool may_tell_more(std::string_view text, bool day_first_proven, bool month_first_proven) {
  int first = 0;
  int second = 0;
  const auto [gap, failure] = std::from_chars(text.data(), text.data() + text.size(), first);
  if (failure != std::errc() || gap == text.data() + text.size()) return true;
  if (std::from_chars(gap + 1, text.data() + text.size(), second).ec != std::errc()) return true;
  return first <= 31 && ((first > 12 && !day_first_proven) || (second > 12 && !month_first_proven));
}

/// Without the spaces and apostrophes that group thousands.
std::string ungrouped(std::string_view cell) {
  std::string text = plainly(cell);
  for (std::size_t i = 1; i + 3 < text.size() && i < 40; ++i) {
    const bool group = (text[i] == ' ' || text[i] == '\'') && is_digit(text[i - 1]) &&
                       all_digits(text.substr(i + 1, 3)) && (i + 4 == text.size() || !is_digit(text[i + 4]));
    if (group) text.erase(i, 1);
  }
  return text;
}

}  // namespace

Conventions::Conventions(OpenTable& table)
    : table_(table), grid_(table.grid), order_(table.settings.dates), decimal_(table.settings.decimal) {
  Evidence order;
  Evidence mark;
  for (const Column& column : table.header.columns) {
    const Field::Type type = column.field->type;
    if (type != Field::Type::name && type != Field::Type::flag && type != Field::Type::time_of_day &&
        type != Field::Type::period)
      gather(column.place, type == Field::Type::instant, order, mark);
  }
  if (const auto& [day, month] = order.cells; order_ == DateOrder::unknown && day && month) {
    table.problems().error(grid_.origin(month->first, month->second),
                           "{} has the month first, but {} on line {} has the day first; correct one, or set `dates: "
                           "day-first` or `month-first`",
                           in_quotes(grid_.cell(month->first, month->second).text),
                           in_quotes(grid_.cell(day->first, day->second).text),
                           grid_.origin(day->first, day->second).line);
  } else if (order_ == DateOrder::unknown && order.any()) {
    order_ = order.cells[0] ? DateOrder::day_first : DateOrder::month_first;
  }
  if (table.settings.language) languages_ = Languages().set(*table.settings.language);
  if (decimal_ == 0 && mark.any() && !mark.both()) decimal_ = mark.cells[0] ? '.' : ',';
}

void Conventions::gather(std::size_t column, bool dates, Evidence& order, Evidence& mark) {
  for (std::size_t row = table_.header.first_row; row < grid_.rows(); ++row) {
    const Grid::Cell cell = grid_.cell(row, column);
    if (cell.type != Grid::Type::text || cell.text.empty() || cell.text.size() > 40) continue;
    const auto date = dates && may_tell_more(cell.text, order.cells[0].has_value(), order.cells[1].has_value())
                          ? parse_date(cell.text)
                          : std::nullopt;
    if (date && !date->month_meanings.empty()) {
      Languages have_it;
      for (const MonthMeaning& meaning : date->month_meanings) have_it |= meaning.languages;
      languages_ &= have_it;
    }
    if (date && date->proves() != DateOrder::unknown) {
      auto& first = order.cells[date->proves() == DateOrder::day_first ? 0 : 1];
      if (!first && date->date(date->proves()).value) first = {row, column};
    }
    if (dates || (cell.text.find_first_of(".,") == std::string_view::npos && is_ascii(cell.text))) continue;
    const std::string text = ungrouped(cell.text);
    const std::string_view number = next_number(text, 0);
    const std::string_view rest = trimmed(std::string_view(text).substr(std::min(text.size(), number.size())));
    const char proven = mark_proven_by(number);
    if (!text.starts_with(number) || !(rest.empty() || rest == "%" || parse_unit(rest))) continue;
    if ((proven == '.' || proven == ',') && plain_number(number, proven))
      mark.cells[proven == '.' ? 0 : 1] = {row, column};
  }
}

std::pair<MonthMeaning, bool> Conventions::month_among(const std::vector<MonthMeaning>& meanings) const {
  const auto fits = [&](const MonthMeaning& meaning) { return (meaning.languages & languages_).any(); };
  if (std::ranges::count_if(meanings, fits) != 1) return {meanings.front(), false};
  return {*std::ranges::find_if(meanings, fits), true};
}

bool Conventions::has_doubtful_mark(const Grid::Cell& cell) const {
  if (decimal_ != 0 || cell.type == Grid::Type::number || all_digits(cell.text)) return false;
  const std::string text = ungrouped(cell.text);
  const std::string_view number = next_number(text, 0);
  return text.starts_with(number) && mark_proven_by(number) == '?';
}

Parsed<std::string> Conventions::with_plain_numbers(const Grid::Cell& cell, bool whole) const {
  if (cell.type == Grid::Type::number || all_digits(cell.text)) return {std::string(cell.text), ""};
  const std::string text = ungrouped(cell.text);
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view number = next_number(text, at);
    const std::size_t begin = number.empty() ? text.size() : number.data() - text.data();
    char decimal = mark_proven_by(number);
    if (decimal == '?' && decimal_ != 0) decimal = decimal_;
    if (decimal == '?') {
      const char mark = number[number.size() - 4];
      // Commas separate cells only where they are not the decimal mark; and a count has no thousandths.
      if (grid_.separator == ',' && (mark == '.' || whole)) decimal = '.';
      if (decimal == '?' && whole && !number.ends_with("000")) decimal = mark == '.' ? ',' : '.';
    }
    if (decimal == '?') return Parsed<std::string>::wrong(std::string(kUnknownMark));
    const auto converted = plain_number(number, decimal);
    if (!converted) return Parsed<std::string>::wrong("is not a number; correct its points and commas");
    plain += text.substr(at, begin - at) + *converted;
    at = begin + number.size();
  }
  return {is_ascii(cell.text) && plain == plainly(cell.text) ? std::string(cell.text) : plain, ""};
}

}  // namespace shoptwin

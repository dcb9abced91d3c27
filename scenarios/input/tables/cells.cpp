#include "scenarios/input/tables/cells.hpp"

#include <algorithm>
#include <charconv>

namespace shoptwin {
namespace {

using Text = Parsed<std::string>;
using Type = Field::Type;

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

Cells::Cells(const Grid& grid, const HeaderSearch::Header& header, const Value& settings)
    : grid_(grid), header_row_(header.row), problems_(settings.problems()) {
  constexpr std::array<std::string_view, 2> kOrders{"day-first", "month-first"};
  constexpr std::array<std::string_view, 2> kMarks{"point", "comma"};
  Evidence order;
  Evidence mark;
  for (const Column& column : header.columns) {
    const Type type = column.field->type;
    if (type != Type::name) gather(column.place, type == Type::instant, type != Type::instant, order, mark);
  }
  // Columns that are otherwise ignored have a say only where the others are silent.
  Evidence other_order;
  Evidence other_mark;
  for (std::size_t place = 0; place < std::min<std::size_t>(grid.width(header.row), 200); ++place) {
    const bool used = std::ranges::find(header.columns, place, &Column::place) != header.columns.end();
    if (!used) gather(place, !order.any(), !mark.any(), other_order, other_mark);
  }
  if (!order.any() && !other_order.both()) order = other_order;
  if (!mark.any()) mark = other_mark;

  if (const auto said = settings["dates"].word(kOrders)) {
    order_ = *said == 0 ? DateOrder::day_first : DateOrder::month_first;
  } else if (const auto& [day, month] = order.cells; day && month) {
    problems_.error(grid.origin(month->first, month->second),
                    "{} has the month first, but {} on line {} has the day first; correct one, or set `dates: "
                    "day-first` or `month-first`",
                    in_quotes(grid.cell(month->first, month->second).text),
                    in_quotes(grid.cell(day->first, day->second).text), grid.origin(day->first, day->second).line);
  } else if (order.any()) {
    order_ = order.cells[0] ? DateOrder::day_first : DateOrder::month_first;
  }
  if (const auto said = settings["decimal"].word(kMarks)) {
    decimal_ = *said == 0 ? '.' : ',';
  } else if (mark.any() && !mark.both()) {
    decimal_ = mark.cells[0] ? '.' : ',';
  }
}

void Cells::gather(std::size_t column, bool dates, bool numbers, Evidence& order, Evidence& mark) const {
  for (std::size_t row = header_row_ + 1; row < grid_.rows(); ++row) {
    const Grid::Cell cell = grid_.cell(row, column);
    if (cell.type != Grid::Type::text || cell.text.empty() || cell.text.size() > 40) continue;
    const auto date = dates && may_tell_more(cell.text, order.cells[0].has_value(), order.cells[1].has_value())
                          ? parse_date(cell.text)
                          : std::nullopt;
    if (date && date->proves() != DateOrder::unknown) {
      auto& first = order.cells[date->proves() == DateOrder::day_first ? 0 : 1];
      if (!first && date->date(date->proves()).value) first = {row, column};
    }
    if (!numbers || cell.text.find_first_of(".,") == std::string_view::npos) continue;
    const std::string text = ungrouped(cell.text);
    const std::string_view number = next_number(text, 0);
    const std::string_view rest = trimmed(std::string_view(text).substr(std::min(text.size(), number.size())));
    const char proven = mark_proven_by(number);
    if (!text.starts_with(number) || !(rest.empty() || rest == "%" || parse_unit(rest))) continue;
    if ((proven == '.' || proven == ',') && plain_number(number, proven))
      mark.cells[proven == '.' ? 0 : 1] = {row, column};
  }
}

Text Cells::with_plain_numbers(const Grid::Cell& cell, bool whole) const {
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
    if (decimal == '?') {
      return Text::wrong(
          "could have a decimal mark or a thousands mark; set `decimal: point` or `decimal: comma` for this table");
    }
    const auto converted = plain_number(number, decimal);
    if (!converted) return Text::wrong("is not a number; correct its points and commas");
    plain += text.substr(at, begin - at) + *converted;
    at = begin + number.size();
  }
  return {plain == plainly(cell.text) ? std::string(cell.text) : plain, ""};
}

Text Cells::duration(const Grid::Cell& cell, const Column& column) const {
  Text text = with_plain_numbers(cell, false);
  if (!text.value || column.unit.empty()) return text;
  const std::optional<Duration> unit = parse_unit(column.unit);
  if (std::ranges::count(*text.value, ':') == 1) {
    if (unit == std::chrono::hours(1) || column.unit == "hmm" || column.unit == "hhmm")
      return {*text.value + ":00", ""};
    const std::size_t colon = text.value->find(':');
    if (unit == std::chrono::minutes(1) || column.unit == "mmss") {
      return {text.value->substr(0, colon) + "min" + text.value->substr(colon + 1) + "s", ""};
    }
  }
  const std::optional<double> number = parse_number(*text.value).value;
  if (!number || *number <= 0) return text;
  if (!unit)
    return Text::wrong(fmt::format("is in {}, which is no unit of time; make the header's unit s, min, h or d",
                                   in_quotes(column.unit)));
  return {fmt::format("{:.0f}ms", *number * static_cast<double>(unit->count())), ""};
}

Text Cells::instant(const Grid::Cell& cell, const Column& column, const Origin& origin) {
  const std::optional<WrittenDate> written = parse_date(cell.text);
  const bool at_midnight = written && written->time == std::chrono::seconds(0);
  if (column.field->key == "due" && (at_midnight || cell.type == Grid::Type::midnight) &&
      !std::exchange(warned_of_midnight_, true)) {
    problems_.warning(origin, "due dates at 00:00 are read as {}",
                      at_midnight ? "the beginning of that day; for its end, export them without a time"
                                  : "dates alone, due at the end of that day; for its beginning, give 00:01");
  }
  if (written) {
    if (written->ambiguous() && order_ == DateOrder::unknown) {
      return Text::wrong(
          "could be day first or month first; set `dates: day-first` or `dates: month-first` for this table");
    }
    const Parsed<LocalDate> date = written->date(order_);
    if (!date.value) return Text::wrong(date.fault);
    if (written->self_evident && !all_digits(cell.text)) return {std::string(cell.text), ""};
    std::string text = fmt::format("{:04}-{:02}-{:02}", date.value->year(), date.value->month(), date.value->day());
    const auto hours_and_minutes = [](std::int64_t s) { return fmt::format("{:02}:{:02}", s / 3600, s / 60 % 60); };
    if (written->time)
      text += fmt::format(" {}:{:02}", hours_and_minutes(written->time->count()), written->time->count() % 60);
    if (const auto offset = written->utc_offset)
      text += (offset->count() < 0 ? "-" : "+") + hours_and_minutes(std::abs(offset->count()));
    return {text, ""};
  }
  const std::optional<double> serial = parse_number(cell.text).value;
  if (!serial || *serial < 36'526 || *serial > 73'050 || parse_unit(column.unit)) return duration(cell, column);
  if (grid_.source().time_unit)
    return Text::wrong("could be a spreadsheet's date or a duration; format it as a date, or add a unit");
  const LocalTime time = LocalTime(1899, 12, 30) + std::llround(*serial * 86'400);
  std::string text = fmt::format("{:04}-{:02}-{:02}", time.year(), time.month(), time.day());
  if (time != LocalTime(LocalDate(time)))
    text += fmt::format(" {:02}:{:02}:{:02}", time.hour(), time.minute(), time.second());
  if (!std::exchange(warned_of_serials_, true)) {
    problems_.warning(origin, "numbers like {} are read as a spreadsheet's dates, here {}; format them as dates",
                      in_quotes(cell.text), text);
  }
  return {text, ""};
}

std::optional<Node> Cells::read(std::size_t row, const Column& column) {
  const Grid::Cell cell = grid_.cell(row, column.place);
  const Field& field = *column.field;
  const bool stands_for_nothing = cell.text == "-" || cell.text == "NULL" || cell.text == "n/a" || cell.text == "N/A";
  if (cell.text.empty() || (stands_for_nothing && field.need != Field::Need::required && field.key != "quantity"))
    return std::nullopt;
  const Origin origin = grid_.origin(row, column.place);
  Text text;
  if (cell.type == Grid::Type::broken) {
    text.fault = "is an error or a formula without its result; mend it, and save the workbook again";
  } else if (field.type == Type::name) {
    text.value = cell.text;
  } else if (field.type == Type::instant) {
    text = instant(cell, column, origin);
  } else if (field.type == Type::duration) {
    text = duration(cell, column);
  } else {
    text = with_plain_numbers(cell, field.type == Type::whole);
    const std::optional<double> number =
        text.value && !all_digits(*text.value) ? parse_number(*text.value).value : std::nullopt;
    if (number && field.type == Type::whole && *number == std::floor(*number))
      text.value = fmt::format("{:.0f}", *number);
    if (number && field.type == Type::whole && *number != std::floor(*number))
      text = Text::wrong("is not a whole number; round it");
    if (text.value && field.type == Type::share && column.unit == "%" && !text.value->ends_with('%'))
      *text.value += "%";
  }
  if (text.value) return Node::of(std::move(*text.value), origin).as(std::string(field.key));
  problems_.error(origin, "{}: {} {}", field.key, in_quotes(cell.text), text.fault);
  return std::nullopt;
}

}  // namespace shoptwin

// Cells that hold a count, a share or an amount of money.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scenarios/document/text_file.hpp"
#include "scenarios/import/cells.hpp"
#include "scenarios/import/column_cells.hpp"

namespace shoptwin {
namespace {

/// Pieces are sometimes exported with their unit.
std::string without_pieces(const std::string& text) {
  const std::size_t gap = text.find(' ');
  return gap != std::string::npos && pieces_in(words_of(text.substr(gap))) == 1 ? text.substr(0, gap) : text;
}

/// A scenario has one currency, so its sign says nothing.
std::string without_currency(const std::string& text) {
  const std::string plain = plainly(text);
  for (const std::string_view sign : {"$", "€", "£", "¥", "eur", "usd", "gbp", "chf"}) {
    if (plain.starts_with(sign)) return std::string(trimmed(plain.substr(sign.size())));
    if (plain.ends_with(sign)) return std::string(trimmed(plain.substr(0, plain.size() - sign.size())));
  }
  return text;
}

/// Exports write 85% as 85 or as 0.85, and no machine has 0.85% or 8500%. A zero is one that nobody filled in.
Parsed<std::string> efficiency_in(const std::string& text) {
  constexpr double kLeastPercent = 5;
  const std::optional<double> bare = parse_number(text).value;
  if (bare == 0 || parse_share(text).value == 0) return {};
  return {bare ? fmt::format("{:g}%", *bare < kLeastPercent ? 100 * *bare : *bare) : text, ""};
}

}  // namespace

Cells::Text Cells::base_quantity(const Place& at) {
  Text text = plain_numbers(at, true);
  if (!text.value) return text;
  const Parsed<double> pieces = parse_number(without_pieces(*text.value));
  if (!pieces.value) return Text::wrong(pieces.fault);
  if (*pieces.value < 0) return Text::wrong("is negative; give the number of pieces that the row's time is for");
  // A count like 2.500 has a thousands mark, but a base quantity may also be in metres or kilograms.
  if (table_.grid.separator != ',' && !conventions_.with_plain_numbers(at.cell, false).value && is_first(at, "mark")) {
    table_.ask(at.origin, fmt::format("the base quantity {} is read as {}", in_quotes(at.cell.text), *pieces.value),
               "say which mark is the decimal one with `decimal: point` or", "decimal: comma", decimal_choices());
  }
  // A zero is one that nobody filled in.
  return *pieces.value == 0 ? Text() : Text{fmt::format("{}", *pieces.value), ""};
}

bool Cells::has_plain_figures() {
  const auto has_one = [&](const Column& column) {
    return column.field->key == "pieces" &&
           any_cell(table_, column.place, [](std::string_view cell) { return all_digits(cell) && cell != "0"; });
  };
  if (!has_plain_figures_) has_plain_figures_ = std::ranges::any_of(table_.header.columns, has_one);
  return *has_plain_figures_;
}

Cells::Text Cells::forecast_pieces(const Place& at) {
  const std::string plain = without_pieces(plainly(at.cell.text));
  // Accounting formats show a zero as a dash.
  if (plain == "-") return {};
  // Like 1.200 or 83,333, in a table whose other figures do not show which mark is which.
  const bool is_doubtful = conventions_.has_doubtful_mark(at.cell);
  const char mark = is_doubtful ? plain[plain.find_first_of(".,")] : '\0';
  const char separator = table_.grid.separator;
  if (separator == ',' && mark == '.' && plain.ends_with('0')) return lacks_decimal_mark(at);
  // Beside a figure like 500, nobody writes two pieces as 2.000.
  Text text = is_doubtful && plain.substr(plain.find(mark) + 1) == "000" && has_plain_figures()
                  ? Text{plain.substr(0, plain.find(mark)) + "000", ""}
                  : plain_numbers(at, true);
  if (!text.value) return text;
  const Parsed<double> pieces = parse_number(without_pieces(*text.value));
  if (!pieces.value) return Text::wrong(pieces.fault);
  if (*pieces.value < 0) return recurring(at, "is negative; give 0 or more, and take returns off another period");
  if (is_doubtful &&
      (separator == ','   ? mark == '.'
       : separator == ';' ? mark == ','
                          : !plain.ends_with('0')) &&
      warned_.emplace(0, "mark of pieces").second) {
    table_.ask(at.origin, fmt::format("{} is read as {} pieces", in_quotes(at.cell.text), *pieces.value),
               "say which mark is the decimal one with `decimal: point` or", "decimal: comma", decimal_choices());
  }
  return {fmt::format("{}", *pieces.value), ""};
}

Cells::Text Cells::number(const Place& at) {
  const Field& field = *at.column.field;
  Text text = plain_numbers(at, field.type == Field::Type::whole);
  if (!text.value) return text;
  if (field.type == Field::Type::share && table_.header.heading(at.column).unit == std::vector<std::string>{"%"} &&
      !text.value->ends_with('%'))
    *text.value += "%";
  if (field.key == "efficiency") return efficiency_in(*text.value);
  if (is_among(field.key, "price late_cost")) return {without_currency(*text.value), ""};
  if (field.key == "lead_days" && unit_of(at).value.value_or(TimeUnit{kDay}).length != kDay)
    return recurring(at, "is not in days; if it is a time, set `columns: {lot_time: HEADER}`");
  if (field.type != Field::Type::whole || all_digits(*text.value)) return text;
  const std::string digits = without_pieces(*text.value);
  const Parsed<double> value = parse_number(digits);
  if (value.value)
    return *value.value == std::floor(*value.value) ? Text{fmt::format("{:.0f}", *value.value), ""}
                                                    : Text::wrong("is not a whole number; round it");
  const std::optional<int> urgency = field.key == "priority" ? urgency_of(digits) : std::nullopt;
  if (!urgency && std::ranges::any_of(digits, is_digit)) return Text::wrong(value.fault);
  std::string fault =
      fmt::format("is not a number; correct it, or give words their numbers with `values: {{{}: {{{}: {}}}}}`",
                  field.key, as_typed(printable(at.cell.text)), urgency.value_or(1));
  if (field.key != "priority") return recurring(at, std::move(fault));
  return lacking(at, std::move(fault), {"values", field.key, at.cell.text}, std::to_string(urgency.value_or(0)),
                 urgency ? "the priorities are words, and are ranked by how urgent they sound"
                         : fmt::format("the priority {} is not a word that Shoptwin knows, and is taken as normal",
                                       in_quotes(at.cell.text)));
}

}  // namespace shoptwin

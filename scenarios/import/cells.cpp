#include "scenarios/import/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_cells.hpp"

namespace shoptwin {

Cells::Text Cells::lacking(const Place& at, std::string fault, std::initializer_list<std::string_view> setting,
                           std::string guess, std::string reason) {
  // One setting mends all such cells, so one error is enough.
  cause_ = fmt::format("{}", fmt::join(setting, "."));
  if (!table_.problems().has_cause(cause_, at.origin)) table_.lacks(setting, std::move(guess), std::move(reason));
  return Text::wrong(std::move(fault));
}

Cells::Text Cells::recurring(const Place& at, std::string fault) {
  cause_ = fmt::format("{} {}", at.column.field->key, fault);
  return Text::wrong(std::move(fault));
}

Cells::Text Cells::plain_numbers(const Place& at, bool whole) {
  Text text = conventions_.with_plain_numbers(at.cell, whole);
  return text.fault == Conventions::kUnknownMark ? lacks_decimal_mark(at) : text;
}

Cells::Text Cells::lacks_decimal_mark(const Place& at) {
  return lacking(at, std::string(Conventions::kUnknownMark), {"decimal"},
                 table_.grid.separator == ';' ? "comma" : "point",
                 fmt::format("{} could have a decimal mark or a thousands mark", in_quotes(at.cell.text)));
}

std::optional<std::string> Cells::beside(const Place& at, std::string_view key) {
  const Column* column = table_.header.find(key);
  if (column == nullptr) return std::nullopt;
  // A cell that is wrong gets its error when its own column is read.
  Place other = place_of(at.row, *column);
  std::optional<std::string> text = value_of(other).value;
  cause_.clear();
  return text;
}

Cells::Text Cells::name(const Place& at) const {
  std::string_view text = at.cell.as_shown();
  const std::string_view key = at.column.field->key;
  if (const auto changes = table_.respellings.find(key); changes != table_.respellings.end()) {
    if (const auto change = changes->second.find(text); change != changes->second.end()) text = change->second;
  }
  // Programs that know only one kind of number write the step 10 as 10.0.
  if (const std::size_t mark = key == "step" || key == "at_step" ? text.find_first_of(".,") : text.npos;
      mark != text.npos) {
    const std::string_view zeros = text.substr(mark + 1);
    // Three of them could be thousands, unless the table's decimal mark is known.
    const bool is_decimal =
        zeros.size() != 3 || at.cell.type == Grid::Type::number || conventions_.decimal_mark() == text[mark];
    if (all_digits(text.substr(0, mark)) && zeros.find_first_not_of('0') == zeros.npos && is_decimal)
      text = text.substr(0, mark);
  }
  return text.empty() ? Text() : Text{without_controls(std::string(text)), ""};
}

Cells::Text Cells::flag(const Place& at) {
  const std::string_view text = at.cell.text;
  // A step that is over may have the date on which it ended.
  const std::optional<WrittenDate> date = parse_date(text);
  const bool is_no_date =
      at.cell.type == Grid::Type::early_date || placeholder_in(text, date, table_.start_year) != Placeholder::none;
  if (const std::optional<bool> flag = date || is_no_date ? !is_no_date : flag_of(text))
    return {*flag ? "true" : "false", ""};
  return recurring(at, fmt::format("is neither yes nor no; say which with `values: {{{}: {{{}: true}}}}`",
                                   at.column.field->key, as_typed(printable(text))));
}

Cells::Text Cells::value_of(Place& at) {
  const Field& field = *at.column.field;
  if (const std::string* given = table_.settings.value_for(field.key, at.cell.as_shown())) at.cell = {*given};
  const Grid::Cell& cell = at.cell;
  const bool may_be_absent =
      table_.settings.kind == TableKind::actuals || (field.need != Field::Need::required && field.key != "quantity");
  if (cell.text.empty() || (may_be_absent && stands_for_nothing(cell.text))) return {};
  if (cell.type == Grid::Type::broken)
    return Text::wrong("is an error or a formula without its result; fix it, and save the workbook again");
  if (cell.type == Grid::Type::placeholder && is_first(at, "formula")) {
    table_.problems().warning(at.origin,
                              "the column {} has a formula that was never computed, and is read as {}; open the "
                              "workbook in a spreadsheet program, and save it again",
                              in_quotes(table_.header.heading(at.column).text),
                              cell.text == Grid::kFormula ? "empty" : "0");
  }
  if (cell.type == Grid::Type::placeholder && cell.text == Grid::kFormula) return {};
  switch (field.type) {
    case Field::Type::name:
    case Field::Type::period:
      return name(at);
    case Field::Type::time_of_day:
      return time_of_day(at);
    case Field::Type::instant:
      return instant(at);
    case Field::Type::duration:
    case Field::Type::rate:
      return duration(at);
    case Field::Type::flag:
      return flag(at);
    default:
      return field.key == "per" ? base_quantity(at) : field.key == "pieces" ? forecast_pieces(at) : number(at);
  }
}

Cells::Place Cells::place_of(std::size_t row, const Column& column) const {
  return {row, column, table_.grid.cell(row, column.place), table_.grid.origin(row, column.place), column.field->key};
}

std::optional<Node> Cells::read(std::size_t row, const Column& column) {
  Place at = place_of(row, column);
  Text text = value_of(at);
  const std::string cause = std::exchange(cause_, {});
  if (text.value) return Node::of(std::move(*text.value), at.origin).as(std::string(at.key));
  if (text.fault.empty()) return std::nullopt;
  const Diagnostic error(Severity::error, at.origin,
                         fmt::format("{}: {} {}", column.field->key, in_quotes(at.cell.text), text.fault));
  if (cause.empty()) {
    table_.problems().add(error);
  } else {
    table_.problems().add_once(cause, error);
  }
  return std::nullopt;
}

void Cells::finish() {
  tell_of_placeholders();
  // A column of which no cell could be used is not to be shown as read.
  for (const Column* column : without_unit_) {
    if (!all_cells(table_, column->place, looks_like_number)) continue;
    for (TableAccount::Column& shown : table_.account.columns) {
      if (contains(shown.keys, column->field->key)) shown = {shown.header};
    }
  }
}

}  // namespace shoptwin

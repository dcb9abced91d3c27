// A column of only 0 and 1, or of X and nothing, is a tick box, whatever its header sounds like.
#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/column_roles.hpp"

namespace shoptwin {
namespace {

bool has_own_unit(const OpenTable& table, const Column& column) {
  return column.unit_place || table.header.heading(column).has_time_unit() ||
         table.settings.units.contains(column.field->key);
}

/// ERPNext's Fixed Time says that the row's time is for the whole order. In other systems it is that time itself.
bool is_fixed_time_a_flag(const OpenTable& table, std::size_t place) {
  if (table.settings.values.contains("fixed_time")) return true;
  const Column* time = table.header.find("time");
  const std::optional<Ticks> ticks = ticks_in(table, place);
  if (!ticks || !ticks->are_digits) return ticks.has_value();
  if (time == nullptr || table.settings.units.contains("lot_time")) return false;
  const auto marks_a_time = [&](std::size_t row) {
    const std::string_view cell = table.grid.cell(row, time->place).text;
    return tick_of(table.grid.cell(row, place).text) == true && cell.find_first_of("123456789") != cell.npos;
  };
  return ticks->ticked == 0 || std::ranges::any_of(table.rows, marks_a_time);
}

/// The first column that is read as a number or a date, though it is a tick box like `Setup` or `Released`.
const Column* misread_tick_box(const OpenTable& table) {
  for (const Column& column : table.header.columns) {
    const Field& field = *column.field;
    if (field.type == Field::Type::name || field.type == Field::Type::flag || column.is_named_by_user() ||
        field.key == "priority" || table.settings.values.contains(field.key))
      continue;
    // Without another column to take its place, an error for each cell says more.
    const bool is_missed = field.need == Field::Need::required || is_among(field.key, "quantity time count");
    const std::optional<Ticks> ticks = ticks_in(table, column.place);
    if (!ticks || (is_missed && table.header.places_for(field.key).size() == 1)) continue;
    const bool is_release_box =
        ticks->ticked > 0 && table.header.heading(column).name == "released" && !has_own_unit(table, column);
    if (!ticks->are_digits || is_release_box) return &column;
  }
  return nullptr;
}

}  // namespace

void choose_flags(OpenTable& table) {
  while (const Column* column = misread_tick_box(table)) table.header.rule_out(column->field->key, column->place);
  const Column* fixed = table.header.find("fixed_time");
  if (fixed != nullptr && !fixed->is_named_by_user() && !is_fixed_time_a_flag(table, fixed->place))
    table.header.rule_out("fixed_time", fixed->place);
  // A count of reversals, or the number of the booking that was reversed, is no tick box.
  const Column* reversed = table.header.find("reversed");
  const auto is_yes_or_no = [](std::string_view cell) { return flag_of(cell).has_value(); };
  if (reversed != nullptr && !reversed->is_named_by_user() && !table.settings.values.contains("reversed") &&
      any_cell(table, reversed->place, std::not_fn(is_yes_or_no)))
    table.header.rule_out("reversed", reversed->place);
}

void settle_flags_among_times(OpenTable& table) {
  for (const Column& column : std::vector(table.header.columns)) {
    if (column.field->type != Field::Type::duration || column.is_named_by_user() || has_own_unit(table, column) ||
        table.settings.values.contains(column.field->key))
      continue;
    const std::optional<Ticks> ticks = ticks_in(table, column.place);
    if (!ticks || ticks->ticked == 0 || ticks->ticked == table.rows.size()) continue;
    // Setups of an hour or none are usual, and setups of a minute or none are not.
    const std::optional<Duration> unit = table.grid.source().time_unit;
    const bool may_be_time =
        column.field->key == "time" || column.found == Column::Found::by_key || unit >= std::chrono::hours(1);
    if (!may_be_time) {
      table.header.drop(column.field->key);
    } else if (unit && column.found != Column::Found::by_key) {
      const std::string& header = table.header.heading(column).text;
      const TableAccount::Choice as_it_is = column_choice(column.field->key, header);
      table.ask(
          table.origin(column.place),
          fmt::format("the column {} has only 0 and 1, like a tick box, but is read as a time", in_quotes(header)),
          fmt::format("if it is a tick box, set `{}`; if it is a time, set", ignore_choice(header).setting),
          as_it_is.setting, {as_it_is, ignore_choice(header)});
    }
  }
}

}  // namespace shoptwin

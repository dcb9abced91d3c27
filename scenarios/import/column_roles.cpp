// A header only suggests what a column is. Here the cells have their say.
#include "scenarios/import/column_roles.hpp"

#include "scenarios/import/column_cells.hpp"
#include "scenarios/import/offered_columns.hpp"
#include "scenarios/import/row_filter.hpp"

namespace shoptwin {
namespace {

/// Exports often carry a column that the shop does not fill in, beside the one that it does.
void pass_over_empty_columns(OpenTable& table) {
  for (const Column& column : std::vector(table.header.columns)) {
    const bool is_needed = column.field->need == Field::Need::required || is_among(column.field->key, "step time");
    if (!is_needed || column.is_named_by_user() || has_cells(table, column.place)) continue;
    for (const std::size_t other : table.header.places_for(column.field->key)) {
      if (!table.is_free(other) || !has_cells(table, other)) continue;
      table.header.take_as(*column.field, other);
      break;
    }
  }
}

/// The column that says whose steps the rows are.
const Column* owner_of_steps(OpenTables& tables, const OpenTable& table) {
  const bool is_flat = table.settings.kind == TableKind::routings && tables.is_flat();
  const Column* order = (is_flat ? *tables[TableKind::orders] : table).header.find("order");
  return order != nullptr ? order : table.header.find("part");
}

}  // namespace

void choose_columns_by_cells(OpenTables& tables, const RestOfScenario& known) {
  for (std::optional<OpenTable>& table : tables.by_kind) {
    if (!table) continue;
    find_rows(*table);
    pass_over_empty_columns(*table);
    choose_flags(*table);
  }
  choose_name_columns(tables, known);
  if (OpenTable* orders = tables[TableKind::orders]) choose_clock_columns(*orders);
  if (OpenTable* machines = tables[TableKind::machines])
    choose_work_centre_column(*machines, machine_use(tables, known));
  for (OpenTable* table : {tables[TableKind::routings], tables[TableKind::actuals]}) {
    if (const Column* owner = table != nullptr ? owner_of_steps(tables, *table) : nullptr)
      choose_step_column(*table, owner->place);
  }
  choose_offered_columns(tables, known);
  choose_tool_name_column(tables, known);
}

}  // namespace shoptwin

#include "scenarios/import/tables.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/column_roles.hpp"
#include "scenarios/import/files/table_file.hpp"

namespace shoptwin {
namespace {

OpenTable open_table(std::string bytes, TableKind kind, const Source& source, const Value& written) {
  const TableSettings settings(kind, written);
  const TableFile file(std::move(bytes), source, settings.encoding, settings.problems);
  if (const Value idle = written[file.is_workbook() ? "encoding" : "sheet"])
    idle.refuse(file.is_workbook() ? "does not apply to a workbook; remove it"
                                   : "applies only to a workbook; remove it");
  if (!file.is_workbook()) written["hidden_rows"].warn_of_no_effect("in a text file, which hides no rows; remove it");
  Grid grid = file.read(settings.sheet, [&](const Grid& trial) { return fit_of(trial, settings); });
  Header header = find_header(grid, settings);
  OpenTable table{settings, std::move(grid), std::move(header)};
  table.account.kind = kind;
  table.account.source = &source;
  table.account.sheet = table.grid.sheet;
  table.account.skips_unknown_parts = settings.skips_unknown_parts;
  table.account.replaces = settings.replaces;
  table.account.is_confirmed = settings.is_confirmed;
  return table;
}

/// False if the rows cannot be read.
bool settle_all_columns(OpenTables& tables, const RestOfScenario& known) {
  choose_columns_by_cells(tables, known);
  auto& [orders, routings, machines, actuals, tools, demand] = tables.by_kind;
  const bool flat = tables.is_flat();
  // Without a current step, the pieces done in a flat file are those of each row's own step.
  if (flat && orders->header.find("at_step") == nullptr && !orders->settings.columns.contains("pieces_done"))
    orders->header.drop("pieces_done");
  bool sound = !orders || settle_columns(*orders, flat ? &*routings : nullptr);
  sound = (!routings || settle_columns(*routings, flat && sound ? &*orders : nullptr)) && sound;
  sound = (!machines || settle_columns(*machines, nullptr)) && sound;
  sound = (!actuals || settle_columns(*actuals, nullptr)) && sound;
  sound = (!tools || settle_columns(*tools, nullptr)) && sound;
  sound = (!demand || settle_columns(*demand, nullptr)) && sound;
  if (sound && orders && orders->header.find("part") == nullptr &&
      !(routings && routings->header.find("order") != nullptr)) {
    orders->problems().error(
        orders->origin(),
        "no column for the part was found; name it with `columns: {{part: HEADER}}`, or add routings by order");
    return false;
  }
  return sound;
}

Layer read_open_tables(OpenTables& tables, const RestOfScenario& known, const Origin& origin) {
  auto& [orders, routings, machines, actuals, tools, demand] = tables.by_kind;
  const bool flat = tables.is_flat();
  for (std::optional<OpenTable>& table : tables.by_kind) {
    if (table) table->start_year = known.start_year();
  }
  const bool sound = settle_all_columns(tables, known);
  if (sound) unify_names(tables, known);
  if (sound && orders) {
    account_for_columns(*orders, flat ? &*routings : nullptr);
    orders->contents.values = orders_of(*orders, flat || likeliest_kind(orders->grid) == TableKind::routings);
  }
  if (sound && routings) {
    account_for_columns(*routings, flat ? &*orders : nullptr);
    routings->contents.values = routings_of(*routings, orders && orders->header.find("part") == nullptr);
  }
  if (sound && machines) {
    account_for_columns(*machines, nullptr);
    machines->contents.values = machines_of(*machines, machine_use(tables, known));
  }
  if (sound && actuals) {
    account_for_columns(*actuals, nullptr);
    actuals->contents.log = log_of(*actuals);
  }
  if (sound && tools) {
    account_for_columns(*tools, nullptr);
    tools->contents.values = tool_table_of(*tools, known);
  }
  if (sound && demand) {
    account_for_columns(*demand, nullptr);
    demand->contents.values = demand_of(*demand);
  }
  Layer layer{Node::of(Node::Kind::map, {}, origin)};
  // The orders keep the order of their own table, and their own steps are laid over them.
  if (sound && tools) layer.root = lay_over(layer.root, tools->contents.values);
  if (sound && machines) layer.root = lay_over(layer.root, machines->contents.values);
  if (sound && routings) layer.root = lay_over(layer.root, routings->contents.values.without({"orders"}));
  if (sound && orders) layer.root = lay_over(layer.root, orders->contents.values);
  if (sound && routings) layer.root = lay_over(layer.root, routings->contents.values.without({"parts"}));
  if (sound && demand) layer.root = lay_over(layer.root, demand->contents.values);
  for (std::optional<OpenTable>& table : tables.by_kind) {
    if (!table) continue;
    // The user needs the headers to name the column that is missing.
    if (!sound) table->account.columns = uses_of(*table);
    table->account.is_by_order = table->account.kind != TableKind::actuals && table->header.find("order") != nullptr;
    table->account.contents = std::make_shared<TableAccount::Contents>(std::move(table->contents));
    layer.tables.push_back(std::move(table->account));
  }
  return layer;
}

}  // namespace

Layer read_tables(const Value& tables, const RestOfScenario& known, std::deque<Source>& sources,
                  std::vector<std::filesystem::path>& files) {
  OpenTables open;
  tables.with_keys("tables");
  for (std::size_t kind = 0; kind < kTableNames.size(); ++kind) {
    const Value settings = tables[kTableNames[kind]];
    const Value file = settings.is(Node::Kind::map) ? settings.needs("file") : settings;
    const auto name = file.text();
    if (!name) continue;
    const auto& path = files.emplace_back(file_named(*name, file.origin()));
    const Source* const named_in = tables.origin().source;
    const bool is_log = static_cast<TableKind>(kind) == TableKind::actuals;
    const Source& source = sources.emplace_back(
        Source{path.string(), named_in != nullptr ? named_in->time_unit : std::nullopt, true, is_log});
    open.by_kind[kind].emplace(
        open_table(read_bytes(path, is_log ? limits::kLogBytes : limits::kTableBytes, file.origin()),
                   static_cast<TableKind>(kind), source, settings));
  }
  return read_open_tables(open, known, tables.origin());
}

Layer read_tables(const std::string& bytes, std::span<const TableKind> kinds, const Source& source,
                  const Value& settings) {
  OpenTables open;
  for (const TableKind kind : kinds)
    open.by_kind[static_cast<std::size_t>(kind)].emplace(open_table(bytes, kind, source, settings));
  return read_open_tables(open, {}, {&source});
}

}  // namespace shoptwin

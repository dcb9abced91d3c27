#include "reports/text/inspection.hpp"

#include <algorithm>

#include "planner/words.hpp"
#include "reports/text/json_text.hpp"

namespace shoptwin {
namespace {

using ColumnUse = TableAccount::Column::Use;

std::string table_title(const TableAccount& table) {
  return table.source->name + (table.sheet.empty() ? "" : ", sheet " + in_quotes(table.sheet));
}

/// A time as a person would say it, and anything else as it goes into the scenario.
std::string understood(const TableAccount& table, const Node& value) {
  const auto length = value.key.ends_with("time") || value.key == "time_per_load" || value.key == "charge_wait"
                          ? parse_duration(value.text, table.source->time_unit).value
                          : std::nullopt;
  return length ? spoken(*length) : value.text;
}

Sheet open_work_sheet(const Run& run) {
  Sheet sheet{"", {"Work centre", "Count", "Orders", "Changeovers", "Work", "Open hours of work"}, {}};
  for (const OpenWork& open : open_work(run)) {
    const MachineGroup& group = run.shop().machines[open.machine];
    sheet.rows.push_back({group.name, group.unlimited ? Cell("unlimited") : Cell::count(group.count),
                          Cell::count(open.orders), Cell::of(Cell::Type::hours, open.changeover_s),
                          Cell::of(Cell::Type::hours, open.work_s),
                          Cell::of(Cell::Type::hours, open.changeover_s + open.work_s)});
  }
  return sheet;
}

Json table_json(const TableAccount& table) {
  Json columns = Json::object();
  Json units = Json::object();
  Json unused = Json::array();
  for (const TableAccount::Column& column : table.columns) {
    if (column.use == ColumnUse::unused || column.use == ColumnUse::ignored) unused.push_back(column.header);
    for (const std::string_view key : column.use == ColumnUse::read ? column.keys : std::vector<std::string_view>()) {
      columns[std::string(key)] = column.header;
      if (!column.unit.empty()) units[std::string(key)] = column.unit;
    }
  }
  Json rows = Json::array();
  for (const std::vector<Node>& values : table.first_rows) {
    Json& row = rows.emplace_back(Json::object());
    for (const Node& value : values) row[value.key] = understood(table, value);
  }
  Json doubts = Json::array();
  for (const TableAccount::Doubt& doubt : table.doubts)
    doubts.push_back({{"message", doubt.what}, {"setting", doubt.setting}});
  return {{"file", table.source->name},
          {"sheet", table.sheet.empty() ? Json() : Json(table.sheet)},
          {"rows", table.rows},
          {"skipped", table.rows_skipped()},
          {"skipped_because", table.skipped},
          {"columns", columns},
          {"units", units},
          {"unused", unused},
          {"doubts", doubts},
          {"first_rows", rows}};
}

}  // namespace

std::string rows_text(const TableAccount& table) {
  std::string text =
      fmt::format("{} read as {}", counted(static_cast<long long>(table.rows), "row"), table_name(table.kind));
  if (!table.relation.empty()) text += ", " + table.relation;
  return table.skipped.empty() ? text : fmt::format("{}, {} left out", text, table.rows_skipped());
}

std::string use_text(const TableAccount::Column& column) {
  std::string keys = listed({column.keys.begin(), column.keys.end()});
  switch (column.use) {
    case ColumnUse::read:
      return keys;
    case ColumnUse::unit:
      return "the unit of " + keys;
    case ColumnUse::filter:
      return "chooses the rows";
    case ColumnUse::other_table:
      return "in the other table of this sheet";
    default:
      return column.use == ColumnUse::ignored ? "not used (ignored)" : "not used";
  }
}

Sheet first_rows_sheet(const TableAccount& table) {
  Sheet sheet;
  for (const Field& field : fields_of(table.kind)) sheet.headers.emplace_back(field.key);
  for (const std::vector<Node>& values : table.first_rows) {
    std::vector<Cell>& row = sheet.rows.emplace_back(sheet.headers.size());
    for (const Node& value : values)
      row[std::ranges::find(sheet.headers, value.key) - sheet.headers.begin()] = understood(table, value);
  }
  const bool by_part = table.kind == TableKind::routings && !table.is_by_order;
  sheet = std::move(sheet).tidied();
  // The first column always stays, and a routing of a part has no order in it.
  if (by_part) sheet.headers.erase(sheet.headers.begin());
  for (auto& row : sheet.rows) row.erase(row.begin(), row.begin() + (by_part ? 1 : 0));
  return sheet;
}

std::string table_line(const TableAccount& table) {
  std::vector<std::string> taken;
  for (const TableAccount::Column& column : table.columns) {
    if (column.worth_saying) taken.push_back(fmt::format("{} as {}", in_quotes(column.header), use_text(column)));
  }
  return printable(fmt::format("{}: {}{}", table_title(table), rows_text(table),
                               taken.empty() ? "" : "; it takes " + listed(taken, "and", taken.size()))) +
         "\n";
}

std::string inspection_text(const Terminal& terminal, const std::vector<TableAccount>& tables, const Run* run) {
  std::string text = tables.empty() ? "The scenario has no tables.\n\n" : "";
  for (const TableAccount& table : tables) {
    text += printable(fmt::format("{}: {}", table_title(table), rows_text(table))) + "\n";
    for (const auto& [reason, count] : table.skipped)
      text += fmt::format("  {} left out: {}\n", count, printable(reason));
    Sheet columns{"", {"Column", "Read as", "Unit"}, {}};
    for (const TableAccount::Column& column : table.columns)
      columns.rows.push_back({column.header, use_text(column), column.unit});
    text += "\n" + terminal.table(std::move(columns).tidied()) + "\n";
    if (!table.first_rows.empty())
      text += "  The first rows, as understood:\n" + terminal.table(first_rows_sheet(table)) + "\n";
  }
  if (run == nullptr || !run->findings.empty() || (run->shop().machines.empty() && !tables.empty())) return text;
  const auto& orders = run->shop().orders;
  return fmt::format("{}{}, of which {} begun and {} away:\n{}", text, counted(count_of(orders), "order"),
                     std::ranges::count_if(orders, [](const Order& order) { return order.setups_begun() > 0; }),
                     std::ranges::count_if(orders, &Order::is_away), terminal.table(open_work_sheet(*run)));
}

std::string inspection_json(const std::vector<TableAccount>& tables, const Run* run,
                            const std::vector<Diagnostic>& messages) {
  JsonObject all;
  std::map<TableKind, int> seen;
  for (const TableAccount& table : tables) {
    const int number = ++seen[table.kind];
    all.add(fmt::format("{}{}", table_name(table.kind), number > 1 ? fmt::format("_{}", number) : ""),
            table_json(table));
  }
  JsonObject centres;
  for (const OpenWork& open : run != nullptr && run->findings.empty() ? open_work(*run) : std::vector<OpenWork>()) {
    centres.add(run->shop().machines[open.machine].name, Json{{"orders", open.orders},
                                                              {"changeover_s", open.changeover_s},
                                                              {"work_s", open.work_s},
                                                              {"open_s", open.changeover_s + open.work_s}});
  }
  Findings findings;
  Json warnings = Json::array();
  for (const Diagnostic& one : messages) {
    if (!one.code.empty()) findings.push_back(one);
    if (one.code.empty() && one.severity == Severity::warning) warnings.push_back(one.text());
  }
  JsonObject object;
  object.add("tables", std::move(all))
      .add("machines", std::move(centres))
      .add("warnings", warnings)
      .add("findings", findings_json(findings));
  return finished(std::move(object));
}

}  // namespace shoptwin

#include "reports/text/inspection.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "reports/text/json_text.hpp"
#include "scenarios/import/time_of_day.hpp"

namespace shoptwin {
namespace {

using ColumnUse = TableAccount::Column::Use;

std::string table_title(const TableAccount& table) {
  return table.source->name + (table.sheet.empty() ? "" : ", sheet " + in_quotes(table.sheet));
}

/// A time as a person would say it, and anything else as it goes into the scenario.
std::string understood(const TableAccount& table, const Node& value) {
  const Field::Type type = field_of(table.kind, value.key)->type;
  // The other cells of a column of dates are dates or times of day, and read well as they are.
  const bool is_after_start = type == Field::Type::instant && !is_time_of_day(value.text);
  const auto length = type == Field::Type::duration || is_after_start
                          ? parse_duration(value.text, table.source->time_unit).value
                          : std::nullopt;
  return length ? spoken(*length) + (is_after_start ? " after the start" : "") : value.text;
}

std::string owner_name(const Shop& shop, const RoutingTotal& routing) {
  const Product& part = shop.parts[routing.part];
  return part.owner ? shop.orders[part.owner].name : part.name;
}

Sheet routing_totals_sheet(const Shop& shop, std::span<const RoutingTotal> routings) {
  const bool by_order = std::ranges::any_of(routings, [&](const RoutingTotal& one) { return one.table->is_by_order; });
  Sheet sheet{
      "",
      {by_order ? "Routing of" : "Part", "Rows", "Steps", "Setup", "Per piece", "Per lot or load", "Orders", "Pieces"},
      {}};
  const auto time = [](Duration length) {
    return length == kNoTime ? Cell() : Cell::of(Cell::Type::duration, seconds(length));
  };
  for (const RoutingTotal& one : routings) {
    sheet.rows.push_back({owner_name(shop, one), Cell::count(static_cast<std::int64_t>(one.rows)),
                          Cell::count(one.steps), time(one.setup), time(one.per_piece), time(one.per_lot_or_load),
                          Cell::count(one.orders), Cell::count(one.pieces)});
  }
  return std::move(sheet).tidied();
}

std::string forecast_totals_text(const Terminal& terminal, const Scenario& scenario) {
  Sheet sheet{"", {"Period", "Parts", "Pieces", "In firm orders", "In forecast orders", "Forecast orders"}, {}};
  for (const PeriodTotal& one : period_totals(scenario)) {
    sheet.rows.push_back({one.period.name(), Cell::count(one.parts), Cell::count(one.pieces), Cell::count(one.firm),
                          Cell::count(one.pieces - one.firm), Cell::count(one.orders)});
  }
  if (sheet.rows.empty()) return "";
  return "\nThe forecast comes on top of that work. Check its pieces, which are scaled and rounded, against your sales "
         "plan:\n" +
         terminal.table(sheet);
}

std::string totals_text(const Terminal& terminal, const Scenario& scenario) {
  // A shop with a routing for each order could fill any terminal.
  constexpr std::size_t kMostRoutings = 500;
  const std::vector<RoutingTotal> routings = routing_totals(scenario);
  std::string text = forecast_totals_text(terminal, scenario);
  if (!routings.empty()) {
    long long steps = 0;
    for (const RoutingTotal& one : routings) steps += one.steps;
    const std::size_t shown = std::min(routings.size(), kMostRoutings);
    text += fmt::format(
        "\n"
        "Check these totals against your ERP system: {} with {}. The times are the sums over each routing's steps.\n"
        "{}",
        counted(std::ssize(routings), "routing"), counted(steps, "step"),
        terminal.table(routing_totals_sheet(scenario.shop, std::span(routings).first(shown))));
    if (shown < routings.size()) text += fmt::format("  and {} more, which --json lists\n", routings.size() - shown);
  }
  const std::vector<RowTotal> tables = row_totals(scenario, routings);
  if (!tables.empty()) text += "\nRows that add no work to the simulation:\n";
  for (const RowTotal& total : tables) {
    const std::size_t idle = total.rows_without_work();
    text += printable(fmt::format("  {} ({}): {} of {}", table_title(*total.table), table_name(total.table->kind),
                                  idle == 0 ? "none" : std::to_string(idle),
                                  counted(static_cast<long long>(total.rows), "row"))) +
            "\n";
    for (const auto& [reason, count] : total.no_work) text += fmt::format("    {}: {}\n", count, printable(reason));
  }
  return text;
}

JsonObject totals_json(const Scenario& scenario) {
  const std::vector<RoutingTotal> routings = routing_totals(scenario);
  JsonObject parts;
  JsonObject orders;
  for (const RoutingTotal& one : routings) {
    (one.table->is_by_order && scenario.shop.parts[one.part].owner ? orders : parts)
        .add(owner_name(scenario.shop, one), Json{{"rows", one.rows},
                                                  {"steps", one.steps},
                                                  {"setup_s", seconds(one.setup)},
                                                  {"per_piece_s", seconds(one.per_piece)},
                                                  {"per_lot_or_load_s", seconds(one.per_lot_or_load)},
                                                  {"orders", one.orders},
                                                  {"pieces", one.pieces}});
  }
  Json tables = Json::array();
  for (const RowTotal& total : row_totals(scenario, routings)) {
    tables.push_back({{"kind", table_name(total.table->kind)},
                      {"file", total.table->source->name},
                      {"rows", total.rows},
                      {"no_work", total.rows_without_work()},
                      {"no_work_because", total.no_work}});
  }
  JsonObject totals;
  totals.add("parts", std::move(parts)).add("orders", std::move(orders)).add("tables", tables);
  JsonObject periods;
  for (const PeriodTotal& one : period_totals(scenario))
    periods.add(one.period.name(),
                Json{{"parts", one.parts}, {"pieces", one.pieces}, {"firm", one.firm}, {"orders", one.orders}});
  if (!scenario.forecast.empty()) totals.add("demand", std::move(periods));
  return totals;
}

Sheet open_work_sheet(const Run& run) {
  Sheet sheet{"", {"Work centre", "Count", "Orders", "Changeovers", "Work", "Total left"}, {}};
  for (const OpenWork& open : open_work(run)) {
    const MachineGroup& group = run.shop().machines[open.machine];
    sheet.rows.push_back({group.name,
                          group.unlimited        ? Cell("unlimited")
                          : group.absences.any() ? Cell(count_in_words(group.count, group.absences, run.shop().clock))
                                                 : Cell::count(group.count),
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
  Json periods = Json::object();
  for (const TableAccount::Column& column : table.columns) {
    if (contains(std::array{ColumnUse::unused, ColumnUse::ignored, ColumnUse::total}, column.use))
      unused.push_back(column.header);
    if (!column.period.empty()) {
      periods[column.period] = column.header;
      continue;
    }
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
  Json open_points = Json::array();
  for (const TableAccount::OpenPoint& point : table.open_points)
    open_points.push_back({{"message", point.what}, {"setting", point.setting}});
  Json object{{"file", table.source->name},
              {"sheet", table.sheet.empty() ? Json() : Json(table.sheet)},
              {"rows", table.rows},
              {"skipped", table.rows_skipped()},
              {"skipped_because", table.skipped},
              {"columns", columns},
              {"units", units},
              {"unused", unused},
              {"doubts", open_points},
              {"notes", table.notes},
              {"first_rows", rows}};
  if (!periods.empty()) object["periods"] = periods;
  return object;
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
      return column.period.empty() ? keys : "pieces in " + column.period;
    case ColumnUse::total:
      return "not used (a total)";
    case ColumnUse::unit:
      return "the unit of " + keys;
    case ColumnUse::filter:
      return "decides which rows are read";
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
  std::string line = fmt::format("{}: {}", table_title(table), rows_text(table));
  if (!taken.empty()) line += "; Shoptwin reads " + listed(taken, "and", taken.size());
  for (const std::string& note : table.notes) line += "; " + note;
  return printable(line) + "\n";
}

std::string inspection_text(const Terminal& terminal, const std::vector<TableAccount>& tables, const Run* run) {
  std::string text = tables.empty() ? "The scenario has no tables.\n\n" : "";
  for (const TableAccount& table : tables) {
    text += printable(fmt::format("{}: {}", table_title(table), rows_text(table))) + "\n";
    for (const auto& [reason, count] : table.skipped)
      text += fmt::format("  {} left out: {}\n", count, printable(reason));
    for (const std::string& note : table.notes) text += fmt::format("  {}\n", printable(note));
    Sheet columns{"", {"Column", "Read as", "Unit"}, {}};
    for (const TableAccount::Column& column : table.columns)
      columns.rows.push_back({column.header, use_text(column), column.unit});
    text += "\n" + terminal.table(std::move(columns).tidied()) + "\n";
    const bool has_base = std::ranges::any_of(
        table.columns, [](const TableAccount::Column& column) { return contains(column.keys, "per"); });
    if (!table.first_rows.empty())
      text += fmt::format("  The first rows, as understood{}:\n", has_base ? "; `time` is for one piece" : "") +
              terminal.table(first_rows_sheet(table)) + "\n";
  }
  if (run == nullptr || !run->findings.empty() || (run->shop().machines.empty() && !tables.empty())) return text;
  const auto& orders = run->shop().orders;
  const auto forecast = std::ranges::count_if(orders, &Order::is_forecast);
  return fmt::format("{}{}, of which {} begun and {} away (as at a supplier). The work that is left:\n{}{}", text,
                     counted(count_of(orders) - forecast, forecast > 0 ? "firm order" : "order"),
                     std::ranges::count_if(orders, [](const Order& order) { return order.setups_begun() > 0; }),
                     std::ranges::count_if(orders, &Order::is_away), terminal.table(open_work_sheet(*run)),
                     totals_text(terminal, run->scenario()));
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
  object.add("tables", std::move(all)).add("machines", std::move(centres));
  if (run != nullptr) object.add("totals", totals_json(run->scenario()));
  object.add("warnings", warnings).add("findings", findings_json(findings));
  return finished(std::move(object));
}

}  // namespace shoptwin

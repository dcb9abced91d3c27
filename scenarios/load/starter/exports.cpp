#include "scenarios/load/starter/exports.hpp"

#include <algorithm>

#include "scenarios/document/limits.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/import/columns.hpp"
#include "scenarios/import/files/table_file.hpp"

namespace shoptwin {
namespace {

std::string export_title(const Export& one) {
  return in_quotes(one.file.string()) + (one.sheet.empty() ? "" : ", sheet " + in_quotes(one.sheet));
}

HeaderFit fit_for_any_kind(const Grid& grid) {
  Problems none;
  HeaderFit best;
  for (std::size_t kind = 0; kind < kTableNames.size(); ++kind)
    best.columns =
        std::max(best.columns, fit_of(grid, TableSettings(static_cast<TableKind>(kind), Value(nullptr, none))).columns);
  return best;
}

/// Notes how far a table of routings gives the orders too.
void look_for_orders(const Grid& grid, Export& routings) {
  Problems none;
  const Header as_orders = find_header(grid, TableSettings(TableKind::orders, Value(nullptr, none)));
  const Header as_routings = find_header(grid, TableSettings(TableKind::routings, Value(nullptr, none)));
  const bool has_quantity = as_orders.find("quantity") != nullptr;
  routings.is_flat = has_quantity && as_orders.find("order") != nullptr;
  routings.implies_orders = routings.is_flat || as_routings.find("order") != nullptr;
  const Column* part = as_routings.find("part");
  if (routings.implies_orders || !has_quantity || part == nullptr) return;
  routings.implies_orders = true;
  routings.names_orders = as_routings.heading(*part).text;
}

}  // namespace

std::vector<Export> tables_in(const std::filesystem::path& path) {
  const Source source{path.string(), {}};
  Problems heard_later;
  const TableFile file(read_bytes(path, limits::kTableBytes, {}), source, "", heard_later);
  std::vector<Export> found;
  for (const std::string& sheet : file.sheets()) {
    const Grid grid = file.read(sheet, fit_for_any_kind);
    if (const std::optional<TableKind> kind = likeliest_kind(grid)) {
      found.push_back({*kind, path, file.sheets().size() > 1 ? sheet : ""});
      if (kind == TableKind::routings) look_for_orders(grid, found.back());
    }
  }
  return found;
}

std::vector<Export> tell_apart(const std::vector<std::filesystem::path>& files) {
  std::map<TableKind, Export> found;
  std::optional<Export> flat;
  for (const std::filesystem::path& path : files) {
    const std::vector<Export> tables = tables_in(path);
    for (const Export& one : tables) {
      if (const auto [first, is_new] = found.try_emplace(one.kind, one); !is_new) {
        throw InputError(fmt::format("both {} and {} look like {}; name only one of them", export_title(first->second),
                                     export_title(one), table_name(one.kind)));
      }
      if (one.implies_orders) flat.emplace(one).kind = TableKind::orders;
    }
    if (tables.empty()) {
      throw InputError::in_file(
          path.string(),
          "no table is recognised here. Orders need headers like Work Order and Part, routings like Part, "
          "Work Center and Run Time; "
          "rename them, or use `init` alone and name them under `tables` with `columns`");
    }
  }
  if (found.size() == 1 && found.contains(TableKind::actuals)) {
    throw InputError(
        fmt::format("{} is a log, which needs no more of a scenario than `tables: {{actuals: FILE}}`; write that into "
                    "shop.yaml, and use `shoptwin calibrate`",
                    export_title(found.begin()->second)));
  }
  if (flat) found.try_emplace(TableKind::orders, *flat);
  for (const TableKind kind : {TableKind::orders, TableKind::routings}) {
    // A forecast alone is enough to simulate.
    if (kind == TableKind::orders && found.contains(TableKind::demand)) continue;
    if (!found.contains(kind))
      throw InputError(fmt::format("{} holds {}, but no file holds {}; export those too, and name them behind --from",
                                   export_title(found.begin()->second), table_name(found.begin()->first),
                                   table_name(kind)));
  }
  std::vector<Export> exports;
  for (const auto& [kind, one] : found) exports.push_back(one);
  return exports;
}

}  // namespace shoptwin

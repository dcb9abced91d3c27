#include "scenarios/import/export_doubts.hpp"

#include <algorithm>
#include <filesystem>
#include <unordered_map>
#include <unordered_set>

#include "planner/core/words.hpp"
#include "scenarios/import/questions.hpp"

namespace shoptwin {
namespace {

using Doubts = std::vector<TableAccount::Question>;

/// A difference in fewer rows than this is no sign of anything.
constexpr std::size_t kFewestTellingRows = 3;

const TableAccount::Column* column_giving(const TableAccount& table, std::string_view key) {
  const auto found = std::ranges::find_if(table.columns, [&](const TableAccount::Column& column) {
    return column.use == TableAccount::Column::Use::read && contains(column.keys, key);
  });
  return found != table.columns.end() ? &*found : nullptr;
}

std::string_view result_of_losing(std::string_view key) {
  if (key == "quantity") return ", so every order is for 1 piece";
  if (key == "due") return ", so no order has a due date";
  if (key == "at_step") return ", so every order begins again at its first step";
  if (key == "setup_time") return ", so no step has a setup time";
  return key == "count" ? ", so each work centre is one machine, unless the shop says otherwise" : "";
}

void count_keys(const Node& node, std::unordered_map<std::string_view, std::size_t>& counts) {
  for (const Node& child : node.entries()) {
    ++counts[child.key];
    count_keys(child, counts);
  }
}

void doubt_columns(const TableAccount& fresh, const TableAccount& earlier, Doubts& doubts) {
  std::unordered_map<std::string_view, std::size_t> filled_now;
  std::unordered_map<std::string_view, std::size_t> filled_before;
  count_keys(fresh.contents->values, filled_now);
  count_keys(earlier.contents->values, filled_before);
  for (const Field& field : fields_of(earlier.kind)) {
    const TableAccount::Column* was = column_giving(earlier, field.key);
    // A table of demand has other periods each time, and may list them in rows or in columns.
    if (was == nullptr || (earlier.kind == TableKind::demand && is_among(field.key, "period pieces"))) continue;
    if (const TableAccount::Column* is = column_giving(fresh, field.key)) {
      const std::size_t before = filled_before[field.key];
      if (filled_now[field.key] == 0 && fresh.rows > 0 && before >= std::max(kFewestTellingRows, earlier.rows / 2))
        doubts.push_back(
            {fmt::format("the column {} is empty{}", in_quotes(is->header), result_of_losing(field.key)), {}});
      continue;
    }
    TableAccount::Question& doubt = doubts.emplace_back();
    doubt.what = fmt::format("the column {} is gone{}", in_quotes(was->header), result_of_losing(field.key));
    for (const TableAccount::Column& column : fresh.columns) {
      const bool is_new = std::ranges::count(earlier.columns, column.header, &TableAccount::Column::header) == 0;
      if (is_new && column.use == TableAccount::Column::Use::unused)
        doubt.choices.push_back(column_choice(field.key, column.header));
    }
  }
}

std::string_view things_in(const TableAccount& table) {
  if (table.is_by_order) return "orders";
  return table.kind == TableKind::machines ? "work centres" : table.kind == TableKind::tools ? "tools" : "parts";
}

void doubt_rows(const TableAccount& fresh, const TableAccount& earlier, Doubts& doubts) {
  const std::vector<std::string> before = names_given_by(earlier);
  const std::vector<std::string> now = names_given_by(fresh);
  // An order that the export lists as closed has not been lost.
  std::unordered_set<std::string_view> known(now.begin(), now.end());
  known.insert(fresh.contents->orders_skipped.begin(), fresh.contents->orders_skipped.end());
  const auto gone = static_cast<std::size_t>(
      std::ranges::count_if(before, [&](const std::string& name) { return !known.contains(name); }));
  if (gone >= kFewestTellingRows && 2 * gone > before.size()) {
    doubts.push_back({fmt::format("most {} are gone: {} of the {} in the export before are not in this one",
                                  things_in(earlier), gone, before.size()),
                      {}});
  } else if (is_much_shorter(now.size(), before.size()) || (now.empty() && !before.empty())) {
    doubts.push_back({fmt::format("many {} are gone: there are {}, and the export before had {}", things_in(earlier),
                                  now.size(), before.size()),
                      {}});
  } else if (is_much_shorter(fresh.rows, earlier.rows)) {
    doubts.push_back(
        {fmt::format("many rows are gone: there are {}, and the export before had {}", fresh.rows, earlier.rows), {}});
  }
}

/// The step that an order has reached, and the pieces that it has done there.
std::pair<int, double> progress_of(const Node& order) {
  const Node* step = order.find("at_step") != nullptr ? order.find("at_step") : order.find("at_setup");
  const Node* done = order.find("pieces_done");
  return {step != nullptr ? step_number(step->text).value_or(0) : 0,
          done != nullptr ? parse_number(done->text).value.value_or(0) : 0};
}

void doubt_age(const TableAccount& fresh, const TableAccount& earlier, Doubts& doubts) {
  std::unordered_map<std::string_view, std::pair<int, double>> before;
  for (const Node& order : earlier.contents->values.find("orders")->entries()) before[order.key] = progress_of(order);
  std::size_t behind = 0;
  std::size_t ahead = 0;
  for (const Node& order : fresh.contents->values.find("orders")->entries()) {
    const auto was = before.find(order.key);
    if (was == before.end()) continue;
    behind += progress_of(order) < was->second ? 1 : 0;
    ahead += progress_of(order) > was->second ? 1 : 0;
  }
  if (behind >= kFewestTellingRows && behind > ahead) {
    doubts.push_back(
        {fmt::format("it looks older than the export before: {} orders have got less far in it", behind), {}});
  }
}

}  // namespace

std::vector<std::string> names_given_by(const TableAccount& table) {
  const Node& values = table.contents->values;
  const Node* home = table.kind == TableKind::demand ? values.find("demand") : &values;
  const std::string_view section = things_in(table) == "work centres" ? "machines" : things_in(table);
  std::vector<std::string> names;
  if (const Node* entries = home != nullptr ? home->find(section) : nullptr) {
    for (const Node& entry : entries->entries()) names.push_back(entry.key);
  }
  return names;
}

bool is_much_shorter(std::size_t now, std::size_t before) {
  constexpr std::size_t kFewestLost = 5;
  constexpr double kLeastShareLeft = 0.8;
  return now + kFewestLost <= before && static_cast<double>(now) < kLeastShareLeft * static_cast<double>(before);
}

std::vector<TableAccount::Question> doubts_about(const TableAccount& fresh, const TableAccount& earlier) {
  Doubts doubts;
  if (fresh.kind == TableKind::actuals) return doubts;
  doubt_columns(fresh, earlier, doubts);
  // Without its column of steps, every order would seem to have gone back.
  if (doubts.empty() && fresh.kind == TableKind::orders) doubt_age(fresh, earlier, doubts);
  doubt_rows(fresh, earlier, doubts);
  return doubts;
}

void warn_of_doubts(const TableAccount& fresh, const TableAccount& earlier, Problems& problems) {
  if (fresh.is_confirmed) return;
  for (const TableAccount::Question& doubt : doubts_about(fresh, earlier)) {
    problems.add({Severity::warning,
                  {fresh.source},
                  fmt::format("compared with {}, {}; export it again, or if it is right, set `confirmed: true`",
                              std::filesystem::path(earlier.source->name).filename().string(), doubt.what),
                  kDoubtfulExport});
  }
}

void warn_of_incomplete_tables(const Layer& whole, Problems& problems) {
  const Node* orders = whole.root.find("orders");
  for (const TableAccount& table : whole.tables) {
    if (table.is_cut_off && !table.is_confirmed) {
      problems.add({Severity::warning,
                    {table.source},
                    fmt::format("{}; export it again, or if it is whole, set `confirmed: true`", kCutOff),
                    kDoubtfulExport});
    }
    if (orders == nullptr || table.kind != TableKind::orders || table.is_confirmed ||
        column_giving(table, "quantity") != nullptr)
      continue;
    const auto count = std::ranges::count_if(orders->entries(), [&](const Node& order) {
      return order.origin.source == table.source && order.find("quantity") == nullptr;
    });
    if (count == 0) continue;
    problems.add({Severity::warning,
                  {table.source},
                  fmt::format("no column gives the quantity, so {} taken to be for 1 piece; export that column too, or "
                              "if that is right, set `confirmed: true`",
                              count == 1 ? "1 order is" : fmt::format("each of {} orders is", count)),
                  kDoubtfulExport});
  }
}

}  // namespace shoptwin

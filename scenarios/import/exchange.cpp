// A new export every morning: how one table takes the place of another.
#include <algorithm>
#include <unordered_set>

#include "scenarios/document/overlay.hpp"
#include "scenarios/import/export_doubts.hpp"
#include "scenarios/import/tables.hpp"

namespace shoptwin {
namespace {

using NameSet = std::unordered_set<std::string_view>;

NameSet names_in(const Node& root, std::string_view section) {
  NameSet names;
  if (const Node* entries = root.find(section)) {
    for (const Node& entry : entries->entries()) names.insert(entry.key);
  }
  return names;
}

bool gives(const TableAccount& table, std::string_view key) {
  return std::ranges::any_of(table.columns,
                             [&](const TableAccount::Column& column) { return contains(column.keys, key); });
}

bool shares_an_order(const TableAccount& a, const TableAccount& b) {
  NameSet names = names_in(a.contents->values, "orders");
  names.insert(a.contents->orders_skipped.begin(), a.contents->orders_skipped.end());
  const auto is_shared = [&](std::string_view name) { return names.contains(name); };
  return std::ranges::any_of(names_in(b.contents->values, "orders"), is_shared) ||
         std::ranges::any_of(b.contents->orders_skipped, is_shared);
}

/// A table of other orders adds to the earlier one, and one with fewer columns amends it.
bool is_newer_export(const TableAccount& fresh, const TableAccount& earlier) {
  const auto is_given_again = [&](const TableAccount::Column& column) {
    return std::ranges::all_of(column.keys, [&](std::string_view key) { return gives(fresh, key); });
  };
  return fresh.is_by_order && earlier.is_by_order && std::ranges::all_of(earlier.columns, is_given_again) &&
         shares_an_order(fresh, earlier);
}

/// Two tables of demand for different periods simply add to each other.
bool shares_a_period(const TableAccount& a, const TableAccount& b) {
  const auto periods_of = [](const TableAccount& table) {
    NameSet periods;
    for (const Node& part : table.contents->values.find("demand")->find("parts")->entries())
      periods.merge(names_in(part, "pieces"));
    return periods;
  };
  const NameSet periods = periods_of(a);
  return std::ranges::any_of(periods_of(b), [&](std::string_view period) { return periods.contains(period); });
}

/// What is left of a value without all that came from one table.
std::optional<Node> without_source(const Node& node, const Source* table) {
  if (!node.is(Node::Kind::map)) return node.origin.source != table ? std::optional(node) : std::nullopt;
  std::vector<Node> kept;
  for (const Node& entry : node.entries()) {
    if (std::optional<Node> rest = without_source(entry, table)) kept.push_back(std::move(*rest));
  }
  if (kept.empty() && node.origin.source == table) return std::nullopt;
  return node.with_entries(std::move(kept));
}

/// What the scenario's files say about single orders stays on top of the table, and goes with an order that is gone.
Node exchanged(const Node& root, const TableAccount& earlier, const TableAccount& fresh) {
  const Node& values = fresh.contents->values;
  std::vector<Node> sections;
  for (const Node& section : root.entries()) {
    const NameSet present = names_in(values, section.key);
    std::vector<Node> kept;
    std::ranges::copy_if(section.entries(), std::back_inserter(kept), [&](const Node& entry) {
      return entry.origin.source != earlier.source || present.contains(entry.key);
    });
    sections.push_back(section.is(Node::Kind::map) ? section.with_entries(std::move(kept)) : section);
  }
  const Node rest = without_source(root.with_entries(std::move(sections)), earlier.source).value_or(Node::map({}));
  // Orders go in the order of their own table, not in that of their steps.
  const Node below = fresh.kind == TableKind::routings ? lay_over(rest, values) : values;
  Node whole = lay_over(below, rest);
  whole.origin = root.origin;
  return whole;
}

}  // namespace

Layer stacked(const Layer& lower, const Layer& upper, Problems* problems) {
  Layer whole = lower;
  Node above = upper.root;
  std::vector<TableAccount> added = upper.tables;
  // Steps come before their orders, so that the orders' table has the last word on their order.
  for (auto fresh = added.rbegin(); fresh != added.rend(); ++fresh) {
    std::erase_if(whole.tables, [&](const TableAccount& earlier) {
      if (earlier.kind != fresh->kind) return false;
      const bool replaces = fresh->replaces ? *fresh->replaces : is_newer_export(*fresh, earlier);
      const std::string name = std::filesystem::path(earlier.source->name).filename().string();
      if (replaces || fresh->relation.empty())
        fresh->relation = (replaces                            ? "in place of "
                           : fresh->kind == TableKind::actuals ? "together with "
                                                               : "on top of ") +
                          name;
      if (!replaces && !fresh->replaces && fresh->is_by_order && problems != nullptr) {
        problems->warning({fresh->source},
                          "this table is read on top of {}, so the orders and values that only that one has are kept; "
                          "say whether it is a newer export with `replaces: true` or `false`",
                          name);
      }
      if (!fresh->replaces && fresh->kind == TableKind::demand && problems != nullptr &&
          shares_a_period(*fresh, earlier)) {
        problems->warning(
            {fresh->source},
            "this table is read on top of {}: its figures take the place of that one's, and the others are kept; "
            "say whether it is a whole new forecast with `replaces: true` or `false`",
            name);
      }
      if (!replaces) return false;
      if (fresh->kind == TableKind::actuals) return true;
      if (problems != nullptr) warn_of_doubts(*fresh, earlier, *problems);
      whole.root = exchanged(whole.root, earlier, *fresh);
      above = without_source(above, fresh->source).value_or(Node::map({}));
      return true;
    });
  }
  whole.root = lay_over(whole.root, above, problems);
  whole.tables.insert(whole.tables.end(), added.begin(), added.end());
  return whole;
}

}  // namespace shoptwin

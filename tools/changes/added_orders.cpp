#include "tools/changes/added_orders.hpp"

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/spelling.hpp"
#include "scenarios/document/yaml_writer.hpp"

namespace shoptwin::changes {
namespace {

double number_under(const Node& map, const char* key) { return parse_number(text_at(map, {key})).value.value_or(0); }

bool is_for_same_part(const Node& a, const Node& b) {
  return spelling_key(text_at(a, {"part"})) == spelling_key(text_at(b, {"part"}));
}

bool has_begun(const Node& row, const Node& shop) {
  if (number_under(row, "pieces_done") > 0 || number_under(row, "finished") > 0 || number_under(row, "at_setup") > 1 ||
      row.find("back") != nullptr || row.find("closed") != nullptr ||
      std::ranges::any_of(entries_at(row, {"progress"}), [](const Node& done) { return done.text != "0"; }))
    return true;
  if (row.find("at_step") == nullptr) return false;
  const Node* routing = row.find("routing") != nullptr ? row.find("routing")
                                                       : value_at(shop, {"parts", text_at(row, {"part"}), "routing"});
  if (routing == nullptr || routing->items().empty()) return true;
  const Node& first = routing->items().front();
  const std::string step = text_at(row, {"at_step"});
  const std::optional<int> number = step_number(text_at(first, {first.find("number") != nullptr ? "number" : "name"}));
  return step != text_at(first, {"name"}) && (!number || step_number(step) != number);
}

Node under_orders(Node order) { return Node::map({std::move(order)}).as("orders"); }

}  // namespace

Effect place_for_exported(const Node& added, const Node& row, const Node& shop) {
  // Holds and lots were worked out for these very pieces, from their first step on.
  const bool is_as_added = is_for_same_part(added, row) &&
                           number_under(added, "quantity") == number_under(row, "quantity") && !has_begun(row, shop);
  const std::string_view kept_keys =
      is_as_added ? "priority rank_date release not_before lot_size remake" : "priority rank_date";
  std::vector<Node> kept;
  for (const Node& value : added.entries()) {
    // An export that has a column of priorities writes 0 where there is none.
    const bool is_given = value.key == "priority" ? number_under(row, "priority") != 0 : row.find(value.key) != nullptr;
    if (is_among(value.key, kept_keys) && !is_given) kept.push_back(value);
  }
  Effect effect{.standing = Standing::exported,
                .note = fmt::format("The export has it as order {}, and its figures are the export's.", row.key)};
  const double priority = number_under(row, "priority");
  if (priority != 0 && priority < number_under(added, "priority")) {
    effect.note += " The export gives it a lower priority than its date rests on, so check that date.";
  } else if (!kept.empty()) {
    effect.note += " It keeps its place in the queues.";
  }
  if (!kept.empty()) effect.overlay = Node::map({under_orders(added.with_entries(std::move(kept)).as(row.key))});
  return effect;
}

std::vector<Json> with_orders_apart(const Json& edit, const std::function<bool(const Node& order)>& is_added) {
  // A long list is a table of its own, and nobody would answer a question about each of its orders.
  constexpr std::ptrdiff_t kMostApart = 10;
  const Node overlay = node_of(values_of_yaml(edit.at("yaml"), "the change"));
  const std::span<const Node> orders = entries_at(overlay, {"orders"});
  const std::ptrdiff_t count = std::ranges::count_if(orders, is_added);
  if (count == 0 || count > kMostApart) return {edit};
  std::vector<Json> all;
  std::vector<Node> other_orders;
  for (const Node& order : orders) {
    if (!is_added(order)) {
      other_orders.push_back(order);
      continue;
    }
    const std::string due = text_at(order, {"due"});
    all.push_back(edit);
    all.back().update(
        {{"kind", "booking"},
         {"name", order.key},
         {"yaml", yaml_document(Node::map({under_orders(order)}))},
         {"words", fmt::format("Order {}: {} of {}{}", order.key,
                               counted(std::max(1LL, std::llround(number_under(order, "quantity"))), "piece"),
                               text_at(order, {"part"}), due.empty() ? "" : ", due " + due)}});
  }
  const Node rest = other_orders.empty() ? overlay.without({"orders"})
                                         : overlay.with_entry(Node::map(std::move(other_orders)).as("orders"));
  if (rest.entries().empty()) return all;
  all.insert(all.begin(), edit);
  all.front()["yaml"] = yaml_document(rest);
  return all;
}

std::vector<std::string> orders_like(const Node& added, const Node& files) {
  std::vector<std::string> names;
  for (const bool has_its_quantity : {true, false}) {
    for (const Node& row : entries_at(files, {"orders"})) {
      if (text_at(added, {"part"}) == text_at(row, {"part"}) &&
          (number_under(added, "quantity") == number_under(row, "quantity")) == has_its_quantity)
        names.push_back(row.key);
    }
  }
  return names;
}

}  // namespace shoptwin::changes

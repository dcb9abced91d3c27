#include <algorithm>
#include <set>

#include "planner/core/words.hpp"
#include "scenarios/document/overlay.hpp"
#include "scenarios/import/tables.hpp"

namespace shoptwin {
namespace {

class Reconciler {
 public:
  explicit Reconciler(const Layer& whole) : whole_(whole) {}

  Layer run() && {
    keep_in("orders", [&](const Node& order) { return keeps_order(order); });
    drop_demand_for_unknown_parts();
    if (std::ranges::count(whole_.tables, TableKind::routings, &TableAccount::kind) > 0) note_wanted_parts();
    keep_in("parts", [&](const Node& part) { return keeps_part(part); });
    if (!left_out_.empty())
      whole_.root = lay_over(whole_.root, Node::map({Node::map(std::move(left_out_)).as("left_out")}));
    return std::move(whole_);
  }

 private:
  static std::span<const Node> entries_of(const Node* map) {
    return map != nullptr && map->is(Node::Kind::map) ? map->entries() : std::span<const Node>();
  }

  Names names_in(std::string_view section) const {
    Names names("", "");
    for (const Node& entry : entries_of(whole_.root.find(section))) {
      if (!entry.is(Node::Kind::null)) names.add(entry.key);
    }
    return names;
  }

  TableAccount* table_of(const Node& value) {
    const auto found = std::ranges::find(whole_.tables, value.origin.source, &TableAccount::source);
    return found == whole_.tables.end() ? nullptr : &*found;
  }

  /// Copies the section only if an entry goes, because it may be long.
  template <class Test>
  void keep_in(std::string_view key, Test keeps) {
    const std::span<const Node> entries = entries_of(whole_.root.find(key));
    const auto first_gone = std::ranges::find_if_not(entries, keeps);
    if (first_gone == entries.end()) return;
    std::vector<Node> kept(entries.begin(), first_gone);
    std::copy_if(first_gone + 1, entries.end(), std::back_inserter(kept), keeps);
    whole_.root = whole_.root.with_entry(whole_.root.find(key)->with_entries(std::move(kept)));
  }

  bool keeps_order(const Node& order) {
    TableAccount* table = table_of(order);
    if (table == nullptr) return true;
    if (table->kind == TableKind::routings) {
      const bool only_steps =
          std::ranges::all_of(order.entries(), [&](const Node& value) { return value.origin.source == table->source; });
      if (only_steps) table->leave_out(order.key, "its order is not among the orders");
      return !only_steps;
    }
    const Node* part = order.find("part");
    if (!table->skips_unknown_parts || part == nullptr || order.find("routing") != nullptr || parts_.lookup(part->text))
      return true;
    table->leave_out(order.key, "its part has no routing");
    left_out_.push_back(Node::of(part->text, order.origin).as(order.key));
    return false;
  }

  void drop_demand_for_unknown_parts() {
    const Node* demand = whole_.root.find("demand");
    std::map<TableAccount*, std::vector<std::string>> names;
    std::vector<Node> kept;
    for (const Node& part : entries_of(demand != nullptr ? demand->find("parts") : nullptr)) {
      TableAccount* table = table_of(part);
      if (table == nullptr || !table->skips_unknown_parts || parts_.lookup(part.key)) {
        kept.push_back(part);
        continue;
      }
      table->leave_out(part.key, "its part has no routing");
      names[table].push_back(in_quotes(part.key));
    }
    if (names.empty()) return;
    for (const auto& [table, parts] : names)
      table->notes.push_back(fmt::format("the demand for {} is left out, for lack of a routing", listed(parts)));
    whole_.root = whole_.root.with_entry(demand->with_entry(demand->find("parts")->with_entries(std::move(kept))));
  }

  void note_wanted_parts() {
    const auto want = [&](const std::string& name) {
      if (const auto number = parts_.lookup(name)) wanted_.insert(*number);
    };
    for (const Node& order : entries_of(whole_.root.find("orders"))) {
      if (const Node* part = order.find("part"); part != nullptr && order.find("routing") == nullptr) want(part->text);
    }
    for (const Node& plan : entries_of(whole_.root.find("plans"))) want(plan.key);
    const Node* demand = whole_.root.find("demand");
    for (const Node& part : entries_of(demand != nullptr ? demand->find("parts") : nullptr)) {
      if (!part.is(Node::Kind::null)) want(part.key);
    }
    for (const Node& stream : entries_of(whole_.root.find("arrivals"))) {
      for (const std::string& name : names_under(stream.find("parts"))) want(name);
    }
  }

  /// The items of a list, or the keys of a map.
  static std::vector<std::string> names_under(const Node* value) {
    std::vector<std::string> names;
    if (value == nullptr) return names;
    for (const Node& item : value->is(Node::Kind::map) ? value->entries() : value->items())
      names.push_back(value->is(Node::Kind::map) ? item.key : item.text);
    return names;
  }

  bool keeps_part(const Node& part) {
    TableAccount* table = table_of(part);
    const Node* routing = part.find("routing");
    if (table == nullptr || routing == nullptr || wanted_.contains(parts_.lookup(part.key).value_or(0))) return true;
    const auto are_known = [](const Node* value, const Names& names) {
      return std::ranges::all_of(names_under(value), [&](const std::string& name) {
        return std::ranges::all_of(names.split(name),
                                   [&](const std::string& one) { return names.lookup(one).has_value(); });
      });
    };
    const bool possible = std::ranges::all_of(routing->items(), [&](const Node& step) {
      return are_known(step.find("machines"), machines_) && are_known(step.find("fixture"), fixtures_) &&
             are_known(step.find("tools"), tools_) && are_known(step.find("tool_set"), tools_) &&
             are_known(step.find("crew"), crews_) && are_known(step.find("setup_crew"), crews_);
    });
    if (!possible)
      table->leave_out(part.key, "nobody orders its part, and the shop lacks a work centre, fixture or tool for it");
    return possible;
  }

  Layer whole_;
  Names parts_ = names_in("parts");
  Names machines_ = names_in("machines");
  Names fixtures_ = names_in("fixtures");
  Names tools_ = names_in("tools");
  Names crews_ = names_in("crews");
  std::set<std::size_t> wanted_;
  std::vector<Node> left_out_;
};

}  // namespace

Layer reconciled(const Layer& whole) { return whole.tables.empty() ? whole : Reconciler(whole).run(); }

}  // namespace shoptwin

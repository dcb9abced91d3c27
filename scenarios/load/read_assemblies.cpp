// Orders that wait for each other.
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

class AssemblyReader {
 public:
  explicit AssemblyReader(Reading& reading) : reading_(reading), orders_(reading.shop.orders) {
    for (const Order& order : orders_) reading.orders.add(order.name);
  }

  void read(const std::vector<Value>& entries) {
    for (const OrderId id : orders_.ids()) {
      for (const OrderId first : named_in(entries[id.index()]["after"])) link(first, id);
      // An export may give an order at the top as its own parent.
      const Value parents = entries[id.index()]["parent"];
      for (const OrderId parent : named_in(parents)) {
        if (parent != id || !parents.is_recorded()) link(id, parent);
      }
    }
    warn_of_absent();
    const std::vector<OrderId> sorted = reading_.shop.assembly_order();
    refuse_loop(sorted);
    for (auto id = sorted.rbegin(); id != sorted.rend(); ++id) pass_down(orders_[*id]);
  }

 private:
  std::vector<OrderId> named_in(const Value& list) {
    std::vector<OrderId> ids;
    for (const Value& item : list.items()) {
      const std::string text = item.text().value_or("");
      if (!item.is_recorded()) {
        std::ranges::copy(ids_in<OrderId>(text, item.origin(), reading_.orders, reading_.problems()),
                          std::back_inserter(ids));
        continue;
      }
      for (const std::string& name : reading_.orders.lookup(text) ? std::vector{text} : split_list(text, ",;|")) {
        if (const auto number = reading_.orders.lookup(name)) {
          ids.emplace_back(*number);
        } else if (name != "0") {
          absent_.try_emplace(name, item.origin());
        }
      }
    }
    return ids;
  }

  void link(OrderId first, OrderId later) {
    if (!links_.emplace(first, later).second) return;
    orders_[later].after.push_back(first);
    orders_[first].awaited_by.push_back(later);
  }

  void warn_of_absent() {
    for (const LeftOut& one : reading_.scenario.left_out) {
      if (const auto named = absent_.extract(one.order))
        reading_.problems().warning(named.mapped(),
                                    "order {} is left out because it has no routing, so it counts as done, and the "
                                    "orders that wait for it finish too early; give {} a routing",
                                    in_quotes(one.order), in_quotes(one.part));
    }
    if (absent_.empty()) return;
    std::vector<std::string> names;
    for (const auto& [name, origin] : absent_) names.push_back(in_quotes(name));
    reading_.problems().warning(absent_.begin()->second,
                                "an order that is named here but is not among the orders counts as done: {}; if one is "
                                "still open, add it to the export",
                                listed(names));
  }

  void refuse_loop(const std::vector<OrderId>& sorted) {
    Table<OrderId, char> is_clear(orders_.size());
    for (const OrderId id : sorted) is_clear[id] = 1;
    const auto is_held = [&](OrderId id) { return is_clear[id] == 0 && !orders_[id].after.empty(); };
    OrderId at;
    for (const OrderId id : orders_.ids()) at = !at && is_held(id) ? id : at;
    if (!at) return;
    // Each order that is held waits for another such, so following them must come round.
    std::vector<std::string> path;
    std::map<OrderId, int> places;
    for (; places.try_emplace(at, count_of(path)).second; at = *std::ranges::find_if(orders_[at].after, is_held))
      path.push_back(orders_[at].name);
    path.erase(path.begin(), path.begin() + places[at]);
    constexpr std::size_t kMostNamed = 40;
    reading_.problems().error(reading_.scenario.order_origins[at], "{} {}; remove an `after` or a `parent`",
                              listed(path, "and", kMostNamed),
                              path.size() == 1 ? "waits for itself" : "each wait for the next, in a loop");
  }

  void pass_down(const Order& order) {
    for (const OrderId id : order.after) {
      Order& first = orders_[id];
      first.needed_by = std::min({first.needed_by, order.ranking_due(), order.needed_by});
      first.needed_priority = std::max(first.ranking_priority(), order.ranking_priority());
    }
  }

  Reading& reading_;
  Table<OrderId, Order>& orders_;
  std::set<std::pair<OrderId, OrderId>> links_;
  std::map<std::string, Origin> absent_;
};

}  // namespace

void read_assemblies(Reading& reading, const std::vector<Value>& entries) {
  if (std::ranges::any_of(entries, [](const Value& entry) { return entry["after"] || entry["parent"]; }))
    AssemblyReader(reading).read(entries);
}

}  // namespace shoptwin

#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/calibrate/writing/overlay.hpp"
#include "scenarios/calibrate/writing/parts.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin::calibration {
namespace {

class OrdersWriter {
 public:
  OrdersWriter(Noted& root, const Twin& twin, const OrderBook& book)
      : root_(root), twin_(twin), standards_(twin.standards()), book_(book), orders_(root.under("orders")) {}

  void write() {
    std::set<OrderId> written;
    for (const OpenOrder& order : book_.open) {
      write_open(order);
      written.insert(standards_.order(order.id));
    }
    for (const OrderId id : standards_.shop().orders.ids()) {
      if (book_.gone.contains(id)) {
        Node null;
        null.kind = Node::Kind::null;
        orders_.set(standards_.shop().orders[id].name, null);
      } else if (!written.contains(id)) {
        write_unseen(id);
      }
    }
    if (!book_.gone.empty()) strike_turns();
  }

 private:
  void write_open(const OpenOrder& order) {
    const LoggedOrder& logged = twin_.log().orders[order.id];
    const OrderId given = standards_.order(order.id);
    const Node* below = given ? &standards_.written(given) : nullptr;
    int rows = 0;
    for (const Job& job : twin_.evidence.jobs_of(order.id)) rows += job.rows;
    // Without rows, the scenario's progress stands if it is from before the log. If it is from later, it is not known
    // yet.
    const Order* continued = twin_.evidence.continued(order.id);
    const bool keeps_progress = rows == 0 && continued != nullptr && continued->setups_begun() > 0;
    Noted& entry = orders_.add(logged.name, counted(rows, "row"));
    if (!given) entry.set("part", Node::of(twin_.log().names[logged.part]));
    const bool has_finished = !keeps_progress && given && below->find("finished") != nullptr;
    if (!given || has_finished || standards_.shop().orders[given].quantity != order.quantity)
      entry.set("quantity", count_node(order.quantity));
    if (const int lot_size = twin_.evidence.courses[order.id].lot_size; lot_size > 0 && !given)
      entry.set("lot_size", count_node(lot_size));
    if (!keeps_progress && (!given || rows == 0 || standards_.shop().orders[given].release > order.release)) {
      entry.set("release", instant_node(twin_.log().clock, order.release));
    } else if (below->find("release") == nullptr) {
      entry.set("release", instant_node(twin_.log().clock, kNoTime));
    }
    if (!keeps_progress) write_progress(entry, order, below);
    // It has begun, or a back-test knows when it will. Its material is there by then, whatever date was expected.
    entry.remove("material_date", below);
    if (order.has_own_routing) {
      write_routing(entry, twin_, logged.part, order.routing);
      const Route* route = standards_.route(order.id);
      if (route == nullptr || count_of(route->plan) != count_of(order.routing) || !order.routing.back().on.empty())
        entry.remove("plan", below);
    }
    if (!given) return;
    keep_dates(entry, twin_, given);
    unlink(entry, given);
  }

  void write_progress(Noted& entry, const OpenOrder& order, const Node* below) {
    const std::vector<std::string> names = step_names(twin_, order.routing);
    for (std::size_t step = 0; step < order.through.size(); ++step) {
      if (order.through[step] > 0) entry.under("progress").set(names[step], count_node(order.through[step]));
    }
    if (const Node* counts = below != nullptr && entry.has("progress") ? below->find("progress") : nullptr) {
      for (const Node& count : counts->entries()) entry.under("progress").remove(count.key, counts);
    }
    if (order.steps_over > 0) entry.set("closed", Node::of(names[order.steps_over - 1]));
    if (order.back != kNever) entry.set("back", instant_node(twin_.log().clock, order.back));
    if (order.wait_left && order.wait_left->values_s.back() > 0)
      entry.set("wait_left", values_node(order.wait_left->values_s), counted(order.wait_left->seen, "wait"));
    for (const char* key :
         {"progress", "at_step", "at_setup", "pieces_done", "closed", "back", "finished", "wait_left"})
      entry.remove(key, below);
    pin_plan(standards_.route(order.id));
  }

  /// Progress needs to know the setups, and the planner might find others with the new times.
  void pin_plan(const Route* route) {
    if (route == nullptr || standards_.shop().parts[route->part].routed ||
        route != standards_.part_route(part_named(route->part)))
      return;
    const std::optional<GivenPlan>& given = standards_.scenario().plans[route->part];
    if ((!given || given->is_advised) && pinned_.insert(route->part).second)
      root_.under("plans").set(standards_.shop().parts[route->part].name,
                               plan_node(standards_.shop(), route->part, route->plan));
  }

  NameId part_named(PartId part) const {
    const auto& names = twin_.log().names;
    const auto found = std::ranges::lower_bound(names, standards_.shop().parts[part].name);
    return NameId(std::min(found, names.end() - 1) - names.begin());
  }

  void write_unseen(OrderId id) {
    const Order& order = standards_.shop().orders[id];
    Noted& entry = orders_.add(order.name);
    if (standards_.shop().parts[order.part].owner) {
      const Routing routing = routing_of(*standards_.own_route(id));
      if (has_rows(twin_, part_named(order.part), routing))
        write_routing(entry, twin_, part_named(order.part), routing);
    }
    keep_dates(entry, twin_, id);
    unlink(entry, id);
  }

  /// From the orders that are gone.
  void unlink(Noted& entry, OrderId id) const {
    const Order& order = standards_.shop().orders[id];
    const Node& written = standards_.written(id);
    for (const auto& [key, linked] : {std::pair{"after", &order.after}, {"parent", &order.awaited_by}}) {
      const auto is_gone = [&](OrderId other) { return book_.gone.contains(other); };
      if (written.find(key) == nullptr || std::ranges::none_of(*linked, is_gone)) continue;
      std::vector<Node> left;
      for (const OrderId other : *linked) {
        if (!is_gone(other)) left.push_back(Node::of(standards_.shop().orders[other].name));
      }
      if (!left.empty()) entry.set(key, Node::list(std::move(left)));
      entry.remove(key, &written);
    }
  }

  /// The scenario's own lists must not name them either.
  void strike_turns() {
    const Node* simulation = standards_.root().find("simulation");
    // A back-test has set lists of its own.
    if (simulation == nullptr || root_.under("simulation").has("preference")) return;
    const Dispatching& dispatching = standards_.scenario().dispatching;
    const auto left_of = [&](std::vector<OrderSetup> turns) {
      std::erase_if(turns, [&](const OrderSetup& turn) { return book_.gone.contains(turn.order); });
      return turns_node(standards_.shop(), turns);
    };
    if (simulation->find("preference") != nullptr)
      root_.under("simulation").set("preference", left_of(dispatching.preference));
    for (const GroupId id :
         simulation->find("sequence") != nullptr ? dispatching.sequence.ids() : IdRange<GroupId>{0}) {
      if (!dispatching.sequence[id].empty())
        root_.under("simulation")
            .under("sequence")
            .set(standards_.shop().machines[id].name, left_of(dispatching.sequence[id]));
    }
  }

  Noted& root_;
  const Twin& twin_;
  const Standards& standards_;
  const OrderBook& book_;
  Noted& orders_;
  std::set<PartId> pinned_;
};

}  // namespace

void write_orders(Noted& root, const Twin& twin, const OrderBook& book) {
  OrdersWriter(root, twin, book).write();
  keep_dates(root, twin);
}

}  // namespace shoptwin::calibration

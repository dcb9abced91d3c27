#include "scenarios/calibrate/forecast.hpp"

#include <algorithm>

#include "scenarios/calibrate/writing/parts.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/experiment/replications.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin::calibration {
namespace {

/// The ends of an 80% interval need more than the usual 30.
constexpr int kReplications = 200;

/// Lots that were queueing at the cut go in the order in which they came, and a new order begins when it is known to.
Node first_turns(const Twin& twin, const OrderBook& book) {
  const bool is_first_come = twin.standards().scenario().dispatching.rule == DispatchRule::fifo;
  std::vector<std::pair<Instant, std::string>> turns;
  for (const OpenOrder& order : book.open) {
    const Course& course = twin.evidence.courses[order.id];
    const bool waits = order.wait_left && order.wait_left->values_s.back() > 0;
    if (course.has_begun() && (waits || !is_first_come)) continue;
    // One that has been interrupted came before all others.
    const Passage* present = order.routing[order.steps_over].passage;
    const Instant came = !course.has_begun()  ? order.release
                         : present != nullptr ? present->start - kLongestRun
                                              : course.span.to;
    turns.emplace_back(came, fmt::format("{}/{}", twin.log().orders[order.id].name, order.steps_over + 1));
  }
  std::ranges::sort(turns);
  std::vector<Node> items;
  for (auto& [came, turn] : turns) items.push_back(Node::of(std::move(turn)));
  return Node::list(std::move(items));
}

}  // namespace

Outlooks outlooks_in(const Log& whole, Twin& twin) {
  Outlooks outlooks;
  std::map<LogOrderId, std::map<NameId, int>> pieces;
  for (const Row& row : whole.rows) {
    if (row.start < twin.now() || row.kind == BookingKind::down) continue;
    const Steps::Found found = twin.evidence.steps.find(row.order, row.step, row.machine);
    if (twin.steps()[found.step].is_inspection) continue;
    Outlook& outlook = outlooks.try_emplace(row.order, Outlook{1, row.start, {}}).first->second;
    if (std::ranges::count(twin.evidence.jobs_of(row.order), found.step, &Job::step) +
            std::ranges::count(outlook.steps, found.step, &Steps::Found::step) ==
        0)
      outlook.steps.push_back(found);
    // Where no column gives an order's quantity, its fullest step does.
    int& counted = pieces[row.order][row.step];
    counted = std::min(limits::kQuantity, counted + (row.kind != BookingKind::rework ? row.pieces() : 0));
    const int quantity = twin.evidence.ordered_quantity(row.order);
    outlook.quantity = quantity > 0 ? quantity : std::max(outlook.quantity, counted);
  }
  return outlooks;
}

OrderBook orders_within(Twin& twin, const Outlooks& outlooks, Duration window) {
  OrderBook book;
  for (const OrderId id : twin.standards().shop().orders.ids()) book.gone.insert(id);
  for (const LogOrderId id : twin.evidence.courses.ids()) {
    const Course& course = twin.evidence.courses[id];
    const auto outlook = outlooks.find(id);
    const bool goes_on = outlook != outlooks.end();
    const bool is_open = course.has_begun() ? goes_on || (!course.is_complete && twin.now() - course.span.to < kSilence)
                                            : goes_on && outlook->second.first_start < twin.now() + window;
    if (!is_open) continue;
    book.open.push_back(open_order(twin, id, goes_on ? &outlook->second : nullptr));
    book.gone.erase(twin.standards().order(id));
  }
  return book;
}

Run simulate_window(const Document& document, const Twin& twin, const OrderBook& book, Duration window,
                    const Execution& execution) {
  Noted root;
  root.set("start", instant_node(twin.log().clock, twin.now()));
  const Node* given = twin.standards().root().find("simulation");
  Noted& simulation = root.under("simulation");
  simulation.set("horizon", Node::of(fmt::format("{}ms", window.count())));
  simulation.set("preference", first_turns(twin, book));
  for (const char* key : {"warmup", "sequence"}) simulation.remove(key, given);
  if (given == nullptr || given->find("replications") == nullptr)
    simulation.set("replications", count_node(kReplications));
  write_machines(root, twin, true);
  write_parts(root, twin);
  write_orders(root, twin, book);
  // Its warnings would be about lines that the user cannot see.
  Problems unheard;
  const Document learned = document.without({"arrivals", "demand", "advice", "release_checks"})
                               .with_text(root.text(), "what was learned", unheard);
  return std::move(run_variants({read_base(learned, unheard)}, execution, unheard).front());
}

}  // namespace shoptwin::calibration

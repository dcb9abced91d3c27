// `due: 3d` means three days after the start, so it would move with that.
#include "scenarios/document/dates.hpp"

#include <algorithm>

#include "scenarios/calibrate/writing/overlay.hpp"
#include "scenarios/load/plan_writer.hpp"

namespace shoptwin::calibration {
namespace {

bool counts_from_start(const Node* instant) {
  return instant != nullptr && instant->is(Node::Kind::text) &&
         (all_digits(instant->text) || !parse_date(instant->text));
}

Node as_date(const Node& instant, const WallClock& clock) {
  Problems none;
  return instant_node(clock, Value(&instant, none).instant(clock, false).value_or(kNoTime)).as(instant.key);
}

/// Each entry of a section may have a list of periods under a key.
void keep_periods(Noted& root, const Twin& twin, const std::string& section, const std::string& key) {
  const Node* entries = twin.standards().scenario().document.root().find(section);
  for (const Node& entry : entries != nullptr ? entries->entries() : std::span<const Node>()) {
    if (entry.find(key) == nullptr) continue;
    bool moves = false;
    std::vector<Node> periods;
    for (const Node& period : entry.find(key)->items()) {
      std::vector<Node> values;
      for (const Node& value : period.entries()) {
        const bool is_relative = is_among(value.key, "from to") && counts_from_start(&value);
        values.push_back(is_relative ? as_date(value, twin.log().clock) : value);
        moves = moves || is_relative;
      }
      periods.push_back(Node::map(std::move(values)));
    }
    if (moves) root.under(section).under(entry.key).set(key, Node::list(std::move(periods)));
  }
}

}  // namespace

void keep_dates(Noted& root, const Twin& twin) {
  keep_periods(root, twin, "calendars", "extra");
  keep_periods(root, twin, "machines", "maintenance");
  const Shop& shop = twin.standards().shop();
  const Node* simulation = twin.standards().root().find("simulation");
  // A back-test has set a window of its own.
  if (simulation == nullptr || root.under("simulation").has("horizon")) return;
  // The window is for the forecast, so it keeps its length unless it is given by dates that are still to come.
  const auto is_past = [&](const char* key, Instant at) {
    return simulation->find(key) != nullptr && !counts_from_start(simulation->find(key)) && at <= twin.now();
  };
  if (is_past("horizon", shop.horizon))
    root.under("simulation").set("horizon", instant_node(shop.clock, twin.now() + shop.horizon));
  if (is_past("warmup", shop.warmup)) root.under("simulation").remove("warmup", simulation);
}

void keep_dates(Noted& order, const Twin& twin, OrderId id) {
  const Node& written = twin.standards().written(id);
  for (const char* key : {"release", "due", "rank_date", "back", "material_date"}) {
    if (!order.has(key) && counts_from_start(written.find(key)))
      order.set(key, as_date(*written.find(key), twin.log().clock));
  }
  for (const Node& hold :
       written.find("not_before") != nullptr ? written.find("not_before")->entries() : std::span<const Node>()) {
    if (counts_from_start(&hold)) order.under("not_before").set(hold.key, as_date(hold, twin.log().clock));
  }
}

}  // namespace shoptwin::calibration

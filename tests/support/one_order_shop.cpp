#include "tests/support/one_order_shop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "planner/core/random_stream.hpp"

namespace shoptwin {
namespace {

class OneOrderShop {
 public:
  OneOrderShop(int seed, const KeySet& allowed, bool has_choice)
      : seed_(seed), allowed_(allowed), has_choice_(has_choice) {}

  std::string yaml() {
    std::string text =
        "start: 2027-03-24 05:00\ntimezone: Europe/Berlin\n"
        "calendars: {days: {shifts: {days: mon-fri, from: '06:00', to: '14:00', breaks: {from: '09:00', to: "
        "'09:30'}}}}\n";
    text += "crews: {people: {" + maybe("crew.calendar", 0.7, "days") + "}, experts: {count: 2, calendar: days}}\n";
    if (has_choice_) text += "planning: {objective: time}\n";
    text += "machines:\n";
    for (const char* name : {"a", "b", "c"}) text += machine(name);
    text += furnace() + "  cmm: {}\n  supplier: {count: unlimited}\nfixtures:\n";
    for (const char* name : {"f0", "f1"}) text += fixture(name);
    text += "tools:\n";
    for (const char* name : {"t0", "t1", "t2"}) text += tool(name);
    text += "  common: {}\n  spare: {}\n";
    text += "parts:\n  p:\n" + (is_routed() ? routing() : operations());
    text += order();
    owner_ = "shop";
    return text + "simulation: {" + number("simulation.move_time", 0.5, 15) + "replications: 1}\n";
  }

 private:
  RandomStream random_for(const std::string& what) const {
    return RandomStream(subkey(name_key(owner_ + what), seed_));
  }
  int up_to(const std::string& what, int most) const { return 1 + random_for("value of " + what).below(most); }
  bool is_routed() const { return seed_ % 2 == 0; }
  bool uses(const std::string& key, double chance) const {
    return allowed_.contains(key) && random_for(key).chance(chance);
  }
  std::string maybe(const std::string& key, double chance, const std::string& value) {
    return uses(key, chance) ? fmt::format("{}: {}, ", key.substr(key.find('.') + 1), value) : "";
  }
  std::string number(const std::string& key, double chance, int most) {
    return maybe(key, chance, std::to_string(up_to(key, most)));
  }

  std::string first_piece(const std::string& inspector) {
    return maybe("machine.first_piece", 0.3,
                 fmt::format("{{machine: {}, time: {}}}", inspector, up_to("inspection", 40)));
  }

  /// The value of another thing's key, or 0 if it has none.
  int number_of(const std::string& owner, const std::string& key, double chance, int most) {
    const std::string own = std::exchange(owner_, owner);
    const int value = uses(key, chance) ? up_to(key, most) : 0;
    owner_ = own;
    return value;
  }

  /// It has room for any one step, and for little more.
  std::string magazine(const std::string& name) {
    const std::string resident = maybe("machine.resident", 0.4, "common");
    const int pockets =
        (allowed_.contains("tool.sisters") ? 4 : 2) + (resident.empty() ? 0 : 1) + up_to("pockets", 2) - 1;
    const std::string tool = name == "a" ? "t0" : name == "b" ? "t1" : "t2";
    const int copies = number_of(tool, "tool.count", 0.5, 2);
    const int machines = std::max(1, number_of(name, "machine.count", 0.4, 3));
    const bool has_enough = copies == 0 || copies >= machines;
    return number("machine.tool_load_time", 0.7, 9) + maybe("machine.magazine", 0.7, std::to_string(pockets)) +
           resident + maybe("machine.loaded", 0.4, has_enough ? fmt::format("[{}, spare]", tool) : "spare");
  }

  std::string machine(const std::string& name) {
    owner_ = name;
    std::string text = number("machine.count", 0.4, 3) + number("machine.setup_time", 0.7, 40) +
                       number("machine.load_time", 0.6, 8) + number("machine.tool_change_time", 0.6, 2) +
                       number("machine.pallet_change_time", 0.3, 3) + magazine(name);
    text += number("machine.index_time", 0.8, 3) + maybe("machine.time_factor", 0.7, "1.5");
    // An inspector cannot be a pool.
    const std::string pool = name != "c" ? number("machine.pool", 0.5, 5) : "";
    text += pool.empty() ? number("machine.pallets", 0.4, 4) : pool + number("machine.prove_out_time", 0.5, 10);
    text += maybe("machine.efficiency", 0.3, up_to("efficiency", 2) == 1 ? "80%" : "115%");
    // One inspector also cuts.
    text += first_piece(name == "a" ? "c" : "cmm");
    const std::string at_close = maybe("machine.at_close", 0.6, "finish");
    if (uses("machine.calendar", 0.6) || !at_close.empty()) text += "calendar: days, " + at_close;
    if (uses("machine.crew", 0.6)) text += "crew: people, " + maybe("machine.attended", 0.5, "true");
    text += maybe("machine.setup_crew", 0.4, "people") + maybe("machine.failures", 0.5, "{between: 90, repair: 20}") +
            maybe("machine.maintenance", 0.5, "[{from: 30, to: 200}]");
    return fmt::format("  {}: {{{}}}\n", name, text);
  }

  std::string furnace() {
    owner_ = "furnace";
    return fmt::format("  furnace: {{charge: {{{}pieces: {}}}, {}{}{}}}\n", number("charge.wait", 0.8, 90),
                       4 + up_to("charge", 20), number("machine.setup_time", 0.7, 40),
                       number("machine.load_time", 0.5, 2), first_piece("cmm"));
  }

  std::string fixture(const std::string& name) {
    owner_ = name;
    return fmt::format("  {}: {{{}{}{}{}{}}}\n", name, number("fixture.count", 0.6, 4), number("fixture.faces", 0.5, 4),
                       number("fixture.setup_time", 0.5, 20), number("fixture.load_time", 0.4, 3),
                       number("fixture.mount_time", 0.7, 30));
  }

  std::string tool(const std::string& name) {
    owner_ = name;
    return fmt::format("  {}: {{{}{}{}{}}}\n", name, number("tool.count", 0.5, 2), number("tool.sisters", 0.5, 1),
                       maybe("tool.life", 0.8, "30"), number("tool.replace_time", 0.8, 5));
  }

  /// What follows any kind of step.
  std::string aftermath() {
    return number("step.wait_time", 0.25, 60) + number("step.move_time", 0.25, 20) + number("step.send_ahead", 0.5, 5) +
           maybe("step.scrap", 0.3, "30%") + number("step.prepare_time", 0.3, 50);
  }

  /// All steps name the same people, so that the plan is the same without them.
  std::string skills() {
    const std::string crew = maybe("step.crew", 0.4, "experts");
    return crew + (crew.empty() ? "" : maybe("step.people", 0.5, "2")) + maybe("step.setup_crew", 0.3, "experts");
  }

  std::string tools() {
    const int first = up_to("tool", 3) - 1;
    if (!uses("step.tool_set", 0.4)) return up_to("has tool", 3) > 1 ? fmt::format("tools: t{}, ", first) : "";
    const std::string second =
        up_to("second tool", 3) == 1 ? "common" : fmt::format("t{}", (first + up_to("next", 2)) % 3);
    return fmt::format("tool_set: [t{}, {}], ", first, second);
  }

  /// Its first tool may come again at its end.
  std::string program(const std::string& machine) {
    const int first = up_to("tool", 3) - 1;
    const int calls = up_to("calls", 4) - 1;
    std::string tools;
    std::string times = calls == 0 ? "7" : "";
    for (int call = 0; call < calls; ++call) {
      tools += fmt::format("t{}, ", (first + call % 2) % 3);
      times += fmt::format("{}, ", up_to(fmt::format("call {}", call), 12));
    }
    return fmt::format("machines: {0}, program: {{file: a.nc, tools: [{1}], times: {{{0}: [{2}]}}}}, ", machine, tools,
                       times);
  }

  /// `holding` is how the part is held, unless it goes to the furnace or the supplier.
  std::string step(const std::string& holding) {
    if (uses("machine.charge", 0.25))
      return fmt::format("machines: furnace, time_per_load: {}, {}", up_to("cycle", 60),
                         maybe("step.recipe", 0.8, "hot")) +
             aftermath();
    if (uses("step.lead_days", 0.2))
      return fmt::format("machines: supplier, lead_days: {}, ", up_to("days", 3)) + aftermath();
    const std::string first(1, "aabc"[up_to("machine", 4) - 1]);
    const std::string second = first == "b" ? "a" : "b";
    const int time = uses("step.time", 1) ? up_to("time", 12) : 1;
    std::string text = has_choice_ && up_to("choice", 2) == 1
                           ? fmt::format("machines: {{{}: {}, {}: {}}}, ", first, time, second, up_to("other time", 12))
                           : fmt::format("machines: {}, time: {}, ", first, time);
    text = uses("step.program", 0.3) ? program(first) : text + tools();
    return text + skills() + holding + number("step.lot_time", 0.25, 30) + number("step.time_per_load", 0.25, 10) +
           number("step.setup_time", 0.3, 15) + maybe("step.rework", 0.3, "{share: 40%, time: 4}") + aftermath();
  }

  int steps() {
    owner_ = "part";
    return 1 + up_to("steps", 4);
  }

  /// One item of a list of steps.
  std::string routing_step(const std::string& owner) {
    owner_ = owner;
    const int fixture = up_to("fixture", 3) - 1;
    return "      - {" +
           step((fixture < 2 ? fmt::format("fixture: f{}, ", fixture) : "") + number("step.pieces_per_load", 0.3, 4)) +
           "}\n";
  }

  std::string routing() {
    std::string text = "    routing:\n";
    for (int place = 0, count = steps(); place < count; ++place) text += routing_step(fmt::format("step {}", place));
    return text;
  }

  /// The first clamping offers a further direction, d3.
  std::string operations() {
    std::string text = "    clampings:\n";
    for (int side = 0; side < 3; ++side) {
      owner_ = fmt::format("clamping {}", side);
      text += fmt::format("      c{0}: {{directions: [d{0}, {3}], fixture: f{1}, {2}}}\n", side, side / 2,
                          number("clamping.pieces_per_load", 0.3, 4), side == 0 ? "d3" : "");
    }
    text += "    operations:\n";
    for (int place = 0, count = steps() + 1; place < count; ++place) {
      owner_ = fmt::format("operation {}", place);
      const std::string estimated = maybe("step.estimated", 0.5, "true");
      text += fmt::format("      o{}: {{{}{}{}}}\n", place, place > 0 ? fmt::format("after: o{}, ", place - 1) : "",
                          estimated, step(fmt::format("directions: d{}, ", "0312"[up_to("side", 4) - 1])));
    }
    for (const std::string key : {"first", "last"}) {
      owner_ = key;
      if (uses("part." + key, 0.4)) text += "    " + key + ":\n" + routing_step(key);
    }
    return text;
  }

  std::string order() {
    owner_ = "order";
    const int quantity = up_to("quantity", 25);
    std::string text = fmt::format("quantity: {}, ", quantity) + number("order.lot_size", 0.8, quantity) +
                       number("order.wait_left", 0.5, 300) + maybe("order.not_before", 0.8, "{1: 2000}") +
                       maybe("order.remake", 0.5, "true");
    const std::string progress =
        is_routed() ? number("order.at_setup", 0.6, 2) + number("order.pieces_done", 0.6, quantity) : "";
    // An order that is in progress has been released.
    text += progress.empty() ? number("order.release", 0.5, 2000) + number("order.material_date", 0.5, 3000) : progress;
    return fmt::format("orders: {{A: {{part: p, {}}}}}\n", text);
  }

  int seed_;
  const KeySet& allowed_;
  bool has_choice_;
  std::string owner_;  ///< The thing whose keys are being written.
};

}  // namespace

std::string one_order_shop(int seed, const KeySet& allowed, bool has_choice) {
  return OneOrderShop(seed, allowed, has_choice).yaml();
}

}  // namespace shoptwin

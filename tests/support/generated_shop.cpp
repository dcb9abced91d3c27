#include <fmt/format.h>

#include <optional>

#include "sim/model/schedule.hpp"
#include "tests/support/generated.hpp"
#include "tests/support/random_yaml.hpp"

namespace shoptwin {
namespace {

/// A shop's text so far, and what has been decided about the rest.
struct Writer : RandomYaml {
  using RandomYaml::RandomYaml;

  bool has_loads = false;  ///< The shop may have pallets, transfer batches, furnaces and the like.
  // Which of the rules of docs/tooling.md it may have. Each is there in some shops alone, and in some with others.
  bool has_tool_sets = false;
  bool has_magazines = false;
  bool has_sisters = false;
  bool has_pools = false;
  bool has_preparation = false;
  bool has_skills = false;
  bool has_teams = false;
  bool has_material = false;
  bool has_programs = false;  ///< With indexing, and steps under `first` and `last`.
  bool has_changes = false;
  std::array<bool, 4> inspects{};  ///< Such a machine cannot be a pool.
};

void choose_tooling(Writer& out) {
  const std::array rules{&out.has_tool_sets,   &out.has_magazines, &out.has_sisters, &out.has_pools,
                         &out.has_preparation, &out.has_skills,    &out.has_teams,   &out.has_material};
  const bool is_alone = out.random.chance(0.25);
  for (bool* has : rules) *has = !is_alone && out.random.chance(0.65);
  *rules[out.random.below(rules.size())] = true;
}

/// With sisters, no three of them take more than six pockets.
void write_eight_tools(Writer& out) {
  const auto sisters = [&] { return out.has_sisters && out.random.chance(0.7) ? ", sisters: 1}, " : "}, "; };
  out << "tools: {t0: {count: " << out.between(3, 4) << ", life: 60, price: 5, replace_time: " << out.between(1, 40);
  out << sisters() << "t1: {life: 45, price: 2, replace_time: " << out.between(1, 25);
  out << sisters() << "t2: {count: 4}, t3: {}, t4: {}, t5: {life: 24, replace_time: " << out.between(0, 30);
  out << sisters() << "t6: {count: 1}, t7: {count: 2, life: 30, replace_time: 3}}\n";
}

std::string duration(Writer& out, int most, bool chance) {
  const std::string mean = out.between(1, most);
  return chance && out.random.chance(0.3) ? "{distribution: exponential, mean: " + mean + "}" : mean;
}

/// It may go to 0 on the way, and ends at `last`. The shops start on 26 March at 05:00.
std::string changing_count(Writer& out, int most, const std::string& last) {
  if (!out.has_changes || out.random.chance(0.3)) return "";
  std::string text = "count_from: {";
  for (const char* hour : {"20 00", "26 07", "26 11", "26 13", "27 09", "29 08", "30 10"}) {
    if (out.random.chance(0.5)) continue;
    const int minute = 10 * out.random.below(6);
    text += fmt::format("'2027-03-{}:{:02}': {}, ", hour, minute, out.random.below(most + 1));
  }
  return fmt::format("{}2027-03-31: {}}}, ", text, last);
}

/// Only later machines inspect, so that none is in a circle.
void write_rules_of_loads(Writer& out, int number, bool chance) {
  out.maybe(0.6, "at_close", out.random.chance(0.5) ? "finish" : "fit");
  if (number == 3 || !out.random.chance(0.35)) return;
  const std::string inspector = out.between(number + 1, 3);
  out.inspects[std::stoi(inspector)] = true;
  out << "first_piece: {machine: m" << inspector << ", time: ";
  out << (out.random.chance(0.1) ? "0" : duration(out, 25, chance)) << "}, ";
}

void write_magazine(Writer& out, int number, bool chance) {
  out.maybe(0.7, "tool_load_time", duration(out, 4, chance));
  int pockets = (out.has_sisters ? 6 : 3) + out.random.below(2);
  if (number != 3 && out.random.chance(0.4)) {
    out << (number == 0 ? "resident: [t2, t3], " : "resident: t4, ");
    pockets += number == 0 ? 2 : 1;
  }
  if (number != 3) out.maybe(0.4, "loaded", number == 1 ? "[t3, t0]" : "[t5, t1]");
  out.maybe(0.8, "magazine", std::to_string(pockets));
}

void write_machine(Writer& out, int number, bool chance) {
  const bool supplier = number == 3;
  out << fmt::format("  m{}: {{count: ", number) << (supplier ? "unlimited" : out.between(1, 3)) << ", ";
  if (!supplier && out.has_changes) out << changing_count(out, 3, out.between(1, 3));
  out.maybe(0.5, "calendar", out.random.chance(0.5) ? "days" : "long");
  out.maybe(0.7, "setup_time", duration(out, 30, chance));
  out.maybe(0.5, "load_time", duration(out, 3, chance));
  out.maybe(0.5, "tool_change_time", "1");
  if (out.has_programs) out.maybe(0.8, "index_time", duration(out, 3, chance));
  out.maybe(0.2, "efficiency", chance ? "115%" : "50%");
  if (out.random.chance(0.5)) {
    out << "crew: " << out.some("c", 2, 2) << ", ";
    out.maybe(0.4, "attended", "true");
  }
  out.maybe(0.3, "setup_crew", "c0");
  out.maybe(0.3, "changeovers", "{a: {b: 7}, b: {a: 3}}");
  if (out.random.chance(0.4)) {
    out << "failures: {between: " << duration(out, 200, chance) << ", repair: " << duration(out, 40, chance);
    out << (out.random.chance(0.5) ? ", clock: open}, " : "}, ");
  }
  out.maybe(0.3, "maintenance",
            supplier ? "[{from: 500, to: 560}]" : "[{from: 400, to: 530, member: 1}, {from: 500, to: 560}]");
  if (out.has_magazines) write_magazine(out, number, chance);
  const bool is_pool = out.has_pools && !supplier && !out.inspects[number] && out.random.chance(0.7);
  if (is_pool) {
    out << "pool: " << out.between(1, 4) << ", ";
    out.maybe(0.5, "prove_out_time", duration(out, 10, chance));
  }
  if (out.has_loads) {
    if (!is_pool) out.maybe(0.4, "pallets", out.between(2, 4));
    out.maybe(0.3, "pallet_change_time", duration(out, 3, chance));
    write_rules_of_loads(out, number, chance);
  }
  out << "hourly_rate: 60}\n";
}

void write_furnace(Writer& out, int number, bool chance) {
  const bool supplier = out.random.chance(0.1);
  out << fmt::format("  k{}: {{count: ", number) << (supplier ? "unlimited" : out.between(1, 2)) << ", ";
  if (!supplier) out << changing_count(out, 2, "1");
  out << "charge: {pieces: " << out.between(4, 14) << ", wait: " << (out.random.chance(0.6) ? out.between(1, 300) : "0")
      << "}, ";
  out.maybe(0.5, "calendar", out.random.chance(0.5) ? "days" : "long");
  out.maybe(0.7, "setup_time", duration(out, 30, chance));
  out.maybe(0.5, "load_time", duration(out, 2, chance));
  out.maybe(0.2, "efficiency", "50%");
  out.maybe(0.5, "crew", out.some("c", 2, 2));
  out.maybe(0.2, "attended", "true");
  out.maybe(0.3, "failures", "{between: 170, repair: 25}");
  out.maybe(0.2, "maintenance", "[{from: 500, to: 560}]");
  // The machines have been written by now, and a pool cannot inspect.
  write_rules_of_loads(out, out.has_pools ? 2 : -1, chance);
  out << "hourly_rate: 60}\n";
}

constexpr int kInFurnace = -1;

/// What the orders must know of a part, if the shop is to finish.
struct Written {
  bool scraps = false;
  std::vector<int> planned;  ///< For a routing, each step's machine.
};

void write_aftermath(Writer& out, bool chance, Written& part) {
  out.maybe(0.2, "setup_time", "5");
  out.maybe(0.15, "wait_time", duration(out, 90, chance));
  out.maybe(0.15, "move_time", out.random.chance(0.3) ? "0" : duration(out, 20, chance));
  if (out.has_loads) out.maybe(0.4, "send_ahead", out.between(1, 3));
  if (out.has_preparation) out.maybe(0.4, "prepare_time", duration(out, 60, chance));
  const std::array crews{"c1", "[c0, c1]", "c0"};
  if (out.has_teams && out.random.chance(0.3)) {
    const int crew = out.random.below(2);
    out << fmt::format("crew: {}, people: ", crews[crew]) << out.between(2, 2 + crew) << ", ";
  } else if (out.has_skills) {
    out.maybe(0.25, "crew", crews[out.random.below(3)]);
  }
  if (out.has_skills) out.maybe(0.25, "setup_crew", crews[out.random.below(3)]);
  if (out.random.chance(0.12)) {
    part.scraps = true;
    out << (chance ? "scrap: 30%, " : "scrap: 100%, ");
  }
}

/// In the first furnace, and perhaps the second or on an ordinary machine too.
void write_baking(Writer& out, bool chance, Written& part) {
  out << "machines: [k0" << (out.random.chance(0.5) ? ", k1" : "") << (out.random.chance(0.2) ? ", m1], " : "], ");
  out << "time_per_load: " << duration(out, 50, chance) << ", ";
  out.maybe(0.7, "recipe", out.random.chance(0.7) ? "harden" : "temper");
  write_aftermath(out, chance, part);
}

/// It has up to four calls of the three tools that every shop has, on two machines.
void write_program(Writer& out, int first_machine) {
  const int calls = out.random.below(5);
  out << fmt::format("machines: [m{}, m{}], program: {{file: a.nc, tools: [", first_machine, (first_machine + 1) % 4);
  for (int call = 0; call < calls; ++call) out << "t" << out.between(0, 2) << ", ";
  out << "], times: {";
  for (const int machine : {first_machine, (first_machine + 1) % 4}) {
    out << fmt::format("m{}: [", machine);
    for (int call = 0; call < std::max(1, calls); ++call) out << out.between(0, 15) << ", ";
    out << "], ";
  }
  out << "}}, ";
}

void write_machines_and_tools(Writer& out, int first, bool chance) {
  const bool is_set = out.has_tool_sets && out.random.chance(0.6);
  std::vector<std::string> machines;
  for (int m = first, more = out.random.below(3); more >= 0; --more, m = (m + 1) % 4) {
    const bool in_days = m == 3 && out.random.chance(0.4);
    machines.push_back(fmt::format("m{}: {}", m,
                                   in_days                  ? "{lead_days: " + out.between(1, 2) + "}"
                                   : out.random.chance(0.1) ? "0"
                                   // Two or three tools can share these in whole minutes.
                                   : is_set && !chance ? std::to_string(6 + 6 * out.random.below(4))
                                                       : duration(out, 20, chance)));
  }
  out << fmt::format("machines: {{{}}}, ", fmt::join(machines, ", "));
  if (is_set) {
    out << "tool_set: " << out.some("t", 8, 3) << ", ";
  } else {
    out.maybe(0.6, "tools", out.some("t", out.has_magazines || out.has_sisters ? 8 : 3, 2));
  }
}

/// Gives its first candidate. With `on_first_machine`, that is m0, the only one on which a clamping has two directions.
int write_work(Writer& out, bool chance, Written& part, bool on_first_machine = false) {
  const int first = on_first_machine ? 0 : out.random.below(4);
  if (out.has_programs && out.random.chance(0.4)) {
    write_program(out, first);
  } else {
    write_machines_and_tools(out, first, chance);
  }
  out.maybe(0.2, "lot_time", duration(out, 30, chance));
  if (out.has_loads) out.maybe(0.25, "time_per_load", duration(out, 10, chance));
  out.maybe(0.15, "rework", chance ? "{share: 40%, time: 3}" : "{share: 100%, time: 3}");
  write_aftermath(out, chance, part);
  return first;
}

/// `planned`, `r0` and `r1`.
std::array<Written, 3> write_parts(Writer& out, bool chance) {
  std::array<Written, 3> parts;
  out << "parts:\n  planned:\n    family: a\n    clampings:\n      up: {fixture: f0, directions: d0, pieces_per_load: "
      << out.between(1, 3)
      << "}\n      down: {fixture: f1, directions: d1}\n      both: {fixture: f0, directions: [d0, d1], machines: m0}\n"
      << "    operations:\n";
  for (int i = 0; i < 4; ++i) {
    out << fmt::format("      o{}: {{directions: ", i) << out.some("d", 2, out.has_programs ? 1 : 2) << ", ";
    if (i > 0) out.maybe(0.5, "after", out.some("o", i, 1));
    write_work(out, chance, parts[0], out.has_programs);
    out << "}\n";
  }
  if (out.has_loads && out.random.chance(0.3)) {
    out << "      bake: {after: o1, ";
    write_baking(out, chance, parts[0]);
    out << "}\n";
  }
  for (const char* key : {"first", "last"}) {
    if (!out.has_programs || out.random.chance(0.4)) continue;
    out << fmt::format("    {}: {{", key);
    out.maybe(0.4, "fixture", "f" + out.between(0, 1));
    out.maybe(0.3, "pieces_per_load", "3");
    write_work(out, chance, parts[0]);
    out << "}\n";
  }
  for (int part = 0; part < 2; ++part) {
    out << fmt::format("  r{}:\n    family: {}\n    routing:\n", part, part == 0 ? "a" : "b");
    for (int step = 0; step < 3; ++step) {
      out << "      - {";
      if (out.has_loads && out.random.chance(0.25)) {
        write_baking(out, chance, parts[part + 1]);
        out << "planned_machine: k0}\n";
        parts[part + 1].planned.push_back(kInFurnace);
        continue;
      }
      out.maybe(0.4, "fixture", "f" + out.between(0, 1));
      out.maybe(0.2, "pieces_per_load", "2");
      parts[part + 1].planned.push_back(write_work(out, chance, parts[part + 1]));
      out << fmt::format("planned_machine: m{}}}\n", parts[part + 1].planned.back());
    }
  }
  const std::vector<int>& r1 = parts[2].planned;
  if (!contains(r1, kInFurnace) && out.random.chance(0.2))
    out << fmt::format("plans: {{r1: [{{machine: m{}, fixed: true}}, {{machine: m{}}}, {{machine: m{}}}]}}\n", r1[0],
                       r1[1], r1[2]);
  return parts;
}

/// An order of a routed part that waits for no other, and whose lots are known.
struct Listable {
  std::string name;
  int lots;
  const Written* part;
};

/// What `promise` and `calibrate` write into an order.
void write_holds(Writer& out, int setups) {
  out.maybe(0.15, "rank_date", out.between(100, 6000));
  out.maybe(0.15, "wait_left", out.between(1, 400));
  const std::string setup = out.between(1, setups);
  out.maybe(0.2, "not_before", fmt::format("{{{}: {}}}", setup, out.between(1, 2500)));
}

std::vector<Listable> write_orders(Writer& out, bool chance, const std::array<Written, 3>& parts) {
  // Without chance, a part that is scrapped at all is scrapped every time.
  const auto remakes = [&](const Written& part, double probability) {
    const bool yes = (chance || !part.scraps) && out.random.chance(probability);
    out << (yes ? "remake: true, " : "");
    return yes;
  };
  const int begun = out.random.below(8);
  out << "orders:\n  begun: {part: r0, quantity: 7, lot_size: 3, at_setup: " << out.between(1, 3)
      << fmt::format(", pieces_done: {}}}\n", begun);
  std::vector<Listable> listable{{"begun", 3, &parts[1]}};
  for (int order = 0; order < 3; ++order) {
    out << fmt::format("  W{}: {{part: r{}, quantity: 9, ", order, order % 2);
    out.maybe(0.5, "lot_size", out.between(2, 4));
    out.maybe(0.3, "closed", "op10");
    out.maybe(0.25, "back", out.between(0, 2000));
    remakes(parts[1 + order % 2], 0.6);
    write_holds(out, 3);
    out << "progress: {op10: " << out.between(0, 9) << ", op20: " << out.between(0, 6)
        << ", op30: " << out.between(0, 3) << "}}\n";
  }
  std::vector<std::string> delivering;
  for (int order = 0; order < 7; ++order) {
    const std::string name = fmt::format("O{}", order);
    const Written& part = parts[order % 3];
    const int quantity = 1 + out.random.below(8);
    const int lot_size = out.random.chance(0.3) ? 2 : quantity;
    out << fmt::format("  {}: {{part: {}, quantity: {}, lot_size: {}, ", name,
                       std::array{"planned", "r0", "r1"}[order % 3], quantity, lot_size);
    out.maybe(0.5, "release", out.between(0, 900));
    if (out.has_material) out.maybe(0.4, "material_date", out.between(1, 1500));
    out.maybe(0.7, "due", out.between(100, 6000));
    out.maybe(0.2, "priority", "1");
    out.maybe(0.2, "weight", "3");
    write_holds(out, order % 3 == 0 ? 1 : 3);
    if (!delivering.empty() && out.random.chance(0.25)) {
      const std::string one = out.random.pick(delivering);
      out << "after: [" << one << (one == delivering.back() ? "" : ", " + delivering.back()) << "], ";
    } else if (order % 3 != 0) {
      listable.push_back({name, (quantity - 1) / lot_size + 1, &part});
    }
    if (remakes(part, 0.3) || !part.scraps) delivering.push_back(name);
    out << "}\n";
  }
  return listable;
}

/// Whole orders, one after another, so that a sequence never waits for a lot that it holds up itself.
std::string turns_of(Writer& out, std::vector<Listable> orders, std::optional<int> machine) {
  std::vector<std::string> turns;
  while (!orders.empty()) {
    std::swap(orders[out.random.below(orders.size())], orders.back());
    const Listable& order = orders.back();
    const std::size_t before = turns.size();
    for (int step = 0; step < 3; ++step) {
      if (order.part->planned[step] == machine.value_or(order.part->planned[step]))
        turns.insert(turns.end(), order.lots, fmt::format("{}/{}", order.name, step + 1));
    }
    if (out.random.chance(0.3)) turns.resize(before);
    // Its last lot's last turn may be left to the rule.
    if (turns.size() > before && order.name != "begun" && out.random.chance(0.3)) turns.pop_back();
    orders.pop_back();
  }
  return fmt::format("[{}]", fmt::join(turns, ", "));
}

}  // namespace

std::string generated_shop(int seed, Ingredients may_have) {
  Writer out(seed);
  const bool chance = may_have.chance && out.random.chance(0.6);
  out.has_loads = may_have.loads && out.random.chance(0.8);
  out.has_programs = may_have.programs;
  out.has_changes = may_have.changes;
  if (may_have.tooling) choose_tooling(out);
  const bool horizon = may_have.horizon && out.random.chance(0.4);
  out << "start: 2027-03-26 05:00\ntimezone: Europe/Berlin\ncalendars:\n"
         "  days: {shifts: [{days: mon-fri, from: '06:00', to: '14:00', breaks: {from: '09:00', to: '09:30'}}";
  if (out.has_changes) out << ", {days: mon-fri, from: '14:00', to: '18:00', since: 2027-03-29, until: 2027-03-31}";
  out << "], extra: {from: 2027-03-27 08:00, to: 2027-03-27 11:00}}\n"
         "  long: {shifts: {days: mon-sat, from: '10:00', to: '04:00', breaks: {from: '01:00', to: '01:20'}}, closed: "
         "2027-03-29}\n";
  out << "crews: {c0: {" << changing_count(out, 2, "1") << "calendar: days}, ";
  out << "c1: {" << changing_count(out, 3, "2") << "count: 2, calendar: long}}\n";
  if (out.has_tool_sets || out.has_magazines || out.has_sisters) {
    write_eight_tools(out);
  } else {
    out << "tools: {t0: {count: 1, life: 60, replace_time: 2, price: 5}, t1: {life: 45, replace_time: 1, price: 2}, "
           "t2: {count: 2}}\n";
  }
  out << "fixtures: {f0: {count: " << out.between(1, out.has_loads ? 4 : 1) << ", setup_time: 4, mount_time: 9";
  if (out.has_pools) out << ", faces: " << out.between(1, 3);
  out << "}, f1: {count: " << out.between(1, 3) << ", load_time: 1";
  out << (out.has_pools && out.random.chance(0.5) ? "" : ", mount_time: 6") << "}}\nmachines:\n";
  for (int m = 0; m < 4; ++m) write_machine(out, m, chance);
  for (int k = 0; k < 2 && out.has_loads; ++k) write_furnace(out, k, chance);
  const std::array<Written, 3> parts = write_parts(out, chance);
  const std::vector<Listable> listable = write_orders(out, chance, parts);
  if (horizon && chance)
    out << "arrivals: {walk-in: {every: {distribution: exponential, mean: 400}, parts: {r1: 60%, planned: 40%}, "
           "due_after: 1d, remake: "
        << (out.random.chance(0.3) ? "true" : "false") << "}}\n";
  out << "simulation: {replications: 1, dispatch: " << std::string(kDispatchNames[seed % kDispatchNames.size()])
      << ", ";
  out.maybe(0.5, "move_time", duration(out, 10, chance));
  if (out.random.chance(0.5)) {
    out << "alternates: free, ";
    out.maybe(0.4, "alternate_after", out.between(1, 200));
  }
  const int sequenced = out.random.below(4);
  out.maybe(0.3, "sequence", fmt::format("{{m{}: {}}}", sequenced, turns_of(out, listable, sequenced)));
  out.maybe(0.3, "preference", turns_of(out, listable, std::nullopt));
  if (horizon) out << "horizon: " << out.between(700, 9000) << ", ";
  if (horizon) out.maybe(0.5, "warmup", "450");
  return (out << "}\n").text;
}

}  // namespace shoptwin

// The keys that make a machine a furnace, give it pallets or a pool, or hold it for the closing or an inspection.
#include <algorithm>

#include "planner/core/words.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/load/reading.hpp"

namespace shoptwin {
namespace {

void read_charge(const Value& entry, MachineGroup& group) {
  const Value charge = entry["charge"];
  if (!charge) return;
  group.charge = {charge.with_keys("charge").needs("pieces").whole(1, limits::kQuantity).value_or(1),
                  charge["wait"].duration().value_or(kNoTime)};
  if (group.pallets > 1)
    entry["pallets"].refuse(
        "does not go with `charge`, because a furnace is loaded directly, without pallets; keep one of the two");
  if (!group.pallet_change_time.always_zero())
    entry["pallet_change_time"].refuse("does not go with `charge`, which has no pallets; use `load_time`");
  if (entry["changeovers"])
    entry["changeovers"].refuse(
        "does not go with `charge`, because one charge can mix part families; give the steps a `setup_time`");
  for (const char* key : {"tool_change_time", "magazine", "tool_load_time", "loaded", "resident"}) {
    if (!entry[key].is_recorded()) entry[key].warn_of_no_effect("with `charge`, which uses no tools; remove it");
  }
  entry["index_time"].warn_of_no_effect("with `charge`, whose pieces go in loose; remove it");
}

void read_pool(const Value& entry, MachineGroup& group) {
  const Value pool = entry["pool"];
  const RandomDuration prove_out_time = entry["prove_out_time"].random_duration();
  if (!pool && !prove_out_time.always_zero())
    entry["prove_out_time"].refuse("is for a machine with a `pool`; on any other, add the time to `setup_time`");
  group.pool = pool.whole(1, limits::kPool).value_or(0);
  if (group.pool == 0) return;
  group.prove_out_time = prove_out_time;
  if (entry["pallets"]) {
    pool.refuse(
        "does not go with `pallets`, because a pool's pallets carry different lots at once and those carry just one; "
        "keep one of the two");
  } else if (entry["charge"]) {
    pool.refuse(
        "does not go with `charge`, because a furnace is loaded directly, without pallets; keep one of the two");
  } else if (group.unlimited) {
    pool.refuse(
        "does not go with `count: unlimited`, where each lot gets a machine of its own; give a number of machines");
  }
}

/// `whole_shifts` has each calendar that is already there without its breaks.
void read_at_close(Shop& shop, const Value& value, MachineGroup& group,
                   std::map<CalendarId, CalendarId>& whole_shifts) {
  constexpr std::array<std::string_view, 3> kWords{"pause", "finish", "fit"};
  const AtClose at_close = value.choice(kWords, AtClose::pause);
  if (at_close == AtClose::pause) return;
  if (group.calendar == kAlwaysOpen)
    return value.warn_of_no_effect(
        fmt::format("without a `calendar`, because {} never closes; give it one", group.name));
  group.at_close = at_close;
  const auto [known, is_new] = whole_shifts.try_emplace(group.calendar);
  if (is_new) known->second = shop.calendars.add(shop.calendars[group.calendar].without_breaks());
  group.whole_shifts = known->second;
}

void check_inspector(const Shop& shop, GroupId id, const Value& named) {
  const GroupId inspector = shop.machines[id].inspector();
  if (!inspector) return;
  if (shop.machines[inspector].charge)
    return named.refuse("takes a `charge`, which does not go with inspecting for `first_piece`; name another group");
  if (shop.machines[inspector].pool > 0)
    return named.refuse("has a `pool`, which does not go with inspecting for `first_piece`; name another group");
  std::vector<std::string> circle{shop.machines[id].name};
  GroupId next = inspector;
  for (; next && next != id && circle.size() <= shop.machines.size(); next = shop.machines[next].inspector())
    circle.push_back(shop.machines[next].name);
  if (next != id) return;
  named.refuse(
      circle.size() == 1
          ? "would inspect its own `first_piece` while it is held for it; name another group, or add the time to "
            "`setup_time`"
          : fmt::format("cannot inspect, because {} would each be held for the `first_piece` of another; remove one",
                        listed(circle)));
}

}  // namespace

void read_machine_rules(Reading& reading) {
  Shop& shop = reading.shop;
  const std::vector<Value> entries = reading.root["machines"].entries();
  std::map<CalendarId, CalendarId> whole_shifts;
  for (const GroupId id : shop.machines.ids()) {
    const Value& entry = entries[id.index()];
    MachineGroup& group = shop.machines[id];
    group.pallets = entry["pallets"].whole(1, limits::kCount).value_or(1);
    group.pallet_change_time = entry["pallet_change_time"].random_duration();
    read_charge(entry, group);
    read_pool(entry, group);
    read_at_close(shop, entry["at_close"], group, whole_shifts);
    if (const Value first = entry["first_piece"]) {
      const auto inspector = first.with_keys("first_piece").needs("machine").id<GroupId>(reading.machines);
      const RandomDuration time = first.needs("time").random_duration();
      if (inspector) group.first_piece = {inspector, time};
    }
  }
  for (const GroupId id : shop.machines.ids()) check_inspector(shop, id, entries[id.index()]["first_piece"]["machine"]);
}

}  // namespace shoptwin

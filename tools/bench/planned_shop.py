"""Made-up shops of real size in which most parts are planned from their operations."""
import random
from typing import Any

Entry = dict[str, Any]

PARTS = 90
ORDERS = 260
PLANNED_SHARE = 0.75
MILLS = {"VMC": 6, "HMC": 2, "5AX": 2}
SIDES = ["+x", "-x", "+y", "-y"]
# Of each way to mill a block: what its setups take beside the cuts, in minutes, by the fixture.
CHANGEOVER = {"vise": 50, "tombstone": 90, "dovetail": 75}
LOADING = {"VMC": 1.0, "HMC": 1.5, "5AX": 1.5}
WORKING_MINUTES_A_DAY = 16 * 60 * 5 / 7


def floor() -> Entry:
    def shift(start: str, end: str) -> Entry:
        return {"shifts": [{"days": "mon-fri", "from": start, "to": end}]}

    cnc: Entry = {"calendar": "both", "crew": ["early", "late"], "setup_crew": ["early-setters", "late-setters"],
           "failures": {"between": {"distribution": "exponential", "mean": "220h"},
                        "repair": {"distribution": "lognormal", "mean": "4h", "sd": "3h"}}}
    machines = {name: {**cnc, "count": count, "load_time": LOADING[name]} for name, count in MILLS.items()}
    return {
        "start": "2027-05-03 06:00", "time_unit": "min",
        "calendars": {"first": shift("06:00", "14:00"), "second": shift("14:00", "22:00"), "both": shift("06:00", "22:00")},
        "crews": {"early": {"count": 8, "calendar": "first"}, "late": {"count": 5, "calendar": "second"},
                  "early-setters": {"count": 4, "calendar": "first"}, "late-setters": {"count": 3, "calendar": "second"}},
        "fixtures": {name: {"count": count, "setup_time": CHANGEOVER[name]}
                     for name, count in {"vise": 10, "tombstone": 2, "dovetail": 2}.items()},
        "machines": {**machines, "SAW": {"count": 2, "calendar": "both", "crew": ["early", "late"], "load_time": 0.2},
                     "LATHE": {**cnc, "count": 3, "load_time": 0.5},
                     "BENCH": {"count": 3, "calendar": "both", "crew": ["early", "late"], "attended": True},
                     "CMM": {"count": 2, "calendar": "both"}, "COAT": {"count": "unlimited", "calendar": "first"}},
        "simulation": {"move_time": 20},
    }


def block(dice: random.Random) -> Entry:
    """Its bottom is milled first. The other sides take a vise each, or go together on a tombstone or a dovetail."""
    sides = ["+z", *dice.sample(SIDES, dice.randint(1, 3))]
    clampings: Entry = {"raw": {"fixture": "vise", "directions": "-z"}}
    for side in sides:
        clampings[f"vise{side}"] = {"fixture": "vise", "directions": side, "after": "base"}
    clampings["tower"] = {"fixture": "tombstone", "directions": sides[:3], "machines": "HMC", "after": "base"}
    clampings["dove"] = {"fixture": "dovetail", "directions": sides, "machines": "5AX", "after": "base"}
    operations: Entry = {"saw": {"machines": "SAW", "time": 1.2, "setup_time": 10},
                         "base": {"machines": list(MILLS), "directions": "-z", "time": dice.randint(2, 4), "after": "saw"}}
    for side in sides:
        operations[f"mill{side}"] = {"machines": list(MILLS), "directions": side, "time": dice.randint(2, 7)}
    operations["deburr"] = {"machines": "BENCH", "time": 1.5, "setup_time": 5, "after": [f"mill{side}" for side in sides]}
    last = "deburr"
    if dice.random() < 0.3:
        operations["coat"] = {"machines": "COAT", "lead_days": 3, "after": last}
        last = "coat"
    operations["inspect"] = {"machines": "CMM", "time": 0.5, "setup_time": 20, "after": last}
    return {"clampings": clampings, "operations": operations}


def shaft(dice: random.Random) -> Entry:
    turning = [{"machines": "LATHE", "time": dice.randint(3, 8), "setup_time": 60} for _ in range(2)]
    return {"routing": [{"machines": "SAW", "time": 1.2, "setup_time": 10}, *turning,
                        {"machines": "CMM", "time": 0.5, "setup_time": 20}]}


def ways_to_mill(part: Entry) -> list[list[Entry]]:
    """A block's sensible plans: its bottom on any mill, and then all in vises on one, on the tombstone, or on the dovetail."""
    sides = [name for name in part["operations"] if name.startswith("mill")]
    rest = [{"machine": step["machines"], "operations": [name]} for name, step in part["operations"].items()
            if name in ("deburr", "coat", "inspect")]
    ways = []
    for first in MILLS:
        begin = [{"machine": "SAW", "operations": ["saw"]}, {"machine": first, "clamping": "raw", "operations": ["base"]}]
        for mill in MILLS:
            in_vises = [{"machine": mill, "clamping": "vise" + name[4:], "operations": [name]} for name in sides]
            ways.append(begin + in_vises + rest)
            if mill == "HMC":
                ways.append(begin + [{"machine": mill, "clamping": "tower", "operations": sides[:3]}] + in_vises[3:] + rest)
        ways.append(begin + [{"machine": "5AX", "clamping": "dove", "operations": sides}] + rest)
    return ways


def minutes_on_mills(part: Entry, plan: list[Entry], pieces: int) -> dict[str, float]:
    minutes = dict.fromkeys(MILLS, 0.0)
    for setup in (setup for setup in plan if setup["machine"] in MILLS):
        cuts = sum(part["operations"][name]["time"] for name in setup["operations"])
        minutes[setup["machine"]] += (CHANGEOVER[part["clampings"][setup["clamping"]]["fixture"]]
                                      + pieces * (cuts + LOADING[setup["machine"]]))
    return minutes


def balanced_plans(shop: Entry) -> dict[str, list[Entry]]:
    """A plan for each order of a block, such that the mills' loads are as even and low as changing one plan at a time makes them."""
    dues = {name: order["due"] for name, order in shop["orders"].items()}
    choices = {name: [(plan, minutes_on_mills(part, plan, shop["orders"][name]["quantity"])) for plan in ways_to_mill(part)]
               for name in sorted(dues, key=dues.__getitem__)
               if "operations" in (part := shop["parts"][shop["orders"][name]["part"]])}
    load = dict.fromkeys(MILLS, 0.0)

    def unevenness(more: dict[str, float]) -> float:
        return sum(count * ((load[mill] + more[mill]) / count) ** 8 for mill, count in MILLS.items())

    taken: dict[str, tuple[list[Entry], dict[str, float]]] = {}
    # The first pass takes the orders of one due date together, so the load is also even over time.
    for _ in range(3):
        for name, options in choices.items():
            for mill, minutes in (taken[name][1] if name in taken else {}).items():
                load[mill] -= minutes
            taken[name] = min(options, key=lambda one: unevenness(one[1]))
            for mill, minutes in taken[name][1].items():
                load[mill] += minutes
    return {name: plan for name, (plan, _) in taken.items()}


def planned_shop(seed: int) -> Entry:
    """Its orders come a little faster than the mills can do them with balanced plans."""
    dice = random.Random(seed)
    shop = floor()
    shop["parts"] = {f"P{number}": block(dice) if dice.random() < PLANNED_SHARE else shaft(dice) for number in range(PARTS)}
    shop["orders"] = {f"WO{number}": {"part": dice.choice(sorted(shop["parts"])), "quantity": 5 * dice.randint(3, 18), "due": number}
                      for number in range(ORDERS)}
    milling = sum(sum(minutes_on_mills(shop["parts"][shop["orders"][name]["part"]], plan, shop["orders"][name]["quantity"]).values())
                  for name, plan in balanced_plans(shop).items())
    days = milling / sum(MILLS.values()) / WORKING_MINUTES_A_DAY / dice.uniform(1.3, 1.45)
    for order in shop["orders"].values():
        release = dice.uniform(-3, days - 3)
        lead_days = dice.uniform(5, 12) + (5 if "coat" in shop["parts"][order["part"]].get("operations", {}) else 0)
        order.update(release=f"{max(0, round(release))}d", due=f"{round(release + lead_days) + 1}d")
    return shop

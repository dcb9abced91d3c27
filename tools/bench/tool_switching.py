#!/usr/bin/python3
"""Measures how well `optimize` keeps tools in, on two cores.

usage: tool_switching.py instances FOLDER [--seconds S]   the instances of Crama et al., named like s2-01.yaml (5 min)
       tool_switching.py shops [--seconds S]              made-up shops with several machines, shifts and due dates (3 min)
"""
import argparse
import random
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

import yaml
from generated import Scenario, save
from measuring import print_table, shoptwin

DAY_S = 86_400
RULES = ["fifo", "spt", "edd", "critical-ratio", "most-work", "same-setup", "operation-due", "atc", "least-changeover"]
# The mean switches over each group's ten instances, as published by Mecler, Subramanian and Vidal (2021).
BEST_KNOWN = {"s2": 20.6, "s3": 91.1, "s4": 177.2}
INSTANCES_IN_GROUP = 10
SHOP_KINDS = ["fixed times", "with breakdowns", "with a pallet pool"]
OBJECTIVES = {"makespan": "makespan_s", "tardiness": "tardiness_s"}


def tool_loads(figures: Any) -> float:
    return float(sum(machine["tool_loads"] for machine in figures["machines"].values()))


def optimized(shop: Path, objective: str, seconds: float, *flags: object) -> Any:
    return shoptwin("optimize", shop, "--objective", objective, "--time-limit", f"{seconds}s", "--jobs", 2, "--json", *flags).json()


def instances(folder: Path, seconds: float) -> None:
    groups: dict[str, list[Path]] = {}
    for instance in sorted(folder.resolve().glob("*.yaml")):
        groups.setdefault(instance.stem.split("-")[0], []).append(instance)

    def row(group: str) -> list[object]:
        as_given, by_rule, ours = [], [], []
        for instance in groups[group]:
            # The literature does not count the first filling of the magazine.
            pockets = sum(machine["magazine"] for machine in yaml.safe_load(instance.read_text())["machines"].values())
            ruled = shoptwin("run", instance, "--set", "simulation.dispatch=least-changeover", "--json").json()
            result = optimized(instance, "makespan", seconds)
            as_given.append(tool_loads(result["baseline"]) - pockets)
            by_rule.append(tool_loads(ruled["variants"]["base"]) - pockets)
            ours.append(tool_loads(result["best"]) - pockets)
        best = BEST_KNOWN.get(group) if len(ours) == INSTANCES_IN_GROUP else None
        return [f"`{group}`", len(ours), *(f"{mean(switches):.1f}" for switches in (as_given, by_rule, ours)),
                best or "", f"{100 * (mean(ours) / best - 1):.1f}%" if best else ""]

    print_table(["group", "instances", "in file order", "`least-changeover`", "`optimize`", "best known", "gap"], map(row, groups))


def made_up_shop(kind: str, seed: int = 1) -> Scenario:
    """A saw, four machining centres in three groups, and a bench, with 100 orders of 60 parts for about three weeks.

    The parts come in ten families. A part takes most of its 8 to 14 tools from its family's 16, and the rest from all 90.
    """
    dice = random.Random(seed)
    tools = [f"T{number}" for number in range(90)]
    families = [dice.sample(tools, 16) for _ in range(10)]
    centre: Scenario = {"calendar": "two-shifts", "crew": "operators", "setup_crew": "setters", "setup_time": 20, "load_time": 1,
              "tool_load_time": 6}
    if kind == "with breakdowns":
        centre["failures"] = {"between": {"distribution": "exponential", "mean": "60h"}, "repair": "2h"}
    horizontal: Scenario = {**centre, "magazine": 40}
    if kind == "with a pallet pool":
        del horizontal["calendar"]
        horizontal.update(pool=6, pallet_change_time=0.5)
    centres = {"vmc": {**centre, "count": 2, "magazine": 24}, "five-axis": {**centre, "magazine": 30}, "hmc": horizontal}

    def milling() -> Scenario:
        tool_set = set(dice.sample(dice.choice(families), dice.randint(7, 12))) | set(dice.sample(tools, 2))
        machines = dice.choice([["vmc"], ["vmc", "five-axis"], ["five-axis", "vmc"], ["hmc", "vmc"]])
        return {"machines": machines, "planned_machine": machines[0],
                "time": dice.randint(8, 30), "tool_set": sorted(tool_set)}

    parts = {f"P{number}": {"routing": [{"machines": "saw", "time": dice.randint(2, 5)},
                                        *(milling() for _ in range(dice.randint(1, 2))),
                                        {"machines": "bench", "time": dice.randint(2, 5)}]} for number in range(60)}
    orders = {}
    for number in range(100):
        release = dice.choice([0, 0, dice.randint(1, 9)])
        orders[f"WO-{number}"] = {"part": dice.choice(list(parts)), "quantity": dice.randint(4, 16), "release": f"{release}d",
                                  "due": f"{release + dice.randint(2, 9)}d"}
    shifts = {"one-shift": "14:00", "two-shifts": "22:00"}
    return {"time_unit": "min",
            "calendars": {name: {"shifts": {"days": "mon-fri", "from": "06:00", "to": end}} for name, end in shifts.items()},
            "crews": {"operators": {"count": 3, "calendar": "two-shifts"}, "setters": {"count": 3, "calendar": "two-shifts"}},
            "machines": {"saw": {"calendar": "one-shift", "setup_time": 5}, **centres, "bench": {"calendar": "two-shifts"}},
            "tools": {name: {} for name in tools}, "parts": parts, "orders": orders}


def without_magazines(scenario: Scenario, changeover_minutes: float) -> Scenario:
    """The same shop for a search that knows nothing of tools: each changeover takes their mean loading in its place."""
    machines = {name: dict(machine) for name, machine in scenario["machines"].items()}
    for machine in machines.values():
        if machine.pop("tool_load_time", None):
            del machine["magazine"]
            machine["setup_time"] += changeover_minutes
    return {**scenario, "machines": machines}


def shop_row(kind: str, objective: str, seconds: float, folder: Path) -> list[object]:
    def cell(figures: Any) -> str:
        return f"{figures[OBJECTIVES[objective]] / DAY_S:.1f} d, {tool_loads(figures):.0f} loads"

    scenario = made_up_shop(kind)
    shop = save(scenario, folder / "shop.yaml")
    sweep = f"sweep={{simulation.dispatch: [{', '.join(RULES)}]}}"
    variants = shoptwin("run", shop, "--set", sweep, "--json").json()["variants"]
    base = variants.pop("base")
    rule, by_rule = min(zip(RULES, variants.values()), key=lambda pair: float(pair[1][OBJECTIVES[objective]]))
    centres = [figures for figures in base["machines"].values() if figures["tool_loads"] > 0]
    loading = scenario["machines"]["vmc"]["tool_load_time"] * tool_loads(base) / sum(figures["setups"] for figures in centres)
    advice = folder / "advice.yaml"
    optimized(save(without_magazines(scenario, round(loading, 1)), folder / "blind.yaml"), objective, seconds, "-o", advice)
    blind = shoptwin("run", shop, "--with", advice, "--json").json()["variants"]["base"]
    return [kind, objective, cell(base), f"{cell(by_rule)} (`{rule}`)", cell(blind), cell(optimized(shop, objective, seconds)["best"])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["instances", "shops"])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--seconds", type=float, default=10, help="for each search")
    arguments = parser.parse_args()
    if arguments.what == "instances":
        instances(arguments.folder or parser.error("instances needs a folder"), arguments.seconds)
        return
    with tempfile.TemporaryDirectory() as folder:
        print_table(["shop", "objective", "as given", "best rule", "`optimize`, blind to tools", "`optimize`"],
                    (shop_row(kind, objective, arguments.seconds, Path(folder)) for kind in SHOP_KINDS for objective in OBJECTIVES))


if __name__ == "__main__":
    main()

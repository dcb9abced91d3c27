"""Made-up parts and shops for the benchmarks. The same seed gives the same scenario."""
import random
from pathlib import Path
from typing import Any

import yaml

Scenario = dict[str, Any]
DIRECTIONS = ["+z", "-z", "+x", "-x", "+y", "-y"]


def save(scenario: Scenario, path: Path) -> Path:
    path.write_text(yaml.dump(scenario, Dumper=yaml.CSafeDumper, sort_keys=False, default_flow_style=None, width=200))
    return path


def large_part(operations: int) -> Scenario:
    """A part with every kind of plan rule."""
    dice = random.Random(1)
    machines = [f"m{i}" for i in range(6)]
    tools = [f"t{i}" for i in range(60)]
    cuts: Scenario = {"base": {"machines": machines, "directions": ["-z"], "tools": ["t0"], "time": 3}}
    bonds: list[list[str]] = []
    alternatives: list[list[str]] = []
    while len(cuts) < operations:
        feature = f"f{len(cuts)}"
        common = {"feature": feature, "machines": dice.sample(machines, 3), "directions": dice.sample(DIRECTIONS, 2)}
        after = dice.sample(list(cuts), min(len(cuts), dice.randint(0, 2)))
        stages = ["rough", "semi-finish", "finish"][:min(dice.randint(1, 3), operations - len(cuts))]
        for stage in stages:
            cuts[f"{feature}-{stage}"] = {**common, "stage": stage, "tools": dice.sample(tools, 2),
                                          "time": dice.randint(1, 6), "after": list(after)}
        pair = [f"{feature}-{stage}" for stage in stages[-2:]]
        if len(pair) == 2 and dice.random() < 0.2:
            (bonds if dice.random() < 0.5 else alternatives).append(pair)
    clampings: Scenario = {side: {"directions": [side], "after": [] if side == "-z" else ["base"]} for side in DIRECTIONS}
    clampings["swivel"] = {"directions": ["+z", "+x", "-x"], "machines": ["m0"], "before": [list(cuts)[-1]]}
    return {"time_unit": "min", "machines": {name: {"magazine": 24} for name in machines},
            "tools": {name: {"life": 60} for name in tools},
            "parts": {"part": {"clampings": clampings, "operations": cuts, "same_setup": bonds, "one_of": alternatives}}}


def plant(orders: int, years: int, folder: Path) -> Path:
    """100 machines in two shifts with crews and failures, and orders released evenly over so many years."""
    dice = random.Random(1)
    crews: Scenario = {}
    machines: Scenario = {}
    for group in range(25):
        area = group // 5
        for shift in ("early", "late"):
            crews[f"{shift}-{area}"] = {"count": 9, "calendar": shift}
        machines[f"g{group}"] = {
            "count": 4, "calendar": "both", "crew": [f"early-{area}", f"late-{area}"], "load_time": 1,
            "setup_time": {"distribution": "triangular", "min": 15, "mode": 30, "max": 60},
            "failures": {"between": {"distribution": "exponential", "mean": "100h"},
                         "repair": {"distribution": "lognormal", "mean": "2h", "sd": "1h"}}}
    parts = {f"p{p}": {"routing": [{"machines": f"g{(p + 6 * step) % 25}", "time": dice.randint(10, 50)}
                                   for step in range(5)]} for p in range(200)}
    rows = ["order,part,quantity,release,due"]
    for number in range(orders):
        release = number * years * 350 * 24 // orders
        rows.append(f"WO-{number},p{dice.randrange(200)},{dice.randint(2, 18)},{release}h,{release + 240}h")
    (folder / "orders.csv").write_text("\n".join(rows))
    hours = {"early": ("06:00", "14:00"), "late": ("14:00", "22:00"), "both": ("06:00", "22:00")}
    calendars = {name: {"shifts": [{"days": "mon-fri", "from": start, "to": end}]} for name, (start, end) in hours.items()}
    return save({"time_unit": "min", "timezone": "Europe/Berlin", "calendars": calendars, "crews": crews,
                 "machines": machines, "parts": parts, "tables": {"orders": "orders.csv"},
                 "simulation": {"dispatch": "edd", "move_time": 20, "replications": 1}}, folder / "plant.yaml")


def long_queue(lots: int, folder: Path) -> Path:
    """Lots of many sizes and due dates, all waiting at once for two machines and their scarce fixtures."""
    dice = random.Random(1)
    rows = ["order,part,quantity,due"]
    rows += [f"O{n},p{dice.randrange(20)},{dice.randint(1, 4)},{dice.randint(1, 5 * lots)}min" for n in range(lots)]
    (folder / "orders.csv").write_text("\n".join(rows))
    parts = {f"p{p}": {"routing": [{"machines": "m", "fixture": f"f{p % 3}", "time": 1 + p / 7}]} for p in range(20)}
    return save({"time_unit": "min", "machines": {"m": {"count": 2, "setup_time": 1}},
                 "fixtures": {f"f{f}": {} for f in range(3)}, "parts": parts, "tables": {"orders": "orders.csv"}},
                folder / "queue.yaml")


def job_shop(jobs: int, machines: int) -> Scenario:
    dice = random.Random(1)
    names = [f"m{m}" for m in range(machines)]
    return {"time_unit": "min", "machines": {name: {} for name in names},
            "parts": {f"p{j}": {"routing": [{"machines": name, "time": dice.randint(1, 99)}
                                            for name in dice.sample(names, machines)]} for j in range(jobs)},
            "orders": {f"J{j}": {"part": f"p{j}"} for j in range(jobs)}}

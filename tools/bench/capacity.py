#!/usr/bin/python3
"""Times the capacity report of a made-up shop with 500 parts and a forecast for 24 months, about 20,000 orders.

usage: capacity.py [--keep FOLDER]
The shop is measured without chance, and with breakdowns at the default replications; and both again with options, for
which the report also searches for a remedy. With --keep, its files and reports stay in that folder.
"""
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from measuring import BUILD, print_table

PARTS = 500
MONTHS = [f"{2027 + month // 12}-{month % 12 + 1:02}" for month in range(24)]
# For each work centre: the share of the parts that it works on, and the minutes for a changeover and for a piece.
CENTRES = {"saw": (0.9, 10, 0.6), "lathe": (0.5, 45, 5), "bar-lathe": (0.15, 70, 3), "mill": (0.6, 50, 7),
           "five-axis": (0.15, 80, 12), "drill": (0.3, 20, 2), "grinder": (0.2, 40, 4), "bench": (0.7, 5, 1.5),
           "gauge": (0.6, 15, 0.8)}
ATTENDED = ("grinder", "bench", "gauge")
HOURS_A_MONTH = 16 * 21.7
MEAN_LOAD = 0.8
FIXTURES = 20
TOOLS = 30


def route(chance: random.Random) -> list[dict[str, Any]]:
    steps: list[dict[str, Any]] = []
    for centre, (share, changeover, piece) in CENTRES.items():
        if chance.random() > share and (steps or centre != "gauge"):
            continue
        step: dict[str, Any] = {"machines": centre, "setup_time": round(changeover * chance.uniform(0.6, 1.4)),
                                "time": round(piece * chance.uniform(0.4, 1.6), 2)}
        if centre in ("mill", "five-axis"):
            step |= {"fixture": f"fixture-{chance.randrange(FIXTURES) + 1}", "tools": f"cutter-{chance.randrange(TOOLS) + 1}"}
        steps.append(step)
    if chance.random() < 0.2:
        steps.append({"machines": "coater", "lead_days": 3})
    return steps


def shop() -> dict[str, Any]:
    """Demand grows by a third over the two years, with a season, so that some work centres run short in the second."""
    chance = random.Random(1)
    parts, demand, orders = {}, {}, {}
    hours = dict.fromkeys(CENTRES, 0.0)
    for number in range(PARTS):
        name = f"P{number + 1:03}"
        parts[name] = {"routing": route(chance)}
        lot = chance.choice([10, 20, 25, 40, 50, 80])
        lots = chance.uniform(0.4, 2)
        pieces = {month: round(lot * lots * (0.85 + 0.3 * place / 23) * (1 + 0.08 * math.sin(place * math.pi / 6)) * chance.uniform(0.8, 1.2))
                  for place, month in enumerate(MONTHS)}
        demand[name] = {"lot_size": lot, "lead_time": "21d", "late_cost": 40, "pieces": pieces}
        if chance.random() < 0.7:
            due = f"2027-{chance.randrange(1, 3):02}-{chance.randrange(12, 29)}"
            orders[f"WO-{number + 1}"] = {"part": name, "quantity": lot, "due": due, "late_cost": 40}
        for step in parts[name]["routing"]:
            if step["machines"] in hours:
                hours[step["machines"]] += (math.ceil(lots) * step["setup_time"] + lot * lots * (step["time"] + 0.3)) / 60
    machines: dict[str, Any] = {"coater": {"count": "unlimited", "calendar": "early"}}
    for centre, load in hours.items():
        machines[centre] = {"count": math.ceil(load / HOURS_A_MONTH / MEAN_LOAD - 0.3), "calendar": ["early", "late"], "load_time": 0.3,
                            "crew": ["early-operators", "late-operators"], "setup_crew": ["early-setters", "late-setters"],
                            "attended": centre in ATTENDED, "hourly_rate": 60}
    return {
        "name": "Made-up shop with a forecast", "start": "2027-01-01", "currency": "EUR", "time_unit": "min",
        "calendars": {"early": {"shifts": [{"days": "mon-fri", "from": "06:00", "to": "14:00"}]},
                      "late": {"shifts": [{"days": "mon-fri", "from": "14:00", "to": "22:00"}]}},
        "crews": {f"{shift}-{job}": {"count": count, "calendar": shift, "hourly_rate": 35}
                  for shift in ("early", "late") for job, count in (("operators", 10), ("setters", 6))},
        "machines": machines,
        "fixtures": {f"fixture-{number + 1}": {"count": 2} for number in range(FIXTURES)},
        "tools": {f"cutter-{number + 1}": {"life": 240, "replace_time": 2, "price": 30, "on_hand": 300} for number in range(TOOLS)},
        "parts": parts, "orders": orders, "demand": {"parts": demand}, "simulation": {"dispatch": "edd"}}


def memory_of_all(root: int) -> int:
    """The kilobytes that a process and its workers take together, with each shared page counted once."""
    try:
        workers = [int(child) for child in Path(f"/proc/{root}/task/{root}/children").read_text(encoding="ascii").split()]
        lines = Path(f"/proc/{root}/smaps_rollup").read_text(encoding="ascii").splitlines()
    except OSError:
        return 0
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) + sum(map(memory_of_all, workers))


def measured(folder: Path, *arguments: str) -> list[str]:
    """The wall time, the processor time and the peak memory, on two cores."""
    for old in folder.glob("shoptwin.db*"):
        old.unlink()
    begun = time.perf_counter()
    with open(folder / "output.txt", "w", encoding="utf-8") as output:
        process = subprocess.Popen([BUILD / "shoptwin", *arguments, "--jobs", "2"], cwd=folder, stdout=output, stderr=output)
    kilobytes = 0
    while (ended := os.wait4(process.pid, os.WNOHANG))[0] == 0:
        kilobytes = max(kilobytes, memory_of_all(process.pid))
        time.sleep(0.05)
    seconds = time.perf_counter() - begun
    process.returncode = os.waitstatus_to_exitcode(ended[1])
    if process.returncode != 0:
        raise SystemExit((folder / "output.txt").read_text(encoding="utf-8"))
    return [f"{seconds:.1f}", f"{ended[2].ru_utime + ended[2].ru_stime:.1f}", f"{max(kilobytes, ended[2].ru_maxrss) * 1024 / 1e6:.0f}"]


def main() -> None:
    if sys.argv[1:] and (sys.argv[1] != "--keep" or len(sys.argv) != 3):
        raise SystemExit(__doc__)
    scenario = shop()
    failures = {"between": {"distribution": "exponential", "mean": "240h"}, "repair": {"distribution": "lognormal", "mean": "5h", "sd": "4h"}}
    bought = {f"one-more-{centre}": {"price": price, "write_off": "8y", "machines": {centre: {"count": scenario["machines"][centre]["count"] + 1}}}
              for centre, price in (("gauge", 60000), ("drill", 40000), ("bar-lathe", 180000), ("five-axis", 420000))}
    files = {"shop": scenario, "breakdowns": {"machines": {centre: {"failures": failures} for centre in CENTRES if centre not in ATTENDED}},
             "options": {"options": bought}}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[2] if sys.argv[1:] else scratch)
        folder.mkdir(exist_ok=True)
        for name, content in files.items():
            (folder / f"{name}.yaml").write_text(json.dumps(content, indent=1), encoding="utf-8")
        without_options: list[list[str]] = [[], ["breakdowns"]]
        cases = [(overlays, ending) for overlays in without_options for ending in ("html", "xlsx")]
        cases += [(["options"], "html"), (["breakdowns", "options"], "html")]
        print_table(["shop with", "report", "seconds", "processor seconds", "MB"],
                    ([" and ".join(overlays) or "no chance", ending,
                      *measured(folder, "run", "shop.yaml", *(f"--with={name}.yaml" for name in overlays),
                                "--report", "-".join(["report", *overlays]) + "." + ending)] for overlays, ending in cases))


if __name__ == "__main__":
    main()

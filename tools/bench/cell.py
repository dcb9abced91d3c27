#!/usr/bin/python3
"""The time and memory for a year of a made-up cell with 24 pallets, 240 pockets and 2,000 orders.

usage: cell.py [FILE]

With a file name, it only writes the first of the cells there.
"""
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

from generated import Scenario, save
from measuring import Measured, print_table, shoptwin

ORDERS = 2000
TOOLS = 600
FIXTURES = 20
YEAR_MIN = 365 * 24 * 60
# A few tools are in most programs, and many in only one or two.
TOOL_WEIGHTS = [1 / (10 + rank) for rank in range(TOOLS)]


def step(chance: random.Random) -> dict[str, Any]:
    """About 45 minutes a piece, with 8 to 20 tools."""
    tools = chance.choices(range(TOOLS), TOOL_WEIGHTS, k=chance.randint(8, 20))
    return {"machines": "cell", "fixture": f"F{chance.randrange(FIXTURES)}", "prepare_time": 10,
            "tool_set": {f"T{tool}": round(chance.uniform(0.5, 6), 1) for tool in tools}}


def cell(parts: int, all_at_once: bool) -> Scenario:
    """The orders have about 8,000 pieces, which keep the spindle busy for most of the hours that it can be fed."""
    chance = random.Random(1)
    tools = {f"T{tool}": {"life": 240, "replace_time": 3, "sisters": 1 if tool < 40 else 0} for tool in range(TOOLS)}
    orders = {}
    for number in range(ORDERS):
        release = 0 if all_at_once else number * YEAR_MIN // ORDERS
        orders[f"O{number}"] = {"part": f"P{chance.randrange(parts) if parts < ORDERS else number}",
                                "quantity": chance.randint(1, 7), "release": release,
                                "due": (number + 100) * YEAR_MIN // ORDERS}
    return {"time_unit": "min", "start": "2027-01-04 06:00",
            "calendars": {"two-shifts": {"shifts": [{"days": "mon-sat", "from": "06:00", "to": "22:00"}]}},
            "crews": {"operators": {"count": 2, "calendar": "two-shifts"}},
            "machines": {"cell": {"pool": 24, "magazine": 240, "crew": "operators", "setup_time": 10, "load_time": 4,
                                  "tool_load_time": 1, "tool_change_time": 0.1, "pallet_change_time": 0.5}},
            "fixtures": {f"F{fixture}": {"count": 4, "mount_time": 5} for fixture in range(FIXTURES)},
            "tools": tools, "parts": {f"P{part}": {"routing": [step(chance)]} for part in range(parts)},
            "orders": orders, "simulation": {"dispatch": "edd", "replications": 1}}


def typical(scenario: Path, *flags: str) -> Measured:
    return sorted((shoptwin("run", scenario, "--json", *flags) for _ in range(5)), key=lambda run: run.seconds)[2]


def main() -> None:
    cells = {"300 parts, orders released through the year": cell(300, False),
             "the same, all released at the start": cell(300, True),
             "every order a part of its own, released through the year": cell(ORDERS, False)}
    if len(sys.argv) > 1:
        save(next(iter(cells.values())), Path(sys.argv[1]))
        return
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, scenario in cells.items():
            run = typical(save(scenario, Path(folder, "cell.yaml")))
            rows.append([name, f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB"])
    print_table(["cell", "time", "memory"], rows)


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""Makes up a shop whose times are known, simulates its log, and spoils that as real logs are spoilt.

usage: known_shop.py FOLDER [SEED]

It writes truth.yaml, log.csv, shop.yaml with standards that are 30% off, and bare.yaml with nothing but the log.
"""
import csv
import datetime
import json
import random
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Optional

from measuring import BUILD

START = datetime.datetime(2027, 1, 4)
# The log leaves out so many days at the beginning, so that it cuts orders off there too.
DAYS_UNLOGGED = 10
CALENDARS = {
    "days": {"shifts": [{"days": "mon-fri", "from": "07:00", "to": "16:00", "breaks": [{"from": "12:00", "to": "12:30"}]}]},
    "two-shifts": {"shifts": [{"days": "mon-fri", "from": "06:00", "to": "22:00"}]},
    "from-sunday": {"shifts": [{"days": "sun-thu", "from": "07:00", "to": "23:00"}]},
}
OPEN_HOURS_A_DAY = {"days": 8.5 * 5 / 7, "two-shifts": 16 * 5 / 7, "from-sunday": 16 * 5 / 7}
MACHINES = {"Saw 1": ("days", 1), "Lathe 2": ("two-shifts", 2), "Mill 3": ("from-sunday", 1), "Grinder 4": ("two-shifts", 1), "Bench 5": ("days", 3)}
TRADES = {"Saw 1": "Sawing", "Lathe 2": "Turning", "Mill 3": "Milling", "Grinder 4": "Grinding", "Bench 5": "Packing"}
QUANTITIES = (10, 90)
LOAD = 0.6
STANDARDS_OFF = 0.3
HOUR = datetime.timedelta(hours=1)


@dataclass
class Step:
    name: str
    machine: str
    setup_s: float
    time_s: float
    scrap: float
    wait_s: float


@dataclass
class Row:
    order: str
    part: str
    quantity: str
    step: str
    machine: str
    start: datetime.datetime
    end: datetime.datetime
    good: int
    scrap: int
    kind: str


def lognormal(mean_s: float, spread: float) -> dict[str, str]:
    return {"distribution": "lognormal", "mean": f"{mean_s:.0f}s", "sd": f"{mean_s * spread:.0f}s"}


class KnownShop:
    def __init__(self, seed: int, parts: int = 6, orders_a_day: float = 3, days: int = 130) -> None:
        self.dice = dice = random.Random(seed)
        self.seed, self.days = seed, days
        ways = {f"P{p}": sorted(dice.sample(list(MACHINES)[:-1], dice.randint(2, 3)), key=list(MACHINES).index) + ["Bench 5"] for p in range(parts)}
        self.parts: dict[str, list[Step]] = {}
        for part, way in ways.items():
            for machine in way:
                calendar, count = MACHINES[machine]
                jobs_a_day = orders_a_day * sum(machine in other for other in ways.values()) / parts
                job_s = dice.uniform(0.6, 1.4) * LOAD * count * OPEN_HOURS_A_DAY[calendar] * 3600 / jobs_a_day
                setup_s = dice.uniform(0.2, 0.4) * job_s
                wait_s = 0 if machine == way[-1] else dice.choice([0, 0, 4, 24, 48]) * 3600
                self.parts.setdefault(part, []).append(
                    Step(TRADES[machine], machine, round(setup_s), round((job_s - setup_s) / (sum(QUANTITIES) / 2)), dice.choice([0, 0, 0.02, 0.05]), wait_s))
        self.orders = {f"WO-{n}": {"part": dice.choice(list(ways)), "quantity": dice.randint(*QUANTITIES), "release": f"{at:.0f}s"}
                       for n, at in enumerate(sorted(dice.uniform(0, days * 86400) for _ in range(round(days * orders_a_day))))}

    def scenario(self, is_true: bool) -> dict[str, Any]:
        def step_of(step: Step) -> dict[str, Any]:
            off = [1 + self.dice.choice([-1, 1]) * STANDARDS_OFF for _ in range(2)]
            keys: dict[str, Any] = {"name": step.name, "machines": step.machine}
            if not is_true:
                return keys | {"setup_time": f"{step.setup_s * off[0]:.0f}s", "time": f"{step.time_s * off[1]:.0f}s"}
            keys |= {"setup_time": lognormal(step.setup_s, 0.2), "time": lognormal(step.time_s, 0.3), "scrap": f"{100 * step.scrap:g}%"}
            return keys | ({"wait_time": lognormal(step.wait_s, 0.6)} if step.wait_s else {})

        failures = {"failures": {"between": {"distribution": "exponential", "mean": "60h"}, "repair": lognormal(7200, 0.5)}}
        return {"name": "A made-up shop", "timezone": "Europe/Berlin", "calendars": CALENDARS,
                "machines": {name: {"calendar": calendar, "count": count} | (failures if is_true and calendar != "days" else {})
                             for name, (calendar, count) in MACHINES.items()},
                "parts": {part: {"routing": [step_of(step) for step in steps]} for part, steps in self.parts.items()}}

    def simulate(self, folder: Path, program: object = BUILD / "shoptwin") -> list[Row]:
        truth = self.scenario(True) | {"start": f"{START:%F}", "orders": self.orders,
                                       "simulation": {"horizon": f"{self.days}d", "replications": 1, "seed": self.seed}}
        (folder / "truth.yaml").write_text(json.dumps(truth))
        (folder / "shop.yaml").write_text(json.dumps(self.scenario(False) | {"tables": {"actuals": "log.csv"}}))
        (folder / "bare.yaml").write_text("timezone: Europe/Berlin\ntables: {actuals: {file: log.csv, done_at: Packing}}\n")
        subprocess.run([str(program), "run", "truth.yaml", "--log", "log.csv", "--db", "truth.db"], cwd=folder, check=True, capture_output=True)
        moment = datetime.datetime.fromisoformat
        with open(folder / "log.csv", encoding="utf-8", newline="") as file:
            rows = [Row(r[0], r[1], r[2], r[3], r[4], moment(r[5]), moment(r[6]), int(r[7]), int(r[8]), r[9]) for r in list(csv.reader(file))[1:]]
        return [row for row in rows if row.start >= START + datetime.timedelta(days=DAYS_UNLOGGED)]


def as_whole_jobs(rows: list[Row]) -> list[Row]:
    """One row for each job, without kinds: from its setup to its last piece, over nights, weekends and breakdowns."""
    jobs: dict[tuple[str, str], Row] = {}
    for row in rows:
        job = jobs.setdefault((row.order, row.step), replace(row, good=0, scrap=0, kind=""))
        job.end, job.good, job.scrap = row.end, job.good + row.good, job.scrap + row.scrap
    return list(jobs.values())


def spoilt(rows: list[Row], dice: random.Random) -> list[Row]:
    split: list[Row] = []
    setups: dict[tuple[str, str], Row] = {}
    for row in [replace(one) for one in rows]:
        job = (row.order, row.step)
        if row.kind == "setup":
            setups[job] = row
        elif row.good > 1 and job in setups and dice.random() < 0.5:  # The setup books the first piece.
            setups.pop(job).good, row.good = 1, row.good - 1
        if row.kind == "run" and row.good > 3 and dice.random() < 0.5:
            pieces = dice.randint(1, row.good - 1)
            middle = row.start + (row.end - row.start) * pieces / row.good
            split.append(replace(row, end=middle, good=pieces, scrap=0))
            row.start, row.good = middle, row.good - pieces
        split.append(row)
    result = []
    for row in split:
        row.step += f" - {row.machine if dice.random() < 0.97 else dice.choice(list(MACHINES))}"
        fault = dice.random()
        if fault < 0.02:
            result.append(replace(row))
        elif fault < 0.03 and row.kind != "down":
            row.end = max(row.end, row.start + dice.uniform(13, 24) * HOUR)
        elif fault < 0.07 and row.kind != "down":
            row.start = row.start.replace(hour=0, minute=0, second=0, microsecond=0) if fault < 0.05 else row.start
            row.end = row.start + HOUR
        elif fault < 0.17:
            row.good = round(row.good * dice.uniform(0.6, 1.2))
        elif fault < 0.27:  # Clocked off a little late, so that it overlaps the next.
            row.end += (row.end - row.start) * dice.uniform(0, 0.1)
        result.append(row)
    dice.shuffle(result)
    return result


def write_log(path: Path, rows: list[Row]) -> None:
    has_kinds = any(row.kind for row in rows)
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Work Order", "Part", "Order Qty", "Operation", "Work Center", "Start", "End", "Good", "Scrap"] + ["Kind"] * has_kinds)
        writer.writerows([row.order, row.part, row.quantity, row.step, row.machine, f"{row.start:%F %T}", f"{row.end:%F %T}", row.good, row.scrap]
                         + [row.kind] * has_kinds for row in rows)


def learned_step(steps: dict[str, Any], step: Step) -> Optional[Any]:
    """A step's figures in the output of `calibrate`, under whichever name most of its rows have."""
    alike = sorted((one["rows"], name) for name, one in steps.items() if name.startswith(step.name))
    return steps[alike[-1][1]] if alike else None


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    target = Path(sys.argv[1])
    target.mkdir(parents=True, exist_ok=True)
    shop = KnownShop(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    write_log(target / "log.csv", spoilt(shop.simulate(target), shop.dice))

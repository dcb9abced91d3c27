#!/usr/bin/python3
"""Measures `calibrate` and `backtest`.

usage: calibration.py truth [SHOPS]       on made-up shops whose times are known
       calibration.py real LOG.yaml       on the production log of Levy (2014), at several cuts
       calibration.py size                on logs of up to a million rows
"""
import datetime
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable

from known_shop import DAYS_UNLOGGED, START, KnownShop, Row, as_whole_jobs, learned_step, spoilt, write_log
from measuring import print_table, shoptwin

DAY_S = 86400
LEAST_JOBS = 30
REAL_CUTS = ("2012-01-23", "2012-01-29", "2012-02-01", "2012-02-05", "2012-02-12")
REAL_END = datetime.date(2012, 3, 1)


def truth(shops: int) -> None:
    forms: dict[str, Callable[[KnownShop, list[Row]], list[Row]]] = {
        "as simulated": lambda shop, rows: rows,
        "spoilt": lambda shop, rows: spoilt(rows, shop.dice),
        "a row a job, no kinds": lambda shop, rows: as_whole_jobs(rows),
        "both": lambda shop, rows: spoilt(as_whole_jobs(rows), shop.dice)}
    results: dict[tuple[str, str], dict[str, list[float]]] = {}
    cut = f"{START + datetime.timedelta(days=DAYS_UNLOGGED + 80):%F}"
    for seed in range(1, shops + 1):
        with tempfile.TemporaryDirectory() as name:
            folder, shop = Path(name), KnownShop(seed)
            rows = shop.simulate(folder)
            for form, change in forms.items():
                write_log(folder / "log.csv", change(shop, rows))
                for given, file in (("standards 30% off", "shop.yaml"), ("the log alone", "bare.yaml")):
                    found = results.setdefault((form, given), {"setup_s": [], "time_s": [], "coverage": [], "hours_error": []})
                    steps = shoptwin("calibrate", folder / file, "--until", cut, "--json").json()["steps"]
                    for part, routing in shop.parts.items():
                        for step in routing:
                            if (learned := learned_step(steps[part], step)) and learned["jobs"] >= LEAST_JOBS:
                                for key in ("setup_s", "time_s"):
                                    found[key].append(learned[key] / getattr(step, key) - 1)
                    twin = shoptwin("backtest", folder / file, "--cut", cut, "--json").json()["twin"]
                    for key in ("coverage", "hours_error"):
                        found[key].append(twin[key])

    def errors(values: list[float]) -> str:
        return f"{sum(abs(one) <= 0.1 for one in values) / len(values):.0%} ({statistics.mean(values):+.0%})"

    print_table(["log", "given", "steps", "setups within 10% (bias)", "piece times within 10% (bias)", "coverage, mean (range)", "hours error"],
                ([*key, len(one["time_s"]), errors(one["setup_s"]), errors(one["time_s"]),
                  f"{statistics.mean(one['coverage']):.0%} ({min(one['coverage']):.0%} to {max(one['coverage']):.0%})",
                  f"{statistics.mean(one['hours_error']):.0%}"] for key, one in results.items()))


def real(scenario: Path) -> None:
    def row_for(cut: str) -> list[Any]:
        days = min(29, (REAL_END - datetime.date.fromisoformat(cut)).days)
        test = shoptwin("backtest", scenario, "--cut", cut, "--days", days, "--json").json()
        methods = [test["twin"], test["baselines"]["history"], test["baselines"]["lag"]]
        return [cut, days, len(test["orders"]), " / ".join(f"{one['completion_error_s'] / DAY_S:.1f}" for one in methods),
                " / ".join(f"{one['busiest_hours_error']:.1%}" for one in methods), f"{test['twin']['coverage']:.0%}"]

    print_table(["cut", "days", "orders", "completion, mean error in days", "hours of the 12 busiest", "coverage"], map(row_for, REAL_CUTS))


def size() -> None:
    """Copies of a few shops side by side, each with its own orders, parts and machines."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shops = [KnownShop(seed) for seed in range(1, 6)]
        logs = [spoilt(shop.simulate(folder), shop.dice) for shop in shops]

        def row_for(count: int) -> list[Any]:
            rows: list[Row] = []
            while len(rows) < count:
                copy = len(rows)
                rows += [replace(row, order=f"{row.order}/{copy}", part=f"{row.part}/{copy}", machine=f"{row.machine}{copy}")
                         for row in logs[copy % len(logs)][:count - copy]]
            write_log(folder / "log.csv", rows)
            done = shoptwin("calibrate", folder / "bare.yaml", "-o", "learned.yaml")
            return [f"{count:,}", f"{done.seconds:.1f} s", f"{done.megabytes:.0f} MB"]

        print_table(["rows", "time", "memory"], map(row_for, (10_000, 100_000, 1_000_000)))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["truth", *shops] if len(shops) <= 1:
            truth(int(shops[0]) if shops else 10)
        case ["real", scenario]:
            real(Path(scenario).resolve())
        case ["size"]:
            size()
        case _:
            raise SystemExit(__doc__)

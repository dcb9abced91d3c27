#!/usr/bin/python3
"""The planner on a folder of parts, and the paper's experiment on one of them.

usage: planner.py FOLDER [--figures FOLDER]

A part's first line may give its best known cost, as "Proven optimum: N" or "Best cost known to us: N".
"""
import argparse
import re
import tempfile
from pathlib import Path
from statistics import mean, stdev
from typing import Any, Iterator

import yaml

from generated import large_part, save
from line_chart import line_chart
from measuring import print_table, probe, shoptwin

T_975_OF_29 = 2.045
SETUPS = "planning.objective=setups"
EQUAL_EFFORT = ["evaluations=6000", "planning.iterations=30"]
CONTENDERS = {"iwd-paper": "algorithm=iwd-paper", "ga": "algorithm=ga", "iwd": "soil=on", "iwd, soil off": "soil=off"}


def known_cost(part: Path) -> float | None:
    found = re.search(r"(?:optimum|known to us): ([\d.]*\d)", part.read_text())
    return float(found[1]) if found else None


def size(part: Path) -> int:
    return len(next(iter(yaml.safe_load(part.read_text())["parts"].values()))["operations"])


def span(values: list[float]) -> str:
    return f"{min(values):g}" if min(values) == max(values) else f"{min(values):g} to {max(values):g}"


def small_rows(parts: list[Path]) -> Iterator[list[object]]:
    for part in parts:
        runs = probe("plan", part, 30)
        yield [part.stem, size(part), span([run["cost"] for run in runs]),
               f"{sum(run['cost'] == known_cost(part) and run['optimal'] for run in runs)} of 30",
               f"{1000 * max(run['seconds'] for run in runs):.0f} ms"]


def large_rows(parts: list[Path]) -> Iterator[list[object]]:
    for part in parts:
        limit = 1 if size(part) < 50 else 5
        costs = [run["cost"] for run in probe("plan", part, 5, f"seconds={limit}")]
        known = known_cost(part)
        fewest = probe("plan", part, 5, SETUPS)
        yield [part.stem, size(part), f"{known:g}" if known else "-", f"{span(costs)} in {limit} s",
               f"{100 * (mean(costs) / known - 1):+.1f}%" if known else "-", span([run["setups"] for run in fewest]),
               f"{fewest[0]['bound']:g}", f"{max(run['seconds'] for run in fewest):.1f} s"]


def curve(runs: list[Any], column: int) -> list[tuple[float, float]]:
    """A column of the history by iteration, as the mean over the seeds."""
    return [(i + 1, mean(run["history"][min(i, len(run["history"]) - 1)][column] for run in runs)) for i in range(30)]


def experiment(part: Path, largest: Path, figures: Path | None) -> None:
    setups = {name: probe("plan", part, 30, SETUPS, *EQUAL_EFFORT, word) for name, word in CONTENDERS.items()}
    fewest = min(run["setups"] for runs in setups.values() for run in runs)

    def cost(of: Path, name: str) -> str:
        costs = [run["cost"] for run in probe("plan", of, 30, *EQUAL_EFFORT, CONTENDERS[name])]
        return f"{mean(costs):.0f} ± {T_975_OF_29 * stdev(costs) / 30 ** 0.5:.0f}"

    print_table(["algorithm", "setups after iteration 1", "setups after 30", f"seeds that reach {fewest}",
                 f"cost, {part.stem}", f"cost, {largest.stem}"],
                ([f"`{name}`", f"{curve(runs, 2)[0][1]:.2f}", f"{mean(run['setups'] for run in runs):.2f}",
                  f"{sum(run['setups'] == fewest for run in runs)} of 30", cost(part, name), cost(largest, name)]
                 for name, runs in setups.items()))
    if figures:
        (figures / "fitness-by-iteration.svg").write_text(line_chart(
            f"Fitness of the best drop so far on {part.stem}, mean of 30 seeds", "iteration of 200 drops",
            "soil carried", {"iwd-paper": curve(setups["iwd-paper"], 1)}))
        (figures / "setups-by-iteration.svg").write_text(line_chart(
            f"Setups of the answer so far on {part.stem}, mean of 30 seeds", "iteration of 200 evaluations", "setups",
            {name: curve(runs, 2) for name, runs in setups.items()}))


def proven_rows(parts: list[Path]) -> Iterator[list[object]]:
    """How often the paper's method reaches the fewest setups, where those are proven."""
    for part in parts:
        best = probe("plan", part, 1, SETUPS)[0]
        if best["optimal"]:
            runs = probe("plan", part, 30, SETUPS, *EQUAL_EFFORT, CONTENDERS["iwd-paper"])
            yield [part.stem, best["setups"], f"{sum(run['setups'] == best['setups'] for run in runs)} of 30"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--figures", type=Path, help="write the paper's two figures into this folder")
    arguments = parser.parse_args()
    parts = sorted(arguments.folder.resolve().glob("*.yaml"))
    print_table(["part", "operations", "cost", "optimum, and proven", "longest search"],
                small_rows([part for part in parts if size(part) <= 30]))
    print_table(["part", "operations", "best known cost", "cost", "mean against best known", "fewest setups",
                 "lower bound", "longest search for setups"], large_rows([part for part in parts if size(part) > 30]))
    with tempfile.TemporaryDirectory() as folder:
        large = save(large_part(500), Path(folder, "part.yaml"))
        run = shoptwin("plan", large, "--json", "-o", Path(folder, "plan.yaml"))
        shoptwin("validate", large, "--with", Path(folder, "plan.yaml"))
        print(f"500 operations: a valid plan of {run.json()['plans']['part']['setup_count']} setups "
              f"in {run.seconds:.1f} s and {run.megabytes:.0f} MB.\n")
    print_table(["part", "proven fewest setups", "`iwd-paper` reaches them"], proven_rows([part for part in parts if size(part) < 50]))
    experiment(min(parts, key=lambda part: abs(size(part) - 20)), max(parts, key=size), arguments.figures)


if __name__ == "__main__":
    main()

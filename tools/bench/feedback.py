#!/usr/bin/python3
"""Measures `optimize` on two cores.

usage: feedback.py makespan FOLDER [--shifts]    shops whose comments give their best known makespan, 10 s each
       feedback.py tardiness [SCENARIO ...]      those, and two made-up contract shops, against the rules
       feedback.py parts [--shops N] [--balanced]   made-up shops with and without each part of the optimizer
"""
import argparse
import re
import tempfile
from pathlib import Path
from statistics import mean, stdev
from typing import Any

import yaml
from generated import save
from made_up_shop import write_shop
from measuring import print_table, shoptwin
from planned_shop import balanced_plans, planned_shop

DAY_S = 86_400
PLAIN_RULES = ["fifo", "spt", "edd", "critical-ratio", "most-work", "same-setup"]
DATED_RULES = ["operation-due", "atc"]
SHIFT_HOURS = 8
# Student's t at 97.5%, by the number of shops.
STUDENT = {5: 2.776, 10: 2.262, 20: 2.093}


def with_shifts(shop: Path, folder: Path) -> Path:
    """The same shop in hours, on one shift a weekday, with people and a fixture that are never short."""
    scenario = yaml.safe_load(shop.read_text())
    ample = len(scenario["machines"])
    scenario.update(time_unit="h", crews={"people": {"count": ample, "calendar": "days"}}, fixtures={"vise": {"count": ample}},
                    calendars={"days": {"shifts": {"days": "mon-fri", "from": "00:00", "to": f"{SHIFT_HOURS:02}:00"}}},
                    machines={name: {"calendar": "days", "crew": "people", "attended": True} for name in scenario["machines"]})
    for part in scenario["parts"].values():
        for step in part["routing"]:
            step["fixture"] = "vise"
    return save(scenario, folder / shop.name)


def shift_hours(seconds: float) -> float:
    """Since a Monday's midnight."""
    days, rest = divmod(seconds, DAY_S)
    return (days // 7 * 5 + days % 7) * SHIFT_HOURS + rest / 3600


def makespans(shops: Path, shifts: bool, folder: Path) -> None:
    known = {}
    for shop in sorted(shops.resolve().glob("*.yaml")):
        if found := re.search(r"(?:Best known makespan:?|annealing reaches) (\d+)", shop.read_text()):
            known[shop] = int(found[1])
    ours = []
    for shop in known:
        result = shoptwin("optimize", with_shifts(shop, folder) if shifts else shop, "--time-limit", "10s", "--jobs", 2, "--json")
        seconds = result.json()["best"]["makespan_s"]
        ours.append(round(shift_hours(seconds) if shifts else seconds))
    gaps = [100 * (mine / best - 1) for mine, best in zip(ours, known.values())]
    print_table(["", *(shop.stem for shop in known), "mean gap"],
                [["best known", *known.values(), ""], ["`optimize`", *ours, f"{mean(gaps):.1f}%"]])


def days_late(figures: Any) -> float:
    return float(figures["tardiness_s"]) / DAY_S


def by_best_rule(shop: Path, rules: list[str], *flags: object) -> float:
    sweep = f"sweep={{simulation.dispatch: [{', '.join(rules)}]}}"
    variants = shoptwin("run", shop, *flags, "--set", sweep, "--json").json()["variants"]
    return min(days_late(figures) for name, figures in variants.items() if name != "base")


def tardiness_row(name: str, shop: Path) -> list[object]:
    result = shoptwin("optimize", shop, "--objective", "tardiness", "--jobs", 2, "--json")
    plain, best = by_best_rule(shop, PLAIN_RULES), days_late(result.json()["best"])
    days = [days_late(result.json()["baseline"]), plain, *(by_best_rule(shop, [rule]) for rule in DATED_RULES), best]
    return [name, *(f"{one:.0f} d" for one in days), f"{100 * (1 - best / plain):.0f}%", f"{result.seconds:.0f} s"]


def tardinesses(given: list[Path], folder: Path) -> None:
    shops = {shop.parent.name: shop.resolve() for shop in given}
    for seed in (2, 3):
        write_shop(folder / str(seed), seed)
        shops[f"made up, seed {seed}"] = folder / str(seed) / "shop.yaml"
    print_table(["shop", "as given", "best of the six plain rules", *DATED_RULES, "`optimize`", "less than the best plain rule by", "time"],
                (tardiness_row(name, shop) for name, shop in shops.items()))


def parts_of_the_optimizer(count: int, balanced: bool, folder: Path) -> None:
    searches: dict[str, list[str]] = {"the whole optimizer": [], "without prices, and with changes at random places": ["--no-feedback"], "without planning again": ["--no-replanning"]}
    reference = "the best rule, with balanced plans"
    days: dict[str, list[float]] = {name: [] for name in [*searches, reference]}
    for seed in range(1, count + 1):
        scenario = planned_shop(seed)
        shop = save(scenario, folder / "shop.yaml")
        plans = save({"orders": {name: {"plan": plan} for name, plan in balanced_plans(scenario).items()}}, folder / "plans.yaml")
        days[reference].append(by_best_rule(shop, PLAIN_RULES + DATED_RULES, "--with", plans))
        for name, flags in searches.items():
            start: list[object] = ["--start-from", plans] if balanced else []
            result = shoptwin("optimize", shop, "--objective", "tardiness", "--jobs", 2, "--json", *start, *flags)
            days[name].append(days_late(result.json()["best"]))
    rows = []
    for name, theirs in days.items():
        gains = [100 * (1 - whole / other) for whole, other in zip(days["the whole optimizer"], theirs)]
        gain = [f"{mean(gains):.0f}% ± {STUDENT[count] * stdev(gains) / count ** 0.5:.0f}%", f"{sum(one > 0 for one in gains)} of {count}"]
        rows.append([name, f"{mean(theirs):.0f} d", *(gain if name != "the whole optimizer" else ["", ""])])
    print_table(["", "mean tardiness", "the whole optimizer's gain", "shops won"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["makespan", "tardiness", "parts"])
    parser.add_argument("paths", type=Path, nargs="*")
    parser.add_argument("--shifts", action="store_true")
    parser.add_argument("--balanced", action="store_true", help="start the searches from balanced plans")
    parser.add_argument("--shops", type=int, choices=list(STUDENT), default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "tardiness":
            tardinesses(arguments.paths, Path(folder))
        elif arguments.what == "parts":
            parts_of_the_optimizer(arguments.shops, arguments.balanced, Path(folder))
        else:
            for shops in arguments.paths:
                makespans(shops, arguments.shifts, Path(folder))


if __name__ == "__main__":
    main()

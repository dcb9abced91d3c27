#!/usr/bin/python3
"""The feedback loop on flexible job shops, and with and without its feedback on generated congested shops.

usage: feedback.py [FOLDER] [--evaluations N]

Each scenario in the folder gives its "Best known makespan: N" in a comment.
"""
import argparse
import re
import tempfile
from pathlib import Path
from statistics import mean, stdev

from generated import congested_shop, save
from measuring import print_table, shoptwin

SHOPS = 20
T_975_OF_19 = 2.093


def flexible_shops(folder: Path) -> None:
    known = {}
    for shop in sorted(folder.resolve().glob("*.yaml")):
        if found := re.search(r"Best known makespan: (\d+)", shop.read_text()):
            known[shop] = int(found[1])
    ours = [shoptwin("optimize", shop, "--time-limit", "10s", "--jobs", 2, "--json").json()["best"]["makespan_s"]
            for shop in known]
    gaps = [100 * (mine / best - 1) for mine, best in zip(ours, known.values())]
    print_table(["", *(shop.stem for shop in known), "mean"],
                [["best known", *known.values(), ""], ["`optimize`", *ours, ""],
                 ["gap", *(f"{gap:.1f}%" for gap in gaps), f"{mean(gaps):.1f}%"]])


def gain(shop: Path, evaluations: int, *flags: str) -> float:
    result = shoptwin("optimize", shop, "--evaluations", evaluations, "--json", *flags).json()
    return float(100 * (1 - result["best"]["makespan_s"] / result["baseline"]["makespan_s"]))


def congested_row(shops: list[Path], evaluations: int) -> list[object]:
    fed = [gain(shop, evaluations) for shop in shops]
    blind = [gain(shop, evaluations, "--no-feedback") for shop in shops]
    leads = [a - b for a, b in zip(fed, blind)]
    return [f"{evaluations:,}", f"{mean(fed):.1f}%", f"{mean(blind):.1f}%",
            f"{mean(leads):.1f} ± {T_975_OF_19 * stdev(leads) / SHOPS ** 0.5:.1f} points",
            f"{sum(lead > 0 for lead in leads)} of {SHOPS}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--evaluations", type=int, nargs="+", default=[500, 5000, 50_000])
    arguments = parser.parse_args()
    if arguments.folder:
        flexible_shops(arguments.folder)
    with tempfile.TemporaryDirectory() as folder:
        shops = [save(congested_shop(seed), Path(folder, f"shop-{seed}.yaml")) for seed in range(1, SHOPS + 1)]
        print_table(["evaluations", "gain with feedback", "gain without", "lead, with its 95% interval", "shops won"],
                    (congested_row(shops, count) for count in arguments.evaluations))


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""How well features are found, and how long it takes from a STEP file to a plan.

usage: cad.py [FOLDER]

FOLDER has mfcad/ and mfcadpp/, each with its models and labels.csv, and real/ with parts from NIST and Gramel. Without
it, only made-up models are measured.
"""
import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

from measuring import BUILD, Measured, print_table, shoptwin

# The volumes that are published with the parts, in mm3.
KNOWN_VOLUMES = {"nist-ctc-01-ap242": 14_644_823, "nist-ctc-03-ap242": 332_123, "nist-ctc-04-ap242": 17_519_780, "nist-904": 22_870}
MACHINES = "{mill: {kind: mill, axes: 3}, lathe: {kind: lathe}}"

# MFCAD's viewer lists the names of its classes in another order than its generator numbers them. Labels that were made
# with the viewer's list call a chamfer a through slot, for example. Each pair is a class, and the name that it then gets.
MFCAD_CLASSES = [
    ("chamfer", "through slot"), ("passage", "through slot"), ("passage", "passage"), ("through slot", "passage"),
    ("through slot", "through step"), ("through step", "through step"), ("through step", "blind step"),
    ("pocket", "blind step"), ("pocket", "blind slot"), ("pocket", "pocket"), ("blind slot", "pocket"),
    ("blind step", "pocket"), ("blind step", "chamfer"), ("stock", "stock")]


def labels_found(model: Path) -> dict[int, str]:
    answer = shoptwin("features", model, "--json").json()
    labels = dict.fromkeys(answer["stock_faces"], "stock")
    for feature in answer["features"]:
        depth = ("through " if feature["through"] else "blind ") if feature["kind"] in ("hole", "slot", "step") else ""
        labels.update(dict.fromkeys(feature["faces"], depth + feature["kind"]))
    return labels


def labelled_rows(folder: Path) -> Iterator[list[object]]:
    for name in ("mfcad", "mfcadpp"):
        with open(folder / name / "labels.csv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        found = {model: labels_found(folder / name / model) for model in {row["file"] for row in rows}}
        pairs = [(found[row["file"]].get(int(row["face"])), row["label"]) for row in rows]
        same = sum(taken == label for taken, label in pairs) / len(pairs)
        renamed = f"{sum(pair in MFCAD_CLASSES for pair in pairs) / len(pairs):.1%}" if name == "mfcad" else ""
        yield [name, len(found), len(pairs), f"{same:.1%}", renamed]


def turned_rows(folder: Path, scratch: Path) -> Iterator[list[object]]:
    """How many features keep their name, which has their kind, sizes and place, when a model is turned and moved."""
    def names(model: Path) -> set[str]:
        return {feature["name"] for feature in shoptwin("features", model, "--json").json()["features"]}

    for name in ("mfcadpp", "real"):
        kept = total = 0
        for model in sorted((folder / name).glob("*.st*p")):
            before = names(model)
            kept += len(before & names(made(f"read {model}\nturn 3 -1 2 127\nmove 40 -300 7", scratch / "turned.step")))
            total += len(before)
        yield [name, total, f"{kept / total:.1%}"]


def made(script: str, model: Path) -> Path:
    subprocess.run([BUILD / "shoptwin-modeller", model], input=script, text=True, check=True, stdout=subprocess.DEVNULL)
    return model


def planned(model: Path, scratch: Path) -> tuple[Measured, Measured, Any]:
    """The plan with an empty cache and again with a full one, and the part's operations."""
    scenario = scratch / "shop.yaml"
    scenario.write_text(f"machines: {MACHINES}\nparts: {{p: {{cad: '{model}', material: aluminium}}}}\n")
    os.environ["SHOPTWIN_CACHE"] = tempfile.mkdtemp(dir=scratch)
    return shoptwin("plan", scenario, "--json"), shoptwin("plan", scenario, "--json"), shoptwin("part", scenario, "--json").json()


def part_row(model: Path, scratch: Path) -> list[object]:
    first, second, part = planned(model, scratch)
    features = shoptwin("features", model, "--json").json()
    known = KNOWN_VOLUMES.get(model.stem)
    return [model.stem, features["faces"], f"{features['volume_mm3'] / known - 1:+.4%}" if known else "",
            f"{1 - len(features['unrecognised']) / features['faces']:.0%}", len(part["unmachined"]), len(part["operations"]),
            first.json()["plans"]["p"]["setup_count"], f"{sum(one['cutting_s'] for one in part['operations'].values()):.0f}",
            f"{first.seconds:.2f}", f"{second.seconds:.2f}", f"{first.megabytes:.0f}"]


def made_up_plate(cells: int, scratch: Path) -> Path:
    """Each cell of its grid has a pocket and a counterbored hole, twelve faces in all, of sizes that differ from cell to cell."""
    columns = round(cells ** 0.5)
    lines = [f"add box 0 0 0 {40 * columns + 10} {40 * -(-cells // columns) + 10} 25"]
    for cell in range(cells):
        x, y = 10 + 40 * (cell % columns), 10 + 40 * (cell // columns)
        lines += [f"cut box {x} {y} {10 + cell % 7} {12 + cell % 5} {16 + cell % 13} 20 {2 + cell % 3}",
                  f"cut cylinder {x + 26} {y + 12} 0 0 0 25 {4 + cell % 4}",
                  f"cut cylinder {x + 26} {y + 12} {20 * (cell % 2)} 0 0 5 {9 + cell % 4}"]
    return made("\n".join(lines), scratch / f"made-up-{cells}.step")


def main() -> None:
    folder = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else None
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.environ["SHOPTWIN_CACHE"] = name
        if folder:
            print_table(["set", "models", "faces", "as labelled", "allowing for the wrong names"], labelled_rows(folder))
            print_table(["set", "features", "the same when turned"], turned_rows(folder, scratch))
        models = [*(sorted((folder / "real").iterdir()) if folder else []), made_up_plate(12, scratch), made_up_plate(83, scratch)]
        print_table(["part", "faces", "volume", "recognised", "unmachined features", "operations", "setups", "cutting s",
                     "first plan s", "cached s", "MB"], (part_row(model, scratch) for model in models))


if __name__ == "__main__":
    main()

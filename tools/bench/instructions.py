#!/usr/bin/python3
"""Counts the instructions of a replication in this build and in another, with Valgrind.

usage: instructions.py OTHER_PROGRAM

A difference of a few percent is lost in the noise of timing on a shared machine, but the count is the same in every run.
"""
import re
import sys
import tempfile
from pathlib import Path

from generated import save
from made_up_shop import write_shop
from measuring import BUILD, measure, print_table
from simulator import law_kelton

FEW_REPLICATIONS = 2
MANY_REPLICATIONS = 12


def instructions(program: Path, scenario: Path, replications: int) -> int:
    counts = scenario.with_name("callgrind.out")
    measure("valgrind", "--tool=callgrind", f"--callgrind-out-file={counts}",
            program, "run", scenario, "--jobs", 1, "--replications", replications)
    return int(re.findall(r"^summary: (\d+)", counts.read_text(), re.MULTILINE)[0])


def row(name: str, scenario: Path, other: Path) -> list[str]:
    (few, many), (other_few, other_many) = ([instructions(program, scenario, count) for count in (FEW_REPLICATIONS, MANY_REPLICATIONS)]
                                            for program in (BUILD / "shoptwin", other))
    return [name, f"{(many - few) / (other_many - other_few):.3f} x", f"{many / other_many:.3f} x"]


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_shop(folder, orders=300)
        shops = {"the made-up contract shop": folder / "shop.yaml",
                 "Law and Kelton's job shop": save(law_kelton(), folder / "law-kelton.yaml")}
        print_table(["shop", "one more replication", f"the whole process, with {MANY_REPLICATIONS} replications"],
                    (row(shop, scenario, Path(sys.argv[1]).resolve()) for shop, scenario in shops.items()))


if __name__ == "__main__":
    main()

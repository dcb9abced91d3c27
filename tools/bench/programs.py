#!/usr/bin/python3
"""How fast NC programs are timed, and how near the times come to those of a real machine.

usage: programs.py [FOLDER]

FOLDER has box-op2.nc, box-op3.nc and box-op5.nc from NIST's Smart Manufacturing Systems Test Bed. Without it, only the
speed is measured.
"""
import math
import sys
import tempfile
from pathlib import Path
from typing import Iterator

from measuring import BUILD, measure, print_table, shoptwin

LARGE_BYTES = 100_000_000
# One set of values for the test bed's Hurco VMX24, chosen to fit the times below.
HURCO = ["--rapid", "20000", "--acceleration", "500", "--tool-change-time", "20s"]
# The median seconds in the machine's own log.
MEASURED_S = {"box-op2.nc": 112, "box-op3.nc": 392, "box-op5.nc": 4803}
ENDLESS = {
    "a subprogram that calls itself": "G21 M98 P1\nM30\nO1\nM98 P1\nM99\n",
    "a loop whose counter never arrives": "G21 G0 X0\nWHILE [#1 GE 0] DO1\n#1=#1+1\nG1 X[SIN[#1]] F100.\nEND1\nM30\n",
}


def surface_blocks() -> Iterator[str]:
    """Short lines over a wavy surface, as a CAM system writes them for a ball mill."""
    for step in range(10_000):
        yield f"G1X{100 * math.sin(step / 300):.3f}Y{step / 100:.3f}Z{5 * math.sin(step / 40):.3f}\n"


def arc_blocks() -> Iterator[str]:
    """A chain of half circles, as in trochoidal milling."""
    for step in range(1, 5_000):
        yield f"G3X{step + 9}.Y0.I5.J0.\nG3X{step}.Y0.R4.5\n"


def write_large(path: Path, blocks: Iterator[str]) -> None:
    one_pass = "G0X0.Y0.Z0.\n" + "".join(blocks)
    with open(path, "w", encoding="ascii") as file:
        file.write("G21G90T1M6F3000.\n")
        for _ in range(math.ceil(LARGE_BYTES / len(one_pass))):
            file.write(one_pass)
        file.write("M30\n")


def speed_rows(folder: Path) -> Iterator[list[object]]:
    path = folder / "program.nc"
    for name, blocks in (("short lines", surface_blocks()), ("arcs", arc_blocks())):
        write_large(path, blocks)
        done = shoptwin("program", path, *HURCO)
        yield [f"{path.stat().st_size / 1e6:.0f} MB of {name}", f"{done.seconds:.2f}", f"{done.megabytes:.0f}"]
    for name, text in ENDLESS.items():
        path.write_text(text)
        done = measure("sh", "-c", '"$0" program "$1" 2>&1 | grep endless', BUILD / "shoptwin", path)
        yield [f"refusing {name}", f"{done.seconds:.2f}", f"{done.megabytes:.0f}"]


def accuracy_rows(folder: Path) -> Iterator[list[object]]:
    for name, measured_s in MEASURED_S.items():
        result = shoptwin("program", folder / name, *HURCO, "--json").json()
        figures = [f"{result[key]:,.0f}" for key in ("feed_mm", "rapid_mm", "feed_s", "time_s")]
        yield [name, *figures, f"{measured_s:,}", f"{result['time_s'] / measured_s - 1:+.1%}"]


def main() -> None:
    if len(sys.argv) > 2 or (sys.argv[1:] and not Path(sys.argv[1]).is_dir()):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        print_table(["input", "seconds", "MB of memory"], speed_rows(Path(folder)))
    if sys.argv[1:]:
        print_table(["program", "feed mm", "rapid mm", "feed s", "time s", "measured s", "error"],
                    accuracy_rows(Path(sys.argv[1]).resolve()))


if __name__ == "__main__":
    main()

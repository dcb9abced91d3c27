"""Writes a small workbook in each format, without compression, so that a fuzzer's changes reach what is inside."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.workbooks import WRITERS, rewrite, sample  # noqa: E402

for ending, write in WRITERS.items():
    path = Path(sys.argv[1], "seed." + ending)
    sheets = sample()
    sheets[0].rows.append(["J", "p", "=1+1"])
    write(path, sheets)
    if ending != "xls":
        rewrite(path, lambda name, text: (name, "" if "theme" in name or "docProps" in name else text))

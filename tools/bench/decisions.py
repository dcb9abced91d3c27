#!/usr/bin/python3
"""Times `promise` and `remedy`, and counts the printed pages, on a shop of real size.

usage: decisions.py SHOP.yaml OPTIONS.yaml PART QUANTITY [--every]
With --every, the front is also held against that of trying every combination, which takes minutes.
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import FLAGS
from measuring import BUILD, print_table, probe, shoptwin


def printed_pages(page: Path) -> int:
    paper = page.with_suffix(".pdf")
    subprocess.run(["chromium", *FLAGS, "--no-pdf-header-footer", f"--print-to-pdf={paper}", page.as_uri()],
                   check=True, capture_output=True)
    return len(re.findall(rb"/Type /Page\b", paper.read_bytes()))


def hold_against_every(found: list[dict[str, float]], best_price: float, scenario: Path) -> None:
    whole = probe("front", scenario)
    gaps = [min(one["orders_late"] for one in found if one["price"] <= point["price"]) - point["orders_late"] for point in whole]
    print_table(["points on the true front", "found", "largest gap, in late orders", "same best"],
                [[len(whole), sum(gap < 1e-9 for gap in gaps), f"{max(gaps):.1f}", any(one["is_best"] and one["price"] == best_price for one in whole)]])


def main() -> None:
    if len(sys.argv) < 5:
        raise SystemExit(__doc__)
    shop, options = (Path(name).resolve() for name in sys.argv[1:3])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        database = ["--db", folder / "runs.db"]
        seconds = {"promise": shoptwin("promise", shop, "--part", sys.argv[3], "--quantity", sys.argv[4]).seconds,
                   "remedy without options": shoptwin("remedy", shop).seconds}
        remedy = shoptwin("remedy", shop, "--with", options, "--json", *database)
        seconds[f"remedy with {len(remedy.json()['helps'])} options, {remedy.json()['tried']} combinations"] = remedy.seconds
        print_table(["command", "seconds"], [[command, f"{time:.1f}"] for command, time in seconds.items()])
        shoptwin("report", "-o", folder / "remedy.html", *database)
        shoptwin("run", shop, "--report", folder / "report.html")
        # Its exit code is the verdict.
        subprocess.run([BUILD / "shoptwin", "validate", shop, "-o", "pack.html"], cwd=folder, check=False, capture_output=True)
        print_table(["printed", "pages"], [[page, printed_pages(folder / f"{page}.html")] for page in ("pack", "report", "remedy")])
        if "--every" in sys.argv:
            both = folder / "both.yaml"
            both.write_text(json.dumps({"include": [str(shop), str(options)]}))
            hold_against_every(remedy.json()["front"], remedy.json()["best"]["price"], both)


if __name__ == "__main__":
    main()

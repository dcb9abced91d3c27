#!/usr/bin/python3
"""Checks whether promises hold in fresh runs, and how far they move between seeds, for 20 enquiries to one shop.

usage: promises.py SHOP.yaml [FIRST_SEED]
The enquiries are for parts from all over the shop's order book, in quantities from 5 to 200. Each is promised with two
seeds. The first promise is then booked, and simulated 200 times with a third seed. That takes a few minutes.
"""
import datetime
import re
import sqlite3
import statistics
import sys
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measuring import print_table, shoptwin

ENQUIRIES = 20
QUANTITIES = (5, 20, 40, 100, 10, 60, 200)
CHECKING_RUNS = 200
SHARE_TO_KEEP = 0.9
MOST_WORKING_DAYS = 2
SAFE = 0.95


@dataclass
class Promised:
    answer: dict[str, Any]
    day: datetime.date
    seconds: float


def rows(database: Path, query: str) -> list[Any]:
    with closing(sqlite3.connect(database)) as connection:
        return connection.execute(query).fetchall()


def promise(shop: Path, part: str, quantity: int, seed: int, overlay: Path) -> Promised:
    done = shoptwin("promise", shop, "--part", part, "--quantity", quantity, "--seed", seed, "--json", "-o", overlay)
    day = re.findall(r'due: "(\d{4}-\d\d-\d\d)', overlay.read_text())[0]
    return Promised(done.json(), datetime.date.fromisoformat(day), done.seconds)


def working_days_between(one: datetime.date, other: datetime.date) -> int:
    return sum((min(one, other) + datetime.timedelta(day)).weekday() < 5 for day in range(abs((other - one).days)))


def main() -> None:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    shop = Path(sys.argv[1]).resolve()
    seed = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    checking = ["--seed", seed + 2, "--replications", CHECKING_RUNS, "--json"]
    table, shares, moves, falls, seconds = [], [], [], [], []
    with tempfile.TemporaryDirectory() as name:
        database, overlay = Path(name, "runs.db"), Path(name, "order.yaml")
        before = shoptwin("run", shop, *checking, "--db", database).json()["variants"]["base"]["orders"]
        parts = [part for part, in rows(database, "SELECT DISTINCT part FROM order_summary ORDER BY part")]
        for number in range(ENQUIRIES):
            part, quantity = parts[number * len(parts) // ENQUIRIES], QUANTITIES[number % len(QUANTITIES)]
            other = promise(shop, part, quantity, seed + 1, overlay)
            first = promise(shop, part, quantity, seed, overlay)
            database = Path(name, f"{number}.db")
            after = shoptwin("run", shop, "--with", overlay, *checking, "--db", database).json()["variants"]["base"]["orders"]
            kept = rows(database, f"SELECT count(*) FROM order_summary WHERE order_id = '{first.answer['order']}' "
                                  f"AND completion_s <= due_s AND good >= {quantity}")[0][0]
            database.unlink()
            shares.append(kept / CHECKING_RUNS)
            moves.append(working_days_between(first.day, other.day))
            falls.append(max(was["on_time"] - after[order]["on_time"] for order, was in before.items() if (was["on_time"] or 0) >= SAFE))
            seconds += [first.seconds, other.seconds]
            lots = "/".join(str(-(-one.answer["pieces"] // one.answer["lot_size"])) for one in (first, other))
            table.append([part, quantity, lots, first.day, other.day, moves[-1], f"{shares[-1]:.1%}", f"{100 * falls[-1]:.0f}", f"{first.seconds:.1f}"])
    print_table(["part", "quantity", "lots", "promise", "with another seed", "working days apart", "whole and on time",
                 "largest fall of a safe order, in points", "seconds"], table)
    print_table([f"kept in {SHARE_TO_KEEP:.0%} of the runs", f"moved by at most {MOST_WORKING_DAYS} working days",
                 "largest fall of a safe order: median", "worst", "seconds: median", "worst"],
                [[sum(share >= SHARE_TO_KEEP for share in shares), sum(move <= MOST_WORKING_DAYS for move in moves),
                  f"{100 * statistics.median(falls):.0f} points", f"{100 * max(falls):.0f} points",
                  f"{statistics.median(seconds):.1f}", f"{max(seconds):.1f}"]])


if __name__ == "__main__":
    main()

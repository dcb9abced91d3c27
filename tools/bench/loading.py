#!/usr/bin/python3
"""How long large input takes to load, and input past a limit to be refused.

usage: loading.py

Loading is measured with `plan` on one small part, which reads and checks the whole scenario and does little else.
"""
import random
import tempfile
from pathlib import Path
from typing import Iterator

import openpyxl

from made_up_shop import write_shop
from measuring import BUILD, measure, print_table, shoptwin

SHOP = "start: 2027-01-04\nmachines: {m: {}}\nparts: {p: {routing: [{machines: m, time: 1min}]}}\n"
PAST_LIMITS = {
    "a file of 13 MiB": "#" * (13 << 20),
    "a million brackets": "name: " + "[" * 1_000_000,
    "aliases that expand to a billion values": "a0: &a0 [x, x]\n" + "".join(
        f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n" for i in range(1, 30)),
    "a file just within the size, of single letters": "name: [" + "a," * (6_200_000) + "]",
    "a billion lots": SHOP + "orders: {" + ", ".join(f"O{i}: {{part: p, quantity: 100000000, lot_size: 1}}" for i in range(10)) + "}",
    "a sweep of a million": SHOP + "sweep: {" + ", ".join(
        f"machines.m.{key}: {list(range(1, 101))}" for key in ("count", "magazine", "hourly_rate")) + "}",
    "work for 200 years": SHOP.replace("1min", "730d") + "orders: {A: {part: p, quantity: 100, lot_size: 1}}",
    "an arrival each millisecond for a year": SHOP + "arrivals: {a: {every: 1ms, parts: p}}\nsimulation: {horizon: 365d}",
}


def order_rows(count: int) -> list[list[object]]:
    dice = random.Random(1)
    header: list[object] = ["Work Order", "Part No.", "Qty", "Release", "Due Date", "Priority", "Customer"]
    return [header] + [
        [f"WO-{number:07}", "p", dice.randint(1, 50), f"{dice.randint(4, 28):02}.01.2027",
         f"{dice.randint(1, 28):02}.03.2027", dice.randint(0, 2), "Made-up Customer"] for number in range(count)]


def rows(folder: Path) -> Iterator[list[str]]:
    scenario = folder / "scenario.yaml"

    def load(name: str, text: str) -> list[str]:
        scenario.write_text(text)
        run = min((shoptwin("plan", scenario) for _ in range(3)), key=lambda one: one.seconds)
        return [name, f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB"]

    orders = order_rows(100_000)
    (folder / "orders.csv").write_text("\r\n".join(";".join(map(str, row)) for row in orders))
    yield load("100,000 order rows, CSV", SHOP + "tables: {orders: orders.csv}")
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for row in orders:
        sheet.append(row)
    workbook.save(folder / "orders.xlsx")
    yield load("100,000 order rows, xlsx", SHOP + "tables: {orders: orders.xlsx}")
    write_shop(folder / "shop", orders=100_000)
    run = min((shoptwin("inspect", folder / "shop" / "shop.yaml") for _ in range(3)), key=lambda one: one.seconds)
    yield ["`inspect` on the made-up contract shop with 100,000 orders", f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB"]
    lines = "".join(f"  WO-{number:07}: {{part: p, quantity: 25, due: 2027-03-04}}\n" for number in range(110_000))
    yield load(f"a scenario of {len(lines) / 1e6:.0f} MB", SHOP + "orders:\n" + lines)
    for name, text in PAST_LIMITS.items():
        scenario.write_text(text)
        run = measure("sh", "-c", '"$0" run "$1"; test $? -eq 2', BUILD / "shoptwin", scenario)
        yield [f"refusing {name}", f"{run.seconds:.2f} s", f"{run.megabytes:.0f} MB"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["input", "time", "memory"], rows(Path(folder)))


if __name__ == "__main__":
    main()

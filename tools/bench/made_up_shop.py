#!/usr/bin/python3
"""Writes a made-up contract shop as its ERP system would export it: 25 machines, 120 parts, and 300 open orders.

usage: made_up_shop.py FOLDER [SEED [ORDERS]]

It writes shop.yaml, routings.csv, the orders of a Monday and of the Tuesday after, tuesday.yaml, and a sales forecast with
next-year.yaml. With more orders the due dates spread further, so that the load stays about the same.
"""
import csv
import datetime
import random
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

MONDAY = datetime.date(2027, 5, 3)
PARTS = 120
ORDERS_A_WEEK = 50
SUPPLIERS = ("HARDEN", "COAT")
# The months of the forecast, each with how busy its season is.
SEASONS = {"Jun 27": 0.95, "Jul 27": 0.97, "Aug 27": 0.92, "Sep 27": 1, "Oct 27": 0.97, "Nov 27": 1,
           "Dec 27": 0.9, "Jan 28": 0.96, "Feb 28": 0.96, "Mar 28": 1.03, "Apr 28": 0.96, "May 28": 1.03}
NEXT_YEAR = """\
# The made-up shop's sales forecast for twelve months, on top of its firm orders: shoptwin run shop.yaml --with next-year.yaml
tables:
  demand: forecast.csv
"""

SHOP = """\
# A made-up contract shop, read from Monday's exports. For the next day: --with tuesday.yaml
name: Contract shop
start: 2027-05-03 06:00
timezone: Europe/Berlin
currency: EUR
calendars:
  early: {shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]}
  late: {shifts: [{days: mon-fri, from: "14:00", to: "22:00"}]}
  two-shifts: {shifts: [{days: mon-fri, from: "06:00", to: "22:00"}]}
  supplier: {shifts: [{days: mon-fri, from: "07:00", to: "15:00"}]}
crews:
  early-setters: {count: 3, calendar: early}
  late-setters: {count: 2, calendar: late}
  early-operators: {count: 7, calendar: early}
  late-operators: {count: 4, calendar: late}
  inspectors: {count: 2, calendar: early}
machines:
  CUTOFF: {count: 2, calendar: early, crew: early-operators, load_time: 15s, hourly_rate: 35}
  TURN: &cnc
    count: 5
    calendar: two-shifts
    crew: [early-operators, late-operators]
    setup_crew: [early-setters, late-setters]
    load_time: 30s
    hourly_rate: 70
    failures: {between: {distribution: exponential, mean: 240h}, repair: {distribution: lognormal, mean: 5h, sd: 4h}}
  BARFEED: {<<: *cnc, count: 3, load_time: 0, hourly_rate: 80}
  MILL3: {<<: *cnc, count: 6, load_time: 50s, hourly_rate: 85}
  MILL5: {<<: *cnc, count: 2, load_time: 2min, hourly_rate: 140}
  GRIND: {count: 2, calendar: early, crew: early-operators, attended: true, hourly_rate: 75}
  BENCH: {count: 3, calendar: early, crew: early-operators, attended: true, hourly_rate: 45}
  MEASURE: {count: 2, calendar: early, crew: inspectors, attended: true, hourly_rate: 65}
  HARDEN: {count: unlimited, calendar: supplier}
  COAT: {count: unlimited, calendar: supplier}
simulation: {dispatch: edd, move_time: 20min, alternates: free}
tables:
  orders: {file: orders-monday.csv, except: {Status: Closed}}
  routings: routings.csv
"""
TUESDAY = """\
# The next morning's export of the made-up shop.
start: 2027-05-04 06:00
tables:
  orders: {file: orders-tuesday.csv, except: {Status: Closed}}
"""


@dataclass(frozen=True)
class Step:
    name: str
    centre: str
    setup_hours: float = 0
    minutes: float = 0
    supplier_hours: int = 0
    other_centre: str = ""


@dataclass(frozen=True)
class Order:
    number: int
    part: str
    customer: str
    quantity: int
    release: datetime.date
    due: datetime.date
    step: int = 0
    done: int = 0
    back: Optional[datetime.date] = None
    closed: bool = False


def routing(family: str, dice: random.Random) -> list[Step]:
    def step(name: str, centre: str, setup_hours: float, minutes: float, other_centre: str = "") -> Step:
        return Step(name, centre, round(setup_hours * dice.uniform(0.6, 1.4), 2),
                    round(minutes * dice.uniform(0.5, 1.5), 1), 0, other_centre)

    steps = [] if family == "PIN" else [step("Cut off", "CUTOFF", 0.2, 1.2)]
    if family == "PIN":
        steps += [step("Turn from bar", "BARFEED", 3, 3)]
    elif family == "SHAFT":
        steps += [step("Turn first end", "TURN", 1.2, 8), step("Turn second end", "TURN", 1, 6)]
        if dice.random() < 0.5:
            steps += [Step("Harden", "HARDEN", supplier_hours=24), step("Grind", "GRIND", 0.8, 6)]
    elif family == "BLOCK":
        steps += [step("Mill top", "MILL3", 1.5, 12, "MILL5"), step("Mill bottom", "MILL3", 1.2, 8)]
    else:
        steps += [step("Mill base", "MILL3", 1, 7), step("Mill all round", "MILL5", 2.5, 25)]
    steps += [step("Deburr", "BENCH", 0.1, 0.3 if family == "PIN" else 2)]
    if family != "SHAFT" and dice.random() < 0.4:
        steps += [Step("Coat", "COAT", supplier_hours=32)]
    return steps + [step("Inspect", "MEASURE", 0.3, 0.1 if family == "PIN" else 0.6)]


def working_day(date: datetime.date) -> datetime.date:
    return date + datetime.timedelta(days=7 - date.weekday()) if date.weekday() > 4 else date


def open_order(number: int, weeks: float, routings: dict[str, list[Step]], dice: random.Random) -> Order:
    part = dice.choice(sorted(routings))
    steps = routings[part]
    quantity = 5 * dice.randint(40, 140) if part.startswith("PIN") else 5 * dice.randint(4, 22)
    lead_days = dice.randint(12, 20) + 6 * sum(step.centre in SUPPLIERS for step in steps)
    release = working_day(MONDAY + datetime.timedelta(days=dice.randint(-14, round(7 * weeks) - 15)))
    order = Order(number, part, f"Customer {dice.choice('ABCDEFGH')}", quantity, release,
                  working_day(release + datetime.timedelta(days=lead_days)))
    if release >= MONDAY:
        return order
    at = min(len(steps) - 1, round(len(steps) * (MONDAY - release).days / lead_days * dice.uniform(0.7, 1.3)))
    if steps[at].centre in SUPPLIERS:
        return replace(order, step=at, back=working_day(MONDAY + datetime.timedelta(days=dice.randint(1, 4))))
    return replace(order, step=at, done=dice.randint(1, quantity - 1) if dice.random() < 0.3 else 0)


def a_day_later(order: Order, steps: list[Step], dice: random.Random) -> Order:
    if order.closed or order.back or order.release > MONDAY or dice.random() < 0.5:
        return order
    if order.step + 1 == len(steps):
        return replace(order, closed=True)
    away = steps[order.step + 1].centre in SUPPLIERS
    return replace(order, step=order.step + 1, done=0, back=MONDAY + datetime.timedelta(days=4) if away else None)


def write_table(path: Path, rows: list[list[object]]) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=";", lineterminator="\n").writerows(rows)


def write_orders(path: Path, orders: list[Order]) -> None:
    def date(day: Optional[datetime.date]) -> str:
        return day.strftime("%d.%m.%Y") if day else ""

    header: list[object] = ["Work Order", "Item", "Customer", "Status", "Order Qty", "Planned Start Date", "Due Date",
                            "Current Op", "Qty Completed", "Expected Back", "Planner"]
    write_table(path, [header] + [
        [f"{one.number:06}", one.part, one.customer, "Closed" if one.closed else "Released", one.quantity, date(one.release),
         date(one.due), f"{10 * one.step + 10:04}", one.done, date(one.back), f"P{one.number % 3 + 1}"] for one in orders])


def write_routings(path: Path, routings: dict[str, list[Step]]) -> None:
    def number(value: float) -> str:
        return f"{value:g}".replace(".", ",") if value else ""

    rows: list[list[object]] = [["Item", "Op No", "Description", "Work Center", "Setup (h)", "Run Time (min)", "Batch Time (h)"]]
    for part, steps in routings.items():
        for place, step in enumerate(steps):
            # The other candidate is a quicker machine that takes longer to set up.
            for centre, setup, run in [(step.centre, 1.0, 1.0)] + [(step.other_centre, 1.5, 0.8)] * bool(step.other_centre):
                rows.append([part, f"{10 * place + 10:04}", step.name, centre, number(round(setup * step.setup_hours, 2)),
                             number(round(run * step.minutes, 1)), number(step.supplier_hours)])
    write_table(path, rows)


def write_forecast(path: Path, orders: list[Order], weeks: float, routings: dict[str, list[Step]]) -> None:
    """The parts that are on order go on selling in their usual lots. Milled parts grow fastest, so the mills run short."""
    dice = random.Random(7)
    quantities: dict[str, list[int]] = {part: [] for part in routings}
    for order in orders:
        quantities[order.part].append(order.quantity)
    header: list[object] = ["Item", "Lot Size", "Lead Time (days)", "Late Cost", *SEASONS, "Total"]
    rows: list[list[object]] = [["Sales forecast in pieces (made up)", *[""] * (len(header) - 1)], header]
    for part, ordered in quantities.items():
        if not ordered:
            continue
        centres = {step.centre for step in routings[part]}
        growth_a_month = 0.09 if "MILL5" in centres else 0.032 if "MILL3" in centres else 0.02
        lot_size = max(5, round(sum(ordered) / len(ordered) / 5) * 5)
        # At this rate the year begins with about the load that the firm orders bring.
        lots_a_month = 2.85 * len(ordered) / weeks
        # What does not fill a lot is carried to the next month.
        lots = dice.random()
        pieces = []
        for month, season in enumerate(SEASONS.values()):
            whole_lots, lots = divmod(lots + lots_a_month * season * (1 + growth_a_month * month), 1)
            pieces.append(int(whole_lots) * lot_size)
        lead_days = 28 if centres.isdisjoint(SUPPLIERS) else 35
        late_cost_a_day = 400
        rows.append([part, lot_size, lead_days, late_cost_a_day, *[count or "" for count in pieces], sum(pieces)])
    write_table(path, rows)


def write_shop(folder: Path, seed: int = 1, orders: int = 300) -> None:
    dice = random.Random(seed)
    families = dice.choices(["SHAFT", "BLOCK", "PIN", "CASE"], [8, 6, 3, 2], k=PARTS)
    routings = {f"{family}-{101 + number}": routing(family, dice) for number, family in enumerate(families)}
    weeks = max(3, orders / ORDERS_A_WEEK)
    monday = [open_order(51_000 + number, weeks, routings, dice) for number in range(orders)]
    # An export also lists what was closed lately.
    month = datetime.timedelta(days=35)
    monday[:0] = [replace(one, number=one.number - 1000, release=MONDAY - month, due=MONDAY - month / 5, back=None, closed=True)
                  for one in monday[:orders // 30]]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "shop.yaml").write_text(SHOP)
    (folder / "tuesday.yaml").write_text(TUESDAY)
    (folder / "next-year.yaml").write_text(NEXT_YEAR)
    write_forecast(folder / "forecast.csv", [one for one in monday if not one.closed], weeks, routings)
    write_routings(folder / "routings.csv", routings)
    write_orders(folder / "orders-monday.csv", monday)
    write_orders(folder / "orders-tuesday.csv", [a_day_later(one, routings[one.part], dice) for one in monday])


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        raise SystemExit(__doc__)
    write_shop(Path(sys.argv[1]), *map(int, sys.argv[2:]))

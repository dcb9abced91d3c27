#!/usr/bin/python3
"""The simulator's speed: against SimPy, on two cores, on a contract shop and a large plant, with a long queue, and inside a search.

usage: simulator.py [OTHER_PROGRAM]

With another build of shoptwin, it also times a replication of the contract shop in both.

The two sides of a comparison run in turn, 21 times. Its figure is the median of the ratios, with their middle half in brackets.
"""
import sys
import tempfile
from pathlib import Path
from statistics import median, quantiles
from typing import Iterable, Iterator

import simpy_shop
from generated import Scenario, job_shop, long_queue, plant, save
from made_up_shop import write_shop
from measuring import BUILD, Measured, measure, print_table, probe, shoptwin

RULES = ["fifo", "spt", "edd", "critical-ratio", "most-work", "same-setup"]
# On a shared machine a single ratio can be a quarter off.
PAIRS = 21


def typical(ratios: Iterable[float], decimals: int) -> str:
    low, middle, high = (f"{value:.{decimals}f}" for value in quantiles(ratios, n=4))
    return f"{middle} x ({low} to {high})"


def law_kelton() -> Scenario:
    """The peer's model as a scenario."""
    routings = {name: {"routing": [{"machines": group, "time": {"distribution": "erlang", "k": 2, "mean": mean}}
                                   for group, mean in route]} for name, route in simpy_shop.ROUTES.items()}
    shares = {name: f"{100 * share:g}%" for name, share in zip(routings, simpy_shop.SHARES)}
    gap = {"distribution": "exponential", "mean": simpy_shop.MEAN_GAP_H}
    return {"time_unit": "h", "machines": {name: {"count": count} for name, count in simpy_shop.MACHINES.items()},
            "parts": routings, "arrivals": {"jobs": {"every": gap, "parts": shares}},
            "simulation": {"horizon": simpy_shop.HORIZON_H, "replications": 60}}


def against_simpy(folder: Path) -> Iterator[list[str]]:
    scenario = save(law_kelton(), folder / "law-kelton.yaml")
    shoptwin("run", scenario, "--db", folder / "count.db")
    operations = int(measure("sqlite3", folder / "count.db", "SELECT sum(operations) FROM run_summary").output)
    peers, ones, twos = [], [], []
    for _ in range(PAIRS):
        peer = measure(sys.executable, Path(simpy_shop.__file__).resolve(), 10)
        peers.append(peer.json()["operations"] / peer.seconds)
        ones.append(operations / shoptwin("run", scenario, "--jobs", 1).seconds)
        twos.append(operations / shoptwin("run", scenario, "--jobs", 2).seconds)
    yield ["Law and Kelton's job shop, one core, whole process",
           f"{typical((one / peer for one, peer in zip(ones, peers)), 1)} SimPy: {median(ones) / 1e6:.2f} million "
           f"operations a second against {median(peers) / 1e6:.2f}"]
    yield ["the same on two cores", f"{typical((two / one for two, one in zip(twos, ones)), 2)} one core"]


def typical_run(scenario: Path, *flags: str) -> Measured:
    return sorted((shoptwin("run", scenario, *flags) for _ in range(3)), key=lambda run: run.seconds)[1]


def replication_ms(scenario: Path, *flags: str) -> float:
    """What one more replication takes, without the reading, planning and storing that a study has once."""
    few, many = (typical_run(scenario, "--jobs", "1", "--replications", str(count), *flags).seconds for count in (2, 42))
    return 1000 * (many - few) / 40


def contract_shop(folder: Path) -> Iterator[list[str]]:
    for orders in (300, 3000):
        write_shop(folder / str(orders), orders=orders)
    usual = replication_ms(folder / "300" / "shop.yaml", "--set", "simulation.alternates=never")
    yield ["one replication of the made-up contract shop, 300 orders", f"{usual:.1f} ms"]
    free = replication_ms(folder / "300" / "shop.yaml", "--set", "simulation.alternates=free")
    more = replication_ms(folder / "3000" / "shop.yaml", "--set", "simulation.alternates=never")
    yield ["the same with `alternates: free`; with ten times the orders", f"{free / usual:.2f} x; {more / usual:.1f} x"]


def against_other_build(scenario: Path, other: Path) -> Iterator[list[str]]:
    def added_seconds(program: Path) -> float:
        few, many = (measure(program, "run", scenario, "--jobs", 1, "--replications", count).seconds for count in (2, 202))
        return many - few

    ratios = [added_seconds(BUILD / "shoptwin") / added_seconds(other) for _ in range(PAIRS)]
    yield ["the same replication, against the other build", f"{typical(ratios, 2)} its time"]


def rows(folder: Path) -> Iterator[list[str]]:
    yield from against_simpy(folder)
    yield from contract_shop(folder)
    for other in sys.argv[1:]:
        yield from against_other_build(folder / "300" / "shop.yaml", Path(other).resolve())
    year = typical_run(plant(10_000, 1, folder))
    yield ["a plant of 100 machines, 10,000 orders, a year", f"{year.seconds:.2f} s, {year.megabytes:.0f} MB"]
    for name, years in (("over ten years", 10), ("released in the one year", 1)):
        more = typical_run(plant(100_000, years, folder))
        yield [f"ten times the orders, {name}", f"{more.seconds / year.seconds:.1f} x the time, "
               f"{more.megabytes / year.megabytes:.1f} x the memory"]
    times = {lots: [typical_run(long_queue(lots, folder), "--set", f"simulation.dispatch={rule}").seconds for rule in RULES]
             for lots in (25_000, 100_000)}
    growth = max(long / short for short, long in zip(*times.values()))
    yield ["100,000 lots queueing, the worst of the six rules",
           f"{max(times[100_000]):.2f} s, which is {growth:.1f} x the time for a quarter of the lots"]
    short = probe("runs", save(job_shop(20, 10), folder / "short.yaml"), 20_000)[0]
    yield [f"a run of {short['operations']} operations, inside a search", f"{short['runs_a_second']:,.0f} a second on a core"]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["work", "measured"], rows(Path(folder)))


if __name__ == "__main__":
    main()

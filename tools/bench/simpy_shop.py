#!/usr/bin/python3
"""The job shop of Law and Kelton's Simulation Modeling and Analysis, written as a SimPy user would.

usage: simpy_shop.py REPLICATIONS

It is the peer in the speed benchmark, and prints its operations and utilizations as JSON.
"""
import json
import random
import sys
from typing import Any, Iterator

import simpy

MACHINES = {"s1": 3, "s2": 2, "s3": 4, "s4": 3, "s5": 1}
ROUTES = {
    "one": [("s3", 0.5), ("s1", 0.6), ("s2", 0.85), ("s5", 0.5)],
    "two": [("s4", 1.1), ("s1", 0.8), ("s3", 0.75)],
    "three": [("s2", 1.2), ("s5", 0.25), ("s1", 0.7), ("s4", 0.9), ("s3", 1.0)],
}
SHARES = [0.3, 0.5, 0.2]
MEAN_GAP_H = 0.25
HORIZON_H = 2920


class Shop:
    def __init__(self, seed: int) -> None:
        self.env = simpy.Environment()
        self.random = random.Random(seed)
        self.groups = {name: simpy.Resource(self.env, capacity=count) for name, count in MACHINES.items()}
        self.busy_h = dict.fromkeys(MACHINES, 0.0)
        self.operations = 0
        self.env.process(self.arrivals())

    def arrivals(self) -> Iterator[Any]:
        routes = list(ROUTES.values())
        while True:
            yield self.env.timeout(self.random.expovariate(1 / MEAN_GAP_H))
            self.env.process(self.job(self.random.choices(routes, SHARES)[0]))

    def job(self, route: list[tuple[str, float]]) -> Iterator[Any]:
        for group, mean in route:
            with self.groups[group].request() as request:
                yield request
                hours = self.random.expovariate(2 / mean) + self.random.expovariate(2 / mean)
                yield self.env.timeout(hours)
            self.busy_h[group] += hours
            self.operations += 1


def main() -> None:
    shops = [Shop(seed) for seed in range(int(sys.argv[1]))]
    for shop in shops:
        shop.env.run(until=HORIZON_H)
    utilization = {
        name: sum(shop.busy_h[name] for shop in shops) / (count * HORIZON_H * len(shops))
        for name, count in MACHINES.items()
    }
    print(json.dumps({"operations": sum(shop.operations for shop in shops), "utilization": utilization}))


if __name__ == "__main__":
    main()

"""Holds `promise` against trying every way to hold a new order back, in a simulation of its own."""
import itertools
import json
import random

from support.program import ProgramTest

MACHINES = 3
NEW = "new"


def completions(orders, new_route=(), holds=()):
    """Hour by hour and first come, first served; the new order goes first wherever it has come."""
    routes = {**{name: route for name, (_, route) in orders.items()}, **({NEW: new_route} if new_route else {})}
    ready = {name: holds[0] if name == NEW else orders[name][0] for name in routes}
    releases, steps, free, done = dict(ready), dict.fromkeys(routes, 0), [0] * MACHINES, {}
    for now in itertools.count():
        for machine in range(MACHINES):
            waiting = [name for name in routes if name not in done and routes[name][steps[name]][0] == machine and ready[name] <= now]
            if free[machine] > now or not waiting:
                continue
            name = min(waiting, key=lambda one: (one != NEW, ready[one], releases[one], one))
            ready[name] = free[machine] = now + routes[name][steps[name]][1]
            steps[name] += 1
            if steps[name] == len(routes[name]):
                done[name] = ready[name]
            elif name == NEW:
                ready[name] = max(ready[name], holds[steps[name]])
        if len(done) == len(routes):
            return done


def routing(route):
    return [{"machines": f"m{machine}", "time": f"{hours}h"} for machine, hours in route]


class Promise(ProgramTest):
    def test_it_is_the_earliest_date_of_any_way_to_fit_the_order_in(self):
        for seed in range(30):
            dice = random.Random(seed)

            def route(steps):
                return [(machine, dice.randint(1, 4)) for machine in dice.sample(range(MACHINES), steps)]

            orders = {f"O{number}": (dice.randint(0, 5), route(dice.randint(1, 3))) for number in range(6)}
            new_route = route(2 + seed % 2)
            before = completions(orders)
            dues = {name: before[name] + dice.choice([0, 1, 2, 8]) for name in orders}
            earliest = 1000
            for holds in itertools.combinations_with_replacement(range(max(before.values()) + 1), len(new_route)):
                if holds[-1] + new_route[-1][1] < earliest:
                    after = completions(orders, new_route, holds)
                    if all(after[name] <= dues[name] for name in orders):
                        earliest = min(earliest, after[NEW])
            shop = {"machines": {f"m{machine}": {} for machine in range(MACHINES)}, "parts": {"p": {"routing": routing(new_route)}},
                    "orders": {name: {"part": "p", "routing": routing(steps), "release": f"{release}h", "due": f"{dues[name]}h"}
                               for name, (release, steps) in orders.items()}}
            answer = self.json("promise", self.write("s.yaml", json.dumps(shop)), "--part", "p", "--quantity", 1)
            self.assertEqual(answer["promise_s"], earliest * 3600, seed)

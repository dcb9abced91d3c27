#!/usr/bin/python3
"""How long a quote for three quantities takes, for parts of 40 operations in a busy shop.

usage: quotes.py SHOP MILL...

SHOP is a scenario with orders, and the MILLs are those of its machines on which the made-up parts can be cut. The last
of them also gets a clamping that offers five sides.
"""
import random
import sys
import tempfile
from pathlib import Path

from generated import DIRECTIONS, Scenario, save
from measuring import print_table, shoptwin

OPERATIONS = 40
TOOLS = 14
QUANTITIES = "10,100,1000"


def milled_part(seed: int, mills: list[str]) -> Scenario:
    """An overlay with the part `quoted`, whose features have up to three stages and lie on all six sides."""
    dice = random.Random(seed)
    tools = [f"quoted-{number}" for number in range(TOOLS)]
    operations: Scenario = {"base": {"directions": "-z", "tools": tools[0], "time": 2}}
    while len(operations) < OPERATIONS:
        feature = f"f{len(operations)}"
        common = {"feature": feature, "directions": dice.sample(DIRECTIONS, dice.randint(1, 2)),
                  "after": dice.sample(list(operations), min(len(operations), dice.randint(0, 1)))}
        for stage in ["rough", "semi-finish", "finish"][:min(dice.randint(1, 3), OPERATIONS - len(operations))]:
            operations[f"{feature}-{stage}"] = {**common, "stage": stage, "tools": dice.choice(tools),
                                                "time": round(dice.uniform(0.1, 0.8), 2)}
    clampings: Scenario = {side: {"directions": side, "fixture": "quoted-vise", "after": [] if side == "-z" else ["base"]}
                           for side in DIRECTIONS}
    clampings["five-sides"] = {"directions": [side for side in DIRECTIONS if side != "-z"], "fixture": "quoted-vise",
                               "machines": mills[-1], "after": ["base"]}
    return {"time_unit": "min", "fixtures": {"quoted-vise": {"count": 4, "setup_time": 45}},
            "tools": {name: {"life": 120, "price": 40, "replace_time": 3} for name in tools},
            "parts": {"quoted": {"machines": mills, "material_cost": 8, "clampings": clampings, "operations": operations}}}


def main(shop: Path, mills: list[str]) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in (1, 2, 3):
            part = save(milled_part(seed, mills), Path(folder, "part.yaml"))
            command = ["quote", shop, "--with", part, "--part", "quoted", "--quantity", QUANTITIES, "--json"]
            prices, dated = shoptwin(*command, "--no-date"), shoptwin(*command)
            answer = dated.json()
            rows.append([seed, len(answer["quotes"][0]["routes"]), len(answer["break_even"]), f"{prices.seconds:.2f} s",
                         f"{dated.seconds:.1f} s"])
    print_table(["part", "routes shown", "break-even quantities", "without dates", "with dates"], rows)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    main(Path(sys.argv[1]).resolve(), sys.argv[2:])

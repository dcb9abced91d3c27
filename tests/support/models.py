"""Makes CAD models from scripts for the project's modeller, whose commands are listed in tools/modeller/main.cpp."""
import os
import subprocess
from pathlib import Path
from unittest import mock

from support.program import PROGRAM, ProgramTest

MODELLER = Path(PROGRAM).with_name("shoptwin-modeller")

BLOCK = "add box 0 0 0 100 60 20\n"
# With a pocket of 40 x 30 x 10 and corners of radius 5, two holes of 8 through it, and a blind one of 10 in one end.
PLATE = BLOCK + """cut box 30 15 10 40 30 10 5
cut cylinder 10 10 0 0 0 20 8
cut cylinder 10 50 0 0 0 20 8
cut cylinder 100 30 10 -15 0 0 10
"""
# Diameters of 20, 40 and 24, with a cross hole in the thickest.
SHAFT = """add cylinder 0 0 0 0 0 30 20
add cylinder 0 0 30 0 0 40 40
add cylinder 0 0 70 0 0 50 24
cut cylinder 20 0 50 -8 0 0 6
"""


class ModelTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "cache"
        self.enterContext(mock.patch.dict(os.environ, SHOPTWIN_CACHE=str(self.cache)))

    def model(self, script, name="part.step"):
        subprocess.run([MODELLER, self.folder / name], input=script, text=True, check=True, stdout=subprocess.DEVNULL)
        return name

    def features(self, script):
        return self.json("features", self.model(script))

    def name_of(self, kind, diameter=None):
        """Of the first such feature of part.step."""
        return next(feature["name"] for feature in self.json("features", "part.step")["features"]
                    if feature["kind"] == kind and diameter in (None, feature.get("diameter_mm")))

    def shop(self, machines="m: {kind: mill}", part="", more=""):
        return self.write("shop.yaml", f"machines: {{{machines}}}\n"
                          f"parts: {{p: {{cad: part.step, material: aluminium, {part}}}}}\norders: {{A: {{part: p}}}}\n{more}")

    def plan(self, *arguments, **shop):
        return self.json("plan", self.shop(**shop), *arguments)["plans"]["p"]

    def part(self, *arguments, **shop):
        return self.json("part", self.shop(**shop), *arguments)


def cuts_of(plan):
    """For each operation in order, its setup's number from 0 and its JSON."""
    return {cut["operation"]: (number, cut) for number, setup in enumerate(plan["setups"]) for cut in setup["operations"]}


def codes_of(answer):
    return sorted({finding["code"] for finding in answer["findings"]})

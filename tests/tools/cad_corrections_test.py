"""What a user writes beside `cad`, and what becomes of a CAD part afterwards: files, stored runs, sheets and feedback."""
import re
import shutil
import unittest

from support.models import BLOCK, PLATE, ModelTest, codes_of, cuts_of
from support.program import EXAMPLES


class Corrections(ModelTest):
    def setUp(self):
        super().setUp()
        self.model(PLATE)
        self.pocket = self.name_of("pocket")
        self.hole = self.name_of("hole", 10)

    def test_a_typed_time_is_no_estimate_and_takes_no_factor(self):
        plain = self.part()["operations"]
        changed = self.part("--set", f"parts.p.operations.{self.pocket}-rough.time=2min", machines="m: {kind: mill, time_factor: 2}")["operations"]
        rough, finish = (changed[f"{self.pocket}-{stage}"] for stage in ("rough", "finish"))
        self.assertEqual((rough["time_s"], rough["estimated"], finish["estimated"]), ({"m": 120}, False, True))
        self.assertAlmostEqual(finish["time_s"]["m"], 2 * plain[f"{self.pocket}-finish"]["time_s"]["m"])

    def test_listed_machines_keep_their_estimates(self):
        part = self.part(machines="a: {kind: mill}, b: {kind: mill}, c: {kind: mill}",
                         part=f"machines: [a, b], operations: {{{self.pocket}-rough: {{machines: b, scrap: 1%}}}}")
        rough, finish = (part["operations"][f"{self.pocket}-{stage}"] for stage in ("rough", "finish"))
        self.assertEqual((list(rough["time_s"]), rough["estimated"], list(finish["time_s"])), (["b"], True, ["a", "b"]))

    def test_a_removed_operation_hands_on_its_place(self):
        before = self.part()["operations"]
        after = self.part(part=f"operations: {{{self.hole}-spot: null}}")
        self.assertEqual(after["operations"][f"{self.hole}-drill"]["after"], before[f"{self.hole}-spot"]["after"])
        self.assertEqual((len(after["operations"]), after["unmachined"]), (len(before) - 1, []))
        self.assertEqual(self.part(part=f"operations: {{{self.pocket}-rough: null, {self.pocket}-finish: null}}")["unmachined"], [self.pocket])

    def test_an_own_operation_follows_a_feature_between_first_and_last(self):
        plan = self.plan(machines="m: {kind: mill}, bench: {}",
                         part=f"operations: {{probe: {{machines: m, time: 20s, after: {self.pocket}}}}}, "
                              "first: {name: saw, machines: bench, time: 1min}, last: {name: deburr, machines: bench, time: 1min}")
        order = list(cuts_of(plan))
        self.assertEqual((order[0], order[-1], plan["setup_count"]), ("saw", "deburr", 5))
        self.assertLess(order.index(f"{self.pocket}-finish"), order.index("probe"))

    def test_a_revision_keeps_corrections_and_names_those_that_no_longer_fit(self):
        written = f"features: {{{self.hole}: {{fit: H7}}}}, operations: {{{self.pocket}-rough: {{time: 2min}}}}"
        self.model(PLATE + "cut cylinder 90 10 0 0 0 20 5\nturn 0 0 1 90")
        self.assertEqual(self.call("validate", self.shop(part=written)).stderr.count("warning"), 1)  # Of the missing tools.
        self.assertIn(f"{self.hole}-ream", self.part(part=written)["operations"])

        self.model(BLOCK + "cut box 25 15 10 40 30 10 5")
        done = self.call("validate", "shop.yaml", code=1)
        self.assertRegex(done.stderr, f"error: .*'{self.hole}' is no feature.*outdated-correction")
        self.assertIn(f"taken to be {self.name_of('pocket')}", done.stderr)
        self.assertEqual(self.part(part=written)["operations"][self.name_of("pocket") + "-rough"]["time_s"], {"m": 120})

    def test_a_number_is_understood_but_the_name_is_advised(self):
        done = self.call("part", self.shop(part="features: {hole-1: {fit: H7}}"))
        self.assertIn(f"{self.hole}-ream", done.stdout)
        self.assertIn(f"'hole-1' is taken to be {self.hole}", done.stderr)


class Afterwards(ModelTest):
    def test_the_written_part_and_a_stored_run_need_no_model(self):
        self.model(PLATE + "cut box 75 40 3 10 10 5")
        shop = self.shop(part=f"operations: {{{self.name_of('hole', 10)}-spot: null}}, notes: 'a: #1'")
        expected = self.json("run", shop)["variants"]["base"]
        self.call("part", shop, "-o", "part.yaml")
        text = (self.folder / "part.yaml").read_text()
        self.assertEqual(text.count("# Estimate: "), len(cuts_of(expected["plans"]["p"])))
        self.assertEqual(self.json("run", shop, "--with", "part.yaml")["variants"]["base"]["plans"], expected["plans"])
        (self.folder / "part.step").unlink()
        alone = self.write("alone.yaml", "include: part.yaml\nmachines: {m: {kind: mill}}\norders: {A: {part: p}}")
        self.assertEqual(self.json("run", alone)["variants"]["base"]["makespan_s"], expected["makespan_s"])
        self.assertIn("unmachined", codes_of(self.json("validate", alone, code=1)))
        self.assertIn("matches run 1", self.call("rerun", 1).stdout)

    def test_a_sheet_has_all_that_the_floor_needs(self):
        self.model(PLATE)
        first, second = self.name_of("hole", 8), self.name_of("pocket")
        shop = self.shop(more="fixtures: {big: {kind: vise}}\ntools: {t1: {kind: end-mill, diameter: 8, reach: 30}}",
                         part=f"notes: <b>Oil it, features: {{{first}: {{position: 0.01, to: {second}}}}}, "
                              f"operations: {{{second}-finish: {{notes: Climb}}}}")
        self.call("plan", shop, "-o", "sheets.html")
        self.call("validate", shop, "-o", "pack.html")
        for name in ("sheets.html", "pack.html"):
            sheets = [page for page in (self.folder / name).read_text().split('class="page"') if "data:image/png" in page]
            self.assertEqual(len(sheets), 3)
            words = re.sub(r"<[^>]*>", "", sheets[0])
            for wanted in ("Fixture: big", "the jaws grip", "end mill, 8 mm, reach 30", "Total: an estimated", "Cut without unclamping",
                           "Notes: &lt;b&gt;Oil it", f"Note on {second}-finish: Climb", "block of 104 x 64 x 28"):
                self.assertIn(wanted, words)

    def test_the_example_goes_through_feedback_and_calibration(self):
        shutil.copytree(EXAMPLES / "cad", self.folder, dirs_exist_ok=True)
        base = self.json("run", "shop.yaml")["variants"]["base"]
        self.call("optimize", "shop.yaml", "--evaluations", 200, "-o", "best.yaml")
        self.assertEqual(codes_of(self.json("validate", "shop.yaml", "--with", "best.yaml")), ["missing-tool"])
        self.assertLess(self.json("run", "shop.yaml", "--with", "best.yaml")["variants"]["base"]["makespan_s"], base["makespan_s"])
        self.call("promise", "shop.yaml", "--part", "drive-shaft", "--quantity", 10)

        self.call("plan", "shop.yaml", "-o", "plans.yaml")
        self.call("run", "shop.yaml", "--with", "plans.yaml", "--set", "machines.dmu.time_factor=1.5", "--log", "log.csv")
        self.call("calibrate", "shop.yaml", "--with", "plans.yaml", "--set", "tables.actuals=log.csv", "--no-progress", "-o", "learned.yaml")
        factor = float(re.search(r"dmu:.*?time_factor: ([\d.]+)", (self.folder / "learned.yaml").read_text(), re.S)[1])
        self.assertTrue(1.25 < factor < 1.55, factor)
        learned = self.json("part", "shop.yaml", "--part", "bearing-block", "--with", "learned.yaml")
        self.assertTrue(learned["operations"]["outline-rough"]["estimated"])


if __name__ == "__main__":
    unittest.main()

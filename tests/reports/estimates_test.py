"""How estimated times, programs and the steps under `first` and `last` are shown."""
from support.program import ProgramTest

SHOP = """
time_unit: min
machines: {saw: {}, dmu: {index_time: 1}}
fixtures: {rack: {}}
tools: {T1: {}, T2: {}}
parts:
  bracket:
    machines: dmu
    first: {machines: saw, fixture: rack, time: 2}
    operations: {top: {directions: +z, tools: T1, time: 5, estimated: true}, side: {directions: +x, time: 4, after: top}}
    clampings: {vise: {directions: [+z, +x]}}
  cover: {routing: {machines: dmu, pieces_per_load: 4, program: {file: op10.nc, tools: [T1, T2, T1], times: {dmu: [3, 5, 4]}}}}
orders: {A: {part: bracket, due: 2d}, B: {part: cover, quantity: 5, due: 2d}}
options: {second saw: {price: 100, machines: {saw: {count: 2}}}}
"""
NOTE = "These figures rest on estimated times for bracket."


class Estimates(ProgramTest):
    def setUp(self):
        super().setUp()
        self.shop = self.write("shop.yaml", SHOP)

    def test_a_plan_marks_its_estimated_operations_and_no_others(self):
        plans = self.json("plan", self.shop)["plans"]
        sawing, milling = plans["bracket"]["setups"]
        self.assertTrue(plans["bracket"]["estimated"])
        self.assertEqual([cut.get("estimated") for cut in milling["operations"]], [True, None])
        self.assertNotIn("estimated", plans["cover"])
        self.assertEqual((sawing["clamping"], sawing["fixture"], milling["clamping"]), (None, "rack", "vise"))
        cut = plans["cover"]["setups"][0]["operations"][0]
        self.assertEqual((cut["program"], cut["tool_set"]), ("op10.nc", ["T1", "T2", "T1"]))
        said = self.call("plan", self.shop).stdout
        self.assertEqual(said.count("on estimated times"), 1)
        self.assertRegex(said, r"top .* estimated\n")

    def test_every_result_names_the_parts(self):
        for command in (["run", self.shop], ["report"], ["optimize", self.shop, "--evaluations", "20"], ["remedy", self.shop],
                        ["promise", self.shop, "--part", "cover", "--quantity", "1"]):
            self.assertIn(NOTE, self.call(*command).stdout, command)
        self.call("report", "-o", "r.html")
        self.assertIn(NOTE, (self.folder / "r.html").read_text())

    def test_a_shop_without_estimates_has_no_note(self):
        self.assertNotIn("estimated", self.call("run", self.write("plain.yaml", SHOP.replace(", estimated: true", ""))).stdout)

    def test_the_pack_says_so_and_gives_a_programs_times_for_a_load(self):
        self.call("validate", self.shop, "-o", "pack.html")
        pack = (self.folder / "pack.html").read_text()
        for text in ("Estimated cutting time per piece", "Cutting time per load", "op10.nc"):
            self.assertIn(text, pack)

    def test_calibrate_tells_of_the_time_factor(self):
        rows = "".join(f"W{job},bracket,10,top,dmu,{600 * job + 1},{600 * job + 135},10\n" for job in range(60))
        self.write("log.csv", "order,part,quantity,step,machine,start (min),end (min),good\n" + rows)
        logged = self.write("logged.yaml", SHOP + "start: 2027-01-04\ntables: {actuals: log.csv}\n")
        # Of the 134 minutes, 40 are for the side and 19 for indexing. That leaves 75 where the estimate is 50.
        factor = self.json("calibrate", logged)["machines"]["dmu"]["time_factor"]
        self.assertAlmostEqual(factor, 1.5, delta=0.01)
        self.assertIn(f"a `time_factor` of {factor:.3g} on dmu (from 60 jobs)", self.call("calibrate", logged).stdout)

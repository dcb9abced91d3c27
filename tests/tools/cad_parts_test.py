"""A part's `cad`: its stock, operations, tools, clampings and times."""
import math
import unittest

from support.models import BLOCK, PLATE, SHAFT, ModelTest, codes_of, cuts_of

LATHE_AND_MILL = "l: {kind: lathe}, m: {kind: mill}"


def endings(part, feature):
    return [name[len(feature) + 1:] for name in part["operations"] if name.startswith(feature + "-")]


def tools_of(part, feature):
    return [tool for one in part["operations"].values() if feature in one["features"] for tool in one["tools"]]


class Stock(ModelTest):
    def test_a_block_has_its_allowance_and_more_to_grip(self):
        self.model(PLATE + "turn 1 2 3 40")
        for part, more, sizes in [("", "", "104 x 64 x 28"), ("allowance: 0", "", "100 x 60 x 20"), ("allowance: 0.1in", "", "105.1 x 65.1 x 29.1"),
                                  ("", "stock_sizes: [20, 30, 70]", "104 x 70 x 30"), ("stock: [25, 110, 70]", "", "110 x 70 x 25")]:
            self.assertEqual(self.part(part=part, more=more)["stock"]["description"], f"block of {sizes} mm")
        stock = self.part(more="materials: {aluminium: {density: 2800, price_per_kg: 5}}")["stock"]
        self.assertAlmostEqual(stock["kg"], 104 * 64 * 28 * 2.8e-6, places=5)
        self.assertAlmostEqual(stock["cost"], 5 * stock["kg"], places=4)
        self.assertRegex(self.refused("plan", self.shop(part="stock: [110, 70, 15]")), "shop.yaml:2:.*does not fit")

    def test_stock_with_nothing_to_grip_has_its_outline_cut_from_both_sides(self):
        self.model(BLOCK)
        cuts = cuts_of(self.plan(part="stock: [104, 64, 21]"))
        self.assertEqual([cuts[name][0] for name in ("outline-finish", "outline-rest-finish")], [0, 1])

    def test_a_fed_bar_is_parted_off(self):
        self.model("add cylinder 0 0 0 0 0 10 30\nadd cylinder 0 0 10 0 0 20 16")
        sawn = self.plan(machines="l: {kind: lathe}")
        fed = self.plan(machines="l: {kind: lathe, bar_feeder: true}")
        self.assertEqual((sawn["setup_count"], fed["setup_count"], list(cuts_of(fed))[-1]), (2, 1, "bar-part-off"))
        self.assertIn("34 mm diameter, 37 mm long", fed["stock"]["description"])
        self.assertEqual(self.plan(machines="l: {kind: lathe, bar_feeder: 32}")["setup_count"], 2)

    def test_a_casting_is_cut_only_where_it_has_stock(self):
        pocket = "cut box 30 15 10 40 30 20 5\n"
        self.model("add box 0 0 0 100 60 23\n" + pocket + "cut cylinder 85 30 0 0 0 23 14", "casting.step")
        self.model(BLOCK + pocket + "cut cylinder 85 30 0 0 0 20 20\ncut cylinder 10 10 0 0 0 20 8")
        part = self.part(part="stock: casting.step")
        self.assertEqual([endings(part, self.name_of(*one)) for one in [("pocket",), ("hole", 8), ("hole", 20)]],
                         [[], ["spot", "drill"], ["rough", "finish"]])
        self.assertEqual([one["directions"] for name, one in part["operations"].items() if name.startswith("face")], [["+z"]])
        self.model(BLOCK + "move 50 0 0", "casting.step")
        self.assertIn("outside this casting", self.refused("plan", "shop.yaml"))


class Clampings(ModelTest):
    def test_axes_and_stock_decide_the_setups(self):
        self.model(PLATE)
        counts = {(axes, allowance): self.plan(machines=f"m: {{kind: mill, axes: {axes}}}", part=f"allowance: {allowance}")["setup_count"]
                  for axes in (3, 4, 5) for allowance in (0, 2)}
        self.assertEqual(counts, {(3, 0): 2, (3, 2): 3, (4, 0): 1, (4, 2): 2, (5, 0): 1, (5, 2): 2})

    def test_a_shaft_on_each_kind_of_machine(self):
        self.model(SHAFT)
        for machines, route in [(LATHE_AND_MILL, "llm"), ("l: {kind: mill-turn}", "ll"), ("m: {kind: mill}", "mmm")]:
            self.assertEqual("".join(setup["machine"] for setup in self.plan(machines=machines)["setups"]), route)
        self.assertIn("needs a mill or driven tools", self.call("validate", self.shop("l: {kind: lathe}"), code=1).stderr)

    def test_the_chuck_never_covers_what_is_cut(self):
        self.model(SHAFT + "cut cylinder 12 0 80 -5 0 0 4\ncut cylinder 10 0 20 -5 0 0 5")
        cuts = cuts_of(self.plan(machines="l: {kind: mill-turn}"))
        self.assertEqual([cuts[self.name_of("hole", size) + "-drill"][0] for size in (4, 5)], [0, 1])

    def test_travel(self):
        self.model(PLATE)
        answer = self.json("validate", self.shop("m: {kind: mill, travel: [90, 90, 90]}"), code=1)
        self.assertEqual(codes_of(answer), ["too-large"])
        self.assertIn("`travel`", answer["findings"][0]["message"])
        plan = self.plan(machines="small: {kind: mill, travel: [90, 90, 90]}, large: {kind: mill, travel: [70, 110, 110]}")
        self.assertEqual({setup["machine"] for setup in plan["setups"]}, {"large"})
        # It lies on this table, but cannot stand on its end for the hole there.
        self.assertEqual(self.plan(machines="m: {kind: mill, travel: [200, 200, 50]}")["unmachined"], [self.name_of("hole", 10)])

    def test_a_fixture_must_open_wide_enough(self):
        self.model(PLATE)
        fixtures = "fixtures: {small: {kind: vise, opening: 40}, large: {kind: vise, opening: 3in}}"
        self.assertEqual([setup["fixture"] for setup in self.plan(more=fixtures)["setups"] if setup["clamping"][-1] == "z"], ["large"] * 2)
        self.assertIn("missing-fixture", codes_of(self.part(more="fixtures: {small: {kind: vise, opening: 40}}")))

    def test_later_clampings_locate_on_what_the_first_has_cut(self):
        self.model(PLATE)
        clampings = self.part()["clampings"]
        self.assertIn("outline-finish", clampings["vise-z"]["after"])
        self.assertRegex(clampings["vise-z"]["notes"], "rests on face-100x60-.*jaws grip face-100x20-.*60 mm apart")
        self.assertEqual(len(clampings["stock-vise+z"]["before"]), 1)


class Operations(ModelTest):
    def test_stages_follow_the_tolerance(self):
        self.model(BLOCK + "cut cylinder 20 30 0 0 0 20 8\ncut cylinder 60 30 0 0 0 20 25")
        small, large = self.name_of("hole", 8), self.name_of("hole", 25)
        for name, asked, stages in [(small, "", "spot drill"), (small, "fit: H7", "spot drill ream"), (small, "fit: H12", "spot drill"),
                                    (small, "ra: 0.8", "spot drill ream"), (small, "thread: M8", "spot drill tap"),
                                    (large, "tolerance: 0.02", "spot drill bore")]:
            self.assertEqual(endings(self.part(part=f"features: {{{name}: {{{asked}}}}}"), name), stages.split(), asked)
        for thread, drill in [("M8", 6.8), ("M8x1", 7), ("5/16-18 UNC", 6.5), ("3/8-16", 7.9)]:
            self.assertEqual(tools_of(self.part(part=f"features: {{{small}: {{thread: {thread}}}}}"), small)[1], f"drill-{drill}")
        self.assertIn("outdated-correction", codes_of(self.part(part=f"features: {{{small}: {{thread: M4}}}}")))

    def test_like_holes_are_one_operation(self):
        self.model(PLATE)
        self.assertEqual(len(self.part()["operations"][self.name_of("hole", 8) + "-drill"]["features"]), 2)

    def test_tools_fit_corners_and_depth(self):
        self.model(PLATE)
        pocket = self.name_of("pocket")
        tools = "wide: {kind: end-mill, diameter: 12}, short: {kind: end-mill, diameter: 10, reach: 8}"
        part = self.part(more=f"tools: {{{tools}, right: {{kind: end-mill, diameter: 5/16in, reach: 30}}}}")
        self.assertEqual(tools_of(part, pocket), ["right", "right"])
        part = self.part(more=f"tools: {{{tools}}}")
        self.assertEqual(tools_of(part, pocket), ["end-mill-8"] * 2)
        self.assertIn("end-mill-8", part["missing_tools"])

    def test_precedence(self):
        self.model(BLOCK + "cut box 20 10 14 60 40 6 5\ncut box 35 20 9 30 20 5 4\ncut cylinder 50 30 3 0 0 6 6")
        for seed in (1, 2):
            order = [name for name in cuts_of(self.plan("--seed", seed)) if not name.startswith("outline")]
            self.assertEqual([name.split("-")[1] + " " + name.split("-")[-1] for name in order[:7]],
                             ["100x60 face", "60x40 rough", "60x40 finish", "30x20 rough", "30x20 finish", "6 spot", "6 drill"])

    def test_the_top_of_an_island_comes_after_its_pocket(self):
        self.model(BLOCK + "cut box 10 10 5 80 40 15 5\nadd cylinder 40 30 5 0 0 8 14")
        self.assertEqual([one["after"] for name, one in self.part()["operations"].items() if name.startswith(self.name_of("face"))][0],
                         [self.name_of("pocket") + "-finish"])

    def test_a_tight_tolerance_ties_features_or_is_reported(self):
        self.model(PLATE)
        side, top = self.name_of("hole", 10), self.name_of("hole", 8)
        tied = f"features: {{{side}: {{position: 0.02, to: {top}}}}}"
        five_axes = "m: {kind: mill, axes: 5}"
        self.assertEqual(self.part(machines=five_axes, part=tied)["same_setup"], [[f"{side}-ream", f"{top}-drill"]])
        self.assertEqual(self.part(machines=five_axes, part=tied, more="reclamping_error: 0.01")["same_setup"], [])
        self.assertIn("tolerance", codes_of(self.part(part=tied)))
        cuts = list(cuts_of(self.plan(part=f"allowance: 0, features: {{{top}: {{position: 0.2, to: {side}}}}}")))
        self.assertLess(cuts.index(f"{side}-drill"), cuts.index(f"{top}-spot"))

    def test_a_drills_time_by_hand(self):
        self.model(BLOCK + "cut cylinder 50 30 0 0 0 20 10")

        def cutting_s(machine, more=""):
            part = self.part(machines=f"m: {{kind: mill, {machine}}}", part="allowance: 0", more=more)
            return part["operations"][self.name_of("hole") + "-drill"]["cutting_s"]
        # It feeds 2 + 20 + 3 mm at 2.5 x 0.08 mm a turn, and turns at 0.4 x 367 m/min unless the spindle is slower.
        self.assertAlmostEqual(cutting_s(""), 60 * 25 / 0.2 / (146_800 / math.pi / 10), places=3)
        self.assertAlmostEqual(cutting_s("spindle: {rpm: 1000}"), 60 * 25 / 0.2 / 1000, places=3)
        self.assertAlmostEqual(cutting_s("spindle: {kw: 0.1}"), math.pi * 25 * 20 * 0.641 * 1.6 / 80, places=3)
        self.assertAlmostEqual(cutting_s("", "materials: {aluminium: {cutting_speed: 36.7}}"), 10 * cutting_s(""), places=2)


class Unmachined(ModelTest):
    def test_it_is_refused_until_it_is_accepted_or_given_an_operation(self):
        self.model(BLOCK + "cut box 40 20 3 20 20 10\ncut cylinder 50 30 13 0 0 7 6")
        answer = self.json("validate", self.shop("m: {kind: mill, axes: 5}"), code=1)
        [message] = [one["message"] for one in answer["findings"] if one["code"] == "unmachined"]
        self.assertRegex(message, r"faces #\d+.* (39[5-9]\d|40[0-4]\d) mm3")
        self.assertIn("[unmachined]", self.call("run", "shop.yaml").stderr)
        [cavity] = self.plan()["unmachined"]
        for mend in (f"accept_faces: {cavity}", f"operations: {{erode: {{feature: {cavity}, machines: m, time: 1h}}}}"):
            self.call("validate", self.shop(part=mend))

    def test_bad_keys_are_refused_at_their_line(self):
        self.model(PLATE)
        hole = self.name_of("hole")
        for shop, cause in [({"machines": "m: {}"}, "has a `kind`"), ({"machines": "m: {kind: lathe}"}, "not round"),
                            ({"machines": "m: {kind: mill, travel: [1, 2]}"}, "x, y and z"), ({"machines": "m: {kind: mill, axes: 6}"}, "axes"),
                            ({"part": "allowance: 2 furlongs"}, "not a length"), ({"part": "routing: {machines: m}"}, "`first` and `last`"),
                            ({"part": f"features: {{{hole}: {{thread: big}}}}"}, "like M8"), ({"part": f"features: {{{hole}: {{fit: 7}}}}"}, "like H7"),
                            ({"part": "stock: [40, 120]"}, "not round"), ({"more": "tools: {t: {kind: drill}}"}, "diameter")]:
            self.assertRegex(self.refused("plan", self.shop(**shop)), rf"shop.yaml:\d+:\d+: error: .*{cause}")
        self.assertIn("did you mean", self.refused("plan", self.shop(), "--set", "parts.p.material=titanum"))


if __name__ == "__main__":
    unittest.main()

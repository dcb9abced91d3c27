"""`shoptwin features`, on models that the project's modeller makes."""
import collections
import math
import os
import random
import re
import unittest

from support.models import BLOCK, MODELLER, PLATE, SHAFT, ModelTest
from support.program import EXAMPLES

SIZES = ("diameter_mm", "depth_mm", "width_mm", "corner_radius_mm")


def kinds_of(answer):
    return collections.Counter((feature["kind"], feature["through"]) for feature in answer["features"])


def only(answer, kind):
    [feature] = [feature for feature in answer["features"] if feature["kind"] == kind]
    return feature


def whatever_the_export(answer):
    """What must be the same in every export of a part."""
    return [(feature["name"], feature["through"], len(feature["directions"]), [round(feature.get(size, 0), 1) for size in SIZES])
            for feature in answer["features"] + answer["other_names"]]


class Kinds(ModelTest):
    def test_a_plate_is_measured_and_each_face_is_in_one_place(self):
        answer = self.features(PLATE)
        pocket_area = 40 * 30 - (4 - math.pi) * 25
        self.assertAlmostEqual(answer["volume_mm3"], 120_000 - 10 * pocket_area - math.pi * (2 * 16 * 20 + 25 * 15), delta=0.1)
        self.assertEqual((answer["box_mm"], len(answer["stock_faces"]), answer["unrecognised"]), ([100, 60, 20], 6, []))
        faces = answer["stock_faces"] + [face for feature in answer["features"] for face in feature["faces"]]
        in_file = re.findall(r"#(\d+) = ADVANCED_FACE", (self.folder / "part.step").read_text())
        self.assertEqual(sorted(faces), sorted(map(int, in_file)))
        pocket = only(answer, "pocket")
        self.assertEqual([pocket.get(size) for size in SIZES] + [pocket["directions"]], [None, 10, 30, 5, ["+z"]])
        holes = [(hole["diameter_mm"], hole["depth_mm"], hole["through"], sorted(hole["directions"]))
                 for hole in answer["features"] if hole["kind"] == "hole"]
        self.assertEqual(holes, [(10, 15, False, ["+x"])] + 2 * [(8, 20, True, ["+z", "-z"])])

    def test_each_kind(self):
        for script, kind, through, sizes, directions in [
            ("cut box 40 0 14 12 60 6", "slot", True, {"width_mm": 12, "depth_mm": 6}, ["+z"]),
            ("cut box 40 0 14 12 30 6\ncut cylinder 46 30 14 0 0 6 12", "slot", False, {"width_mm": 12, "corner_radius_mm": 6}, ["+z"]),
            ("cut prism 0 60 0 40 0 20 60 0 20 50 0 12", "slot", True, {"depth_mm": 8}, ["+z"]),
            ("cut prism 0 60 0 40 0 20 60 0 20 50 0 10", "slot", True, {"depth_mm": 10}, ["+z"]),
            ("cut prism 0 60 0 44 0 20 56 0 20 60 0 12 40 0 12", "slot", True, {"depth_mm": 8}, ["+z"]),
            ("cut box 45 0 12 10 60 8\ncut box 41 0 6 18 60 6", "slot", True, {"depth_mm": 14, "width_mm": 10}, ["+z"]),
            ("cut box 0 0 15 100 12 5", "step", True, {"depth_mm": 5, "width_mm": 12}, ["-y", "+z"]),
            ("cut box -20 -20 15 50 40 5 4", "step", False, {"corner_radius_mm": 4}, ["+z"]),
            ("cut box 30 20 0 30 20 20 3", "passage", True, {"width_mm": 20, "depth_mm": 20}, ["+z", "-z"]),
            ("cut box 30 25 0 40 10 20\ncut box 30 25 0 10 25 20", "passage", True, {"width_mm": 10}, ["+z", "-z"]),
            ("cut box 20 10 12 50 15 8\ncut box 20 10 12 15 40 8", "pocket", False, {"depth_mm": 8, "width_mm": 15}, ["+z"]),
            ("cut box 20 10 12 60 40 8 4\nadd cylinder 50 30 12 0 0 8 16", "pocket", False, {"depth_mm": 8}, ["+z"]),
            ("cut cylinder 50 30 17 0 0 3 40\nadd cylinder 50 30 17 0 0 3 32", "groove", False, {"width_mm": 4, "depth_mm": 3}, ["+z"]),
            ("cut box 10 10 18 80 40 2 9\nadd box 13 13 18 74 34 2 6", "groove", False, {"width_mm": 3, "depth_mm": 2}, ["+z"]),
            ("cut prism 0 60 0 0 0 20 100 0 20 100 0 8", "face", False, {}, None),
            ("chamfer 2 50 0 20", "chamfer", False, {"width_mm": 2}, None),
            ("fillet 6 0 0 10", "fillet", False, {"corner_radius_mm": 6}, ["+z", "-z"]),
            ("cut sphere 50 30 40 56", "surface", False, {}, ["+z"]),
            ("cut cylinder 50 30 0 0 0 20 6.6\ncut cylinder 50 30 13 0 0 7 11\ncut cylinder 50 30 19 0 0 1 11 13",
             "hole", True, {"diameter_mm": 6.6, "depth_mm": 20}, ["+z"]),
            ("cut cylinder 50 30 10 0 0 10 8\ncut cylinder 50 30 8 0 0 2 0 8", "hole", False, {"depth_mm": 10}, ["+z"]),
        ]:
            with self.subTest(script):
                answer = self.features(BLOCK + script)
                self.assertEqual(kinds_of(answer), {(kind, through): 1})
                [feature] = answer["features"]
                for size, value in sizes.items():
                    self.assertAlmostEqual(feature[size], value, delta=0.05, msg=size)
                if directions:
                    self.assertEqual(feature["directions"], directions)

    def test_a_boss_is_a_profile_on_a_face(self):
        answer = self.features(BLOCK + "add box 30 20 20 30 20 8 3")
        self.assertEqual(kinds_of(answer), {("face", False): 1, ("profile", False): 1})
        self.assertEqual(only(answer, "profile")["depth_mm"], 8)

    def test_a_turned_part_with_grooves_outside_and_inside(self):
        answer = self.features(SHAFT + """cut cylinder 0 0 100 0 0 3 30
            add cylinder 0 0 100 0 0 3 20
            chamfer 1 10 0 0
            cut cylinder 0 0 0 0 0 20 10
            cut cylinder 0 0 8 0 0 2 12""")
        self.assertEqual((answer["bar_diameter_mm"], len(answer["stock_faces"]), answer["unrecognised"]), (40, 3, []))
        found = sorted((feature["kind"], feature.get("diameter_mm", 0), *feature["directions"]) for feature in answer["features"])
        self.assertEqual(found, [("chamfer", 0, "-z"), ("groove", 12, "-z"), ("groove", 20, "+z"), ("hole", 6, "+x"), ("hole", 10, "-z"),
                                 ("turned", 20, "-z"), ("turned", 24, "+z"), ("turned", 24, "+z")])

    def test_a_hexagon_is_one_profile_and_a_neck_is_no_groove(self):
        answer = self.features("""add prism 0 0 8 10 0 0 5 8.66 0 -5 8.66 0 -10 0 0 -5 -8.66 0 5 -8.66 0
            add cylinder 0 0 8 0 0 30 14 8
            add sphere 0 0 42 12""")
        self.assertEqual(kinds_of(answer), {("profile", False): 1, ("turned", False): 1})

    def test_features_that_cut_into_each_other(self):
        # A slot cuts a pocket and a passage in two, and a step takes the rim off a hole.
        answer = self.features(BLOCK + """cut box 0 27 4 100 6 16
            cut box 10 15 12 20 30 8
            cut box 50 0 8 10 60 6
            cut box 85 0 14 15 60 6
            cut cylinder 85 10 5 0 0 15 8""")
        self.assertEqual(kinds_of(answer), {("slot", True): 1, ("pocket", False): 1, ("passage", True): 1, ("step", True): 1, ("hole", False): 1})

    def test_a_direction_is_listed_only_if_nothing_is_in_the_way(self):
        # The hole in the channel's near wall would be drilled from inside only through the far wall.
        answer = self.features(BLOCK + "cut box 20 0 5 60 60 15\ncut cylinder 0 30 12 20 0 0 6")
        self.assertEqual(only(answer, "hole")["directions"], ["-x"])

    def test_a_slanted_hole_has_a_label_and_a_vector(self):
        answer = self.features(BLOCK + "cut cylinder 50 30 8 9 0 18 6")
        [label] = only(answer, "hole")["directions"]
        self.assertEqual(answer["direction_vectors"][label], [round(1 / math.sqrt(5), 4), 0, round(2 / math.sqrt(5), 4)])

    def test_a_closed_cavity_is_unrecognised(self):
        answer = self.features(BLOCK + "cut box 40 20 5 20 20 10")
        self.assertEqual((len(answer["unrecognised"]), answer["features"]), (6, []))


class Exports(ModelTest):
    def test_the_answer_is_the_same_however_a_part_lies_or_is_written(self):
        chance = random.Random(1)
        for example in ("bearing-block", "drive-shaft"):
            script = (EXAMPLES / "cad" / f"{example}.model").read_text()
            expected = self.json("features", EXAMPLES / "cad" / f"{example}.step")
            for style in ("", "halves", "inches", "splines", "halves\ninches"):
                numbers = [round(chance.uniform(-180, 180), 1) for _ in range(7)]
                motion = "turn {} {} {} {}\nmove {} {} {}\n".format(*numbers)
                with self.subTest(example=example, style=style, motion=motion):
                    answer = self.features(script + motion + style)
                    self.assertEqual(whatever_the_export(answer), whatever_the_export(expected))
                    self.assertAlmostEqual(answer["volume_mm3"] / expected["volume_mm3"], 1, delta=1e-4)

    def test_the_order_and_names_of_faces_are_no_evidence(self):
        expected = self.features(PLATE)
        text = (self.folder / "part.step").read_text().replace("ADVANCED_FACE(''", "ADVANCED_FACE('slot'")
        shell = re.search(r"CLOSED_SHELL\('',\(([^)]*)\)", text)[1]
        self.write("other.step", text.replace(shell, ",".join(reversed(shell.split(",")))))
        self.assertEqual(self.json("features", "other.step"), expected)

    def test_a_revision_keeps_the_names_of_what_it_leaves(self):
        before = {feature["name"] for feature in self.features(PLATE)["features"]}
        after = {feature["name"] for feature in self.features(PLATE + "cut cylinder 20 30 0 0 0 20 8")["features"]}
        self.assertEqual((len(before), len(after), before - after), (4, 5, set()))

    def test_tolerances_are_read_in_their_own_units(self):
        answer = self.features(PLATE)
        first, second = (feature["faces"][0] for feature in answer["features"] if feature.get("diameter_mm") == 8)
        text = (self.folder / "part.step").read_text()
        self.write("ap242.step", text.replace("ENDSEC;\nEND-ISO", f"""
            #9001=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
            #9002=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9001);
            #9003=(CONVERSION_BASED_UNIT('INCH',#9002)LENGTH_UNIT()NAMED_UNIT(*));
            #9010=DATUM_FEATURE('',$,#4,.T.); #9011=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#9010,#10,#{first});
            #9012=DATUM('',$,#4,.F.,'A'); #9013=SHAPE_ASPECT_RELATIONSHIP('',$,#9010,#9012);
            #9014=DATUM_REFERENCE_COMPARTMENT('',$,#4,.F.,#9012,$); #9015=DATUM_SYSTEM('',$,#4,.F.,(#9014));
            #9020=SHAPE_ASPECT('',$,#4,.T.); #9021=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#9020,#10,#{second});
            #9022=(LENGTH_MEASURE_WITH_UNIT()MEASURE_WITH_UNIT(LENGTH_MEASURE(0.001),#9003)); /* a comment; with a #1 */
            #9023=(GEOMETRIC_TOLERANCE('','',#9022,#9020)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#9015))POSITION_TOLERANCE());
            #9030=DIMENSIONAL_SIZE(#9020,'diameter'); #9031=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.),#9001);
            #9032=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.015),#9001); #9033=TOLERANCE_VALUE(#9031,#9032);
            #9034=PLUS_MINUS_TOLERANCE(#9033,#9030);
            ENDSEC;\nEND-ISO"""))
        read = self.json("features", "ap242.step")
        self.assertEqual([(datum["label"], datum["faces"]) for datum in read["datums"]], [("A", [first])])
        self.assertEqual([(one["kind"], one["zone_mm"], one["faces"], one["datums"]) for one in read["tolerances"]],
                         [("position", 0.0254, [second], ["A"])])
        self.assertEqual([(one["kind"], one["zone_mm"]) for one in read["dimensions"]], [("size", 0.015)])
        (self.folder / "ap242.step").replace(self.folder / "part.step")
        part = self.part()
        self.assertEqual([[name.rsplit("-", 1)[1] for name in group] for group in part["same_setup"]], [["drill", "ream"]])

    def test_the_page_shows_a_name_as_text(self):
        name = self.model(PLATE, "<b>.step")
        self.call("features", name, "-o", "features.html")
        page = (self.folder / "features.html").read_text()
        self.assertEqual((page.count("data:image/png"), page.count("<b>"), page.count("&lt;b&gt;.step")), (4, 0, 2))


class BadFiles(ModelTest):
    def test_each_is_refused_with_its_cause(self):
        whole = (self.folder / self.model(PLATE)).read_text()
        for text, cause in [("", "is empty"), ("solid mesh\nendsolid\n", "not a STEP file"), ("PK\3\4", "compressed"),
                            (whole[:len(whole) // 2], "cut short"), (re.sub(r"#30 = .*?;", "", whole, flags=re.S), "#30, which is missing"),
                            (re.sub(r"(CLOSED_SHELL\('',\()#\d+,", r"\1", whole), "damaged"),
                            (whole.replace(".MILLI.", ".KILO."), "check the unit")]:
            with self.subTest(cause):
                self.assertRegex(self.refused("features", self.write("bad.step", text)), f"^bad.step: error: .*{cause}")
        self.assertIn("only surfaces", self.refused("features", self.model(BLOCK + "surfaces")))
        with open(self.folder / "huge.step", "wb") as huge:
            huge.truncate(101 << 20)
        self.assertIn("100 MiB, the limit; export the part alone", self.refused("features", "huge.step"))
        self.assertIn("shoptwin features part.step", self.refused("plan", "part.step"))

    def test_several_solids_need_a_choice(self):
        two = BLOCK + "apart box 200 0 0 10 10 10\n"
        self.assertIn("assembly of 2 solids", self.refused("features", self.model(two + "assembly")))
        self.assertIn("has 2 solids", self.refused("features", self.model(two)))
        self.assertEqual([self.json("features", "part.step", "--solid", number)["volume_mm3"] for number in (1, 2)], [120_000, 1000])
        self.assertIn("'3' is not one solid", self.refused("features", "part.step", "--solid", 3))
        self.assertIn("14 x 14", self.part(part="solid: 2")["stock"]["description"])

    def test_damage_anywhere_never_takes_the_program_down(self):
        whole = (self.folder / self.model(PLATE)).read_text()
        numbers = list(re.finditer(r"(?<=[(,])(#\d+|-?\d+\.\d*)", whole))
        chance = random.Random(2)
        for _ in range(int(os.environ.get("SHOPTWIN_DAMAGED_MODELS", 12))):
            one, other = chance.sample(numbers, 2)
            done = self.start("features", self.write("bad.step", whole[:one.start()] + other[0] + whole[one.end():]))
            errors = done.communicate()[1]
            self.assertTrue(done.returncode == 0 or (done.returncode == 2 and errors.startswith("bad.step: error")), errors)

    def stand_in(self, script):
        (self.folder / self.write("stand-in", "#!/bin/sh\n" + script)).chmod(0o755)
        return {**os.environ, "SHOPTWIN_CAD": str(self.folder / "stand-in")}

    def test_a_missing_or_crashing_geometry_program(self):
        self.model(PLATE)
        missing = {**os.environ, "SHOPTWIN_CAD": str(self.folder / "none")}
        self.assertIn("install the package shoptwin-cad", self.refused("features", "part.step", env=missing))
        for script, cause in [("kill -SEGV $$", "crashed"), ("kill -XCPU $$", "more than 60 s"), ("exit 127", "OpenCASCADE"),
                              ("echo something", "another release")]:
            self.assertIn(cause, self.refused("features", "part.step", env=self.stand_in(script)))

    def test_the_cache_goes_by_content_and_survives_damage(self):
        counting = self.stand_in(f'echo >>calls; exec "{MODELLER.with_name("shoptwin-cad")}" "$@"')

        def calls_after(name):
            self.call("features", name, env=counting)
            return len((self.folder / "calls").read_text())
        self.assertEqual(calls_after(self.model(PLATE)), 1)
        self.assertEqual(calls_after(self.write("copy.step", (self.folder / "part.step").read_text())), 1)
        [kept] = self.cache.iterdir()
        kept.write_bytes(kept.read_bytes()[:-9])
        self.assertEqual(calls_after("part.step"), 2)
        self.assertEqual(calls_after(self.model(SHAFT)), 3)


if __name__ == "__main__":
    unittest.main()

"""What the reports, the database and the release pack say about pools, magazines, tool sets and skills."""
import contextlib
import sqlite3

import openpyxl
from support.cells import FOUR_LOADS, NIGHT, TAKING_TURNS, tools_in_rotation
from support.program import EXAMPLES, TWO_HOURS, ProgramTest

MINUTE, HOUR = 60, 3600

SKILLED = """
time_unit: min
crews: {setters: {}, riggers: {count: 2}}
machines: {vmc: {magazine: 6, tool_load_time: 2, setup_time: 20, resident: FM}}
fixtures: {vise: {mount_time: 15}}
tools: {FM: {}, D8: {life: 60, sisters: 2}}
parts:
  p: {routing: {machines: vmc, fixture: vise, tool_set: {FM: 2, D8: 3}, prepare_time: 25, setup_crew: setters, crew: riggers, people: 2}}
orders: {A: {part: p, material_date: 2h, due: 150}}
"""


class CellTest(ProgramTest):
    def sheet(self, file, name):
        header, *rows = openpyxl.load_workbook(self.folder / file)[name].values
        return [dict(zip(header, row)) for row in rows]


class UnmannedRunning(CellTest):
    def setUp(self):
        super().setUp()
        self.said = self.call("run", self.write("shop.yaml", NIGHT)).stdout

    def test_it_says_for_how_long_the_pool_runs_and_what_stops_it(self):
        sentence = "In its one unmanned period of 8 h, hmc runs on for 4 h 10 min. Then it stops, because it had cut all its pallets."
        self.assertIn(sentence, self.said)
        self.assertIn(sentence, self.call("report").stdout)
        self.assertIn("hmc runs through its one unmanned period of 8 h without a stop.", self.call("report", "--variant", "six").stdout)
        self.assertEqual(self.json("report")["variants"]["base"]["machines"]["hmc"]["unmanned_periods"],
                         [{"stopped_by": "pallets", "subject": None, "periods": 1, "length_s": 8 * HOUR, "ran_s": 250 * MINUTE}])
        self.assertEqual(self.rows("SELECT run_id, machine, stopped_by, periods, length_s, ran_s FROM unmanned_summary"),
                         [(1, "hmc", "pallets", 1, 8 * HOUR, 250 * MINUTE), (2, "hmc", "ran_through", 1, 8 * HOUR, 8 * HOUR)])
        self.call("report", "-o", "r.html")
        self.assertEqual((self.folder / "r.html").read_text().count(sentence), 2, "in the summary and in its own section")
        self.call("report", "-o", "r.xlsx")
        (row,) = self.sheet("r.xlsx", "Unmanned running")
        self.assertAlmostEqual(row["Time after the stop (h)"], 230 / 60)

    def test_the_station_has_a_utilization_and_costs_no_machine_hours(self):
        base = self.json("report")["variants"]["base"]
        self.assertAlmostEqual(base["machines"]["hmc"]["station_utilization"], 60 / 970)
        self.assertAlmostEqual(self.rows("SELECT station_utilization FROM machine_summary WHERE run_id = 1")[0][0], 60 / 970)
        self.assertEqual(base["costs"]["machines"], 12 * 100)
        self.assertIn("A pool's machine hours are its spindle's", self.said)

    def test_a_comparison_shows_what_more_pallets_changed(self):
        self.assertRegex(self.said, r"hmc +six .* 8 h \(\+3 h 50 min\) +it did not stop")
        self.assertRegex(self.call("compare", 1, 2).stdout, r"Mean unmanned run of hmc +4 h 10 min +8 h +\+3 h 50 min")
        self.assertEqual(self.json("compare", 1, 2)["difference"]["machines"]["hmc"]["mean_unmanned_run_s"], 230 * MINUTE)

    def test_a_worn_tool_is_named(self):
        worn = "tools: {drill: {life: 2h, sisters: 1, replace_time: 2min}}\nparts: {p: {routing: {machines: hmc, time: 2h, tools: drill}}}"
        said = self.call("run", "shop.yaml", "--with", self.write("worn.yaml", worn)).stdout
        self.assertIn("runs on for 2 h 10 min. Then it stops, because tool drill was worn, with no fresh sister.", said)
        self.assertEqual(self.rows("SELECT stopped_by, subject FROM unmanned_summary WHERE run_id = 3"), [("worn_tool", "drill")])


class ResidentTools(CellTest):
    def advice(self, *changes, shop=tools_in_rotation(1)):
        self.call("run", self.write("shop.yaml", shop), *(word for change in changes for word in ("--set", change)))
        self.report = self.json("report")
        return {name: tool["advice"] for name, tool in self.report["magazines"]["vmc"]["tools"].items()}

    def loads_with_the_advice(self):
        run = self.report["variants"]["base"]["run_id"]
        again = self.json("rerun", run, "--with", self.write("resident.yaml", self.report["resident_overlay"]))
        return again["variants"]["base"]["machines"]["vmc"]["tool_loads"]

    def test_the_advice_leaves_a_setup_its_pockets_and_does_what_it_says(self):
        self.assertEqual(self.advice(), {"a": "make_resident", "b": "no_room", "c": "no_room"})
        self.assertEqual(self.report["magazines"]["vmc"]["trial"], {"replications": 1, "loads_before": 12, "loads_after": 8, "first_loads": 1})
        self.assertIn("Make a resident. By a trial on this same work, that would lower its tool loads from 12 to an estimated 8, besides 1",
                      self.call("report").stdout)
        self.assertEqual(self.loads_with_the_advice(), 8)

    def test_the_only_copy_of_a_tool_is_left_to_another_machine_that_needs_it(self):
        advice = self.advice("tools.a.count=1", "machines.other={}", "parts.x={routing: {machines: other, time: 1min, tools: a}}",
                             "orders.X={part: x, release: 20h}")
        self.assertEqual(advice, {"a": "too_few_copies", "b": "make_resident", "c": "no_room"})
        self.assertEqual(self.loads_with_the_advice(), 8)

    def test_tools_that_are_loaded_at_the_start_make_room(self):
        self.advice("machines.vmc.loaded=[c, b]")
        self.assertEqual(self.loads_with_the_advice(), self.report["magazines"]["vmc"]["trial"]["loads_after"])

    def test_nothing_is_advised_that_would_add_loads_or_save_none(self):
        # With all orders in the queue, the machine knows best which tool to take out.
        self.assertEqual(sorted(self.advice(shop=tools_in_rotation(0)).values()), ["no_gain", "no_room", "no_room"])
        self.assertIsNone(self.report["resident_overlay"])
        self.assertEqual(set(self.advice("machines.vmc.magazine=3").values()), {"not_reloaded"})
        self.assertIsNone(self.report["resident_overlay"])


class ToolsAndPeople(CellTest):
    def test_a_plan_shows_its_tool_set_and_its_skills(self):
        (setup,) = self.json("plan", self.write("shop.yaml", SKILLED))["plans"]["p"]["setups"]
        self.assertEqual((setup["operations"][0]["tool"], setup["operations"][0]["tool_set"]), (None, ["FM", "D8"]))
        self.assertEqual([setup[key] for key in ("setup_crew", "crew", "people", "prepare_s")], [["setters"], ["riggers"], 2, 25 * MINUTE])
        self.assertRegex(self.call("plan", "shop.yaml").stdout, r"FM \+ D8 .*25 min +setters +riggers +2")

    def test_the_waits_for_material_and_preparation_are_put_in_words(self):
        self.call("run", self.write("shop.yaml", SKILLED))
        said = self.call("report", "--order", "A").stdout
        self.assertIn("after waiting for its material", said)
        self.assertRegex(said, r"(?s)waiting for its material +2 h.*being prepared for vmc +25 min")
        self.assertEqual(self.rows("SELECT material_s FROM order_summary"), [(2 * HOUR,)])

    def test_a_machine_that_waits_for_a_skill_names_that_crew(self):
        self.call("run", self.write("shop.yaml", """crews: {welders: {}}
machines: {m: {count: 2}}
parts: {p: {routing: {machines: m, time: 1min, setup_time: 10h, setup_crew: welders}}, q: {routing: {machines: m, time: 1min, setup_time: 10h, setup_crew: welders}}}
orders: {A: {part: p}, B: {part: q}}"""))
        self.assertIn("The busiest crew there is welders", self.call("report").stdout)

    def test_the_stock_of_tools_is_set_against_those_used_up(self):
        # Six cuts wear out six drills, and the last of them is never replaced.
        shop = self.write("shop.yaml", """machines: {m: {}}
tools: {drill: {life: 1h, on_hand: 2}}
parts: {p: {routing: {machines: m, tools: drill, time: 1h}}}
orders: {A: {part: p, quantity: 6}}""")
        self.assertEqual(self.json("run", shop)["variants"]["base"]["tools"]["drill"], {"replaced": 5, "needed": 5, "on_hand": 2, "to_buy": 3})
        self.assertRegex(self.call("report").stdout, r"(?s)buy 3 more of drill.*drill +1 h +5 +2 +3")
        self.assertIn("has enough for this work", self.call("run", shop, "--set", "tools.drill.on_hand=5").stdout)
        random = self.json("run", shop, "--set", "parts.p.routing.time={distribution: uniform, min: 10min, max: 50min}", "--replications", 20)
        replaced = sorted(count for count, in self.rows("SELECT replaced FROM resource_summary WHERE run_id = 3"))
        self.assertEqual(random["variants"]["base"]["tools"]["drill"]["needed"], replaced[17])

    def test_a_shop_that_uses_none_of_this_gets_no_new_section(self):
        self.call("run", self.write("shop.yaml", TWO_HOURS + "what_if: {two: {machines: {m: {count: 2}}}}"), "--report", "r.xlsx")
        self.call("report", "-o", "r.html")
        book = openpyxl.load_workbook(self.folder / "r.xlsx")
        texts = [self.call("report").stdout, self.call("compare", 1, 2).stdout, (self.folder / "r.html").read_text().split("<body>")[1].split("<script")[0],
                 str([(sheet.title, next(sheet.values)) for sheet in book])]
        for text in texts:
            self.assertNotRegex(text, "(?i)unmanned|magazine|station|tool loads|stock")


class Stored(CellTest):
    def test_a_stored_run_gives_the_reports_of_the_live_one(self):
        live = self.json("run", EXAMPLES / "horizontal-cell.yaml", "--replications", 2, "--report", "live.html")
        self.assertEqual(self.json("report")["variants"], live["variants"])
        self.call("report", "-o", "stored.html")
        self.assertTrue((self.folder / "stored.html").read_text() == (self.folder / "live.html").read_text())
        self.assertIs(self.json("rerun", 1)["matches"], True)

    def test_shards_merge_to_the_whole(self):
        shop = [EXAMPLES / "horizontal-cell.yaml", "--replications", 2, "--set", "what_if=null"]
        whole = self.json("run", *shop, "--db", "whole.db")
        for index in (1, 2):
            self.call("run", *shop, "--shard", f"{index}/2", "--db", f"{index}.db")
        self.assertEqual(self.json("merge", "2.db", "1.db")["variants"], whole["variants"])
        for view in ("machine_summary", "tool_summary", "unmanned_summary", "station_timeline", "tool_moves"):
            self.assertTrue(self.rows(f"SELECT * FROM {view}"), view)
            self.assertCountEqual(self.rows(f"SELECT * FROM {view}"), self.rows(f"SELECT * FROM {view}", "whole.db"), view)

    def test_the_views_have_the_loads_and_the_moves(self):
        self.call("run", self.write("shop.yaml", FOUR_LOADS))
        self.assertEqual(self.rows("SELECT tool_loads, station_utilization FROM machine_summary"), [(4, None)])
        self.assertEqual(self.rows("SELECT tool, lots, loads FROM tool_summary ORDER BY 1"), [("a", 2, 1), ("b", 2, 1), ("c", 2, 1), ("d", 1, 1)])
        self.assertEqual(self.rows("SELECT order_id, start_s / 60, tool, copies FROM tool_moves ORDER BY position"),
                         [("A", 0, "b", 1), ("A", 0, "a", 1), ("B", 20, "c", 1), ("C", 35, "b", -1), ("C", 35, "d", 1)])

    def test_a_repeat_notices_a_difference_at_the_station_or_in_the_magazine(self):
        for shop, change in ((TAKING_TURNS, "station_stretch SET start_ms = start_ms + 1"), (FOUR_LOADS, "tool_move SET copies = 2")):
            run = self.json("run", self.write("shop.yaml", shop))["variants"]["base"]["run_id"]
            self.assertIs(self.json("rerun", run)["matches"], True)
            self.change(f"UPDATE {change}")
            self.assertIs(self.json("rerun", run, code=1)["matches"], False)

    def change(self, statement):
        with contextlib.closing(sqlite3.connect(self.folder / "shoptwin.db", isolation_level=None)) as connection:
            connection.execute(statement)


class Pack(CellTest):
    def test_a_pools_list_is_in_the_order_at_its_station_with_the_stations_hours(self):
        self.call("validate", self.write("shop.yaml", TAKING_TURNS), "-o", "pack.xlsx")
        self.assertEqual([(row["Order"], row["Start"].minute, row["Loads"], *(round(60 * row[f"{key} (h)"]) for key in ("Setup", "Loading", "Run")))
                          for row in self.sheet("pack.xlsx", "hmc")], [("A", 0, 2, 40, 10, 120), ("B", 35, 1, 40, 5, 60)])
        self.assertEqual([(row["Order"], row["Start"].strftime("%H:%M"), row["Changeovers (h)"]) for row in self.sheet("pack.xlsx", "hmc station")],
                         [("A", "00:00", 0.5), ("B", "00:35", 0.5), ("A", "01:45", None)])
        self.assertEqual(self.rows("SELECT order_id, state, start_s / 60, end_s / 60 FROM station_timeline ORDER BY 3"),
                         [("A", "setup", 0, 30), ("A", "load", 30, 35), ("B", "setup", 35, 65), ("B", "load", 65, 70), ("A", "load", 105, 110)])

    def test_each_changeover_has_its_tools_to_take_out_and_put_in(self):
        self.call("validate", self.write("shop.yaml", FOUR_LOADS), "-o", "pack.xlsx")
        self.assertEqual([(row["Order"], row["Take out"], row["Put in"]) for row in self.sheet("pack.xlsx", "vmc magazine")],
                         [("A", None, "b, a"), ("B", None, "c"), ("C", "b", "d")])

    def test_the_moves_end_with_the_dispatch_list(self):
        self.call("validate", self.write("shop.yaml", tools_in_rotation(10)), "--days", 1, "-o", "pack.xlsx")
        for name in ("vmc", "vmc magazine"):
            self.assertEqual([row["Order"] for row in self.sheet("pack.xlsx", name)], ["W0", "W1", "W2"])

    def test_a_setup_sheet_has_the_tool_set_sisters_preparation_and_people(self):
        self.call("validate", self.write("shop.yaml", SKILLED), "-o", "pack.xlsx", code=1)
        self.assertEqual([row["Details"] for row in self.sheet("pack.xlsx", "vmc setups")][2:],
                         ["Changeover: 20 min, plus 15 min if the fixture is not on the machine, plus 2 min for each tool to put in",
                          "Prepare beforehand: 25 min", "Set up by: setters", "Run by: riggers", "People at once: 2",
                          "Total: 5 min for each piece, with loading and tool changes"])
        self.assertEqual([(row["Tool"], row["Cuts each piece"], row["Sisters"], row["Resident"]) for row in self.sheet("pack.xlsx", "vmc tools")],
                         [("FM", "2 min", None, "yes"), ("D8", "3 min", "2", None)])
        self.assertEqual(self.sheet("pack.xlsx", "vmc magazine")[0]["Put in"], "D8 (3 copies)")
        self.assertEqual(self.sheet("pack.xlsx", "vmc")[0]["Now at"], "material comes Mon 01-01 02:00")

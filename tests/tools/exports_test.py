import filecmp
import subprocess

import openpyxl
from support.program import EXAMPLES, ROOT, ProgramTest
from support.workbooks import sample, write_xls

STEPS = "Part,Op No,Work Center,Setup (min),Run Time (min)\nA,10,SAW,30,2\nA,20,MILL,60,6\n"
SHOP = "machines: {SAW: {}, MILL: {}}\ntables: {orders: {file: o.csv, except: {State: shipped}, unknown_parts: skip}, routings: r.csv}\n"


class Inspect(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("o.csv", "Job,Part,Qty,Customer,State,Current Op,Buyer\nJ1,A,10,Pumps,open,20,X\nJ2,A,5,Pumps,Shipped,,Y\nJ3,NEW,1,Valves,open,,Z\n")
        self.write("r.csv", STEPS)
        self.write("shop.yaml", SHOP)

    def test_it_accounts_for_each_row_and_column_and_stores_nothing(self):
        found = self.json("inspect", "shop.yaml")
        orders = found["tables"]["orders"]
        self.assertEqual((orders["rows"], orders["skipped"], orders["columns"]["at_step"], orders["unused"]), (1, 2, "Current Op", ["Buyer"]))
        self.assertEqual(found["tables"]["routings"]["units"], {"setup_time": "min", "time": "min"})
        # J1 is past the saw, and needs 60 + 10 x 6 min of the mill.
        self.assertEqual({name: centre["open_s"] for name, centre in found["machines"].items()}, {"SAW": 0, "MILL": 7200})
        self.assertRegex(self.call("inspect", "shop.yaml").stdout, r"Buyer +not used")
        self.assertFalse((self.folder / "shoptwin.db").exists())

    def test_it_ends_with_totals_to_hold_against_the_erp_system(self):
        self.write("r.csv", STEPS + "A,20,SAW,5,9\nA,30,SAW,0,0\nOLD,10,SAW,1,1\nGONE,10,PLANER,1,1\n")
        totals = self.json("inspect", "shop.yaml")["totals"]
        self.assertEqual(totals["parts"]["A"], {"rows": 4, "steps": 3, "setup_s": 5400, "per_piece_s": 480, "per_lot_or_load_s": 0, "orders": 1, "pieces": 10})
        self.assertEqual([(table["kind"], table["rows"], table["no_work"]) for table in totals["tables"]], [("orders", 3, 2), ("routings", 6, 4)])
        text = self.call("inspect", "shop.yaml").stdout
        self.assertRegex(text, r"\n  A +4 +3 +1 h 30 min +8 min +1 +10\n")
        self.assertRegex(text, r"r.csv \(routings\): 4 of 6 rows\n +1: it is another candidate machine for a step\n +1: its step takes no time\n"
                               r" +1: nobody orders its part\n +1: nobody orders its part, and the shop lacks [^\n]*\n$")

    def test_rows_that_the_scenario_replaces_are_counted_too(self):
        self.write("shop.yaml", SHOP + "parts: {A: {routing: [{machines: SAW, time: 1h}, {machines: SAW, time: 1h}]}}")
        totals = self.json("inspect", "shop.yaml")["totals"]
        self.assertEqual((totals["parts"], totals["tables"][1]["no_work_because"]), ({}, {"another file replaces or removes it": 2}))

    def test_a_time_after_the_start_is_shown_in_words(self):
        self.write("o.csv", "Job,Part,State,Due (d),Release (min)\nJ1,A,open,7,90\n")
        row = self.json("inspect", "shop.yaml")["tables"]["orders"]["first_rows"][0]
        self.assertEqual((row["due"], row["release"]), ("7 d after the start", "1 h 30 min after the start"))

    def test_it_shows_the_tables_of_a_scenario_that_has_errors(self):
        done = self.call("inspect", "shop.yaml", "--set", "machines.MILL=null", code=2)
        self.assertIn("there is no machine 'MILL'", done.stderr)
        self.assertIn("Work Center", done.stdout)

    def test_an_order_that_is_left_out_is_in_every_result(self):
        for arguments in (["inspect", "shop.yaml"], ["plan", "shop.yaml"], ["run", "shop.yaml"], ["report"], ["validate", "shop.yaml"],
                          ["optimize", "shop.yaml", "--evaluations", 5], ["rerun", 1], ["compare", 1, 2]):
            self.assertRegex(self.call(*arguments, "--json").stdout, r'"left-out"[^\n]*J3 \(NEW\)', arguments)
        self.call("report", "-o", "r.html")
        self.assertIn("J3 (NEW)", (self.folder / "r.html").read_text())
        self.assertIn((1, "left-out"), self.rows("SELECT run_id, code FROM findings"))

    def test_a_variant_that_brings_the_routing_brings_the_order_back(self):
        self.write("shop.yaml", SHOP + "what_if: {known: {parts: {NEW: {routing: {machines: SAW, time: 1h}}}}}")
        self.assertEqual([one["orders_done"] for one in self.json("run", "shop.yaml")["variants"].values()], [1, 2])

    def test_the_customer_stands_beside_the_order(self):
        self.assertRegex(self.call("run", "shop.yaml", "--report", "r.xlsx").stdout, r"J1 +Pumps")
        self.assertEqual(list(openpyxl.load_workbook(self.folder / "r.xlsx")["Orders"].values)[1][:2], ("J1", "Pumps"))
        self.assertEqual(self.rows("SELECT order_id, customer FROM order_summary"), [("J1", "Pumps")])

    def test_mondays_advice_lasts_until_tuesday_and_can_be_started_from(self):
        monday = [EXAMPLES / "contract-shop" / "shop.yaml", "--replications", 4, "--set", "simulation.dispatch=fifo"]
        found = self.json("optimize", *monday, "--objective", "late", "--evaluations", 80, "-o", "best.yaml")
        self.assertLess(found["best"]["orders_late"], found["baseline"]["orders_late"] / 2)
        self.call("rerun", found["best"]["run_id"])
        tuesday = [*monday[:3], "--with", EXAMPLES / "contract-shop" / "tuesday.yaml"]
        said = self.call("run", *tuesday, "--with", "best.yaml").stderr
        self.assertRegex(said, r"best.yaml:\d+:1: warning: the orders have changed since the advice that `optimize` gave for Mon 2027-05-03 06:00: \d+ orders gone and \d+ moved on;")
        again = self.json("optimize", *tuesday, "--start-from", "best.yaml", "--objective", "late", "--evaluations", 20, "-o", "best.yaml")
        self.assertLess(again["baseline"]["orders_late"], found["baseline"]["orders_late"] / 2)
        self.assertNotIn("advice", self.call("run", *tuesday, "--with", "best.yaml").stderr)

    def test_own_routings_are_stored_and_optimized(self):
        self.write("r.csv", "Job,Op,Work Center,Run (min),Op Qty Complete\nJ1,10,SAW,1,12\nJ1,20,MILL,6,0\nJ1,30,MILL,6,0\nJ1,30,SAW,2,0\n")
        found = self.json("optimize", "shop.yaml", "--evaluations", 50, "-o", "best.yaml")
        # The last step goes from the mill, which is planned, to the saw: 60 + 20 min in place of 60 + 60.
        self.assertEqual((found["baseline"]["makespan_s"], found["best"]["makespan_s"]), (7200, 4800))
        self.assertEqual(self.json("run", "shop.yaml", "--with", "best.yaml")["variants"]["base"]["makespan_s"], 4800)
        self.assertEqual([self.json("rerun", run)["matches"] for run in (1, 2)], [True, True])


class InitFrom(ProgramTest):
    def orders_of(self, *files):
        self.call("init", "new", "--from", *files)
        return list(self.json("run", "new/shop.yaml")["variants"]["base"]["orders"])

    def test_it_tells_the_tables_apart_and_marks_its_guesses(self):
        self.write("a.csv", "Work Center,Count,Calendar,Crew\nSAW,2,long,sawyers\n")
        self.write("b.csv", 'Part,Work Center,Setup,Run,Fixture\nA,SAW,1,2,vise\n,"MILL: 1, MILL #2",1,2,\n')
        self.write("c d.csv", "Job,Part,Qty,Due,Priority,Status\nJ1,A,1,01/02/2027,High,Closed\nJ2,NEW,1,,Low,Open\n")
        self.assertEqual(self.orders_of("a.csv", "b.csv", "c d.csv"), ["J1"])
        text = (self.folder / "new" / "shop.yaml").read_text()
        for line in ['"MILL #2": {count: 1, calendar: days}  # a guess', "# except: {Status: [Closed]}", "# A guess: '01/02/2027' could be day first"]:
            self.assertIn(line, text)
        self.write("new/shop.yaml", text.replace("# except:", "except:"))
        self.assertEqual(self.json("inspect", "new/shop.yaml")["tables"]["orders"]["skipped"], 2)

    def test_a_flat_file(self):
        self.write("all.csv", "Job,Part,Qty,Start Date,Op,Work Center,Run (min)\nJ1,A,2,2027-01-04,10,SAW,1\nJ1,A,2,2027-01-05,20,MILL,1\n")
        self.assertEqual(self.orders_of("all.csv"), ["J1"])

    def test_a_flat_file_without_parts_or_quantities(self):
        self.write("all.csv", "Job_ID,Operation,Machine,Processing_Time\nJ1,1,M1,3\nJ1,2,M2,4\nJ2,1,M2,3\n")
        self.assertEqual(self.orders_of("all.csv"), ["J1", "J2"])

    def test_a_flat_file_without_names_for_its_orders(self):
        self.write("all.csv", "Part,Qty,Op,Eligible_Machines,Proc_Time_per_Unit\nA,10,1.0,[M1 M2],3\nA,10,2.0,[M3],4\nB,5,1.0,[M2],3\n")
        self.assertEqual(self.orders_of("all.csv"), ["A", "B"])
        self.assertEqual({name: centre["open_s"] for name, centre in self.json("inspect", "new/shop.yaml")["machines"].items()}, {"M1": 1800, "M2": 900, "M3": 2400})

    def test_priorities_are_ranked_by_how_urgent_they_sound(self):
        words = ["Low", "Normal", "2 - High", "Urgent", "Very urgent"]
        self.write("o.csv", "Job,Part,Priority\n" + "".join(f"J{number},A,{word}\n" for number, word in enumerate(words)))
        self.call("init", "new", "--from", "o.csv", self.write("r.csv", STEPS))
        rows = self.json("inspect", "new/shop.yaml")["tables"]["orders"]["first_rows"]
        self.assertEqual([int(row["priority"]) for row in rows], [-1, 0, 1, 3, 4])

    def test_a_list_of_machines_gives_the_counts_and_only_work_centres_are_written(self):
        self.write("m.csv", "Machine ID,Work Center\nS1,SAW\nM1,MILL\nM2,Mill\n")
        self.call("init", "new", "--from", "m.csv", self.write("r.csv", STEPS.replace("SAW", "[saw MILL]")), self.write("o.csv", "Job,Part\nJ1,A\n"))
        self.assertRegex(self.call("inspect", "new/shop.yaml").stdout, r"Total left\n  SAW +1 .*\n  MILL +2 .*\n\n")

    def test_the_field_names_of_odoo(self):
        self.write("o.csv", "id,name,product_id,product_qty,bom_id\n__export__.mrp_production_1,MO/1,[H] Hub,10,Hub v2\n")
        self.write("r.csv", "name,sequence,workcenter_id,time_cycle_manual,bom_id\nCut,100,saw,4,Hub v2\nTurn,100,lathe,2,Hub v2\n")
        self.assertEqual(self.orders_of("o.csv", "r.csv"), ["MO/1"])
        self.assertEqual({name: centre["open_s"] for name, centre in self.json("inspect", "new/shop.yaml")["machines"].items()}, {"saw": 2400, "lathe": 1200})

    def test_the_sheets_of_one_workbook(self):
        write_xls(self.folder / "x.xls", sample())
        self.assertEqual(self.orders_of("x.xls"), ["WO-0001", "WO-0002", "WO-0003"])

    def test_what_is_missing_is_named_and_nothing_is_written(self):
        self.assertIn("no file holds orders", self.refused("init", "new", "--from", self.write("r.csv", STEPS)))
        self.assertIn("no table is recognised", self.refused("init", "new", "--from", self.write("x.csv", "a,b\n1,2\n")))
        self.assertFalse((self.folder / "new").exists())


class MadeUpShop(ProgramTest):
    SHOP = EXAMPLES / "contract-shop"

    def test_the_example_is_the_generators(self):
        subprocess.run(["/usr/bin/python3", "-B", ROOT / "tools" / "bench" / "made_up_shop.py", self.folder], check=True)
        names = [path.name for path in self.SHOP.iterdir() if path.name not in ("options.yaml", "purchases.yaml", "engineering.yaml")]
        self.assertEqual(filecmp.cmpfiles(self.SHOP, self.folder, names, shallow=False)[0], names)

    def test_tuesday_as_an_overlay_equals_tuesday_on_its_own(self):
        shop = [self.SHOP / "shop.yaml", "--replications", 2]
        self.assertNotIn("warning", self.call("run", *shop).stderr)
        over = self.json("run", *shop, "--with", self.SHOP / "tuesday.yaml")["variants"]["base"]
        alone = self.json("run", *shop, "--set", f"tables.orders.file={self.SHOP}/orders-tuesday.csv", "--set", "start=2027-05-04 06:00")
        self.assertEqual(over["orders"], alone["variants"]["base"]["orders"])
        self.assertEqual(len(over["orders"]), (self.SHOP / "orders-tuesday.csv").read_text().count("Released"))

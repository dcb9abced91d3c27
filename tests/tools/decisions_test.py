"""A planner's day on the made-up contract shop, from the command line."""
import openpyxl
from support.program import EXAMPLES, TWO_HOURS, ProgramTest

SHOP = EXAMPLES / "contract-shop"
SCREEN = 42
WAGES = """
currency: EUR
crews: {c: {hourly_rate: 1000}}
machines: {m: {}}
parts: {p: {routing: {machines: m, time: {distribution: uniform, min: 1h, max: 3h}}}}
orders: {A: {part: p}, B: {part: p}}
what_if: {two: {machines: {m: {count: 2}}}}
"""
NIGHTS_OR_MACHINE = """
start: 2027-01-04 06:00
calendars:
  days: {shifts: [{days: mon-fri, from: "06:00", to: "14:00"}]}
  nights: {shifts: [{days: mon-fri, from: "22:00", to: "06:00"}]}
machines: {m: {calendar: days}}
parts: {p: {routing: [{machines: m, time: 1h}]}}
orders: {A: &order {part: p, quantity: 70, due: 2027-01-16, late_cost: 2000}, B: *order}
options:
  nights: {price: 500, crews: {night: {calendar: nights, hourly_rate: 50}}, machines: {m: {calendar: {add: nights}}}}
  hire-a-machine: {price: 1000, machines: {m: {count: 2}}}
"""


class Decisions(ProgramTest):
    def test_run_bears_a_booked_promise_out(self):
        before = self.json("run", SHOP / "shop.yaml")["variants"]["base"]["orders"]
        part = self.rows("SELECT part FROM order_summary LIMIT 1")[0][0]
        answer = self.json("promise", SHOP / "shop.yaml", "--part", part, "--quantity", 40, "--name", "RUSH", "-o", "order.yaml")
        after = self.json("run", SHOP / "shop.yaml", "--with", "order.yaml")["variants"]["base"]
        in_time = self.rows(f"SELECT count(*) FROM order_summary WHERE run_id = {after['run_id']} AND order_id = 'RUSH' "
                            f"AND completion_s <= {answer['promise_s']}")
        self.assertGreaterEqual(in_time[0][0], 29)
        self.assertLessEqual(answer["first_s"], answer["promise_s"])
        self.assertEqual(after["orders"], answer["variants"]["booked"]["orders"])
        for name, was in before.items():
            if was["on_time"] >= 0.95:
                self.assertGreaterEqual(after["orders"][name]["on_time"], 0.6, name)
        self.assertEqual(self.rows("SELECT order_id, promise_s FROM promises"), [("RUSH", answer["promise_s"])])

    def test_a_promise_and_a_remedy_are_recorded_whole_and_do_not_depend_on_the_jobs(self):
        shop = self.write("s.yaml", WAGES.replace("{part: p}", "{part: p, due: 3h}") + "options: {'=x': {price: 7, machines: {m: {count: 2}}}}")
        for question in (["promise", shop, "--part", "p", "--quantity", 1, "--due", "4h"], ["remedy", shop], ["remedy", shop, "--objective", "total-cost"]):
            answers = [self.json(*question, "--jobs", jobs, "--db", f"{question[0]}{jobs}.db") for jobs in (1, 3)]
            self.assertEqual(answers[0], answers[1])
            stored = self.json("report", "--db", f"{question[0]}1.db")
            self.assertEqual({key: stored[key] for key in answers[0]}, answers[0])
        self.assertEqual(self.rows("SELECT options, price FROM remedies WHERE kind = 'best'", "remedy1.db"), [("=x", 7), (None, 0)])

    def test_a_promise_leaves_the_forecast_out_unless_asked(self):
        shop = self.write("s.yaml", """start: 2027-01-31 12:00
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1h}}, q: {routing: {machines: m, time: 1h}}}
demand: {parts: {q: {pieces: {2027-01: 11}}}}""")
        hours = [self.json("promise", shop, "--part", "p", "--quantity", 3, *flag)["promise_s"] / 3600 for flag in ([], ["--with-demand"])]
        self.assertEqual(hours, [3, 14])

    def test_a_night_shift_is_shown_with_its_wages(self):
        shop = self.write("s.yaml", NIGHTS_OR_MACHINE)
        self.assertIn("nights, for 500. It raises the running costs by 6,800", self.call("remedy", shop).stdout)
        answer = self.json("remedy", shop, "--objective", "total-cost", "--db", "cost.db")
        self.assertEqual((answer["best"]["options"], answer["helps"]["nights"]["running_cost"]), (["hire-a-machine"], 6800))
        self.assertEqual(self.rows("SELECT running_cost, payback_s, total_cost FROM remedies WHERE kind = 'best'", "cost.db"),
                         [(0, answer["best"]["payback_s"], 1000)])

    def test_compare_lists_the_orders_by_calendar_dates(self):
        monday = self.json("run", SHOP / "shop.yaml", "--replications", 3)["variants"]["base"]["orders"]
        tuesday = self.json("run", SHOP / "shop.yaml", "--with", SHOP / "tuesday.yaml", "--replications", 3,
                            "--set", "orders.NEW={part: PIN-111}")["variants"]["base"]["orders"]
        orders = self.json("compare", 1, 2)["orders"]
        self.assertEqual(set(orders), set(monday) | set(tuesday))
        self.assertTrue(set(monday) - set(tuesday) and set(tuesday) - set(monday))
        for name, change in orders.items():
            a_s = monday[name]["completion_s"] - 86400 if name in monday else None
            b_s = tuesday[name]["completion_s"] if name in tuesday else None
            self.assertEqual((change["a_s"], change["b_s"], change["slip_s"]), (a_s, b_s, None if None in (a_s, b_s) else b_s - a_s))

    def test_wages_are_the_same_after_shards_a_rerun_and_in_a_comparison(self):
        shop = self.write("s.yaml", WAGES)
        whole = self.json("run", shop)["variants"]
        self.assertAlmostEqual(whole["two"]["costs"]["wages"], 1000 * whole["base"]["makespan_s"] / 3600, places=3)
        for shard in (1, 2):
            self.call("run", shop, "--shard", f"{shard}/2", "--db", f"{shard}.db")
        self.assertEqual(self.json("merge", "1.db", "2.db", "--db", "merged.db")["variants"], whole)
        self.assertTrue(self.json("rerun", 2)["matches"])
        self.call("run", shop, "--set", "machines.m.count=2", "--set", "what_if=null")
        self.assertEqual(self.json("compare", 1, 3)["difference"]["cost"], 0)
        self.assertRegex(self.call("compare", 1, 3).stdout, r"EUR \d,\d{3}(.|\n)*Cost leaves out machine hours")

    def test_the_terminal_gives_at_most_a_screen(self):
        shop = [SHOP / "shop.yaml", "--with", SHOP / "options.yaml", "--replications", 4]
        for command in (["run", *shop], ["report"], ["optimize", *shop, "--evaluations", 50], ["compare", 1, 3], ["remedy", *shop],
                        ["validate", *shop], ["plan", shop[0]], ["run", *shop, "--set", "sweep={machines.TURN.count: [3, 4, 6, 7]}"]):
            done = self.call(*command, code=1 if command[0] == "validate" else 0)
            self.assertLessEqual((done.stdout + done.stderr).count("\n"), SCREEN, command[0])

    def test_the_pack_as_a_workbook_has_a_sheet_for_each_work_centre(self):
        shop = self.write("s.yaml", """start: 2027-01-04 08:00
machines: {"a/b&[c]": {setup_time: 30min}, "A_B&_C_": {}, history: {}}
parts: {p: {routing: [{name: "=Saw", number: 15, machines: "a/b&[c]", time: 6min}, {machines: history, time: 1min}]}}
orders: {W: {part: p, quantity: 20, customer: Made-up Pumps, due: 2027-01-04 09:00}}
release_checks: {accept_late: W}""")
        answer = self.json("validate", shop, "-o", "pack.xlsx")
        book = openpyxl.load_workbook(self.folder / "pack.xlsx")
        self.assertEqual(book.sheetnames[:4], ["a_b&_c_", "A_B&_C_ 2", "history 2", "Verdict"])
        row = dict(zip(*book.worksheets[0].values))
        self.assertEqual({key: row[key] for key in ("Order", "Customer", "Step", "Description", "Pieces", "Setup (h)", "Run (h)", "Late", "Now at", "Next")},
                         {"Order": "W", "Customer": "Made-up Pumps", "Step": 15, "Description": "=Saw", "Pieces": 20, "Setup (h)": 0.5, "Run (h)": 2,
                          "Late": "LATE", "Now at": "here", "Next": "history"})
        self.assertEqual(book.worksheets[0]["F2"].data_type, "s")
        self.assertIn("a/b&&[c]", book.worksheets[0].oddHeader.left.text)
        self.assertIn(answer["hash"][:12] + " · Fit for release: the plans are valid and every check is met, with 1 late order accepted.",
                      book.worksheets[2].oddFooter.left.text)
        self.call("validate", shop, "-o", "one.xlsx", "--machine", "history")
        self.assertEqual(openpyxl.load_workbook(self.folder / "one.xlsx").sheetnames, ["history 2", "Verdict"])

    def test_a_promise_needs_no_other_due_date_for_its_share_of_runs(self):
        shop = self.write("s.yaml", WAGES + "release_checks: {on_time: 80%}")
        self.assertIn("`on_time` has no effect", self.call("run", shop).stderr)
        self.assertNotIn("`on_time` has no effect", self.call("promise", shop, "--part", "p", "--quantity", 1).stderr)

    def test_wrong_calls_are_refused(self):
        shop = self.write("s.yaml", TWO_HOURS)
        self.assertIn("add -o FILE", self.refused("validate", shop, "--days", 3))
        self.assertIn("--days must be", self.refused("validate", shop, "--days", 0, "-o", "p.html"))
        self.assertIn("no machine 'n'", self.refused("validate", shop, "--machine", "n", "-o", "p.html"))
        self.assertIn("--budget", self.refused("remedy", shop, "--budget", "lots"))
        self.assertIn("late, tardiness or total-cost", self.refused("remedy", shop, "--objective", "cost"))
        self.assertIn("--quantity", self.refused("promise", shop, "--part", "p"))
        self.call("promise", shop, "--part", "p", "--quantity", 9, "--set", "simulation.horizon=5h", "-o", "order.yaml", code=1)
        self.assertFalse((self.folder / "order.yaml").exists())

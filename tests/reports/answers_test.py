"""What the reports show must not mislead: no period is cut off, and each figure and file is what its name says."""
import csv
import re

import openpyxl
import yaml
from support.program import TWO_HOURS, ProgramTest

# Twenty machines have a little work all year. The last has too much in September, and least work of all.
YEAR = "start: 2027-01-04 00:00\nmachines:\n" + "".join(f"  m{n}: {{}}\n" for n in range(20)) + "parts:\n" + "".join(
    f"  p{n}: {{routing: {{machines: m{n}, time: 1h}}}}\n" for n in range(20)) + "orders:\n" + "".join(
    f"  O{n}: {{part: p{n}, quantity: 2000, due: 2027-12-20}}\n" for n in range(19)) + "".join(
    f"  S{n}: {{part: p19, quantity: 500, due: 2027-09-30}}\n" for n in range(2))

ONE_SHIFT = """
start: 2027-01-04 06:00
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
crews: {operators: {calendar: days}}
machines: {mill: {crew: operators, attended: true}}
parts: {p: {routing: {machines: mill, time: 1h}}}
orders: {A: {part: p, quantity: 36, due: 2027-01-08}, B: {part: p, quantity: 36, due: 2027-01-08}}
"""


class Load(ProgramTest):
    def test_every_month_is_shown_and_so_is_every_overloaded_machine(self):
        self.call("run", self.write("year.yaml", YEAR))
        text = self.call("report", "--period", "month").stdout
        months = [month for line in text.splitlines() if line.startswith("  Machine") for month in line.split()[1:]]
        self.assertEqual(months, [f"2027-{month:02}" for month in range(1, 13)])
        self.assertIn("available on m19 (2027-09)", text)
        self.assertRegex(text, r"\n  m19 .*!139/")
        self.assertLessEqual(max(len(line) for line in text.splitlines() if line.startswith("  ")), 120)

    def test_the_first_page_says_that_it_leaves_an_overload_out(self):
        self.call("run", self.write("year.yaml", YEAR.replace("2027-09-30", "2027-11-30")), "--report", "r.html")
        self.assertIn("12 of 20 work centres and the first 9 of 12 months, and so leaves out 1 overload.", (self.folder / "r.html").read_text())

    def test_the_limit_of_a_crew_is_in_the_load_or_beside_it(self):
        self.call("run", self.write("shop.yaml", ONE_SHIFT))
        text = self.call("report", "--period", "week").stdout
        self.assertRegex(text, r"mill +2027-01-04 +40.0 h +72.0 h +40.0 h +180.0%")
        self.assertIn("the shifts of operators", text)
        # A second mill halves the load, and gains nothing.
        self.call("run", "shop.yaml", "--set", "machines.mill.count=2")
        self.assertRegex(self.call("report").stdout, r"wait for people, so .*: mill for about \d\d%.* operators, at work for 100% of its shifts")


class Figures(ProgramTest):
    def test_an_order_that_is_on_time_in_most_runs_is_not_late_by_anything(self):
        shop = self.write("shop.yaml", """
machines: {m: {count: 2}}
parts: {p: {routing: {machines: m, time: {distribution: empirical, values: [10h, 10h, 10h, 100h]}}}}
orders: {MOSTLY: {part: p, due: 20h}, NEVER: {part: p, due: 4h}}
simulation: {replications: 100}""")
        rows = {line.split()[0]: re.split(r"  +", line.strip()) for line in self.call("run", shop).stdout.splitlines() if line.startswith("  ")}
        column = rows["Order"].index("Late by (median)")
        self.assertEqual((rows["MOSTLY"][column], rows["NEVER"][column]), ("-", "6 h"))

    def test_the_verdict_counts_the_orders_that_may_be_short(self):
        shop = self.write("shop.yaml", """
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1min, scrap: 7%}}}
orders: {A: {part: p, quantity: 10}, B: {part: p, quantity: 10}}""")
        self.assertIn("with 2 orders that scrap may leave short.", self.call("validate", shop).stdout)
        self.assertEqual(self.json("validate", shop)["base"]["orders"]["A"]["extra_pieces"], 2)

    def test_a_plan_that_is_nearly_the_best_says_how_much_could_be_saved(self):
        # The planned machine takes 40 h and the other 39 h 40 min, and both are shown as 1 d 16 h.
        shop = self.write("shop.yaml", """
machines: {old: {}, new: {}}
parts: {p: {routing: {machines: {old: 60min, new: 59.5min}, planned_machine: old}}}
orders: {A: {part: p, quantity: 40}}
planning: {objective: time}""")
        self.assertIn("1 d 16 h for a lot of 40. Not proven the best, but no other plan can save more than 20 min.", self.call("plan", shop).stdout)

    def test_a_table_of_findings_says_what_they_have_in_common(self):
        parts = "".join(f"  p{n}: {{operations: {{a: {{machines: m, time: 1min}}, b: {{machines: m, time: 1min}}}}}}\n" for n in range(4))
        plans = "".join(f"  p{n}: [{{machine: m, operations: [a]}}]\n" for n in range(4))
        shop = self.write("shop.yaml", f"machines: {{m: {{}}}}\nparts:\n{parts}plans:\n{plans}")
        self.assertIn("4 errors: a plan leaves an operation out [missing-operation]\n", self.call("validate", shop, code=1).stdout)

    def test_people_get_a_plain_heading_while_the_workbook_keeps_its_header(self):
        shop = self.write("shop.yaml", TWO_HOURS + "what_if: {faster: {machines: {m: {efficiency: 200%}}}}")
        self.call("run", shop, "--report", "r.xlsx")
        self.assertEqual(openpyxl.load_workbook(self.folder / "r.xlsx")["Variants"][1][-1].value, "Clear?")
        compared = self.call("compare", 1, 2).stdout
        self.assertIn("Difference  More than chance?\n", compared)
        self.assertIn("makespan is the time until all work is done", compared)

    def test_a_variant_that_leaves_work_open_is_not_the_best(self):
        shop = self.write("shop.yaml", """
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p}, B: {part: p, quantity: 19}}
simulation: {horizon: 21h}
what_if: {slower: {machines: {m: {efficiency: 80%}}}}""")
        done = self.call("run", shop)
        self.assertIn("slower leaves order B open at the horizon", done.stderr)
        for words in ("No variant clearly lowers", "not like for like", "1 order is no longer done before the simulation ends"):
            self.assertIn(words, done.stdout)
        self.assertIn("The second run leaves order B open", self.call("compare", 1, 2).stdout)
        self.assertIs(self.json("run", shop)["variants"]["slower"]["versus_base"]["distinguishable"]["mean_flow_s"], False)


class Endings(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("shop.yaml", TWO_HOURS)

    def test_plans_are_written_as_their_name_says(self):
        for name in ("plans.XLSX", "plans.csv", "plans.yml", "plans", "plans.2027-03-01"):
            self.call("plan", "shop.yaml", "-o", name)
        with open(self.folder / "plans.XLSX", "rb") as workbook:
            self.assertEqual([cell.value for cell in openpyxl.load_workbook(workbook)["Plans"][2]][:3], ["p", 1, "m"])
        self.assertEqual(next(csv.DictReader((self.folder / "plans.csv").read_text().splitlines()))["machine"], "m")
        for name in ("plans.yml", "plans", "plans.2027-03-01"):
            self.assertEqual(list(yaml.safe_load((self.folder / name).read_text())["plans"]), ["p"])

    def test_an_ending_that_a_command_cannot_write_is_refused_before_any_work(self):
        overlays = (["optimize"], ["remedy"], ["calibrate"], ["promise", "--part", "p", "--quantity", 1])
        calls = [(command, name) for command in overlays for name in ("x.xlsx", "x.json", "x.html")]
        others = [(["plan"], "x.pdf"), (["plan"], "x.sqlite3"), (["validate"], "x.htmx"), (["validate"], "x.yaml")]
        for command, name in calls + others:
            self.assertIn("end its name in .", self.refused(*command, "shop.yaml", "-o", name))
        self.assertEqual([path.name for path in self.folder.iterdir()], ["shop.yaml"])

"""A sales forecast in each command, and from workbooks."""
import csv
import datetime

import openpyxl
from support.program import EXAMPLES, ProgramTest
from support.workbooks import Formatted, Sheet, write_ods, write_xls, write_xlsx

SHOP = """
start: 2027-01-01
machines: {m: {}, n: {}}
parts: {p: {routing: [{machines: [m, n], time: 6min}]}, q: {routing: [{machines: m, time: 6min}]}}
"""
# January's 400 less the firm 150 are three orders, and February's 150 are two.
FORECAST = SHOP + """
orders: {A: {part: p, quantity: 150, due: 2027-01-15}}
demand: {parts: {p: {lot_size: 100, pieces: {2027-01: 400, 2027-02: 150}}}}
"""
LEFT_OUT = "the forecast is left out (5 orders from `demand`)"


class Commands(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("shop.yaml", FORECAST)

    def orders(self, *arguments, variant="base"):
        return self.json(*arguments)["variants"][variant]["orders"]

    def test_the_scale_works_in_a_what_if_a_sweep_and_a_setting(self):
        more = self.write("more.yaml", "what_if: {growth: {demand: {scale: 150%}}}\nsweep: {demand.scale: [0%, 50%]}")
        variants = self.json("run", "shop.yaml", "--with", more)["variants"]
        self.assertEqual({name: one["orders_done"] for name, one in variants.items()},
                         {"base": 6, "growth": 9, "demand.scale=0%": 1, "demand.scale=50%": 3})
        self.assertEqual(variants["base"]["orders"]["p@2027-01/3"]["good"], 50)
        self.assertEqual(len(self.orders("run", "shop.yaml", "--set", "demand.scale=150%")), 9)

    def test_reports_tell_forecast_orders_from_firm_ones(self):
        text = self.call("run", "shop.yaml", "--set", "demand.parts.p.lead_time=1h", "--report", "report.xlsx").stdout
        self.assertIn("for 1 firm order and 5 forecast orders. Those that are late are 5 forecast orders and no firm one.", text)
        header, *rows = openpyxl.load_workbook(self.folder / "report.xlsx")["Orders"].values
        self.assertEqual(sorted(row[header.index("Kind")] for row in rows), ["firm"] + 5 * ["forecast"])
        self.assertEqual(self.rows("SELECT forecast, count(*) FROM order_summary GROUP BY 1"), [(0, 1), (1, 5)])
        orders = self.orders("run", "shop.yaml")
        self.assertEqual([orders[name].get("forecast") for name in ("A", "p@2027-01/1")], [None, True])

    def test_validate_checks_firm_orders_unless_it_is_told_otherwise(self):
        hopeless = ["validate", "shop.yaml", "--set", "demand.parts.p.lead_time=1h", "-o", "pack.html", "--days", 60]
        self.assertIn(LEFT_OUT, self.call(*hopeless).stderr)
        self.assertNotIn("p@2027", (self.folder / "pack.html").read_text())
        self.assertEqual(self.json("validate", "shop.yaml")["hash"], self.json("validate", "shop.yaml", "--set", "demand.scale=120%")["hash"])
        findings = self.json(*hopeless, "--with-demand", code=1)["findings"]
        self.assertEqual([one["message"][:16] for one in findings], 5 * ["forecast order p"])
        self.assertIn("(forecast)", (self.folder / "pack.html").read_text())
        self.assertIn("there is no part 'z'", self.refused("validate", "shop.yaml", "--set", "demand.parts.z.lot_size=1"))

    def test_advice_holds_with_and_without_the_forecast(self):
        search = ["optimize", "shop.yaml", "--objective", "flow", "--evaluations", 300]
        self.assertIn(LEFT_OUT, self.call(*search, "-o", "firm.yaml").stderr)
        self.assertNotIn("@", (self.folder / "firm.yaml").read_text())
        self.assertEqual(len(self.orders("run", "shop.yaml", "--with", "firm.yaml")), 6)
        best = self.json(*search, "--with-demand", "-o", "all.yaml")["best"]
        self.assertEqual(self.json("run", "shop.yaml", "--with", "all.yaml")["variants"]["base"]["mean_flow_s"], best["mean_flow_s"])
        self.assertIn("matches", self.call("rerun", best["run_id"]).stdout)
        self.call("rerun", best["run_id"], "--set", "demand.scale=50%")
        self.assertIn("differ in 5 forecast orders", self.call("validate", "shop.yaml", "--with", "all.yaml").stderr)

    def test_a_forecast_order_keeps_its_own_plan_in_a_stored_run(self):
        own = self.write("own.yaml", "orders: {p@2027-02/1: {plan: [{machine: n, operations: op10}]}}")
        self.assertEqual(self.json("run", "shop.yaml", "--with", own)["variants"]["base"]["machines"]["n"]["states_s"]["run"], 36000)
        self.assertIn("matches", self.call("rerun", 1).stdout)
        self.call("validate", "shop.yaml", "--with", own)
        self.assertIn("`demand` makes no order 'p@2027-02/1'", self.call("run", "shop.yaml", "--with", own, "--set", "demand.scale=0%").stderr)

    def test_compare_takes_a_forecast_order_of_another_date_for_a_new_one(self):
        self.call("run", "shop.yaml")
        self.call("run", "shop.yaml", "--set", "demand.parts.p.pieces.2027-02=300")
        changes = {name: one["change"] for name, one in self.json("compare", 1, 2)["orders"].items() if one["change"] != "same"}
        self.assertEqual(changes, {f"p@2027-02/{number}": "new" for number in (1, 2, 3)})

    def test_calibration_writes_no_forecast_order(self):
        self.call("run", "shop.yaml", "--log", "log.csv", "--set", "parts.p.routing=[{machines: m, time: 6min}, {machines: n, time: 20min}]")
        log = self.write("log.yaml", "parts: {p: {routing: [{machines: m, time: 6min}, {machines: n, time: 20min}]}}\ntables: {actuals: log.csv}")
        self.call("calibrate", "shop.yaml", "--with", log, "--until", "2027-02-01 20:00", "-o", "learned.yaml")
        self.assertNotIn("@", (self.folder / "learned.yaml").read_text())
        self.assertIn("p@2027-02/2", self.orders("run", "shop.yaml", "--with", log, "--with", "learned.yaml"))

    def test_inspect_keeps_the_forecast_apart_from_the_open_work(self):
        found = self.json("inspect", "shop.yaml")
        self.assertEqual(found["machines"]["m"]["work_s"], 150 * 360)
        self.assertEqual(found["totals"]["demand"]["2027-01"], {"parts": 1, "pieces": 400, "firm": 150, "orders": 3})


class Sheets(ProgramTest):
    def test_date_cells_head_the_months_in_each_kind_of_workbook(self):
        months = [Formatted(datetime.date(2027, month, 1), "mmm-yy", f"{name}-27") for month, name in ((1, "Jan"), (2, "Feb"))]
        sheets = [Sheet("Notes", [["Made up"]]),
                  Sheet("Plan", [["Sales forecast"], [], ["Item", "Customer", *months, "Total"],
                                 ["p", "A", Formatted(1200, "#,##0", "1,200"), 83.333, 1283.333], [None, "B", 5, None, 5],
                                 ["Total", None, 1205, 83.333, 1288.333]], merges=[(3, 4, 0, 0)])]
        for name, write in (("plan.xlsx", write_xlsx), ("plan.xls", write_xls), ("plan.ods", write_ods)):
            with self.subTest(name):
                write(self.folder / name, sheets)
                found = self.json("inspect", self.write("shop.yaml", SHOP + f"tables: {{demand: {name}}}"))
                self.assertEqual({period: one["pieces"] for period, one in found["totals"]["demand"].items()}, {"2027-01": 1205, "2027-02": 83})
                self.assertEqual(list(found["tables"]["demand"]["periods"]), ["2027-01", "2027-02"])
                self.assertEqual(found["warnings"], [])

    def test_init_knows_a_forecast_in_either_shape(self):
        year = datetime.date.today().year + 1
        self.write("routings.csv", "Part,Work Center,Run Time (min)\nhub,lathe,2\n")
        for folder, sheet in (("wide", f"Part,Jan {year},Feb {year}\nhub,10,20\nother,5,\n"),
                              ("long", f"Part,Month,Qty\nhub,{year}-01,10\nhub,{year}-02,20\nother,{year}-01,5\n")):
            told = self.call("init", folder, "--from", self.write("plan.csv", sheet), "routings.csv").stdout
            self.assertIn("the demand for other is left out", told)
            self.assertEqual(list(self.json("run", f"{folder}/shop.yaml")["variants"]["base"]["orders"]), [f"hub@{year}-01/1", f"hub@{year}-02/1"])

    def test_the_contract_shops_forecast_is_read_whole(self):
        shop = EXAMPLES / "contract-shop"
        found = self.json("inspect", shop / "shop.yaml", "--with", shop / "next-year.yaml")
        rows = list(csv.reader((shop / "forecast.csv").read_text().splitlines(), delimiter=";"))[2:]
        self.assertEqual(len(found["totals"]["demand"]), 12)
        self.assertEqual(sum(one["pieces"] for one in found["totals"]["demand"].values()), sum(int(row[-1]) for row in rows))
        self.assertEqual(found["warnings"], [])

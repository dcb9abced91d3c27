import csv
import datetime
import zipfile

import openpyxl
from support.program import TWO_HOURS, ProgramTest

FORMULA_NAMES = TWO_HOURS.replace("{m:", '{"=1+1":').replace("machines: m,", 'machines: "=1+1",').replace("B:", '"@B":')


class Written(ProgramTest):
    def test_the_workbook_has_real_numbers_and_dates_a_chart_and_no_formula(self):
        self.call("run", self.write("shop.yaml", FORMULA_NAMES), "--report", "r.xlsx")
        book = openpyxl.load_workbook(self.folder / "r.xlsx")
        self.assertEqual(list(book["Capacity"].values), [("Machine", "Day", "Available (h)", "Required (h)", "Used (h)", "Load"),
                                                         ("=1+1", datetime.datetime(2024, 1, 1), 24, 2, 2, 0.08333333333333333)])
        late = dict(zip(*list(book["Orders"].values)[:2]))
        self.assertEqual((late["Order"], late["Due"], late["Tardiness (h)"]), ("@B", datetime.datetime(2024, 1, 1, 1, 30), 0.5))
        for sheet in book:
            self.assertEqual(sheet.freeze_panes, "A2")
            self.assertNotIn("f", {cell.data_type for row in sheet for cell in row})
        with zipfile.ZipFile(self.folder / "r.xlsx") as archive:
            self.assertIn(b"Load!$C$2", archive.read("xl/charts/chart1.xml"))

    def test_a_slow_machine_is_busy_but_not_effective(self):
        self.call("run", self.write("shop.yaml", TWO_HOURS), "--set", "machines.m.efficiency=80%", "--report", "r.xlsx")
        machine = dict(zip(*openpyxl.load_workbook(self.folder / "r.xlsx")["Machines"].values))
        self.assertEqual((machine["Utilization"], machine["Effectiveness"], machine["OEE"]), (1, 0.8, 0.8))

    def test_assemblies_folded_stretches_and_idle_alternates_come_back_from_the_database(self):
        shop = self.write("shop.yaml", """
machines: {m: {load_time: 1min}, n: {}}
parts: {p: {routing: {machines: {m: 1min, n: 9min}, wait_time: 1h}}}
orders: {A: {part: p, quantity: 1500}, B: {part: p, after: A}, C: {part: p}}""")
        self.call("run", shop)
        self.assertEqual(self.rows("SELECT subject, time_s FROM order_time WHERE order_id = 'B' AND cause = 'order'"), [("A", 3060 * 60)])
        # The timeline is stored folded, in rows of at most a thousand.
        self.assertEqual(self.rows("SELECT start_s, end_s FROM timeline WHERE order_id = 'A' AND state = 'run' ORDER BY 1"),
                         [(120 * piece + 60, 120 * piece + 120) for piece in range(1500)])
        self.call("report", "-o", "r.html")
        self.assertIn("n stood idle for 2 d 2 h", (self.folder / "r.html").read_text())

    def test_a_due_date_without_a_time_is_that_date(self):
        self.call("run", self.write("shop.yaml", TWO_HOURS), "--set", "orders.B.due=2024-01-05", "--report", "r.xlsx")
        due = openpyxl.load_workbook(self.folder / "r.xlsx")["Orders"]["D3"]
        self.assertEqual((due.value, due.number_format), (datetime.datetime(2024, 1, 5), "yyyy-mm-dd"))

    def test_csv_is_the_capacity_table_and_the_terminal_shows_bars(self):
        self.call("run", self.write("shop.yaml", FORMULA_NAMES), "--set", "orders.A.quantity=11")
        self.call("report", "-o", "r.csv", "--period", "month")
        with open(self.folder / "r.csv", newline="") as file:
            self.assertEqual(list(csv.reader(file)), [["machine", "month", "available_h", "required_h", "used_h", "load"],
                                                      ["'=1+1", "2024-01-01", "24", "12", "12", "0.5"]])
        self.assertIn("50.0%  " + "█" * 10 + "·" * 10 + "|", self.call("report").stdout)


class Read(ProgramTest):
    def workbook(self, epoch=openpyxl.utils.datetime.WINDOWS_EPOCH):
        book = openpyxl.Workbook()
        book.epoch = epoch
        book.active.append(["Read me"])
        orders, routings = book.create_sheet("Orders"), book.create_sheet("Routing")
        for row in (["Open orders"], [], ["Job", "Item", "Qty", "Due Date"], [10, 4711, 4.0, datetime.datetime(2024, 1, 1, 1)],
                    ["0011", "4711", "2", datetime.date(2024, 1, 1)]):
            orders.append(row)
        orders["A4"].number_format = "0000"
        for row in (["Item", "Op", "Resource", "Setup (h)", "Run Time", "Scrap"], [4711, 20, "m", 0.25, datetime.time(0, 6), 1],
                    [4711, 10, "m", datetime.timedelta(hours=25), datetime.time(0, 1, 30), 0]):
            routings.append(row)
        routings["F2"].number_format = "0%"
        self.write("shop.yaml", "machines: {m: {count: 2}}\ntables: {orders: x.xlsx, routings: {file: x.xlsx, sheet: routing}}")
        return book

    def test_date_time_percent_and_padded_cells(self):
        for epoch in (openpyxl.utils.datetime.WINDOWS_EPOCH, openpyxl.utils.datetime.MAC_EPOCH):
            self.workbook(epoch).save(self.folder / "x.xlsx")
            orders = self.json("run", "shop.yaml")["variants"]["base"]["orders"]
            # 25 h + 15 min of changeovers and 7.5 min a piece, against 01:00 and the end of the day.
            self.assertEqual({name: (order["tardiness_s"] / 60, order["scrapped"]) for name, order in orders.items()},
                             {"0010": (1515 + 30 - 60, 4), "0011": (1515 + 15 - 1440, 2)})

    def test_error_cells_uncalculated_formulas_and_damaged_files_are_named(self):
        for value in ("#N/A", "=1+1"):
            book = self.workbook()
            book["Orders"]["C5"] = value
            book.save(self.folder / "x.xlsx")
            self.assertIn("x.xlsx:5:3: error: quantity", self.refused("run", "shop.yaml"))
        self.assertIn("did you mean 'Routing'?", self.refused("run", "shop.yaml", "--set", "tables.routings.sheet=Routings"))
        (self.folder / "x.xlsx").write_bytes((self.folder / "x.xlsx").read_bytes()[:2000])
        self.assertIn("this xlsx workbook is damaged", self.refused("run", "shop.yaml"))

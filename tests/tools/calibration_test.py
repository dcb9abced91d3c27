import csv
import datetime
import random
import statistics
import sys
from dataclasses import replace

import openpyxl
from support.program import EXAMPLES, PROGRAM, ROOT, TWO_HOURS, ProgramTest

sys.path.append(str(ROOT / "tools" / "bench"))
from known_shop import START, KnownShop, learned_step, spoilt, write_log  # noqa: E402

CUT = START + datetime.timedelta(days=90)
EXAMPLE = EXAMPLES / "own-log" / "shop.yaml"


class KnownTruth(ProgramTest):
    def spoilt_shop(self, seed):
        shop = KnownShop(seed)
        rows = spoilt(shop.simulate(self.folder, PROGRAM), shop.dice)
        write_log(self.folder / "log.csv", rows)
        return shop, rows

    def test_times_come_back_within_a_tenth_from_wrong_standards_or_none(self):
        shop, _ = self.spoilt_shop(1)
        for scenario in ("shop.yaml", "bare.yaml"):
            learned = self.json("calibrate", scenario)
            for part, steps in shop.parts.items():
                for step in steps:
                    found = learned_step(learned["steps"][part], step)
                    self.assertGreaterEqual(found["jobs"], 30)
                    self.assertAlmostEqual(found["setup_s"] / step.setup_s, 1, delta=0.1, msg=(scenario, part, step))
                    self.assertAlmostEqual(found["time_s"] / step.time_s, 1, delta=0.1, msg=(scenario, part, step))
                    self.assertAlmostEqual(found["scrap"], step.scrap, delta=0.015)
                    # A wait that ends while the next machine is closed is known only to within that night.
                    self.assertAlmostEqual(found["wait_s"], step.wait_s, delta=0.3 * step.wait_s + 3 * 3600, msg=(scenario, part, step))
            self.assertEqual({name: one["count"] for name, one in learned["machines"].items()},
                             {"Saw 1": 1, "Lathe 2": 2, "Mill 3": 1, "Grinder 4": 1, "Bench 5": 3})
        self.assertEqual(learned["machines"]["Lathe 2"]["shifts"], "mon-fri 06:00-22:00")
        self.assertEqual(learned["machines"]["Mill 3"]["shifts"], "mon-thu, sun 07:00-23:00")

    def test_the_intervals_of_a_back_test_cover_what_they_claim(self):
        # One month's orders share their breakdowns and queues, so a single shop's coverage is noisy.
        tests = []
        for seed in (2, 3, 4, 5):
            self.spoilt_shop(seed)
            tests.append(self.json("backtest", "shop.yaml", "--cut", f"{CUT:%F}", "--replications", 100))
        self.assertAlmostEqual(statistics.mean(one["twin"]["coverage"] for one in tests), 0.8, delta=0.1)
        for one in tests:
            self.assertLess(one["twin"]["completion_error_s"], one["baselines"]["history"]["completion_error_s"])
            self.assertLess(one["twin"]["hours_error"], 0.1)

    def test_later_times_cannot_change_a_prediction(self):
        _, rows = self.spoilt_shop(6)
        dice = random.Random(1)
        first = {}
        changed = []
        for row in sorted(rows, key=lambda one: (one.start, one.step, one.machine)):
            # Each order keeps its first start and the order of its rows. All else after the cut is made up anew.
            if row.start >= CUT:
                begun = first.setdefault(row.order, row.start)
                row = replace(row, start=max(begun, CUT) + (row.start - max(begun, CUT)) * 1.5)
            first.setdefault(row.order, row.start)
            if row.end > CUT:
                row = replace(row, end=max(row.start, CUT) + datetime.timedelta(minutes=dice.randint(1, 900)), good=dice.randint(0, 99), scrap=dice.randint(0, 9))
            changed.append(row)

        def predictions():
            found = {}
            for scenario in ("shop.yaml", "bare.yaml"):
                test = self.json("backtest", scenario, "--cut", f"{CUT:%F}", "--days", 20, "--replications", 10)
                found[scenario] = ({name: (one["predicted_s"], one["p10_s"], one["p90_s"]) for name, one in test["orders"].items()},
                                   {name: one["predicted_s"] for name, one in test["machines"].items()})
                self.call("calibrate", scenario, "--until", f"{CUT:%F}", "-o", "learned.yaml")
                found[scenario] += ((self.folder / "learned.yaml").read_text(),)
            return found, test["twin"]

        before, score_before = predictions()
        write_log(self.folder / "log.csv", changed)
        after, score_after = predictions()
        self.assertEqual(before, after)
        self.assertGreater(score_after["completion_error_s"], score_before["completion_error_s"])


class Commands(ProgramTest):
    def test_the_log_alone_gives_a_forecast_of_its_open_orders(self):
        self.write("bare.yaml", f"tables: {{actuals: {{file: {EXAMPLE.parent}/confirmations.csv, done_at: Packing}}}}")
        learned = self.json("calibrate", "bare.yaml", "-o", "learned.yaml")
        with open(EXAMPLE.parent / "confirmations.csv", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(learned["rows"] + learned["skipped"], len(rows))
        unpacked = {row["Work Order"] for row in rows} - {row["Work Order"] for row in rows if row["Operation"] == "Packing"}
        orders = self.json("run", "bare.yaml", "--with", "learned.yaml")["variants"]["base"]["orders"]
        self.assertTrue(unpacked)
        self.assertLessEqual(unpacked, set(orders))
        self.assertEqual(len(orders), learned["orders_open"])
        self.assertTrue(all(one["completion_s"] > 0 for one in orders.values()))

    def test_without_progress_the_start_and_orders_stay(self):
        self.call("calibrate", EXAMPLE, "--no-progress", "-o", "learned.yaml")
        text = (self.folder / "learned.yaml").read_text()
        self.assertIn("\nparts:", text)
        self.assertNotRegex(text, r"\n(start|orders):")
        self.assertFalse((self.folder / "shoptwin.db").exists())

    def test_jobs_do_not_change_a_back_test_and_the_workbook_has_its_figures(self):
        arguments = ("backtest", EXAMPLE, "--cut", "2027-03-15", "--days", 21, "--replications", 20)
        test = self.json(*arguments, "--jobs", 1, "--report", "b.xlsx")
        self.assertEqual(test, self.json(*arguments, "--jobs", 3))
        errors = [abs(one["predicted_s"] - one["actual_s"]) for one in test["orders"].values()]
        self.assertAlmostEqual(test["twin"]["completion_error_s"], statistics.mean(errors), places=3)
        machines = test["machines"].values()
        self.assertAlmostEqual(test["twin"]["hours_error"], sum(abs(one["predicted_s"] - one["actual_s"]) for one in machines) / sum(one["actual_s"] for one in machines))
        book = openpyxl.load_workbook(self.folder / "b.xlsx")
        self.assertEqual({row[0] for row in list(book["Orders"].values)[1:]}, set(test["orders"]))

    def test_a_runs_log_is_split_at_closings_and_reads_back(self):
        # The clocks go back at 03:00, so the second 02:30 needs its offset.
        self.write("shop.yaml", """
start: 2027-10-30 22:00
timezone: Europe/Berlin
calendars: {c: {shifts: {days: daily, from: "22:00", to: "06:00", breaks: {from: "00:00", to: "01:00"}}}}
machines: {"=m": {calendar: c}}
parts: {"p,1": {routing: {machines: "=m", setup_time: 1h, time: 30min}}}
orders: {A: {part: "p,1", quantity: 7}}""")
        self.call("run", "shop.yaml", "--log", "log.csv")
        self.assertEqual((self.folder / "log.csv").read_text().splitlines(), [
            "order,part,quantity,step,machine,start,end,good,scrap,kind",
            "A,\"p,1\",7,op10,'=m,2027-10-30 22:00:00,2027-10-30 23:00:00,0,0,setup",
            "A,\"p,1\",7,op10,'=m,2027-10-30 23:00:00,2027-10-31 00:00:00,2,0,run",
            "A,\"p,1\",7,op10,'=m,2027-10-31 01:00:00,2027-10-31 02:30:00+01:00,5,0,run"])
        learned = self.json("calibrate", "shop.yaml", "--set", "tables.actuals=log.csv")
        self.assertEqual(learned["machines"]["=m"]["work_s"], 4.5 * 3600)
        self.assertEqual([one["code"] for one in learned["findings"]], ["thin-log"])

    def test_a_forecast_without_due_dates_does_not_call_its_orders_safe(self):
        shop = self.write("shop.yaml", TWO_HOURS.replace(", due: 90min", ""))
        answer = self.call("run", shop).stdout
        self.assertIn("No order has a due date", answer)
        self.assertNotIn("at risk", answer)

    def test_wrong_calls_say_what_to_do_and_write_nothing(self):
        shop = self.write("shop.yaml", TWO_HOURS)
        for arguments, words in [(["calibrate", shop], "tables: {actuals: log.csv}"), (["backtest", EXAMPLE], "--cut"),
                                 (["backtest", EXAMPLE, "--cut", "soon"], "--cut: 'soon' is not a date"),
                                 (["backtest", EXAMPLE, "--cut", "2027-03-01", "--days", 0], "--days must be"),
                                 (["calibrate", EXAMPLE, "--until", "2027-02-30"], "a date that does not exist"),
                                 (["calibrate", EXAMPLE, "--report", "r.pdf"], ".html or .xlsx"),
                                 (["calibrate", EXAMPLE, "-o", EXAMPLE.parent / "confirmations.csv"], "input"),
                                 (["calibrate", EXAMPLE, "-o", "a.html", "--report", "./a.html"], "two outputs"),
                                 (["run", shop, "--log", "log.xlsx"], ".csv"), (["run", shop, "--log", "l.csv", "--shard", "1/2"], "shard")]:
            self.assertIn(words, self.refused(*arguments))
        for cut, code in (("2026-01-01", "thin-log"), ("2028-01-01", "short-window")):
            findings = self.json("backtest", EXAMPLE, "--cut", cut, "--report", "b.html", code=1)["findings"]
            self.assertEqual([one["code"] for one in findings], [code])
        self.assertEqual([path.name for path in self.folder.iterdir()], ["shop.yaml"])

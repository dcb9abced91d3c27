"""What the forms of `serve` do to the figures. Hours count from Monday 06:00; see SHOP."""
import datetime
import html
import io
import os
import re
import shlex
import shutil

import openpyxl
from support.program import EXAMPLES
from support.server import ORDERS, ROUTINGS, SHOP, ServerTest

TUESDAY = "Order,Part,Qty,Due Date,Status\nA,P,8,2100-01-04,Closed\nB,P,8,2100-01-04,Open\nC,P,2,2100-01-08,Open\n"


class Exports(ServerTest):
    def choices(self):
        found = re.findall(r'<option value="([^"]*:[^"]*)">([^<]*)', self.page("today").body.decode())
        return {html.unescape(words): html.unescape(setting) for setting, words in found}

    def answer(self, words, kind="orders"):
        table = re.search(f'name="kind" value="{kind}"><input type="hidden" name="table" value="([^"]*)"', self.page("today").body.decode())[1]
        self.do("answer", kind=kind, table=html.unescape(table), answer=self.choices()[words])

    def test_a_new_export_takes_the_old_ones_place_and_settings(self):
        self.write_shop()
        self.serve()
        self.finish("forecast")
        self.assertEqual(self.completions(), {"A": 8, "B": 32})
        self.drop({"orders.csv": TUESDAY})
        self.assertEqual(self.completions(), {"B": 8, "C": 26})
        self.assertIn("When was this export made?", self.page("today").words)
        self.assertIn("the day of the export is not confirmed", self.page("promise").words)
        self.finish("start", start="2100-01-05T06:00")
        today = self.page("today").words
        self.assertNotIn("When was this export made?", today)
        self.assertIn("since run 1, as of Mon 2100-01-04 06:00", today)
        self.assertIn("1 order is new and 1 is gone", today)
        # The user's files are as they were, and the command on the screen gives the same figures by hand.
        self.assertEqual([(self.folder / name).read_text() for name in ("shop.yaml", "orders.csv")], [SHOP, ORDERS])
        by_hand = self.json(*shlex.split(re.search("Shoptwin ran shoptwin (.*) and stored", today)[1]))["variants"]["base"]
        self.assertEqual({name: order["completion_s"] / 3600 for name, order in by_hand["orders"].items()}, {"B": 8, "C": 26})

        self.drop({"orders.csv": TUESDAY.replace("C,P,2", "C,P,3")})
        self.assertEqual(self.completions(), {"B": 8, "C": 27})
        self.assertEqual(len(list((self.folder / "shop.page" / "exports").iterdir())), 2)
        self.do("undo")
        self.assertEqual(self.completions(), {"B": 8, "C": 26})
        later = (self.folder / "shop.page.yaml").stat().st_mtime + 60
        os.utime(self.folder / "orders.csv", (later, later))
        self.assertIn("orders.csv has changed, but", self.page("today").words)
        self.do("forget")
        self.assertEqual(self.completions(), {"A": 8, "B": 32})

    def test_a_table_of_tools_can_be_dropped_and_its_question_answered(self):
        self.write_shop(SHOP.replace("{calendar: days}", "{calendar: days, tool_load_time: 30min}"),
                        routings="Part,Op No,Work Center,Run Time (min),Tools\nP,10,mill,30,A;B\n")
        self.serve()
        self.finish("forecast")
        self.assertEqual(self.completions()["A"], 4)
        self.drop({"tools.csv": "Tool No,Life (h),Price\nA,100,5\nB,100,7\n"})
        self.assertEqual(self.completions()["A"], 5)
        self.assertIn("2 rows read as tools", self.page("today").words)
        self.answer("Any one of them will do", "routings")
        self.assertEqual(self.completions()["A"], 4.5)
        self.answer("A step needs all of them", "routings")
        self.assertEqual(self.completions()["A"], 5)
        self.assertEqual(self.choices(), {})

    def test_a_running_shop_starts_on_the_day_of_the_drop(self):
        today = datetime.datetime.now(datetime.timezone.utc).date()
        self.write_shop(SHOP.replace("2100-01-04", str(today - datetime.timedelta(days=3))))
        self.serve()
        self.assertIn("Drop today's export", self.page("today").words)
        self.drop({"orders.csv": TUESDAY})
        # The second date is for a test that runs through midnight.
        self.assertRegex((self.folder / "shop.page.yaml").read_text(), f'start: "({today}|{today + datetime.timedelta(days=1)}) 06:00"')

    def test_a_workbook_replaces_both_tables_and_text_replaces_a_sheet(self):
        self.write_shop()
        self.serve()
        book = openpyxl.Workbook()
        for name, text in (("Open", TUESDAY), ("Steps", ROUTINGS.replace("60", "30"))):
            sheet = book.create_sheet(name)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book.save(saved := io.BytesIO())
        self.drop({"Export März.xlsx": saved.getvalue()})
        self.assertEqual(self.completions(), {"B": 4, "C": 5})
        self.drop({"orders.csv": ORDERS})
        self.assertEqual(self.completions(), {"A": 4, "B": 8})
        self.assertIn("Two of these tables look like orders", self.drop({"a.csv": ORDERS, "b.csv": TUESDAY}, 400))

    def test_questions_are_settled_from_a_list(self):
        self.write_shop(SHOP.replace(", except: {Status: Closed}", ""), ORDERS.replace("2100-01-04", "01/04/2100") + "Y,Q,1,01/04/2100,Open\n",
                        ROUTINGS.replace(" (min)", ""))
        self.serve()
        self.assertRegex(self.page("today").words, r"orders.csv:2:4: error: .*day first or month first.*A,P,8,01/04/2100,Open")
        self.assertIn("has errors", self.do("forecast", 409))
        self.answer("The month is first")
        self.answer("Its unit is min", "routings")
        self.answer("Leave such orders out; every result will list them")
        self.assertEqual(self.completions(), {"A": 8, "B": 32, "Z": 56})
        self.answer("Leave out the rows with 'Closed'")
        self.assertEqual(self.completions(), {"A": 8, "B": 32})
        self.assertEqual(self.choices(), {})

    def test_any_column_can_be_read_as_something_else(self):
        self.write_shop(SHOP.replace("except:", "ignore: Old, columns: {quantity: Qty}, except:"),
                        "Nr,Part,Qty,Rest,Old,Status\nA,P,8,2,x,Open\n")
        self.serve()
        table = {"kind": "orders", "table": "orders.csv"}
        self.do("column", **table, column="Nr", meaning="order")
        self.assertEqual(self.completions(), {"A": 8})
        self.do("column", **table, column="Rest", meaning="quantity")
        self.assertEqual(self.completions(), {"A": 2})
        self.do("column", **table, column="Qty", meaning="nothing")
        self.do("column", **table, column="Rest", meaning="nothing")
        self.assertEqual(self.completions(), {"A": 1})
        self.assertIn("Oldnot used (ignored)", self.page("today").words)

    def test_errors_show_with_their_lines_and_results_outlast_a_restart(self):
        self.write_shop()
        self.serve()
        self.finish("forecast")
        self.server.terminate()
        self.serve(".")
        self.assertNotIn("out of date", self.page("today").words)
        self.assertIn("All work is done on Tue 2100-01-05 14:00", self.page("today").words)
        self.write("shop.yaml", SHOP.replace("calendar: days", "calender: days"))
        for screen in ("today", "orders", "what-if", "promise", "release"):
            self.assertRegex(self.page(screen).words, r"shop.yaml:4:19: error: .*did you mean 'calendar'\?machines: \{mill: \{calender: days\}\}")
        self.write("shop.yaml", SHOP)
        self.write("shop.page.yaml", "start: [")
        self.assertIn("shop.page.yaml:", self.page("today").words)
        self.assertIn("shop.page.yaml:", self.do("forget", 409))
        self.write("shop.page.yaml", "# Mine.")
        self.assertIn("not one that it wrote", self.do("forget", 409))


class Decisions(ServerTest):
    def test_a_change_that_the_scenario_would_refuse_is_not_taken(self):
        self.write_shop(SHOP.replace("{calendar: days}", "{calendar: days, pool: 2, resident: A}") + "crews: {fitters: {count: 2}}\ntools: {A: {count: 1}}\n",
                        routings="Part,Op No,Work Center,Run Time (min),crew,people\nP,10,mill,60,fitters,2\n")
        self.serve()
        for fields, reason in (({"change": "person", "which": "fitters", "count": 1}, "people: '2' is more than the 1 in fitters"),
                               ({"change": "machine", "which": "mill", "supplier": "on"}, "does not go with `count: unlimited`"),
                               ({"change": "machine", "which": "mill", "count": 2}, "tool A is resident in 2 machines")):
            self.assertIn(reason, self.do("change", 400, **fields))
        self.do("change", change="overtime", machine="mill", people=1, **{"from": "2100-01-09T06:00", "to": "2100-01-09T14:00"})
        words = self.page("what-if").words
        self.assertIn("steps that name their own crew still need that crew", words)
        self.assertNotIn("in place of", words)

    def tried(self, **fields):
        self.do("change", variant="v", **fields)
        self.finish("what-if")
        self.do("remove", variant="v")
        return self.completions("v")

    def test_each_form_changes_what_it_says(self):
        self.write_shop(SHOP.replace("calendar: days}", "calendar: days, crew: ops, attended: true}") + "crews: {ops: {calendar: days}}\n")
        self.serve()
        evening = {"machine": "mill", "from": "14:00", "to": "22:00", "day": ["Mon", "Tue"]}
        self.assertEqual(self.tried(change="shift", **evening, people=1), {"A": 8, "B": 16})
        self.assertEqual(self.tried(change="shift", **evening, people=0), {"A": 8, "B": 32})
        self.assertEqual(self.tried(change="overtime", machine="mill", people=1, wage=10, **{"from": "2100-01-04T14:00", "to": "2100-01-04T17:00"}),
                         {"A": 8, "B": 29})
        self.assertEqual(self.rows("SELECT cost FROM run_summary ORDER BY run_id DESC LIMIT 1"), [(30,)])
        self.assertEqual(self.tried(change="breakdown", which="mill", member=1, **{"from": "2100-01-04T06:00", "to": "2100-01-04T08:00"}),
                         {"A": 26, "B": 50})
        self.assertEqual(self.tried(change="order", name="R", part="P", quantity=1, due="2100-01-04", first="on"), {"R": 1, "A": 25, "B": 49})
        # A second machine is no use without a second person, so the two go into one variant.
        self.assertEqual(self.tried(change="machine", which="mill", count=2), {"A": 8, "B": 32})
        self.do("change", variant="v", change="person", which="ops", count=2)
        self.assertEqual(self.tried(change="machine", which="mill", count=2), {"A": 8, "B": 8})
        self.assertEqual(self.completions("base"), {"A": 8, "B": 32})

    def test_a_fixture_and_a_supplier(self):
        self.write_shop(SHOP + "fixtures: {vise: {}}\n", routings="Part,Op No,Work Center,Run Time (min),Fixture\nP,10,mill,60,vise\n")
        self.serve()
        self.finish("change", change="machine", which="mill", supplier="on", count=1)
        self.do("keep-variant", variant="unlimited mill")
        self.assertEqual(self.completions(), {"A": 8, "B": 32})
        self.assertEqual(self.tried(change="fixture", which="vise", count=2), {"A": 8, "B": 8})

    def test_a_wrong_form_says_what_is_wrong(self):
        self.write_shop()
        self.serve()
        period = {"from": "2100-01-04T08:00", "to": "2100-01-04T09:00"}
        for fields, words in (({"change": "machine", "which": "mil", "count": 2}, "did you mean 'mill'"),
                              ({"change": "machine", "which": "mill", "count": 1}, "has 1 already"),
                              ({"change": "machine", "which": "mill", "count": "1.5"}, "not a whole number"),
                              ({"change": "machine", "which": "mill", "count": 2, "variant": "base"}, "cannot be called"),
                              ({"change": "machine", "which": "mill", "count": 2, "price": -1}, "not an amount"),
                              ({"change": "overtime", "people": 0, **period}, "Tick the work centres"),
                              ({"change": "breakdown", "which": "mill", "member": 2, **period}, "from 1 to 1"),
                              ({"change": "breakdown", "which": "mill", "from": period["to"], "to": period["from"]}, "after the beginning"),
                              ({"change": "breakdown", "which": "mill", "from": "2099-01-01", "to": "2099-01-02"}, "before the forecast starts"),
                              ({"change": "order", "name": "A", "part": "P", "quantity": 1, "due": "2100-02-01"}, "already")):
            self.assertIn(words, self.do("change", 400, **fields))
        self.assertIn("nothing to compare", self.do("what-if", 400))

    def test_a_remedy_combines_priced_variants_and_can_be_adopted_and_taken_back(self):
        self.write_shop(SHOP + "what_if: {own: {machines: {mill: {count: 2}}}}\n")
        self.serve()
        for name, hours in (("first", ("14:00", "18:00")), ("second", ("18:00", "22:00"))):
            self.do("change", change="overtime", variant=name, price=100, machine="mill", people=0,
                    **{"from": f"2100-01-04T{hours[0]}", "to": f"2100-01-04T{hours[1]}"})
        self.do("change", change="machine", which="mill", count=2, price=5000)
        self.finish("remedy", objective="late", budget=1000)
        self.assertIn("The best choice within 1,000 is first and second, for 200", self.page("what-if").words)
        self.do("keep", job=self.job_on("what-if"))
        self.assertEqual(self.completions(), {"A": 8, "B": 16})
        self.assertEqual(self.rows("SELECT variant FROM run_summary WHERE variant = 'own'"), [])
        self.finish("what-if")
        self.assertEqual(self.rows("SELECT variant FROM run_summary ORDER BY run_id DESC LIMIT 3"), [("2 mill",), ("own",), ("base",)])
        self.do("take-back", file=html.unescape(re.search(r'name="file" value="([^"]*)"', self.page("today").body.decode())[1]))
        self.assertEqual(self.completions(), {"A": 8, "B": 32})

    def test_a_price_can_be_written_off_and_a_promise_can_have_its_lot_size(self):
        self.write_shop()
        self.serve()
        self.assertIn("Only a price can be written off", self.do("change", 400, change="machine", which="mill", count=2, years=5))
        self.do("change", change="machine", which="mill", count=2, price=5000, years=5)
        self.finish("remedy", objective="total-cost")
        self.assertIn("Change in total cost", self.page("what-if").words)
        self.assertTrue(0 < self.rows("SELECT counted_price FROM remedies WHERE kind = 'helps'")[0][0] < 50)
        self.finish("promise", part="P", quantity=8, lot_size=2)
        self.assertIn("in 4 lots of 2 pieces", self.page("promise").words)

    def test_a_promise_can_be_booked_in_a_shop_with_a_forecast(self):
        self.write_shop(SHOP + "demand: {parts: {P: {pieces: {2100-02: 10}}}}\n")
        self.serve()
        self.finish("promise", part="P", quantity=8)
        self.assertNotIn("The shop has changed", self.page("promise").words)
        self.do("keep", job=self.job_on("promise"))
        self.assertIn("NEW", self.completions())

    def test_a_promise_is_booked_once_and_only_for_the_shop_that_it_was_made_for(self):
        self.write_shop(orders=ORDERS.replace("B,P,8,2100-01-04,Open\n", ""))
        self.serve()
        self.finish("promise", part="P", quantity=8)
        self.assertIn("Promise it for Tue 2100-01-05 14:00.", self.page("promise").words)
        job = self.job_on("promise")
        self.do("keep", job=job)
        self.assertEqual(self.completions(), {"A": 8, "NEW": 32})
        self.assertIn("The shop has changed", self.do("keep", 409, job=job))
        self.finish("promise", part="P", quantity=8, due="2100-01-04")
        self.assertIn("Mon 2100-01-04 24:00 can be met, but only by endangering other orders", self.page("promise").words)
        self.finish("promise", part="P", quantity=9, due="2100-01-04")
        self.assertIn("Mon 2100-01-04 24:00 cannot be met. Promise it for Thu 2100-01-07 07:00.", self.page("promise").words)
        self.drop({"orders.csv": TUESDAY})
        self.assertIn("Is this order in the export now?", self.page("today").words)
        self.do("not-yet", file=re.search(r'name="file" value="([^"]*)"', self.page("today").body.decode())[1])
        self.assertNotIn("Is this order in the export now?", self.page("today").words)
        self.drop({"orders.csv": TUESDAY})
        self.assertIn("a booked order may count twice", self.page("orders").words)

    def test_a_release_accepts_what_is_ticked_and_gives_its_pack(self):
        self.write_shop()
        self.serve()
        self.finish("release", days=2, format="html")
        self.assertIn("Not fit for release: 1 error.", self.page("release").words)
        self.finish("release", days=1, format="xlsx", accept=["B", "shipped"], machine="mill")
        self.assertIn("every check is met, with 1 late order accepted.", self.page("release").words)
        pack = self.page("pack", job=self.job_on("release"))
        self.assertEqual(pack.headers["Content-Disposition"], 'attachment; filename="release-2.xlsx"')
        self.assertIn("mill", openpyxl.load_workbook(io.BytesIO(pack.body)).sheetnames)

    def test_a_stopped_search_keeps_its_best_and_holds_up_no_promise(self):
        shutil.copytree(EXAMPLES, self.folder / "shop")
        self.serve("shop/job-shop.yaml", "--db", "shoptwin.db", "--jobs", 1)
        self.do("optimize", objective="tardiness", minutes=2)
        self.wait_for(lambda: "down by about" in self.jobs()[0]["news"])
        self.do("promise", part="housing", quantity=1)
        self.wait_for(lambda: len(self.jobs()) == 1)
        self.assertIn("Promise it for", self.page("promise").words)
        self.finish("stop", job=self.jobs()[0]["id"])
        self.assertIn("the search was stopped early", self.page("release").words)
        self.do("keep", job=self.job_on("release"))
        self.assertEqual(self.completions(), self.completions("best"))

    def test_one_order_has_its_chance_cause_and_way(self):
        self.write_shop(SHOP.replace("mill: {calendar: days}", "mill: {calendar: days}, saw: {}"), routings=ROUTINGS + "P,20,saw,15\n")
        self.serve()
        self.finish("forecast")
        # B waits 24 h for the mill, has it for Tuesday's shift, and is sawn in 2 h.
        for text in (self.page("orders", order="B").words, self.call("report", "--order", "B").stdout):
            self.assertIn("It is done on Tue 2100-01-05 16:00.", text)
            self.assertIn("Why it is late: queueing for mill", text)
            self.assertRegex(text, r"10\s*mill\s*Tue 2100-01-05\s06:00\s*Tue 2100-01-05\s14:00\s*1 d\s*20\s*saw\s*Tue 2100-01-05\s14:00")
        self.assertIn("has no order 'Q'", self.refused("report", "--order", "Q"))
        self.assertIn("--order is for the terminal", self.refused("report", "--order", "B", "--json"))
        self.assertIn("no such order", self.page("orders", find="nobody").words)


class CadParts(ServerTest):
    def test_a_shop_with_cad_parts_is_forecast_promised_and_released(self):
        shutil.copytree(EXAMPLES / "cad", self.folder / "shop")
        self.serve("shop/shop.yaml", "--db", "shoptwin.db")
        self.finish("forecast")
        self.assertIn("estimated times", self.page("today").words)
        self.finish("promise", part="bearing-block", quantity=5)
        self.assertIn("Promise it for", self.page("promise").words)
        self.assertIn("estimated times", self.page("promise").words)
        self.finish("release", days=5, format="html")
        self.assertIn(b'class="picture"', self.page("pack", job=self.job_on("release")).body)

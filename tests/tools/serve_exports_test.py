"""Exports that are dropped on the page, right and wrong. Hours count from the start; see SHOP."""
import datetime
import io
import os
import re
import shlex

import openpyxl
from support.program import EXAMPLES
from support.server import HEADER, ORDERS, ROUTINGS, SHOP, TUESDAY, ServerTest

MANY = HEADER + "".join(f"W{n},P,2,2100-01-08,Open\n" for n in range(20))


def days_ago(days):
    return datetime.datetime.now(datetime.timezone.utc).date() - datetime.timedelta(days=days)


def due_soon(orders):
    return re.sub(r"2100-01-\d\d", str(days_ago(-30)), orders)


class ExportsTest(ServerTest):
    def doubts(self, proposal):
        self.assertFalse(proposal["is_used"])
        return " ".join(doubt["what"] for table in proposal["review"] for doubt in table["doubts"])

    def answer(self, words, proposal=None):
        """Picks the choice with these words, among the questions of a proposal or of the tables in use."""
        tables = proposal["review"] + proposal["read_tables"] if proposal else self.shop()["tables"]
        for table in tables:
            for question in table.get("doubts", []) + table["questions"]:
                for choice in question["choices"]:
                    if choice["words"] == words:
                        fields = {"kind": table["kind"], "table": table["file"], "answer": choice["setting"]}
                        path = f"proposals/{proposal['id']}/answers" if proposal else "tables/answers"
                        return self.api("POST", path, fields if choice["setting"] else {"despite": question["what"]})
        self.fail(f"no question offers {words!r}: {tables}")

    def changed(self):
        latest = self.latest()
        before = self.shop()["forecasts"]["before"]
        return before["as_of"], self.view(latest, "comparison", before=before["id"])["words"]


class NewExports(ExportsTest):
    def test_a_new_export_takes_the_old_ones_place_and_settings(self):
        self.serve_shop()
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        self.use({"orders.csv": TUESDAY})
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        self.assertIn("the day of the export is not confirmed", self.shop()["reservations"])
        self.api("POST", "start", {"start": "2100-01-05T06:00"})
        self.assertEqual(self.notices(), {})
        as_of, words = self.changed()
        self.assertEqual(as_of, "Mon 2100-01-04 06:00")
        self.assertIn("1 order is new and 1 is gone", words)
        # The user's files are as they were, and the job's command gives the same figures by hand.
        self.assertEqual([(self.folder / name).read_text() for name in ("shop.yaml", "orders.csv")], [SHOP, ORDERS])
        words = [word for word in shlex.split(self.latest()["command"])[1:] if word != "--json"]
        self.assertEqual({name: order["completion_s"] / 3600 for name, order in self.json(*words)["variants"]["base"]["orders"].items()}, {"B": 8, "C": 26})

        self.use({"orders.csv": TUESDAY.replace("C,P,2", "C,P,3")})
        self.assertEqual(self.forecast(), {"B": 8, "C": 27})
        self.undo()
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        later = (self.folder / "shop.page.yaml").stat().st_mtime + 60
        os.utime(self.folder / "orders.csv", (later, later))
        self.assertIn("orders.csv has changed, but", self.notices()["passed-over"]["text"])
        self.api("DELETE", "tables")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})

    def test_what_changed_is_since_the_day_before_whatever_was_dropped_between(self):
        self.serve_shop()
        self.latest()
        self.use({"tuesday.csv": TUESDAY}, start="2100-01-05 06:00")
        self.use({"wrong.csv": TUESDAY.replace("C,P,2", "X,P,5")})
        self.undo()
        self.assertEqual(self.changed()[0], "Mon 2100-01-04 06:00")
        self.use({"routings.csv": ROUTINGS.replace("60", "30")})
        as_of, words = self.changed()
        self.assertEqual(as_of, "Mon 2100-01-04 06:00")
        self.assertIn("1 is new and 1 is gone", words)

    def test_an_order_that_has_left_is_said_to_have_left(self):
        self.serve_shop()
        self.latest()
        self.use({"tuesday.csv": TUESDAY}, start="2100-01-05 06:00")
        self.assertEqual(self.view(self.latest(), "order", order="A")["absent"],
                         "Order A has left the export. The first export without it was tuesday.csv, which shows the shop as of Tue 2100-01-05 06:00.")
        self.assertFalse(self.view(self.latest(), "order", order="never")["has_left"])

    def test_a_running_shop_starts_on_the_day_of_the_drop(self):
        self.serve_shop(SHOP.replace("2100-01-04", str(days_ago(3))), due_soon(ORDERS))
        self.assertRegex(self.notices()["old-exports"]["text"], "^These exports are [34] days old")
        today = days_ago(0)
        self.use({"orders.csv": due_soon(TUESDAY)})
        # The second date is for a test that runs through midnight.
        self.assertIn(self.shop()["facts"]["start"], (f"{today} 06:00", f"{days_ago(0)} 06:00"))

    def test_old_exports_that_are_read_as_todays_are_pointed_out(self):
        self.write_shop(SHOP.replace("2100-01-04", "today"), due_soon(ORDERS))
        then = datetime.datetime.now().timestamp() - 5 * 24 * 3600
        os.utime(self.folder / "orders.csv", (then, then))
        self.serve()
        notice = self.notices()["read-as-today"]
        self.assertRegex(notice["text"], "^These exports are [56] days old")
        self.api("POST", "start", {"start": notice["start"]})
        self.assertEqual(list(self.notices()), ["old-exports"])

    def test_a_workbook_replaces_both_tables_and_text_replaces_a_sheet(self):
        self.serve_shop()
        book = openpyxl.Workbook()
        for name, text in (("Open", TUESDAY), ("Steps", ROUTINGS.replace("60", "30"))):
            sheet = book.create_sheet(name)
            for line in text.splitlines():
                sheet.append(line.split(","))
        book.save(saved := io.BytesIO())
        self.use({"Export März.xlsx": saved.getvalue()})
        self.assertEqual(self.forecast(), {"B": 4, "C": 5})
        self.use({"orders.csv": ORDERS})
        self.assertEqual(self.forecast(), {"A": 4, "B": 8})
        self.assertIn("Two of these tables look like orders", self.drop({"a.csv": ORDERS, "b.csv": TUESDAY}, 400)["error"])


class WrongExports(ExportsTest):
    def test_a_doubtful_export_waits_and_changes_no_figure(self):
        self.serve_shop(orders=MANY)
        figures = self.forecast()
        for text, words in ((MANY.replace("Qty,", "").replace(",2,", ","), "the column 'Qty' is gone, so every order is for 1 piece"),
                            (MANY.replace(",2100-01-08,", ",,"), "the column 'Due Date' is empty"),
                            ("".join(MANY.splitlines(True)[:6]), "most orders are gone: 15 of the 20"),
                            (MANY[:-len(",2100-01-08,Open\n")], "ends in the middle of a row")):
            proposal = self.drop({"new.csv": text})
            self.assertIn(words, self.doubts(proposal))
            self.assertEqual((self.shop()["revision"], self.forecast()), (0, figures))
            self.assertIn("still open", self.refusal("POST", f"proposals/{proposal['id']}/use", {}, 409))
        self.assertIn("a newer export is waiting", self.shop()["reservations"])
        self.restart()
        open_doubts = [doubt["what"] for doubt in self.api("GET", f"proposals/{proposal['id']}")["review"][0]["doubts"]]
        self.assertTrue(self.api("POST", f"proposals/{proposal['id']}/use", {"despite": open_doubts})["is_used"])
        self.assertEqual(list(self.notices()), ["start-in-doubt"])
        self.assertEqual(len(list((self.folder / "shop.page" / "exports").iterdir())), 1)

    def test_an_export_that_is_saved_over_the_last_is_doubted_too(self):
        self.serve_shop(orders=MANY)
        self.latest()
        self.write("orders.csv", "".join(MANY.splitlines(True)[:6]))
        self.latest()
        self.assertIn("there are 5, and the last run of this scenario had 20", self.notices()["doubtful-export"]["text"])

    def test_another_list_is_refused_or_doubted(self):
        self.serve_shop()
        for text in ("Name;Street;City\nAcme;Main St 1;Springfield\n", "Part No.,Description,Price\nP,Pin,3\n", ""):
            self.assertIn("has no headers of orders", self.drop({"list.csv": text}, 400)["error"])
        self.assertIn("no row is a work centre that the shop has", self.doubts(self.drop({"staff.csv": "Name,Shift,Hourly Rate\nA,days,20\nB,days,22\n"})))
        self.assertEqual(self.shop()["revision"], 0)

    def test_broken_exports_never_displace_the_good_one(self):
        self.serve_shop()
        self.use({"good.csv": TUESDAY})
        broken = [self.drop({"bad.csv": TUESDAY.replace("C,P,2", f"C,P,{word}")}) for word in ("many", "few")]
        self.assertEqual([(one["messages"][0]["line"], one["can_be_used"]) for one in broken], [(4, False)] * 2)
        self.refusal("POST", f"proposals/{broken[0]['id']}/use", {}, 409)
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        self.assertTrue(self.finish("promise", part="P", quantity=1)["can_adopt"])
        for proposal in broken:
            self.api("DELETE", f"proposals/{proposal['id']}")
        self.assertEqual(self.shop()["undo"], "Took the orders from good.csv")

    def test_a_new_word_in_a_filtered_column_is_asked_about_once(self):
        self.serve_shop()
        self.assertTrue(self.answer("Leave out the rows with 'Cancelled' too", self.drop({"o.csv": TUESDAY + "D,P,1,2100-01-08,Cancelled\n"}))["is_used"])
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        proposal = self.drop({"o.csv": TUESDAY + "D,P,1,2100-01-08,Cancelled\nE,P,1,2100-01-08,Urgent\n"})
        self.assertEqual(self.doubts(proposal), "the column 'Status' has a word that is new, 'Urgent', and its rows are read")
        self.answer("Keep those rows", proposal)
        self.use({"o.csv": TUESDAY + "D,P,1,2100-01-08,Cancelled\nE,P,1,2100-01-08,Urgent\n"})
        self.assertEqual(self.forecast(), {"B": 8, "C": 26, "E": 27})

    def test_a_lost_filter_column_is_a_question(self):
        self.serve_shop()
        self.answer("It is now called 'Phase'", self.drop({"o.csv": TUESDAY.replace("Status", "Phase")}))
        self.assertEqual(self.forecast(), {"B": 8, "C": 26})
        self.answer("Use every row", self.drop({"o.csv": "Order,Part,Qty,Due Date\nB,P,8,2100-01-04\nC,P,3,2100-01-08\n"}))
        self.assertEqual(self.forecast(), {"B": 8, "C": 27})

    def test_a_new_work_centre_can_be_added_or_be_another_name(self):
        self.serve_shop()
        proposal = self.drop({"r.csv": ROUTINGS + "P,20,laser,15\n"})
        self.assertEqual([(one["section"], one["name"]) for one in proposal["missing"]], [("machines", "laser")])
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        self.api("POST", f"proposals/{proposal['id']}/answers", {"overlay": {"machines": {"laser": {"count": 1}}}})
        self.assertEqual(self.forecast(), {"A": 10, "B": 34})
        proposal = self.drop({"r.csv": ROUTINGS + "P,20,cutter,30\n"})
        self.api("POST", f"proposals/{proposal['id']}/answers",
                 {"kind": "routings", "table": proposal["tables"][0]["file"], "key": "machine", "name": "cutter", "same_as": "laser"})
        self.assertEqual(self.forecast(), {"A": 12, "B": 36})


class Columns(ExportsTest):
    def test_a_table_of_tools_can_be_dropped_and_its_question_answered(self):
        self.serve_shop(SHOP.replace("{calendar: days}", "{calendar: days, tool_load_time: 30min}"),
                        routings="Part,Op No,Work Center,Run Time (min),Tools\nP,10,mill,30,A;B\n")
        self.assertEqual(self.forecast()["A"], 4)
        self.use({"tools.csv": "Tool No,Life (h),Price\nA,100,5\nB,100,7\n"})
        self.assertEqual(self.forecast()["A"], 5)
        self.answer("Any one of them will do")
        self.assertEqual(self.forecast()["A"], 4.5)
        self.answer("A step needs all of them")
        self.assertEqual((self.forecast()["A"], self.notices()), (5, {}))

    def test_questions_are_settled_from_a_list(self):
        self.serve_shop(SHOP.replace(", except: {Status: Closed}", ""), ORDERS.replace("2100-01-04", "01/04/2100") + "Y,Q,1,01/04/2100,Open\n",
                        ROUTINGS.replace(" (min)", ""))
        error = next(one for one in self.shop()["messages"] if "day first or month first" in one["message"])
        self.assertEqual((error["file"], error["line"], error["quoted"]), ("orders.csv", 2, "A,P,8,01/04/2100,Open"))
        self.assertIn("has errors", self.begin("forecast", 409)["error"])
        self.answer("The month is first")
        self.answer("Its unit is min")
        self.answer("Leave such orders out; every result will list them")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32, "Z": 56})
        self.answer("Leave out the rows with 'Closed'")
        self.assertEqual((self.forecast(), self.notices()), ({"A": 8, "B": 32}, {}))

    def test_any_column_can_be_read_as_something_else(self):
        self.serve_shop(SHOP.replace("except:", "ignore: Old, columns: {quantity: Qty}, except:"), "Nr,Part,Qty,Rest,Old,Status\nA,P,8,2,x,Open\n")
        for kind, fields, hours in (("orders", {"column": "Nr", "meaning": "order"}, 8), ("orders", {"column": "Rest", "meaning": "quantity"}, 2),
                                    ("orders", {"column": "Qty", "meaning": "nothing"}, 2), ("orders", {"column": "Rest", "meaning": "nothing"}, 1)):
            self.api("POST", "tables/answers", {"kind": kind, "table": f"{kind}.csv", **fields})
            self.assertEqual(self.forecast(), {"A": hours})


class FirstVisit(ExportsTest):
    def setUp(self):
        super().setUp()
        self.serve(".")

    def test_it_waits_for_the_second_export_and_names_a_bad_cell(self):
        self.assertEqual(self.drop({"r.csv": ROUTINGS})["waits_for"], "orders")
        proposal = self.drop({"o.csv": ORDERS.replace("B,P,8", "B,P,many")})
        self.assertEqual([(one["line"], one["column"]) for one in proposal["messages"] if one["severity"] == "error"], [(3, 3)])
        self.assertTrue(self.shop()["is_new"])
        self.use({"o.csv": ORDERS})
        self.assertEqual([guess["path"] for guess in self.shop()["guesses"]], [["timezone"], ["calendars", "days", "shifts"], ["machines", "mill", "count"]])

    def test_the_start_is_a_date_so_that_the_exports_can_grow_old(self):
        self.use({"o.csv": due_soon(ORDERS), "r.csv": ROUTINGS})
        self.assertRegex(self.api("GET", "scenario")["scenario"]["start"], r"^\d{4}-")
        self.api("POST", "start", {"start": f"{days_ago(5)} 06:00"})
        self.assertRegex(self.notices()["old-exports"]["text"], "^These exports are [56] days old")

    def test_a_lists_shift_replaces_the_guessed_one(self):
        self.use({"o.csv": ORDERS.replace("Z,P,8,2100-01-04,Closed\n", ""), "r.csv": ROUTINGS}, start="2100-01-04 06:00")
        book = openpyxl.Workbook()
        for row in (["Work Center", "Count", "Shift Start", "Shift End"], ["mill", 1, datetime.time(7), datetime.time(15, 30)]):
            book.active.append(row)
        book.save(saved := io.BytesIO())
        for files in ({"centres.csv": "Work Center,Count,Shift Start,Shift End\nmill,1,07:00,15:30\n"}, {"centres.xlsx": saved.getvalue()}):
            self.answer("Take each work centre's hours from there", self.drop(files))
            # A has 07:00 to 15:00. B has the last half hour, and 7.5 h of Tuesday.
            self.assertEqual(self.forecast(), {"A": 9, "B": 32.5})
            self.undo()

    def test_the_made_up_shop(self):
        self.api("POST", "shop", {"from": "example"})
        self.assertGreater(len(self.forecast()), 1)
        self.assertIn("has a shop already", self.refusal("POST", "shop", {"from": "example"}, 409))

    def test_a_model_and_a_few_machines(self):
        model = EXAMPLES / "cad" / "bearing-block.step"
        fields = {"from": "model", "file": self.upload("block.step", model.read_bytes())["file"], "material": "aluminium", "quantity": 5}
        self.assertIn("at least one machine", self.refusal("POST", "shop", fields))
        self.api("POST", "shop", {**fields, "machines": [{"name": "VMC", "kind": "mill", "axes": 3, "setup_time": "30min"}]})
        self.assertEqual(list(self.forecast()), ["FIRST"])
        self.assertIn("estimated times", self.view(self.latest(), "forecast")["notices"][0])

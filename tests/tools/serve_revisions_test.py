"""The scenario through /api/v1/, its revisions, and what earlier releases stored. Hours count from the start; see SHOP."""
import shutil
import tarfile

from support.program import EXAMPLES, ROOT, TWO_HOURS
from support.server import HEADER, SHOP, TUESDAY, ServerTest

TWO_MILLS = {"machines": {"mill": {"count": 2}}}


class Patches(ServerTest):
    def test_a_patch_is_a_revision_and_a_stale_one_loses_nothing(self):
        self.serve_shop()
        self.assertEqual(self.patch(TWO_MILLS), {"revision": 1, "words": "Work centre mill: count 2"})
        stale = {"revision": 0, "overlay": {"machines": {"mill": {"count": 3}}}}
        self.assertIn("It is now at revision 1", self.refusal("PATCH", "scenario", stale, 409))
        answer = self.api("GET", "scenario")
        self.assertEqual((answer["revision"], answer["scenario"]["machines"]["mill"]["count"]), (1, 2))
        self.assertEqual(self.forecast(), {"A": 8, "B": 8})
        self.assertEqual((self.folder / "shop.yaml").read_text(), SHOP)

    def test_an_invalid_patch_gets_its_errors_by_path_and_changes_nothing(self):
        self.serve_shop()
        for overlay, paths in (({"machines": {"mill": {"count": "two", "hourly_rate": -1}}}, [["machines", "mill", "count"], ["machines", "mill", "hourly_rate"]]),
                               ({"machines": {"mill": {"calender": "days"}}}, [["machines", "mill", "calender"]]),
                               ({"calendars": {"days": {"shifts": [{"days": "mon", "from": "25:00", "to": "14:00"}]}}}, [["calendars", "days", "shifts", "0", "from"]]),
                               ({"calendars": {"days": None}}, [["machines", "mill", "calendar"]]),
                               ({"what_if": {"v": {"machines": {"mill": {"count": 0.5}}}}}, [["what_if", "v", "machines", "mill", "count"]]),
                               ({"start": "soon"}, [["start"]])):
            self.assertEqual([finding["path"] for finding in self.patch(overlay, 400)["findings"]], paths)
        self.assertEqual((self.shop()["revision"], self.forecast()), (0, {"A": 8, "B": 32}))

    def test_file_order_survives_for_names_that_are_numbers(self):
        self.serve(self.write("shop.yaml", TWO_HOURS.replace("A:", "1020:").replace("B: {part: p, due: 90min}", "30: {part: p}")))
        self.patch({"orders": {"900": {"part": "p"}, "007": {"part": "p"}, "30": {"quantity": 2}}})
        answer = self.api("GET", "scenario")
        self.assertEqual(list(answer["scenario"]["orders"]), ["1020", "30", "900", "007"])
        self.assertEqual(answer["order"], [{"path": ["orders"], "names": ["1020", "30", "900", "007"]}])
        self.restart()
        self.assertEqual(self.forecast(), {"1020": 1, "30": 3, "900": 4, "007": 5})

    def test_overlays_follow_the_scenarios_rules(self):
        self.serve_shop(SHOP.replace("{calendar: days}", "{calendar: days, setup_time: 1h}"))
        self.patch({"machines": {"mill": {"setup_time": None}}})
        self.patch({"calendars": {"days": {"shifts": {"add": [{"days": "mon", "from": "14:00", "to": "16:00"}]}}}})
        self.assertEqual(self.forecast(), {"A": 8, "B": 30})
        self.patch({"time_unit": "h", "machines": {"mill": {"load_time": 0.25}}, "what_if": {"v": {"simulation": {"move_time": 1}}}})
        self.patch({"orders": {"B": None}})
        self.assertEqual(self.forecast(), {"A": 10})

    def test_an_edit_of_an_order_ends_with_that_order(self):
        self.serve_shop()
        self.patch({"orders": {"A": {"quantity": 1}}})
        self.use({"orders.csv": TUESDAY})
        self.assertEqual((self.forecast(), self.shop()["changes"][0]["standing"]), ({"B": 8, "C": 26}, "over"))

    def test_the_download_needs_no_other_file(self):
        self.serve_shop()
        self.use({"orders.csv": TUESDAY})
        self.patch(TWO_MILLS)
        figures = self.forecast()
        (self.folder / "alone").mkdir()
        (self.folder / "alone" / "whole.yaml").write_bytes(self.api("GET", "scenario.yaml"))
        orders = self.json("run", "alone/whole.yaml")["variants"]["base"]["orders"]
        self.assertEqual({name: order["completion_s"] / 3600 for name, order in orders.items()}, figures)

    def test_the_download_keeps_a_model_that_a_variant_reads_otherwise(self):
        shutil.copytree(EXAMPLES / "cad", self.folder / "models")
        self.write("models/part.yaml", "parts: {p: {cad: bearing-block.step, material: steel}}")
        self.serve(self.write("shop.yaml", "include: models/part.yaml\nmachines: {mill: {kind: mill}}\norders: {A: {part: p}}\n"
                                           "what_if: {softer: {parts: {p: {material: aluminium}}}}"))
        self.assertEqual(self.api("GET", "scenario")["scenario"]["parts"]["p"]["cad"], "models/bearing-block.step")
        (self.folder / "whole.yaml").write_bytes(self.api("GET", "scenario.yaml"))
        own, whole = ({name: one["makespan_s"] for name, one in self.json("run", file)["variants"].items()} for file in ("shop.yaml", "whole.yaml"))
        self.assertEqual(whole, own)
        self.assertLess(whole["softer"], whole["base"])


class Revisions(ServerTest):
    def test_undo_goes_further_back_each_time_and_any_revision_can_be_returned_to(self):
        self.serve_shop()
        self.use({"tuesday.csv": TUESDAY})
        self.patch(TWO_MILLS)
        for words, figures in (("Work centre mill: count 2", {"B": 8, "C": 26}), ("Took the orders from tuesday.csv", {"A": 8, "B": 32})):
            self.assertEqual(self.shop()["undo"], words)
            self.undo()
            self.assertEqual(self.forecast(), figures)
        self.assertIn("nothing to undo", self.refusal("POST", "revisions/undo", {"revision": 4}, 409))
        self.restart()
        self.api("POST", "revisions/2/return", {"revision": 4})
        self.assertEqual(self.forecast(), {"B": 8, "C": 2})
        self.assertEqual([one["number"] for one in self.api("GET", "revisions")["revisions"]], [5, 4, 3, 2, 1, 0])

    def test_nobody_undoes_a_colleagues_change_unseen(self):
        self.serve_shop()
        mine = self.drop({"orders.csv": TUESDAY})["revision"]
        self.patch(TWO_MILLS)
        self.assertIn("Work centre mill: count 2", self.refusal("POST", "revisions/undo", {"revision": mine}, 409))

    def test_errors_in_the_files_have_their_lines_and_results_outlast_a_restart(self):
        self.serve_shop()
        run = self.latest()["run"]
        self.restart(".")
        self.assertEqual(self.latest()["run"], run)
        self.write("shop.yaml", SHOP.replace("calendar: days", "calender: days"))
        (error,) = self.shop()["messages"]
        self.assertEqual((error["file"], error["line"], error["quoted"]), ("shop.yaml", 4, "machines: {mill: {calender: days}}"))
        self.write("shop.yaml", SHOP)
        self.write("shop.page.yaml", "# Mine.")
        self.assertIn("not one that it wrote", self.refusal("DELETE", "tables", status=409))

    def test_a_damaged_revision_is_named_and_what_was_typed_into_the_overlay_is_kept(self):
        self.serve_shop()
        self.patch(TWO_MILLS)
        with open(self.folder / "shop.page.yaml", "a") as overlay:
            overlay.write("name: Typed by hand\n")
        self.patch({"currency": "EUR"})
        self.assertIn("Typed by hand", next((self.folder / "shop.page" / "kept").iterdir()).read_text())
        self.write("shop.page/revisions/2.json", "{")
        self.restart()
        self.assertRegex(self.refusal("GET", "shop", status=409), "revisions/2.json.*is damaged")


class Release02(ServerTest):
    """The archive holds what release 0.2 stored: Tuesday's export and start, an adopted variant with overtime and the order
    RUSH, the booked order W7, a variant with a second mill, the accepted order B, and a release pack."""
    FIGURES = {"W7": 3, "RUSH": 4, "B": 27, "C": 29}

    def setUp(self):
        super().setUp()
        with tarfile.open(ROOT / "tests" / "tools" / "page-files-0.2.tar.xz") as archive:
            archive.extractall(self.folder)
        self.serve()

    def test_all_of_it_opens(self):
        shop = self.shop()
        self.assertEqual(self.completions(shop["forecasts"]["latest"]["run"]), self.FIGURES)
        self.assertEqual(self.completions(self.finish("forecast")["run"]), self.FIGURES)
        self.assertEqual([(one["kind"], one["standing"]) for one in shop["changes"]], [("edit", "in-force"), ("booking", "in-force"), ("booking", "in-force")])
        self.assertEqual([(one["name"], one["price"]) for one in shop["variants"]], [("2 mill", "5,000")])
        self.assertEqual((shop["notices"], shop["accepted_until"]), ([], {"B": None}))
        self.assertIn(b"Dispatch list", self.api("GET", "jobs/7/file"))
        self.assertTrue(self.api("GET", "jobs/5")["is_adopted"])
        self.api("POST", f"variants/{shop['variants'][0]['id']}/adopt")
        self.restart()
        self.assertEqual(self.forecast(), {"W7": 3, "RUSH": 1, "B": 9, "C": 5})

    def test_its_changes_can_be_undone_and_answered_for(self):
        self.assertEqual(self.shop()["facts"]["start"], "2100-01-05 06:00")
        self.undo()
        self.assertEqual(self.shop()["facts"]["start"], "2100-01-04 06:00")
        self.api("POST", "revisions/2/return", {"revision": 3})
        self.use({"wednesday.csv": HEADER + "B,P,8,2100-01-04,Open\nC,P,2,2100-01-08,Open\nW8,P,1,2100-01-05,Open\n"})
        rush = next(one for one in self.shop()["notices"] if "RUSH" in one.get("words", ""))
        self.api("POST", f"changes/{rush['change']}/answers", {"answer": "exported", "order": "W8"})
        self.assertEqual(self.forecast(), {"W7": 3, "W8": 4, "B": 27, "C": 29})

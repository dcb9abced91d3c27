"""Improve and release, and History. Hours count from the start; see SHOP."""
import io
import shutil

import openpyxl
from support.program import EXAMPLES
from support.server import HEADER, SHOP, TUESDAY, ServerTest


class Release(ServerTest):
    def verdict(self, **fields):
        return self.view(self.finish("release", **fields), "verdict")

    def test_an_acceptance_is_for_the_delay_that_was_seen(self):
        self.serve_shop()
        self.assertEqual(self.verdict()["verdict"], "Not fit for release: 1 error.")
        self.assertIn("every check is met, with 1 late order accepted.", self.verdict(accept=["B", "shipped"])["verdict"])
        self.assertEqual(self.shop()["accepted_until"], {"B": "2100-01-05"})
        self.adopt("breakdown", which="mill", **{"from": "2100-01-05T06:00", "to": "2100-01-07T06:00"})
        verdict = self.verdict()
        self.assertEqual([(one["name"], one["is_accepted"], one["accepted_until"]) for one in verdict["late"]], [("B", False, "2100-01-05")])
        self.assertFalse(verdict["ok"])
        self.assertTrue(self.verdict(accept="B")["ok"])
        self.assertFalse(self.verdict(withdraw="B")["ok"])

    def test_an_order_that_the_scenario_accepts_shows_as_accepted(self):
        self.serve_shop(SHOP + "release_checks: {accept_late: B}\n")
        self.assertEqual([one["is_accepted"] for one in self.verdict()["late"]], [True])

    def test_a_pack_carries_the_screens_warning_and_can_be_printed_again(self):
        self.serve_shop()
        first = self.finish("release", days=1, format="xlsx", machine="mill")
        self.use({"orders.csv": TUESDAY})
        second = self.finish("release")
        pack = self.api("GET", f"jobs/{second['id']}/file").decode()
        self.assertIn("Fit for release", pack)
        self.assertEqual(pack.count("the day of the export is not confirmed"), 1 + pack.count('class="page"'))
        self.restart()
        self.assertIn("mill", openpyxl.load_workbook(io.BytesIO(self.api("GET", f"jobs/{first['id']}/file"))).sheetnames)

    def test_history_says_what_each_run_was_made_from(self):
        self.serve_shop()
        self.latest()
        self.use({"tuesday.csv": TUESDAY}, start="2100-01-05 06:00")
        runs = self.api("GET", "runs")["runs"]
        self.assertEqual([(run["job"]["as_of"], run["job"]["exports"], run["job"]["last_change"], run["orders_late"]) for run in runs],
                         [("Tue 2100-01-05 06:00", ["tuesday.csv"], "Took the orders from tuesday.csv", 1),
                          ("Mon 2100-01-04 06:00", ["orders.csv"], "The scenario's own files", 1)])
        self.assertIn("1 order is new and 1 is gone", self.api("GET", "comparison", first=1, second=2)["words"])
        self.assertIn(b"<html", self.api("GET", "report", run=1))


class Improve(ServerTest):
    def test_a_search_that_is_stopped_twice_keeps_its_best_and_holds_up_no_promise(self):
        shutil.copytree(EXAMPLES, self.folder / "shop")
        self.serve("shop/job-shop.yaml", "--db", "shoptwin.db", "--jobs", 1)
        search = self.begin("optimize", objective="tardiness", minutes=2)
        self.wait_for(lambda: "down by about" in self.jobs()[0]["news"])
        self.assertTrue(self.finish("promise", part="housing", quantity=1)["can_adopt"])
        for _ in range(2):
            self.api("POST", f"jobs/{search['id']}/stop", {"at_once": True})
        self.assertIn("the search was stopped early", str(self.ended(search)["findings"]))
        self.take(search)
        self.assertEqual(self.forecast(), self.completions_in("best"))

    def test_plans_outlast_a_booking_another_search_and_a_restart(self):
        # In the order of the export, the short order that is due first waits for the long one.
        self.serve_shop(SHOP + "simulation: {dispatch: fifo}\n", HEADER + "A,P,8,2100-01-08,Open\nB,P,2,2100-01-04,Open\n")
        self.assertEqual(self.forecast(), {"A": 8, "B": 26})
        search = self.finish("optimize", objective="late")
        self.take(self.finish("promise", part="P", quantity=1, release="2100-01-07"))
        self.finish("optimize", objective="makespan")
        self.restart()
        (job,) = [run["job"] for run in self.api("GET", "runs")["runs"] if run["job"] and run["job"]["id"] == search["id"]]
        self.assertEqual((job["is_stale"], job["can_adopt"]), (True, True))
        self.take(job)
        self.assertEqual(self.forecast(), {"B": 2, "A": 26, "NEW": 73})
        self.use({"orders.csv": HEADER + "A,P,8,2100-01-08,Open\nC,P,1,2100-01-08,Open\n"}, start="2100-01-05 06:00")
        self.assertIn("made for Mon 2100-01-04 06:00", self.shop()["changes"][-1]["words"])
        self.assertEqual(set(self.forecast()), {"A", "C", "NEW"})

    def test_plans_that_gain_nothing_are_not_offered(self):
        self.serve_shop()
        search = self.finish("optimize", objective="makespan")
        self.assertFalse(self.view(search, "optimization")["is_worth_using"])
        self.refusal("POST", f"jobs/{search['id']}/adopt")

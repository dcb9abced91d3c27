import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver import ActionChains
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from support.program import EXAMPLES, TWO_HOURS, ProgramTest

MARKUP = "</script><b>{{x}}&amp;"
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--window-size=1280,1000"]


class Pages(ProgramTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, name):
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.address = (self.folder / name).as_uri()
        self.browser.get(self.address)

    def tearDown(self):
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])
        events = [json.loads(entry["message"])["message"] for entry in self.browser.get_log("performance")]
        requests = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual({address for address in requests if not address.startswith("data:")}, {self.address})

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def script(self, text):
        return self.browser.execute_script("return " + text)

    def column(self, section, heading, what="textContent"):
        return self.script(f"""(() => {{
            const table = document.querySelector("{section} table");
            const at = [...table.tHead.rows[0].cells].findIndex((cell) => cell.textContent === "{heading}");
            return [...table.tBodies[0].rows].map((row) => row.cells[at].{what}); }})()""")

    def point_at(self, time, row=0):
        canvas = self.find("#gantt-bars")
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
        x, y = self.script(f"[gantt.xOf({time}), ({row} + 0.5) * gantt.rowHeight]")
        return ActionChains(self.browser).move_to_element_with_offset(canvas, x - canvas.size["width"] / 2, y - canvas.size["height"] / 2)

    def test_figures_are_those_of_the_database(self):
        self.call("run", EXAMPLES / "another-fixture.yaml", "--replications", 5)
        self.call("report", "-o", "r.html", "--period", "day")
        self.open("r.html")
        stored = dict(self.rows("SELECT machine, avg(utilization) FROM machine_summary WHERE run_id = 1 GROUP BY machine"))
        for machine, value in zip(self.column("#machines", "Machine"), self.column("#machines", "Utilization", "dataset.value"), strict=True):
            self.assertAlmostEqual(float(value or -1), stored[machine] or -1)
        self.find("#load-machine").send_keys("lathe")
        drawn = self.script("Chart.getChart('load-periods').data.datasets.map((one) => one.data)")
        days = self.rows("SELECT available_s, required_s, used_s FROM capacity WHERE run_id = 1 AND machine = 'lathe' ORDER BY day")
        self.assertEqual([[round(hours * 3600, 2) for hours in day] for day in zip(*drawn)], [[round(s, 2) for s in day] for day in days])
        self.assertEqual(self.script("data.gantt.rows.reduce((bars, row) => bars + row.bars.length / 6, 0)"),
                         self.rows("SELECT count(*) FROM timeline WHERE run_id = 1 AND state != 'idle'")[0][0])
        for shown, (mean,) in zip(self.column("#variants", "Value", "dataset.value"), self.rows("SELECT avg(makespan_s) FROM run_summary GROUP BY run_id")):
            self.assertAlmostEqual(float(shown), mean, places=3)
        self.assertEqual(self.script("Chart.getChart(document.querySelector('#sweep-charts canvas')).data.labels"), ["1", "2", "3"])

    def test_the_gantt_chart_hovers_follows_zooms_and_moves_on_local_dates(self):
        # The clocks go forward between the two orders.
        self.call("run", self.write("shop.yaml", TWO_HOURS + "start: 2027-03-28 01:00\ntimezone: Europe/Berlin"), "--report", "r.html")
        self.open("r.html")
        self.point_at(5400).perform()
        self.assertEqual(self.find("#gantt-tip").text, "B, setup 1\nm: Running, 1 h\nSun 2027-03-28 03:00 to Sun 2027-03-28 04:00")
        opacity = "document.getElementById('gantt-bars').getContext('2d').getImageData(2 * gantt.xOf(600), 26, 1, 1).data[3]"
        self.assertEqual(self.script(opacity), 255)
        self.point_at(5400).click().perform()
        self.assertEqual(self.find("#gantt-order").get_attribute("value"), "B")
        self.wait_for(lambda: self.script(opacity) < 100)
        self.find("#gantt-in").click()
        self.assertEqual(self.script("[gantt.view.from, gantt.view.to]"), [1800, 5400])
        self.point_at(3600).click_and_hold().move_by_offset(-200, 0).release().perform()
        self.assertGreater(self.script("gantt.view.from"), 2000)
        self.find("#gantt-all").click()
        self.find("#gantt-order").clear()
        self.find("#gantt-order").send_keys("A")
        self.assertIn("A is on machines from Sun 2027-03-28 01:00", self.find("#gantt-followed").text)
        self.assertLess(self.script("gantt.view.to"), 4000)

    def test_the_gantt_chart_names_a_charges_lots_and_why_a_machine_is_held(self):
        self.call("run", self.write("s.yaml", """time_unit: min
machines: {mill: {first_piece: {machine: cmm, time: 60}}, cmm: {}, furnace: {charge: {pieces: 10}}}
parts: {p: {routing: {machines: mill, time: 60}}, q: {routing: {machines: furnace, time_per_load: 100}}}
orders: {A: {part: p}, B: {part: q, quantity: 3}, C: {part: q, quantity: 4}}"""))
        self.call("report", "-o", "r.html")
        self.open("r.html")
        for row, words in enumerate(["Held until cmm has passed the first piece, 1 h", "A, setup 1, its first piece",
                                     "A charge of 7 pieces out of 10: B (3) and C (4)"]):
            self.point_at(5400, row).perform()
            self.assertIn(words, self.find("#gantt-tip").text)
        self.find("#gantt-order").send_keys("C")
        self.assertIn("C is on machines from Mon 2024-01-01 00:00 to Mon 2024-01-01 01:40", self.find("#gantt-followed").text)
        self.assertEqual(self.column("#machines", "Fill"), ["-", "-", "70.0%"])
        self.assertEqual(self.rows("SELECT order_id, pieces, end_s FROM charges ORDER BY 1"), [("B", 3, 6000), ("C", 4, 6000)])
        self.assertEqual(self.rows("SELECT machine, held_for FROM timeline WHERE state = 'held'"), [("mill", "inspection")])

    def test_orders_sort_by_their_numbers(self):
        self.call("run", self.write("shop.yaml", TWO_HOURS), "--set", "orders.A.quantity=10", "--set", "orders.B.quantity=9", "--report", "r.html")
        self.open("r.html")
        for order in (["B", "A"], ["A", "B"]):
            self.find("#orders th:nth-child(3)").click()
            self.assertEqual(self.column("#orders", "Order"), order)

    def test_names_stay_text_in_the_report(self):
        self.call("optimize", self.markup_shop(), "--evaluations", 20)
        self.call("report", "-o", "r.html")
        self.open("r.html")
        self.assertEqual((self.find("h1").text, self.column("#orders", "Order"), self.script("data.gantt.orders")), (MARKUP, [MARKUP], [MARKUP]))
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "b"), [])

    def test_the_release_pack_has_a_sheet_for_each_setup_and_a_list_for_each_machine(self):
        self.call("validate", self.markup_shop(), "-o", "pack.html")
        self.open("pack.html")
        self.assertIn("Fit for release", self.find(".verdict").text)
        self.assertEqual([heading.text for heading in self.browser.find_elements(By.CSS_SELECTOR, ".page h2")],
                         [f"{MARKUP}, setup 1 of 2", f"{MARKUP}, setup 2 of 2", MARKUP])
        self.assertEqual((self.column(".page", "Tool"), self.column(".page", "Each piece")), ([MARKUP], ["5 min"]))
        self.assertEqual(self.column(".page.list", "Start"), ["Mon 2024-01-01\n00:00", "Mon 2024-01-01\n00:05"])
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "b"), [])

    def markup_shop(self):
        operations = {MARKUP: {"machines": MARKUP, "tools": MARKUP, "directions": MARKUP, "time": "5min"},
                      "back": {"machines": MARKUP, "directions": "-z", "time": "1min", "after": MARKUP}}
        return self.write("shop.yaml", json.dumps({"name": MARKUP, "machines": {MARKUP: {}}, "tools": {MARKUP: {}},
                                                   "parts": {MARKUP: {"operations": operations}}, "orders": {MARKUP: {"part": MARKUP}}}))

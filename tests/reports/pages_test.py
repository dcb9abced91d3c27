import base64
import json
import re

from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from support.browser import chromium
from support.cells import TAKING_TURNS, tools_in_rotation
from support.program import EXAMPLES, TWO_HOURS, ProgramTest

MARKUP = "</script><b>{{x}}&amp;"


class Pages(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = chromium()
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
        self.assertEqual(self.column("#machines", "Furnace fill"), ["-", "-", "70.0%"])
        self.assertEqual(self.rows("SELECT order_id, pieces, end_s FROM charges ORDER BY 1"), [("B", 3, 6000), ("C", 4, 6000)])
        self.assertEqual(self.rows("SELECT machine, held_for FROM timeline WHERE state = 'held'"), [("mill", "inspection")])

    def test_a_pool_has_rows_for_its_spindle_and_its_station_on_which_lots_take_turns(self):
        self.call("run", self.write("s.yaml", TAKING_TURNS), "--report", "r.html")
        self.open("r.html")
        self.assertEqual(self.script("gantt.rows.map((row) => row.name)"), ["hmc spindle", "hmc station"])
        for minute, row, words in [(15, 0, "hmc spindle: Held for the pallet at its loading station"), (40, 0, "Changeover (proving out the first cycle), 10 min"),
                                   (60, 0, "A, setup 1\nhmc spindle: Running"), (60, 1, "B, setup 1\nhmc station: Changeover, 30 min"),
                                   (140, 0, "B, setup 1\nhmc spindle: Running"), (200, 0, "A, setup 1\nhmc spindle: Running")]:
            self.point_at(60 * minute, row).perform()
            self.assertIn(words, self.find("#gantt-tip").text)

    def test_the_advice_on_magazines_keeps_names_as_text(self):
        shop = tools_in_rotation(1).replace("{vmc:", f'{{"{MARKUP}":').replace(": vmc", f': "{MARKUP}"')
        self.call("run", self.write("s.yaml", shop), "--report", "r.html")
        self.open("r.html")
        self.assertEqual(self.column("#magazines", "Should it stay?")[0], "yes, make it resident")
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "b"), [])
        again = self.json("rerun", 1, "--with", self.write("resident.yaml", self.find("#magazines pre").text))
        self.assertEqual(again["variants"]["base"]["machines"][MARKUP]["tool_loads"], 8)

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

    def test_the_release_pack_has_its_lists_first_and_then_its_setup_sheets(self):
        self.call("validate", self.markup_shop(), "-o", "pack.html")
        self.open("pack.html")
        self.assertIn("Fit for release", self.find(".verdict").text)
        self.assertEqual([heading.text for heading in self.browser.find_elements(By.CSS_SELECTOR, ".page h2, .page h3")],
                         [f"{MARKUP} Dispatch list", f"{MARKUP} Setup sheets", f"{MARKUP}, setup 1 of 2", f"{MARKUP}, setup 2 of 2",
                          "All work centres Findings", "About this run"])
        self.assertEqual((self.column("#page-2", "Tool"), self.column("#page-2", "Time per piece")), ([MARKUP], ["5 min"]))
        self.assertEqual(self.column("#page-1", "Start"), ["Mon 01-01\n00:00", "Mon 01-01\n00:05"])
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "b"), [])

    def printed_pages(self):
        """The most on A4 and on Letter."""
        papers = [self.browser.execute_cdp_cmd("Page.printToPDF", {"paperWidth": width, "paperHeight": height, "preferCSSPageSize": True})
                  for width, height in ((8.27, 11.69), (8.5, 11))]
        return max(len(re.findall(rb"/Type /Page\b", base64.b64decode(paper["data"]))) for paper in papers)

    def test_each_printed_page_of_the_pack_is_one_that_it_has_numbered(self):
        wordy = ["--set", "name=" + "A long name " * 6, "--with", self.write("wordy.yaml", json.dumps(
            {"orders": {f"W{n}": {"part": "housing", "customer": "Made-up Pumps and Compressors of Somewhere " * 2, "due": "1h"} for n in range(60)}}))]
        for shop, most in (([EXAMPLES / "contract-shop" / "shop.yaml"], 40), ([EXAMPLES / "horizontal-cell.yaml", "--days", 10, "--set", "release_checks.max_makespan=1h"], 40),
                           ([EXAMPLES / "job-shop.yaml", "--days", 30, *wordy], 80),
                           ([EXAMPLES / "contract-shop" / "shop.yaml", "--days", 10, "--note", "These figures may be off. " * 23], 70)):
            answer = self.json("validate", *shop, "--replications", 3, "-o", "pack.html", code=1)
            self.open("pack.html")
            heads = self.script("[...document.querySelectorAll('.page header')].map((head) => head.textContent)")
            self.assertEqual(self.printed_pages(), len(heads))
            self.assertLessEqual(len(heads), most)
            for number, head in enumerate(heads, 1):
                self.assertRegex(head, f"(?s){answer['hash'][:12]} · page {number} of {len(heads)}.*Not fit for release")

    def test_a_sheet_with_a_picture_fits_the_screen_and_the_paper(self):
        self.call("plan", EXAMPLES / "cad" / "shop.yaml", "-o", "sheets.html")
        self.open("sheets.html")
        self.assertEqual(self.printed_pages(), self.script("document.querySelectorAll('.page').length"))
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.setEmulatedMedia", {"media": ""})
        # The second is the width between the margins of Letter paper.
        for media, width in (("screen", 1150), ("print", 980)):
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})
            too_wide = self.script(f"""[...document.querySelectorAll('.pictured')].map((sheet) => {{
                sheet.style.width = '{width}px';
                return sheet.scrollWidth - sheet.clientWidth; }})""")
            self.assertEqual(set(too_wide), {0}, media)

    def test_a_crowded_dispatch_list_breaks_no_short_name(self):
        self.call("validate", EXAMPLES / "job-shop.yaml", "--days", 10, "--replications", 3, "-o", "pack.html", code=1)
        self.open("pack.html")
        lines = self.script("""[...document.querySelectorAll('.page td')].filter((cell) => /^(WO-\\d+|housing|LATE)$/.test(cell.textContent)).map((cell) => {
            cell.closest('.page').style.width = '700px';
            const text = document.createRange();
            text.selectNodeContents(cell);
            return text.getClientRects().length; })""")
        self.assertEqual(set(lines), {1})

    def test_the_report_prints_short_and_its_first_page_stands_alone(self):
        shop = EXAMPLES / "contract-shop"
        best = self.json("remedy", shop / "shop.yaml", "--with", shop / "options.yaml", "--replications", 4)["best"]
        self.call("report", "-o", "r.html")
        self.open("r.html")
        self.assertLessEqual(self.printed_pages(), 8)
        self.assertIn(f"for EUR {best['price']:,}", self.find(".answer li").text)
        lateness = [float(value) for value in self.column("#late", "Late by (median)", "dataset.value")]
        # Of four replications, the median is the second.
        worst = self.rows("SELECT tardiness_s FROM (SELECT tardiness_s, row_number() OVER (PARTITION BY order_id ORDER BY tardiness_s) AS place "
                          "FROM order_summary WHERE run_id = 1) WHERE place = 2 ORDER BY 1 DESC")
        self.assertEqual([round(late) for late in lateness], [round(late) for (late,) in worst[:len(lateness)]])
        self.assertEqual(self.column("#side-by-side", "Variant"), ["base", "best"])
        self.assertEqual(self.script("document.querySelectorAll('#remedy-charts canvas').length"), 2)
        self.script("document.querySelectorAll('#answer ~ section').forEach((section) => section.remove())")
        self.assertEqual(self.printed_pages(), 1)

    def test_the_capacity_plan_comes_first_and_shows_all_its_months_on_paper(self):
        pieces = {f"{2027 + month // 12}-{month % 12 + 1:02}": 100 + 25 * month for month in range(30)}
        name = "<b>mill</b>"
        self.call("run", self.write("shop.yaml", json.dumps({
            "start": "2027-01-01", "machines": {name: {}, "saw": {}}, "parts": {"hub": {"routing": {"machines": name, "time": "1h"}}},
            "demand": {"parts": {"hub": {"lot_size": 25, "pieces": pieces}}}})), "--report", "r.html")
        self.open("r.html")
        self.assertIn(f"Under the forecast, {name} is short in every month from Feb 2029 on.", self.find(".answer li").text)
        self.assertEqual(self.script("[...document.querySelectorAll('#month-charts figcaption')].map((one) => one.textContent)"), [name])
        self.assertEqual(self.script("document.querySelectorAll('#month-load tbody td:not(.aside)').length"), 2 * 30)
        self.assertEqual(self.script("document.querySelectorAll('#month-load td.over').length"), 5)
        self.script("document.querySelectorAll('#months ~ section, #months .grid').forEach((part) => part.remove())")
        self.assertEqual(self.printed_pages(), 1)

    def test_a_supplier_is_one_row_that_opens_and_lateness_has_its_colour(self):
        self.call("run", self.write("s.yaml", """machines: {m: {}, plater: {count: unlimited}}
parts: {p: {routing: [{machines: m, time: 1h}, {machines: plater, time: 10h}]}}
orders: {A: {part: p, due: 20h}, B: {part: p, due: 6h}, C: {part: p}}"""), "--report", "r.html")
        self.open("r.html")
        self.assertEqual((self.script("gantt.rows.length"), self.script("Chart.getChart('load-total').data.labels")), (2, ["m"]))
        self.point_at(5 * 3600, 1).perform()
        self.assertIn("plater has 3 lots", self.find("#gantt-tip").text)
        self.point_at(5 * 3600, 1).click().perform()
        self.assertEqual(self.script("gantt.rows.length"), 4)
        self.find("#gantt-colour").send_keys("late")
        pixel = "[...document.getElementById('gantt-bars').getContext('2d').getImageData(2 * gantt.xOf({}), 12, 1, 1).data]".format
        self.wait_for(lambda: self.script(pixel(3900)) == [0xd5, 0x5e, 0, 255])
        self.assertEqual(self.script(pixel(300)), [0x56, 0xb4, 0xe9, 255])
        self.find("#gantt-order").send_keys("A")
        self.assertIn("It is due on Mon 2024-01-01 20:00", self.find("#gantt-followed").text)
        self.wait_for(lambda: self.script(pixel(20 * 3600)) == [0xd5, 0x5e, 0, 255])

    def test_load_is_shown_by_due_date_and_as_it_falls_and_empty_charts_are_left_out(self):
        self.call("optimize", self.write("s.yaml", TWO_HOURS.replace("{part: p}", "{part: p, quantity: 11, due: 2d}").replace("90min", "2d")))
        self.call("report", "-o", "r.html")
        self.open("r.html")
        # Each order is laid back from the end of the second day, but all is done on the first.
        self.assertEqual(self.script("[...document.querySelectorAll('#heat td')].map((cell) => cell.textContent)"), ["0%", "50%", "50%", "0%"])
        self.assertEqual(self.script("document.querySelectorAll('#search-charts canvas, #variant-charts canvas').length"), 0)

    def markup_shop(self):
        operations = {MARKUP: {"machines": MARKUP, "tools": MARKUP, "directions": MARKUP, "time": "5min"},
                      "back": {"machines": MARKUP, "directions": "-z", "time": "1min", "after": MARKUP}}
        return self.write("shop.yaml", json.dumps({"name": MARKUP, "machines": {MARKUP: {}}, "tools": {MARKUP: {}},
                                                   "parts": {MARKUP: {"operations": operations}}, "orders": {MARKUP: {"part": MARKUP}}}))

    def test_a_back_test_shows_completions_hours_and_times(self):
        test = self.json("backtest", EXAMPLES / "own-log" / "shop.yaml", "--cut", "2027-03-15", "--replications", 20, "--report", "b.html")
        self.open("b.html")
        drawn = "Chart.getChart(document.querySelector('{} canvas')).data.datasets".format
        points = self.script(drawn("#completion-charts") + ".slice(0, 2).flatMap((set) => set.data)")
        self.assertEqual({one["name"]: round(one["x"] * 86400) for one in points}, {name: round(one["actual_s"]) for name, one in test["orders"].items()})
        for shown, one in zip(self.script(drawn("#hour-charts") + "[1].data"), test["machines"].values(), strict=True):
            self.assertAlmostEqual(shown * 3600, one["predicted_s"])
        self.assertEqual(self.script("document.querySelectorAll('#time-charts canvas').length"), 2)
        self.assertEqual(self.column("#scores", "Forecast"), ["The twin", "Past median, past hours", "Hours plus a lag"])

    def test_markup_in_a_log_stays_text(self):
        row = f"{MARKUP},{MARKUP},{MARKUP},{MARKUP},2027-01-04 06:00,2027-01-04 07:00,5\n"
        self.write("log.csv", "order,part,step,machine,start,end,good\n" + 2 * row)
        self.call("calibrate", self.write("s.yaml", "tables: {actuals: log.csv}"), "--report", "c.html")
        self.open("c.html")
        self.assertEqual(self.column("#machines", "Machine") + self.column("#times", "Step"), [MARKUP, MARKUP])
        self.assertEqual(self.script("document.querySelectorAll('b').length"), 0)
        self.assertIn("too few jobs or days", self.find(".answer").text)

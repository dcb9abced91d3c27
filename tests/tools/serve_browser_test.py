"""A planner's round in headless Chromium, at 1280 px."""
import shutil

from selenium.common.exceptions import JavascriptException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select
from support.browser import chromium
from support.program import ENDLESS, EXAMPLES
from support.server import ORDERS, SHOP, ServerTest

SCREENS = ["Today", "Orders", "What if", "Promise", "Improve and release", "History"]


class Browser(ServerTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = chromium()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.browser.get("about:blank")
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE"], [])

    def script(self, text):
        return self.browser.execute_script("return " + text)

    def until(self, condition):
        """Waits for it on a screen that is loaded, and is not about to be loaded again."""
        def holds():
            try:
                return self.script(f"document.readyState === 'complete' && !isLeaving && formsUnderWay === 0 && Boolean({condition})")
            except (JavascriptException, TimeoutException):
                return False
        self.wait_for(holds)
        self.assertLessEqual(self.script("document.documentElement.scrollWidth"), self.script("innerWidth"))

    def find(self, selector):
        self.until(f"!firstStatus.is_busy && document.querySelector({selector!r})")
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def go_to(self, screen):
        self.browser.find_element(By.LINK_TEXT, screen).click()
        self.until(f"document.querySelector('h1').textContent === {screen!r}")

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def tab_to(self, selector):
        self.find(selector)
        for _ in range(100):
            if self.script(f"document.activeElement.matches({selector!r})"):
                return
            self.press(Keys.TAB)
        self.fail(f"the keyboard does not reach {selector}")

    def test_from_two_exports_to_a_promise_a_what_if_and_a_downloaded_pack(self):
        (self.folder / "shop").mkdir()
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)})
        self.serve("shop")
        self.browser.get(self.address)
        self.assertNotIn("key", self.browser.current_url)
        for screen in SCREENS[::-1]:
            self.go_to(screen)
        self.find("#files").send_keys("\n".join(str(EXAMPLES / "contract-shop" / name) for name in ("orders-monday.csv", "routings.csv")))
        # The export has 300 open orders and 10 closed ones.
        self.assertIn("of 310 orders", self.find("#answer").text)
        Select(self.find(".question select")).select_by_visible_text("Leave out the rows with 'Closed'")
        self.find(".question button").click()
        self.assertIn("10 are gone", self.find("#changed .changes").text)
        self.assertIn("of 300 orders", self.find("#answer").text)

        self.go_to("Promise")
        self.find("#part").send_keys("SHAFT-136")
        self.find("#quantity").send_keys("40", Keys.ENTER)
        self.assertRegex(self.find("#promised").text, r"^Promise it for \w+ 20\d\d-")
        self.assertIn("shoptwin promise shop.yaml --with shop.page.yaml --part SHAFT-136 --quantity 40", self.find(".ran code").text)

        self.go_to("What if")
        Select(self.find("#change-machine select")).select_by_value("MILL3")
        self.find("#change-machine button").click()
        self.assertIn("MILL3: 2 in place of 1", self.find("#trying").text)
        self.find("#compare").click()
        self.assertRegex(self.find("#side-by-side").text, "base .*\n2 MILL3 ")
        self.assertEqual(self.script("Chart.getChart(document.querySelector('#variant-charts canvas')).data.labels"), ["base", "2 MILL3"])

        self.go_to("Improve and release")
        self.find("#check").click()
        verdict = self.find("#verdict").text
        self.find("#save-pack").click()
        pack = self.wait_for(lambda: next(self.folder.glob("release-*.html"), None))
        self.assertIn(verdict, pack.read_text())
        self.assertIn("dispatch list", pack.read_text().lower())

        self.go_to("History")
        self.find("#compare").click()
        self.assertIn("In a terminal: shoptwin compare", self.find("#comparison").text)
        self.browser.get(self.find("#runs a").get_attribute("href"))
        self.assertGreater(self.script("gantt.rows.length"), 0)

    def test_a_sales_forecast_can_be_dropped_in(self):
        # A header is read as a period only if its year is before 2100.
        self.write_shop(SHOP.replace("2100", "2094"), ORDERS.replace("2100", "2094"))
        self.serve()
        self.browser.get(self.address)
        forecast = self.write("forecast.csv", "Part,2094-02,2094-03,2094-04\nP,40,60,400\n")
        Select(self.find("#holds")).select_by_visible_text("a sales forecast")
        self.find("#files").send_keys(str(self.folder / forecast))
        self.assertIn("mill is short only in Apr 2094", self.find(".answer").text)
        self.assertEqual(self.script("Chart.getChart(document.querySelector('#month-charts canvas')).data.labels.length"), 4)

    def test_the_round_works_by_keyboard_and_markup_stays_text(self):
        markup = "<img src=x onerror=alert(1)>"
        self.write_shop(SHOP, ORDERS.replace("B,", markup + ","))
        self.serve()
        self.browser.get(self.address)
        self.tab_to("#forecast-first")
        self.press(Keys.ENTER)
        self.tab_to("#late a")
        self.press(Keys.ENTER)
        self.assertEqual(self.find("#order h2").text, f"Order {markup}")
        self.assertIn(f"{markup} is on machines from Tue 2100-01-05 06:00", self.find("#gantt-followed").text)
        self.go_to("Orders")
        self.tab_to("#find")
        self.press("IMG")
        self.assertEqual(self.find("#orders tbody").text.count("2100-01-04"), 1)
        self.press(Keys.BACKSPACE * 3)
        self.tab_to("#orders th")
        self.press(Keys.ENTER, Keys.ENTER)
        self.assertEqual(self.find("#orders td").text, "A")
        self.go_to("What if")
        self.tab_to("#change-kind input")
        self.press(Keys.ARROW_RIGHT * 2)
        self.tab_to("#change-shift [name=machine]")
        self.press(Keys.SPACE)
        self.tab_to("#change-shift [name=variant]")
        self.press(markup, Keys.ENTER)
        self.assertEqual(self.find("#trying tbody th").text, markup)
        self.tab_to("#compare")
        self.press(Keys.ENTER)
        self.assertIn(markup, self.find("#side-by-side").text)
        self.assertEqual(self.script("[document.images.length, document.activeElement.id]"), [0, "compare"])
        # B now runs through Monday's night shift, from 22:00 to 06:00.
        self.assertEqual(self.completions(markup), {"A": 8, markup: 24})
        unnamed = "[...document.querySelectorAll('input:not([type=hidden]), select')].filter((field) => !field.labels.length).length"
        for screen in SCREENS:
            self.go_to(screen)
            self.assertEqual(self.script(unnamed), 0, screen)

    def test_a_file_can_be_dropped_anywhere_on_today(self):
        shutil.copytree(EXAMPLES / "contract-shop", self.folder, dirs_exist_ok=True)
        self.serve()
        self.browser.get(self.address)
        dragged = {"items": [], "files": [str(self.folder / "orders-tuesday.csv")], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": step, "x": 600, "y": 600, "data": dragged})
        self.find("#forecast")
        self.assertIn("orders-tuesday.csv", self.find("details.table").text)

    def test_a_second_tab_and_a_reload_find_a_running_job(self):
        self.serve(self.write("shop.yaml", ENDLESS), "--jobs", 1)
        self.browser.get(self.address)
        first = self.browser.current_window_handle
        self.browser.switch_to.new_window("tab")
        self.browser.get(self.address.replace("?", "what-if?"))
        self.find("#change-machine [name=variant]").send_keys("half typed")
        second = self.browser.current_window_handle

        self.browser.switch_to.window(first)
        self.find("#forecast-first").click()
        self.until("firstStatus.is_busy")
        self.browser.refresh()
        self.until("document.querySelector('.job code').textContent === 'shoptwin run shop.yaml --jobs 1'")
        self.do("change", change="machine", which="m", count=2)

        self.browser.switch_to.window(second)
        self.assertIn("m: 2 in place of 1", self.find("#trying").text)
        self.assertEqual(self.find("#change-machine [name=variant]").get_attribute("value"), "half typed")
        self.find(".job button").click()
        self.browser.close()
        self.browser.switch_to.window(first)
        self.assertIn("It was stopped", self.find("#failed").text)

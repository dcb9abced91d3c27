"""A planner's round in the page. Hours count from the start; see SHOP."""
import shutil

from selenium.webdriver import ActionChains, Keys
from support.page import SCREENS, PageTest
from support.program import EXAMPLES
from support.server import HEADER, ORDERS, ROUTINGS, SHOP, TUESDAY


class Round(PageTest):
    def test_from_two_exports_to_a_promise_a_what_if_and_a_downloaded_pack(self):
        (self.folder / "shop").mkdir()
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(self.folder)})
        self.serve("shop")
        self.open()
        self.assertNotIn("key", self.browser.current_url)
        for screen in SCREENS[1:]:
            self.go_to(screen)
            self.find(".empty a")
        self.go_to("Today")
        self.find("#files").send_keys(str(EXAMPLES / "contract-shop" / "orders-monday.csv"))
        self.sees("#waits-for", "Now drop the routings")
        self.find("#files").send_keys(str(EXAMPLES / "contract-shop" / "routings.csv"))
        # The export has 300 open orders and 10 closed ones.
        self.sees("#headline", "of 310 orders")
        self.click(".question button", "Leave out the rows with 'Closed'")
        self.sees("#changed", "10 are gone")
        self.sees("#headline", "of 300 orders")

        self.go_to("Promise")
        self.fill("#part", "SHAFT-136")
        self.find("#quantity").send_keys("40", Keys.ENTER)
        self.sees("#promised", "Promise it for")

        self.go_to("What if")
        self.fill("#change-machine select", "MILL3")
        self.click("#change-machine button")
        self.sees("#trying", "MILL3: 2 in place of 1")
        self.click("#compare")
        self.sees("#side-by-side", "2 MILL3")
        self.assertEqual(self.script("Chart.getChart(document.querySelector('#variant-charts canvas')).data.labels"), ["base", "2 MILL3"])

        self.go_to("Improve and release")
        self.click("#check")
        verdict = self.find("#verdict").text.splitlines()[-1]
        self.click("#save-pack")
        pack = self.wait_for(lambda: next(self.folder.glob("release-*.html"), None))
        self.assertIn(verdict, pack.read_text())
        self.assertIn("the shop still has guesses", pack.read_text())

        self.go_to("History")
        self.click("#compare")
        self.sees("#compared-runs", "orders-monday.csv")
        self.sees("#comparison", "Makespan")
        self.browser.get(self.find("#runs a").get_attribute("href"))
        self.find("#gantt-rows")

    def test_the_guessed_shift_gives_way_to_the_real_one(self):
        self.serve(".")
        self.open()
        self.choose_files({"o.csv": HEADER + "A,P,9,2100-01-04,Open\n", "r.csv": ROUTINGS})
        self.fill("#start", "2100-01-04T00:00")
        self.click("#set-start")
        self.sees("#as-of", "2100-01-04")
        self.fill("#guesses [name*=from]", "07:00")
        self.fill("#guesses [name*='\"to\"']", "15:30")
        self.fill("#guesses [name*=closed]", "2100-01-05")
        self.fill("#guesses [name*=timezone]", "Nowhere")
        self.click("#guesses button")
        self.sees("#guesses .failure", "Time zone:")
        self.fill("#guesses [name*=timezone]", "Europe/Berlin")
        self.click("#guesses button")
        self.gone("#guesses")
        # It has 8.5 h on Monday, and its last half hour on Wednesday.
        self.assertEqual(self.shown_forecast(), {"A": 55.5})

    def test_a_sales_forecast_can_be_dropped_in(self):
        # A header is read as a period only if its year is before 2100.
        self.serve_shop(SHOP.replace("2100", "2094"), ORDERS.replace("2100", "2094"))
        self.open()
        self.fill("[name=holds]", "demand")
        self.choose_files({"forecast.csv": "Part,2094-02,2094-03,2094-04\nP,40,60,400\n"})
        self.sees("#forecast", "mill is short only in Apr 2094")
        self.assertEqual(self.script("Chart.getChart(document.querySelector('#month-charts canvas')).data.labels.length"), 4)

    def test_a_file_can_be_dropped_anywhere_on_today(self):
        shutil.copytree(EXAMPLES / "contract-shop", self.folder, dirs_exist_ok=True)
        self.serve()
        self.open()
        self.find("#headline")
        dragged = {"items": [], "files": [str(self.folder / "orders-tuesday.csv")], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": step, "x": 600, "y": 600, "data": dragged})
        self.sees("#exports", "orders-tuesday.csv")

    def test_the_round_works_by_keyboard_and_on_a_tablet_and_markup_stays_text(self):
        markup = "<img src=x onerror=alert(1)>"
        self.serve_shop(SHOP.replace("mill:", f'"{markup}":') + f'name: "{markup}"\n', ORDERS.replace("B,", markup + ","), ROUTINGS.replace("mill", markup))
        self.open()
        self.tab_to("#late a")
        self.press(Keys.ENTER)
        self.sees("#order h2", f"Order {markup}")
        self.sees("#gantt-followed", f"{markup} is on machines from Tue 2100-01-05 06:00")
        self.go_to("Orders")
        self.tab_to("#find")
        self.press("IMG")
        self.sees("#found", "1 order found")
        self.press(Keys.BACKSPACE * 3)
        self.tab_to("#all-orders th button")
        self.press(Keys.ENTER, Keys.ENTER)
        self.sees("#all-orders tbody tr:first-child", "A P 8")
        self.go_to("What if")
        self.tab_to("#change-kind input")
        self.press(Keys.ARROW_RIGHT * 2)
        self.tab_to("#change-shift [name=machine]")
        self.press(Keys.SPACE)
        self.tab_to("#change-shift [name=variant]")
        self.press(markup, Keys.ENTER)
        self.sees("#trying tbody th", markup)
        self.tab_to("#compare")
        self.press(Keys.ENTER)
        self.sees("#side-by-side", markup)
        self.assertEqual(self.script("document.activeElement.id"), "compare")
        # B now runs through Monday's night shift, from 22:00 to 06:00.
        self.assertEqual(self.completions_in(markup), {"A": 8, markup: 24})

        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": 768, "height": 1024, "deviceScaleFactor": 1, "mobile": False})
        unnamed = "[...document.querySelectorAll('input, select')].filter((field) => !field.labels.length && !field.ariaLabel).length"
        for screen in SCREENS:
            self.go_to(screen)
            self.gone(".loading")
            self.sees("#top", markup)
            self.assertEqual(self.script(f"[{unnamed}, document.images.length]"), [0, 0], screen)

    def test_a_long_list_has_only_the_rows_in_sight(self):
        self.serve_shop(orders=HEADER + "".join(f"W{n},P,1,2101-06-01,Open\n" for n in range(2000)))
        self.open("orders")
        self.sees("#all-orders", "W0")
        self.script("document.querySelector('#all-orders .sheet').scrollTo(0, 1e6)")
        self.sees("#all-orders", "W1999")
        self.assertLess(self.script("document.querySelectorAll('#all-orders tr').length"), 100)


class Days(PageTest):
    def test_three_days_with_wrong_files_a_booking_and_a_release(self):
        self.serve_shop()
        self.open()
        self.assertEqual(self.shown_forecast(), {"A": 8, "B": 32})
        self.go_to("Promise")
        self.fill("#part", "P")
        self.fill("#quantity", "two")
        self.click("#ask")
        self.sees("#enquiry .failure", "Quantity: 'two' is not a whole number")
        self.fill("#quantity", "2")
        self.click("#ask")
        self.click("#book")
        self.find("#booked")
        self.assertEqual(self.shown_forecast(), {"A": 8, "NEW": 26, "B": 50})

        # On Tuesday, three wrong files come before the right one.
        self.choose_files({"customers.csv": "Name;Street;City\nAcme;Main St 1;Springfield\n"})
        self.sees("#drop .failure", "has no headers of orders")
        self.choose_files({"no-quantity.csv": "Order,Part,Due Date,Status\nB,P,2100-01-04,Open\n"})
        self.sees(".proposal", "the column 'Qty' is gone")
        self.choose_files({"bad.csv": TUESDAY.replace("C,P,2", "C,P,many")})
        self.sees(".proposal", "bad.csv, row 4, column 3: Quantity: 'many' is not a number; correct it C,P,many")
        self.click("#undo", "Undo: Dropped bad.csv")
        self.gone(".proposal")
        self.assertEqual(self.shown_forecast(), {"A": 8, "NEW": 26, "B": 50})
        self.choose_files({"tuesday.csv": TUESDAY + "D,P,1,2100-01-08,Cancelled\n"})
        self.click(".proposal button", "Leave out the rows with 'Cancelled' too")
        self.sees("#notices", "When was this export made?")
        self.fill("#start", "2100-01-05T06:00")
        self.click("#set-start")
        self.sees("#as-of", "Tue 2100-01-05")
        self.assertEqual(self.value(".booked [name=order]"), "C")
        self.click(".booked button", "Yes, that is it")
        self.gone(".booked")
        # It keeps the place ahead of B on which its date rests.
        self.assertEqual(self.shown_forecast(), {"C": 2, "B": 26})
        self.sees("#since", "Since the forecast as of Mon 2100-01-04 06:00")
        self.go_to("Orders")
        self.fill("#find", "A")
        self.sees("#absent", "Order A has left the export")

        self.go_to("Improve and release")
        self.fill("[name=days]", "5")
        self.fill("[name=machine]", "mill")
        self.click("#check")
        self.click("[name=accept]")
        self.click("#check-again")
        self.sees("#verdict", "Fit for release")
        self.sees("#pack", "5 working days and mill")

        # On Wednesday, the routings have a new work centre, and B has slipped past the day that was accepted.
        self.go_to("Today")
        self.choose_files({"routings.csv": ROUTINGS + "P,20,laser,15\n", "wednesday.csv": TUESDAY})
        self.fill(".missing [name*=calendar]", "")
        self.click(".missing button", "Add laser")
        self.gone(".proposal")
        self.fill("#start", "2100-01-06T06:00")
        self.click("#set-start")
        self.sees("#as-of", "Wed 2100-01-06")
        self.assertEqual(self.shown_forecast(), {"C": 2.5, "B": 28})
        self.go_to("Improve and release")
        self.click("#check")
        self.sees("#late-orders", "Later than accepted, which was 2100-01-06")
        self.go_to("History")
        self.until("document.querySelectorAll('#runs .pack').length === 3")

    def test_a_double_click_on_stop_keeps_the_best(self):
        shutil.copytree(EXAMPLES, self.folder / "shop")
        self.serve("shop/job-shop.yaml", "--db", "shoptwin.db", "--jobs", 1)
        self.open("release")
        self.fill("[name=objective]", "tardiness")
        self.fill("[name=minutes]", "5")
        self.click("#optimize")
        self.sees("#best-so-far", "down by about")
        self.browser.refresh()
        ActionChains(self.browser).double_click(self.find(".job button")).perform()
        self.click("#use-plans")
        self.find("#plans-in-use")
        self.assertEqual(self.shown_forecast(), self.completions_in("best"))

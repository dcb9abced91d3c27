"""The screen Shop. Hours count from the start; see SHOP."""
import shutil

from selenium.webdriver import ActionChains
from support.page import PageTest
from support.program import EXAMPLES
from support.server import HEADER, ROUTINGS, SHOP

# A tab that is typed would leave the field.
PASTE = """const data = new DataTransfer();
data.setData('text/plain', arguments[0]);
document.body.dispatchEvent(new ClipboardEvent('paste', {clipboardData: data, bubbles: true}));"""


class Shop(PageTest):
    def section(self, title):
        self.click("#shop nav a", title)
        self.sees("#shop nav [aria-current]", title)

    def save(self):
        self.click("#thing .save")
        self.gone("#thing")

    def test_an_edit_is_checked_listed_and_undone(self):
        self.serve_shop()
        self.open("shop")
        self.click("#list-of-machines button", "mill")
        self.fill("[name='machines.mill.count']", "two")
        self.click("#thing .save")
        self.sees("#thing .failure", "Work centre mill, Count: 'two' is not")
        self.browser.refresh()
        self.assertEqual(self.value("[name='machines.mill.count']"), "two")
        self.fill("[name='machines.mill.count']", "2")
        self.save()
        self.sees("#changes", "Work centre mill: count 2")
        self.assertEqual(self.shown_forecast(), {"A": 8, "B": 8})
        self.click("#undo")
        self.sees("#last-change", "Undid")
        self.assertEqual(self.shown_forecast(), {"A": 8, "B": 32})

    def test_a_key_that_no_form_names_comes_from_the_schema(self):
        self.serve_shop()
        self.open("shop")
        self.section("Crews")
        self.click("#add-thing")
        self.fill("#new-name", "fitters")
        self.save()
        self.section("Work centres")
        self.click("#list-of-machines button", "mill")
        self.click("[name='machines.mill.crew']")
        self.fill("#thing select.more", "maintenance")
        self.click("#thing button", "Add to Maintenance")
        self.fill("[name='machines.mill.maintenance.0.from']", "2100-01-04 06:00")
        self.fill("[name='machines.mill.maintenance.0.to']", "2100-01-04 08:00")
        self.save()
        self.section("Crews")
        self.click("#list-of-crews button", "fitters")
        self.click("#remove")
        self.sees("#thing .failure", "still needs fitters")
        self.assertEqual(self.shown_forecast(), {"A": 26, "B": 50})

    def test_a_step_of_an_exported_routing_is_corrected_and_moved(self):
        self.serve_shop(SHOP.replace("mill: {calendar: days}", "mill: {calendar: days}, saw: {}"), HEADER + "A,P,8,2100-01-04,Open\n",
                        ROUTINGS + "P,20,saw,7.5\nP,30,saw,15\n")
        self.open("shop")
        self.section("Parts")
        self.click("#list-of-parts button", "Edit P")
        self.click("#thing .fold", "saw · 7.5min")
        self.fill("[name='parts.P.routing.1.time']", "30min")
        self.click("#thing button", "Move Routing 2 up")
        self.save()
        # It is sawn for 4 h, milled for the rest of Monday's shift and half of Tuesday's, and sawn for 2 h.
        self.assertEqual(self.shown_forecast(), {"A": 30})
        self.choose_files({"routings.csv": ROUTINGS + "P,20,saw,9\nP,30,saw,15\n"})
        self.sees("#notices", "For part P, routing, the exports or files have changed")

    def test_a_shift_is_dragged_on_the_week_and_a_holiday_is_added(self):
        self.serve_shop()
        self.open("shop")
        self.section("Shifts and holidays")
        self.click("#list-of-calendars button", "Edit days")
        week = self.find(".week-grid .area")
        hour, monday = week.size["width"] / 24, -3 * week.size["height"] / 7
        # The offsets are from the grid's middle, which is noon on Thursday.
        ActionChains(self.browser).move_to_element_with_offset(week, 2 * hour, monday).click_and_hold().move_by_offset(2 * hour, 0).release().perform()
        self.sees(".week-grid", "14:00–16:00")
        self.save()
        self.fill("#holidays [name=from]", "2100-01-05")
        self.click("#holidays button")
        self.sees("#changes", "Closed on 2100-01-05")
        self.assertEqual(self.shown_forecast(), {"A": 8, "B": 54})

    def test_rows_are_pasted_from_a_spreadsheet(self):
        self.serve_shop()
        self.open("shop")
        self.find("#list-of-machines")
        self.browser.execute_script(PASTE, "Work centre\tCount\tSetup time (min)\tHourly rate\r\nmill\t2\t30\t\r\n1020\t1\t\t55\r\n30\tmany\t\t\r\n")
        self.sees("#paste-summary", "3 rows: 2 to add, and 1 to change")
        self.click("#pasting .save")
        self.sees("#pasting .failure", "Work centre 30, Count: 'many' is not")
        self.find("#pasted").send_keys("\b" * len("many\t\t\n") + "3")
        self.click("#pasting .save")
        self.gone("#pasting")
        self.assertEqual(list(self.api("GET", "scenario")["scenario"]["machines"].items()),
                         [("mill", {"calendar": "days", "count": 2, "setup_time": "30min"}), ("1020", {"count": 1, "hourly_rate": 55}), ("30", {"count": 3})])

    def test_every_section_of_the_example_shops_opens_with_its_form(self):
        shutil.copytree(EXAMPLES, self.folder / "shop")
        for file in ("job-shop.yaml", "horizontal-cell.yaml", "cad/shop.yaml"):
            self.serve(f"shop/{file}")
            self.open("shop")
            self.find("#shop")
            for title in self.script("[...document.querySelectorAll('#shop nav a:not(.button)')].map((link) => link.firstChild.textContent)"):
                self.section(title)
                if self.script("document.querySelector('[id^=list-of] td button')"):
                    self.click("[id^=list-of] td button")
                    self.find("#thing .value")
                self.assertNotRegex(self.find("main").text, "`|could not be shown|undefined|\\[object", (file, title))

"""Two colleagues, each in a tab of the page. Hours count from the start; see SHOP."""
from support.page import PageTest
from support.program import ENDLESS
from support.server import HEADER, ROUTINGS, TUESDAY


class TwoTabs(PageTest):
    def test_undo_says_whose_change_it_takes_back_and_a_typed_start_is_not_sent(self):
        self.serve_shop()
        first, second = self.open(), self.open_second_tab()
        self.fill("#start", "2100-02-01T06:00")
        self.switch_to(first)
        self.choose_files({"tuesday.csv": TUESDAY})
        self.sees("#notices", "When was this export made?")
        self.fill("#start", "2100-01-05T06:00")
        self.click("#set-start")
        self.sees("#as-of", "Tue 2100-01-05")
        self.switch_to(second)
        self.choose_files({"steps.csv": ROUTINGS.replace("60", "30")})
        self.sees("#undo", "steps.csv")
        self.sees("#as-of", "Tue 2100-01-05")
        self.assertEqual(self.value("#start"), "2100-02-01T06:00")
        self.switch_to(first)
        self.click("#undo", "Undo: Took the routings from steps.csv")
        self.switch_to(second)
        self.sees("#last-change", "Undid “Took the routings from steps.csv”")
        self.assertEqual(self.shown_forecast(), {"B": 8, "C": 26})

    def test_a_view_and_a_half_filled_form_outlast_a_colleague_and_a_reload(self):
        self.serve_shop(orders=HEADER + "A1,P,8,2100-01-04,Open\nA2,P,8,2100-01-04,Open\nB,P,1,2100-01-04,Open\n")
        self.open("what-if")
        self.fill("#change-machine [name=variant]", "half typed")
        self.go_to("Orders")
        self.fill("#find", "A")
        self.click("#all-orders th button", "Order")
        self.adopt("machine", which="mill", count=2)
        self.sees("#last-change", "Adopted the variant 2 mill")
        self.sees("main h2", "3 orders, of which 1 is late")
        for _ in range(2):
            self.sees("#found", "2 orders found")
            self.sees("#all-orders th[aria-sort=ascending]", "Order")
            self.browser.refresh()
        self.go_to("What if")
        self.assertEqual(self.value("#change-machine [name=variant]"), "half typed")

    def test_each_sees_and_books_their_own_promise(self):
        self.serve_shop()
        tabs = {"3": self.open("promise"), "5": self.open_second_tab("promise")}
        for quantity, tab in tabs.items():
            self.switch_to(tab)
            self.fill("#part", "P")
            self.fill("#quantity", quantity)
            self.click("#ask")
            self.find("#book")
        self.switch_to(tabs["3"])
        self.sees("#earlier-promise", "Earlier promises")
        self.sees("#result h2", "3 pieces")
        self.click("#book")
        self.find("#booked")
        self.switch_to(tabs["5"])
        self.sees("#result", "The shop has changed since")
        self.gone("#book")
        self.assertEqual(self.shown_forecast(), {"A": 8, "NEW": 27, "B": 51})

    def test_a_second_tab_and_a_reload_find_a_running_job(self):
        self.serve(self.write("shop.yaml", ENDLESS), "--jobs", 1)
        first = self.open()
        self.find(".job progress")
        self.browser.refresh()
        self.sees(".job", "Forecast")
        self.open_second_tab("what-if")
        self.click(".job button", "Stop")
        self.switch_to(first)
        self.sees("#failed", "It was stopped")

    def test_two_edits_of_one_machine_are_joined_unless_they_clash(self):
        self.serve_shop()
        self.open("shop")
        self.click("#list-of-machines button", "mill")
        self.fill("[name='machines.mill.count']", "2")
        self.patch({"machines": {"mill": {"hourly_rate": 50}}})
        self.click("#thing .save")
        self.sees("#list-of-machines", "mill 2 days 50")
        self.click("#list-of-machines button", "mill")
        self.fill("[name='machines.mill.count']", "3")
        self.patch({"machines": {"mill": {"count": 4}}})
        self.click("#thing .save")
        self.sees("#thing", "Work centre mill, Count is now 4. Nothing of yours is saved yet.")
        self.click("#override")
        self.sees("#list-of-machines", "mill 3 days 50")

    def test_what_is_typed_outlasts_the_server(self):
        self.serve_shop()
        self.open("shop")
        self.click("#list-of-machines button", "mill")
        self.fill("[name='machines.mill.count']", "2")
        self.server.terminate()
        self.sees("#offline", "Shoptwin does not answer")
        self.click("#thing .save")
        self.sees("#thing .failure", "Shoptwin does not answer")
        self.assertEqual(self.value("[name='machines.mill.count']"), "2")

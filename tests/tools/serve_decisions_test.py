"""What if and Promise. After each Adopt or Book, the forecast itself is checked. Hours count from the start; see SHOP."""
import shutil

from support.program import EXAMPLES
from support.server import HEADER, ORDERS, ROUTINGS, SHOP, TUESDAY, ServerTest, period

ONE_ORDER = HEADER + "A,P,8,2100-01-04,Open\n"
RUSH = {"part": "P", "quantity": 1, "due": "2100-01-04", "first": True}
EVENING = {"machine": "mill", "people": 0, **period("14:00", "22:00")}


class DecisionsTest(ServerTest):
    def change_with(self, words):
        return next(change for change in self.shop()["changes"] if words in change["words"])

    def answer_booked(self, **fields):
        self.api("POST", f"changes/{self.notices()['booked']['change']}/answers", fields)


class Forms(DecisionsTest):
    def tried(self, change, **fields):
        variant = self.change(change, variant="v", **fields)
        self.finish("what-if")
        self.api("DELETE", f"variants/{variant['id']}")
        return self.completions_in("v")

    def test_each_form_changes_what_it_says(self):
        self.serve_shop(SHOP.replace("calendar: days}", "calendar: days, crew: ops, attended: true}") + "crews: {ops: {calendar: days}}\n")
        evening = {"machine": "mill", "from": "14:00", "to": "22:00", "day": ["Mon", "Tue"]}
        self.assertEqual(self.tried("shift", **evening, people=1), {"A": 8, "B": 16})
        self.assertEqual(self.tried("shift", **evening, people=0), {"A": 8, "B": 32})
        self.assertEqual(self.tried("overtime", machine="mill", people=1, wage=10, **period("14:00", "17:00")), {"A": 8, "B": 29})
        self.assertEqual(self.rows("SELECT cost FROM run_summary ORDER BY run_id DESC LIMIT 1"), [(30,)])
        self.assertEqual(self.tried("breakdown", which="mill", member=1, **period("06:00", "08:00")), {"A": 26, "B": 50})
        self.assertEqual(self.tried("order", name="R", **RUSH), {"R": 1, "A": 25, "B": 49})
        # A second machine is no use without a second person, so the two go into one variant.
        self.assertEqual(self.tried("machine", which="mill", count=2), {"A": 8, "B": 32})
        self.change("person", variant="v", which="ops", count=2)
        self.assertEqual(self.tried("machine", which="mill", count=2), {"A": 8, "B": 8})
        self.assertEqual(self.completions_in("base"), {"A": 8, "B": 32})

    def test_a_variant_that_ends_sooner_but_makes_an_order_late_is_said_to(self):
        self.serve_shop(SHOP + "what_if: {v: {orders: {B: null, A: {due: 1h}}}}\n", HEADER + "A,P,4,2100-01-08,Open\nB,P,4,2100-01-08,Open\n")
        self.assertEqual(self.view(self.finish("what-if"), "variants")["headline"],
                         "Of the variants, 'v' lowers the makespan most, by 4 h. But it raises the number of late orders by 1.")

    def test_a_fixture_and_a_supplier(self):
        self.serve_shop(SHOP + "fixtures: {vise: {}}\n", routings="Part,Op No,Work Center,Run Time (min),Fixture\nP,10,mill,60,vise\n")
        self.adopt("machine", which="mill", supplier=True)
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        self.assertEqual(self.tried("fixture", which="vise", count=2), {"A": 8, "B": 8})

    def test_a_wrong_form_names_its_field(self):
        self.serve_shop(SHOP + "options: {own: {machines: {mill: {count: 3}}, price: 9}}\n")
        mill = {"which": "mill", "count": 2}
        for change, fields, field, words in (
                ("machine", {**mill, "which": "mil"}, "which", "did you mean 'mill'"),
                ("machine", {**mill, "count": 1}, "count", "has 1 already"),
                ("machine", {**mill, "count": "1.5"}, "count", "not a whole number"),
                ("machine", {**mill, "variant": "base"}, "variant", "cannot be called"),
                ("machine", {**mill, "variant": "own"}, "variant", "cannot be called"),
                ("machine", {**mill, "price": -1}, "price", "not an amount"),
                ("machine", {**mill, "years": 5}, "years", "Only a price can be written off"),
                ("overtime", {"people": 0, **period("08:00", "09:00")}, "machine", "Tick the work centres"),
                ("breakdown", {"which": "mill", "member": 2, **period("08:00", "09:00")}, "member", "has only 1 machine"),
                ("breakdown", {"which": "mill", **period("09:00", "08:00")}, "to", "after the beginning"),
                ("breakdown", {"which": "mill", "from": "2099-01-01", "to": "2099-01-02"}, "to", "before the forecast starts"),
                ("order", {**RUSH, "due": "2099-01-04"}, "due", "Check its year"),
                ("order", {**RUSH, "name": "A"}, "name", "already")):
            (finding,) = self.change(change, 400, **fields)["findings"]
            self.assertEqual(finding["field"], field, finding)
            self.assertIn(words, finding["message"])
        self.assertIn("nothing to compare", self.begin("what-if", 400)["error"])
        self.assertEqual(self.begin("promise", 400, part="P", quantity=1, due="2099-01-04")["findings"][0]["field"], "due")

    def test_a_change_that_the_scenario_would_refuse_is_not_taken(self):
        self.serve_shop(SHOP.replace("{calendar: days}", "{calendar: days, pool: 2, resident: A}") + "crews: {fitters: {count: 2}}\ntools: {A: {count: 1}}\n",
                        routings="Part,Op No,Work Center,Run Time (min),crew,people\nP,10,mill,60,fitters,2\n")
        for change, fields, reason in (("person", {"which": "fitters", "count": 1}, "'2' is more than the 1 in fitters"),
                                       ("machine", {"which": "mill", "supplier": True}, "does not go with `count: unlimited`"),
                                       ("machine", {"which": "mill", "count": 2}, "tool A is resident in 2 machines")):
            self.assertIn(reason, self.change(change, 400, **fields)["error"])
        self.change("overtime", **{**EVENING, "people": 1})
        (variant,) = self.shop()["variants"]
        self.assertIn("steps that name their own crew still need that crew", variant["changes"][0])

    def test_one_machine_has_one_price_and_can_break_down_in_its_own_variant(self):
        self.serve_shop()
        for price, shown in (("0500", "500"), (".5", "0.50")):
            self.change("machine", variant="v", which="mill", count=2, price=price)
            self.assertEqual([(one["changes"], one["price"]) for one in self.shop()["variants"]], [(["mill: 2 in place of 1"], shown)])
        self.adopt("breakdown", variant="v", which="mill", member=2, **period("06:00", "08:00"))
        self.assertEqual(self.forecast(), {"A": 8, "B": 26})


class Adopting(DecisionsTest):
    def test_a_change_lies_above_a_list_of_work_centres_and_says_when_that_moves(self):
        self.serve_shop()
        self.use({"centres.csv": "Work Center,Count\nmill,1\n"})
        self.adopt("machine", which="mill", count=2)
        self.assertEqual(self.forecast(), {"A": 8, "B": 8})
        self.use({"centres.csv": "Work Center,Count\nmill,3\n"})
        notice = self.notices()["covers"]
        self.assertIn("now give 3, and this change keeps it at 2", notice["text"])
        self.api("POST", f"changes/{notice['change']}/answers", {"answer": "keep"})
        self.assertEqual(self.notices(), {})

    def test_a_remedy_of_its_own_finding_lies_above_that_list_too(self):
        self.serve_shop()
        self.use({"centres.csv": "Work Center,Count\nmill,1\n"})
        self.take(self.finish("remedy", objective="late"))
        self.assertEqual(self.forecast(), {"A": 8, "B": 8})

    def test_a_remedy_combines_priced_variants_which_return_when_it_is_taken_back(self):
        self.serve_shop(SHOP + "what_if: {own: {machines: {mill: {count: 2}}}}\n")
        for name, hours in (("first", ("14:00", "18:00")), ("second", ("18:00", "22:00"))):
            self.change("overtime", variant=name, price=100, machine="mill", people=0, **period(*hours))
        self.change("machine", which="mill", count=2, price=5000)
        job = self.finish("remedy", objective="late", budget=1000)
        self.assertIn("The best choice within 1,000 is first and second, for 200", self.view(job, "decision")["headline"])
        self.take(job)
        self.assertEqual(self.forecast(), {"A": 8, "B": 16})
        self.finish("what-if")
        self.assertEqual(self.rows("SELECT variant FROM run_summary ORDER BY run_id DESC LIMIT 3"), [("2 mill",), ("own",), ("base",)])
        self.api("DELETE", f"changes/{self.shop()['changes'][0]['id']}", with_group="true")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        self.assertEqual([variant["name"] for variant in self.shop()["variants"]], ["first", "second", "2 mill"])

    def test_a_price_can_be_written_off(self):
        self.serve_shop()
        self.change("machine", which="mill", count=2, price=5000, years=5)
        self.finish("remedy", objective="total-cost")
        self.assertTrue(0 < self.rows("SELECT counted_price FROM remedies WHERE kind = 'helps'")[0][0] < 50)

    def test_rush_orders_get_names_of_their_own_and_stay_ahead_of_a_booking(self):
        self.serve_shop(orders=HEADER + "A,P,4,2100-01-08,Open\n")
        first, second = (self.change("order", **{**RUSH, "quantity": quantity, "due": "2100-01-08"}) for quantity in (1, 2))
        self.assertIn("has an order of this name", self.begin("promise", 400, part="P", quantity=1, name="RUSH")["error"])
        for variant in (second, first):
            self.api("POST", f"variants/{variant['id']}/adopt")
        self.take(self.finish("promise", part="P", quantity=1))
        self.assertEqual(self.forecast(), {"RUSH": 1, "RUSH-2": 3, "NEW": 4, "A": 8})

    def test_only_the_order_of_a_remedy_goes_when_the_export_has_it(self):
        self.serve_shop()
        self.change("order", variant="v", name="R", **RUSH)
        self.change("overtime", variant="v", price=100, machine="mill", people=0, **period("14:00", "23:30"))
        self.take(self.finish("remedy", objective="late"))
        self.assertEqual(self.forecast(), {"R": 1, "A": 9, "B": 17})
        self.use({"orders.csv": ORDERS + "W9,P,1,2100-01-04,Open\n"})
        self.assertEqual(self.notices()["booked"]["candidates"], ["W9"])
        self.answer_booked(answer="exported", order="W9")
        self.assertEqual(self.forecast(), {"W9": 1, "A": 9, "B": 17})

    def test_what_no_longer_fits_is_left_out_and_blocks_nothing(self):
        self.serve_shop(routings=ROUTINGS + "Q,10,mill,60\n")
        self.adopt("machine", which="mill", count=2)
        self.adopt("breakdown", which="mill", member=2, **period("06:00", "08:00"))
        self.api("DELETE", f"changes/{self.change_with('2 in place of 1')['id']}")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})
        notice = self.notices()["misfit"]
        self.assertEqual(notice["text"], "mill has only 1 machine, so it has no machine number 2.")
        self.take(self.finish("remedy", objective="late"))
        self.assertEqual((self.forecast(), self.notices()), ({"A": 8, "B": 26}, {}))
        for _ in range(2):
            self.api("DELETE", f"changes/{self.shop()['changes'][0]['id']}")
        self.take(self.finish("promise", part="Q", quantity=1))
        self.use({"routings.csv": ROUTINGS})
        self.assertEqual(self.notices()["misfit"]["text"], "The shop has no routing for the part 'Q'.")
        self.assertEqual(self.forecast(), {"A": 8, "B": 32})


class Promises(DecisionsTest):
    def headline(self, **fields):
        return self.view(self.finish("promise", part="P", **fields), "decision")["headline"]

    def test_a_promise_is_booked_once_and_only_for_the_shop_that_it_was_made_for(self):
        self.serve_shop(orders=ONE_ORDER)
        mine, theirs = (self.finish("promise", part="P", quantity=quantity) for quantity in (8, 3))
        self.assertEqual(self.view(mine, "decision")["headline"], "Promise it for Tue 2100-01-05 14:00.")
        self.take(mine)
        self.assertEqual(self.forecast(), {"A": 8, "NEW": 32})
        for job in (mine, theirs):
            self.assertIn("The shop has changed", self.refusal("POST", f"jobs/{job['id']}/adopt", status=409))
        self.assertIn("Mon 2100-01-04 24:00 can be met, but only by endangering other orders", self.headline(quantity=8, due="2100-01-04"))
        self.assertIn("Mon 2100-01-04 24:00 cannot be met. Promise it for Thu 2100-01-07 07:00.", self.headline(quantity=9, due="2100-01-04"))
        self.use({"orders.csv": TUESDAY})
        self.answer_booked(answer="not-yet")
        self.assertNotIn("booked", self.notices())
        self.use({"orders.csv": TUESDAY})
        self.assertIn("a booked order may count twice", self.shop()["reservations"])

    def test_a_booking_keeps_its_place_under_the_exports_number(self):
        self.serve_shop(orders=HEADER + "A,P,8,2100-01-08,Open\n")
        self.take(self.finish("promise", part="P", quantity=2))
        self.assertEqual(self.forecast(), {"NEW": 2, "A": 26})
        self.use({"orders.csv": HEADER + "A,P,8,2100-01-08,Open\nW5,P,2,2100-01-08,Open\n"})
        self.answer_booked(answer="exported", order="W5")
        self.assertEqual(self.forecast(), {"W5": 2, "A": 26})
        self.use({"orders.csv": HEADER + "A,P,8,2100-01-08,Open\n"})
        self.assertEqual((self.forecast(), self.change_with("NEW")["standing"]), ({"A": 8}, "over"))

    def test_the_exports_row_counts_and_not_the_booking_of_that_name(self):
        self.serve_shop(SHOP.replace("mill: {calendar: days}", "mill: {calendar: days}, saw: {}"), ONE_ORDER, ROUTINGS + "P,20,saw,15\n")
        self.take(self.finish("promise", part="P", quantity=8, name="W4", release="2100-01-06"))
        self.assertEqual(self.forecast(), {"A": 10, "W4": 58})
        self.use({"orders.csv": "Order,Part,Qty,Due Date,Status,Current Op\nA,P,8,2100-01-04,Open,10\nW4,P,4,2100-01-08,Open,20\n"})
        self.assertEqual(self.forecast(), {"A": 10, "W4": 1})
        self.use({"orders.csv": "Order,Part,Qty,Due Date,Status,Current Op\nA,P,8,2100-01-04,Open,10\n"})
        self.assertEqual(self.forecast(), {"A": 10})

    def test_a_promise_can_have_its_lot_size_and_be_booked_beside_a_sales_forecast(self):
        self.serve_shop(SHOP + "demand: {parts: {P: {pieces: {2100-02: 10}}}}\n")
        job = self.finish("promise", part="P", quantity=8, lot_size=2)
        self.assertIn("in 4 lots of 2 pieces", " ".join(self.view(job, "decision")["sentences"]))
        self.take(job)
        self.assertIn("NEW", self.forecast())

    def test_one_order_has_its_chance_cause_and_way(self):
        self.serve_shop(SHOP.replace("mill: {calendar: days}", "mill: {calendar: days}, saw: {}"), routings=ROUTINGS + "P,20,saw,15\n")
        # B waits 24 h for the mill, has it for Tuesday's shift, and is sawn in 2 h.
        view = self.view(self.latest(), "order", order="B")
        for text in (" ".join(view["story"]), self.call("report", "--order", "B").stdout):
            self.assertIn("It is done on Tue 2100-01-05 16:00.", text)
            self.assertIn("Why it is late: queueing for mill", text)
        self.assertRegex(str(view["way"]["rows"]), "mill.*Tue 2100-01-05 06:00.*Tue 2100-01-05 14:00.*1 d.*saw.*Tue 2100-01-05 14:00")
        self.assertIn("has no order 'Q'", self.refused("report", "--order", "Q"))
        self.assertIn("--order is for the terminal", self.refused("report", "--order", "B", "--json"))
        self.assertEqual([row[0] for row in self.view(self.latest(), "orders", find="b")["orders"]["rows"]], ["B"])

    def test_a_shop_with_cad_parts_is_forecast_promised_and_released(self):
        shutil.copytree(EXAMPLES / "cad", self.folder / "shop")
        self.serve("shop/shop.yaml", "--db", "shoptwin.db")
        job = self.finish("promise", part="bearing-block", quantity=5)
        self.assertIn("estimated times", self.view(job, "decision")["notices"][0])
        self.take(job)
        self.assertIn("NEW", self.forecast())
        self.assertIn(b'class="picture"', self.api("GET", f"jobs/{self.finish('release', days=5)['id']}/file"))

"""The command `quote`, the flags that narrow the machines, and where an order's own cost is shown."""
import html
import re

import openpyxl
from support.models import BLOCK, PLATE, ModelTest, codes_of
from support.program import ProgramTest

# One setup on the dmu costs 120 and 30 a piece, and three on the vmc 225 and 15.
THREE_SIDES = """
start: 2027-01-04
currency: EUR
time_unit: min
quoting: {margin: 20%}
machines: {dmu: {hourly_rate: 120, setup_time: 60}, vmc: {hourly_rate: 60, setup_time: 75}}
parts:
  p:
    operations:
      top: {machines: [dmu, vmc], directions: +z, time: 5}
      front: {machines: [dmu, vmc], directions: +y, time: 5}
      side: {machines: [dmu, vmc], directions: +x, time: 5}
    clampings:
      five-sides: {directions: [+z, +y, +x], machines: dmu}
      z: {directions: +z, machines: vmc}
      y: {directions: +y, machines: vmc}
      x: {directions: +x, machines: vmc}
"""


class Quotes(ProgramTest):
    def setUp(self):
        super().setUp()
        self.quote = ["quote", self.write("shop.yaml", THREE_SIDES), "--part", "p"]

    def test_json_has_prices_routes_dates_and_the_break_even(self):
        answer = self.json(*self.quote, "--quantity", "2,50")
        self.assertEqual([(one["quantity"], one["cost"], one["price_per_piece"], one["route"], one["promise_s"]) for one in answer["quotes"]],
                         [(2, 180, 112.5, ["dmu"], 90 * 60), (50, 975, 24.375, ["vmc"] * 3, 975 * 60)])
        self.assertEqual(answer["break_even"], [{"quantity": 8, "from": ["dmu"], "to": ["vmc"] * 3}])
        self.assertEqual((answer["quotes"][1]["plan"]["setup_count"], answer["quotes"][1]["plan"]["cost"]), (3, 975))
        self.assertEqual(answer["cost_leaves_out"], ["the material"])
        self.assertIsNone(self.json(*self.quote, "--quantity", 2, "--no-date")["quotes"][0]["promise_s"])

    def test_the_terminal_says_it_in_words(self):
        text = self.call(*self.quote, "--quantity", "2,50").stdout
        self.assertRegex(text, r"50 +EUR 24.38 +EUR 1,218.75 +EUR 19.50 +B +Mon 2027-01-04 16:15")
        self.assertIn("From 8 pieces on, route B is cheaper than route A.", text)
        self.assertIn("The prices have nothing in them for the material.", text)

    def test_it_says_when_the_booking_begins_more_pieces_than_were_priced(self):
        text = self.call(*self.quote, "--quantity", 100, "--set", "parts.p.operations.side.scrap=20%").stdout
        self.assertRegex(text, r"the date and the booking are for beginning 1[34]\d\. The price is for 125\.")

    def test_the_answer_is_the_same_for_any_number_of_jobs(self):
        one, three = (self.call(*self.quote, "--quantity", "2,7,50", "--json", "--jobs", jobs).stdout for jobs in (1, 3))
        self.assertEqual(one, three)

    def test_the_customers_page_and_sheet_have_no_cost(self):
        name = "=<b>p&"
        self.write("shop.yaml", THREE_SIDES.replace("  p:", f"  '{name}':"))
        for output in ("quote.html", "quote.xlsx"):
            self.call("quote", "shop.yaml", "--part", name, "--quantity", "2,50", "-o", output)
        page = (self.folder / "quote.html").read_text()
        self.assertNotIn(name, page)
        offer, working = (html.unescape(re.search(f'<section id="{part}">(.*?)</section>', page, re.DOTALL)[1]) for part in ("offer", "working"))
        for shown in (name, "EUR 1,218.75", "2027-01-04"):
            self.assertIn(shown, offer)
        for secret in ("975.00", "19.50", "vmc", "margin"):
            self.assertNotIn(secret, offer)
            self.assertIn(secret, working)
        book = openpyxl.load_workbook(self.folder / "quote.xlsx")
        self.assertEqual(book.sheetnames, ["Quote", "Notes", "Working", "Routes", "Setups", "Operations"])
        self.assertEqual([(cell.value, cell.data_type) for cell in book["Quote"][3][:4]], [(name, "s"), (50, "n"), (24.375, "n"), (1218.75, "n")])

    def test_a_booked_order_costs_what_was_quoted(self):
        for more in ([], ["--no-date"]):
            self.call(*self.quote, "--book", 50, "--name", "Q1", "-o", "order.yaml", *more)
            order = self.json("run", "shop.yaml", "--with", "order.yaml")["variants"]["base"]["orders"]["Q1"]
            self.assertEqual((order["cost"], order["costs"]["setup"], order["good"]), (975, 225, 50))
        self.assertRegex(self.call("report", "--order", "Q1").stdout, r"Setup +EUR 225\n +Run +EUR 750\n +In all +EUR 975")
        self.assertEqual(self.json("report")["variants"]["base"]["orders"]["Q1"]["costs"]["run"], 750)
        self.assertEqual(self.rows("SELECT cost FROM order_summary WHERE run_id = 2"), [(975,)])
        self.assertEqual(self.rows("SELECT order_id, setup, run FROM order_costs WHERE run_id = 2"), [("Q1", 225, 750)])
        self.assertTrue(self.json("rerun", 2)["matches"])
        planned = self.json("plan", "shop.yaml", "--with", "order.yaml", "--order", "Q1")
        self.assertEqual((planned["plans"], planned["order_plans"]["Q1"]["setup_count"]), ({}, 3))
        self.assertIn("there is no order 'Q2'", self.refused("plan", "shop.yaml", "--order", "Q2"))

    def test_wrong_requests_are_refused(self):
        for flags, words in [([], "--quantity is needed"), (["--quantity", "0"], "from 1 to"), (["--quantity", "5,x"], "'x' is not a whole number"),
                             (["--quantity", "1,000"], "write a thousand as 1000"), (["--quantity", "5,5"], "has 5 twice"),
                             (["--quantity", 5, "--lot-size", 0], "--lot-size must be"), (["--book", 5], "add -o order.yaml"),
                             (["--quantity", 5, "-o", "order.yaml"], "add --book"), (["--quantity", 5, "-o", "quote.pdf"], "cannot be written as a .pdf"),
                             (["--quantity", 5, "--only", "vmc", "--without", "vmc"], "both name 'vmc'"),
                             (["--quantity", 5, "--material", "steel"], "is for a STEP file"),
                             (["--quantity", 5, "--set", "quoting.margin=100%"], "leaves nothing for the cost")]:
            self.assertIn(words, self.refused(*self.quote, *flags))
        self.assertIn("did you mean 'p'", self.refused("quote", "shop.yaml", "--part", "P", "--quantity", 5))

    def test_a_routing_from_an_export_needs_no_order(self):
        self.write("routings.csv", "Part,Step,Work centre,Setup (min),Time per piece (min)\nshaft,10,lathe,30,6\nhub,10,lathe,10,1\n")
        self.write("shop.yaml", "machines: {lathe: {hourly_rate: 60}}\ntables: {routings: routings.csv}\norders: {A: {part: hub}}\nparts: {shaft: {material_cost: 2}}")
        self.assertEqual(self.json("quote", "shop.yaml", "--part", "shaft", "--quantity", 10)["quotes"][0]["cost"], 30 + 60 + 20)

    def test_an_nc_program_gives_the_times_and_the_wear(self):
        self.write("op10.nc", "G21 G90\nT1 M6\nG0 X0 Y0 Z0\nG1 X600 F100\nM30\n")
        self.write("shop.yaml", "machines: {m: {hourly_rate: 60}}\ntools: {E8: {number: 1, life: 1h, price: 50}}\nparts: {p: {routing: {machines: m, program: op10.nc}}}")
        costs = self.json(*self.quote, "--quantity", 10, "--no-date")["quotes"][0]["costs"]
        self.assertEqual((costs["run"], costs["tool_wear"]), (60, 50))
        self.assertIn("worked out from NC programs", self.call(*self.quote, "--quantity", 10).stdout)

    def test_plan_takes_the_same_choice_of_machines(self):
        self.assertEqual(self.json("plan", "shop.yaml")["plans"]["p"]["setup_count"], 1)
        self.call("plan", "shop.yaml", "-o", "given.yaml")
        for flags in (["--without", "dmu"], ["--only", "vmc"], ["--only", "vmc", "--with", "given.yaml"]):
            self.assertEqual(self.json("plan", "shop.yaml", *flags)["plans"]["p"]["setup_count"], 3)
        self.assertEqual(codes_of(self.json("plan", "shop.yaml", "--without", "dmu,vmc", code=1)), ["no-plan"])

    def test_the_objective_money_goes_by_the_lot_size(self):
        for quantity, setups, cost in [(2, 1, 180), (50, 3, 975)]:
            self.write("shop.yaml", THREE_SIDES + f"planning: {{objective: money}}\norders: {{A: {{part: p, quantity: {quantity}}}}}")
            plan = self.json("plan", "shop.yaml")["plans"]["p"]
            self.assertEqual((plan["setup_count"], plan["cost"], plan["lower_bound"], plan["optimal"]), (setups, cost, cost, True))


class QuotesFromModels(ModelTest):
    def quote(self, *flags, code=0):
        return self.json("quote", "shop.yaml", "--part", "new.step", "--material", "aluminium", *flags, code=code)

    def test_one_command_goes_from_a_step_file_to_prices_dates_and_a_picture(self):
        self.model(PLATE, "new.step")
        self.write("shop.yaml", "machines: {m: {kind: mill, hourly_rate: 60, setup_time: 30min}}\nmaterials: {aluminium: {price_per_kg: 5}}")
        answer = self.quote("--quantity", "1,100", "-o", "quote.html")
        hundred = answer["quotes"][1]
        self.assertAlmostEqual(hundred["costs"]["material"], 100 * 5 * hundred["plan"]["stock"]["kg"], places=2)
        self.assertGreater(hundred["promise_s"], answer["quotes"][0]["promise_s"])
        self.assertEqual(len(answer["estimated"]), sum(len(setup["operations"]) for setup in hundred["plan"]["setups"]))
        for key in ("allowance", "spindle", "rapid", "time_factor", "load_time", "tools", "fixtures", "first", "one_time_cost"):
            self.assertTrue(any(f"`{key}`" in default for default in answer["defaults"]), key)
        self.assertFalse(any("`setup_time`" in default for default in answer["defaults"]))
        page = (self.folder / "quote.html").read_text()
        self.assertIn("data:image/png", page[page.index('id="offer"'):page.index('id="working"')])
        self.assertIn("are estimates from the CAD model", page)

        (self.folder / "orders").mkdir()
        self.quote("--book", 100, "-o", "orders/new.yaml")
        order = self.json("run", "shop.yaml", "--with", "orders/new.yaml")["variants"]["base"]["orders"]["NEW"]
        self.assertAlmostEqual(order["cost"], hundred["cost"], places=4)

    def test_an_unmachined_face_leaves_it_without_a_price(self):
        self.model(BLOCK + "cut box 40 20 5 10 10 10", "new.step")
        self.write("shop.yaml", "machines: {m: {kind: mill, hourly_rate: 60}}")
        answer = self.quote("--quantity", 5, "-o", "quote.html", code=1)
        self.assertEqual(answer["quotes"], [])
        self.assertIn("unmachined", codes_of(answer))
        self.assertFalse((self.folder / "quote.html").exists())

    def test_a_round_part_is_milled_without_its_lathe(self):
        self.model("add cylinder 0 0 0 0 0 10 30\nadd cylinder 0 0 10 0 0 20 16", "new.step")
        self.write("shop.yaml", "machines: {l: {kind: lathe, hourly_rate: 50}, m: {kind: mill, hourly_rate: 60}}")
        self.assertEqual(set(self.quote("--quantity", 5)["quotes"][0]["route"]), {"l"})
        self.assertEqual(set(self.quote("--book", 5, "--without", "l", "-o", "order.yaml")["quotes"][0]["route"]), {"m"})
        self.assertGreater(self.json("run", "shop.yaml", "--with", "order.yaml")["variants"]["base"]["machines"]["m"]["utilization"], 0)

    def test_a_step_file_needs_its_material(self):
        self.model(BLOCK, "new.step")
        self.write("shop.yaml", "machines: {m: {kind: mill}}")
        self.assertIn("add --material", self.refused("quote", "shop.yaml", "--part", "new.step", "--quantity", 5))
        self.assertIn("the material", self.quote("--quantity", 5)["cost_leaves_out"])

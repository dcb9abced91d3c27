"""The capacity plan: what runs short in which month, and that "short" is not a wrong number that looks right."""
import zipfile

import openpyxl
from support.program import ProgramTest

HOUR = 3600
# January 2027 has 21 working days, February 20 and March 23: 168, 160 and 184 hours.
DAYS = """
start: 2027-01-01
calendars: {days: {shifts: {days: mon-fri, from: "06:00", to: "14:00"}}}
"""
MILL = DAYS + """
machines: {mill: {calendar: days}}
parts: {hub: {routing: {machines: mill, time: 1h}}}
demand: {parts: {hub: {lot_size: 10, late_cost: 500, pieces: {2027-01: 100, 2027-02: 150, 2027-03: 220}}}}
"""
OPTIONS = "options: {second-mill: {price: 5000, machines: {mill: {count: 2}}}}\n"


class PlanTest(ProgramTest):
    def plan(self, scenario, *more):
        self.call("run", self.write("shop.yaml", scenario), *more)
        return self.json("report")["by_month"]

    @staticmethod
    def hours(resource, key="required_s"):
        return [round(month[key] / HOUR, 1) for month in resource["months"]]

    @staticmethod
    def each(resource, key):
        return [month[key] for month in resource["months"]]


class Machines(PlanTest):
    def test_it_says_what_is_short_when_under_three_levels_of_demand(self):
        plan = self.plan(MILL)
        mill = plan["expected"]["machines"]["mill"]
        self.assertEqual(self.hours(mill, "capacity_s"), [168, 160, 184])
        self.assertEqual(self.hours(mill), [100, 150, 220])
        self.assertEqual(self.each(mill, "needed"), [1, 1, 2])
        self.assertEqual([plan[level]["machines"]["mill"]["first_short"] for level in ("less", "expected", "more")], [None, "2027-03", "2027-02"])
        self.assertIn("With 20% more demand, mill first runs short in Feb 2027.", plan["answer"])
        self.assertIn("mill is short only in Mar 2027. Then it needs 2 machines and has 1 (a load of 120%).", plan["answer"][0])
        text = self.call("report").stdout
        for sentence in plan["answer"]:
            self.assertIn(sentence, text)

    def test_more_and_less_are_what_the_scale_would_give_with_the_firm_orders_taken_off(self):
        shop = MILL + "orders: {A: {part: hub, quantity: 110, due: 2027-01-29}}"
        plan = self.plan(shop, "--set", "demand.scale=110%")
        self.assertEqual(self.hours(plan["expected"]["machines"]["mill"], "firm_s"), [110, 0, 0])
        self.assertEqual(self.hours(plan["less"]["machines"]["mill"], "forecast_s"), [0, 132, 194])
        self.assertEqual(plan["more"], self.plan(shop, "--set", "demand.scale=132%")["expected"])

    def test_a_part_that_only_more_demand_orders_is_planned_too(self):
        plan = self.plan(MILL.replace("{2027-01: 100, 2027-02: 150, 2027-03: 220}", "{2027-01: 0.45}")
                         .replace("parts: {hub: {routing", "parts: {pin: {routing: {machines: mill, time: 2h}}, hub: {routing")
                         + "orders: {A: {part: pin, due: 2027-01-29}}")
        self.assertEqual([self.hours(plan[level]["machines"]["mill"]) for level in ("expected", "more")], [[2], [3]])

    def test_one_large_forecast_order_stays_in_its_month(self):
        self.assertEqual(self.hours(self.plan(MILL.replace("lot_size: 10, ", ""))["expected"]["machines"]["mill"]), [100, 150, 220])

    def test_overdue_work_makes_no_month_short_and_is_told_apart(self):
        plan = self.plan(MILL + "orders: {old: {part: hub, quantity: 400, due: 2026-12-01}}")
        mill = plan["expected"]["machines"]["mill"]
        self.assertEqual((mill["first_short"], self.hours(mill, "overdue_s")), ("2027-03", [400, 0, 0]))
        self.assertIn("a further 400 h on machines, which these loads leave out. Jan 2027 has no room for all of that on mill.", " ".join(plan["answer"]))

    def test_a_few_days_of_a_month_are_counted_with_the_next(self):
        plan = self.plan(MILL.replace("2027-01: 100, ", "").replace("2027-02: 150", "2027-02: 100") + "orders: {A: {part: hub, quantity: 30, due: 2027-01-29}}",
                         "--set", "start=2027-01-29")
        mill = plan["expected"]["machines"]["mill"]
        self.assertEqual(self.each(mill, "month"), ["2027-02", "2027-03"])
        self.assertEqual((self.hours(mill), self.hours(mill, "capacity_s"), mill["first_short"]), ([130, 220], [168, 184], "2027-03"))
        self.assertIn("Feb 2027 stands for 2027-01-29 to 2027-02-28", self.call("report").stdout)

    def test_half_a_month_has_half_the_capacity(self):
        mill = self.plan(MILL, "--set", "simulation.horizon=2027-03-16")["expected"]["machines"]["mill"]
        self.assertEqual(self.hours(mill, "capacity_s"), [168, 160, 96])

    def test_capacity_follows_the_count_and_loses_the_breakdowns(self):
        mill = self.plan(MILL.replace("{calendar: days}", "{calendar: days, count_from: {2027-03-01: 2}, failures: {between: 9h, repair: 1h}}"))["expected"]["machines"]["mill"]
        self.assertEqual((self.hours(mill, "capacity_s"), self.each(mill, "count")), ([151.2, 144, 331.2], [1, 1, 2]))
        self.assertEqual(self.each(mill, "short"), [False, True, False])

    def test_an_alternate_takes_what_a_month_has_no_room_for(self):
        shop = MILL.replace("machines: mill, time: 1h", "machines: {mill: 1h, old: 2h}").replace("machines: {mill: {cal", "machines: {old: {calendar: days}, mill: {cal")
        machines = self.plan(shop + "simulation: {alternates: free}")["expected"]["machines"]
        self.assertEqual((self.hours(machines["mill"]), self.hours(machines["old"])), ([100, 150, 184], [0, 0, 72]))
        self.assertIsNone(machines["mill"]["first_short"])
        machines = self.plan(shop + "simulation: {alternates: free}", "--set", "demand.scale=150%")["expected"]["machines"]
        self.assertEqual((machines["mill"]["first_short"], machines["mill"]["needed"]), ("2027-03", 2))
        self.assertEqual((self.hours(machines["old"])[2], machines["old"]["first_short"]), (184, None))

    def test_a_shop_without_a_forecast_has_a_plan_only_by_months(self):
        self.call("run", self.write("shop.yaml", MILL[:MILL.index("demand")] + "orders: {A: {part: hub, quantity: 9, due: 2027-02-26}}"))
        self.assertNotIn("by_month", self.json("report"))
        self.assertEqual(list(self.json("report", "--period", "month")["by_month"]), ["answer", "months", "expected"])


class PeopleFixturesAndTools(PlanTest):
    SHOP = DAYS + """
crews: {setters: {calendar: days}, loaders: {calendar: days}, helpers: {count: 0, calendar: days, count_from: {2027-03-01: 1}}}
machines: {mill: {count: 4, calendar: days, setup_crew: setters, crew: [loaders, helpers], setup_time: 2h, load_time: 30min}}
fixtures: {vise: {count: 2}}
tools: {drill: {life: 10h, on_hand: 20}}
parts: {hub: {routing: {machines: mill, time: 30min, fixture: vise, tools: drill}}}
demand: {parts: {hub: {lot_size: 10, lead_time: 0, pieces: {2027-01: 100, 2027-02: 400, 2027-03: 400}}}}
"""

    def test_each_gets_its_own_hours_and_number(self):
        plan = self.plan(self.SHOP)["expected"]
        self.assertEqual(self.hours(plan["crews"]["setters"]), [20, 80, 80])
        self.assertEqual(self.hours(plan["crews"]["loaders"]), [50, 200, 100])
        self.assertEqual(self.hours(plan["crews"]["helpers"]), [0, 0, 100])
        self.assertEqual((plan["crews"]["loaders"]["first_short"], plan["crews"]["loaders"]["needed"]), ("2027-02", 2))
        vise = plan["fixtures"]["vise"]
        self.assertEqual((self.hours(vise), self.hours(vise, "capacity_s"), self.each(vise, "needed")), ([120, 480, 480], [336, 320, 368], [1, 3, 3]))

    def test_a_crew_is_short_only_if_no_other_could_take_work_off_it(self):
        crews = self.plan(DAYS + """
crews: {a: {calendar: days}, b: {calendar: days}}
machines: {saw: {calendar: days, crew: a, attended: true}, mill: {calendar: days, crew: [a, b], attended: true}}
parts: {hub: {routing: [{machines: saw, time: 1h}, {machines: mill, time: 1h}]}}
demand: {parts: {hub: {lot_size: 5, pieces: {2027-01: 150}}}}""")["expected"]["crews"]
        self.assertEqual((self.hours(crews["a"]), self.hours(crews["b"])), ([150], [150]))

    def test_the_tools_of_the_months_add_up_to_those_of_the_simulation(self):
        drill = self.plan(self.SHOP)["expected"]["tools"]["drill"]
        simulated = self.json("report")["variants"]["base"]["tools"]["drill"]
        self.assertEqual((sum(drill["used_up"]), sum(drill["to_buy"])), (simulated["needed"], simulated["to_buy"]))
        self.assertEqual((drill["first_short"], drill["to_buy"][0]), ("2027-02", 0))

    def test_the_hours_of_people_are_those_that_the_simulation_takes(self):
        shop = self.SHOP.replace("time: 30min, fixture", "time: 30min, scrap: 20%, fixture").replace("life: 10h", "life: 1h, replace_time: 10min")
        plan = self.plan(shop + "simulation: {remake: true}")["expected"]["crews"]
        (worked,), = self.rows("SELECT sum(amount) / 1000.0 / count(DISTINCT replication) FROM resource_result WHERE kind = 'crew' AND name != 'setters'")
        self.assertAlmostEqual(sum(sum(self.each(plan[crew], "required_s")) for crew in ("loaders", "helpers")) / worked, 1, delta=0.03)


class TheRemedy(PlanTest):
    SHOP = MILL.replace("2027-03: 220", "2027-03: 400")

    def test_a_run_with_options_keeps_the_answer_of_a_quick_search(self):
        answer = self.plan(self.SHOP + OPTIONS)["answer"][-1]
        self.assertRegex(answer, r"The best choice is second-mill, for 5,000.*It pays back in .*quick search")

    def test_a_stored_remedy_counts_only_for_the_same_shop(self):
        self.write("shop.yaml", self.SHOP)
        self.call("remedy", "shop.yaml", "--with", self.write("options.yaml", OPTIONS), "--objective", "total-cost")
        self.assertRegex(self.json("report")["by_month"]["answer"][-1], r"second-mill, for 5,000.*if the saving goes on\.$")
        self.assertIn("`remedy` stored with run 1", self.plan(self.SHOP)["answer"][-1])
        self.assertIn("list what could be bought under `options`", self.plan(self.SHOP, "--set", "demand.scale=110%")["answer"][-1])

    def test_without_a_late_cost_it_goes_by_late_orders(self):
        self.assertRegex(self.plan(self.SHOP.replace("late_cost: 500, ", "") + OPTIONS)["answer"][-1], "second-mill.*no order has a `late_cost`")

    def test_a_faulty_option_does_not_stop_the_run(self):
        done = self.call("run", self.write("shop.yaml", self.SHOP + "options: {free: {machines: {mill: {count: 2}}}}"))
        self.assertIn("the capacity report gets no remedy: option 'free' has no `price`", done.stderr)


class Files(PlanTest):
    def test_the_workbook_has_the_plan_and_a_chart_for_each_tight_resource(self):
        self.call("run", self.write("shop.yaml", PeopleFixturesAndTools.SHOP.replace("vise", "'=1+1'")), "--report", "r.xlsx")
        book = openpyxl.load_workbook(self.folder / "r.xlsx")
        self.assertEqual(book.sheetnames[:6], ["Answer", "Shortages", "Load by month", "Needed by month", "Tools by month", "Months"])
        self.assertIn(("fixture =1+1", 1, 3, 3), list(book["Needed by month"].values))
        self.assertIn(("=1+1", "fixture", "2027-02", 0, 480, 480, 0, 320, 1.5, 2, 3, "yes"), [row[:12] for row in book["Months"].values])
        self.assertNotIn("f", {cell.data_type for sheet in book for row in sheet for cell in row})
        with zipfile.ZipFile(self.folder / "r.xlsx") as archive:
            charts = [archive.read(name) for name in archive.namelist() if name.startswith("xl/charts/chart")]
        self.assertEqual(sum(b"Months!" in chart for chart in charts), 2)

import re

import openpyxl
from support.program import ProgramTest
from support.workbooks import WRITERS, Sheet, rewrite, sample, write_ods, write_xls, write_xlsx

SHOP = "start: 2027-01-04\nmachines: {{SAW: {{}}, MILL: {{}}}}\ntables: {{orders: {{file: {0}, {1}}}, routings: {0}}}"
ONE_STEP = "start: 2027-01-04\nmachines: {{m: {{}}}}\nparts: {{p: {{routing: {{machines: m, time: 1h}}}}}}\ntables: {{orders: {}}}"


class EachFormat(ProgramTest):
    def assert_sample(self, name):
        done = self.call("run", self.write("shop.yaml", SHOP.format(name, "hidden_rows: skip")))
        self.assertNotIn("warning", done.stderr)
        # The saw takes 30 + 20 min and the mill 60 + 60, then 120 for the second order. Both are due after 5 days.
        self.assertEqual(self.rows("SELECT order_id, completion_s / 60, due_s / 86400, scrapped FROM order_summary "
                                   "WHERE run_id = (SELECT max(run_id) FROM order_summary)"), [("WO-0001", 170, 5, 10), ("WO-0002", 290, 5, 20)])

    def test_formats_merges_two_header_rows_and_hidden_rows(self):
        for ending, write in WRITERS.items():
            with self.subTest(ending):
                write(self.folder / f"x.{ending}", sample())
                self.assert_sample(f"x.{ending}")
                self.assertIn(":6:1: warning: this row is hidden", self.call("run", self.write("shop.yaml", SHOP.format(f"x.{ending}", ""))).stderr)

    def test_a_formula_that_was_never_computed_is_named(self):
        for ending, write in WRITERS.items():
            write(self.folder / f"x.{ending}", [Sheet("S", [["Job", "Part", "Qty"], ["J", "p", "=2*3"]])])
            said = self.start("inspect", self.write("shop.yaml", ONE_STEP.format(f"x.{ending}"))).communicate()[1]
            self.assertRegex(said, rf"x.{ending}:2:3: .*formula")

    def test_a_damaged_file_is_refused_wherever_it_is_cut(self):
        for ending, write in WRITERS.items():
            write(self.folder / "whole", sample())
            whole = (self.folder / "whole").read_bytes()
            for share in (0.1, 0.5, 0.9):
                (self.folder / f"x.{ending}").write_bytes(whole[:int(share * len(whole))])
                self.assertRegex(self.refused("inspect", self.write("shop.yaml", SHOP.format(f"x.{ending}", ""))), r"^x.\w+: error: this is not a sound [^\n]*\n$")

    def test_a_package_goes_by_its_relationships(self):
        write_xlsx(self.folder / "x.xlsx", sample())

        def move(text):
            return text.replace("xl/", "data/").replace("workbook.xml", "main.xml").replace("styles.xml", "looks.xml")

        rewrite(self.folder / "x.xlsx", lambda name, text: (move(name).replace("/", "\\"), move(text) if name.endswith(".rels") else text))
        self.assert_sample("x.xlsx")

    def test_an_iso_date_equals_its_serial_and_escapes_are_decoded(self):
        write_xlsx(self.folder / "x.xlsx", [Sheet("S", [["Job", "Part", "Due"], ["NAME", "p", 77]])])
        rewrite(self.folder / "x.xlsx", lambda name, text: (name, re.sub(r't="n"><v>77', 't="d"><v>2027-01-08T00:00:00', text)
                                                            .replace("NAME", "a_x0020_b_x005F_x0041__xD83D__xDE00__x0001_")))
        self.call("run", self.write("shop.yaml", ONE_STEP.format("x.xlsx")), "--report", "r.xlsx")
        self.assertEqual(self.rows("SELECT order_id, due_s / 86400 FROM order_summary"), [("a b_x0041_\U0001F600\u2401", 5)])
        self.assertEqual(openpyxl.load_workbook(self.folder / "r.xlsx")["Orders"]["A2"].value, "a b_x0041_\U0001F600\u2401")

    def test_strings_of_an_xls_file_run_over_many_records(self):
        names = [f"{'Ω' * (number % 3)}{'order ' * 20}{number}" for number in range(400)]
        write_xls(self.folder / "x.xls", [Sheet("S", [["Job", "Part", "Qty", "Priority"]] + [[name, "p", 1, -3] for name in names])])
        self.assertEqual(list(self.json("run", self.write("shop.yaml", ONE_STEP.format("x.xls")))["variants"]["base"]["orders"]), names)

    def test_repeated_rows_cannot_pass_the_limits(self):
        write_ods(self.folder / "x.ods", [Sheet("S", [["Job", "Part"]])])
        rewrite(self.folder / "x.ods", lambda name, text: (name, text.replace("<t:table-row>", '<t:table-row t:number-rows-repeated="99999999">')))
        self.assertIn("the limit", self.refused("inspect", self.write("shop.yaml", ONE_STEP.format("x.ods"))))

    def test_markup_that_is_only_called_xls_is_named(self):
        for text, kind in [("\n<table><tr><td>Job</td></tr></table>", "HTML"), ('<?xml version="1.0"?><Workbook/>', "XML"), ("MIME-Version: 1.0", "HTML")]:
            self.write("x.xls", text)
            self.assertIn(kind, self.refused("inspect", self.write("shop.yaml", ONE_STEP.format("x.xls"))))

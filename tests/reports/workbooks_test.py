import datetime
import re

import openpyxl
from support.program import ProgramTest
from support.workbooks import WRITERS, Formatted, Sheet, rewrite, sample, write_ods, write_xls, write_xlsx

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
                self.assertRegex(self.refused("inspect", self.write("shop.yaml", SHOP.format(f"x.{ending}", ""))), r"^x.\w+: error: this \w+ workbook is damaged[^\n]*\n$")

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


class SameAsCsv(ProgramTest):
    def due_dates(self, name):
        self.call("run", self.write("shop.yaml", ONE_STEP.format(name)))
        return [due for due, in self.rows("SELECT due_s FROM order_summary WHERE run_id = (SELECT max(run_id) FROM order_summary) ORDER BY order_id")]

    def test_empty_dates_and_the_last_moment_of_a_day(self):
        moments = [datetime.datetime(1900, 1, 1), datetime.datetime(1900, 6, 30, 12), datetime.datetime(9999, 12, 31, 23, 59, 59, 997000),
                   datetime.datetime(1999, 12, 31), datetime.datetime(2027, 1, 4, 23, 59, 59, 997000), datetime.datetime(2027, 1, 5, 14, 30)]
        expected = [None, None, None, None, 86399, 38.5 * 3600]
        self.write("x.csv", "Job,Part,Due\n" + "".join(f"J{number},p,{moment}\n" for number, moment in enumerate(moments)))
        self.assertEqual(self.due_dates("x.csv"), expected)
        for ending, write in WRITERS.items():
            with self.subTest(ending):
                # The writers of xls and xlsx would drop the thousandths of a date, so they get its number of days.
                values = moments if ending == "ods" else [(moment - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1) for moment in moments]
                rows = [[f"J{number}", "p", Formatted(value, "yyyy-mm-dd hh:mm:ss", "00:00")] for number, value in enumerate(values)]
                write(self.folder / f"x.{ending}", [Sheet("S", [["Job", "Part", "Due"], *rows])])
                self.assertEqual(self.due_dates(f"x.{ending}"), expected)

    def test_a_duration_in_a_date_format_is_still_a_duration(self):
        write_xlsx(self.folder / "x.xlsx", [Sheet("S", [["Part", "Machine", "Run"], ["p", "m", Formatted(1.25, "yyyy-mm-dd hh:mm", "")]])])
        shop = self.write("shop.yaml", "machines: {m: {}}\norders: {J: {part: p}}\ntables: {routings: x.xlsx}")
        self.assertEqual(self.json("run", shop)["variants"]["base"]["makespan_s"], 30 * 3600)

    def test_every_spelling_of_an_ods_duration(self):
        shop = self.write("shop.yaml", "machines: {m: {}}\norders: {J: {part: p}}\ntables: {routings: x.ods}")
        for written, seconds in [("P1DT2H", 93600), ("PT26H00M00S", 93600), ("P0Y0M2D", 172800), ("PT90.5S", 90.5), ("P0DT0H30M", 1800)]:
            write_ods(self.folder / "x.ods", [Sheet("S", [["Part", "Machine", "Run"], ["p", "m", Formatted(datetime.time(2), "", "02:00:00")]])])
            rewrite(self.folder / "x.ods", lambda name, text: (name, text.replace("PT02H00M00S", written)))
            self.assertEqual(self.json("run", shop)["variants"]["base"]["makespan_s"], seconds, written)

    def test_no_drawing_in_an_ods_file_adds_to_a_cell(self):
        shape = '<d:{0} xmlns:d="urn:oasis:names:tc:opendocument:xmlns:drawing:1.0" {1}><x:p>check it</x:p></d:{0}>'
        for old, new in [("<x:p>J1</x:p>", "<x:p>J1</x:p>" + shape.format(kind, "")) for kind in ("custom-shape", "rect", "line", "g", "caption")] + [
                ("<x:p>J1</x:p>", "<x:p>J" + shape.format("ellipse", 'x:anchor-type="as-char"') + "1</x:p>"),
                ('t:name="S">', 't:name="S"><t:shapes>' + shape.format("custom-shape", "") + "</t:shapes>")]:
            write_ods(self.folder / "x.ods", [Sheet("S", [["Job", "Part"], ["J1", "p"]])])
            rewrite(self.folder / "x.ods", lambda name, text: (name, text.replace(old, new)))
            self.assertEqual(list(self.json("run", self.write("shop.yaml", ONE_STEP.format("x.ods")))["variants"]["base"]["orders"]), ["J1"], new)

    def test_a_hidden_ods_sheet_gives_way_to_one_that_is_shown(self):
        write_ods(self.folder / "x.ods", [Sheet(name, [["Job", "Part"], [name, "p"]]) for name in ("old", "new")])
        style = ('<o:automatic-styles><s:style xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0" s:name="unseen">'
                 '<s:table-properties t:display="false"/></s:style></o:automatic-styles><o:body>')
        rewrite(self.folder / "x.ods", lambda name, text: (name, text.replace("<o:body>", style).replace('t:name="old"', 't:name="old" t:style-name="unseen"')))
        self.assertEqual(list(self.json("run", self.write("shop.yaml", ONE_STEP.format("x.ods")))["variants"]["base"]["orders"]), ["new"])

    def test_the_time_cells_of_a_log_go_with_its_dates(self):
        day = Formatted(datetime.date(2027, 1, 11), "yyyy-mm-dd", "2027-01-11")
        for ending, write in WRITERS.items():
            for code in ("h:mm", "hh:mm:ss", "h:mm AM/PM"):
                start, end = (Formatted(time, code, f"{time:%H:%M:%S}") for time in (datetime.time(0), datetime.time(10, 30)))
                write(self.folder / f"x.{ending}", [Sheet("S", [["Job", "Op", "Machine", "Date", "Clock In", "Clock Out"], ["J", 10, "m", day, start, end]])])
                found = self.json("inspect", self.write("shop.yaml", f"tables: {{actuals: x.{ending}}}"))
                row = found["tables"]["actuals"]["first_rows"][0]
                self.assertEqual((row["start_day"], row["start"], row["end"], found["warnings"]), ("2027-01-11", "00:00:00", "10:30:00", []), (ending, code))

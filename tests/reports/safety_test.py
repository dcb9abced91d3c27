import contextlib
import os
import resource
import shutil
import sqlite3
from pathlib import Path

from support.program import TWO_HOURS, ProgramTest

# Its timeline has two million rows, so writing it takes a while and many megabytes.
BULKY = """
machines: {m: {load_time: 1s}}
parts: {p: {routing: {machines: m, time: 1s}}}
orders: {A: {part: p, quantity: 1000000}}
"""


def with_room_for(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


class NothingIsLost(ProgramTest):
    def setUp(self):
        super().setUp()
        self.call("run", self.write("shop.yaml", TWO_HOURS))

    def assert_first_run_whole_and_alone(self):
        self.assertIs(self.json("rerun", 1)["matches"], True)
        self.assertEqual(self.rows("PRAGMA integrity_check"), [("ok",)])
        self.assertEqual(self.rows("SELECT (SELECT count(*) FROM study), (SELECT count(*) FROM stretch)"), [(1, 2)])
        self.assertEqual(self.json("run", "shop.yaml")["variants"]["base"]["run_id"], 2)

    def test_a_kill_in_mid_write(self):
        process = self.start("run", self.write("bulky.yaml", BULKY))
        log = self.folder / "shoptwin.db-wal"
        self.wait_for(lambda: log.exists() and log.stat().st_size > 1_000_000)
        process.kill()
        process.wait()
        self.assert_first_run_whole_and_alone()

    def test_a_full_disk(self):
        self.assertIn("free some disk space", self.refused("run", self.write("bulky.yaml", BULKY), **with_room_for(1_000_000)))
        self.assert_first_run_whole_and_alone()

    def test_an_output_appears_whole_or_not_at_all(self):
        self.write("old.html", "last week's")
        before = sorted(os.listdir(self.folder))
        for name in ("old.html", "new.html"):
            self.assertIn("cannot write it", self.refused("report", "-o", name, **with_room_for(100_000)))
        self.assertEqual(sorted(os.listdir(self.folder)), before)
        self.assertEqual((self.folder / "old.html").read_text(), "last week's")
        with open("/dev/full", "w") as full:
            self.assertIn("cannot write the results", self.refused("runs", stdout=full))

    def test_several_programs_writing_one_new_database(self):
        processes = [self.start("run", "shop.yaml", "--db", "new.db") for _ in range(8)]
        self.assertEqual([process.communicate()[1] for process in processes], [""] * 8)
        self.assertEqual(self.rows("SELECT run_id, makespan_s FROM run_summary", "new.db"), [(run, 7200) for run in range(1, 9)])

    def test_a_reader_that_holds_it_open(self):
        with contextlib.closing(sqlite3.connect(self.folder / "shoptwin.db", isolation_level=None)) as reader:
            reader.execute("BEGIN")
            self.assertEqual(reader.execute("SELECT count(*) FROM run_summary").fetchall(), [(1,)])
            self.call("run", "shop.yaml")
            self.assertEqual(len(self.json("runs")["runs"]), 2)

    def test_a_file_that_is_not_ours_or_is_newer_is_refused_and_untouched(self):
        shutil.copy(self.folder / "shoptwin.db", self.folder / "newer.db")
        self.rows("PRAGMA user_version = 99", "newer.db")
        self.rows("CREATE TABLE run (id)", "theirs.db")
        self.write("notes.db", "Not a database.")
        for name, words in [("newer.db", "from a newer Shoptwin"), ("theirs.db", "not a Shoptwin database"), ("notes.db", "not a Shoptwin database")]:
            before = (self.folder / name).read_bytes()
            for command in (["run", "shop.yaml"], ["runs"], ["report"]):
                self.assertIn(words, self.refused(*command, "--db", name))
            self.assertEqual((self.folder / name).read_bytes(), before)

    def test_an_output_that_is_also_an_input(self):
        self.write("orders.csv", "order,part\nC,p\n")
        self.write("main.yaml", "include: shop.yaml\ntables: {orders: orders.csv}")
        os.symlink("shop.yaml", self.folder / "link.yaml")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for arguments in (["plan", "main.yaml", "-o", "./shop.yaml"], ["optimize", "main.yaml", "-o", "link.yaml"],
                          ["run", "main.yaml", "--report", "orders.csv"], ["validate", "main.yaml", "--db", "x.html", "-o", "x.html"],
                          ["report", "-o", "shoptwin.db"], ["optimize", "shop.yaml", "--db", "other.db", "-o", "shoptwin.db"]):
            self.assertIn("would be overwritten", self.refused(*arguments))
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)


class FormatOne(ProgramTest):
    """format-1.sqlite holds a run with a what-if, an optimization and a verdict. Every later version must open it."""

    def test_it_opens_whole_and_takes_more(self):
        shutil.copy(Path(__file__).with_name("format-1.sqlite"), self.folder / "shoptwin.db")
        # A changeover of 10 min and two pieces of 1 + 5 for each order: in turn on the one tower, or side by side.
        self.assertEqual([(run["command"], run["variant"], run["makespan_s"], run["ok"]) for run in self.json("runs")["runs"]],
                         [("run", "base", 2040, None), ("run", "second-tower", 1320, None), ("optimize", "baseline", 2040, None),
                          ("optimize", "best", 1320, None), ("validate", "base", 2040, False)])
        for run in range(1, 6):
            self.assertIs(self.json("rerun", run)["matches"], True)
            self.call("report", "--run", run, "-o", "report.html")
        self.assertEqual(self.rows("SELECT count(*), sum(used_s) FROM capacity WHERE run_id = 1"), [(1, 2040)])
        self.assertEqual(self.rows("PRAGMA user_version"), [(1,)])
        views = {name: self.rows(f"SELECT * FROM {name}") for name, in self.rows("SELECT name FROM sqlite_schema WHERE type = 'view'")}
        self.assertEqual(self.json("run", self.write("shop.yaml", TWO_HOURS))["variants"]["base"]["run_id"], 6)
        self.assertEqual(self.rows("PRAGMA user_version"), [(2,)])
        for name, before in views.items():
            after = self.rows(f"SELECT * FROM {name} WHERE run_id < 6")
            self.assertCountEqual([row[:len(before[0])] for row in after], before, name)
        self.assertIs(self.json("rerun", 1)["matches"], True)

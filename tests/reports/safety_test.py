import concurrent.futures
import contextlib
import json
import os
import resource
import shutil
import sqlite3
import subprocess
import unittest
from pathlib import Path

from support.program import ENDLESS, PROGRAM, TWO_HOURS, ProgramTest

# Its timeline has two million rows, so writing it takes a while and many megabytes.
# Its times are random, or the timeline would fold into a few rows.
BULKY = """
machines: {m: {load_time: 1s}}
parts: {p: {routing: {machines: m, time: {distribution: uniform, min: 1s, max: 9s}}}}
orders: {A: {part: p, quantity: 1000000}}
simulation: {replications: 1}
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


class NobodyIsLockedOut(ProgramTest):
    """Root may write anything, so as root these act as two other users, with a copy of the program that they can reach."""

    OWNER, COLLEAGUE = 60001, 60002

    def setUp(self):
        super().setUp()
        self.folder.chmod(0o777)
        self.program = shutil.copy(PROGRAM, self.folder)
        self.write("shop.yaml", TWO_HOURS)
        self.act(self.OWNER, self.program, "run", "shop.yaml")

    def act(self, user, *command, code=0):
        done = subprocess.run(command, cwd=self.folder, text=True, capture_output=True, umask=0o022, **({"user": user} if os.geteuid() == 0 else {}))
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def side_files(self):
        return sorted(path.name for path in self.folder.glob("shoptwin.db-*"))

    def test_reading_a_file_that_may_not_be_written_leaves_nothing_behind(self):
        (self.folder / "shoptwin.db").chmod(0o444)
        for user in (self.OWNER, self.COLLEAGUE):
            self.act(user, self.program, "runs")
            self.act(user, self.program, "report")
            self.assertEqual(self.side_files(), [])

    @unittest.skipUnless(os.geteuid() == 0, "needs two users")
    def test_a_colleague_reads_whole_studies_while_the_owner_writes_more(self):
        self.write("wide.yaml", BULKY.replace("1000000", "30000"))
        self.act(self.OWNER, self.program, "run", "wide.yaml")
        with concurrent.futures.ThreadPoolExecutor() as pool:
            owner = pool.submit(lambda: [self.act(self.OWNER, self.program, "run", "wide.yaml") for _ in range(15)])
            while not owner.done():
                report = json.loads(self.act(self.COLLEAGUE, self.program, "report", "--json").stdout)
                self.assertEqual(report["variants"]["base"]["orders"]["A"]["good"], 30000)
            owner.result()
        self.act(self.OWNER, self.program, "runs")
        self.assertEqual(self.side_files(), [])

    @unittest.skipUnless(os.geteuid() == 0, "needs two users")
    def test_a_colleague_sees_the_studies_that_are_still_in_the_log(self):
        holder = subprocess.Popen(["sqlite3", "shoptwin.db"], cwd=self.folder, user=self.OWNER, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.addCleanup(holder.communicate)
        print("SELECT count(*) FROM run;", file=holder.stdin, flush=True)
        self.assertEqual(holder.stdout.readline(), "1\n")
        for runs in (1, 2):
            self.assertEqual(len(json.loads(self.act(self.COLLEAGUE, self.program, "runs", "--json").stdout)["runs"]), runs)
            self.act(self.OWNER, self.program, "run", "shop.yaml")

    def test_what_another_program_left_is_cleared_away(self):
        for user in (self.OWNER, self.COLLEAGUE):
            (self.folder / "shoptwin.db").chmod(0o444)
            self.act(user, "sqlite3", "shoptwin.db", "SELECT * FROM run_summary")
            self.assertEqual(self.side_files(), ["shoptwin.db-shm", "shoptwin.db-wal"])
            (self.folder / "shoptwin.db").chmod(0o644)
            self.act(self.OWNER, self.program, "run", "shop.yaml")
        self.assertEqual(self.rows("SELECT count(*) FROM run_summary"), [(3,)])

    @unittest.skipUnless(os.geteuid() == 0, "needs two users")
    def test_what_cannot_be_cleared_is_said_before_any_work_is_done(self):
        self.folder.chmod(0o1777)
        self.act(self.COLLEAGUE, "sqlite3", "shoptwin.db", "SELECT * FROM run_summary")
        self.assertIn("ask them to delete it", self.act(self.OWNER, self.program, "run", self.write("long.yaml", ENDLESS), code=2).stderr)

    def test_without_shared_memory_it_falls_back_to_a_rollback_journal(self):
        # A folder in the place of the file that would be shared makes that fail, as some mounted drives do.
        (self.folder / "shoptwin.db-shm").mkdir()
        self.assertEqual(len(self.json("runs")["runs"]), 1)
        for run in (2, 3):
            self.assertEqual(self.json("run", "shop.yaml")["variants"]["base"]["run_id"], run)
        self.assertEqual(self.rows("PRAGMA journal_mode"), [("delete",)])


class OlderFormats(ProgramTest):
    """Each format-N.sqlite holds the same run with a what-if, optimization and verdict. Every later version must open them.

    Format 3 also has a sixth run, of a machine that cuts into the night."""

    def test_format_one_opens_whole_and_takes_more(self):
        self.opens_whole_and_takes_more(1)

    def test_format_two_opens_whole_and_takes_more(self):
        self.opens_whole_and_takes_more(2)

    def test_format_three_opens_whole_and_takes_more(self):
        self.opens_whole_and_takes_more(3, stored=6)

    def test_what_an_older_run_never_measured_is_missing_and_not_zero(self):
        shutil.copy(Path(__file__).with_name("format-3.sqlite"), self.folder / "shoptwin.db")
        for upgraded in (False, True):
            machine = self.json("report", "--run", 6)["variants"]["base"]["machines"]["m"]
            self.assertEqual((machine["tool_loads"], "unmanned_periods" in machine), (None, False))
            again = self.json("rerun", 6)
            self.assertEqual((again["matches"], len(again["variants"]["base"]["machines"]["m"]["unmanned_periods"])), (True, 1))
            if not upgraded:
                self.call("run", self.write("shop.yaml", TWO_HOURS))
        self.assertEqual(self.rows("SELECT run_id, tool_loads FROM machine_summary WHERE run_id >= 6"), [(6, None), (7, 0)])

    def opens_whole_and_takes_more(self, number, stored=5):
        shutil.copy(Path(__file__).with_name(f"format-{number}.sqlite"), self.folder / "shoptwin.db")
        # A changeover of 10 min and two pieces of 1 + 5 for each order: in turn on the one tower, or side by side.
        self.assertEqual([(run["command"], run["variant"], run["makespan_s"], run["ok"]) for run in self.json("runs")["runs"][:5]],
                         [("run", "base", 2040, None), ("run", "second-tower", 1320, None), ("optimize", "baseline", 2040, None),
                          ("optimize", "best", 1320, None), ("validate", "base", 2040, False)])
        for run in range(1, stored + 1):
            self.assertIs(self.json("rerun", run)["matches"], True)
            self.call("report", "--run", run, "-o", "report.html")
        self.assertEqual(self.rows("SELECT count(*), sum(used_s) FROM capacity WHERE run_id = 1"), [(1, 2040)])
        self.assertEqual(self.rows("PRAGMA user_version"), [(number,)])
        views = {name: self.rows(f"SELECT * FROM {name}") for name, in self.rows("SELECT name FROM sqlite_schema WHERE type = 'view'")}
        self.assertEqual(self.json("run", self.write("shop.yaml", TWO_HOURS))["variants"]["base"]["run_id"], stored + 1)
        self.assertEqual(self.rows("PRAGMA user_version"), [(4,)])
        for name, before in views.items():
            after = self.rows(f"SELECT * FROM {name} WHERE run_id <= {stored}")
            self.assertCountEqual([row[:len(before[0])] for row in after], before, name)
        self.assertIs(self.json("rerun", 1)["matches"], True)

    def test_a_file_that_may_only_be_read_gives_its_reports(self):
        self.folder.chmod(0o777)
        database = Path(shutil.copy(Path(__file__).with_name("format-1.sqlite"), self.folder / "shoptwin.db"))
        database.chmod(0o444)
        before = database.read_bytes()
        for name in ("r.html", "r.xlsx"):
            self.call("report", "-o", name, executable=shutil.copy(PROGRAM, self.folder), **({"user": 60001} if os.geteuid() == 0 else {}))
        self.assertEqual(database.read_bytes(), before)

    def test_a_repeat_that_differs_names_the_versions(self):
        shutil.copy(Path(__file__).with_name("format-1.sqlite"), self.folder / "shoptwin.db")
        with contextlib.closing(sqlite3.connect(self.folder / "shoptwin.db", isolation_level=None)) as connection:
            connection.execute("UPDATE shop_result SET orders_late = 9")
        self.assertIn("was made by version 0.1.0", self.call("rerun", 1, code=1).stderr)

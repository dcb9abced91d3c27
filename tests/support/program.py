"""Runs the built program in an empty folder, as a user would."""
import contextlib
import json
import os
import sqlite3
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "scenarios" / "examples"
PROGRAM = os.environ.get("SHOPTWIN", str(ROOT / "build" / "shoptwin"))

# Two orders of an hour each on one machine, the second half an hour late.
TWO_HOURS = """
machines: {m: {}}
parts: {p: {routing: {machines: m, time: 1h}}}
orders: {A: {part: p}, B: {part: p, due: 90min}}
"""
# Far more work than any test waits for.
ENDLESS = """
machines: {m: {}}
parts: {p: {routing: {machines: m, time: {distribution: exponential, mean: 1min}}}}
arrivals: {a: {every: 2min, parts: p}}
simulation: {horizon: 100d, replications: 100000}
"""


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def call(self, *arguments, code=0, **more):
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, text=True, timeout=300,
                              **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more})
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def json(self, *arguments, code=0):
        return json.loads(self.call(*arguments, "--json", code=code).stdout)

    def refused(self, *arguments, **more):
        return self.call(*arguments, code=2, **more).stderr

    def start(self, *arguments, **more):
        process = subprocess.Popen([PROGRAM, *map(str, arguments)], cwd=self.folder, text=True, start_new_session=True,
                                   **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more})
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def rows(self, query, database="shoptwin.db"):
        with contextlib.closing(sqlite3.connect(self.folder / database)) as connection:
            return connection.execute(query).fetchall()

    def wait_for(self, condition, patience_s=120):
        begun = time.monotonic()
        while time.monotonic() - begun < patience_s:
            if result := condition():
                return result
            time.sleep(0.002)
        self.fail("what was waited for never happened")

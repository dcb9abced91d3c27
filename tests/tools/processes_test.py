import os
import shutil
import signal
import subprocess
from pathlib import Path

from support.processes import alive, children
from support.program import ENDLESS, EXAMPLES, PROGRAM, ROOT, TWO_HOURS, ProgramTest


class Workers(ProgramTest):
    def endless_study(self):
        self.call("run", self.write("shop.yaml", TWO_HOURS))
        process = self.start("run", self.write("endless.yaml", ENDLESS), "--jobs", 2)
        self.wait_for(lambda: len(children(process.pid)) == 2)
        return process, children(process.pid)

    def assert_nothing_left(self, workers):
        self.wait_for(lambda: not any(map(alive, workers)))
        self.assertEqual(self.rows("SELECT count(*) FROM run"), [(1,)])

    def test_a_worker_that_dies_fails_the_study(self):
        process, workers = self.endless_study()
        os.kill(workers[0], signal.SIGKILL)
        self.assertEqual(process.wait(120), 2)
        self.assertIn("a worker process died", process.stderr.read())
        self.assert_nothing_left(workers)

    def test_ctrl_c_leaves_no_process(self):
        process, workers = self.endless_study()
        os.killpg(process.pid, signal.SIGINT)
        self.assertEqual(process.wait(120), -signal.SIGINT)
        self.assert_nothing_left(workers)

    def test_a_killed_parent_leaves_no_process(self):
        process, workers = self.endless_study()
        process.kill()
        self.assert_nothing_left(workers)

    def test_ctrl_c_keeps_the_best_so_far(self):
        # The long orders come first and nothing is random, so a plain dispatch rule gives a sure gain, whenever the search is
        # stopped.
        def routing(n):
            return ", ".join(f"{{machines: m{(n * step + step) % 5}, time: {90 - 2 * n + step}min}}" for step in (1, 2, 3, 4))

        parts = "".join(f"  p{n}: {{routing: [{routing(n)}]}}\n" for n in range(40))
        orders = "".join(f"  o{n}: {{part: p{n}}}\n" for n in range(40))
        shop = self.write("shop.yaml", f"machines: {{m0: {{}}, m1: {{}}, m2: {{}}, m3: {{}}, m4: {{}}}}\nparts:\n{parts}orders:\n{orders}")
        process = self.start("optimize", shop, "--objective", "flow", "--time-limit", "1h", "--jobs", 2, "-o", "best.yaml")

        def searching():
            try:
                ticks = [Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[11] for pid in children(process.pid)]
                return any(int(tick) > 150 for tick in ticks)
            except OSError:
                return False

        self.wait_for(searching)
        os.killpg(process.pid, signal.SIGINT)
        self.assertEqual(process.wait(120), 0)
        baseline, best = self.rows("SELECT avg(mean_flow_s) FROM run_summary GROUP BY run_id")
        self.assertLess(best, baseline)
        self.assertTrue((self.folder / "best.yaml").exists())


class Shards(ProgramTest):
    SHOP = EXAMPLES / "rush-order.yaml"

    def assert_like_a_single_run(self, shards):
        self.call("run", self.SHOP, "--replications", 5, "--db", "single.db")
        self.call("merge", *shards, "--db", "merged.db")
        for (name,) in self.rows("SELECT name FROM sqlite_schema WHERE type IN ('table', 'view') AND name != 'study'", "single.db"):
            self.assertEqual(self.rows(f"SELECT * FROM {name}", "merged.db"), self.rows(f"SELECT * FROM {name}", "single.db"), name)

    def shard(self, place, *more, **options):
        name = place.replace("/", "-") + ".db"
        self.call("run", self.SHOP, "--replications", 5, "--shard", place, "--db", name, *more, **options)
        return name

    def test_merged_shards_equal_a_single_run_even_where_some_have_nothing_to_do(self):
        self.assert_like_a_single_run([self.shard(f"{index}/17") for index in range(17, 0, -1)])

    def test_a_missing_repeated_or_foreign_shard_is_refused_by_name(self):
        one, two, three = self.shard("1/3"), self.shard("2/3"), self.shard("3/3", "--seed", 2)
        shutil.copy(self.folder / two, self.folder / "copy.db")
        self.call("run", self.write("shop.yaml", TWO_HOURS), "--db", "whole.db")
        self.assertIn("shard 3/3 is missing", self.refused("merge", one, two))
        self.assertIn("copy.db: error: shard 2/3 is repeated", self.refused("merge", one, two, "copy.db"))
        self.assertIn("3-3.db: error: this shard, 3/3, is foreign", self.refused("merge", three, one, two))
        self.assertIn("whole.db: error:", self.refused("merge", one, "whole.db"))
        self.assertIn("both a shard and", self.refused("merge", one, two, "--db", one))
        self.assertFalse((self.folder / "shoptwin.db").exists())

    def test_under_open_mpi(self):
        local = ["--mca", "btl", "self", "--host", "localhost:3"]
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        subprocess.run(["mpirun", "-n", "3", "--oversubscribe", *local, *as_root, PROGRAM, "run", self.SHOP, "--replications", "5",
                        "--shard", "auto"], cwd=self.folder, check=True, timeout=300, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        self.assert_like_a_single_run([f"shoptwin-{index}-of-3.db" for index in (1, 2, 3)])

    def test_the_sbatch_script_with_a_job_arrays_variables(self):
        for task in (0, 2):
            array = {"ID": task, "MIN": 0, "MAX": 2, "STEP": 2, "COUNT": 2}
            variables = {f"SLURM_ARRAY_TASK_{name}": str(value) for name, value in array.items()}
            subprocess.run(["bash", ROOT / "tools" / "shoptwin.sbatch", self.SHOP, "--replications", "5"], cwd=self.folder, check=True,
                           env={**os.environ, **variables, "SHOPTWIN": PROGRAM}, stdout=subprocess.DEVNULL)
        self.assert_like_a_single_run(["shoptwin-1-of-2.db", "shoptwin-2-of-2.db"])
        self.assertIn("finds no place", self.refused("run", self.SHOP, "--shard", "auto", env={}))

    def test_a_task_that_is_submitted_again_is_not_taken_for_the_whole_study(self):
        variables = {f"SLURM_ARRAY_TASK_{name}": value for name, value in {"ID": "3", "MIN": "3", "MAX": "3", "COUNT": "1"}.items()}
        self.assertIn("--shard auto/8", self.refused("run", self.SHOP, "--shard", "auto", env=variables))
        subprocess.run(["bash", ROOT / "tools" / "shoptwin.sbatch", self.SHOP, "--replications", "5"], cwd=self.folder, check=True,
                       env={**os.environ, **variables, "SHARDS": "3", "SHOPTWIN": PROGRAM}, stdout=subprocess.DEVNULL)
        self.assert_like_a_single_run([self.shard("1/3"), self.shard("2/3"), "shoptwin-3-of-3.db"])

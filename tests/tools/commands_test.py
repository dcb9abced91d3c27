import json
import os
import pty
import re
import subprocess

import jsonschema
import yaml
from support.program import ENDLESS, EXAMPLES, ROOT, TWO_HOURS, ProgramTest


class Commands(ProgramTest):
    def test_run_prints_human_units_and_fills_the_views(self):
        text = self.call("run", self.write("shop.yaml", TWO_HOURS)).stdout
        self.assertIn("All work is done on Mon 2024-01-01 02:00, 2 h after the start.", text)
        self.assertIn("queueing for m (1 h of its 2 h in the shop)", text)
        self.assertEqual(self.rows("SELECT run_id, scenario, variant, replication, makespan_s, setups, mean_flow_s, tardiness_s "
                                   "FROM run_summary"), [(1, "shop", "base", 1, 7200, 1, 5400, 1800)])
        self.assertEqual(self.rows("SELECT machine, utilization, run_s, idle_s FROM machine_summary"), [("m", 1, 7200, 0)])
        self.assertEqual(self.rows("SELECT order_id, part, completion_s, tardiness_s, good FROM order_summary"),
                         [("A", "p", 3600, 0, 1), ("B", "p", 7200, 1800, 1)])
        self.assertEqual(self.rows("SELECT machine, member, state, order_id, setup, start_s, end_s FROM timeline"),
                         [("m", 1, "run", "A", 1, 0, 3600), ("m", 1, "run", "B", 1, 3600, 7200)])
        self.assertEqual(self.rows("SELECT * FROM capacity"), [(1, "m", "2024-01-01", 86400, 7200, 7200)])
        self.assertEqual(self.rows("SELECT cause, subject, time_s FROM order_time WHERE order_id = 'B'"),
                         [("working", "m", 3600), ("queue", "m", 3600)])

    def test_a_plan_written_out_is_the_plan_that_is_run(self):
        shop = EXAMPLES / "job-shop.yaml"
        planned = self.json("plan", shop, "--algorithm", "ga", "-o", "plans.yaml")["plans"]
        used = self.json("run", shop, "--with", "plans.yaml", "--replications", 2)["variants"]["base"]["plans"]
        self.assertEqual({name: plan["setups"] for name, plan in used.items()},
                         {name: plan["setups"] for name, plan in planned.items()})
        again = self.json("plan", shop, "--with", "plans.yaml", "--replan", "--part", "cover")["plans"]
        self.assertEqual({name: plan["algorithm"] for name, plan in again.items()}, {"cover": "iwd"})

    def test_the_papers_settings_have_their_effect_and_the_history_is_stored(self):
        # Large enough that the first drops do not find the best sequence, after which no setting could show.
        cuts = {f"o{i}": {"machines": "m", "time": "1min", "directions": f"d{i * i % 41 % 6}", "after": [f"o{i - 5}"] * (i >= 5)} for i in range(40)}
        shop = self.write("shop.yaml", json.dumps({"machines": {"m": {}}, "parts": {"housing": {"operations": cuts}},
                                                   "orders": {"A": {"part": "housing"}}}))

        def history(*settings):
            flags = [word for setting in ("iterations=30", "drops=2", *settings) for word in ("--set", f"planning.{setting}")]
            return self.json("plan", shop, "--part", "housing", "--algorithm", "iwd-paper", *flags)["plans"]["housing"]["history"]

        plain = history()
        self.assertEqual([step["evaluations"] for step in plain], list(range(2, 61, 2)))
        for key in ("rho_n", "rho_iwd", "first_velocity", "first_soil", "a_v", "b_v", "c_v", "a_s", "b_s", "c_s"):
            self.assertNotEqual(history(f"{key}=0.001"), plain, key)
        plans = self.json("run", shop, "--replications", 1)["variants"]["base"]["plans"]
        self.assertEqual(self.rows("SELECT fitness, setups FROM search_history WHERE part = 'housing'"),
                         [(step["fitness"], step["setups"]) for step in plans["housing"]["history"]])

    def test_validate_ends_with_its_verdict_and_records_it(self):
        shop = self.write("shop.yaml", TWO_HOURS)
        failed = self.call("validate", shop, code=1)
        self.assertTrue(failed.stdout.endswith("Not fit for release: 1 error.\n"))
        self.assertIn("shop.yaml:4:24: error: order B", failed.stderr)
        passed = self.json("validate", shop, "--set", "simulation.dispatch=edd")
        self.assertEqual(passed["base"]["orders"]["B"]["median_completion_s"], 3600)
        self.assertEqual(self.rows("SELECT ok, length(hash) FROM verdicts"), [(0, 64), (1, 64)])
        self.assertEqual(self.rows("SELECT run_id, code FROM findings"), [(1, "late")])

    def test_stored_runs_are_listed_compared_and_repeated_with_their_files_gone(self):
        self.write("shop.yaml", TWO_HOURS.replace("1h", "{distribution: uniform, min: 50min, max: 70min}"))
        self.call("run", "shop.yaml")
        self.call("run", "shop.yaml", "--set", "machines.m.setup_time=10min")
        (self.folder / "shop.yaml").unlink()
        self.assertEqual([run["run_id"] for run in self.json("runs")["runs"]], [1, 2])
        compared = self.json("compare", 1, 2)
        self.assertTrue(compared["paired"])
        self.assertAlmostEqual(compared["difference"]["makespan_s"], 600)
        self.assertAlmostEqual(compared["difference"]["ci95"]["makespan_s"], 0)
        self.assertIs(self.json("rerun", 2)["matches"], True)
        self.assertAlmostEqual(self.json("rerun", 1, "--set", "machines.m.load_time=1min")["difference"]["makespan_s"], 120)
        subprocess.run(["sqlite3", self.folder / "shoptwin.db", "UPDATE order_result SET good = 7"], check=True)
        self.assertIs(self.json("rerun", 1, code=1)["matches"], False)

    def test_rerun_says_when_the_stored_plans_are_no_longer_valid(self):
        self.call("run", EXAMPLES / "job-shop.yaml", "--replications", 1)
        self.assertIn("no longer valid", self.call("rerun", 1, "--set", "machines.five-axis.magazine=2", code=1).stdout)
        gone = self.json("rerun", 1, "--set", "parts.cover.clampings.swivel=null", code=1)
        self.assertEqual([finding["code"] for finding in gone["findings"]], ["clamping"])
        self.assertIn("still valid", self.call("rerun", 1, "--set", "parts.shaft=null", "--set", "orders.WO-1003=null",
                                               "--set", "orders.WO-1009=null").stdout)

    def test_a_failed_variant_gives_exit_1_and_keeps_the_others(self):
        self.write("shop.yaml", TWO_HOURS + "what_if: {shut: {calendars: {c: {}}, machines: {m: {calendar: c}}}, two: {machines: {m: {count: 2}}}}")
        result = self.json("run", "shop.yaml", "--report", "r.html", code=1)
        self.assertEqual([(finding["variant"], finding["code"]) for finding in result["findings"]], [("shut", "stuck")])
        self.assertEqual(self.rows("SELECT variant, makespan_s FROM run_summary"), [("base", 7200), ("two", 3600)])
        self.assertIn("shut has no results", (self.folder / "r.html").read_text())

    def test_wrong_calls_say_what_would_mend_them(self):
        shop = self.write("shop.yaml", TWO_HOURS)
        for arguments, words in [(["rnu"], "did you mean 'run'?"), (["run", shop, "--seeed", 2], "did you mean '--seed'?"),
                                 (["run"], "FILE is required"), (["run", "gone.yaml"], "gone.yaml: error: cannot read"),
                                 (["plan", shop, "--time-limit", 5], "with its unit"), (["plan", shop, "--part", "q"], "no part 'q'"),
                                 (["run", shop, "--jobs", 0], "--jobs"), (["run", shop, "--report", "r.pdf"], ".html, .xlsx or .csv"),
                                 (["run", shop, "--shard", "0/2"], "I from 1"), (["report"], "no results here"), ([], "name a command")]:
            self.assertIn(words, self.refused(*arguments))
        self.assertEqual(os.listdir(self.folder), ["shop.yaml"])

    def test_seed_and_replications_of_the_command_line_hold_for_every_variant(self):
        shop = self.write("shop.yaml", TWO_HOURS.replace("1h", "{distribution: exponential, mean: 1h}")
                          + "what_if: {own: {simulation: {seed: 11, replications: 5}}}")
        self.call("run", shop)
        self.call("run", shop, "--seed", 4, "--replications", 2, "--set", "simulation.seed=9", "--jobs", "")
        self.assertEqual(self.rows("SELECT seed, replications FROM run ORDER BY id"), [(1, 30), (11, 5), (4, 2), (4, 2)])
        for flag, value in [("--seed", ""), ("--seed", "-1"), ("--seed", "9" * 20), ("--replications", 0), ("--jobs", "2x")]:
            self.assertRegex(self.refused("run", shop, flag, value), f"^(shoptwin: error: )?{flag}: ")

    def test_help_manual_completion_and_docs_know_every_flag(self):
        self.assertRegex(self.call("--version").stdout, r"^shoptwin \d+\.\d+\.\d+\n$")
        manual = (ROOT / "docs" / "shoptwin.1").read_text().replace("\\-", "-")
        docs = (ROOT / "docs" / "commands.md").read_text()
        commands = re.findall(r"^  ([a-z]+)  ", self.call("--help").stdout, re.M)
        self.assertLessEqual({"init", "quote", "merge"}, set(commands))
        for command in commands:
            text = self.call(command, "--help").stdout
            self.assertIn(f"Example:\n  shoptwin {command} ", text)
            flags = set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", text, re.M))
            script = f"source {ROOT}/tools/cli/completion.bash; COMP_WORDS=(shoptwin {command} --); COMP_CWORD=2; " \
                     '_shoptwin; echo "${COMPREPLY[@]}"'
            self.assertEqual(set(subprocess.check_output(["bash", "-c", script], text=True).split()), flags)
            for word in flags | {command}:
                self.assertIn(word, manual)
                self.assertIn(word, docs)

    def test_colour_and_progress_show_only_on_a_terminal(self):
        def on_terminal(*arguments, until, **variables):
            ours, theirs = pty.openpty()
            self.addCleanup(os.close, ours)
            environment = {key: value for key, value in os.environ.items() if key != "NO_COLOR"}
            self.start(*arguments, stdout=theirs, stderr=theirs, env={**environment, "TERM": "xterm", **variables})
            os.close(theirs)
            text = b""
            while until not in text:
                text += os.read(ours, 4096)
            return text

        shop = self.write("shop.yaml", TWO_HOURS)
        self.assertIn(b"\x1b[1m", on_terminal("run", shop, until=b"Why late"))
        self.assertNotIn(b"\x1b", on_terminal("run", shop, until=b"Why late", NO_COLOR="1"))
        self.assertNotIn("\x1b", self.call("run", shop).stdout)
        self.write("long.yaml", ENDLESS)
        self.assertIn(b"Simulating [", on_terminal("run", "long.yaml", "--replications", 2000, until=b" left"))
        self.assertEqual(self.call("run", "long.yaml", "--replications", 60).stderr, "")


class Examples(ProgramTest):
    def test_each_runs_without_a_warning_and_fits_the_schema(self):
        schema = json.loads((ROOT / "scenarios" / "document" / "scenario.schema.json").read_text())
        jsonschema.Draft7Validator.check_schema(schema)

        class DatesAsText(yaml.SafeLoader):
            pass

        DatesAsText.add_constructor("tag:yaml.org,2002:timestamp", DatesAsText.construct_yaml_str)
        for example in sorted(EXAMPLES.glob("*.yaml")):
            with self.subTest(example.name):
                jsonschema.validate(yaml.load(example.read_text(), DatesAsText), schema)
                if not example.name.startswith("job-shop-"):
                    said = self.call("run", example, "--replications", 3).stderr.splitlines()
                    # Some keep their lots on the planned machines, to show what better plans or alternates gain.
                    self.assertEqual([line for line in said if "warning" in line and "simulation.alternates" not in line], [])
        self.assertFalse(jsonschema.Draft7Validator(schema).is_valid({"machines": {"m": {"setup_tme": "1h"}}}))

    def test_the_first_shop_takes_two_setups_and_two_hours(self):
        # 2 x 20 + 10 x (4 + 3 + 1) min.
        base = self.json("run", EXAMPLES / "first-shop.yaml")["variants"]["base"]
        self.assertEqual((base["setups"], base["makespan_s"]), (2, 7200))

    def test_in_the_job_shop_the_fewest_setups_are_not_the_best(self):
        shop = EXAMPLES / "job-shop.yaml"
        result = self.json("optimize", shop, "--evaluations", 400, "-o", "best.yaml")
        self.assertTrue(all(plan["optimal"] for plan in result["baseline"]["plans"].values()))
        self.assertGreater(result["best"]["setups"], result["baseline"]["setups"])
        self.assertLess(result["best"]["makespan_s"], 0.9 * result["baseline"]["makespan_s"])
        again = self.json("run", shop, "--with", "best.yaml")["variants"]["base"]
        for key in ("makespan_s", "machines", "orders", "ci95"):
            self.assertEqual(again[key], result["best"][key])
        self.assertEqual(len(self.rows("SELECT * FROM feedback_history")), len(result["rounds"]))

    def test_init_writes_a_scenario_that_runs_and_never_overwrites_one(self):
        self.call("init", "new")
        link = re.match(r"# yaml-language-server: \$schema=(\S+)", (self.folder / "new" / "shop.yaml").read_text())[1]
        self.assertIn("machines", json.loads((self.folder / "new" / link).read_text())["properties"])
        self.call("validate", "new/shop.yaml")
        self.assertIn("exists already", self.refused("init", "new"))

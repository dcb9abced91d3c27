"""The command `program`, and NC programs in a scenario."""
from support.program import ProgramTest

# T7 cuts for 10 s and dwells for 2 s. T3 makes a rapid move of 1,000 mm.
TWO_CALLS = "%\nO1\nG21 T7 M6\nG0 X0\nG1 X100. F600.\nG4 P2.\nT3 M6\nG0 X1100.\nM30\n%\n"


class Programs(ProgramTest):
    def test_json_has_lengths_and_times(self):
        result = self.json("program", self.write("a.nc", TWO_CALLS))
        self.assertEqual(result, {
            "kind": "mill", "feed_mm": 100, "feed_s": 10, "rapid_mm": 1000, "dwell_s": 2, "tool_calls": 2, "time_s": 15,
            "tools": [{"number": 7, "time_s": 12}, {"number": 3, "time_s": 3}], "warnings": []})

    def test_flags_stand_in_for_a_machine(self):
        self.write("a.nc", TWO_CALLS)
        for flags, time_s in [(["--rapid", 6000], 22), (["--rapid", 6000, "--acceleration", 100], 23.1),
                              (["--tool-change-time", "4s"], 23), (["--tool-change-time", "0s"], 15)]:
            self.assertAlmostEqual(self.json("program", "a.nc", *flags)["time_s"], time_s)
        for flag, value in [("--rapid", 0), ("--acceleration", "nan"), ("--tool-change-time", "soon")]:
            self.assertIn(flag, self.refused("program", "a.nc", flag, value))

    def test_text_begins_with_the_answer(self):
        text = self.call("program", self.write("a.nc", TWO_CALLS)).stdout
        self.assertTrue(text.startswith("a.nc runs for 15 s on a mill, with 2 tool calls.\n"), text)
        self.assertRegex(text, r"T7 +12 s")

    def test_a_subprogram_may_be_a_file_beside_its_caller(self):
        (self.folder / "nc").mkdir()
        self.write("nc/main.nc", "G21 G0 X0\nM98 P12 L3\nM30\n")
        self.assertRegex(self.refused("program", "nc/main.nc"), r"^nc/main.nc:2: error: this calls O12")
        self.write("nc/O0012.bak", "O12\nG91 X99.\nM99\n")
        self.write("nc/o0012.NC", "%\nO12\nG91 X5.\nM99\n")
        self.assertEqual(self.json("program", "nc/main.nc")["rapid_mm"], 15)
        self.write("nc/o0012.NC", "O12\nG123\nM99\n")
        self.assertRegex(self.refused("program", "nc/main.nc"), r"^nc/o0012.NC:2: error: G123")

    def test_what_is_unknown_can_be_allowed(self):
        self.write("a.nc", TWO_CALLS.replace("G4 P2.", "G65 P9810 Z5."))
        self.assertIn("--allow-unknown", self.refused("program", "a.nc"))
        self.assertRegex(self.call("program", "a.nc", "--allow-unknown").stderr, r"^a.nc:6: warning: this calls O9810")
        self.assertEqual(self.json("program", "a.nc", "--allow-unknown")["time_s"], 13)

    def test_bad_files_are_refused_with_their_cause(self):
        with open(self.folder / "huge.nc", "wb") as file:
            file.truncate(300 << 20)
        self.write("empty.nc", "")
        self.write("loop.nc", "G21\nWHILE [#1 GE 0] DO1\n#1=#1+1\nEND1\nM30\n")
        for name, cause in [("huge.nc", "larger than 256 MiB"), ("empty.nc", "is empty"), ("loop.nc", "endless"),
                            ("none.nc", "cannot read it"), (".", "not a plain file")]:
            self.assertIn(cause, self.refused("program", name))

    def test_a_run_uses_the_program_and_is_repeated_without_it(self):
        self.write("a.txt", TWO_CALLS)
        self.write("shop.yaml", "machines: {m: {}}\nparts: {p: {routing: [{machines: m, program: a.txt}]}}\n"
                                "orders: {A: {part: p, quantity: 4}}\nwhat_if: {slow: {machines: {m: {rapid: 6000}}}}\n")
        variants = self.json("run", "shop.yaml")["variants"]
        self.assertEqual([variants[name]["makespan_s"] for name in ("base", "slow")], [4 * 15, 4 * 22])
        for command in ("plan", "optimize"):
            self.refused(command, "shop.yaml", "-o", "a.txt")
        self.assertEqual((self.folder / "a.txt").read_text(), TWO_CALLS)
        (self.folder / "a.txt").unlink()
        self.assertTrue(self.json("rerun", 2)["matches"])

"""Each folder includes only the headers of folders that its CMake target says it uses."""
import re
import unittest

from support.program import ROOT

TOP_FOLDERS = ("planner", "sim", "scenarios", "reports", "tools")


def declared_uses():
    uses = {}
    for top in TOP_FOLDERS:
        for call in re.findall(r"^shoptwin_folder\((.*?)\)", (ROOT / top / "CMakeLists.txt").read_text(), re.M | re.S):
            words = call.split("LIBRARIES")[0].split()
            uses[f"{top}/{words[0]}"] = words[2:]
    return uses


def within_reach(folder, uses):
    return {folder}.union(*(within_reach(used, uses) for used in uses[folder]))


class Layers(unittest.TestCase):
    def test_a_folder_includes_only_what_it_uses(self):
        uses = declared_uses()
        self.assertIn("sim/engine", uses)
        for folder in uses:
            allowed = within_reach(folder, uses)
            for source in sorted((ROOT / folder).rglob("*.[ch]pp")):
                for included in re.findall(r'#include "(\w+/\w+)', source.read_text()):
                    self.assertIn(included, allowed, f"{source} includes from a folder that {folder} does not use")

    def test_every_folder_of_sources_is_a_target(self):
        folders = {"/".join(source.relative_to(ROOT).parts[:2])
                   for top in TOP_FOLDERS for source in (ROOT / top).rglob("*.[ch]pp")}
        # The program's `main` and the benchmarks' probe are one file each.
        self.assertEqual(folders - {"tools/main.cpp", "tools/bench"}, set(declared_uses()))

    def test_the_api_leaves_the_process_to_its_caller(self):
        sources = sorted((ROOT / "tools" / "api").rglob("*.[ch]pp"))
        self.assertTrue(sources)
        for source in sources:
            code = re.sub(r"//.*", "", source.read_text())
            self.assertNotRegex(code, r"<CLI/|microhttpd|<csignal>|<iostream>|\b(stdout|stderr)\b|\b(print|printf|exit)\(", source)

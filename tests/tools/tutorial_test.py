"""Follows the tutorial from Monday on, as it is written."""
import os
import re
import shlex
import shutil
from unittest import mock

from support.program import EXAMPLES, ROOT, ProgramTest


class Tutorial(ProgramTest):
    def test_its_commands_run_and_end_as_it_says(self):
        shutil.copytree(EXAMPLES / "contract-shop", self.folder, dirs_exist_ok=True)
        shutil.copy(EXAMPLES / "cad" / "bearing-block.step", self.folder)
        self.enterContext(mock.patch.dict(os.environ, SHOPTWIN_CACHE=str(self.folder / "cache")))
        text = (ROOT / "docs" / "tutorial.md").read_text()
        printed = ""
        for language, block in re.findall(r"```(sh|yaml|text)\n(.*?)```", text[text.index("## 3."):], re.DOTALL):
            if language == "yaml":
                self.write(block.splitlines()[0].removeprefix("# "), block)
            elif language == "sh":
                printed = "".join(self.call(*shlex.split(line)[1:]).stdout for line in block.splitlines())
            else:
                # Quoted output is from the commands just above it.
                for line in block.splitlines():
                    self.assertIn(line, printed)

        runs = {run["run_id"]: run for run in self.json("runs")["runs"]}
        self.assertEqual([(runs[number]["command"], runs[number]["ok"]) for number in (8, 9)], [("validate", True), ("run", None)])
        # In Tuesday's export these two are still open, and were due on Monday.
        slipped = self.call("compare", 8, 9).stdout
        for order in ("051063", "051199"):
            self.assertRegex(slipped, f"{order} .* now at risk")
        for name in ("report.html", "remedy.html", "release.html", "meeting.html", "meeting.xlsx", "quote.html", "sheets.html", "next-year.html"):
            self.assertTrue((self.folder / name).exists(), name)

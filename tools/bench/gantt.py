#!/usr/bin/python3
"""How long the report's Gantt chart takes to redraw with all its bars in view, in headless Chromium without a GPU.

usage: gantt.py
"""
import tempfile
from pathlib import Path

from browser import chromium
from generated import plant
from measuring import print_table, shoptwin

# Reading a pixel back makes the browser finish its painting.
REDRAW = """
const pen = document.getElementById("gantt-bars").getContext("2d");
const begun = performance.now();
for (let frame = 0; frame < 30; frame++) {
  gantt.draw();
  pen.getImageData(0, 0, 1, 1);
}
return [data.gantt.rows.reduce((bars, row) => bars + row.bars.length / 6, 0), (performance.now() - begun) / 30];
"""


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for orders in (250, 10_000):
            page = Path(folder, f"{orders}.html")
            shoptwin("run", plant(orders, 1, Path(folder)), "--report", page)
            browser.get(page.as_uri())
            bars, milliseconds = browser.execute_script(REDRAW)
            rows.append([f"{bars:,}", f"{milliseconds:.0f} ms"])
    print_table(["bars on 100 machines", "one redraw"], rows)


if __name__ == "__main__":
    main()

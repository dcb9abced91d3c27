#!/usr/bin/python3
"""How fast the page is in headless Chromium: its screens, an edit, and a list of 20,000 orders.

usage: serve.py SHOP.yaml NEWER_ORDERS.csv

The scenario's folder is copied first. In the export, the first column must be the order.
Each figure is the median of five, and the slowest. Times are taken inside the page, until the frame is drawn.
"""
import contextlib
import csv
import itertools
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Iterator

from selenium import webdriver
from selenium.webdriver.common.by import By

from browser import chromium
from measuring import BUILD, print_table

TIMES = 5
PATIENCE_S = 600
MANY_ORDERS = 20_000
SCROLLED_FRAMES = 200
Timings = dict[str, list[float]]

HELPERS = """
const one = (selector) => document.querySelector(selector);
const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
const until = async (test) => { do await frame(); while (!test() || one('.loading')); };
const type = (field, text) => {
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(field, text);
  field.dispatchEvent(new Event('input', {bubbles: true}));
};
"""
# Each link, and what shows that its screen is there.
SCREENS = {"Orders": ("#top [href=orders]", "#all-orders a"), "one order, with the Gantt chart": ("#all-orders a", "#gantt-rows"),
           "What if": ("#top [href=what-if]", "#remedy"), "Promise": ("#top [href=promise]", "#ask"),
           "Improve and release": ("#top [href=release]", "#check"), "History": ("#top [href=history]", "#runs"),
           "Today": ("#top [href=today]", "#headline"), "Shop": ("#top [href=shop]", "#list-of-machines")}


def in_page(browser: webdriver.Chrome, script: str) -> float:
    """Runs the body of an async function, and gives what it returns, or else the milliseconds that it took."""
    return float(browser.execute_async_script(f"""{HELPERS} const begun = performance.now();
        (async () => {{ {script} }})().then((value) => arguments[0](value ?? performance.now() - begun), (error) => arguments[0](String(error)));"""))


def follow(browser: webdriver.Chrome, link: str, sign: str) -> float:
    return in_page(browser, f"one({link!r}).click(); await until(() => one({sign!r}));")


def await_forecast(browser: webdriver.Chrome, after_run: int = 0) -> int:
    return int(in_page(browser, f"""const run = () => Number(one('#forecast:not(.outdated)')?.dataset.run);
        await until(() => run() > {after_run}); return run();"""))


@contextlib.contextmanager
def served(browser: webdriver.Chrome, scenario: Path, *flags: str) -> Iterator[None]:
    with subprocess.Popen([BUILD / "shoptwin", "serve", scenario, "--port", "0", *flags], stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            browser.get(server.stdout.readline().strip())
            yield
        finally:
            server.terminate()


def measure_round(browser: webdriver.Chrome, export: Path, timings: Timings) -> None:
    """Each round has a new forecast and a new revision, so no screen finds its answers ready from the round before."""
    for number in range(TIMES):
        run = await_forecast(browser)
        begun = time.perf_counter()
        browser.find_element(By.ID, "files").send_keys(str(export))
        await_forecast(browser, run)
        timings["from the drop to the forecast and its changes"].append(1000 * (time.perf_counter() - begun))
        for name, (link, sign) in SCREENS.items():
            timings[name].append(follow(browser, link, sign))
        follow(browser, "#list-of-machines td button", "#thing")
        in_page(browser, f"type(one('#thing [name$=hourly_rate]'), '{100 + number}'); await frame();")
        timings["an edit, checked, saved and listed"].append(in_page(browser, f"""one('#thing .save').click();
            await until(() => !one('#thing') && one('#list-of-machines tbody tr').innerText.includes('{100 + number}'));"""))
        follow(browser, *SCREENS["Today"])


def measure_long_list(browser: webdriver.Chrome, timings: Timings) -> None:
    await_forecast(browser)
    lead = f"with {MANY_ORDERS:,} orders: "
    for number in range(TIMES):
        timings[lead + "Orders"].append(follow(browser, *SCREENS["Orders"]))
        timings[lead + f"the longest of {SCROLLED_FRAMES} frames while scrolling"].append(in_page(browser, f"""let longest = 0;
            for (let i = 0; i < {SCROLLED_FRAMES}; ++i) {{
              const before = performance.now();
              one('#all-orders .sheet').scrollTop += 400;
              await frame();
              longest = Math.max(longest, performance.now() - before);
            }}
            return longest;"""))
        timings[lead + "sorting by a column"].append(in_page(browser, f"document.querySelectorAll('#all-orders th button')[{number}].click(); await frame();"))
        timings[lead + "finding an order"].append(in_page(browser, f"type(one('#find'), 'N1234{number}'); await until(() => one('#found').innerText.startsWith('1 '));"))
        in_page(browser, "type(one('#find'), ''); await frame();")
        follow(browser, *SCREENS["Promise"])


def write_many_orders(export: Path, folder: Path) -> Path:
    """Gives an overlay with the export's rows over and over. One replication is enough to fill the list."""
    with open(export, newline="", encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    rows = [row for row in rows if "Closed" not in row]
    with open(folder / "many.csv", "w", newline="") as file:
        csv.writer(file).writerows([header, *([f"N{number}", *row[1:]] for number, row in zip(range(MANY_ORDERS), itertools.cycle(rows)))])
    overlay = folder / "many.yaml"
    overlay.write_text("tables: {orders: {file: many.csv, replaces: true, confirmed: true}}\nsimulation: {replications: 1}\n")
    return overlay


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    scenario, export = (Path(name).resolve() for name in sys.argv[1:])
    timings: Timings = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        browser.set_script_timeout(PATIENCE_S)
        daily, large = (Path(shutil.copytree(scenario.parent, Path(folder, name), copy_function=shutil.copyfile)) for name in ("daily", "large"))
        for copy in (daily, large):
            copy.chmod(0o700)
        with served(browser, daily / scenario.name):
            measure_round(browser, export, timings)
        with served(browser, large / scenario.name, "--with", str(write_many_orders(export, large))):
            measure_long_list(browser, timings)
    print_table(["in the page", "median", "slowest"], [[name, f"{median(times):.0f} ms", f"{max(times):.0f} ms"] for name, times in timings.items()])


if __name__ == "__main__":
    main()

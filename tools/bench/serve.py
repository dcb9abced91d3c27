#!/usr/bin/python3
"""How long a dropped export takes to become a forecast on screen, and each screen to load, in headless Chromium.

usage: serve.py SHOP.yaml NEWER_ORDERS.csv

The scenario's folder is copied first. Each figure is the median of five, and the slowest.
"""
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Callable

from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By

from browser import chromium
from measuring import BUILD, print_table

TIMES = 5
PATIENCE_S = 120
RUN_ON_SCREEN = "return document.readyState === 'complete' && Number(document.getElementById('forecast')?.dataset.run)"


def forecast_after(browser: webdriver.Chrome, cause: Callable[[], object]) -> None:
    before = browser.execute_script(RUN_ON_SCREEN) or 0
    cause()
    begun = time.perf_counter()
    while time.perf_counter() - begun < PATIENCE_S:
        try:
            if (browser.execute_script(RUN_ON_SCREEN) or 0) > before:
                return
        except WebDriverException:
            pass  # The screen is being loaded again.
        time.sleep(0.02)
    raise SystemExit("no forecast came")


def timed(name: str, work: Callable[[], object]) -> list[str]:
    seconds = []
    for _ in range(TIMES):
        begun = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - begun)
    return [name, f"{median(seconds):.1f} s", f"{max(seconds):.1f} s"]


def measure_page(browser: webdriver.Chrome, address: str, export: Path) -> list[list[str]]:
    home = address.partition("?")[0]
    browser.get(address)
    forecast_after(browser, browser.find_element(By.ID, "forecast-first").click)
    rows = [timed("from the drop to the forecast and its changes on screen",
                  lambda: forecast_after(browser, lambda: browser.find_element(By.ID, "files").send_keys(str(export)))),
            timed("loading Today", lambda: browser.get(home)),
            timed("loading Orders", lambda: browser.get(home + "orders"))]
    order = browser.find_element(By.CSS_SELECTOR, "#orders a").get_attribute("href")
    return rows + [timed("loading one order, with the Gantt chart", lambda: browser.get(order))]


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    scenario, export = (Path(name).resolve() for name in sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for file in scenario.parent.iterdir():
            if file.is_file():
                shutil.copyfile(file, Path(folder, file.name))
        with subprocess.Popen([BUILD / "shoptwin", "serve", Path(folder, scenario.name), "--port", "0"],
                              stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout is not None
                print_table(["in the page", "median", "slowest"], measure_page(browser, server.stdout.readline().strip(), export))
            finally:
                server.terminate()


if __name__ == "__main__":
    main()

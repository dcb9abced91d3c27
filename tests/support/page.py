"""The page of `shoptwin serve` in headless Chromium, at 1280 px."""
import re

from selenium.common.exceptions import ElementClickInterceptedException, StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select
from support.browser import chromium
from support.server import ServerTest

SCREENS = ["Today", "Orders", "What if", "Promise", "Improve and release", "Shop", "History"]
PATIENCE_S = 60
# Keys for a date would depend on the browser's language, so its value is set as React would see it typed.
SET_VALUE = """Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(arguments[0], arguments[1]);
arguments[0].dispatchEvent(new Event('input', {bubbles: true}));"""


class PageTest(ServerTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = chromium()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        for tab in self.browser.window_handles[1:]:
            self.switch_to(tab)
            self.browser.close()
        self.switch_to(self.browser.window_handles[0])
        self.browser.get("about:blank")
        # A refusal is logged too, and is no fault of the page.
        self.assertEqual([entry["message"] for entry in self.browser.get_log("browser") if entry["level"] == "SEVERE" and entry["source"] != "network"], [])

    def open(self, screen="today"):
        """Gives the tab."""
        self.browser.get(self.address.replace("?", f"{screen}?"))
        self.find("h1")
        return self.browser.current_window_handle

    def open_second_tab(self, screen="today"):
        self.browser.switch_to.new_window("tab")
        return self.open(screen)

    def switch_to(self, tab):
        self.browser.switch_to.window(tab)

    def script(self, text):
        return self.browser.execute_script("return " + text)

    def until(self, condition):
        try:
            self.wait_for(lambda: self.script(condition), PATIENCE_S)
        except AssertionError:
            self.fail(f"never {condition} in:\n{self.script('document.body.innerText')[:3000]}")

    def find(self, selector):
        self.until(f"document.querySelector({selector!r})")
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def gone(self, selector):
        self.until(f"!document.querySelector({selector!r})")

    def sees(self, selector, words):
        """Waits until the element has these words. The page must then be no wider than the window."""
        self.until(f"[...document.querySelectorAll({selector!r})].some((one) => one.innerText.replace(/\\s+/g, ' ').includes({words!r}))")
        self.assertLessEqual(self.script("document.documentElement.scrollWidth"), self.script("innerWidth"))

    def click(self, selector, words=""):
        """The first that has these words, or this label."""
        find = (f"[...document.querySelectorAll({selector!r})].find((one) => !one.disabled && one.ariaBusy !== 'true' && "
                f"(one.innerText + one.ariaLabel).includes({words!r}))")

        def is_clicked():
            self.until(find)
            try:
                element = self.script(find)
                self.browser.execute_script("arguments[0]?.scrollIntoView({block: 'center'})", element)
                return element and not element.click()
            except (ElementClickInterceptedException, StaleElementReferenceException):
                return False
        self.wait_for(is_clicked, PATIENCE_S)

    def fill(self, selector, text):
        field = self.find(selector)
        if field.tag_name == "select":
            Select(field).select_by_value(text)
        elif re.search("date|time", field.get_attribute("type")):
            self.browser.execute_script(SET_VALUE, field, text)
        else:
            field.send_keys(Keys.CONTROL, "a")
            field.send_keys(text)

    def value(self, selector):
        return self.find(selector).get_attribute("value")

    def go_to(self, screen):
        self.click("#top a", screen)
        self.sees("h1", screen)

    def choose_files(self, files):
        (self.folder / "dropped").mkdir(exist_ok=True)
        self.find("#drop[aria-busy=false]")
        self.find("#files").send_keys("\n".join(str(self.folder / self.write(f"dropped/{name}", text)) for name, text in files.items()))

    def shown_forecast(self):
        """The figures of the run that Today shows, once that is not out of date."""
        self.go_to("Today")
        self.gone("[aria-busy=true]")
        self.until(f"document.querySelector('#forecast:not(.outdated) #headline') && document.querySelector('#last-change').innerText.includes('Revision {self.shop()['revision']}:')")
        return self.completions(self.find("#forecast").get_attribute("data-run"))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def tab_to(self, selector):
        self.find(selector)
        for _ in range(100):
            if self.script(f"document.activeElement.matches({selector!r})"):
                return
            self.press(Keys.TAB)
        self.fail(f"the keyboard does not reach {selector}")

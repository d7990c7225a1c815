"""The explorer in headless Chromium, as a user handles it."""

import base64
import contextlib
import math
import os
import shutil
import urllib.parse
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from harness import CHROMIUM_FLAGS, eventually

# Keeps the page's pauses in order, but a twentieth as long.
HURRY = "const wait = setTimeout; window.setTimeout = (act, ms) => wait(act, ms / 20);"
IDLE = """return !document.body.classList.contains("stale") === arguments[0]
    && !document.querySelector(".job:not([hidden])") && document.querySelector(".track") !== null"""


class Page:
    def __init__(self, url, folder, phone):
        """A phone's screen is dark, and a desk's is light."""
        self.url, self.downloads, self.phone = url, folder / "downloads", phone
        self.width, self.height = (360, 700) if phone else (1280, 800)
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in (*CHROMIUM_FLAGS, f"--user-data-dir={folder / 'profile'}"):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(service=Service("chromedriver"), options=options)
        self.prepare_tab()

    def prepare_tab(self):
        command = self.driver.execute_cdp_cmd
        command("Emulation.setDeviceMetricsOverride", {
            "width": self.width, "height": self.height, "deviceScaleFactor": 1,
            "mobile": self.phone})
        command("Emulation.setEmulatedMedia", {"features": [
            {"name": "prefers-color-scheme", "value": "dark" if self.phone else "light"},
            {"name": "prefers-reduced-motion", "value": "reduce"}]})
        command("Browser.setDownloadBehavior",
                {"behavior": "allow", "downloadPath": str(self.downloads)})
        command("Page.addScriptToEvaluateOnNewDocument", {"source": HURRY})

    def visit(self, link):
        self.driver.get("about:blank")
        self.driver.get(link)

    def open(self, answered=True, **fields):
        """Underscores in a field's name stand for dashes."""
        fields = {name.replace("_", "-"): value for name, value in fields.items()}
        self.visit(f"{self.url}#{urllib.parse.urlencode(fields | {'v': 1}) if fields else ''}")
        self.settle(answered)

    def follow(self, link):
        """In the page as it is, as when a link is pasted into its address bar."""
        self.driver.execute_async_script("""addEventListener("hashchange", () => arguments[1]());
            location.href = arguments[0]""", link)

    def travel(self, entries):
        """As Back does for -1, and Forward for 1."""
        self.driver.execute_async_script("""addEventListener("hashchange", () => arguments[1]());
            history.go(arguments[0])""", entries)
        self.settle()

    @contextlib.contextmanager
    def calls_held(self, lost=False):
        """Calls to the server wait until the end of the block, or are lost at once."""
        self.script("""const [real, lost] = [fetch, arguments[0]];
            const held = new Promise((go) => window.release = () => go(window.fetch = real));
            window.fetch = (...all) => lost ? Promise.reject(new TypeError())
                                            : held.then(() => real(...all))""", lost)
        yield
        self.script("release()")

    def script(self, text, *arguments):
        return self.driver.execute_script(text, *arguments)

    def settle(self, answered=True):
        """Waits until no work is left, and the ring has its answer or has none."""
        eventually(lambda: self.script(IDLE, answered))

    def find(self, selector):
        return eventually(lambda: self.all(selector))[0]

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.script("""return [...document.querySelectorAll(arguments[0])].map(
            (e) => (e.innerText ?? e.textContent).replace(/\\s+/g, " ").trim())""", selector)

    def text(self, selector):
        return " ".join(self.texts(selector))

    def expect(self, selector, part):
        try:
            eventually(lambda: part in self.text(selector), seconds=40)
        except AssertionError:
            assert part in self.text(selector), self.text("main")

    def tap(self, element):
        """Scrolls it clear of the ring, which a phone keeps at the top."""
        self.script("arguments[0].scrollIntoView({block: 'end', inline: 'center'})", element)
        element.click()

    def click(self, selector):
        self.tap(self.find(selector))

    def press(self, name):
        """The button that says so, to the eye or to a screen reader."""
        search = """return [...document.querySelectorAll("button")].find(
            (b) => b.checkVisibility() && [b.innerText, b.ariaLabel].includes(arguments[0]))"""
        self.tap(eventually(lambda: self.script(search, name)))

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def type(self, selector, text):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text)

    def choose(self, selector, value):
        select = Select(self.find(selector))
        if self.all(f"{selector} option[value]"):
            select.select_by_value(value)
        else:
            self.expect(f"{selector} option", value)
            select.select_by_visible_text(value)

    def set(self, answered=True, **fields):
        """In the form of the model."""
        for name, value in fields.items():
            selector = f"#model [name={name.replace('_', '-')}]"
            if not self.find(selector).is_displayed():
                self.click("#more")
            if value is True:
                self.click(selector)
            elif isinstance(value, int) or name == "size":
                self.type(selector, f"{value}\t")
            else:
                self.choose(selector, value)
        self.settle(answered)

    def positions(self):
        return self.script("""return [...document.querySelectorAll("#ring .robot")].map(
            (robot) => Number(robot.ariaValueNow))""")

    def discs(self):
        """Each robot's x, y and diameter on the screen, from the centre of the ring."""
        return self.script("""const ring = document.querySelector(".track").getBoundingClientRect();
            return [...document.querySelectorAll("#ring .body circle")].map((disc) => {
                const {x, y, width} = disc.getBoundingClientRect();
                const shift = (width - ring.width) / 2;
                return [x - ring.x + shift, y - ring.y + shift, width];
            })""")

    def drag(self, robot, node, nodes):
        ring = self.find("#ring")
        size = min(ring.rect["width"], ring.rect["height"])
        reach, angle = size * 0.32, 2 * math.pi * node / nodes
        self.drag_from_centre(robot, reach * math.sin(angle), -reach * math.cos(angle))

    def drag_to(self, robot, node):
        """On a graph that has a dot for each node."""
        self.drag_from_centre(robot, *self.script("""
            const [to, from] = [ring.querySelectorAll(".node")[arguments[0]], ring].map(
                (each) => each.getBoundingClientRect());
            return [to.x - from.x + (to.width - from.width) / 2,
                    to.y - from.y + (to.height - from.height) / 2]""", node))

    def drag_from_centre(self, robot, x, y):
        self.script("ring.scrollIntoView({block: 'center'})")
        hand = ActionChains(self.driver, duration=0)
        if self.phone:
            hand.w3c_actions = ActionBuilder(self.driver, PointerInput("touch", "finger"))
        (hand.click_and_hold(self.all("#ring .upright")[robot])
         .move_to_element_with_offset(self.find("#ring"), x, y).release().perform())
        self.settle()

    def link(self):
        self.press("Share")
        link = self.find("#link").get_property("value")
        self.press("Close")
        return link

    def downloaded(self, pattern):
        [file] = eventually(lambda: [each for each in self.downloads.glob(pattern)
                                     if each.stat().st_size])
        text = file.read_text()
        file.unlink()
        return text

    def complaints(self):
        """All that the console has shown since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def look(self, name):
        """Keeps a screenshot if they are asked for, and checks that the page fits its width."""
        if folder := os.environ.get("RINGSYNTH_TEST_SCREENSHOTS"):
            self.script("scrollTo(0, 0)")
            metrics = self.driver.execute_cdp_cmd("Page.getLayoutMetrics", {})
            whole = {} if self.all("dialog[open]") else {
                "captureBeyondViewport": True, "clip": metrics["cssContentSize"] | {"scale": 1}}
            shot = self.driver.execute_cdp_cmd("Page.captureScreenshot", whole)
            Path(folder, f"{name}-{'phone' if self.phone else 'desk'}.png").write_bytes(
                base64.b64decode(shot["data"]))
        assert self.script("return document.documentElement.scrollWidth") <= self.width, name

"""The web page in headless Chromium, on a server of the test's own."""

import base64
import os
import shutil
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from reportgen.app.web.server import address_of, serve
from tests.support.books import need

_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1366,900"""
_DROP = """
const [target, files] = arguments, dataTransfer = new DataTransfer();
for (const [name, data] of files) {
  dataTransfer.items.add(new File([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], name));
}
target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
"""


@contextmanager
def running(book=None, sets=None):
    with (
        tempfile.TemporaryDirectory() as spare,
        serve(book, port=0, time_limit=60, sets=sets or Path(spare)) as server,
    ):
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()


class Browser:
    def __init__(self, downloads):
        need("chromium")
        need("chromedriver")
        self.downloads = downloads
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        for flag in _FLAGS.split() + ["--no-sandbox"] * is_root:
            options.add_argument(flag)
        options.add_experimental_option(
            "prefs",
            {
                "download.default_directory": str(downloads),
                "profile.default_content_setting_values.automatic_downloads": 1,
            },
        )
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))

    def open(self, server, rest=""):
        self.driver.get("about:blank")
        self.driver.get_log("browser")
        self.driver.get(address_of(server) + rest)

    def until(self, condition):
        passing = (NoSuchElementException, StaleElementReferenceException)
        return WebDriverWait(self.driver, 90, 0.05, passing).until(lambda _: condition())

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        """The first that is shown, once there is one."""
        return self.until(lambda: next((found for found in self.all(selector) if found.is_displayed()), None))

    def drop(self, selector, *paths):
        files = [(path.name, base64.b64encode(path.read_bytes()).decode()) for path in paths]
        self.driver.execute_script(_DROP, self.one(selector), files)

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def tab_to(self, selector):
        for _ in range(60):
            self.press(webdriver.Keys.TAB)
            if self.driver.execute_script("return document.activeElement.matches(arguments[0])", selector):
                return
        raise AssertionError(f"the Tab key does not reach {selector}")

    def wait_for_answer(self, text):
        script = """
        const paper = document.querySelector("section:not([hidden]) .viewer:not([hidden], .is-stale) .paper");
        return [...(paper?.shadowRoot.querySelectorAll(".panel img") ?? [])].map((image) => image.alt).join()
        """
        self.until(lambda: text in " ".join(self.driver.execute_script(script).split()))

    def download(self, selector, name):
        path = self.downloads / name
        path.unlink(missing_ok=True)
        self.one(selector).click()
        self.until(lambda: path.exists() and path.stat().st_size)
        return path

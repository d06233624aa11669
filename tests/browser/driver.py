"""A real server on loopback, and a real Chromium that uses it as a person would."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import expect

PATIENCE_SECONDS = int(os.environ.get("GAUGEWISE_TEST_PATIENCE", 90))
expect.set_options(timeout=PATIENCE_SECONDS * 1000)


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("GAUGEWISE_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(), args=["--disable-gpu", "--disable-quic"])


class Server:
    """`gaugewise serve` on a free port, with its database in `folder`."""

    def __init__(self, folder, environment=None, command=(sys.executable, "-m", "ui.cli")):
        self.command = command
        self.database = f"sqlite:///{Path(folder) / 'app.db'}"
        self.log = Path(folder) / "server.log"
        self.environment = {**os.environ, "GAUGEWISE_DB": self.database, **(environment or {})}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        with self.log.open("ab") as log:
            command = [*self.command, "serve", "--port", str(self.port)]
            self.process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port), 1):
                return self
            time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.stop()


class App:
    """One visitor's tab. Every action waits until the page has answered it."""

    def __init__(self, browser, server, width=1366, height=900):
        self.server = server
        self.page = browser.new_context(viewport={"width": width, "height": height}).new_page()
        self.page.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.outside_requests = []
        self.page.on("request", self._note_request)
        self.verdict = self.page.locator(".gw-verdict").first
        self.error = self.page.locator(".gw-notice.bad").first
        self.body = self.page.get_by_test_id("stMain")
        self.charts = self.page.locator("[data-testid=stVegaLiteChart] :is(svg.marks, canvas), img.gw-diagram")

    def open(self, url=""):
        """Start a new session on a page."""
        self.page.goto(f"{self.server.url}/{url}")
        self.page.locator(".gw-head").wait_for()
        self.settle()

    def sign_in(self, name, password):
        """Fill in the sign-in form, which must be on the screen."""
        self.page.get_by_label("Name").fill(name)
        self.page.get_by_label("Password").fill(password)
        self.page.get_by_role("button", name="Sign in").click()
        self.page.locator(".gw-head, form [role=alert]").first.wait_for()
        if self.page.locator(".gw-head").count():
            self.settle()

    def go(self, section, title):
        """Move to a page by the menu, keeping the session."""
        header = self.page.get_by_test_id("stHeader")
        header.get_by_text(section or title, exact=True).filter(visible=True).first.click()
        if section:
            self.page.get_by_role("menuitem", name=title, exact=True).click()
        expect(self.page.locator(".gw-head h1")).to_have_text(title)
        self.settle()

    def settle(self):
        """Wait until the script has been at rest, with nothing stale on the page, for a moment on end."""
        self.page.evaluate("window.restingSince = null")
        self.page.wait_for_function(
            """() => {
                const busy = document.querySelector('[data-stale=true], [data-testid=stSkeleton]')
                    || !document.querySelector('[data-test-script-state=notRunning]');
                window.restingSince = busy ? null : window.restingSince ?? performance.now();
                return !busy && performance.now() - window.restingSince > 400;
            }""",
            polling=40,
        )
        assert "Gaugewise itself failed" not in self.page.inner_text("body"), self.server.log.read_text()[-4000:]

    def click(self, name):
        """Press a button, tab, pill, checkbox or fold by its text."""
        self.page.locator("button, summary, label, a").get_by_text(name, exact=True).filter(visible=True).last.click()
        self.settle()

    def field(self, label):
        exact = re.compile(rf"(^|\. ){re.escape(label)}$")
        return self.page.get_by_label(exact).and_(self.page.locator("input, textarea")).filter(visible=True).first

    def fill(self, label, text):
        self.field(label).fill(text)
        self.field(label).blur()
        self.settle()

    def choose(self, label, option):
        self.field(label).click()
        self.field(label).fill(option)
        self.page.get_by_role("option", name=option, exact=True).click()
        self.settle()
        if self.page.get_by_role("listbox").count():
            self.page.keyboard.press("Escape")

    def upload(self, path):
        if not self.page.locator("input[type=file]").count():
            self.click("File")
        with self.page.expect_response(re.compile("upload_file")):
            self.page.locator("input[type=file]").first.set_input_files(path)
        self.settle()

    def download(self, name):
        """The bytes behind a download button, which may be in the Download menu."""
        button = self.page.get_by_role("button", name=name).filter(visible=True)
        in_menu = not button.count()
        if in_menu:
            self.click("Download")
        with self.page.expect_download() as download:
            button.first.click()
        if in_menu:
            self.page.keyboard.press("Escape")
        return Path(download.value.path()).read_bytes()

    def screenshot(self, path):
        """The whole page. Streamlit scrolls inside the window, so the window is stretched to fit."""
        size = self.page.viewport_size
        height = self.page.get_by_test_id("stMainBlockContainer").evaluate("element => element.scrollHeight")
        self.page.set_viewport_size({"width": size["width"], "height": max(size["height"], height)})
        self.settle()
        self.page.screenshot(path=path)
        self.page.set_viewport_size(size)

    def close(self):
        self.page.context.close()

    def _note_request(self, request):
        if not request.url.startswith((self.server.url, "data:", "blob:")):
            self.outside_requests.append(request.url)

import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import App, Server, chromium_path, launch


@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Install Chromium, or set GAUGEWISE_CHROMIUM.")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture
def own_server(browser, tmp_path, monkeypatch):
    """A server for a journey that stores things. The `cli` fixture sees the same database."""
    with Server(tmp_path) as server:
        monkeypatch.setenv("GAUGEWISE_DB", server.database)
        yield server


@pytest.fixture
def visit(browser):
    """Opens a visitor's tab on a server, and checks afterwards that it called nothing else."""
    apps = []
    with ExitStack() as stack:

        def open_tab(server, **size):
            apps.append(App(browser, server, **size))
            stack.callback(apps[-1].close)
            return apps[-1]

        yield open_tab
    assert [url for app in apps for url in app.outside_requests] == []


@pytest.fixture
def app(visit, shared_server):
    """A visitor to the server that journeys share; they must store nothing in it."""
    return visit(shared_server)

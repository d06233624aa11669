"""Starting the web server."""

import os
import socket
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import streamlit as st
from starlette.middleware import Middleware

from qcore import InputError
from qcore.store import accounts
from ui import palette
from ui.app.guard import Guard, is_loopback
from ui.app.session import store
from ui.app.signin import sign_in_route
from ui.reports.worker import start_in_background

LARGEST_UPLOAD_MB = 1000

SETTINGS: dict[str, Any] = {
    "browser.gatherUsageStats": False,
    "client.showErrorDetails": "none",
    "client.showErrorLinks": False,
    "client.toolbarMode": "minimal",
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,
    "logger.hideWelcomeMessage": True,
    "runner.magicEnabled": False,
    # A full collection after every change costs more than most analyses do.
    "runner.postScriptGC": False,
    "server.fileWatcherType": "none",
    "server.headless": True,
    "server.maxUploadSize": LARGEST_UPLOAD_MB,
    "theme.base": "light",
    "theme.baseFontSize": 15,
    "theme.borderColor": palette.RULE,
    "theme.primaryColor": palette.PRIMARY,
    "theme.secondaryBackgroundColor": palette.PAPER,
    "theme.showWidgetBorder": True,
    "theme.textColor": palette.INK,
}


def serve(host: str, port: int, on_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. `on_ready` gets the app's address."""
    database = store()
    if not is_loopback(host) and not accounts.any_exist(database):
        raise InputError(
            f"Anyone who can reach {host} could change your records, because there is no account yet. "
            "Make one first: gaugewise user add NAME --role admin"
        )
    _check_port(host, port)

    @asynccontextmanager
    async def lifespan(app: st.App) -> AsyncIterator[None]:
        stop_schedules = start_in_background(database)
        threading.Thread(target=on_ready, args=(_address(host, port),), daemon=True).start()
        yield
        stop_schedules.set()

    app = st.App(
        Path(__file__).with_name("main.py"),
        lifespan=lifespan,
        routes=[sign_in_route(database)],
        middleware=[Middleware(Guard, store=database)],
    )
    app.run(config=SETTINGS | {"server.address": host, "server.port": port})


def _check_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, UnicodeError, TypeError) as error:
        code = getattr(error, "errno", None) or 0
        reason = os.strerror(code) if code > 0 else "no such address"
        raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Choose another `host` or `port`.") from None


def _address(host: str, port: int) -> str:
    here = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{here}]:{port}" if ":" in here else f"http://{here}:{port}"

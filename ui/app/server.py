"""Starting the web server."""

from pathlib import Path
from typing import Any

import streamlit as st

from ui import palette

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


def serve(host: str, port: int) -> None:
    app = st.App(Path(__file__).with_name("main.py"))
    app.run(config=SETTINGS | {"server.address": host, "server.port": port})

"""Stored data sets and saved analyses, as every analysis page offers them."""

from ui.analysis import Outcome
from ui.app.source import Source


def ask_for_data_set(key: str) -> None:
    pass


def offer_saving(kind: str, outcome: Outcome, source: Source | None) -> None:
    pass

"""The sections that come straight from the plant's records. Each loads its own analyses when it is made."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from qcore.store import Store, demo
from qcore.store.schema import Characteristic
from qcore.words import plural
from ui.reports.document import Section, zone_words
from ui.reports.period import Period
from ui.reports.sections import BUILT_IN
from ui.view import Chart, View, present

MOST_CHARTED = 6

Entry = Mapping[str, Any]


def _due_list(store: Store, entry: Entry, period: Period) -> Section:
    from ui.plant.register.due import due_list

    today, days = period.end.date(), entry["days_ahead"]
    covers = f"As of {today}, looking {plural(days, 'day')} ahead"
    return _section(store, entry, present(due_list(store, today, days)), "The instruments of the register", covers)


def _interval_review(store: Store, entry: Entry, period: Period) -> Section:
    from ui.plant.intervals.review import interval_review

    view = present(interval_review(store))
    return Section(BUILT_IN[entry["kind"]], view, "The verifications in the register", "The whole record")


def _process_status(store: Store, entry: Entry, period: Period) -> Section:
    from ui.plant.processes.status import process_status

    result = process_status(store, *period.days)
    covers = f"{period.days_words}, and open signals of any date"
    if (here := period.end.astimezone()).utcoffset() != period.end.utcoffset():
        covers += f"; times are the server's ({zone_words(here)})"
    signalling = sorted((row for row in result.characteristics if row.open_signals), key=lambda row: -row.open_signals)
    charts = [chart for row in signalling[:MOST_CHARTED] for chart in _control_charts(store, row.id)]
    view = present(result)
    cut = [f"Charts are drawn for the {MOST_CHARTED} with the most open signals."] * (len(signalling) > MOST_CHARTED)
    view = replace(view, findings=[*view.findings, *cut], charts=[*view.charts, *charts])
    view = replace(view, method="Each subgroup is judged by the frozen limits and rules of its characteristic.")
    return _section(store, entry, view, "The monitored characteristics", covers)


def _control_charts(store: Store, characteristic_id: int) -> list[Chart]:
    from ui.plant.processes.record import process_record
    from ui.plant.processes.views import record_view

    characteristic = store.get(Characteristic, characteristic_id)
    charts = record_view(process_record(store, characteristic)).charts
    return [replace(chart, title=f"{characteristic.title}: {chart.title}") for chart in charts]


def _lot_summary(store: Store, entry: Entry, period: Period) -> Section:
    from ui.plant.lots.summary import lot_summary

    view = present(lot_summary(store, *period.days))
    view = replace(view, method="Each lot is sentenced by its MIL-STD-105E plan, under the switching rules.")
    return _section(store, entry, view, "The inspected lots", period.days_words)


def _section(store: Store, entry: Entry, view: View, data: str, period: str) -> Section:
    simulated = ", with those of the simulated demo plant" if demo.is_loaded(store) else ""
    return Section(BUILT_IN[entry["kind"]], view, data + simulated, period)


MAKERS: dict[str, Callable[[Store, Entry, Period], Section]] = {
    "due-list": _due_list,
    "interval-review": _interval_review,
    "process-status": _process_status,
    "lot-summary": _lot_summary,
}

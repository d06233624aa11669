"""What a person enters for a sampling scheme and for a lot. Flags and form fields both fill these."""

import datetime as dt
from typing import Any

from qcore import InputError
from qcore.store.schema import Lot, SamplingScheme
from spc.sampling.tables import AQLS
from ui.analyses.sampling.fields import LEVEL_LABELS, Level, Severity
from ui.options import MORE, Count, Options, Percent, option
from ui.plant.lots.inspection import LotEntry

AQL_MENU = tuple(f"{aql:g}" for aql in AQLS)

# The fields whose columns have other names.
_SCHEME_COLUMNS = {"aql": "aql_percent", "start": "start_severity", "operators_reduce": "reduced_allowed"}
_LOT_COLUMNS = {"found": "defectives", "lot": "lot_size", "date": "inspected_on"}


class SchemeForm(Options):
    supplier: str = option("Supplier", "Who delivers the lots.", argument=True)
    part: str = option("Part", "What they deliver.", argument=True)
    aql: Percent = option(
        "AQL, percent",
        "The acceptable quality level: 0.65 means 0.65% defective. Above 10 it counts defects per 100 items.",
        menu=lambda table, entries: AQL_MENU,
        placeholder="Choose an AQL",
    )
    level: Level = option("Inspection level", "The inspection level.", "II", labels=LEVEL_LABELS)
    start: Severity = option("First lot's inspection", "The severity for the first lot.", "normal")
    operators_reduce: bool = option(
        "Operators may reduce inspection",
        "Let operators, not only engineers, confirm a switch to reduced inspection.",
        False,
    )

    @staticmethod
    def entries(scheme: SamplingScheme) -> dict[str, Any]:
        stored = {name: getattr(scheme, _SCHEME_COLUMNS.get(name, name)) for name in SchemeForm.model_fields}
        return stored | {"aql": f"{scheme.aql_percent:g}"}

    def settings(self) -> dict[str, Any]:
        return {_SCHEME_COLUMNS.get(name, name): value for name, value in self}


class LotForm(Options):
    disposition: str = option("Disposition", "What was done with the lot: returned, sorted, scrapped.", "")
    defect: str = option("What was wrong", "What was wrong. It goes on the defect tag.", "")
    found: Count = option("Defectives found", "Defectives found in the sample. The decision follows it.")
    lot_number: str = option("Lot number", "The lot's number.", argument=True, section=MORE)
    lot: Count = option("Lot size", "Items in the lot.", section=MORE)
    date: dt.date | None = option("Date", "The day of inspection.", None, placeholder="today", section=MORE)
    inspector: str = option("Inspector", "Who inspected it.", "", placeholder="you", section=MORE)
    note: str = option("Note", "Anything else worth keeping.", "", section=MORE)

    @staticmethod
    def entries(lot: Lot) -> dict[str, Any]:
        return {name: getattr(lot, _LOT_COLUMNS.get(name, name)) for name in LotForm.model_fields}

    def entry(self, switch: str) -> LotEntry:
        same = self.model_dump(exclude={"lot", "date"})
        return LotEntry(lot_size=self.lot, inspected_on=self.date or dt.date.today(), switch=switch, **same)

    def changes(self) -> dict[str, Any]:
        if self.date is None:
            raise InputError("Give `date`: the day of inspection.")
        return {_LOT_COLUMNS.get(name, name): value for name, value in self}

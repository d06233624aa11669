"""The demo plant's simulated lots."""

import datetime as dt

from qcore.store import Actor, Store
from ui.plant.lots.inspection import LotEntry, add_scheme, record_lot

# Supplier, part, AQL in percent, lot size, days between lots, the usual defect, and the counts found, oldest first.
_SUPPLIES = (
    ("Demo Castings", "Pump housing", 1.0, 1000, 4, "Porosity at the flange", (0, 1, 0, 2, 0, 1, 0, 1, 4, 2, 5, 1, 3)),
    ("Demo Fasteners", "M8 bolt", 0.65, 5000, 5, "Damaged thread", (1, 0, 0, 1, 0, 0, 0, 2, 0, 0, 1, 0)),
    ("Demo Seals", "O-ring 24 x 2", 1.5, 2500, 7, "Flash on the parting line", (2, 1, 7, 3, 1, 2, 0, 2, 1)),
)
_SETTLED_AFTER_DAYS = 5


def fill_demo_lots(store: Store, actor: Actor, today: dt.date) -> None:
    """One supplier under tightened inspection, one who has earned reduced, and one on normal."""
    for place, (supplier, part, aql, size, gap, defect, counts) in enumerate(_SUPPLIES):
        scheme = add_scheme(store, actor, supplier=supplier, part=part, aql_percent=aql, note="Simulated.")
        for index, found in enumerate(counts):
            age = gap * (len(counts) - 1 - index) + place + 1
            entry = LotEntry(
                lot_number=f"{part[0]}-{1041 + index}",
                lot_size=size,
                found=found,
                inspected_on=today - dt.timedelta(days=age),
                defect=defect if found else "",
                disposition="Returned to the supplier" if found > 3 and age > _SETTLED_AFTER_DAYS else "",
                inspector="Goods-in",
            )
            record_lot(store, actor, scheme, entry)

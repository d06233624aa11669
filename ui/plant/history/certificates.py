"""From Digital Calibration Certificates to the records of an import."""

from collections import defaultdict
from collections.abc import Sequence

from calib.certificates import Certificate, read_certificate
from calib.certificates.points import Reading
from calib.certificates.reading import Item
from qcore import InputError
from qcore.store import Store, register
from qcore.store.history import HistoryRecord
from qcore.store.register import Entry
from qcore.store.schema import Point
from qcore.store.schema.fields import LONGEST_LINE, fold
from qcore.words import listed, plural, quoted
from ui.plant.history.reading import Incoming

UNSIGNED = "Signatures are not checked. Import only certificates that reached you from the laboratory."


def read_certificates(
    store: Store, files: Sequence[tuple[str, bytes]], *, instrument: str = "", family: str = ""
) -> Incoming:
    """A verification for each file's name and content. `instrument` overrides the matching by code and serial."""
    if instrument.strip() and len(files) > 1:
        raise InputError("`instrument` names one instrument, so take one certificate at a time with it.")
    known, records, warnings = _Known(register.entries(store)), [], [UNSIGNED]
    for name, data in files:
        certificate = read_certificate(data, name)
        try:
            code, item = (instrument.strip(), certificate.items[0]) if instrument.strip() else known.choose(certificate)
        except InputError as error:
            raise InputError(f"{name}: {error.message}") from None
        standards = {found.code for used in certificate.standards for found in known.matches(used) if found.is_standard}
        records.append(_record(certificate, code, item, family, standards - {code}))
        warnings += [f"{name}: {doubt}" for doubt in certificate.warnings]
    source = files[0][0] if len(files) == 1 else plural(len(files), "certificate")
    return Incoming(source, records, lambda index: files[index][0], {}, tuple(warnings))


class _Known:
    """The register, by the numbers that a certificate may give."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.by_code = {fold(entry.code): entry for entry in entries}
        self.by_serial = defaultdict(list)
        for entry in entries:
            self.by_serial[fold(entry.serial)].append(entry)

    def matches(self, item: Item) -> list[Entry]:
        """By the owner's number, else by the maker's. A laboratory's own number could be anyone's code."""
        if coded := self.by_code.get(fold(item.asset)):
            return [coded]
        if not item.serial:
            return []
        coded = self.by_code.get(fold(item.serial))
        return self.by_serial.get(fold(item.serial)) or ([coded] if coded and not coded.serial else [])

    def choose(self, certificate: Certificate) -> tuple[str, Item]:
        found = {entry.code: item for item in certificate.items for entry in self.matches(item)}
        if not found:
            found = {item.asset or item.serial: item for item in certificate.items if item.asset or item.serial}
            if taken := [code for code in found if fold(code) in self.by_code]:
                raise InputError(f"{quoted(taken[0])} has another serial number in the register. Give `instrument`.")
        if len(found) != 1:
            could = (
                f"It could be for {listed(map(quoted, found), 'or', 5)}"
                if found
                else "It has no asset or serial number"
            )
            raise InputError(f"{could}. Say which instrument it is for with `instrument`.")
        return next(iter(found.items()))


def _record(certificate: Certificate, code: str, item: Item, family: str, standards: set[str]) -> HistoryRecord:
    used = (" ".join((standard.name, *standard.identifications[:1])).strip() for standard in certificate.standards)
    notes = [
        "From a digital certificate; signature not checked.",
        f"The laboratory gives {certificate.due} for recalibration." if certificate.due else "",
        f"Equipment used: {listed(used)}."[:5000] if certificate.standards else "",
    ]
    details = {"description": item.name, "manufacturer": item.manufacturer, "model": item.model, "serial": item.serial}
    return HistoryRecord(
        code,
        certificate.date,
        certificate.as_found,
        certificate.as_left,
        certificate.adjusted,
        performed_by=certificate.laboratory[:LONGEST_LINE],
        certificate=certificate.number,
        note=" ".join(filter(None, notes)),
        family=family,
        standards=tuple(sorted(standards)),
        points=(
            *(_point(reading, "as_found") for reading in certificate.found_readings),
            *(_point(reading, "as_left") for reading in certificate.left_readings),
        ),
        details={name: text[:LONGEST_LINE] for name, text in details.items()},
    )


def _point(reading: Reading, stage: str) -> Point:
    return Point(**{stage if name == "value" else name: value for name, value in vars(reading).items()})

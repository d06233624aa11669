"""Parsing a certificate's XML, and finding text in it."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from qcore import InputError

NAMESPACES = {"": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
ROOT = "{https://ptb.de/dcc}digitalCalibrationCertificate"
MOST_BYTES = 30_000_000


def parse(data: bytes) -> Element:
    if len(data) > MOST_BYTES:
        raise InputError(f"It is larger than the limit of {MOST_BYTES // 10**6} MB.")
    try:
        root = fromstring(data, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(
            "It has a document type declaration (DTD), which no certificate needs. It was not read."
        ) from None
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(f"It is not readable XML: {error}.") from None
    if root.tag != ROOT:
        raise InputError("It is XML, but not a PTB Digital Calibration Certificate.")
    return root


def each(parent: Element, path: str, kind: str | None = None) -> Iterator[Element]:
    """The elements on a path, or only those with this refType."""
    return (found for found in parent.iterfind(path, NAMESPACES) if kind is None or is_kind(found, kind))


def is_kind(element: Element, kind: str) -> bool:
    return kind in element.get("refType", "").split()


def text(parent: Element, path: str) -> str:
    """The text on a path, in English if it comes in several languages."""
    if (element := next(each(parent, path), None)) is None:
        return ""
    versions = sorted(each(element, "content"), key=lambda content: content.get("lang") != "en")
    return " ".join(((versions[0] if versions else element).text or "").split())


def words(parent: Element, *paths: str) -> list[str]:
    """The entries of the space-separated lists on these paths."""
    return [word for path in paths for element in each(parent, path) for word in (element.text or "").split()]

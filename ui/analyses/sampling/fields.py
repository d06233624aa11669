"""The options that several sampling commands share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import BeforeValidator

from qcore import InputError
from qcore.words import listed, quoted
from ui.options import MORE, Count, Counts, Fraction, Options, Percent, option

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from qcore.tables import Table

Model = Literal["binomial", "hypergeometric", "poisson"]
Level = Literal["S1", "S2", "S3", "S4", "I", "II", "III"]
Severity = Literal["normal", "tightened", "reduced"]
# Published tables print # for a stage that cannot accept.
AcceptNumbers = Annotated[Counts, BeforeValidator(lambda v: v.replace("#", "-1") if isinstance(v, str) else v)]

LEVEL_LABELS = {"I": "I (smaller samples)", "II": "II (usual)", "III": "III (larger samples)"} | {
    f"S{number}": f"S{number} (special, small samples)" for number in range(1, 5)
}
MODEL_LABELS = {
    "binomial": "Binomial: a process",
    "hypergeometric": "Hypergeometric: one lot",
    "poisson": "Poisson: defects per 100 items",
}
COLUMN_NAMES = {
    "found": ("defectives", "found", "defective", "nonconforming", "rejects", "defects"),
    "n": ("sample size", "n", "sample", "inspected"),
    "lot": ("lot size", "batch size", "quantity", "qty"),
    "accept": ("accept on", "acceptance number", "ac", "accept", "c"),
}


class RiskOptions(Options):
    aql: Percent = option("Good quality (AQL), percent", "Percent defective that should pass: 0.65 means 0.65%.")
    rql: Percent = option("Bad quality (RQL), percent", "Percent defective that should fail, also called the LTPD.")
    alpha: Fraction = option("Producer's risk", "The chance of rejecting a lot at the AQL: 0.05 or 5%.", 0.05)
    beta: Fraction = option("Consumer's risk", "The chance of accepting a lot at the RQL: 0.10 or 10%.", 0.10)


class StagedOptions(Options):
    n: Counts = option("Sample sizes", "Items taken at each stage: 80, or 50,100 for a double plan.")
    accept: AcceptNumbers = option(
        "Accept on", "At each stage, the most defectives so far that accept the lot; # where the stage cannot accept."
    )
    reject: Counts = option(
        "Reject on",
        "At each stage, the fewest defectives so far that reject the lot.",
        (),
        placeholder="last acceptance number + 1",
    )
    lot: Count | None = option("Lot size", "Items in the lot.", None, placeholder="very large")


def model_option(**prompt: Any) -> Any:
    hint = "The law of the count: hypergeometric when a lot size is given, and otherwise binomial."
    return option("Model", hint, None, section=MORE, labels=MODEL_LABELS, placeholder="by lot size", **prompt)


def table_aql_option() -> Any:
    return option(
        "AQL, percent",
        "The acceptable quality level in percent: 0.65 means 0.65%. One of 0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, "
        "0.25, 0.4, 0.65, 1, 1.5, 2.5, 4, 6.5 and 10; 15 to 1000 are defects per 100 items.",
    )


def level_option() -> Any:
    return option("Inspection level", "II unless the contract names another.", "II", labels=LEVEL_LABELS)


def defects_option() -> Any:
    hint = "Count every defect, so that one item can have several. The AQL is then in defects per 100 items."
    return option("Count defects, not defective items", hint, False, section=MORE)


def found_column_option(default: Any = ...) -> Any:
    hint = "The column of defectives found in each lot's sample."
    return option("Defectives found", hint, default, guess=COLUMN_NAMES["found"])


def column_option(name: str, label: str) -> Any:
    hint = f"The column of each lot's {label.lower()}."
    return option(f"{label} column", hint, None, guess=COLUMN_NAMES[name])


def constant_option(name: str, label: str) -> Any:
    hint = f"The {label.lower()}, if it is the same for every lot."
    return option(f"{label} of every lot", hint, None, when=lambda entries: not entries.get(f"{name}_column"))


def per_lot(options: Options, table: Table, name: str) -> ArrayLike:
    """The number given for every lot, or else the column that is named or has a usual name."""
    constant, column = getattr(options, name), getattr(options, f"{name}_column")
    if constant is not None and column is not None:
        raise InputError(f"Give `{name}` or `{name}_column`, not both.")
    if constant is not None:
        return constant
    column = column or table.find_any(*COLUMN_NAMES[name])
    if column is None:
        raise InputError(
            f"Give `{name}_column`, or `{name}` if it is the same for every lot. "
            f"The columns are {listed(map(quoted, table.columns))}."
        )
    return table.counts(column, required=True)

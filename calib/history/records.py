"""A history of verifications: checked, in order, and free of repeats."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calib.history.labels import BLANK, Codes, encode
from calib.history.verdicts import adjusted_by_word, failed_by_word
from qcore import InputError
from qcore.checks import Floats, same_length
from qcore.durations import DAY
from qcore.words import listed, plural, quoted

Flags = NDArray[np.bool_]
Dates = NDArray[np.datetime64]

WHOLE_FLEET = "All instruments"
NO_FAMILY = "No family"
EARLIEST, LATEST = np.datetime64("1900-01-01"), np.datetime64("2199-12-31")


@dataclass(frozen=True, kw_only=True, eq=False)
class History:
    """One item a verification, in order of instrument and date. Build it with `History.of`.

    `instrument` and `family` index `instruments` and `families`. `source` is each record's position in the input.
    `judged` is false where an instrument's first record has no result.
    """

    instruments: tuple[str, ...]
    families: tuple[str, ...]
    instrument: Codes
    family: Codes
    date: Dates
    failed: Flags
    judged: Flags
    adjusted: Flags
    source: Codes
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        instrument: ArrayLike,
        date: ArrayLike,
        failed: ArrayLike,
        *,
        family: ArrayLike | None = None,
        adjusted: ArrayLike | None = None,
    ) -> Self:
        """A history from its columns, in any order of rows. The time of day is dropped.

        `failed` holds true for each fail, or words such as pass and fail. It may be blank on an instrument's first
        record, which only starts the clock.
        """
        codes, instruments = encode(instrument)
        dates, fails = _dates(date), _fails(failed)
        family_codes, families = (np.zeros_like(codes), (WHOLE_FLEET,)) if family is None else encode(family)
        adjustments = np.zeros(len(codes), bool) if adjusted is None else _adjustments(adjusted)
        same_length(instrument=codes, date=dates, failed=fails, family=family_codes, adjusted=adjustments)
        if not len(codes):
            raise InputError("The history has no records. It needs a row for each verification.")
        _refuse_first(codes == BLANK, "This record names no instrument.")
        family_of, families = _family_of_each(codes, instruments, family_codes, families)
        # A blank result sorts last on its date, so that a repeat with a result is the one kept.
        order = np.lexsort((np.isnan(fails), dates, codes))
        history = cls(
            instruments=instruments,
            families=families,
            instrument=codes[order],
            family=family_of[codes[order]],
            date=dates[order],
            failed=fails[order] == 1,
            judged=~np.isnan(fails[order]),
            adjusted=adjustments[order],
            source=order,
        )._without_repeats()
        history._refuse_blank_results()
        return history

    def __len__(self) -> int:
        return len(self.date)

    @cached_property
    def first(self) -> Flags:
        """Whether each record is its instrument's first."""
        return np.diff(self.instrument, prepend=-1) != 0

    @cached_property
    def gap_hours(self) -> Floats:
        """The time since the instrument's previous record; 0 for its first."""
        days = np.diff(self.date, prepend=self.date[:1]).astype(float)
        return np.where(self.first, 0.0, days * DAY)

    @property
    def latest_gaps(self) -> Flags:
        """Marks the last record of each instrument that has more than one: its gap is the interval in use."""
        return np.roll(self.first, -1) & ~self.first

    def only(self, family: str) -> Self:
        """The records of one family."""
        wanted = " ".join(family.split()).casefold()
        code = next((code for code, name in enumerate(self.families) if name.casefold() == wanted), None)
        if code is None:
            known = listed(map(quoted, sorted(self.families)))
            raise InputError(f"The history has no family {quoted(family)}. It has {known}.")
        kept = self._take(self.family == code)
        used, instrument = np.unique(kept.instrument, return_inverse=True)
        return replace(
            kept,
            instruments=tuple(self.instruments[i] for i in used),
            families=(self.families[code],),
            instrument=instrument,
            family=np.zeros_like(instrument),
        )

    def _take(self, kept: Flags) -> Self:
        columns = ("instrument", "family", "date", "failed", "judged", "adjusted", "source")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})

    def _without_repeats(self) -> Self:
        repeat = ~self.first & (self.gap_hours == 0)
        if not repeat.any():
            return self
        if len(clashes := np.flatnonzero(repeat & self.judged & (self.failed != np.roll(self.failed, 1)))):
            at = clashes[self.source[clashes].argmin()]
            raise InputError(
                f"{quoted(self.instruments[self.instrument[at]])} has both a pass and a fail on {self.date[at]}. "
                "Keep the as-found result and remove the other.",
                index=int(self.source[at]),
            )
        adjusted = np.logical_or.reduceat(self.adjusted, np.flatnonzero(~repeat))
        warning = f"Left out {plural(repeat.sum(), 'row')} repeating another's instrument, date and result."
        return replace(self._take(~repeat), adjusted=adjusted, warnings=(warning,))

    def _refuse_blank_results(self) -> None:
        if len(blank := self.source[~self.judged & ~self.first]):
            raise InputError(
                "This record has no result. Only an instrument's first record may lack one: fill it in, or remove "
                "the row.",
                index=int(blank.min()),
            )


def _refuse_first(bad: Flags, message: str) -> None:
    if bad.any():
        raise InputError(message, index=int(bad.argmax()))


def _dates(dates: ArrayLike) -> Dates:
    given = np.asarray(dates)
    if given.size and given.dtype.kind in "iufb":
        raise InputError("`date` must hold dates, not numbers.")
    try:
        days = given.astype("datetime64[s]").astype("datetime64[D]").ravel()
    except (TypeError, ValueError) as error:
        raise InputError(f"`date` must hold dates such as 2024-03-31: {error}.") from None
    _refuse_first(np.isnat(days), "This record has no date.")
    _refuse_first((days < EARLIEST) | (days > LATEST), "This date is not between the years 1900 and 2199.")
    return days


def _fails(failed: ArrayLike) -> Floats:
    given = np.asarray(failed)
    if given.dtype.kind not in "biuf":
        return failed_by_word(given, heading="failed" if any(isinstance(item, bool) for item in given[:100]) else "")
    fails = given.astype(float).ravel()
    _refuse_first(~(np.isin(fails, (0, 1)) | np.isnan(fails)), "`failed` must be true or false, or 1 or 0.")
    return fails


def _adjustments(adjusted: ArrayLike) -> Flags:
    given = np.asarray(adjusted)
    return given.ravel() if given.dtype.kind == "b" else adjusted_by_word(given)


def _family_of_each(
    codes: Codes, instruments: tuple[str, ...], family_codes: Codes, families: tuple[str, ...]
) -> tuple[Codes, tuple[str, ...]]:
    """An instrument's family need be named on only one of its records."""
    family_of = np.full(len(instruments), BLANK)
    named = np.flatnonzero(family_codes != BLANK)
    with_family, first_named = np.unique(codes[named], return_index=True)
    family_of[with_family] = family_codes[named[first_named]]
    if len(strays := named[family_codes[named] != family_of[codes[named]]]):
        at = strays[0]
        both = listed(quoted(families[code]) for code in (family_of[codes[at]], family_codes[at]))
        raise InputError(
            f"{quoted(instruments[codes[at]])} is in two families, {both}. Keep one, or give two instruments "
            "different names.",
            index=int(at),
        )
    if (family_of == BLANK).any():
        families = families if NO_FAMILY in families else (*families, NO_FAMILY)
        family_of[family_of == BLANK] = families.index(NO_FAMILY)
    return family_of, families

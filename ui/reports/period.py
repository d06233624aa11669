"""The rolling period that a report covers."""

import calendar
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from qcore import InputError
from qcore.durations import DAY, MONTH, parse_duration


@dataclass(frozen=True)
class Period:
    """From `start` up to `end`, both in the report's zone. No start means all of the data."""

    start: datetime | None
    end: datetime

    @property
    def days(self) -> tuple[date | None, date]:
        """The first and the last day, for records that are taken by the day."""
        return (self.start.date() if self.start else None), self.end.date()

    @property
    def days_words(self) -> str:
        first, last = self.days
        return f"{first} to {last}" if first else f"Up to {last}"

    def __str__(self) -> str:
        if self.start is None:
            return "All of the data"
        return f"{self.start:%Y-%m-%d %H:%M}".removesuffix(" 00:00") + f" to {self.end:%Y-%m-%d %H:%M}"


def parse_period(text: str) -> float | None:
    """Hours, or None for all of the data."""
    try:
        return None if text.strip().lower() in ("", "all") else parse_duration(text)
    except InputError as error:
        raise InputError(f"`period`: {error}") from None


def rolling_period(hours: float | None, due: datetime, now: datetime, *, month_ends: bool = False) -> Period:
    """The period of a run that was `due` at one time and is made `now`.

    Whole days and calendar months are counted back from the day it was due, and start at midnight. Records that
    carry only a date therefore never fall between one report and the next, and a late run leaves no gap either.
    With `month_ends`, the schedule runs on each month's last day, and so did the run before.
    """
    if hours is None:
        return Period(None, now)
    midnight = due.replace(hour=0, minute=0, second=0, microsecond=0, fold=0)
    if hours % MONTH == 0:
        return Period(_months_before(midnight, int(hours // MONTH), month_ends), now)
    if hours % DAY == 0:
        return Period(midnight - timedelta(hours=hours), now)
    # Over a clock change the longer reading holds: the night shift that has nine hours in autumn is covered whole.
    elapsed = (due.astimezone(UTC) - timedelta(hours=hours)).astimezone(due.tzinfo)
    return Period(min(elapsed, due - timedelta(hours=hours)), now)


def _months_before(day: datetime, months: int, month_ends: bool) -> datetime:
    year, month = divmod(12 * day.year + day.month - 1 - months, 12)
    length = calendar.monthrange(year, month + 1)[1]
    is_month_end = month_ends and day.day == calendar.monthrange(day.year, day.month)[1]
    return day.replace(year=year, month=month + 1, day=length if is_month_end else min(day.day, length))

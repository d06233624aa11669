"""When a report is due: a cron expression read in a named time zone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, time
from functools import cache
from itertools import islice
from zoneinfo import ZoneInfo, available_timezones

from cronsim import CronSim, CronSimError

from qcore import InputError
from qcore.words import quoted

LONGEST_CRON = 200
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
LAST_DAY = "L"

_NICKNAMES = {
    "@hourly": "0 * * * *",
    "@daily": "0 0 * * *",
    "@midnight": "0 0 * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
    "@yearly": "0 0 1 1 *",
    "@annually": "0 0 1 1 *",
}
_SIMPLE = re.compile(r"(\d\d?) (\d\d?) (?:\* \* \*|\* \* ([0-7])|(\d\d?|L) \* \*)", re.ASCII)


@dataclass(frozen=True)
class Schedule:
    """A time that the clocks skip runs just after the change, and one that they repeat runs the first time only."""

    cron: str
    zone: ZoneInfo

    def next_runs(self, after: datetime, count: int = 3) -> list[datetime]:
        """The next runs, in the schedule's zone."""
        return list(islice(self._runs_after(after), count))

    def next_run(self, after: datetime) -> datetime | None:
        return next(self._runs_after(after), None)

    def latest_run(self, first: datetime, now: datetime) -> datetime:
        """The last of the runs from `first` up to `now`: the only one made after downtime."""
        earlier = next(CronSim(self.cron, now.astimezone(self.zone), reverse=True), first)
        latest = earlier if first.timestamp() < earlier.timestamp() <= now.timestamp() else first
        for run in self._runs_after(latest):
            if run.timestamp() > now.timestamp():
                break
            latest = run
        return latest.astimezone(UTC)

    def explain(self) -> str:
        return f"{CronSim(self.cron, datetime.now(UTC)).explain()} ({self.zone.key})"

    def _runs_after(self, moment: datetime) -> Iterator[datetime]:
        # Times of one zone compare by their clock faces, which repeat in autumn. Timestamps do not.
        last = moment.timestamp()
        for run in CronSim(self.cron, moment.astimezone(self.zone)):
            if run.timestamp() > last:
                last = run.timestamp()
                yield run


@dataclass(frozen=True)
class Rhythm:
    """A daily, weekly or monthly schedule as the app offers it. `weekday` counts from Monday as 0."""

    at: time
    weekday: int | None = None
    day_of_month: str | None = None

    @property
    def cron(self) -> str:
        weekday = "*" if self.weekday is None else self.weekday + 1
        return f"{self.at.minute} {self.at.hour} {self.day_of_month or '*'} * {weekday}"


def rhythm_of(cron: str) -> Rhythm | None:
    """The daily, weekly or monthly choice that a valid expression stands for, if it is one."""
    simple = _SIMPLE.fullmatch(cron)
    if not simple or (simple[4] and simple[4] != LAST_DAY and int(simple[4]) > 28):
        return None
    weekday = None if simple[3] is None else (int(simple[3]) - 1) % 7
    return Rhythm(time(int(simple[2]), int(simple[1])), weekday, simple[4] and simple[4].lstrip("0"))


def parse_schedule(cron: str, time_zone: str) -> Schedule:
    expression = " ".join(cron.split())
    expression = _NICKNAMES.get(expression.lower(), expression).upper()
    advice = "Give minute, hour, day of month, month and day of week: “0 7 * * 1” is Mondays at 07:00."
    if len(expression) > LONGEST_CRON or len(expression.split()) != 5:
        raise InputError(
            f"`cron` needs five fields, in at most {LONGEST_CRON} characters; got {quoted(cron)}. {advice}"
        )
    schedule = Schedule(expression, parse_zone(time_zone))
    try:
        first = schedule.next_run(datetime.now(UTC))
    except (CronSimError, ValueError) as error:
        raise InputError(f"`cron` cannot be read: {str(error).lower()} in {quoted(cron)}. {advice}") from None
    if first is None:
        raise InputError(f"`cron` names a day that never comes: {quoted(cron)}. {advice}")
    return schedule


def schedule_warnings(cron: str) -> list[str]:
    """The two ways in which a valid expression is most often not what was meant."""
    minute, hour, day, _, weekday = cron.split()
    warnings = []
    if day in ("29", "30", "31"):
        warnings.append(
            f"Months without a day {day} are skipped. For the last day of every month, write L in its place."
        )
    if minute == "*" and hour != "*":
        warnings.append("This runs every minute of those hours. For one run an hour, write 0 as the first field.")
    if not day.startswith("*") and not weekday.startswith("*"):
        warnings.append("With both a day of the month and a day of the week, cron runs on every day that fits either.")
    return warnings


def parse_zone(name: str) -> ZoneInfo:
    key = _zones().get(name.strip().casefold())
    if key is None:
        raise InputError(
            f"`time_zone` must be a name such as Europe/Berlin, America/Chicago or UTC; got {quoted(name)}."
        )
    return ZoneInfo(key)


def zone_names() -> list[str]:
    return sorted(_zones().values())


def local_zone() -> str:
    """The name of this computer's time zone, or UTC if it has none."""
    from tzlocal import get_localzone_name

    try:
        name = get_localzone_name() or "UTC"
    except (LookupError, ValueError, OSError):
        return "UTC"
    return "UTC" if name == "Etc/UTC" else _zones().get(name.casefold(), "UTC")


@cache
def _zones() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones() - {"localtime", "Factory"}}

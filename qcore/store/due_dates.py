"""When the next verification falls due."""

import calendar
import datetime as dt
import math

from qcore.durations import DAY, MONTH


def due_date(last: dt.date, interval_hours: float) -> dt.date:
    """Whole months follow the calendar, stopping at a shorter month's end. Other spans round down to days.

    >>> due_date(dt.date(2024, 1, 31), MONTH)
    datetime.date(2024, 2, 29)
    """
    months = round(interval_hours / MONTH)
    if not math.isclose(interval_hours, months * MONTH):
        return last + dt.timedelta(days=math.floor(interval_hours / DAY + 1e-9))
    year, month = divmod(last.year * 12 + last.month - 1 + months, 12)
    return dt.date(year, month + 1, min(last.day, calendar.monthrange(year, month + 1)[1]))

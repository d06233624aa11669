"""Expected times come from the calendar: in 2026 Berlin's clocks change on 29 March and 25 October, at 01:00 UTC."""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcore import InputError, parse_duration
from ui.reports.period import rolling_period
from ui.reports.schedule import Rhythm, local_zone, parse_schedule, rhythm_of, schedule_warnings

BERLIN = "Europe/Berlin"


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def runs(cron, after, zone=BERLIN):
    return [f"{run.astimezone(UTC):%m-%d %H:%M}" for run in parse_schedule(cron, zone).next_runs(utc(after))]


def test_a_time_skipped_in_spring_runs_just_after_the_change():
    assert runs("30 2 * * *", "2026-03-28") == ["03-28 01:30", "03-29 01:00", "03-30 00:30"]
    assert runs("0,30 2 * * *", "2026-03-29") == ["03-29 01:00", "03-30 00:00", "03-30 00:30"]


def test_a_time_repeated_in_autumn_runs_once():
    assert runs("30 2 * * *", "2026-10-24") == ["10-24 00:30", "10-25 00:30", "10-26 01:30"]
    assert runs("30 2 * * *", "2026-10-25 01:10")[0] == "10-26 01:30"


def test_an_hourly_schedule_keeps_its_pace_through_the_autumn_change():
    assert runs("0 * * * *", "2026-10-24 23:30") == ["10-25 00:00", "10-25 01:00", "10-25 02:00"]


def test_month_ends():
    assert runs("0 18 L * *", "2027-01-01", "UTC") == ["01-31 18:00", "02-28 18:00", "03-31 18:00"]
    assert runs("0 18 l * *", "2028-02-01", "utc") == ["02-29 18:00", "03-31 18:00", "04-30 18:00"]
    assert runs("0 18 31 * *", "2027-01-01", "UTC") == ["01-31 18:00", "03-31 18:00", "05-31 18:00"]
    assert "write L" in schedule_warnings("0 18 31 * *")[0]


def test_day_one_is_monday_and_nicknames_work():
    assert runs("0 8 * * 1", "2026-03-01", "America/Chicago") == ["03-02 14:00", "03-09 13:00", "03-16 13:00"]
    assert parse_schedule(" @Daily ", "UTC").cron == "0 0 * * *"


@given(
    st.sampled_from(["30 2 * * *", "0,30 1-3 * * *", "*/20 * * * *", "0 0 * * *", "15 * * * 0"]),
    st.sampled_from([(BERLIN, "2026-03-27"), (BERLIN, "2026-10-23"), ("America/Santiago", "2026-09-04")]),
    st.integers(0, 6 * 12).map(lambda steps: timedelta(days=2, minutes=5 * steps)),
)
def test_the_run_made_after_downtime_is_the_last_one_missed(cron, place, downtime):
    schedule, start = parse_schedule(cron, place[0]), utc(place[1])
    every = [run.astimezone(UTC) for run in schedule.next_runs(start, 200)]
    missed = [run for run in every if run <= start + downtime]
    assert every == sorted(set(every))
    if missed:
        assert schedule.latest_run(missed[0], start + downtime) == missed[-1]


@pytest.mark.parametrize("cron", ["", "daily", "* * * * * *", "61 * * * *", "0 0 31 2 *", "*/0 * * * *", "² * * * *"])
def test_a_bad_expression_is_refused(cron):
    with pytest.raises(InputError, match="`cron`"):
        parse_schedule(cron, "UTC")


@pytest.mark.parametrize("zone", ["", "Berlin", "Europe", "../UTC", "+03:00"])
def test_a_bad_zone_is_refused(zone):
    with pytest.raises(InputError, match="`time_zone`"):
        parse_schedule("0 7 * * 1", zone)


def test_the_default_zone_is_a_valid_one():
    assert parse_schedule("0 7 * * 1", local_zone()).zone.key == local_zone()


@pytest.mark.parametrize(
    ("rhythm", "cron"),
    [
        (Rhythm(time(7, 30)), "30 7 * * *"),
        (Rhythm(time(7), weekday=0), "0 7 * * 1"),
        (Rhythm(time(7), weekday=6), "0 7 * * 7"),
        (Rhythm(time(18), day_of_month="L"), "0 18 L * *"),
    ],
)
def test_the_apps_choices_are_cron_expressions_and_back(rhythm, cron):
    assert (rhythm.cron, rhythm_of(cron)) == (cron, rhythm)


@pytest.mark.parametrize(
    ("length", "due", "start"),
    [
        ("7d", "2026-03-30 07:00", "2026-03-23 00:00+01:00"),
        ("1mo", "2026-03-01 07:00", "2026-02-01 00:00+01:00"),
        ("1mo", "2026-03-30 07:00", "2026-02-28 00:00+01:00"),
        ("1mo", "2026-02-28 07:00", "2026-01-28 00:00+01:00"),
        ("1y", "2028-02-29 07:00", "2027-02-28 00:00+01:00"),
        ("8h", "2026-03-29 06:00", "2026-03-28 21:00+01:00"),
        ("8h", "2026-10-25 06:00", "2026-10-24 22:00+02:00"),
    ],
)
def test_a_period_counts_calendar_days_and_months_and_the_longer_of_real_and_clock_hours(length, due, start):
    moment = datetime.fromisoformat(due).replace(tzinfo=ZoneInfo(BERLIN))
    assert rolling_period(parse_duration(length), moment, moment).start.isoformat(" ", "minutes") == start

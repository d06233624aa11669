import datetime as dt

import numpy as np
import pytest

from calib.channel import Service, interval_for_law
from calib.life import Weibull
from qcore import InputError
from qcore.durations import DAY, MONTH, YEAR
from qcore.store import Conflict, NotAllowed, backups, importing
from qcore.store.history import HistoryRecord
from qcore.store.schema import Family, Instrument
from ui.plant.demo import load_demo, remove_demo
from ui.plant.intervals.advising import accept_advice, accept_plan, advise_family, plan_register
from ui.plant.intervals.fleet import read_fleet
from ui.plant.intervals.review import decisions, interval_review
from ui.plant.register.due import due_list
from ui.plant.register.recall import recall_list
from ui.plant.today import briefing
from ui.view import present

LAW = Weibull(2, 2 * YEAR)
TIMES = {"Quick": (8, 24), "Slow": (14 * DAY, 28 * DAY)}


@pytest.fixture
def plant(sqlite_store, engineer):
    """Two families with one life law, and different service times."""
    rng, records = np.random.default_rng(1), []
    for name, (verify, restore) in TIMES.items():
        sqlite_store.add(engineer, Family(name=name, interval_hours=YEAR, verify_hours=verify, restore_hours=restore))
        for number in range(60):
            date = dt.date(2012, 1, 1)
            for gap in rng.integers(20, 500, 9).tolist():
                date += dt.timedelta(days=gap)
                found = "fail" if LAW.sample(rng, 1)[0] < gap * DAY else "pass"
                records.append(HistoryRecord(f"{name}-{number}", date, found, "pass", family=name))
    importing.import_history(sqlite_store, engineer, records)
    return sqlite_store


def test_each_family_is_planned_with_its_own_times_near_the_true_optimum(plant, engineer):
    plant.correct(engineer, plant.find(Instrument, "Slow-0"), "Scrapped", status="retired")
    plan = plan_register(plant)
    assert [(family.family, family.instruments) for family in plan.families] == [("Quick", 60), ("Slow", 59)]
    for family in plan.families:
        best = interval_for_law(LAW, Service(*TIMES[family.family]))
        assert family.interval_hours == pytest.approx(best.interval_hours, rel=0.3)
        assert family.current_interval_hours == YEAR
    held = plan_register(plant, terms=["slow: max_interval=30d, restore=1d"])
    assert (held.families[1].interval_hours, held.services["Slow"].verify) == (30 * DAY, 14 * DAY)


def test_accepting_advice_keeps_who_what_and_why(plant, engineer, operator):
    advice = advise_family(plant, plant.find(Family, "Slow"))
    with pytest.raises(NotAllowed):
        accept_advice(plant, operator, advice)
    with pytest.raises(InputError, match="reason"):
        accept_advice(plant, engineer, advice, 5 * YEAR)
    for _ in range(2):
        accept_advice(plant, engineer, advice)
    (taken,) = decisions(plant)
    assert (taken.accepted_by, taken.old_hours, taken.new_hours) == (engineer.name, YEAR, advice.rounded.interval_hours)
    assert (taken.evidence["records"], taken.evidence["advice"]["service"]["verify_hours"]) == (60 * 8, 14 * DAY)
    assert [row.action for row in interval_review(plant).families] == ["shorten", "keep"]


def test_a_plan_is_refused_whole_if_a_family_changed_meanwhile(plant, engineer, admin):
    plan = plan_register(plant)
    plant.correct(admin, plant.find(Family, "Slow"), "New laboratory", verify_hours=DAY)
    with pytest.raises(Conflict, match="Nothing was overwritten"):
        accept_plan(plant, engineer, plan)
    assert [family.interval_hours for family in plant.all(Family)] == [YEAR, YEAR]


def test_a_family_without_times_is_left_out_or_takes_those_given(plant, engineer):
    importing.import_history(plant, engineer, [HistoryRecord("N-1", dt.date(2024, 1, 1), "pass", family="New")])
    plan = plan_register(plant)
    assert len(plan.families) == 2
    assert "no service times for them: “New”" in plan.warnings[0]
    plan = plan_register(plant, Service(5, 6))
    assert (plan.families[0].evidence, plan.services["New"].verify, plan.services["Quick"].verify) == ("prior", 5, 8)


def test_an_unknown_result_is_no_pass_and_a_retest_does_not_hide_a_fail(sqlite_store, engineer):
    days = [(1, "pass"), (11, "unknown"), (16, "fail"), (16, "pass"), (23, "pass")]
    records = [HistoryRecord("A", dt.date(2024, 1, day), found, family="F") for day, found in days]
    importing.import_history(sqlite_store, engineer, records)
    history = read_fleet(sqlite_store).history(["F"])
    repeats = ~history.first
    assert (history.gap_hours[repeats] / DAY).tolist() == [5, 7]
    assert history.failed[repeats].tolist() == [True, False]


def test_the_demo_never_steers_real_advice_and_leaves_without_a_trace(plant, engineer):
    before, counts = plan_register(plant), backups.row_counts(plant)
    load_demo(plant, engineer)
    assert "already" in load_demo(plant, engineer)
    assert plan_register(plant).to_dict()["families"] == before.to_dict()["families"]
    accept_advice(plant, engineer, advise_family(plant, plant.find(Family, "Demo callipers")), MONTH, reason="Trial")
    remove_demo(plant, engineer)
    assert backups.row_counts(plant) | {"audit_entries": 0} == counts | {"audit_entries": 0}


def test_today_goes_from_empty_to_a_plant_with_work_to_do(store, engineer):
    assert briefing(store).is_empty
    assert present(due_list(store)).tone == present(interval_review(store)).tone == "neutral"
    load_demo(store, engineer)
    day, due = briefing(store), due_list(store)
    assert [topic.total > 0 for topic in day.topics] == [True] * 4
    assert due.recalled == len(recall_list(store, store.find(Instrument, "DEMO-REF-01")).to_recall) > 0
    barred = due.overdue + due.recalled
    assert day.summary.verdict.startswith(f"{barred} instruments must not be used, 1 standard has failed")
    assert len(accept_plan(store, engineer, plan_register(store, rounded=True))) == 5
    remove_demo(store, engineer)
    assert briefing(store).is_empty

import datetime as dt
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from qcore import InputError
from qcore.store import Conflict, NotAllowed, signals, subgroups
from qcore.store.schema import Characteristic
from qcore.store.subgroups import NewSubgroup
from qcore.tables import parse_table
from spc.charts import control_chart
from spc.charts.kinds import KINDS
from ui import catalogue
from ui.pictures import drawing
from ui.plant.demo.processes import fill_demo_processes
from ui.plant.processes import (
    editing,
    views,  # noqa: F401
)
from ui.plant.processes.adoption import monitor_chart, name_and_unit
from ui.plant.processes.entries import Entries, file_subgroups, typed_subgroup
from ui.plant.processes.forms import FileLayout, Freezing, SetUp
from ui.plant.processes.limits import freeze_limits, propose_limits
from ui.plant.processes.record import process_record
from ui.plant.processes.status import process_status
from ui.view import present


class Monitored:
    def __init__(self, store, actor, **set_up):
        self.store, self.actor = store, actor
        self.it = editing.add_characteristic(store, actor, SetUp.read({"name": "Bore", "chart": "i-mr", **set_up}))

    def enter(self, values, key=None, **more):
        return editing.append(self.store, self.actor, self.it, typed_subgroup(self.it, values, **more), key=key)

    def append(self, text, **layout):
        entries = file_subgroups(self.it, parse_table(text), FileLayout.read({"value": ["x"], **layout}))
        return editing.append_file(self.store, self.actor, self.it, entries)

    def propose(self, **asked):
        return propose_limits(self.store, editing.status_of(self.store, self.it), Freezing.read(asked))

    def freeze(self, reason="", **asked):
        return freeze_limits(self.store, self.actor, self.it, self.propose(**asked), reason)

    def subgroup(self, number):
        return editing.find_subgroup(self.store, self.it, number)

    def open(self):
        entries = signals.entries(self.store, self.it.id, open_only=True)
        return sorted((entry.subgroup, entry.signal.panel, entry.signal.rule) for entry in entries)


@pytest.fixture
def monitored(sqlite_store, engineer):
    return lambda **set_up: Monitored(sqlite_store, engineer, **set_up)


@pytest.mark.parametrize("kind", KINDS)
def test_subgroups_entered_in_pieces_signal_as_one_chart_of_them_all(monitored, kind):
    random, counts, size = np.random.default_rng(1), KINDS[kind].counts, 1 if kind in ("i-mr", "c") else 4
    shift = np.repeat([0, 1], [130, 30])[:, None]
    rows = random.binomial(200, 0.05 + 0.05 * shift) if counts else random.normal(shift * 1.5, 1, (160, size))
    amount = 200 if counts and kind != "c" else None
    bore = monitored(chart=kind, subgroup_size=amount or size)
    groups = [NewSubgroup(row, size=amount) for row in rows.astype(float).tolist()]
    editing.append(bore.store, bore.actor, bore.it, Entries(groups[:30]), key=None)
    bore.freeze(last=25, rules="nelson")
    for piece in (groups[30:133], groups[133:134], groups[134:138], groups[138:]):
        editing.append(bore.store, bore.actor, bore.it, Entries(piece), key=None)
    limits = control_chart(kind, rows[:25], sizes=amount).limits
    chart = control_chart(kind, rows[25:], sizes=amount, limits=limits, rules="nelson")
    expected = sorted((point + 25, panel.name, rule) for panel in chart.panels for point, rule in panel.signals)
    assert expected
    assert bore.open() == expected
    record = process_record(bore.store, bore.it)
    np.testing.assert_allclose(record.chart.panels[0].values, chart.panels[0].values[-60:], atol=1e-9)
    assert record.limits[0].sigma == pytest.approx(limits.sigma)
    assert all(drawing(picture) for picture in present(record).charts)


def test_a_comma_is_a_decimal_mark_and_the_answer_comes_at_once(store, engineer):
    bore = Monitored(store, engineer, chart="xbar-r", subgroup_size=3, usl=7.5)
    bore.freeze(center=7.25, sigma=0.1)
    assert present(bore.enter("7,25 7.3; 7,200")).verdict == "Subgroup 1 is stored: no signal."
    assert subgroups.read(store, bore.it.id)[0].values == (7.25, 7.3, 7.2)
    second = bore.enter("7,45, 7,55")
    assert [(signal.panel, signal.description) for signal in second.signals] == [
        ("mean", "above the upper control limit")
    ]
    assert (second.outside_tolerance, second.warnings) == ((7.55,), ("The subgroup has only 2 of its 3 readings.",))


@pytest.mark.parametrize(
    ("set_up", "values", "message"),
    [
        ({}, "7 25", "2 readings, and a subgroup has 1"),
        ({}, "101,102,103", "not one reading"),
        ({}, "7.2O", "not a number"),
        ({}, " ", "Type the readings"),
        ({}, "1e300", "too large"),
        ({"chart": "p", "subgroup_size": 50}, "77", "^77 defective items"),
        ({"chart": "p"}, "7", "amount inspected"),
        ({"chart": "c"}, "2,5", "whole number"),
    ],
)
def test_a_slip_is_refused_and_nothing_is_stored(monitored, set_up, values, message):
    bore = monitored(**set_up)
    with pytest.raises(InputError, match=message):
        bore.enter(values)
    assert editing.status_of(bore.store, bore.it).last_number == 0


def test_a_misplaced_decimal_mark_is_pointed_out(monitored):
    bore = monitored(chart="xbar-r", subgroup_size=3, lsl=24.97, usl=25.03)
    assert bore.enter("25,001 25,2 25").warnings == ()
    slipped = present(bore.enter("25,001 250,02 25"))
    assert "250.02 in subgroup 2" in slipped.warnings[0]
    assert slipped.findings[-1] == "Stored as 25.001; 250.020; 25.000"


def test_a_double_click_stores_once(monitored):
    bore = monitored()
    assert [bore.enter("5", key).added for key in ("form 1", "form 1", "form 2")] == [1, 0, 1]


def test_operators_at_once_lose_nothing(store, engineer):
    bore = Monitored(store, engineer)
    bore.freeze(center=0, sigma=1, rule_list="2")
    with ThreadPoolExecutor(4) as pool:
        assert sorted(result.first for result in pool.map(bore.enter, ["0.5"] * 10)) == list(range(1, 11))
    assert bore.open() == [(9, "value", 2), (10, "value", 2)]


def test_a_revision_needs_a_reason_and_leaves_the_past_under_its_own_limits(monitored):
    bore = monitored()
    bore.freeze(center=0, sigma=1, rules="nelson")
    bore.enter("4")
    with pytest.raises(InputError, match="`reason`"):
        bore.freeze(center=4, sigma=1)
    stale = bore.propose(center=9, sigma=9)
    assert bore.freeze("New tool", center=4, sigma=1).rules == "nelson"
    with pytest.raises(Conflict):
        freeze_limits(bore.store, bore.actor, bore.it, stale, "Mine")
    assert not bore.enter("4").signals
    assert bore.open() == [(1, "value", 1)]
    assert process_record(bore.store, bore.it).chart.panels[0].ucl.tolist() == [3, 7]


def test_keeping_the_current_limits_restarts_a_cusum(monitored):
    bore = monitored(chart="cusum")
    bore.freeze(center=0, sigma=1, decision=4)
    assert bore.enter("9").signals and bore.enter("0").signals
    assert bore.freeze("Reset", basis="current").settings["decision"] == 4
    assert not bore.enter("0").signals


def test_a_baseline_that_signals_is_reported_by_subgroup_number(monitored):
    bore = monitored()
    bore.append("x\n" + "\n".join(map(str, [1, 2.1, 0.4] * 9 + [30])))
    assert "at subgroup 28" in bore.propose(first=4).warnings[-1]
    assert bore.propose(first=4, exclude=["28: slip"]).warnings == ()


def test_correcting_and_voiding_judge_the_chart_again_under_each_version(store, engineer):
    bore = Monitored(store, engineer)
    bore.freeze(center=0, sigma=1)
    bore.append("x\n0\n50\n0\n")
    bore.freeze("Wider", center=0, sigma=2)
    bore.append("x\n5\n7\n")
    assert bore.open() == [(2, "moving range", 1), (2, "value", 1), (3, "moving range", 1), (5, "value", 1)]
    editing.correct_subgroup(store, engineer, bore.subgroup(2), "3,5", "Typing slip")
    assert bore.open() == [(2, "value", 1), (5, "value", 1)]
    for number in (4, 5):
        editing.void_subgroup(store, engineer, bore.subgroup(number), "Wrong part")
    assert bore.open() == [(2, "value", 1)]
    record = process_record(store, bore.it)
    np.testing.assert_array_equal(record.chart.panels[0].values, [0, 3.5, 0, np.nan, np.nan])
    assert drawing(present(record).charts[1])


@pytest.mark.parametrize("layout", [{}, {"subgroup": "lot"}, {"date_column": "day"}])
def test_a_file_that_comes_again_or_has_grown_adds_only_what_is_new(monitored, layout):
    bore = monitored(chart="xbar-r", subgroup_size=2)
    rows = [f"2026-03-{row // 2 + 1:02},L{row // 2},{row * 7 % 11}.5\n" for row in range(20)]
    added = [bore.append("day,lot,x\n" + "".join(rows[:count]), **layout).added for count in (12, 12, 20, 20)]
    assert added == [6, 0, 4, 0]


def test_a_voided_subgroup_does_not_return_with_the_grown_file(monitored):
    bore = monitored()
    rows = [f"2026-03-0{day},{day}\n" for day in range(1, 6)]
    bore.append("day,x\n" + "".join(rows[:3]), date_column="day")
    editing.void_subgroup(bore.store, bore.actor, bore.subgroup(2), "Wrong part")
    assert bore.append("day,x\n" + "".join(rows), date_column="day").added == 2


def test_an_empty_subgroup_leaves_a_gap_that_no_moving_range_spans(store, engineer):
    bore = Monitored(store, engineer)
    bore.freeze(center=0, sigma=1)
    assert bore.append("x,by\n2.5,a\n,a\n-2.5,a\n2.5,a\n,a\n").added == 3
    assert [sample.number for sample in subgroups.read(store, bore.it.id)] == [1, 3, 4]
    assert bore.open() == [(4, "moving range", 1)]
    np.testing.assert_array_equal(process_record(store, bore.it).chart.panels[1].values, [np.nan, np.nan, np.nan, 5])


def test_a_chart_with_gaps_keeps_its_point_numbers_when_monitored(sqlite_store, engineer):
    cells = ["", 1, 2.1, "", *[0.4, 1, 2.1] * 7, "", 9, 1, ""]
    table = parse_table("x,by\n" + "".join(f"{cell},a\n" for cell in cells))
    outcome = catalogue.load("chart").run({"kind": "i-mr", "value": ["x"], "baseline": 25}, table)
    made = monitor_chart(sqlite_store, engineer, "Bore", "", outcome.options, table, outcome.result)
    found = sorted((signal.subgroup, signal.panel) for signal in process_record(sqlite_store, made).signals)
    assert found == [(27, "value"), (28, "moving range")]


def test_a_grown_file_that_no_longer_matches_the_charts_end_is_not_stored_twice(monitored):
    bore = monitored()
    rows = [f"{value:.3f}\n" for value in np.random.default_rng(0).normal(size=40)]
    bore.append("x\n" + "".join(rows[:30]))
    bore.enter("0,5")
    assert bore.append("x\n" + "".join(rows[:30])).added == 0
    with pytest.raises(InputError, match="repeats the stored subgroups from 1 on"):
        bore.append("x\n" + "".join(rows))
    assert editing.status_of(bore.store, bore.it).subgroups == 31


def test_a_file_with_one_impossible_row_adds_nothing(monitored):
    bore = monitored(chart="p")
    with pytest.raises(InputError, match="row 3: 77 defective"):
        bore.append("x,n\n2,50\n77,50\n", size="n")
    assert editing.status_of(bore.store, bore.it).last_number == 0


def test_roles_are_enforced_below_the_pages(monitored, operator, viewer):
    bore = monitored()
    bore.actor = operator
    assert bore.enter("1").added
    with pytest.raises(NotAllowed):
        bore.freeze(center=0, sigma=1)
    bore.actor = viewer
    with pytest.raises(NotAllowed):
        bore.enter("1")


def test_a_chart_becomes_a_monitored_characteristic(sqlite_store, engineer):
    outcome = catalogue.load("chart").run_example()
    name, unit = name_and_unit(outcome.result)
    made = monitor_chart(sqlite_store, engineer, name, unit, outcome.options, outcome.table, outcome.result)
    record = process_record(sqlite_store, made)
    assert (record.name, record.unit, record.subgroups, record.subgroup_size) == ("Diameter", "mm", 40, 5)
    assert sorted(signal.subgroup for signal in record.signals) == outcome.result.unexplained.tolist()


def test_the_demo_has_open_and_closed_signals_and_revised_limits(store, engineer):
    today = dt.date(2026, 6, 1)
    assert present(process_status(store)).verdict == "No characteristic is monitored yet."
    with store.writing(engineer, "engineer", demo=True):
        fill_demo_processes(store, engineer, today)
    status = process_status(store, today - dt.timedelta(days=7), today)
    assert {signal.characteristic for signal in status.signals} == {"Demo shaft diameter"}
    assert [signal.characteristic for signal in status.closed] == ["Demo solder rejects"]
    assert not process_status(store, today - dt.timedelta(days=6)).closed
    assert [row.limits_version for row in status.characteristics] == [2, 1, 1]
    assert all(characteristic.demo for characteristic in store.all(Characteristic))


def test_the_commands_from_set_up_to_a_closed_signal(cli, examples):
    cli.text("process", "add", "Shaft", "--subgroup-size", 5, "--lsl", "24,97", "--usl", 25.03)
    assert "Give --value" in cli.refused("process", "append", "shaft", examples / "shaft-diameters.csv")
    assert (
        cli.json("process", "append", "shaft", examples / "shaft-diameters.csv", "--value", "diameter")["added"] == 40
    )
    assert not cli.json("process", "freeze", "shaft", "--preview")["frozen"]
    assert cli.json("process", "freeze", "shaft", "--last", 25, "--exclude", "12: chip")["version"] == 1
    assert cli.json("process", "enter", "shaft", "25,001", "-25", "25")["outside_tolerance"] == [-25]
    cli.text("process", "correct", "shaft", 41, "25,001", "25", "25", "--reason", "Stray minus")
    assert "Those that have: 35, 37" in cli.refused("process", "close", "shaft", 41, "--cause", "a", "--action", "b")
    cli.text("process", "void", "shaft", 35, "--reason", "Wrong part")
    assert cli.json("process", "close", "shaft", "--cause", "Worn tool", "--action", "Changed")["closed"] == 4
    assert cli.json("process", "list")["open_signals"] == 0
    assert "cannot change" in cli.refused("process", "change", "shaft", "--chart", "xbar-s", "--reason", "Try")
    changed = cli.json("process", "change", "shaft", "--lsl", "", "--retire", "--reason", "Part dropped")
    assert (changed["lsl"], changed["usl"], changed["state"]) == (None, 25.03, "retired")
    assert "retired" in cli.refused("process", "enter", "shaft", "25")
    assert cli.json("process", "show", "shaft")["closed"][0]["cause"] == "Worn tool"

import re

import pytest
from pytest import approx

from ui import catalogue
from ui.analyses.calibration import interval
from ui.analyses.calibration.terms import join_terms, split_terms
from ui.app.views import calibration as pages
from ui.examples import example_table
from ui.pictures import chart_svg

SERVICE = ["--verify", "8", "--recheck", "4", "--restore", "3d", "--alpha", "5%", "--beta", "0.1"]
WEAR = ["--life", "weibull:shape=2,scale=20000"]
AWAY = ["--verify", "1w", "--restore", "3w", "--alpha", "2%", "--beta", "10%"]


def test_the_keys_of_an_answer(cli):
    answer = cli.json("interval", *WEAR, *SERVICE, "--at", "1y", "--target", "0.95")
    assert (answer["interval_hours"], answer["basis"], answer["guaranteed"]) == (8766, "given", False)
    assert answer["time_shares"]["unfit_missed"] == approx(0.0190057313801145)
    assert answer["longest_interval_hours"] == approx(6726.17176)
    assert answer["law"] == {"name": "weibull", "parameters": {"shape": 2, "scale": 20000}}


@pytest.mark.parametrize(
    ("flags", "verdict"),
    [
        ([*WEAR, "--current", "1y"], "Verify every 2 months: ready 99.18% of the time, against 91.94% today."),
        ([*WEAR, "--at", "1y"], "Verified every 12 months, it is ready 91.94% of the time."),
        ([*WEAR, "--target", "95%"], "Verify at least every 9.2 months: ready 95.00% of the time."),
        (["--mean", "20000", "--sd", "4000", "--at", "500"], "it is ready at least 93.6% of the time."),
    ],
)
def test_verdicts_never_round_a_promise_up(cli, flags, verdict):
    assert verdict in cli.text("interval", *flags, *SERVICE)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "--history, --life or --mean"),
        ([*WEAR, "--mean", "1y"], "only one of --life and --mean"),
        (["--sd", "1y"], "Give --mean"),
        (["--mean", "1y"], "--sd"),
        ([*WEAR, "--law", "weibull"], "--law can be used only with --history"),
        ([*WEAR, "--wear-out"], "--wear-out can be used only with --mean"),
        ([*WEAR, "--target", "95"], "--target is a fraction"),
        ([*WEAR, "--price-restore", "5"], "--price-verify"),
    ],
)
def test_refusals_name_the_flags(cli, flags, words):
    assert words in cli.refused("interval", *flags, *SERVICE)


def test_one_family_gets_the_same_interval_from_both_commands(cli, examples):
    file = examples / "fleet-history.csv"
    planned = {family["family"]: family for family in cli.json("fleet", "plan", file, *AWAY)["families"]}
    alone = cli.json("interval", "--history", file, "--family", "balances", *AWAY)
    assert alone["interval_hours"] == approx(planned["Balances"]["interval_hours"], rel=0.02)
    assert (alone["family"], alone["records"]["instruments"]) == ("Balances", 7)


def test_terms_reach_their_families(cli, examples):
    terms = ["Gauge blocks: max-interval=6mo; weight=2,5", "Ovens: instruments=3, current=1y, verify=4h"]
    flags = [part for line in terms for part in ("--terms", line)]
    plan = cli.json("fleet", "plan", examples / "fleet-history.csv", *AWAY, *flags)
    families = {family["family"]: family for family in plan["families"]}
    assert (families["Gauge blocks"]["interval_hours"], families["Gauge blocks"]["weight"]) == (4383, 2.5)
    assert (families["Ovens"]["evidence"], families["Ovens"]["current_interval_hours"]) == ("prior", 8766)
    assert families["Ovens"]["interval_hours"] < families["Laser trackers"]["interval_hours"] / 3
    assert [actor["instrument"] for actor in plan["bad_actors"]] == ["CAL-017"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("Balances", "a family, a colon"),
        ("Balances: colour=red", "cannot take “colour=red”"),
        ("Balances: weight=1, weight=2", "cannot take “weight=2”"),
        ("Balances: weight=0", "--terms for “Balances”: weight"),
        ("Balances: beta=7", "--terms for “Balances”: beta is a fraction"),
        ("Scales: weight=2", "no family “Scales”"),
    ],
)
def test_bad_terms_are_refused(cli, examples, line, words):
    assert words in cli.refused("fleet", "plan", examples / "fleet-history.csv", *AWAY, "--terms", line)


def test_terms_read_back_as_written():
    terms = {"Gauges: 0,5 bar": {"weight": "2,5", "max_interval": "6 mo"}}
    assert split_terms(join_terms(terms | {"Blank": {"weight": " "}})) == terms


def test_each_way_in_hides_the_fields_of_the_others():
    groups = (interval.FOR_RECORDS, interval.FOR_LAW, interval.FOR_MOMENTS)
    assert groups == (pages.RECORDS, pages.LAW, pages.MOMENTS)


@pytest.mark.parametrize(
    ("entries", "file"),
    [
        ({"life": "gamma:shape=3,scale=1y", "price_verify": "90", "price_unfit_hour": "1", "current": "2y"}, None),
        ({"mean": "4y", "sd": "1y", "simulate": True, "target": "0.9"}, None),
        ({"mean": "4y", "wear_out": True, "at": "9y"}, None),
        ({"policy": "keep-age", "law": "lognormal", "min_reliability": "0.9"}, "pressure-gauge-history.csv"),
    ],
)
def test_every_kind_of_answer_can_be_drawn(entries, file):
    view = (
        catalogue.load("interval").run({"verify": "1w", "restore": "3w", **entries}, file and example_table(file)).view
    )
    pictures = [chart_svg(chart) for chart in view.charts]
    assert any(re.search(r"(Advised|Longest|Asked for): \d", picture) for picture in pictures)
    assert not any("NaN" in picture for picture in pictures)

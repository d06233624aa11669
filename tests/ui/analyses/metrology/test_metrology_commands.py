import datetime

import pytest
from pytest import approx

from calib.channel import Service
from calib.life import Weibull
from calib.system import Channel, plan_system


@pytest.fixture
def file(tmp_path):
    def write(text):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    "text",
    [
        'channel,verify,restore,alpha,beta,life,mean,sd\na,12,48,0.05,0.1,"weibull:shape=2,scale=9000",,\n'
        "b,24,72,,,,17532,1461\n",
        "Channel;Verify, d;Repair;Alpha, %;Beta;Life;Mean (years);SD\na;0,5;2d;5;10%;weibull:shape=2,scale=9000;;\n"
        "b;24 h;72;;0;;2;2mo\n",
    ],
)
def test_a_system_file_may_carry_units_in_cells_or_headings(cli, file, text):
    channels = [
        Channel("a", Service(12, 48, alpha=0.05, beta=0.1), Weibull(2, 9000)),
        Channel("b", Service(24, 72), mean=17532, sd=1461),
    ]
    plan = cli.json("system", file(text), "--setup", 12, "--base", 1000, "--every", "1,4")
    assert plan["readiness"] == approx(plan_system(channels, 12, base=1000, every=[1, 4]).readiness)
    assert plan["guaranteed"] and plan["warnings"] == []


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,1,2,0.1,100,10\nb,soon,2,0.1,100,10", "row 3, column “verify”"),
        ("a,1,2,10,100,10", "row 2: beta is a fraction"),
        ("a,1,2,0.1,100,", "mean alone"),
        ("a,1,2,0.1,100,10\nA,1,2,0.1,100,10", "row 3: “A” is listed twice"),
    ],
)
def test_a_bad_channel_is_named_by_its_row(cli, file, rows, message):
    assert message in cli.refused("system", file(f"channel,verify,restore,beta,mean,sd\n{rows}\n"), "--setup", 1)


def test_accept_is_a_limit_in_the_unit_of_the_tolerance(cli):
    risk = cli.json("risk", "--tolerance", 10, "--sd", 5, "--uncertainty", 2.5, "--accept", 5)
    assert (risk["alpha"], risk["beta"]) == approx((0.341465, 0.00736456), rel=1e-5)
    assert "--standard-unfit" in cli.refused(
        "risk", "--tolerance", 1, "--sd", 1, "--uncertainty", 1, "--standard-offset", 1
    )


def test_a_budget_as_a_spreadsheet_holds_it(cli, file):
    text = (
        "Source;Uncertainty;k;Half-width;Distribution;Sensitivity;DOF;Readings;Weight\n"
        "Reference standard;0,6;2;;Normal;;∞;;1\nResolution;;;±0,3;Uniform;2;;;1\nRepeatability;;;;;;;1,1 1,5;1\n"
    )
    budget = cli.json("uncertainty", "budget", file(text), "--trials", 0)
    assert (budget["value"], budget["uncertainty"]) == approx((1.3, (0.3**2 + 0.6**2 / 3 + 0.2**2) ** 0.5))
    assert "“Weight”" in budget["warnings"][-1]


def test_correlations_and_refusals_of_a_budget(cli, file):
    path = file("quantity,value,uncertainty\na,10,0.3\nb,5,0.2\n")
    budget = cli.json("uncertainty", "budget", path, "--formula", "a/b", "--correlation", "a, b = 0.5", "--trials", 0)
    assert budget["uncertainty"] == approx(0.0721110, rel=1e-5)
    for text, message in [
        ("quantity,value,expanded uncertainty\na,1,2\n", "coverage factor"),
        ("quantity,value,uncertainty,half-width\na,1,2,3\n", "exactly one"),
        ("quantity,value,uncertainty\na,,2\n", "needs a value"),
    ]:
        assert message in cli.refused("uncertainty", "budget", file(text), "--formula", "a")


def test_a_control_chart_from_dated_errors(cli, file):
    errors = zip([0, 180, 360, 540, 720], [0.02, 0.11, 0.17, 0.29, 0.36], strict=True)
    rows = [f"{datetime.date(2020, 1, 1) + datetime.timedelta(days)},{error}" for days, error in errors]
    chart = cli.json("customary", "control-chart", file("\n".join(["date,error", *rows[::-1]])), "--tolerance", 0.5)
    assert chart["interval_hours"] / 24 == approx(871.041, rel=1e-5)
    assert "never to be adjusted" in chart["warnings"][0]


def test_the_comparison_of_a_family_agrees_with_the_interval_command(cli, examples):
    path, settings = examples / "fleet-history.csv", ("--verify", "1w", "--restore", "3w", "--family", "Balances")
    advice = cli.json("interval", "--history", path, *settings)["rounded"]
    ours = cli.json("customary", "compare", path, *settings)["methods"][0]
    assert (ours["interval_hours"], ours["readiness"]) == approx((advice["interval_hours"], advice["readiness"]))


@pytest.mark.parametrize("verify", ["verify_days", "Verify days", "verify_d", "verify/days", "Verify [d]"])
def test_a_system_heading_keeps_its_unit_however_it_is_joined(cli, file, verify):
    path = file(f"channel,{verify},restore,beta_pct,mean_months,sd_h\na,2,72,0.5,24,900\n")
    plan = plan_system([Channel("a", Service(48, 72, beta=0.005), mean=17532, sd=900)], 0, base=1000, every=[1])
    assert cli.json("system", path, "--setup", 0, "--base", 1000, "--every", 1)["readiness"] == approx(plan.readiness)


@pytest.mark.parametrize("header", ["verify (working days),life", "verify,life (months)"])
def test_a_system_heading_whose_unit_cannot_be_applied_is_refused(cli, file, header):
    assert "heading" in cli.refused(
        "system", file(f"channel,restore,{header}\na,9,2,exponential:mean=36\n"), "--setup", 1
    )


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("value,Uncertainty (k=2)", "coverage factor"),
        ("value,Uncertainty (95%)", "coverage factor"),
        ("value,Uncertainty (%)", "relative"),
        ("value [V],half-width [mV]", "different units"),
    ],
)
def test_a_budget_heading_that_changes_the_meaning_is_not_ignored(cli, file, header, message):
    assert message in cli.refused("uncertainty", "budget", file(f"quantity,{header}\na,10,0.3\n"))


@pytest.mark.parametrize(
    "header",
    [
        "value,Uncertainty (k=1)",
        "value (%),uncertainty (%)",
        "value,uncertainty (mV)",
        "Estimate (xi),Uncertainty (ui)",
    ],
)
def test_a_budget_heading_that_only_repeats_the_meaning_is_read(cli, file, header):
    assert (
        cli.json("uncertainty", "budget", file(f"quantity,{header}\na,10,0.3\n"), "--trials", 0)["uncertainty"] == 0.3
    )


def test_readings_with_thousands_marks_are_not_split(cli, file):
    budget = cli.json("uncertainty", "budget", file('quantity,readings\na,"1,000.5 1,000.7"\n'), "--trials", 0)
    assert budget["value"] == approx(1000.6)


def test_drift_tells_as_found_from_as_left_and_states_its_target_in_full(cli, file):
    rows = "".join(f"{2020 + year}-01-01,0.0{year},0.{3 + year % 2}\n" for year in range(6))
    settings = ("--tolerance", 2, "--target", "97.5%")
    plain = cli.text("customary", "drift", file(f"date,as left,as found\n{rows}"), *settings)
    assert "97.5% band" in plain
    assert cli.text("customary", "drift", file(f"date,Error (as left),Error (as found)\n{rows}"), *settings) == plain
    unlike = file(f"date,as left (mV),as found (V)\n{rows}")
    assert "different units" in cli.refused("customary", "drift", unlike, *settings)

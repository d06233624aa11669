import json
import re

from playwright.sync_api import expect


def months_advised(app):
    return float(re.search(r"Verify every ([\d.]+) months", app.verdict.inner_text())[1])


def test_from_an_uploaded_history_to_an_interval(app, examples, tmp_path):
    app.open("interval")
    expect(app.verdict).to_contain_text("of 60 instruments")
    expect(app.charts).to_have_count(4)

    app.upload(examples / "fleet-history.csv")
    expect(app.verdict).to_contain_text("of 198 instruments")
    expect(app.body).to_contain_text("Still as in the example: “Verification takes”")
    app.choose("Family", "Pressure gauges")
    expect(app.verdict).to_contain_text("of 36 instruments")
    before = months_advised(app)

    app.fill("Verification takes", "4w")
    expect(app.body).not_to_contain_text("Still as in the example: “Verification takes”")
    assert months_advised(app) > before

    answer = json.loads(app.download("JSON"))
    assert (answer["basis"], answer["service"]["verify_hours"]) == ("posterior", 672)
    assert answer["rounded"]["interval_hours"] == months_advised(app) * 730.5
    assert app.download("PDF report").startswith(b"%PDF")

    advised = f"{months_advised(app):g} months"
    app.click("Customary methods")
    expect(app.verdict).to_contain_text(advised)
    app.go("Calibration", "Verification interval")

    broken = tmp_path / "broken.csv"
    broken.write_text("instrument,date,result\nA,2020-01-15,pass\nA,2021-01-20,pas\n")
    app.upload(broken)
    expect(app.error).to_contain_text("broken.csv, row 3, column “result”: The result “pas”")
    expect(app.verdict).to_have_count(0)


def test_the_other_two_ways_in(app):
    app.open("interval")
    app.click("I know the law")
    expect(app.body).to_contain_text("Weibull, shape 2, scale 4 years")
    app.click("I know only mean and spread")
    expect(app.verdict).to_contain_text("ready at least")
    app.fill("Spread of life", "")
    expect(app.error).to_contain_text("Give “Spread of life”")


def test_from_pooled_records_to_a_fleet_plan_within_a_budget(app, examples):
    app.open("interval")
    app.upload(examples / "fleet-history.csv")
    app.fill("Repair takes", "2w")
    app.click("Plan each family")
    expect(app.field("Repair takes")).to_have_value("2w")
    app.fill("Verifications a year, at most", "200")
    expect(app.verdict).to_contain_text("The budget decides")

    app.click("Terms for one family")
    app.page.get_by_test_id("stPopoverBody").get_by_label("Longest interval allowed", exact=True).fill("3mo")
    app.click("Apply")
    expect(app.body.get_by_role("row", name=re.compile("^Balances")).first).to_contain_text("at its limit")

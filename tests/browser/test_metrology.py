from playwright.sync_api import expect


def test_a_metrologist_goes_from_a_budget_to_an_interval(app):
    app.open("uncertainty")
    expect(app.verdict).to_contain_text("I = 10.0010 ± 0.0058 A")
    app.click("Find the decision risk")
    expect(app.field("Standard uncertainty")).to_have_value("0.002936")
    app.fill("Tolerance, ±", "0.01468")
    expect(app.verdict).to_contain_text("1.95% of all items are accepted")
    app.click("Use for an interval")
    expect(app.verdict).to_contain_text("Verify every")
    expect(app.field("Unfit but passed (beta)")).to_have_value("19.53%")


def test_an_engineer_scores_a_plan_of_stops(app):
    app.open("system")
    expect(app.verdict).to_contain_text("Stop every 7 weeks")
    app.fill("Verify at every nth stop", "1,2")
    expect(app.error).to_contain_text("needs 8 multiples")

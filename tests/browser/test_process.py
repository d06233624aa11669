import numpy as np
from playwright.sync_api import expect


def test_an_upload_is_charted_and_carried_on_to_capability(app, tmp_path):
    values = np.random.default_rng(2).normal(7.25, 0.02, 120)
    values[80:84] += 0.08
    rows = [f"L{30 - row // 4};{value:.3f}".replace(".", ",") for row, value in enumerate(values)]
    file = tmp_path / "валы.csv"
    file.write_text("\n".join(["Партия;Размер", *rows]), encoding="cp1251")
    app.open("control-chart")
    expect(app.verdict).to_contain_text("first at point 35")
    app.upload(file)
    expect(app.verdict).to_contain_text("point 21 (L10)")
    expect(app.verdict).to_contain_text("Chosen for these data: X-bar and R chart")
    expect(app.charts).to_have_count(2)
    app.choose("Chart", "Median and R")
    expect(app.body).to_contain_text("Suggested for these data: X-bar and R chart")
    app.click("Capability")
    expect(app.error).to_contain_text("needs a tolerance")
    app.fill("Upper limit", "7,4")
    expect(app.verdict).to_contain_text("Not stable")
    expect(app.charts).to_have_count(4)


def test_a_chart_of_100_000_points_appears(app, tmp_path):
    file = tmp_path / "long.csv"
    np.savetxt(file, np.random.default_rng(0).normal(25, 0.01, 100_000), "%.4f", header="Width", comments="")
    app.open("control-chart")
    app.upload(file)
    expect(app.body).to_contain_text("All 100,000 points were judged")
    expect(app.charts).to_have_count(2)


def test_a_characteristic_is_set_up_fed_frozen_and_its_signal_closed(visit, own_server, cli, tmp_path):
    file = tmp_path / "bores.csv"
    np.savetxt(file, np.random.default_rng(2).normal(7.25, 0.02, 75), "%.3f", header="Bore", comments="")
    name = "<b>Bore</b> ![](x)"
    app = visit(own_server)
    app.open("monitoring")
    app.fill("Name", name)
    app.fill("Subgroup size", "3")
    app.click("Add the characteristic")
    expect(app.verdict).to_contain_text(f"“{name}” has no limits yet")
    app.click("Append a file")
    app.upload(file)
    app.click("Append and check")
    expect(app.verdict).to_contain_text("25 subgroups are stored")
    app.click("Limits")
    app.click("Freeze these limits")
    expect(app.body).to_contain_text("Version 1 of the limits is frozen")

    app.field("Readings").fill("7,25 7,26 7,24")
    app.field("Readings").press("Enter")
    expect(app.verdict).to_contain_text("Subgroup 26 is stored: no signal")
    expect(app.field("Readings")).to_have_value("")
    app.fill("Readings", "7,35 7,36 7,34")
    app.click("Store and check")
    expect(app.verdict).to_contain_text("Subgroup 27 is stored, and it signals")
    app.fill("Cause", "Worn reamer")
    app.click("Close the signals")
    expect(app.error).to_contain_text("Action")
    app.fill("Action", "Reamer changed")
    app.click("Close the signals")
    expect(app.verdict).to_contain_text("has no open signal")

    record = cli.json("process", "show", name)
    assert record["recent"][-2]["values"] == [7.25, 7.26, 7.24]
    assert [(signal["subgroup"], signal["cause"]) for signal in record["closed"]] == [(27, "Worn reamer")]

import json

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats


def test_from_a_file_of_lives_to_a_law_to_an_interval(app, tmp_path):
    lives = (900 * np.random.default_rng(1).weibull(2.5, 50)).round()
    ages, working = np.minimum(lives, 1000), lives > 1000
    rows = (f"{age:g};{'running' if alive else 'failed'}" for age, alive in zip(ages, working, strict=True))
    (tmp_path / "lives.csv").write_text("\n".join(["Age, days;Status", *rows]))
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(ages, working), floc=0)

    app.open("life")
    app.upload(tmp_path / "lives.csv")
    expect(app.verdict).to_contain_text(f"{stats.weibull_min.mean(shape, scale=scale):.1f} days")
    expect(app.body).to_contain_text("The items wear out")
    expect(app.charts).to_have_count(3)

    app.click("Find the verification interval")
    expect(app.verdict).to_contain_text("Verify every")
    used = json.loads(app.download("JSON"))
    assert used["law"]["parameters"] == pytest.approx({"shape": shape, "scale": 24 * scale}, rel=1e-4)


def test_lives_with_no_failure_get_the_reason_and_a_bound(app, tmp_path):
    (tmp_path / "sound.csv").write_text("hours,failed,count\n100,0,59\n")
    app.open("life")
    app.upload(tmp_path / "sound.csv")
    expect(app.error).to_contain_text("no failures")
    expect(app.error).to_contain_text("at least 1,969 hours")


def test_a_state_graph_is_drawn_and_solved(app, tmp_path):
    (tmp_path / "graph.csv").write_text("from,to,rate\nworking,broken,0.01\nbroken,working,0.09\n")
    app.open("systems")
    app.click("Your own state graph")
    expect(app.verdict).to_contain_text("The system is up")
    app.upload(tmp_path / "graph.csv")
    expect(app.error).to_contain_text("Down states")
    app.choose("Down states", "broken")
    expect(app.verdict).to_contain_text("up 90.0% of the time")
    expect(app.page.locator("img.gw-diagram")).to_be_visible()

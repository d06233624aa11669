import pytest
from playwright.sync_api import expect

from spc.tools import fishbone
from ui.analyses.tools.fishbone_drawing import diagram

TOOLS = "Quality tools"


def test_one_defect_through_the_seven_tools(app, examples):
    app.open("check-sheet")
    app.upload(examples / "cover-defects.csv")
    expect(app.verdict).to_contain_text("“Sink marks” is the most frequent")
    app.click("Rank in a Pareto chart")
    expect(app.verdict).to_contain_text("“Sink marks” comes first")

    app.click("Find causes of the top defect")
    expect(app.verdict).to_contain_text("No causes of “Sink marks”")
    app.fill("Outline", app.field("Outline").input_value().replace("Machine\n", "Machine\n    Worn check ring [5]\n"))
    expect(app.verdict).to_contain_text("“Worn check ring”, under “Machine”, is the main suspect")

    app.go(TOOLS, "Histogram")
    app.upload(examples / "cover-weights.csv")
    expect(app.verdict).to_contain_text("two peaks")
    app.click("Stratify to find the factor")
    expect(app.verdict).to_contain_text("“Press” explains")
    app.click("Relate it to a setting")
    expect(app.verdict).to_contain_text("“Weight, g” rises as “Holding pressure, bar” rises")
    expect(app.charts.first).to_be_visible()

    app.go("Process control", "Control chart")
    app.upload(examples / "cover-after-repair.csv")
    expect(app.verdict).to_contain_text("In control")

    app.go(TOOLS, "Fishbone")
    expect(app.verdict).to_contain_text("Worn check ring")


def test_taps_and_votes_survive_a_reload_and_saving(visit, own_server):
    app = visit(own_server, width=820)
    app.open("check-sheet")
    app.click("Tap to count")
    flash = app.page.get_by_role("button", name="Count Flash")
    assert flash.bounding_box()["height"] >= 48
    flash.click(click_count=12, delay=15)
    app.page.get_by_role("button", name="Night").click()
    app.page.get_by_role("button", name="Count Other").click(click_count=3)
    app.page.get_by_role("button", name="Undo").click()
    counted = "“Flash” is the most frequent, with 12 of 14"
    expect(app.verdict).to_contain_text(counted)
    app.click("Measured values")
    app.click("Tap to count")
    expect(app.page.get_by_role("button", name="Count Short shot")).to_be_visible()
    app.page.reload()
    expect(app.verdict).to_contain_text(counted)
    save(app, "Line 1")

    app.open("fishbone")
    app.click("Vote")
    app.choose("Cause to vote for", "Machine / Oil runs hot")
    app.field("Votes to add").fill("30")
    app.click("Add votes")
    app.page.keyboard.press("Escape")
    app.click("Plan")
    app.choose("Cause to act on", "Machine / Oil runs hot")
    app.field("What").fill("Clean the cooler")
    app.click("Add action")
    app.page.keyboard.press("Escape")
    save(app, "Oil")

    reopen(app, "Oil")
    expect(app.verdict).to_contain_text("“Oil runs hot”, under “Machine”, is the main suspect, with 30 of 50")
    expect(app.page.get_by_role("cell", name="Clean the cooler")).to_be_visible()
    reopen(app, "Line 1")
    expect(app.verdict).to_contain_text(counted)
    flash.click()
    expect(app.verdict).to_contain_text("13 of 15")
    app.click("Rank in a Pareto chart")
    expect(app.verdict).to_contain_text("“Flash” comes first, with 86.7%")


def save(app, name):
    app.click("Save")
    app.field("Name of the analysis").fill(name)
    app.click("Save analysis")


def reopen(app, name):
    app.open("saved")
    app.choose("Analysis", name)
    app.click("Open")


@pytest.mark.parametrize("cause", ["Недостаточное давление выдержки из-за износа клапана", "WORN MOULD, WARM WATER"])
def test_drawn_fishbone_labels_do_not_touch(browser, cause):
    bone = f" Оборудование и оснастка\n  {cause} [12]\n   {cause}\n    {cause}\n  Oil\n"
    page = browser.new_page()
    page.set_content(diagram(fishbone(f"{cause}\n{bone * 5}")))
    boxes = [text.bounding_box() for text in page.locator("text").all()]
    page.close()
    assert len(boxes) > 25
    for place, a in enumerate(boxes):
        for b in boxes[:place]:
            assert any(
                a[at] + a[size] <= b[at] + 1 or b[at] + b[size] <= a[at] + 1
                for at, size in (("x", "width"), ("y", "height"))
            )

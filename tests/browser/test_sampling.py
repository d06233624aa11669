import io

from playwright.sync_api import expect
from pypdf import PdfReader


def test_an_inspector_gets_a_plan_and_a_decision(app):
    app.open("inspect")
    expect(app.verdict).to_contain_text("Take 80, accept on 2 or fewer.")
    app.fill("AQL, percent", "2")
    expect(app.error).to_contain_text("use 1.5 or 2.5")
    app.fill("AQL, percent", "0,65")
    app.fill("Defectives found", "2")
    expect(app.verdict).to_contain_text("Reject the lot: 2 defectives in 80")


def test_an_engineer_designs_compares_and_inspects(app):
    app.open("plans")
    app.click("Add to comparison")
    app.choose("Kind of plan", "Double sample")
    app.click("Add to comparison")
    expect(app.body).to_contain_text("n=110 Ac=3")
    expect(app.charts.first).to_contain_text("n=67,67")
    app.click("From two risks")
    app.click("Inspect by this plan")
    app.fill("Defectives in each sample", "2")
    expect(app.verdict).to_contain_text("Take 67 more")


def record(app, number, found):
    app.fill("Lot size", "1000")
    app.field("Lot number").fill(number)
    app.field("Defectives found").fill(found)
    app.click("Decide and record")


def test_recorded_lots_tighten_inspection_until_one_is_corrected(visit, own_server, cli):
    app, supply = visit(own_server), ("<b>x</b>", "![](x)")
    app.open("lots")
    app.field("Supplier").fill(supply[0])
    app.field("Part").fill(supply[1])
    app.click("Add")
    expect(app.body).to_contain_text("![](x) from <b>x</b>")
    app.fill("Lot size", "2.000")
    expect(app.error).to_contain_text("digits alone")
    record(app, "=1+1", "3")
    expect(app.verdict).to_contain_text("Lot “=1+1” is rejected")
    assert "<b>x</b>" in PdfReader(io.BytesIO(app.download("Defect tag"))).pages[0].extract_text()

    app.fill("Lot size", "1000")
    cli.text("lot", "add", *supply, "B", "--lot", 1000, "--found", 4, "--date", "2026-01-05")
    app.field("Lot number").fill("C")
    app.field("Defectives found").fill("2")
    app.click("Decide and record")
    expect(app.error).to_contain_text("The plan changed")
    expect(app.verdict).to_contain_text("Take 80, accept on 1 or fewer.")

    app.click("History")
    expect(app.verdict).to_contain_text("The next lot gets tightened inspection.")
    app.choose("Open a lot", "B, 2026-01-05")
    app.field("Defectives found").fill("1")
    app.field("Reason").fill("Recounted")
    app.click("Correct the lot")
    expect(app.verdict).to_contain_text("The next lot gets normal inspection.")
    app.click("Void")
    app.field("Why it is void").fill("Another part")
    app.click("Void this lot")
    assert [row["lot_number"] for row in cli.json("lot", "list", *supply)["lots"]] == ["=1+1"]

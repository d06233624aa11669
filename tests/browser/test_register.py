"""Journeys through the Today page and the register."""

import json

from playwright.sync_api import expect

from qcore.store import Store, accounts, local_actor

PASSWORD = "plum anchor violet"
NAMES = ("<b>x</b>", "![](x)", "=1+1")


def test_from_an_empty_app_through_the_demo_plant_to_an_accepted_plan(own_server, visit, cli):
    app = visit(own_server)
    app.open()
    expect(app.verdict).to_contain_text("Welcome")
    app.click("Load the demo plant")
    expect(app.verdict).to_contain_text("must not be used")
    app.click("Recall")
    expect(app.verdict).to_contain_text("“DEMO-REF-01” failed")
    app.click("Families and intervals")
    app.choose("Open a family", "Demo torque wrenches")
    app.click("Accept")
    app.click("Accept the interval")
    expect(app.body).to_contain_text("Accepted intervals")

    app.click("All families")
    app.click("Plan all families")
    app.fill("Verifications a year, at most", "150")
    plan = json.loads(app.download("JSON"))
    assert 100 < plan["verifications_per_year"] <= 150
    app.click("Accept")
    app.click("Accept the plan")
    expect(app.body).to_contain_text("The plan is accepted for 5 families")
    stored = cli.json("register", "family", "list")["families"]
    assert [row["interval_hours"] for row in stored] == [row["interval_hours"] for row in plan["families"]]

    app.go("", "Today")
    app.click("Remove the demo plant")
    expect(app.verdict).to_contain_text("Welcome")


def test_records_survive_a_restart_names_stay_text_and_a_viewer_cannot_write(own_server, visit, cli, tmp_path):
    file = tmp_path / "history.csv"
    rows = "".join(f"{name};{name};31.01.2024;OK;{name};1mo\n" for name in NAMES)
    file.write_text(f"Instrument;Family;Date;Result;Location;Family interval\n{rows}")
    app = visit(own_server)
    app.open("register")
    app.click("Import a history")
    app.upload(file)
    expect(app.verdict).to_contain_text("would add 3 verifications")
    assert cli.json("register", "list")["total"] == 0
    app.click("Import 3 verifications")

    app.click("Due list")
    app.choose("Record a verification for", "![](x)")
    app.click("Save the verification")
    expect(app.error).to_contain_text("Give “As found”")
    app.choose("As found", "fail: out of tolerance")
    app.click("Save the verification")
    expect(app.verdict).to_contain_text("Do not use “![](x)”")

    app.click("Change its details")
    cli.text("register", "change", "![](x)", "--owner", "Assembly", "--reason", "Moved")
    app.fill("Location", "Store")
    app.fill("Reason", "Put away")
    app.click("Save the changes")
    expect(app.error).to_contain_text("Nothing was overwritten")
    expect(app.verdict).to_contain_text("Location: ![](x) · Owner: Assembly")

    with Store() as store:
        accounts.add(store, local_actor(), "Kim", PASSWORD, "admin")
        accounts.add(store, local_actor(), "Lee", PASSWORD, "viewer")
    own_server.stop()
    own_server.start()
    app.page.goto(own_server.url)
    app.sign_in("Lee", PASSWORD)
    for name in NAMES:
        expect(app.page.locator(".gw-grid")).to_contain_text(name)
    assert app.body.locator("img, .gw-grid b").count() == 0
    expect(app.body).not_to_contain_text("Load the demo plant")
    app.go("Calibration", "Instrument register")
    expect(app.body).not_to_contain_text("Add an instrument")
    app.choose("Open an instrument", "=1+1")
    expect(app.page.locator(".gw-figures")).to_contain_text("2024-02-29")
    expect(app.body).not_to_contain_text("Record a verification")
    app.click("Import and export")
    expect(app.body).not_to_contain_text("Import a history")
    assert b"\n'=1+1,'=1+1,2024-01-31,pass" in app.download("CSV file")

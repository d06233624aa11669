"""Journeys through data, saved analyses and accounts."""

import json

from playwright.sync_api import expect

from qcore.store import Store, accounts, local_actor

PASSWORD = "plum anchor violet"
AWKWARD = "<b>x</b> ![](x) =1+1 *a* :red[b]"


def test_a_saved_analysis_reopens_after_a_restart_and_names_stay_text(own_server, visit, tmp_path):
    file = tmp_path / "bores.csv"
    file.write_text(f"Bores, line 2\n\n{AWKWARD};Note\n" + "".join(f"7,{20 + i * 7 % 10};ok\n" for i in range(30)))
    app = visit(own_server)
    app.open("capability")
    app.upload(file)
    expect(app.error).to_be_visible()  # the example's tolerance must not be applied to other data
    app.fill("Upper limit", "7,4")
    result = json.loads(app.download("JSON"))
    assert abs(result["mean"] - 7.245) < 1e-9

    app.click("Save")
    app.fill("Name of the analysis", AWKWARD)
    app.click("Save analysis")
    expect(app.body).to_contain_text(f"Saved as “{AWKWARD}”")
    app.go("Process control", "Control chart")
    expect(app.body).to_contain_text("Using bores.csv")

    own_server.stop()
    own_server.start()
    app.open("saved")
    expect(app.page.locator(".gw-grid")).to_contain_text(AWKWARD)
    assert app.body.locator("img, .gw-grid b").count() == 0
    app.click("Open")
    expect(app.field("Upper limit")).to_have_value("7.4")
    assert json.loads(app.download("JSON"))["cpk"] == result["cpk"]
    app.click("Paste")
    app.fill("Cells from a spreadsheet", "Length\n" + "".join(f"7.{20 + i * 3 % 10}\n" for i in range(30)))
    expect(app.field("Upper limit")).to_have_value("")  # nor one measurement's limit to another
    app.go("Data", "Audit trail")
    expect(app.page.locator(".gw-grid")).to_contain_text("bores.csv")


def test_a_wrong_guess_can_be_overridden_on_the_page(app):
    app.open("control-chart")
    app.click("Paste")
    app.fill("Cells from a spreadsheet", "mass\tline\n" + "".join(f"1,{200 + i * 7 % 10}\tA\n" for i in range(30)))
    expect(app.page.locator(".gw-figures")).to_contain_text("1.2045")
    app.click("How the data was read")
    app.choose("Decimal mark", "point: 7.25")
    expect(app.page.locator(".gw-figures")).to_contain_text("1,204.5")


def test_accounts_guard_pages_downloads_and_writing(own_server, visit):
    admin = visit(own_server)
    admin.open("accounts")
    for label, text in (("Name", "Kim"), ("New password", PASSWORD), ("The same again", PASSWORD)):
        admin.fill(label, text)
    admin.click("Add account")
    expect(admin.body).to_contain_text("You are signed out")
    with Store() as store:
        accounts.add(store, local_actor(), "Lee", PASSWORD, "viewer")

    viewer = visit(own_server)
    viewer.page.goto(f"{own_server.url}/capability")
    viewer.sign_in("Lee", "not the password")
    expect(viewer.page.get_by_role("alert")).to_contain_text("wrong")
    viewer.sign_in("Lee", PASSWORD)
    expect(viewer.verdict).to_be_visible()
    assert "gaugewise_token" not in viewer.page.evaluate("document.cookie")
    assert viewer.page.get_by_role("button", name="Save").count() == 0

    viewer.click("Download")
    with viewer.page.expect_download() as download:
        viewer.page.get_by_role("button", name="JSON").click()
    assert admin.page.request.get(download.value.url).status == 401

    with Store() as store:
        accounts.set_disabled(store, local_actor(), "Lee", True)
    viewer.page.keyboard.press("Escape")
    viewer.click("File")
    expect(viewer.body).to_contain_text("You are signed out")

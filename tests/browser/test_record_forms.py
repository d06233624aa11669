"""Two people at one record: the second is told, and nothing is overwritten."""

from playwright.sync_api import expect


def test_the_second_of_two_people_is_told(visit, own_server, cli):
    cli.text("process", "add", "Bore", "--chart", "i-mr")
    cli.text("process", "freeze", "Bore", "--center", 0, "--sigma", 1)
    cli.text("process", "enter", "Bore", 9)
    app = visit(own_server)
    app.open("monitoring")
    app.fill("Cause", "Mine")
    app.fill("Action", "Mine")
    cli.text("process", "close", "Bore", "--cause", "Theirs", "--action", "Theirs")
    app.click("Close the signals")
    expect(app.error).to_contain_text("Someone else closed these signals first")

    app.click("Set-up")
    cli.text("process", "change", "Bore", "--usl", 5, "--reason", "New drawing")
    app.fill("Unit", "mm")
    expect(app.body).to_contain_text("Someone has changed this since you opened it")
    app.fill("Reason", "Unit added")
    app.click("Store the changes")
    expect(app.error).to_contain_text("Nothing was overwritten")
    expect(app.field("Upper limit")).to_have_value("5")

    # A form that was left and opened again starts from the record as it is by then.
    app.click("Enter")
    cli.text("process", "change", "Bore", "--lsl", -5, "--reason", "Newer drawing")
    app.click("Set-up")
    app.fill("Unit", "mm")
    app.fill("Reason", "Unit added")
    app.click("Store the changes")
    record = cli.json("process", "show", "Bore")
    assert (record["unit"], record["lsl"], record["usl"], record["closed"][0]["cause"]) == ("mm", -5, 5, "Theirs")

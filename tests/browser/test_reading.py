from playwright.sync_api import expect


def test_a_row_taken_for_a_total_can_be_kept(app):
    app.open("pareto")
    app.click("Paste")
    app.fill("Cells from a spreadsheet", "Category\tCount\nGood\t3\nPoor\t4\nAverage\t9\n")
    expect(app.page.get_by_text("Left out as totals or notes")).to_be_visible()
    app.click("How the data was read")
    app.page.get_by_text("Keep all rows", exact=True).click()
    expect(app.page.get_by_text("“Average” comes first")).to_be_visible()

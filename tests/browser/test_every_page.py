from playwright.sync_api import expect

from ui.app.navigation import pages


def test_every_page_opens_and_every_analysis_shows_a_verdict_on_its_example(app):
    app.open()
    for page, _ in pages().values():
        app.go(page.section, page.title)
        for tab in page.tabs:
            if len(page.tabs) > 1:
                app.click(tab.label)
            assert app.error.count() == 0, f"{page.title}, {tab.label}: {app.error.inner_text()}"
            expect(app.verdict, f"{page.title}, {tab.label}").to_be_visible()

import io
from datetime import UTC, datetime

import pypdf
from playwright.sync_api import expect

from qcore.store import Store, local_actor
from tests.browser.driver import Server
from ui.reports.definition import add_report

TITLE = "Отчёт <b>x</b> ![](x)"


def test_compose_preview_schedule_run_and_download(visit, cli, tmp_path, monkeypatch):
    server = Server(tmp_path, {"GAUGEWISE_REPORT_ROOT": str(tmp_path / "root"), "GAUGEWISE_SMTP_HOST": ""})
    monkeypatch.setenv("GAUGEWISE_DB", server.database)
    with server:
        app = visit(server)
        app.open("reports")
        app.fill("Name", "Month end")
        app.fill("Title", TITLE)
        app.choose("Sections", "Interval review")
        app.click("Preview")
        preview = app.page.frame_locator("iframe")
        expect(preview.locator("h1")).to_have_text(TITLE)
        expect(preview.locator("h2").last).to_have_text("Interval review")
        assert cli.json("report", "history")["runs"] == []

        app.choose("Runs", "Monthly")
        app.choose("On day", "Last")
        app.choose("Time zone", "Europe/Kyiv")
        app.fill("Folder", "../elsewhere")
        app.click("Save report")
        expect(app.error).to_contain_text("inside the reports folder")
        app.fill("Folder", "monthly")
        app.click("Save report")
        [report] = cli.json("report", "list")["reports"]
        assert (report["cron"], report["time_zone"]) == ("0 7 L * *", "Europe/Kyiv")
        for run in report["next_runs"]:
            expect(app.body).to_contain_text(f"{run[:10]} 07:00")

        app.click("Run now")
        expect(app.body).to_contain_text("Run 1 of “Month end”: done.")
        app.go("Reports", "Report history")
        pdf = app.download("PDF")
    assert [path.read_bytes() for path in (tmp_path / "root" / "monthly").iterdir()] == [pdf]
    assert TITLE in pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()


def test_the_server_sends_what_is_due_by_itself_and_today_shows_the_trouble(visit, tmp_path):
    server = Server(tmp_path)
    report = {"name": "Yearly", "sections": [{"kind": "saved", "id": 7}], "formats": ["html"], "cron": "@yearly"}
    with Store(server.database) as store:
        add_report(store, local_actor(), report, now=datetime(2020, 6, 1, tzinfo=UTC))
    with server:
        app = visit(server)
        for _ in range(20):
            app.open("report-history")
            if "Needs attention" in app.body.inner_text():
                break
        app.go("", "Today")
        expect(app.body).to_contain_text("This saved analysis has been removed")
        app.go("Reports", "Report history")
        app.click("Dismiss")
        expect(app.body).not_to_contain_text("Needs attention")

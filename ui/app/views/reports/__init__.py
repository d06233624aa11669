from ui.app.navigation import Page

PAGES = [
    Page(
        "Reports",
        "Scheduled reports",
        "reports",
        "schedule_send",
        "Put results together, and have them sent by mail or to a folder when they are due.",
        render="page:render",
        order=10,
    ),
    Page(
        "Reports",
        "Report history",
        "report-history",
        "history",
        "Every run, where it went, and its files as they were sent.",
        render="history:render",
        order=20,
    ),
]

from ui.app.navigation import Page

PAGES = [
    Page(
        "Data",
        "Data sets",
        "data-sets",
        "table",
        "Tables kept for any page or report to use.",
        render="data_sets:render",
    ),
    Page("Data", "Saved analyses", "saved", "bookmarks", "Reopen an analysis as it was left.", render="saved:render"),
    Page("Data", "Audit trail", "audit", "history", "Who changed what, when and why.", render="audit:render"),
    Page("Data", "Accounts", "accounts", "group", "Who may sign in, and what they may do.", render="accounts:render"),
]

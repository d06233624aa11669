from ui.app.navigation import Page

PAGES = [
    Page("", "Today", "today", "today", "What is due, what signalled and what was rejected.", render="page:render")
]

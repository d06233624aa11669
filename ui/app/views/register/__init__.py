from ui.app.navigation import Page

PAGES = [
    Page(
        "Calibration",
        "Instrument register",
        "register",
        "straighten",
        "Your instruments and standards: their verifications, due dates and intervals.",
        render="page:render",
        order=5,
    )
]

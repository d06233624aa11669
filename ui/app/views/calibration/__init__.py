from ui.app.navigation import Page, Tab

# Listing the pages must not load the analysis, so these repeat its groups of options; a test keeps them in step.
RECORDS = (
    *("family", "law", "maker_life", "instrument_column", "date_column", "result_column", "family_column"),
    *("adjusted_column", "error_column", "tolerance", "tolerance_column", "pass_word", "fail_word"),
)
LAW = ("life",)
MOMENTS = ("mean", "sd", "wear_out")

PAGES = [
    Page(
        "Calibration",
        "Verification interval",
        "interval",
        "event_repeat",
        "How often should an instrument be verified, so that it is in service and in tolerance as much as possible?",
        (
            Tab("I have records", "interval", hide=LAW + MOMENTS),
            Tab(
                "I know the law",
                "interval",
                hide=RECORDS + MOMENTS,
                table=False,
                start={"life": "weibull:shape=2,scale=4y"},
                about="a transmitter that wears out, typically in four years.",
            ),
            Tab(
                "I know only mean and spread",
                "interval",
                hide=RECORDS + LAW,
                table=False,
                start={"mean": "4y", "sd": "1y"},
                about="a new design, for which the maker gives only the mean life and its spread.",
            ),
        ),
        render="interval:interval_page",
        order=10,
    ),
    Page(
        "Calibration",
        "Fleet plan",
        "fleet-plan",
        "account_tree",
        "Which interval should each family of instruments have, with the verifications that you can afford?",
        (
            Tab("From a file", "fleet plan"),
            Tab("From the register", "fleet plan", hide=RECORDS[3:], table=False),
        ),
        render="fleet:fleet_page",
        order=20,
    ),
]

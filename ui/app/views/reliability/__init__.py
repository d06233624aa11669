"""The pages of the reliability workbench, one to a question."""

from ui.app.navigation import Page, Tab

PAGES = [
    Page(
        "Reliability",
        "Life data",
        "life",
        "hourglass_bottom",
        "How long do these items last, and do they wear out?",
        (
            Tab("Fit a law", "life fit"),
            Tab("Without a law", "life survival"),
            Tab("Counts by interval", "life table"),
            Tab("I know the law", "life law"),
            Tab("How many to observe", "reliability plan"),
        ),
        render="steps:life_page",
        order=10,
    ),
    Page(
        "Reliability",
        "Repairable items",
        "repairs",
        "build",
        "How often do they fail, and how much of the time do they work?",
        (
            Tab("From a log", "reliability repairs"),
            Tab("From totals", "reliability availability"),
            Tab("Forecast failures", "reliability renewal"),
        ),
        order=20,
    ),
    Page(
        "Reliability",
        "Systems",
        "systems",
        "account_tree",
        "How reliable is the whole, and what do spares and repair add?",
        (
            Tab("From its elements", "reliability system"),
            Tab("Identical elements", "reliability redundancy"),
            Tab("Your own state graph", "reliability markov"),
            Tab("Choose a design", "reliability design"),
        ),
        order=30,
    ),
    Page(
        "Reliability",
        "Maintenance",
        "maintenance",
        "handyman",
        "When should it be serviced, before it fails?",
        (
            Tab("By target or cost", "reliability replace"),
            Tab("By drift", "reliability drift"),
            Tab("From service records", "reliability service"),
            Tab("Group tasks", "reliability group"),
        ),
        order=40,
    ),
    Page(
        "Reliability",
        "Wear",
        "wear",
        "timelapse",
        "How much life does this part have left?",
        (
            Tab("After mixed duty", "reliability residual"),
            Tab("From a notch", "reliability wear"),
            Tab("Under stress and heat", "reliability stress"),
            Tab("Judge a symptom", "reliability symptom"),
        ),
        order=50,
    ),
    Page(
        "Reliability",
        "Software",
        "software",
        "code",
        "How many defects will the software hold, and how likely is it to fail?",
        (
            Tab("Initial defects", "reliability defects"),
            Tab("Plan the tests", "reliability testing"),
            Tab("Chance of failure", "reliability software"),
        ),
        order=60,
    ),
]

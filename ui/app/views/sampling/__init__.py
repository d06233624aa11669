"""The pages of acceptance sampling."""

from ui.app.navigation import Page, Tab

PAGES = [
    Page(
        "Sampling",
        "Inspect a lot",
        "inspect",
        "fact_check",
        "How many do I take, and does the lot pass?",
        (
            Tab("By the standard", "sampling standard"),
            Tab("Your own plan", "sampling sentence"),
            Tab("Item by item", "sampling sequential", start={"inspected": "60", "found": "1"}),
            Tab("Measurements from a file", "sampling measured", hide=("readings",)),
            Tab(
                "Typed measurements",
                "sampling measured",
                table=False,
                start={"readings": "25.01 24.98 25.03 25.00 24.97 25.02 25.04 24.99"},
                about="the lengths of 8 pins, in mm.",
            ),
        ),
        render="steps:inspect_page",
        order=10,
    ),
    Page(
        "Sampling",
        "Lot records",
        "lots",
        "inventory_2",
        "Record each lot by supplier and part. The records decide how the next one is inspected.",
        render="lots:lots_page",
        order=20,
    ),
    Page(
        "Sampling",
        "Choose a plan",
        "plans",
        "rule",
        "Which plan stops bad lots and passes good ones, at the least effort?",
        (
            Tab("From two risks", "sampling design"),
            Tab("Sequential", "sampling sequential", hide=("inspected", "found")),
            Tab("Evaluate a plan", "sampling oc"),
            Tab("Compare plans", "sampling compare"),
            Tab("Continuous flow", "sampling continuous"),
            Tab(
                "Least cost",
                "sampling economic",
                table=False,
                hide=("n",),
                start={"mean": "1.5", "sd": "1.5"},
                about="lots that average 1.5% defectives, where a defective costs as much as 60 inspections.",
            ),
            Tab("Least cost from past lots", "sampling economic", hide=("mean", "sd", "prior")),
        ),
        render="steps:plans_page",
        order=30,
    ),
    Page(
        "Sampling",
        "Review past lots",
        "lot-history",
        "history",
        "From a file of inspected lots: how strict should inspection be, and what went through?",
        (Tab("Switching rules", "sampling switching"), Tab("Quality let through", "sampling outgoing")),
        order=40,
    ),
]

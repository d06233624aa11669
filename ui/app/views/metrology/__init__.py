from ui.app.navigation import Page, Tab

PAGES = [
    Page(
        "Calibration",
        "Customary methods",
        "customary-methods",
        "rule",
        "Which interval do the methods that auditors know give, and how does it compare with our advice?",
        (
            Tab("Compare all methods", "customary compare"),
            Tab("Drift", "customary drift"),
            Tab("Control chart", "customary control-chart"),
        ),
        order=70,
    ),
    Page(
        "Calibration",
        "Multi-channel system",
        "system",
        "hub",
        "How often should a system stop for verification, and which channels should be verified at each stop?",
        (Tab("Multi-channel system", "system"),),
        order=72,
    ),
    Page(
        "Calibration",
        "Decision risk",
        "decision-risk",
        "balance",
        "How often does a verification pass a bad item or fail a good one, and what would a guard band change?",
        (Tab("Decision risk", "risk"),),
        render="steps:risk_page",
        order=74,
    ),
    Page(
        "Calibration",
        "Measurement uncertainty",
        "uncertainty",
        "functions",
        "How uncertain is a measured value, and where does that uncertainty come from?",
        (Tab("Uncertainty budget", "uncertainty budget"), Tab("Calibration line", "uncertainty line")),
        render="steps:uncertainty_page",
        order=76,
    ),
]

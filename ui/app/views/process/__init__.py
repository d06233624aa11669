"""The pages of process control."""

from ui.app.navigation import Page, Tab

_SECTION = "Process control"

PAGES = [
    Page(
        _SECTION,
        "Control chart",
        "control-chart",
        "monitoring",
        "Is the process steady, or has something changed?",
        (Tab("Control chart", "chart"),),
        render="chart:show",
        order=10,
    ),
    Page(
        _SECTION,
        "Capability",
        "capability",
        "fit_width",
        "Can the process hold its tolerance?",
        (Tab("Capability", "capability"),),
        order=20,
    ),
    Page(
        _SECTION,
        "Gauge study",
        "gauge-study",
        "straighten",
        "How much of the variation comes from measuring?",
        (Tab("Gauge study", "gauge"),),
        order=30,
    ),
    Page(
        _SECTION,
        "Monitoring",
        "monitoring",
        "notifications_active",
        "Enter the next subgroup, and see at once whether it signals.",
        render="monitoring:show",
        order=15,
    ),
]

"""The kinds of section that a report can hold. Listing them loads none.

A stored section is {"kind": one of these} with that kind's settings, or {"kind": "saved", "id": a saved analysis}.
"""

SAVED = "saved"
DAYS_AHEAD = 30

BUILT_IN = {
    "due-list": "Due list",
    "process-status": "Process status",
    "lot-summary": "Lot inspection summary",
    "interval-review": "Interval review",
}

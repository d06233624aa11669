"""The tables. A change here needs a migration: see docs/database.md."""

from qcore.store.reports_schema import Report, ReportFile, ReportRun
from qcore.store.schema.accounts import Account
from qcore.store.schema.base import AuditEntry, Record
from qcore.store.schema.lots import Lot, SamplingScheme
from qcore.store.schema.monitoring import Characteristic, Limits, Signal, Subgroup
from qcore.store.schema.register import Family, Instrument, IntervalDecision, Point, Verification
from qcore.store.schema.saved import DataSet, SavedAnalysis

__all__ = [
    "Account",
    "AuditEntry",
    "Characteristic",
    "DataSet",
    "Family",
    "Instrument",
    "IntervalDecision",
    "Limits",
    "Lot",
    "Point",
    "Record",
    "Report",
    "ReportFile",
    "ReportRun",
    "SamplingScheme",
    "SavedAnalysis",
    "Signal",
    "Subgroup",
    "Verification",
]

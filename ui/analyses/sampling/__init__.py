"""Acceptance sampling."""

from ui.catalogue import Entry

COMMANDS = {
    "sampling": Entry("Choose a sampling plan, see its risks and decide a lot."),
    "sampling standard": Entry("Look up a MIL-STD-105E plan, and decide a lot by it.", "standard:run"),
    "sampling design": Entry("Find the smallest plan that meets two risks.", "design:run"),
    "sampling sequential": Entry("Design an item-by-item plan, and decide a lot by it.", "sequential:run"),
    "sampling oc": Entry("Evaluate a single, double or multiple plan.", "evaluation:evaluate"),
    "sampling compare": Entry("Compare plans on one chart.", "evaluation:compare"),
    "sampling sentence": Entry("Decide a lot from the defectives found under your own plan.", "sentence:counted"),
    "sampling measured": Entry("Decide a lot from a sample's measurements.", "sentence:measured"),
    "sampling switching": Entry("Run the MIL-STD-105E switching rules over past lots.", "history:switching"),
    "sampling outgoing": Entry("Estimate from past lots how many defectives went through.", "history:outgoing"),
    "sampling continuous": Entry("Design or evaluate a CSP-1 plan for a flow of items.", "continuous:run"),
    "sampling economic": Entry("Find the plan with the least expected cost.", "economic:run"),
}

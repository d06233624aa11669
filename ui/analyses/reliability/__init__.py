"""Life data and the reliability workbench."""

from ui.catalogue import Entry

COMMANDS = {
    "life": Entry("Analyse lives: failures, and items still working."),
    "life fit": Entry("Fit a life law, with bounds, B-lives and a ranking of laws.", "fit:run"),
    "life survival": Entry("Estimate survival with no law: Kaplan-Meier or Turnbull.", "survival:run"),
    "life table": Entry("Build a life table from counts by interval of age.", "life_table:run"),
    "life law": Entry("Give the B-lives, reliability and residual life of a known law.", "known_law:run"),
    "reliability": Entry("Plan tests and maintenance; model repairs, systems and software."),
    "reliability plan": Entry("Find how many failures to observe, under each of five plans.", "planning:run"),
    "reliability repairs": Entry("Find MTBF, MTTR, availability and failure flow from a log.", "repairs:from_log"),
    "reliability availability": Entry("Find MTBF, availability and utilisation from totals.", "repairs:from_totals"),
    "reliability renewal": Entry("Forecast failures and availability from life and repair laws.", "renewal:run"),
    "reliability system": Entry("Join elements in series, parallel, k-out-of-n or standby.", "system:run"),
    "reliability redundancy": Entry("Weigh spares and repair for identical elements.", "states:spares"),
    "reliability markov": Entry("Solve a Markov graph from a table of rates.", "states:graph"),
    "reliability replace": Entry("Choose a service age by reliability target or least cost.", "maintenance:one_task"),
    "reliability group": Entry("Choose one interval for several maintenance tasks.", "maintenance:several_tasks"),
    "reliability drift": Entry("Choose an interval for a parameter that drifts to a limit.", "drift:run"),
    "reliability service": Entry("Choose the cheapest service interval from repair records.", "costs:service"),
    "reliability design": Entry("Choose the design with the least yearly cost.", "costs:design"),
    "reliability residual": Entry("Find the life left after mixed duty.", "wear:residual"),
    "reliability wear": Entry("Measure wear, and the life left, from a reference notch.", "wear:notch"),
    "reliability stress": Entry("Estimate life under steady stress and heat.", "wear:stress"),
    "reliability symptom": Entry("Find how sensitive a diagnostic symptom is to wear.", "wear:symptom"),
    "reliability defects": Entry("Estimate the defects in new software.", "software:defects"),
    "reliability testing": Entry("Plan a module's tests, and find what they leave.", "software:testing"),
    "reliability software": Entry("Estimate the chance that tested software fails.", "software_failure:run"),
}

"""Systems of channels, decision risk, the customary interval methods and measurement uncertainty."""

from ui.catalogue import Entry

COMMANDS = {
    "system": Entry("Plan the common verification stops of a multi-channel system.", "system:run"),
    "risk": Entry("Find the risks of false accepts and false rejects, and a guard band.", "risk:run"),
    "customary": Entry("Set intervals by the methods of NCSLI RP-1 and ILAC-G24."),
    "customary compare": Entry("Compare A3, S2, A1 and the staircase with our advice.", "comparison:run"),
    "customary drift": Entry("Set an interval from the drift between calibrations.", "drift:drift"),
    "customary control-chart": Entry("Set an interval from the errors since adjustment.", "drift:control_chart"),
    "uncertainty": Entry("Evaluate the uncertainty of a measurement."),
    "uncertainty budget": Entry("Combine uncertainties by the GUM, with a Monte Carlo check.", "budget:run"),
    "uncertainty line": Entry("Fit a calibration line, and read values back from it.", "line:run"),
}

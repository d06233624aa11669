"""Control charts, capability and gauge studies."""

from ui.catalogue import Entry

COMMANDS = {
    "chart": Entry("Draw a control chart and find its signals.", "chart:run"),
    "capability": Entry("Judge whether a process can hold its tolerance.", "capability:run"),
    "gauge": Entry("Judge a gauge by a crossed R&R study.", "gauge:run"),
}

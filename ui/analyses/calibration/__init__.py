from ui.catalogue import Entry

COMMANDS = {
    "interval": Entry("Find the best verification interval, from records, a life law or a mean life.", "interval:run"),
    "fleet": Entry("Plan verification intervals for a whole fleet."),
    "fleet plan": Entry("Give every family of instruments its interval, within a budget.", "fleet:run"),
}

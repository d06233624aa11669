"""The cause-and-effect diagram."""

from typing import Literal

from qcore import InputError
from qcore.words import percent, plural
from spc.tools import Fishbone, fishbone, template_outline
from ui.analyses.tools.wording import in_percent
from ui.analysis import Example, analysis
from ui.examples import FOLDER
from ui.options import MORE, Count, Lines, Options, option
from ui.view import Chart, Figure, Grid, View, later, view_of


class FishboneOptions(Options):
    outline: Lines | None = option(
        "Outline",
        "The effect on the first line, and each cause indented under what it causes. [5] after a cause is five "
        "votes. A line “-> what | who | when” under a cause is an action.",
        None,
        argument=True,
    )
    effect: str | None = option("Effect", "The problem, when the outline holds only causes, or for a template.", None)
    template: Literal["4m", "6m"] | None = option("Template", "Draw the usual main bones, without an outline.", None)
    top: Count = option("Causes to act on", "How many of the top causes are due an action.", 3, section=MORE)


@analysis(
    Example(
        "causes of sink marks on a moulded cover (simulated).",
        options={"outline": (FOLDER / "cover-causes.txt").read_text(encoding="utf-8")},
    )
)
def run(options: FishboneOptions) -> Fishbone:
    """OUTLINE is a text file: the effect on the first line, and each cause indented under what it causes.

    [5] after a cause is five votes. A line "-> what | who | when" under a cause is an action.
    """
    if options.outline and options.template:
        raise InputError("Give `outline` or `template`, not both.")
    if options.outline:
        return fishbone(options.outline, effect=options.effect, top=options.top)
    if not (options.template and options.effect):
        raise InputError("Give `outline`: the effect, and its causes indented below. Or start from a template.")
    return fishbone(template_outline(options.template, options.effect), top=options.top)


@view_of.register
def view(result: Fishbone) -> View:
    ranking, plan = result.ranking, result.plan
    figures = [
        Figure("Causes", f"{result.causes:,}", f"on {plural(len(result.bones), 'main bone')}", result.causes),
        Figure("Votes", f"{result.votes:,}", f"for {plural(len(ranking), 'cause')}", result.votes),
        Figure("Actions planned", f"{sum(line.what is not None for line in plan):,}"),
    ]
    if ranking:
        most = max(result.bone_votes)
        leader = result.bones[result.bone_votes.index(most)]
        figures.insert(2, Figure("Leading bone", leader, f"{percent(most / result.votes, 0)} of the votes"))
    votes = {
        "Rank": [entry.rank for entry in ranking],
        "Cause": [entry.cause for entry in ranking],
        "Under": [" / ".join(entry.path) for entry in ranking],
        "Votes": [entry.votes for entry in ranking],
        "Share, %": [100 * entry.share for entry in ranking],
    }
    actions = {
        "Cause": [line.cause for line in plan],
        "What": [line.what for line in plan],
        "Who": [line.who for line in plan],
        "When": [line.when for line in plan],
    }
    bones = Grid("Main bones", {"Bone": result.bones, "Votes": result.bone_votes}, detail=bool(ranking))
    caption = "Votes are in brackets, and the top causes in red." if ranking else ""
    draw = later("ui.analyses.tools.fishbone_drawing:diagram", result)
    return View(
        title=f"Causes of {result.effect}",
        verdict=result.finding,
        findings=["Votes are opinions: confirm a cause with data before changing the process."] if ranking else [],
        figures=figures,
        charts=[Chart("Cause-and-effect diagram", draw, caption)],
        grids=[Grid("Causes by votes", votes, {"Share, %": in_percent}), Grid("Action plan", actions), bones],
        method="Ishikawa's diagram. Each cause is ranked by its own votes, and a main bone by all those under it.",
    )

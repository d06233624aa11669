"""The cause-and-effect diagram: causes ranked by votes, and the action plan for the top ones."""

from dataclasses import dataclass, field

from qcore import Result, checks
from qcore.results import DETAIL
from qcore.words import listed, percent, plural, quoted
from spc.tools.outlines import Cause, parse_outline, write_outline


@dataclass(frozen=True)
class RankedCause:
    """`path` leads from the main bone to the cause. Equal votes share a rank."""

    rank: int
    cause: str
    path: tuple[str, ...]
    votes: int
    share: float
    top: bool


@dataclass(frozen=True)
class PlannedAction:
    """A line of the action plan. A top cause that has no action yet gets a line with none."""

    cause: str
    votes: int
    what: str | None
    who: str | None
    when: str | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Fishbone(Result):
    """`bones` are the main bones, and `bone_votes` the votes on and under each."""

    finding: str
    effect: str
    bones: tuple[str, ...]
    bone_votes: tuple[int, ...]
    causes: int
    levels: int
    votes: int
    ranking: tuple[RankedCause, ...]
    plan: tuple[PlannedAction, ...]
    outline: str
    tree: Cause = field(metadata=DETAIL)


def fishbone(outline: str, *, effect: str | None = None, top: int = 3) -> Fishbone:
    r"""Read an indented outline of causes (Ishikawa's diagram) and rank them by their votes.

    The first line is the effect, unless `effect` gives it. `[5]` after a cause is five votes, and a line
    `-> what | who | when` under it is an action. The `top` causes, with any that tie, are due an action.

    >>> fishbone("Runs\n  Machine\n    Worn nozzle [5]\n  Material\n    Thin paint [8]").ranking[0].cause
    'Thin paint'
    """
    checks.whole("top", top, least=1)
    tree = parse_outline(outline, effect)
    causes = sorted(tree.walk(), key=lambda entry: -entry[1].votes)
    tallies = [cause.votes for _, cause in causes]
    ranking = tuple(
        RankedCause(rank, cause.label, path, cause.votes, cause.votes / sum(tallies), rank <= top)
        for path, cause in causes
        if cause.votes and (rank := tallies.index(cause.votes) + 1)
    )
    leading = sum(entry.top for entry in ranking)
    plan = tuple(line for place, (_, cause) in enumerate(causes) for line in _plan(cause, place < leading))
    return Fishbone(
        finding=_finding(tree, ranking, len(causes) - len(tree.causes)),
        effect=tree.label,
        bones=tuple(bone.label for bone in tree.causes),
        bone_votes=tuple(bone.total_votes for bone in tree.causes),
        causes=len(causes) - len(tree.causes),
        levels=max((len(path) + 1 for path, _ in causes), default=0),
        votes=tree.total_votes,
        ranking=ranking,
        plan=plan,
        outline=write_outline(tree),
        tree=tree,
        warnings=_doubts(plan),
    )


def _plan(cause: Cause, leading: bool) -> list[PlannedAction]:
    if leading and not cause.actions:
        return [PlannedAction(cause.label, cause.votes, None, None, None)]
    return [PlannedAction(cause.label, cause.votes, it.what, it.who or None, it.when or None) for it in cause.actions]


def _finding(tree: Cause, ranking: tuple[RankedCause, ...], causes: int) -> str:
    if not ranking:
        if not causes:
            return f"No causes of {quoted(tree.label)} are listed yet. Add them, indented, under the main bones."
        return f"{plural(causes, 'possible cause')} of {quoted(tree.label)}, and no votes yet to rank them."
    first = ranking[0]
    votes = f"{first.votes:,} of {plural(tree.total_votes, 'vote')} ({percent(first.share, 0)})"
    tied = [quoted(entry.cause) for entry in ranking if entry.rank == 1]
    if len(tied) > 1:
        return f"{listed(tied, most=3)} tie as the main suspects, each with {votes}."
    bone = f", under {quoted(first.path[0])}," if first.path else ""
    return f"{tied[0]}{bone} is the main suspect, with {votes}."


def _doubts(plan: tuple[PlannedAction, ...]) -> tuple[str, ...]:
    idle = [quoted(line.cause) for line in plan if line.what is None]
    loose = [quoted(line.what) for line in plan if line.what and not (line.who and line.when)]
    doubts = []
    if idle:
        doubts.append(f"No action is planned yet for {listed(idle, most=5)}.")
    if loose:
        doubts.append(f"Say who and when for {listed(loose, most=5)}.")
    return tuple(doubts)

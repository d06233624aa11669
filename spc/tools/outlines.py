"""The indented outline that a cause-and-effect diagram is written in.

    Paint runs on doors
      Machine
        Worn nozzle [5]
          -> Replace the nozzle | Maintenance | 2026-03-20

The first line is the effect. [5] is five votes. A line that starts with -> is an action: what, who, when.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from qcore import InputError
from qcore.words import quoted

MOST_CHARACTERS = 200_000
MOST_CAUSES = 500
MOST_LEVELS = 8
LONGEST_LABEL = 300
MOST_VOTES = 1_000_000

TEMPLATES = {
    "4m": ("People", "Machine", "Material", "Method"),
    "6m": ("People", "Machine", "Material", "Method", "Measurement", "Environment"),
}

_BULLET = re.compile(r"(?:[-*+•–—◦▪] )+")
_ARROW = re.compile(r"(?:->|→|=>) ?")
_VOTES = re.compile(r" ?\[ ?([0-9]+)(?: votes?)? ?\]$", re.IGNORECASE)


@dataclass(frozen=True)
class Action:
    what: str
    who: str = ""
    when: str = ""


@dataclass
class Cause:
    """A line of the outline with everything under it. The root is the effect."""

    label: str
    votes: int = 0
    causes: list["Cause"] = field(default_factory=list)
    actions: list[Action] = field(default_factory=list)

    def walk(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "Cause"]]:
        """Every cause under this one, in outline order, with the labels that lead to it."""
        for cause in self.causes:
            yield path, cause
            yield from cause.walk((*path, cause.label))

    @property
    def total_votes(self) -> int:
        return self.votes + sum(cause.total_votes for cause in self.causes)


def parse_outline(text: str, effect: str | None = None) -> Cause:
    """Read an outline. With `effect`, every line of the text is a cause."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"The outline is longer than {MOST_CHARACTERS:,} characters. Split it into several diagrams.")
    lines = list(_lines(text))
    root = Cause(_checked(_clean(effect), "`effect`")) if effect and _clean(effect) else _effect(lines)
    # Each open cause, outermost first, with its indent.
    open_causes: list[tuple[int, Cause]] = [(-1, root)]
    # An action that is level with the line before it goes with that line's cause.
    count, last_indent, owner = 0, -1, root
    for line, indent, content in lines:
        if arrow := _ARROW.match(content):
            if indent != last_indent:
                owner = next(cause for depth, cause in reversed(open_causes) if depth < indent)
            last_indent = indent
            if owner is root:
                raise InputError(f"Line {line}: an action goes under the cause that it deals with.")
            owner.actions.append(_action(content[arrow.end() :], f"Line {line}"))
            continue
        _close(open_causes, indent, line)
        count += 1
        if count > MOST_CAUSES or len(open_causes) > MOST_LEVELS:
            raise InputError(
                f"Line {line}: a diagram holds at most {MOST_CAUSES} causes in {MOST_LEVELS} levels. "
                "Give a large branch a diagram of its own."
            )
        cause = _cause(content, f"Line {line}")
        open_causes[-1][1].causes.append(cause)
        open_causes.append((indent, cause))
        last_indent, owner = indent, cause
    return root


def write_outline(effect: Cause) -> str:
    """The text that `parse_outline` reads back as this tree."""
    lines = [_clean(effect.label)]
    for path, cause in effect.walk():
        indent, label = "  " * (len(path) + 1), _clean(cause.label)
        lines.append(indent + label + (f" [{cause.votes}]" if cause.votes or _VOTES.search(label) else ""))
        for action in cause.actions:
            parts = [_clean(part).replace("|", "/") for part in (action.what, action.who, action.when)]
            lines.append(f"{indent}  -> {' | '.join(parts).rstrip(' |')}")
    return "\n".join(lines) + "\n"


def template_outline(template: str, effect: str) -> str:
    """An outline with the main bones of the 4M or 6M template, to be filled in."""
    if template.casefold() not in TEMPLATES:
        raise InputError(f"`template` must be 4m or 6m; got {quoted(template)}.")
    return write_outline(Cause(effect, causes=[Cause(bone) for bone in TEMPLATES[template.casefold()]]))


def _lines(text: str) -> Iterator[tuple[int, int, str]]:
    """The number, indent and content of each line that says something."""
    for line, written in enumerate(re.split(r"\r\n|\r|\n", text.lstrip("\ufeff")), start=1):
        content = _clean(written) + " "
        if bullet := _BULLET.match(content):
            content = content[bullet.end() :]
        if content.strip():
            margin = written[: len(written) - len(written.lstrip())]
            yield line, len(margin.expandtabs(4)), content.strip()


def _clean(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _effect(lines: list[tuple[int, int, str]]) -> Cause:
    """Take the first line off as the effect."""
    if not lines:
        raise InputError("The outline is empty. Write the effect on the first line and its causes, indented, below.")
    line, indent, content = lines.pop(0)
    depths = [depth for _, depth, _ in lines]
    if depths and depths[0] > indent and min(depths) <= indent:
        raise InputError(
            f"Line {next(number for number, depth, _ in lines if depth <= indent)} is level with line {line}, which "
            f"is taken as the effect ({quoted(content)}). Indent every cause, or give the effect as `effect`."
        )
    return Cause(_checked(content, f"Line {line}"))


def _close(open_causes: list[tuple[int, Cause]], indent: int, line: int) -> None:
    """Close the causes that this line is not under."""
    closed = indent
    while open_causes[-1][0] >= indent:
        closed, _ = open_causes.pop()
    if closed != indent:
        raise InputError(f"Line {line} is indented like none of the lines above it. Line it up with its neighbours.")


def _cause(content: str, where: str) -> Cause:
    votes = _VOTES.search(_checked(content, where, spare=20))
    if votes is None:
        return Cause(_checked(content, where))
    if int(votes[1]) > MOST_VOTES:
        raise InputError(f"{where}: a cause takes at most {MOST_VOTES:,} votes.")
    return Cause(_checked(content[: votes.start()], where), int(votes[1]))


def _action(content: str, where: str) -> Action:
    what, *rest = (part.strip() for part in content.split("|"))
    if len(rest) > 2:
        raise InputError(f"{where}: an action has three parts at most: what | who | when.")
    return Action(_checked(what, where), *(part and _checked(part, where) for part in rest))


def _checked(label: str, where: str, spare: int = 0) -> str:
    if not label or _BULLET.fullmatch(label + " "):
        raise InputError(f"{where} has no text.")
    if len(label) > LONGEST_LABEL + spare:
        raise InputError(f"{where} is longer than {LONGEST_LABEL} characters. Shorten it.")
    return label

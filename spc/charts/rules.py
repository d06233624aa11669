"""Nelson's eight run rules (Journal of Quality Technology 16, 1984) and Western Electric's four."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcore import InputError
from qcore.checks import Floats
from qcore.words import quoted
from spc.charts.track import Track

Flags = NDArray[np.bool_]

LONGEST_RUN = 100
_NELSON = {1: 1, 2: 9, 3: 6, 4: 14, 5: 3, 6: 5, 7: 15, 8: 8}
RULE_SETS = {"limits": {1: 1}, "nelson": _NELSON, "western-electric": {1: 1, 2: 8, 5: 3, 6: 5}}
# Long series are judged in blocks that fit the processor's cache, which keeps the time linear.
_BLOCK = 1 << 16

_PATTERNS = {
    1: "a point beyond the control limits",
    2: "{length} points in a row on one side of the centre line",
    3: "{length} points in a row all rising or all falling",
    4: "{length} points in a row going up and down in turn",
    5: "{most} of {length} points beyond 2 sigma on one side",
    6: "{most} of {length} points beyond 1 sigma on one side",
    7: "{length} points in a row within 1 sigma of the centre line",
    8: "{length} points in a row beyond 1 sigma, on either side",
}
MEANINGS = {
    1: "Something unusual acted here: look for a change of material, tool, setting or operator, or a misreading.",
    2: "The level has shifted: look at what changed where the run began.",
    3: "The process is drifting: look for wear, warming up or a bath running down.",
    4: "Two sources may take turns, such as two spindles, or the process is adjusted after every point.",
    5: "An early sign of a large shift in level.",
    6: "An early sign of a small, lasting shift in level.",
    7: "There is less variation than the limits allow: they may be out of date, or each subgroup mixes sources.",
    8: "The points avoid the centre: two processes may be mixed on one chart.",
}


@dataclass(frozen=True)
class Rule:
    """A run rule by Nelson's number, and how many points its pattern spans."""

    number: int
    length: int

    @property
    def pattern(self) -> str:
        return _PATTERNS[self.number].format(length=self.length, most=self.length - 1)


def usual_rule(number: int) -> Rule:
    return Rule(number, _NELSON[number])


BEYOND_LIMITS = usual_rule(1)


def parse_rules(text: str) -> tuple[Rule, ...]:
    """Read 'nelson', '1,2,5' or 'western-electric,3=7': sets, numbers, and numbers with a run length."""
    lengths: dict[int, int] = {}
    spelled = re.sub(r"western[ _]electric", "western-electric", text.lower())
    for word in re.split(r"[,;\s]+", "=".join(part.strip() for part in spelled.split("=")).strip(",; ")):
        if word in RULE_SETS:
            lengths = RULE_SETS[word] | lengths
        elif match := re.fullmatch(r"([1-8])(?:=([0-9]{1,6}))?", word):
            number = int(match[1])
            lengths[number] = _run_length(number, int(match[2])) if match[2] else lengths.get(number, _NELSON[number])
        else:
            raise InputError(
                "`rules` takes limits, nelson, western-electric, or rule numbers from 1 to 8 such as 1,2,5; "
                f"2=7 changes a run length. Got {quoted(word)}."
            )
    return tuple(Rule(number, length) for number, length in sorted(lengths.items()))


def _run_length(number: int, length: int) -> int:
    if number == 1 and length != 1:
        raise InputError("In `rules`, rule 1 judges single points and has no run length.")
    if number > 1 and not 3 <= length <= LONGEST_RUN:
        raise InputError(f"In `rules`, a run length is from 3 to {LONGEST_RUN}; got {length} for rule {number}.")
    return length


def find_signals(track: Track, rules: tuple[Rule, ...]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The positions (from 0) that complete or continue a pattern, and the rule of each, sorted by both."""
    overlap = max(rule.length for rule in rules)
    codes = []
    for start in range(0, len(track.values), _BLOCK):
        lead = min(start, overlap)
        block = _Block(track.part(slice(start - lead, start + _BLOCK)))
        found = [
            (np.flatnonzero(_TESTS[rule.number](block, rule.length)[lead:]) + start) * 16 + rule.number
            for rule in rules
        ]
        codes.append(np.sort(np.concatenate(found)))
    merged = np.concatenate(codes)
    return merged >> 4, merged & 15


class _Block:
    """Comparisons that the rules share. A missing point fails every one of them, so it breaks a run."""

    def __init__(self, track: Track) -> None:
        self.track = track

    @cached_property
    def deviations(self) -> Floats:
        return self.track.values - self.track.center

    def sides(self, sigmas: float, slack: float) -> tuple[Flags, Flags]:
        """The points above, and those below, a pair of zone lines moved outward by `slack`."""
        assert self.track.standard_error is not None
        line = sigmas * self.track.standard_error + slack
        return self.deviations > line, self.deviations < -line

    def beyond(self, sigmas: float) -> tuple[Flags, Flags]:
        return self.sides(sigmas, self.track.slack)

    @cached_property
    def steps(self) -> tuple[Flags, Flags]:
        """The points that rose from the one before, and those that fell."""
        change = np.diff(self.track.values, prepend=np.nan)
        return change > self.track.slack, change < -self.track.slack


def _delayed(flags: Flags, by: int) -> Flags:
    moved = np.zeros_like(flags)
    moved[by:] = flags[:-by]
    return moved


def _run(flags: Flags, length: int) -> Flags:
    """Where the last `length` flags are all set. Each pass doubles the span checked."""
    span = 1
    while span < length:
        step = min(span, length - span)
        flags = flags & _delayed(flags, step)
        span += step
    return flags


def _all_but_one(flags: Flags, length: int) -> Flags:
    """Where a flag is set, and at most one of the last `length` is not."""
    count = flags.astype(np.uint8)
    for back in range(1, length):
        count[back:] += flags[:-back].view(np.uint8)
    return flags & (count >= length - 1)


def _outside(block: _Block, length: int) -> Flags:
    track = block.track
    return (track.values > track.ucl + track.slack) | (track.values < track.lcl - track.slack)


def _either(test: Callable[[Flags, int], Flags], sides: tuple[Flags, Flags], length: int) -> Flags:
    return test(sides[0], length) | test(sides[1], length)


def _alternating(block: _Block, length: int) -> Flags:
    rose, fell = block.steps
    return _run((rose & _delayed(fell, 1)) | (fell & _delayed(rose, 1)), length - 2)


def _hugging(block: _Block, length: int) -> Flags:
    above, below = block.sides(1, -block.track.slack)
    return _run(~(above | below | np.isnan(block.deviations)), length)


_TESTS: dict[int, Callable[[_Block, int], Flags]] = {
    1: _outside,
    2: lambda block, length: _either(_run, block.beyond(0), length),
    3: lambda block, length: _either(_run, block.steps, length - 1),
    4: _alternating,
    5: lambda block, length: _either(_all_but_one, block.beyond(2), length),
    6: lambda block, length: _either(_all_but_one, block.beyond(1), length),
    7: _hugging,
    8: lambda block, length: _run(np.logical_or(*block.beyond(1)), length),
}

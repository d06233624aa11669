"""How elements are joined, and the formula that says so: series(A, parallel(B, C), 2 of (3*D), standby(E, F))."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from calib.life import Law
from qcore import InputError
from qcore.words import listed, quoted

LONGEST_FORMULA = 20_000
DEEPEST = 12
MOST_UNITS = 100_000
MOST_VOTERS = 100
MOST_STANDING_BY = 12

_TOKEN = re.compile(r'\s*(?:"([^"]*)"|([(),*])|([^(),*"]+))')
_VOTE = re.compile(r"([0-9]{1,6}) ?(?:out )?of")
_FORM = "Write, for example, series(A, parallel(B, C), 2 of (D, E, F), standby(2*G))."


@dataclass(frozen=True)
class Element:
    """`count` identical units, unless the formula gives another number.

    With `stops`, the other elements stand still while the system is down and this one has failed.
    """

    name: str
    life: Law
    mttr: float | None = None
    count: int = 1
    stops: bool = True


@dataclass(frozen=True, eq=False)
class Group:
    """Members, each with its number of independent copies, of which `needed` must work.

    In `standby` one member works at a time, and the others do not age.
    """

    members: tuple[tuple["Group | Element", int], ...]
    needed: int
    standby: bool = False

    @property
    def size(self) -> int:
        return sum(copies for _, copies in self.members)


Block = Group | Element


def units(block: Block) -> int:
    return 1 if isinstance(block, Element) else sum(copies * units(member) for member, copies in block.members)


def blocks_within(block: Block) -> Iterator[Block]:
    yield block
    for member, _ in block.members if isinstance(block, Group) else ():
        yield from blocks_within(member)


def formula_of(block: Block, copies: int = 1) -> str:
    times = f"{copies}*" if copies > 1 else ""
    if isinstance(block, Element):
        return times + (f'"{block.name}"' if re.search(r"[(),*]", block.name) else block.name)
    kinds = {1: "parallel", block.size: "series"}
    kind = "standby" if block.standby else kinds.get(block.needed, f"{block.needed} of ")
    return f"{times}{kind}({', '.join(formula_of(*member) for member in block.members)})"


def parse_structure(formula: str, elements: Sequence[Element]) -> tuple[Group, list[Element]]:
    """The whole system as a series, and the elements that the formula leaves out, which join that series."""
    if len(formula) > LONGEST_FORMULA:
        raise InputError(f"`structure` takes at most {LONGEST_FORMULA:,} characters.")
    reader = _Reader(formula, elements)
    members = reader.members(0) if reader.tokens else []
    if reader.tokens:
        raise InputError(f"`structure`: {quoted(reader.tokens[-1][1])} is out of place. {_FORM}")
    left_out = list(reader.unused.values())
    series: list[tuple[Block, int]] = []
    for block, copies in [*members, *((element, element.count) for element in left_out)]:
        if isinstance(block, Group) and block.needed == block.size and copies == 1:
            series += block.members
        else:
            series.append((block, copies))
    system = Group(tuple(series), sum(copies for _, copies in series))
    if units(system) > MOST_UNITS:
        raise InputError(f"A system may have at most {MOST_UNITS:,} units.")
    if sum(block.size for block in blocks_within(system) if isinstance(block, Group) and block.standby) > 100:
        raise InputError("A system may have at most 100 members in standby groups.")
    return system, left_out


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()


class _Reader:
    """Recursive descent. Tokens are (is it a mark, text), last first."""

    def __init__(self, formula: str, elements: Sequence[Element]) -> None:
        if formula.count('"') % 2:
            raise InputError("`structure` has a quotation mark that is never closed.")
        found = [(bool(mark), mark or name or word) for name, mark, word in _TOKEN.findall(" ".join(formula.split()))]
        self.tokens = [(mark, text.strip()) for mark, text in reversed(found) if text.strip()]
        self.unused: dict[str, Element] = {}
        for row, element in enumerate(elements):
            if self.unused.setdefault(_key(element.name), element) is not element:
                raise InputError(f"{quoted(element.name)} is listed twice. Give each its own name.", index=row)
        self.names = {key: element.name for key, element in self.unused.items()}

    def members(self, depth: int) -> list[tuple[Block, int]]:
        if depth > DEEPEST:
            raise InputError(f"`structure` may nest at most {DEEPEST} deep.")
        members = [self._member(depth)]
        while self._take(","):
            members.append(self._member(depth))
        return members

    def _take(self, mark: str) -> bool:
        if found := self.tokens[-1:] == [(True, mark)]:
            self.tokens.pop()
        return found

    def _word(self) -> str:
        if not self.tokens or self.tokens[-1][0]:
            place = f"before {quoted(self.tokens[-1][1])}" if self.tokens else "at the end"
            raise InputError(f"`structure` lacks a name {place}. {_FORM}")
        return self.tokens.pop()[1]

    def _member(self, depth: int) -> tuple[Block, int]:
        word, copies = self._word(), 0
        if self._take("*"):
            if not re.fullmatch(r"[1-9][0-9]{0,5}", word):
                raise InputError(f"`structure`: a number of copies comes before *, not {quoted(word)}. {_FORM}")
            copies, word = int(word), self._word()
        if not self._take("("):
            element = self._element(word)
            return element, copies or element.count
        members = tuple(self.members(depth + 1))
        if not self._take(")"):
            raise InputError(f"`structure` lacks a comma or a closing bracket in {quoted(word)}. {_FORM}")
        return _group(word, members), copies or 1

    def _element(self, name: str) -> Element:
        if _key(name) not in self.names:
            known = listed(map(quoted, self.names.values()), most=12)
            raise InputError(f"`structure`: there is no element {quoted(name)}. The elements are {known}.")
        if _key(name) not in self.unused:
            raise InputError(
                f"`structure` names {quoted(name)} twice. Put 2* before it for two independent copies. For one "
                "element that serves two branches, take it out in series or draw a state graph."
            )
        return self.unused.pop(_key(name))


def _group(word: str, members: tuple[tuple[Block, int], ...]) -> Group:
    kind, size = _key(word), sum(copies for _, copies in members)
    if kind in ("series", "parallel"):
        return Group(members, size if kind == "series" else 1)
    if kind == "standby":
        if size > MOST_STANDING_BY:
            raise InputError(f"`structure`: a standby group has at most {MOST_STANDING_BY} members; got {size:,}.")
        return Group(members, 1, standby=size > 1)
    if not (vote := _VOTE.fullmatch(kind)):
        raise InputError(
            f"`structure`: {quoted(word)} is not series, parallel, standby or a count such as 2 of. Put a name that "
            'holds brackets in "quotation marks".'
        )
    if not 1 <= int(vote[1]) <= size <= MOST_VOTERS:
        raise InputError(
            f"`structure`: {quoted(word)} has {size:,} members. It needs from 1 to all of at most {MOST_VOTERS}."
        )
    return Group(members, int(vote[1]))

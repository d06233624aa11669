"""The state graph of a structure whose elements fail and are repaired at constant rates."""

from dataclasses import dataclass

import numpy as np

from calib.reliability.chain import MOST_STATES, Chain
from calib.reliability.structure import Block, Element, Group, units

PRIORITIES = ("oldest", "newest", "listed")

Failed = tuple[int, ...]  # units in the order in which the crews take them


@dataclass(frozen=True)
class _Node:
    needed: int
    standby: bool
    members: tuple["_Node | int", ...]


def state_graph(
    system: Group, listed: list[Element], crews: int | None, priority: str
) -> tuple[Chain, list[str]] | None:
    """Every state that can be reached from all working, with its name; None if there are too many."""
    if units(system) >= MOST_STATES:
        return None
    elements: list[Element] = []
    root = _expand(system, elements)
    ranks = {element.name: rank for rank, element in enumerate(listed)}
    states: dict[Failed, int] = {(): 0}
    queue: list[Failed] = [()]
    rates, up = np.zeros((MOST_STATES, MOST_STATES)), []
    for failed in queue:
        working, running = _status(root, set(failed))
        up.append(working)
        if not working and any(elements[unit].stops for unit in failed):
            running = []
        moves = [(_join(failed, unit, priority), 1 / elements[unit].life.mean_life) for unit in running]
        moves += [(_leave(failed, unit), 1 / (elements[unit].mttr or 1)) for unit in failed[:crews]]
        for after, rate in moves:
            if crews is None or priority == "listed":
                after = tuple(sorted(after, key=lambda unit: (ranks[elements[unit].name], unit)))
            if after not in states:
                if len(states) == MOST_STATES:
                    return None
                states[after] = len(states)
                queue.append(after)
            rates[states[failed], states[after]] += rate
    labels = _labels(elements)
    names = [", ".join(labels[unit] for unit in failed) + " failed" if failed else "All working" for failed in queue]
    return Chain(rates[: len(queue), : len(queue)].copy(), np.array(up)), names


def _expand(block: Block, elements: list[Element]) -> _Node | int:
    if isinstance(block, Element):
        elements.append(block)
        return len(elements) - 1
    members = tuple(_expand(member, elements) for member, copies in block.members for _ in range(copies))
    return _Node(block.needed, block.standby, members)


def _status(node: _Node | int, failed: set[int]) -> tuple[bool, list[int]]:
    """Whether a block works, and which of its units are running and so can fail."""
    if isinstance(node, int):
        return (False, []) if node in failed else (True, [node])
    members = [_status(member, failed) for member in node.members]
    if node.standby:
        return next((status for status in members if status[0]), (False, []))
    return sum(working for working, _ in members) >= node.needed, [unit for _, running in members for unit in running]


def _join(failed: Failed, unit: int, priority: str) -> Failed:
    return (unit, *failed) if priority == "newest" else (*failed, unit)


def _leave(failed: Failed, unit: int) -> Failed:
    return tuple(other for other in failed if other != unit)


def _labels(elements: list[Element]) -> list[str]:
    names = [element.name for element in elements]
    return [f"{name} {names[: i + 1].count(name)}" if names.count(name) > 1 else name for i, name in enumerate(names)]

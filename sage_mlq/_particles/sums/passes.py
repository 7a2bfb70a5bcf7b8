"""
The two orders in which a rule of boxes is summed.

The species 1, ..., L - 1 each have a box, which starts empty. In a *pass*, a hand goes along these boxes, and changes
what it holds with each. What it still holds at the end has the species L. A rule gives the weights of those moves, and
leaves out the moves that cannot lead to its event. So the answer is the total weight of all ways.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import product
from math import prod
from typing import Generic, TypeVar

from sage.structure.element import RingElement

from ..._core.costs import LONG, PYTHON, afford
from ..._core.progress import counted

Hand = TypeVar("Hand", bound=Hashable)
Box = TypeVar("Box", bound=Hashable)
Moving = TypeVar("Moving", bound=Hashable)
Standing = TypeVar("Standing", bound=Hashable)

# From what a hand and a box hold, to all that they can hold next, with the weights.
Stage = Callable[[Hand, Box], Iterable[tuple[Hand, Box, RingElement]]]
Level = dict[tuple[Moving, tuple[Standing, ...]], RingElement]


def _meet(level: Level[Moving, Standing], stages: Sequence[Stage[Moving, Standing]]) -> Level[Moving, Standing]:
    """Let the one that moves meet the first of those that stand, which then goes to the end of their line."""
    for number, stage in enumerate(stages, 1):
        afford(words=300 * len(level), advice="Ask for fewer or nearer sites", at_least=True)
        is_last = number == len(stages)
        moves: dict[tuple[Moving, Standing], list[tuple[Moving, tuple[Standing], RingElement]]] = {}
        earlier = level
        level = defaultdict(int)
        for (moving, line), weight in earlier.items():
            if not weight:
                continue
            pair, rest = (moving, line[0]), line[1:]
            if pair not in moves:
                moves[pair] = [(moved, (stood,), factor) for moved, stood, factor in stage(*pair) if factor]
            for moved, stood, factor in moves[pair]:
                level[moved, rest + stood if is_last else stood + rest] += weight * factor
    return level


def _lines(level: Level[Moving, Standing]) -> dict[tuple[Standing, ...], RingElement]:
    """Forget the one that moves."""
    found: defaultdict[tuple[Standing, ...], RingElement] = defaultdict(int)
    for (_, line), weight in level.items():
        found[line] += weight
    return found


def _from_the_box(stage: Stage[Hand, Box]) -> Stage[Box, Hand]:
    return lambda box, hand: ((left, out, weight) for out, left, weight in stage(hand, box))


class Passes(Generic[Hand, Box]):
    passes: int
    last: int  # the species L
    empty: Box

    def entering(self, number: int) -> list[tuple[Hand, RingElement]]:
        """Return what the hand of this pass can bring to box 1, with the weights."""
        raise NotImplementedError

    def stages(self, a: int, number: int) -> list[Stage[Hand, Box]]:
        """Return the steps that this pass takes at box a, one after the other."""
        raise NotImplementedError

    def all_entering(self) -> dict[tuple[Hand, ...], RingElement]:
        choices = product(*map(self.entering, range(self.passes)))
        return {tuple(hand for hand, _ in chosen): prod(weight for _, weight in chosen) for chosen in choices}

    def steps_by_boxes(self) -> int:
        raise NotImplementedError

    def steps_by_sites(self) -> int:
        raise NotImplementedError

    def by_boxes(self) -> RingElement:
        """Go from box to box, and keep only what each pass carries."""
        hands = self.all_entering()
        for a in counted(range(1, self.last), 30 * PYTHON * self.steps_by_boxes() > LONG):
            level = {(self.empty, line): weight for line, weight in hands.items()}
            for number in range(self.passes):
                level = _meet(level, list(map(_from_the_box, self.stages(a, number))))
            hands = _lines(level)
        return sum(hands.values())

    def by_sites(self) -> RingElement:
        """Go from pass to pass, and keep only what lies in the boxes."""
        boxes: dict[tuple[Box, ...], RingElement] = {(self.empty,) * (self.last - 1): 1}
        for number in counted(range(self.passes), 30 * PYTHON * self.steps_by_sites() > LONG, self.last):
            entering = self.entering(number)
            level = {(hand, line): weight * factor for line, weight in boxes.items() for hand, factor in entering}
            for a in range(1, self.last):
                level = _meet(level, self.stages(a, number))
            boxes = _lines(level)
        return sum(boxes.values())

"""
The Ferrari-Martin labelling read upwards: the labelled rows that can lie above a given one.

A ball that took a label passed no ball with a smaller label, since that one was still free. So it came
from the stretch after the last such *blocker*. Balls of one label with one blocker form a group, whose
sources may be any increasing sequence that does not overtake them.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from sage.structure.element import RingElement

from ..._core.search import leaves
from ..._kernels.kinds import Kind, Rows

# The sorted pairs (column, label) of a row.
Line = tuple[tuple[int, int], ...]

SAMPLED_LINES = 10


class _Group(NamedTuple):
    label: int
    blocker: int
    targets: list[int]


class Above:
    """The lines above lines of one kind on a ring. Places unroll the ring in the direction of pairing."""

    def __init__(self, n: int, kind: Kind) -> None:
        self.n = n
        self.kind = kind
        self.strict = kind.bosonic

    def _column(self, place: int) -> int:
        """Return the column of a ball that can first reach ``place``."""
        place -= self.strict
        return (self.kind.step * place - 1) % self.n + 1

    def _groups(self, line: Line, row: int) -> list[_Group]:
        balls = sorted((self.kind.step * c, -label) for c, label in line)
        groups: list[_Group] = []
        for label in sorted({label for _, label in line if label > row}, reverse=True):
            blockers = [place for place, minus in balls if -minus < label]
            if not blockers:
                groups.append(_Group(label, 0, [self.n] * sum(-minus == label for _, minus in balls)))
                continue
            found: dict[int, list[int]] = {}
            blocker = blockers[-1]
            turn = self.n
            for place, minus in balls:
                if -minus < label:
                    blocker = place
                    turn = 0
                elif -minus == label:
                    found.setdefault(blocker, []).append(place + turn)
            groups += [_Group(label, blocker, sorted(targets)) for blocker, targets in found.items()]
        return groups

    def lines(self, line: Line, row: int) -> Iterator[Line]:
        """Yield each line of row ``row + 1`` that gives ``line`` its labels."""
        slots = [
            (g.label, None if k else g.blocker + 1, t) for g in self._groups(line, row) for k, t in enumerate(g.targets)
        ]
        balls: list[tuple[int, int]] = []
        taken: set[int] = set()

        def place_ball(k: int, previous: int) -> Iterator[tuple[int, int]]:
            label, start, target = slots[k]
            for place in range(previous if start is None else start, target + 1):
                column = self._column(place)
                if self.strict or column not in taken:
                    balls.append((column, label))
                    taken.add(column)
                    yield k + 1, place
                    taken.discard(column)
                    balls.pop()

        for _ in leaves((0, 0), lambda node: place_ball(*node) if node[0] < len(slots) else None):
            yield tuple(sorted(balls))

    def total(self, line: Line, row: int, weight: Callable[[int], RingElement] = lambda column: 1) -> RingElement:
        """
        Sum over the lines above the product of the weights of their balls, without listing them.

        Fermions of different labels are not kept apart here, so with several labels this is an upper bound.
        """
        result = 1
        for _, blocker, targets in self._groups(line, row):
            weights = [weight(self._column(place)) for place in range(blocker + 1, targets[-1] + 1)]
            # sums[p] is the weight of the ways to put the balls so far into the first p places.
            sums = [1] * (len(weights) + 1)
            for target in targets:
                ending = (w * sums[p + self.strict] if p < target - blocker else 0 for p, w in enumerate(weights))
                sums = list(accumulate(ending, initial=0))
            result *= sums[-1]
        return result

    def estimate(self, lines: list[Line], row: int) -> int:
        """Estimate the number of lines that a pull meets, from a few of ``lines``."""
        sample = lines[:: 1 + len(lines) // SAMPLED_LINES]
        return sum(self.total(line, row) for line in sample) * len(lines) // len(sample)

    def pull(
        self, level: dict[Line, RingElement], row: int, weight: Callable[[Line], RingElement] = lambda line: 1
    ) -> dict[Line, RingElement]:
        """Go up one row. A value is the weight of all that lies below its line."""
        above: dict[Line, RingElement] = {}
        for line, value in level.items():
            value = value * weight(line)
            for upper in self.lines(line, row):
                above[upper] = above[upper] + value if upper in above else value
        return above

    def queues(self, bottom: Line) -> Iterator[Rows]:
        def children(lines: tuple[Line, ...]) -> Iterable[tuple[Line, ...]] | None:
            return ((*lines, upper) for upper in self.lines(lines[-1], len(lines))) if lines[-1] else None

        root: tuple[Line, ...] = (bottom,)
        for lines in leaves(root, children):
            yield tuple(tuple(column for column, _ in line) for line in lines[:-1])

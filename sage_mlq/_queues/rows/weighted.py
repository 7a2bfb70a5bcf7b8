"""
All the ways to pair two rows at general t, after Corteel, Mandelshtam and Williams.

Labels go from the largest down. A ball with a free ball directly below takes it. Then each other ball of
the label, from the right, takes any free ball.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from sage.structure.element import RingElement

from ..._core.polynomials import QT
from ..._core.search import leaves
from ..._kernels.kinds import Row
from .ferrari_martin import from_sites


class Step(NamedTuple):
    """One ball pairs. ``skipped`` of the ``free`` balls were passed over; ``None`` if it had no choice."""

    source: int
    target: int
    label: int
    free: int
    skipped: int | None


# Given a ball's column and label, the free columns, and the index of the first to its right, a chooser
# returns the numbers of balls to try skipping.
Chooser = Callable[[int, int, list[int], int], Iterable[int]]


def every_choice(source: int, label: int, free: list[int], start: int) -> Iterable[int]:
    return range(len(free))


def pairings(balls: Iterable[tuple[int, int]], below: Row, choose: Chooser = every_choice) -> Iterator[list[Step]]:
    """Yield the steps of each pairing of ``balls``, given as (column, label). The list is reused."""
    turns = []
    for _, run in groupby(sorted(balls, key=lambda ball: (-ball[1], -ball[0])), key=lambda ball: ball[1]):
        same = list(run)
        turns += [(*ball, forced) for forced in (True, False) for ball in same]
    free = list(below)
    paired = set()
    steps: list[Step] = []

    def turn(k: int) -> Iterator[int]:
        source, label, forced = turns[k]
        start = bisect_left(free, source)
        if (source not in free[start : start + 1]) if forced else (source in paired):
            yield k + 1
            return
        options: Iterable[int | None] = [None] if forced else choose(source, label, free, start)
        paired.add(source)
        for skipped in options:
            place = (start + (skipped or 0)) % len(free)
            steps.append(Step(source, free[place], label, len(free), skipped))
            del free[place]
            yield k + 1
            free.insert(place, steps.pop().target)
        paired.remove(source)

    for _ in leaves(0, lambda k: turn(k) if k < len(turns) else None):
        yield steps


def numerator_at(
    q: RingElement, t: RingElement, height: int, free: int, skipped: int | None, wraps: bool
) -> RingElement:
    """Return the weight of a pairing times 1 - q^height t^free. A forced pairing has ``skipped`` None."""
    return 1 - q**height * t**free if skipped is None else (1 - t) * t**skipped * q ** (height * wraps)


numerator = lru_cache(maxsize=4096)(partial(numerator_at, *QT.gens()))


# The weight of a step times its denominator, from (label - row + 1, free, skipped, wraps). A forced step
# gives the denominator itself, so all pairings of two rows share one.
Numerator = Callable[[int, int, int | None, bool], RingElement]


def transitions(
    word: Row, below: Row, row: int, numerator: Numerator, wanted: Row | None = None
) -> dict[Row, RingElement]:
    """
    Return the label words that ``below``, as row ``row``, can get from ``word``, each with its weight
    over the common denominator. With ``wanted``, only that word is looked for.
    """

    def toward(source: int, label: int, free: list[int], start: int) -> Iterable[int]:
        return [(i - start) % len(free) for i, c in enumerate(free) if wanted is None or wanted[c - 1] == label]

    blank = [0] * len(word)
    for column in below:
        blank[column - 1] = row
    result: dict[Row, RingElement] = {}
    for steps in pairings(from_sites(word), below, toward):
        labels = blank[:]
        weight = 1
        for source, target, label, free, skipped in steps:
            labels[target - 1] = label
            weight *= numerator(label - row, free, skipped, target < source)
        key = tuple(labels)
        if wanted is None or key == wanted:
            result[key] = result[key] + weight if key in result else weight
    return result


def denominators(sizes: Row) -> Iterator[tuple[int, int]]:
    """Yield (label - row + 1, free) for each step of any pairing of a queue with these row sizes."""
    for row in range(1, len(sizes)):
        free = sizes[row - 1]
        for label in range(len(sizes), row, -1):
            for _ in range(sizes[label - 1] - (sizes[label] if label < len(sizes) else 0)):
                yield label - row, free
                free -= 1

"""Exact samples: a random queue with its weight, and a random pairing."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from math import lcm
from random import Random

from sage.misc.randstate import current_randstate
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..._core.options import refuse_above
from ..._core.types import Parts
from ..._kernels.kinds import Rows
from ..._queues.rows import ferrari_martin, weighted
from ..._queues.rows.ranking.products import Product
from ..rates import Rates


def _skips(a: int, b: int, free: int, rng: Random) -> int:
    """Draw s below ``free`` with probability proportional to (a/b)^s, in integers alone."""
    if a > b:
        return free - 1 - _skips(b, a, free, rng)
    if free * (b - a) < b:
        # All weights are close, so a uniform proposal is soon accepted.
        while True:
            s = rng.randrange(free)
            if a == b or all(rng.randrange(b) < a for _ in range(s)):
                return s
    s = 0
    while rng.randrange(b) < a:
        s += 1
    return s % free


def pick(weights: Iterable[int], rng: Random) -> int:
    """Draw an index with probability proportional to its weight."""
    sums = list(accumulate(weights))
    return bisect_right(sums, rng.randrange(sums[-1]))


def _one_more(x: int, fewer: int, earlier: int) -> int:
    return earlier + x * fewer


def pick_by_fractions(weights: Sequence[Rational | int], rng: Random) -> int:
    """As :func:`pick`, for rational weights."""
    whole = lcm(*(QQ(weight).denominator() for weight in weights))
    return pick((int(weight * whole) for weight in weights), rng)


def random_rows(sizes: Parts, rates: Rates) -> Rows:
    """Draw rows of these sizes, each with its weight."""
    n = rates.n
    kind = rates.kind
    most = max(sizes, default=0)
    rates.require_rational()
    piles = kind.bosonic and rates.a != 0
    if rates.is_uniform and not piles:
        return Product([(n, size) for size in sizes], kind.bosonic).random()
    refuse_above("max_list", (most + 1) * n * (1 + most * piles // 8), "sums of rates")

    def ways(site: int, size: int) -> Iterator[int]:
        """Yield the weight of the rows within the first sites, by their number of balls on the last of those."""
        for count in range(size + 1 if kind.bosonic else min(size, 1) + 1):
            own = rates.pile_weight(size, count, site) if kind.bosonic else rates.scaled(site) ** count
            yield own * table[site - 1][size - count]

    table = [[1] + [0] * most]
    for site in range(1, n + 1):
        if kind.bosonic and not piles:
            table.append(list(accumulate(table[-1], partial(_one_more, rates.scaled(site)))))
        else:
            table.append([sum(ways(site, size)) for size in range(most + 1)])
    rng = current_randstate().python_random()
    rows = []
    for size in sizes:
        row: list[int] = []
        for site in range(n, 0, -1):
            left = size - len(row)
            drawn = rng.randrange(table[site][left])
            row += [site] * next(count for count, total in enumerate(accumulate(ways(site, left))) if total > drawn)
        rows.append(tuple(row[::-1]))
    return tuple(rows)


def random_line(sizes: Parts, rates: Rates) -> Iterable[tuple[int, int]]:
    """Return (column, label) for each ball in row 1 of a random queue with a random pairing."""
    rows = random_rows(sizes, rates)
    rng = current_randstate().python_random()
    if not rates.a:
        return zip(rows[0], ferrari_martin.ball_labels(rows, rates.kind)[0]) if rows else ()
    skips = partial(_skips, rates.a, rates.b, rng=rng)
    balls: list[tuple[int, int]] = []
    for r in range(len(rows), 0, -1):
        free = list(rows[r - 1])
        if rates.kind.fermionic:
            steps = next(weighted.pairings(balls, rows[r - 1], lambda _, __, left, ___: [skips(len(left))]))
            balls = [(step.target, step.label) for step in steps]
            free = sorted(set(free) - {column for column, _ in balls})
        else:
            balls = [
                (free.pop((bisect_left(free, column) - 1 - skips(len(free))) % len(free)), label)
                for column, label in balls
            ]
        balls += [(column, r) for column in free]
    return balls

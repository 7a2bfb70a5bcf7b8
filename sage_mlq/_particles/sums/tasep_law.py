"""The law of the TASEP by counting queues, in which each row has one pairing. Labels are the numbers of species."""

from collections.abc import Iterator, Mapping, Sequence
from math import comb

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.element import RingElement

from ..._core.options import refuse_above, within
from ..._core.partitions import conjugate, count_arrangements
from ..._core.types import Parts
from ..._kernels.kinds import FERMIONIC, Row
from ..._kernels.particles.exclusion import count_within, push_law
from ..._kernels.particles.unpairing import climb
from ..._queues.rows.ferrari_martin import from_sites
from ..._queues.rows.preimages import Above
from ..rates import Rates

# With more particles than this, a state has few species, and the search upwards is the faster way.
LARGEST_DETERMINANT = 300


def _queues(sizes: Parts, n: int) -> Integer:
    return Integer(prod(comb(n, size) for size in sizes))


def _refuse_step(law: dict[Row, int], n: int, size: int) -> None:
    refuse_above("max_sum", len(law) * comb(n, size) * n, "steps", at_least=True)


def _counts(sizes: Parts, n: int, bottom: int = 1) -> dict[Row, int]:
    law = {(0,) * n: 1}
    for r in range(len(sizes), bottom - 1, -1):
        _refuse_step(law, n, sizes[r - 1])
        law = push_law(law, n, sizes[r - 1], r)
    return law


def classes(sizes: Parts, n: int) -> Iterator[tuple[Row, Rational]]:
    """Yield one word of each rotation class, with the probability of the class."""
    total = _queues(sizes, n)
    return ((word, count / total) for word, count in _counts(sizes, n).items())


def chances(sizes: Parts, n: int, questions: Sequence[Mapping[int, range]]) -> list[Rational]:
    """For each question, return the probability that the label of each site lies in its range. There is a species."""
    refuse_above("max_list", count_arrangements(conjugate(sizes[1:]), n) // n, "labelled rows")
    law = _counts(sizes, n, 2)
    _refuse_step(law, n, sizes[0])
    bounds = [[(site - 1, labels.start, labels.stop - 1) for site, labels in ranges.items()] for ranges in questions]
    return [count_within(law, n, sizes[0], 1, own) / (n * _queues(sizes, n)) for own in bounds]


def probability(word: Row, sizes: Parts) -> Rational:
    """Follow the labelling upwards from the state. The top row has one label, and is counted without listing it."""
    above = Above(len(word), FERMIONIC)
    last = max(1, len(sizes) - 1)
    total = _queues(sizes, len(word))
    with within("max_list", "words of labelled rows") as most:
        level = climb(word, last, int(total), most)
    return sum(count * above.total(from_sites(line), last) for line, count in level.items()) / total


def increasing_probability(word: Row, sizes: Parts, rates: Rates) -> RingElement | None:
    """
    Return the probability of a state whose labels increase along the ring from some site on, or else ``None``.

    By Aas, Grinberg and Scrimshaw, the queues with such a projection sum to a determinant of complete polynomials.
    """
    balls = from_sites(word)
    descents = [k for k in range(len(balls)) if balls[k - 1][1] > balls[k][1]]
    if len(descents) != 1 or len(balls) > LARGEST_DETERMINANT:
        return None
    n = len(word)
    first = balls[descents[0]][0] - 1
    x = [rates.scaled(1 + (first + i) % n) for i in range(n)]
    balls = from_sites(word[first:] + word[:first])
    degrees = range(len(balls) + len(sizes))
    columns = []
    complete: list[RingElement] = [int(degree == 0) for degree in degrees]
    known = 0
    for j, (site, label) in enumerate(balls):
        if rates.is_uniform:
            complete = [comb(site + degree - 1, degree) for degree in degrees]
        for value in [] if rates.is_uniform else x[known:site]:
            for degree in degrees[1:]:
                complete[degree] += value * complete[degree - 1]
        known = site
        columns.append(
            [complete[degree] if degree >= 0 else 0 for degree in range(label - 1 - j, label - 1 - j + len(balls))]
        )
    weight = matrix(columns).determinant() * prod(x[site - 1] for site, _ in balls)
    rows = rates.elementary(sizes[0])
    return rates.quotient(weight, prod(rows[size] for size in sizes))

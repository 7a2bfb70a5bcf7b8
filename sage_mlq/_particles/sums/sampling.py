"""Drawing from a list of exact weights."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from math import lcm
from random import Random

from sage.misc.randstate import current_randstate
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ


def generator() -> Random:
    """Return the source of all chance, which ``set_random_seed`` resets."""
    return current_randstate().python_random()


class Urn:
    """Draws an index with a probability that is proportional to its weight."""

    def __init__(self, weights: Iterable[Rational | int]) -> None:
        fractions = list(map(QQ, weights))
        whole = lcm(*{fraction.denominator() for fraction in fractions})
        self.sums = list(accumulate(int(fraction * whole) for fraction in fractions))

    def draw(self) -> int:
        return bisect_right(self.sums, generator().randrange(self.sums[-1]))

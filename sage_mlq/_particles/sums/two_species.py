"""
The ASEP with holes and two species, in time polynomial in the number of sites.

A state weighs the trace of a product with one factor for each site: 1 + d for the larger label, A for the smaller and
1 + e for a hole (Derrida, Janowsky, Lebowitz and Speer; Prolhac, Evans and Mallick). They act on a height m, from
site 1 rightwards: e raises it, d lowers it and multiplies by 1 - t^m, and A multiplies by t^m. A word in them
multiplies by a polynomial in u = t^m, and the trace turns u^K into 1 / (1 - t^K).
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache, partial
from itertools import pairwise
from math import comb, prod
from operator import add

from sage.structure.element import RingElement

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..rates import Rates

# How many letters d, e and A a word has.
Letters = tuple[int, int, int]
# A sum of words with the same letters is a polynomial in u. With t = a / b, entry i is its coefficient of u^K, where K
# is i plus the number of A, times a^(K e) b^(K d) to make it whole. At t = 0, entry m is instead the number of words
# that do not vanish when they start from the height m.
Weights = list[RingElement]
# The letters of a word, and how many of the named sites took the term 1 of the factor 1 + d, and of 1 + e.
Key = tuple[Letters, int, int]
Sums = dict[Key, Weights]
Allowed = Mapping[int, Collection[int]]

D, E, A = range(3)


def _with_letter(letters: Letters, letter: int) -> Letters:
    d, e, ones = letters
    return d + (letter == D), e + (letter == E), ones + (letter == A)


def _add_weights(table: Sums, key: Key, weights: Weights) -> None:
    table[key] = list(map(add, table[key], weights)) if key in table else weights


def neighbours(twos: int, ones: int, rates: Rates, is_two_first: bool) -> RingElement:
    """Return the probability of the larger label beside any particle, in closed form (Pahuja)."""
    n, a, b = rates.n, rates.a, rates.b
    holes = n - twos - ones
    share = rates.quotient((a if is_two_first else b) ** ones, (a ** (ones + 1) - b ** (ones + 1)) // (a - b))
    return twos * (n * (twos + ones - 1) + holes * (1 - (ones + 1) * share)) / (n * n * (n - 1))


class TwoSpecies:
    """The ring with these numbers of the labels 2 and 1. There is a hole too, and t is not 1."""

    def __init__(self, twos: int, ones: int, rates: Rates) -> None:
        self.rates = rates
        self.n = rates.n
        self.twos = twos
        self.ones = ones
        self.holes = self.n - twos - ones
        # A closed word has as many d as e, and so at most this many.
        self.most = min(twos, self.holes)
        self.a_to, self.b_to = (cache(partial(pow, value)) for value in (rates.a, rates.b))

    def _apply(self, letter: int, letters: Letters, weights: Weights) -> Weights:
        d, e, ones = letters
        if not self.rates.a:
            return weights if letter == E else [c * ((m + e == d) == (letter == A)) for m, c in enumerate(weights)]
        if letter == E:
            return weights if self.rates.b == 1 else [c * self.b_to(K) for K, c in enumerate(weights, ones)]
        factor = self.a_to(e) * self.b_to(d)
        if letter == A:
            return [c * factor for c in weights]
        lowered = [c - factor * less for c, less in zip([*weights, 0], [0, *weights])]
        return lowered if self.rates.a == 1 else [c * self.a_to(K) for K, c in enumerate(lowered, ones)]

    def _probability(self, ends: Iterable[tuple[Letters, Weights]]) -> RingElement:
        """Take the trace of closed words, and divide by that of all states."""
        a, b = self.rates.a, self.rates.b
        twos, ones = self.twos, self.ones
        states = comb(self.n, twos) * comb(self.n, twos + ones)
        if not a:
            return self.rates.quotient(sum(sum(weights) for _, weights in ends), states)
        field = self.rates.fractions()
        sums: defaultdict[int, RingElement] = defaultdict(field.zero)
        for (k, _, _), weights in ends:
            for K, weight in enumerate(weights, ones):
                sums[K] += field(weight) / field(a * b) ** (K * k)
        t = field(a) / b
        total = field.sum(value / (1 - t**K) for K, value in sums.items()) * (1 - t**ones)
        total /= states
        return self.rates.value_of(total)

    def _one_site(self, sums: Sums, labels: Collection[int], is_named: bool, left: int) -> Sums:
        """Append the letter of one of the labels, or at a named site also its 1. Keep what ``left`` sites can close."""
        later = Sums()
        moves: list[tuple[int | None, int | None]] = [((E, A, D)[label], None) for label in labels]
        moves += [(None, label) for label in labels if is_named and label != 1]
        for (letters, plain_twos, plain_holes), weights in sums.items():
            for letter, label in moves:
                longer = letters if letter is None else _with_letter(letters, letter)
                d, e, count = longer
                known = plain_twos + (label == 2), plain_holes + (label == 0)
                most = min(self.twos - known[0], self.holes - known[1])
                if max(d, e) <= most and 0 <= self.ones - count <= left - abs(d - e):
                    value = weights if letter is None else self._apply(letter, letters, weights)
                    _add_weights(later, (longer, *known), value)
        return later

    def _gaps(self, allowed: Allowed) -> list[int]:
        """Count the other sites before each named one."""
        sites = sorted(allowed)
        return [(site - earlier - 1) % self.n for earlier, site in pairwise([sites[-1], *sites])]

    def cost(self, allowed: Allowed) -> Cost:
        rates = self.rates
        k = self.most
        free = self.n - len(allowed)
        choices = prod(min(free, sum(label in labels for labels in allowed.values())) + 1 for label in (0, 2))
        keys = (k + 1) ** 2 * (min(free, self.ones) + 1) * choices // 3 + 1
        words = rates.words_of_degree(k * (self.ones + 2 * k))
        passes = len(allowed) + sum(min(gap, 2 * k + self.ones) for gap in sorted(self._gaps(allowed))[:-1])
        return Cost(keys * passes * PYTHON * (30 + (k + 1) * (1 + words // 8)), keys * (k + 1) * (1 + words))

    def chance(self, allowed: Allowed) -> RingElement:
        """
        Return the probability that each named site has one of its labels.

        Each of the other sites has a letter or the term 1. Those with a 1 commute with all, and count by binomials.
        """
        sites = sorted(allowed)
        gaps = self._gaps(allowed)
        # The trace is cyclic, and the longest gap is cheapest at the start.
        first = gaps.index(max(gaps))
        is_long = self.cost(allowed).steps > LONG
        left = self.n
        sums: Sums = {((0, 0, 0), 0, 0): [1] * (1 if self.rates.a else self.most + 1)}
        for i in range(first - len(sites), first):
            level = sums
            sums = {}
            for r in counted(range(min(gaps[i], 2 * self.most + self.ones) + 1), is_long):
                level = self._one_site(level, range(3), False, left - r) if r else level
                ways = comb(gaps[i], r)
                for key, weights in level.items():
                    _add_weights(sums, key, weights if ways == 1 else [ways * c for c in weights])
            left -= gaps[i] + 1
            sums = self._one_site(sums, allowed[sites[i]], True, left)
        ends = []
        for (letters, plain_twos, plain_holes), weights in sums.items():
            open_twos = self.twos - plain_twos - letters[D]
            open_holes = self.holes - plain_holes - letters[E]
            ends.append((letters, [comb(open_twos + open_holes, open_twos) * c for c in weights]))
        return self._probability(ends)

"""
The ASEP with holes and two species, in time polynomial in the number of sites.

A state weighs the trace of a product with one factor for each site: 1 + d for the larger label, A for the smaller and
1 + e for a hole (Derrida, Janowsky, Lebowitz and Speer; Prolhac, Evans and Mallick). They act on a height m, from
site 1 rightwards: e raises it, d lowers it and multiplies by 1 - t^m, and A multiplies by t^m. A word in them
multiplies by a polynomial in u = t^m, and the trace turns u^K into 1 / (1 - t^K).
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, partial
from itertools import pairwise, product
from math import comb, prod
from operator import add
from typing import TypeVar

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..._core.options import refuse_above
from ..._core.polynomials import ZT
from ..._queues.rows.ranking.products import binomial
from ..rates import Rates

# How many letters d, e and A a word has.
Letters = tuple[int, int, int]
# With t = a / b, entry i is the coefficient of u^K for K = i + the number of A, times a^(K e) b^(K d). That is whole.
# At t = 0, entry m is instead the number of words that do not vanish from the height m.
Weights = list[RingElement]
# Sums of words by their letters, and by how many given sites have the 1 of the larger label, and of a hole.
Sums = dict[tuple[Letters, int, int], Weights]
Key = TypeVar("Key")

D, E, A = range(3)


def _with_letter(letters: Letters, letter: int, change: int = 1) -> Letters:
    d, e, ones = letters
    return d + change * (letter == D), e + change * (letter == E), ones + change * (letter == A)


def _add_weights(table: dict[Key, Weights], key: Key, weights: Weights) -> None:
    table[key] = list(map(add, table[key], weights)) if key in table else weights


def _walks(length: int, ups: int, downs: int, height: int) -> int:
    """Count the ways to mark ``ups`` and ``downs`` of some sites, so that a walk from ``height`` is never negative."""
    if min(ups, downs, height, height + ups - downs) < 0:
        return 0
    return comb(length, ups) * comb(length, downs) - comb(length, ups + height + 1) * binomial(
        length, downs - height - 1
    )


class TwoSpecies:
    """The sums over words are kept, and serve all numbers of particles."""

    def __init__(self, rates: Rates) -> None:
        self.rates = rates
        self.n = rates.n
        self.a_to, self.b_to = (cache(partial(pow, value)) for value in (rates.a, rates.b))
        self.words: dict[Letters, Weights] = {(0, 0, 0): [1]}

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

    def _probability(self, ends: Iterable[tuple[Letters, Weights]], twos: int, ones: int) -> RingElement:
        """Take the trace of closed words, and divide by that of all states."""
        a = self.rates.a
        b = self.rates.b
        states = comb(self.n, twos) * comb(self.n, twos + ones)
        if not a:
            return self.rates.quotient(sum(sum(weights) for _, weights in ends), states)
        field = QQ if self.rates.is_rational else ZT.fraction_field()
        sums: defaultdict[int, RingElement] = defaultdict(field.zero)
        for (k, _, _), weights in ends:
            for K, weight in enumerate(weights, ones):
                sums[K] += field(weight) / field(a * b) ** (K * k)
        t = field(a) / b
        total = field.sum(value / (1 - t**K) for K, value in sums.items()) * (1 - t**ones)
        total /= states
        return self.rates.quotient(total.numerator(), total.denominator())

    def _refuse(self, states: int, k: int) -> None:
        """Each weight has about k * n bits, or as many coefficients."""
        size = self.rates.a.bit_length() + self.rates.b.bit_length() if self.rates.is_rational else self.n
        refuse_above("max_coefficients", states * (k + 1) * (1 + k * self.n * size // 256), "words of weights")

    def _one_site(self, sums: Sums, labels: range, plain: bool, twos: int, ones: int, left: int) -> Sums:
        """Append the letter of one of the labels, or with ``plain`` also its 1. Keep what ``left`` sites can close."""
        holes = self.n - twos - ones
        later = Sums()
        moves: list[tuple[int | None, int | None]] = [((E, A, D)[label], None) for label in labels]
        moves += [(None, label) for label in labels if plain and label != 1]
        for (letters, plain_twos, plain_holes), weights in sums.items():
            for letter, label in moves:
                longer = letters if letter is None else _with_letter(letters, letter)
                d, e, count = longer
                known = plain_twos + (label == 2), plain_holes + (label == 0)
                if max(d, e) <= min(twos - known[0], holes - known[1]) and 0 <= ones - count <= left - abs(d - e):
                    value = weights if letter is None else self._apply(letter, letters, weights)
                    _add_weights(later, (longer, *known), value)
        return later

    def chance(self, twos: int, ones: int, ranges: Mapping[int, range]) -> RingElement:
        """
        Return the probability that the label of each site lies in its range. All of 0, 1 and 2 occur, and t is not 1.

        On the other sites, those without a letter count by binomials: where they are, and at the end whose they are.
        """
        n = self.n
        holes = self.n - twos - ones
        sites = sorted(ranges)
        most = min(twos, holes)
        free = n - len(sites)
        choices = prod(min(free, sum(label in labels for labels in ranges.values())) + 1 for label in (0, 2))
        self._refuse((most + 1) ** 2 * (min(free, ones) + 1) * choices, most)
        # The trace is cyclic, and the longest gap is cheapest at the start.
        gaps = [(site - earlier - 1) % n for earlier, site in pairwise([sites[-1], *sites])]
        first = gaps.index(max(gaps))
        left = n
        sums: Sums = {((0, 0, 0), 0, 0): [1] * (1 if self.rates.a else most + 1)}
        for i in range(first - len(sites), first):
            level = sums
            sums = {}
            for r in range(min(gaps[i], 2 * most + ones) + 1):
                level = self._one_site(level, range(3), False, twos, ones, left - r) if r else level
                ways = comb(gaps[i], r)
                for key, weights in level.items():
                    _add_weights(sums, key, weights if ways == 1 else [ways * c for c in weights])
            left -= gaps[i] + 1
            sums = self._one_site(sums, ranges[sites[i]], True, twos, ones, left)
        ends = []
        for (letters, plain_twos, plain_holes), weights in sums.items():
            open_twos = twos - plain_twos - letters[D]
            open_holes = holes - plain_holes - letters[E]
            ends.append((letters, [comb(open_twos + open_holes, open_twos) * c for c in weights]))
        return self._probability(ends, twos, ones)

    def _all_words(self, most: int, ones: int) -> None:
        self._refuse((most + 1) ** 2 * ones, most)
        if (most, most, ones - 1) in self.words:
            return
        for d, e, count in product(range(most + 1), range(most + 1), range(ones)):
            if (letters := (d, e, count)) not in self.words:
                found: dict[Letters, Weights] = {}
                for letter in (D, E, A):
                    if letters[letter]:
                        shorter = _with_letter(letters, letter, -1)
                        _add_weights(found, letters, self._apply(letter, shorter, self.words[shorter]))
                self.words.update(found)

    def _closed(self, k: int, ones: int, first: int | None, gap: int, last: int | None) -> Weights | None:
        """
        Sum the words with k letters d and e, on the sites: many, then ``first``, then ``gap`` more, then ``last``.

        A site without a letter has the 1 of its factor. Such sites commute with all, and count by binomials.
        """

        def without(letters: Letters, letter: int | None) -> Letters:
            return letters if letter is None else _with_letter(letters, letter, -1)

        def then(letter: int | None, letters: Letters, weights: Weights) -> Weights:
            return weights if letter is None else self._apply(letter, letters, weights)

        end = without((k, k, ones), last)
        free = without(end, first)
        if min(free) < 0:
            return None
        level: dict[Letters, Weights] = {}
        for r in range(min(gap, sum(free)), -1, -1):
            earlier = level
            level = {}
            for letters, weights in earlier.items():
                for letter in (D, E, A):
                    if letters[letter] < end[letter]:
                        _add_weights(level, _with_letter(letters, letter), self._apply(letter, letters, weights))
            ways = comb(gap, r) * comb(self.n - 2 - gap, sum(free) - r)
            for d, e in product(range(min(r, free[D]) + 1), range(min(r, free[E]) + 1)) if ways else ():
                if 0 <= r - d - e <= free[A]:
                    letters = free[D] - d, free[E] - e, free[A] - (r - d - e)
                    weights = [ways * c for c in then(first, letters, self.words[letters])]
                    _add_weights(level, letters if first is None else _with_letter(letters, first), weights)
        return then(last, end, level[end]) if level else None

    def _one_and_hole_at_zero(self, twos: int, ones: int, gap: int) -> RingElement:
        """A ball of row 1 is left unpaired if, going left from it, row 1 never has fewer balls than row 2."""
        rest = self.n - 2 - gap
        lower = twos + ones - 1
        refuse_above("max_serial", (min(gap, rest, twos) + 1) * (min(gap, rest, lower) + 1) * self.n, "steps")
        queues = sum(
            near * _walks(gap, lower - ups, twos - downs - above, ups - downs - above)
            for ups in range(max(0, lower - gap), min(rest, lower) + 1)
            for downs in range(max(0, twos - gap - 1), min(ups, twos) + 1)
            if (near := _walks(rest, ups, downs, 0))
            for above in (0, 1)
        )
        return self.rates.field(Integer(queues) / (comb(self.n, twos) * comb(self.n, twos + ones)))

    def one_and_hole(self, twos: int, ones: int, gap: int) -> RingElement:
        """Return the probability of the smaller label at a site, and of a hole ``gap`` + 1 sites to its right."""
        n = self.n
        holes = self.n - twos - ones
        if not (ones and holes and twos) or self.rates.t == 1:
            return self.rates.field(ones * holes) / (n * (n - 1))
        if not self.rates.a:
            return self._one_and_hole_at_zero(twos, ones, gap)
        self._all_words(min(twos, holes), ones)
        ends = []
        for k, hole in product(range(min(twos, holes) + 1), (None, E)):
            # The trace is cyclic, so the shorter stretch may be the second.
            first, between, last = (A, gap, hole) if 2 * gap <= n - 2 else (hole, n - 2 - gap, A)
            plain_holes = holes - k - (hole is None)
            if plain_holes >= 0 and (weights := self._closed(k, ones, first, between, last)):
                ways = comb(plain_holes + twos - k, plain_holes)
                ends.append(((k, k, ones), [ways * c for c in weights]))
        return self._probability(ends, twos, ones)

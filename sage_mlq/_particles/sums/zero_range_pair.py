"""
The TAZRP with the labels 2 and 1, by a matrix product, in time polynomial in the numbers of sites and of particles.

Read the sites against the direction of hopping. Three letters act on a height m: d lowers it and multiplies by
1 - t^m, A multiplies by t^m, and e raises it. A site with j twos and k ones is the sum over a of d^j A^k e^a, with the
weight x^(j + k + a) / ([j]! [k]! [a]!), and a state weighs the trace of the product over its sites.

Summed over j and k, a site is g(x y) g(x z), where g is the t-exponential, y + z is the sum of the three letters, and
y z counts as one d and one e and acts as 1. So a stretch of sites about which nothing is asked is a sum of Schur
polynomials in y and z, and costs no more than one site.
"""

from collections.abc import Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ..._core.costs import LONG, PYTHON, Cost
from ..._core.progress import counted
from ..._core.types import Parts
from ..ball_rates import BallRates
from ..rates import Rates, nonzero_total

# A sum of words, by their numbers of d and of e. A word with k letters A multiplies by u^k times a polynomial in
# u = t^m, where m is the height at the start. The term u^i of that polynomial is stored as v^(k * width + i).
Words = dict[tuple[int, int], Polynomial]

D, A, E = range(3)


class Factors(NamedTuple):
    """What to multiply by for each number of twos at a site, and for each number of ones."""

    twos: Parts
    ones: Parts


class _Asked(NamedTuple):
    site: int
    factors: Factors
    is_last: bool


def _add(words: Words, key: tuple[int, int], value: Polynomial) -> None:
    if value:
        words[key] = words[key] + value if key in words else value


class ZeroRangePair:
    """Both labels occur, and t is not 1. At t = 0, each height at the start has its own sum in place of u."""

    def __init__(self, rates: Rates, twos: int, ones: int) -> None:
        self.rates = rates
        self.twos = twos
        self.ones = ones
        self.most = 2 * twos + ones
        self.ring = rates.polynomials()
        self.t = self.ring.base_ring()(rates.t)
        self.width = twos + 1 if self.t else 1
        self.starts = range(1 if self.t else twos + 1)
        self.power = cache(self.t.__pow__)
        self.rows = cache(self._rows)
        # Questions that start alike share their work.
        self.after = lru_cache(maxsize=8 * len(self.starts))(self._after)

    def cost(self) -> Cost:
        weights = (self.twos + 1) ** 3 * (self.ones + 1)
        is_rational = self.rates.is_rational
        steps = weights * self.most * (10 * PYTHON + self.most**2) * (1 if is_rational else 50)
        words = weights * self.most * (4 if is_rational else 1000)
        return Cost(steps + 4 * PYTHON * self.rates.n, words + 10 * self.rates.n)

    @cached_property
    def total(self) -> RingElement:
        return self._trace((tuple(range(1, self.rates.n + 1)),))

    def _rows(self, sites: Parts) -> Polynomial:
        """Return the product of g(x v) over some sites."""
        if len(sites) > 1:
            halves = sites[: len(sites) // 2], sites[len(sites) // 2 :]
            left, right = (self.rows((1,) * len(half) if self.rates.is_uniform else half) for half in halves)
            return left._mul_trunc_(right, self.most + 2)
        weights = [self.ring.base_ring().one()]
        t_number = 0
        for _ in range(self.most + 1):
            t_number = 1 + self.t * t_number
            weights.append(weights[-1] * self.rates.scaled(sites[0]) / t_number)
        return self.ring(weights)

    def _letter(self, words: Words, letter: int, start: int, into: Words) -> Words:
        length = self.width * (self.ones + 1)
        for (d, e), value in words.items():
            is_lowest = not self.t and start + e == d
            if letter == E and e < self.twos:
                _add(into, (d, e + 1), value)
            elif letter == D and d < self.twos and not is_lowest:
                _add(into, (d + 1, e), value - (self.power(e - d) * value).shift(1) if self.t else value)
            elif letter == A and (self.t or is_lowest):
                shifted = value.truncate(length - self.width).shift(self.width)
                _add(into, (d, e), self.power(e - d) * shifted if self.t else shifted)
        return into

    def _stretch(self, words: Words, sites: Parts, start: int) -> Words:
        """Append all contents of some sites. In round k, ``words`` has been multiplied by the complete h_k(y, z)."""
        g = self.rows(sites).padded_list(self.most + 2)
        found = Words()
        earlier = Words()
        for k in counted(range(self.most + 1), self.cost().steps > LONG):
            for pairs in range(min(self.twos, (self.most - k) // 2) + 1):
                schur = g[k + pairs] * g[pairs] - (g[k + pairs + 1] * g[pairs - 1] if pairs else 0)
                for (d, e), value in words.items() if schur else ():
                    if max(d, e) + pairs <= self.twos:
                        _add(found, (d + pairs, e + pairs), schur * value)
            later = {(d + 1, e + 1): -value for (d, e), value in earlier.items() if max(d, e) < self.twos}
            for letter in (D, A, E):
                self._letter(words, letter, start, later)
            earlier = words
            words = {key: value for key, value in later.items() if value}
        return found

    def _site(self, words: Words, asked: _Asked, start: int) -> Words:
        g = self.rows((asked.site,))
        if asked.is_last:
            # Keep only what this site can complete.
            counts = [count for count, factor in enumerate(asked.factors.ones) if factor]
            low, high = self.width * (self.ones - counts[-1]), self.width * (self.ones - counts[0] + 1)
            words = {
                (d, e): value.truncate(high).shift(-low).shift(low)
                for (d, e), value in words.items()
                if asked.factors.twos[self.twos - d]
            }
        for letter, factors in zip((D, A, E), (*asked.factors, (1,) * (self.twos + 1))):
            found = Words()
            for count in range(1 + max(count for count, factor in enumerate(factors) if factor)):
                words = self._letter(words, letter, start, {}) if count else words
                for (d, e), value in words.items() if factors[count] else ():
                    if not asked.is_last or (e if letter == E else d) == self.twos:
                        _add(found, (d, e), factors[count] * g[count] * value)
            words = found
        return words

    def _after(self, steps: tuple[Parts | _Asked, ...], start: int) -> Words:
        if not steps:
            return {(0, 0): self.ring.one()}
        words = self.after(steps[:-1], start)
        step = steps[-1]
        return self._site(words, step, start) if isinstance(step, _Asked) else self._stretch(words, step, start)

    def _trace(self, steps: Sequence[Parts | _Asked]) -> RingElement:
        """The sum over all heights turns u^K into 1 / (1 - t^K)."""
        closed = sum(self._after(tuple(steps), start).get((self.twos, self.twos), 0) for start in self.starts)
        weights = self.ring(closed).list()[self.width * self.ones :]
        trace = self.ring.base_ring().sum(weight / (1 - self.power(K)) for K, weight in enumerate(weights, self.ones))
        return trace.real() if isinstance(self.rates, BallRates) else trace

    def expected(self, factors: Mapping[int, Factors]) -> RingElement:
        """Return the mean of the product of the factors that the contents of some sites pick."""
        n = self.rates.n
        sites = sorted(factors, reverse=True)
        gaps = [
            tuple(sorted((site + k) % n + 1 for k in range((earlier - site - 1) % n)))
            for earlier, site in pairwise([sites[-1], *sites])
        ]
        first = gaps.index(max(gaps, key=len))
        steps: list[Parts | _Asked] = []
        for i in range(first - len(sites), first):
            steps += [gaps[i]] if gaps[i] else []
            steps.append(_Asked(sites[i], factors[sites[i]], i == first - 1))
        return self._trace(steps) / nonzero_total(self.total)

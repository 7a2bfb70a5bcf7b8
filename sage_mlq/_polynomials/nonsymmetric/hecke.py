"""
The Hecke algebra on vectors: of monomials, of the polynomials E, and of the ASEP polynomials f.

The number i of an operator counts from 1. It acts on the places i - 1 and i of an index.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from sage.structure.element import RingElement

from ..._core.costs import afford
from ..._core.polynomials import add_multiple, checked_power, nonzero, refuse_values, words_at
from ..._core.types import Parts
from ..._engine.factors import TERM_WORDS
from ..._engine.points import Point
from .recursion import MONOMIAL_WORDS, Terms, rank

Image = Iterable[tuple[Parts, RingElement]]


def swapped(mu: Parts, i: int) -> Parts:
    return (*mu[: i - 1], mu[i], mu[i - 1], *mu[i + 1 :])


def summed(*multiples: tuple[RingElement | int, Terms]) -> Terms:
    total: Terms = {}
    for factor, vector in multiples:
        add_multiple(total, vector.items(), factor)
    return nonzero(total)


def times_variable(i: int, monomials: Terms) -> Terms:
    return {(*mu[: i - 1], mu[i - 1] + 1, *mu[i:]): value for mu, value in monomials.items()}


def divided_difference(i: int, monomials: Terms) -> Terms:
    afford(words=MONOMIAL_WORDS * sum(abs(mu[i - 1] - mu[i]) for mu in monomials))
    total: Terms = {}
    for mu, value in monomials.items():
        low, high = sorted(mu[i - 1 : i + 1])
        signed = value if mu[i - 1] == high else -value
        for power in range(low, high):
            nu = (*mu[: i - 1], power, low + high - 1 - power, *mu[i + 1 :])
            total[nu] = total[nu] + signed if nu in total else signed
    return nonzero(total)


def demazure(i: int, atom: bool, monomials: Terms) -> Terms:
    if atom:
        return times_variable(i + 1, divided_difference(i, monomials))
    return divided_difference(i, times_variable(i, monomials))


class Action:
    """The action on monomials. The other bases change what differs."""

    def __init__(self, point: Point) -> None:
        self.q = point.q
        self.t = point.t

    def generator(self, i: int, vector: Terms) -> Terms:
        divided = divided_difference(i, vector)
        return summed((self.t, vector), (-self.t, times_variable(i, divided)), (1, times_variable(i + 1, divided)))

    def inverse(self, i: int, vector: Terms) -> Terms:
        return summed((~self.t, self.generator(i, vector)), (~self.t - 1, vector))

    def word(self, letters: Iterable[int], vector: Terms) -> Terms:
        for i in letters:
            vector = self.generator(i, vector)
        return vector

    def inverse_of_word(self, letters: Sequence[int], vector: Terms) -> Terms:
        for i in reversed(letters):
            vector = self.inverse(i, vector)
        return vector

    def _power_of_q(self, exponent: int) -> RingElement:
        if exponent < 0 and not self.q:
            raise ValueError("q must not be 0, since a negative power of it is needed")
        return checked_power(self.q, exponent)

    def cherednik(self, i: int, n: int, vector: Terms) -> Terms:
        turned = self.word(range(i - 1, 0, -1), vector).items()
        vector = {(*mu[1:], mu[0]): value * self._power_of_q(mu[0]) for mu, value in turned}
        return summed((self.t ** (1 - i), self.inverse_of_word(range(i, n), vector)))


class ActionByRule(Action):
    def _image(self, i: int, mu: Parts) -> Image:
        """Apply the generator to one basis element, whose two entries differ."""
        raise NotImplementedError

    def generator(self, i: int, vector: Terms) -> Terms:
        total: Terms = {}
        for mu, value in vector.items():
            add_multiple(total, [(mu, self.t)] if mu[i - 1] == mu[i] else self._image(i, mu), value)
        return nonzero(total)


class ActionOnASEP(ActionByRule):
    def _image(self, i: int, mu: Parts) -> Image:
        return [(swapped(mu, i), 1)] if mu[i - 1] > mu[i] else [(mu, self.t - 1), (swapped(mu, i), self.t)]


class ActionOnE(ActionByRule):
    def __init__(self, point: Point) -> None:
        super().__init__(point)
        self._weights = lru_cache(1 << 10)(self._new_weights)

    def _new_weights(self, a: int, b: int) -> tuple[RingElement, RingElement, RingElement]:
        c = (1 - self.t) / (1 - self._power_of_q(a) * self.t**b)
        return c, self.t - 1 + c, (1 - c) * (self.t + c)

    def intertwiner(self, i: int, mu: Parts) -> RingElement:
        """Return the c for which T + c takes E(mu), which descends at i, to the E of the swapped index."""
        return self._weights(mu[i - 1] - mu[i], rank(mu, i) - rank(mu, i - 1))[0]

    def _image(self, i: int, mu: Parts) -> Image:
        other = swapped(mu, i)
        if mu[i - 1] > mu[i]:
            return [(other, 1), (mu, -self.intertwiner(i, mu))]
        _, stay, move = self._weights(mu[i] - mu[i - 1], rank(mu, i - 1) - rank(mu, i))
        return [(mu, stay), (other, move)]

    def cherednik(self, i: int, n: int, vector: Terms) -> Terms:
        return nonzero({mu: c * self._power_of_q(mu[i - 1]) / self.t ** rank(mu, i - 1) for mu, c in vector.items()})

    def times_variable(self, i: int, n: int, vector: Terms) -> Terms:
        """Monk's rule: x_i is T_(i-1) ... T_1, after the shift, after T_(n-1) ... T_i Y_i. Neither q nor t is 0."""
        # The weights are fractions in a power of q, and to cancel them Sage lists each lower power too.
        refuse_values(TERM_WORDS * words_at(self.q, max((max(mu) - min(mu) for mu in vector), default=0)))
        before = self.word(range(i, n), self.cherednik(i, n, vector))
        shifted = {(mu[-1] + 1, *mu[:-1]): value * self._power_of_q(-mu[-1]) for mu, value in before.items()}
        return self.word(range(1, i), shifted)

    def _multiples(self, monomials: Terms, vector: Terms, i: int, n: int) -> Iterator[tuple[RingElement, Terms]]:
        """The monomials agree before the place of x_i, and the vector is already multiplied by that part of them."""
        if len(monomials) == 1 and not any(next(iter(monomials))[i - 1 :]):
            yield next(iter(monomials.values())), vector
            return
        by_power: defaultdict[int, Terms] = defaultdict(dict)
        for exponents, value in monomials.items():
            by_power[exponents[i - 1]][exponents] = value
        for power in range(max(by_power) + 1):
            if power:
                vector = self.times_variable(i, n, vector)
            if power in by_power:
                yield from self._multiples(by_power[power], vector, i + 1, n)

    def times_polynomial(self, monomials: Terms, vector: Terms) -> Terms:
        """A power of the product of all variables only moves the indices."""
        full = min(min(exponents) for exponents in monomials)
        rest = {tuple(power - full for power in exponents): value for exponents, value in monomials.items()}
        moved = {tuple(part + full for part in mu): value for mu, value in vector.items()}
        return summed(*self._multiples(rest, moved, 1, len(next(iter(monomials)))))

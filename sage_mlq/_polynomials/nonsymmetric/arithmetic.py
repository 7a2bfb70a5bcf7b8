"""The linear maps of the nonsymmetric bases, at exact parameters."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce
from operator import add, sub

from sage.structure.parent import Parent

from ..._core.costs import word_budget
from ..._core.input.maps import into
from ..._core.input.parameters import rational_value
from ..._core.polynomials import add_multiple, by_leading_terms, nonzero
from ..._core.types import Parts
from ..._engine import factors
from ..._engine.charts import Plane
from ..._engine.points import Point
from ..._kernels.demazure.keys import Demazure
from . import recursion
from .hecke import Action, ActionOnASEP, ActionOnE, summed, swapped
from .recursion import MONOMIAL_WORDS, SMALLER, Terms

# A basis remembers this many of its polynomials.
CACHED_POLYNOMIALS = 1024
# Monk's rule doubles the terms with each variable, and a recursion on them takes a frame for each.
MOST_VARIABLES_BY_RULE = 200

# It takes an action, and a vector in its basis.
Operator = Callable[[Action, Terms], Terms]


def _order(mu: Parts) -> tuple[Parts, Parts]:
    """Each E(mu) is x^mu plus terms that come earlier in this order."""
    return tuple(sorted(mu, reverse=True)), tuple(-part for part in mu)


def _degree(vector: Terms) -> int:
    return max(sum(mu) - len(mu) * min(mu, default=0) for mu in vector)


class NonsymmetricArithmetic:
    """The polynomials E with the basement of ``word``. Their coefficients lie in ``ring``."""

    is_atomic = False

    def __init__(self, n: int, point: Point, ring: Parent, word: Sequence[int] = ()) -> None:
        self.n = n
        self.point = point
        self.ring = ring
        self.word = word
        self.is_classical = not (point.q or point.t or word)
        self.on_e = ActionOnE(point)
        self.terms = lru_cache(CACHED_POLYNOMIALS)(self._terms)

    def _formula(self, mu: Parts) -> Terms:
        return recursion.macdonald_terms(mu, self.word, self.point)

    def _terms(self, mu: Parts) -> Terms:
        terms = self._formula(mu)
        return terms if self.ring is self.point.ring else {nu: into(self.ring, value) for nu, value in terms.items()}

    def _to_e(self, vector: Terms) -> Terms:
        scaled = {mu: value / self.point.t ** recursion.ascents(mu, self.word) for mu, value in vector.items()}
        return self.on_e.word(self.word, scaled) if self.word else vector

    def _from_e(self, vector: Terms) -> Terms:
        vector = self.on_e.inverse_of_word(self.word, vector)
        return {mu: value * self.point.t ** recursion.ascents(mu, self.word) for mu, value in vector.items()}

    def has_no_pole(self, spread: int) -> bool:
        """Say whether each E exists whose entries differ by ``spread`` at most."""
        if isinstance(self.point.chart, Plane) or not (self.point.q and self.point.t):
            return True
        pairs = ((a, b) for a in range(1, spread + 1) for b in range(1, self.n + 1))
        return spread * self.n < 10**4 and self.point.vanishing(factors.binomials(pairs)) is None

    def _has_monk_rule(self, degree: int) -> bool:
        return bool(self.point.q and self.point.t) and 0 < self.n < MOST_VARIABLES_BY_RULE and self.has_no_pole(degree)

    def _by_kernel(self, method: str, *vectors: Terms) -> Terms:
        """Python's integers add much faster than the constants of a ring."""
        numbers: list[Terms] = [{mu: rational_value(value) for mu, value in vector.items()} for vector in vectors]
        is_whole = all(number is not None and number.is_integer() for each in numbers for number in each.values())
        given = [{mu: int(number) for mu, number in each.items()} for each in numbers] if is_whole else vectors
        with word_budget(SMALLER) as budget:
            kernel = Demazure(self.n, budget // (MONOMIAL_WORDS + 3 * self.n))
            found = getattr(kernel, method)(*given, self.is_atomic)
        constant = cache(self.ring)
        return {mu: constant(value) for mu, value in found.items()} if is_whole else found

    def _fits_kernel(self, *vectors: Terms) -> bool:
        return self.is_classical and all(abs(part) < 2**29 for vector in vectors for mu in vector for part in mu)

    def expanded(self, vector: Terms) -> Terms:
        if self._fits_kernel(vector):
            return self._by_kernel("expand", vector)
        return summed(*((factor, self.terms(mu)) for mu, factor in vector.items()))

    def _index(self, exponents: Parts) -> Parts:
        """Return the index whose polynomial has this leading monomial."""
        return reduce(swapped, reversed(self.word), exponents)

    def _as_multiple(self, monomials: Terms, divisor: Parts) -> Terms | None:
        """Return the one term of a polynomial over a monomial, if it has only one."""
        quotient = {tuple(map(sub, exponents, divisor)): value for exponents, value in monomials.items()}
        leading = max(quotient, key=lambda exponents: _order(self._index(exponents)))
        terms = self.terms(self._index(leading))
        if terms.keys() == quotient.keys() and all(quotient[nu] == quotient[leading] * terms[nu] for nu in terms):
            return {self._index(leading): quotient[leading]}
        return None

    def _by_monk_rule(self, monomials: Terms) -> Terms | None:
        """Collect a monomial times one basis element. That has many terms, each of which is long to expand."""
        full = min(min(exponents) for exponents in monomials)
        content = tuple(min(column) - full for column in zip(*monomials))
        variables = [tuple(int(k == i) for k in range(self.n)) for i in range(self.n) if content[i]]
        for divisor in dict.fromkeys([(0,) * self.n, *variables, content]):
            if (found := self._as_multiple(monomials, divisor)) is not None:
                return self._times({divisor: self.ring.one()}, found) if any(divisor) else found
        return None

    def collected(self, monomials: Terms) -> Terms:
        if self._fits_kernel(monomials):
            return self._by_kernel("collect", monomials)
        if monomials and self._has_monk_rule(_degree(monomials)) and (found := self._by_monk_rule(monomials)):
            return found
        order = cache(lambda exponents: _order(self._index(exponents)))
        leading = by_leading_terms(monomials, lambda exponents: self.terms(self._index(exponents)).items(), order)
        return {self._index(exponents): value for exponents, value in leading.items()}

    def _times(self, monomials: Terms, vector: Terms) -> Terms:
        return self._from_e(self.on_e.times_polynomial(monomials, self._to_e(vector)))

    def product(self, left: Terms, right: Terms) -> Terms:
        if not (left and right):
            return {}
        if self._fits_kernel(left, right):
            return self._by_kernel("product", left, right)
        small, large = sorted((left, right), key=_degree)
        monomials = self.expanded(small)
        if self._has_monk_rule(_degree(left) + _degree(right)):
            return self._times(monomials, large)
        # Singular's product cannot be interrupted, and with fractions it is several times as slow.
        total: Terms = {}
        for nu, value in self.expanded(large).items():
            add_multiple(total, ((tuple(map(add, nu, other)), c) for other, c in monomials.items()), value)
        return self.collected(nonzero(total))

    def by_monomials(self, operator: Operator, vector: Terms) -> Terms:
        return self.collected(operator(Action(self.point), self.expanded(vector)))

    def by_rule(self, operator: Operator, vector: Terms) -> Terms:
        """Apply an element of the Hecke algebra."""
        spread = max((max(mu) - min(mu) for mu in vector), default=0)
        if not self.has_no_pole(spread) or (self.word and not self.point.t):
            return self.by_monomials(operator, vector)
        return self._from_e(operator(self.on_e, self._to_e(vector))) if self.word else operator(self.on_e, vector)


class ASEPArithmetic(NonsymmetricArithmetic):
    is_atomic = True

    def _formula(self, mu: Parts) -> Terms:
        return recursion.asep_terms(mu, self.point)

    def _by_descents(self, vector: Terms, step: Callable[[int, Parts, Terms], Terms]) -> Terms:
        """E and f agree at a decreasing index. ``step`` goes on from an index that descends at i to the swapped one."""
        known: dict[Parts, Terms] = {}
        for mu in vector:
            current, word = recursion.descending(mu)
            known.setdefault(current, {current: self.ring.one()})
            for i in word:
                if swapped(current, i) not in known:
                    known[swapped(current, i)] = step(i, current, known[current])
                current = swapped(current, i)
        return summed(*((value, known[mu]) for mu, value in vector.items()))

    def _to_e(self, vector: Terms) -> Terms:
        return self._by_descents(vector, lambda i, _, image: self.on_e.generator(i, image))

    def _from_e(self, vector: Terms) -> Terms:
        def step(i: int, mu: Parts, image: Terms) -> Terms:
            return summed((1, ActionOnASEP(self.point).generator(i, image)), (self.on_e.intertwiner(i, mu), image))

        return self._by_descents(vector, step)

    def by_rule(self, operator: Operator, vector: Terms) -> Terms:
        return operator(ActionOnASEP(self.point), vector)

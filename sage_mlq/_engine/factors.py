"""Denominators in their irreducible factors, so that lowest terms need no greatest common divisor."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from math import gcd, lcm, prod
from typing import NamedTuple

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from .._core.costs import afford
from .._core.polynomials import QT, ZQ, ZQT, raised

# The power of q, the power of t, and the coefficient.
Term = tuple[int, int, int]
# For each (a, b), the power of the binomial 1 - q^a t^b in a product.
Powers = Counter[tuple[int, int]]

# A term of a Sage polynomial takes about this many words, together with the lists from which it is built.
TERM_WORDS = 16


class Factor(NamedTuple):
    """An irreducible polynomial in q and t whose leading coefficient is positive. Its terms are sorted by t, then q."""

    terms: tuple[Term, ...]
    q_degree: int
    t_degree: int
    norm: int  # the sum of the absolute values of the coefficients

    def at(self, q: RingElement, t: RingElement) -> RingElement:
        return sum(c * raised(q, a) * raised(t, b) for a, b, c in self.terms)


class Denominator(NamedTuple):
    """An integer times powers of factors."""

    constant: int = 1
    powers: tuple[tuple[Factor, int], ...] = ()

    def times(self, other: Denominator) -> Denominator:
        return _of(self.constant * other.constant, Counter(dict(self.powers)) + Counter(dict(other.powers)))

    def over(self, divisor: Denominator) -> Denominator:
        taken = dict(divisor.powers)
        left = ((factor, power - taken.get(factor, 0)) for factor, power in self.powers)
        return Denominator(self.constant // divisor.constant, tuple(pair for pair in left if pair[1] > 0))

    def degrees(self) -> tuple[int, int]:
        q_degree = sum(factor.q_degree * power for factor, power in self.powers)
        t_degree = sum(factor.t_degree * power for factor, power in self.powers)
        return q_degree, t_degree

    def norm(self) -> int:
        """Bound the sum of the absolute values of the coefficients, once this is multiplied out."""
        return abs(self.constant) * prod(factor.norm**power for factor, power in self.powers)


def _of(constant: int, powers: Counter[Factor]) -> Denominator:
    return Denominator(constant, tuple(sorted(powers.items())))


def least_common_multiple(denominators: Iterable[Denominator]) -> Denominator:
    constant = 1
    powers: Counter[Factor] = Counter()
    for denominator in denominators:
        constant = lcm(constant, denominator.constant)
        powers |= Counter(dict(denominator.powers))
    return _of(constant, powers)


def _signed_factor(terms: list[Term]) -> tuple[int, Factor]:
    """Write a polynomial as a sign times a factor. As in Sage, the highest degree leads, and then the power of q."""
    _, _, leading = max(terms, key=lambda term: (term[0] + term[1], term[0]))
    sign = 1 if leading > 0 else -1
    ordered = tuple(sorted(((a, b, sign * c) for a, b, c in terms), key=lambda term: (term[1], term[0])))
    degrees = max(a for a, _, _ in terms), max(b for _, b, _ in terms)
    return sign, Factor(ordered, *degrees, sum(abs(c) for _, _, c in terms))


def _product(signed: list[tuple[int, Factor]]) -> Denominator:
    return _of(prod(sign for sign, _ in signed), Counter(factor for _, factor in signed))


@cache
def _cyclotomic(order: int) -> Polynomial:
    """Sage's ``cyclotomic_polynomial`` has imports that take longer than a small Macdonald polynomial does."""
    lower = (_cyclotomic(divisor) for divisor in range(1, order) if order % divisor == 0)
    return (ZQ.one().shift(order) - 1) // prod(lower, start=ZQ.one())


@lru_cache(maxsize=1 << 12)
def _cyclotomic_factor(order: int, first: tuple[int, int], second: tuple[int, int]) -> tuple[int, Factor]:
    """Return Y^d Phi(X / Y), for Phi cyclotomic of degree d, and the monomials X and Y with these exponents."""
    coefficients = list(map(int, _cyclotomic(order).list()))
    degree = len(coefficients) - 1
    (a, b), (c, d) = first, second
    terms = [
        (k * a + (degree - k) * c, k * b + (degree - k) * d, value) for k, value in enumerate(coefficients) if value
    ]
    return _signed_factor(terms)


@lru_cache(maxsize=1 << 12)
def _difference(first: tuple[int, int], second: tuple[int, int]) -> list[tuple[int, Factor]]:
    """Factor the difference of two monomials with no common variable. It is X^g - Y^g, with g as large as can be."""
    common = gcd(*first, *second)
    x, y = ((int(a) // max(1, common), int(b) // max(1, common)) for a, b in (first, second))
    return [_cyclotomic_factor(order, x, y) for order in range(1, common + 1) if common % order == 0]


def binomials(powers: Iterable[tuple[int, int]]) -> Denominator:
    """Return the product of 1 - q^a t^b over these (a, b)."""
    return _product([factor for pair in powers for factor in _difference((0, 0), pair)])


def pochhammer(size: int, a: int, b: int) -> Denominator:
    """Return (u; u)_size for u = q^a t^b. The factors of 1 - u^k have up to k terms."""
    afford(words=2 * size**2, advice="Use a lower degree")
    return binomials((a * k, b * k) for k in range(1, size + 1))


def differences(powers: Iterable[tuple[int, int]]) -> Denominator:
    """Return the product of q^a - t^b over these (a, b)."""
    return _product([factor for a, b in powers for factor in _difference((a, 0), (0, b))])


def monomial(a: int, b: int) -> Denominator:
    """Return q^a t^b."""
    return _of(1, +Counter({Factor(((1, 0, 1),), 1, 0, 1): a, Factor(((0, 1, 1),), 0, 1, 1): b}))


def plain_factors(terms: Sequence[Term]) -> tuple[Denominator, Factor | None]:
    """
    Take from a nonzero polynomial the factors that need no search: its content, a monomial, a difference of monomials.

    Return them, and the rest unless that is 1. The rest may be reducible.
    """
    a, b = min(a for a, _, _ in terms), min(b for _, b, _ in terms)
    content = gcd(*(c for _, _, c in terms))
    sign, rest = _signed_factor([(i - a, j - b, c // content) for i, j, c in terms])
    known = monomial(a, b)._replace(constant=sign * content)
    if rest.norm == 2 and not sum(c for _, _, c in rest.terms):
        first, second = ((i, j) for i, j, _ in sorted(rest.terms, key=lambda term: -term[2]))
        return known.times(_product(_difference(first, second))), None
    return known, rest if len(terms) > 1 else None


def terms_of(polynomial: MPolynomial) -> list[Term]:
    return [(int(a), int(b), int(c)) for (a, b), c in polynomial.dict().items()]


def polynomial_of(terms: Iterable[Term]) -> MPolynomial:
    return ZQT({(a, b): c for a, b, c in terms})


def ratio(upper: Powers, lower: Powers) -> tuple[Denominator, Denominator]:
    """Return a quotient of products of binomials in lowest terms."""
    above = binomials((upper - lower).elements())
    below = binomials((lower - upper).elements())
    common = _of(gcd(above.constant, below.constant), Counter(dict(above.powers)) & Counter(dict(below.powers)))
    if below.constant < 0:
        common = common._replace(constant=-common.constant)
    return above.over(common), below.over(common)


# The denominators of recent results, by their degrees. Users often pass a result back in, and ``factored`` then finds
# the factors of its denominators here.
_remembered: dict[tuple[int, int], dict[Denominator, None]] = {}
MOST_REMEMBERED = 1 << 10
MOST_OF_ONE_DEGREE = 8


def remember(denominator: Denominator) -> None:
    if len(_remembered) >= MOST_REMEMBERED:
        _remembered.clear()
    rest = Denominator(1, tuple((factor, power) for factor, power in denominator.powers if len(factor.terms) > 1))
    alike = _remembered.setdefault(rest.degrees(), {})
    alike[rest] = None
    if len(alike) > MOST_OF_ONE_DEGREE:
        del alike[next(iter(alike))]


def expanded(denominator: Denominator) -> MPolynomial:
    """Multiply out, in ZZ[q, t]."""
    return denominator.constant * ZQT.prod(polynomial_of(factor.terms) ** power for factor, power in denominator.powers)


@lru_cache(maxsize=MOST_REMEMBERED)
def factored(terms: tuple[Term, ...]) -> Denominator:
    """Factor a polynomial that neither variable divides."""
    # To factor a polynomial, Singular lists its coefficients with the zeros.
    degrees = max(a for a, _, _ in terms), max(b for _, b, _ in terms)
    afford(words=TERM_WORDS * max(degrees), advice="Use coefficients of a lower degree")
    polynomial = polynomial_of(terms)
    content = gcd(*(c for _, _, c in terms)) * int(polynomial.lc().sign())
    for known in reversed([Denominator(), *_remembered.get(degrees, ())]):
        if expanded(candidate := known._replace(constant=content)) == polynomial:
            return candidate
    factors = []
    for factor, power in QT(polynomial).factor():
        factors += [_signed_factor(terms_of(ZQT(factor / factor.content())))[1]] * power
    return _of(content, Counter(factors))

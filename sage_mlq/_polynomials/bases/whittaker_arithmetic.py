"""
The linear maps of the q-Whittaker basis and of the modified Hall-Littlewood basis.

The modified function of a shape is q^n(conjugate) times omega of the q-Whittaker function at 1/q. So both compute
with the rules of the latter. Those run over ZZ[q] where they can, since Sage's fractions and its polynomials in several
variables are slow: a vector is split into a few over ZZ[q], each with one factor in front.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise, product
from typing import TypeVar

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from ..._core.partitions import conjugate, conjugate_weighted_size
from ..._core.polynomials import ZQ, bulk, combination, substitution
from ..._core.types import Parts
from ..._engine.points import Point
from ..symmetric import branching, kostka_columns
from ..symmetric.skewing import Vector
from .whittaker_rules import AT_ZERO, INTEGRAL, Rules, conjugates

Key = TypeVar("Key")
Piece = tuple[RingElement, Vector]


class Scalars:
    """With ``inverted``, the parameter of the rules is 1/q."""

    def __init__(self, q: RingElement, inverted: bool) -> None:
        self.ring = q.parent()
        self.q = q
        self.inverted = inverted
        self.at = substitution(self.ring(~q) if inverted else q)
        inner = self.ring.ring() if isinstance(self.ring, FractionField_generic) else self.ring
        is_polynomial = isinstance(inner, (PolynomialRing_commutative, MPolynomialRing_base))
        self.is_split = is_polynomial and inner.base_ring() in (ZZ, QQ) and q in self.ring.gens()
        self.inner = inner
        self.rules = INTEGRAL if self.is_split else Rules(self.at)

    def split(self, vector: Vector) -> list[Piece]:
        if not (self.is_split and vector):
            return [(self.ring.one(), vector)]
        below = self.inner.one()
        if self.inner is not self.ring:
            below = self.inner(lcm(list({value.denominator() for value in vector.values()})))
            vector = {shape: value.numerator() * (below // value.denominator()) for shape, value in vector.items()}
        whole = lcm([value.denominator() for value in vector.values()])
        by_monomial: defaultdict[RingElement, Vector] = defaultdict(dict)
        for shape, value in vector.items():
            for monomial, polynomial in self._in_q(value if whole == 1 else whole * value):
                by_monomial[monomial][shape] = polynomial
        pieces = []
        for monomial, piece in by_monomial.items():
            factor = self.ring(monomial) if whole * below == 1 else self.ring(monomial / (whole * below))
            if self.inverted and (degree := max(value.degree() for value in piece.values())):
                factor *= self.q**degree
                piece = {shape: value.reverse(degree) for shape, value in piece.items()}
            pieces.append((factor, piece))
        return pieces

    def _in_q(self, value: RingElement) -> Iterator[tuple[RingElement, Polynomial]]:
        """Yield the monomials in the other variables, with their coefficients in ZZ[q]."""
        if isinstance(value, Polynomial):
            yield self.inner.one(), ZQ(value.numerator() if self.inner.base_ring() is QQ else value)
            return
        place = self.ring.gens().index(self.q)
        powers: defaultdict[Parts, dict[int, Integer]] = defaultdict(dict)
        for exponents, coefficient in value.dict().items():
            powers[tuple(0 if i == place else e for i, e in enumerate(exponents))][exponents[place]] = ZZ(coefficient)
        yield from ((self.inner.monomial(*exponents), ZQ(terms)) for exponents, terms in powers.items())

    def apply(self, linear: Callable[..., dict[Key, RingElement]], *vectors: Vector) -> dict[Key, RingElement]:
        """Apply a map that is linear in each of its vectors."""
        total: dict[Key, RingElement] = {}
        with bulk():
            for pieces in product(*(self.split(vector) for vector in vectors)):
                factor = prod([factor for factor, _ in pieces])
                is_one = factor.is_one()
                for key, value in linear(*(piece for _, piece in pieces)).items():
                    value = self.at(ZQ(value)) if self.is_split else self.ring(value)
                    value = value if is_one else factor * value
                    total[key] = total[key] + value if key in total else value
        return {key: value for key, value in total.items() if value}


def _norm(shape: Parts) -> Polynomial:
    """Return the scalar product at t = 0 of a q-Whittaker function with itself."""
    return prod([1 - ZQ.one().shift(k) for a, b in pairwise((*shape, 0)) for k in range(1, a - b + 1)], ZQ.one())


class WhittakerArithmetic:
    classical_bases: Sequence[str] = ("schur", "monomial", "elementary", "homogeneous")

    def __init__(self, q: RingElement, is_modified: bool) -> None:
        self.q = q
        self.is_modified = is_modified
        self.scalars = Scalars(q, is_modified)
        self.rules = self.scalars.rules
        # Multiplying by the functions of this basis has a Pieri rule.
        self.pieri_basis = "homogeneous" if is_modified else "elementary"

    def _scaled(
        self, values: dict[Key, RingElement], sign: int, shape_of: Callable[[Key], Parts]
    ) -> dict[Key, RingElement]:
        """Pass to the coefficients that the rules work on, for ``sign`` 1, or back."""
        if not self.is_modified:
            return values
        power = cache((self.q if sign > 0 else self.q.parent()(~self.q)).__pow__)
        return {key: value * power(conjugate_weighted_size(shape_of(key))) for key, value in values.items()}

    def _for_rules(self, vector: Vector) -> Vector:
        return self._scaled(vector, 1, tuple)

    def _by_rule(self, rule: Callable[..., Vector], *vectors: Vector) -> Vector:
        """Apply a rule whose result lies in this basis."""
        return self._scaled(self.scalars.apply(rule, *vectors), -1, tuple)

    def to_classical(self, name: str, vector: Vector) -> Vector:
        if name == "monomial":
            expansion = branching.modified_at_zero if self.is_modified else branching.whittaker
            point = Point(self.q, self.q.parent().zero())
            return combination(vector, lambda shape: expansion(shape, None, point))

        def convert(piece: Vector) -> Vector:
            if name == self.pieri_basis:
                return self.rules.to_elementary(piece)
            schur = self.rules.to_schur(piece)
            if name == "schur":
                return conjugates(schur) if self.is_modified else schur
            return AT_ZERO.to_elementary(conjugates(schur))

        return self.scalars.apply(convert, self._for_rules(vector))

    def from_classical(self, name: str, vector: Vector) -> Vector:
        def convert(piece: Vector) -> Vector:
            if name == self.pieri_basis:
                return self.rules.from_elementary(piece)
            if name == "schur":
                return self.rules.from_schur(conjugates(piece) if self.is_modified else piece)
            if name == "monomial" and not self.is_modified:
                return self.rules.from_monomial(piece)
            # The other pairs of bases are not triangular, and the classical rules lead to one that is.
            to_schur = AT_ZERO.from_monomial if name == "monomial" else AT_ZERO.from_elementary
            return self.rules.from_schur(conjugates(to_schur(piece)))

        return self._by_rule(convert, vector)

    def in_variables(self, n: int, vector: Vector) -> Vector:
        monomials = kostka_columns.bosonic_monomials if self.is_modified else kostka_columns.fermionic_monomials
        return combination(vector, lambda shape: monomials(conjugate(shape), n, self.q))

    def product(self, left: Vector, right: Vector) -> Vector:
        return self._by_rule(self.rules.product, self._for_rules(left), self._for_rules(right))

    def coproduct(self, vector: Vector) -> dict[tuple[Parts, Parts], RingElement]:
        terms = self.scalars.apply(self.rules.coproduct, self._for_rules(vector))
        return self._scaled(terms, -1, lambda pair: pair[0] + pair[1])

    def omega(self, vector: Vector) -> Vector:
        return self._by_rule(self.rules.omega, self._for_rules(vector))

    def skew(self, name: str, vector: Vector, operators: Vector) -> Vector:
        """Skew by a combination of products of elementary or of complete functions."""
        rule = partial(self.rules.skew, elementary=name == self.pieri_basis)
        return self._by_rule(rule, self._for_rules(vector), operators)

    def scalar_qt(self, left: Vector, right: Vector) -> Vector:
        """Return the scalar product at t = 0 of two q-Whittaker vectors, as the coefficient of the empty shape."""
        at_q = substitution(self.q)
        return {
            (): self.q.parent().sum(left[shape] * right[shape] * at_q(_norm(shape)) for shape in left.keys() & right)
        }

    def omega_qt(self, vector: Vector) -> Vector:
        """A q-Whittaker function goes to the Hall-Littlewood function Q of the conjugate shape."""
        at_q = substitution(self.q)
        point = Point(self.q.parent().zero(), self.q)
        scaled = {conjugate(shape): value * at_q(_norm(shape)) for shape, value in vector.items()}
        return self.from_classical(
            "monomial", combination(scaled, lambda shape: branching.hall_littlewood(shape, None, point))
        )

"""
The linear maps of the q-Whittaker basis and of the modified Hall-Littlewood basis.

The modified function of a shape is q^n(conjugate) times omega of the q-Whittaker function at 1/q. So both compute
with the rules of the latter. Those run over ZZ[q] where they can, since Sage's fractions and its polynomials in several
variables are slow: a vector is split into a few over ZZ[q], each with one factor in front. If q is a
rational number, they run on numbers.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import pairwise, product, starmap

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from ..._core.input.maps import into
from ..._core.input.towers import POLYNOMIAL_RINGS
from ..._core.options import refuse_above
from ..._core.partitions import conjugate, conjugate_weighted_size, conjugates
from ..._core.polynomials import ZQ, bulk, checked_power, combination, has_characteristic_zero, is_field, substitution
from ..._core.types import Key, Parts
from ..._engine import plans
from ..._engine.factors import Denominator, expanded, terms_of
from ..._engine.points import Point
from ..conversion.conversions import SCHUR, cofactors, convert
from ..conversion.families import CLASSICAL
from ..conversion.pieces import Piece, has_coordinates, rebuild, split
from ..symmetric import branching, kostka_columns
from ..symmetric.skewing import Vector
from .whittaker_rules import AT_ZERO, INTEGRAL, SMALLER, Rules, binomials


def _inverse(unit: RingElement) -> RingElement:
    return unit.inverse_of_unit() if isinstance(unit.parent(), POLYNOMIAL_RINGS) else into(unit.parent(), ~unit)


class Scalars:
    """With ``inverted``, the parameter of the rules is 1/q."""

    def __init__(self, q: RingElement, inverted: bool) -> None:
        self.ring = q.parent()
        self.point = Point(_inverse(q) if inverted else q, self.ring.zero())
        self.at = substitution(self.point.q)
        number = self.point.rationals[0]
        self.is_split = has_coordinates(self.point) and (self.point.chart is not None or number is not None)
        self.is_number = self.is_split and number is not None
        if self.is_number:
            self.rules = Rules(substitution(ZZ(number) if number in ZZ else number))
        else:
            self.rules = INTEGRAL if self.is_split else Rules(self.at)

    def _over_integers(self, front: RingElement, piece: Piece) -> tuple[RingElement, Vector]:
        plans.refuse_degree(max(fraction.degrees()[0] for fraction in piece.terms.values()))
        common, lacking = cofactors(SCHUR, piece)
        cofactor = cache(lambda below: ZQ({a: c for a, _, c in terms_of(expanded(below))}))
        vector = {
            shape: ZQ({a: c for a, _, c in above}) * cofactor(lacking[shape])
            for shape, (above, _) in piece.terms.items()
        }
        if self.is_number:
            vector = {shape: value[0] for shape, value in vector.items()}
        return front if common == Denominator() else self.ring(front / self.point.product(common)), vector

    def apply(self, linear: Callable[..., dict[Key, RingElement]], *vectors: Vector) -> dict[Key, RingElement]:
        """Apply a map that is linear in each of its vectors."""
        with bulk():
            if not self.is_split:
                return {key: self.ring(value) for key, value in linear(*vectors).items() if value}
            results = []
            for chosen in product(*(starmap(self._over_integers, split(vector, self.point)) for vector in vectors)):
                found = linear(*(vector for _, vector in chosen))
                values = {key: self.ring(c) if self.is_number else self.at(ZQ(c)) for key, c in found.items()}
                results.append((prod(front for front, _ in chosen), values))
            return rebuild(results)


def _norm(shape: Parts) -> Polynomial:
    """Return the scalar product at t = 0 of a q-Whittaker function with itself."""
    refuse_above("max_list", sum(shape[:1]), "columns", SMALLER)
    return binomials(tuple(k for a, b in pairwise((*shape, 0)) for k in range(1, a - b + 1)))


class WhittakerArithmetic:
    classical_bases: Sequence[str] = ("schur", "monomial", "elementary", "homogeneous")

    def __init__(self, q: RingElement, is_modified: bool) -> None:
        self.q = q
        self.is_modified = is_modified
        self.scalars = Scalars(q, is_modified)
        self.rules = self.scalars.rules
        if is_field(q.parent()) and has_characteristic_zero(q.parent()):
            self.classical_bases = (*self.classical_bases, "powersum")
        # Multiplying by the functions of this basis has a Pieri rule.
        self.pieri_basis = "homogeneous" if is_modified else "elementary"

    def _scaled(
        self, values: dict[Key, RingElement], sign: int, shape_of: Callable[[Key], Parts]
    ) -> dict[Key, RingElement]:
        """Pass to the coefficients that the rules work on, for ``sign`` 1, or back."""
        if not self.is_modified:
            return values
        power = cache(partial(checked_power, self.q if sign > 0 else _inverse(self.q)))
        return {key: value * power(conjugate_weighted_size(shape_of(key))) for key, value in values.items()}

    def _for_rules(self, vector: Vector) -> Vector:
        return self._scaled(vector, 1, tuple)

    def _by_rule(self, rule: Callable[..., Vector], *vectors: Vector) -> Vector:
        """Apply a rule whose result lies in this basis."""
        return self._scaled(self.scalars.apply(rule, *vectors), -1, tuple)

    def to_classical(self, name: str, vector: Vector) -> Vector:
        if name == "powersum":
            return convert(SCHUR, CLASSICAL[name], self.scalars.point, self.to_classical("schur", vector))
        if name == "monomial":
            expansion = branching.modified_at_zero if self.is_modified else branching.whittaker
            point = Point(self.q, self.q.parent().zero())
            return combination(vector, lambda shape: expansion(shape, None, point))

        def on_piece(piece: Vector) -> Vector:
            if name == self.pieri_basis:
                return self.rules.to_elementary(piece)
            schur = self.rules.to_schur(piece)
            if name == "schur":
                return conjugates(schur) if self.is_modified else schur
            return AT_ZERO.to_elementary(conjugates(schur))

        return self.scalars.apply(on_piece, self._for_rules(vector))

    def from_basis(self, name: str, vector: Vector) -> Vector:
        if name == "powersum":
            return self.from_basis("schur", convert(CLASSICAL[name], SCHUR, self.scalars.point, vector))

        def on_piece(piece: Vector) -> Vector:
            if name == self.pieri_basis:
                return self.rules.from_elementary(piece)
            if name == "schur":
                return self.rules.from_schur(conjugates(piece) if self.is_modified else piece)
            if name == "monomial" and not self.is_modified:
                return self.rules.from_monomial(piece)
            # The other pairs of bases are not triangular, and the classical rules lead to one that is.
            to_schur = AT_ZERO.from_monomial if name == "monomial" else AT_ZERO.from_elementary
            return self.rules.from_schur(conjugates(to_schur(piece)))

        return self._by_rule(on_piece, vector)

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
        """The rules skew by elementary or by complete functions. Any other function takes the shorter expansion."""
        if name == "powersum":
            return self.skew("schur", vector, convert(CLASSICAL[name], SCHUR, self.scalars.point, operators))

        def rule(piece: Vector, taken: Vector) -> Vector:
            ways = {name: taken}
            if name in ("schur", "monomial"):
                schur = taken if name == "schur" else AT_ZERO.from_monomial(taken)
                ways = {"elementary": schur, "homogeneous": conjugates(schur)}
                ways = {basis: AT_ZERO.to_elementary(terms) for basis, terms in ways.items()}
            shortest = min(ways, key=lambda basis: len(ways[basis]))
            return self.rules.skew(piece, ways[shortest], elementary=shortest == self.pieri_basis)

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
        plans.refuse_cells(max(map(sum, vector), default=0))
        scaled = {conjugate(shape): value * at_q(_norm(shape)) for shape, value in vector.items()}
        return self.from_basis(
            "monomial", combination(scaled, lambda shape: branching.hall_littlewood(shape, None, point))
        )

"""The linear maps of the Macdonald and the Hall-Littlewood bases, at exact parameters."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

from sage.structure.element import RingElement

from ..._core.input.stand_ins import Vector
from ..._core.partitions import conjugates
from ..._core.polynomials import add_multiple, combination
from ..._core.types import Parts
from ..._engine.charts import Curve, Plane
from ..._engine.points import Point
from ..conversion import families
from ..conversion.conversions import SCHUR, NoBasisError, convert, require_basis
from ..conversion.families import CLASSICAL, Family
from ..conversion.products import multiply, skew
from ..symmetric import branching, kostka_columns
from .spans import in_span

# These differ from each other only by factors.
MULTIPLES_OF_P = ("P", "Q", "J")
CACHED_FUNCTIONS = 64

Tensor = dict[tuple[Parts, Parts], RingElement]


def _family(source: str | Family) -> Family:
    return CLASSICAL[source] if isinstance(source, str) else source


def _with_spare_axis(point: Point) -> Point:
    """The Hall-Littlewood rules have no q, so that axis can carry another variable of the coefficients."""
    if point.q.is_zero() and isinstance(point.chart, Curve):
        for variable in point.ring.gens():
            if isinstance((wider := Point(variable, point.t)).chart, Plane):
                return wider
    return point


class EngineArithmetic:
    """A classical basis goes by the name of its method in Sage, and any other by its ``Family``."""

    classical_bases: Sequence[str] = tuple(CLASSICAL)

    def __init__(self, family: type[Family], point: Point) -> None:
        self.point = point
        self.family = family(has_q=not point.q.is_zero()) if issubclass(family, families.J) else family()
        self.monic = families.P(has_q=not point.q.is_zero())
        self.point_of_sums = _with_spare_axis(point) if isinstance(self.family, families.J) else point
        # Sage's inherited methods ask for the same small functions again and again.
        self.of_schur = lru_cache(CACHED_FUNCTIONS)(lambda shape: self.from_basis(SCHUR, {shape: point.ring.one()}))
        self.coproduct_of = lru_cache(CACHED_FUNCTIONS)(self._coproduct_of)

    def _formula(self, name: str, rows: int | None) -> Callable[[Parts], Vector] | None:
        """Return the expansion of a single function, where it has a smaller grid than the general way."""
        point = self.point
        is_at_zero = point.q.is_zero() or point.t.is_zero()
        if (self.family.name, name) == ("P", "monomial"):
            return lambda shape: branching.macdonald(shape, rows, point)
        if (self.family.name, name) == ("Ht", "monomial"):
            return lambda shape: branching.modified(shape, rows, point)
        if (self.family.name, name) == ("Ht", "schur") and not is_at_zero:
            return lambda shape: branching.modified_schur(shape, point)
        if (self.family.name, name) == ("H", "schur") and point.q.is_zero():
            return lambda shape: kostka_columns.column_at(shape, len(shape), False, False, point.t)
        return None

    def _expanded(self, name: str, vector: Vector, rows: int | None) -> Vector:
        formula = self._formula(name, rows)
        if formula is None or (len(vector) > 1 and rows is None):
            return convert(self.family, CLASSICAL[name], self.point, vector)
        return combination(vector, formula)

    def to_classical(self, name: str, vector: Vector) -> Vector:
        return self._expanded(name, vector, None)

    def in_variables(self, n: int, vector: Vector) -> Vector:
        return {shape: value for shape, value in self._expanded("monomial", vector, n).items() if len(shape) <= n}

    def _are_multiples(self, source: Family, vector: Vector) -> bool:
        """Say whether the functions of a vector are finite multiples of those of this basis, and of P."""
        if source.name not in MULTIPLES_OF_P or self.family.name not in MULTIPLES_OF_P:
            return False
        try:
            require_basis(self.monic, max(map(sum, vector), default=0), self.point)
        except NoBasisError:
            return False
        return True

    def is_orthogonal(self, vector: Vector) -> bool:
        return self._are_multiples(self.monic, vector)

    def _rescaled(self, source: Family, vector: Vector) -> Vector:
        found = {}
        for shape, value in vector.items():
            above, below = self.point.in_lowest_terms(self.family.below(shape), source.below(shape))
            if self.point.vanishing(below) is not None or self.point.vanishing(above) is not None:
                raise NoBasisError(f"{self.family.name}{list(shape)} or {source.name}{list(shape)} is 0 or has a pole")
            found[shape] = value * self.point.ratio(above, below)
        return found

    def _in_own_basis(self, compute: Callable[[Family], Vector]) -> Vector:
        """``compute`` writes a function in any family. Where this one is no basis, the function may be in its span."""
        try:
            return compute(self.family)
        except NoBasisError as error:
            cause = error
        if self.family.name in ("Q", "J"):
            with suppress(NoBasisError):
                return self._rescaled(self.monic, compute(self.monic))
        return in_span(self.family, self.point, compute(SCHUR), cause)

    def from_basis(self, source: str | Family, vector: Vector) -> Vector:
        family = _family(source)
        if self._are_multiples(family, vector):
            with suppress(NoBasisError):
                return self._rescaled(family, vector)
        point = self.point_of_sums if isinstance(source, str) else self.point
        return self._in_own_basis(lambda target: convert(family, target, point, vector))

    def product(self, left: Vector, right: Vector) -> Vector:
        if self.family.name == "S":
            # A plethysm keeps products, so these multiply as the Schur functions do.
            return multiply(SCHUR, SCHUR, self.point, left, right)
        return self._in_own_basis(lambda target: multiply(self.family, target, self.point, left, right))

    def skew(self, source: str | Family, vector: Vector, taken: Vector) -> Vector:
        return self._in_own_basis(lambda target: skew(self.family, _family(source), target, self.point, vector, taken))

    def _coproduct_of(self, shape: Parts) -> Tensor:
        """It is the sum of s[small] beside the skew by s[small]. By symmetry, only the lower degrees are needed."""
        one = self.point.ring.one()
        size = sum(shape)
        found: Tensor = {((), shape): one, (shape, ()): one}
        for degree in range(1, size // 2 + 1):
            half: Tensor = {}
            for small in branching.dominated((degree,)):
                for right, value in self.skew(SCHUR, {shape: one}, {small: one}).items():
                    add_multiple(half, (((left, right), c) for left, c in self.of_schur(small).items()), value)
            found.update(half)
            found.update({(right, left): value for (left, right), value in half.items()})
        return found

    def coproduct(self, vector: Vector) -> Tensor:
        return combination(vector, lambda shape: dict(self.coproduct_of(shape)))

    def omega(self, vector: Vector) -> Vector:
        if self.family.name == "S":
            return conjugates(vector)
        return self._in_own_basis(lambda target: convert(self.family, target, self.point, vector, omega=True))

    def scalar_qt(self, source: str | Family, left: Vector, right: Vector) -> Vector:
        """Return Macdonald's scalar product, for which the multiples of P are orthogonal, at the empty shape."""
        other = _family(source)
        if other.name not in MULTIPLES_OF_P:
            sizes = set(map(sum, left))
            right = {shape: value for shape, value in right.items() if sum(shape) in sizes}
            right = convert(other, self.monic, self.point, right)
            other = self.monic
        total = self.point.ring.zero()
        for shape in left.keys() & right.keys():
            norm = self.monic.c(shape) + self.monic.c_prime(shape)
            sides = self.point.in_lowest_terms(norm, self.family.below(shape) + other.below(shape))
            total += left[shape] * right[shape] * self.point.ratio(*sides)
        return {(): total}

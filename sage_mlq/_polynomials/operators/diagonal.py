"""
The operators that are diagonal on the modified Macdonald functions, on the engine.

Nabla and Delta keep Schur coefficients polynomial (Bergeron, Garsia, Haiman and Tesler), although each of their terms
has a denominator. So degrees are bounded by orders of growth, and coefficients by Cauchy's estimate on a torus that
avoids the poles. ``doc/engine.rst`` has the details.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial
from math import factorial

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.real_mpfi import RIF
from sage.structure.element import RingElement

from ..._core.input.inexact import Vector
from ..._core.partitions import arms_and_legs, conjugate_weighted_size, weighted_size
from ..._core.polynomials import ZQT
from ..._core.types import Parts
from ..._engine import factors, plans
from ..._engine.factors import Denominator, least_common_multiple, terms_of
from ..._engine.plans import Bounds, planning
from ..._engine.points import Point
from ..._kernels.modular.circuits import Plan
from ..conversion.conversions import (
    SCHUR,
    Function,
    coefficients,
    function_of,
    norm,
    power_sum_product,
    product_norm,
    refuse_size,
    simplified,
)
from ..conversion.families import Degree, Family, Ht, Registers
from ..conversion.pieces import Piece

MODIFIED = Ht()


class Torus:
    """|q| = 1 - gap and |t| = 1 + gap, where no q^a - t^b and no 1 - q^a t^b vanishes. All sizes are intervals."""

    def __init__(self, gap: RingElement) -> None:
        self.gap = gap
        self.monomial = cache(self._monomial)

    def _monomial(self, a: int, b: int) -> RingElement:
        return (1 - self.gap) ** a * (1 + self.gap) ** b

    def operator_norm(self, size: int, eigenvalues: Mapping[Parts, RingElement]) -> RingElement:
        """Bound the norm of the operator whose eigenvalues have these sizes, term by term."""
        total = RIF.zero()
        for shape, eigenvalue in eigenvalues.items():
            term = eigenvalue * self.monomial(0, 2 * weighted_size(shape))
            for arm, leg in arms_and_legs(shape):
                term /= self.monomial(0, leg + 1) - self.monomial(arm, 0)
                term /= self.monomial(0, leg) - self.monomial(arm + 1, 0)
            total += term
        return total * factorial(size) * (4 + 2 * self.gap) ** size * self.monomial(0, size)


def _by_cauchy(q_degree: int, size_on: Callable[[Torus], RingElement]) -> int:
    """Bound the coefficients of a polynomial by its size on the best of a few tori."""
    tori = (Torus(RIF(1) / steps) for steps in (3, 8, 32, 1024))
    return int(min((size_on(torus) / torus.monomial(q_degree, 0)).upper() for torus in tori).ceil())


def _diagonal(degree: Degree, schur: Registers, eigenvalue: Callable[[Parts], int]) -> Registers:
    plan = degree.plan

    def factor(shape: Parts) -> int:
        return plan.times(eigenvalue(shape), plans.product(plan, MODIFIED.dual_denominator(shape), inverted=True))

    products = MODIFIED.from_schur(degree, schur, degree.shapes)
    return MODIFIED.to_schur(degree, degree.scaled(products, factor), degree.shapes)


def _with_eigenvalues(
    family: Family, point: Point, piece: Piece, eigenvalue: Callable[[Parts], MPolynomial], below: Denominator
) -> Vector:
    with planning(piece.size) as plan:
        f = function_of(plan, *simplified(family, piece, point))
        eigenvalues = {shape: eigenvalue(shape) for shape in f.degree.shapes}
        q_degree = f.bounds.q_degree + max(0, *(int(value.degrees()[0]) for value in eigenvalues.values()))
        t_degree = f.bounds.t_degree + max(0, *(int(value.degrees()[1]) for value in eigenvalues.values()))
        terms = {shape: terms_of(value) for shape, value in eigenvalues.items()}

        def size_on(torus: Torus) -> RingElement:
            sizes = {
                shape: norm(value) * torus.monomial(0, max(0, value.degrees()[1]))
                for shape, value in eigenvalues.items()
            }
            return torus.operator_norm(piece.size, sizes) * f.bounds.size * torus.monomial(0, f.bounds.t_degree)

        schur = _diagonal(f.degree, f.schur, lambda shape: plan.polynomial(terms[shape]))
        bounds = Bounds(q_degree, t_degree, _by_cauchy(q_degree, size_on))
        return coefficients(Function(f.degree, schur, f.below.times(below), [piece.size], bounds), SCHUR, point)


def nabla(family: Family, power: int, point: Point, piece: Piece) -> Vector:
    """A negative power is a polynomial operator over a power of q t."""
    refuse_size(piece.size)
    highest = piece.size * (piece.size - 1) // 2
    plans.refuse_degree(abs(power) * highest)
    lacking = max(0, -power) * highest
    if lacking and (point.q.is_zero() or point.t.is_zero()):
        raise ValueError(f"at q = {point.q}, t = {point.t}, nabla has no inverse in degree {piece.size}")

    def eigenvalue(shape: Parts) -> MPolynomial:
        return ZQT({(lacking + power * conjugate_weighted_size(shape), lacking + power * weighted_size(shape)): 1})

    return _with_eigenvalues(family, point, piece, eigenvalue, factors.monomial(lacking, lacking))


def _cells(shape: Parts) -> list[tuple[int, int]]:
    """Return the powers of q and t in the weight of each cell. The corner comes first."""
    return [(j, i) for i, part in enumerate(shape) for j in range(part)]


def delta(family: Family, prime: bool, point: Point, elementary: Piece, piece: Piece) -> Vector:
    """Apply Delta of a combination of products of elementary functions."""
    refuse_size(piece.size)
    common = least_common_multiple(fraction.below for fraction in elementary.terms.values())
    generic = Point(*ZQT.gens())
    numerators = {
        index: above * generic.product(common.over(below)) for index, (above, below) in elementary.terms.items()
    }
    most = max(max(index, default=0) for index in numerators)
    plans.refuse_degree(elementary.size * piece.size)

    def eigenvalue(shape: Parts) -> MPolynomial:
        # The empty shape has no corner, and e_k[-1] is (-1)^k.
        sums = [ZQT((-1) ** k if prime and not shape else k == 0) for k in range(most + 1)]
        for count, cell in enumerate(_cells(shape)[prime:], 1):
            for k in range(min(count, most), 0, -1):
                sums[k] += ZQT({cell: 1}) * sums[k - 1]
        return ZQT.sum(above * ZQT.prod(sums[k] for k in index) for index, above in numerators.items())

    return _with_eigenvalues(family, point, piece, eigenvalue, common)


def _pi(plan: Plan, inverted: bool, shape: Parts) -> int:
    return plans.product(plan, factors.binomials(_cells(shape)[1:]), inverted)


def theta(family: Family, point: Point, schur: Piece, piece: Piece) -> Vector:
    """
    Apply Theta of a combination of Schur functions of degree k.

    By the five-term relation of Garsia and Mellit, its denominators divide (q; q)_k (t; t)_k.
    """
    k = schur.size
    size = k + piece.size
    if k and not piece.size:
        return {}
    refuse_size(size)
    below = factors.binomials([*((a, 0) for a in range(1, k + 1)), *((0, b) for b in range(1, k + 1))])
    with planning(size) as plan:
        f = function_of(plan, *simplified(family, piece, point))
        g = function_of(plan, SCHUR, schur)
        degree = Degree(plan, size)

        def over_m(part: int) -> int:
            return plan.times(plan.inverse(degree.binomial(part, 0)), plan.inverse(degree.binomial(0, part)))

        left = g.degree.times_parts(g.degree.to_power_sums(g.schur), over_m)
        right = f.degree.to_power_sums(_diagonal(f.degree, f.schur, partial(_pi, plan, True)))
        product = degree.from_power_sums(power_sum_product(plan, left, right))
        multiplier = plans.product(plan, below)
        image = degree.scaled(_diagonal(degree, product, partial(_pi, plan, False)), lambda _: multiplier)
        # Pi grows by n(shape) at most, its inverse not at all, and g[X / M] falls by k.
        growth = size * (size - 1) // 2 + k * (k - 1) // 2
        q_degree = f.bounds.q_degree + g.bounds.q_degree + growth
        given_t_degree = f.bounds.t_degree + g.bounds.t_degree

        def size_on(torus: Torus) -> RingElement:
            weights = {
                shape: [torus.monomial(*cell) for cell in _cells(shape)[1:]]
                for shape in f.degree.shapes + degree.shapes
            }
            inverse = {shape: ~RIF.prod(abs(1 - weight) for weight in weights[shape]) for shape in f.degree.shapes}
            direct = {shape: RIF.prod(1 + weight for weight in weights[shape]) for shape in degree.shapes}
            operators = torus.operator_norm(piece.size, inverse) * torus.operator_norm(size, direct)
            multiplication = g.bounds.size * product_norm(k, piece.size) / torus.gap ** (2 * k)
            powers_of_t = torus.monomial(0, given_t_degree + below.degrees()[1])
            return operators * multiplication * f.bounds.size * 4**k * powers_of_t

        bounds = Bounds(q_degree, given_t_degree + growth, _by_cauchy(q_degree, size_on))
        return coefficients(Function(degree, image, f.below.times(g.below).times(below), [size], bounds), SCHUR, point)

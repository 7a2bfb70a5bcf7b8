"""The operators that are diagonal on the modified Macdonald functions, on the engine. They act on Schur functions."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial, reduce
from itertools import pairwise
from math import comb, factorial, prod

from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RIF
from sage.structure.element import RingElement

from ..._core.costs import afford
from ..._core.input.stand_ins import Vector
from ..._core.partitions import conjugate, conjugate_weighted_size, trimmed, weighted_size
from ..._core.types import Parts
from ..._engine import factors, plans
from ..._engine.charts import Curve
from ..._engine.factors import TERM_WORDS, Denominator, Term, expanded, polynomial_of, terms_of
from ..._engine.grids import least_area
from ..._engine.plans import SMALLER, Bounds, planning
from ..._engine.points import Point
from ..._kernels.modular.circuits import MINUS_ONE, ONE, ZERO, Plan
from ..conversion.conversions import SCHUR, SchurSum, coefficients, cofactors, refuse_size, schur_sum
from ..conversion.families import Degree, Ht, Q, root_of_factorial
from ..conversion.pieces import Fraction, Piece
from ..conversion.products import power_sum_product, product_norm
from ..symmetric.branching import dominated, one_row
from .bounds import Torus, by_cauchy, by_scalar_products, crude_nabla_size, norm_of, sign_under_nabla
from .eigenvectors import Eigenvalues, Writer, multiplied, with_eigenvalues

# On fewer points than these, a sharper bound would cost more than it saves.
SMALL_AREA = 100


def _is_worth_a_sharp_bound(bounds: Bounds, point: Point, poles: Callable[[], Denominator]) -> bool:
    """Where the terms have ``poles`` along a whole curve, the whole grid has to run."""
    is_whole = isinstance(point.chart, Curve) and point.vanishing(poles()) is not None
    return least_area(bounds, Point.read(None, None) if is_whole else point) > SMALL_AREA


def _sizes_under_nabla(size: int, weights: Mapping[Parts, int], power: int) -> list[int]:
    """
    Bound the sum of the sizes of the terms of each Schur coefficient, for a function whose own have these ``weights``.

    Each Schur function goes to terms of one sign, so their values at q = t = 1 tell.
    """
    # The inverse is conjugate to nabla by omega, and by inverting q and t.
    given = {shape if power > 0 else conjugate(shape): weight for shape, weight in weights.items()}
    terms = {shape: Fraction(((0, 0, sign_under_nabla(shape) * c),), Denominator()) for shape, c in given.items()}
    return [int(value) for value in nabla(abs(power), Point(QQ.one(), QQ.one()), Piece(size, terms)).values()]


def nabla_size(piece: Piece, power: int, is_sharp: bool) -> int:
    """Bound the coefficients of a power of nabla on a piece, once that is cleared of its denominator."""
    weights = {
        shape: piece.terms[shape].norm() * lacking.norm() for shape, lacking in cofactors(SCHUR, piece)[1].items()
    }
    if is_sharp and power:
        return max(_sizes_under_nabla(piece.size, weights, power))
    return sum(weights.values()) * crude_nabla_size(piece.size, power)


def nabla(power: int, point: Point, piece: Piece) -> Vector:
    """A negative power is a polynomial operator over a power of q t."""
    refuse_size(piece.size)
    highest = comb(piece.size, 2)
    degree = abs(power) * highest
    plans.refuse_degree(degree)
    lacking = degree if power < 0 else 0
    if lacking and (point.q.is_zero() or point.t.is_zero()):
        raise ValueError(f"at q = {point.q}, t = {point.t}, nabla has no inverse in degree {piece.size}")

    def eigenvalue(polynomial: Writer, shape: Parts) -> int:
        return polynomial(
            [(lacking + power * conjugate_weighted_size(shape), lacking + power * weighted_size(shape), 1)]
        )

    eigenvalues = Eigenvalues(lambda polynomial: partial(eigenvalue, polynomial), degree, degree)
    bounds = Bounds(degree, degree, 1)
    afford(words=len(dominated(one_row(piece.size))) * TERM_WORDS * least_area(bounds, point), advice=SMALLER)
    is_sharp = _is_worth_a_sharp_bound(bounds, point, partial(Ht().obstacles, piece.size))
    size = nabla_size(piece, power, is_sharp and not {1, -1} & set(point.rationals))
    with planning(piece.size, point) as plan:
        f = schur_sum(plan, SCHUR, piece)
        below = f.below.times(factors.monomial(lacking, lacking))
        return with_eigenvalues(f._replace(below=below), eigenvalues, size, point)


def _cells(shape: Parts) -> list[tuple[int, int]]:
    """Return the powers of q and t in the weight of each cell. The corner comes first."""
    return [(j, i) for i, part in enumerate(shape) for j in range(part)]


def _at_cells(
    plan: Plan, numerators: Mapping[Parts, list[Term]], prime: bool, polynomial: Writer
) -> Callable[[Parts], int]:
    """Evaluate a combination of elementary functions at the weights of the cells; with ``prime``, less the corner."""
    most = max(max(index, default=0) for index in numerators)
    factors_of = {index: polynomial(above) for index, above in numerators.items()}

    @cache
    def elementary(shape: Parts) -> list[int]:
        if not shape:
            # There is no corner to leave out, and e_k[-1] is (-1)^k.
            return [(MINUS_ONE if k % 2 else ONE) if prime or not k else ZERO for k in range(most + 1)]
        if prime and shape == (1,):
            return [ONE] + [ZERO] * most
        weight = polynomial([(shape[-1] - 1, len(shape) - 1, 1)])
        sums = elementary(trimmed((*shape[:-1], shape[-1] - 1)))
        return [ONE, *(plan.dot([(ONE, own), (weight, lower)]) for lower, own in pairwise(sums))]

    def product(shape: Parts, index: Parts) -> int:
        return reduce(plan.times, (elementary(shape)[k] for k in index), ONE)

    return cache(lambda shape: plan.dot((factor, product(shape, index)) for index, factor in factors_of.items()))


def delta(prime: bool, point: Point, elementary: Piece, piece: Piece) -> Vector:
    """Apply Delta of a combination of products of elementary functions."""
    refuse_size(piece.size)
    plans.refuse_degree(elementary.size * piece.size)
    cells = piece.size - prime
    common, lacking = cofactors(SCHUR, elementary)
    # An elementary function of more letters than there are cells is 0.
    numerators = {
        index: terms_of(polynomial_of(above) * expanded(lacking[index]))
        for index, (above, _) in elementary.terms.items()
        if cells < 0 or max(index, default=0) <= cells
    }
    if not numerators:
        return {}
    # The weights have their highest degrees in one row, or in one column.
    growth = {index: sum(max(0, k * piece.size - comb(k + 1, 2)) for k in index) for index in numerators}
    q_degree, t_degree = (
        max(term[i] + growth[index] for index in growth for term in numerators[index]) for i in (0, 1)
    )
    largest = sum(
        sum(abs(c) for _, _, c in above) * prod(comb(cells, k) if cells > 0 else 1 for k in index)
        for index, above in numerators.items()
    )
    own_t_degree = max(b for above in numerators.values() for _, b, _ in above)
    with planning(piece.size, point) as plan:
        f = schur_sum(plan, SCHUR, piece)

        def size_on(torus: Torus) -> RingElement:
            degrees = {shape: own_t_degree + elementary.size * len(shape[1:]) for shape in f.degree.shapes}
            sizes = {shape: largest * torus.monomial(0, min(own, t_degree)) for shape, own in degrees.items()}
            return torus.operator_norm(piece.size, sizes) * f.bounds.size * torus.monomial(0, f.bounds.t_degree)

        size = by_cauchy(f.bounds.q_degree + q_degree, size_on)
        eigenvalues = Eigenvalues(partial(_at_cells, plan, numerators, prime), q_degree, t_degree)
        f = f._replace(below=f.below.times(common), is_symmetric=f.is_symmetric and elementary.is_symmetric())
        return with_eigenvalues(f, eigenvalues, size, point, by_scalar_products(piece.size, largest * f.bounds.size))


@lru_cache(maxsize=64)
def _nabla_norm(size: int) -> int:
    """Bound the norm of nabla, and of its inverse, where |q| = |t| = 1."""
    return norm_of(_sizes_under_nabla(size, dict.fromkeys(dominated(one_row(size)), 1), 1))


def theta_norm(k: int, size: int) -> int:
    """Bound the norm of (q; q)_k (t; t)_k times Theta of e_k on one degree, by the five-term relation."""
    total = 0
    for j in range(k + 1):
        products = product_norm(j, size) * product_norm(k - j, size + j)
        total += comb(k, j) * products * (_nabla_norm(size) * _nabla_norm(size + j) if j else 1)
    return total * factorial(k) * root_of_factorial(k)


def _pi(plan: Plan, inverted: bool, shape: Parts) -> int:
    return plans.product(plan, factors.binomials(_cells(shape)[1:]), inverted)


def theta(point: Point, schur: Piece, piece: Piece) -> Vector:
    """
    Apply Theta of a combination of Schur functions of degree k.

    By the five-term relation of Garsia and Mellit, its denominators divide (q; q)_k (t; t)_k. They even cancel, but the
    sharp bound is one on the multiple. At two numbers no such bound is needed, and the multiple might vanish.
    """
    k = schur.size
    size = k + piece.size
    if k and not piece.size:
        return {}
    refuse_size(size)
    is_at_numbers = point.is_at_numbers()
    below = Denominator() if is_at_numbers else factors.pochhammer(k, 1, 0).times(factors.pochhammer(k, 0, 1))
    with planning(size, point) as plan:
        f = schur_sum(plan, SCHUR, piece)
        g = schur_sum(plan, SCHUR, schur)
        degree = Degree(plan, size)

        def over_m(part: int) -> int:
            return plan.times(plan.inverse(degree.binomial(part, 0)), plan.inverse(degree.binomial(0, part)))

        left = g.degree.times_parts(g.degree.to_power_sums(g.schur), over_m)
        right = f.degree.to_power_sums(multiplied(f.degree, f.schur, partial(_pi, plan, True)))
        product = degree.from_power_sums(power_sum_product(plan, left, right))
        multiplier = plans.product(plan, below)
        image = degree.scaled(multiplied(degree, product, partial(_pi, plan, False)), lambda _: multiplier)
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

        def poles() -> Denominator:
            return Ht().obstacles(size).times(Q().obstacles(size))

        bounds = Bounds(q_degree, given_t_degree + growth, by_cauchy(q_degree, size_on))
        if list(schur.terms) == [(1,) * k] and not is_at_numbers and _is_worth_a_sharp_bound(bounds, point, poles):
            bounds = bounds._replace(size=min(bounds.size, f.bounds.size * g.bounds.size * theta_norm(k, piece.size)))
        denominator = f.below.times(g.below).times(below)
        is_symmetric = f.is_symmetric and g.is_symmetric
        return coefficients(SchurSum(degree, image, denominator, [size], bounds, is_symmetric), SCHUR, point)

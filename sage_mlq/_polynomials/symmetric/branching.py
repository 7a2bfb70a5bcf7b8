"""
One Macdonald function, or a special case of one, from the compiled branching rules.

What makes the answers exact stands here: a bound on each degree, and one on the coefficients.
"""

from collections.abc import Callable, Sequence
from itertools import islice, zip_longest
from math import comb, factorial, isqrt, prod

from sage.structure.element import RingElement

from ..._core.costs import afford, most_words
from ..._core.partitions import (
    arms_and_legs,
    ceiling_of,
    conjugate,
    conjugate_weighted_size,
    count_subshapes,
    multinomial,
    partitions_under,
    sort,
    trimmed,
    weighted_size,
)
from ..._core.types import Parts
from ..._engine import factors, plans
from ..._engine.factors import TERM_WORDS, Denominator
from ..._engine.grids import least_area
from ..._engine.plans import SMALLER, Bounds, planning
from ..._engine.points import Point
from ..._engine.reversals import Reversal, reversed_values
from ..._engine.values import values
from ..._kernels.modular.circuits import (
    HALL_LITTLEWOOD,
    MACDONALD,
    MODIFIED,
    MODIFIED_AT_MINUS_ONE,
    MODIFIED_AT_ZERO,
    WHITTAKER,
)

Terms = dict[Parts, RingElement]

NO_REVERSAL = Reversal(False, False)


def integral_factor(shape: Parts) -> Denominator:
    """Return Macdonald's c, for which J = c P has polynomial coefficients."""
    return factors.binomials((arm, leg + 1) for arm, leg in arms_and_legs(shape))


def _words_for_one(size: int, area: int) -> int:
    return max(TERM_WORDS * area, 100 * size, 1)


def shapes_under(ceiling: Sequence[int], size: int, rows: int | None = None, area: int = 1) -> list[Parts]:
    """List the partitions with partial sums under ``ceiling``, unless ``area`` terms for each would not fit."""
    each = _words_for_one(size, area)
    afford(words=each, advice=SMALLER)
    partitions = partitions_under(ceiling, size, size if rows is None else rows)
    found = list(islice(partitions, most_words() // each + 1))
    afford(words=len(found) * each, advice=SMALLER, at_least=True)
    return found


def dominated(shape: Parts, rows: int | None = None, area: int = 1) -> list[Parts]:
    """List the partitions that ``shape`` dominates, under the same limit."""
    size = sum(shape)
    afford(words=_words_for_one(size, area), advice=SMALLER)
    plans.refuse_cells(size)
    return shapes_under(ceiling_of([shape], size), size, rows, area)


def one_row(size: int) -> Parts:
    return trimmed([size])


def _widest_term(shape: Parts, inner: Parts) -> Parts:
    """Return the largest index in a skew function of strips: the conjugate of its sorted column lengths."""
    if not inner:
        return shape
    return conjugate(sort([a - b for a, b in zip_longest(conjugate(shape), conjugate(inner), fillvalue=0)]))


def _refuse_pairs(shape: Parts) -> None:
    """The modified family visits a share of all pairs of subshapes."""
    afford(words=4 * count_subshapes(shape) ** 2, advice=SMALLER)


def _monomials(
    family: int,
    shape: Parts,
    inner: Parts,
    rows: int | None,
    point: Point,
    degrees: tuple[int, int],
    size_at: Callable[[Parts], int],
    denominator: Callable[[], Denominator] = Denominator,
) -> Terms:
    """``size_at`` gives the bound on the coefficients from the flattest index, which has the most fillings."""
    has_strips = family in (MACDONALD, WHITTAKER, HALL_LITTLEWOOD)
    ceiling = _widest_term(shape, inner) if has_strips else one_row(sum(shape))
    indices = dominated(ceiling, rows, least_area(Bounds(*degrees, 1), point))
    if not indices or (has_strips and indices == [shape]):
        return dict.fromkeys(indices, point.ring.one())
    if family in (MODIFIED, MODIFIED_AT_MINUS_ONE):
        _refuse_pairs(shape)
    with planning(sum(shape)) as plan:
        below = denominator()
        factor = plans.product(plan, below)
        outputs = [plan.times(factor, value) for value in plan.monomial_coefficients(family, shape, indices, inner)]
    bounds = Bounds(*degrees, size_at(indices[-1]))
    return dict(zip(indices, values(plan, outputs, bounds, point, [below] * len(outputs))))


def whittaker(shape: Parts, rows: int | None, point: Point, inner: Parts = (), family: int = WHITTAKER) -> Terms:
    """Expand in the monomial functions of at most ``rows`` parts. In both families, a filling weighs a power of q."""

    def size_at(flattest: Parts) -> int:
        return min(multinomial(flattest + inner), multinomial(conjugate(shape)))

    return _monomials(family, shape, inner, rows, point, (conjugate_weighted_size(shape), 0), size_at)


def hall_littlewood(shape: Parts, rows: int | None, point: Point, inner: Parts = ()) -> Terms:
    """A tableau weighs at most one binomial for each cell, and those of one strip have a degree up to its length."""
    size = sum(shape) - sum(inner)
    letters = size if rows is None else min(rows, size)
    degree = letters * len(shape)
    if not inner and letters:
        # The coefficient at nu has the degree n(nu) - n(shape) at most, and the flattest nu has the largest n.
        each, more = divmod(size, letters)
        degree = max(0, each * comb(letters, 2) + comb(more, 2) - weighted_size(shape))
    return _monomials(HALL_LITTLEWOOD, shape, inner, rows, point, (0, degree), lambda nu: multinomial(nu) << size)


def macdonald(shape: Parts, rows: int | None, point: Point, inner: Parts = ()) -> Terms:
    """
    Expand P, by way of a multiple whose coefficients are polynomials.

    By Haglund, Haiman and Loehr, a filling of J weighs a monomial times one binomial for each cell. For a skew shape,
    c(shape) c'(inner) times the coefficient at nu is the scalar product of J(shape) with H(inner)[X (1 - q)] h(nu).
    """
    if point.t.is_zero():
        return whittaker(shape, rows, point, inner)
    if point.q.is_zero():
        return hall_littlewood(shape, rows, point, inner)
    size = sum(shape)
    q_degree = conjugate_weighted_size(shape) + conjugate_weighted_size(inner) + sum(inner)
    t_degree = weighted_size(shape) + weighted_size(inner) + size

    def size_at(flattest: Parts) -> int:
        return factorial(size) << (size + sum(inner)) if inner else multinomial(flattest) << size

    def denominator() -> Denominator:
        return integral_factor(shape).times(factors.binomials((arm + 1, leg) for arm, leg in arms_and_legs(inner)))

    return _monomials(MACDONALD, shape, inner, rows, point, (q_degree, t_degree), size_at, denominator)


def _modified_rule(point: Point) -> tuple[int, bool]:
    """
    The general rule divides by 0 where a parameter is 0 or -1. Return one that does not, and whether q and t must be
    exchanged for it, which conjugates the shape.
    """
    for value, rule in ((0, MODIFIED_AT_ZERO), (-1, MODIFIED_AT_MINUS_ONE)):
        if value in point.rationals:
            return rule, point.rationals[1] != value
    return MODIFIED, False


def modified(shape: Parts, rows: int | None, point: Point) -> Terms:
    """Each coefficient is a sum of monomials over the fillings of one content."""
    rule, is_exchanged = _modified_rule(point)
    if is_exchanged:
        plans.refuse_cells(sum(shape))
        return modified(conjugate(shape), rows, Point(point.t, point.q))
    degrees = conjugate_weighted_size(shape), weighted_size(shape)
    return _monomials(rule, shape, (), rows, point, degrees, multinomial)


def modified_at_zero(shape: Parts, rows: int | None, point: Point) -> Terms:
    return whittaker(shape, rows, point, family=MODIFIED_AT_ZERO)


def _standard_tableaux(shape: Parts) -> int:
    return factorial(sum(shape)) // prod(arm + leg + 1 for arm, leg in arms_and_legs(shape))


def modified_schur(
    shape: Parts, point: Point, wanted: list[Parts] | None = None, reversal: Reversal = NO_REVERSAL
) -> Terms:
    """
    Expand the modified function in Schur functions, or in the ``wanted``. Neither q nor t may be 0.

    The coefficients are not negative, and sum to the number of standard tableaux, whose square is below n!.
    """
    rule, is_exchanged = _modified_rule(point)
    if is_exchanged:
        plans.refuse_cells(sum(shape))
        return modified_schur(conjugate(shape), Point(point.t, point.q), wanted, Reversal(reversal.t, reversal.q))
    q_degree = conjugate_weighted_size(shape)
    t_degree = weighted_size(shape)
    area = least_area(Bounds(q_degree, t_degree, 1), point)
    afford(words=TERM_WORDS * area, advice=SMALLER)
    indices = dominated(one_row(sum(shape)), None, area) if wanted is None else wanted
    plans.refuse_cells(sum(shape))
    _refuse_pairs(shape)
    size = isqrt(factorial(sum(shape)))
    if size >> 28:
        size = max(map(_standard_tableaux, indices))
    # Tall shapes need far more monomials than wide ones. So theirs are found as the reverses of their conjugates'.
    wide = {index: max(index, conjugate(index)) for index in indices}
    shapes = sorted(set(wide.values()))
    with planning(sum(shape)) as plan:
        registers = dict(zip(shapes, plan.schur_coefficients(rule, shape, shapes)))
    reversals = [Reversal(*(own != (index != wide[index]) for own in reversal)) for index in indices]
    outputs = [registers[wide[index]] for index in indices]
    return dict(zip(indices, reversed_values(plan, outputs, reversals, Bounds(q_degree, t_degree, size), point)))

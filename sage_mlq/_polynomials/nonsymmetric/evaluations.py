"""
Interpolation polynomials at one interpolation point, without their coefficients.

The variables are scaled by t^(n - 1), so that each coordinate of the point is a monomial.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from math import comb

from sage.structure.element import RingElement

from ..._core.partitions import count_arrangements
from ..._core.types import Parts
from ..._engine import plans
from ..._engine.factors import Denominator
from ..._engine.plans import Bounds, planning
from ..._engine.points import Point
from ..._engine.values import values
from ..._kernels.modular.circuits import MACDONALD, MINUS_ONE, ONE, Plan
from ..symmetric.branching import integral_factor
from . import recursion
from .hecke import swapped

Sums = defaultdict[Parts, list[tuple[int, int]]]


def _coordinate(nu: Parts, place: int) -> tuple[int, int]:
    return nu[place], len(nu) - 1 - recursion.rank(nu, place)


def _value(plan: Plan, total: int, below: Denominator, bounds: Bounds, size: int, n: int, point: Point) -> RingElement:
    """The size in ``bounds`` is that for one coefficient of the polynomial."""
    output = plan.times(plans.product(plan, below), total)
    bounds = bounds._replace(size=bounds.size * comb(size + n, n))
    return values(plan, [output], bounds, point, [recursion.scaled_back(below, n, size)[0]])[0]


def nonsymmetric_value(mu: Parts, word: Sequence[int], at: Parts, point: Point) -> RingElement:
    """Undo the steps one by one. Each leads from a point to at most two others."""
    steps, below, bounds = recursion.interpolation_steps(mu, word, point)
    n = len(mu)
    size = sum(mu)
    bounds = Bounds(bounds.q_degree + size * max(at, default=0), bounds.t_degree + size * max(0, n - 1), bounds.size)
    plans.refuse_degree(max(bounds[:2]))
    with planning(size) as plan:

        @cache
        def ratio(left: tuple[int, int], right: tuple[int, int]) -> int:
            above = plan.polynomial([(left[0], left[1] + 1, 1), (*right, -1)])
            return plan.times(above, plan.inverse(plan.polynomial([(*left, 1), (*right, -1)])))

        weights = {at: ONE}
        for i, a, b in reversed(steps):
            sums: Sums = defaultdict(list)
            stay = plan.polynomial([(0, 1, 1)])
            if i and a:
                extra = plan.polynomial([(0, 0, 1), (0, 1, -1)]), plan.inverse(plan.polynomial([(0, 0, 1), (a, b, -1)]))
                stay = plan.dot([(ONE, stay), extra])
            for nu, weight in weights.items():
                if i:
                    sums[nu].append((stay, weight))
                if i and nu[i - 1] != nu[i]:
                    moved = plan.times(ratio(_coordinate(nu, i - 1), _coordinate(nu, i)), weight)
                    sums[nu].append((MINUS_ONE, moved))
                    sums[swapped(nu, i)].append((ONE, moved))
                elif not i and nu[0]:
                    x, y = _coordinate(nu, 0)
                    sums[(*nu[1:], nu[0] - 1)].append((plan.polynomial([(x + a, y, 1), (a, 0, -1)]), weight))
            weights = {nu: plan.dot(pairs) for nu, pairs in sums.items()}
        return _value(plan, plan.dot((ONE, weight) for weight in weights.values()), below, bounds, size, n, point)


def symmetric_size(shape: Parts, n: int, below: Denominator) -> int:
    """Bound the coefficients of ``below`` times P*, which is the sum of the f*."""
    padded = shape + (0,) * (n - len(shape))
    return count_arrangements(shape, n) * recursion.interpolation_size(padded, len(shape) * n, below)


def symmetric_value(shape: Parts, at: Parts, point: Point) -> RingElement:
    """Okounkov's rule takes one horizontal strip for each variable. So the cells of a column get different ones."""
    n = len(at)
    size = sum(shape)
    plans.refuse_cells(max(size, n))
    nu = sorted(at, reverse=True)
    below = integral_factor(shape)
    cells = [(i, j) for i, part in enumerate(shape) for j in range(part)]
    q_degree = below.degrees()[0] + sum(max(nu[i], j) for i, j in cells)
    bounds = Bounds(q_degree, below.degrees()[1] + sum(n - 1 - i for i, _ in cells), symmetric_size(shape, n, below))
    plans.refuse_degree(max(bounds[:2]))
    with planning(size) as plan:

        @cache
        def branches(outer: Parts) -> dict[Parts, int]:
            strips = (plan.branches(MACDONALD, outer, taken) for taken in range(1, max(outer, default=0) + 1))
            return {outer: ONE} | {rest: weight for each in strips for rest, weight in each.items()}

        @cache
        def row(k: int, i: int, start: int, end: int) -> int:
            if start == end:
                return ONE
            cell = plan.polynomial([(nu[k], n - 1 - k, 1), (start, n - 1 - k - i, -1)])
            return plan.times(cell, row(k, i, start + 1, end))

        weights = {shape: ONE}
        for k in range(n):
            sums: Sums = defaultdict(list)
            for outer, weight in weights.items():
                for rest, factor in branches(outer).items():
                    if len(rest) < n - k:
                        for i, (end, start) in enumerate(zip(outer, (*rest, 0))):
                            factor = plan.times(factor, row(k, i, start, end))
                        sums[rest].append((factor, weight))
            weights = {rest: plan.dot(pairs) for rest, pairs in sums.items()}
        return _value(plan, weights[()], below, bounds, size, n, point)

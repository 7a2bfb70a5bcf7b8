"""The outputs of a circuit with their powers of q or of t reversed, for which it runs only once if it can."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from sage.structure.element import RingElement

from .._core.input.maps import into
from .._core.polynomials import bulk, with_headroom
from .._kernels.modular.circuits import Plan
from .factors import Denominator
from .grids import Axis, Grid, grids
from .plans import Bounds
from .points import Point
from .values import on_first, values


class Reversal(NamedTuple):
    """For q, whether an output f of the degree bound A becomes q^A f(1/q, t). Likewise for t."""

    q: bool
    t: bool


# For each reversal, the numbers of the outputs that get it.
Groups = dict[Reversal, list[int]]


def _at_numbers(plan: Plan, outputs: Sequence[int], groups: Groups, bounds: Bounds, point: Point) -> list[RingElement]:
    found = [point.ring.zero()] * len(outputs)
    for reversal, numbers in groups.items():
        inverted = Point(
            *(~value if is_reversed else value for value, is_reversed in zip((point.q, point.t), reversal))
        )
        factor = point.value([(bounds.q_degree * reversal.q, bounds.t_degree * reversal.t, 1)], Denominator())
        for number, value in zip(numbers, values(plan, [outputs[i] for i in numbers], bounds, inverted)):
            found[number] = into(point.ring, factor * value)
    return found


def _along(axis: Axis, is_reversed: bool) -> tuple[Axis, range, int]:
    """
    Return the axis on which the circuit has to run, the new place of each power, and a sign.

    A fixed axis runs at the inverse of its number. The values there, times the sign, are over the scale of ``axis``.
    """
    if not is_reversed:
        return axis, range(axis.points()), 1
    if axis.value is None:
        return axis, range(axis.degree, -1, -1), 1
    return Axis(axis.degree, ~axis.value), range(1), int(axis.value.sign()) ** axis.degree


def _on_grid(plan: Plan, outputs: Sequence[int], groups: Groups, point: Point, grid: Grid) -> list[RingElement]:
    grid.refuse(point, len(outputs), plan.work())
    index_of = {register: index for index, register in enumerate(dict.fromkeys(outputs))}
    run = cache(lambda q, t: grid._replace(q=q, t=t).run(plan, list(index_of)))
    quotient = grid.quotients(point)
    below = Denominator(grid.scale())
    found = [point.ring.zero()] * len(outputs)
    for reversal, numbers in groups.items():
        q_axis, along_q, q_sign = _along(grid.q, reversal.q)
        t_axis, along_t, t_sign = _along(grid.t, reversal.t)
        coefficients = run(q_axis, t_axis)
        moved = [j * len(along_q) + i for j in along_t for i in along_q]
        with bulk():
            for number in with_headroom(numbers, 4):
                places, integers = coefficients.terms(index_of[outputs[number]], q_sign * t_sign)
                found[number] = quotient(list(map(moved.__getitem__, places)), integers, below)
    return found


def reversed_values(
    plan: Plan, outputs: Sequence[int], reversals: Sequence[Reversal], bounds: Bounds, point: Point
) -> list[RingElement]:
    """Return outputs that are polynomials, each after its reversal. Neither q nor t is 0, and an output may repeat."""
    groups = {own: [number for number, each in enumerate(reversals) if each == own] for own in set(reversals)}
    if point.is_numeric:
        return _at_numbers(plan, outputs, groups, bounds, point)
    choices = [grid for grid in grids(bounds, point, (), len(outputs), plan.work(), None) if grid.path is None]
    return on_first(choices, partial(_on_grid, plan, outputs, groups, point))

"""
Writing circuits under the limits, and the bounds that make their values exact.

A ``Plan`` is a circuit: a list of sums, products and inverses in q and t. A *register* numbers each result.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from .._core.costs import afford, word_budget
from .._kernels.modular.circuits import MOST_CELLS, MOST_DEGREE, ONE, Plan
from .factors import TERM_WORDS, Denominator, pochhammer
from .points import Point

SMALLER = "Use a smaller shape or a few variables, numbers for q and t, or ask for single coefficients"


class Bounds(NamedTuple):
    """What is proven of some polynomials in q and t with integer coefficients."""

    q_degree: int
    t_degree: int
    size: int  # no coefficient is larger in absolute value


def refuse_cells(cells: int) -> None:
    afford(words=10 * cells, advice="Use a smaller shape")
    if cells > MOST_CELLS:
        raise ValueError(f"the shape has {cells} cells, and the recursions take {MOST_CELLS} at most")


def refuse_degree(degree: int) -> None:
    afford(words=TERM_WORDS * degree, advice=SMALLER)
    if degree >= MOST_DEGREE:
        raise ValueError(f"a coefficient has the degree {degree}, and the recursions take less than {MOST_DEGREE}")


def _variables(cells: int, point: Point | None) -> tuple[bool, bool]:
    """
    Say whether a circuit needs q, and whether it needs t. One that is 0 is left out, which also avoids poles there.

    It stays if the other is a root of unity, since a pole such as that of t / (1 - q) would be lost.
    """
    if point is None or not (point.q.is_zero() or point.t.is_zero()):
        return True, True
    has_q = bool(point.t.is_zero())
    if point.chart is None and point.vanishing(pochhammer(cells, has_q, not has_q)) is not None:
        return True, True
    return has_q, not has_q


@contextmanager
def planning(cells: int, point: Point | None = None) -> Iterator[Plan]:
    """Give an empty plan for shapes of so many cells. With a ``point``, it may be right only there."""
    refuse_cells(cells)
    with word_budget(SMALLER) as budget:
        yield Plan(budget, *_variables(cells, point))


def power(plan: Plan, register: int, exponent: int) -> int:
    if exponent < 2:
        return register if exponent else ONE
    return plan.times(power(plan, register, exponent // 2), power(plan, register, exponent - exponent // 2))


def product(plan: Plan, denominator: Denominator, inverted: bool = False) -> int:
    """Return the register of a denominator, or of its inverse."""
    constant = (((0, 0, denominator.constant),), 1)
    value = ONE
    for terms, exponent in (constant, *((factor.terms, exponent) for factor, exponent in denominator.powers)):
        register = plan.polynomial(terms)
        value = plan.times(value, power(plan, plan.inverse(register) if inverted else register, exponent))
    return value

"""
Multiplying each modified Macdonald function by its eigenvalue, in a circuit that takes and gives Schur functions.

The scalar products that lead into that basis have poles where a parameter is 1 or -1. There the eigenvectors are taken
from P: the modified function is a multiple of omega P(q, 1/t) at X / (1 - t), and likewise with q and t exchanged.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, reduce
from itertools import starmap
from typing import NamedTuple

from ..._core.input.stand_ins import Vector
from ..._core.partitions import arms_and_legs, conjugate, conjugates
from ..._core.types import Parts
from ..._engine.factors import Term
from ..._engine.plans import Bounds
from ..._engine.points import Point
from ..._engine.values import Certificate
from ..._kernels.modular.circuits import INVERTED_IN_Q, INVERTED_IN_T, MINUS_ONE, ONE
from ..conversion.conversions import SCHUR, SchurSum, coefficients
from ..conversion.families import CLASSICAL, Degree, Ht, Registers, Twist

MODIFIED = Ht()
ELEMENTARY = CLASSICAL["elementary"]
MONOMIAL = CLASSICAL["monomial"]

# It writes a polynomial into the circuit, and returns its register.
Writer = Callable[[Iterable[Term]], int]


class Eigenvalues(NamedTuple):
    """Polynomials with these degrees at most. ``written`` gives the map from a shape to the register of its own."""

    written: Callable[[Writer], Callable[[Parts], int]]
    q_degree: int
    t_degree: int


def multiplied(degree: Degree, schur: Registers, eigenvalue: Callable[[Parts], int]) -> Registers:
    """Convert by scalar products with the dual functions, multiply, and convert back."""
    plan = degree.plan

    @cache
    def over_cell(arm: int, leg: int) -> int:
        first = plan.polynomial([(arm, 0, 1), (0, leg + 1, -1)])
        return plan.times(plan.inverse(first), plan.inverse(plan.polynomial([(0, leg, 1), (arm + 1, 0, -1)])))

    def factor(shape: Parts) -> int:
        """Divide the eigenvalue by w."""
        return reduce(plan.times, starmap(over_cell, arms_and_legs(shape)), eigenvalue(shape))

    products = MODIFIED.from_schur(degree, schur, list(filter(eigenvalue, degree.shapes)))
    return MODIFIED.to_schur(degree, degree.scaled(products, factor), degree.shapes)


def _on_elementary(degree: Degree, schur: Registers, eigenvalue: Callable[[Parts], int]) -> Registers:
    """Where its first parameter is 1, P is the elementary function of the conjugate shape."""
    found = ELEMENTARY.from_schur(degree, schur, degree.shapes)
    return ELEMENTARY.to_schur(degree, degree.scaled(found, lambda shape: eigenvalue(conjugate(shape))), degree.shapes)


def _by_elimination(rule: int, degree: Degree, schur: Registers, eigenvalue: Callable[[Parts], int]) -> Registers:
    """Each P is its own monomial function plus later ones. Taking off one after another divides by nothing."""
    plan = degree.plan
    given = MONOMIAL.from_schur(degree, schur, degree.shapes)
    taken: defaultdict[Parts, list[tuple[int, int]]] = defaultdict(list)
    image: defaultdict[Parts, list[tuple[int, int]]] = defaultdict(list)
    for place, shape in enumerate(degree.shapes):
        own = plan.dot([(ONE, given.get(shape, 0)), (MINUS_ONE, plan.dot(taken.pop(shape, ())))])
        scaled = plan.times(own, eigenvalue(shape))
        later = degree.shapes[place:] if own else []
        for index, entry in zip(later, plan.monomial_coefficients(rule, shape, later)):
            taken[index].append((own, entry))
            image[index].append((scaled, entry))
    return MONOMIAL.to_schur(degree, {index: plan.dot(pairs) for index, pairs in image.items()}, degree.shapes)


def _at_sign(degree: Degree, schur: Registers, eigenvalues: Eigenvalues, is_of_t: bool, sign: int) -> Registers:
    """Write the circuit for t = ``sign``, or for q. It does not depend on that parameter."""

    def polynomial(terms: Iterable[Term]) -> int:
        return degree.plan.polynomial((a, 0, c * sign**b) if is_of_t else (0, b, c * sign**a) for a, b, c in terms)

    own = eigenvalues.written(polynomial)

    def eigenvalue(shape: Parts) -> int:
        return own(conjugate(shape) if is_of_t else shape)

    q, t = (1, 0) if is_of_t else (0, 1)
    twisted = conjugates(degree.twisted(schur, Twist(q, t)))
    if sign == 1:
        image = _on_elementary(degree, twisted, eigenvalue)
    else:
        image = _by_elimination(INVERTED_IN_Q if is_of_t else INVERTED_IN_T, degree, twisted, eigenvalue)
    return degree.twisted(conjugates(image), Twist(-q, -t))


def with_eigenvalues(
    f: SchurSum, eigenvalues: Eigenvalues, size: int, point: Point, certificate: Certificate | None = None
) -> Vector:
    """``size`` bounds the coefficients of the result. The denominator of ``f`` includes that of the eigenvalues."""
    q_degree = f.bounds.q_degree + eigenvalues.q_degree
    t_degree = f.bounds.t_degree + eigenvalues.t_degree
    sign = next((sign for sign in (1, -1) if sign in point.rationals), None)
    if sign is None:
        schur = multiplied(f.degree, f.schur, eigenvalues.written(f.degree.plan.polynomial))
        image = f._replace(schur=schur, ceiling=[f.degree.size], bounds=Bounds(q_degree, t_degree, size))
        return coefficients(image, SCHUR, point, certificate)
    # A parameter that is a number does not occur in f.
    is_of_t = point.rationals[1] == sign
    bounds = Bounds(q_degree, 0, size * (t_degree + 1)) if is_of_t else Bounds(0, t_degree, size * (q_degree + 1))
    schur = _at_sign(f.degree, f.schur, eigenvalues, is_of_t, sign)
    return coefficients(SchurSum(f.degree, schur, f.below, [f.degree.size], bounds), SCHUR, point)

"""The creation operator of Lapointe and Vinet, by the determinant of Lapointe, Lascoux and Morse."""

from collections import defaultdict
from math import comb, prod

from ..._core.input.stand_ins import Vector
from ..._core.partitions import sort
from ..._core.types import Parts
from ..._engine.factors import Denominator
from ..._engine.plans import Bounds, planning
from ..._engine.points import Point
from ..._kernels.modular.circuits import ONE, Plan
from ..conversion.conversions import SCHUR, SchurSum, coefficients, dual_bounds, refuse_size
from ..conversion.families import CLASSICAL, Degree, Registers, root_of_factorial
from ..conversion.pieces import rebuild

# The columns that a minor uses, and a product of complete functions.
Minor = tuple[frozenset[int], Parts]


def _determinant(plan: Plan, parts: Parts) -> Registers:
    """Entry (i, j) is (1 - q^m t^(k - 1 - j)) h_m, with m = parts_i + j - i + 1. Expand from the last row up."""
    k = len(parts)
    minors: dict[Minor, int] = {(frozenset(), ()): ONE}
    for i in range(k - 1, -1, -1):
        first = i - parts[i] - 1
        entries = {
            (j, sign): plan.polynomial([(0, 0, sign), (j - first, k - 1 - j, -sign)])
            for j in range(max(0, first), k)
            for sign in (1, -1)
        }
        larger: defaultdict[Minor, list[tuple[int, int]]] = defaultdict(list)
        for (used, index), value in minors.items():
            for j in set(range(max(0, first), k)) - used:
                sign = (-1) ** sum(column < j for column in used)
                larger[used | {j}, sort((*index, j - first))].append((entries[j, sign], value))
        minors = {minor: plan.dot(pairs) for minor, pairs in larger.items()}
    return {index: value for (_, index), value in minors.items()}


def _created(k: int, point: Point, shape: Parts) -> Vector:
    if len(shape) > k:
        raise ValueError("the column to add is too small")
    size = sum(shape) + k
    refuse_size(size)
    parts = shape + (0,) * (k - len(shape))
    # Each row has so many columns left that do not give 0, and each entry is a binomial.
    terms = prod(2 * min(i + 1, part + 2) for i, part in enumerate(parts))
    bounds = Bounds(size, comb(k, 2), terms * root_of_factorial(size))
    with planning(size, point) as plan:
        degree = Degree(plan, size)
        dual_bounds(bounds, SCHUR, degree.shapes, point)
        schur = CLASSICAL["homogeneous"].to_schur(degree, _determinant(plan, parts), degree.shapes)
        return coefficients(SchurSum(degree, schur, Denominator(), [size], bounds), SCHUR, point)


def creation(k: int, point: Point, vector: Vector) -> Vector:
    """The functions S are a plethysm of the Schur functions, so their coefficients follow the same rule."""
    return rebuild((value, _created(k, point, shape)) for shape, value in vector.items())

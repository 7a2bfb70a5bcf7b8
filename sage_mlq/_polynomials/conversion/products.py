"""
Products and skewing on the engine.

Skewing by a complete function is one step of a family's branching rule, and multiplying is its transpose. So only the
smaller function is expanded in complete functions, and the circuit holds only the shapes near those of the larger one.
Where the source and the target have different rules, a product goes through the power sums, and a skew through the
Schur functions.
"""

from collections import defaultdict
from collections.abc import Iterable
from math import comb, isqrt

from ..._core.costs import afford
from ..._core.input.stand_ins import Vector
from ..._core.partitions import ceiling_of, is_inside, is_under, sort
from ..._core.types import Parts
from ..._engine import plans
from ..._engine.plans import SMALLER, Bounds, planning
from ..._engine.points import Point
from ..._kernels.modular.circuits import Plan
from ..symmetric.branching import shapes_under
from .conversions import (
    SCHUR,
    FamilySum,
    SchurSum,
    coefficients,
    convert,
    dual_bounds,
    family_sum,
    from_duals,
    refuse_size,
    require_basis,
    schur_sum,
    simplified,
)
from .families import Branching, Degree, Family, Registers, Twist
from .pieces import Piece, rebuild, split_both


def power_sum_product(plan: Plan, left: Registers, right: Registers) -> Registers:
    terms: defaultdict[Parts, list[tuple[int, int]]] = defaultdict(list)
    for first, a in left.items():
        for second, b in right.items():
            terms[sort(first + second)].append((a, b))
    return {shape: plan.dot(pairs) for shape, pairs in terms.items()}


def product_norm(left: int, right: int) -> int:
    """Bound the norm of a product of two functions of norm 1 and these degrees."""
    return isqrt(comb(left + right, left)) + 1


def _joint_bounds(first: Bounds, second: Bounds, left: int, right: int) -> Bounds:
    size = first.size * second.size * product_norm(left, right)
    return Bounds(first.q_degree + second.q_degree, first.t_degree + second.t_degree, size)


def _joint_ceiling(first: list[int], second: list[int]) -> list[int]:
    """Bound the partial sums of the shapes in a product, from such bounds on its factors."""
    length = max(len(first), len(second))
    return [first[min(k, len(first) - 1)] + second[min(k, len(second) - 1)] for k in range(length)]


def _share_rule(source: Family, target: Family) -> bool:
    has_rule = isinstance(source, Branching) or source is SCHUR is target
    return has_rule and (source.rule, source.twist) == (target.rule, target.twist)


def _in_complete(function: SchurSum, twist: Twist) -> Registers:
    return function.degree.plan.schur_to_complete(function.degree.twisted(function.schur, twist), function.degree.size)


def _times_norms(plan: Plan, family: Family, function: Registers) -> Registers:
    """Multiply each coefficient by <integral function, its dual> / scale, which passes from a basis to its dual."""

    def norm(shape: Parts) -> int:
        return plans.product(
            plan, family.denominator(shape).times(family.dual_denominator(shape)).over(family.scale(shape))
        )

    return {shape: plan.times(norm(shape), value) for shape, value in function.items()}


def _larger_shapes(shapes: Iterable[Parts], added: int) -> set[Parts]:
    level = set(shapes)
    for _ in range(added):
        level = {
            (*shape[:i], part + 1, *shape[i + 1 :])
            for shape in level
            for i, part in enumerate((*shape, 0))
            if not i or shape[i - 1] > part
        }
        afford(words=10**4 * len(level), advice=SMALLER, at_least=True)
    return level


def _finished(
    plan: Plan, found: Registers, f: FamilySum, g: SchurSum, bounds: Bounds, target: Family, point: Point
) -> Vector:
    """Run the circuit. ``found`` holds the scalar products of the result, times both denominators, with the duals."""
    products = {shape: register for shape, register in found.items() if register}
    if not products:
        return {}
    bounds = dual_bounds(bounds, target, list(products), point)
    return from_duals(plan, products, f.below.times(g.below), bounds, target, point)


def _product_by_rule(family: Family, target: Family, point: Point, large: Piece, small: Piece) -> Vector:
    size = large.size + small.size
    with planning(size, point) as plan:
        f = family_sum(plan, family, large)
        g = schur_sum(plan, *simplified(family, small, point))
        larger = _larger_shapes(large.terms, small.size)
        shapes = sorted(shape for shape in larger if any(is_inside(shape, inner) for inner in small.terms))
        if family.is_triangular:
            ceiling = _joint_ceiling(ceiling_of(large.terms, large.size), g.ceiling)
            shapes = [shape for shape in shapes if is_under(ceiling, shape)]
        bounds = _joint_bounds(f.bounds, g.bounds, large.size, small.size)
        dual_bounds(bounds, target, shapes, point)
        factor = _in_complete(g, family.dual_twist)
        found = plan.skew_transposed(
            family.rule, _times_norms(plan, family, f.terms), large.size, factor, small.size, shapes
        )
        return _finished(plan, family.scaled(plan, found), f, g, bounds, target, point)


def _product_by_power_sums(
    first: tuple[Family, Piece], second: tuple[Family, Piece], target: Family, point: Point
) -> Vector:
    size = first[1].size + second[1].size
    refuse_size(size)
    with planning(size, point) as plan:
        left = schur_sum(plan, *first)
        right = schur_sum(plan, *second)
        ceiling = _joint_ceiling(left.ceiling, right.ceiling)
        degree = Degree(plan, size)
        power_sums = power_sum_product(
            plan, left.degree.to_power_sums(left.schur), right.degree.to_power_sums(right.schur)
        )
        bounds = _joint_bounds(left.bounds, right.bounds, left.degree.size, right.degree.size)
        schur = degree.from_power_sums(power_sums, shapes_under(ceiling, size))
        return coefficients(SchurSum(degree, schur, left.below.times(right.below), ceiling, bounds), target, point)


def _run_product(family: Family, target: Family, point: Point, left: Piece, right: Piece) -> Vector:
    small, large = sorted((left, right), key=lambda piece: piece.size)
    plans.refuse_cells(small.size + large.size)
    require_basis(target, small.size + large.size, point)
    simpler = simplified(family, large, point)
    if simpler[0] is family and _share_rule(family, target):
        return _product_by_rule(family, target, point, large, small)
    return _product_by_power_sums(simpler, simplified(family, small, point), target, point)


def multiply(family: Family, target: Family, point: Point, left: Vector, right: Vector) -> Vector:
    """Multiply two vectors of a family, and write the product in ``target``."""
    for scalar, other in ((left, right), (right, left)):
        if scalar.keys() <= {()}:
            found = {shape: value * factor for factor in scalar.values() for shape, value in other.items()}
            return found if target is family else convert(family, target, point, found)
    pairs = split_both(left, right, point)
    return rebuild((front, _run_product(family, target, point, first, second)) for front, first, second in pairs)


def _run_skewing(family: Family, source: Family, target: Family, point: Point, piece: Piece, taken: Piece) -> Vector:
    size = piece.size - taken.size
    if size < 0:
        return {}
    plans.refuse_cells(piece.size)
    require_basis(target, size, point)
    family, piece = simplified(family, piece, point)
    with planning(piece.size, point) as plan:
        g = schur_sum(plan, *simplified(source, taken, point))
        if family is not SCHUR and _share_rule(family, target):
            f = family_sum(plan, family, piece)
            rest = plan.skew(
                family.rule, family.scaled(plan, f.terms), piece.size, _in_complete(g, family.twist), taken.size
            )
            bounds = _joint_bounds(f.bounds, g.bounds, size, taken.size)
            return _finished(plan, _times_norms(plan, family, rest), f, g, bounds, target, point)
        whole = schur_sum(plan, family, piece)
        schur = plan.skew(SCHUR.rule, whole.schur, piece.size, _in_complete(g, Twist()), taken.size)
        bounds = _joint_bounds(whole.bounds, g.bounds, size, taken.size)
        return coefficients(
            SchurSum(Degree(plan, size), schur, whole.below.times(g.below), [size], bounds), target, point
        )


def skew(family: Family, source: Family, target: Family, point: Point, vector: Vector, taken: Vector) -> Vector:
    """Skew a vector of a family by one of ``source``, for the Hall product, and write the result in ``target``."""
    pairs = split_both(vector, taken, point)
    return rebuild(
        (front, _run_skewing(family, source, target, point, first, second)) for front, first, second in pairs
    )

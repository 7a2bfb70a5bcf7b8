"""The energy and the affine grading of a tensor product of rows. Type C is reduced to type A."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from ..._core.costs import PYTHON, afford
from ..._kernels.kinds import Kind, Rows
from . import collapsing, crystal_maps, ferrari_martin, row_maps


class Stack(NamedTuple):
    """
    Rows of type A in any order, with the last tensor factor at the bottom. If they are bosonic, they pair left.

    The operator e_0 of the crystal for which they stand is ``scale`` times that of the rows.
    """

    rows: Rows
    n: int
    kind: Kind
    scale: int = 1


def joined(factors: Sequence[Stack]) -> Stack:
    """Return the tensor product of stacks that differ in their rows alone."""
    return factors[0]._replace(rows=tuple(chain.from_iterable(stack.rows for stack in reversed(factors))))


def energy(stack: Stack) -> int:
    return ferrari_martin.twisted_maj(stack.rows, stack.n, stack.kind) // stack.scale


def highest(rows: Rows, kind: Kind) -> Rows:
    """Return the classically highest weight rows of a component. Empty columns play no part in them."""
    return collapsing.collapse_toward(*row_maps.compressed(rows), kind, 1)


def affine_grading(stack: Stack) -> int:
    """
    Count the operators e_0 on the way to a ground state, where each is applied only above the level of the crystal.

    The ground state and the count are those of a highest weight vector and its degree, and so depend on no choice.
    """
    rows, n, kind, scale = stack
    level = scale if kind.fermionic else max(map(len, rows), default=0)
    balls = sum(map(len, rows))
    afford(steps=PYTHON * (balls * len(rows)) ** 2 // 20, advice="Use energy_function")
    count = 0
    while True:
        rows = highest(rows, kind)
        moves = crystal_maps.string_lengths(rows, n, kind, 0)[0] - level
        if moves <= 0:
            return count // scale
        for _ in range(moves):
            rows = crystal_maps.move(rows, n, kind, 0, 1) or rows
        count += moves

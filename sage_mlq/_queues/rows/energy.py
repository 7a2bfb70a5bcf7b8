"""The energy and the affine grading of a tensor product of rows. Type C is reduced to type A."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from sage.combinat.tableau import Tableau

from ..._core.costs import PYTHON, afford
from ..._kernels.kinds import Kind, Row, Rows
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


class _Factor(NamedTuple):
    """A row as a tableau. A fermionic one is a column."""

    letters: Row
    is_column: bool

    def shape(self) -> list[int]:
        return [1] * len(self.letters) if self.is_column else [len(self.letters)]

    def word(self) -> list[int]:
        return sorted(self.letters, reverse=self.is_column)


def _passing(left: _Factor, right: _Factor) -> tuple[int, _Factor]:
    """
    Return the local energy of two factors, and what the R-matrix makes of the left one as it passes the right.

    The R-matrix keeps the product of the two tableaux. The energy counts the cells of that product below both.
    """
    product = Tableau([]).insert_word(left.word() + right.word())
    shape, inner = list(product.shape()), right.shape()
    inner += [0] * (len(shape) - len(inner))
    strip = [(r, c) for r in range(len(shape)) for c in range(inner[r], shape[r])]
    letters = []
    for cell in sorted(strip, key=lambda cell: cell[0] if left.is_column else cell[1], reverse=True):
        product, letter = product.reverse_bump(cell)
        letters.append(letter)
    return sum(shape[max(len(left.shape()), len(right.shape())) :]), left._replace(letters=tuple(sorted(letters)))


def mixed_energy(stacks: Sequence[Stack]) -> int:
    """
    Return the energy of a tensor product of fermionic and bosonic stacks, by moving each row past all later ones.

    Sage's own energy of unequal factors is wrong under Kashiwara's convention, and its caches keep the wrong values.
    """
    factors = [_Factor(row, stack.kind.fermionic) for stack in stacks for row in reversed(stack.rows) if row]
    balls = sum(len(factor.letters) for factor in factors)
    afford(steps=100 * PYTHON * balls * (balls + len(factors)), advice="Use fewer or shorter rows")
    total = 0
    for place, moving in enumerate(factors):
        for other in factors[place + 1 :]:
            local, moving = _passing(moving, other)
            total += local
    return total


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

"""The restricted sets of supersymmetric queues, in which each column follows the rule of its own kind."""

from functools import lru_cache
from itertools import accumulate
from operator import le

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ...._core.partitions import Moves, conjugate, horizontal_strips, sort, subpartitions, vertical_strips
from ...._core.types import Parts
from ...._kernels.kinds import Kind
from .by_columns import ByColumns, Nonwrapping, WithContent
from .products import MixedProduct, count_rows


class MixedWithContent(WithContent):
    """No dominance condition is at hand for all cases, so a search that stops at one queue finds the dead ends."""

    def candidates(self, step: int, lacking: Parts) -> Moves:
        column, size = self.used[step]
        if self.kind.holds_many(column):
            moves = horizontal_strips(lacking, size) if self.nonwrapping else subpartitions(lacking, size)
        else:
            moves = vertical_strips(lacking, size)
        # The fermionic columns still to come must find enough different rows.
        needed = list(accumulate(sort([count for c, count in self.used[step + 1 :] if not self.kind.holds_many(c)])))
        for rest, pools in moves:
            if all(map(le, needed, accumulate(conjugate(rest)))):
                yield rest, () if self.nonwrapping else pools

    def is_empty(self) -> bool:
        return not self.completions(0, sort(self.sizes), 0)

    def moves(self, step: int, lacking: Parts) -> Moves:
        return (move for move in self.candidates(step, lacking) if self.completions(step + 1, move[0], 0))


class MixedNonwrapping(Nonwrapping):
    def __init__(self, sizes: Parts, n: int, kind: Kind) -> None:
        super().__init__(sizes, n, kind)
        self.rows = MixedProduct((), n, kind.marked)
        # Swapping the two kinds of column conjugates the shape.
        self.swapped = lru_cache(1 << 14)(self._swapped_rows)

    def _swapped_rows(self, column: int, k: int) -> int:
        return count_rows(*self.rows.columns_from(column)[::-1], k)

    def _fits(self, lacking: Parts, step: int) -> bool:
        """The shape must lie in the hook of the columns that are left."""
        bosonic, fermionic = self.rows.columns_from(step + 1)
        return len(lacking) <= bosonic or lacking[bosonic] <= fermionic

    def completions(self, step: int, lacking: Parts, most: int | None = None) -> int:
        """Use the smaller of the two Jacobi-Trudi determinants of the hook Schur function."""
        is_tall = bool(lacking) and len(lacking) > lacking[0]
        parts, count = (conjugate(lacking), self.swapped) if is_tall else (lacking, self.rows.rows_from)
        entries = [count(step + 1, part - i + j) for i, part in enumerate(parts) for j in range(len(parts))]
        return int(matrix(ZZ, len(parts), len(parts), entries).determinant())

    random = ByColumns.random

"""Choosing the way in which a set of queues is counted and ranked."""

from collections.abc import Iterator

from ...._core.partitions import sort
from ...._core.types import Parts
from ...._kernels.kinds import FERMIONIC, RIGHT, Kind, Rows
from .. import row_maps
from .by_columns import ByColumns, Nonwrapping, WithContent
from .mixed import MixedNonwrapping, MixedWithContent
from .products import Product, all_rows
from .signed_paths import SignedPaths


class Twisted:
    """The image of a set of straight queues under the reflections that lead to other row sizes."""

    def __init__(self, straight: ByColumns, sizes: Parts, kind: Kind) -> None:
        self.straight = straight
        self.sizes = sizes
        self.kind = kind

    def count(self, most: int | None = None) -> int:
        return self.straight.count(most)

    def iterate(self, start: int = 0) -> Iterator[Rows]:
        return (row_maps.twist(rows, self.sizes, self.kind) for rows in self.straight.iterate(start))

    def rank(self, rows: Rows) -> int:
        return self.straight.rank(row_maps.straighten(rows, self.kind))

    def random(self) -> Rows:
        return row_maps.twist(self.straight.random(), self.sizes, self.kind)


Enumerator = Product | ByColumns | Twisted | SignedPaths


def _by_columns(sizes: Parts, n: int, kind: Kind, content: Parts | None, nonwrapping: bool) -> ByColumns:
    if kind.is_mixed:
        # If the columns that can have balls are all alike, the rows are those of a plain kind.
        used = n if content is None else sum(map(bool, content))
        marked = sum(content is None or any(content[column - 1 : column]) for column in kind.marked)
        if 0 < marked < used:
            return (
                MixedNonwrapping(sizes, n, kind)
                if content is None
                else MixedWithContent(sizes, n, kind, nonwrapping, content)
            )
        kind = RIGHT if marked else FERMIONIC
    return Nonwrapping(sizes, n, kind) if content is None else WithContent(sizes, n, kind, nonwrapping, content)


def enumerator(sizes: Parts, n: int, kind: Kind, content: Parts | None, nonwrapping: bool) -> Enumerator:
    if not nonwrapping:
        return all_rows(sizes, n, kind) if content is None else _by_columns(sizes, n, kind, content, False)
    straight = _by_columns(sort(sizes), n, kind, content, True)
    return straight if straight.sizes == sizes else Twisted(straight, sizes, kind)

"""Sizes and contents of plain rows, their reflections and rotations, and reading orders."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from ..._core.options import refuse_sites
from ..._core.partitions import sort
from ..._core.types import Parts
from ..._kernels.kinds import Kind, Row, Rows
from ..._kernels.queues import brackets


def sizes(rows: Rows) -> Parts:
    return tuple(map(len, rows))


def is_sorted(rows: Rows) -> bool:
    lengths = list(map(len, rows))
    return lengths == sorted(lengths, reverse=True)


def without_empty(rows: Rows) -> Rows:
    return tuple(filter(None, rows))


def content(rows: Rows, n: int) -> Parts:
    counts = Counter(chain.from_iterable(rows))
    return tuple(counts[column] for column in range(1, n + 1))


def compressed(rows: Rows) -> tuple[Rows, int]:
    """Close up the empty columns, which no statistic sees, and return the rows with their new width."""
    rank = {column: i for i, column in enumerate(sorted(set(chain.from_iterable(rows))), 1)}
    return tuple([tuple([rank[column] for column in row]) for row in rows]), len(rank)


def shifted(columns: Iterable[int], n: int, k: int) -> Row:
    """Move columns ``k`` steps to the right, round the ring."""
    return tuple((column - 1 + k) % n + 1 for column in columns)


def straighten(rows: Rows, kind: Kind) -> Rows:
    # A reflection with an empty row only swaps the two.
    rows = without_empty(rows)
    return rows if is_sorted(rows) else brackets.rearrange(rows, sort(sizes(rows)), kind)


def twist(rows: Rows, row_sizes: Sequence[int], kind: Kind) -> Rows:
    twisted = iter(brackets.rearrange(without_empty(rows), [size for size in row_sizes if size], kind))
    return tuple(next(twisted) if size else () for size in row_sizes)


def is_nonwrapping(rows: Rows, kind: Kind) -> bool:
    rows = straighten(rows, kind)
    return all(brackets.shift(lower, upper, 1, kind)[0] == lower for lower, upper in zip(rows, rows[1:]))


def rotate(rows: Rows, n: int, kind: Kind, turns: int) -> tuple[Rows, int, Kind]:
    """Turn counterclockwise, and return the rows, the number of columns and the kind."""
    if turns % 4 >= 2:
        rows = tuple([tuple([n + 1 - column for column in reversed(row)]) for row in reversed(rows)])
    if turns % 2 == 0:
        return rows, n, kind
    refuse_sites(n)
    turned: list[list[int]] = [[] for _ in range(n)]
    for depth, row in enumerate(reversed(rows), 1):
        for column in row:
            turned[column - 1].append(depth)
    return tuple(map(tuple, turned)), len(rows), kind.opposite


def cells_by_column(rows: Rows, kind: Kind) -> list[tuple[int, int]]:
    """Return (column, row) for each ball, in the reading order of the kind."""
    return sorted(((column, r) for r, row in enumerate(rows, 1) for column in row), key=kind.reading_key)

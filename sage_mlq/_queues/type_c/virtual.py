"""
Rows of type C as a virtual crystal of type A, so that the compiled collapse serves them too.

A row of k letters becomes two rows on 2n columns: its lower layer, and the 2n - k empty sites of its upper layer, seen
in a mirror. The operator e_i then becomes e_i e_{2n-i}, with the indices taken modulo 2n. So the maps of type A that
commute with its crystal operators, which are collapsing and the reflections, are maps of type C.
"""

from collections.abc import Sequence

from ..._core.options import refuse_sites
from ..._kernels.kinds import FERMIONIC, Rows
from ..._kernels.queues import brackets
from ..rows import energy, row_maps, type_c


def stack(rows: Rows, n: int) -> energy.Stack:
    refuse_sites(2 * n * len(rows))
    layers = type_c.unfold(rows, n)
    doubled = []
    for lower, upper in zip(layers[::2], map(set, layers[1::2])):
        doubled += [lower, tuple(column for column in range(1, 2 * n + 1) if 2 * n + 1 - column not in upper)]
    return energy.Stack(tuple(doubled), 2 * n, FERMIONIC, scale=2)


def _letters(doubled: Rows, n: int) -> Rows:
    """This undoes :func:`stack`."""
    return tuple(
        (*(column for column in lower if column <= n), *(-site for site in range(n, 0, -1) if site not in mirrored))
        for lower, mirrored in zip(doubled[::2], map(set, doubled[1::2]))
    )


def _twisted(doubled: Rows, n: int, sizes: Sequence[int]) -> Rows:
    return _letters(row_maps.twist(doubled, [each for size in sizes for each in (size, 2 * n - size)], FERMIONIC), n)


def twist(rows: Rows, n: int, sizes: Sequence[int]) -> Rows:
    """Rearrange the row sizes by the combinatorial R-matrix."""
    return _twisted(stack(rows, n).rows, n, sizes)


def highest(rows: Rows, n: int) -> Rows:
    return _letters(energy.highest(stack(rows, n).rows, FERMIONIC), n)


def collapse(rows: Rows, n: int) -> Rows:
    """Return the nonwrapping queue of a component. A row that vanishes leaves a full row and an empty one."""
    collapsed = brackets.collapse(stack(rows, n).rows, FERMIONIC)[0]
    kept = tuple(row for row in collapsed if 0 < len(row) < 2 * n)
    return _twisted(kept, n, row_maps.sizes(kept)[len(kept) // 2 :])


def uncollapse(collapsed: Rows, highest_rows: Rows, n: int) -> Rows:
    """Return the queue that collapses to the first one, in the component of the second."""
    tableau = brackets.collapse(stack(highest_rows, n).rows, FERMIONIC)[1]
    full = (tuple(range(1, 2 * n + 1)),) * (len(highest_rows) - len(collapsed))
    doubled = full + row_maps.straighten(stack(collapsed, n).rows, FERMIONIC)
    return _letters(brackets.uncollapse(doubled, tableau, 2 * len(highest_rows), FERMIONIC), n)

"""Ringing paths: the moves of queues whose projections are the moves of particles."""

from ..._kernels.kinds import Kind, Rows


def ring(rows: Rows, n: int, column: int) -> Rows:
    """Follow the ringing path that starts in ``column`` of the bottom row."""
    result = []
    for row in rows:
        left = (column - 2) % n + 1
        if column not in row:
            column = column % n + 1
        elif left not in row:
            row = tuple(sorted(left if ball == column else ball for ball in row))
        result.append(row)
    return tuple(result)


def push(rows: Rows, n: int, column: int, kind: Kind) -> Rows:
    """In each row a ball at the bell moves to the next cell that can take it, and the bell follows."""
    # Fermions move in their direction of pairing, and bosons against theirs.
    step = -kind.step if kind.bosonic else kind.step
    result = []
    for row in rows:
        if column in row:
            others = list(row)
            others.remove(column)
            taken = set() if kind.bosonic else set(others)
            while (column := (column - 1 + step) % n + 1) in taken:
                pass
            row = tuple(sorted([*others, column]))
        result.append(row)
    return tuple(result)

"""Nonwrapping queues as semistandard tableaux. Each map keeps the content and the crystal structure."""

from ..._kernels.kinds import LEFT, Kind, Rows
from ..._kernels.queues import brackets


def to_tableau(rows: Rows, kind: Kind) -> Rows:
    """The rows of a nonwrapping left-pairing queue form a tableau, so collapsing in that kind is insertion."""
    if kind.mirrored:
        return rows
    letters = [(column,) for row in rows for column in row]
    return brackets.collapse(letters if kind.fermionic else rows[::-1], LEFT)[0]


def from_tableau(tableau: Rows, kind: Kind) -> Rows:
    if kind.mirrored:
        return tableau
    if kind.bosonic:
        return brackets.collapse(tableau[::-1], kind)[0]
    columns: list[list[int]] = [[] for _ in (tableau[0] if tableau else ())]
    for row in tableau:
        for column, entry in zip(columns, row):
            column.append(entry)
    return brackets.collapse(columns[::-1], kind)[0]

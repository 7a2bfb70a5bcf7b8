"""
Queues of type C as plain rows of signed letters, after Mandelshtam and Valencia-Porras.

A row has an upper and a lower sign on some sites. The letter i says that the lower sign at site i is +, and the letter
-i that the upper sign is -. A site with both letters closes a bracket, which the nearest free site to its left opens.
"""

from ..._core.options import refuse_sites
from ..._kernels.kinds import FERMIONIC, Row, Rows
from . import ferrari_martin


def signs(row: Row) -> tuple[dict[int, int], dict[int, int]]:
    """Return the lower and the upper sign of each site that has them. ``ValueError`` says why a row is not allowed."""
    letters = set(row)
    lower = {abs(letter): 1 if abs(letter) in letters else -1 for letter in row}
    upper = {abs(letter): -1 if -abs(letter) in letters else 1 for letter in row}
    # The stretches of free sites so far, as (first, last).
    free: list[tuple[int, int]] = []
    previous = 0
    for site in sorted(lower):
        if site > previous + 1:
            free.append((previous + 1, site - 1))
        previous = site
        if lower[site] != upper[site]:
            if not free:
                raise ValueError(f"it has both {site} and {-site}, and more than {site} letters from {-site} to {site}")
            first, last = free.pop()
            if first < last:
                free.append((first, last - 1))
            lower[last] = -1
            upper[last] = 1
    return lower, upper


def unfold(rows: Rows, n: int) -> Rows:
    """Return the layers as the rows of an ordinary queue: + at site i is column i, and - is column 2n + 1 - i."""
    return tuple(
        tuple(sorted(site if sign > 0 else 2 * n + 1 - site for site, sign in layer.items()))
        for row in rows
        for layer in signs(row)
    )


def folded(balls: Row, labels: Row, n: int) -> Row:
    """Return the signed labels of the sites, from the labelled bottom layer of an unfolded queue."""
    state = [0] * n
    for column, label in zip(balls, labels):
        if column <= n:
            state[column - 1] = label // 2
        else:
            state[2 * n - column] = -label // 2
    return tuple(state)


def projection(rows: Rows, n: int) -> Row:
    refuse_sites(n)
    layers = unfold(rows, n)
    return folded(layers[0], ferrari_martin.ball_labels(layers, FERMIONIC)[0], n) if rows else (0,) * n

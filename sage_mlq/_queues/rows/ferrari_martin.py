"""Labels, pairings, strands, the major index and the energy of all kinds of queue."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

from ..._core.options import refuse_sites
from ..._kernels.kinds import FERMIONIC, Kind, Row, Rows
from ..._kernels.queues import brackets, labelling
from . import row_maps


class Link(NamedTuple):
    """A pairing from node ``source`` of row ``row`` to node ``target`` of the row below."""

    row: int
    source: int
    target: int
    label: int
    wraps: bool
    anti: bool = False


class Labelling(NamedTuple):
    """The column and label of each node, row by row. A node is a ball or an anti-particle."""

    columns: Rows
    labels: Rows
    links: list[Link]

    def particle_links(self) -> list[Link]:
        """A label below the number of its row stands for no particle, so its pairing is left out."""
        return [link for link in self.links if not link.anti and link.label >= link.row]

    def strands(self, rows: Rows) -> list[tuple[tuple[int, int], ...]]:
        """Return the chains of particle pairings as (row, column), from the top; larger labels come first."""
        below = {(link.row, link.source): (link.row - 1, link.target) for link in self.particle_links()}
        reached = set(below.values())
        strands = []
        for r in range(len(rows), 0, -1):
            balls = set(rows[r - 1])
            for i, column in enumerate(self.columns[r - 1]):
                if (r, i) not in reached and (column in balls or (r, i) in below):
                    chain = [(r, i)]
                    while chain[-1] in below:
                        chain.append(below[chain[-1]])
                    strands.append((-self.labels[r - 1][i], tuple((s, self.columns[s - 1][j]) for s, j in chain)))
        return [strand for _, strand in sorted(strands, key=lambda entry: entry[0])]


def label_balls(rows: Rows, kind: Kind) -> Labelling:
    labels, links = labelling.ball_labels(rows, kind)
    return Labelling(rows, labels, [Link(*link) for link in links])


def site_labels(rows: Rows, n: int, links: list[Any] | None = None) -> Rows:
    refuse_sites(n * len(rows))
    labels: list[Row] = []
    labelling.site_labels(rows, n if rows else 0, labels, links)
    return tuple(reversed(labels))


def label_sites(rows: Rows, n: int) -> Labelling:
    links: list[Any] = []
    labels = site_labels(rows, n, links)
    return Labelling(tuple(tuple(range(1, n + 1)) for _ in rows), labels, [Link(*link) for link in links])


def by_site(balls: Iterable[tuple[int, int]], n: int, kind: Kind) -> tuple[Any, ...]:
    """Spread pairs (column, label) over the sites: 0 or a label for fermions, a decreasing tuple for bosons."""
    refuse_sites(n)
    sites: list[Any] = [() if kind.bosonic else 0] * n
    if kind.fermionic:
        for column, label in balls:
            sites[column - 1] = label
    else:
        piles: dict[int, list[int]] = {column: [] for column in kind.marked}
        for column, label in balls:
            piles.setdefault(column, []).append(label)
        for column, pile in piles.items():
            sites[column - 1] = tuple(sorted(pile, reverse=True)) if kind.holds_many(column) else pile[0]
    return tuple(sites)


def from_sites(word: Row) -> tuple[tuple[int, int], ...]:
    """Return (column, label) for each occupied site of a fermionic label word. This undoes :func:`by_site`."""
    return tuple((column, label) for column, label in enumerate(word, 1) if label)


def occupied(word: Row) -> Row:
    return tuple(column for column, _ in from_sites(word))


def ball_labels(rows: Rows, kind: Kind) -> Rows:
    labels: list[Row] = [()]
    for r in range(len(rows), 0, -1):
        labels.append(labelling.label_next(rows[r] if r < len(rows) else (), labels[-1], rows[r - 1], r, kind))
    return tuple(labels[:0:-1])


def projection(rows: Rows, n: int, kind: Kind) -> tuple[Any, ...]:
    """Return the bottom labels of a queue with sorted row sizes."""
    return by_site(zip(rows[0], ball_labels(rows, kind)[0]) if rows else (), n, kind)


def twisted_maj(rows: Rows, n: int, kind: Kind) -> int:
    if not kind.fermionic:
        return labelling.maj(row_maps.straighten(rows, kind), kind)
    if n > 64 + 4 * max(map(len, rows), default=0):
        rows, n = row_maps.compressed(rows)
    return labelling.site_labels(rows, n)


def fermionic_energy(rows: Rows) -> int:
    """Count, for each row and each j, the wrapping brackets between its balls and the labels >= j above."""
    rows, n = row_maps.compressed(rows)
    total = 0
    for lower, word in zip(rows, site_labels(rows, n)[1:]):
        values = sorted(set(word))
        for smaller, value in zip(values, values[1:]):
            upper = [site for site, label in enumerate(word, 1) if label >= value]
            _, closing, opening = brackets.bracket(lower, upper, FERMIONIC)
            total += (value - smaller) * min(len(closing), len(opening))
    return total


def bosonic_energy(rows: Rows, kind: Kind) -> int:
    """Carry each row down by reflections, and count its brackets with each row that it meets."""
    # Carried rows of one size are equal, since a reflection fixes two rows of one size.
    carried: Counter[Row] = Counter()
    total = 0
    for lower in reversed(rows):
        passed = Counter({lower: 1})
        for upper, copies in carried.items():
            total += copies * len(brackets.bracket(lower, upper, kind)[0])
            passed[brackets.shift(lower, upper, len(upper) - len(lower), kind)[0]] += copies
        carried = passed
    return total

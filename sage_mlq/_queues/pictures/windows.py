"""A window of a queue on the infinite line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._kernels.kinds import FERMIONIC
from ..rows.ferrari_martin import Labelling, Link
from .layout import Diagram, Style, queue_scene
from .scenes import Scene

# The column and the label of each ball of a row.
Balls = Sequence[tuple[int, int]]


def _links(upper: Balls, lower: Balls, row: int, is_mirrored: bool) -> Iterator[Link]:
    """Balls of one label are alike, so each takes the nearest one that waits for it."""
    events = [(column, 0, place, label) for place, (column, label) in enumerate(upper)]
    events += [(column, 1, place, label) for place, (column, label) in enumerate(lower)]
    events.sort(key=lambda event: (-event[0] if is_mirrored else event[0], event[1]))
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    for _, is_below, place, label in events:
        if not is_below:
            waiting[label].append(place)
        elif waiting[label]:
            yield Link(row=row, source=waiting[label].pop(), target=place, label=label, wraps=False, anti=False)


def window_scene(rows: Sequence[Sequence[int]], empty: int, is_mirrored: bool, look: Style) -> Scene:
    """Lay out rows of labels, which come from the bottom up."""
    balls = [[(column, label) for column, label in enumerate(row, 1) if label != empty] for row in rows]
    columns = tuple(tuple(column for column, _ in row) for row in balls)
    labels = tuple(tuple(label for _, label in row) for row in balls)
    links = [link for r in range(1, len(rows)) for link in _links(balls[r], balls[r - 1], r + 1, is_mirrored)]
    labelling = Labelling(columns=columns, labels=labels, links=links)
    return queue_scene(Diagram(columns, len(rows[0]), FERMIONIC, labelling), look)

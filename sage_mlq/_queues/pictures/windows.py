"""A window of a queue on the infinite line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._kernels.kinds import Kind
from ..rows.ferrari_martin import Labelling, Link
from .layout import Diagram, Style, queue_scene
from .scenes import Scene

# The column and the label of each ball of a row.
Balls = Sequence[tuple[int, int]]


def _links(upper: Balls, lower: Balls, row: int, is_leftwards: bool, is_strict: bool) -> Iterator[Link]:
    """Balls of one label are alike, so each takes the nearest one that waits for it."""
    events = [(column, 0, place, label) for place, (column, label) in enumerate(upper)]
    events += [(column, 1, place, label) for place, (column, label) in enumerate(lower)]
    events.sort(key=lambda event: (-event[0] if is_leftwards else event[0], event[1] != is_strict))
    waiting: defaultdict[int, list[int]] = defaultdict(list)
    for _, is_below, place, label in events:
        if not is_below:
            waiting[label].append(place)
        elif waiting[label]:
            yield Link(row=row, source=waiting[label].pop(), target=place, label=label, wraps=False, anti=False)


def window_scene(rows: Sequence[Balls], length: int, kind: Kind, is_leftwards: bool, look: Style) -> Scene:
    """Lay out the rows, which come from the bottom up."""
    columns = tuple(tuple(column for column, _ in row) for row in rows)
    labels = tuple(tuple(label for _, label in row) for row in rows)
    links = [
        link for r in range(1, len(rows)) for link in _links(rows[r], rows[r - 1], r + 1, is_leftwards, kind.bosonic)
    ]
    labelling = Labelling(columns=columns, labels=labels, links=links)
    return queue_scene(Diagram(columns, length, kind, labelling), look)

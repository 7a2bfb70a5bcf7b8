"""One connected component of a crystal graph, with small queues as its vertices."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import dist

from .layers import Edge
from .layout import Style, color_of
from .scenes import MUTED, PAPER, Item, Line, Point, Scene, Shape, Text, moved

# The room that the name of an arrow asks for, beside a queue and beside another name or a head.
BESIDE_QUEUE, BESIDE_NAME = 0.2, 0.6


class _Neighbours:
    """Points in the cells of a grid. Comparing each arrow with all queues and names would take quadratic time."""

    def __init__(self, reach: Point, points: Iterable[Point]) -> None:
        self._reach = reach
        self._around: dict[tuple[int, int], list[Point]] = defaultdict(list)
        for point in points:
            self.add(point)

    def _cell(self, point: Point) -> tuple[int, int]:
        return int(point[0] // self._reach[0]), int(point[1] // self._reach[1])

    def add(self, point: Point) -> None:
        x, y = self._cell(point)
        for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)):
            self._around[cell].append(point)

    def of(self, point: Point) -> Sequence[Point]:
        """Return the points that are within reach in both coordinates, and perhaps a few more."""
        return self._around.get(self._cell(point), ())


def _curve(start: Point, end: Point, bend: float) -> list[Point]:
    (x0, y0), (x1, y1) = start, end
    length = dist(start, end)
    nx, ny = 4 * bend * (y1 - y0) / length, 4 * bend * (x0 - x1) / length
    steps = [k / 80 for k in range(81)]
    return [(x0 + s * (x1 - x0) + s * (1 - s) * nx, y0 + s * (y1 - y0) + s * (1 - s) * ny) for s in steps]


def _arrows(centres: Mapping[int, Point], size: Point, edges: Sequence[Edge], look: Style) -> list[Item]:
    """Return the arrows between boxes of one size, and then their names."""
    width, height = size
    queues = _Neighbours((width / 2 + BESIDE_QUEUE, height / 2 + BESIDE_QUEUE), centres.values())

    def hits(point: Point, boxes: Iterable[Point], margin: float = 0.08) -> bool:
        return any(abs(point[0] - x) < width / 2 + margin and abs(point[1] - y) < height / 2 + margin for x, y in boxes)

    arrows: list[Line] = []
    places: list[tuple[list[Point], int]] = []
    for a, b, i in sorted(edges, key=lambda edge: not edge[2]):
        # An arrow of index 0 goes back up past whole layers, so it takes the bend that meets the fewest queues.
        bends = [side * k * (width + 1.7) / 6 for k in range(1, 7) for side in (1, -1)] if not i else [0]
        ends = centres[a], centres[b]
        curves = [[p for p in _curve(*ends, bend) if not hits(p, ends)] for bend in bends]
        points = min(curves, key=lambda curve: i or sum(hits(p, queues.of(p)) for p in curve[::3]))
        path, color = ((points[0], points[-1]), color_of(i, look)) if i else (tuple(points), MUTED)
        arrows.append(Line(path, color, 0.04, True, not i, "edge", f"index {i}"))
        # A name keeps clear of the queues, of the other names, and of all heads.
        middle = points[len(points) // 5 : 2 * len(points) // 3 + 1]
        if not i:
            middle = [p for p in middle if not hits(p, queues.of(p), BESIDE_QUEUE)] or middle
        middle.sort(key=lambda p: dist(p, points[len(points) // 3]))
        places.append((middle, i))
    named = _Neighbours((BESIDE_NAME, BESIDE_NAME), (arrow.points[-1] for arrow in arrows))
    items: list[Item] = [*arrows]
    for arrow, (middle, i) in zip(arrows, places):
        x, y = max(middle, key=lambda p: min([BESIDE_NAME, *(dist(p, other) for other in named.of(p))]))
        named.add((x, y))
        items.append(Shape(x, y, 0.17, False, PAPER, PAPER, role="edge gap"))
        items.append(Text(x, y, str(i), 0.36, arrow.color, "edge name", arrow.tone))
    return items


def component_scene(
    queues: Sequence[Scene], places: Mapping[int, tuple[float, int]], edges: Sequence[Edge], look: Style
) -> Scene:
    """Draw the queues that have places."""
    width, height = max(queues[v].width for v in places), max(queues[v].height for v in places)
    centres = {v: ((width + 1.7) * x, -(height + 1.4) * layer) for v, (x, layer) in sorted(places.items())}
    items = _arrows(centres, (width, height), edges, look)
    points = [point for item in items if isinstance(item, Line) for point in item.points]
    for v, (x, y) in centres.items():
        items += moved(queues[v].items, x - queues[v].width / 2, y - queues[v].height / 2)
        points += [(x - width / 2, y - height / 2), (x + width / 2, y + height / 2)]
    xs, ys = zip(*points)
    items = moved(items, 0.3 - min(xs), 0.2 - min(ys))
    return Scene(max(xs) - min(xs) + 0.6, max(ys) - min(ys) + 0.4, tuple(items))

"""One connected component of a crystal graph, with small queues as its vertices."""

from collections.abc import Iterable, Mapping, Sequence
from math import dist

from .layers import Edge
from .layout import Style, color_of
from .scenes import MUTED, PAPER, Item, Line, Point, Scene, Shape, Text, moved


def _curve(start: Point, end: Point, bend: float) -> list[Point]:
    (x0, y0), (x1, y1) = start, end
    length = dist(start, end)
    nx, ny = 4 * bend * (y1 - y0) / length, 4 * bend * (x0 - x1) / length
    steps = [k / 80 for k in range(81)]
    return [(x0 + s * (x1 - x0) + s * (1 - s) * nx, y0 + s * (y1 - y0) + s * (1 - s) * ny) for s in steps]


def _arrows(centres: Mapping[int, Point], size: Point, edges: Sequence[Edge], look: Style) -> list[Item]:
    """Return the arrows between boxes of one size, and then their names."""
    width, height = size

    def hits(point: Point, vertices: Iterable[int], margin: float = 0.08) -> bool:
        return any(
            abs(point[0] - centres[v][0]) < width / 2 + margin and abs(point[1] - centres[v][1]) < height / 2 + margin
            for v in vertices
        )

    arrows: list[Line] = []
    places: list[tuple[list[Point], int]] = []
    for a, b, i in sorted(edges, key=lambda edge: not edge[2]):
        # An arrow of index 0 goes back up past whole layers, so it takes the bend that meets the fewest queues.
        bends = [side * k * (width + 1.7) / 6 for k in range(1, 7) for side in (1, -1)] if not i else [0]
        curves = [[p for p in _curve(centres[a], centres[b], bend) if not hits(p, [a, b])] for bend in bends]
        points = min(curves, key=lambda curve: i or sum(hits(p, centres) for p in curve[::3]))
        path, color = ((points[0], points[-1]), color_of(i, look)) if i else (tuple(points), MUTED)
        arrows.append(Line(path, color, 0.04, True, not i, "edge", f"index {i}"))
        # A name keeps clear of the queues, of the other names, and of all heads.
        middle = points[len(points) // 5 : 2 * len(points) // 3 + 1]
        if not i:
            middle = [p for p in middle if not hits(p, centres, 0.2)] or middle
        middle.sort(key=lambda p: dist(p, points[len(points) // 3]))
        places.append((middle, i))
    named = [arrow.points[-1] for arrow in arrows]
    items: list[Item] = [*arrows]
    for arrow, (middle, i) in zip(arrows, places):
        x, y = max(middle, key=lambda p: min(0.6, *(dist(p, other) for other in named)))
        named.append((x, y))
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

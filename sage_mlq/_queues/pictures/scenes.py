"""
Shapes in the plane. The unit is the width of a cell, and y points up.

The ``role`` of a mark says what it is, as "ball" does, and its ``tone`` says why it has its colour, as "label 2" does.
Its ``column`` is that of its site, or 0. Only TikZ uses these three, for its styles and coordinates.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

Point = tuple[float, float]

INK = "222222"
PAPER = "FFFFFF"
GRID = "D5D5D5"
MUTED = "777777"
# From the Okabe-Ito palette, which readers with any common colour blindness can tell apart.
PALETTE = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000")


class Line(NamedTuple):
    points: tuple[Point, ...]
    color: str
    width: float
    arrow: bool = False
    dashed: bool = False
    role: str = ""
    tone: str = ""


class Shape(NamedTuple):
    x: float
    y: float
    radius: float
    square: bool
    edge: str
    fill: str
    width: float = 0.045
    role: str = ""
    tone: str = ""
    column: int = 0
    stretch: float = 0  # of a square, to the left and to the right


class Text(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    color: str = INK
    role: str = ""
    tone: str = ""
    column: int = 0
    is_markup: bool = False


Mark = Line | Shape | Text


class Panel(NamedTuple):
    """The marks of one queue, whose site in row r and column c lies near (x + c * dx, y + r * dy)."""

    x: float
    y: float
    dx: float
    dy: float
    items: tuple[Mark, ...]


Item = Mark | Panel


class Scene(NamedTuple):
    """Items inside the box from the origin to (width, height), in the order of painting."""

    width: float
    height: float
    items: tuple[Item, ...]
    scale: float = 1  # applied after the picture is fitted to the page


def tint(color: str) -> str:
    return "".join(f"{round(255 - 0.22 * (255 - channel)):02X}" for channel in bytes.fromhex(color))


def marks(items: Iterable[Item]) -> Iterator[Mark]:
    for item in items:
        yield from item.items if isinstance(item, Panel) else [item]


def _moved_mark(mark: Mark, dx: float, dy: float, scale: float) -> Mark:
    if isinstance(mark, Line):
        return mark._replace(points=tuple((scale * x + dx, scale * y + dy) for x, y in mark.points))
    x, y = scale * mark.x + dx, scale * mark.y + dy
    if isinstance(mark, Shape):
        return mark._replace(x=x, y=y, radius=scale * mark.radius, stretch=scale * mark.stretch)
    return mark._replace(x=x, y=y, size=scale * mark.size)


def moved(given: Iterable[Item], dx: float, dy: float, scale: float = 1) -> list[Item]:
    items: list[Item] = []
    for item in given:
        if isinstance(item, Panel):
            inner = tuple(_moved_mark(mark, dx, dy, scale) for mark in item.items)
            items.append(Panel(scale * item.x + dx, scale * item.y + dy, scale * item.dx, scale * item.dy, inner))
        else:
            items.append(_moved_mark(item, dx, dy, scale))
    return items


def arrowhead(line: Line) -> tuple[list[Point], list[Point]]:
    """Return the points of a line cut short for its head, and the corners of that head."""
    (x0, y0), (x1, y1) = line.points[-2:]
    length = ((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5
    dx, dy = 0.19 * (x1 - x0) / length, 0.19 * (y1 - y0) / length
    corners = [(x1, y1), (x1 - dx - 0.4 * dy, y1 - dy + 0.4 * dx), (x1 - dx + 0.4 * dy, y1 - dy - 0.4 * dx)]
    return [*line.points[:-1], (x1 - 0.8 * dx, y1 - 0.8 * dy)], corners


_MARKS: dict[str, Any] = {"Line": Line, "Shape": Shape, "Text": Text}


def _packed(item: Item) -> tuple[Any, ...]:
    fields = (*item[:-1], tuple(map(_packed, item.items))) if isinstance(item, Panel) else item
    return type(item).__name__, *fields


def _unpacked(data: tuple[Any, ...]) -> Any:
    name, *fields = data
    if name == "Panel":
        x, y, dx, dy, items = fields
        return Panel(x, y, dx, dy, tuple(map(_unpacked, items)))
    return _MARKS[name](*fields)


def to_data(scene: Scene) -> tuple[Any, ...]:
    """Return plain data, as pickles store it. A new field of a mark must come last and have a default."""
    return scene.width, scene.height, tuple(map(_packed, scene.items)), scene.scale


def from_data(width: float, height: float, items: Iterable[tuple[Any, ...]], scale: float = 1) -> Scene:
    return Scene(width, height, tuple(map(_unpacked, items)), scale)

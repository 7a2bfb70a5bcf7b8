"""A scene as SVG or as Sage graphics."""

from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from sage.plot.graphics import Graphics

from . import markup
from .scenes import PAPER, Line, Point, Scene, Shape, Text, arrowhead, marks

PIXELS = 40  # to a cell
PAGE_PIXELS = 720  # a wider picture shrinks, to fit the cell of a notebook
INCHES = 0.55
PAGE_INCHES = 20
LARGEST_INCHES = 100  # an image of this side takes 400 MB


def number(value: float, digits: int = 3) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")


def svg(scene: Scene, title: str) -> str:
    """The picture lies on its own white card, so that it reads the same on light and dark pages."""

    def at(points: Iterable[Point]) -> str:
        return " ".join(f"{number(PIXELS * x)},{number(PIXELS * (scene.height - y))}" for x, y in points)

    width, height = number(PIXELS * scene.width), number(PIXELS * scene.height)
    unit = scene.scale * min(PIXELS, PAGE_PIXELS / scene.width)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{number(unit * scene.width)}" '
        f'height="{number(unit * scene.height)}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" text-anchor="middle" role="img">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" rx="4" fill="#{PAPER}"/>',
    ]
    for item in marks(scene.items):
        if isinstance(item, Line):
            points, head = arrowhead(item) if item.arrow else (list(item.points), [])
            dashes = ' stroke-dasharray="4 2.5"' if item.dashed else ""
            stroke = f'stroke="#{item.color}" stroke-width="{number(PIXELS * item.width)}"'
            parts.append(f'<polyline points="{at(points)}" fill="none" {stroke} stroke-linejoin="round"{dashes}/>')
            if head:
                parts.append(f'<polygon points="{at(head)}" fill="#{item.color}"/>')
        elif isinstance(item, Shape):
            paint = f'fill="#{item.fill}" stroke="#{item.edge}" stroke-width="{number(PIXELS * item.width)}"'
            if item.square:
                parts.append(f'<polygon points="{at(_corners(item))}" {paint}/>')
            else:
                x, y = at([(item.x, item.y)]).split(",")
                parts.append(f'<circle cx="{x}" cy="{y}" r="{number(PIXELS * item.radius)}" {paint}/>')
        elif item.is_markup:
            curves = " ".join(letter + at(points) for letter, points in _curves(item))
            parts.append(f'<path d="{curves}" fill="#{item.color}" aria-label={quoteattr(item.text)}/>')
        else:
            x, y = at([(item.x, item.y - 0.36 * item.size)]).split(",")
            font = f'font-size="{number(PIXELS * item.size)}" fill="#{item.color}"'
            parts.append(f'<text x="{x}" y="{y}" {font}>{escape(item.text)}</text>')
    return "\n".join([*parts, "</svg>"])


def _curves(text: Text) -> Iterator[tuple[str, list[Point]]]:
    """SVG cannot set mathematics, so it gets the outlines, as the commands of a path."""
    path = markup.outline(text.text)
    letters = {path.MOVETO: "M", path.LINETO: "L", path.CURVE3: "Q", path.CURVE4: "C"}
    for values, code in path.iter_segments(simplify=False):
        points = [(text.x + text.size * x, text.y + text.size * y) for x, y in values.reshape(-1, 2).tolist()]
        yield (letters[code], points) if code in letters else ("Z", [])


def _corners(square: Shape) -> list[Point]:
    across, up = square.radius + square.stretch, square.radius
    return [(square.x + a * across, square.y + b * up) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


def _inches(scene: Scene) -> float:
    """Return the width of a plot."""
    width = scene.scale * min(INCHES * scene.width, PAGE_INCHES, PAGE_INCHES * scene.width / scene.height)
    if width * max(1, scene.height / scene.width) > LARGEST_INCHES:
        raise ValueError(f"scale={scene.scale:g} is too large for a plot: the picture is over {LARGEST_INCHES} inches")
    return width


def graphics(scene: Scene, **kwds: Any) -> Graphics:
    from sage.plot.circle import circle
    from sage.plot.line import line2d
    from sage.plot.polygon import polygon2d
    from sage.plot.text import text

    # Fonts and line widths are in points, so they follow the size of the figure.
    size = kwds.pop("figsize", None) or _inches(scene)
    inches = (
        min(size[0] / scene.width, size[1] / scene.height) if isinstance(size, (list, tuple)) else size / scene.width
    )
    points = 72 * float(inches)
    result = Graphics()
    for z, item in enumerate(marks(scene.items)):
        if isinstance(item, Line):
            path, head = arrowhead(item) if item.arrow else (list(item.points), [])
            dashes = "--" if item.dashed else "-"
            layers = [line2d(path, color=f"#{item.color}", thickness=points * item.width, linestyle=dashes, zorder=z)]
            layers += [polygon2d(head, color=f"#{item.color}", thickness=0, zorder=z)] if head else []
        elif isinstance(item, Shape):
            paint = {"edgecolor": f"#{item.edge}", "thickness": points * item.width, "fill": True, "zorder": z}
            if item.square:
                layers = [polygon2d(_corners(item), color=f"#{item.fill}", **paint)]
            else:
                layers = [circle((item.x, item.y), item.radius, facecolor=f"#{item.fill}", **paint)]
        else:
            where = (item.x, item.y - 0.08 * item.size)
            string = item.text if item.is_markup else item.text.replace("$", r"\$")
            layers = [text(string, where, color=f"#{item.color}", fontsize=max(1, points * item.size), zorder=z)]
        for layer in layers:
            result.add_primitive(layer[0])
    result.set_aspect_ratio(1)
    result.set_axes_range(0, scene.width, 0, scene.height)
    figsize = [float(inches * scene.width) + 0.3, float(inches * scene.height) + 0.3]
    result._set_extra_kwds({"axes": False, "axes_pad": 0, "figsize": figsize, **kwds})
    return result

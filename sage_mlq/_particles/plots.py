"""Plots of a state and of a stationary law. Only here do probabilities become floats."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from math import isqrt
from typing import TYPE_CHECKING, Any
from warnings import warn

from sage.plot.graphics import Graphics
from sage.plot.line import Line, line2d
from sage.plot.primitive import GraphicPrimitive
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.element import RingElement

from .._core.input.layers import number_in
from .._core.input.signs import algebraic_value
from .._core.types import Site
from .._queues.pictures.scenes import PAPER
from .plot_options import AREAS, COLOR_BARS, LINES, POINTS, Options

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NAMED_LABELS = 12
MOST_NAMED_STATES = 40
MOST_PLOTTED_STATES = 5000
# Matplotlib takes a range of values that is much smaller than this for an empty one.
SMALLEST_DRAWN = 1e-250

RR = RealField()

Given = Mapping[str, object]


def _real(value: RingElement) -> RealNumber:
    with suppress(TypeError):
        return RR(value)
    number = number_in(value)
    algebraic = None if number is None else algebraic_value(number)
    if algebraic is None or not algebraic.imag().is_zero():
        raise ValueError("a plot needs numbers as rates, not variables")
    return RR(algebraic.real())


def _plotted(value: RingElement) -> float:
    with suppress(TypeError):
        return float(value)
    return float(_real(value))


def _drawn(values: Sequence[RingElement], title: str, is_logarithmic: bool) -> tuple[list[float], str]:
    """
    Return the floats to draw for some values, and the title of their scale, which says what was done to them.

    If all are too small to draw, they are divided by a power of 10. A logarithmic scale gets their absolute values.
    """
    floats = list(map(_plotted, values))
    unit = ""
    if max(map(abs, floats), default=0) <= SMALLEST_DRAWN and any(values):
        numbers = [_real(value) for value in values]
        power = max(map(abs, numbers)).log10().floor()
        floats, unit = [float(number / RR(10) ** power) for number in numbers], f" / 1e{power}"
    if is_logarithmic and any(not drawn and value for value, drawn in zip(values, floats)):
        warn("some values are too small for a machine float, and are drawn as 0; plot them apart", stacklevel=4)
    if is_logarithmic and min(floats, default=0) < 0:
        floats, title = list(map(abs, floats)), f"absolute {title}"
    return floats, title + unit


class _Dots(GraphicPrimitive):
    """Points of one colour, or shaded by their height and perhaps with a colour bar. Sage's scatter plot has none."""

    def __init__(self, sites: Sequence[int], labels: Sequence[int], style: dict[str, Any]) -> None:
        super().__init__({})
        self.xdata = sites
        self.ydata = labels
        self.style = style

    def get_minmax_data(self) -> dict[str, float]:
        return {"xmin": min(self.xdata), "xmax": max(self.xdata), "ymin": min(self.ydata), "ymax": max(self.ydata)}

    def _render_on_subplot(self, subplot: "Axes") -> None:
        style = dict(self.style)
        has_bar = style.pop("colorbar")
        shades = self.ydata if "cmap" in style else None
        dots = subplot.scatter(self.xdata, self.ydata, s=style.pop("size"), c=shades, linewidths=0, **style)
        if has_bar:
            subplot.figure.colorbar(dots, ax=subplot, label="label")


class _MarkedLine(Line):
    """A line whose markers may cross the frame a little. If ``show`` makes an axis logarithmic, it leaves no margin."""

    def _render_on_subplot(self, subplot: "Axes") -> None:
        from matplotlib.transforms import Bbox, TransformedBbox

        super()._render_on_subplot(subplot)
        subplot.lines[-1].set_clip_box(TransformedBbox(Bbox.unit().padded(0.015), subplot.transAxes))


def _key(options: Options, at: tuple[float, float], color: str | None = None) -> Graphics:
    """Return the user's own entry in the legend, beside a colour, or else as a heading."""
    if not options.entry():
        return Graphics()
    paint = {"thickness": 0} if color is None else {"thickness": 8, "color": color}
    return line2d([at, at], zorder=-1, **paint, **options.entry())


def _legend(colors: dict[int, str], at: tuple[float, float], options: Options) -> Graphics:
    legend = _key(options, at)
    for label in sorted(colors, reverse=True):
        legend += line2d([at, at], color=colors[label], thickness=8, zorder=-1, **options.entry(str(label)))
    return legend


def _mosaic(state: Sequence[int], options: Options) -> Graphics:
    """One square for each site, in lines that are read like text."""
    from matplotlib.colors import ListedColormap
    from sage.plot.matrix_plot import matrix_plot

    colors = options.colors(sorted(set(state) - {0}))
    shade = {0: 0, **{label: k for k, label in enumerate(sorted(colors), 1)}}
    width = max(1, len(state) if len(state) <= 50 else max(50, isqrt(2 * len(state))))
    shades = [shade[label] for label in state] + [0] * (-len(state) % width) or [0]
    palette = ListedColormap([f"#{PAPER}", *(colors[label] for label in sorted(colors))])
    lines = [shades[start : start + width] for start in range(0, len(shades), width)]
    plot = matrix_plot(lines, cmap=palette, vmin=-0.5, vmax=len(colors) + 0.5) + _legend(colors, (0, 0), options)
    return options.finish(plot, ticks=[[], []], title=f"{len(state)} sites, line by line")


def _piles(state: Sequence[Sequence[int]], options: Options) -> Graphics:
    """A pile for each site, with the largest label on top."""
    from sage.plot.point import point2d

    colors = options.colors(sorted({label for site in state for label in site}))
    plot = _legend(colors, (1, 1), options)
    for label, color in colors.items():
        cells = [(i, h) for i, site in enumerate(state, 1) for h, other in enumerate(site[::-1], 1) if other == label]
        plot += point2d(cells, **options.style(POINTS, color=color, size=max(2, min(150, 6000 // len(state)))))
    plot.set_axes_range(0.5, len(state) + 0.5, 0.5, max([1, *map(len, state)]) + 0.5)
    return options.finish(plot, axes_labels=["site", "height"], ticks_integer=True)


def state(sites: Sequence[Any], given: Given) -> Graphics:
    options = Options(given)
    has_piles = bool(sites) and isinstance(sites[0], tuple)
    balls = [(i, int(label)) for i, site in enumerate(sites, 1) for label in (site if has_piles else [site])]
    if len({label for _, label in balls} - {0}) <= MOST_NAMED_LABELS:
        return _piles(sites, options) if has_piles else _mosaic(sites, options)
    size = max(2, min(30, 8000 // len(balls)))
    style = options.style(POINTS + ("colorbar",), size=size, color=options.colors([0])[0], colorbar=False)
    # The height shows the label already, so it is shaded only on request.
    if style["colorbar"] or options.style(("cmap", "norm", "vmin", "vmax")):
        del style["color"]
        style.update(options.shading(), cmap=options.colormap())
    plot = Graphics()
    plot.add_primitive(_Dots([i for i, _ in balls], [label for _, label in balls], style))
    plot += _key(options, balls[0])
    return options.finish(plot, has_bar=style["colorbar"], axes_labels=["site", "label"])


def heat_map(
    table: Sequence[Sequence[RingElement]], labels: Sequence[int], sites: tuple[int, int], signed: bool, given: Given
) -> Graphics:
    from sage.plot.matrix_plot import matrix_plot

    options = Options(given)
    title = "connected correlation" if signed else "correlation"
    entries, title = _drawn([value for row in table for value in row], title, options.has_logarithmic_colors())
    signed = signed and not options.has_logarithmic_colors()
    values = [entries[k * len(row) : (k + 1) * len(row)] for k, row in enumerate(table)] or [[0.0]]
    sizes = sorted(abs(value) for row in values for value in row)
    # The entries next to the diagonal may be many times as large as all others, which would then look alike.
    past_lines = [sizes[-k * len(labels) - 1] for k in (1, 2, 3)] if len(labels) > MOST_NAMED_LABELS else [0]
    usual = next(size for size in past_lines if size <= 2 * past_lines[-1])
    top = usual if 0 < 2 * usual < sizes[-1] else sizes[-1] or 1
    style = {**options.style(COLOR_BARS, colorbar=True), **options.shading(vmin=-top if signed else 0, vmax=top)}
    style["cmap"] = options.colormap("RdBu_r" if signed else "viridis")
    plot = matrix_plot(values, flip_y=False, **style)
    bar = plot[0]._options["colorbar_options"]
    bar["label"] = title
    if (style.get("vmax") or sizes[-1]) < sizes[-1]:
        bar["extend"] = "both" if signed else "max"
    places = list(range(0, len(labels), 1 + len(labels) // 12))
    names = [str(labels[place]) for place in places]
    titles = [f"label at site {site}" for site in reversed(sites)]
    plot += _key(options, (0, 0))
    return options.finish(plot, has_bar=True, ticks=[places] * 2, tick_formatter=[names] * 2, axes_labels=titles)


def by_distance(distances: Sequence[int], values: Sequence[RingElement], title: str, given: Given) -> Graphics:
    options = Options(given)
    style = options.style(LINES, color=options.colors([0])[0], thickness=1.5, marker="o", markersize=3)
    heights, title = _drawn(values, title, options.is_logarithmic("y"))
    plot = line2d(sorted(zip(distances, heights)), **style, **options.entry())
    for place, line in enumerate(plot):
        plot[place] = _MarkedLine(line.xdata, line.ydata, line.options())
    return options.finish(plot, axes_labels=["distance", title])


def _name(sites: Sequence[Site]) -> str:
    if sites and isinstance(sites[0], tuple):
        return " | ".join(" ".join(map(str, site)) or "-" for site in sites)
    return " ".join(map(str, sites))


def profiles(densities: Mapping[int, Sequence[RingElement]], given: Given) -> Graphics:
    options = Options(given)
    colors = options.colors(list(densities))
    labels = sorted(densities, reverse=True)
    values, title = _drawn([p for label in labels for p in densities[label]], "density", options.is_logarithmic("y"))
    remaining = iter(values)
    curves = {label: list(islice(remaining, len(densities[label]))) for label in labels}
    plot = _key(options, (1, next((curve[0] for curve in curves.values() if curve), 0)))
    for k, (label, curve) in enumerate(curves.items()):
        name = {} if k % -(-len(curves) // MOST_NAMED_LABELS) else options.entry(str(label))
        plot += line2d(list(enumerate(curve, 1)), **options.style(LINES, color=colors[label], thickness=2, **name))
    values = values or [1.0]
    margin = 0.05 * (max(values) - min(values) or max(values))
    plot.set_axes_range(ymin=max(0, min(values) - margin), ymax=max(values) + margin)
    return options.finish(plot, axes_labels=["site", title])


def bars(densities: Mapping[int, RingElement], given: Given) -> Graphics:
    from sage.plot.polygon import polygon2d

    options = Options(given)
    style = options.style(AREAS, color=options.colors([0])[0], thickness=0)
    plot = Graphics()
    heights, title = _drawn(list(densities.values()), "density", options.is_logarithmic("y"))
    for label, height in zip(densities, heights):
        plot += polygon2d([(label - 0.4, 0), (label + 0.4, 0), (label + 0.4, height), (label - 0.4, height)], **style)
    plot += _key(options, (next(iter(densities), 0), 0), style["color"])
    plot.set_aspect_ratio("automatic")
    ticks = list(densities) if len(densities) <= MOST_NAMED_LABELS else None
    return options.finish(plot, axes_labels=["label", title], ticks=[ticks, None])


def law(table: Mapping[Any, RingElement], given: Given) -> Graphics:
    """Bars with their states named, or for many states a curve of the sorted probabilities."""
    from sage.plot.polygon import polygon2d

    options = Options(given)
    color = options.colors([0])[0]
    is_curve = len(table) > MOST_NAMED_STATES
    is_logarithmic = options.is_logarithmic("y", "semilogy") if is_curve else options.is_logarithmic("x")
    drawn, title = _drawn(list(table.values()), "probability", is_logarithmic)
    ranked = sorted((-probability, state) for state, probability in zip(table, drawn))
    probabilities = [-probability for probability, _ in ranked]
    if is_curve:
        stride = -(-len(ranked) // MOST_PLOTTED_STATES)
        ranks = sorted({*range(0, len(ranked), stride), len(ranked) - 1})
        style = options.style(LINES, color=color, thickness=2)
        plot = line2d([(k + 1, probabilities[k]) for k in ranks], **style, **options.entry())
        return options.finish(plot, scale="semilogy", axes_labels=["states, most likely first", title])
    style = options.style(AREAS, color=color, thickness=0)
    plot = Graphics()
    for k, probability in enumerate(probabilities):
        corners = [(0, -k - 0.3), (probability, -k - 0.3), (probability, 0.3 - k), (0, 0.3 - k)]
        plot += polygon2d(corners, **style)
    plot += _key(options, (0, 0), style["color"])
    plot.set_aspect_ratio("automatic")
    plot.set_axes_range(0, 1.05 * max(probabilities), 0.3 - len(ranked), 0.7)
    return options.finish(
        plot,
        ticks=[None, [-k for k in range(len(ranked))]],
        tick_formatter=[None, [_name(state) for _, state in ranked]],
        axes_labels=[title, "state"],
        figsize=[6, 1.2 + 0.22 * len(ranked)],
        axes_pad=0,
    )

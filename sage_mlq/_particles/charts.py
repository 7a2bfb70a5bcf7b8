"""Plots of a state and of a stationary law. Only here do probabilities become floats."""

from collections.abc import Mapping, Sequence
from math import isqrt
from typing import Any

from sage.plot.graphics import Graphics

from .._core.types import Site
from .._queues.pictures.scenes import PALETTE, PAPER

MOST_NAMED_STATES = 40
MOST_PLOTTED_STATES = 5000


def _colors(labels: Sequence[int]) -> dict[int, str]:
    """Past the length of the palette, use shades of viridis, which are ordered and safe as well."""
    from matplotlib import cm, colors

    if len(labels) <= len(PALETTE):
        return {label: f"#{color}" for label, color in zip(sorted(labels), PALETTE)}
    return {label: colors.to_hex(cm.viridis(k / (len(labels) - 1))) for k, label in enumerate(sorted(labels))}


def _legend(colors: dict[int, str], at: tuple[float, float]) -> Graphics:
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d

    legend = Graphics()
    for label in sorted(colors, reverse=True)[:: -(-len(colors) // 12) or 1]:
        legend += line2d([at, at], color=colors[label], thickness=8, legend_label=str(label), zorder=-1)
    legend.set_legend_options(loc=(1.02, 0), title="label", shadow=False, handletextpad=1.2, labelspacing=0.5)
    return legend


def exclusion_state(state: Sequence[int]) -> Graphics:
    """One square for each site, in lines that are read like text."""
    from matplotlib.colors import ListedColormap
    from sage.plot.matrix_plot import matrix_plot

    colors = _colors(sorted(set(state) - {0}))
    shade = {0: 0, **{label: k for k, label in enumerate(sorted(colors), 1)}}
    width = max(1, len(state) if len(state) <= 50 else max(50, isqrt(2 * len(state))))
    shades = [shade[label] for label in state] + [0] * (-len(state) % width) or [0]
    palette = ListedColormap([f"#{PAPER}", *(colors[label] for label in sorted(colors))])
    lines = [shades[start : start + width] for start in range(0, len(shades), width)]
    plot = matrix_plot(lines, cmap=palette, vmin=-0.5, vmax=len(colors) + 0.5) + _legend(colors, (0, 0))
    plot._set_extra_kwds(
        {"ticks": [[], []], "frame": True, "axes": False, "title": f"{len(state)} sites, line by line"}
    )
    return plot


def zero_range_state(state: Sequence[Sequence[int]]) -> Graphics:
    """A pile for each site, with the largest label on top."""
    from sage.plot.point import point2d

    colors = _colors(sorted({label for site in state for label in site}))
    plot = _legend(colors, (1, 1))
    for label, color in colors.items():
        cells = [(i, h) for i, site in enumerate(state, 1) for h, other in enumerate(site[::-1], 1) if other == label]
        plot += point2d(cells, color=color, size=max(2, min(150, 6000 // len(state))))
    plot._set_extra_kwds({"frame": True, "axes": False, "axes_labels": ["site", "height"], "axes_labels_size": 1})
    plot.set_axes_range(0.5, len(state) + 0.5, 0.5, max([1, *map(len, state)]) + 0.5)
    return plot


def heat_map(table: Sequence[Sequence[float]], labels: Sequence[int], i: int, j: int) -> Graphics:
    from matplotlib import cm
    from sage.plot.matrix_plot import matrix_plot

    plot = matrix_plot(table or [[0]], cmap=cm.viridis, colorbar=True, flip_y=False, vmin=0)
    places = list(range(0, len(labels), 1 + len(labels) // 12))
    names = [str(labels[place]) for place in places]
    titles = [f"label at site {j}", f"label at site {i}"]
    plot._set_extra_kwds(
        {
            "frame": True,
            "axes": False,
            "ticks": [places] * 2,
            "tick_formatter": [names] * 2,
            "axes_labels": titles,
            "axes_labels_size": 1,
        }
    )
    return plot


def state(sites: Sequence[Any]) -> Graphics:
    return zero_range_state(sites) if sites and isinstance(sites[0], tuple) else exclusion_state(sites)


def _name(sites: Sequence[Site]) -> str:
    if sites and isinstance(sites[0], tuple):
        return " | ".join(" ".join(map(str, site)) or "-" for site in sites)
    return " ".join(map(str, sites))


def profiles(densities: Mapping[int, Sequence[float]]) -> Graphics:
    from sage.plot.line import line2d

    colors = _colors(list(densities))
    plot = Graphics()
    for label in sorted(densities, reverse=True):
        plot += line2d(list(enumerate(densities[label], 1)), color=colors[label], thickness=2, legend_label=str(label))
    plot.set_legend_options(loc=(1.02, 0), title="label", shadow=False)
    plot.set_axes_range(ymin=0, ymax=max([1.0, *(value for values in densities.values() for value in values)]))
    plot._set_extra_kwds({"frame": True, "axes": False, "axes_labels": ["site", "density"], "axes_labels_size": 1})
    return plot


def law(states: Sequence[Sequence[Site]], probabilities: Sequence[float]) -> Graphics:
    """Bars with their states named, or for many states a curve of the sorted probabilities."""
    from sage.plot.graphics import Graphics
    from sage.plot.line import line2d
    from sage.plot.polygon import polygon2d

    color = f"#{PALETTE[0]}"
    plot = Graphics()
    keys: dict[str, Any] = {"frame": True, "axes": False, "axes_labels_size": 1}
    if len(states) > MOST_NAMED_STATES:
        stride = -(-len(probabilities) // MOST_PLOTTED_STATES)
        ranks = sorted({*range(0, len(probabilities), stride), len(probabilities) - 1})
        plot += line2d([(k + 1, probabilities[k]) for k in ranks], color=color, thickness=2)
        keys.update(scale="semilogy", axes_labels=["states, most likely first", "probability"])
    else:
        names = list(map(_name, states))
        for k, probability in enumerate(probabilities):
            corners = [(0, -k - 0.3), (probability, -k - 0.3), (probability, 0.3 - k), (0, 0.3 - k)]
            plot += polygon2d(corners, color=color, thickness=0)
        plot.set_aspect_ratio("automatic")
        plot.set_axes_range(0, 1.05 * max(probabilities), 0.3 - len(names), 0.7)
        rows = [-k for k in range(len(names))]
        keys.update(ticks=[None, rows], tick_formatter=[None, list(names)], axes_labels=["probability", "state"])
        keys.update(figsize=[6, 1.2 + 0.22 * len(names)], axes_pad=0)
    plot._set_extra_kwds(keys)
    return plot

"""Sage's options for a plot: some style what is drawn, some the legend, and the rest the figure."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sage.plot.graphics import Graphics

from .._queues.pictures.scenes import PALETTE

if TYPE_CHECKING:
    from matplotlib.colors import Colormap

LINES = ("alpha", "color", "rgbcolor", "thickness", "linestyle", "marker", "markersize", "zorder")
POINTS = ("alpha", "color", "rgbcolor", "marker", "size", "zorder")
AREAS = ("alpha", "color", "rgbcolor", "zorder")
MAPS = ("cmap", "vmin", "vmax", "norm", "colorbar", "colorbar_format", "colorbar_orientation")


class Options:
    def __init__(self, given: Mapping[str, Any]) -> None:
        self.given = given
        for name in given:
            if not (name in (*LINES, *POINTS, *MAPS, *Graphics.SHOW_OPTIONS) or name.startswith("legend_")):
                raise TypeError(f"{name} is no option of a plot; see the help of Sage's Graphics.show")

    def style(self, names: Sequence[str], **defaults: object) -> dict[str, Any]:
        """Return the options for one kind of primitive."""
        style = {**defaults, **{name: self.given[name] for name in names if name in self.given}}
        if "rgbcolor" in style:
            style["color"] = style.pop("rgbcolor")
        return style

    def colormap(self, default: str = "viridis") -> "Colormap":
        from matplotlib import cm
        from sage.plot.colors import get_cmap

        # An older Sage knows only the older colour maps by name.
        given = self.given.get("cmap", default)
        return get_cmap(getattr(cm, given, given) if isinstance(given, str) else given)

    def colors(self, labels: Sequence[int]) -> dict[int, str]:
        """Past the length of the palette, use shades of viridis, which are ordered and safe as well."""
        from matplotlib.colors import to_hex

        if len(labels) <= len(PALETTE) and "cmap" not in self.given:
            return {label: f"#{color}" for label, color in zip(sorted(labels), PALETTE)}
        shade = self.colormap()
        return {label: to_hex(shade(k / max(1, len(labels) - 1))) for k, label in enumerate(sorted(labels))}

    def finish(self, plot: Graphics, **defaults: object) -> Graphics:
        legend = {name.removeprefix("legend_"): value for name, value in self.given.items() if name[:7] == "legend_"}
        # Sage asks for a font weight that the fonts of matplotlib lack, which warns.
        own = {"loc": (1.02, 0), "title": "label", "shadow": False, "font_weight": "normal", "handletextpad": 1.2}
        plot.set_legend_options(**{**own, "labelspacing": 0.5, **legend.pop("options", {}), **legend})
        shown = {name: value for name, value in self.given.items() if name in Graphics.SHOW_OPTIONS}
        shown.pop("legend_options", None)
        plot._set_extra_kwds({"frame": True, "axes": False, "axes_labels_size": 1, **defaults, **shown})
        plot.set_axes_range(**{name: shown[name] for name in ("xmin", "xmax", "ymin", "ymax") if name in shown})
        return plot

"""Sage's options for a plot: some style what is drawn, some the legend, and the rest the figure."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from typing import TYPE_CHECKING, Any

from sage.plot.graphics import Graphics

from .._queues.pictures.scenes import PALETTE

if TYPE_CHECKING:
    from matplotlib.colors import Colormap

LINES = ("alpha", "color", "rgbcolor", "thickness", "linestyle", "marker", "markersize", "zorder")
POINTS = ("alpha", "color", "rgbcolor", "marker", "size", "zorder")
AREAS = ("alpha", "color", "rgbcolor", "zorder")
COLOR_BARS = ("colorbar", "colorbar_format", "colorbar_orientation")
MAPS = ("cmap", "vmin", "vmax", "norm", *COLOR_BARS)
# Sage's other options that start with "legend_" belong to the legend itself.
ENTRIES = ("legend_label", "legend_color")


def _logarithmic_axes(scale: Any) -> str:
    name = scale[0] if isinstance(scale, (list, tuple)) else scale
    return {"semilogx": "x", "semilogy": "y", "loglog": "xy"}.get(name, "")


def _pad_logarithmic_axes(plot: Graphics, scale: Any) -> None:
    """Sage adds a tenth to the end values, which is no margin at all on an axis of many decades."""
    for axis in _logarithmic_axes(scale):
        values = [value for part in plot for value in getattr(part, f"{axis}data", ()) if value > 0]
        if values:
            margin = max(1.1, max(values) ** 0.03 / min(values) ** 0.03)
            plot.set_axes_range(**{f"{axis}min": min(values) / margin, f"{axis}max": max(values) * margin})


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

    def entry(self, name: str | None = None) -> dict[str, Any]:
        """Return the options that give a line an entry in the legend: this name, or else the user's."""
        entry = self.style(ENTRIES)
        if name is not None:
            entry["legend_label"] = name
        return entry if entry.get("legend_label") else {}

    def is_logarithmic(self, axis: str, default_scale: str | None = None) -> bool:
        return axis in _logarithmic_axes(self.given.get("scale", default_scale))

    def has_logarithmic_colors(self) -> bool:
        from matplotlib.colors import LogNorm

        norm = self.given.get("norm")
        return norm == "log" or isinstance(norm, LogNorm)

    def shading(self, **limits: float) -> dict[str, Any]:
        """Return the options that turn values into colours. A ``norm`` takes no limits but the user's."""
        given = self.style(("vmin", "vmax"))
        norm = self.given.get("norm")
        if norm is None:
            return {**limits, **given}
        if isinstance(norm, str):
            return {"norm": norm, **given}
        # Drawing fixes the limits of a norm, which the user may pass to another plot.
        norm = deepcopy(norm)
        for name, value in given.items():
            setattr(norm, name, float(value))
        return {"norm": norm}

    def colormap(self, default: str | None = None) -> "Colormap":
        """Lines and points get viridis without its yellow end, which can hardly be seen on white."""
        from matplotlib import cm
        from matplotlib.colors import ListedColormap
        from sage.plot.colors import get_cmap

        # An older Sage knows only the older colour maps by name.
        given = self.given.get("cmap", default)
        if given is None:
            return ListedColormap(get_cmap(cm.viridis)(range(200)))
        return get_cmap(getattr(cm, given, given) if isinstance(given, str) else given)

    def colors(self, labels: Sequence[int]) -> dict[int, str]:
        """Past the length of the palette, use shades of viridis, which are ordered and safe as well."""
        from matplotlib.colors import to_hex

        if len(labels) <= len(PALETTE) and "cmap" not in self.given:
            return {label: f"#{color}" for label, color in zip(sorted(labels), PALETTE)}
        shade = self.colormap()
        return {label: to_hex(shade(k / max(1, len(labels) - 1))) for k, label in enumerate(sorted(labels))}

    def finish(self, plot: Graphics, has_bar: bool = False, **defaults: object) -> Graphics:
        names = [name for name in self.given if name.startswith("legend_") and name not in ENTRIES]
        legend = {name.removeprefix("legend_"): self.given[name] for name in names}
        # Sage asks for a font weight that the fonts of matplotlib lack, which warns.
        own = {"loc": (1.02, 0), "title": "label", "shadow": False, "font_weight": "normal", "handletextpad": 1.2}
        if has_bar:
            own["loc"] = "upper right"
        if self.entry():
            del own["title"]
        plot.set_legend_options(**{**own, "labelspacing": 0.5, **legend.pop("options", {}), **legend})
        shown = {name: value for name, value in self.given.items() if name in Graphics.SHOW_OPTIONS}
        shown.pop("legend_options", None)
        plot._set_extra_kwds({"frame": True, "axes": False, "axes_labels_size": 1, **defaults, **shown})
        _pad_logarithmic_axes(plot, {**defaults, **shown}.get("scale"))
        plot.set_axes_range(**{name: shown[name] for name in ("xmin", "xmax", "ymin", "ymax") if name in shown})
        return plot

"""Checks on the options of a picture."""

from collections import Counter
from collections.abc import Mapping
from math import inf
from typing import Any

from ..._core.input import checks
from . import folded, layout
from .markup import wording
from .notes import Cell, Notes


def read_scale(value: Any) -> float:
    try:
        if isinstance(value, (bool, str, bytes)):
            raise TypeError
        scale = float(value)
    except OverflowError:
        scale = inf
    except (TypeError, ValueError):
        raise TypeError(f"scale must be a real number, not {checks.brief(value)}") from None
    if not 0 < scale < inf:
        raise ValueError(f"scale must be positive and finite, not {checks.brief(value)}")
    return scale


def _read_site(value: object, option: str, diagram: layout.Diagram) -> Cell:
    try:
        row, column = (checks.integer(entry, "an entry") for entry in checks.items(value, "a site"))
    except (TypeError, ValueError):
        message = f"each site in {option} must be a pair of integers (row, column), not {checks.brief(value)}"
        raise TypeError(message) from None
    height, width = len(diagram.rows), diagram.n // (1 + diagram.is_folded)
    for name, place, count in ("layer" if diagram.is_folded else "row", row, height), ("column", column, width):
        if not 1 <= place <= count:
            cause = f"whose {name}s go from 1 to {count}" if count else f"which has no {name}s"
            raise ValueError(f"the site {(row, column)} in {option} is outside the queue, {cause}")
    return row, column


def _ball_counts(diagram: layout.Diagram) -> Counter[Cell]:
    """Anti-particles count, as they are drawn."""
    rows = folded.signed_nodes(diagram) if diagram.is_folded else layout.nodes(diagram)
    return Counter((r, node.column) for r, row in enumerate(rows, 1) for node in row)


def read_notes(diagram: layout.Diagram, highlight: object, axes: object, text: object) -> Notes:
    sites = [] if highlight is None else checks.items(highlight, "highlight", ordered=False)
    cells = sorted({_read_site(site, "highlight", diagram) for site in sites})
    text = {} if text is None else text
    if not isinstance(text, Mapping):
        raise TypeError(f"text must be a dictionary from sites (row, column) to text, not {checks.brief(text)}")
    counts = _ball_counts(diagram)
    in_balls, in_cells = {}, {}
    for site, value in text.items():
        cell = _read_site(site, "text", diagram)
        if type(value) is list and len(value) != counts[cell]:
            raise ValueError(
                f"the list in text for the site {cell} must have one entry for each ball there, so {counts[cell]} "
                f"and not {len(value)}; to write the list itself, give it as a string"
            )
        if counts[cell] or type(value) is list:
            entries = value if type(value) is list else [value] * counts[cell]
            in_balls[cell] = [None if entry is None else wording(entry) for entry in entries]
        elif value is not None:
            in_cells[cell] = wording(value)
    return Notes(cells, checks.flag(axes, "axes"), in_balls, in_cells)

"""What an author adds to the picture of a queue: highlights, numbers along the axes, and text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .markup import Wording, diagonal
from .scenes import INK, MUTED, Mark, Shape, Text

# A row and a column, both from 1.
Cell = tuple[int, int]

SHADE = "FAEE9E"
HIGHLIGHT_RADIUS = 0.4
AXIS_ROOM = 0.55
IN_BALL = 0.49  # the longest diagonal of a text
IN_CELL = 0.78


class Notes(NamedTuple):
    highlight: Sequence[Cell]
    axes: bool
    in_balls: Mapping[Cell, Sequence[Wording | None]]  # from left to right; None keeps the label
    in_cells: Mapping[Cell, Wording]  # which have no ball

    def in_ball(self, cell: Cell, place: int) -> Wording | None:
        return self.in_balls[cell][place] if cell in self.in_balls else None


NO_NOTES = Notes((), False, {}, {})


class Grid(NamedTuple):
    edges: Sequence[float]  # of the columns, from 0
    ys: Sequence[float]  # the middles of the rows

    def x(self, column: int) -> float:
        return (self.edges[column - 1] + self.edges[column]) / 2


def written(words: Wording, x: float, y: float, column: int, room: float) -> list[Mark]:
    if not words.text:
        return []
    size = min(0.4, room / diagonal(words))
    return [Text(x, y, words.text, size, role="entry", column=column, is_markup=words.is_markup)]


def highlights(notes: Notes, grid: Grid) -> list[Mark]:
    """The dark frame shows where the shade does not, as in print."""
    frame = Shape(0, 0, HIGHLIGHT_RADIUS, True, INK, SHADE, 0.03, role="highlight")
    return [
        frame._replace(x=grid.x(c), y=grid.ys[r - 1], column=c, stretch=(grid.edges[c] - grid.edges[c - 1] - 1) / 2)
        for r, c in notes.highlight
    ]


def cell_texts(notes: Notes, grid: Grid) -> list[Mark]:
    texts = sorted(notes.in_cells.items())
    return [item for (r, c), words in texts for item in written(words, grid.x(c), grid.ys[r - 1], c, IN_CELL)]


def axis_numbers(grid: Grid, left: float, below: float) -> list[Mark]:
    """Number the rows and the columns outside these margins."""
    across, up = len(grid.edges) - 1, len(grid.ys)
    row_size, column_size = min(0.34, 0.9 / len(str(up))), min(0.34, 1.3 / len(str(across)))
    x, y = -left - 0.4 * AXIS_ROOM, -below - 0.35 * AXIS_ROOM
    rows = [Text(x, grid.ys[r - 1], str(r), row_size, MUTED, "row number") for r in range(1, up + 1)]
    columns = [Text(grid.x(c), y, str(c), column_size, MUTED, "column number", column=c) for c in range(1, across + 1)]
    return [*rows, *columns]

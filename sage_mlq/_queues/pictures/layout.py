"""
Where the balls and strands of one queue go.

A strand leaves its ball a little to one side of the centre and enters the next a little to the other, and
between them runs on a track of its own. So two strands may cross, but never share a stretch of line.
"""

from collections import Counter, defaultdict
from itertools import accumulate
from typing import NamedTuple

from ..._core.input import checks
from ..._core.options import setting
from ..._kernels.kinds import Kind, Rows
from ..rows.ferrari_martin import Labelling, Link
from .markup import Wording
from .notes import AXIS_ROOM, IN_BALL, NO_NOTES, Grid, Notes, axis_numbers, cell_texts, highlights, written
from .scenes import GRID, INK, MUTED, PALETTE, PAPER, Line, Mark, Panel, Point, Scene, Shape, Text, moved, tint

RADIUS = 0.29
SQUARE_RADIUS = 0.26
BALL_PITCH = 0.68  # between the balls of one bosonic cell
OFFSET = 0.1  # of a strand from the centre of its ball; twice this is no multiple of half the pitch
TRACK_PITCH = 0.17
OVERHANG = 0.38  # of a wrapping strand beyond the grid
MARGIN = 0.15
MARK_HEIGHT = 0.5  # of the letter under a bosonic column of a supersymmetric queue
STRAND_WIDTH = 0.045


class Diagram(NamedTuple):
    """``labelling`` may cover only the lowest rows; the balls above those are drawn hollow."""

    rows: Rows
    n: int
    kind: Kind
    labelling: Labelling | None
    is_folded: bool = False  # whether this is the unfolding of a queue of type C, which is drawn as that


class Node(NamedTuple):
    column: int
    label: int | None
    anti: bool
    sign: str = ""  # in type C


class Style(NamedTuple):
    labels: bool
    strands: bool
    colors: bool


def style(labels: bool | None = None, strands: bool | None = None, colors: bool | None = None) -> Style:
    given = zip(Style._fields, (labels, strands, colors))
    return Style(*(bool(setting(name)) if value is None else checks.flag(value, name) for name, value in given))


def nodes(diagram: Diagram) -> list[list[Node]]:
    result = []
    labelling = diagram.labelling
    for r, row in enumerate(diagram.rows):
        if labelling is None or r >= len(labelling.labels):
            result.append([Node(column, None, False) for column in row])
        else:
            balls = set(row)
            result.append(
                [Node(c, label, c not in balls) for c, label in zip(labelling.columns[r], labelling.labels[r])]
            )
    return result


def color_of(label: int | None, look: Style) -> str:
    return INK if label is None or not look.colors else PALETTE[(label - 1) % len(PALETTE)]


def tone_of(label: int | None) -> str:
    return "no label" if label is None else f"label {label}"


def ball(node: Node, at: Point, look: Style, own: Wording | None, is_waiting: bool = False) -> list[Mark]:
    """Return a ball or an anti-particle, and what is written in it: its ``own`` text, or else its label."""
    label = node.sign + (str(node.label) if look.labels and node.label is not None else "")
    has_text = bool(label) or own is not None
    color = color_of(node.label, look)
    fill = PAPER if node.anti or is_waiting or (has_text and not look.colors) else tint(color) if has_text else color
    role = "anti-particle" if node.anti else "hollow ball" if is_waiting else "ball"
    radius = SQUARE_RADIUS if node.anti else RADIUS
    shape = Shape(*at, radius, node.anti, color, fill, role=role, tone=tone_of(node.label), column=node.column)
    if own is not None:
        return [shape, *written(own, *at, node.column, IN_BALL)]
    return [shape, Text(*at, label, min(0.4, 0.66 / len(label)), role="entry")] if label else [shape]


def assembled(grid: Grid, back: list[Mark], front: list[Mark], notes: Notes, sides: float, below: float) -> Scene:
    """Put the notes among the marks of a queue, which reach past its grid by these margins."""
    width, columns, ys = grid.edges[-1], len(grid.edges) - 1, grid.ys
    items = [*back, *highlights(notes, grid), *front, *cell_texts(notes, grid)]
    left = sides
    if notes.axes:
        items += axis_numbers(grid, sides, below)
        left, below = left + AXIS_ROOM, below + AXIS_ROOM
    dx, dy = width / columns if columns else 1, ys[1] - ys[0] if len(ys) > 1 else 1
    panel = Panel(-dx / 2, 0.5 - dy, dx, dy, tuple(items))
    top = ys[-1] + 0.5 if ys else 0
    return Scene(left + width + sides, below + top + MARGIN, tuple(moved([panel], left, below)))


def _clear(one: tuple[float, float], other: tuple[float, float]) -> bool:
    return max(one) + 0.3 < min(other) or max(other) + 0.3 < min(one)


def _tracks(runs: list[list[tuple[float, float]]]) -> list[list[int]]:
    """Give the runs of each strand the highest tracks on which they stay clear of all others."""
    # Of two strands that go the same way, the one ahead runs higher, and then they do not cross.
    behind = [[-end if end > start else end for start, end in strand[::-1]] for strand in runs]
    taken: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    result: list[list[int]] = [[] for _ in runs]
    for i in sorted(range(len(runs)), key=lambda i: (-len(runs[i]), behind[i])):
        # A strand comes back in at the height at which it left, unless it would run into itself.
        tracks = [0, int(len(runs[i]) == 2 and not _clear(runs[i][0], runs[i][1]))][: len(runs[i])]
        while not all(_clear(run, other) for run, track in zip(runs[i], tracks) for other in taken[track]):
            tracks = [track + 1 for track in tracks]
        for run, track in zip(runs[i], tracks):
            taken[track].append(run)
        result[i] = tracks
    return result


def _runs(link: Link, start: float, end: float, kind: Kind, width: float) -> list[tuple[float, float]]:
    """Return the horizontal stretches of a strand as (from, to): none, one, or two if it wraps."""
    if abs(start - end) < 1e-9 and not link.wraps:
        return []
    side = kind.step
    start, end = start + side * OFFSET, end - side * OFFSET
    if not link.wraps:
        return [(start, end)]
    out, back = (-OVERHANG, width + OVERHANG) if link.anti or kind.mirrored else (width + OVERHANG, -OVERHANG)
    return [(start, out), (back, end)]


def _rim(node: Node, off_centre: float) -> float:
    return SQUARE_RADIUS if node.anti else (RADIUS**2 - off_centre**2) ** 0.5


def _places_in_piles(row: list[Node]) -> list[int]:
    """Return, for each node, how many stand to its left in its cell."""
    seen: Counter[int] = Counter()
    places = []
    for node in row:
        places.append(seen[node.column])
        seen[node.column] += 1
    return places


def queue_scene(diagram: Diagram, look: Style, row_height: float = 1, notes: Notes = NO_NOTES) -> Scene:
    """Lay out a queue. All its rows get one height, at least ``row_height``."""
    rows, n, kind, labelling, _ = diagram
    cells = nodes(diagram)
    piles = [Counter(node.column for node in row) for row in cells]
    most = [max((pile[c] for pile in piles), default=0) if kind.holds_many(c) else 1 for c in range(1, n + 1)]
    edges = [0.0, *accumulate(1 + BALL_PITCH * max(0, count - 1) for count in most)]
    places = [_places_in_piles(row) for row in cells]
    xs = [
        [(edges[c - 1] + edges[c]) / 2 + BALL_PITCH * (k - (pile[c] - 1) / 2) for (c, *_), k in zip(row, row_places)]
        for row, pile, row_places in zip(cells, piles, places)
    ]

    gaps: list[list[Link]] = [[] for _ in rows]
    for link in labelling.links if labelling and look.strands else ():
        gaps[link.row - 1].append(link)
    runs = [
        [_runs(k, xs[r][k.source], xs[r - 1][k.target], kind, edges[-1]) for k in gap] for r, gap in enumerate(gaps)
    ]
    tracks = [_tracks(gap) for gap in runs]
    lowest = [max((track for strand in gap for track in strand), default=0) for gap in tracks]
    height = max([row_height, *(2 * RADIUS + TRACK_PITCH * (track + 2.4) for track in lowest)])

    # Only the gaps between rows need room for tracks, so the outer half rows stay half a cell high.
    ys = [0.5 + r * height for r in range(len(rows))]
    levels = [0.0, *(y + height / 2 for y in ys[:-1]), *(y + 0.5 for y in ys[-1:])]
    back: list[Mark] = [Line(((0, y), (edges[-1], y)), GRID, 0.02, role="grid") for y in levels]
    back += [Line(((x, 0), (x, levels[-1])), GRID, 0.02, role="grid") for x in edges]
    for column in sorted(kind.marked):
        start, end = edges[column - 1] + 0.06, edges[column] - 0.06
        back += [Line(((start, y), (end, y)), MUTED, 0.09, role="bosonic bar") for y in (0, levels[-1])]
        back.append(Text((start + end) / 2, -0.6 * MARK_HEIGHT, "b", 0.4, MUTED, "bosonic letter"))
    front: list[Mark] = []
    for r, gap in enumerate(gaps):
        for link, strand, own_tracks in zip(gap, runs[r], tracks[r]):
            off = OFFSET if strand else 0
            top = ys[r] - _rim(cells[r][link.source], off)
            bottom = ys[r - 1] + _rim(cells[r - 1][link.target], off)
            heights = [ys[r] - height / 2 + TRACK_PITCH * (lowest[r] / 2 - track) for track in own_tracks]
            paths: list[list[Point]] = [[(a, y), (b, y)] for (a, b), y in zip(strand, heights)] or [[]]
            paths[0].insert(0, (strand[0][0] if strand else xs[r][link.source], top))
            paths[-1].append((strand[-1][1] if strand else xs[r][link.source], bottom))
            color, tone = color_of(link.label, look), tone_of(link.label)
            for i, path in enumerate(paths):
                front.append(Line(tuple(path), color, STRAND_WIDTH, link.wraps and not i, link.anti, "strand", tone))
    for r, row in enumerate(cells):
        for node, x, place in zip(row, xs[r], places[r]):
            own = notes.in_ball((r + 1, node.column), place)
            front += ball(node, (x, ys[r]), look, own, is_waiting=node.label is None and labelling is not None)
    sides = MARGIN + (OVERHANG if labelling and look.strands else 0)
    return assembled(Grid(edges, ys), back, front, notes, sides, MARGIN + MARK_HEIGHT * bool(kind.marked))


def aligned_scenes(diagrams: list[Diagram], look: Style) -> list[Scene]:
    """Lay out queues with equally many rows so that their rows are equally high."""
    tallest = max(queue_scene(diagram, look).height for diagram in diagrams)
    row_height = (tallest - 1 - 2 * MARGIN - MARK_HEIGHT * bool(diagrams[0].kind.marked)) / max(
        1, len(diagrams[0].rows) - 1
    )
    return [queue_scene(diagram, look, max(1, row_height)) for diagram in diagrams]

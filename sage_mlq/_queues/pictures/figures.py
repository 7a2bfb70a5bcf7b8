"""Figures of several queues: the steps of a collapse, the square of RSK, a crystal graph."""

from collections.abc import Sequence

from ..._kernels.kinds import Rows
from . import crystals, folded, layers
from .layout import Diagram, Style, aligned_scenes, color_of, queue_scene
from .notes import NO_NOTES, Notes
from .scenes import INK, PAPER, Item, Line, Scene, Shape, Text, moved, tint

BOX = 0.62
PAGE_WIDTH = 20
COMPONENT_GAP = 1


def diagram_scene(diagram: Diagram, look: Style, notes: Notes = NO_NOTES) -> Scene:
    return folded.scene(diagram, look, notes) if diagram.is_folded else queue_scene(diagram, look, notes=notes)


def _tableau_scene(tableau: Rows, previous: Rows, look: Style) -> Scene:
    """Draw in French notation, with the cells that ``previous`` lacks shaded."""
    items: list[Item] = []
    for r, row in enumerate(tableau):
        for j, entry in enumerate(row):
            new = r >= len(previous) or j >= len(previous[r])
            x, y = BOX * (j + 0.5), BOX * (r + 0.5)
            fill, role = (tint(color_of(5, look)), "new cell") if new else (PAPER, "cell")
            items.append(Shape(x, y, BOX / 2, True, INK, fill, 0.025, role))
            items.append(Text(x, y, str(entry), min(0.4, 0.7 / len(str(entry))), role="entry"))
    return Scene(BOX * max(map(len, tableau), default=0), BOX * len(tableau), tuple(items))


def collapse_scene(panels: Sequence[tuple[Diagram, Rows]], captions: list[str], look: Style) -> Scene:
    """Each panel but the first has a caption."""
    queues = aligned_scenes([diagram for diagram, _ in panels], look)
    records = [tableau for _, tableau in panels]
    tableaux = [_tableau_scene(tableau, previous, look) for tableau, previous in zip(records, [(), *records])]
    width = max(scene.width for scene in queues) + tableaux[-1].width + 0.7
    height = queues[0].height + 1.1
    across = max(1, min(len(panels), int(PAGE_WIDTH // width)))
    lines = -(-len(panels) // across)
    items: list[Item] = []
    for k, (queue, tableau) in enumerate(zip(queues, tableaux)):
        x, y = width * (k % across), height * (lines - 1 - k // across)
        items += moved(queue.items, x, y) + moved(tableau.items, x + queue.width + 0.1, y + 0.15)
        caption = captions[k - 1] if k else "start"
        items.append(Text(x + queue.width / 2, y + queue.height + 0.25, caption, 0.42, role="caption"))
    return Scene(width * across - 0.4, height * lines - 0.4, tuple(items))


def square_scene(corners: list[Diagram], look: Style) -> Scene:
    scenes = aligned_scenes(corners, look)
    width = max(scene.width for scene in scenes)
    height = scenes[0].height
    gap = 1.7
    items: list[Item] = []
    for k, scene in enumerate(scenes):
        items += moved(scene.items, (width + gap) * (k % 2) + (width - scene.width) / 2, (height + gap) * (k < 2))
    for k in range(2):
        x, y = (width + gap) * k + width / 2, (height + gap) * k + height / 2
        items.append(Line(((width + 0.15, y), (width + gap - 0.15, y)), INK, 0.035, True, role="map"))
        items.append(Text(width + gap / 2, y + 0.35, "left", 0.4, role="caption"))
        items.append(Line(((x, height + gap - 0.2), (x, height + 0.2)), INK, 0.035, True, role="map"))
        items.append(Text(x + 0.7, height + gap / 2, "down", 0.4, role="caption"))
    return Scene(2 * width + gap, 2 * height + gap, tuple(items))


def _side_by_side(scenes: list[Scene]) -> Scene:
    """Fill lines from the top left, with the tallest scenes first. Many scenes make about a square."""
    area = sum((scene.width + COMPONENT_GAP) * (scene.height + COMPONENT_GAP) for scene in scenes)
    room = max(1.2 * PAGE_WIDTH, area**0.5, *(scene.width for scene in scenes))
    items: list[Item] = []
    x = top = bottom = width = 0.0
    for scene in sorted(scenes, key=lambda scene: -round(scene.height, 6)):
        if x + scene.width > room:
            x, top = 0, bottom - COMPONENT_GAP
        items += moved(scene.items, x, top - scene.height)
        width, bottom = max(width, x + scene.width), min(bottom, top - scene.height)
        x += scene.width + COMPONENT_GAP
    return Scene(width, -bottom, tuple(moved(items, 0, -bottom)))


def _vertex_scene(diagram: Diagram, look: Style) -> Scene:
    """A queue of type C shows only its signs, and is larger so that they can be read."""
    shrink = 0.65 if diagram.is_folded else 0.42
    scene = diagram_scene(diagram, look._replace(labels=False, strands=False) if diagram.is_folded else look)
    return Scene(shrink * scene.width, shrink * scene.height, tuple(moved(scene.items, 0, 0, shrink)))


def crystal_scene(diagrams: list[Diagram], edges: list[tuple[int, int, int]], look: Style) -> Scene:
    """An edge is two places in ``diagrams`` and an index. The connected components stand side by side."""
    if not diagrams:
        return Scene(1, 1, ())
    queues = [_vertex_scene(diagram, look) for diagram in diagrams]
    # In both types, the height of the highest root is one less than the number of unfolded columns.
    components = layers.arrange(len(diagrams), edges, diagrams[0].n - 1)
    owner = {v: k for k, places in enumerate(components) for v in places}
    inner: list[list[layers.Edge]] = [[] for _ in components]
    for edge in edges:
        inner[owner[edge[0]]].append(edge)
    return _side_by_side([crystals.component_scene(queues, *part, look) for part in zip(components, inner)])

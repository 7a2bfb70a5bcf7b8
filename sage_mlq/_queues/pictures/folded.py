"""A queue of type C as text and as a scene. Each layer is a line of signed labels, and two layers make a row."""

from .layout import MARGIN, RADIUS, STRAND_WIDTH, Diagram, Node, Style, assembled, ball, color_of, nodes, tone_of
from .notes import NO_NOTES, Grid, Notes
from .scenes import GRID, MUTED, Line, Mark, Scene


def signed_nodes(unfolded: Diagram) -> list[list[Node]]:
    """Return the balls of each layer. A label counts rows, and so is half of the layers."""
    n = unfolded.n // 2
    return [
        [Node(min(c, 2 * n + 1 - c), label and label // 2, False, "+" if c <= n else "-") for c, label, *_ in layer]
        for layer in nodes(unfolded)
    ]


def cells(unfolded: Diagram, labels: bool, empty: str) -> list[list[str]]:
    """Return the text of each cell, from the top layer down."""
    layers = [
        {node.column: node.sign + (str(node.label) if labels else "") for node in layer}
        for layer in reversed(signed_nodes(unfolded))
    ]
    return [[layer.get(site, empty) for site in range(1, unfolded.n // 2 + 1)] for layer in layers]


def scene(unfolded: Diagram, look: Style, notes: Notes = NO_NOTES) -> Scene:
    """A strand is a straight line between two paired balls. The unfolded queue shows the way that it takes."""
    n = unfolded.n // 2
    layers = signed_nodes(unfolded)
    height = len(layers)
    back: list[Mark] = [Line(((x, 0), (x, height)), GRID, 0.02, role="grid") for x in range(n + 1)]
    for y in range(height + 1):
        color, width, role = (GRID, 0.02, "grid") if y % 2 else (MUTED, 0.04, "row border")
        back.append(Line(((0, y), (n, y)), color, width, role=role))
    front: list[Mark] = []
    for link in unfolded.labelling.links if unfolded.labelling and look.strands else ():
        source, target = layers[link.row - 1][link.source], layers[link.row - 2][link.target]
        ends = ((source.column - 0.5, link.row - 0.5 - RADIUS), (target.column - 0.5, link.row - 1.5 + RADIUS))
        front.append(Line(ends, color_of(source.label, look), STRAND_WIDTH, role="strand", tone=tone_of(source.label)))
    for y, layer in enumerate(layers):
        for node in layer:
            front += ball(node, (node.column - 0.5, y + 0.5), look, notes.in_ball((y + 1, node.column), 0))
    return assembled(Grid(range(n + 1), [y + 0.5 for y in range(height)]), back, front, notes, MARGIN, MARGIN)

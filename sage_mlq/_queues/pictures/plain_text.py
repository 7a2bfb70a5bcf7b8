"""A diagram as lines of text, or as an array that MathJax can typeset."""

from . import folded
from .layout import Diagram, nodes


def _cells(diagram: Diagram, labels: bool, ball: str, empty: str) -> list[list[str]]:
    if diagram.is_folded:
        return folded.cells(diagram, labels, empty)
    rows = nodes(diagram)
    framed = labels and any(node.anti for row in rows for node in row)
    grid = []
    for row in reversed(rows):
        cells: list[list[str]] = [[] for _ in range(diagram.n)]
        for column, label, anti, _ in sorted(row, key=lambda node: -(node.label or 0)):
            if labels and label is not None:
                cells[column - 1].append(f"[{label}]" if anti else f"({label})" if framed else str(label))
            elif not anti:
                cells[column - 1].append(ball)
        grid.append([",".join(cell) or empty for cell in cells])
    if diagram.kind.marked:
        grid.append(["b" if column in diagram.kind.marked else "" for column in range(1, diagram.n + 1)])
    return grid


def lines(diagram: Diagram, labels: bool, unicode: bool) -> list[str]:
    grid = _cells(diagram, labels, *("●·" if unicode else "o."))
    widths = [max(map(len, column)) for column in zip(*grid)]
    text = [" ".join(cell.center(width) for cell, width in zip(row, widths)) for row in grid]
    if not unicode:
        return [line.rstrip() for line in text] or ["-"]
    rule = "─" * (len(text[0]) + 2 if text else 0)
    return [f"┌{rule}┐", *(f"│ {line} │" for line in text), f"└{rule}┘"]


def mathjax(diagram: Diagram, labels: bool) -> str:
    # The braces keep a leading "[2]" from being read as an argument of the line break before it.
    rows = (" & ".join(f"{{{cell}}}" for cell in row) for row in _cells(diagram, labels, r"\bullet", r"\cdot"))
    body = r" \\ ".join(rows)
    columns = "c" * max(1, diagram.n // (1 + diagram.is_folded))
    return rf"\begin{{array}}{{|{columns}|}}\hline {body} \\ \hline\end{{array}}"

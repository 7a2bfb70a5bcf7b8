"""Straight queues with given bottom labels, built upwards by reading the labelling backwards."""

from collections.abc import Callable, Iterable

from ...._kernels.kinds import Kind, Row, Rows
from .. import ferrari_martin
from ..preimages import Above, Line
from .paths import Paths


class WithProjection(Paths[Line]):
    """``bottoms`` yields the allowed lines of row 1, whose largest label is ``height``."""

    def __init__(self, height: int, n: int, kind: Kind, bottoms: Callable[[], Iterable[Line]]) -> None:
        super().__init__(height)
        self.bottoms = bottoms
        self.above = Above(n, kind)

    def following(self, state: Line | None, row: int) -> Iterable[Line]:
        return self.bottoms() if state is None else self.above.lines(state, row)

    def count_last(self, state: Line, row: int) -> int:
        return self.above.total(state, row)

    def row_of(self, state: Line) -> Row:
        return tuple(column for column, _ in state)

    def states_of(self, rows: Rows) -> list[Line]:
        labels = ferrari_martin.ball_labels(rows, self.above.kind)
        return [tuple(sorted(zip(*pair))) for pair in zip(rows, labels)]

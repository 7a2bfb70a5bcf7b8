"""The law of the open TASEP with both rates 1, by counting the queues of type C."""

from collections import Counter

from ..._core.options import refuse_above
from ..._core.partitions import conjugate, count_arrangements
from ..._core.types import Parts
from ..._kernels.kinds import FERMIONIC, Row
from ..._kernels.queues import labelling
from ..._queues.rows.ranking.signed_rows import SignedProduct
from ..._queues.rows.type_c import folded, unfold


def count_projections(sizes: Parts, n: int) -> dict[Row, int]:
    """Count the queues with each projection, from the top row down. Labelled rows that agree are merged."""
    steps = sum(
        (count_arrangements(conjugate(sizes[r + 1 :]), n) << (*sizes, 0)[r + 1]) * SignedProduct([size], n).count()
        for r, size in enumerate(sizes)
    )
    refuse_above("max_serial", 10 * steps, "steps")
    level: Counter[tuple[Row, Row]] = Counter({((), ()): 1})
    for r in range(len(sizes), 0, -1):
        earlier = level
        level = Counter()
        for rows in SignedProduct([sizes[r - 1]], n).iterate():
            lower, upper = unfold(rows, n)
            for (balls, labels), count in earlier.items():
                middle = labelling.label_next(balls, labels, upper, 2 * r, FERMIONIC)
                level[lower, labelling.label_next(upper, middle, lower, 2 * r - 1, FERMIONIC)] += count
    return {folded(balls, labels, n): count for (balls, labels), count in level.items()}

"""The sets of paired queues, their fillings, and statistics in q and t."""

from collections.abc import Iterator

from sage.combinat.partition import Partition
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from .._queues.rows.fillings import filling_quinv
from .._queues.sets.pairings import PairedMultilineQueues
from .._queues.single.paired import PairedMultilineQueue
from . import judges
from .judges import Case, Identity
from .maps import MANY, spread

# Adding the weights of larger queues one by one takes seconds.
LARGEST_SUM = 5


def _queues(shape: Partition) -> PairedMultilineQueues:
    return PairedMultilineQueues(shape, max(3, len(shape)))


def _sorted_labels(queues: PairedMultilineQueues) -> list[int]:
    return [*queues.shape(), *[0] * (queues.ncols() - len(queues.shape()))]


def _cardinality(shape: Partition) -> Iterator[Case]:
    queues = _queues(shape)
    yield repr(queues), queues.cardinality(), sum(1 for _ in queues)


def _projection(shape: Partition) -> Iterator[Case]:
    queues = _queues(shape)
    mu = _sorted_labels(queues)
    yield (
        f"{queues!r} above {mu}",
        queues.with_projection(mu).generating_function(),
        judges.nonsymmetric_macdonald_of(mu),
    )


def _steps(shape: Partition) -> Iterator[Case]:
    """The numerator of a weight is a pair of statistics, and the rest is a weight of one's own."""
    q, t = judges.q(), judges.t()

    def rest(paired: PairedMultilineQueue) -> RingElement:
        moves = (step for step in paired.steps() if step.source != step.target)
        return prod((1 - t) / (1 - q ** (step.label - step.row + 1) * t**step.free) for step in moves)

    def powers(paired: PairedMultilineQueue) -> tuple[Integer, Integer]:
        return paired.maj(), sum(step.skipped for step in paired.steps())

    if shape.size() > LARGEST_SUM:
        return
    queues = _queues(shape)
    ours = queues.generating_function(powers, q, t=t, weight=rest)
    yield repr(queues), ours, judges.macdonald_P_of(shape).expand(queues.ncols())


def _filling(shape: Partition) -> Iterator[Case]:
    queues = _queues(shape)
    for paired in spread(queues.with_projection(_sorted_labels(queues)[::-1]), MANY):
        filling = paired.to_filling()
        yield f"{paired!r}.maj()", paired.maj(), filling.major_index()
        if len(set(shape)) == len(shape):
            skipped = sum(step.skipped for step in paired.steps())
            yield f"the skipped balls of {paired!r}", skipped, shape.weighted_size() - filling_quinv(filling)


IDENTITIES = [
    Identity("number of paired queues", "(their list)", _cardinality),
    Identity("paired queues with a projection", "ns_macdonald.E", _projection),
    Identity("steps of paired queues", "macdonald().P()", _steps),
    Identity("filling of a paired queue", "Tableau.major_index", _filling),
]

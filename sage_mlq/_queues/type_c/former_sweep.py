"""Reading the checkpoints in which release 1.2 kept a generating function of type C, as a ``map_reduce``."""

from collections.abc import Callable, Mapping
from functools import partial
from operator import methodcaller

from ..._core.types import Parts
from ..._sweeps.checkpoint import FormerSweep
from ..._sweeps.terms import Counts


def _term() -> None:
    """The digests in those files know this function and the next by their names alone."""


def _joined() -> None:
    """See :func:`_term`."""


def _by_letters(counts: Mapping[tuple[Parts, int], int]) -> Counts:
    def letters(content: Parts) -> Parts:
        return tuple(sorted(i if power > 0 else -i for i, power in enumerate(content, 1) for _ in range(abs(power))))

    return {(letters(content), value): count for (content, value), count in counts.items()}


def former_sweep(statistic: Callable[..., object] | None) -> FormerSweep:
    term = partial(_term, methodcaller("energy") if statistic is None else statistic)  # type: ignore[call-arg]
    return FormerSweep("map_reduce", (term, _joined), _by_letters)

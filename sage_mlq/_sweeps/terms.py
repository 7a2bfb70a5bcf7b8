"""All that a finite set knows of queues: the terms that they give to a generating function."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sage.structure.element import RingElement, Vector
from sage.symbolic.ring import SR

from .._core.input import checks
from .._core.input.inexact import without_floats
from .._core.input.parameters import scalar
from .._core.input.towers import scalars_of

# The power of q, or the powers of q and t.
Powers = int | tuple[int, int]

# For the letters of a queue and its powers, the number of queues. In a set whose queues may differ in their number of
# variables, that comes third.
Counts = dict[tuple[Any, ...], int]

# For the letters of a queue, its powers, its number of variables and the ring of its weight, the sum of the weights.
Weights = dict[tuple[Any, ...], RingElement]


class Terms(NamedTuple):
    """What a set knows of the terms of all its elements."""

    variables: int | None = None
    has_inverses: bool = False  # whether the sum is a Laurent polynomial
    has_weights: bool = False  # whether an element has a ``_factored_weight`` in q and t, in place of a statistic

    def joined(self, other: Terms) -> Terms:
        variables = self.variables if self.variables == other.variables else None
        has_weights = variables is not None and self.has_weights and other.has_weights
        return Terms(variables, self.has_inverses or other.has_inverses, has_weights)


def _as_number(value: Any) -> object:
    """A truth value of Python or of NumPy counts as 1 or 0."""
    return int(value) if type(value).__name__ in ("bool", "bool_") else value


def _power(value: object) -> int:
    try:
        return checks.integer(_as_number(value), "the value of the statistic")
    except TypeError:
        raise TypeError(
            f"the value of the statistic must be an integer, a truth value or a pair of these, but it has "
            f"{checks.brief(value)}; for any other coefficient, use weight="
        ) from None


def _powers(value: Any) -> Powers:
    if isinstance(value, (tuple, list, Vector)) and len(value) == 2:
        return _power(value[0]), _power(value[1])
    return _power(value)


def _require_queue(value: object) -> None:
    if not hasattr(value, "_letters"):
        raise TypeError(f"{checks.brief(value)} is no queue, and so has no x^M; use map_reduce")


def count_values(statistic: Callable[[Any], object] | None, with_width: bool, queues: Iterator[Any]) -> Counts:
    """A queue must have ``_n``, ``_letters`` and ``_statistic``, as ``QueueBase`` does."""
    counts: Counts = {}
    for queue in queues:
        if with_width:
            _require_queue(queue)
        powers = int(queue._statistic()) if statistic is None else _powers(statistic(queue))
        key = (queue._letters(), powers, queue._n) if with_width else (queue._letters(), powers)
        counts[key] = counts.get(key, 0) + 1
    return counts


def sum_weights(
    statistic: Callable[[Any], object] | None, weight: Callable[[Any], object], queues: Iterator[Any]
) -> Weights:
    """Only weights of one ring are added here. Floats are added exactly, since their sum may cancel."""
    sums: Weights = {}
    for queue in queues:
        _require_queue(queue)
        value = scalar(_as_number(weight(queue)), "the weight")
        ring = value.parent()
        if not (ring.is_exact() or scalars_of(ring) is SR):
            value = without_floats(value)
        key = queue._letters(), 0 if statistic is None else _powers(statistic(queue)), queue._n, ring
        sums[key] = sums[key] + value if key in sums else value
    return sums


def add_counts(counts: Weights, more: Weights) -> Weights:
    for key, count in more.items():
        counts[key] = counts[key] + count if key in counts else count
    return counts

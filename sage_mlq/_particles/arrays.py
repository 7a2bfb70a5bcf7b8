"""Samples as NumPy arrays of machine integers. NumPy itself takes microseconds to read one of Sage's integers."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from math import prod
from typing import TYPE_CHECKING, SupportsIndex, TypeAlias
from warnings import warn

from .._core.options import refuse_above

if TYPE_CHECKING:
    from numpy import int64
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[int64]"


def has_integers(value: object, shape: tuple[int, ...]) -> bool:
    """Say whether this is an array of integers of that shape, without importing NumPy."""
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    return kind in ("i", "u") and getattr(value, "shape", None) == shape


def warn_of_counts(value: object, kinds: int) -> None:
    """Warn if what is given as the labels of a site may be a row of ``of_counts``."""
    if has_integers(value, (kinds,)):
        warn(
            "this array is read as the labels of a site, and not as a row of a sample, which counts them; "
            "pass the labels in a list",
            stacklevel=5,
        )


def of_labels(labels: Iterable[SupportsIndex]) -> Array:
    import numpy

    try:
        return numpy.array(array("q", labels), dtype=numpy.int64)  # type: ignore[type-var]
    except OverflowError:
        raise ValueError("a label is too large for a machine integer; use smaller labels, or array=False") from None


def of_counts(groups: Sequence[Sequence[int]], kinds: int, place_of: Callable[[int], int]) -> Array:
    """Return a row for each group, which counts its members of each kind."""
    import numpy

    owners = numpy.repeat(numpy.arange(len(groups)), of_labels(map(len, groups)))
    places = owners * kinds + of_labels(map(place_of, chain.from_iterable(groups)))
    return numpy.bincount(places, minlength=len(groups) * kinds).astype(numpy.int64).reshape(len(groups), kinds)


def labels_of_counts(counts: Iterable[int], labels: Iterable[int]) -> tuple[int, ...]:
    """Read one row of ``of_counts``, whose labels increase, as a decreasing tuple."""
    return tuple(label for label, count in zip(labels, counts) for _ in range(count))[::-1]


def stacked(count: int, shape: Sequence[int], drawn: Iterable[Array]) -> Array:
    import numpy

    refuse_above("max_list", count * prod(shape), "entries in the array", "Draw the samples in batches")
    samples = numpy.empty((count, *shape), dtype=numpy.int64)
    for k, sample in enumerate(drawn):
        samples[k] = sample
    return samples

"""
From the chances that sites reach thresholds to the chances of their labels.

The labels from one threshold up move as a single species. So k sites need systems of k species at most.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import product
from math import prod

from sage.structure.element import RingElement

from ..._core.options import refuse_above
from ..._core.types import Parts


def signed(species: Collection[int]) -> list[tuple[int, int]]:
    """Write "the species is one of these" as a sum of events "it is at least k". Return each k with its sign."""
    starts = [(k, 1) for k in species if k - 1 not in species]
    return starts + [(k + 1, -1) for k in species if k + 1 not in species]


def terms(allowed: Mapping[int, Collection[int]]) -> Iterator[tuple[int, dict[int, int]]]:
    """Yield the signs and the thresholds of the events that add up to each site holding an allowed species."""
    choices = list(map(signed, allowed.values()))
    refuse_above("max_serial", 1000 * prod(map(len, choices)), "steps")
    for chosen in product(*choices):
        yield prod(sign for _, sign in chosen), {site: least for site, (least, _) in zip(allowed, chosen)}


def table(
    sites: int, species: range, all_at_least: Callable[[Sequence[Parts]], Sequence[RingElement]]
) -> dict[Parts, RingElement]:
    """Return the joint law of some sites. ``all_at_least`` takes a list of thresholds for them, all in one call."""
    refuse_above("max_list", 10 * len(species) ** sites, "words for the table", "Ask for fewer sites")
    keys = list(product(species, repeat=sites))
    values = list(all_at_least(keys))
    for axis in range(sites):
        stride = len(species) ** (sites - 1 - axis)
        for place, key in enumerate(keys):
            if key[axis] != species[-1]:
                values[place] -= values[place + stride]
    return dict(zip(keys, values))

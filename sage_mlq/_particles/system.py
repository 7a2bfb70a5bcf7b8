"""What a model tells its solver."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from sage.rings.integer import Integer
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.input import checks
from .._core.options import refuse_above
from .._core.partitions import sort
from .._core.types import Parts

if TYPE_CHECKING:
    from .solvers.solver import Solver

# A site holds a label, or in the TAZRP a tuple of them. Each solver knows which.
Site: TypeAlias = Any
State = tuple[Site, ...]


class Move(NamedTuple):
    target: Any
    rate: RingElement
    # For each particle that moves, its label and how many bonds it crosses in the direction of hopping.
    hops: tuple[tuple[int, int], ...] = ()


def read_shape(shape: object) -> Parts:
    """Read the labels of all particles, or a dictionary from labels to their numbers."""
    if not isinstance(shape, Mapping):
        return sort(checks.composition(checks.items(shape, "the shape", False), "the shape"))
    numbers = {
        checks.integer(label, "each label of the shape", 0): checks.integer(count, f"the number of labels {label}", 0)
        for label, count in shape.items()
    }
    numbers.pop(0, None)
    refuse_above("max_list", sum(numbers.values()), "particles")
    return sort(list(Counter(numbers).elements()))


class Particles:
    """
    Labelled particles on ``n`` sites.

    The dynamics sees only the order of the labels. So the solvers number the *species* 1, 2, ... from the smallest
    label, and the queues have one row for each species however large the labels are.
    """

    def __init__(self, shape: Parts, n: int) -> None:
        self.shape = shape
        self.n = n
        self.numbers = Counter(shape)
        # The label of each species, after a 0 for the empty site.
        self.labels = tuple(map(Integer, (0, *sorted(self.numbers))))
        self.species_of = {int(label): k for k, label in enumerate(self.labels)}
        # For each species, the number of particles from it up. These are the row sizes of the queues.
        self.sizes: Parts = tuple(accumulate(self.numbers[label] for label in self.labels[:0:-1]))[::-1]

    def suffice_for(self, labels: Iterable[int]) -> bool:
        """Say whether an exclusion process has particles and holes for all of these labels, whatever their signs."""
        sizes = Counter(map(abs, labels))
        return all(count <= (self.numbers[size] if size else self.n - len(self.shape)) for size, count in sizes.items())

    def rows(self) -> Iterator[tuple[int, int]]:
        """Yield the row sizes of the queues of the shape as it was given, each with its number of rows."""
        return ((size, int(label - below)) for size, below, label in zip(self.sizes, self.labels, self.labels[1:]))


class System(NamedTuple):
    """A finite process as a Markov chain."""

    particles: Particles
    field: Parent  # of the probabilities
    known: tuple[Integer, ...]  # all that can stand at a site, in increasing order
    count_states: Callable[[], int]
    refuse_states: Callable[[], None]  # raises if they are too many to list
    states: Callable[[], Iterable[State]]
    moves: Callable[[State], Iterator[Move]]
    solver_for: Callable[[Iterable[int]], Solver]  # for the same rates and another shape

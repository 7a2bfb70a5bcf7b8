"""The multispecies TASEP, with equal rates or with rates by label."""

from collections.abc import Iterable, Iterator, Mapping
from typing import SupportsIndex

from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import FERMIONIC
from ..._queues.single.classes import Queue
from ..rates import Rates, in_one_ring, joined_rates
from ..reading import Reader
from ..solvers.exclusion_ring import EqualRates
from ..solvers.rate_matrix import RotatingRateMatrix
from ..solvers.solver import Solver
from ..solvers.species_rates import WeightedQueues
from ..system import Move
from .exclusion import Exclusion, State, swaps


def _read_key(key: object) -> int | tuple[int, int]:
    if not isinstance(key, tuple):
        return checks.integer(key, "each key of the rates")
    if len(key) != 2:
        raise ValueError(f"a key of the rates must be a label or a pair of labels, not {checks.brief(key)}")
    larger, smaller = (checks.integer(label, "each label in a key of the rates") for label in key)
    return larger, smaller


class TASEP(Exclusion):
    """
    The multispecies totally asymmetric simple exclusion process (TASEP) on a ring of ``n`` sites.

    Each site holds a particle with a label, or is empty and has the label 0. A larger label swaps with a smaller one on
    its **left**, by default at rate 1. A state is a tuple of ``n`` labels. With equal rates, its stationary probability
    is the share of the multiline queues that project to it.

    INPUT:

    - ``shape`` -- the labels of the particles, in any order, or a dictionary from them to their numbers
    - ``n`` -- the number of sites
    - ``rates`` -- if given, a dictionary of positive rates, exact or floats. With a key for each label, that label
      passes any smaller one at its rate, and weighted queues give the law. With a key ``(larger, smaller)`` for each
      pair of labels, 0 included, the law comes from the rate matrix

    ALGORITHM: Queues are counted, and a few sites have a matrix product. See :doc:`/routes`.

    REFERENCES: [FM2007]_; [PEM2009]_; [AGS2020]_; with rates, [AL2012]_ and [AM2012]_

    EXAMPLES::

        sage: from sage_mlq import TASEP
        sage: X = TASEP([3, 2, 1], 4); X
        TASEP of [3, 2, 1] on 4 sites, hopping left
        sage: X.probability([3, 2, 1, 0]), X.probability([0, 1, 2, 3])
        (3/32, 1/96)
        sage: TASEP([3, 2, 1], 4, rates={1: 1, 2: 2, 3: 3}).probability([3, 2, 1, 0])
        209/2924

    .. SEEALSO:: :class:`ASEP`, :class:`PushTASEP`, :class:`TAZRP`, :class:`OpenTASEP`
    """

    def __init__(
        self,
        shape: LabelsLike,
        n: SupportsIndex,
        rates: Mapping[int, Scalar] | Mapping[tuple[int, int], Scalar] | None = None,
    ) -> None:
        super().__init__(shape, n)
        self._rates = Rates(self._n, FERMIONIC, 0, None)
        reader = Reader()
        self._given = None if rates is None else self._read_rates(rates, reader)
        self._is_by_pairs = any(isinstance(key, tuple) for key in self._given or ())
        if self._given is not None:
            self._field = joined_rates(self._given.values())[0]
        self._answer_in(reader.floats())

    def _read_rates(self, rates: object, reader: Reader) -> dict[int | tuple[int, int], RingElement]:
        if not isinstance(rates, Mapping):
            raise TypeError(
                f"rates must be a dictionary from labels, or pairs of them, to rates, not {checks.brief(rates)}"
            )
        given = {_read_key(key): value for key, value in rates.items()}
        labels = list(map(int, self._particles.labels))
        needed: list[int | tuple[int, int]] = [*labels[1:]]
        allowed = set(needed)
        if any(isinstance(key, tuple) for key in given):
            pairs = [(larger, smaller) for k, larger in enumerate(labels) for smaller in labels[:k]]
            allowed = set(pairs)
            needed = [pair for pair in pairs if pair[1] in self._known_labels()]
        for key in given:
            if key not in allowed:
                raise ValueError(
                    f"the rates have the unknown key {key}; give one for each label in {checks.brief(labels[1:])}, "
                    "or one for each pair (larger, smaller)"
                )
        for key in needed:
            if key not in given:
                raise ValueError(f"the rate of {key} is missing")
        read = {key: reader.rate(value, f"the rate of {key}", positive=True) for key, value in given.items()}
        keys = sorted(read)
        return dict(zip(keys, in_one_ring([read[key] for key in keys])))

    def _arguments(self) -> tuple[object, ...]:
        return (self._shape, self._n) if self._given is None else (self._shape, self._n, self._given)

    def _choose_solver(self) -> Solver:
        rates = set((self._given or {}).values())
        if len(rates) < 2:
            return EqualRates(self._system(), self._rates, rates.pop() if rates else 1)
        return RotatingRateMatrix(self._system()) if self._is_by_pairs else self._weighted_queues()

    def _weighted_queues(self) -> WeightedQueues:
        return WeightedQueues(self._system(), [self._rate(label, 0) for label in self._particles.labels[1:]])

    def _total_weight(self) -> RingElement | None:
        if not self._given:
            return self._rates.total_weight(self._particles.rows())
        return None if self._is_by_pairs else self._weighted_queues().total_weight()

    def __hash__(self) -> int:
        return hash((self._shape, self._n))

    def _description(self) -> str:
        rates = "" if self._given is None else f" at the rates {checks.brief(self._given)}"
        return f"{self._title()}, hopping left{rates}"

    def _with_shape(self, shape: Iterable[int]) -> "TASEP":
        """Labels are merged only if all rates are equal, and that rate does not change the law."""
        return TASEP(list(shape), self._n)

    def _rate(self, right: int, left: int) -> RingElement:
        if right < left or self._given is None:
            return int(right > left)
        return self._given[(right, left) if self._is_by_pairs else right]

    def _moves(self, state: State) -> Iterator[Move]:
        return swaps(state, self._rate, range(self._n))

    def queues(self, state: State) -> Iterator[Queue]:
        """
        Iterate over the multiline queues that project to ``state``, without passing through the others.

        INPUT:

        - ``state`` -- a list with the label of each site, 0 if it is empty

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: list(TASEP([2, 1], 3).queues([2, 1, 0]))
            [MultilineQueue([[1, 2], [3]], n=3), MultilineQueue([[1, 2], [1]], n=3)]

        .. SEEALSO:: :meth:`probability`
        """
        if self._is_by_pairs:
            raise ValueError("queues do not give the law when a rate depends on both labels")
        return self._projecting(state)

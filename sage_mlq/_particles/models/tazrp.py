"""The multispecies TAZRP."""

from collections.abc import Iterable, Iterator
from typing import Any, cast

from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.interrupts import interruptible
from ..._core.options import refuse_above
from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import LEFT, Rows
from ..._queues.rows import ferrari_martin
from ..._queues.rows.preimages import Above
from ..._queues.rows.ranking.products import Product
from ..._queues.single.classes import Queue
from ..._queues.single.making import make
from .. import arrays
from ..process import Process
from ..rates import Rates
from ..solvers.solver import Solver
from ..solvers.zero_range_ring import ZeroRangeRing
from ..system import Move

State = tuple[tuple[Integer, ...], ...]


class TAZRP(Process[tuple[Integer, ...]]):
    """
    The multispecies totally asymmetric zero range process (TAZRP) on a ring of ``n`` sites.

    A site holds any number of particles. The `k`-th largest label at site `i` hops one step **right** at rate
    `t^{k-1}/x_i`, so by default only the largest does. A state is a tuple of ``n`` decreasing tuples of labels.

    At `t = 0` its stationary weight is the sum of `x^D` over the left-pairing bosonic queues that project to it. In
    general it is a sum over fillings, by Ayyer, Mandelshtam and Martin. The methods are those of :class:`TASEP`.

    INPUT:

    - ``shape`` -- the labels of the particles, positive integers in any order, or a dictionary of their numbers
    - ``n`` -- the number of sites
    - ``x`` -- a list of ``n`` positive numbers `x_j`, exact or floats (default: all 1)
    - ``t`` -- a rate that is not negative: exact, symbolic or a :doc:`float </decimals>` (default: 0)

    ALGORITHM: Bosonic queues are summed, and two species have a matrix product. See :doc:`/routes`.

    REFERENCES: [KMO2015]_; [AMM2022]_

    EXAMPLES::

        sage: from sage_mlq import TAZRP
        sage: TAZRP([2, 1], 2).stationary_distribution()[(2, 1), ()]
        1/3
        sage: R.<a, b> = QQ[]
        sage: TAZRP([2, 1], 2, [a, b]).probability([[2], [1]]) == a * b^2 / ((a + b) * (a^2 + a*b + b^2))
        True
        sage: TAZRP([2, 1], 3, [1, 2, 3], t=1/2).probability([[2, 1], [], []])
        2/61

    .. SEEALSO:: :class:`TASEP`, :class:`ASEP`, :class:`PushTASEP`, :class:`OpenTASEP`, :class:`InfiniteTAZRP`
    """

    def __init__(self, shape: LabelsLike, n: int, x: Iterable[Scalar] | None = None, t: Scalar = 0) -> None:
        super().__init__(shape, n)
        self._rates = Rates(self._n, LEFT, t, x)
        self._field = self._rates.field
        if self._shape and not self._n:
            raise ValueError("there are particles but no sites")
        self._answer_in(self._rates.floats)

    def _arguments(self) -> tuple[object, ...]:
        arguments = self._shape, self._n, self._rates.x
        return (*arguments, self._rates.t) if self._rates.t else arguments

    def _choose_solver(self) -> Solver:
        return ZeroRangeRing(self._system(), self._rates)

    def _total_weight(self) -> RingElement:
        return self._rates.total_weight(self._particles.rows())

    def _description(self) -> str:
        return f"{self._title()}, hopping right at {self._rates.in_words()}{self._rates.t_in_words()}"

    def _placements(self) -> Product:
        return Product(
            [(self._n, self._particles.numbers[label]) for label in self._particles.labels[1:]], repeats=True
        )

    def _count(self) -> int:
        return self._placements().count()

    def _states(self) -> Iterable[State]:
        for rows in self._placements().iterate():
            balls = ((column, label) for label, row in zip(self._particles.labels[1:], rows) for column in row)
            yield ferrari_martin.by_site(balls, self._n, LEFT)

    def _moves(self, state: State) -> Iterator[Move]:
        for i, site in enumerate(state):
            for k, label in enumerate(site if self._rates.t else site[:1]):
                sites = list(state)
                sites[i] = site[:k] + site[k + 1 :]
                sites[(i + 1) % self._n] = tuple(sorted((*sites[(i + 1) % self._n], label), reverse=True))
                yield Move(tuple(sites), self._field(self._rates.t) ** k / self._rates.given(i + 1), ((label, 1),))

    def _is_sample_array(self, state: Any) -> bool:
        """An array that counts all particles is no list of their labels, unless each entry is 1. Then both agree."""
        if not arrays.has_integers(state, self._array_shape()) or (state < 0).any():
            return False
        totals = [sum(column) for column in state.T.tolist()]
        return totals == [self._particles.numbers[label] for label in self._particles.labels[1:]]

    def _read_state(self, state: State) -> Rows:
        if self._is_sample_array(state):
            return tuple(arrays.labels_of_counts(row, self._particles.labels[1:]) for row in cast(Any, state).tolist())
        sites = tuple(
            tuple(sorted(checks.composition(checks.items(site, f"site {i}", False), f"site {i}"), reverse=True))
            for i, site in enumerate(self._sites(state), 1)
        )
        self._check_content([label for site in sites for label in site])
        return sites

    def _array_shape(self) -> tuple[int, ...]:
        return self._n, len(self._particles.sizes)

    def _as_array(self, state: State) -> arrays.Array:
        species_of = self._particles.species_of
        return arrays.of_counts(state, len(self._particles.sizes), lambda label: species_of[label] - 1)

    def _read_allowed(self, value: object) -> frozenset[tuple[int, ...]]:
        arrays.warn_of_counts(value, len(self._particles.sizes))
        return frozenset([self._read_pile(value)])

    @interruptible
    def occupation_distribution(self, site: int = 1) -> tuple[RingElement, ...]:
        """
        Return the probability of each number of particles at a site, whatever their labels, from 0 up.

        It comes from the product law of one species, so its cost is polynomial in the number of particles.

        INPUT:

        - ``site`` -- a site, counted from 1 (default: 1)

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: TAZRP([2, 1], 3).occupation_distribution()
            (1/2, 1/3, 1/6)

        .. SEEALSO:: :meth:`~sage_mlq.TASEP.density`, :meth:`~sage_mlq.TASEP.joint_probability`
        """
        place = self._read_site(site)

        def ask(solver: ZeroRangeRing) -> list[RingElement]:
            unlabelled = solver.merged(solver.labels[1:2])
            return [unlabelled.joint({place: unlabelled.labels[1:] * count}) for count in range(len(self._shape) + 1)]

        return tuple(self._answers(ask))

    def queues(self, state: State) -> Iterator[Queue]:
        """
        Iterate over the bosonic queues that project to ``state``, without passing through the others.

        They give the law only at `t = 0`, which this needs.

        INPUT:

        - ``state`` -- a list with the labels at each site

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: list(TAZRP([2, 1], 2).queues([[2], [1]]))
            [BosonicMultilineQueue([[1, 2], [2]], n=2)]

        .. SEEALSO:: :meth:`probability`
        """
        if self._rates.t:
            raise ValueError(f"bosonic queues give the law only at t = 0, but t = {self._rates.t}")
        line = tuple(sorted((i, label) for i, site in enumerate(self._read_state(state), 1) for label in site))
        refuse_above("max_list", self._particles.labels[-1], "rows")
        return (make(rows, self._n, LEFT, False) for rows in Above(self._n, LEFT).queues(line))

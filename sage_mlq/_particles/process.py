"""The questions that one asks of a process. A model gives the states and the moves, and a solver the answers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, TypeVar, cast

from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from .._core.input import checks
from .._core.interrupts import interruptible
from .._core.options import refuse_above, refuse_sites
from .._core.partitions import sort
from .._core.polynomials import bulk
from .._core.types import PartsLike
from . import charts
from .chain import Chain
from .solvers.choice import solver_for
from .solvers.solver import Solver

if TYPE_CHECKING:
    from typing_extensions import Self


# What stands at one site. A state is a tuple of these.
Held = TypeVar("Held")


def _plotted(value: RingElement) -> float:
    try:
        return float(value)
    except TypeError:
        raise ValueError("a plot needs numbers as rates, not variables") from None


class Process(Chain[tuple[Held, ...]]):
    """
    Labelled particles on sites.

    The dynamics sees only the order of the labels. So the solvers number the *species* 1, 2, ... from the smallest
    label, and the queues have one row for each species however large the labels are.
    """

    # The name by which solvers know this model.
    _model: ClassVar[str]

    def __init__(self, shape: PartsLike, n: SupportsIndex) -> None:
        self._shape = sort(checks.composition(checks.items(shape, "the shape", False), "the shape"))
        self._n = checks.integer(n, "the number of sites n", 0, checks.MAX_COLUMNS)
        self._numbers = Counter(self._shape)
        # The label of each species, after a 0 for the empty site.
        self._labels = tuple(map(Integer, (0, *sorted(self._numbers))))
        self._species_of = {int(label): k for k, label in enumerate(self._labels)}
        # For each species, the number of particles from it up. These are the row sizes of the queues.
        self._sizes = tuple(accumulate(self._numbers[label] for label in self._labels[:0:-1]))[::-1]

    @cached_property
    def _solver(self) -> Solver:
        return solver_for(self)

    def _read_state(self, state: tuple[Held, ...]) -> tuple[Held, ...]:
        """Check a state, and return it with plain integers."""
        raise NotImplementedError

    def _read_held(self, value: object) -> Held:
        """Check what is asked of one site."""
        raise NotImplementedError

    def _known_labels(self) -> tuple[Integer, ...]:
        return self._labels[1:]

    def _refuse_states(self) -> None:
        refuse_sites(self._n)
        super()._refuse_states()
        refuse_above("max_coefficients", self._count() * self._n, "sites in all states")

    def _title(self) -> str:
        shape = list(self._shape) if len(self._shape) <= 40 else f"{len(self._sizes)} species"
        return f"{type(self).__name__} of {shape} on {self._n} site{'s' * (self._n != 1)}"

    def _with_shape(self, shape: Iterable[int]) -> Self:
        """Return this process with other particles."""
        return cast(Any, type(self))(list(shape), *self._arguments()[1:])

    def _sites(self, state: tuple[Held, ...]) -> list[object]:
        sites = checks.items(state, "the state")
        if len(sites) != self._n:
            raise ValueError(f"the state has length {len(sites)}, but there are {self._n} sites")
        return sites

    def _check_content(self, labels: list[int]) -> None:
        if Counter(labels) != self._numbers:
            found = checks.brief(sorted(labels, reverse=True))
            raise ValueError(
                f"the state has the wrong content: its labels are {found}, not {checks.brief(list(self._shape))}"
            )

    def _read_label(self, given: object) -> int:
        label = checks.integer(given, "the label")
        if label not in self._known_labels():
            raise ValueError(f"no particle has the label {label}; the labels are {list(self._known_labels())}")
        return label

    def _read_site(self, site: int) -> int:
        return checks.integer(site, "the site", 1, self._n)

    @interruptible
    def stationary_distribution(self) -> dict[tuple[Held, ...], RingElement]:
        """
        Return the exact stationary law, as a new dictionary from states to probabilities.

        Where queues give the law, it is computed one row at a time, without listing them or solving a linear system.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: X = TASEP([2, 1], 3)
            sage: law = X.stationary_distribution()
            sage: law[2, 1, 0], law[1, 2, 0]
            (2/9, 1/9)
            sage: vector(law[state] for state in X.states()) * X.rate_matrix()
            (0, 0, 0, 0, 0, 0)

        .. SEEALSO:: :meth:`probability`, :meth:`joint_probability`
        """
        self._refuse_states()
        with bulk():
            return dict(self._solver.law())

    @interruptible
    def probability(self, state: tuple[Held, ...]) -> RingElement:
        """
        Return the stationary probability of one state, without the whole law where the model allows that.

        INPUT:

        - ``state`` -- a list with one entry for each site, as in :meth:`states`

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2, 1], 3).probability([2, 1, 0])
            2/9
            sage: TASEP([2, 1], 3).probability([2, 2, 0])
            Traceback (most recent call last):
            ...
            ValueError: the state has the wrong content: its labels are [2, 2], not [2, 1]

        .. SEEALSO:: :meth:`stationary_distribution`, :meth:`joint_probability`
        """
        return self._field(self._solver.probability(self._read_state(state)))

    @interruptible
    def random_state(self) -> tuple[Held, ...]:
        """
        Return an exact sample of the stationary law. It needs rational rates, and obeys ``set_random_seed``.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: sorted(TASEP([3, 1, 1], 5).random_state())
            [0, 0, 1, 1, 3]

        .. SEEALSO:: :meth:`plot_state`
        """
        refuse_sites(self._n)
        return self._solver.sample()

    @interruptible
    def density(self, label: int, site: int = 1) -> RingElement:
        """
        Return the expected number of particles of this label at a site.

        INPUT:

        - ``label`` -- the label of a particle, or 0 for the empty sites of an exclusion process
        - ``site`` -- a site, counted from 1 (default: 1)

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: TAZRP([2, 1], 2, [1, 2]).density(2, site=2)
            2/3

        .. SEEALSO:: :meth:`densities`, :meth:`plot_densities`
        """
        return self._field(self._solver.density(self._read_label(label), self._read_site(site)))

    @interruptible
    def densities(self) -> dict[Integer, tuple[RingElement, ...]]:
        """
        Return, for each label, its :meth:`density` at every site.

        OUTPUT: a dictionary from labels to tuples, with site 1 first

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: TAZRP([2, 1], 2, [1, 2]).densities()
            {1: (5/21, 16/21), 2: (1/3, 2/3)}

        .. SEEALSO:: :meth:`density`, :meth:`plot_densities`
        """
        refuse_sites(self._n * len(self._labels))
        sites = range(1, self._n + 1)
        return {a: tuple(self._field(self._solver.density(int(a), i)) for i in sites) for a in self._known_labels()}

    def plot_densities(self) -> Graphics:
        """
        Plot the :meth:`densities`, with one curve for each label.

        EXAMPLES::

            sage: from sage_mlq import OpenTASEP
            sage: OpenTASEP([1] * 30, 30, 1/4, 1).plot_densities()
            Graphics object consisting of 2 graphics primitives

        .. SEEALSO:: :meth:`density`, :meth:`densities`
        """
        return charts.profiles({label: list(map(_plotted, values)) for label, values in self.densities().items()})

    @interruptible
    def correlation(self, a: int, b: int, i: int = 1, j: int = 2) -> RingElement:
        """
        Return the expected product of the numbers of labels ``a`` at site ``i`` and ``b`` at site ``j``.

        In an exclusion process this is the probability of both. On a ring with equal rates it takes time
        polynomial in the number of sites, except in the TAZRP.

        INPUT:

        - ``a``, ``b`` -- labels
        - ``i``, ``j`` -- sites, counted from 1 (default: 1 and 2)

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: X = TASEP([4, 3, 2, 1], 5)
            sage: X.correlation(2, 1), X.correlation(1, 2)
            (1/10, 1/50)

        .. SEEALSO:: :meth:`correlations`, :meth:`plot_correlations`, :meth:`joint_probability`
        """
        refuse_sites(self._n)
        labels = self._read_label(a), self._read_label(b)
        return self._field(self._solver.correlations(self._read_site(i), self._read_site(j))(*labels))

    @interruptible
    def correlations(self, i: int = 1, j: int = 2) -> dict[tuple[Integer, Integer], RingElement]:
        """
        Return the :meth:`correlation` of each pair of labels at two sites. The entries share their work.

        INPUT:

        - ``i``, ``j`` -- sites, counted from 1 (default: 1 and 2)

        OUTPUT: a dictionary from pairs of labels to probabilities

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: table = TASEP(range(19, 0, -1), 20).correlations()
            sage: table[13, 6], table[6, 13], sum(table.values())
            (1/400, 7/3800, 1)

        .. SEEALSO:: :meth:`correlation`, :meth:`plot_correlations`, :meth:`joint_probability`
        """
        refuse_sites(self._n)
        labels = self._known_labels()
        refuse_above("max_list", len(labels) ** 2, "correlations")
        correlation = self._solver.correlations(self._read_site(i), self._read_site(j))
        return {(a, b): self._field(correlation(int(a), int(b))) for a in labels for b in labels}

    def plot_correlations(self, i: int = 1, j: int = 2) -> Graphics:
        """
        Plot the :meth:`correlations` at two sites as a heat map.

        INPUT:

        - ``i``, ``j`` -- sites, counted from 1 (default: 1 and 2)

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP(range(19, 0, -1), 20).plot_correlations(1, 3)
            Graphics object consisting of 1 graphics primitive

        .. SEEALSO:: :meth:`correlation`, :meth:`correlations`, :meth:`joint_probability`
        """
        table = self.correlations(i, j)
        labels = self._known_labels()
        return charts.heat_map([[_plotted(table[a, b]) for b in labels] for a in labels], labels, i, j)

    @interruptible
    def joint_probability(self, sites: Mapping[int, object]) -> RingElement:
        """
        Return the probability that each site of the dictionary holds its label.

        In a :class:`TAZRP`, give all the labels of a site in a list. Where labels can be merged, `k` sites cost at
        most `2^k` systems of `k` species, however many species there are.

        INPUT:

        - ``sites`` -- a dictionary from sites, counted from 1, to labels

        EXAMPLES::

            sage: from sage_mlq import TASEP, TAZRP
            sage: TASEP(range(7, 0, -1), 8).joint_probability({1: 2, 2: 4, 3: 7})
            15/12544
            sage: TAZRP([2, 1], 3, [1, 2, 3]).joint_probability({1: [2, 1]})
            1/25

        .. SEEALSO:: :meth:`stationary_distribution`, :meth:`probability`
        """
        if not isinstance(sites, Mapping):
            raise TypeError(f"sites must be a dictionary from sites to labels, not {checks.brief(sites)}")
        wanted = {self._read_site(site): self._read_held(value) for site, value in sites.items()}
        return self._field(self._solver.joint(wanted) if wanted else 1)

    @interruptible
    def current(self, label: int) -> RingElement:
        """
        Return how many particles of this label cross a bond in unit time, in the direction of hopping.

        Those that cross the other way count as negative. The value is the same for every bond.

        INPUT:

        - ``label`` -- the label of a particle, or 0 for the empty sites of an exclusion process

        EXAMPLES::

            sage: from sage_mlq import ASEP
            sage: X = ASEP([2, 1], 4, 1/2)
            sage: X.current(2), X.current(1), X.current(0)
            (1/8, 1/24, -1/6)

        .. SEEALSO:: :meth:`density`
        """
        return self._field(self._solver.current(self._read_label(label)))

    def plot(self) -> Graphics:
        """
        Plot the stationary law: a bar for each of a few states, or else the sorted probabilities.

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2, 1], 3).plot()
            Graphics object consisting of 6 graphics primitives
        """
        law = sorted((-_plotted(p), state) for state, p in self.stationary_distribution().items())
        return charts.law([state for _, state in law], [-p for p, _ in law])

    def plot_state(self, state: tuple[Held, ...] | None = None) -> Graphics:
        """
        Plot a state, by default a :meth:`random_state`, coloured by label.

        INPUT:

        - ``state`` -- a list with one entry for each site, as in :meth:`states`

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2] * 300 + [1] * 300, 1000).plot_state()
            Graphics object consisting of 3 graphics primitives

        .. SEEALSO:: :meth:`random_state`
        """
        return charts.state(self._read_state(self.random_state() if state is None else state))

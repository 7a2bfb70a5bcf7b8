"""A process on finitely many sites. A model gives the states and the moves, and picks the solver that answers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, cast

from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from .._core.costs import afford
from .._core.input import checks
from .._core.integers import integers
from .._core.interrupts import interruptible
from .._core.options import refuse_sites
from .._core.polynomials import bulk
from .._core.types import LabelsLike
from . import arrays, plots
from .chain import Chain
from .questions import Questions
from .solvers.rate_matrix import RateMatrix
from .solvers.solver import Solver
from .system import Particles, State, System, read_shape

if TYPE_CHECKING:
    from typing_extensions import Self


# What stands at one site. A state is a tuple of these.
Held = TypeVar("Held")


class Process(Chain[tuple[Held, ...]], Questions):
    _solver: Solver

    def __init__(self, shape: LabelsLike, n: SupportsIndex) -> None:
        self._shape = read_shape(shape)
        self._n = checks.integer(n, "the number of sites n", 0, checks.MAX_COLUMNS)
        self._particles = Particles(self._shape, self._n)

    def _system(self) -> System:
        return System(
            self._particles,
            self._field,
            self._known_labels(),
            self._count,
            self._refuse_states,
            self._states,
            self._moves,
            lambda shape: self._with_shape(shape)._solver,
        )

    def _choose_solver(self) -> Solver:
        return RateMatrix(self._system())

    def _checked(self, state: tuple[Held, ...]) -> tuple[Held, ...]:
        sites: State = self._read_state(state)
        checked: State = tuple(integers(site) if isinstance(site, tuple) else Integer(site) for site in sites)
        return checked

    def _known_labels(self) -> tuple[Integer, ...]:
        return self._particles.labels[1:]

    def _law(self) -> dict[tuple[Held, ...], RingElement]:
        self._refuse_states()
        with bulk():
            return dict(self._solver.law())

    def _probability(self, state: tuple[Held, ...]) -> RingElement:
        return self._one_answer(lambda solver: solver.probability(state))

    def _sample(self) -> tuple[Held, ...]:
        return self._solver.sample()

    def _size_of_state(self) -> int:
        return self._n

    def _array_shape(self) -> tuple[int, ...]:
        return (self._n,)

    def _as_array(self, state: tuple[Any, ...]) -> arrays.Array:
        return arrays.of_labels(state)

    def _partition_function(self, reduced: bool) -> RingElement:
        if reduced or self._floats is None or not self._solver.sums_rows:
            return super()._partition_function(reduced)
        return self._one_answer(lambda solver: solver.sums.total_weight(self._particles.rows()))

    def _refuse_states(self) -> None:
        refuse_sites(self._n)
        super()._refuse_states()
        afford(words=self._count() * self._n)

    def _title(self) -> str:
        shape = list(self._shape) if len(self._shape) <= 40 else f"{len(self._particles.sizes)} species"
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
        if Counter(labels) != self._particles.numbers:
            found = checks.brief(sorted(labels, reverse=True))
            raise ValueError(
                f"the state has the wrong content: its labels are {found}, not {checks.brief(list(self._shape))}"
            )

    def _test_densities(self, **options: object) -> None:
        """Check that the densities of a label, with either sign, add up to its number, up to 1,000 sites."""
        if self._n > 1000:
            return
        totals: defaultdict[int, RingElement] = defaultdict(int)
        for label, profile in self._exact.densities().items():
            totals[abs(label)] += sum(profile)
        totals.pop(0, None)
        self._tester(**options).assertEqual(totals, self._particles.numbers)

    def _read_site(self, site: object) -> int:
        """The sites of a ring wrap round."""
        if not self._n:
            return checks.integer(site, "the site", 1, 0)
        return (checks.integer(site, "the site") - 1) % self._n + 1

    def _distances(self, site: int) -> range:
        return range(1, self._n)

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
        refuse_sites(self._n * len(self._particles.labels))
        sites = range(1, self._n + 1)

        def profile(label: int) -> tuple[RingElement, ...]:
            return tuple(self._answers(lambda solver: solver.profile(label, sites)))

        return {label: profile(int(label)) for label in self._known_labels()}

    def plot_densities(self, **options: object) -> Graphics:
        """
        Plot the :meth:`densities`, with one curve for each label.

        INPUT:

        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import OpenTASEP
            sage: OpenTASEP([1] * 30, 30, 1/4, 1).plot_densities()
            Graphics object consisting of 2 graphics primitives

        .. SEEALSO:: :meth:`density`, :meth:`densities`
        """
        return plots.profiles(self.densities(), options)

    def plot(self, **options: object) -> Graphics:
        """
        Plot the stationary law: a bar for each of a few states, or else the sorted probabilities.

        INPUT:

        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2, 1], 3).plot()
            Graphics object consisting of 6 graphics primitives
        """
        return plots.law(self.stationary_distribution(), options)

    def plot_state(self, state: tuple[Held, ...] | None = None, **options: object) -> Graphics:
        """
        Plot a state, by default a :meth:`random_state`, coloured by label.

        With more than twelve labels, it draws the label against the site.

        INPUT:

        - ``state`` -- a list with one entry for each site, as in :meth:`states`
        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP([2] * 300 + [1] * 300, 1000).plot_state()
            Graphics object consisting of 3 graphics primitives

        .. SEEALSO:: :meth:`random_state`
        """
        return plots.state(self._read_state(self._one_sample() if state is None else state), options)

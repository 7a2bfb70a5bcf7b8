"""The questions about a few sites, which one asks of a finite process and of an infinite one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import Any, SupportsIndex

from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from .._core.input import checks
from .._core.interrupts import interruptible
from .._core.options import refuse_above
from .._core.progress import counted
from .._core.types import Parts, Site
from . import plots
from .model import Model
from .precision import Precision
from .solvers.solver import LocalSolver
from .system import State

# A process keeps the tables of so many solvers. The first precisions that it meets are those that recur.
MOST_PRECISIONS = 6


class Questions(Model):
    def _choose_solver(self) -> LocalSolver:
        raise NotImplementedError

    def _new_solver(self) -> LocalSolver:
        return self._exact._choose_solver()

    @cached_property
    def _solver(self) -> LocalSolver:
        """The solver that gives exact answers."""
        return self._new_solver()

    @cached_property
    def _numerical_solvers(self) -> dict[int, LocalSolver]:
        return {}

    def _solver_at(self, bits: int | None) -> LocalSolver:
        """Return a solver that may also answer in balls, and tries for so many bits."""
        if bits is None:
            return self._solver
        solvers = self._numerical_solvers
        if bits not in solvers:
            if len(solvers) == MOST_PRECISIONS:
                solvers.popitem()
            solvers[bits] = self._new_solver().working_at(Precision(bits, self._meaning))
        return solvers[bits]

    def _answers(self, ask: Callable[[Any], Sequence[RingElement]]) -> list[RingElement]:
        """Return the user's answers to a question, which ``ask`` puts to a solver."""
        if self._rounding is None:
            return list(map(self._answer, ask(self._solver)))
        return list(map(self._answer, self._rounding.narrow(lambda bits: ask(self._solver_at(bits)))))

    def _one_answer(self, ask: Callable[[Any], RingElement]) -> RingElement:
        return self._answers(lambda solver: [ask(solver)])[0]

    def _known_labels(self) -> tuple[Integer, ...]:
        """Return all that can stand at a site, in increasing order."""
        raise NotImplementedError

    def _read_site(self, site: object) -> int:
        raise NotImplementedError

    def _distances(self, site: int) -> range:
        """Return the distances that a plot shows unless it is told others."""
        raise NotImplementedError

    @cached_property
    def _label_set(self) -> frozenset[int]:
        return frozenset(map(int, self._known_labels()))

    def _read_label(self, given: object) -> int:
        label = checks.integer(given, "the label")
        if label not in self._label_set:
            known = self._known_labels()
            listed = list(known) if len(known) <= 40 else checks.brief(list(known))
            raise ValueError(f"no particle has the label {label}; the labels are {listed}")
        return label

    def _read_allowed(self, value: object) -> frozenset[Site]:
        """Check what is asked of one site, and return all that it may hold."""
        if isinstance(value, range):
            return frozenset(label for label in self._label_set if label in value)
        if isinstance(value, (RingElement, str)) or not isinstance(value, Iterable):
            return frozenset([self._read_label(value)])
        labels = checks.items(value, "the labels of a site", False)
        return self._label_set.intersection(checks.integer(label, "each label") for label in labels)

    def _read_pile(self, value: object) -> tuple[int, ...]:
        """Check all labels at one site of a zero range process. A single label may stand alone, and 0 for none."""
        if hasattr(value, "__len__"):
            labels = checks.items(value, "the labels of a site", False)
        else:
            labels = [] if value == 0 else [value]
        return tuple(sorted(map(self._read_label, labels), reverse=True))

    def _correlations(self, pairs: Sequence[tuple[int, int]], i: int, j: int, connected: bool) -> list[RingElement]:
        i, j = self._read_site(i), self._read_site(j)
        if checks.flag(connected, "connected"):
            return self._answers(lambda solver: solver.covariances(pairs, i, j))
        return self._answers(lambda solver: solver.correlations(pairs, i, j))

    @interruptible
    def density(self, label: int, site: int = 1) -> RingElement:
        """
        Return the expected number of particles of this label at a site.

        INPUT:

        - ``label`` -- the label of a particle, or 0 for the empty sites of an exclusion process
        - ``site`` -- a site, counted from 1 unless the line is infinite (default: 1)

        EXAMPLES::

            sage: from sage_mlq import TAZRP
            sage: TAZRP([2, 1], 2, [1, 2]).density(2, site=2)
            2/3

        .. SEEALSO:: :meth:`densities`, :meth:`plot_densities`
        """
        asked = self._read_label(label), self._read_site(site)
        return self._one_answer(lambda solver: solver.density(*asked))

    @interruptible
    def correlation(self, a: int, b: int, i: int = 1, j: int = 2, connected: bool = False) -> RingElement:
        """
        Return the expected product of the numbers of labels ``a`` at site ``i`` and ``b`` at site ``j``.

        In an exclusion process this is the probability of both. On a ring with equal rates it takes time
        polynomial in the number of sites.

        INPUT:

        - ``a``, ``b`` -- labels
        - ``i``, ``j`` -- sites, counted from 1 unless the line is infinite (default: 1 and 2)
        - ``connected`` -- whether to subtract the product of the two densities (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: X = TASEP([4, 3, 2, 1], 5)
            sage: X.correlation(2, 1), X.correlation(1, 2)
            (1/10, 1/50)

        .. SEEALSO:: :meth:`correlations`, :meth:`plot_correlations`, :meth:`joint_probability`
        """
        return self._correlations([(self._read_label(a), self._read_label(b))], i, j, connected)[0]

    @interruptible
    def correlations(
        self, i: int = 1, j: int = 2, connected: bool = False
    ) -> dict[tuple[Integer, Integer], RingElement]:
        """
        Return the :meth:`correlation` of each pair of labels at two sites. The entries share their work.

        INPUT:

        - ``i``, ``j`` -- sites, counted from 1 unless the line is infinite (default: 1 and 2)
        - ``connected`` -- whether to subtract the product of the two densities (default: ``False``)

        OUTPUT: a dictionary from pairs of labels to their correlations

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: table = TASEP(range(19, 0, -1), 20).correlations()
            sage: table[13, 6], table[6, 13], sum(table.values())
            (1/400, 7/3800, 1)

        .. SEEALSO:: :meth:`correlation`, :meth:`plot_correlations`, :meth:`joint_probability`
        """
        labels = self._known_labels()
        refuse_above("max_list", len(labels) ** 2, "correlations")
        pairs = list(product(labels, repeat=2))
        return dict(zip(pairs, self._correlations(pairs, i, j, connected)))

    @interruptible
    def joint_probability(self, sites: Mapping[int, object]) -> RingElement:
        """
        Return the probability that each site of the dictionary holds its label.

        In an exclusion process, a set or a range of labels stands for any one of them. In a zero range process, give
        all the labels of a site in a list. Where labels can be merged, `k` sites of an exclusion process cost at most
        `2^k` systems of `k` species, however many species there are.

        INPUT:

        - ``sites`` -- a dictionary from sites, counted from 1 unless the line is infinite, to labels

        EXAMPLES::

            sage: from sage_mlq import TASEP, TAZRP
            sage: TASEP(range(7, 0, -1), 8).joint_probability({1: 2, 2: 4, 3: 7})
            15/12544
            sage: TASEP(range(7, 0, -1), 8).joint_probability({1: range(4, 8), 2: {0, 1}})
            1/8
            sage: TAZRP([2, 1], 3, [1, 2, 3]).joint_probability({1: [2, 1]})
            1/25

        .. SEEALSO:: :meth:`marginal`, :meth:`probability`
        """
        if not isinstance(sites, Mapping):
            raise TypeError(f"sites must be a dictionary from sites to labels, not {checks.brief(sites)}")
        allowed: dict[int, frozenset[Site]] = {}
        for given, value in sites.items():
            site = self._read_site(given)
            own = self._read_allowed(value)
            # Two numbers may name one site of a ring.
            allowed[site] = allowed.get(site, own) & own
        if not (allowed and all(allowed.values())):
            return self._rounded(self._field(int(not allowed)))
        return self._one_answer(lambda solver: solver.among(allowed))

    @interruptible
    def marginal(self, sites: Iterable[SupportsIndex]) -> dict[tuple[Site, ...], RingElement]:
        """
        Return the joint law of some sites. The entries share their work.

        INPUT:

        - ``sites`` -- a list of sites, counted from 1 unless the line is infinite

        OUTPUT: a dictionary from tuples of what these sites hold to probabilities; what cannot occur is left out

        EXAMPLES::

            sage: from sage_mlq import TASEP, TAZRP
            sage: table = TASEP(range(7, 0, -1), 8).marginal([1, 2, 3])
            sage: table[2, 4, 7], sum(table.values())
            (15/12544, 1)
            sage: TAZRP([2, 1], 3, [1, 2, 3]).marginal([1])[(2, 1),]
            1/25

        .. SEEALSO:: :meth:`joint_probability`, :meth:`correlations`
        """
        return self._table(sites, lambda solver, distinct: solver.marginal(distinct))

    def _table(
        self, sites: Iterable[SupportsIndex], law_of: Callable[[Any, Parts], Mapping[State, RingElement]]
    ) -> dict[State, RingElement]:
        """Return a joint law of some sites. ``law_of`` gets it from a solver, for increasing sites."""
        asked = list(map(self._read_site, checks.items(sites, "the sites")))
        distinct = sorted(set(asked))
        places = list(map(distinct.index, asked))
        contents: list[tuple[Site, ...]] = []

        def ask(solver: LocalSolver) -> list[RingElement]:
            table = law_of(solver, tuple(distinct)) if asked else {(): 1}
            found = {tuple(held[place] for place in places): p for held, p in table.items() if p}
            contents[:] = sorted(found)
            return list(map(found.__getitem__, contents))

        values = self._answers(ask)
        return dict(zip(contents, values))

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
        asked = self._read_label(label)
        return self._one_answer(lambda solver: solver.current(asked))

    def plot_correlations(self, i: int = 1, j: int = 2, connected: bool = False, **options: object) -> Graphics:
        """
        Plot the :meth:`correlations` at two sites as a heat map.

        A few entries often outshine all others. The colours then end below those, and the colour bar has a point.

        INPUT:

        - ``i``, ``j`` -- sites, counted from 1 unless the line is infinite (default: 1 and 2)
        - ``connected`` -- whether to subtract the product of the two densities (default: ``False``)
        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP(range(19, 0, -1), 20).plot_correlations(1, 3)
            Graphics object consisting of 1 graphics primitive

        .. SEEALSO:: :meth:`correlation`, :meth:`correlations`, :meth:`joint_probability`
        """
        table = self.correlations(i, j, connected)
        labels = self._known_labels()
        return plots.heat_map([[table[a, b] for b in labels] for a in labels], labels, (i, j), connected, options)

    def plot_correlation_by_distance(
        self,
        a: int,
        b: int,
        distances: Iterable[SupportsIndex] | None = None,
        site: int = 1,
        connected: bool = False,
        **options: object,
    ) -> Graphics:
        """
        Plot the :meth:`correlation` of ``a`` at one site and ``b`` at another, against their distance.

        INPUT:

        - ``a``, ``b`` -- labels
        - ``distances`` -- how far to the right ``b`` stands (default: all other sites of a ring, the sites to the
          right on an open line, and 1 to 30 on the infinite line)
        - ``site`` -- where ``a`` stands (default: 1)
        - ``connected`` -- whether to subtract the product of the two densities (default: ``False``)
        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import TASEP
            sage: TASEP({2: 10, 1: 10}, 30).plot_correlation_by_distance(1, 1, connected=True)
            Graphics object consisting of 1 graphics primitive

        .. SEEALSO:: :meth:`correlation`, :meth:`plot_correlations`
        """
        start = self._read_site(site)
        steps = checks.signed_composition(self._distances(start) if distances is None else distances, "the distances")
        values = [self.correlation(a, b, start, start + step, connected) for step in counted(steps, True)]
        title = f"{'connected ' if connected else ''}correlation of {a} and {b}"
        return plots.by_distance(steps, values, title, options)

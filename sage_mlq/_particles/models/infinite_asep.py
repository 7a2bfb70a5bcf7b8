"""The stationary multispecies ASEP on the integers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property
from inspect import signature
from typing import Any, NoReturn, SupportsIndex, TypeGuard, cast

from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.input.approximations import is_exact
from ..._core.input.maps import into
from ..._core.input.parameters import scalar
from ..._core.input.signs import is_proven_zero, sign_of
from ..._core.interrupts import interruptible
from ..._core.options import refuse_above
from ..._core.progress import counted
from ..._core.types import PartsLike, Scalar
from ..._queues.pictures import layout, windows
from ..._queues.pictures.picture import Picture
from .. import arrays, plots
from ..process import Process
from ..questions import Questions
from ..rates import joined_rates
from ..reading import Reader
from ..solvers.infinite_line import InfiniteLine

Window = tuple[Integer, ...]


def _read_densities(densities: object, reader: Reader) -> tuple[dict[int, RingElement], set[int]]:
    """Return the exact densities, and the labels of those that were floats."""
    if not isinstance(densities, Mapping):
        raise TypeError(f"the densities must be a dictionary from labels to densities, not {checks.brief(densities)}")
    found = {}
    floats = set()
    for key, value in densities.items():
        label = checks.integer(key, "each label", 0)
        what = f"the density of {label}"
        found[label] = reader.rate(value, what)
        if not is_exact(scalar(value, what)):
            floats.add(label)
    return {label: found[label] for label in sorted(found)}, floats


def _scaled_to_one(densities: dict[int, RingElement], floats: Collection[int], bits: int) -> dict[int, RingElement]:
    """Floats that have to add up to 1 may miss it by their last bits. One factor mends that, and keeps their digits."""
    missing = 1 - sum(densities.values())
    of_floats = sum(densities[label] for label in floats)
    slack = of_floats * min(2 * len(densities), 2 ** (bits - 1)) / 2**bits
    if (0 in densities or sign_of(missing) == -1) and sign_of(slack + missing) == sign_of(slack - missing) == 1:
        return {label: own + own * missing / of_floats * (label in floats) for label, own in densities.items()}
    return densities


def _is_length(value: object) -> TypeGuard[SupportsIndex]:
    """An array of NumPy claims to be an integer too."""
    return isinstance(value, SupportsIndex) and not getattr(value, "ndim", 0)


def _only_for_finite(method: Callable[..., object], what: str) -> Callable[..., NoReturn]:
    """Return a method with the name and the signature of one of a finite process, which says why the line lacks it."""

    def refuse(*arguments: object, **named: object) -> NoReturn:
        """
        Raise a ``ValueError``, as every method does that needs a list of all states.

        INPUT: whatever the method of a finite process takes, which is not used

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/2}).states()
            Traceback (most recent call last):
            ...
            ValueError: the infinite line has uncountably many states, so it has no list of states; ...
        """
        raise ValueError(
            f"the infinite line has uncountably many states, so it has no {what}; ask about finitely many sites, with "
            "probability, joint_probability or marginal"
        )

    refuse.__name__, refuse.__qualname__ = method.__name__, f"InfiniteASEP.{method.__name__}"
    cast(Any, refuse).__signature__ = signature(method).replace(return_annotation=NoReturn)
    return refuse


class InfiniteASEP(Questions):
    """
    The stationary multispecies ASEP on the integers, with a given density of each label.

    A larger label swaps with a smaller one on its **left** at rate 1, and on its **right** at rate ``t``. Sites are any
    integers, and the law is the same after a shift. It is that of multiline queues with independent cells, and that of
    the speed process, cut into intervals.

    With more than three labels, the rule for a window and the start of a sample are checked and not proved. See
    :doc:`/infinite`.

    INPUT:

    - ``densities`` -- a dictionary from positive labels to densities, exact or floats; what is left over has the
      label 0
    - ``t`` -- a rate that is not negative, exact or a :doc:`float </decimals>`; a symbolic one stands for a value up
      to 1 (default: 0)

    ALGORITHM: A matrix product for three labels, and a vertex model for more. See :doc:`/routes`.

    REFERENCES: [FM2007]_; [Mar2020]_; [AAV2011]_; [BW2018]_

    EXAMPLES::

        sage: from sage_mlq import InfiniteASEP
        sage: X = InfiniteASEP({1: 1/3, 2: 1/3}, 1/2); X
        InfiniteASEP with the densities {0: 1/3, 1: 1/3, 2: 1/3}, hopping left at rate 1 and right at rate 1/2
        sage: X.probability([0, 1, 2]), X.joint_probability({-1: 1, 1: 1})
        (19/648, 245/1944)

    .. SEEALSO:: :class:`ASEP`, :class:`OpenASEP`
    """

    _solver: InfiniteLine

    def __init__(self, densities: Mapping[int, Scalar], t: Scalar = 0) -> None:
        reader = Reader()
        given, were_floats = _read_densities(densities, reader)
        of_densities = reader.floats()
        self._field, (self._t, *joined) = joined_rates([reader.rate(t, "the rate t"), *given.values()])
        self._given = {label: into(self._field, value) for label, value in zip(given, joined)}
        if of_densities is not None:
            self._given = _scaled_to_one(self._given, were_floats, of_densities.precision())
        holes = self._given.pop(0, None)
        total = self._field.sum(self._given.values())
        excess = sign_of(total - 1)
        if excess == 1:
            raise ValueError(f"the densities add up to {total}, which is more than 1")
        if holes is not None and sign_of(holes + total - 1) != 0:
            raise ValueError(f"the density of 0 is {given[0]}, but the other labels leave {1 - total}")
        self._densities = self._given if excess == 0 else {0: 1 - total, **self._given}
        self._is_mirrored = sign_of(self._t - 1) == 1
        self._answer_in(reader.floats())

    def _arguments(self) -> tuple[object, ...]:
        return self._given, self._t

    def __hash__(self) -> int:
        return hash(tuple(self._given))

    def _description(self) -> str:
        densities = (
            f"the densities {self._densities}" if len(self._densities) <= 12 else f"{len(self._densities)} labels"
        )
        back = f" at rate 1 and right at rate {self._t}" if self._t else ""
        return f"InfiniteASEP with {densities}, hopping left{back}"

    def _new_solver(self) -> InfiniteLine:
        """The stand-ins of irrational rates know neither the size of t, nor whether the densities add up to 1."""
        exact = self._exact
        lowest, *others = self._densities
        densities = {label: exact._densities[label] for label in others}
        densities[lowest] = 1 - exact._field.sum(densities.values())
        return InfiniteLine(densities, exact._t, self._is_mirrored, exact._field)

    def _known_labels(self) -> tuple[Integer, ...]:
        return tuple(map(Integer, self._densities))

    @cached_property
    def _label_set(self) -> frozenset[int]:
        return frozenset([0, *self._densities])

    def _read_site(self, site: object) -> int:
        return checks.integer(site, "the site")

    def _distances(self, site: int) -> range:
        return range(1, 31)

    def _test_densities(self, **options: object) -> None:
        """Check that the correlations of a label with all that can stand beside it add up to its density."""
        tester = self._tester(**options)
        solver = self._solver
        for a in solver.known[:: 1 + len(solver.known) // 10]:
            beside = sum(solver.joint({1: a, 2: b}) for b in solver.known)
            excess = beside - self._exact._densities[a]
            tester.assertTrue(not excess or is_proven_zero(self._meaning(excess)), f"label {a} is off by {excess}")

    def _read_window(self, window: object, what: str = "the window") -> list[int]:
        return list(map(self._read_label, checks.items(window, what)))

    @interruptible
    def probability(self, window: PartsLike) -> RingElement:
        """
        Return the probability that neighbouring sites hold these labels. The cost does not depend on other labels.

        INPUT:

        - ``window`` -- a list of labels, from left to right

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: R.<a, b, t> = QQ[]
            sage: InfiniteASEP({1: a, 2: b}, t).probability([2, 1])
            a*b

        .. SEEALSO:: :meth:`joint_probability`, :meth:`marginal`
        """
        return self.joint_probability(dict(enumerate(self._read_window(window))))

    def densities(self) -> dict[Integer, RingElement]:
        """
        Return the density of each label, which is the same at all sites.

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/2, 5: 1/3}).densities()
            {0: 1/6, 1: 1/2, 5: 1/3}

        .. SEEALSO:: :meth:`density`, :meth:`plot_densities`
        """
        return {Integer(label): self._rounded(value) for label, value in self._densities.items()}

    @interruptible
    def random_state(self, length: SupportsIndex, array: bool = False) -> Window | arrays.Array:
        """
        Return an exact sample of neighbouring sites, with no burn-in. It obeys ``set_random_seed``.

        INPUT:

        - ``length`` -- the number of sites
        - ``array`` -- whether to return a NumPy array of machine integers (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: sample = InfiniteASEP({1: 1/3, 2: 1/3}, 1/2).random_state(1000)
            sage: len(sample), set(sample)
            (1000, {0, 1, 2})

        .. SEEALSO:: :meth:`random_states`, :meth:`random_queue`, :meth:`plot_state`
        """
        sites = checks.integer(length, "the length", 0)
        return self._random_array(sites) if checks.flag(array, "array") else self._solver.random_rows(sites, False)[0]

    def _random_array(self, length: int) -> arrays.Array:
        return arrays.of_labels(self._solver.known)[arrays.of_labels(self._solver.random_species(length, False)[0])]

    @interruptible
    def random_states(
        self, count: SupportsIndex, length: SupportsIndex, array: bool = False
    ) -> list[Window] | arrays.Array:
        """
        Return a list of independent exact samples.

        INPUT:

        - ``count`` -- the number of samples
        - ``length`` -- the number of sites in each
        - ``array`` -- whether to return one NumPy array, with a row for each sample (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: list(map(len, InfiniteASEP({1: 1/3, 2: 1/3}).random_states(2, 5)))
            [5, 5]
            sage: InfiniteASEP({1: 0.3, 2: 0.4}).random_states(2, 5, array=True).shape
            (2, 5)

        .. SEEALSO:: :meth:`random_state`
        """
        number = checks.integer(count, "the number of samples", 0)
        sites = checks.integer(length, "the length", 0)
        refuse_above("max_list", number * max(1, sites), "sites in all samples", "Draw them in batches")
        rounds = counted(range(number), number * sites > 10**6)
        if checks.flag(array, "array"):
            return arrays.stacked(number, [sites], (self._random_array(sites) for _ in rounds))
        return [self._solver.random_rows(sites, False)[0] for _ in rounds]

    @interruptible
    def random_queue(self, length: SupportsIndex) -> tuple[Window, ...]:
        """
        Return the queue behind a sample: the labels of its rows, from the bottom up.

        An empty cell has the smallest label that occurs, which is 0 unless the densities add up to 1. The bottom row is
        what :meth:`random_state` gives from the same seed.

        INPUT:

        - ``length`` -- the number of sites

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: X = InfiniteASEP({1: 1/3, 2: 1/3}, 1/2)
            sage: with seed(1): bottom, top = X.random_queue(100)
            sage: with seed(1): bottom == X.random_state(100)
            True
            sage: set(top)
            {0, 2}

        .. SEEALSO:: :meth:`queue_picture`, :meth:`random_state`
        """
        return tuple(self._solver.random_rows(checks.integer(length, "the length", 0), True))

    def queue_picture(self, queue: Iterable[PartsLike] | SupportsIndex) -> Picture:
        """
        Draw a queue. A ball without a strand has its partner outside the window.

        INPUT:

        - ``queue`` -- a value of :meth:`random_queue`, or the length of a new one

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/4, 2: 1/4, 3: 1/4}).queue_picture(15)
            Picture of 15 sites of an infinite queue

        .. SEEALSO:: :meth:`plot_queue`, :meth:`random_queue`
        """
        given = self.random_queue(queue) if _is_length(queue) else checks.items(queue, "the queue")
        rows = [self._read_window(row, f"row {r} of the queue") for r, row in enumerate(given, 1)]
        if len(set(map(len, rows))) != 1:
            raise ValueError("the queue must have one or more rows, all of one length")
        refuse_above("max_picture", 2 * len(rows) * len(rows[0]), "cells and balls", "Draw a shorter window")
        scene = windows.window_scene(rows, int(self._solver.known[0]), self._is_mirrored, layout.style())
        return Picture._of(scene, f"{len(rows[0])} sites of an infinite queue")

    def plot_queue(self, queue: Iterable[PartsLike] | SupportsIndex, **options: object) -> Graphics:
        """
        Return the :meth:`queue_picture` as a plot.

        INPUT:

        - ``queue`` -- a value of :meth:`random_queue`, or the length of a new one
        - ``options`` -- options of Sage's ``show``, such as ``title`` or ``figsize``

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/3, 2: 1/3}).plot_queue([[0, 2, 1], [2, 0, 0]])
            Graphics object consisting of ... graphics primitives
        """
        return self.queue_picture(queue).plot(**options)

    def plot_state(self, state: PartsLike | SupportsIndex = 500, **options: object) -> Graphics:
        """
        Plot a sample, coloured by label. With more than twelve labels, it draws the label against the site.

        INPUT:

        - ``state`` -- a list of labels, or the length of a new :meth:`random_state` (default: 500)
        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({label: 1/100 for label in range(100)}).plot_state(1000)
            Graphics object consisting of 1 graphics primitive

        .. SEEALSO:: :meth:`random_state`
        """
        window = self.random_state(state) if _is_length(state) else state
        return plots.state(self._read_window(window), options)

    def plot_densities(self, **options: object) -> Graphics:
        """
        Plot the :meth:`densities`, with one bar for each label.

        INPUT:

        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/2, 2: 1/3}).plot_densities()
            Graphics object consisting of 3 graphics primitives
        """
        return plots.bars(self.densities(), options)

    def plot(self, **options: object) -> Graphics:
        """
        Plot a sample of 500 sites, as :meth:`plot_state` does.

        INPUT:

        - ``options`` -- options of Sage's plots, such as ``title``, ``figsize``, ``ymax`` or ``cmap``

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/3, 2: 1/3}).plot()
            Graphics object consisting of 3 graphics primitives
        """
        return self.plot_state(500, **options)

    states = _only_for_finite(Process.states, "list of states")
    number_of_states = _only_for_finite(Process.number_of_states, "number of states")
    rate_matrix = _only_for_finite(Process.rate_matrix, "rate matrix")
    stationary_distribution = _only_for_finite(Process.stationary_distribution, "table of all probabilities")
    weights = _only_for_finite(Process.weights, "weights")
    partition_function = _only_for_finite(Process.partition_function, "partition function")
    transitions = _only_for_finite(Process.transitions, "table of moves")

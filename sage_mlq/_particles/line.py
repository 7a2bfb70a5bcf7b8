"""A stationary process on the integers. A model says what a site holds, and gives its solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from inspect import signature
from typing import Any, Generic, NoReturn, SupportsIndex, TypeGuard, TypeVar, cast

from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import RingElement

from .._core.input import checks
from .._core.interrupts import interruptible
from .._core.options import refuse_above
from .._core.progress import counted
from .._kernels.kinds import Kind
from .._queues.pictures import layout, windows
from .._queues.pictures.picture import Picture
from . import arrays, plots
from .process import Process
from .questions import Questions
from .solvers.infinite_line import InfiniteLine
from .solvers.zero_range_line import ZeroRangeLine
from .system import Site

# What stands at one site.
Held = TypeVar("Held")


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

    refuse.__name__, refuse.__qualname__ = method.__name__, f"Line.{method.__name__}"
    cast(Any, refuse).__signature__ = signature(method).replace(return_annotation=NoReturn)
    return refuse


class Line(Questions, Generic[Held]):
    _solver: InfiniteLine | ZeroRangeLine

    def densities(self) -> dict[Integer, RingElement]:
        raise NotImplementedError

    def _read_window(self, window: object, what: str = "the window") -> Sequence[Site]:
        raise NotImplementedError

    def _random_array(self, length: int) -> arrays.Array:
        raise NotImplementedError

    def _array_shape(self, length: int) -> list[int]:
        raise NotImplementedError

    def _balls(self, row: Sequence[Site]) -> windows.Balls:
        raise NotImplementedError

    def _pairing(self) -> tuple[Kind, bool]:
        """Return the kind of the queue, and whether its balls pair to the left."""
        raise NotImplementedError

    def _read_site(self, site: object) -> int:
        return checks.integer(site, "the site")

    def _distances(self, site: int) -> range:
        return range(1, 31)

    @interruptible
    def probability(self, window: Iterable[Site]) -> RingElement:
        """
        Return the probability that neighbouring sites hold these labels. The cost does not depend on other labels.

        INPUT:

        - ``window`` -- what the sites hold, from left to right: a label for each, or in the TAZRP a list of labels;
          an array from :meth:`random_state` is accepted too

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP, InfiniteTAZRP
            sage: R.<a, b, t> = QQ[]
            sage: InfiniteASEP({1: a, 2: b}, t).probability([2, 1])
            a*b
            sage: InfiniteTAZRP({1: 1/4, 2: 1/4}).probability([[2], [1]])
            1/128

        .. SEEALSO:: :meth:`joint_probability`, :meth:`marginal`
        """
        return self.joint_probability(dict(enumerate(self._read_window(window))))

    @interruptible
    def random_state(self, length: SupportsIndex, array: bool = False) -> tuple[Held, ...] | arrays.Array:
        """
        Return an exact sample of neighbouring sites, with no burn-in. It obeys ``set_random_seed``.

        INPUT:

        - ``length`` -- the number of sites
        - ``array`` -- whether to return a NumPy array of machine integers; in the TAZRP it has a row for each site,
          which counts each label from the smallest up (default: ``False``)

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP, InfiniteTAZRP
            sage: sample = InfiniteASEP({1: 1/3, 2: 1/3}, 1/2).random_state(1000)
            sage: len(sample), set(sample)
            (1000, {0, 1, 2})
            sage: InfiniteTAZRP({1: 1/4, 2: 1/4}, 1/2).random_state(1000, array=True).shape
            (1000, 2)

        .. SEEALSO:: :meth:`random_states`, :meth:`random_queue`, :meth:`plot_state`
        """
        sites = checks.integer(length, "the length", 0)
        return self._random_array(sites) if checks.flag(array, "array") else self._solver.random_rows(sites, False)[0]

    @interruptible
    def random_states(
        self, count: SupportsIndex, length: SupportsIndex, array: bool = False
    ) -> list[tuple[Held, ...]] | arrays.Array:
        """
        Return a list of independent exact samples.

        INPUT:

        - ``count`` -- the number of samples
        - ``length`` -- the number of sites in each
        - ``array`` -- whether to return one NumPy array, whose first index is the sample (default: ``False``)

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
            return arrays.stacked(number, self._array_shape(sites), (self._random_array(sites) for _ in rounds))
        return [self._solver.random_rows(sites, False)[0] for _ in rounds]

    @interruptible
    def random_queue(self, length: SupportsIndex) -> tuple[tuple[Held, ...], ...]:
        """
        Return the queue behind a sample: the labels of its rows, from the bottom up.

        In the ASEP, an empty cell has the smallest label that occurs, which is 0 unless the densities add up to 1. In
        the TAZRP, a cell is a tuple of labels. The bottom row is what :meth:`random_state` gives from the same seed.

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

    def queue_picture(self, queue: Iterable[Iterable[Site]] | SupportsIndex) -> Picture:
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
        balls = list(map(self._balls, rows))
        size = len(rows) * len(rows[0]) + sum(max(len(rows[0]), len(row)) for row in balls)
        refuse_above("max_picture", size, "cells and balls", "Draw a shorter window")
        scene = windows.window_scene(balls, len(rows[0]), *self._pairing(), layout.style())
        return Picture._of(scene, f"{len(rows[0])} site{'s' * (len(rows[0]) != 1)} of an infinite queue")

    def plot_queue(self, queue: Iterable[Iterable[Site]] | SupportsIndex, **options: object) -> Graphics:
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

    def plot_state(self, state: Iterable[Site] | SupportsIndex = 500, **options: object) -> Graphics:
        """
        Plot a sample, coloured by label. With more than twelve labels, it draws the label against the site.

        INPUT:

        - ``state`` -- a list of what the sites hold, or the length of a new :meth:`random_state` (default: 500)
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

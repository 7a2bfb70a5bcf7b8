"""Queues with a chosen pairing, the terms of the Macdonald polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from sage.combinat.tableau import Tableau
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement
from sage.structure.sage_object import SageObject

from ..._core.input import checks, queue_input
from ..._core.input.inexact import any_parameters, any_parameters_of_scalar
from ..._core.integers import integers
from ..._core.interrupts import interruptible
from ..._core.polynomials import from_terms, x_ring
from ..._core.search import leaves
from ..._core.types import PartsLike, Scalar, TableauLike
from ..._engine.points import Point
from ..._kernels.kinds import FERMIONIC, Rows
from ..._sweeps.paired_weights import FactoredWeight, total_weight
from ..pictures.layout import Diagram
from ..rows import ferrari_martin, row_maps, weighted
from . import basics, drawing
from .making import is_queue, make
from .statistics import sage_sites, triples

if TYPE_CHECKING:
    from .classes import MultilineQueue, Queue

# Each pairing, with the row from which it starts.
Steps = tuple[tuple[int, weighted.Step], ...]


class PairingStep(NamedTuple):
    """One pairing of a paired queue, as its method ``steps`` describes it."""

    row: Integer
    source: Integer
    target: Integer
    label: Integer
    free: Integer
    skipped: Integer
    wraps: bool

    def __reduce__(self) -> tuple[object, ...]:
        return PairingStep, tuple(self)


def _in_order(strands: Iterable[tuple[int, ...]]) -> Rows:
    return tuple(sorted(strands, key=lambda strand: (-len(strand), strand)))


def _as_filling(strands: Rows) -> list[list[int]]:
    """The strands are the columns of the filling."""
    return [[s[-r] for s in strands if len(s) >= r] for r in range(1, max(map(len, strands), default=0) + 1)]


def from_strands(strands: Iterable[tuple[int, ...]], n: int, rows: Rows | None = None) -> PairedMultilineQueue:
    """Wrap strands that are known to be valid."""
    paired = object.__new__(PairedMultilineQueue)
    paired._strands = _in_order(strands)
    paired._rows = tuple(tuple(sorted(row)) for row in _as_filling(paired._strands)) if rows is None else rows
    paired._n = n
    return paired


def all_pairings(rows: Rows, n: int) -> Iterator[PairedMultilineQueue]:
    def extend(strands: Rows, earlier: Steps, r: int) -> Iterator[tuple[Rows, Steps, int]]:
        for steps in weighted.pairings([(s[-1], len(s) + r) for s in strands], rows[r - 1]):
            target = {step.source: step.target for step in steps}
            started = sorted(set(rows[r - 1]) - set(target.values()))
            longer = (*((*s, target[s[-1]]) for s in strands), *((column,) for column in started))
            yield longer, (*earlier, *((r + 1, step) for step in steps)), r - 1

    root: tuple[Rows, Steps, int] = ((), (), len(rows))
    for strands, steps, _ in leaves(root, lambda node: extend(*node) if node[2] else None):
        paired = from_strands(strands, n, rows)
        paired._steps = steps
        yield paired


def _nearest_pairing(queue: Queue) -> Rows:
    """Each ball tries its partners from the nearest on, so the first pairing skips none."""
    if not queue._kind.fermionic:
        raise TypeError("only a fermionic queue has pairings at general t")
    return next(queue.all_pairings())._strands


class PairedMultilineQueue(drawing.Drawn, SageObject):
    r"""
    A multiline queue with a chosen pairing, and so a weight in `q` and `t`.

    Labels pair from the largest down. A ball with a free ball directly below must take it, with weight 1.
    Each other ball of label `\ell` in row `r`, from the right, takes any of the `f` free balls. If it skips
    `s` of them going right, its weight is `(1-t) t^s / (1 - q^{\ell-r+1} t^f)`, times `q^{\ell-r+1}` if it
    wraps.

    INPUT:

    - ``strands`` -- for each strand, its columns from its top down to row 1; or the value of :meth:`strands`; or a
      :class:`MultilineQueue`, which gets the one pairing that skips no ball
    - ``n`` -- the number of columns (default: the last column used)

    REFERENCES: [CMW2022]_; at `q = 1`, [Mar2020]_

    EXAMPLES::

        sage: from sage_mlq import PairedMultilineQueue
        sage: P = PairedMultilineQueue([[2, 1], [3]])
        sage: q, t = P.weight().parent().gens()
        sage: P.queue(), P.weight() == (1 - t) * t * q / (1 - q * t^2)
        (MultilineQueue([[1, 3], [2]], n=3), True)

    .. SEEALSO:: :class:`PairedMultilineQueues`, :func:`macdonald_P`
    """

    _kind = FERMIONIC
    _strands: Rows

    rows = basics.rows
    ncols = basics.ncols
    row_sizes = basics.row_sizes
    shape = basics.shape
    content = basics.content
    row_word = basics.row_word
    column_word = basics.column_word
    row_biword = basics.row_biword
    column_biword = basics.column_biword
    to_matrix = basics.to_matrix

    def __init__(self, strands: Queue | Iterable[PartsLike | Iterable[PartsLike]], n: int | None = None) -> None:
        if is_queue(strands):
            n = strands._n if n is None else n
            strands = _nearest_pairing(strands)
        given = checks.items(strands, "the strands", False)
        self._strands = _in_order(self._read_strand(strand, i) for i, strand in enumerate(given, 1))
        self._rows, self._n = queue_input.read_rows(_as_filling(self._strands), n, FERMIONIC)
        self._steps = self._replay_all()

    @staticmethod
    def _read_strand(strand: object, i: int) -> tuple[int, ...]:
        entries = checks.items(strand, f"strand {i}")
        if not entries:
            raise ValueError(f"strand {i} is empty")
        if all(isinstance(entry, (tuple, list)) and len(entry) == 2 for entry in entries):
            if [r for r, _ in entries] != list(range(len(entries), 0, -1)):
                raise ValueError(f"strand {i} does not go down row by row to row 1")
            entries = [column for _, column in entries]
        return tuple(checks.integer(column, f"each column in strand {i}") for column in entries)

    def _replay_all(self) -> Steps:
        return tuple((r, step) for r in range(len(self._rows), 1, -1) for step in self._replay(r))

    @cached_property
    def _steps(self) -> Steps:
        return self._replay_all()

    def _replay(self, r: int) -> list[weighted.Step]:
        """Return the steps from row ``r`` to the row below, if the rule allows them."""
        above = [strand for strand in self._strands if len(strand) >= r]
        target = {strand[-r]: strand[1 - r] for strand in above}

        def as_given(source: int, label: int, free: list[int], start: int) -> list[int]:
            return [(free.index(target[source]) - start) % len(free)] if target[source] in free else []

        for steps in weighted.pairings([(s[-r], len(s)) for s in above], self._rows[r - 2], as_given):
            if all(step.target == target[step.source] for step in steps):
                return list(steps)
        raise ValueError(f"a ball of row {r} has a free ball directly below, and must pair with it")

    def _summary(self) -> str:
        return f"<PairedMultilineQueue with {len(self._rows)} rows, {self._n} columns and {len(self._strands)} strands>"

    def _as_call(self) -> str:
        return f"PairedMultilineQueue({[list(strand) for strand in self._strands]}, n={self._n})"

    def __reduce__(self) -> tuple[object, ...]:
        return PairedMultilineQueue, (self._strands, self._n)

    def _key(self) -> tuple[object, ...]:
        return "paired", self._strands, self._n

    def _statistic(self) -> Integer:
        raise TypeError("only a set of paired queues sums their weights by default; pass a statistic or a weight")

    def _factored_weight(self) -> FactoredWeight:
        q_power = t_power = 0
        binomials = []
        for r, step in self._steps:
            if step.skipped is not None:
                height = step.label - r + 1
                q_power += height * (step.target < step.source)
                t_power += step.skipped
                binomials.append((height, step.free))
        return FactoredWeight(q_power, t_power, tuple(sorted(binomials)))

    def _labelling(self) -> ferrari_martin.Labelling:
        label = {(r, column): len(s) for s in self._strands for r, column in enumerate(reversed(s), 1)}
        place = [{column: i for i, column in enumerate(row)} for row in self._rows]
        links = [
            ferrari_martin.Link(r, place[r - 1][s.source], place[r - 2][s.target], s.label, s.target < s.source)
            for r, s in self._steps
        ]
        labels = tuple(tuple(label[r, column] for column in row) for r, row in enumerate(self._rows, 1))
        return ferrari_martin.Labelling(self._rows, labels, links)

    def _diagram(self) -> Diagram:
        return Diagram(self._rows, self._n, FERMIONIC, self._labelling())

    def queue(self) -> MultilineQueue:
        """
        Return the balls without the pairing.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).queue()
            MultilineQueue([[1, 3], [2]], n=3)
        """
        return make(self._rows, self._n, FERMIONIC, False)

    def strands(self) -> tuple[tuple[tuple[Integer, ...], ...], ...]:
        """
        Return the strands, each as sites (row, column) from the top.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).strands()
            (((2, 2), (1, 1)), ((1, 3),))
        """
        return tuple(tuple(integers((len(s) - i, column)) for i, column in enumerate(s)) for s in self._strands)

    def pairings(self) -> tuple[tuple[Integer, ...], ...]:
        """
        Return (row, label, wraps) for each pairing, in the order in which they are made.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).pairings()
            ((2, 2, 1),)
        """
        return triples(self._labelling().links)

    def steps(self) -> tuple[PairingStep, ...]:
        r"""
        Return a named tuple for each pairing, in the order in which they are made. These give the :meth:`weight`.

        The ball of this ``label`` in the column ``source`` of this ``row`` takes the ball in the column ``target`` of
        the row below. There were ``free`` balls to take, of which it ``skipped`` some going right, and it ``wraps``
        or not. If ``source == target`` it had no choice, and its weight is 1.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).steps()
            (PairingStep(row=2, source=2, target=1, label=2, free=2, skipped=1, wraps=True),)

        .. SEEALSO:: :meth:`pairings`, :meth:`maj`
        """
        return tuple(
            PairingStep._make((*integers((r, source, target, label, free, skipped or 0)), target < source))
            for r, (source, target, label, free, skipped) in self._steps
        )

    def maj(self) -> Integer:
        """
        Return the sum of label - row + 1 over the pairings that wrap, the power of `q` in the weight's numerator.

        It is the major index of :meth:`to_filling`, and need not be that of :meth:`queue`.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: P = PairedMultilineQueue([[2, 1], [3]])
            sage: P.maj(), P.queue().maj()
            (1, 0)

        .. SEEALSO:: :meth:`steps`, :meth:`weight`
        """
        return Integer(self._factored_weight().q_power)

    def is_nonwrapping(self) -> bool:
        """
        Return whether no pairing wraps. Only such queues count at `q = 0`.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).is_nonwrapping(), PairedMultilineQueue([[1, 2]]).is_nonwrapping()
            (False, True)
        """
        return not self.maj()

    def shift(self, k: int = 1) -> PairedMultilineQueue:
        """
        Move every ball ``k`` columns to the right, round the ring. Each keeps its partner.

        INPUT:

        - ``k`` -- an integer; a negative one moves to the left (default: 1)

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).shift()
            PairedMultilineQueue([[3, 2], [1]], n=3)
        """
        k = checks.integer(k, "the shift k")
        return from_strands((row_maps.shifted(strand, self._n, k) for strand in self._strands), self._n)

    def to_filling(self) -> Tableau:
        r"""
        Return the filling whose columns are the strands, bottom row first. It has the same major index.

        Longer strands come first, and equal ones go by the column of their top ball. If the parts of the shape
        `\lambda` differ, the number of skipped balls is `n(\lambda)` minus :func:`~sage_mlq.filling_quinv`.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue, filling_maj
            sage: F = PairedMultilineQueue([[2, 1], [3]]).to_filling()
            sage: F, filling_maj(F)
            ([[1, 3], [2]], 1)

        .. SEEALSO:: :meth:`from_filling`
        """
        return Tableau(map(integers, _as_filling(self._strands)))

    @classmethod
    def from_filling(cls, filling: TableauLike, n: int | None = None) -> PairedMultilineQueue:
        """
        Return the paired queue of a filling. This undoes :meth:`to_filling`.

        INPUT:

        - ``filling`` -- a ``Tableau`` or a list of rows of positive integers, bottom row first
        - ``n`` -- the number of columns (default: the largest entry)

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue.from_filling([[1, 3], [2]])
            PairedMultilineQueue([[2, 1], [3]], n=3)

        .. SEEALSO:: :meth:`to_filling`
        """
        rows = checks.filling(filling, "the filling")
        strands = tuple(
            tuple(row[j] for row in reversed(rows) if j < len(row)) for j in range(len(rows[0]) if rows else 0)
        )
        paired = cls(strands, n)
        if paired._strands != strands:
            raise ValueError(
                "the columns of one height must increase in their top entries; with these columns, the filling is "
                f"{checks.brief(_as_filling(paired._strands))}"
            )
        return paired

    def labels(self) -> tuple[tuple[Integer, ...], ...]:
        """
        Return the label at each site of each row, from the bottom up, with 0 at an empty site.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).labels()
            ((2, 0, 1), (0, 2, 0))
        """
        labelled = zip(self._rows, self._labelling().labels)
        return tuple(
            sage_sites(ferrari_martin.by_site(zip(row, labels), self._n, FERMIONIC)) for row, labels in labelled
        )

    def projection(self) -> tuple[Integer, ...]:
        """
        Return the labels of row 1, a state of the ASEP.

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).projection()
            (2, 0, 1)
        """
        return self.labels()[0] if self._rows else self.queue().projection()

    @interruptible
    @any_parameters_of_scalar
    def weight(self, q: Scalar | None = None, t: Scalar | None = None) -> RingElement:
        """
        Return the product of the weights of the pairings.

        INPUT:

        - ``q``, ``t`` -- as in :func:`~sage_mlq.macdonald_P`

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).weight(1, 1/2)
            1/3

        .. SEEALSO:: :meth:`monomial`
        """
        return total_weight({self._factored_weight(): 1}, Point.read(q, t, in_field=True))

    @interruptible
    @any_parameters
    def monomial(self, q: Scalar | None = None, t: Scalar | None = None) -> MPolynomial:
        """
        Return the weight times `x^M`. These sum to :func:`~sage_mlq.macdonald_P`.

        INPUT:

        - ``q``, ``t`` -- as in :func:`~sage_mlq.macdonald_P`

        EXAMPLES::

            sage: from sage_mlq import PairedMultilineQueue
            sage: PairedMultilineQueue([[2, 1], [3]]).monomial(1, 1/2)
            1/3*x0*x1*x2

        .. SEEALSO:: :meth:`weight`
        """
        weight = self.weight(q, t)
        return from_terms(x_ring(weight.parent(), self._n), {self.content(): weight})

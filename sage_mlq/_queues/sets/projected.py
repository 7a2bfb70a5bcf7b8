"""The subsets of a set of queues whose bottom labels are given, are at most given ones, or read a word."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from operator import eq, methodcaller
from typing import TYPE_CHECKING, Any, NamedTuple

from sage.graphs.digraph import DiGraph
from sage.plot.graphics import Graphics
from sage.structure.parent import Parent

from ..._core.input import checks
from ..._core.input.checks import brief
from ..._core.partitions import arrangements_at_most, conjugate, is_at_most, sort, spread_over
from ..._core.types import Parts, PartsLike
from ..._kernels.kinds import FERMIONIC, Kind, Rows
from ..._sweeps.finite_set import FiniteSet, Member
from ..._sweeps.terms import Terms
from ..._sweeps.views import View
from ..rows import ferrari_martin, row_maps
from ..rows.preimages import Line
from ..rows.ranking.by_projection import WithProjection
from ..rows.ranking.strands import StrandsAbove
from ..single import basics
from ..single.classes import Queue
from . import crystal

if TYPE_CHECKING:
    from .pairings import PairedMultilineQueues
    from .parents import QueueSet, SetByRows

# What stands at each site of row 1: a label, or where a site holds many, their labels from the largest down.
Labels = tuple[Any, ...]


class Condition(NamedTuple):
    """What the bottom labels have to do with a composition mu."""

    method: str
    words: str
    view: str  # its name in a checkpoint
    holds: Callable[[Parts, Parts], bool]  # takes the labels and mu
    bottoms: Callable[[Parts, int], Iterable[Parts]]  # takes mu and the number of columns


EQUAL = Condition("with_projection", "projection", "projection", eq, lambda mu, _: [mu])
AT_MOST = Condition(
    "with_projection_at_most",
    "projection at most",
    "at most projection",
    is_at_most,
    lambda mu, _: arrangements_at_most(mu),
)
READS = Condition(
    "with_bottom_word", "bottom word", "bottom word", lambda labels, mu: tuple(filter(None, labels)) == mu, spread_over
)


def _line(mu: Labels) -> Line:
    piles = enumerate((site if isinstance(site, tuple) else (site,) for site in mu), 1)
    return tuple((column, label) for column, pile in piles for label in reversed(pile) if label)


def check_labels(source: SetByRows | PairedMultilineQueues, mu: Labels, condition: Condition) -> Labels:
    """In type C a label has a sign."""
    if condition is not READS and len(mu) != source._n:
        raise ValueError(f"the projection has length {len(mu)}, but the queues have {source._n} columns")
    if sort([abs(label) for _, label in _line(mu)]) != conjugate(sort(source._sizes)):
        what = "the bottom word" if condition is READS else "the projection"
        raise ValueError(f"{what} {brief(list(mu))} does not rearrange the shape {source.shape()}")
    return mu


def _read_pile(site: object, column: int) -> Parts:
    what = f"site {column} of the projection"
    return sort(checks.strong_composition(checks.items(site, f"{what}, which holds many labels,", False), what))


def read_labels(
    source: SetByRows | PairedMultilineQueues, given: PartsLike, condition: Condition, kind: Kind = FERMIONIC
) -> Labels:
    mu: Labels
    if condition is READS:
        mu = checks.strong_composition(given, "the bottom word")
    elif kind.fermionic:
        mu = checks.composition(given, "the projection")
    else:
        mu = tuple(_read_pile(site, c) for c, site in enumerate(checks.items(given, "the projection"), 1))
    return check_labels(source, mu, condition)


class ByBottomLabels(View[Member]):
    """The members of a set whose bottom labels meet a condition, picked out one by one."""

    shape = basics.shape
    row_sizes = basics.row_sizes
    ncols = basics.ncols

    def __init__(
        self, source: SetByRows | PairedMultilineQueues, mu: Labels, condition: Condition, facade: Parent | bool
    ) -> None:
        self._mu = mu
        self._condition = condition
        self._sizes = source._sizes
        self._n = source._n
        super().__init__(source, facade)

    def _bottom_labels(self, member: Any) -> Labels:
        return member.projection()

    def _holds(self, member: Member) -> bool:
        return self._condition.holds(self._bottom_labels(member), self._mu)

    def __contains__(self, value: object) -> bool:
        return value in self._source and self._holds(self._source(value))

    def _convert(self, value: object) -> Member:
        return self._source(value)

    def _elements(self, source: Iterator[Member]) -> Iterator[Member]:
        return filter(self._holds, source)

    def _description(self) -> dict[str, object]:
        return {**self._source._description(), "view": self._condition.view, "projection": self._mu}

    def _terms(self) -> Terms:
        return self._source._terms()

    def _repr_(self) -> str:
        return f"{self._source} with {self._condition.words} {list(self._mu)}"

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller(self._condition.method, self._mu), (self._source,)

    def _key(self) -> tuple[object, ...]:
        return self._source, self._mu, self._condition.method


class Built(ByBottomLabels[Member]):
    """A subset that an ``_enumerator`` builds upwards from its labels, so that its source is never walked."""

    _enumerator: WithProjection | StrandsAbove
    _ranks = FiniteSet._ranks
    _stretch = FiniteSet._stretch
    _refuse_walk = FiniteSet._refuse_walk

    def _wrap(self, plain: Rows) -> Member:
        raise NotImplementedError

    def _plain(self, member: Member) -> Rows:
        raise NotImplementedError

    def _iterate(self, start: int) -> Iterator[Member]:
        return map(self._wrap, self._enumerator.iterate(start))

    def _count(self, most: int | None = None) -> int:
        return self._enumerator.count(most)

    def _rank(self, element: Member) -> int:
        return self._enumerator.rank(self._plain(self(element)))

    def _is_count_partial(self) -> bool:
        return True


class InCrystal(ByBottomLabels[Member]):
    """A subset of a set that may be a crystal."""

    def classical(self) -> InCrystal[Member]:
        """
        Return the same subset of the classical crystal, whose graph has no arrows of index 0.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: S = MultilineQueues([2], 2).with_projection_at_most([0, 2])
            sage: S.digraph().size(), S.classical().digraph().size()
            (4, 2)
        """
        crystal.require_crystal(self._source)
        return getattr(self._source.classical(), self._condition.method)(self._mu)

    def digraph(self, subset: Iterable[Member] | None = None, index_set: PartsLike | None = None) -> DiGraph:
        """
        Return the part of the crystal graph that lies in this set. The input is that of the whole set's ``digraph``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: G = MultilineQueues([2, 1], 3, nonwrapping=True).with_projection_at_most([0, 2, 1]).digraph()
            sage: G.order(), G.size()
            (5, 4)
        """
        return crystal.digraph(self._source, self if subset is None else map(self, subset), index_set)

    def plot(self, **kwds: object) -> Graphics:
        """
        Plot :meth:`digraph`, with options of Sage's ``show``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2], 2).with_projection([0, 2]).plot()
            Graphics object consisting of ... graphics primitives
        """
        return crystal.plot(self, **kwds)


class QueuesByProjection(InCrystal[Queue]):
    def _bottom_labels(self, member: Queue) -> Labels:
        return ferrari_martin.projection(row_maps.straighten(member._rows, member._kind), member._n, member._kind)


class BuiltFromProjection(Built[Queue], QueuesByProjection):
    """These are straight queues without restrictions."""

    _source: QueueSet

    @cached_property
    def _enumerator(self) -> WithProjection:  # type: ignore[override]
        return WithProjection(len(self._sizes), self._n, self._source._kind, self._bottoms)

    def _bottoms(self) -> Iterator[Line]:
        return map(_line, self._condition.bottoms(self._mu, self._n))

    def _wrap(self, plain: Rows) -> Queue:
        return self._source._wrap(plain)

    def _plain(self, member: Queue) -> Rows:
        return member._rows


def _subset(source: QueueSet, given: PartsLike, condition: Condition) -> QueuesByProjection:
    mu = read_labels(source, given, condition, source._kind)
    is_picked = source._twisted or source._is_restricted() or len(mu) > source._n
    return (QueuesByProjection if is_picked else BuiltFromProjection)(source, mu, condition, facade=source)


def with_projection(self: QueueSet, mu: PartsLike) -> QueuesByProjection:
    """
    Return the lazy set of the queues whose bottom labels are ``mu``.

    Fermionic ones sum to :func:`~sage_mlq.asep_polynomial` at `t = 0`, and the nonwrapping ones to the Demazure atom.
    Bosonic ones sum at `q = 1` to the weight of a state of the :class:`~sage_mlq.TAZRP`. The subset of a crystal has
    ``digraph`` and ``plot``.

    INPUT:

    - ``mu`` -- a list of `n` labels, which rearranges the shape padded with zeros; a bosonic site has a list of labels

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueues, MultilineQueues
        sage: S = MultilineQueues([2, 1], 3).with_projection([2, 1, 0])
        sage: S.cardinality(), S.generating_function()
        (2, x0^2*x1 + q*x0*x1*x2)
        sage: BosonicMultilineQueues([2, 1], 2).with_projection([[2], [1]]).list()
        [BosonicMultilineQueue([[1, 2], [2]], n=2)]

    .. SEEALSO:: :meth:`with_projection_at_most`
    """
    return _subset(self, mu, EQUAL)


def with_projection_at_most(self: QueueSet, mu: PartsLike) -> QueuesByProjection:
    r"""
    Return the lazy set of the queues whose bottom labels `\nu` are at most ``mu``.

    That is, for each `k` the first `k` entries of `\nu`, sorted, are each at least those of `\mu`. These queues sum
    to :func:`~sage_mlq.nonsymmetric_macdonald` at `t = 0`, and the nonwrapping ones to the key polynomial. Those are a
    Demazure crystal, which ``digraph`` draws.

    INPUT:

    - ``mu`` -- a list of `n` labels, which rearranges the shape padded with zeros

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: MultilineQueues([2, 1], 3, nonwrapping=True).with_projection_at_most([2, 0, 1]).generating_function()
        x0^2*x1 + x0^2*x2

    .. SEEALSO:: :meth:`with_projection`
    """
    return _subset(self, mu, AT_MOST)


def with_bottom_word(self: QueueSet, gamma: PartsLike) -> QueuesByProjection:
    """
    Return the lazy set of the queues whose bottom labels read ``gamma``, once the empty sites are left out.

    They sum to :func:`~sage_mlq.quasisymmetric_macdonald` at `t = 0`.

    INPUT:

    - ``gamma`` -- a rearrangement of the shape

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, quasisymmetric_macdonald
        sage: queues = MultilineQueues([2, 1], 3).with_bottom_word([1, 2])
        sage: queues.cardinality()
        4
        sage: queues.generating_function(q=2) == quasisymmetric_macdonald([1, 2], 3, 2, 0)
        True
    """
    return _subset(self, gamma, READS)

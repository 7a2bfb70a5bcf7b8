"""The classes of sets of queues."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex, TypeVar, no_type_check

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.dynamic_class import DynamicMetaclass
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks, queue_input
from ..._core.options import options
from ..._core.partitions import conjugate, sort, trimmed
from ..._core.polynomials import refuse_monomials
from ..._core.types import Parts, PartsLike
from ..._kernels.kinds import Kind, Rows
from ..._sweeps.finite_set import FiniteSet
from ..._sweeps.terms import Terms
from ..rows import crystal_maps, row_maps
from ..rows.ranking.enumerators import Enumerator, enumerator
from ..rows.ranking.products import all_rows
from ..single import basics
from ..single.base import QueueBase
from ..single.classes import (
    BosonicMultilineQueue,
    MultilineQueue,
    Queue,
    SuperMultilineQueue,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
)
from ..single.kinds import supersymmetric
from ..single.making import maker
from . import crystal, projected
from .tally import tally

if TYPE_CHECKING:
    from typing_extensions import Self


AnyQueue = TypeVar("AnyQueue", bound=QueueBase)
SameSet = TypeVar("SameSet", bound="UniformQueueSet")


class SetByRows(UniqueRepresentation, FiniteSet[AnyQueue]):
    """The queues with given row sizes. An ``_enumerator`` counts and ranks their rows, and ``_wrap`` makes a queue."""

    Element: ClassVar[Any]
    options = options
    _sizes: Parts
    _n: int
    _enumerator: Enumerator
    _wrap: Callable[[Rows], AnyQueue]
    _content: Parts | None
    _nonwrapping: bool
    _is_restricted_to_classical: bool  # whether this is the whole set without the crystal operators of index 0

    shape = basics.shape
    row_sizes = basics.row_sizes
    ncols = basics.ncols

    @classmethod
    def _unique(cls, *data: object) -> Self:
        # Sage makes the class of a parent anew to give it the methods of its category.
        return UniqueRepresentation.__classcall__(cls.__base__ if isinstance(cls, DynamicMetaclass) else cls, *data)

    def _restrict(self, content: Parts | None, nonwrapping: bool, classical: bool) -> None:
        self._content = content
        self._nonwrapping = nonwrapping
        self._is_restricted_to_classical = classical
        as_crystal = crystal.CLASSICAL if self._is_classical() else crystal.AFFINE
        Parent.__init__(self, category=as_crystal if self._is_crystal() else FiniteEnumeratedSets())

    def _data(self) -> tuple[object, ...]:
        """Return the arguments of ``__init__`` that come before the restrictions."""
        raise NotImplementedError

    def _is_whole(self) -> bool:
        return not (self._is_restricted() or self._is_restricted_to_classical)

    def _whole(self, nonwrapping: bool = False) -> Self:
        """Return the set with the same row sizes and without restrictions, or with only this one."""
        if self._is_whole() and not nonwrapping:
            return self
        return self._unique(*self._data(), None, nonwrapping, False)

    def _is_crystal(self) -> bool:
        return self._n >= 2 and self._content is None

    def _is_classical(self) -> bool:
        return self._nonwrapping or self._is_restricted_to_classical

    def _is_restricted(self) -> bool:
        return self._nonwrapping or self._content is not None

    def _is_count_partial(self) -> bool:
        return self._content is not None

    def _is_ranked_by_formula(self) -> bool:
        return not self._is_restricted()

    def _arguments(self) -> tuple[type, tuple[object, ...]]:
        """Return the public class and the arguments that make this set."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[object, ...]:
        return (methodcaller("classical"), (self._whole(),)) if self._is_restricted_to_classical else self._arguments()

    def _name(self) -> str:
        raise NotImplementedError

    def _repr_(self) -> str:
        return self._name() + ", as a classical crystal" * self._is_restricted_to_classical

    def _description_of_rows(self) -> dict[str, object]:
        raise NotImplementedError

    def _description(self) -> dict[str, object]:
        """Name this set in a checkpoint. The keys are part of that format."""
        return self._description_of_rows() | ({"crystal": "classical"} if self._is_restricted_to_classical else {})

    def _iterate(self, start: int) -> Iterator[AnyQueue]:
        return map(self._wrap, self._enumerator.iterate(start))

    def _count(self, most: int | None = None) -> int:
        return self._enumerator.count(most)

    def _rank(self, element: object) -> int:
        return self._enumerator.rank(self(element)._rows)

    def _random(self) -> AnyQueue:
        return self._wrap(self._enumerator.random())

    def __contains__(self, value: object) -> bool:
        try:
            return isinstance(value, (self.Element, list, tuple)) and bool(self(value))
        except (TypeError, ValueError):
            return False

    def __call__(self, value: object) -> AnyQueue:
        # Sage's conversion would cache a map, and so a reference, for each parent that it has seen.
        return self._element_constructor_(value)


class QueueSet(SetByRows[Queue]):
    """The queues of one kind with given row sizes, perhaps restricted."""

    _kind: Kind
    _twisted: bool

    @classmethod
    def _restricted(cls, sizes: Parts, n: int, kind: Kind, content: PartsLike | None, nonwrapping: bool) -> Self:
        queue_input.refuse_balls(sizes)
        if content is not None:
            content = trimmed(checks.composition(content, "the content"))
            if len(content) > n:
                raise ValueError(f"the content has balls in column {len(content)}, which is past n = {n}")
            if sum(content) != sum(sizes):
                raise ValueError(f"the content has {sum(content)} balls, but the rows have {sum(sizes)}")
        return cls._unique(sizes, n, kind, content, checks.flag(nonwrapping, "nonwrapping"), False)

    @no_type_check  # Calls of the class go to __classcall_private__, whose arguments are not these.
    def __init__(
        self, sizes: Parts, n: int, kind: Kind, content: Parts | None, nonwrapping: bool, classical: bool
    ) -> None:
        self._sizes = sizes
        self._n = n
        self._kind = kind
        self._twisted = self.Element._twisted
        self._restrict(content, nonwrapping, classical)
        self._wrap = maker(self)

    def _data(self) -> tuple[object, ...]:
        return self._sizes, self._n, self._kind

    def _is_crystal(self) -> bool:
        return super()._is_crystal() and not self._kind.is_mixed

    @cached_property
    def _enumerator(self) -> Enumerator:  # type: ignore[override]
        return enumerator(self._sizes, self._n, self._kind, self._content, self._nonwrapping)

    def _description_of_rows(self) -> dict[str, object]:
        return {
            "kind of queue": self._kind.name,
            "twistedness": self._twisted,
            "list of row sizes": self._sizes,
            "number of columns": self._n,
            "content": self._content,
            "nonwrapping restriction": self._nonwrapping,
        }

    def _terms(self) -> Terms:
        return Terms(self._n)

    def _refuse_monomials(self) -> None:
        if not self._is_restricted() and not self.is_empty():
            # Queues that differ in one row alone have different contents.
            widest = (all_rows([size], self._n, self._kind).count() for size in set(self._sizes))
            refuse_monomials(max(widest, default=0), True)

    def _compiled_sum(self, q: RingElement) -> MPolynomial | None:
        if self._is_restricted() or self.is_empty():
            return None
        twisted = self._twisted and (not self._kind.is_mixed or self._sizes != sort(self._sizes))
        return tally(self._sizes, self._n, self._kind, twisted, q)

    def _arguments(self) -> tuple[type, tuple[object, ...]]:
        parts = self._sizes if self._twisted else conjugate(self._sizes)
        arguments = parts, self._n, self._content, self._nonwrapping, *self._kind.arguments().values()
        return set_class(self._kind, self._twisted), arguments

    def _name(self) -> str:
        kind = self._kind
        words = ["nonwrapping"] * self._nonwrapping
        words += ["supersymmetric"] if kind.is_mixed else ["twisted"] * self._twisted + ["bosonic"] * kind.bosonic
        text = " ".join([*words, "multiline queues"]).capitalize()
        text += f" with row sizes {_listed(self._sizes)}" if self._twisted else f" of shape {_listed(self.shape())}"
        text += f" on {self._n} column{'s' * (self._n != 1)}"
        if self._content is not None:
            text += f" with content {_listed(self._content)}"
        if kind.is_mixed:
            return f"{text}, bosonic in the columns {_listed(sorted(kind.marked))}"
        return text + (f", pairing {kind.direction}" if kind.bosonic else "")

    def _objection(self, rows: Rows, n: int, kind: Kind) -> str | None:
        if kind != self._kind:
            return "it is of another kind, direction or bosonic columns"
        if n != self._n:
            return f"it has n = {n}"
        if row_maps.sizes(rows) != self._sizes:
            return f"it has the row sizes {_listed(row_maps.sizes(rows))}, not {_listed(self._sizes)}"
        if self._content is not None and row_maps.content(rows, len(self._content)) != self._content:
            return "it has another content"
        if self._nonwrapping and not row_maps.is_nonwrapping(rows, kind):
            return "it wraps"
        return None

    def __contains__(self, value: object) -> bool:
        value = crystal_maps.unwrapped(value)
        if isinstance(value, Queue):
            return self._objection(value._rows, value._n, value._kind) is None
        return super().__contains__(value)

    def _element_constructor_(self, value: object) -> Queue:
        kind = self._kind
        value = crystal_maps.unwrapped(value)
        if isinstance(value, Queue):
            if value.parent() is self:
                return value
            rows, n, kind = value._rows, value._n, value._kind
        elif crystal_maps.is_crystal_element(value):
            rows, n = crystal_maps.from_crystal(value, kind, self._sizes)
        else:
            rows, n = queue_input.read_rows(value, self._n, kind)
        if not self._twisted:
            rows = rows[: len(trimmed(row_maps.sizes(rows)))]
        if objection := self._objection(rows, n, kind):
            raise ValueError(f"the queue {checks.brief(rows)} is not among the {str(self).lower()}: {objection}")
        return self._wrap(rows)


def _listed(parts: Sequence[int]) -> str:
    return str(list(parts)) if len(parts) <= 40 else f"{str(list(parts[:10]))[:-1]}, ... ({len(parts)} parts)]"


class UniformQueueSet(QueueSet):
    """A set of queues whose columns are all alike, which may be a crystal."""

    with_projection = projected.with_projection
    module_generators = cached_property(crystal.module_generators)
    cartan_type = crystal.cartan_type
    highest_weight_vectors = crystal.highest_weight_vectors
    lowest_weight_vectors = crystal.lowest_weight_vectors
    connected_components_generators = crystal.connected_components_generators
    one_dimensional_configuration_sum = crystal.one_dimensional_configuration_sum
    digraph = crystal.digraph
    plot = crystal.plot
    classically_highest_weight_vectors = crystal.highest_weight_vectors
    classical = crystal.classical
    _by_weight = crystal.by_weight
    _weight_of = crystal.weight_of
    _with_maj_as_energy = crystal.with_maj_as_energy
    _latex_ = crystal.as_latex

    @classmethod
    def _read(
        cls, parts: PartsLike, n: SupportsIndex, content: PartsLike | None, nonwrapping: bool, direction: str | None
    ) -> Self:
        kind = cls.Element._read_kind(direction)
        if cls.Element._twisted:
            sizes = checks.composition(parts, "the row sizes")
        else:
            hint = f"; for row sizes in any order use {set_class(kind, True).__name__}"
            sizes = conjugate(checks.partition(parts, hint=hint))
        return cls._restricted(sizes, checks.columns(n), kind, content, nonwrapping)


class MultilineQueues(UniformQueueSet):
    r"""
    The multiline queues of a shape `\lambda` on `n` columns. Row `j` has `\lambda'_j` balls.

    INPUT:

    - ``shape`` -- a partition
    - ``n`` -- the number of columns; the set is empty if the shape has more parts
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps

    This is a finite enumerated set. Without restrictions its order is lexicographic in the rows. For
    `n \geq 2` and no fixed content it is a crystal: of type `A_{n-1}^{(1)}`, or if nonwrapping `B(\lambda)`.

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues
        sage: P = MultilineQueues([2, 1], 3); P
        Multiline queues of shape [2, 1] on 3 columns
        sage: P.cardinality(), P([[1, 3], [2]]).maj()
        (9, 0)
        sage: MultilineQueues([2, 1], 3, content=[1, 1, 1]).generating_function()
        (q + 2)*x0*x1*x2
        sage: TestSuite(P).run()

    .. SEEALSO:: :class:`MultilineQueue`, :class:`TwistedMultilineQueue`, :class:`BosonicMultilineQueue`
    """

    Element = MultilineQueue
    with_projection_at_most = projected.with_projection_at_most
    with_bottom_word = projected.with_bottom_word

    @staticmethod
    def __classcall_private__(
        cls: type[SameSet], shape: PartsLike, n: int, content: PartsLike | None = None, nonwrapping: bool = False
    ) -> SameSet:
        return cls._read(shape, n, content, nonwrapping, None)


class TwistedMultilineQueues(UniformQueueSet):
    """
    The twisted multiline queues with these row sizes, from the bottom up. A size may be 0.

    The methods are those of :class:`MultilineQueues`.

    INPUT:

    - ``row_sizes`` -- the number of balls in each row, from the bottom up
    - ``n`` -- the number of columns
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps (default: ``False``)

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, TwistedMultilineQueues
        sage: P = TwistedMultilineQueues([1, 0, 2], 3)
        sage: P.generating_function() == MultilineQueues([2, 1], 3).generating_function()
        True

    .. SEEALSO:: :class:`BosonicMultilineQueues`, :class:`TwistedBosonicMultilineQueues`, :class:`MultilineQueues`
    """

    Element = TwistedMultilineQueue
    with_projection_at_most = projected.with_projection_at_most
    with_bottom_word = projected.with_bottom_word

    @staticmethod
    def __classcall_private__(
        cls: type[SameSet], row_sizes: PartsLike, n: int, content: PartsLike | None = None, nonwrapping: bool = False
    ) -> SameSet:
        return cls._read(row_sizes, n, content, nonwrapping, None)


class BosonicMultilineQueues(UniformQueueSet):
    r"""
    The bosonic multiline queues of a shape `\lambda`, pairing strictly in the ``direction``.

    The nonwrapping ones form the crystal `B(\lambda')`. The methods are those of :class:`MultilineQueues`.

    INPUT:

    - ``shape`` -- a partition; row `j` has as many balls as it has parts of size at least `j`
    - ``n`` -- the number of columns
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps (default: ``False``)
    - ``direction`` -- ``'left'`` (default) or ``'right'``, the side on which a ball looks for its partner

    EXAMPLES::

        sage: from sage_mlq import BosonicMultilineQueues
        sage: P = BosonicMultilineQueues([2, 1], 2); P
        Bosonic multiline queues of shape [2, 1] on 2 columns, pairing left
        sage: P.generating_function()
        x0^3 + (q + 1)*x0^2*x1 + (q + 1)*x0*x1^2 + x1^3

    .. SEEALSO:: :class:`TwistedMultilineQueues`, :class:`TwistedBosonicMultilineQueues`, :class:`MultilineQueues`
    """

    Element = BosonicMultilineQueue

    @staticmethod
    def __classcall_private__(
        cls: type[SameSet],
        shape: PartsLike,
        n: int,
        content: PartsLike | None = None,
        nonwrapping: bool = False,
        direction: str = "left",
    ) -> SameSet:
        return cls._read(shape, n, content, nonwrapping, direction)


class TwistedBosonicMultilineQueues(UniformQueueSet):
    """
    The twisted bosonic multiline queues with these row sizes, from the bottom up.

    INPUT:

    - ``row_sizes`` -- the number of balls in each row, from the bottom up
    - ``n`` -- the number of columns
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps (default: ``False``)
    - ``direction`` -- ``'left'`` (default) or ``'right'``, the side on which a ball looks for its partner

    EXAMPLES::

        sage: from sage_mlq import TwistedBosonicMultilineQueues
        sage: TwistedBosonicMultilineQueues([1, 2], 2, nonwrapping=True).cardinality()
        2

    .. SEEALSO:: :class:`TwistedBosonicMultilineQueue`, :class:`BosonicMultilineQueue`
    """

    Element = TwistedBosonicMultilineQueue

    @staticmethod
    def __classcall_private__(
        cls: type[SameSet],
        row_sizes: PartsLike,
        n: int,
        content: PartsLike | None = None,
        nonwrapping: bool = False,
        direction: str = "left",
    ) -> SameSet:
        return cls._read(row_sizes, n, content, nonwrapping, direction)


class SuperMultilineQueues(QueueSet):
    r"""
    The supersymmetric queues with these row sizes, from the bottom up and in any order.

    Let `X` be the variables of the ``bosonic_columns``, `Y` the others, and `\mu` the sorted row sizes. Then
    `\sum q^{maj} x^M = Q'_\mu[X + \omega Y]`, where `p_k` stands for `p_k(X) + (-1)^{k-1} p_k(Y)`. The nonwrapping
    queues sum to the hook Schur function `s_\mu[X + \omega Y]`. The methods are those of :class:`MultilineQueues`,
    except that this is no crystal and has no projections.

    INPUT:

    - ``row_sizes`` -- the number of balls in each row, from the bottom up
    - ``n`` -- the number of columns
    - ``bosonic_columns`` -- the columns that may hold several balls of a row
    - ``content`` -- if given, the number of balls in each column
    - ``nonwrapping`` -- whether to keep only the queues in which no pairing wraps (default: ``False``)

    EXAMPLES::

        sage: from sage_mlq import SuperMultilineQueues
        sage: P = SuperMultilineQueues([1, 2], 2, [2]); P
        Supersymmetric multiline queues with row sizes [1, 2] on 2 columns, bosonic in the columns [2]
        sage: P.generating_function()
        x0^2*x1 + (q + 1)*x0*x1^2 + q*x1^3
        sage: SuperMultilineQueues([2, 1], 2, [2], nonwrapping=True).generating_function()
        x0^2*x1 + x0*x1^2

    .. SEEALSO:: :class:`SuperMultilineQueue`
    """

    Element = SuperMultilineQueue
    bosonic_columns = supersymmetric.bosonic_columns

    @staticmethod
    def __classcall_private__(
        cls: type[SuperMultilineQueues],
        row_sizes: PartsLike,
        n: int,
        bosonic_columns: PartsLike,
        content: PartsLike | None = None,
        nonwrapping: bool = False,
    ) -> SuperMultilineQueues:
        sizes = checks.composition(row_sizes, "the row sizes")
        n = checks.columns(n)
        return cls._restricted(sizes, n, queue_input.mixed_kind(bosonic_columns, n), content, nonwrapping)

    def _arguments(self) -> tuple[type, tuple[object, ...]]:
        return SuperMultilineQueues, (self._sizes, self._n, sorted(self._kind.marked), self._content, self._nonwrapping)


def set_class(kind: Kind, twisted: bool) -> type[QueueSet]:
    if kind.is_mixed:
        return SuperMultilineQueues
    if kind.bosonic:
        return TwistedBosonicMultilineQueues if twisted else BosonicMultilineQueues
    return TwistedMultilineQueues if twisted else MultilineQueues


def queue_set(
    sizes: Parts, n: int, kind: Kind, content: Parts | None = None, nonwrapping: bool = False, twisted: bool = False
) -> QueueSet:
    """Return a set from data that is known to be valid."""
    return set_class(kind, twisted)._unique(sizes, n, kind, content, nonwrapping, False)

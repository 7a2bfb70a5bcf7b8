"""The interface that all finite sets here share."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Generic, SupportsIndex, TypeVar

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import randrange
from sage.misc.sage_unittest import TestSuite
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.input import checks
from .._core.options import limit, refuse_above
from . import sweeping
from .checkpoint import FormerSweep
from .terms import Terms

if TYPE_CHECKING:
    from .views import View


Member = TypeVar("Member")

ITERATE = "Iterate, or use unrank, random_element or cardinality"

# TestSuite checks this many ranks in a row. It skips them in a larger set that has no formula for its ranks.
TESTED = 5
LONGEST_TESTED_WALK = 1000


def watched(elements: Iterator[Member], current: list[object]) -> Iterator[Member]:
    for element in elements:
        current[0] = element
        yield element


class FiniteSet(Parent, Generic[Member]):
    """The interface of Sage's former ``CombinatorialClass``, from iteration, counting and ranking."""

    _may_repeat = False

    def _iterate(self, start: int) -> Iterator[Member]:
        raise NotImplementedError

    def _count(self, most: int | None = None) -> int:
        """Return the cardinality. Counting may stop at any number above ``most``."""
        raise NotImplementedError

    def _rank(self, element: Member) -> int:
        raise NotImplementedError

    def _random(self) -> Member:
        return self.unrank(randrange(self._count()))

    def _is_count_partial(self) -> bool:
        """Whether ``_count`` may stop early."""
        return False

    def _refuse_above(self, option: str, advice: str) -> None:
        refuse_above(option, self._count(limit(option)), "queues", advice, self._is_count_partial())

    def _refuse_walk(self, advice: str = ITERATE) -> None:
        self._refuse_above("max_serial", advice)

    def _require_elements(self) -> None:
        if self.is_empty():
            raise ValueError(f"the set is empty: {self}")

    # A sweep is cut into shards by the ranks of the set that is walked, which for a view is its source.

    def _ranks(self, most: int | None = None) -> int:
        return self._count(most)

    def _refuse_ranks(self, option: str, advice: str) -> None:
        refuse_above(option, self._ranks(limit(option)), "queues", advice, self._is_count_partial())

    def _stretch(self, start: int, stop: int, current: list[object]) -> Iterator[Member]:
        """Yield the elements that come from these ranks, and keep the one at hand in ``current[0]``."""
        return watched(islice(self._iterate(start), stop - start), current)

    def _description(self) -> dict[str, object]:
        """Return plain data that names the set in a checkpoint."""
        raise NotImplementedError

    def _functions(self) -> tuple[object, ...]:
        """Return what else defines the set, such as the function of a filter."""
        return ()

    def _terms(self) -> Terms:
        return Terms()

    def _former_sum(self, statistic: Callable[..., object] | None) -> FormerSweep | None:
        """Say how an earlier release kept a generating function in a checkpoint, if it did so differently."""
        return None

    def _refuse_monomials(self) -> None:
        """Raise if the generating function is known to be too long."""

    def _compiled_sum(self, q: RingElement) -> MPolynomial | None:
        return None

    find_counterexample = sweeping.find_counterexample
    map_reduce = sweeping.map_reduce
    generating_function = sweeping.generating_function

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __iter__(self) -> Iterator[Member]:
        return self._iterate(0)

    def __len__(self) -> int:
        # Python's list() asks for the length first, which is the one chance to refuse it.
        self._refuse_walk()
        self._refuse_above("max_serial", ITERATE)
        return self._count()

    def __getitem__(self, index: SupportsIndex | slice) -> Member | builtins.list[Member]:
        if isinstance(index, slice):
            return self.unrank_range(index.start, index.stop, index.step)
        index = checks.integer(index, "the index")
        if not -self._count() <= index < self._count():
            raise IndexError(f"the index {index} is out of range for {self._count()} elements")
        return self.unrank(index % self._count())

    def _an_element_(self) -> Member:
        if self.is_empty():
            raise EmptySetError
        return self.first()

    def _is_ranked_by_formula(self) -> bool:
        return True

    def _tested_ranks(self) -> builtins.list[range]:
        """Return a few ranks from the start, the middle and the end, or none if reaching them would take long."""
        if not self._is_ranked_by_formula() and self._ranks(LONGEST_TESTED_WALK) > LONGEST_TESTED_WALK:
            return []
        ranks = range(self._count())
        return [ranks[:TESTED], ranks[ranks.stop // 2 :][:TESTED], ranks[-TESTED:]]

    def _test_ranking(self, **options: object) -> None:
        """Check that ``rank`` and ``unrank`` undo each other, and agree with iteration and with the cardinality."""
        tester = self._tester(**options)
        for ranks in self._tested_ranks():
            following = [*islice(self._iterate(ranks.start), len(ranks) + 1)]
            tester.assertEqual(len(following), len(ranks) + (ranks.stop < self._count()), "the cardinality is wrong")
            for rank, element in zip(ranks, following):
                tester.assertEqual(self.unrank(rank), element)
                # A value that occurs twice has the rank of its first place.
                found = self.rank(element)
                tester.assertTrue(found == rank or (self._may_repeat and self.unrank(found) == element), "a wrong rank")

    def _test_queues(self, **options: object) -> None:
        """Run the tests of a few queues. Sage runs only those of the first, which is seldom typical."""
        for element in (self.unrank(ranks[-1]) for ranks in self._tested_ranks() if ranks):
            if hasattr(element, "_letters"):
                # The crystal has its own test of these axioms, whose time grows with the number of columns.
                TestSuite(element).run(skip="_test_stembridge_local_axioms", raise_on_failure=True, catch=False)

    def _test_random(self, **options: object) -> None:
        """Sage's chi-squared test fails one correct sampler in 100, so a failure must repeat to count."""
        test = getattr(super(), "_test_random", lambda **options: None)
        for seed in (1, 2):
            with suppress(AssertionError):
                test(**{**options, "random_seed": seed})
                return
        test(**options)

    def cardinality(self) -> Integer:
        """
        Return the number of elements.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([3, 2], 100).cardinality()
            2450250000
        """
        return Integer(self._count())

    def list(self) -> builtins.list[Member]:
        """
        Return a new list of all elements.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([1], 2).list()
            [MultilineQueue([[1]], n=2), MultilineQueue([[2]], n=2)]
        """
        self._refuse_above("max_list", ITERATE)
        return [*self._iterate(0)]

    def tuple(self) -> builtins.tuple[Member, ...]:
        """
        Return a tuple of all elements.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([1], 1).tuple()
            (MultilineQueue([[1]], n=1),)
        """
        return (*self.list(),)

    def first(self) -> Member:
        """
        Return the first element.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2, 1], 3).first()
            MultilineQueue([[1, 2], [1]], n=3)

        .. SEEALSO:: :meth:`next`, :meth:`previous`, :meth:`last`
        """
        self._require_elements()
        return next(iter(self))

    def last(self) -> Member:
        """
        Return the last element.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2, 1], 3).last()
            MultilineQueue([[2, 3], [3]], n=3)

        .. SEEALSO:: :meth:`next`, :meth:`previous`, :meth:`first`
        """
        self._require_elements()
        return self.unrank(self._count() - 1)

    def next(self, element: Member) -> Member | None:
        """
        Return the element after this one, or ``None`` after the last.

        INPUT:

        - ``element`` -- an element of this set

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: P = MultilineQueues([2, 1], 3)
            sage: P.next(P.first()), P.next(P.last())
            (MultilineQueue([[1, 2], [2]], n=3), None)

        .. SEEALSO:: :meth:`previous`, :meth:`first`, :meth:`last`
        """
        rank = self.rank(element) + 1
        return self.unrank(rank) if rank < self._count() else None

    def previous(self, element: Member) -> Member | None:
        """
        Return the element before this one, or ``None`` before the first.

        INPUT:

        - ``element`` -- an element of this set

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: P = MultilineQueues([2, 1], 3)
            sage: P.previous(P.last()), P.previous(P.first())
            (MultilineQueue([[2, 3], [2]], n=3), None)

        .. SEEALSO:: :meth:`next`, :meth:`first`, :meth:`last`
        """
        rank = self.rank(element)
        return self.unrank(rank - 1) if rank else None

    def rank(self, element: Member) -> Integer:
        """
        Return the place of an element in the iteration, counting from 0.

        INPUT:

        - ``element`` -- an element of this set

        EXAMPLES::

            sage: from sage_mlq import MultilineQueue, MultilineQueues
            sage: MultilineQueues([2, 1], 3).rank(MultilineQueue("1 3 | 2"))
            4

        .. SEEALSO:: :meth:`unrank`
        """
        return Integer(self._rank(element))

    def unrank(self, rank: int) -> Member:
        """
        Return the element at this place in the iteration.

        INPUT:

        - ``rank`` -- an integer from 0 to one less than the cardinality

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: P = MultilineQueues([10] * 10, 100)
            sage: P.rank(P.unrank(10^100)) == 10^100
            True

        .. SEEALSO:: :meth:`rank`
        """
        return next(self._iterate(checks.integer(rank, "the rank", 0, self._count() - 1)))

    def iterator_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> Iterator[Member]:
        """
        Iterate over a slice of the elements, without passing through the earlier ones.

        INPUT:

        - ``start``, ``stop``, ``step`` -- integers or ``None``, as in a Python slice

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: next(MultilineQueues([2], 10^6).iterator_range(10^11))
            MultilineQueue([[100001], [1]], n=1000000)

        .. SEEALSO:: :meth:`unrank_range`
        """
        ranks = range(self._count())[start:stop:step]
        if ranks and ranks.step == 1:
            return (element for _, element in zip(ranks, self._iterate(ranks.start)))
        return map(self.unrank, ranks)

    def unrank_range(
        self, start: int | None = None, stop: int | None = None, step: int | None = None
    ) -> builtins.list[Member]:
        """
        Return a slice of the elements as a list. This is what ``P[start:stop:step]`` does.

        INPUT:

        - ``start``, ``stop``, ``step`` -- integers or ``None``, as in a Python slice

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([1], 10^6)[-2:]
            [MultilineQueue([[999999]], n=1000000), MultilineQueue([[1000000]], n=1000000)]

        .. SEEALSO:: :meth:`iterator_range`
        """
        ranks = range(self._count())[start:stop:step]
        refuse_above("max_list", -((ranks.start - ranks.stop) // ranks.step), "queues", "Use iterator_range")
        return [*self.iterator_range(start, stop, step)]

    def random_element(self) -> Member:
        """
        Return a uniformly random element. It obeys ``set_random_seed``.

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([9, 7, 4], 1000, nonwrapping=True).random_element().maj()
            0
        """
        self._require_elements()
        return self._random()

    def filter(self, f: Callable[[Member], object], name: str | None = None) -> View:
        """
        Return the lazy set of the elements on which ``f`` is true.

        INPUT:

        - ``f`` -- a function of one element
        - ``name`` -- how the result prints (default: a description of it)

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2], 3).filter(lambda M: M.maj() == 1).cardinality()
            3

        .. SEEALSO:: :meth:`map`, :meth:`union`
        """
        from .views import FilteredQueues

        return FilteredQueues(self, checks.function(f, "f"), name)

    def map(self, f: Callable[[Member], object], name: str | None = None) -> View:
        """
        Return the lazy family of the values of ``f``, one for each element.

        INPUT:

        - ``f`` -- a function of one element
        - ``name`` -- how the result prints (default: a description of it)

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2], 2).map(lambda M: M.maj()).list()
            [0, 1, 0, 0]

        .. SEEALSO:: :meth:`filter`, :meth:`union`
        """
        from .views import MappedQueues

        return MappedQueues(self, checks.function(f, "f"), name)

    def union(self, other: Parent, name: str | None = None) -> View:
        """
        Return the lazy disjoint union with another finite enumerated set.

        INPUT:

        - ``other`` -- a finite enumerated set
        - ``name`` -- how the result prints (default: a description of it)

        EXAMPLES::

            sage: from sage_mlq import MultilineQueues
            sage: MultilineQueues([2], 3).union(MultilineQueues([1, 1], 3)).cardinality()
            12

        .. SEEALSO:: :meth:`filter`, :meth:`map`
        """
        if other not in FiniteEnumeratedSets():
            raise TypeError(f"{checks.brief(other)} is not a finite enumerated set")
        from .views import UnionOfQueues

        return UnionOfQueues(self, other, name)

"""The lazy sets of ``filter``, ``map`` and ``union``."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice
from operator import methodcaller
from typing import Any, ClassVar

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.structure.parent import Parent

from .._core.input import checks
from .._core.options import refuse_above
from .finite_set import FiniteSet, Member, watched
from .terms import Terms

WALKED = "This call walks through the set, so take its first elements by iterating, or use a smaller set"


class View(FiniteSet[Member]):
    """A set that is known only by walking through ``_source``."""

    def __init__(self, source: FiniteSet, facade: Parent | bool = True) -> None:
        self._source = source
        Parent.__init__(self, facade=facade, category=FiniteEnumeratedSets())

    def _elements(self, source: Iterator[Any]) -> Iterator[Member]:
        """Yield the elements that come from these of the source."""
        raise NotImplementedError

    def _convert(self, value: Any) -> Member:
        """Return ``value`` in the form of an element, if it has one. It need not lie in this set."""
        return value

    def _key(self) -> tuple[object, ...]:
        """Return what makes two views equal."""
        return (self._source,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, View) and self._key() == other._key()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._key())

    def __copy__(self) -> View[Member]:
        return self

    def _walk(self) -> Iterator[Member]:
        return self._elements(iter(self._source))

    def _stretch(self, start: int, stop: int, current: list[object]) -> Iterator[Member]:
        return watched(self._elements(self._source._stretch(start, stop, current)), current)

    def _iterate(self, start: int) -> Iterator[Member]:
        if start:
            self._refuse_walk()
            refuse_above("max_serial", start, "queues", WALKED)
        return islice(self._walk(), start, None)

    def _refuse_walk(self, advice: str = WALKED) -> None:
        self._source._refuse_walk(advice)

    def _count(self, most: int | None = None) -> int:
        if "_counted" not in self.__dict__:
            self._refuse_walk()
            self._counted = sum(1 for _ in self._walk())
        return self._counted

    def _ranks(self, most: int | None = None) -> int:
        return self._source._ranks(most)

    def _is_count_partial(self) -> bool:
        return self._source._is_count_partial()

    def _is_ranked_by_formula(self) -> bool:
        return False

    def _rank(self, element: Member) -> int:
        element = self._convert(element)
        self._refuse_walk()
        for rank, other in enumerate(self._walk()):
            if other == element:
                return rank
        raise ValueError(f"{checks.brief(element)} is not in {self}")

    def _test_an_element(self, **options: object) -> None:
        """Sage's own test wants the parents of the elements, which a view cannot know."""
        if not self.is_empty():
            self._tester(**options).assertEqual(self(self.an_element()), self.first())

    def __call__(self, element: Member) -> Member:
        if element not in self:
            raise ValueError(f"{checks.brief(element)} is not in {self}")
        return self._convert(element)


class DerivedView(View[Member]):
    """
    The value of ``source.method(argument)``.

    A user's function is called in generators and never in the builtin ``map`` or ``filter``, where its
    StopIteration would pass for the end of the set.
    """

    _method: ClassVar[str]
    _may_repeat = True

    def __init__(self, source: FiniteSet, argument: Any, name: str | None) -> None:
        self._argument = argument
        self._given_name = name
        super().__init__(source)

    def _description(self) -> dict[str, object]:
        inner = self._source._description()
        return {**inner, "view": f"{inner.get('view', 'set')}.{self._method}"}

    def _functions(self) -> tuple[object, ...]:
        return *self._source._functions(), self._argument

    def _repr_(self) -> str:
        return self._given_name or f"{self._method.capitalize()} of {self._source} with {self._argument}"

    def _key(self) -> tuple[object, ...]:
        return self._source, self._method, self._argument

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller(self._method, self._argument, self._given_name), (self._source,)


class FilteredQueues(DerivedView[Member]):
    _method = "filter"

    def _elements(self, source: Iterator[Any]) -> Iterator[Member]:
        return (element for element in source if self._argument(element))

    def _convert(self, value: Any) -> Member:
        return self._source(value) if value in self._source else value

    def __contains__(self, value: object) -> bool:
        return value in self._source and bool(self._argument(self._source(value)))

    def _terms(self) -> Terms:
        return self._source._terms()


class MappedQueues(DerivedView[Member]):
    _method = "map"

    def _elements(self, source: Iterator[Any]) -> Iterator[Member]:
        return (self._argument(element) for element in source)

    def _count(self, most: int | None = None) -> int:
        return self._source._count(most)

    def _iterate(self, start: int) -> Iterator[Member]:
        return self._elements(self._source._iterate(start))

    def __contains__(self, value: object) -> bool:
        self._refuse_walk()
        return any(element == value for element in self._walk())


class UnionOfQueues(DerivedView[Member]):
    _method = "union"

    def _walk(self) -> Iterator[Member]:
        return chain(self._source, self._argument)

    def _count(self, most: int | None = None) -> int:
        return self._source._count(most) + int(self._argument.cardinality())

    def _refuse_walk(self, advice: str = WALKED) -> None:
        FiniteSet._refuse_walk(self, advice)

    def _convert(self, value: Any) -> Member:
        for part in (self._source, self._argument):
            if isinstance(part, FiniteSet) and value in part:
                return part(value)
        return value

    def __contains__(self, value: object) -> bool:
        return value in self._source or value in self._argument

    def _ranks(self, most: int | None = None) -> int:
        other = self._argument
        added = other._ranks(most) if isinstance(other, FiniteSet) else int(other.cardinality())
        return self._source._ranks(most) + added

    def _stretch(self, start: int, stop: int, current: list[object]) -> Iterator[Member]:
        other = self._argument
        split = self._source._ranks()
        if start < split:
            yield from self._source._stretch(start, min(stop, split), current)
        if stop > split and isinstance(other, FiniteSet):
            yield from other._stretch(max(0, start - split), stop - split, current)
        elif stop > split:
            yield from watched(islice(other, max(0, start - split), stop - split), current)

    def _description(self) -> dict[str, object]:
        inner = super()._description()
        other = self._argument
        added = other._description() if isinstance(other, FiniteSet) else repr(other)
        return {**inner, f"second part in {inner['view']}": added}

    def _terms(self) -> Terms:
        other = self._argument
        return self._source._terms().joined(other._terms() if isinstance(other, FiniteSet) else Terms())

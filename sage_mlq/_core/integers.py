"""
Sage's integers, and the partitions, words and tableaux that hold them.

A result must hold these and not Python's, whose quotient is a float. Sage's constructors check what is known
here already, at many times the cost of the work itself.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from sage.combinat.partition import Partition, Partitions
from sage.combinat.tableau import SemistandardTableau, SemistandardTableaux
from sage.combinat.words.finite_word import FiniteWord_class
from sage.combinat.words.word import Word
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.list_clone import ClonableList


class _SmallIntegers(dict[int, Integer]):
    def __missing__(self, value: int) -> Integer:
        return Integer(value)


# Looking one up is several times as fast as making it.
sage_integer = _SmallIntegers({value: Integer(value) for value in range(-1024, 1024)}).__getitem__

_PARTITIONS = Partitions()
_TABLEAUX = SemistandardTableaux()
_Partition = _PARTITIONS.element_class
_Tableau = _TABLEAUX.element_class


def integers(values: Iterable[int]) -> tuple[Integer, ...]:
    return tuple(map(sage_integer, values))


def sage_partition(parts: Sequence[int]) -> Partition:
    """Wrap positive parts that are known to decrease."""
    partition = _Partition.__new__(_Partition)
    Element._set_parent(partition, _PARTITIONS)
    partition._list = list(map(sage_integer, parts))
    partition._hash = None
    return partition


# Expansions of one degree share their partitions, each of which Sage hashes only once.
shared_partition = lru_cache(maxsize=1 << 13)(sage_partition)


def sage_word(letters: Iterable[int]) -> FiniteWord_class:
    return Word(list(map(sage_integer, letters)))


def wrap_tableau(rows: Iterable[tuple[Integer, ...]]) -> SemistandardTableau:
    """Wrap rows of Sage integers that are known to be semistandard."""
    tableau = _Tableau.__new__(_Tableau)
    ClonableList.__init__(tableau, _TABLEAUX, list(rows), False)
    return tableau


def sage_tableau(rows: Iterable[Iterable[int]]) -> SemistandardTableau:
    return wrap_tableau(map(integers, rows))

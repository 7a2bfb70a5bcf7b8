"""The ``_test_*`` methods that every queue and every set inherits pass on each kind, and fail on a broken one."""

import pytest
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    BosonicMultilineQueues,
    MultilineQueue,
    MultilineQueues,
    PairedMultilineQueues,
    SuperMultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
    TypeCMultilineQueue,
    TypeCMultilineQueues,
)

PLAIN = MultilineQueues([3, 1], 3)
SMALL = [
    PLAIN,
    MultilineQueues([], 0),
    MultilineQueues([1, 1], 1),
    TwistedMultilineQueues([1, 0, 2, 0], 3, nonwrapping=True),
    TwistedBosonicMultilineQueues([1, 3], 3, content=[1, 2, 1], direction="right"),
    SuperMultilineQueues([1, 2, 2], 3, [2]),
    TypeCMultilineQueues([2, 1], 2),
    PairedMultilineQueues([2, 1], 3),
    PairedMultilineQueues([2, 1], 3).with_bottom_word([1, 2]),
    PairedMultilineQueues([2, 2, 1], 4).with_projection_at_most([2, 1, 0, 2]),
    TypeCMultilineQueues([3, 1], 2, content=[1, -1], nonwrapping=True),
    BosonicMultilineQueues([3, 1], 2).with_projection([[1], [3]]),
    PLAIN.classical(),
    PLAIN.with_projection_at_most([1, 0, 3]),
    TwistedMultilineQueues([1, 2], 3).with_bottom_word([1, 2]),
    PLAIN.filter(MultilineQueue.is_nonwrapping),
    PLAIN.map(MultilineQueue.maj),
    PLAIN.union(PLAIN),
]
WIDE = MultilineQueues([20] * 10, 100)
BY_FORMULA = [WIDE, BosonicMultilineQueues([5, 3], 10**12), TypeCMultilineQueues([9, 7, 4], 100)]
BY_SEARCH = [
    MultilineQueues([10] * 5, 25, content=[2] * 25),
    BosonicMultilineQueues([30, 20, 10], 100, nonwrapping=True),
    MultilineQueues([9, 7, 4], 30).with_bottom_word([4, 9, 7]),
    PairedMultilineQueues([9, 7, 4], 30),
    WIDE.filter(lambda M: False),
]


@pytest.mark.parametrize("P", SMALL + BY_FORMULA + BY_SEARCH, ids=lambda P: type(P).__name__)
def test_every_kind_of_set_passes(P):
    assert len(P._tested_ranks()) == (0 if P in BY_SEARCH else 3)
    P._test_ranking()
    P._test_queues()


def broken(cls, **methods):
    return type(cls)("Broken", (cls,), methods)


def set_with(cls, **methods):
    """Return a set of the shape [2, 1] on 3 columns, of a subclass with these methods."""
    return cls.__classcall_private__(broken(cls, **methods), [2, 1], 3)


@pytest.mark.parametrize("cls", [MultilineQueues, TypeCMultilineQueues])
@pytest.mark.parametrize(
    "methods",
    [
        {"_rank": lambda self, M: min(7, self._enumerator.rank(M.rows()))},
        {"_count": lambda self, most=None: self._enumerator.count() - 1},
        {"_count": lambda self, most=None: self._enumerator.count() + 1},
        {"_iterate": lambda self, start: map(self._wrap, self._enumerator.iterate(start - start % 2))},
    ],
    ids=["rank", "too few", "too many", "start"],
)
def test_a_broken_ranking_fails(cls, methods):
    set_with(cls)._test_ranking()
    with pytest.raises(AssertionError):
        set_with(cls, **methods)._test_ranking()


def test_a_broken_view_fails_its_suite():
    view = PLAIN.filter(MultilineQueue.is_nonwrapping)
    view.__class__ = broken(type(view), _rank=lambda self, element: 0)
    with pytest.raises(AssertionError, match="a wrong rank"):
        SageSuite(view).run(skip="_test_rank", raise_on_failure=True, catch=False)


def without_collapsing(M):
    return M, MultilineQueue.collapse(M)[1]


def to_the_first_queue(M):
    return MultilineQueue.collapse(M.parent().first())


@pytest.mark.parametrize("collapse", [without_collapsing, to_the_first_queue])
def test_a_broken_collapse_fails(collapse):
    M = set_with(MultilineQueues, Element=broken(MultilineQueue, collapse=collapse))([[1, 2], [3]])
    with pytest.raises(AssertionError):
        M._test_collapse()


@pytest.mark.parametrize("letters", [(2, 1), (1, 4), (-1, 1)])
def test_broken_letters_fail_the_queue_and_its_set(letters):
    P = set_with(TypeCMultilineQueues, Element=broken(TypeCMultilineQueue, _letters=lambda self: letters))
    for check in (P.first()._test_letters, P._test_queues):
        with pytest.raises(AssertionError, match="letter|Tuples differ"):
            check()

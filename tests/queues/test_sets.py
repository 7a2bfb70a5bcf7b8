import copy
import pickle
from itertools import islice, product

import model
import pytest
from helpers import chi_squared_p, lists, parent
from sage.all import (
    QQ,
    ZZ,
    Integer,
    IntegerVectors,
    Partitions,
    SemistandardTableaux,
    binomial,
    set_random_seed,
)
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    BosonicMultilineQueue,
    BosonicMultilineQueues,
    MultilineQueue,
    MultilineQueues,
    PairedMultilineQueues,
    TwistedMultilineQueue,
    TwistedMultilineQueues,
)

SIZES = [(), (0,), (2,), (2, 1), (1, 2), (2, 2, 1), (1, 0, 3), (1, 1, 1, 1), (3, 1, 2), (4, 2)]


@pytest.mark.parametrize("kind, n, nonwrapping", list(product(model.KINDS, range(5), (False, True))))
def test_every_set_against_filtering(kind, n, nonwrapping):
    for sizes in SIZES:
        every = [r for r in model.all_queues(sizes, n, kind) if not nonwrapping or model.is_nonwrapping(r, n, kind)]
        for content in [None, *IntegerVectors(sum(sizes), n)]:
            P = parent(sizes, n, kind, content=content, nonwrapping=nonwrapping)
            wanted = content and [c for c, count in enumerate(content, 1) for _ in range(count)]
            expected = [rows for rows in every if content is None or sorted(sum(rows, [])) == list(wanted)]
            found = list(P)
            assert sorted(lists(M.rows()) for M in found) == expected
            assert P.cardinality() == len(expected) and P.is_empty() == (not expected)
            for rank in range(0, len(found), 1 + len(found) // 12):
                assert (P.rank(found[rank]), P[rank : rank + 5]) == (rank, found[rank : rank + 5])
            if content is None and not nonwrapping:
                assert [lists(M.rows()) for M in found] == expected


@pytest.mark.parametrize("kind, twisted", list(product(model.KINDS, (False, True))))
@pytest.mark.parametrize(
    "restrictions", [{}, {"content": [2, 1, 2]}, {"nonwrapping": True}, {"content": [2, 1, 2], "nonwrapping": True}]
)
def test_sage_suite(kind, twisted, restrictions):
    P = parent((1, 2, 0, 2) if twisted else (2, 2, 1), 3, kind, twisted, **restrictions)
    SageSuite(P).run(raise_on_failure=True, catch=False)
    SageSuite(P.last()).run(raise_on_failure=True, catch=False)


@pytest.mark.parametrize(
    "P",
    [
        *(MultilineQueues(shape, n) for shape, n in [([], 0), ([], 3), ([2], 1), ([1, 1], 1), ([1], 0), ([2, 1], 2)]),
        MultilineQueues([1, 1, 1], 2),
        MultilineQueues([1, 1, 1], 2, nonwrapping=True),
        BosonicMultilineQueues([2, 1], 1),
        BosonicMultilineQueues([2, 1], 2),
        PairedMultilineQueues([2, 1], 3),
        MultilineQueues([2], 3).filter(MultilineQueue.is_nonwrapping),
        MultilineQueues([2], 3).map(MultilineQueue.rotate),
        MultilineQueues([2], 3).union(MultilineQueues([1], 3)),
    ],
    ids=lambda P: str(P).split(" at 0x")[0],
)
def test_sage_suite_at_the_edges(P):
    SageSuite(P).run(raise_on_failure=True, catch=False)


@pytest.mark.parametrize("kind", model.KINDS)
def test_huge_sets_need_no_enumeration(kind):
    P = parent((40, 30, 30, 20, 10), 100, kind, twisted=False)
    assert P.cardinality() > 10**100 and isinstance(P.cardinality(), Integer)
    M = P.random_element()
    assert M in P and P.unrank(P.rank(M)) == M and P.previous(P.next(M)) == M
    assert P.rank(P.last()) == P.cardinality() - 1
    N = parent((40, 30, 30, 20, 10), 100, kind, twisted=False, nonwrapping=True)
    shape = P.shape() if kind == "fermionic" else P.shape().conjugate()
    assert N.cardinality() == SemistandardTableaux(shape, max_entry=100).cardinality()
    assert N.random_element() in N
    assert len(set(islice(N, 50))) == 50
    assert len(set(islice(parent((2, 1), 10**12, kind), 5))) == 5


def test_restricted_sets_are_generated_directly():
    staircase = list(range(30, 0, -1))
    assert MultilineQueues(staircase, 30, content=staircase[::-1]).cardinality() == 1
    assert len(MultilineQueues(staircase, 30, content=staircase[::-1]).list()) == 1
    assert len(BosonicMultilineQueues([30, 30], 30, nonwrapping=True).list()) == 1
    P = BosonicMultilineQueues([60], 3, content=[20, 20, 20])
    assert P.cardinality() == binomial(60, 20) * binomial(40, 20)
    assert P.rank(P.unrank(10**25)) == 10**25


@pytest.mark.parametrize("kind", model.KINDS)
@pytest.mark.parametrize("restrictions", [{}, {"nonwrapping": True}, {"content": [1, 2, 1, 1]}])
def test_random_elements_are_uniform_and_seeded(kind, restrictions):
    P = parent((2, 1, 2), 4, kind, **restrictions)
    samples = [P.random_element() for _ in range(8 * len(P))]
    assert chi_squared_p(samples, dict.fromkeys(P, 1 / len(P))) > 0.001
    set_random_seed(0)
    assert [P.random_element() for _ in range(20)] == samples[:20]


@pytest.mark.parametrize("kind, twisted", list(product(model.KINDS, (False, True))))
def test_compiled_sum_against_a_loop(kind, twisted):
    for shape, n in [(shape, n) for size in range(6) for shape in Partitions(size) for n in (0, 1, 3)] + [([1, 1], 70)]:
        P = parent([*shape[::-1], 0] if twisted else shape, n, kind, twisted)
        total = P.generating_function()
        assert total == P.generating_function(lambda M: M.maj())
        assert n > 3 or total == sum(M.monomial() for M in P)


def test_generating_function_rings():
    P = MultilineQueues([2], 2)
    x0, x1 = P.generating_function(q=QQ(-1)).parent().gens()
    assert P.generating_function(q=QQ(-1)).dict() == (x0**2 + x1**2).dict()
    assert P.generating_function().base_ring() is ZZ["q"]
    assert str(P.generating_function(lambda M: -M.maj())) == "x0^2 + (q^-1 + 1)*x0*x1 + x1^2"
    assert P.generating_function(lambda M: -M.maj(), q=2) == x0**2 + QQ((3, 2)) * x0 * x1 + x1**2


def test_equality_and_copies():
    M, B = MultilineQueue([[1, 2], [3]]), TwistedMultilineQueue([[1, 2], [3]])
    assert M == B and hash(M) == hash(B) and B in M.parent() and M in B.parent()
    others = [BosonicMultilineQueue(M.rows()), BosonicMultilineQueue(M.rows(), 3, "right"), MultilineQueue(M.rows(), 4)]
    assert len({M, *others, TwistedMultilineQueue([[1, 2], [3], []])}) == 5
    assert not any(other in M.parent() for other in [*others, 5, "x", None, [[1, 1]]])
    assert pickle.loads(pickle.dumps(M)) == copy.copy(M) == copy.deepcopy(M) == M
    assert MultilineQueues([2, 1, 0], Integer(3)) is M.parent() is not TwistedMultilineQueues([2, 1], 3)

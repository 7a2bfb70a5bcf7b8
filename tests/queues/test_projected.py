from itertools import islice

import pytest
from sage.all import TestSuite as SageSuite
from sage.all import dumps, loads

from sage_mlq import (
    TASEP,
    BosonicMultilineQueues,
    MultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
)


def at_most(nu, mu):
    return all(a >= b for k in range(len(mu)) for a, b in zip(sorted(nu[:k]), sorted(mu[:k])))


@pytest.mark.parametrize(
    "P",
    [
        MultilineQueues([3, 2, 1], 4),
        MultilineQueues([], 2),
        MultilineQueues([3, 1, 1], 4, nonwrapping=True),
        TwistedMultilineQueues([1, 0, 3, 2], 4),
    ],
    ids=str,
)
def test_subsets_by_projection(P):
    every = [(M, M.straighten().projection()) for M in P]
    for mu in sorted({nu for _, nu in every})[::3]:
        for subset, test in ((P.with_projection(mu), tuple.__eq__), (P.with_projection_at_most(mu), at_most)):
            found = subset.list()
            assert sorted(found) == sorted(M for M, nu in every if test(nu, mu)) and len(found) == subset.cardinality()
            assert [M in subset for M, _ in every] == [test(nu, mu) for _, nu in every]
            assert all(subset.rank(M) == k and subset[k] == M for k, M in list(enumerate(found))[::5])
            assert subset.map_reduce(lambda M: [M], list.__add__) == found and loads(dumps(subset)) == subset
    SageSuite(subset).run(raise_on_failure=True, catch=False)
    assert subset.generating_function(workers=2) == sum(M.monomial() for M in found)


def test_subsets_are_lazy():
    P, mu = MultilineQueues(range(29, 0, -1), 30), list(range(30))
    assert P.with_projection(mu).cardinality() == 1 and len(list(islice(P.with_projection_at_most(mu), 5))) == 5
    state, Q = (5, 6, 4, 2, 3, 1, 0), MultilineQueues(range(6, 0, -1), 7)
    assert Q.with_projection(state).cardinality() == TASEP(state, 7).probability(state) * Q.cardinality()


@pytest.mark.parametrize(
    "P",
    [
        BosonicMultilineQueues([3, 2, 2], 3),
        BosonicMultilineQueues([3, 3, 1], 2, direction="right"),
        BosonicMultilineQueues([2, 1], 3, nonwrapping=True),
        TwistedBosonicMultilineQueues([1, 0, 2], 3),
    ],
    ids=str,
)
def test_projections_with_piles(P):
    by_state = {}
    for M in P:
        by_state.setdefault(M.projection(), []).append(M)
    for state, wanted in by_state.items():
        subset = P.with_projection(state)
        listed = subset.list()
        assert sorted(listed) == sorted(wanted) and subset.cardinality() == len(wanted)
        assert subset.rank(listed[-1]) == len(wanted) - 1 and subset[len(wanted) // 2] == listed[len(wanted) // 2]
    with pytest.raises(TypeError, match="holds many labels"):
        P.with_projection([1] * P.ncols())

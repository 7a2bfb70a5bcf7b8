import pytest

from sage_mlq import (
    MultilineQueues,
    PairedMultilineQueues,
    SweepError,
    macdonald_P,
)


def test_views():
    P = MultilineQueues([2], 3)
    wrapping = P.filter(lambda M: M.maj() > 0, "wrapping")
    assert (str(wrapping), len(wrapping), wrapping.rank(wrapping.last())) == ("wrapping", 3, 2)
    assert P.first() not in wrapping and wrapping.random_element() in wrapping
    assert wrapping.map(lambda M: M.rows()).list() == [((1,), (2,)), ((1,), (3,)), ((2,), (3,))]
    huge = MultilineQueues([9] * 5, 30)
    assert huge.filter(lambda M: M.maj() > 0).first().maj() > 0
    assert huge.map(str).cardinality() == huge.cardinality()


def test_truth_and_rows_in_views():
    P = MultilineQueues([2], 3)
    assert not any([MultilineQueues([1, 1], 1), P.filter(lambda M: False), PairedMultilineQueues([1, 1], 1)])
    assert all([P, MultilineQueues([], 0), MultilineQueues([30] * 9, 40), P.filter(bool)])
    wrapping = P.filter(lambda M: M.maj() > 0)
    assert [[1], [2]] in wrapping and [[2], [1]] not in wrapping and [[1, 2]] not in wrapping
    assert wrapping([[1], [3]]) == P.union(P)([[1], [3]]) == P("1 | 3") and wrapping.rank([[1], [3]]) == 1


P = MultilineQueues([3, 2], 5)


def test_default_sums_of_views():
    assert PairedMultilineQueues([2, 1], 3).generating_function() == macdonald_P([2, 1], 3)
    assert P.filter(lambda M: M.maj() == 0).generating_function() == P.generating_function(q=0)
    with pytest.raises(SweepError, match="is no queue"):
        P.map(str).generating_function(len)

import pytest
from sage.all import dumps, loads

from sage_mlq import (
    BosonicMultilineQueues,
    MultilineQueues,
    PairedMultilineQueues,
    SuperMultilineQueues,
    SweepError,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
    TypeCMultilineQueues,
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


KINDS = [
    MultilineQueues([2, 1], 3),
    TwistedMultilineQueues([1, 2], 3),
    BosonicMultilineQueues([2, 1], 2),
    TwistedBosonicMultilineQueues([1, 2], 2),
    SuperMultilineQueues([2, 1], 3, [2]),
    PairedMultilineQueues([2, 1], 3),
    TypeCMultilineQueues([2, 1], 2),
    MultilineQueues([2, 1], 4).with_bottom_word([1, 2]),
    PairedMultilineQueues([2, 1], 3).with_bottom_word([1, 2]),
    PairedMultilineQueues([3, 1], 3).with_projection([0, 3, 1]),
    PairedMultilineQueues([2, 1], 3, content=[1, 1, 1]),
    TypeCMultilineQueues([2, 1], 2, nonwrapping=True).with_projection([-1, 2]),
    TypeCMultilineQueues([2, 1], 2, content=[0, -1]),
    MultilineQueues([2, 1], 3).classical(),
]


@pytest.mark.parametrize("queues", KINDS, ids=str)
def test_sets_and_views_of_every_kind(queues, tmp_path):
    every = queues.list()
    assert [queues.rank(M) for M in every] == list(range(len(queues))) and queues.random_element() in queues
    assert loads(dumps(queues)) == queues and loads(dumps(every)) == every and len(set(every)) == len(every)
    first, rest = queues.filter(lambda M: every[0] == M), queues.filter(lambda M: every[0] != M)
    assert first.list() == every[:1] and every[0] not in rest and rest.find_counterexample(lambda M: False) == every[1]
    for statistic in (None, lambda M: 2):
        total = queues.generating_function(statistic)
        assert first.generating_function(statistic) + rest.generating_function(statistic, workers=2) == total
        assert first.union(rest).generating_function(statistic) == total
        # What a map gives is not known ahead, so a paired queue needs a statistic there.
        if statistic or "Paired" not in str(queues):
            assert queues.map(lambda M: M).generating_function(statistic) == total
    assert rest.generating_function(checkpoint=tmp_path / "c", checkpoint_key="k") == rest.generating_function()


def test_a_view_of_type_c_keeps_the_signs():
    view = TypeCMultilineQueues([1], 2).filter(lambda M: M.content() == (-1, 0))
    assert str(view.generating_function(lambda M: 0)) == "x0^-1"

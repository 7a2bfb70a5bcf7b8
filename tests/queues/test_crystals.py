from itertools import product

import model
import pytest
from helpers import parent, queue, queues
from hypothesis import given
from sage.all import Crystals, crystals

from sage_mlq import BosonicMultilineQueue, MultilineQueue, MultilineQueues


@pytest.mark.parametrize("kind, n", list(product(model.KINDS, (2, 3, 4))))
@pytest.mark.parametrize("sizes", [(2, 1), (1, 0, 2), (1, 2, 1), (0,), (2, 2)])
def test_the_whole_crystal_is_sages(kind, n, sizes):
    P = parent(sizes, n, kind)
    assert P in Crystals()
    for M in P:
        b = M.to_crystal()
        assert P(b) == M and M.weight() == b.weight()
        assert not any(sizes) or M.energy_function() == b.energy_function()
        for i in P.index_set():
            for name in "ef":
                theirs = getattr(b, name)(i)
                assert getattr(M, name)(i) == (None if theirs is None else P(theirs))
            assert (M.epsilon(i), M.phi(i)) == (b.epsilon(i), b.phi(i))
    highest = [M for M in P if all(M.e(i) is None for i in range(1, n))]
    assert sorted(P.highest_weight_vectors()) == highest
    assert P.digraph().is_isomorphic(b.parent().digraph(), edge_labels=True)


@pytest.mark.parametrize("kind, sizes", list(product(model.KINDS, [(2, 1), (1, 3), (2, 2, 1)])))
def test_nonwrapping_queues_are_a_highest_weight_crystal(kind, sizes):
    P = parent(sizes, 4, kind, nonwrapping=True)
    B = crystals.Tableaux(["A", 3], shape=P.first().to_tableau().shape())
    assert P.digraph().is_isomorphic(B.digraph(), edge_labels=True)
    assert P.highest_weight_vector().weight() == B.highest_weight_vector().weight()
    for M, i in product(P, (1, 2, 3)):
        lowered = B(rows=M.to_tableau()).f(i)
        assert (M.f(i) and B(rows=M.f(i).to_tableau())) == lowered


@given(queues(least_width=2))
def test_column_operators_commute_with_row_operators(drawn):
    B = queue(*drawn)
    for i in range(1, drawn[1]):
        if (raised := B.e(i)) is not None:
            assert raised.maj() == B.maj() and raised.f(i) == B
            assert all(raised.drop(j) == B.drop(j).e(i) for j in range(1, len(drawn[0])))


def test_leaving_a_restricted_parent():
    M = MultilineQueues([2], 2, nonwrapping=True)([[1], [1]])
    assert M.f(1).parent() is M.parent()
    assert M.e(0).parent() is MultilineQueues([2], 2)
    assert MultilineQueues([2], 2, content=[1, 1])([[1], [2]]).weight() == MultilineQueue("1 | 2").weight()


def test_sages_energy_is_not_the_maj_of_a_right_pairing_queue():
    """Neither order of the factors gives it."""
    D = BosonicMultilineQueue("3 | 2 | 2", direction="right")
    top_first = BosonicMultilineQueue(D.rows()).to_crystal()
    assert (D.maj(), D.to_crystal().energy_function(), top_first.energy_function()) == (2, 1, 0)
    assert D.switch_direction().to_crystal().energy_function() == 2


def test_other_models_of_the_factors():
    T = crystals.TensorProductOfKirillovReshetikhinTableaux(["A", 2, 1], [[1, 1], [2, 1]])
    assert {MultilineQueue.from_crystal(b) for b in T} == set(MultilineQueues([2, 1], 3))
    assert MultilineQueue.from_crystal(crystals.KirillovReshetikhin(["A", 3, 1], 2, 1)[0]) == MultilineQueue("1 2", 4)


@pytest.mark.parametrize("kind", model.KINDS)
def test_configuration_sum_is_sages(kind):
    P = parent((1, 2, 2), 3, kind)
    assert P.one_dimensional_configuration_sum() == P[0].to_crystal().parent().one_dimensional_configuration_sum()


def test_the_graph_of_a_subcrystal():
    P = MultilineQueues([3, 2], 5)
    part = P.subcrystal(generators=[P.first()], index_set=[1, 2])
    assert part.an_element() in P and set(P.digraph(subset=part)) == {b.value for b in part}

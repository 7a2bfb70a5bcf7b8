from collections import Counter
from itertools import product

import model
import pytest
from helpers import lists, queue, queues
from hypothesis import given
from hypothesis import strategies as st

from sage_mlq import filling_inv, filling_maj, filling_quinv, modified_macdonald


@given(queues(kinds=["fermionic", "left"], straight=True, height=3, width=4))
def test_fillings_are_the_unique_extremes(drawn):
    M = queue(*drawn, twisted=False)
    extreme = M.shape().weighted_size() if drawn[2] == "fermionic" else 0
    assert model.fillings_with_quinv(drawn[0], extreme) == [lists(M.to_filling())]


@given(queues(straight=True))
def test_fillings_keep_the_weight(drawn):
    rows, n, kind = drawn
    M = queue(*drawn, twisted=False)
    filling = M.to_filling()
    assert (filling_maj(filling), sorted(filling.entries())) == (M.maj(), sorted(M.row_word()))
    assert M.from_filling(filling, n, None if kind == "fermionic" else kind) == M


@given(st.lists(st.lists(st.integers(1, 4), min_size=1, max_size=5), max_size=4))
def test_quinv_of_any_filling(rows):
    filling = sorted(rows, key=len, reverse=True)
    assert filling_quinv(filling) == model.quinv(filling)


@pytest.mark.parametrize("shape", [[3, 2], [2, 2, 1], [4]], ids=str)
def test_inv_and_quinv_have_one_law_beside_maj(shape):
    def law(statistic):
        fillings = product(*(product(range(1, 4), repeat=part) for part in shape))
        return Counter((statistic(rows), filling_maj(rows), tuple(sorted(sum(rows, ())))) for rows in fillings)

    assert law(filling_inv) == law(filling_quinv)
    assert (filling_inv([[2, 1]]), filling_inv([[1, 2]])) == (1, 0)
    assert modified_macdonald(shape, algorithm="inv") == modified_macdonald(shape)

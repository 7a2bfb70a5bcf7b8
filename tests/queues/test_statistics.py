import model
from helpers import lists, queue, queues
from hypothesis import given
from hypothesis import strategies as st

from sage_mlq import words

OPERATORS = {"drop": words.raising, "lift": words.lowering, "drop_all": words.raise_all, "sigma": words.reflection}


@given(st.one_of(queues(straight=True), queues(straight=True, width=40)))
def test_straight_labelling(drawn):
    rows, n, kind = drawn
    labelled, pairings = model.ferrari_martin(*drawn)
    M = queue(*drawn, twisted=False)
    piles = [[sorted((k for c, k in row if c == site), reverse=True) for site in range(1, n + 1)] for row in labelled]
    expected = tuple(tuple(sum(pile) if kind == "fermionic" else tuple(pile) for pile in row) for row in piles)
    assert M.labels() == expected
    assert M.projection() == queue(*drawn).projection() == expected[0]
    assert list(M.pairings()) == list(queue(*drawn).pairings()) == pairings
    assert M.strands() == queue(*drawn).strands()
    assert sorted((*site, len(strand)) for strand in M.strands() for site in strand) == [
        (r, *ball) for r, row in enumerate(labelled, 1) for ball in row
    ]
    assert M.maj() == M.energy() == model.maj(*drawn)


@given(st.one_of(queues(kinds=["fermionic"]), queues(kinds=["fermionic"], width=40)))
def test_twisted_labelling(drawn):
    labels, maj = model.twisted_labels(*drawn[:2])
    B = queue(*drawn)
    assert (lists(B.labels()), B.maj()) == (labels, maj)
    signed = [(1, p) for p in B.pairings()] + [(-1, p) for p in B.anti_pairings()]
    assert sum(sign * wraps * (label - r + 1) for sign, (r, label, wraps) in signed) == maj
    assert queue(drawn[0], 10**12, "fermionic").maj() == maj


@given(queues())
def test_every_kind(drawn):
    rows, n, kind = drawn
    B = queue(*drawn)
    assert list(B.column_word()) == model.column_word(*drawn)
    assert lists(B.straighten().rows()) == model.straighten(*drawn)
    assert B.straighten().twist(B.row_sizes()) == B
    statistic = words.generalized_charge if kind == "fermionic" else words.generalized_cocharge
    assert B.maj() == B.energy() == statistic(B.column_word()) == model.maj(*drawn)
    assert B.projection() == B.straighten().projection()
    assert B.is_nonwrapping() == model.is_nonwrapping(*drawn)
    for i in range(1, len(rows)):
        for name in OPERATORS:
            assert lists(getattr(B, name)(i).rows()) == model.row_operator(*drawn, i, name)
    for order in ("bottom_to_top", "top_to_bottom"):
        N, Q = B.collapse(order)
        assert (lists(N.rows()), lists(Q)) == model.collapse(*drawn)

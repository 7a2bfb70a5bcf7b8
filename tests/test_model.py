"""Words and queues against the literal model."""

import model
from helpers import lists, queue, queues
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Word

from sage_mlq import filling_maj, filling_quinv, words

OPERATORS = {"drop": words.raising, "lift": words.lowering, "drop_all": words.raise_all, "sigma": words.reflection}


@given(st.lists(st.integers(1, 5), max_size=14), st.integers(1, 5))
def test_word_operators(word, i):
    for name, operator in OPERATORS.items():
        assert list(operator(word, i)) == model.word_operator(word, i, name)
    for cylindrical in (False, True):
        found = words.bracketing(word, i, cylindrical)
        assert [*found.unmatched_closing, *found.unmatched_opening] == model.unmatched(word, i, cylindrical)
    prefixes = [word[: k + 1] for k in range(len(word))]
    assert words.is_lattice_word(word) == all(p.count(j) >= p.count(j + 1) for p in prefixes for j in range(1, 5))


@given(queues(straight=True))
def test_charge(drawn):
    word = model.column_word(*drawn)
    assert words.charge(word) == words.charge_by_matching(word) == model.charge(word)
    assert words.cocharge(word) == Word(word).cocharge()
    assert sum(map(words.charge, words.charge_subwords(word))) == model.charge(word)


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

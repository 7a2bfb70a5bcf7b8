"""Supersymmetric queues against the literal model."""

from itertools import islice, product

import model
import pytest
from helpers import chi_squared_p, lists
from hypothesis import given
from hypothesis import strategies as st
from sage.all import IntegerVectors, Partition, ascii_art, dumps, latex, loads
from sage.all import TestSuite as SageSuite

import sage_mlq
import sage_mlq as mlq
from sage_mlq import (
    SuperMultilineQueue,
    SuperMultilineQueues,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
    rsk_inverse,
    uncollapse,
    words,
)


def test_other_bosonic_columns_replace_the_old_ones():
    M = mlq.SuperMultilineQueue("1 2 | 2", bosonic_columns=[2])
    assert mlq.SuperMultilineQueue(M, bosonic_columns=[]).bosonic_columns() == ()
    assert mlq.SuperMultilineQueue(M) == M


@st.composite
def mixed_queues(draw):
    n = draw(st.integers(1, 6))
    marked = tuple(sorted(draw(st.sets(st.integers(1, n)))))
    rows = draw(st.lists(st.lists(st.integers(1, n), max_size=7), min_size=1, max_size=6))
    return [sorted(c for i, c in enumerate(row) if c in marked or c not in row[:i]) for row in rows], n, marked


@given(mixed_queues())
def test_against_the_model(drawn):
    M, (rows, n, marked) = SuperMultilineQueue(*drawn), drawn
    assert list(M.column_word()) == model.column_word(*drawn) and M.is_nonwrapping() == model.is_nonwrapping(*drawn)
    assert M.maj() == model.maj(*drawn) == words.generalized_charge(M.column_word())
    for i, name in product(range(1, len(rows)), ("drop", "lift", "drop_all", "sigma")):
        assert getattr(M, name)(i) == SuperMultilineQueue(model.row_operator(*drawn, i, name), n, marked)
    N, Q = M.collapse()
    assert (lists(N.rows()), lists(Q)) == model.collapse(*drawn) and M.collapse("top_to_bottom") == (N, Q)
    assert uncollapse(N, Q, len(rows)) == M and N.maj() == 0 and words.generalized_charge(Q) == M.maj()
    assert lists(M.tracking_labels()) == model.tracking_labels(rows, marked, True)
    S = M.straighten()
    labelled, pairings = model.ferrari_martin(lists(S.rows()), n, marked)
    assert list(S.pairings()) == pairings and sorted(map(len, S.strands()))[::-1] == list(S.shape())
    for balls, sites in zip(labelled, S.labels()):
        piles = [tuple(label for column, label in balls[::-1] if column == c) for c in range(1, n + 1)]
        assert list(sites) == [pile if c in marked else sum(pile) for c, pile in enumerate(piles, 1)]
    assert eval(repr(M), vars(sage_mlq)) == loads(dumps(M)) == SuperMultilineQueue(M) == S.twist(M.row_sizes()) == M
    assert SuperMultilineQueue.from_matrix(M.to_matrix(), bosonic_columns=marked) == M
    for picture in (M.picture(), S.picture()):
        assert picture.svg().count(">b<") == len(marked) and picture.svg().count("<circle") == sum(map(len, rows))


@given(mixed_queues())
def test_the_two_ends(drawn):
    rows, n, _ = drawn
    plain = [sorted(set(row)) for row in rows]
    assert SuperMultilineQueue(plain, n).maj() == TwistedMultilineQueue(plain, n).maj()
    most = Partition(sorted(map(len, rows), reverse=True)).weighted_size()
    assert (
        SuperMultilineQueue(rows, n, range(1, n + 1)).maj()
        == most - TwistedBosonicMultilineQueue(rows, n, "right").maj()
    )


@pytest.mark.parametrize(
    "n, marked", [(0, ()), (1, (1,)), (2, ()), (2, (1,)), (3, (2,)), (3, (1, 3)), (3, (1, 2, 3)), (4, (3, 4))]
)
@pytest.mark.parametrize("nonwrapping", [False, True])
def test_every_set_against_filtering(n, marked, nonwrapping):
    for sizes in [(), (0,), (3,), (1, 2), (2, 2, 1), (1, 0, 3), (1, 1, 1, 1), (4, 2)]:
        every = [r for r in model.all_queues(sizes, n, marked) if not nonwrapping or model.is_nonwrapping(r, n, marked)]
        for content in [None, *IntegerVectors(sum(sizes), n)]:
            P = SuperMultilineQueues(sizes, n, marked, content, nonwrapping)
            wanted = content and [c for c, count in enumerate(content, 1) for _ in range(count)]
            expected = [rows for rows in every if content is None or sorted(sum(rows, [])) == list(wanted)]
            found = list(P)
            assert sorted(lists(M.rows()) for M in found) == expected and P.cardinality() == len(expected)
            for rank in range(0, len(found), 1 + len(found) // 12):
                assert (P.rank(found[rank]), P[rank : rank + 5]) == (rank, found[rank : rank + 5])
            if content is None:
                assert P.generating_function() == sum(M.monomial() for M in found)


@pytest.mark.parametrize("restrictions", [{}, {"content": [1, 3, 1]}, {"nonwrapping": True}])
def test_sets(restrictions, tmp_path):
    P = SuperMultilineQueues([1, 2, 0, 2], 3, [2], **restrictions)
    for value in (P, P.last()):
        SageSuite(value).run(raise_on_failure=True, catch=False)
    assert chi_squared_p([P.random_element() for _ in range(40 * len(P))], dict.fromkeys(P, 1 / len(P))) > 0.001
    assert P.generating_function(lambda M: M.maj(), workers=2, checkpoint=tmp_path / "c") == P.generating_function()
    other = SuperMultilineQueues([1, 2, 0, 2], 3, [2, 3], **restrictions)
    assert P.first() not in other and P.first() != other(P.first().rows())
    with pytest.raises(sage_mlq.CheckpointError, match="kind of queue"):
        other.generating_function(lambda M: M.maj(), checkpoint=tmp_path / "c")


def test_large_sets():
    P = SuperMultilineQueues([30, 40, 10], 10**6, range(2, 100, 3))
    M = P.random_element()
    assert P.unrank(P.rank(M)) == M == uncollapse(*M.collapse()) and P.rank(P.last()) == P.cardinality() - 1
    N = SuperMultilineQueues([12, 9, 7, 3], 20, [2, 3, 11], nonwrapping=True)
    assert N.random_element().maj() == 0 and len(set(islice(N, 50))) == 50
    assert SuperMultilineQueue([[2**62 - 1] * 2, [2**62 - 1]], None, [2**62 - 1]).maj() == 1


def test_the_row_word_inserts_to_the_collapse():
    for M in SuperMultilineQueues([2, 2, 1], 3, [2]):
        assert SuperMultilineQueue([], 3, [2]).insert_word(M.row_word()) == M.collapse()[0]


def test_text_and_absent_methods():
    M = SuperMultilineQueue([[1, 2, 2], [2, 3], [2]], bosonic_columns=[2])
    assert (str(M.column_word()), M.maj()) == ("111232", 3) and str(ascii_art(M)).split()[-1] == "b"
    assert "{b}" in latex(M) and M.collapse_picture().svg().count(">b<") == 4
    absent = "e f weight rotate rsk flip to_tableau to_filling to_crystal energy projection ring collapse_left"
    assert not any(hasattr(M, name) for name in absent.split())
    assert not any(hasattr(M.parent(), name) for name in ("digraph", "cartan_type", "with_projection"))


@pytest.mark.parametrize(
    "call, error, message",
    [
        (
            lambda: SuperMultilineQueue("2 2 | 1 3 3", 3, [2]),
            ValueError,
            "row 2 has the repeated column 3, which is fermionic",
        ),
        (lambda: SuperMultilineQueue("1", 3, [4]), ValueError, "bosonic column 4 is past n = 3"),
        (lambda: SuperMultilineQueues([1], 3, [1, 4]), ValueError, "bosonic column 4 is past n = 3"),
        (lambda: SuperMultilineQueues([1], 3, [0]), ValueError, "at least 1"),
        (lambda: SuperMultilineQueues([1], 3, 2), TypeError, "bosonic_columns must be a list"),
        (lambda: SuperMultilineQueue.from_matrix([[2, 2]], bosonic_columns=[1]), ValueError, "matrix row 1, column 2"),
        (lambda: SuperMultilineQueue("1 | 1 2").labels(), ValueError, "straighten"),
        (lambda: rsk_inverse(*[SuperMultilineQueue("1")] * 2), TypeError, "cannot be turned"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

"""The relations of the row operators, and every inverse."""

from itertools import combinations, product

import model
import pytest
from helpers import lists, queue, queues
from hypothesis import given
from hypothesis import strategies as st
from sage.all import SemistandardTableau, SemistandardTableaux

from sage_mlq import MultilineQueue, TwistedMultilineQueue, rsk_inverse, uncollapse, words

LARGE = st.one_of(queues(), queues(height=14, width=16))


def apply(B, name, indices):
    for i in indices:
        B = getattr(B, name)(i)
    return B


def check_inverses(B, kind):
    direction, n, height = None if kind == "fermionic" else kind, B.ncols(), len(B.rows())
    N, Q = B.collapse()
    assert uncollapse(N, Q, height) == B
    assert rsk_inverse(*B.rsk()) == B
    assert B.rotate().rotate(-1) == B
    assert B.straighten().twist(B.row_sizes()) == B
    return N, n, direction


def check_nonwrapping_inverses(N, n, direction):
    assert N.from_tableau(N.to_tableau(), n, direction) == N
    assert N.flip().flip() == N
    assert (N.to_fermionic().to_bosonic(direction) if direction else N.to_bosonic().to_fermionic()) == N


@pytest.mark.parametrize("kind", model.KINDS)
def test_all_binary_matrices_up_to_4_by_4(kind):
    collapsed, straightened = set(), set()
    for height, n in product(range(5), repeat=2):
        subsets = [row for k in range(n + 1) for row in combinations(range(1, n + 1), k)]
        for rows in product(subsets, repeat=height):
            B = queue(rows, n, kind)
            collapsed.add(check_inverses(B, kind))
            straightened.add(B.straighten())
            for i in range(1, height):
                dropped = B.drop(i)
                assert dropped is B or dropped.lift(i) == B
    for arguments in collapsed:
        check_nonwrapping_inverses(*arguments)
    direction = None if kind == "fermionic" else kind
    for M in straightened:
        assert M.from_filling(M.to_filling(), M.ncols(), direction) == M
        assert direction or M.from_key_tabloid(M.to_key_tabloid()) == M
        assert M.ncols() < 2 or M.parent()(M.to_crystal()) == M


@given(LARGE)
def test_random_inverses(drawn):
    B, kind = queue(*drawn), drawn[2]
    check_nonwrapping_inverses(*check_inverses(B, kind))
    assert B.from_matrix(B.to_matrix(), direction=None if kind == "fermionic" else kind) == B
    twisted, Q = B.twisted_collapse()
    assert twisted.is_nonwrapping() and twisted.straighten() == B.collapse()[0]
    assert uncollapse(twisted, Q) == B
    if kind == "fermionic":
        M = B.straighten()
        tabloid = M.to_key_tabloid()
        assert (M.from_key_tabloid(tabloid), tabloid.maj()) == (M, M.maj())
    else:
        other = B.switch_direction()
        assert (other.switch_direction(), other.maj(), other.content()) == (B, B.maj(), B.content())


@given(queues())
def test_relations(drawn):
    B, height = queue(*drawn), len(drawn[0])
    for i in range(1, height):
        assert B.drop_all(i).drop_all(i) == B.drop_all(i)
        assert B.sigma(i).sigma(i) == B
        assert B.lift(i) == B or B.lift(i).drop(i) == B
        assert (B.sigma(i).maj(), B.sigma(i).projection()) == (B.maj(), B.projection())
        assert B.sigma(i).collapse()[0] == B.collapse()[0]
        for j, name in product(range(i + 1, height), ("drop_all", "sigma")):
            one, other = ((i, j, i), (j, i, j)) if j == i + 1 else ((i, j), (j, i))
            assert apply(B, name, one) == apply(B, name, other)


@given(queues())
def test_collapsing(drawn):
    B, height = queue(*drawn), len(drawn[0])
    N, Q = B.collapse()
    assert isinstance(Q, SemistandardTableau) and Q in SemistandardTableaux()
    assert SemistandardTableau(lists(Q)) == Q and hash(Q) == hash(SemistandardTableau(lists(Q)))
    statistic = words.generalized_charge if drawn[2] == "fermionic" else words.generalized_cocharge
    assert statistic(words.row_reading_word(Q)) == B.maj()
    tracked = B.tracking_labels()
    assert [sorted(tag for _, tag in row) for row in tracked] == lists(Q)
    assert [[column for column, _ in row] for row in tracked] == lists(N.rows())
    indices = {
        "bottom_to_top": [i for k in range(1, height) for i in range(k, 0, -1)],
        "top_to_bottom": [i for k in range(1, height) for i in range(height - 1, k - 1, -1)],
    }
    for order, word in indices.items():
        string = B.adapted_string(order)
        assert len(string) == len(word)
        assert apply(B.collapse_down(), "lift", [i for i, k in zip(word, string) for _ in range(k)][::-1]) == B
        steps = B.collapse_steps(order)
        assert (len(steps), steps[0][0], steps[-1]) == (height + 1, B, (B.collapse_down(), Q))


@given(queues())
def test_four_directions(drawn):
    B = queue(*drawn)
    for across, along in product(("collapse_left", "collapse_right"), ("collapse_down", "collapse_up")):
        assert getattr(getattr(B, across)(), along)() == getattr(getattr(B, along)(), across)()
    assert B.collapse_left().maj() == B.collapse_right().maj() == B.maj()
    assert B.collapse_up() == B.rotate(2).collapse_down().rotate(2)
    assert B.rsk() == (B.collapse()[0], B.rotate().collapse()[0])
    sizes = B.collapse()[0].row_sizes()
    if drawn[2] == "fermionic":
        assert lists(B.double_collapse().rows()) == [list(range(1, k + 1)) for k in sizes]
    elif drawn[2] == "left":
        assert lists(B.double_collapse().rows()) == [[r] * k for r, k in enumerate(sizes, 1)]


@given(st.lists(st.integers(1, 5), max_size=12))
def test_insertion_is_column_insertion(word):
    N, tableau = MultilineQueue([], 5), SemistandardTableau([])
    for letter in word:
        N, tableau = N.insert(letter), tableau.schensted_insert(letter, left=True)
    assert MultilineQueue([], 5).insert_word(word) == N
    assert lists(N.to_tableau()) == lists(tableau)


def test_rotation_follows_the_convention():
    assert TwistedMultilineQueue([[1, 3], [], [2]], 4).rotate().rows() == ((3,), (1,), (3,), ())


@given(queues(height=9))
def test_tracking_labels_against_the_model(drawn):
    for order in ("bottom_to_top", "top_to_bottom"):
        assert lists(queue(*drawn).tracking_labels(order)) == model.tracking_labels(*drawn[::2], order[0] == "b")

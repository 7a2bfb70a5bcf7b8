"""The examples of arXiv:2407.05362 whose data is in its text or its TikZ, by their numbers there."""

import pytest
from helpers import lists

from sage_mlq import (
    BosonicMultilineQueue,
    MultilineQueue,
    MultilineQueues,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
    filling_maj,
    filling_quinv,
    uncollapse,
    words,
)

M = MultilineQueue([{1, 2, 3, 4}, {1, 3, 5, 6}, {2, 3}, {3, 5}])
B = TwistedMultilineQueue([{2, 3}, {1, 4}, {2, 3, 4}])
D = BosonicMultilineQueue([[1, 2, 3, 3, 4, 4], [2, 3, 3], [1, 4]])
FALLING = MultilineQueue([{1, 3, 4}, {1, 4, 5}, {2, 5}, {1, 3}, {4}])
SQUARE = TwistedMultilineQueue([{2, 3, 5}, {1, 4, 5, 6}, {2, 5}, {4}, {1, 3, 4}])


def digits(text):
    return [int(c) for c in text if c.isdigit()]


def grid(text):
    return [digits(row) for row in text.split("/")] if text else []


def spelled(rows):
    return "/".join("".join(map(str, row)) for row in rows)


def test_2_2_reading_words():
    tableau = grid("111235/2357/577/78")
    assert list(words.row_reading_word(tableau)) == digits("78|577|2357|111235")
    assert list(words.column_reading_word(tableau)) == digits("7521|8731|751|72|3|5")


def test_2_9_bracketing():
    w = digits("312214342131232")
    classical, cylindrical = words.bracketing(w, 1), words.bracketing(w, 1, cylindrical=True)
    assert (classical.unmatched_closing, classical.unmatched_opening) == ((1,), (12, 14))
    assert (cylindrical.unmatched_closing, cylindrical.unmatched_opening) == ((), (12,))
    assert cylindrical.wrapping == ((14, 1),)
    assert list(words.raising(w, 1)) == list(words.reflection(w, 1)) == digits("312214342131132")
    assert list(words.lowering(w, 1)) == digits("322214342131232")


def test_2_13_charge_by_matching():
    w = digits("3342232211111234")
    assert words.charge_by_matching(w) == words.charge(w) == 3


def test_2_16_charge_of_a_tableau():
    tableau = grid("1111234/222445/335")
    by_rows, by_columns = words.row_reading_word(tableau), words.column_reading_word(tableau)
    # The third subword is printed as 3214, which has the same charge; its 4 is already in the second.
    assert lists(words.charge_subwords(by_rows)) == grid("52413/32514/3241/12")
    assert lists(words.charge_subwords(by_columns)) == grid("21543/32154/3214/12")
    assert (words.charge(by_rows), words.charge(by_columns), words.cocharge(by_rows)) == (7, 7, 20)


def test_2_19_generalized_charge():
    w = start = digits("14332124242")
    for i, expected in ((1, "14332114142"), (3, "14332113142"), (2, "14232113142")):
        w = list(words.reflection(w, i))
        assert w == digits(expected)
    assert list(words.straighten_word(start)) == w
    assert words.generalized_charge(start) == 4


def test_3_5_words_and_biwords():
    assert lists(M.row_biword()) == grid("111122223344/123413562335")
    assert lists(M.column_biword()) == grid("112233334556/213143211422")


def test_3_7_matched_balls_as_corrected():
    columns, word = M.column_biword()
    pairs = [pair for i in (1, 2, 3) for pair in words.bracketing(word, i).matched]
    assert {(word[p], columns[p]) for _, p in pairs} == {(1, 1), (1, 3), (2, 3), (2, 5), (3, 3)}
    assert {(word[p], columns[p]) for p, _ in pairs} == {(2, 1), (2, 3), (3, 2), (3, 3), (4, 3)}
    assert {columns[p] for _, p in words.bracketing(word, 1, cylindrical=True).wrapping} == {2, 4}


def test_3_16_labels_and_weight():
    assert spelled(M.labels()) == "424200/204042/044000/004040"
    assert sorted(M.pairings()) == sorted(map(tuple, grid("440/441/340/340/240/241/220/221")))
    assert (M.shape(), M.maj(), M.content()) == ([4, 4, 2, 2], 5, (2, 2, 4, 1, 2, 1))
    assert [[c for _, c in strand] for strand in M.strands()] == grid("3351/5233/12/64")
    assert str(M.monomial()) == "q^5*x0^2*x1^2*x2^4*x3*x4^2*x5"


def test_3_20_charge_subwords():
    assert lists(words.charge_subwords(M.column_word())) == grid("4321/1342/21/12")


def test_3_23_filling():
    assert spelled(M.to_filling()) == "3124/3516/32/35"
    assert (filling_maj(M.to_filling()), filling_quinv(M.to_filling())) == (5, M.shape().weighted_size())


@pytest.mark.parametrize("above, below", [("252342", "421151"), ("254242", "431151")])
def test_3_27_one_twisted_row(above, below):
    """Four rows over the row {1, 5} carry the given word, as their labels start from 1."""
    nested = [[c for c, label in enumerate(digits(above), 1) if label >= j] for j in range(2, 6)]
    labels = TwistedMultilineQueue([[1, 5], *nested], 6).labels()
    assert spelled(labels[:2]) == f"{below}/{above}"


def test_3_32_sigma():
    assert spelled(B.sigma(2).rows()) == "23/124/34"
    assert spelled(B.sigma(2).sigma(1).rows()) == "234/12/34"


def test_3_38_to_3_48_bosonic():
    assert list(D.column_word()) == digits("113|1122|12|13")
    assert (D.shape(), D.maj(), words.cocharge(D.column_word())) == ([3, 3, 2, 1, 1, 1], 5, 5)
    steps = [step for strand in D.strands() for step in zip(strand, strand[1:])]
    assert {(a, b) for a, b in steps if b[1] < a[1]} == {((3, 4), (2, 3)), ((2, 3), (1, 2)), ((2, 3), (1, 1))}
    assert spelled(D.to_filling()) == "214433/332/41"
    assert (filling_maj(D.to_filling()), filling_quinv(D.to_filling())) == (5, 0)


def test_4_13_collapse():
    N, Q = FALLING.collapse()
    assert (FALLING.shape(), FALLING.maj(), N.shape(), N.maj(), Q.charge()) == ([5, 4, 2], 4, [4, 3, 2, 2], 0, 4)
    assert [(spelled(b.rows()), spelled(t)) for b, t in FALLING.collapse_steps()] == [
        ("134/145/25/13/4", ""),
        ("134/145/25/13/4", "111"),
        ("1345/14/25/13/4", "1112/22"),
        ("1345/145/2/13/4", "1112/223/3"),
        ("1345/145/23/1/4", "1112/223/34/4"),
        ("1345/1245/34/1/", "1112/2235/34/4"),
    ]
    assert uncollapse(N, Q) == FALLING


def test_4_20_fails_from_the_top():
    queue = MultilineQueue("1 | 1 | 2 | 1 | 2")
    tags = {order: queue.tracking_labels(order) for order in ("bottom_to_top", "top_to_bottom")}
    tableaux = {order: spelled(sorted(tag for _, tag in row) for row in rows) for order, rows in tags.items()}
    assert tableaux == {"bottom_to_top": "13/25/4", "top_to_bottom": "13/24/5"}
    assert spelled(queue.collapse()[1]) == "13/25/4"


def test_4_21_tracking_labels():
    assert spelled([tag for _, tag in row] for row in FALLING.tracking_labels()) == "1112/2523/43/4"
    # The pictures do not follow one rule for the places of the tags inside a row, so only rows are compared.
    from_the_top = FALLING.tracking_labels("top_to_bottom")
    assert spelled(sorted(tag for _, tag in row) for row in from_the_top) == "1112/2235/34/4"


def test_4_21_steps_from_the_top():
    assert [(spelled(b.rows()), spelled(t)) for b, t in FALLING.collapse_steps("top_to_bottom")][1:5] == [
        ("1345/124/35/14/", "1112"),
        ("1345/1245/3/14/", "1112/2235"),
        ("1345/1245/34/1/", "1112/2235/34"),
        ("1345/1245/34/1/", "1112/2235/34/4"),
    ]


def test_4_27_twisted_collapse():
    """The picture is missing, so any queue with the printed row sizes and permutation stands in."""
    straight = MultilineQueue("1 2 3 6 | 2 4 5 6 | 1 3 5 | 2 6 | 4")
    twisted, collapsed = straight, straight.collapse_down()
    for i in (4, 2, 1, 2, 3):
        twisted, collapsed = twisted.sigma(i), collapsed.sigma(i)
    assert twisted.row_sizes() == (3, 4, 1, 4, 2)
    assert twisted.twisted_collapse([4, 2, 1, 5, 3])[0] == collapsed


def test_4_32_tableau():
    tableau = grid("1112335/222344/445")
    queue = MultilineQueue("3 4 5 | 2 3 5 | 1 3 4 | 2 4 | 1 4 | 1 2 | 2")
    assert list(words.column_reading_word(tableau).reversal()) == digits("5|34|34|23|125|124|124")
    assert MultilineQueue([], 5).insert_word(digits("5|34|34|23|125|124|124")) == queue
    assert MultilineQueue.from_tableau(tableau) == queue
    assert lists(queue.to_tableau()) == tableau


def test_4_41_bosonic_collapse():
    queue = BosonicMultilineQueue("1 1 4 | 1 2 3 | 2 3 3 | 1 4 4")
    N, Q = queue.collapse()
    assert (queue.maj(), Q.cocharge(), N.shape(), N.maj()) == (12, 12, [4, 3, 2, 1, 1, 1], 10)
    assert [(spelled(b.rows()), spelled(t)) for b, t in queue.collapse_steps()][1:] == [
        ("114/123/233/144", "111"),
        ("1114/23/233/144", "1112/22"),
        ("11134/223/3/144", "11123/223/3"),
        ("111134/223/34/4", "111234/223/34/4"),
    ]


def test_4_44_and_4_50_twisted_maj_and_energy():
    chain = [B, B.sigma(2), B.sigma(2).sigma(1)]
    assert [spelled(queue.labels()) for queue in chain] == ["0331/3213/2333", "0331/3213/2233", "0331/3311/2233"]
    assert [(queue.maj(), queue.energy()) for queue in chain] == [(2, 2)] * 3


def test_4_47_nested_indicators():
    """Stacking the nested sets of a word gives a queue that projects to it."""
    assert MultilineQueue([range(1, 7), range(1, 7), {2, 4, 5}, {2, 5}, {2}]).projection() == (2, 5, 2, 3, 4, 2)


def test_5_3_and_5_9_double_collapse():
    left = SQUARE.collapse_left()
    assert spelled(left.rows()) == "123/1245/13/1/124"
    assert spelled(SQUARE.collapse()[0].rows()) == "23456/1235/15/4/4"
    assert SQUARE.double_collapse().shape() == [5, 3, 2, 2, 1]
    assert spelled(SQUARE.double_collapse().rows()) == "12345/1234/12/1/1"
    assert spelled(SQUARE.collapse()[1]) == spelled(left.collapse()[1]) == "11122/2235/35/4/5"
    assert spelled([tag for _, tag in row] for row in left.tracking_labels()) == "11122/2235/35/4/5"
    assert spelled(sorted(tag for _, tag in row) for row in SQUARE.tracking_labels()) == "11122/2235/35/4/5"
    assert left.column_word() == words.column_reading_word(SQUARE.collapse()[1])


def test_5_18_equal_directions_do_not_commute():
    def down(queue):
        return queue.drop(1)

    def left(queue):
        turned = TwistedBosonicMultilineQueue(queue.rotate().rows(), 2, "right").drop(1)
        return TwistedBosonicMultilineQueue(turned.rotate(-1).rows(), 2, "right")

    start = TwistedBosonicMultilineQueue.from_matrix([[0, 1], [2, 0]], direction="right")
    assert lists(left(down(start)).to_matrix()) == [[0, 0], [3, 0]]
    assert lists(down(left(start)).to_matrix()) == [[0, 0], [2, 1]]


def test_5_30_flip_reverses_the_content():
    """The picture is missing, so all queues of the printed shape and content stand in."""
    before = MultilineQueues([5, 5, 4, 2], 6, [2, 3, 2, 3, 3, 3], nonwrapping=True)
    after = MultilineQueues([5, 5, 4, 2], 6, [3, 3, 3, 2, 3, 2], nonwrapping=True)
    assert before.cardinality() > 1
    assert {queue.flip() for queue in before} == set(after)
    assert all(queue.rotate(-1).maj() == queue.flip().rotate().maj() for queue in before)

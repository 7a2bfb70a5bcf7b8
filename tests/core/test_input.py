"""What users may type, and the error for what they may not."""

import inspect
import re

import numpy as np
import pytest
from helpers import queue, queues
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    GF,
    QQ,
    RIF,
    ZZ,
    Integer,
    Partition,
    SemistandardTableaux,
    Set,
    SkewTableau,
    SymmetricFunctions,
    crystals,
    matrix,
)

import sage_mlq
from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    BosonicMultilineQueue,
    ModifiedHallLittlewoodBasis,
    MultilineQueue,
    MultilineQueues,
    OpenTASEP,
    PairedMultilineQueue,
    PushTASEP,
    QWhittakerBasis,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
    kostka_foulkes,
    q_whittaker,
    rsk_inverse,
    uncollapse,
    words,
)

M = MultilineQueue([[1, 2, 3], [2, 4]])
FLAT = MultilineQueue([[1, 2]], 3)
PICTURE = [[0, 1, 0, 1], [1, 1, 1, 0]]


@pytest.mark.parametrize(
    "rows",
    [
        ({3, 2, 1}, (4, 2)),
        [range(1, 4), range(4, 0, -2), []],
        [Set([1, 2, 3]), frozenset([2, 4])],
        [[Integer(1), np.int8(2), QQ(3)], np.array([2, 4], dtype=np.uint64)],
        "1 2 3 | 2 4",
        " 1,2,3|2\t4\n",
        r"1\,2\,3\,|\,2\,4",
        "1 2 3 |\n 2\n4",
        "({1,2,3},{2,4})",
        r"$(\{1,2,3\},\{2,4\},\emptyset)$",
        r"\left( \{1,\,2,\;3\}, \{2, 4\} \right)",
        "({1, 2, 3}, {2, 4}, \u2205)",
        "{1,2,3}, {2,4}",
        "{1,2,3} | {2,4}",
        "[[1,2,3],\n [2,4]]",
        "((1, 2, 3), (2, 4), ())",
        "1 2 3; 2 4",
        "[1 2 3; 2 4]",
        "1 2 3 \u2223 2 4",
        r"1 2 3 \mid 2 4 \mid \varnothing",
        "\ufeff1 2 3 | 2 4\r\n",
        M,
    ],
)
def test_forms_of_rows(rows):
    read = MultilineQueue(rows)
    assert read == M and all(type(column) is int for row in read.rows() for column in row)


@pytest.mark.parametrize(
    "m",
    [
        PICTURE,
        matrix(PICTURE),
        matrix(GF(2), PICTURE, sparse=True),
        *(np.array(PICTURE, dtype=t) for t in (int, bool, float)),
    ],
)
def test_forms_of_matrices(m):
    assert MultilineQueue.from_matrix(m) == M
    assert TwistedMultilineQueue.from_matrix(m, bottom_first=True).rows() == M.rows()[::-1]


def test_digits_and_empty_rows():
    assert MultilineQueue("1234|1356", 6).rows() == ((1, 2, 3, 4), (1, 3, 5, 6))
    assert MultilineQueues([2, 1], 3)("12|3").rows() == ((1, 2), (3,))
    assert TwistedMultilineQueue("({1},\u2205,{2})").rows() == TwistedMultilineQueue("1;;2").rows() == ((1,), (), (2,))
    assert MultilineQueue("{1, 2}").rows() == ((1, 2),) and MultilineQueue("[]").rows() == ()


def test_tableaux_as_words():
    for T in SemistandardTableaux([4, 2, 1], [2, 2, 2, 1]):
        assert (words.charge(T), words.cocharge(T.to_list())) == (T.charge(), T.cocharge())
    skew = SkewTableau([[None, None, 1], [None, 1, 2], [2, 3]])
    assert words.row_reading_word(skew) == skew.to_word_by_row() and words.charge(skew) == skew.to_word().charge()
    assert list(words.column_reading_word(skew)) == [2, 3, 1, 2, 1]


def test_labels_in_any_order():
    assert TASEP([1, 2, 3], 5) == TASEP({3, 1, 2}, 5) == TASEP([0, 3, 2, 1], 5) == TASEP([3, 2, 1], 5)
    assert ASEP([1, 2], 3, 2) == ASEP([2, 1], 3, 2) and TAZRP([1, 2, 1], 2) == TAZRP([2, 1, 1], 2)


def test_no_error_names_a_private_class():
    P = M.parent()
    owners = [M, BosonicMultilineQueue("1"), P, P.filter(bool), P.map(str), P.union(P), P.digraph(), ASEP([1], 2, 0)]
    calls = [getattr(sage_mlq, name) for name in sage_mlq.__all__ if "Error" not in name]
    calls += [lambda *_, owner=owner: owner.no_such_method for owner in owners]
    members = (
        getattr(owner, name, None) for owner in owners[:4] + owners[-1:] for name in dir(owner) if name[0] != "_"
    )
    calls += [call for call in members if inspect.ismethod(call) and call.__module__.startswith("sage_mlq")]
    for call in calls:
        with pytest.raises((TypeError, AttributeError)) as caught:
            call(*range(9))
        named = re.findall(r"(\w+)\.\w+\(\)", str(caught.value))
        assert set(named) <= set(sage_mlq.__all__) and not re.search(r"\b_[A-Z]", str(caught.value))


def test_edges():
    assert MultilineQueue("") == MultilineQueue([]) == MultilineQueues([], 0).first()
    assert TwistedMultilineQueue.from_matrix(matrix(ZZ, 0, 3)).ncols() == 3
    assert MultilineQueue("12 | 3", 12).rows() == ((12,), (3,))
    assert MultilineQueues(np.array([2, 1, 0]), np.int64(3)) is MultilineQueues(Partition([2, 1]), 3)
    assert MultilineQueues([1, 1, 1], 2).list() == []
    empty = MultilineQueue([], 2)
    assert (empty.maj(), empty.energy(), empty.projection(), empty.labels(), empty.monomial()) == (0, 0, (0, 0), (), 1)


@given(queues())
def test_repr_reads_back(drawn):
    for B in (queue(*drawn), queue(*drawn).straighten()):
        again = eval(repr(B), vars(sage_mlq))
        assert again == B and type(again) is type(B)
    rows, n, kind = drawn
    if rows != [[]]:
        assert queue(" | ".join(" ".join(map(str, row)) for row in rows), n, kind) == queue(*drawn)


JUNK = st.recursive(
    st.one_of(st.integers(-2, 6), st.integers(), st.floats(), st.booleans(), st.none(), st.text(max_size=3)),
    lambda inner: st.one_of(st.lists(inner, max_size=4), st.dictionaries(st.integers(), inner, max_size=2)),
)


@given(
    st.one_of(st.text("0123456789  ||,-.{}[];\\x²٣\n", max_size=14), st.text(max_size=8), JUNK),
    st.one_of(st.none(), st.integers(-1, 12)),
    st.sampled_from([MultilineQueue, TwistedMultilineQueue, BosonicMultilineQueue, TwistedBosonicMultilineQueue]),
)
def test_the_reader_gives_a_queue_or_a_clear_error(rows, n, cls):
    try:
        read = cls(rows, n)
    except (TypeError, ValueError) as error:
        assert any(word in str(error) for word in ("row", "columns n"))
    else:
        assert all(1 <= column <= read.ncols() for column in read.row_word()) and read.maj() == read.energy()
        if isinstance(rows, str):
            typed = re.findall("[0-9]+", rows)
            by_digits = n is not None and n <= 9 and sorted(read.row_word()) == sorted(map(int, "".join(typed)))
            assert by_digits or sorted(read.row_word()) == sorted(map(int, typed))


def letter():
    return crystals.Letters(["A", 2])(1)


def kr(kind, r, s):
    return crystals.KirillovReshetikhin([kind, 3, 1], r, s).an_element()


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: MultilineQueue([[1, 2], [3, 3]]), ValueError, "row 2 has the repeated column 3"),
        (lambda: MultilineQueue([[1, 2], [0]]), ValueError, "row 2 has the column 0"),
        (lambda: MultilineQueue([[1, 5]], 4), ValueError, "row 1 has the column 5, which is past n = 4"),
        (lambda: MultilineQueue([[2**70]]), ValueError, "row 1 has the column"),
        (lambda: MultilineQueue([[1], [1.5]]), TypeError, "row 2 must be an integer"),
        (lambda: MultilineQueue([[QQ((1, 2))]]), TypeError, "row 1 must be an integer"),
        (lambda: MultilineQueue([1, 2]), TypeError, "row 1 must be a list"),
        (lambda: MultilineQueue({(1,), (2,)}), TypeError, "the rows must be a list or tuple"),
        (lambda: MultilineQueue([[1], [1, 2]]), ValueError, "row 2 .* TwistedMultilineQueue"),
        (lambda: BosonicMultilineQueue([[], [1]]), ValueError, "TwistedBosonicMultilineQueue"),
        (lambda: MultilineQueue(PICTURE), ValueError, "from_matrix"),
        (lambda: MultilineQueue([[1, 1], [1, 1]]), ValueError, "from_matrix"),
        (lambda: MultilineQueue(matrix(PICTURE)), ValueError, "from_matrix"),
        (lambda: MultilineQueue(np.eye(2, dtype=int)), ValueError, "from_matrix"),
        (lambda: MultilineQueue([[Integer(0), Integer(1)]]), ValueError, "from_matrix"),
        (lambda: MultilineQueue("123|24"), ValueError, "ambiguous"),
        (lambda: MultilineQueue("123|24", 12), ValueError, "put spaces"),
        (lambda: MultilineQueue("127|24", 6), ValueError, "column 7, which is past n = 6"),
        (lambda: MultilineQueue("[[12], [3]]", 5), ValueError, "column 12"),
        (lambda: MultilineQueue("[1, 2, 3]"), ValueError, "one row or a list of rows"),
        (lambda: MultilineQueue("({1,2},{3)"), ValueError, "row 1 has the entry"),
        (lambda: MultilineQueue("[1 2]\n[3]"), ValueError, "ambiguous"),
        (lambda: BosonicMultilineQueue("1 2 3 3\n2 3\n1"), ValueError, r'"1 2 3 3 \| 2 3 \| 1".*"1 \| 2 3 \| 1 2 3 3"'),
        (lambda: words.charge([[1, None], [2]]), TypeError, "an entry in row 1"),
        (lambda: MultilineQueue("1 2 | x"), ValueError, "row 2 has the entry 'x'"),
        (lambda: MultilineQueue.from_matrix([[2]]), ValueError, "0/1 matrix"),
        (lambda: MultilineQueue.from_matrix([[1], [1, 0]]), ValueError, "matrix row 2 has 2 entries"),
        (lambda: BosonicMultilineQueue.from_matrix([[-1]]), ValueError, "at least 0"),
        (lambda: BosonicMultilineQueue([[1]], direction="up"), ValueError, "'left', 'right'"),
        (lambda: MultilineQueues([1, 2], 3), ValueError, "not a partition.*TwistedMultilineQueues"),
        (lambda: MultilineQueues([2, -1], 3), ValueError, "part 2 of the shape"),
        (lambda: MultilineQueues([2], -1), ValueError, "at least 0"),
        (lambda: MultilineQueues([2], 2, [1]), ValueError, "the content has 1 balls"),
        (lambda: MultilineQueues([2], 2, [1, 0, 1]), ValueError, "past n = 2"),
        (lambda: MultilineQueues([2], 2).unrank(4), ValueError, "from 0 to 3"),
        (lambda: MultilineQueues([2], 2).rank(M), ValueError, "n = 4"),
        (lambda: MultilineQueues([2], 2, nonwrapping=True)("1 | 2"), ValueError, "it wraps"),
        (lambda: MultilineQueues([1, 1], 1).random_element(), ValueError, "empty"),
        (lambda: M.drop(2), ValueError, "out of range"),
        (lambda: M.sigma(0), ValueError, "out of range"),
        (lambda: M.e(4), ValueError, "out of range"),
        (lambda: FLAT.insert(4), ValueError, "out of range"),
        (lambda: M.twist([3, 3]), ValueError, "do not rearrange"),
        (lambda: M.twisted_collapse([2, 1]), ValueError, "largest to the smallest"),
        (lambda: M.collapse("sideways"), ValueError, "the order"),
        (M.to_tableau, ValueError, "nonwrapping"),
        (M.flip, ValueError, "nonwrapping"),
        (M.to_bosonic, ValueError, "nonwrapping"),
        (lambda: uncollapse(M, [[1, 1, 1], [2, 2]]), ValueError, "nonwrapping"),
        (lambda: uncollapse(FLAT, [[1], [2]]), ValueError, "shapes do not match"),
        (lambda: uncollapse(FLAT, [[2, 1]]), ValueError, "not semistandard"),
        (lambda: uncollapse(FLAT, [[1, 3]], 2), ValueError, "the height must be at least 3"),
        (lambda: uncollapse([[1]], [[1]]), TypeError, "N must be a multiline queue"),
        (lambda: rsk_inverse(FLAT, FLAT), ValueError, "shapes do not match"),
        (lambda: rsk_inverse(*[BosonicMultilineQueue("1")] * 2), ValueError, "opposite directions"),
        (lambda: MultilineQueue.from_tableau([[1], [1]]), ValueError, "not semistandard"),
        (lambda: MultilineQueue.from_tableau([[5]], 3), ValueError, "past n = 3"),
        (lambda: MultilineQueue.from_filling([[2, 1]]), ValueError, "maximal quinv"),
        (lambda: MultilineQueue.from_key_tabloid([[1, 2], [2, 1]]), ValueError, "no key tabloid"),
        (lambda: MultilineQueue.from_crystal(letter()), ValueError, "affine type A"),
        (lambda: MultilineQueue.from_crystal(kr("C", 1, 1)), ValueError, "affine type A"),
        (lambda: MultilineQueue.from_crystal(kr("A", 1, 2)), ValueError, "fermionic row"),
        (lambda: M.parent()(kr("A", 1, 1)), ValueError, "do not fit"),
        (lambda: MultilineQueue.from_crystal(3), TypeError, "not an element of a crystal"),
        (TwistedBosonicMultilineQueue("1 | 1 2").labels, ValueError, "straighten"),
        (lambda: PairedMultilineQueue([[1, 2], [1]]), ValueError, "directly below"),
        (lambda: words.charge([2, 2, 1]), ValueError, "generalized_charge"),
        (lambda: words.charge("211"), ValueError, "ambiguous"),
        (lambda: words.raising([1, 0], 1), ValueError, "at least 1"),
        (lambda: q_whittaker([2], algorithm="magic"), ValueError, "'maj', 'charge'"),
        (lambda: q_whittaker([2], q="q"), TypeError, "commutative ring"),
        (lambda: q_whittaker([2], algorithm="twisted", row_sizes=[2]), ValueError, "do not rearrange"),
        (lambda: kostka_foulkes([2], [1]), ValueError, "same size"),
        (lambda: QWhittakerBasis(SymmetricFunctions(QQ)), ValueError, "no variable q"),
        (lambda: ModifiedHallLittlewoodBasis(SymmetricFunctions(ZZ["q"])), ValueError, "invertible"),
        (lambda: TASEP([2, 1], 1), ValueError, "more particles than sites"),
        (lambda: TASEP([2, 1], 3).probability([2, 1]), ValueError, "length 2"),
        (lambda: TASEP([2, 1], 3).probability([1, 1, 0]), ValueError, "wrong content"),
        (lambda: TASEP([2, 1], 3).density(5), ValueError, "no particle has the label 5"),
        (lambda: ASEP([1], 2, -1), ValueError, "negative"),
        (lambda: ASEP([1], 2, RIF(0.5)), TypeError, "exact"),
        (lambda: ASEP([1], 2, QQ["t"].gen()).random_state(), ValueError, "rational"),
        (lambda: TAZRP([1], 2, [1, -1]), ValueError, "negative"),
        (lambda: TAZRP([1], 2, [1, 0]), ValueError, "infinite"),
        (lambda: PushTASEP([1], 2, 0, [1]), ValueError, "length 1"),
        (lambda: PushTASEP([1], 2, 0, [1, 0]), ValueError, "site 2 is 0.*positive"),
        (lambda: PushTASEP([1], 2, -1), ValueError, "t is -1.*negative"),
        (lambda: TAZRP([1], 2, t=-1), ValueError, "t is -1.*negative"),
        (lambda: TAZRP([1], 2, QQ["a,b"].gens(), QQ["u"].gen()), TypeError, "one ring"),
        (lambda: TAZRP([1], 2, t=2).queues([[1], []]), ValueError, "only at t = 0"),
        (lambda: OpenTASEP([1], 2).joint_probability({3: 1}), ValueError, "the site is out of range"),
        (lambda: TASEP([1], 2).joint_probability([1, 0]), TypeError, "dictionary"),
        (lambda: OpenTASEP([1], 2).correlations(0, 1), ValueError, "the site is out of range"),
        (lambda: TAZRP([1], 2, [1]), ValueError, "length 1"),
        (lambda: TAZRP([1], 2).probability([[2], []]), ValueError, "wrong content"),
        (lambda: M.parent().map_reduce(str, max, workers=0), ValueError, "workers"),
        (lambda: M.parent().find_counterexample(None), TypeError, "must be a function"),
    ],
)
def test_errors_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()

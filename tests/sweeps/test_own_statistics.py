"""Statistics that give pairs or truth values, and weights, against sums that are written out."""

import numpy as np
import pytest
from sage.all import GF, QQ, RIF, RR, SR, ZZ, SymmetricFunctions, Zmod, matrix, vector, version

from sage_mlq import (
    BosonicMultilineQueues,
    CheckpointError,
    MultilineQueues,
    PairedMultilineQueues,
    SweepError,
    TooLargeError,
    TypeCMultilineQueues,
    macdonald_P,
)

P = MultilineQueues([3, 1], 3)
PAIRED = PairedMultilineQueues([3, 1], 3)
q, t = ZZ["q,t"].gens()


def coefficients(f):
    return {tuple(powers): c for powers, c in f.dict().items()}


def written_out(queues, weight):
    found = {}
    for M in queues:
        found[M.content()] = found.get(M.content(), 0) + weight(M)
    return {content: c for content, c in found.items() if c != 0}


def top(M):
    return abs(M.rows()[-1][0])


def pair(M):
    return M.maj(), top(M)


@pytest.mark.parametrize(
    "queues",
    [P, PAIRED, BosonicMultilineQueues([2, 1], 2), TypeCMultilineQueues([2, 1], 2), P.map(lambda M: M, "a map")],
    ids=str,
)
def test_pairs_truth_values_and_weights(queues):
    total = queues.generating_function(pair)
    assert total.base_ring() is q.parent() and coefficients(total) == written_out(
        queues, lambda M: q ** M.maj() * t ** top(M)
    )
    assert total == queues.generating_function(weight=lambda M: q ** M.maj() * t ** top(M))
    assert total == queues.generating_function(lambda M: M.maj(), weight=lambda M: t ** top(M))
    assert coefficients(queues.generating_function(lambda M: top(M) > 1, q=5)) == written_out(
        queues, lambda M: 5 if top(M) > 1 else 1
    )
    assert coefficients(queues.generating_function(pair, QQ(2), t=-1, weight=top)) == written_out(
        queues, lambda M: top(M) * 2 ** M.maj() * (-1) ** top(M)
    )


def test_forms_of_a_value():
    total = P.generating_function(lambda M: (M.maj(), int(top(M) > 1)))
    for statistic in (lambda M: [M.maj(), np.bool_(top(M) > 1)], lambda M: vector([M.maj(), int(top(M) > 1)])):
        assert P.generating_function(statistic) == total
    assert P.generating_function(weight=lambda M: M.maj() == 0) == P.generating_function(q=0)


def test_negative_powers():
    total = P.generating_function(lambda M: (M.maj(), -top(M)))
    assert "Laurent" in str(total.base_ring())
    expected = written_out(P, lambda M: (M.maj() == 0) * QQ(2) ** -top(M))
    assert coefficients(P.generating_function(lambda M: (M.maj(), -top(M)), q=0, t=2)) == expected
    assert {powers: c(0, QQ(2)) for powers, c in coefficients(total).items() if powers in expected} == expected
    assert coefficients(P.generating_function(lambda M: -top(M), weight=lambda M: 3)) == written_out(
        P, lambda M: 3 / ZZ["q"].gen() ** top(M)
    )
    with pytest.raises(ValueError, match="t must not be 0"):
        P.generating_function(lambda M: (M.maj(), -top(M)), t=0)


@pytest.mark.parametrize(
    "value", [GF(7)(3), QQ["u"].gen(), SR.var("a"), SymmetricFunctions(QQ).s()[1], 1 / QQ["u,v"].gen()], ids=str
)
def test_weights_in_other_rings(value):
    def weight(M):
        return value ** top(M) if M.maj() else 1

    if not hasattr(value.parent(), "is_prime_field") and version().startswith("SageMath version 9"):
        with pytest.raises(TypeError, match="no polynomials over"):
            P.generating_function(weight=weight)
        return
    found = coefficients(P.generating_function(weight=weight))
    expected = written_out(P, weight)
    assert found.keys() == expected.keys() and all(bool(found[x] == expected[x]) for x in found)
    # A variable q that is left out is new, and takes the place of none of the user's.
    with_q = P.generating_function(lambda M: 1, weight=weight)
    variable = with_q.base_ring()("q")
    assert all(bool(c == variable * expected[x]) for x, c in coefficients(with_q).items())


def test_floats_are_added_exactly():
    def weight(M):
        return RR([1e30, 1.0, -1e30][top(M) - 1])

    total = MultilineQueues([2, 1], 3, content=[1, 1, 1]).generating_function(lambda M: 1, RR(0.5), weight=weight)
    assert total.base_ring() is RR and total.coefficients() == [0.5]
    (enclosure,) = MultilineQueues([1], 1).generating_function(weight=lambda M: RIF(1, 2)).coefficients()
    assert enclosure.endpoints() == (1, 2)


def test_paired_queues_take_t():
    for values in (
        {"t": 0},
        {"q": 2, "t": QQ(1) / 3},
        {"t": q},
        {"q": t, "t": q},
        {"q": 0.3, "t": 0.7},
        {"q": 1, "t": 1},
    ):
        if values == {"q": 1, "t": 1}:
            with pytest.raises(ValueError, match="pole"):
                PAIRED.generating_function(**values)
        else:
            assert PAIRED.generating_function(**values) == macdonald_P([3, 1], 3, **values)
    assert PAIRED.generating_function(weight=lambda x: x.weight()) == macdonald_P([3, 1], 3)
    assert PairedMultilineQueues([1, 1], 1).generating_function(t=2) == 0


def test_all_of_it_sweeps_and_resumes(tmp_path):
    calls = [
        (P, {"statistic": pair, "t": 3}),
        (P, {"weight": lambda M: 1 / (q + top(M))}),
        (P, {"statistic": pair, "weight": lambda M: RR(0.1) * top(M)}),
        (PAIRED, {"t": 3}),
    ]
    for k, (queues, arguments) in enumerate(calls):
        path = tmp_path / str(k)
        expected = queues.generating_function(**arguments)
        assert queues.generating_function(**arguments, workers=2, checkpoint=path) == expected
        assert queues.generating_function(**arguments, checkpoint=path) == expected
    with pytest.raises(CheckpointError, match="function is different"):
        P.generating_function(weight=top, checkpoint=tmp_path / "1")
    keyed = {"checkpoint": tmp_path / "keyed", "checkpoint_key": "k"}
    PAIRED.generating_function(q=2, **keyed)
    with pytest.raises(CheckpointError, match="at q = 2"):
        PAIRED.generating_function(q=3, **keyed)


def test_a_former_sum_of_paired_queues_resumes(tmp_path):
    """Releases up to 1.3 kept it as this ``map_reduce``."""
    from operator import add, methodcaller

    for value in (None, 2):
        path = tmp_path / str(value)
        expected = PAIRED.map_reduce(methodcaller("monomial", value), add, checkpoint=path)
        assert PAIRED.generating_function(q=value, checkpoint=path) == expected


@pytest.mark.parametrize(
    "arguments, error, cause",
    [
        ({"t": 2}, ValueError, "needs a statistic that gives a pair"),
        ({"statistic": top, "t": 2}, ValueError, "gives no pair"),
        ({"weight": top, "q": 2}, ValueError, "whole coefficient"),
        ({"statistic": lambda M: (1, 1) if M.maj() else 0}, ValueError, "for one queue and the number 0"),
        ({"statistic": lambda M: (1, 2, 3)}, SweepError, "a pair of these"),
        ({"statistic": lambda M: q}, SweepError, "use weight="),
        ({"weight": lambda M: M.monomial()}, ValueError, "the variable x0"),
        ({"weight": lambda M: SR.var("x1") ** M.maj()}, ValueError, "the variable x1"),
        ({"statistic": lambda M: -1, "q": Zmod(4)(2)}, ValueError, "q has no inverse"),
        ({"statistic": lambda M: -(2**32) * M.maj()}, TooLargeError, "words of memory"),
        ({"weight": 3}, TypeError, "must be a function"),
        ({"weight": lambda M: matrix([[1, 2], [3, 4]])}, SweepError, "commutative ring"),
        ({"weight": lambda M: GF(3)(1) if M.maj() else GF(5)(1)}, TypeError, "one ring"),
    ],
)
def test_bad_input(arguments, error, cause):
    with pytest.raises(error, match=cause):
        P.generating_function(**arguments)

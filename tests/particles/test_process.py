from collections import Counter
from itertools import product

import model
import pytest
from sage.all import QQ, RIF

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    InterpolationPushTASEP,
    OpenASEP,
    OpenTASEP,
    PushTASEP,
    RingingPaths,
    TooLargeError,
)

HALF, THIRD = QQ((1, 2)), QQ((1, 3))


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: TASEP([2, 1], 3, {2: 1}), ValueError, "rate of 1 is missing"),
        (lambda: TASEP([2, 1], 3, {1: 1, 2: 1, 3: 1}), ValueError, "unknown key 3"),
        (lambda: TASEP([2, 1], 3, {1: 0, 2: 1}), ValueError, "rate of 1 is 0"),
        (lambda: TASEP([2, 1], 3, {1: 1, 2: -1}), ValueError, "rate of 2 is -1.*negative"),
        (lambda: TASEP([2, 1], 3, {(2, 1): 1, (2, 0): 1}), ValueError, r"rate of \(1, 0\) is missing"),
        (lambda: TASEP([2, 1], 3, {(1, 2): 1}), ValueError, r"unknown key \(1, 2\)"),
        (lambda: TASEP([2, 1], 3, [1, 2]), TypeError, "dictionary"),
        (lambda: OpenTASEP([1], 2, 0), ValueError, "alpha is 0"),
        (lambda: OpenTASEP([1], 2, 1, RIF(0.5)), TypeError, "beta must be exact"),
        (lambda: OpenTASEP([1, 1], 1), ValueError, "more particles than sites"),
        (lambda: OpenTASEP([2, 1], 2).probability([-1, 1]), ValueError, "wrong content"),
        (lambda: InterpolationPushTASEP([2, 1], 2, HALF, [3, 4]), ValueError, "at least one hole"),
        (lambda: InterpolationPushTASEP([1], 2, 0, [3, 4]), ValueError, "0 < t < 1"),
        (lambda: InterpolationPushTASEP([1], 2, 1, [3, 4]), ValueError, "0 < t < 1"),
        (lambda: InterpolationPushTASEP([1], 2, HALF, [3, 2]), ValueError, r"site 2 .* greater than t\^\(1 - n\) = 2"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_laws_are_the_published_sums():
    t, x = QQ((1, 2)), [1, 2, 3]
    assert PushTASEP([2, 1], 3, t, x).probability([2, 1, 0]) == QQ((1, 11))
    assert sum(P.monomial(1, t)(*x) for P in PushTASEP([2, 1], 3, t, x).queues([2, 1, 0])) == 6 * 11 * QQ((1, 11))
    weights = Counter()
    for a, b, c, d, e in product(range(1, 4), repeat=5):
        state = tuple(tuple(label for label, site in ((2, a), (2, b), (1, c)) if site == i) for i in (1, 2, 3))
        weights[state] += t ** model.quinv([[a, b, c], [d, e]]) * a * b * c * d * e
    assert TAZRP([2, 2, 1], 3, x, t).stationary_distribution() == {
        s: w / sum(weights.values()) for s, w in weights.items()
    }


def test_only_the_order_of_the_labels_matters():
    assert TASEP([10**9, 7], 3).probability([10**9, 7, 0]) == TASEP([2, 1], 3).probability([2, 1, 0])


@pytest.mark.parametrize(
    "X",
    [
        TASEP([2, 1, 1], 4),
        ASEP([2, 1], 2, HALF),
        TAZRP([2, 1, 1], 2, [1, 3], HALF),
        PushTASEP([2, 1], 4, HALF, [1, 2, 3, 4]),
        OpenASEP([2, 1], 2, 2, 3, 4, 5, 0),
        InterpolationPushTASEP([2, 1], 3, HALF, [5, 6, 7]),
        RingingPaths([2, 1], 3),
    ],
    ids=str,
)
def test_transitions_keep_the_law(X):
    assert model.is_stationary(X.stationary_distribution(), lambda state: X.transitions(state).items())
    for state in X.states():
        assert state not in X.transitions(state) and min(X.transitions(state).values()) > 0


def test_transitions_list_no_states():
    state = [0] * 999 + [1]
    assert ASEP({1: 1}, 1000, HALF).transitions(state) == {(*state[1:], 0): 1, (1, *state[:-1]): HALF}


def test_a_shape_may_be_a_dictionary():
    assert TASEP({1: 2, 5: 1, 3: 0, 0: 1}, 4) == TASEP([5, 1, 1], 4) and TAZRP(Counter([2, 2]), 3) == TAZRP([2, 2], 3)
    with pytest.raises(ValueError, match="number of labels 1 must be at least 0"):
        TASEP({1: -1}, 3)
    with pytest.raises(TooLargeError):
        TAZRP({1: 10**12}, 3)


def test_the_sites_of_a_ring_wrap_round():
    X = PushTASEP([2, 1], 4, HALF, [1, 2, 3, 4])
    assert X.density(2, 0) == X.density(2, 4) != X.density(2, 5) and X.correlation(2, 1, 4, 5) == X.correlation(
        2, 1, 4, 1
    )
    assert X.joint_probability({1: 2, 5: 1}) == 0 and X.joint_probability({1: {1, 2}, -3: 2}) == X.density(2)
    with pytest.raises(ValueError, match="site is out of range"):
        OpenTASEP([1], 2).density(1, 3)

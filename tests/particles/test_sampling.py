import pytest
from helpers import chi_squared_p
from sage.all import QQ, set_random_seed

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    BosonicRingingPaths,
    InterpolationPushTASEP,
    OpenASEP,
    OpenTASEP,
    PushRingingPaths,
    PushTASEP,
)
from sage_mlq._particles.sums import random_rows

HALF, THIRD = QQ((1, 2)), QQ((1, 3))


@pytest.mark.parametrize(
    "X, wrong",
    [
        (OpenTASEP([2, 1], 3), OpenTASEP([2, 1], 3, 2, 1)),
        (OpenTASEP([1, 1], 4, HALF, 3), OpenTASEP([1, 1], 4, HALF, 1)),
        (OpenTASEP([1] * 4, 4, 2, THIRD), OpenTASEP([1] * 4, 4, 1, THIRD)),
        (OpenTASEP([2, 1], 2, HALF, 2), OpenTASEP([2, 1], 2, HALF, 1)),
        (OpenTASEP([1] * 3, 5, THIRD, THIRD), OpenTASEP([1] * 3, 5, HALF, HALF)),
        (OpenASEP([1, 1], 3, HALF, 1, 2, 3, 1), OpenASEP([1, 1], 3, 1, 1, 2, 3, 1)),
        (OpenASEP([1] * 3, 3, 1, 1, 2, 3, 1), OpenASEP([1] * 3, 3, 3, 1, 2, 3, 1)),
        (TASEP([3, 2, 1], 4, {1: 1, 2: 2, 3: 5}), TASEP([3, 2, 1], 4)),
        (InterpolationPushTASEP([2, 1], 3, HALF, [5, 6, 9]), PushTASEP([2, 1], 3, HALF, [5, 6, 9])),
    ],
    ids=str,
)
def test_samplers_of_other_rates_pass_where_a_wrong_one_fails(X, wrong):
    law = X.stationary_distribution()
    assert chi_squared_p((X.random_state() for _ in range(4000)), law) > 0.001
    assert chi_squared_p((wrong.random_state() for _ in range(4000)), law) < 1e-6


@pytest.mark.parametrize(
    "X, wrong",
    [
        (TASEP([3, 2, 1], 4), ASEP([3, 2, 1], 4, QQ((1, 3)))),
        (ASEP([3, 2, 1], 4, QQ((1, 3))), TASEP([3, 2, 1], 4)),
        (ASEP([2, 2, 1], 5, QQ((3, 4))), ASEP([2, 2, 1], 5, 4)),
        (ASEP([3, 2, 1], 4, 3), ASEP([3, 2, 1], 4, 1)),
        (PushTASEP([3, 2, 1], 4, 0, [1, 2, 3, 2]), PushTASEP([3, 2, 1], 4, QQ((1, 2)), [1, 2, 3, 2])),
        (PushTASEP([2, 2, 1], 4, QQ((1, 2)), [1, 2, 3, 2]), PushTASEP([2, 2, 1], 4, QQ((1, 2)), [2, 2, 3, 2])),
        (TAZRP([2, 2, 1], 3, t=QQ((1, 3))), TAZRP([2, 2, 1], 3, t=QQ((2, 3)))),
        (TAZRP([3, 2, 1], 3, [1, 2, 2], 3), TAZRP([3, 2, 1], 3, [1, 2, 2], 1)),
        (PushRingingPaths([2, 1], 3, [1, 2, 3]), PushRingingPaths([2, 1], 3, [2, 2, 3])),
        (BosonicRingingPaths([2, 1], 3, [1, 2, 2]), BosonicRingingPaths([2, 1], 3)),
        (TAZRP([2, 1, 1], 3), TAZRP([2, 1, 1], 3, [1, 1, QQ((3, 2))])),
        (TAZRP([2, 1, 1], 3, [1, 2, QQ((3, 2))]), TAZRP([2, 1, 1], 3, [1, QQ((3, 2)), 2])),
    ],
    ids=str,
)
def test_samplers_pass_where_a_wrong_one_fails(X, wrong):
    law = X.stationary_distribution()
    samples = [X.random_state() for _ in range(6000)]
    assert chi_squared_p(samples, law) > 0.001
    assert chi_squared_p((wrong.random_state() for _ in range(6000)), law) < 1e-6
    set_random_seed(0)
    assert [X.random_state() for _ in range(10)] == samples[:10]


def test_a_sample_is_exact_when_the_first_enclosures_do_not_decide(monkeypatch):
    monkeypatch.setattr(random_rows, "FIRST_PRECISION", 2)
    X = TAZRP([2, 1, 1], 3, [1, 2, 2], THIRD)
    assert chi_squared_p(X.random_states(6000), X.stationary_distribution()) > 0.001


def test_large_samples():
    state = TAZRP({2: 500, 1: 500}, 1000, t=HALF).random_state()
    assert sorted(label for site in state for label in site) == [1] * 500 + [2] * 500
    samples = OpenTASEP({1: 3000}, 3000, QQ((1, 4)), HALF).random_states(3)
    assert all(abs(sample.count(1) / 3000 - 0.25) < 0.04 for sample in samples) and len(set(samples)) == 3
    assert sorted(ASEP(range(1000), 1000, HALF).random_state()) == list(range(1000))

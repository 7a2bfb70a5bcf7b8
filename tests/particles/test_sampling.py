import numpy
import pytest
from helpers import chi_squared_p
from sage.all import QQ, seed, set_random_seed

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    BosonicRingingPaths,
    InfiniteASEP,
    InterpolationPushTASEP,
    OpenASEP,
    OpenTASEP,
    PushRingingPaths,
    PushTASEP,
)
from sage_mlq._core.costs import preferring
from sage_mlq._particles.sums import open_samples, random_rows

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


@pytest.mark.parametrize(
    "shape, rates",
    [
        ([1] * 4, (0.37, 0.71, 0.43, 0.13, 0.05)),
        ([1] * 2, (0.9, 0.2, 3.0, 0.0, 1.0)),
        ([1] * 3, (1.0, 0.1, 0.2, 1.0, 2.0)),
        ([1] * 3, (2.5, 0.7, 0.4, 0.0, 0.0)),
        ([1] * 4, (0.5, 0.5, 1.0, 1.0, 1.0)),
    ],
)
def test_open_samples_in_balls(shape, rates):
    X, wrong = OpenASEP(shape, 4, *rates), OpenASEP(shape, 4, rates[0], 2 * rates[1], *rates[2:])
    law = X.stationary_distribution()
    with preferring("in balls") as taken:
        assert chi_squared_p(X.random_states(4000), law) > 0.001
        assert chi_squared_p(wrong.random_states(4000), law) < 1e-6
    assert {route.name for route in taken} == {"in balls"}


def test_an_open_sample_does_not_depend_on_the_first_precision(monkeypatch):
    """With t near 1 and ends that push against the bulk, the first balls are too wide."""
    found = []
    for first in (open_samples.FIRST_BITS, 1000):
        monkeypatch.setattr(open_samples, "FIRST_BITS", first)
        X = OpenASEP({1: 500}, 500, 0.98, 0.1, 0.1, 3, 5)
        with seed(1):
            found.append(X.random_state())
        assert X._exact._solver.sampler.bits > 64
    assert found[0] == found[1]


def test_an_open_sample_is_exact_when_the_first_digits_do_not_decide(monkeypatch):
    monkeypatch.setattr(open_samples, "DIGIT_BITS", 1)
    X = OpenASEP([1] * 3, 4, THIRD, 2, HALF, 1, 1)
    with preferring("in balls"):
        assert chi_squared_p(X.random_states(5000), X.stationary_distribution()) > 0.001


def test_long_open_samples_against_the_joint_law_of_some_sites():
    X = OpenASEP({1: 55}, 60, 0.37, 0.2, 0.2, 0.13, 0.05)
    samples = X.random_states(3000, array=True)[:, [0, 29, 59]]
    assert chi_squared_p(map(tuple, samples.tolist()), X.marginal([1, 30, 60])) > 0.001


def counts(groups, kinds):
    return [[list(group).count(kind) for kind in kinds] for group in groups]


@pytest.mark.parametrize(
    "make, as_list",
    [
        (lambda t: TASEP([10**18, 1, 1], 6, {1: t, 10**18: t}), list),
        (lambda t: ASEP([3, 2, 2], 6, t), list),
        (lambda t: PushTASEP([2, 1], 4, t, [t, 1, 2, 3]), list),
        (lambda t: InterpolationPushTASEP([1], 2, t, [5, 6]), list),
        (lambda t: OpenTASEP([1, 1], 5, t), list),
        (lambda t: OpenASEP([1] * 50, 55, t), list),
        (lambda t: TAZRP([10**30, 2, 2], 4, t=t), lambda state: counts(state, [2, 10**30])),
        (lambda t: PushRingingPaths([2, 1], 3, [t, 1, 1]), lambda queue: counts(queue.rows(), [1, 2, 3])),
        (lambda t: BosonicRingingPaths([2, 2, 1], 2, [t, 1]), lambda queue: counts(queue.rows(), [1, 2])),
    ],
)
def test_a_seed_gives_one_sample_with_floats_with_fractions_and_as_an_array(make, as_list):
    with seed(5):
        expected = [as_list(state) for state in make(QQ((3, 10))).random_states(4)]
    with seed(5):
        X = make(0.3)
        first, others = X.random_state(array=True), X.random_states(3, array=True)
    assert first.dtype == others.dtype == numpy.int64 and [first.tolist(), *others.tolist()] == expected
    assert X.random_states(0, array=True).shape == (0, *first.shape)


@pytest.mark.parametrize("X", [TAZRP([5, 2, 2], 3, [1, 2, 3], HALF), TAZRP([2, 2], 2), TAZRP([1, 1], 2)], ids=str)
def test_an_array_of_counts_is_a_state(X):
    with seed(5):
        states = X.random_states(20)
    with seed(5):
        assert list(map(X.transitions, X.random_states(20, array=True))) == list(map(X.transitions, states))


def test_an_array_of_labels_is_still_read_as_labels():
    X = TAZRP([2, 2, 1, 1], 2, [1, 2])
    assert X.probability(numpy.array([[2, 2], [1, 1]])) == X.probability([[2, 2], [1, 1]])
    with pytest.warns(UserWarning, match="not as a row of a sample"):
        assert X.joint_probability({1: numpy.array([1, 1])}) == X.joint_probability({1: [1, 1]})


@pytest.mark.parametrize("t", [0, 0.3, 1, 2.5])
def test_arrays_on_the_line(t):
    X = InfiniteASEP({2: 0.25, 7: 0.5}, t)
    with seed(5):
        expected = [list(sample) for sample in X.random_states(3, 8)]
    with seed(5):
        first, others = X.random_state(8, array=True), X.random_states(2, 8, array=True)
    assert first.dtype == others.dtype == numpy.int64 and [first.tolist(), *others.tolist()] == expected
    assert X.probability(first) == X.probability(expected[0]) and len(X.plot_state(first)) > 1
    assert X.random_state(0, array=True).shape == (0,)


def test_a_label_that_no_array_can_hold():
    for call in TASEP([2**63], 2).random_state, lambda array: InfiniteASEP({2**63: HALF}).random_state(9, array):
        with pytest.raises(ValueError, match="too large for a machine integer"):
            call(array=True)
        with pytest.raises(TypeError, match="array must be True or False"):
            call(array="yes")


def test_millions_of_thin_labels_wait_at_little_cost():
    """Kept one by one in order, the waiting labels of one such sample took minutes."""
    X = InfiniteASEP({1: QQ((1, 10**7)), 2: QQ((1, 10**7)), 3: HALF})
    with seed(3):
        assert all(set(sample) == {0, 3} for sample in X.random_states(4, 100))

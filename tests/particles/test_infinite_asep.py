from itertools import product
from random import Random

import pytest
from helpers import chi_squared_p
from sage.all import QQ, RIF, SR, dumps, loads, set_random_seed

from sage_mlq import ASEP, InfiniteASEP, TooLargeError
from sage_mlq._particles.sums import windows

HALF, THIRD = QQ((1, 2)), QQ((1, 3))
UNEVEN = {1: QQ((1, 5)), 2: QQ((1, 7)), 5: QQ((1, 4)), 6: QQ((1, 9))}


def test_worked_values():
    X = InfiniteASEP({1: THIRD, 2: THIRD}, HALF)
    assert list(map(X.probability, ([2, 1, 0], [0, 1, 2], [1, 1, 1]))) == [QQ((1, 27)), QQ((19, 648)), QQ((35, 648))]
    assert X.joint_probability({-5: 1, -3: 1}) == QQ((245, 1944)) and X.probability([]) == 1
    assert loads(dumps(X)) == X == InfiniteASEP({0: THIRD, 1: THIRD, 2: THIRD}, HALF) != InfiniteASEP({1: THIRD}, HALF)


@pytest.mark.parametrize("t", [0, QQ((2, 5)), 1, 3])
@pytest.mark.parametrize("pattern", [{0: 1, 1: 5, 2: 2}, {0: 2, 2: 5, 3: 1}, {0: 5, 4: 1}, {0: 1, 1: 2, 2: 5, 3: 2}])
def test_as_much_flows_into_a_pattern_as_out_of_it(t, pattern):
    X = InfiniteASEP(UNEVEN, t)
    flow = 0
    for i, a, b in product({i + step for i in pattern for step in (-1, 0)}, X.densities(), X.densities()):
        if a != b and (pattern.get(i, a), pattern.get(i + 1, b)) == (a, b):
            flow += X.joint_probability({**pattern, i: b, i + 1: a}) * (1 if a > b else t)
            flow -= X.joint_probability({**pattern, i: a, i + 1: b}) * (1 if b > a else t)
    assert flow == 0 and X.joint_probability(pattern) > 0


@pytest.mark.parametrize("t", [0, HALF, 2])
def test_tables_sets_and_currents(t):
    X = InfiniteASEP(UNEVEN, t)
    table = X.marginal([3, 0, 1])
    assert sum(table.values()) == 1
    assert all(X.joint_probability({3: a, 0: b, 1: c}) == p for (a, b, c), p in table.items())
    expected = sum(p for (a, b, c), p in table.items() if a in (0, 5) and b >= 2 and c == 1)
    assert X.joint_probability({3: {0, 5}, 0: range(2, 10**20), 1: 1}) == expected
    near = X.correlations()
    for a in X.densities():
        assert X.current(a) == sum(
            p * ((right == a) - (left == a)) * (1 if right > left else t) for (left, right), p in near.items()
        )


def test_the_two_orders_of_summing_agree():
    rng = Random(0)
    at_least = [QQ((k, 11)) for k in (11, 9, 6, 5, 1, 0)]
    for _ in range(40):
        window = [frozenset(rng.sample(range(5), rng.choice([1, 1, 2, 5]))) for _ in range(rng.randint(1, 5))]
        rule = windows.Boxes(window, at_least, QQ((rng.randrange(3), 3)), QQ)
        assert rule.by_boxes() == rule.by_sites() > 0


@pytest.mark.parametrize("variables", [QQ["a,b,c,t"].gens(), SR.var("a b c t")], ids=["polynomials", "symbols"])
def test_symbolic_densities(variables):
    a, b, c, t = variables
    X = InfiniteASEP({1: a, 2: b, 3: c}, t)
    assert (X.probability([1, 2]) - a * b * (t + (1 - t) * (a + b))).is_zero()
    numbers = {"a": QQ((1, 5)), "b": QQ((1, 7)), "c": THIRD, "t": HALF}
    Y = InfiniteASEP({1: numbers["a"], 2: numbers["b"], 3: THIRD}, HALF)
    for sites in ({0: 1, 1: 2, 2: 3}, {0: 1, 3: 2}, {0: 2, 2: 1, 3: 3}):
        assert X.joint_probability(sites)(**numbers) == Y.joint_probability(sites)


def test_an_irrational_t_above_one_mirrors_the_line():
    root = SR(2).sqrt()
    value = InfiniteASEP({1: THIRD, 2: THIRD}, root).probability([0, 1, 2])
    assert value == QQ((1, 27)) != InfiniteASEP({1: THIRD, 2: THIRD}, 1 / root).probability([0, 1, 2])


def test_a_large_ring_comes_close():
    X = InfiniteASEP({1: THIRD, 2: THIRD}, HALF)
    errors = [
        abs(ASEP({1: k, 2: k}, 3 * k, HALF).correlation(1, 1, 1, 3) - X.correlation(1, 1, 1, 3)) for k in (5, 10, 20)
    ]
    assert errors[0] > 1.7 * errors[1] > 3 * errors[2]


def test_many_labels_and_far_sites():
    X = InfiniteASEP({label: QQ((1, 300)) for label in range(300)}, HALF)
    assert abs(sum(X.correlation(a, a) for a in range(300)) - (1 - HALF) / 6) < 0.005
    assert X.joint_probability({0: 7, 100: range(300)}) == QQ((1, 300)) > X.correlation(7, 200, 0, 100) > 0
    window = list(range(10, 220, 30))
    assert X.joint_probability({**dict(enumerate(window)), 7: range(100)}) + X.joint_probability(
        {**dict(enumerate(window)), 7: range(100, 300)}
    ) == X.probability(window)


@pytest.mark.parametrize(
    "name", "states number_of_states rate_matrix stationary_distribution weights partition_function transitions".split()
)
def test_what_needs_all_states_raises(name):
    with pytest.raises(ValueError, match="uncountably many states, so it has no"):
        getattr(InfiniteASEP({1: HALF}), name)(*[[1, 0]] * (name == "transitions"))


def test_labels_of_density_zero():
    X = InfiniteASEP({1: HALF, 2: 0, 3: HALF}, HALF)
    assert X.probability([1, 3]) == QQ((1, 4)) and X.probability([0]) == X.density(2) == X.current(2) == 0
    assert set(X.random_state(50)) == {1, 3} and InfiniteASEP({}).random_state(2) == (0, 0)


@pytest.mark.parametrize("t, wrong", [(0, THIRD), (HALF, 0), (QQ((9, 10)), THIRD), (1, HALF), (3, THIRD)])
def test_samples_follow_the_exact_windows(t, wrong):
    densities = {1: QQ((1, 4)), 2: QQ((1, 5)), 4: QQ((1, 4))}
    X = InfiniteASEP(densities, t)
    law = X.marginal([0, 1, 2])
    samples = X.random_states(20000, 3)
    assert chi_squared_p(samples, law) > 0.001
    assert chi_squared_p(InfiniteASEP(densities, wrong).random_states(20000, 3), law) < 1e-6
    assert chi_squared_p((sample[-3:] for sample in X.random_states(5000, 40)), law) > 0.001
    set_random_seed(0)
    assert X.random_states(10, 3) == samples[:10]


@pytest.mark.parametrize("t", [0, HALF, 2])
def test_the_queue_behind_a_sample(t, tmp_path):
    X = InfiniteASEP(UNEVEN, t)
    rows = X.random_queue(3000)
    set_random_seed(0)
    assert rows[0] == X.random_state(3000)
    for r, row in enumerate(rows):
        assert set(row) == {0, *list(UNEVEN)[r:]}
        assert abs(sum(map(bool, row)) / 3000 - sum(list(UNEVEN.values())[r:])) < 0.04
    window = [row[:20] for row in rows]
    assert X.queue_picture(window).svg().count("<circle") == sum(bool(label) for row in window for label in row)
    X.plot_queue(10).save(str(tmp_path / "queue.png"))


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: InfiniteASEP({1: -HALF}), ValueError, "density of 1 is -1/2.*negative"),
        (lambda: InfiniteASEP({1: HALF, 2: 2 * THIRD}), ValueError, "add up to 7/6"),
        (lambda: InfiniteASEP({1: RIF(0.5)}), TypeError, "density of 1 must be exact"),
        (lambda: InfiniteASEP({1: HALF}, RIF(0.5)), TypeError, "t must be exact"),
        (lambda: InfiniteASEP({1: HALF}, -1), ValueError, "t is -1.*negative"),
        (lambda: InfiniteASEP({0: THIRD, 1: HALF}), ValueError, "leave 1/2"),
        (lambda: InfiniteASEP({-1: HALF}), ValueError, "label must be at least 0"),
        (lambda: InfiniteASEP([HALF]), TypeError, "dictionary"),
        (lambda: InfiniteASEP({1: HALF}).probability([2]), ValueError, "no particle has the label 2"),
        (lambda: InfiniteASEP({1: HALF}).rate_matrix(), ValueError, "uncountably many states"),
        (lambda: InfiniteASEP({1: HALF}, QQ["t"].gen()).random_state(3), ValueError, "rational"),
        (lambda: InfiniteASEP({1: HALF}, 1).random_queue(3), ValueError, "independent"),
        (lambda: InfiniteASEP({1: HALF}).random_state(10**12), TooLargeError, "sites"),
        (lambda: InfiniteASEP({1: QQ((1, 10**12)), 2: HALF}).random_state(1), TooLargeError, "waiting labels"),
        (lambda: InfiniteASEP(UNEVEN).correlation(1, 5, 0, 10**12), TooLargeError, "nearer sites"),
        (lambda: InfiniteASEP(UNEVEN).joint_probability({0: 1, 500: 2, 999: 5}), TooLargeError, "nearer sites"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

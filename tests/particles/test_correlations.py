from itertools import product
from random import Random

import model
import pytest
from sage.all import QQ, binomial, prod

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    PushTASEP,
)
from sage_mlq._particles.sums.site_by_site import SiteBySite

HALF, THIRD = QQ((1, 2)), QQ((1, 3))


def test_closed_forms_on_large_rings():
    assert TASEP(range(30), 30).probability(range(30)) == 1 / prod(binomial(30, k) for k in range(30))
    state = [k // 3 * (k % 3 == 0) for k in range(1, 22)]
    mirrored = [7 - label for label in reversed(state)]
    assert TASEP(state, 21).probability(state) == TASEP(mirrored, 21).probability(mirrored)
    counts = TAZRP([3] * 5 + [2] * 10 + [1] * 15, 12).occupation_distribution(4)
    assert counts == tuple(binomial(40 - k, 10) / binomial(41, 11) for k in range(31))


@pytest.mark.parametrize("t", [0, HALF])
def test_three_points_sum_to_two(t):
    X = ASEP(range(10), 10, t)
    assert sum(X.joint_probability({1: 3, 2: 7, 4: c}) for c in range(10)) == X.correlation(3, 7)


def test_correlations_on_large_rings():
    assert TASEP(range(19, 0, -1), 20).correlation(13, 6) == QQ((1, 400))
    assert ASEP([5, 4, 3, 2, 1], 6, QQ((1, 2))).correlation(4, 2, 1, 3) == QQ((6773, 189000))
    X = TASEP(range(100), 100)
    assert (X.correlation(70, 20), X.correlation(20, 70)) == (QQ((1, 10000)), QQ((50, 100 * 4950)))
    Y = TASEP([2] * 5 + [1] * 10, 30)
    assert Y.correlation(2, 2, 3, 17) == QQ((5 * 4, 30 * 29)) and sum(Y.correlations(1, 12).values()) == 1
    # The symbolic value runs through the matrix product, and its values at 0 and 1 through two other routes.
    t, shape = QQ["t"].gen(), range(16)
    value = ASEP(shape, 16, t).correlation(11, 4, 2, 8)
    for rate in (0, 1, QQ((2, 3))):
        assert value(rate) == ASEP(shape, 16, rate).correlation(11, 4, 2, 8)
    # Each species carries its current over every bond.
    Z = ASEP(range(30), 30, QQ((1, 2)))
    near = Z.correlations()
    assert Z.current(17) == sum(
        (near[b, 17] - near[17, b] / 2) if b < 17 else (near[b, 17] / 2 - near[17, b]) for b in range(30) if b != 17
    )


def test_one_state_of_two_species_on_a_large_ring():
    state, t = (2, 0, 1, 0, 0, 2, 2, 1, 0, 1) * 4, QQ((1, 3))
    X = ASEP(state, 40, t)
    moves = [(other, rate) for other, rate in model.exclusion_moves(state, t) if other != state]
    assert (
        X.probability(state) * sum(rate for _, rate in moves)
        == sum(X.probability(other) * (1 + t - rate) for other, rate in moves)
        > 0
    )


@pytest.mark.parametrize("t", [0, 1, QQ((1, 2)), 3])
def test_many_sites_of_two_species_on_a_large_ring(t):
    X = ASEP([2] * 5 + [1] * 10, 30, t)
    assert sum(X.joint_probability({1: 2, 9: label, 20: 1}) for label in range(3)) == X.correlation(2, 1, 1, 20)
    # As much probability flows into a pattern as out of it, over each bond that touches it.
    pattern, flow = {3: 2, 4: 0, 17: 1}, 0
    for i in (2, 3, 4, 16, 17):
        for a, b in product(range(3), repeat=2):
            if a != b and (pattern.get(i, a), pattern.get(i + 1, b)) == (a, b):
                flow += X.joint_probability({**pattern, i: b, i + 1: a}) * (1 if a > b else t)
                flow -= X.joint_probability({**pattern, i: a, i + 1: b}) * (1 if b > a else t)
    assert flow == 0 and X.joint_probability(pattern) > 0


@pytest.mark.parametrize("numbers", [(2, 3), (2, 1, 2), (2, 1, 1, 2), (1, 1, 2, 2), (1, 2, 1, 1, 1)])
@pytest.mark.parametrize("t", [0, QQ((5, 2)), QQ["t"].gen()])
def test_the_matrix_product_against_the_law(numbers, t):
    rng, n, k = Random(1), sum(numbers), len(numbers) - 1
    shape = [k - z for z in range(k) for _ in range(numbers[z])]
    for X in (ASEP(shape, n, t), PushTASEP(shape, n, t, [QQ((i + 2, 3)) for i in range(n)])):
        law = X.stationary_distribution()
        for size in (1, 3, n):
            state, sites = rng.choice(list(law)), rng.sample(range(n), size)
            ranges = {i + 1: range(rng.randint(0, state[i]), rng.randint(state[i], k) + 1) for i in sites}
            expected = sum(p for s, p in law.items() if all(s[i - 1] in labels for i, labels in ranges.items()))
            assert SiteBySite(numbers, X._rates).chances([ranges]) == [expected]


def test_more_species_where_the_law_is_out_of_reach():
    X = ASEP([4, 3, 2, 1], 40, QQ((1, 2)))
    assert sum(X.joint_probability({1: 2, 2: label, 9: 3}) for label in range(5)) == X.correlation(2, 3, 1, 9)
    Y = PushTASEP(range(20), 20, QQ((1, 2)), range(1, 21))
    assert sum(Y.correlation(6, label, 4, 9) for label in range(20)) == Y.density(6, 4)


def test_many_sites_where_all_states_are_equally_likely():
    assert TASEP([1] * 300, 900).joint_probability({1: 1, 2: 1, 7: 0}) == QQ((300 * 299 * 600, 900 * 899 * 898))
    assert ASEP(range(100), 100, 1).joint_probability({1: 1, 2: 5, 9: 0}) == QQ((1, 100 * 99 * 98))


@pytest.mark.parametrize(
    "X", [TASEP(range(9), 9), ASEP(range(8), 8, HALF), PushTASEP(range(8), 8, 0, range(1, 9))], ids=str
)
def test_a_marginal_by_thresholds(X):
    table = X.marginal([7, 1, 2])
    assert sum(table.values()) == 1
    for held in Random(0).sample(sorted(table), 5):
        assert X.joint_probability(dict(zip([7, 1, 2], held))) == table[held]
    assert sum(p for (_, a, b), p in table.items() if (a, b) == (3, 5)) == X.correlation(3, 5)
    assert X.joint_probability({7: range(4), 1: {2, 6}, 2: 5}) == sum(
        p for (c, a, b), p in table.items() if c < 4 and a in (2, 6) and b == 5
    )

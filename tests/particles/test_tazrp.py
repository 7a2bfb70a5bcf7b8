from fractions import Fraction

import model
import pytest
from laws import check_against_the_law, fractions
from sage.all import QQ

from sage_mlq import (
    TAZRP,
    BosonicMultilineQueues,
)


@pytest.mark.parametrize(
    "shape, n", [([], 2), ([2, 1], 1), ([3, 1, 1], 2), ([3, 2, 1], 3), ([2, 2, 1], 4), ([4, 3, 2, 1], 3)]
)
@pytest.mark.parametrize("x", [None, [2, Fraction(1, 3), 5, 1]])
@pytest.mark.parametrize("t", [0, Fraction(2, 3), 1])
def test_tazrp(shape, n, x, t):
    X = TAZRP(shape, n, x and x[:n], t)
    law = check_against_the_law(X)
    assert model.is_stationary(fractions(law), lambda state: model.zero_range_moves(state, x or [1] * n, t))
    for a in set(shape):
        assert X.current(a) * QQ(x[0] if x else 1) == sum(
            p * QQ(t) ** k for s, p in law.items() for k, b in enumerate(s[0]) if b == a
        )
    for state in list(law)[:: 1 + len(law) // 4] if not t else ():
        assert sorted(X.queues(state)) == [D for D in BosonicMultilineQueues(shape, n) if D.projection() == state]


@pytest.mark.parametrize("t", [0, QQ((1, 2)), 1, 3])
@pytest.mark.parametrize("x", [None, [2, 1, 3, 1, 5, 4]])
def test_two_species_against_the_law(t, x):
    X = TAZRP({2: 2, 1: 2}, 6, x, t)
    law = check_against_the_law(X)
    for j in range(1, 7):
        assert X.correlation(1, 2, 2, j) == sum(p * s[1].count(1) * s[j - 1].count(2) for s, p in law.items())


@pytest.mark.parametrize("t", [0, QQ((1, 2)), 1])
def test_two_species_where_the_law_is_out_of_reach(t):
    X = TAZRP({2: 5, 1: 5}, 15, t=t)
    assert sum(X.correlation(2, 1, 1, j) for j in range(1, 16)) == 5 * X.density(2)
    site = X.marginal([4])
    counts = tuple(sum(p for (held,), p in site.items() if len(held) == k) for k in range(11))
    assert counts == X.occupation_distribution()
    assert sum(p * held.count(2) * held.count(1) for (held,), p in site.items()) == X.correlation(2, 1, 4, 4)


def test_two_species_with_a_symbolic_rate():
    value = TAZRP({2: 2, 1: 2}, 12, t=QQ["t"].gen()).correlation(2, 1)
    assert all(value(t) == TAZRP({2: 2, 1: 2}, 12, t=t).correlation(2, 1) for t in (0, 1, 2))

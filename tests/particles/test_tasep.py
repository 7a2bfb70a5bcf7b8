from fractions import Fraction

import model
import pytest
from laws import RINGS, check_against_the_law, fractions
from sage.all import QQ, binomial, prod

from sage_mlq import (
    TASEP,
    MultilineQueues,
)


@pytest.mark.parametrize(
    "shape, n", [([1], 1), ([2, 1], 2), ([5, 2], 4), ([3, 2, 1], 4), ([4, 3, 2, 2], 5), ([3, 2, 1], 3)]
)
@pytest.mark.parametrize(
    "rate, by_pairs",
    [
        (lambda b, a: Fraction(int(b), 2), False),
        (lambda b, a: 3, False),
        (lambda b, a: Fraction(int(b) + 1, int(a) + 2), True),
    ],
)
def test_rates(shape, n, rate, by_pairs):
    labels = sorted({0, *shape})
    rates = {(b, a) if by_pairs else b: rate(b, a) for b in labels for a in labels if a < b}
    X = TASEP(shape, n, rates)
    law = fractions(check_against_the_law(X))
    assert model.is_stationary(law, lambda state: model.moves_with_rates(state, rate))
    for a in X.densities() if n > 1 else ():
        flux = sum(p * ((s[1] == a) - (s[0] == a)) * rate(s[1], s[0]) for s, p in law.items() if s[0] < s[1])
        assert X.current(a) == QQ(flux)


@pytest.mark.parametrize("shape, n", [*RINGS, ([5, 4, 3, 2, 1], 6)])
def test_tasep(shape, n):
    X = TASEP(shape, n)
    law = check_against_the_law(X)
    assert model.is_stationary(fractions(law), lambda state: model.exclusion_moves(state, 0))
    total = MultilineQueues(shape, n).cardinality()
    for state in list(law)[:: 1 + len(law) // 10]:
        found = set(X.queues(state))
        assert len(found) == law[state] * total and {M.projection() for M in found} == {state}


def test_one_probability_where_the_law_is_out_of_reach():
    """Both values are known in closed form."""
    n = 14
    X = TASEP(range(n - 1, 0, -1), n)
    assert X.probability(range(n)) == 1 / MultilineQueues(range(n - 1, 0, -1), n).cardinality()
    state = [1] * 20 + [0] * 60 + [2] * 20
    assert TASEP([2] * 20 + [1] * 20, 100).probability(state) == binomial(80, 20) / binomial(100, 20) / binomial(
        100, 40
    )


@pytest.mark.parametrize("n", [8, 11])
def test_the_likeliest_state(n):
    """Aas proved this product, which Lam and Williams had conjectured."""
    expected = prod(QQ(binomial(n - 1, k)) / binomial(n, k) for k in range(n))
    assert TASEP(range(n), n).probability(range(n - 1, -1, -1)) == expected


def test_one_probability_on_a_ring_of_several_machine_words():
    state = [0] * 8 + [*range(1, 25), 26, 25]
    P = MultilineQueues(range(26, 0, -1), 34)
    counted = P.with_projection(state).cardinality()
    assert TASEP(state, 34).probability(state) * P.cardinality() == counted > 1

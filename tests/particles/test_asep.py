from fractions import Fraction

import model
import pytest
from laws import RINGS, check_against_the_law, fractions
from sage.all import QQ

from sage_mlq import (
    ASEP,
    TASEP,
    MultilineQueues,
    asep_polynomial,
)


@pytest.mark.parametrize("shape, n", RINGS)
@pytest.mark.parametrize("t", [0, Fraction(2, 5), 1, 3])
def test_asep(shape, n, t):
    law = check_against_the_law(ASEP(shape, n, t))
    assert model.is_stationary(fractions(law), lambda state: model.exclusion_moves(state, t))
    for a in {*shape, *[0] * (len(shape) < n)} if n > 1 else ():
        flux = sum(p * ((s[1] == a) - (s[0] == a)) * (1 if s[1] > s[0] else QQ(t)) for s, p in law.items())
        assert ASEP(shape, n, t).current(a) == flux
    assert t or law == TASEP(shape, n).stationary_distribution()


def test_asep_polynomials_give_the_law():
    X, t = ASEP([3, 1, 1], 4, QQ((1, 3))), QQ((1, 3))
    total = MultilineQueues([3, 1, 1], 4).cardinality()
    for state, p in X.stationary_distribution().items():
        assert asep_polynomial(state, 1, t)(1, 1, 1, 1) == p * total == sum(P.weight(1, t) for P in X.queues(state))

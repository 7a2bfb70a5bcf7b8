from fractions import Fraction

import model
import pytest
from laws import RINGS, check_against_the_law, fractions
from sage.all import QQ

from sage_mlq import (
    PushTASEP,
)


@pytest.mark.parametrize("shape, n", RINGS[:-1])
@pytest.mark.parametrize("t", [0, Fraction(2, 5), 1, 3])
@pytest.mark.parametrize("x", [[2] * 5, [2, Fraction(1, 3), 5, 1, 4]])
def test_push(shape, n, t, x):
    X = PushTASEP(shape, n, t, x[:n])
    law = fractions(check_against_the_law(X))
    assert model.is_stationary(law, lambda state: [move[:2] for move in model.push_moves(state, x, t)])
    for a in set(shape) if len(shape) < n else ():
        assert X.current(a) == QQ(
            sum(p * rate * crossed.count(a) for s, p in law.items() for _, rate, crossed in model.push_moves(s, x, t))
        )
    assert sum(map(X.current, X.densities())) == 0

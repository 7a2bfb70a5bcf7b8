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

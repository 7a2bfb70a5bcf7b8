import pytest
from laws import check_against_the_law
from sage.all import QQ

from sage_mlq import InterpolationPushTASEP, interpolation_asep_polynomial

HALF, THIRD = QQ((1, 2)), QQ((1, 3))


@pytest.mark.parametrize("shape, n", [([], 1), ([1], 2), ([4, 2], 3), ([2, 2, 1], 4), ([3, 1], 4)])
def test_interpolation_push(shape, n):
    t = QQ((2, 3))
    x = [t ** (1 - n) + QQ((k * k + 1, 3)) for k in range(n)]
    X = InterpolationPushTASEP(shape, n, t, x)
    law = check_against_the_law(X)
    weights = {state: interpolation_asep_polynomial(state, 1, t)(*x) for state in law}
    assert law == {state: weight / sum(weights.values()) for state, weight in weights.items()}
    rates = X.rate_matrix()
    assert all(rate > 0 for (i, j), rate in rates.dict().items() if i != j)
    assert all(sum(law[state] * rates[i, j] for i, state in enumerate(X.states())) == 0 for j in range(len(law)))


def test_the_current_of_the_interpolation_push_on_two_sites():
    """Count the crossings from site 2 to site 1 by hand. Only a particle that is pushed from site 2 makes one."""
    t, x = HALF, [3, 5]
    X = InterpolationPushTASEP([1], 2, t, x)
    assert X.current(1) == X.probability([0, 1]) * (x[0] - 1) == -X.current(0)

from fractions import Fraction
from itertools import product

import model
import pytest
from helpers import chi_squared_p
from laws import fractions
from sage.all import dumps, loads

from sage_mlq import (
    BosonicRingingPaths,
    PushRingingPaths,
    RingingPaths,
)


def test_ringing_paths():
    X = RingingPaths([3, 2, 1], 4)
    assert sum(X.rate_matrix().rows()).is_zero()
    for M, column in product(X.states(), range(4)):
        state = list(M.projection())
        if state[column] > state[column - 1]:
            state[column], state[column - 1] = state[column - 1], state[column]
        assert M.ring(column + 1).projection() == tuple(state)
    path = list(X.trajectory(30, X.states()[0]))
    assert path[0] == X.states()[0] and all(b in [a.ring(c) for c in range(1, 5)] for a, b in zip(path, path[1:]))


@pytest.mark.parametrize(
    "X", [PushRingingPaths([3, 2, 1], 4, [1, 2, 3, 5]), BosonicRingingPaths([3, 2, 1], 3, [1, 2, 3])], ids=str
)
def test_ringing_with_rates(X):
    law, x = X.stationary_distribution(), [1, 2, 3, 5]
    fermionic = isinstance(X, PushRingingPaths)

    def rings(M):
        return [(M.push_ring(j) if fermionic else M.ring(j), Fraction(1, x[j - 1])) for j in range(1, M.ncols() + 1)]

    assert model.is_stationary(fractions(law), rings) and loads(dumps(X)) == X
    for M in law:
        state = M.projection()
        moves = model.push_moves(state, x, 0) if fermionic else model.zero_range_moves(state, x)
        assert {(N.projection(), rate) for N, rate in rings(M) if N.projection() != state} == {
            m[:2] for m in moves if m[1] and m[0] != state
        }
    small = type(X)([1], 3, [1, 2, 4])
    ends = [list(small.trajectory(3))[-1] for _ in range(3000)]
    assert chi_squared_p(ends, small.stationary_distribution()) > 0.001

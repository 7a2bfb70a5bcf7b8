"""Holding the answers of a process against its own whole law."""

from fractions import Fraction
from itertools import product

from sage.all import dumps, loads

RINGS = [
    ([], 0),
    ([], 2),
    ([1], 1),
    ([2, 1], 2),
    ([3, 1], 4),
    ([2, 2, 1], 5),
    ([3, 2, 1], 4),
    ([4, 3, 2, 2, 1], 5),
    ([2, 2, 1, 1], 6),
]


def fractions(law):
    return {state: Fraction(int(p.numerator()), int(p.denominator())) for state, p in law.items()}


def check_against_the_law(X):
    law = X.stationary_distribution()
    assert set(law) == set(X.states()) and len(law) == X.number_of_states()
    assert all(X.probability(state) == p for state, p in list(law.items())[:: 1 + len(law) // 60])

    def count(site, label):
        return site.count(label) if isinstance(site, tuple) else int(site == label)

    densities = X.densities()
    for a, values in densities.items():
        assert values == tuple(sum(p * count(s[i], a) for s, p in law.items()) for i in range(len(values)))
    for a, b in product(densities, repeat=2):
        for j in {1, len(densities[a]), 1 + len(densities[a]) // 2}:
            assert X.correlation(a, b, 1, j) == sum(p * count(s[0], a) * count(s[j - 1], b) for s, p in law.items())
    for state in list(law)[:: 1 + len(law) // 4]:
        for sites in ([], [0], [0, 2], [3, 1, 0], [0, 1, 2, 4], range(len(state))):
            if all(i < len(state) for i in sites):
                expected = sum(p for s, p in law.items() if all(s[i] == state[i] for i in sites))
                assert X.joint_probability({i + 1: state[i] for i in sites}) == expected
    assert loads(dumps(X)) == X
    return law

"""Holding the answers of a process against its own whole law."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

from sage.all import dumps, loads

from sage_mlq import TAZRP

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
    check_marginals(X, law)
    assert loads(dumps(X)) == X
    return law


def check_marginals(X, law):
    n = len(next(iter(law)))
    rng = Random(n)
    labels = list(X.densities())
    for sites in ([], [1], [2, 0], [0, 3, 1], [1, 1]):
        if all(i < n for i in sites):
            expected = Counter()
            for state, p in law.items():
                expected[tuple(state[i] for i in sites)] += p
            assert X.marginal([i + 1 for i in sites]) == expected
            for _ in range(0 if isinstance(X, TAZRP) else 3):
                allowed = {i + 1: {a for a in labels if rng.random() < 0.6} for i in sites}
                total = sum(p for state, p in law.items() if all(state[i - 1] in own for i, own in allowed.items()))
                assert X.joint_probability(allowed) == total
    for reduced in (False, True):
        total = X.partition_function(reduced)
        assert {state: weight / total for state, weight in X.weights(reduced).items()} == law

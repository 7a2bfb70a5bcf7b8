from collections import Counter, defaultdict
from itertools import permutations

import model
import pytest
from sage.all import QQ, ZZ, PolynomialRing

from sage_mlq import (
    MultilineQueues,
    atom_expansion,
    atom_expansion_queues,
    key_expansion,
    key_expansion_queues,
    nonsymmetric_macdonald,
)

K = QQ["q,t"].fraction_field()
q, t = K.gens()


@pytest.mark.parametrize(
    "mu", [*permutations([3, 2, 0, 0]), (1, 0, 4, 2), (2, 0, 4, 1, 3), (1, 3, 0, 2, 1)][::2], ids=str
)
def test_expansions_count_the_collapses(mu):
    P = MultilineQueues(sorted(mu, reverse=True), len(mu))
    for subset, listed, expansion, method in (
        (P.with_projection_at_most(mu), key_expansion_queues, key_expansion, "with_projection_at_most"),
        (P.with_projection(mu), atom_expansion_queues, atom_expansion, "with_projection"),
    ):
        fibres, claimed, weights = defaultdict(set), defaultdict(set), Counter()
        for M in subset:
            fibres[M.collapse()[1]].add(M.collapse()[0])
        for nu, pairs in listed(mu).items():
            flat = MultilineQueues(sorted(nu, reverse=True), len(nu), nonwrapping=True)
            for M, Q in pairs:
                assert M in subset and M.content() == nu and M.collapse()[1] == Q
                claimed[Q].update(getattr(flat, method)(nu))
                weights[nu] += ZZ["q"].gen() ** Q.charge()
        assert (
            fibres == claimed
            and dict(expansion(mu)) == weights
            and expansion(mu).expand() == subset.generating_function()
        )


@pytest.mark.parametrize("alpha", [(1, 0, 2), (2, 1, 0), (0, 2, 2), (1, 3, 0)], ids=str)
def test_alexanderssons_tables_read_in_the_other_direction(alpha):
    x = PolynomialRing(K, 3, "x").gens()
    for sigma in permutations([1, 2, 3]):
        expected = model.alexandersson(alpha, sigma, q, t, x)
        assert nonsymmetric_macdonald(alpha[::-1], basement=sigma[::-1]) == expected

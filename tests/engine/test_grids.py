import pytest
import symfn
from sage.all import (
    QQ,
    ZZ,
    Partition,
    Partitions,
    prime_range,
)

from sage_mlq import (
    macdonald_P,
    modified_kostka_foulkes,
    modified_kostka_macdonald,
    modified_macdonald,
)
from sage_mlq._engine import grids as engine_grids
from sage_mlq._engine.primes import primes_for
from sage_mlq._kernels.modular import circuits, grids

R, K = ZZ["q,t"], QQ["q,t"].fraction_field()
q, t = R.gens()


def test_coefficients_that_need_several_primes():
    lam, mu = Partition([8, 6, 5, 4, 3, 2, 1, 1]), Partition([28, 2])
    value = modified_kostka_macdonald(lam, mu)
    assert max(value.coefficients()) > 2**30 and value(1, 1) == lam.dimension()
    assert value.subs(t=0) == modified_kostka_foulkes(lam, mu.conjugate(), q)
    wide = modified_macdonald([40, 30], 2)
    assert max(max(c.coefficients()) for c in wide.coefficients()) > 2**57
    assert [c(1, 1) for c in wide.coefficients()] == [ZZ(70).binomial(k) for k in range(71)]


@pytest.mark.parametrize("vectors", [grids.PORTABLE, grids.AVX2, grids.AVX512])
def test_bad_points_are_replaced(vectors):
    """With primes this small, denominators vanish all over the grid."""
    shapes = [tuple(lam) for lam in Partitions(8)]
    plan = circuits.Plan(10**9)
    outputs = plan.schur_coefficients(circuits.MODIFIED, (4, 3, 1), shapes)
    found = grids.Coefficients(plan, outputs, 10, 6, [1009, 1013], vectors=vectors)
    assert found.replaced > 0
    expected = dict(symfn.macdonald_ht([4, 3, 1]))
    for i, lam in enumerate(shapes):
        assert sorted((k % 10, k // 10, c) for k, c in enumerate(found.integers(i)) if c) == sorted(expected[lam])


def test_a_plan_that_ran_over_its_budget_cannot_run():
    plan = circuits.Plan(2000)
    with pytest.raises(OverflowError, match="budget"):
        plan.schur_coefficients(circuits.MODIFIED, (4, 3, 1), [(1,) * 8])
    with pytest.raises(ValueError, match="unfinished"):
        grids.Coefficients(plan, [], 10, 6, [1009])


def test_the_primes_are_the_largest_that_fit():
    primes = primes_for(2**600)
    assert len(primes) == 21 and primes[::-1] == prime_range(primes[-1], 2**30)


def test_a_quotient_that_outgrows_the_primes_gets_more(monkeypatch):
    expected, asked = macdonald_P([4, 2]), []

    def too_few_at_first(bound, avoiding):
        asked.append(bound)
        return [1009] if len(asked) == 1 else primes_for(max(asked))

    monkeypatch.setattr(engine_grids, "primes_for", too_few_at_first)
    assert macdonald_P([4, 2]) == expected and len(asked) == 2


def test_a_bad_point_on_half_a_grid_moves_its_two_lines():
    plan = circuits.Plan(10**9)
    outputs = plan.schur_coefficients(circuits.MODIFIED, (4, 3, 2, 1), [(4, 3, 2, 1), (5, 5), (7, 2, 1)])
    expected = grids.Coefficients(plan, outputs, 12, 12, primes_for(2**20))
    replaced = 0
    for p in map(int, prime_range(3000, 3200)):
        found = grids.Coefficients(plan, outputs, 12, 12, [p], mirror=[0, 1, 2])
        assert [found.terms(i) for i in range(3)] == [expected.terms(i) for i in range(3)]
        replaced += found.replaced
    assert replaced > 10

"""Queues of type C against their definition and against Sage's crystals."""

import operator
from collections import Counter
from itertools import combinations
from math import comb

import pytest
from helpers import chi_squared_p
from sage.all import TestSuite as SageSuite
from sage.all import ascii_art, crystals, dumps, latex, loads

from sage_mlq import OpenTASEP, TypeCMultilineQueue, TypeCMultilineQueues


def test_the_worked_example():
    M = TypeCMultilineQueue([{2, -2}, {-1}], 3)
    assert M.unfold().rows() == ((2, 6), (1, 5), (6,), (6,)) and M.projection() == (-1, 2, 0) and M.energy() == 1


@pytest.mark.parametrize("n", range(5))
def test_rows_are_the_admissible_columns(n):
    letters = [sign * i for i in range(1, n + 1) for sign in (1, -1)]
    for k in range(1, n + 2):
        rows = [
            row for row in combinations(letters, k) if all(sum(abs(a) <= z for a in row) <= z for z in range(n + 1))
        ]
        P = TypeCMultilineQueues([1] * k, n)
        assert sorted(P) == sorted(TypeCMultilineQueue([row], n) for row in rows)
        assert P.cardinality() == (comb(2 * n, k) - comb(2 * n, k - 2) * (k > 1) if 1 < k <= n else len(rows))
        for row in set(combinations(letters, k)) - set(rows):
            assert [row] not in P


@pytest.mark.parametrize(
    "shape, n", [([], 0), ([], 2), ([1, 1], 1), ([3], 1), ([2, 1], 2), ([2, 2, 1], 3), ([2, 1], 4)]
)
def test_sets(shape, n):
    P = TypeCMultilineQueues(shape, n)
    listed = P.list()
    assert len(set(listed)) == len(listed) == P.cardinality() and loads(dumps(P)) is P
    for rank, M in enumerate(listed):
        assert P.rank(M) == rank and P.unrank(rank) == M == P(M.rows()) and M in P
    for M in listed[::17]:
        assert loads(dumps(M)) == M == eval(repr(M)) and M.parent() is P
        p = M.unfold().projection()
        assert M.projection() == tuple((p[i] - p[-1 - i]) / 2 for i in range(n))
    if listed:
        SageSuite(P).run(raise_on_failure=True, catch=False)
        counts = Counter(M.projection() for M in listed)
        assert {state: count / P.cardinality() for state, count in counts.items()} == (
            OpenTASEP(shape, n).stationary_distribution()
        )


@pytest.mark.parametrize("shape, n", [([1], 2), ([2, 1], 2), ([2, 2], 2), ([3, 1], 2), ([2, 1, 1], 3)])
def test_against_sages_crystals(shape, n):
    P = TypeCMultilineQueues(shape, n)
    factors = [crystals.KirillovReshetikhin(["C", n, 1], k, 1) for k in P.row_sizes()[::-1]]
    assert {M.to_crystal() for M in P} == set(crystals.TensorProduct(*factors))
    for M in P:
        b = M.to_crystal()
        assert TypeCMultilineQueue.from_crystal(b) == P(b) == M and M.weight() == b.weight()
        for i in range(n + 1):
            assert (M.epsilon(i), M.phi(i)) == (b.epsilon(i), b.phi(i))
            assert [N and N.to_crystal() for N in (M.e(i), M.f(i))] == [b.e(i), b.f(i)]
    for M in P.list()[::5]:
        assert M.energy() == M.to_crystal().energy_function()


def test_the_empty_queue():
    M = TypeCMultilineQueue([], 2)
    assert M.projection() == (0, 0) and M.energy() == 0 and M.f(1) is None
    assert M.to_crystal().weight() == 0 and TypeCMultilineQueue.from_crystal(M.to_crystal()) == M


def test_samples_are_uniform_and_large_sets_rank():
    P = TypeCMultilineQueues([2, 1, 1], 3)
    assert chi_squared_p((P.random_element() for _ in range(4000)), dict.fromkeys(P, 1 / P.cardinality())) > 0.001
    huge = TypeCMultilineQueues([3] * 20 + [1] * 30, 100)
    M = huge.random_element()
    assert huge.unrank(huge.rank(M)) == M and huge.rank(huge.last()) == huge.cardinality() - 1
    assert TypeCMultilineQueue([[5, 10**12, -(10**12)], [-7]]).energy() == 1


def test_sweeps(tmp_path):
    P = TypeCMultilineQueues([2, 1], 3)
    rows = P.map_reduce(lambda M: [M], operator.add, workers=2, checkpoint=tmp_path / "c", checkpoint_key="all")
    assert rows == P.list() == P.map_reduce(bool, operator.add, checkpoint=tmp_path / "c", checkpoint_key="all")
    assert P.find_counterexample(lambda M: not M.energy()) == next(M for M in P if M.energy())
    total = P.generating_function(workers=2)
    q, x = total.base_ring().gen(), total.parent().gens()
    assert total == sum(q ** M.energy() * x[0] ** a * x[1] ** b * x[2] ** c for M in P for a, b, c in [M.content()])


def test_pictures():
    M = TypeCMultilineQueue([[2, -2], [-1]], 3)
    assert M.picture().svg().count("<circle") == 6 and M._repr_svg_().startswith("<svg")
    assert "tikzpicture" in latex(M) and str(ascii_art(M)).splitlines()[-1].split() == ["-1", "+2", "."]


@pytest.mark.parametrize(
    "rows, n, message",
    [
        ([[1, -1]], 2, r"row 1, \[1, -1\], is not allowed: it has both 1 and -1"),
        ([[1, 2, 3], [1, 2, -2]], 3, "row 2, .* more than 2 letters"),
        ([[0]], 2, "row 1, .* not 0"),
        ([[1, 1]], 2, "row 1, .* repeated"),
        ([[3]], 2, "row 1, .* past n = 2"),
        ([[1], [1, 2]], 2, "row 2 has more letters"),
    ],
)
def test_errors(rows, n, message):
    with pytest.raises(ValueError, match=message):
        TypeCMultilineQueue(rows, n)


@pytest.mark.parametrize("shape, n", [([], 2), ([3], 1), ([3, 1], 2), ([2, 2], 2), ([2, 1, 1], 3), ([1, 1, 1], 2)])
def test_restricted_sets_are_filters_of_the_whole(shape, n):
    P = TypeCMultilineQueues(shape, n)
    every = P.list()
    contents = [None, (1,) + (0,) * (n - 1), *sorted({M.content() for M in every})[::4]]
    for content, nonwrapping in ((content, flag) for content in contents for flag in (False, True)):
        R = TypeCMultilineQueues(shape, n, content, nonwrapping)
        wanted = [M for M in every if content in (None, M.content()) and not (nonwrapping and M.maj())]
        assert R.list() == wanted == [M for M in every if M in R] and R.cardinality() == len(wanted)
        for rank in range(0, len(wanted), 1 + len(wanted) // 4):
            assert R[rank] == wanted[rank] and R.rank(wanted[rank]) == rank and R.random_element() in wanted
            assert loads(dumps(R[rank])).parent() is R
    assert sum(M.monomial() for M in every) == P.generating_function()


def test_nonwrapping_sets_have_the_size_of_sages_characters():
    for shape, n in (([5, 3, 3, 1], 4), ([4, 4, 2], 7), ([2, 1], 20)):
        P = TypeCMultilineQueues(shape, n, nonwrapping=True)
        space = P.weight_lattice_realization()
        assert P.cardinality() == space.weyl_dimension(space(shape + [0] * (n - len(shape))))
    assert P.random_element().is_nonwrapping() and P.first() == P.module_generators[0]


def test_projections_and_configuration_sums():
    P = TypeCMultilineQueues([2, 1], 2)
    law = OpenTASEP([2, 1], 2).stationary_distribution()
    assert {state: P.with_projection(state).cardinality() / P.cardinality() for state in law} == dict(law)
    assert P.one_dimensional_configuration_sum() == P[0].to_crystal().parent().one_dimensional_configuration_sum()
    assert all(M.labels()[0] == M.projection() for M in P)
    with pytest.raises(ValueError, match="does not rearrange"):
        P.with_projection([-2, 2])

import pytest
from beside_sage import K, Sym, q, s, t
from sage.all import ZZ, Partition, Partitions, SymmetricFunctions

from sage_mlq import hall_littlewood_P, kostka_macdonald, macdonald_P, modified_kostka_macdonald, q_whittaker


def at_a_point(function):
    return {tuple(shape): value(2, 5) for shape, value in function}


@pytest.mark.parametrize(
    "formula, judge",
    [
        (lambda shape, n=None: macdonald_P(shape, n), Sym.macdonald),
        (lambda shape, n=None: hall_littlewood_P(shape, n, t), Sym.hall_littlewood),
        (lambda shape, n=None: q_whittaker(shape, n, q), lambda: Sym.macdonald(t=0)),
    ],
)
def test_skew_functions_are_the_coproduct(formula, judge):
    P = judge().P()
    for outer in map(Partition, ([3, 1], [2, 2])):
        terms = P[outer].coproduct()
        for inner in (inner for size in range(5) for inner in Partitions(size) if outer.contains(inner)):
            expected = s(P.sum(c * P[right] for (left, right), c in terms if left == inner))
            assert s(formula([outer, inner])) == expected and formula([outer, inner], 2) == expected.expand(2)
    with pytest.raises(ValueError, match="does not lie inside"):
        formula([[2, 1], [3]])


def test_large_skew_functions():
    shape = [[7, 5, 4, 1], [4, 2, 1]]
    assert macdonald_P([[3], [2]]).coefficient([1]) == (1 + q + q**2) * (1 - t) / (1 - q**2 * t)
    assert at_a_point(macdonald_P(shape)) == {tuple(nu): value for nu, value in macdonald_P(shape, q=2, t=5)}
    skew_schur = Sym.m()(s[shape[0]].skew_by(s[shape[1]]))
    assert macdonald_P(shape, q=t, t=t) == hall_littlewood_P(shape, t=K(0)) == skew_schur == q_whittaker(shape, q=K(0))


def test_skew_kostka_macdonald():
    q, t = ZZ["q,t"].gens()
    assert kostka_macdonald([[3, 1], [1]], [2, 1]) == 1 + t + q * t
    skew = SymmetricFunctions(ZZ).schur().skew_schur([[4, 3, 1], [2, 1]])
    for formula in (kostka_macdonald, modified_kostka_macdonald):
        assert formula([[4, 3, 1], [2, 1]], [3, 2]) == sum(c * formula(shape, [3, 2]) for shape, c in skew)

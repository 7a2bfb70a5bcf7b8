import pytest
import symfn
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    Partition,
    Partitions,
    SymmetricFunctions,
    prod,
)
from sage.combinat.sf.macdonald import qt_kostka

from sage_mlq import (
    MultilineQueues,
    PairedMultilineQueue,
    PairedMultilineQueues,
    asep_polynomial,
    hall_littlewood_P,
    hall_littlewood_Qp,
    kostka_foulkes,
    kostka_macdonald,
    macdonald_P,
    modified_hall_littlewood,
    modified_kostka_macdonald,
    modified_macdonald,
    q_whittaker,
)

R, K = ZZ["q,t"], QQ["q,t"].fraction_field()
q, t = R.gens()
Sym = SymmetricFunctions(K)


@pytest.mark.parametrize(
    "shape, n", [([], 0), ([], 2), ([2], 3), ([2, 1], 4), ([2, 2, 1], 4), ([3, 1, 1], 3), ([4, 2, 1], 4), ([1, 1], 1)]
)
def test_macdonald(shape, n):
    q = ZZ["q"].gen()
    value = macdonald_P(shape, n)
    paired = PairedMultilineQueues(shape, n).list() if sum(shape) < 6 else None
    if paired is not None:
        assert value == macdonald_P(shape, n, algorithm="queues")
        assert value == Sym.macdonald().P()[shape].expand(n) == sum(P.monomial() for P in paired)
        for state in {P.projection() for P in paired}:
            assert asep_polynomial(state) == sum(P.monomial() for P in paired if P.projection() == state)
        assert all(PairedMultilineQueue(P.strands(), n) == P for P in paired)
        for M in MultilineQueues(shape, n):
            assert sum(P.weight(1, QQ((2, 7))) for P in M.all_pairings()) == 1
            assert [(P.labels(), P.weight(q, 0)) for P in M.all_pairings() if P.weight(q, 0)] == [
                (M.labels(), q ** M.maj())
            ]
    assert macdonald_P(shape, n, K.gen(0), 0) == q_whittaker(shape, n, K.gen(0))
    assert macdonald_P(shape, n, q=0) == Sym.hall_littlewood().P()[shape].expand(n)
    assert macdonald_P(shape, n, 1, 0) == q_whittaker(shape, n, QQ(1))


def test_only_true_poles_are_refused():
    """The common denominator vanishes here, and the polynomial does not feel it."""
    assert macdonald_P([2, 2], 2, 2, QQ((1, 2))) == q_whittaker([2, 2], 2, QQ(1))
    for call in (lambda: macdonald_P([2], 2, 1, 1), lambda: asep_polynomial([2, 0], 2, QQ((1, 2)))):
        with pytest.raises(ValueError, match="pole"):
            call()


def terms(function):
    return {tuple(shape): value for shape, value in function}


def polynomial(triples):
    return R({(a, b): c for a, b, c in triples})


@pytest.mark.parametrize("degree", range(1, 12))
def test_against_symfn(degree):
    m = SymmetricFunctions(ZZ["t"]).monomial()
    for shape in Partitions(degree):
        mu = list(map(int, shape))
        assert terms(modified_macdonald(mu)) == {lam: polynomial(value) for lam, value in symfn.macdonald_ht(mu)}
        ours, theirs = terms(macdonald_P(mu)), symfn.macdonald_p(mu)
        assert set(ours) == {nu for nu, _, _ in theirs}
        for nu, above, factors in theirs:
            below = prod((1 - q**a * t**b) ** power for a, b, power in factors)
            assert R(ours[nu].numerator()) * below == polynomial(above) * R(ours[nu].denominator())
            assert degree > 8 or ours[nu].numerator().gcd(ours[nu].denominator()) == 1
        assert terms(hall_littlewood_Qp(mu)) == {lam: ZZ["t"](dict(value)) for lam, value in symfn.hall_littlewood(mu)}
        in_schur = (
            m.realization_of()
            .s()
            .sum_of_terms((Partition(lam), ZZ["t"](dict(value))) for lam, value in symfn.hall_littlewood_p(mu))
        )
        assert hall_littlewood_P(mu) == m(in_schur)
        for lam, value in symfn.qt_kostka_column(mu)[:: 1 + degree // 2]:
            assert kostka_macdonald(lam, mu) == polynomial(value)


@pytest.mark.parametrize("shape", [[5, 4, 3, 2, 1], [9, 3, 1, 1], [4, 4, 4, 4], [17], [6, 5, 4, 3]])
def test_identities_of_the_modified_function(shape):
    shape = Partition(shape)
    function, turned = modified_macdonald(shape), modified_macdonald(shape.conjugate())
    at_zero = modified_hall_littlewood(shape, q=q)
    assert len(function) == Partitions(shape.size()).cardinality()
    for lam, value in function:
        assert value(1, 1) == lam.dimension() and min(value.coefficients()) > 0
        assert (
            value.dict() == {e.reversed(): c for e, c in turned[lam].dict().items()} and value.subs(t=0) == at_zero[lam]
        )
    lam = Partition([shape.size() - 1, 1])
    assert modified_kostka_macdonald(lam, shape) == function[lam] == sum(q**j * t**i for i, j in shape.cells()) - 1


@pytest.mark.parametrize("shape", [[6, 4, 2], [5, 4, 3, 1], [13]])
def test_identities_of_P(shape):
    u, function = QQ["u"].gen(), macdonald_P(shape)
    m = SymmetricFunctions(QQ["u"]).monomial()
    for point, expected in (
        ((u, u), m(m.realization_of().s()[shape])),
        ((u, 0), m(q_whittaker(shape, q=u))),
        ((0, u), hall_littlewood_P(shape, t=u)),
        ((u, 1), m[shape]),
    ):
        values = {nu: value.numerator()(*point) / value.denominator()(*point) for nu, value in function}
        assert {nu: value for nu, value in values.items() if value} == dict(expected)


@pytest.mark.parametrize(
    "point",
    [
        (2, 3),
        (0, 5),
        (5, 0),
        (0, 0),
        (QQ((1, 2)), K.gen(1)),
        K.gens()[::-1],
        (GF(7)(2), GF(7)(5)),
        QQ["a,b,c"].gens()[1:],
        (QQ["u"].gen(),) * 2,
    ],
    ids=str,
)
def test_any_parameters(point):
    shape = [3, 1]
    for formula, algorithm in ((macdonald_P, "queues"), (modified_macdonald, "quinv")):
        special = formula(shape, None, *point)
        ring = special.base_ring()
        at = [ring(value) for value in point]
        if formula is modified_macdonald:
            assert ring is sum(point, ZZ(0)).parent()
        expected = {
            nu: ring(K(c).numerator().change_ring(ZZ)(*at)) / K(c).denominator().change_ring(ZZ)(*at)
            for nu, c in formula(shape)
        }
        assert dict(special) == {nu: c for nu, c in expected.items() if c}
        assert special == formula(shape, None, *point, algorithm)
        for n in (0, 1, 2, 3):
            assert formula(shape, n, *point) == special.expand(n) == formula(shape, n, *point, algorithm)
    assert kostka_macdonald([2, 2], shape, *point) == R(qt_kostka([2, 2], shape))(*at)


def test_symbols_and_edges():
    a, b = SR.var("a,b")
    assert bool(modified_macdonald([2, 1], q=a, t=b).coefficient([2, 1]) == a + b)
    assert bool(macdonald_P([2], q=a, t=b).coefficient([1, 1]) == (1 + a) * (1 - b) / (1 - a * b))
    for formula in (macdonald_P, modified_macdonald, hall_littlewood_P, hall_littlewood_Qp):
        assert formula([]) == 1 and formula([], 0) == 1 and formula([1], 0) == 0
    assert kostka_macdonald([], []) == 1 and macdonald_P([30] * 30, 30).is_monomial()


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: macdonald_P([3, 1], q=2, t=QQ((1, 2))), ValueError, "pole"),
        (lambda: macdonald_P([2], q=1, t=1), ValueError, "pole"),
        (lambda: modified_macdonald([1, 2]), ValueError, "not a partition"),
        (lambda: hall_littlewood_P([1, 2]), ValueError, "not a partition"),
        (lambda: modified_macdonald([2], algorithm="queues"), ValueError, "'quinv'"),
        (lambda: modified_macdonald([2], q=GF(3)(1), t=GF(5)(1)), TypeError, "one ring"),
        (lambda: kostka_macdonald([2], [1]), ValueError, "same size"),
        (lambda: kostka_foulkes([[2], [1, 1]], []), ValueError, "does not lie inside"),
        (lambda: kostka_foulkes([[3, 2], [1]], [2, 1]), ValueError, "same size"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

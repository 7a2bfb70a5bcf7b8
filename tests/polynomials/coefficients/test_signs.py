import pytest
from beside_sage import Sym, q, s, t
from sage.all import AA, GF, QQ, RIF, RR, SR, ZZ, LaurentPolynomialRing, PowerSeriesRing, SymmetricFunctions

from sage_mlq import (
    MacdonaldBases,
    QWhittakerBasis,
    key_expansion,
    macdonald_P,
    modified_macdonald,
    negative_part,
    nonsymmetric_macdonald,
    quasisymmetric_macdonald,
)


def test_a_false_conjecture_is_not_confirmed():
    Ht = MacdonaldBases(Sym).Ht()
    f = Ht[3, 1] - Ht[2, 2]
    assert (
        not f.is_schur_positive()
        and Ht[3, 1].is_schur_positive()
        and negative_part(f).coefficient([3, 1]) == q**2 - q * t
    )
    assert negative_part(f, Ht) == -Ht[2, 2] and negative_part(f).parent() is s
    W = QWhittakerBasis(SymmetricFunctions(ZZ["q"]))
    assert W[2, 1].is_schur_positive() and not (W[2, 1] - W[3]).is_schur_positive()


def cases():
    a, b = SR.var("a b")
    u, v = LaurentPolynomialRing(ZZ, "u,v").gens()
    x = RR["x"].gen()
    y = QQ["x"]["y"].gen()
    z = PowerSeriesRing(QQ, "z").gen()
    return [
        (q / t**2 + 1, q - t),
        ((q**2 - t**2) / (q - t), 1 / (1 + q)),
        (-q / (-2 * t), q / (-2 * t)),
        (ZZ(2), ZZ(-1)),
        (u / v + 1, u - 1 / v),
        (x + RR(0.5), x - RR(1e-30)),
        (y + y.base_ring().gen(), y * (1 - y.base_ring().gen())),
        ((a**2 - b**2) / (a - b) / a, a / (1 + b)),
        (SR(2).sqrt() * a, (1 - SR(2).sqrt()) * a),
        (SR.pi() - 3, a.sqrt()),
        (AA(2).sqrt() - 1, 1 - AA(2).sqrt()),
        (RIF(1, 2), RIF(-2, -1)),
        (1 + z, (1 - z).O(3)),
    ]


@pytest.mark.parametrize("good, bad", cases(), ids=str)
def test_any_ring(good, bad):
    schur = SymmetricFunctions(bad.parent()).schur()
    assert [
        list(shape) for shape in negative_part(schur.term(schur[2].leading_support(), bad) + good * schur[1]).support()
    ] == [[2]]


def test_other_functions():
    assert negative_part(modified_macdonald([3, 1])) == 0 and negative_part(macdonald_P([2])) != 0
    assert negative_part(macdonald_P([2], t=0), Sym.m()) == 0 and negative_part(0) == 0
    G = quasisymmetric_macdonald([2, 1], t=0)
    F = G.parent().realization_of().F()
    assert negative_part(G, F) == 0 and negative_part(G - 2 * F[2, 1], F) == -F[2, 1]
    keys = key_expansion([0, 2, 1])
    assert negative_part(keys) == 0 and negative_part(-keys) == -keys


@pytest.mark.parametrize(
    "f, error, message",
    [
        (SymmetricFunctions(GF(5)).s()[2], TypeError, "no sign"),
        (RIF(-1, 1) * SymmetricFunctions(RIF).s()[2], ValueError, "precision"),
        (nonsymmetric_macdonald([0, 1]), TypeError, "pass the basis"),
        ("s[2]", TypeError, "element of a basis"),
    ],
)
def test_errors(f, error, message):
    with pytest.raises(error, match=message):
        negative_part(f)


@pytest.mark.parametrize("ring", [ZZ, QQ, RR, QQ["t"], QQ["t,u"], QQ["t,q"], QQ["t,u"].fraction_field(), SR], ids=str)
def test_the_ring_of_a_classical_basis_renames_no_variable(ring):
    u, v = ZZ["q,t"].gens()
    f = SymmetricFunctions(u.parent()).s()[1, 1] * (2 * u**2 - 2 * v)
    whole, half = 2 * u**2 - 2 * v, u**2 - v
    expected = {"s": {(1, 1): whole}, "m": {(1, 1): whole}, "e": {(2,): whole}, "p": {(1, 1): half, (2,): -half}}
    for name, terms in expected.items():
        basis = getattr(SymmetricFunctions(ring), name)()
        for given, right in ((f, terms), (half, {(): half})):
            found = negative_part(given, basis)
            assert {tuple(shape): SR(c) for shape, c in found} == {shape: SR(c) for shape, c in right.items()}
            assert found.parent().prefix() == name and all(c.parent() is found.base_ring() for _, c in found)


def test_coefficients_that_fit_the_ring_of_the_basis_stay_in_it():
    m = SymmetricFunctions(QQ).m()
    found = negative_part(-SymmetricFunctions(ZZ["q,t"]).s()[1, 1], m)
    assert found == -m[1, 1] and found.coefficient([1, 1]).parent() is QQ
    for ring in (ZZ, ZZ["q"]):
        p = SymmetricFunctions(ring).p()
        found = negative_part(p[1, 1] - p[2], p)
        assert found == -p[2] and found.parent() is p


@pytest.mark.parametrize("ring", [ZZ["q,x0,x1"], ZZ["x1,x0"], ZZ["x0,x1"]["q"], SR], ids=str)
def test_a_polynomial_in_x_that_counts_as_a_coefficient_gives_a_warning(ring):
    x0, x1 = ZZ["x0,x1"].gens()
    with pytest.warns(UserWarning, match="counts as one coefficient"):
        assert negative_part(ring(x0**2 + x1**2)) == 0
    symbolic = SymmetricFunctions(SR).s()
    assert negative_part(x0**2 + x1**2, symbolic) == -symbolic[1, 1]

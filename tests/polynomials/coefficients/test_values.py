from functools import partial

import pytest
from beside_sage import Sym, q, s, t
from sage.all import (
    QQ,
    RR,
    SR,
    ZZ,
    CyclotomicField,
    FunctionField,
    LaurentPolynomialRing,
    LaurentSeriesRing,
    PowerSeriesRing,
    tensor,
)

from sage_mlq import (
    MacdonaldBases,
    NonsymmetricMacdonaldBasis,
    key_expansion,
    macdonald_P,
    modified_macdonald,
    nonsymmetric_macdonald,
    quasisymmetric_macdonald,
    specialized,
)

FORMULAS = [
    lambda **at: macdonald_P([3, 1], **at),
    lambda **at: macdonald_P([2, 1], 3, **at),
    lambda **at: modified_macdonald([2, 2], **at),
    lambda **at: nonsymmetric_macdonald([0, 2, 1], **at),
    lambda **at: quasisymmetric_macdonald([1, 2], **at),
]


def terms(f):
    return {tuple(index): c for index, c in (f.dict() if hasattr(f, "exponents") else dict(f)).items()}


@pytest.mark.parametrize("formula", FORMULAS, ids=range(len(FORMULAS)))
@pytest.mark.parametrize(
    "values",
    [
        {"t": 1},
        {"q": 0, "t": 0},
        {"q": t, "t": q},
        {"t": q},
        {"q": 2 / t**2, "t": (1 + q) / (3 - t)},
        {"q": QQ((1, 2)), "t": 3},
        {"q": RR(0.99), "t": RR(0.98)},
        {"q": CyclotomicField(5).gen(), "t": 2},
    ],
    ids=str,
)
def test_putting_values_in_afterwards(formula, values):
    assert terms(specialized(formula(), **values)) == terms(formula(**values))


def test_it_stays_in_the_basis():
    for basis in (MacdonaldBases(Sym).Ht(), Sym.macdonald().P(), Sym.p()):
        f = (q + t) * basis[2, 1]
        found = specialized(f, t=2)
        assert list(found) == list((q + 2) * basis[2, 1]) and s(found) == specialized(s(f), t=2)
    E = NonsymmetricMacdonaldBasis(q.parent()["x,y"])
    assert specialized(q * E[0, 2], t=2).expand() == specialized(q * E[0, 2].expand(), t=2)
    assert specialized(key_expansion([0, 2, 1]), q=2)[1, 1, 1] == 2 and specialized(q / t, q=t) == 1


def test_each_basis_of_a_tensor_takes_the_values():
    for bases in (partial(MacdonaldBases, Sym), Sym.macdonald):
        P, Q = bases().P(), bases(q, t.parent()(2)).P()
        found = specialized(t * tensor([P[2], s[1]]), t=2)
        assert found.parent() is tensor([Q, s]) and found == 2 * tensor([Q[2], s[1]])
    assert specialized(MacdonaldBases(Sym).P()[2].coproduct(), t=2) == MacdonaldBases(Sym, t=2).P()[2].coproduct()


def test_a_vanishing_coefficient_does_not_hide_a_pole_of_its_function():
    E = NonsymmetricMacdonaldBasis(q.parent()["x,y"])
    P = MacdonaldBases(Sym).P()
    for f in (P[2], Sym.macdonald().P()[2], tensor([s[1], P[2]]), E[0, 1]):
        with pytest.raises(ValueError, match="does not vanish with its coefficient"):
            specialized((1 - q * t) * f, q=2, t=QQ((1, 2)))
        assert specialized((1 - q * t) ** 2 * f, q=2, t=QQ((1, 2))) == 0


def test_function_fields():
    field = FunctionField(QQ, "t")
    u = field.gen()
    assert specialized((u + 1) / (u - 1), t=3) == 2 and specialized(1 / u, t=u + 1) == 1 / (u + 1)
    assert terms(specialized(macdonald_P([2], q=2, t=u), t=3)) == terms(macdonald_P([2], q=2, t=3))
    with pytest.raises(ValueError, match="pole"):
        specialized(1 / (u - 1), t=1)
    root = field.extension(field["y"]([-u, 0, 1]), "y").gen()
    with pytest.raises(ValueError, match="cannot be put into"):
        specialized(root + u, t=4)


def test_series():
    z = PowerSeriesRing(QQ, "z").gen()
    f = (1 + 2 * z + z**2).O(3)
    assert specialized(f, z=0) == 1 and specialized(1 + 2 * z, z=3) == 7
    found = specialized(f, z=z**2)
    assert found == 1 + 2 * z**2 + z**4 and found.prec() == 6
    with pytest.raises(ValueError, match="unknown terms"):
        specialized(f, z=2)
    with pytest.raises(ValueError, match="pole"):
        specialized(1 / LaurentSeriesRing(QQ, "z").gen(), z=0)
    w = PowerSeriesRing(QQ["q"], "w").gen()
    found = specialized((w.base_ring().gen() ** 2 * w).O(2), q=3)
    assert found == 9 * w and found.prec() == 2
    for coefficients, value in ((QQ["t"].fraction_field(), lambda y: y), (QQ["t"], lambda y: 1 / y)):
        y = LaurentSeriesRing(coefficients, "y").gen()
        with pytest.raises(ValueError, match="unknown terms"):
            specialized((1 + y).O(6), t=value(y))
    a, b = PowerSeriesRing(QQ, "a,b").gens()
    found = specialized((1 + a + a * b).O(3), a=b)
    assert found == 1 + b + b**2 and found.prec() == 3


def test_the_ring_gains_the_inverses_that_the_values_need():
    u = LaurentPolynomialRing(ZZ, "u").gen()
    assert specialized(u + ~u, u=2) == QQ((5, 2)) and specialized(u + ~u, u=-u).parent() is u.parent()
    a = QQ["a"].fraction_field().gen()
    x = a.parent()["x"].gen()
    assert specialized(x / a, a=2, x=QQ["v"].gen()) == QQ["v"].gen() / 2


def test_rational_coefficients_and_high_powers():
    assert specialized(q ** (10**4) / 2 - t / 3, t=2 / q) == q ** (10**4) / 2 - 2 / (3 * q)


def test_symbols():
    a, b = SR.var("a b")
    assert terms(specialized(macdonald_P([2], q=a, t=b), a=2, b=3)) == terms(macdonald_P([2], q=2, t=3))


@pytest.mark.parametrize(
    "values, message",
    [({"q": 1, "t": 1}, r"pole: the factor q\*t - 1"), ({"t": 1 / q}, "pole"), ({"z": 1}, "z is no variable")],
)
def test_errors(values, message):
    with pytest.raises(ValueError, match=message):
        specialized(macdonald_P([2]), **values)

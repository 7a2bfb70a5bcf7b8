import pytest
from beside_sage import Sym, q, s, t
from sage.all import QQ, RR, SR, CyclotomicField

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

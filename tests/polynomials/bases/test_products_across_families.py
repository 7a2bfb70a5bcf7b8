"""Macdonald's scalar product where the way through the power sums fails, against Sage's generic bases."""

from itertools import product

import pytest
from sage.all import GF, QQ, ZZ, Partitions, SymmetricFunctions

import sage_mlq as mlq

GENERIC = QQ["q,t"].fraction_field()
q, t = GENERIC.gens()
SAGE = SymmetricFunctions(GENERIC)
FAMILIES = {
    "P": (lambda Sym, a, b: mlq.MacdonaldBases(Sym, a, b).P(), SAGE.macdonald().P()),
    "Q": (lambda Sym, a, b: mlq.MacdonaldBases(Sym, a, b).Q(), SAGE.macdonald().Q()),
    "H": (lambda Sym, a, b: mlq.MacdonaldBases(Sym, a, b).H(), SAGE.macdonald().H()),
    "HLP": (lambda Sym, a, b: mlq.HallLittlewoodBases(Sym, b).P(), SAGE.hall_littlewood().P()),
    "HLQ": (lambda Sym, a, b: mlq.HallLittlewoodBases(Sym, b).Q(), SAGE.hall_littlewood().Q()),
    "W": (lambda Sym, a, b: mlq.QWhittakerBasis(Sym, a), SAGE.macdonald(t=0).P()),
    "s": (lambda Sym, a, b: Sym.schur(), SAGE.schur()),
}


def generic_product(left, first, right, second):
    p = SAGE.powersum()
    return GENERIC(p(FAMILIES[left][1][first]).scalar_qt(p(FAMILIES[right][1][second]), q, t))


@pytest.mark.parametrize("point", [(0, -1), (2, -1), (2, 1)])
def test_two_families_give_the_generic_product(point):
    Sym = SymmetricFunctions(QQ)
    answered = 0
    for left, right in product(FAMILIES, repeat=2):
        if left == "s" or {left, right} <= {"W", "s"}:
            continue
        for first, second in product(Partitions(2), repeat=2):
            f, g = FAMILIES[left][0](Sym, *point)[first], FAMILIES[right][0](Sym, *point)[second]
            expected = generic_product(left, first, right, second)
            if point[0] == 0 and not {left, right} & {"P", "Q", "H", "W"}:
                expected = GENERIC(expected(q=0))
            if expected.denominator()(*point):
                assert f.scalar_qt(g, *point) == expected(*point), (left, first, right, second)
                answered += 1
            else:
                with pytest.raises(ValueError, match="pole"):
                    f.scalar_qt(g, *point)
    assert answered > 50


def test_characteristic_two():
    field = GF(2)["q,t"].fraction_field()
    Sym = SymmetricFunctions(field)

    def reduced(value):
        above, below = value.numerator(), value.denominator()
        whole = above.denominator() * below.denominator()
        above, below = (ZZ["q,t"](whole * part) for part in (above, below))
        common = above.gcd(below)
        return field.ring()(above // common) / field.ring()(below // common)

    for name, first, second in product("WH", Partitions(2), Partitions(2)):
        basis = FAMILIES[name][0](Sym, *field.gens())
        found = basis[first].scalar_qt(basis[second], *field.gens())
        assert found == reduced(generic_product(name, first, name, second))
    expected = SAGE.schur()(SAGE.macdonald().P()[2].omega_qt())
    found = Sym.schur()(mlq.MacdonaldBases(Sym).P()[2].omega_qt())
    assert dict(found) == {shape: reduced(value) for shape, value in expected}

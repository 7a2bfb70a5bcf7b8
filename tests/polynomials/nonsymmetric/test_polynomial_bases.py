from itertools import product

import pytest
import sage.all
from sage.all import QQ, ZZ, PolynomialRing, dumps, latex, loads
from sage.all import TestSuite as SageSuite

import sage_mlq as mlq
from sage_mlq import (
    ASEPBasis,
    NonsymmetricMacdonaldBasis,
    asep_polynomial,
    nonsymmetric_macdonald,
)

K = QQ["q,t"].fraction_field()
q, t = K.gens()
BASES = [(NonsymmetricMacdonaldBasis, nonsymmetric_macdonald), (ASEPBasis, asep_polynomial)]


def terms(f):
    return {tuple(e): c for e, c in f.dict().items()}


@pytest.mark.parametrize("cls, formula", BASES)
@pytest.mark.parametrize(
    "base, point", [(K, (q, t)), (QQ, (2, 3)), (ZZ, (0, 0)), (ZZ["q"], (ZZ["q"].gen(), 0))], ids=str
)
def test_bases(cls, formula, base, point):
    R = PolynomialRing(base, 3, "x")
    B, (x, y, z) = cls(R, *point), R.gens()
    SageSuite(B).run(elements=[B[0, 1, 0], B[1, 0, 1] + 2 * B[0, 0, 1], B.one()], raise_on_failure=True, catch=False)
    assert terms(R(B[0, 2, 1])) == terms(formula([0, 2, 1], *point)) and B[[0, 2, 1]] == B([0, 2, 1])
    f = z**3 - 2 * x * y + y + 5
    assert R(B(f)) == B(f).expand() == f == B(f) and sum(c * R(B[mu]) for mu, c in B(f)) == f
    assert (B(f) * B[1, 0, 1]).expand() == f * R(B[1, 0, 1]) == B[1, 0, 1] * f
    assert B(ZZ["x0,x1"].gen(1)) == B(y) and loads(dumps(B(f))) == B(f) and "_{0,2,1}" in latex(B[0, 2, 1])
    for other in (NonsymmetricMacdonaldBasis(R, *point), ASEPBasis(R, 0, 0)):
        assert B(other(f)) == B(f) == other(f) and R(B[0, 0, 2] + other[0, 0, 2]) == R(B[0, 0, 2]) + R(other[0, 0, 2])


@pytest.mark.skipif(not hasattr(sage.all, "KeyPolynomials"), reason="this Sage has no key polynomials")
@pytest.mark.parametrize("cls", [NonsymmetricMacdonaldBasis, ASEPBasis])
def test_sages_key_polynomials(cls):
    R = PolynomialRing(QQ, 3, "z_")
    B, finite = cls(R, 0, 0), sage.all.KeyPolynomials(QQ, 3)
    for mu in product(range(3), repeat=3):
        assert terms(R(B(finite[mu]))) == terms(finite[mu].expand())
        assert terms(finite(B[mu]).expand()) == terms(R(B[mu]))
        assert B(sage.all.KeyPolynomials(QQ)(B[mu])) == B[mu]
    with pytest.raises(ValueError, match="more variables"):
        B(sage.all.KeyPolynomials(QQ)[0, 0, 0, 1])


def test_the_index_set_of_the_keys():
    SageSuite(mlq.key_expansion([1, 0, 2]).parent().indices()).run(raise_on_failure=True, catch=False)


@pytest.mark.parametrize("ring", [QQ["q"].fraction_field(), K], ids=str)
def test_keys_go_to_sage_and_back(ring):
    keys = pytest.importorskip("sage.combinat.key_polynomial").KeyPolynomialBasis(ring)
    ours = mlq.key_expansion([1, 0, 3, 2])
    q = ring("q")
    expected = keys[1, 0, 3, 2] + (q**2 + q) * keys[1, 1, 2, 2] + q * keys[1, 1, 3, 1] + q * keys[2, 0, 2, 2]
    assert keys(ours) == expected and ours.parent()(expected) == ours

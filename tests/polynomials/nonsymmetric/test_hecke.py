"""The operators of Demazure, Hecke and Cherednik, against their definitions in Sage's fractions."""

from itertools import permutations, product

import pytest
from beside_sage import K, q, t
from sage.all import QQ, ZZ, LaurentPolynomialRing, Permutation, PolynomialRing, dumps, loads

from sage_mlq import (
    ASEPBasis,
    NonsymmetricMacdonaldBasis,
    cherednik_operator,
    demazure_operator,
    hecke_generator,
    interpolation_point,
    nonsymmetric_macdonald,
)

R = PolynomialRing(K, 3, "x")
x = R.gens()
F = x[0] ** 2 * x[2] + q * x[1] ** 3 - x[0] * x[1] + 5
INDICES = list(product(range(3), repeat=3))


def divided(i, f):
    a, b = f.parent().gens()[i - 1 : i + 1]
    return (f - f.subs({a: b, b: a})) // (a - b)


@pytest.mark.parametrize("i", [1, 2])
def test_the_definitions(i):
    assert demazure_operator(i, F) == divided(i, x[i - 1] * F) == demazure_operator(i, F, atom=True) + F
    image = hecke_generator(i, F)
    assert image == t * F - (t * x[i - 1] - x[i]) * divided(i, F) and hecke_generator(i, image, inverse=True) == F
    assert hecke_generator(i, image) == (t - 1) * image + t * F
    assert cherednik_operator(i, cherednik_operator(3, F)) == cherednik_operator(3, cherednik_operator(i, F))


def test_laurent_polynomials():
    L = LaurentPolynomialRing(K, 3, "x")
    full = L.prod(L.gens())
    for operator in (demazure_operator, hecke_generator):
        assert operator(2, L(F) * full**-2) * full**2 == L(operator(2, F))
    E = nonsymmetric_macdonald([-1, 1, 0])
    assert [cherednik_operator(i, E) for i in (1, 2, 3)] == [y / q * E for y in interpolation_point([0, 2, 1])]


def bases():
    numbers = PolynomialRing(QQ, 3, "x")
    found = [cls(R) for cls in (NonsymmetricMacdonaldBasis, ASEPBasis)]
    found += [
        cls(numbers, *at) for cls in (NonsymmetricMacdonaldBasis, ASEPBasis) for at in ((0, 0), (2, 0), (0, 3), (2, 1))
    ]
    found += [NonsymmetricMacdonaldBasis(numbers, *at, [2, 3, 1]) for at in ((2, 3), (2, 0), (0, 0))]
    return [*found, *(cls(LaurentPolynomialRing(QQ, 3, "x"), 2, 3) for cls in (NonsymmetricMacdonaldBasis, ASEPBasis))]


@pytest.mark.parametrize("B", bases(), ids=range(len(bases())))
def test_the_rules_in_each_basis(B):
    low = -1 if "Laurent" in str(B) else 0
    f = B[low, 2, 1] + 3 * B[1, low, 1] - B[2, 2, low]
    operators = [demazure_operator, lambda i, g: demazure_operator(i, g, True), lambda i, g: hecke_generator(i, g, B.t)]
    if B.t:
        operators += [
            lambda i, g: hecke_generator(i, g, B.t, True),
            lambda i, g: cherednik_operator(i + 1, g, B.q, B.t),
        ]
    for operator, i in product(operators, (1, 2)):
        image = operator(i, f)
        assert image.parent() is B and image.expand() == operator(i, f.expand())
    assert hecke_generator(1, f, 5).expand() == hecke_generator(1, f.expand(), 5)
    for g in (B[0, 1, 0], B[1, low, 1] - B[0, 0, 2]):
        assert (f * g).expand() == f.expand() * g.expand() and B(f.expand() * g.expand()) == f * g
    variable = B.polynomial_ring().gen(1)
    assert B(variable * B[low, 2, 1].expand()).expand() == variable * B[low, 2, 1].expand()
    assert loads(dumps(f)) == f and loads(dumps(B)) is B


@pytest.mark.parametrize("basement", list(permutations([1, 2, 3])), ids=str)
def test_a_basis_with_a_basement(basement):
    E = NonsymmetricMacdonaldBasis(R, basement=basement)
    assert loads(dumps(E)) is E
    for mu in INDICES[1::3]:
        f = nonsymmetric_macdonald(mu, basement=basement)
        assert E[mu].expand() == f and E(f) == E[mu]
    assert (E[0, 1, 0] * E[1, 0, 2]).expand() == E[0, 1, 0].expand() * E[1, 0, 2].expand()


def test_the_methods_of_sages_keys():
    key = NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 3, "x"), 0, 0)
    assert key(nonsymmetric_macdonald([0, 2, 1], 0, 0)) == key[0, 2, 1]
    for mu in INDICES:
        assert key[mu].divided_difference([1, 2]).to_polynomial() == divided(2, divided(1, key[mu].expand()))
    module = pytest.importorskip("sage.combinat.key_polynomial")
    theirs = module.KeyPolynomialBasis(ZZ, 3)
    for name, word, mu in product(("pi", "pibar"), (1, [2, 1], Permutation([3, 1, 2])), ([4, 3, 2], [2, 5, 3])):
        assert getattr(key[mu], name)(word) == key(getattr(theirs[mu], name)(word))


def test_a_large_product_of_keys():
    key = NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 6, "x"), 0, 0)
    left, right = key[0, 2, 1, 0, 3, 2], key[1, 0, 3, 2, 0, 4]
    assert len(left * right) == 2040 and (left * right).expand() == left.expand() * right.expand()


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: demazure_operator(0, F), ValueError, "from 1 to 2"),
        (lambda: cherednik_operator(4, F), ValueError, "from 1 to 3"),
        (lambda: hecke_generator(1, F, 0, True), ValueError, "t must not be 0"),
        (lambda: hecke_generator(1, QQ["x,t"].gen()), ValueError, "t is one of the variables"),
        (lambda: demazure_operator(1, "x"), TypeError, "must be a polynomial"),
        (lambda: ASEPBasis(R)[-1, 0, 0], ValueError, "at least 0"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

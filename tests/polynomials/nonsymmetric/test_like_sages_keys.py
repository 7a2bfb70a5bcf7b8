"""The nonsymmetric bases and their operators take the calls of Sage's key polynomials."""

import random
from functools import reduce

import pytest
from sage.all import (
    QQ,
    SR,
    ZZ,
    Composition,
    InfinitePolynomialRing,
    IntegerVectors,
    LaurentPolynomialRing,
    Partition,
    Permutation,
    Permutations,
    PolynomialRing,
    SchubertPolynomialRing,
    Word,
    crystals,
    vector,
)

from sage_mlq import ASEPBasis, NonsymmetricMacdonaldBasis, demazure_operator, hecke_generator

R = PolynomialRing(QQ, 3, "z_")
z0, z1, z2 = R.gens()
key, atom = NonsymmetricMacdonaldBasis(R, 0, 0), ASEPBasis(R, 0, 0)
BASES = {
    "key": key,
    "atom": atom,
    "E": NonsymmetricMacdonaldBasis(R, 2, 3),
    "basement": NonsymmetricMacdonaldBasis(R, 2, 3, [2, 3, 1]),
    "f": ASEPBasis(R, 2, 3),
}
each_basis = pytest.mark.parametrize("basis", BASES.values(), ids=BASES)


def terms(f):
    return {tuple(index): value for index, value in f}


def sages(name):
    module = pytest.importorskip("sage.combinat.key_polynomial")
    if not hasattr(module, name):
        pytest.skip(f"this Sage has no {name}")
    return getattr(module, name)(QQ, 3)


@each_basis
@pytest.mark.parametrize("kind", [Composition, Partition, IntegerVectors(), IntegerVectors(k=3), vector, Word, tuple])
def test_an_index_of_any_type(basis, kind):
    index, f = kind([2, 1, 1]), basis[2, 1, 1]
    assert basis(index) == basis[index] == basis.monomial(index) == f and f[index] == f.coefficient(index) == 1
    if kind is not vector:
        assert basis.term(index, QQ(2)) == 2 * f and basis.basis()[index] == f and basis.sum_of_monomials([index]) == f
        assert not basis.sum_of_terms([(index, QQ(1)), ((2, 1, 1), QQ(-1))])
        assert basis.one().map_support(lambda _: index) == f


def test_other_indices():
    assert key(range(3)) == key[iter([0, 1, 2])] == key((z1 * z2**2).exponents()[0]) == key[0, 1, 2]
    one = ASEPBasis(PolynomialRing(QQ, 1, "x"), 0, 0)
    assert one[2][2] == 1 and one(2) == 2 * one.one()
    laurent = ASEPBasis(LaurentPolynomialRing(QQ, 2, "x"), 0, 0)
    assert laurent.term((-1, 0), QQ(1)) == laurent(vector([-1, 0])) == laurent[-1, 0]
    for make in (key, key.monomial, key.term):
        with pytest.raises(ValueError, match="has length 2"):
            make(Composition([0, 1]))
        with pytest.raises(ValueError, match="at least 0"):
            make((0, -1, 0))


@each_basis
def test_from_polynomial(basis):
    f = z2**2 - 3 * z0 * z1 + 1
    z = InfinitePolynomialRing(QQ, "z").gen()
    for given in (f, f.change_ring(ZZ), SR(f), z[2] ** 2 - 3 * z[0] * z[1] + 1, key(f)):
        found = basis.from_polynomial(given)
        assert found.parent() is basis and found.expand() == f
    assert basis.poly_gens() == R.gens() and basis.from_key_polynomial(key[0, 1, 0]).expand() == z0 + z1
    for wrong in ([0, 1, 0], SR("y"), 1 / SR(z0), SR(z0).sqrt(), SR(z0) * 0.1, z[3], QQ["a,b,c"].gen()):
        with pytest.raises(TypeError, match=r"must be a polynomial|no natural map"):
            basis.from_polynomial(wrong)


@each_basis
def test_schubert_polynomials(basis):
    X = SchubertPolynomialRing(ZZ)
    for w in (*Permutations(4).list()[1:], Permutation([2, 5, 1, 3, 4]), Permutation([1, 3, 6, 2, 4, 5])):
        expanded = X(w).expand()
        expected = expanded(*(*R.gens(), 0, 0, 0)[: expanded.parent().ngens()])
        assert basis(2 * X(w) - X.one()).expand() == 2 * expected - 1
    assert basis.from_schubert_polynomial(3) == 3 * basis.one()
    with pytest.raises(ValueError, match="more variables"):
        basis(X([1, 2, 3, 5, 4]))
    with pytest.raises(TypeError, match="SchubertPolynomialRing"):
        basis.from_schubert_polynomial(Permutation([2, 1, 3]))


@each_basis
def test_the_left_operand_gives_the_form(basis):
    f = basis[0, 1, 0]
    for operation in (lambda a, b: a * b, lambda a, b: a + b, lambda a, b: a - b):
        for other in (z0, key[0, 0, 1], atom[0, 0, 1]):
            for left, right in ((f, other), (other, f)):
                found = operation(left, right)
                assert found.parent() is left.parent() and R(found) == operation(R(left), R(right))


WORDS = [[], [2], [1, 2], (2, 1), [1, 1, 2], Word([2, 1, 2]), range(1, 3), *Permutations(3)]


@pytest.mark.parametrize("name, ours", [("KeyPolynomialBasis", key), ("AtomPolynomialBasis", atom)])
def test_against_sages_keys(name, ours):
    theirs = sages(name)
    assert [name for name in dir(theirs) if name[0] != "_" and name not in dir(ours)] == []
    assert [name for name in dir(theirs.one()) if name[0] != "_" and name not in dir(ours.one())] == []
    f = z0**3 * z1 - 2 * z1**2 * z2 + z0
    judge = theirs.from_polynomial(f)
    assert terms(ours.from_polynomial(f)) == terms(judge)
    for word in WORDS:
        for is_atomic, image in ((False, judge.pi(word)), (True, judge.pibar(word))):
            assert terms(demazure_operator(word, ours(f), is_atomic)) == terms(image)
            assert demazure_operator(word, f, is_atomic) == image.expand()
        assert hecke_generator(word, f, t=0) == judge.pibar(word).expand()


@pytest.mark.parametrize("name", [*BASES, "polynomial"])
def test_a_word_acts_letter_by_letter(name):
    source = random.Random(name)
    f = BASES.get(name, R)(z0**2 * z1 - 3 * z2**2)
    for word in ([source.randint(1, 2) for _ in range(length)] for length in (0, 2, 3, 4, 5)):
        for operator in (demazure_operator, lambda i, g: hecke_generator(i, g, t=3)):
            found = operator(word, f)
            assert found.parent() is f.parent() and found == reduce(lambda g, i: operator(i, g), word, R(f))
        assert hecke_generator(word, hecke_generator(word, f, t=3), t=3, inverse=True) == f


@pytest.mark.parametrize("operator", [demazure_operator, hecke_generator, lambda word, f: f.pi(word)])
def test_wrong_words(operator):
    for word in ([1, 3], [0], Permutation([1, 2, 4, 3])):
        with pytest.raises(ValueError, match="from 1 to 2"):
            operator(word, key[2, 1, 0])
    for word, message in (("12", "integer"), (z0, "integer"), ([[1]], "integer")):
        with pytest.raises(TypeError, match=message):
            operator(word, key[2, 1, 0])


def test_variables_with_sages_names_convert_by_name_both_ways():
    theirs = pytest.importorskip("sage.combinat.key_polynomial").KeyPolynomialBasis(QQ, 3)
    ours = NonsymmetricMacdonaldBasis(QQ["z_2,z_1,z_0"], 0, 0)
    for f in (theirs[[1, 0, 0]], theirs[[0, 2, 1]]):
        assert theirs(ours(f)) == f and ours(f).expand() == f.expand()


def test_a_weight_of_a_crystal_is_an_index():
    key = NonsymmetricMacdonaldBasis(QQ["x,y,z"], 0, 0)
    assert key[crystals.Tableaux("A2", shape=[2, 1])(rows=[[2, 3], [3]]).weight()] == key[0, 1, 2]

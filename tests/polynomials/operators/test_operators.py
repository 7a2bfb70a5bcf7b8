"""Nabla, Delta and Theta against symfn, and past its reach against their identities."""

import pytest
import symfn
from beside_sage import K, Sym, q, s, t
from sage.all import GF, QQ, ZZ, Partition, SymmetricFunctions, catalan_number

from sage_mlq import (
    MacdonaldBases,
    QWhittakerBasis,
    delta_operator,
    modified_macdonald,
    nabla,
    q_whittaker,
    theta_operator,
)

e = SymmetricFunctions(ZZ).elementary()


def terms(function):
    return {tuple(shape): K(value) for shape, value in function}


def from_symfn(found):
    return {tuple(shape): K(ZZ["q,t"]({(a, b): c for a, b, c in value})) for shape, value in found}


@pytest.mark.parametrize("shape", [[1], [3, 1], [2, 2, 1, 1], [4, 2, 1], [3, 3, 2], [1] * 9], ids=str)
def test_against_symfn(shape):
    f, given = SymmetricFunctions(ZZ).schur()[shape], [(shape, [(0, 0, 1)])]
    assert terms(nabla(f)) == from_symfn(symfn.nabla(given))
    assert terms(delta_operator(e[2], f)) == from_symfn(symfn.delta_ek(2, given))
    assert terms(delta_operator(e[3], f, prime=True)) == from_symfn(symfn.delta_prime_ek(3, given))
    if sum(shape) < 8:
        assert terms(nabla(f, 3)) == from_symfn(symfn.nabla_power(given, 3))
        assert terms(theta_operator(e[2], f)) == from_symfn(symfn.theta_ek(2, given))


def test_identities_in_higher_degrees():
    image = nabla(e[11])
    assert image == delta_operator(e[11], e[11]) == delta_operator(e[10], e[11], prime=True)
    assert image[Partition([1] * 11)](1, 1) == catalan_number(11)
    assert sum(value(1, 1) * shape.dimension() for shape, value in image) == 12**10
    assert theta_operator(e[4], nabla(e[6])) == delta_operator(e[5], e[10], prime=True)
    at_numbers = nabla(e[13], q=2, t=3)
    assert dict(nabla(at_numbers, -1, 2, 3)) == {Partition([1] * 13): 1}


def test_any_basis_and_mixed_degrees():
    f = s[2, 1] / (1 - q) + t * s[1, 1] + s[1] + 5
    expected = s(f.nabla())
    bases = MacdonaldBases(Sym)
    for basis in (s, Sym.m(), Sym.p(), Sym.h(), Sym.e(), Sym.f(), Sym.macdonald().J(), bases.P(), bases.Ht()):
        assert nabla(basis(f)) == expected and nabla(basis(f)).parent() is s
    assert nabla(QWhittakerBasis(Sym)(f), t=t) == expected and nabla(f, 0) == f and nabla(s.zero()) == 0
    assert nabla(nabla(f, -2), 3) == expected
    g = q * s[2] + s[1, 1, 1] / (1 + t) + 2
    for operator in (delta_operator, theta_operator):
        parts = [operator(s[a], s[b]) * c * d for a, c in g for b, d in f]
        assert operator(Sym.p()(g), bases.Q()(f)) == sum(parts)
    assert theta_operator(s[1], s.one()) == 0 and theta_operator(s.one(), f) == f


def test_our_own_results():
    H = modified_macdonald([3, 1])
    assert terms(nabla(H)) == {shape: q**3 * t * value for shape, value in terms(H).items()}
    assert nabla(H).base_ring() is H.base_ring()
    assert terms(nabla(q_whittaker([2, 1]))) == terms(s(q_whittaker([2, 1], q=q).nabla()))


@pytest.mark.parametrize(
    "point", [(1, 1), (0, 2), (2, 0), (0, 0), (2, 2), (-1, 1), (QQ((1, 2)), 2), (q, 1 / q), (q, 1)]
)
def test_special_values(point):
    """The operators keep polynomials, so they have values where the modified functions are no basis."""
    a, b = point
    f = SymmetricFunctions(ZZ).schur()[3, 1] + e[3]
    for operator in (nabla, lambda *given, **at: delta_operator(e[2], *given, **at)):
        expected = {shape: value(a, b) for shape, value in terms(operator(f)).items() if value(a, b)}
        assert terms(operator(f, q=a, t=b)) == expected
    expected = {shape: value(a, b) for shape, value in terms(theta_operator(e[2], f)).items() if value(a, b)}
    assert terms(theta_operator(e[2], f, a, b)) == expected


def test_a_small_characteristic():
    expected = {shape: GF(2)(value(1, 1)) for shape, value in nabla(e[5]) if value(1, 1) % 2}
    assert dict(nabla(e[5], q=GF(2)(1), t=GF(2)(1))) == expected


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: nabla(e[3], -1, q=0), ValueError, "no inverse"),
        (lambda: nabla(e[3], QQ((1, 2))), TypeError, "power must be an integer"),
        (lambda: nabla("f"), TypeError, "f must be a symmetric function"),
        (lambda: delta_operator([2], e[3]), TypeError, "g must be a symmetric function"),
        (lambda: nabla(s[2], q=GF(5)(2)), TypeError, "one ring"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_fixed_bound_on_cells_names_no_option():
    with pytest.raises(ValueError, match="^the shape has 1000000 cells, and the recursions take 2000 at most$"):
        delta_operator(s[10**6], s[2])


def test_scalars_are_symmetric_functions():
    assert nabla(sum([])) == 0 and nabla(q) == q and delta_operator(1, s[2, 1]) == s[2, 1]
    assert theta_operator(2, s[2]) == 2 * s[2] and delta_operator(e[1], 3) == 0


@pytest.mark.parametrize("a, b", [(1, 1), (q, 1), (1, t), (q, 1 / q), (q, q), (q**2, q**3), (2, QQ((1, 2))), (-1, 1)])
def test_poles_of_the_terms_in_a_higher_degree(a, b):
    for operator in (
        lambda **at: nabla(s[4, 2, 1], **at),
        lambda **at: nabla(s[3, 2] + q * s[4, 1], -2, **at) if not at else nabla(s[3, 2] + a * s[4, 1], -2, **at),
        lambda **at: delta_operator(e[3], s[4, 2, 1], True, **at),
        lambda **at: theta_operator(e[2], s[3, 2], **at),
    ):
        expected = {shape: value(a, b) for shape, value in terms(operator()).items() if value(a, b)}
        assert terms(operator(q=K(a), t=K(b))) == expected


def test_nabla_at_one_counts_parking_functions():
    assert nabla(e[14], q=1, t=1)[Partition([1] * 14)] == catalan_number(14)
    assert sum(value * shape.dimension() for shape, value in nabla(e[3], 1000, q=1, t=1)) == 3001**2

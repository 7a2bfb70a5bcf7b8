"""At 0, 1 and -1 the engine has rules of its own. They must give the generic answer with the value put in."""

import pytest
from beside_sage import K, Sym, q, s, t
from sage.all import GF, QQ, ZZ, CyclotomicField, Partitions, SymmetricFunctions

from sage_mlq import (
    MacdonaldBases,
    ModifiedHallLittlewoodBasis,
    QWhittakerBasis,
    atom_expansion,
    delta_operator,
    hall_littlewood_Qp,
    key_expansion,
    kostka_foulkes,
    kostka_macdonald,
    macdonald_P,
    modified_hall_littlewood,
    modified_kostka_foulkes,
    modified_macdonald,
    nabla,
    q_whittaker,
    theta_operator,
)
from sage_mlq._engine import grids

e, p = Sym.elementary(), Sym.powersum()
VALUES = [0, 1, -1, QQ((-2, 3))]
ONE_NUMBER = [pair for value in VALUES for pair in ((K(value), t), (q, K(value)))]
PAIRS = [*ONE_NUMBER, (q, q), *((K(a), K(b)) for a, b in [(0, 0), (1, 0), (0, -1), (-1, 1), (-1, -1), (2, -1)])]


def at(value, pair):
    if value in K:
        return K(K(value)(*pair))
    return value.map_coefficients(lambda c: at(c, pair))


CALLS = {
    "nabla": lambda q, t: nabla(s[3, 2, 1] + 5 * s[2, 2] + 1, 2, q, t),
    "delta": lambda q, t: delta_operator(s[2, 1] + p[2] / 3 + e[5], s[3, 1, 1] + e[4] + 1, False, q, t),
    "delta'": lambda q, t: delta_operator(s[2, 1] + p[2] / 3 + e[4], s[3, 1, 1] + e[4] + e[1] + 1, True, q, t),
    "theta": lambda q, t: theta_operator(s[2], s[2, 1, 1], q, t),
    "Ht": lambda q, t: sum(k * modified_macdonald(mu, None, q, t) for k, mu in enumerate(Partitions(8), 1)),
    "Ht in variables": lambda q, t: modified_macdonald([3, 3, 2, 2], 3, q, t),
    "K": lambda q, t: kostka_macdonald([3, 2, 2, 1, 1], [3, 3, 2, 1], q, t),
    "sum of Ht": lambda q, t: s(MacdonaldBases(Sym, q, t).Ht().sum_of_monomials(Partitions(6))),
    "creation": lambda q, t: MacdonaldBases(Sym, q, t).S()[2, 1].creation(3).coefficient([3, 2, 1]),
}


@pytest.mark.parametrize("name", CALLS)
def test_polynomials(name):
    generic = CALLS[name](q, t)
    for pair in PAIRS:
        assert CALLS[name](*pair) == at(generic, pair), pair


@pytest.mark.parametrize("pair", ONE_NUMBER, ids=str)
def test_fractions(pair):
    generic, special = MacdonaldBases(Sym).Ht(), MacdonaldBases(Sym, *pair).Ht()
    for call in (lambda Ht: Ht(s[3, 2]), lambda Ht: Ht[2, 2] * Ht[2, 1], lambda Ht: Ht[3, 2, 2].skew_by(s[2, 1])):
        assert dict(call(special)) == dict(at(call(generic), pair))
    assert macdonald_P([[6, 2], [1]], None, *pair) == at(macdonald_P([[6, 2], [1]]), pair)
    assert not all(pair) or nabla(s[3, 2], -1, *pair) == at(nabla(s[3, 2], -1), pair)


@pytest.mark.parametrize("pair", [(1, 0), (0, -1), (-1, 2), (1, 2)], ids=str)
def test_a_sign_beside_another_number(pair, monkeypatch):
    """A denominator of the scalar products vanishes there, but the coefficients have no pole."""

    def results(bases):
        for basis in (bases.P(), bases.H(), bases.Ht()):
            yield from (basis(s[3, 2, 1]), basis[2, 2] * basis[2, 1], basis[3, 2, 2].skew_by(s[2, 1]))

    pair = tuple(map(K, pair))
    expected = [dict(at(generic, pair)) for generic in results(MacdonaldBases(Sym))]
    image = at(theta_operator(s[2, 2], s[2, 1]), pair)
    areas = []
    run = grids.Grid.run
    monkeypatch.setattr(grids.Grid, "run", lambda grid, *given: areas.append(grid.area()) or run(grid, *given))
    assert list(map(dict, results(MacdonaldBases(Sym, *pair)))) == expected
    assert theta_operator(s[2, 2], s[2, 1], *pair) == image and max(areas) < 100


@pytest.mark.parametrize("k", range(1, 7))
def test_theta_keeps_coefficients_polynomial(k):
    for shape in ([1], [2], [1, 1], [2, 1]):
        assert all(c.denominator() == 1 for _, c in theta_operator(p[k], s[shape]))


@pytest.mark.parametrize("pair", [(q, K(0)), (K(0), t), (q, K(-1)), (K(-1), t), (K(1), t)], ids=str)
def test_no_whole_grid_is_run(pair, monkeypatch):
    axes = []
    run = grids.Grid.run
    monkeypatch.setattr(grids.Grid, "run", lambda grid, *given: axes.append(grid[:2]) or run(grid, *given))
    for name in ("nabla", "delta", "Ht", "K", *(["theta", "sum of Ht"] if not all(pair) else [])):
        CALLS[name](*pair)
    assert axes and all(1 in (first.points(), second.points()) for first, second in axes)


@pytest.mark.parametrize("other", [GF(7)(3), GF(7)(6), CyclotomicField(3).gen(), CyclotomicField(3).gen() + 2], ids=str)
def test_zero_beside_a_number_of_another_field(other):
    ring = other.parent()
    expected = {shape: c.numerator().change_ring(ZZ)(other, ring(0)) for shape, c in delta_operator(e[2], s[3, 2])}
    found = delta_operator(*(SymmetricFunctions(ZZ).s()(f) for f in (e[2], s[3, 2])), q=other, t=ring(0))
    assert dict(found) == {shape: c for shape, c in expected.items() if c}


@pytest.mark.parametrize("offset", [-1, 0, 1])
def test_a_number_that_is_special_only_modulo_a_prime(offset):
    value = K(2**30 - 35 + offset)
    for name in ("nabla", "Ht", "K"):
        generic = CALLS[name](q, t)
        for pair in ((value, t), (q, ~value), (value, value)):
            assert CALLS[name](*pair) == at(generic, pair)


def test_a_constant_coefficient_may_pass_a_machine_word():
    top = modified_macdonald([9, 3], q=2).coefficient([1] * 12)
    assert top == 2**39 * top.parent()(t) ** 3
    assert modified_macdonald([12], q=2).coefficient([1] * 12) == 2**66


@pytest.mark.parametrize("value", [0, 1, -1])
def test_one_parameter(value):
    for formula in (q_whittaker, modified_hall_littlewood, hall_littlewood_Qp):
        for mu, n in (([], None), ([4, 2, 2, 1], None), ([4, 2, 2, 1], 3), ([4, 2, 2, 1], 5)):
            expected = {index: c(value) for index, c in terms(formula(mu, n)).items() if c(value)}
            assert terms(formula(mu, n, value)) == expected
    skew = [[5, 3, 1], [2, 1]]
    assert dict(q_whittaker(skew, None, value)) == {nu: c(value) for nu, c in q_whittaker(skew) if c(value)}
    for formula in (kostka_foulkes, modified_kostka_foulkes):
        for lam in ([4], [3, 1], [2, 1, 1], [1] * 4, [[3, 2], [1]], [[4, 2], [2]]):
            assert formula(lam, [2, 1, 1], value) == formula(lam, [2, 1, 1])(value)
    for formula in (key_expansion, atom_expansion):
        assert dict(formula([0, 3, 1], value)) == {mu: c(value) for mu, c in formula([0, 3, 1]) if c(value)}


def terms(function):
    return function.dict() if hasattr(function, "dict") else dict(function)


@pytest.mark.parametrize("cls", [QWhittakerBasis, ModifiedHallLittlewoodBasis])
@pytest.mark.parametrize("value", [q, K(-1), K(QQ((2, 3)))], ids=str)
def test_skewing_at_zero_by_a_function_of_any_basis(cls, value):
    basis = cls(Sym, value)
    f = basis[4, 2, 1] / (1 - t) + basis[3, 3]
    for other in (s, e, p, Sym.h(), Sym.m(), Sym.f(), basis):
        g = t * other[2, 1] + other[2]
        assert s(f.skew_by(g)) == s(f).skew_by(s(g))

"""At a degenerate point, each basis gives the generic value there, and refuses just where that has a pole."""

from functools import cache, partial

import pytest
from beside_sage import Sym, q, s, t
from sage.all import QQ, LaurentPolynomialRing, SymmetricFunctions

from sage_mlq import ASEPBasis, HallLittlewoodBases, MacdonaldBases, NonsymmetricMacdonaldBasis, cherednik_operator

K = Sym.base_ring()
p = Sym.powersum()
SHAPES = [[1], [2], [1, 1], [2, 1], [3]]
POINTS = [(K(a), K(b)) for a in (0, 1, -1, 2, q) for b in (0, 1, -1, QQ((1, 2)), t)] + [(q, q), (q, 1 / q)]
BASES = ["P", "Q", "J", "H", "Ht", "S", "HLP", "HLQ", "HLQp"]


def basis_at(name, a, b):
    if name.startswith("HL"):
        return getattr(HallLittlewoodBases(Sym, b), name[2:])()
    return getattr(MacdonaldBases(Sym, a, b), name)()


@cache
def in_power_sums(name, shape):
    """Sage's own generic functions are the judge."""
    bases = Sym.hall_littlewood() if name.startswith("HL") else Sym.macdonald()
    return dict(p(getattr(bases, name.removeprefix("HL"))()[list(shape)]))


def at(value, a, b):
    """Return ``None`` at a pole."""
    below = K(value).denominator()(a, b)
    return K(K(value).numerator()(a, b)) / below if below else None


def hold(call, generic, a, b):
    expected = {index: at(value, a, b) for index, value in generic.items()}
    if any(value is None for value in expected.values()):
        with pytest.raises(ValueError, match="pole|q must not be 0"):
            call()
    else:
        assert {index: value for index, value in call() if value} == {k: v for k, v in expected.items() if v}


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("target", [s, p, Sym.monomial()], ids="spm")
def test_expansions(name, target):
    for shape in SHAPES:
        generic = dict(target(p._from_dict(in_power_sums(name, tuple(shape)))))
        for a, b in POINTS:
            hold(partial(target, basis_at(name, a, b)[shape]), generic, a, b)


@pytest.mark.parametrize("name", BASES)
def test_scalar_products(name):
    for shape in SHAPES:
        own = in_power_sums(name, tuple(shape))
        for other in (None, p[shape], s[sum(shape)]):
            theirs = own if other is None else dict(p(other))
            generic = sum(c * theirs.get(rho, 0) * rho.centralizer_size(q=q, t=t) for rho, c in own.items())
            for a, b in POINTS:
                f = basis_at(name, a, b)[shape]
                g = f if other is None else other
                # The Hall-Littlewood functions have no q, and their own product is that at q = 0.
                value = K(generic).subs(q=0) if name.startswith("HL") and not a else generic
                hold(lambda f=f, g=g, a=a, b=b: [((), f.scalar_qt(g, a, b))], {(): value}, a, b)


def test_a_vanishing_coefficient_meets_its_infinite_norm():
    Rational = SymmetricFunctions(QQ)
    bases = HallLittlewoodBases(Rational, -1)
    assert bases.P()[1, 1].scalar_qt(Rational.p()[1, 1], 0, -1) == QQ((1, 4))
    assert bases.P()[1, 1].scalar_hl(Rational.p()[1, 1]) == QQ((1, 4))
    with pytest.raises(ValueError, match="pole"):
        MacdonaldBases(Rational, 2, 3).H()[2].scalar_qt(Rational.p()[2], 2, -1)


def test_the_maps_that_scale_the_power_sums():
    """At t = -1, S[2] is a multiple of p[1, 1]. Its image has p[2] too, and so leaves the span of the functions S."""
    S = MacdonaldBases(Sym, q, -1).S()
    assert s(S[1].theta_qt()) == s[1]
    for method in (S[2].theta_qt, S[2].omega_qt):
        with pytest.raises(ValueError, match="not in the span"):
            method()
    with pytest.raises(ValueError, match="pole"):
        MacdonaldBases(Sym, q, 1).Ht()[2].omega_qt()


@pytest.mark.parametrize("name, a, b, shape", [("Q", 1, 1, [1]), ("S", -1, -1, [2])])
def test_a_pole_is_not_lost_with_a_numerator(name, a, b, shape):
    Rational = SymmetricFunctions(QQ)
    with pytest.raises(ValueError, match="is a pole"):
        Rational.schur()(getattr(MacdonaldBases(Rational, a, b), name)()[shape])


@pytest.mark.parametrize("cls", [NonsymmetricMacdonaldBasis, ASEPBasis])
def test_the_operator_of_cherednik_at_q_0_does_not_depend_on_the_basis(cls):
    ring = LaurentPolynomialRing(QQ, 2, "y")
    basis = cls(ring, 0, 2)
    if cls is NonsymmetricMacdonaldBasis:
        assert cherednik_operator(2, basis[-1, 0]).expand() == ring.gen(0) ** -1
    for index in ((-1, 0), (0, -1), (-2, 1), (1, -1), (0, 2)):
        for i in (1, 2):
            generic = cherednik_operator(i, ring.change_ring(K)(basis[index].expand().dict()), q, 2)
            hold(lambda f=basis[index], i=i: cherednik_operator(i, f).expand().dict().items(), generic.dict(), 0, 2)

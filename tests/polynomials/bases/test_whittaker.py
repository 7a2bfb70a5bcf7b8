"""The two bases beside Sage's Macdonald bases at t = 0, in every method."""

from functools import cache

import pytest
from beside_sage import K, Sym, differences, element_arguments, parent_arguments, q, s, sample, t
from sage.all import (
    GF,
    QQ,
    ZZ,
    Integer,
    LaurentPolynomialRing,
    Partition,
    Partitions,
    SymmetricFunctions,
    tensor,
)
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    ModifiedHallLittlewoodBasis,
    MultilineQueue,
    MultilineQueues,
    QWhittakerBasis,
    modified_hall_littlewood,
    q_whittaker,
    words,
)
from sage_mlq._polynomials.symmetric import kostka_columns as expansions

SIDES = [(QWhittakerBasis, "P"), (ModifiedHallLittlewoodBasis, "Ht")]


@cache
def sides(cls, judge):
    return cls(Sym), getattr(Sym.macdonald(t=0), judge)()


@pytest.mark.parametrize("cls, judge", SIDES)
@pytest.mark.parametrize("owner, arguments", [(sample, element_arguments), (lambda B: B, parent_arguments)])
def test_every_public_method(cls, judge, owner, arguments):
    differing, compared = differences(*sides(cls, judge), owner, arguments)
    assert differing == [] and compared > 40


def test_the_parameters_of_the_basis_are_the_defaults():
    W = QWhittakerBasis(Sym)
    assert W[2].scalar_qt(W[1, 1]) == 0 and W[1].omega_qt() == W[1].theta_qt() == (1 - q) * W[1]
    assert W[2, 1].nabla() == q * W[3]
    at_two = QWhittakerBasis(SymmetricFunctions(QQ), 2)
    assert at_two[1].scalar_qt(at_two[1]) == -1


@pytest.mark.parametrize("cls", [QWhittakerBasis, ModifiedHallLittlewoodBasis])
def test_other_rings(cls):
    small, large = cls(SymmetricFunctions(QQ["q"].fraction_field())), cls(Sym)
    assert small[2] == large[2] and large[2] == small[2] and small[2] != large[1, 1]
    assert small.change_ring(K) is small.base_extend(K) is large and small[2].base_extend(K).parent() is large
    for total in (small[2] + t * large[2], large[2] * t + small[2], (1 + t) * small[2]):
        assert total.parent() is large and total == (1 + t) * large[2]
    assert small[2] * large[1] == large[2] * large[1] and s(small[2]) == s(large[2])
    assert tensor([small[1], small[1]]) == small[1].tensor(small[1])
    two, three = cls(SymmetricFunctions(QQ), 2), cls(Sym, 3)
    assert two[2] != three[2] and s(three(two[2])) == s(cls(Sym, 2)[2])
    with pytest.raises(ValueError, match="does not contain q"):
        small.change_ring(QQ)


@pytest.mark.parametrize("ring", [QQ, GF(5), QQ["q,z"]], ids=str)
def test_beside_sages_bases_over_another_ring(ring):
    """No basis of ours over the joined ring exists yet."""
    W, schur = QWhittakerBasis(SymmetricFunctions(ZZ["q"])), SymmetricFunctions(ring).schur()
    assert W[1, 1] == schur[1, 1] and schur[1, 1] == W[1, 1] and W[2] != schur[2]
    for difference in (W[2] - schur[2], -schur[2] + W[2]):
        assert list(difference) == [([1, 1], difference.base_ring()(W.q))]
    assert schur[1] * W[1] == W[1] * schur[1] == schur[2] + schur[1, 1]


def test_sages_bases_take_ours_from_a_smaller_ring():
    small, large = QWhittakerBasis(SymmetricFunctions(ZZ["q"])), QWhittakerBasis(Sym)
    for basis in (s, Sym.monomial(), Sym.macdonald().P()):
        assert basis(small[2]) == basis(large[2]) and s(basis[2] + small[2]) == s(basis[2]) + s[2] + q * s[1, 1]


def test_a_fraction_extends_the_ring():
    W = QWhittakerBasis(SymmetricFunctions(ZZ["q"]))
    for half in (W[2] * QQ((1, 2)), QQ((1, 2)) * W[2]):
        assert half.parent() is QWhittakerBasis(SymmetricFunctions(QQ["q"])) and 2 * half == W[2]


def test_results_hold_sages_integers():
    M, W = MultilineQueue("1 2 4 | 1 3"), QWhittakerBasis(Sym)
    N, Q = M.collapse()
    shapes = [*q_whittaker([2, 1]).support(), *W(s[3]).support(), *(W[2] * W[1]).support(), M.shape()]
    rows = [*Q, *N.to_tableau(), *M.to_filling(), *M.collapse_steps()[-1][1]]
    spelled = [M.row_word(), M.column_word(), *M.row_biword(), words.raising([2, 2], 1), *words.charge_subwords([2, 1])]
    for sequence in (*shapes, *rows, *spelled, MultilineQueues([2, 1], 3).shape()):
        assert {type(entry) for entry in sequence} == {Integer}
    assert {la[0] / la.size() for la in q_whittaker([2, 1]).support()} == {QQ((2, 3)), QQ((1, 3))}
    for ours, theirs in zip(sorted(q_whittaker([6]).support()), sorted(Partitions(6))):
        assert (ours, hash(ours), ours.conjugate()) == (theirs, hash(theirs), theirs.conjugate())


RINGS = [
    (ZZ["q"], None),
    (QQ["q"], None),
    (QQ["q"].fraction_field(), None),
    (ZZ["t,q"].fraction_field(), None),
    (QQ, QQ((2, 3))),
    (GF(7), 3),
    (LaurentPolynomialRing(ZZ, "q"), None),
    (K, t**2),
]


@pytest.mark.parametrize("ring, value", RINGS, ids=range(len(RINGS)))
@pytest.mark.parametrize(
    "cls, formula", [(QWhittakerBasis, q_whittaker), (ModifiedHallLittlewoodBasis, modified_hall_littlewood)]
)
def test_the_rules_against_the_schur_basis(ring, value, cls, formula):
    Sym = SymmetricFunctions(ring)
    if cls is ModifiedHallLittlewoodBasis and value is None and not ring("q").is_unit():
        with pytest.raises(ValueError, match="invertible"):
            cls(Sym)
        return
    B, s = cls(Sym, value), Sym.s()

    def schur(element):
        return s.sum(c * formula(shape, q=B.q) for shape, c in element)

    odd = ring.gens()[0] + 2
    odd = ~odd / 5 if ring.is_field() else odd
    x, y = odd * B[4, 2] - B.q * B[2, 2, 1, 1] + 3 * B[3] + 1, B[2, 1] + odd * B[1, 1]
    assert s(x) == schur(x) and schur(x * y) == schur(x) * schur(y) and schur(x.omega()) == schur(x).omega()
    for other in (s, Sym.m(), Sym.e(), Sym.h()):
        assert other(x) == other(schur(x)) and B(other(x)) == x and B(other.zero()) == 0
        for z in (other[5] + odd * other[2, 2], other[3, 1, 1, 1]):
            assert schur(B(z)) == s(z)
        assert schur(x.skew_by(other[2, 1] + odd * other[1])) == schur(x).skew_by(other[2, 1] + odd * other[1])
    assert schur(x.skew_by(y)) == schur(x).skew_by(schur(y))
    assert sum(c * tensor([schur(B[a]), schur(B[b])]) for (a, b), c in x.coproduct()) == schur(x).coproduct()


def test_the_rules_in_a_higher_degree():
    Sym = SymmetricFunctions(ZZ["q"])
    W, s, m, e = QWhittakerBasis(Sym), Sym.s(), Sym.m(), Sym.e()
    assert s(W[5, 4, 2] * W[4, 3, 2]) == q_whittaker([5, 4, 2]) * q_whittaker([4, 3, 2])
    assert s(W(s[14])) == s[14] and W(m(W[5, 4, 3, 2])) == W(e(W[5, 4, 3, 2])) == W[5, 4, 3, 2]
    expected = {tuple(nu): c for nu, c in m(q_whittaker([5, 4, 2, 1]))}
    assert {tuple(nu): c for nu, c in m(W[5, 4, 2, 1])} == expected


SMALL = [shape for size in range(6) for shape in Partitions(size)]


@pytest.mark.parametrize("cls, judge", [(QWhittakerBasis, "P"), (ModifiedHallLittlewoodBasis, "Ht")])
def test_bases(cls, judge):
    ours, theirs = cls(Sym), getattr(Sym.macdonald(t=0), judge)()
    assert ours is cls(Sym, K.gen(0))
    SageSuite(ours).run(elements=[ours[2, 1], ours[1] + 2 * ours[2], ours.one()], raise_on_failure=True, catch=False)
    mixed = ours[3, 1] + K.gen(1) * ours[2] + 3
    for other in (Sym.s(), Sym.m(), Sym.e(), Sym.h(), Sym.p(), Sym.hall_littlewood().P(), Sym.macdonald().P()):
        assert ours(other(mixed)) == mixed
    assert theirs(ours[2, 1] * ours[2]) == theirs[2, 1] * theirs[2]
    assert mixed.expand(3) == Sym.s()(mixed).expand(3)
    assert QWhittakerBasis(Sym)(mixed) == ModifiedHallLittlewoodBasis(Sym)(mixed)
    numeric = cls(SymmetricFunctions(QQ), 2)
    assert numeric(numeric.realization_of().s()(numeric[3, 2])) == numeric[3, 2]


def test_leaving_schur_expands_only_what_it_needs(monkeypatch):
    expanded, original = [], expansions.kostka_column
    monkeypatch.setattr(expansions, "kostka_column", lambda mu, *rest: expanded.append(mu) or original(mu, *rest))
    W, s = QWhittakerBasis(Sym), Sym.s()
    shape = [14] + [1] * 26
    function = s(W[shape])
    assert W(function) == W[shape] and len(function) > 100 and len(expanded) == 2
    assert set(W(s[[2] + [1] * 58]).support()) == {Partition([2] + [1] * 58), Partition([1] * 60)}

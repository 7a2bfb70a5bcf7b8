from functools import cache

import pytest
import symfn
from beside_sage import K, Sym, differences, element_arguments, parent_arguments, q, s, sample, t
from sage.all import GF, QQ, ZZ, CyclotomicField, Partition, Partitions, SymmetricFunctions, dumps, loads, matrix, prod
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    HallLittlewoodBases,
    MacdonaldBases,
    QWhittakerBasis,
    kostka_foulkes,
)

NAMES = [("macdonald", name) for name in ("P", "Q", "J", "H", "Ht", "S")]
NAMES += [("hall_littlewood", name) for name in ("P", "Q", "Qp")]


def ours(family, name, Sym=Sym, **parameters):
    return getattr((MacdonaldBases if family == "macdonald" else HallLittlewoodBases)(Sym, **parameters), name)()


@cache
def sages(family, name):
    return getattr(getattr(Sym, family)(), name)()


@pytest.mark.parametrize("family, name", NAMES)
@pytest.mark.parametrize("owner, arguments", [(sample, element_arguments), (lambda B: B, parent_arguments)])
def test_every_public_method(family, name, owner, arguments):
    differing, compared = differences(ours(family, name), sages(family, name), owner, arguments)
    assert differing == [] and compared > 40


@pytest.mark.parametrize("family, name", NAMES)
def test_no_method_of_sages_is_missing(family, name):
    B, theirs = ours(family, name), sages(family, name)
    for found, expected in ((B, theirs), (B[1], theirs[1])):
        assert {member for member in dir(expected) if member[0] != "_"} <= set(dir(found))


@pytest.mark.parametrize("family, name", NAMES)
def test_sages_suite_and_pickles(family, name):
    B = ours(family, name)
    SageSuite(B).run(raise_on_failure=True, catch=False, elements=[B[1], t * B[2] + 1])
    assert loads(dumps(B)) is B and loads(dumps(sample(B))) == sample(B)
    assert repr(B) == repr(sages(family, name)) and repr(B[2, 1]) == repr(sages(family, name)[2, 1])


@pytest.mark.parametrize("family, name", NAMES)
def test_both_ways_to_every_other_basis(family, name):
    B, theirs = ours(family, name), sages(family, name)
    terms = {Partition([3, 1]): q / (1 - t), Partition([2, 2]): K(3), Partition([1]): 1 / (q + t + 2), Partition([]): t}
    x = B._from_dict(terms)
    expected = s(theirs._from_dict(terms))
    others = [s, Sym.m(), Sym.e(), Sym.h(), Sym.p(), Sym.f(), theirs, QWhittakerBasis(Sym)]
    for other in others + [ours(*pair) for pair in NAMES]:
        assert s(other(x)) == expected and B(other(x)) == x == other(x)
    assert s(x * B[2]) == expected * s(theirs[2]) == s(theirs[2] * x)


POINTS = [
    (QQ, QQ((2, 3)), QQ((-5, 7))),
    (QQ, 0, 2),
    (QQ, 2, 0),
    (QQ, 0, 0),
    (QQ, 2, 2),
    (QQ, 1, 3),
    (QQ, 3, 1),
    (QQ, 0, 1),
    (QQ, 2, -1),
    (QQ, 4, QQ((1, 2))),
    (GF(3), 2, 0),
    (GF(101), 2, 7),
    (CyclotomicField(3), 2, CyclotomicField(3).gen()),
    (K, t**2, t),
    (K, t, q),
]


@pytest.mark.parametrize("ring, a, b", POINTS, ids=range(len(POINTS)))
def test_special_values(ring, a, b):
    """A family is a basis just where Sage's generic matrix has no pole and is invertible."""
    here, shapes = SymmetricFunctions(ring), Partitions(3).list()
    schur = here.schur()

    def at(value):
        parts = value.numerator(), value.denominator()
        above, below = (
            ring.sum(ring(c) * ring(a) ** i * ring(b) ** j for (i, j), c in part.dict().items()) for part in parts
        )
        return above / below

    for family, name in NAMES:
        B = ours(family, name, here, t=b, **({"q": a} if family == "macdonald" else {}))
        rows = []
        for shape in shapes:
            try:
                rows.append([at(s(sages(family, name)[shape])[other]) for other in shapes])
            except ZeroDivisionError:
                with pytest.raises(ValueError, match="pole"):
                    schur(B[shape])
            else:
                assert [schur(B[shape])[other] for other in shapes] == rows[-1]
        if len(rows) == len(shapes) and matrix(ring, rows).is_invertible():
            for shape in shapes:
                assert schur(B(schur[shape])) == schur[shape]
            assert schur(B[2] * B[1]) == schur(B[2]) * schur(B[1])
        else:
            missing = 0
            for shape in shapes:
                try:
                    assert schur(B(schur[shape])) == schur[shape]
                except ValueError as error:
                    missing += "no basis" in str(error)
            assert missing


def test_other_rings():
    small = HallLittlewoodBases(SymmetricFunctions(ZZ["t"])).P()
    large = ours("hall_littlewood", "P")
    assert small.change_ring(K) is large and (small[2] * q).parent() is large and small[2] + large[2] == 2 * large[2]
    wide = QQ["q,t,z"].fraction_field()
    z = wide.gen(2)
    P, schur = ours("macdonald", "P").change_ring(wide), SymmetricFunctions(wide).schur()
    x = schur[2, 1] / (1 - z * wide(q)) + z * schur[3]
    assert schur(P(x)) == x and P(schur[3]) == ours("macdonald", "P")(s[3])
    integral = MacdonaldBases(SymmetricFunctions(ZZ["q,t"])).Ht()
    assert dict(integral.realization_of().schur()(integral[2])) == {Partition([2]): 1, Partition([1, 1]): q}
    with pytest.raises(ValueError, match="fraction field"):
        integral(integral.realization_of().schur()[2])
    with pytest.raises(ValueError, match="has no variable q"):
        MacdonaldBases(SymmetricFunctions(QQ["t"]))
    with pytest.raises(TypeError, match="SymmetricFunctions"):
        MacdonaldBases(K)


def at_a_point(function):
    return {tuple(shape): value(2, 5) for shape, value in function}


@pytest.mark.parametrize("shape", [[4, 2, 1], [3, 3, 2], [2, 2, 1, 1, 1], [8]], ids=str)
def test_against_symfn(shape):
    def theirs(function, *point):
        return {tuple(nu): QQ(value.at(*point)) for nu, value in function.terms.items()}

    schur = symfn.s(shape)
    for name, convert, source in (
        ("P", symfn.macdonald.to_P, schur.to("m")),
        ("Q", symfn.macdonald.to_Q, schur.to("m")),
        ("J", symfn.macdonald.to_J, schur),
        ("Ht", symfn.macdonald.to_Htilde, schur),
    ):
        assert at_a_point(ours("macdonald", name)(s[shape])) == theirs(convert(source), 2, 5)
    for name, convert in (("P", symfn.hl.to_P), ("Qp", symfn.hl.to_Qp)):
        assert at_a_point(ours("hall_littlewood", name)(s[shape])) == theirs(convert(schur), 5)
    P = ours("macdonald", "P")
    product = symfn.macdonald.P(shape[:2]) * symfn.macdonald.P(shape[2:] or [1])
    assert at_a_point(P[shape[:2]] * P[shape[2:] or [1]]) == theirs(product, 2, 5)


def test_identities_in_higher_degrees():
    """The Pieri rule of Macdonald, VI.6.24, and the expansion of e_n of Garsia and Haiman."""
    P, Ht = ours("macdonald", "P"), ours("macdonald", "Ht")
    mu = Partition([4, 3, 3, 1])

    def b(shape, cell):
        arm, leg = shape.arm_length(*cell), shape.leg_length(*cell)
        return (1 - q**arm * t ** (leg + 1)) / (1 - q ** (arm + 1) * t**leg)

    def pieri(larger):
        strip = set(larger.cells()) - set(mu.cells())
        rows, columns = zip(*strip)
        return prod(b(larger, cell) / b(mu, cell) for cell in mu.cells() if cell[1] in columns and cell[0] not in rows)

    assert dict(P[mu] * P[1, 1]) == {larger: pieri(larger) for larger in mu.add_vertical_border_strip(2)}
    expansion = Ht(Sym.e()[10])
    for shape in Partitions(10).list()[::5]:
        weights = [q**j * t**i for i, j in shape.cells()]
        hooks = [(shape.arm_length(*cell), shape.leg_length(*cell)) for cell in shape.cells()]
        w = prod((q**arm - t ** (leg + 1)) * (t**leg - q ** (arm + 1)) for arm, leg in hooks)
        assert expansion[shape] * w == (1 - q) * (1 - t) * sum(weights) * prod(1 - weight for weight in weights[1:])
    assert Sym.e()(expansion) == Sym.e()[10]
    in_P = ours("hall_littlewood", "P")(s[6, 5, 3, 2])
    assert all(value == kostka_foulkes([6, 5, 3, 2], shape, t) for shape, value in in_P) and len(in_P) > 100


def test_a_family_that_is_no_basis_still_has_its_span():
    here = SymmetricFunctions(QQ)
    Q = HallLittlewoodBases(here, -1).Q()
    assert dict(Q[2] * Q[1]) == dict(Q[2, 1] + 2 * Q[3]) and here.p()(Q(here.p()[3, 1])) == here.p()[3, 1]
    with pytest.raises(ValueError, match="no basis"):
        Q(here.p()[2])


def test_sages_bases_over_the_integers_convert():
    integral = SymmetricFunctions(ZZ["q,t"]).schur()
    assert integral(ours("macdonald", "Ht")[2, 1]).monomial_coefficients() == dict(s(sages("macdonald", "Ht")[2, 1]))


@pytest.mark.parametrize("family, name", NAMES)
def test_the_rules_for_products_and_skewing_against_schur_functions(family, name):
    B = ours(family, name)
    f = B[3, 2] + q * B[4, 1]
    for g in (B[1], B[2], B[1, 1] - t * B[1]):
        assert s(f * g) == s(f) * s(g) and s(f.skew_by(g)) == s(f).skew_by(s(g))
    assert s(f.skew_by(Sym.e()[2])) == s(f).skew_by(s[1, 1])


def test_closed_forms_in_high_degrees():
    P, Q, Ht = (ours("macdonald", name) for name in ("P", "Q", "Ht"))
    mu = Partition([6, 5, 4, 2, 1])
    skewed = Ht[mu].skew_by(Sym.e()[1])
    assert set(skewed.support()) == set(mu.down()) and sum(skewed.coefficients()) == sum(
        q**j * t**i for i, j in mu.cells()
    )
    product = P[1] * P[mu]
    assert set(product.support()) == set(mu.up()) and all(value(2, 2) == 1 for _, value in product)
    assert P[mu].scalar_qt(P[mu]) == P.c1(mu) / P.c2(mu) and P[mu].scalar_qt(Q[mu]) == 1


def test_creation():
    S, J = ours("macdonald", "S"), ours("macdonald", "J")
    assert J(S(J[2, 1]).creation(3)) == J[3, 2, 1]
    at_numbers = MacdonaldBases(SymmetricFunctions(QQ), 2, 3)
    assert at_numbers.J()(at_numbers.S()(at_numbers.J()[2]).creation(2)) == at_numbers.J()[3, 1]
    assert dict(S[2, 1].creation(2)) == dict(sages("macdonald", "S")[2, 1].creation(2))

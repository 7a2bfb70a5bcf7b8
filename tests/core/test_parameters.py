import inspect
from functools import cache

import pytest
from sage.all import (
    AA,
    CBF,
    CC,
    CDF,
    CIF,
    GF,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    CyclotomicField,
    NaN,
    PolynomialRing,
    PowerSeriesRing,
    Qp,
    QQbar,
    QuadraticField,
    RealField,
    SymmetricFunctions,
    oo,
)

import sage_mlq as mlq
from sage_mlq import (
    ASEP,
    TAZRP,
    MultilineQueues,
    PairedMultilineQueue,
    PushTASEP,
    hall_littlewood_P,
    macdonald_P,
    nonsymmetric_macdonald,
)

K = QQ["q,t"].fraction_field()
PAIRED = PairedMultilineQueue([[2, 1, 4], [4, 3], [2]])


def Sym(q):
    return SymmetricFunctions(q.parent().fraction_field())


def schur(q):
    return Sym(q).schur()[2, 1]


def polynomial_ring(q):
    return PolynomialRing(q.parent().fraction_field(), 2, "y")


def in_polynomial_basis(cls, q, t):
    ring = polynomial_ring(q)
    return cls(ring, q, t)(ring.gen(1) ** 2)


CALLS = {
    "q_whittaker": lambda q, t: mlq.q_whittaker([3, 1], q=q),
    "q_whittaker in variables": lambda q, t: mlq.q_whittaker([3, 1], 3, q),
    "schur_polynomial": lambda q, t: mlq.schur_polynomial([2, 1], 3, q),
    "modified_hall_littlewood": lambda q, t: mlq.modified_hall_littlewood([3, 1], q=q),
    "hall_littlewood_P": lambda q, t: hall_littlewood_P([3, 1], t=t),
    "hall_littlewood_Qp": lambda q, t: mlq.hall_littlewood_Qp([2, 1, 1], t=t),
    "macdonald_P": lambda q, t: macdonald_P([3, 1], q=q, t=t),
    "macdonald_P, skew": lambda q, t: macdonald_P([[3, 1], [1]], q=q, t=t),
    "macdonald_P by queues": lambda q, t: macdonald_P([2, 1], 3, q, t, "queues"),
    "modified_macdonald": lambda q, t: mlq.modified_macdonald([2, 2], q=q, t=t),
    "kostka_foulkes": lambda q, t: mlq.kostka_foulkes([3, 1], [1] * 4, q),
    "modified_kostka_foulkes": lambda q, t: mlq.modified_kostka_foulkes([3, 1], [1] * 4, q),
    "kostka_macdonald": lambda q, t: mlq.kostka_macdonald([3, 1], [2, 2], q, t),
    "modified_kostka_macdonald": lambda q, t: mlq.modified_kostka_macdonald([3, 1], [2, 2], q, t),
    "nonsymmetric_macdonald": lambda q, t: nonsymmetric_macdonald([0, 2, 1], q, t),
    "nonsymmetric_macdonald, Laurent": lambda q, t: nonsymmetric_macdonald([-1, 1], q, t),
    "asep_polynomial": lambda q, t: mlq.asep_polynomial([0, 2, 1], q, t),
    "key_expansion": lambda q, t: mlq.key_expansion([0, 3, 1], q),
    "atom_expansion": lambda q, t: mlq.atom_expansion([3, 1, 0], q),
    "interpolation_macdonald": lambda q, t: mlq.interpolation_macdonald([0, 2], q, t),
    "interpolation_asep_polynomial": lambda q, t: mlq.interpolation_asep_polynomial([0, 2], q, t),
    "interpolation_macdonald_P": lambda q, t: mlq.interpolation_macdonald_P([2], 2, q, t),
    "interpolation_point": lambda q, t: mlq.interpolation_point([0, 2, 1], q, t),
    "nabla": lambda q, t: mlq.nabla(schur(q), 1, q, t),
    "delta_operator": lambda q, t: mlq.delta_operator(Sym(q).e()[1], schur(q), True, q, t),
    "theta_operator": lambda q, t: mlq.theta_operator(Sym(q).e()[1], schur(q), q, t),
    "MacdonaldBases": lambda q, t: mlq.MacdonaldBases(Sym(q), q, t).P()(schur(q)),
    "HallLittlewoodBases": lambda q, t: mlq.HallLittlewoodBases(Sym(q), t).Q()(schur(q)),
    "QWhittakerBasis": lambda q, t: mlq.QWhittakerBasis(Sym(q), q)[2] ** 2,
    "ModifiedHallLittlewoodBasis": lambda q, t: mlq.ModifiedHallLittlewoodBasis(Sym(q), q)(schur(q)),
    "NonsymmetricMacdonaldBasis": lambda q, t: in_polynomial_basis(mlq.NonsymmetricMacdonaldBasis, q, t),
    "ASEPBasis": lambda q, t: in_polynomial_basis(mlq.ASEPBasis, q, t),
    "quasisymmetric_macdonald": lambda q, t: mlq.quasisymmetric_macdonald([1, 2], q=q, t=t),
    "hecke_generator": lambda q, t: mlq.hecke_generator(1, polynomial_ring(q).gen(1) ** 2, t, inverse=True),
    "cherednik_operator": lambda q, t: mlq.cherednik_operator(2, polynomial_ring(q).gen(1) ** 2, q, t),
    "interpolation_macdonald at a point": lambda q, t: (mlq.interpolation_macdonald([0, 2], q, t, at=[1, 3]),),
    "skew kostka_macdonald": lambda q, t: mlq.kostka_macdonald([[3, 1], [1]], [2, 1], q, t),
    "weight": lambda q, t: PAIRED.weight(q, t),
    "monomial of a paired queue": lambda q, t: PAIRED.monomial(q, t),
    "monomial": lambda q, t: mlq.MultilineQueue("1 2 | 3").monomial(q),
    "generating_function": lambda q, t: MultilineQueues([3], 2).generating_function(q=q),
    "generating_function of a statistic": lambda q, t: MultilineQueues([3], 2).generating_function(
        lambda M: M.maj(), q
    ),
    "generating_function of a pair": lambda q, t: MultilineQueues([3], 2).generating_function(
        lambda M: (M.maj(), M.content()[0]), q, t=t
    ),
    "generating_function with a weight": lambda q, t: MultilineQueues([3], 2).generating_function(
        lambda M: (M.maj(), M.content()[0]), q, t=t, weight=lambda M: 1 + M.maj()
    ),
    "generating_function of paired queues": lambda q, t: mlq.PairedMultilineQueues([2], 2).generating_function(
        q=q, t=t
    ),
    "monomial of type C": lambda q, t: mlq.TypeCMultilineQueue([[1], [-2]]).monomial(q),
    "generating_function of type C": lambda q, t: mlq.TypeCMultilineQueues([2], 2).generating_function(q=q),
}


def test_the_table_has_every_function_with_a_parameter():
    processes = {"ASEP", "PushTASEP", "TAZRP", "InterpolationPushTASEP", "OpenASEP", "InfiniteASEP", "InfiniteTAZRP"}
    for name in set(mlq.__all__) - processes:
        if not name.endswith("Error") and {"q", "t"} & set(inspect.signature(getattr(mlq, name)).parameters):
            assert name in CALLS


def coefficients(result, is_scalar=False):
    if isinstance(result, tuple):
        return dict(enumerate(result))
    if is_scalar:
        return {(): result}
    terms = result.dict() if hasattr(result, "exponents") else result.monomial_coefficients()
    return {tuple(index): value for index, value in terms.items()}


def run(name, q, t):
    return coefficients(CALLS[name](q, t), "kostka" in name or name == "weight")


@cache
def generic(name):
    return run(name, *K.gens())


def substituted(name, q, t):
    """Put values into the result at the variables, which ``verify`` holds against Sage, by Sage's own arithmetic."""
    field = q.parent().fraction_field()

    def at(polynomial):
        return field.sum(field(c) * field(q) ** a * field(t) ** b for (a, b), c in polynomial.dict().items())

    values = {index: at(K(c).numerator()) / at(K(c).denominator()) for index, c in generic(name).items()}
    return {index: value for index, value in values.items() if value}


def exact_points():
    root = QuadraticField(2).gen()
    zeta = CyclotomicField(7).gen()
    a = GF(121, "a").gen()
    u = GF(11)["q"].fraction_field().gen()
    q, t = ZZ["q,t"].gens()
    x0, x1 = QQ["x0,x1"].gens()
    lone_t = ZZ["t"].gen()
    return {
        "integers": (ZZ(2), ZZ(-3)),
        "rationals": (QQ((2, 5)), QQ((-7, 3))),
        "a quadratic field": (root + 1, 3 * root),
        "a cyclotomic field": (zeta, zeta + 2),
        "QQbar": (QQbar(-2).sqrt(), QQbar(3)),
        "AA": (AA(2).sqrt(), AA(3)),
        "a prime field": (GF(101)(2), GF(101)(7)),
        "a finite field": (a, a**7),
        "fractions over a finite field": (1 / u, u**2 + 1),
        "SR": SR.var("q t"),
        "numbers in SR": (SR(2), SR(5)),
        "the variables exchanged": (t, q),
        "powers of the variables": (q**2, q * t),
        "a variable named t": (lone_t, lone_t + 2),
        "variables named as the x": (x0, x1),
        "fractions": (1 / K(q), K(t) / (1 + q)),
    }


@pytest.mark.parametrize("point", exact_points())
def test_exact_rings(point):
    q, t = exact_points()[point]
    field = q.parent().fraction_field()
    for name in CALLS:
        found = run(name, q, t)
        expected = substituted(name, q, t)
        assert found.keys() == expected.keys(), name
        for index, value in found.items():
            assert value.parent() in (q.parent(), field), name
            assert bool(value == expected[index]), name


FLOATS = [RR, RDF, RealField(20), RealField(200), CC, CDF]


@pytest.mark.parametrize("ring", FLOATS, ids=str)
def test_floats_are_rounded_once(ring):
    q, t = QQ((49, 50)), QQ((99, 100))
    for name in CALLS:
        expected = {index: ring(value) for index, value in substituted(name, q, t).items()}
        found = run(name, ring(q), ring(t))
        assert found == expected and {value.parent() for value in found.values()} == {ring}, name


def test_complex_floats():
    i = QuadraticField(-1, "I").gen()
    q, t = (49 + i) / 50, (99 - 2 * i) / 100
    for name in CALLS:
        expected = {index: CC(*value.list()) for index, value in substituted(name, q, t).items()}
        assert run(name, CC(*q.list()), CC(*t.list())) == expected, name


@pytest.mark.parametrize("ring", [RIF, RBF, CIF, CBF], ids=str)
def test_intervals_enclose_the_truth(ring):
    corners = [QQ((9, 10)), QQ((9, 10)) + QQ((1, 10**6))]
    q, t = ring(RIF(*corners)), ring(QQ((4, 5)))
    for name in CALLS:
        found = run(name, q, t)
        for corner in corners:
            for index, value in substituted(name, corner, QQ((4, 5))).items():
                real = RIF(found[index].real())
                assert real.lower().exact_rational() <= value <= real.upper().exact_rational(), name
                assert real.absolute_diameter() < (1 + abs(value)) / 100, name


@pytest.mark.parametrize("kind", ["p-adic", "series"])
def test_each_term_has_its_true_precision(kind):
    if kind == "p-adic":
        ring, q, t, beyond = Qp(5, 30), ZZ(6), ZZ(11), 5**12
        given = ring(q).add_bigoh(12), ring(t).add_bigoh(12)
    else:
        ring, z = PowerSeriesRing(QQ, "z", default_prec=30), QQ["z"].gen()
        q, t, beyond = 1 + 2 * z + z**3, 1 + 3 * z, z**12
        given = ring(q).add_bigoh(12), ring(t).add_bigoh(12)
    field = ring.fraction_field()
    for name in CALLS:
        found = run(name, *given)
        for lift in ((q, t), (q + beyond, t - 2 * beyond)):
            expected = substituted(name, *lift)
            assert found.keys() == expected.keys() and all(found.values()), name
            for index, value in expected.items():
                assert found[index] == field(value.numerator()) / field(value.denominator()), name


def test_floats_near_the_jack_limit():
    assert macdonald_P([12], q=0.95, t=0.95).coefficient([1] * 12) == 1
    assert abs(nonsymmetric_macdonald([0, 1, 3, 5], 0.998, 0.999)[2, 3, 2, 2] - 0.200749) < 1e-6
    assert hall_littlewood_P([12], t=RR(0.99)).coefficient([1] * 12) == RR(QQ((1, 10**22)))
    assert macdonald_P([2], 2, q=SR(RR(0.5)), t=SR(RR(0.25)))[1, 1] == RR(QQ((9, 7)))


def test_no_term_is_lost_with_the_precision():
    z = PowerSeriesRing(QQ, "z").gen()
    Sym = SymmetricFunctions(QQ)
    jack = Sym.m()(Sym.jack(QQ(2)).P()[6])
    series = macdonald_P([6], q=(2 * z).exp(4), t=z.exp(4))
    assert len(series) == 11 and {shape: value[0] for shape, value in series} == dict(jack)
    assert all(value.prec() >= 3 for _, value in series)
    field = Qp(5, 4)
    exact = macdonald_P([6], q=6, t=11)
    found = macdonald_P([6], q=field(6), t=field(11))
    assert len(found) == 11 and all(value == exact[shape] for shape, value in found)


def test_one_parameter_outside_the_rationals():
    zeta = CyclotomicField(3).gen()
    value = macdonald_P([2, 1], t=zeta).coefficient([1, 1, 1])
    q = value.parent().gen()
    assert value == (1 - zeta) * (2 + q + zeta + 2 * q * zeta) / (1 - q * zeta**2) and str(q) == "q"
    value = macdonald_P([2, 1], q=GF(5)(2)).coefficient([1, 1, 1])
    t = value.parent().gen()
    assert value == (1 - t) * 4 / (1 - 2 * t**2) and str(t) == "t" and t.parent().characteristic() == 5


@pytest.mark.parametrize(
    "value",
    [CyclotomicField(5).gen(), QuadraticField(2).gen(), QQbar(-2).sqrt(), GF(101)(2), GF(121, "a").gen()],
    ids=str,
)
def test_the_other_parameter_stays_a_variable(value):
    for name, formula, index in (
        ("macdonald_P", macdonald_P, [3, 1]),
        ("modified_macdonald", mlq.modified_macdonald, [2, 2]),
        ("nonsymmetric_macdonald", nonsymmetric_macdonald, [0, 2, 1]),
        ("asep_polynomial", mlq.asep_polynomial, [0, 2, 1]),
        ("interpolation_macdonald", mlq.interpolation_macdonald, [0, 2]),
        ("nabla", mlq.nabla, SymmetricFunctions(ZZ).schur()[2, 1]),
    ):
        for given, other in ("qt", "tq"):
            result = formula(index, **{given: value})
            ring = result.base_ring()
            point = {given: ring(value), other: ring(other)}
            assert coefficients(result) == substituted(name, point["q"], point["t"]), name


def test_fractions_over_a_finite_field_are_in_lowest_terms():
    u = GF(3)["q"].fraction_field().gen()
    shapes = [5, 3, 2], [3, 3, 2, 1, 1]
    value = mlq.modified_kostka_foulkes(*shapes, 1 / u)
    assert value == sum(c / u**k for k, c in mlq.modified_kostka_foulkes(*shapes).dict().items())
    assert value.numerator().gcd(value.denominator()) == 1


def test_symbols_stay_out_of_the_variables():
    assert PAIRED.monomial(*SR.var("q t")).degree() == 6


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: TAZRP([2, 1], 2, ZZ["x"]([1, 2])), TypeError, "x must be a list"),
        (lambda: PushTASEP([2, 1], 2, 0, ZZ["x"]([1, 2])), TypeError, "x must be a list"),
        (lambda: ASEP([2, 1], 3, SR(oo)), ValueError, "rate t must be finite"),
        (lambda: ASEP([2, 1], 3, RIF(2)), TypeError, "must be exact"),
        (lambda: ASEP([2, 1], 3, GF(5)(2)), TypeError, "must be exact"),
        (lambda: macdonald_P([2, 1], t=oo), ValueError, "t must be finite.*pass 1/u"),
        (lambda: macdonald_P([2, 1], q=float("inf")), ValueError, "q must be finite"),
        (lambda: macdonald_P([2, 1], q=NaN), ValueError, "q must be finite"),
        (lambda: macdonald_P([2, 1], q=GF(5)(2), t=GF(7)(2)), TypeError, "one ring"),
        (lambda: macdonald_P([2], q=RIF(0.4, 0.6), t=2), ValueError, "precision is too low"),
        (lambda: macdonald_P([2], q=2.0, t=0.5), ValueError, "pole"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_advice_for_a_limit_at_infinity_works():
    u = QQ["u"].gen()
    assert macdonald_P([2], q=2, t=1 / u).coefficient([1, 1])(0) == QQ((3, 2))

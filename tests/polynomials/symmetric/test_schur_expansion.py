"""The Schur expansion of a polynomial, against Sage's ``expand``."""

import random
import re

import pytest
from sage.all import (
    CC,
    GF,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    LaurentPolynomialRing,
    Partitions,
    PolynomialRing,
    PowerSeriesRing,
    Qp,
    RealField,
    SymmetricFunctions,
    Zmod,
)

from sage_mlq import (
    MultilineQueues,
    TooLargeError,
    macdonald_P,
    modified_hall_littlewood,
    negative_part,
    q_whittaker,
    schur_expansion,
)

s = SymmetricFunctions(ZZ).schur()
q = ZZ["q"].gen()
x0, x1 = ZZ["x0,x1"].gens()


def terms(f):
    return {tuple(shape): value for shape, value in f}


def expanded(coefficients, ring, n):
    """Sum Sage's Schur polynomials in the arithmetic of the ring."""
    total = {}
    for shape, value in coefficients.items():
        for powers, count in s[shape].expand(n).dict().items():
            total[powers] = total.get(powers, ring.zero()) + ring(count) * value
    return PolynomialRing(ring, n, "x")(total)


def draw_shapes(source, n):
    return source.sample([tuple(shape) for size in range(1, 7) for shape in Partitions(size, max_length=n)], 4)


EXACT = {
    "integers": ZZ(5),
    "polynomials": q,
    "Laurent": ~LaurentPolynomialRing(ZZ, "q").gen(),
    "fractions": 1 / (1 - QQ["q,t"].gen(0) * QQ["q,t"].gen(1)),
    "tower": 1 / (QQ["a"].fraction_field()["b"].gen() + QQ["a"].gen()),
    "finite field": GF(4, "a").gen(),
    "zero divisors": Zmod(6)(2),
    "quotient": QQ["u"].quotient(QQ["u"].gen() ** 2).gen(),
    "symbols": SR.var("a") + 1,
    "series": PowerSeriesRing(QQ, "z").gen(),
    "same names": QQ["x0"].gen(),
}


@pytest.mark.parametrize("name", EXACT)
def test_it_undoes_expand(name):
    source, c = random.Random(name), EXACT[name]
    for n in (1, 2, 3) if name == "symbols" else (1, 2, 3, 4):
        wanted = {shape: c ** source.randint(1, 3) + source.randint(-2, 2) for shape in draw_shapes(source, n)}
        found = schur_expansion(expanded(wanted, c.parent(), n))
        assert found.parent() is SymmetricFunctions(c.parent()).schur()
        assert terms(found) == {shape: value for shape, value in wanted.items() if value}


def test_small_cases():
    assert terms(schur_expansion(q_whittaker([3], 2))) == {(3,): 1, (2, 1): q**2 + q}
    assert schur_expansion(x0 - x0) == 0 and schur_expansion(x0**0) == s.one() and schur_expansion(3) == 3 * s.one()
    assert terms(schur_expansion(q_whittaker([], 0))) == {(): 1} and not schur_expansion(q_whittaker([1], 0))
    assert schur_expansion(q**3 - 2) == s[3] - 2 * s.one()
    assert schur_expansion(LaurentPolynomialRing(ZZ, "z").gen() ** 2) == s[2]
    assert schur_expansion(LaurentPolynomialRing(ZZ, 2, "x")(x0 * x1)) == s[1, 1]


def test_high_degrees_and_many_variables():
    ballots = {(200 - k, k)[: 1 + bool(k)]: ZZ(200).binomial(k) - ZZ(200).binomial(k - 1) for k in range(101)}
    assert terms(schur_expansion((x0 + x1) ** 200)) == ballots
    assert schur_expansion(sum(PolynomialRing(ZZ, 10, "x").gens()) ** 8) == s[1] ** 8
    assert schur_expansion(sum(x**4 for x in PolynomialRing(ZZ, 200, "x").gens())) == s(s.realization_of().p()[4])


@pytest.mark.parametrize("ring", [ZZ, EXACT["fractions"].parent(), RR, RIF, SR, RR["q"], Qp(5)], ids=str)
def test_the_error_shows_two_monomials(ring):
    source = random.Random(str(ring))
    for _ in range(5):
        f = expanded(dict.fromkeys(draw_shapes(source, 3), ring.one()), ring, 3)
        powers = source.choice([powers for powers in sorted(map(tuple, f.dict())) if len(set(powers)) > 1])
        f -= f.parent()({powers: source.choice([f[powers], ring(7)])})
        with pytest.raises(ValueError, match="not symmetric") as caught:
            schur_expansion(f)
        shown = re.findall(r"(\S+) has the coefficient ([^,]+)", str(caught.value))
        first, second = (tuple(ZZ["x0,x1,x2"](monomial).exponents()[0]) for monomial, _ in shown)
        assert sorted(first) == sorted(second) and powers in (first, second) and first != second
        assert [text for _, text in shown] == [str(f[first]), str(f[second])]


def test_the_advice_for_a_flat_ring_works():
    u, a, b = QQ["q,x0,x1"].gens()
    f = u * (a + b)
    with pytest.raises(ValueError, match="count as variables") as caught:
        schur_expansion(f)
    assert terms(schur_expansion(eval(str(caught.value).partition("as in ")[2], {"f": f}))) == {(1,): q}


@pytest.mark.parametrize(
    "f, error, message",
    [
        (sum(x + ~x for x in LaurentPolynomialRing(ZZ, 2, "x").gens()), ValueError, r"x\d\^-1.*negative power"),
        (1 / (x0 + x1), TypeError, "polynomial ring"),
        (SR("a + b"), TypeError, "polynomial ring"),
        (s[2], TypeError, "polynomial ring"),
        ("x0", TypeError, "polynomial ring"),
        (RR["x,y"]({(1, 1): RR("inf")}), ValueError, "not finite"),
        (RR["x,y"]({(1, 0): 1, (0, 1): 1 + 1e-10}), ValueError, "not symmetric"),
        (RR["x,y"]({(1, 1): 1, (2, 0): 1e-40}), ValueError, "not symmetric"),
        (expanded({(2,): Qp(5)(3)}, Qp(5), 2), ValueError, "precision is too low"),
    ],
)
def test_errors(f, error, message):
    with pytest.raises(error, match=message):
        schur_expansion(f)


def test_the_limits():
    f = sum(PolynomialRing(ZZ, 8, "x").gens()) ** 5
    options = MultilineQueues.options
    before = options.max_sum()
    try:
        options.max_sum = 10**5
        with pytest.raises(TooLargeError):
            schur_expansion(f)
    finally:
        options.max_sum = before


FLOATS = {
    "RR": RR(1),
    "RDF": RDF(1),
    "200 bits": RealField(200)(1),
    "CC": CC(1, 2),
    "polynomials": RR["q"].gen() + 1,
    "two variables": sum(RR["q,t"].gens()),
    "Laurent": ~LaurentPolynomialRing(RR, "q").gen() + 1,
    "fractions": 1 / (RR["q"].gen() + 0.3),
    "series": (PowerSeriesRing(RR, "z").gen() + 1).add_bigoh(3),
    "symbols": SR.var("a") + RR(1),
}


@pytest.mark.filterwarnings("ignore:.*rounding errors")
@pytest.mark.parametrize("name", FLOATS)
def test_rounding_invents_no_term(name):
    source, unit = random.Random(name), FLOATS[name]
    for n in (3, 4):
        wanted = {shape: unit * QQ((source.randrange(1, 10**40), 10**40)) for shape in draw_shapes(source, n)[:2]}
        found = terms(schur_expansion(expanded(wanted, unit.parent(), n)))
        assert found.keys() == wanted.keys()
        for shape, value in wanted.items():
            assert abs(at_one(found[shape]) - at_one(value)) < 1e-11


def at_one(value):
    if value.parent() is SR:
        return RR(value.subs(a=1))
    if value.parent() is FLOATS["series"].parent():
        return value.polynomial()(1)
    return value(*[1] * value.parent().ngens()) if callable(value) else value


@pytest.mark.filterwarnings("ignore:.*rounding errors")
def test_rounding_is_no_asymmetry():
    x = PolynomialRing(RR, 3, "x").gens()
    f = x[0].parent().prod(RR.pi() * a + RR(2).sqrt() * b for a in x for b in x if a != b) * RR(0.7)
    f *= (sum(x) / 7) ** 3
    assert f != f(x[1], x[0], x[2]) or f != f(x[1], x[2], x[0])
    error = schur_expansion(f).expand(3) - f
    assert max(map(abs, error.coefficients()), default=0) < 1e-12 * max(f.coefficients())


def test_floats_are_read_as_parameters_are():
    assert schur_expansion(q_whittaker([3], 3, RR(0.1))) == q_whittaker([3], q=RR(0.1))
    assert terms(schur_expansion(RR(1e-40) * x0 * x1 + x0 + x1)) == {(1, 1): RR(1e-40), (1,): 1}
    with pytest.warns(UserWarning, match="rounding errors"):
        found = terms(schur_expansion(modified_hall_littlewood([3, 2], 5, RR.pi() / 7)))
    assert found.keys() == terms(modified_hall_littlewood([3, 2])).keys()
    found = terms(schur_expansion(macdonald_P([2], 2, q=RR(0.5))))
    assert found[1, 1](t=3) == RR(5)


@pytest.mark.parametrize("ring", [RIF, RBF], ids=["intervals", "balls"])
def test_intervals_enclose(ring):
    third = ring(1) / 3
    found = terms(schur_expansion(q_whittaker([3], 3, third)))
    assert len(found) == 3 and all(
        (found[shape] - c(QQ((1, 3)))).contains_zero() for shape, c in terms(q_whittaker([3])).items()
    )
    with pytest.warns(RuntimeWarning, match="around 0"):
        assert terms(schur_expansion(expanded({(2,): third}, ring, 2)))[1, 1].contains_zero()


def test_negative_part():
    m = s.realization_of().m()
    assert negative_part(q_whittaker([3], 2)) == 0 and negative_part(q_whittaker([], 0)) == 0
    assert negative_part(x0**3 + x1**3) == negative_part(x0**3 + x1**3, s) == -s[2, 1]
    assert negative_part(x0**2 + x1**2, m) == 0
    with pytest.raises(ValueError, match="do not determine"):
        negative_part(x0**3 + x1**3, m)
    # For n = 1 the formulas name their variable x. In Sage's usual ring of one variable, x is a parameter.
    assert terms(negative_part(-q_whittaker([2], 1))) == {(2,): -1}
    x = ZZ["x"].gen()
    assert terms(negative_part(-(x**2))) == {(): -(x**2)}
    # A polynomial in the parameters is one coefficient, even if it is symmetric.
    u, t = ZZ["q,t"].gens()
    assert negative_part(u**2 + t**2) == 0 and terms(negative_part(q - 1)) == {(): q - 1}

"""Two seeded properties of each call that takes a parameter or a rate, over towers of rings with awkward names."""

import inspect
import random
import warnings
from typing import NamedTuple

import pytest
from ring_grammar import NEUTRAL_NAMES, Plan, Ratio, Tower, draw_element, draw_names, draw_plan
from sage.all import GF, QQ, ZZ, PolynomialRing, SymmetricFunctions, Zmod
from test_parameters import CALLS, PAIRED, coefficients

import sage_mlq as mlq

SEEDS = 10


def schur(c):
    s = SymmetricFunctions(c.parent()).schur()
    return s._from_dict({s[2, 1].leading_support(): c, s[2].leading_support(): c.parent().one()})


def polynomial(c):
    return PolynomialRing(c.parent(), 2, "w")({(0, 2): c, (1, 0): 1})


def symmetric_polynomial(c):
    return PolynomialRing(c.parent(), 2, "w")({(0, 2): c, (2, 0): c, (1, 1): 1, (0, 0): c})


def in_field(c):
    try:
        return c.parent().fraction_field()(c)
    except (TypeError, AttributeError, NotImplementedError):
        return c


def in_basis(make, method=lambda f: f):
    def call(c, q, t):
        f = schur(in_field(c))
        return method(make(f.parent().realization_of(), q, t)(f))

    return call


def in_polynomial_basis(cls, method=lambda f: f):
    def call(c, q, t):
        f = polynomial(in_field(c))
        return method(cls(f.parent(), q, t)(f))

    return call


def macdonald(name):
    return lambda Sym, q, t: getattr(mlq.MacdonaldBases(Sym, q, t), name)()


def given(**values):
    return {name: value for name, value in values.items() if value is not None}


# Each takes a coefficient, q and t. The formulas need no coefficient.
WITH_PARAMETERS = {name: lambda c, q, t, call=call: call(q, t) for name, call in CALLS.items()} | {
    "nabla": lambda c, q, t: mlq.nabla(schur(c), 1, q, t),
    "nabla, inverted": lambda c, q, t: mlq.nabla(schur(c), -1, q, t),
    "nabla at 1": lambda c, q, t: mlq.nabla(schur(c), 1, q, 1),
    "delta_operator": lambda c, q, t: mlq.delta_operator(schur(c), schur(c), True, q, t),
    "theta_operator": lambda c, q, t: mlq.theta_operator(schur(c).parent()[1], schur(c), q, t),
    "hecke_generator": lambda c, q, t: mlq.hecke_generator(1, polynomial(c), t),
    "cherednik_operator": lambda c, q, t: mlq.cherednik_operator(2, polynomial(c), q, t),
    "schur_expansion": lambda c, q, t: mlq.schur_expansion(symmetric_polynomial(c)),
    "MacdonaldBases": in_basis(macdonald("P")),
    "MacdonaldBases, a product": in_basis(macdonald("Ht"), lambda f: f * f.parent()[1]),
    "MacdonaldBases, nabla": in_basis(macdonald("J"), lambda f: f.nabla()),
    "MacdonaldBases, scalar_qt": in_basis(macdonald("H"), lambda f: (f.scalar_qt(f),)),
    "MacdonaldBases, omega_qt": in_basis(macdonald("S"), lambda f: f.omega_qt()),
    "HallLittlewoodBases": in_basis(lambda Sym, q, t: mlq.HallLittlewoodBases(Sym, t).Q()),
    "QWhittakerBasis": in_basis(lambda Sym, q, t: mlq.QWhittakerBasis(Sym, q), lambda f: f * f),
    "ModifiedHallLittlewoodBasis": in_basis(lambda Sym, q, t: mlq.ModifiedHallLittlewoodBasis(Sym, q)),
    "NonsymmetricMacdonaldBasis": in_polynomial_basis(mlq.NonsymmetricMacdonaldBasis),
    "ASEPBasis": in_polynomial_basis(mlq.ASEPBasis, lambda f: mlq.cherednik_operator(1, f)),
    "specialized": lambda c, q, t: mlq.specialized(mlq.macdonald_P([2, 1]), **given(q=q, t=t)),
    "specialized polynomial": lambda c, q, t: mlq.specialized(mlq.modified_macdonald([2, 1], 2), **given(q=q, t=t)),
    "macdonald_P at t = 0": lambda c, q, t: mlq.macdonald_P([3], q=q, t=0),
    "configuration sum": lambda c, q, t: mlq.MultilineQueues([2], 2).one_dimensional_configuration_sum(q),
    "weight": lambda c, q, t: (PAIRED.weight(q, t),),
}
BASES = [name for name in WITH_PARAMETERS if "Bas" in name]


def answers(process):
    state = max(process.states())
    return (
        process.probability(state),
        process.correlation(max(process.densities()), 1),
        process.current(1),
        process.density(1, 2),
        process.rate_matrix()[0, 0],
    )


def reduced_weights(process):
    weights = process.weights(reduced=True)
    return tuple(Ratio(weights[state], sum(weights.values())) for state in sorted(weights))


def on_the_line(line):
    return line.probability([0, 1, 2]), line.joint_probability({0: 1, 2: 1}), line.current(1)


def small(value):
    return 1 / (3 + in_field(value)) if in_field(value).parent().is_field() else value


# Each takes two rates, which are squares so that they are positive at real numbers.
WITH_RATES = {
    "ASEP": lambda a, b: answers(mlq.ASEP([2, 1], 3, a)),
    "reduced weights": lambda a, b: reduced_weights(mlq.ASEP([2, 1], 3, a)),
    "reduced weights of two rates": lambda a, b: reduced_weights(mlq.OpenTASEP([1], 2, a, b)),
    "TASEP": lambda a, b: answers(mlq.TASEP([2, 1], 3, {1: a, 2: b})),
    "TASEP by pairs": lambda a, b: answers(mlq.TASEP([2, 1], 3, {(1, 0): a, (2, 0): 1, (2, 1): b})),
    "PushTASEP": lambda a, b: answers(mlq.PushTASEP([2, 1], 3, a, [1, b, 2])),
    "TAZRP": lambda a, b: answers(mlq.TAZRP([2, 1], 2, [b, 1], a)),
    "TAZRP on a longer ring": lambda a, b: (mlq.TAZRP([2, 1, 1], 7, t=a).correlation(2, 1, 1, 3),),
    "OpenTASEP": lambda a, b: answers(mlq.OpenTASEP([1], 2, a, b)),
    "OpenASEP": lambda a, b: answers(mlq.OpenASEP([1], 2, a, 1, b, 2)),
    "InterpolationPushTASEP": lambda a, b: answers(mlq.InterpolationPushTASEP([1], 2, QQ((1, 2)), [3 + a, 3 + b])),
    "InfiniteASEP": lambda a, b: on_the_line(mlq.InfiniteASEP({1: small(a), 2: QQ((1, 3))}, small(b))),
    "InfiniteTAZRP": lambda a, b: on_the_line(mlq.InfiniteTAZRP({1: small(a), 2: small(b)})),
    "BosonicRingingPaths": lambda a, b: tuple(mlq.BosonicRingingPaths([1], 2, [a, b]).rate_matrix().list()),
    "PushRingingPaths": lambda a, b: tuple(mlq.PushRingingPaths([1], 2, [a, b]).rate_matrix().list()),
}
EVERY_CALL = [*WITH_PARAMETERS, *WITH_RATES]


def test_the_tables_have_every_call_with_a_parameter_or_a_rate():
    for name in (name for name in mlq.__all__ if not name.endswith("Error")):
        if {"q", "t", "x", "rates", "alpha", "values"} & set(inspect.signature(getattr(mlq, name)).parameters):
            assert name in EVERY_CALL


class Case(NamedTuple):
    name: str
    plan: Plan
    names: list
    elements: list
    left_out: str


def draw(name, seed):
    source = random.Random(f"{name} {seed}")
    plan = draw_plan(source, name in WITH_RATES)
    left_out = "" if name in WITH_RATES else source.choice(["", "q", "t", "q", "t"])
    names = draw_names(source)
    # A basis cannot gain a variable.
    if name in BASES and left_out not in Tower(plan, names).images:
        left_out = ""
    q, t = source.sample([draw_element(source, kind) for kind in (0, 0, 1, 2, 3, 4, 5, 6)], 2)
    return Case(name, plan, names, [draw_element(source, source.randrange(7)), q, t], left_out)


def run(name, c, q, t):
    """Return the coefficients of the result, or ``None`` if the call is refused."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* was left out, and is a new variable")
            found = WITH_RATES[name](q**2, t**2) if name in WITH_RATES else WITH_PARAMETERS[name](c, q, t)
    except (TypeError, ValueError) as error:
        if not any(cause in str(error) for cause in REFUSALS):
            raise
        return None
    return coefficients(found, "kostka" in name)


REFUSALS = ("integral domain", "is a pole", "no basis", "not be 0", "no inverse", "is 0", "invertible", "cannot cancel")


def outcome(case, names):
    """Return the images of the coefficients of a call, and of its arguments."""
    tower = Tower(case.plan, names)
    c, q, t = map(tower.element, case.elements)
    for k, name in enumerate("qt"):
        tower.images.setdefault(name, tower.number(20 + k))
    found = run(case.name, c, None if case.left_out == "q" else q, None if case.left_out == "t" else t)
    arguments = [
        tower.images[name] if name == case.left_out else tower.image(value) for name, value in zip("cqt", (c, q, t))
    ]
    if found is None:
        return None, arguments
    for value in found.values():
        variables = tower.variables_in((value.above if isinstance(value, Ratio) else value).parent())
        assert len(set(variables)) == len(variables), case
    try:
        return {index: image for index, value in found.items() if (image := tower.image(value))}, arguments
    except ZeroDivisionError:
        return None, arguments


def stands_in(case):
    return case.left_out in Tower(case.plan, case.names).images


def renaming_changes_nothing(case):
    """Return whether the call was answered."""
    found = outcome(case, case.names)[0]
    assert found == outcome(case, NEUTRAL_NAMES)[0], case
    return found is not None


def a_ring_map_commutes(case):
    """Return whether the call was answered on both sides of the map."""
    found, arguments = outcome(case, case.names)
    expected = run(case.name, *arguments)
    if found is None or expected is None:
        return False
    numbers = Tower(case.plan, case.names)
    assert found == {index: image for index, value in expected.items() if (image := numbers.image(value))}, case
    return True


@pytest.mark.parametrize("name", EVERY_CALL)
def test_renaming_the_variables_changes_nothing(name):
    cases = [case for seed in range(SEEDS) if not stands_in(case := draw(name, seed))]
    assert 2 * sum(map(renaming_changes_nothing, cases)) > len(cases)


@pytest.mark.parametrize("name", EVERY_CALL)
def test_a_ring_map_commutes_with_the_call(name):
    assert 2 * sum(a_ring_map_commutes(draw(name, seed)) for seed in range(SEEDS, 2 * SEEDS)) > SEEDS


@pytest.mark.parametrize("ring", [GF(11)["u"], GF(11)["u"].fraction_field()], ids=["polynomials", "fractions"])
def test_a_parameter_is_zero_over_a_finite_field(ring):
    """Sage 9.5 has no 0^0 among these polynomials."""
    u, zero = ring.gen(), ring.zero()
    answered = 0
    for name in WITH_PARAMETERS:
        for arguments in ((u, zero, u), (u, u, zero)):
            found = run(name, *arguments)
            expected = run(name, *(value(2) for value in arguments))
            assert (found is None) == (expected is None), name
            if found is not None:
                for index in found.keys() | expected.keys():
                    assert ring.fraction_field()(found.get(index, 0))(2) == expected.get(index, 0), name
                answered += 1
    assert answered > len(WITH_PARAMETERS)
    Sym = SymmetricFunctions(ring)
    assert mlq.MacdonaldBases(Sym, zero, u).J().c2([2, 1]) == (1 - u) ** 2
    assert mlq.MacdonaldBases(Sym, u, zero).J().c1([2, 1]) == (1 - u) ** 2
    Ht = mlq.MacdonaldBases(Sym, zero, u).Ht()
    assert Ht[1, 1].nabla() == u * Ht[1, 1]


@pytest.mark.parametrize("ring", [GF(11)["u"], Zmod(6)["u"]], ids=["field", "zero divisors"])
def test_zero_keeps_the_constant_term_over_a_finite_ring(ring):
    u, zero = ring.gen(), ring.zero()
    monomial = mlq.MultilineQueue("1 2 | 1").monomial(zero)
    x0, x1 = monomial.parent().gens()
    assert monomial == x0**2 * x1
    assert mlq.specialized(ZZ[["q"]]([3, 2]), q=zero) == 3
    s = SymmetricFunctions(ring).schur()
    assert mlq.nabla(s[2, 1], 0, zero, u) == s[2, 1]
    # Here Ht[1, 1] = s[2] + t s[1, 1], and the weights of its cells sum to 1 + t.
    Ht = s[2] + u * s[1, 1]
    assert mlq.delta_operator(s[1], Ht, q=zero, t=u) == (1 + u) * Ht


@pytest.mark.parametrize("hidden", "kt")
def test_the_hidden_name_of_a_quotients_generator_is_no_parameter(hidden):
    cover = PolynomialRing(QQ, [hidden, "z"])
    s = cover.quotient(cover.gen(0) ** 2 + cover.gen(1) ** 2 - 1, names="c,s").gen(1)
    for f in (mlq.modified_macdonald([2, 1], q=s), mlq.specialized(mlq.modified_macdonald([2, 1]), q=s)):
        assert f.base_ring().variable_names() == ("t",)
        assert f.coefficient([2, 1]).list() == [s, 1]


def test_an_operator_acts_on_variables_named_as_its_given_parameters():
    s, t = QQ["s,t"].gens()
    assert mlq.hecke_generator(1, t, t=2) == 2 * s + t
    p, q = QQ["p,q"].gens()
    assert mlq.cherednik_operator(1, q, 2, 3) == mlq.cherednik_operator(1, QQ["a,b"].gen(1), 2, 3)(p, q)
    with pytest.raises(ValueError, match="one of the variables of f"):
        mlq.hecke_generator(1, t, t=t)


def test_specialized_in_the_closure_of_a_finite_field():
    field = GF(3).algebraic_closure()
    q, t = field.gen(2), field.gen(3)
    assert mlq.specialized(mlq.macdonald_P([2]), q=q, t=t).coefficient([1, 1]) == (1 + q) * (1 - t) / (1 - q * t)

"""The ring of a result, and the parameters that were left out, in rings whose names could mislead."""

import warnings

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    CyclotomicField,
    FunctionField,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    SymmetricFunctions,
    Zmod,
    exp,
)

from sage_mlq import (
    HallLittlewoodBases,
    MacdonaldBases,
    NonsymmetricMacdonaldBasis,
    QWhittakerBasis,
    delta_operator,
    hecke_generator,
    macdonald_P,
    modified_macdonald,
    nabla,
    specialized,
    theta_operator,
)


def terms(f):
    return {tuple(shape): value for shape, value in f}


def test_a_variable_that_is_named_as_a_private_one():
    found = nabla(SymmetricFunctions(QQ["u"]).e()[2], t=1)
    assert found.base_ring() is QQ["u"]["q"] and terms(found) == {(1, 1): found.base_ring().gen() + 1, (2,): 1}


def test_a_field_of_fractions_does_not_hold_each_laurent_ring():
    t = LaurentPolynomialRing(QQ, "t,a").gen()
    value = macdonald_P([2], t=t).coefficient([1, 1])
    q = value.parent().gen()
    assert str(q) == "q" and value * (1 - q * t) == (1 + q) * (1 - t)


def test_an_algebraic_number_named_q():
    zeta = CyclotomicField(3, "q").gen()
    assert terms(macdonald_P([3], q=zeta)) == {(3,): 1}


def test_an_algebraic_number_never_stands_for_a_parameter():
    field = NumberField(QQ["x"]([-2, 0, 1]), "q")
    root = field.gen()
    with pytest.warns(UserWarning, match="algebraic generator that prints as q") as caught:
        value = macdonald_P([2], t=root).coefficient([1, 1])
    assert caught[0].filename == __file__
    assert value.numerator()(3) / value.denominator()(3) == 4 * (1 - root) / (1 - 3 * root)
    Sym = SymmetricFunctions(field)
    for make in (QWhittakerBasis, lambda Sym: MacdonaldBases(Sym, t=2)):
        with pytest.raises(ValueError, match="no variable q, since its generator q is algebraic"):
            make(Sym)
    assert QWhittakerBasis(Sym, root).q == root == QWhittakerBasis(Sym, "q").q


def test_the_variable_of_a_function_field_is_the_parameter():
    field = FunctionField(QQ, "t")
    s, t = SymmetricFunctions(field).schur(), field.gen()
    found = nabla(s[2] + t * s[1, 1])
    assert found.base_ring() is field["q"] and terms(found) == {(1, 1): t**2, (2,): t}


def test_a_free_generator_of_a_quotient_is_the_parameter():
    q, a = QQ["q,a"].gens()
    ring = q.parent().quotient(a**2 - 2, "q,a")
    found = nabla(SymmetricFunctions(ring).e()[2], t=ring.gen(1))
    assert found.base_ring() is ring and terms(found) == {(1, 1): sum(ring.gens()), (2,): 1}


@pytest.mark.parametrize("name, constant", [("e", exp(1)), ("pi", SR.pi()), ("I", SR(-1).sqrt()), ("a", SR(2).sqrt())])
def test_expressions_that_print_alike(name, constant):
    q = SR.symbol(name)
    value = macdonald_P([2], q=q, t=constant).coefficient([1, 1])
    assert (value * (1 - q * constant) - (1 + q) * (1 - constant)).subs({q: 3}).simplify_full().is_zero()


@pytest.mark.parametrize(
    "value",
    [
        QQ["u"].gen(),
        LaurentPolynomialRing(ZZ, "u").gen(),
        FunctionField(QQ, "u").gen(),
        CyclotomicField(5, "w").gen(),
        GF(7)(3),
        GF(7)["u"].gen() + 1,
    ],
    ids=lambda value: str(value.parent()),
)
def test_specialized_takes_what_a_formula_takes(value):
    for name in "qt":
        expected = macdonald_P([2, 1], **{name: value})
        found = specialized(macdonald_P([2, 1]), **{name: value})
        assert found.parent() is expected.parent() and found == expected


def quotients():
    x, (a, b) = QQ["x"].gen(), QQ["a,b"].gens()
    return [
        x.parent().quotient(x**2 - 2),
        x.parent().quotient(x**3),
        a.parent().quotient(a**2 - b**3),
        a.parent().quotient(a * b),
        ZZ["x"].quotient(ZZ["x"].gen() ** 2 + 1),
        Zmod(6),
    ]


@pytest.mark.parametrize("ring", quotients(), ids=str)
def test_operators_over_a_quotient_ring(ring):
    s, c = SymmetricFunctions(ring).schur(), ring.gen() + 4
    assert terms(nabla(c * s[1, 1], q=c, t=2)) == {(1, 1): c * (c + 2), (2,): c}
    found = nabla(c * s[1, 1])
    q, t = map(found.base_ring(), "qt")
    assert terms(found) == {(1, 1): c * (q + t), (2,): c}
    assert delta_operator(s[1, 1], c * s[1, 1]) == found and terms(theta_operator(s[1], c * s[1])) == {(1, 1): c}
    x, y = PolynomialRing(ring, 2, "w").gens()
    assert hecke_generator(1, y, c) == c * x + (c - 1) * y


def test_a_denominator_with_no_inverse_is_named():
    with pytest.raises(ValueError, match="has no inverse in Ring of integers modulo 6"):
        nabla(SymmetricFunctions(Zmod(6)).schur()[1, 1], -1, q=2, t=5)


def test_no_value_moves_by_position():
    Sym = SymmetricFunctions(QQ["u"].fraction_field())
    u = Sym.base_ring().gen()
    with pytest.raises(ValueError, match="does not contain q = q"):
        QWhittakerBasis(Sym, QQ["q"].gen())
    with pytest.raises(ValueError, match="has no variable q"):
        HallLittlewoodBases(Sym, u).P()[2].omega_qt()
    value = HallLittlewoodBases(Sym, u).P()[1].scalar_qt(Sym.schur()[1])
    assert value * (1 - u) == 1 - value.parent().gen() and str(value.parent().gen()) == "q"
    other = PolynomialRing(QQ["v"], "x,y")
    with pytest.raises(TypeError, match="no natural map"):
        NonsymmetricMacdonaldBasis(PolynomialRing(u.parent(), "x,y"), u, 2)(other.gen() * other.base_ring().gen())


def test_a_value_that_lies_in_the_ring_of_the_coefficients_needs_no_other():
    field = QQ["q,t"].fraction_field()
    s = SymmetricFunctions(field).schur()
    for t in (FunctionField(QQ, "t").gen(), LaurentPolynomialRing(QQ, "t,a").gen()):
        assert terms(nabla(s[1, 1], t=~t)) == {(1, 1): field.gen(0) + ~field.gen(1), (2,): 1}


def test_a_function_field_joins_a_ring_that_has_its_variable():
    field = QQ["q,t"].fraction_field()
    q, t = field.gens()
    functions = FunctionField(QQ, "t")
    for own_q in (q, ZZ["q,t"].gen()):
        assert terms(macdonald_P([2], q=own_q, t=functions.gen())) == terms(macdonald_P([2]))
    f = functions.gen() * SymmetricFunctions(functions).s()[1, 1]
    assert terms(nabla(f, q=q)) == {(1, 1): t * (q + t), (2,): t}


def test_an_algebraic_function_is_transcendental():
    functions = FunctionField(QQ, "t")
    field = functions.extension(functions["y"]([-functions.gen(), 0, 1]), "q")
    q = field.gen()
    Sym = SymmetricFunctions(field)
    assert terms(nabla(Sym.s()[1, 1])) == {(1, 1): q + q**2, (2,): 1} and MacdonaldBases(Sym).q == q


def test_a_method_needs_only_its_own_coefficients_to_lie_in_the_ring():
    q, t = ZZ["q,t"].gens()
    Ht = MacdonaldBases(SymmetricFunctions(q.parent())).Ht()
    assert (q * Ht[2]).nabla(power=-1) == Ht[2]
    u = QQ["u"].fraction_field().gen()
    H = MacdonaldBases(SymmetricFunctions(u.parent()), u, 2).H()
    s = SymmetricFunctions(QQ["a,b"]).schur()
    assert H[1].scalar_qt(3 * s[1]) == 3 * (u - 1)
    with pytest.raises(TypeError, match="has no variable a"):
        H[1].scalar_qt(s.base_ring().gen() * s[1])


def test_the_rings_of_results():
    zeta, u = CyclotomicField(5, "w").gen(), QQ["u"].gen()
    assert macdonald_P([2], q=zeta).base_ring() is zeta.parent()["t"].fraction_field()
    assert modified_macdonald([2], q=zeta).base_ring() is zeta.parent()["q,t"]
    assert macdonald_P([2], q=QQ["t"].gen()).base_ring() is QQ["q,t"].fraction_field()
    assert nabla(SymmetricFunctions((~u).parent()).e()[2]).base_ring() is (~u).parent()["q,t"]
    assert nabla(SymmetricFunctions(QQ["t"]).e()[2], q=1).base_ring() is QQ["t"]


def test_a_basis_over_polynomials_with_symbolic_coefficients():
    q = SR["q"].gen()
    Sym = SymmetricFunctions(q.parent())
    assert terms(Sym.schur()(QWhittakerBasis(Sym)[2])) == {(1, 1): q, (2,): 1}


def test_a_quotient_of_the_ring_of_a_variable_does_not_make_it_algebraic():
    cover = QQ["q"]
    root = cover.quotient(cover([-2, 0, 1])).gen()
    for ring in (QQ["q,t"], cover["t"]):
        q, t = ring("q"), ring("t")
        value = specialized(q**2 + t, t=root)
        assert value.parent() is root.parent()["q"] and value.list() == [root, 0, 1]
    with pytest.raises(TypeError, match="the variable q would be algebraic"):
        nabla(SymmetricFunctions(QQ["q"]).schur()[2], t=root)


def test_what_cannot_be_joined_is_named():
    a, b = QQ["a"].gen(), LaurentPolynomialRing(QQ, "b").gen()
    for call in (lambda: modified_macdonald([2], q=~a, t=b), lambda: specialized(macdonald_P([2]), q=~a, t=b)):
        with pytest.raises(TypeError, match="one ring, but they are in .* in a over .* in b over"):
            call()
    with pytest.raises(ValueError, match="two variables named t"):
        nabla(SymmetricFunctions(QQ["t"]["t"]).schur()[2])


def test_the_functions_warn_where_the_basis_has_other_parameters():
    Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
    q, t = Sym.base_ring().gens()
    s = Sym.schur()
    for f, named in (
        (MacdonaldBases(Sym, t=2).Ht()[2, 1], "t=2"),
        (MacdonaldBases(Sym, t, q).P()[2], "q=t and t=q"),
        (Sym.macdonald(q=3).P()[2], "q=3"),
        (QWhittakerBasis(Sym)[2], "t=0"),
    ):
        for operator in (nabla, lambda f: delta_operator(s[1], f), lambda f: theta_operator(s[1], f)):
            with pytest.warns(UserWarning, match=f"the basis of f has {named},") as caught:
                assert operator(f) == operator(s(f))
            assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        f = MacdonaldBases(Sym, t=2).P()[2, 1]
        assert nabla(f, t=2) == f.nabla() != nabla(f, t=t)
        assert nabla(MacdonaldBases(Sym).P()[2]) == MacdonaldBases(Sym).P()[2].nabla()
        assert nabla(HallLittlewoodBases(Sym).P()[1]) == s[1]

import pytest
from sage.all import (
    AA,
    QQ,
    SR,
    ZZ,
    CyclotomicField,
    FunctionField,
    LaurentPolynomialRing,
    NumberField,
    QuadraticField,
    UniversalCyclotomicField,
)

import sage_mlq as mlq
from sage_mlq import (
    ASEP,
    TAZRP,
    PushTASEP,
)

K = QQ["q,t"].fraction_field()


@pytest.mark.parametrize(
    "t", [ZZ["q"].gen(), QQ["x0"].gen(), K.gen(1), SR.var("t"), QuadraticField(2).gen(), AA(2).sqrt()], ids=str
)
def test_rates_in_any_exact_ring(t):
    variable = QQ["t"].gen()
    for process in (
        lambda t: ASEP([2, 1], 4, t),
        lambda t: PushTASEP([2, 1], 4, t, [1, 2, 3, 4]),
        lambda t: PushTASEP([2, 1], 4, 2, [1, t, 3, 4]),
        lambda t: TAZRP([2, 1], 3, t=t),
        lambda t: mlq.TASEP([2, 1], 4, {1: 1, 2: t}),
        lambda t: mlq.TASEP([2, 1], 3, {(1, 0): 1, (2, 0): t, (2, 1): 3}),
        lambda t: mlq.OpenTASEP([2, 1], 2, t, 2),
        lambda t: mlq.OpenTASEP([2, 1], 2, 1, t),
        lambda t: mlq.InterpolationPushTASEP([2, 1], 3, QQ((9, 10)), [t, 2, 3]),
    ):
        for question in (lambda X: X.correlation(2, 1), lambda X: X.current(1), lambda X: X.density(1, 2)):
            expected = variable.parent().fraction_field()(question(process(variable)))
            assert bool(question(process(t)) == expected.numerator()(t) / expected.denominator()(t))
    assert ASEP([2, 1], 4, t).correlation(2, 1) == ASEP([2, 1], 4, t).joint_probability({1: 2, 2: 1})


def square_roots_of_two():
    zeta = CyclotomicField(8).gen()
    root = zeta + ~zeta
    universal = UniversalCyclotomicField().gen(8)
    embedded = NumberField(QQ["x"]([-2, 0, 1]), "r", embedding=AA(2).sqrt().n())
    order = QuadraticField(2).maximal_order()
    return [
        root,
        universal + ~universal,
        embedded.gen(),
        order(QuadraticField(2).gen()),
        AA(2).sqrt(),
        SR(2).sqrt(),
        root.parent()["u"](root),
        FunctionField(root.parent(), "u")(root),
    ]


@pytest.mark.parametrize("root", square_roots_of_two(), ids=lambda root: str(root.parent()))
def test_the_sign_of_a_rate_is_exact(root):
    quarters = {1: QQ((1, 4)), 2: QQ((1, 4))}
    assert mlq.InfiniteASEP(quarters, root).probability([0, 1, 2]) == QQ((1, 32))
    below, above = 1414213562373095048 - 10**18 * root, 1414213562373095049 - 10**18 * root
    assert ASEP([1], 2, above).density(1) == QQ((1, 2))
    for negative in (-root, below, below / 10**18):
        with pytest.raises(ValueError, match="cannot be negative"):
            ASEP([2, 1], 3, negative)
    with pytest.raises(ValueError, match="more than 1"):
        mlq.InfiniteASEP({1: 1 + above / 10**18})
    with pytest.raises(ValueError, match="only for 0 < t < 1"):
        mlq.InterpolationPushTASEP([1], 2, 1 + above / 10**18, [3, 4])
    assert len(ASEP([2, 1], 3, root).plot()) == 6


def test_the_sign_of_a_transcendental_rate():
    with pytest.raises(ValueError, match="cannot be negative"):
        ASEP([2, 1], 3, QQ((314159265358979323846, 10**20)) - SR.pi())
    with pytest.raises(ValueError, match="must be positive"):
        mlq.OpenTASEP([1], 2, (1 + SR(2).sqrt()) ** 2 - 3 - 2 * SR(2).sqrt())
    for ring in (FunctionField(QQ, "u"), LaurentPolynomialRing(QQ, "u")):
        with pytest.raises(ValueError, match="cannot be negative"):
            ASEP([2, 1], 3, ring(-1))


@pytest.mark.parametrize(
    "t",
    [
        QQ["a"]["t"].gen(),
        ZZ["a"]["t"].gen() * ZZ["a"].gen(),
        QQ["a"].fraction_field()["t"].gen(),
        FunctionField(QQ, "t").gen(),
        FunctionField(QQ, "a")["t"].gen(),
    ],
    ids=lambda t: str(t.parent()),
)
def test_reduced_weights_in_a_tower(t):
    weights = ASEP([2, 1], 3, t).weights(reduced=True)
    assert (weights[2, 1, 0], weights[1, 2, 0]) == (t + 2, 2 * t + 1) and weights[2, 1, 0].parent() is t.parent()


def test_symbolic_rates():
    half = QQ((1, 2))
    for t in (QQ["t"].gen(), SR.var("t")):
        law = ASEP([3, 2, 1], 4, t).stationary_distribution()
        assert {s: p.subs(t=half) for s, p in law.items()} == ASEP([3, 2, 1], 4, half).stationary_distribution()
    a, b, c, t = QQ["a,b,c,t"].gens()
    for X, Y in (
        (PushTASEP([2, 1], 3, t, [a, b, c]), PushTASEP([2, 1], 3, half, [1, 2, 3])),
        (TAZRP([2, 1], 3, [a, b, c], t), TAZRP([2, 1], 3, [1, 2, 3], half)),
    ):
        values = [
            (*Z.stationary_distribution().items(), ("", Z.correlation(2, 1)), ("", Z.current(1)), ("", Z.density(1)))
            for Z in (X, Y)
        ]
        assert sorted((str(s), p(1, 2, 3, half)) for s, p in values[0]) == sorted((str(s), p) for s, p in values[1])
    for x in (QQ["a,b,c"].gens(), SR.var("a,b,c")):
        law = TAZRP([2, 1, 1], 3, x).stationary_distribution()
        assert {s: p.subs(a=1, b=2, c=3) for s, p in law.items()} == TAZRP(
            [2, 1, 1], 3, [1, 2, 3]
        ).stationary_distribution()

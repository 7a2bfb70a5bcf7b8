"""What a float among the rates means, in which ring the answers lie, and what becomes of a 0."""

import pickle
from copy import copy

import numpy
import pytest
import sage.all
from sage.all import (
    AA,
    CC,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    CyclotomicField,
    N,
    NumberField,
    Qp,
    QQbar,
    RealField,
    UniversalCyclotomicField,
    cos,
    exp,
    log,
    pi,
    sin,
    sqrt,
)

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    BosonicRingingPaths,
    InfiniteASEP,
    InterpolationPushTASEP,
    MultilineQueues,
    OpenASEP,
    OpenTASEP,
    PushRingingPaths,
    PushTASEP,
    RingingPaths,
    TooLargeError,
)
from sage_mlq._core.costs import preferring
from sage_mlq._particles.solvers.open_line import OpenLine
from sage_mlq._particles.sums.bands import plain

RATES = 0.37, 0.71, 0.43, 0.13, 0.05
T = QQ["t"].gen()

WITH_ONE_RATE = [
    lambda a: TASEP([2, 1], 3, {1: a, 2: 1}),
    lambda a: TASEP([2, 1], 3, {(1, 0): a, (2, 0): 1, (2, 1): 2}),
    lambda a: ASEP([2, 1], 3, a),
    lambda a: PushTASEP([2, 1], 3, a),
    lambda a: PushTASEP([2, 1], 3, 0, iter([1, a, 2])),
    lambda a: InterpolationPushTASEP([1], 2, a, [5, 6]),
    lambda a: TAZRP([2, 1], 2, [a, 1]),
    lambda a: TAZRP([2, 1], 2, t=a),
    lambda a: OpenTASEP([1], 2, 1, a),
    lambda a: OpenASEP([1], 2, 2, 1, 1, 1, a),
    lambda a: InfiniteASEP({1: a, 2: QQ((1, 2))}),
    lambda a: InfiniteASEP({1: QQ((1, 3))}, a),
    lambda a: PushRingingPaths([2, 1], 3, [a, 1, 1]),
    lambda a: BosonicRingingPaths([2, 1], 2, [a, 1]),
]


def one_answer(X):
    return (X.projection() if hasattr(X, "projection") else X).current(1)


@pytest.mark.parametrize("make", WITH_ONE_RATE)
def test_a_float_is_its_simplest_fraction_and_gives_its_ring(make):
    exact = make(QQ((3, 10)))
    for ring in (RDF, RR, RealField(20), RealField(200), RealField(80, rnd="RNDU"), CC):
        X = make(ring("0.3"))
        assert one_answer(X) == ring(one_answer(exact)) and one_answer(X).parent() is ring
        assert exact != X and X.numerical_approx(30) == exact.numerical_approx(30) != exact.numerical_approx(31)
        for again in pickle.loads(pickle.dumps(X)), copy(X):
            assert again == X and hash(again) == hash(X) and one_answer(again).parent() is ring
    assert make(0.3) == make(numpy.float64(0.3)) == make(RDF(0.3)) and make(SR(RR(0.3))) == exact.n() == N(exact)
    assert repr(exact.n(digits=5)) == f"{exact}, rounded to 20 bits"
    sage.all.TestSuite(make(0.3)).run(raise_on_failure=True)


def test_each_float_is_read_in_its_own_ring():
    X = OpenTASEP([1], 1, RealField(200)("0.123456789"), RealField(20)(0.5))
    assert OpenTASEP([1], 1, QQ((123456789, 10**9)), QQ((1, 2))).n(20) == X


def test_rounding_in_one_direction():
    exact = OpenASEP({1: 50}, 50, QQ((1, 2)), 1, 2).densities()[1]
    for mode in ("RNDD", "RNDU", "RNDZ"):
        ring = RealField(30, rnd=mode)
        assert OpenASEP({1: 50}, 50, ring(0.5), 1, 2).densities()[1] == tuple(map(ring, exact))


def test_a_value_outside_the_range_of_machine_floats_keeps_its_digits():
    value = OpenTASEP([1] * 5, 5, 2.0**-400).probability([1] * 5)
    assert value == RR(OpenTASEP([1] * 5, 5, QQ(2) ** -400).probability([1] * 5)) > 0
    assert TAZRP([1] * 3, 1, [2.0**500]).partition_function() == RR(2) ** 1500


@pytest.mark.parametrize("x", [2.0**-600, 2.0**600, complex(0, 2.0**-600), 2.0**-356])
@pytest.mark.parametrize("t", [T, QQ["t", "u"].gen(), 2])
def test_so_does_a_coefficient(x, t):
    wide = CC(x) if isinstance(x, complex) else RR(x)
    found, expected = (PushTASEP([2, 1], 3, t, [y, y, 2 * y]).partition_function() for y in (x, wide))
    assert found == expected != 0 and found.parent() is expected.parent()


def test_so_does_an_entry_of_a_matrix():
    found, exact = (PushTASEP([2, 1], 3, two**-600, [two**600] * 3).rate_matrix() for two in (2.0, QQ(2)))
    assert found.base_ring() is RR and found.dict() == {place: RR(rate) for place, rate in exact.dict().items()}
    assert PushTASEP([2, 1], 3, 0.5).rate_matrix().base_ring() is RDF


def test_an_irrational_value_outside_that_range():
    for root in (sqrt(2), AA(2).sqrt()):
        assert TAZRP([1] * 3, 1, [root * 2**500], 0.0).partition_function() == RR(8).sqrt() * 2**1500


def test_floats_beside_variables():
    exact = PushTASEP([2, 1], 3, T, [QQ((1, 2)), 1, 2]).probability([2, 1, 0])
    X = PushTASEP([2, 1], 3, T, [RR(0.5), 1, 2])
    found = X.probability([2, 1, 0])
    assert found.parent() is X.rate_matrix().base_ring() is RR["t"].fraction_field()
    assert found.numerator().list() == list(map(RR, exact.numerator()))
    assert ASEP([2, 1], 3, RR(0.5) * T).weights(reduced=True)[2, 1, 0] == RR["t"]([4, 1])
    t = SR.var("t")
    assert bool(ASEP([2, 1], 3, RR(0.5) * t).probability([2, 1, 0]) == (t + 4) / (9 * (t + 2)))


@pytest.mark.parametrize("t", [sqrt(2) / 3, AA(3).sqrt(), pi / 5, sum(CyclotomicField(8).gen() ** k for k in (1, 7))])
def test_irrational_rates_take_the_routes_in_balls(t):
    near = RealField(300)(AA(t) if t.parent() is not SR else t).exact_rational()
    for make, ask in (
        (lambda t: OpenASEP({1: 80}, 81, t, 1, 2, 1), lambda X: (X.current(1), X.correlation(1, 0, 2, 9, True))),
        (lambda t: ASEP({2: 12, 1: 12}, 36, t), lambda X: (X.current(1), X.correlation(1, 1, 1, 9, True))),
        (lambda t: TAZRP({1: 30}, 4, [t, 1, 2, 3], t), lambda X: (X.current(1), X.correlation(1, 1, 1, 2, True))),
        (lambda t: InfiniteASEP({1: t / 4, 2: t / 9}, t), lambda X: X.marginal([0, 30, 70])),
    ):
        with preferring() as taken:
            assert ask(make(t).n(40)) == ask(make(near).n(40))
        assert any(route.name.endswith("in balls") for route in taken)


@pytest.mark.parametrize("root", [sqrt, lambda k: AA(k).sqrt(), lambda k: QQbar(k).sqrt()])
def test_many_roots_need_no_common_field(root):
    primes = 2, 3, 5, 7, 11, 13, 17, 19
    for ask in (
        lambda x: PushTASEP({1: 10}, 32, x[0], x * 4).n().densities(),
        lambda x: PushTASEP([1, 1], 8, 0, x).n().stationary_distribution(),
        lambda x: TAZRP({1: 3}, 8, x).n().partition_function(),
        lambda x: OpenASEP({1: 3}, 4, *x[:5]).n().probability([1, 0, -1, 1]),
        lambda x: OpenASEP({1: 60}, 61, *x[:5]).n().current(1),
        lambda x: InfiniteASEP({k: y / 20 for k, y in enumerate(x[:5], 1)}, 1 / x[5]).n().correlation(2, 4, 0, 50),
    ):
        assert ask(list(map(root, primes))) == ask([RealField(200)(p).sqrt().exact_rational() for p in primes])


@pytest.mark.parametrize(
    "t",
    [1 - QQ(10) ** -100, 1 + QQ(10) ** -100, 1 - exp(-1000), sin(1) ** 2 + cos(1) ** 2, 1 + log(6) - log(2) - log(3)],
)
def test_a_rate_that_balls_can_hardly_tell_from_1(t):
    with preferring("two sites in balls"):
        assert ASEP({1: 3, 2: 3}, 9, t).n().correlation(1, 2, 1, 5) == RR(QQ((1, 8)))


def test_relations_among_irrational_rates():
    MultilineQueues.options.max_sum = 10**9
    a, b = sin(1) ** 2 / 2, cos(1) ** 2 / 2
    assert OpenASEP({1: 300}, 300, exp(QQ((-1, 10))), exp(QQ((-299, 10))), 1, 1, 1).n().current(1) == 0
    assert OpenASEP({1: 300}, 300, 0.5, a, b).correlation(1, 1, 2, 4, connected=True) == 0
    near = RealField(200)(a).exact_rational()
    found, expected = (InfiniteASEP({1: x, 2: y, 3: 0.5}, 0.3) for x, y in ((a, b), (near, QQ((1, 2)) - near)))
    assert found.marginal([0, 50, 100]) == expected.marginal([0, 50, 100])
    found._test_densities()


def test_the_line_checks_its_solver_against_the_given_densities():
    X = InfiniteASEP({1: 0.2, 2: 0.3}, 0.3)
    X._solver = InfiniteASEP({1: 0.3, 2: 0.2}, 0.3)._solver
    with pytest.raises(AssertionError, match="label 1 is off by 1/10"):
        X._test_densities()


def test_floats_do_not_lead_away_from_a_cheap_exact_route():
    """One of the eight threshold events here costs ten times as much as the event itself."""
    with preferring() as taken:
        InfiniteASEP(dict.fromkeys(range(5), 0.2), 0.37).joint_probability({0: 0, 4: 1, 6: 4, 10: 2})
    assert [route.name for route in taken] == ["site by site"]


def test_far_sites_are_not_split_into_terms_that_cancel():
    with preferring() as taken:
        InfiniteASEP(dict.fromkeys(range(5), 0.2), 0.37).n(digits=2).joint_probability({0: 1, 9: 2, 18: 3, 27: 4})
    assert [route.name for route in taken] == ["columns in balls"]


@pytest.mark.parametrize("t", [CC(0, 1), CyclotomicField(4).gen(), UniversalCyclotomicField().gen(4), SR(-1).sqrt()])
def test_a_complex_rate_gives_complex_floats(t):
    found = ASEP([2, 1], 3, t).n().probability([2, 1, 0])
    assert found == CC(QQ((1, 6)), QQ((-1, 18))) and found.parent() is CC


def test_known_zeros_need_no_exact_route():
    MultilineQueues.options.max_sum = 10**9
    assert OpenASEP({1: 1000}, 1000, 0.5, 2.0**-500, 2.0**-499, 1, 1).current(1) == 0
    assert OpenASEP({1: 990}, 1000, 1.0, 2, 3, 6, 1).current(-1) == 0
    for rates in (0.3, 0.14, 0.56), (0, 0.3, 0.7), (1.0, 2, 3, 1, 6), (0.5, 2.0**-500, 2.0**-499, 1, 1):
        assert set(OpenASEP({1: 1000}, 1000, *rates).correlations(10, 500, connected=True).values()) == {0}
    for t in (0, 0.37, 2.5):
        table = InfiniteASEP({1: 0.2, 2: 0.3, 3: 0.1}, t).correlations(0, 500 if t < 1 else -500, connected=True)
        assert all((value == 0) == (a > b or a == 3 or b == 0) for (a, b), value in table.items())
    table = ASEP({3: 1, 2: 30, 1: 1}, 60, 0.37).correlations(1, 30)
    assert [pair for pair, value in table.items() if not value] == [(1, 1), (3, 3)]
    assert (0, 0) not in OpenASEP({1: 199}, 200, *RATES).marginal([1, 100])


def test_another_zero_is_decided_exactly_or_refused(monkeypatch):
    """At these rates the sites are independent, which only the route that is left out here knows."""
    monkeypatch.setattr(OpenLine, "independent_odds", None)
    assert set(OpenASEP({1: 50}, 50, 0.5, 0.2, 0.3).correlations(3, 40, connected=True).values()) == {0}
    t = QQ((123456, 1000003))
    X = OpenASEP({1: 120}, 120, t, (1 - t) / 5, 4 * (1 - t) / 5)
    MultilineQueues.options.max_sum = 10**8
    with pytest.raises(TooLargeError, match=r"a value is within \S+e-\d+ of 0, and may be 0\. To decide, this needs"):
        X.n().correlation(1, 1, 3, 40, connected=True)


def test_long_open_lines():
    assert str(RR(OpenASEP({1: 1000}, 1000, *RATES).densities()[1][499])) == "0.500569823310712"
    n = 3000
    assert OpenTASEP({1: n}, n, 1.0).current(1) == RDF(QQ((n + 2, 4 * n + 2)))


def test_the_correlations_at_all_distances_of_a_long_ring_count_the_particles():
    X = ASEP({2: 20, 1: 20}, 60, 0.5).n(80)
    total = sum(X.correlation(1, 2, 1, site).exact_rational() for site in range(2, 61))
    assert abs(total - QQ((20 * 20, 60))) < QQ(2) ** -75


@pytest.mark.parametrize("t", [0.3, 2.5])
def test_near_sites_of_a_very_long_ring_are_like_those_of_the_line(t):
    MultilineQueues.options.max_sum = 10**9
    ring = ASEP({2: 30000, 1: 20000}, 10**5, t).correlations(1, 9)
    line = InfiniteASEP({2: 0.3, 1: 0.2}, t).correlations(1, 9)
    assert all(abs(ring[pair] - value) < 3e-5 for pair, value in line.items())


@pytest.mark.parametrize(
    "densities",
    [{0: 1 - 0.7, 1: 0.7}, {1: 1 - 0.7, 2: 0.7}, {0: 1e-17, 1: 0.5, 2: 0.5}, {0: 1e-15, 1: 0.5, 2: 0.5 - 1e-15}],
)
def test_densities_that_miss_1_by_rounding_each_keep_their_digits(densities):
    assert InfiniteASEP(densities).densities() == pytest.approx(densities, rel=1e-15, abs=0)


def test_only_floats_are_scaled_to_add_up_to_1():
    assert InfiniteASEP({0: 1 - 0.7, 1: QQ((7, 10))}).n(200) == InfiniteASEP({1: QQ((7, 10))}).n(200)
    assert list(InfiniteASEP({1: 0.1, 2: 0.2, 3: 0.7}).densities()) == [1, 2, 3]
    assert list(InfiniteASEP({0: 0, 1: 1 - 0.8, 2: 0.8}).densities()) == [1, 2]


@pytest.mark.parametrize("middle, radius", [(0, 0), (0, 3), (5, 0), (-7, 2**-200), (2**-300, 1), (QQ((-1, 3)), 0)])
def test_a_plain_ball_holds_its_ball(middle, radius):
    ball = RBF(middle).add_error(radius)
    centre, width, exponent = plain(ball)
    ends = (
        ball.mid().exact_rational() - ball.rad().exact_rational(),
        ball.mid().exact_rational() + ball.rad().exact_rational(),
    )
    assert (centre - width) * QQ(2) ** exponent <= ends[0] and ends[1] <= (centre + width) * QQ(2) ** exponent


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: ASEP([1], 2, -0.5), ValueError, "t is -0.5, but it cannot be negative"),
        (lambda: OpenTASEP([1], 2, 0.0), ValueError, "alpha is 0"),
        (lambda: ASEP([1], 2, float("nan")), ValueError, "must be finite, not nan, which is not a number$"),
        (lambda: ASEP([1], 2, RIF(0.5)), TypeError, "or a float"),
        (lambda: ASEP([1], 2, Qp(5)(2)), TypeError, "or a float"),
        (lambda: ASEP([1], 2, RR[["z"]].gen()), TypeError, "or a float"),
        (lambda: ASEP([1], 2, NumberField(T**3 - 2, "a").gen()).n(), TypeError, "cannot be rounded"),
        (lambda: RingingPaths([1], 2).n(53, 10), ValueError, "not as both"),
        (lambda: TASEP([1], 2).n(1), ValueError, "at least 2"),
        (lambda: TASEP([1], 2).n(digits=2.5), TypeError, "digits must be an integer"),
        (lambda: InfiniteASEP({1: 0.300001, 2: 0.7}), ValueError, "more than 1"),
        (lambda: InfiniteASEP({0: 1e-17, 1: 1}), ValueError, "other labels leave 0"),
        (lambda: InfiniteASEP({0: QQ(2) ** -70, 1: 1}, 0.5), ValueError, "other labels leave 0"),
        (lambda: OpenASEP([1], 2, 0.5, sqrt(2)).random_state(), ValueError, "alpha is not rational"),
        (lambda: InfiniteASEP({0: 0.300001, 1: 0.7}), ValueError, "other labels leave 3/10"),
        (lambda: OpenTASEP([1] * 3, 3).probability([1, 0, 1]), ValueError, "a hole is -1"),
        (lambda: OpenASEP([1] * 2, 3, 2).transitions([1, 0, 0]), ValueError, "a hole is -1"),
        (lambda: OpenTASEP([1] * 3, 3).density(0), ValueError, "a hole is -1"),
        (lambda: OpenTASEP([1] * 3, 3).joint_probability({1: 1, 2: 0}), ValueError, "a hole is -1"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

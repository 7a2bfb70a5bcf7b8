"""Every route of every process, on small systems, against the balance equations."""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

import model
import pytest
from sage.all import QQ, CyclotomicField

from sage_mlq import ASEP, TASEP, TAZRP, InfiniteASEP, OpenASEP, OpenTASEP, PushTASEP, TooLargeError
from sage_mlq._core.costs import preferring
from sage_mlq._particles.solvers import exclusion_ring, infinite_line, open_line, ring, zero_range_ring
from sage_mlq._particles.sums import open_product

HALF, THIRD = QQ((1, 2)), QQ((1, 3))
T = QQ["t"].gen()
X = [2, 3, 1, 5]


def on_a_ring(shape, n, t):
    return partial(ASEP, shape, n, t), lambda state: model.exclusion_moves(state, t)


def pushing(shape, n, t):
    def moves(state):
        return ((target, QQ(rate)) for target, rate, _ in model.push_moves(state, X, Fraction(str(t))))

    return partial(PushTASEP, shape, n, t, X[:n]), moves


def zero_range(shape, n, t):
    def moves(state):
        return ((target, QQ(rate)) for target, rate in model.zero_range_moves(state, X, Fraction(str(t))))

    return partial(TAZRP, shape, n, X[:n], t), moves


def open_ends(shape, n, t, alpha, beta, gamma=0, delta=0):
    rates = t, alpha, beta, gamma, delta
    return partial(OpenASEP, shape, n, *rates), lambda state: model.open_moves(state, alpha, beta, t, gamma, delta)


FINITE = {
    "ring": (
        [*exclusion_ring.ROUTES, *exclusion_ring.ExclusionRing.table_routes, *ring.LAW_ROUTES],
        [
            *(on_a_ring([3, 2, 2, 1], 5, t) for t in (0, 1, THIRD)),
            *(on_a_ring([2, 2, 1, 1], 6, t) for t in (0, 3)),
            on_a_ring([7, 4, 4, 2], 4, T),
            *(pushing([3, 2, 1], 4, t) for t in (0, 1, HALF)),
        ],
    ),
    "zero range": (
        [*zero_range_ring.ROUTES, *zero_range_ring.TABLE_ROUTES],
        [zero_range(shape, 3, t) for shape in ([2, 2, 1], [5, 3, 1]) for t in (0, 1, HALF)]
        + [zero_range([1, 1], 3, 2)],
    ),
    "open": (
        [*open_line.ROUTES, *open_line.TABLE_ROUTES, *open_line.LAW_ROUTES, *open_product.PROFILE_ROUTES],
        [
            open_ends(shape, n, *rates)
            for shape, n in (([1, 1], 4), ([4] * 3, 3), ([2, 1], 3), ([3, 1, 1], 3))
            for rates in ((0, 1, 1), (0, HALF, 3), (THIRD, 2, HALF, 1, 5), (1, 2, 3, HALF, 0))
        ]
        + [
            # Here the signs are independent, unless there is a zero.
            open_ends(shape, 3, *rates)
            for shape in ([1, 1, 1], [2, 1, 1], [1, 1])
            for rates in ((0, THIRD, 2 * THIRD), (THIRD, HALF, 31 * HALF, 1, 5), (1, 2, 3, 1, 6))
        ],
    ),
}


def exact_names(routes):
    """The others are in ``test_decimals``."""
    return sorted({route.name for route in routes if not route.name.endswith("in balls")})


def count(held, label):
    return held.count(label) if isinstance(held, tuple) else held == label


def check_questions(make, law):
    """Each question goes to a new process, which remembers no earlier answer."""
    rng = Random(len(law))
    states = sorted(law)
    n = len(states[0])
    densities = make().densities()
    for a, profile in densities.items():
        assert list(profile) == [sum(p * count(state[i], a) for state, p in law.items()) for i in range(n)]
    for state in (states[0], *rng.sample(states, 2)):
        assert make().probability(state) == law[state]
    for i, j in (1, 2), (3, 1):
        for (a, b), value in make().correlations(i, j).items():
            assert value == sum(p * count(state[i - 1], a) * count(state[j - 1], b) for state, p in law.items())
    for size in (1, 2, 3):
        sites = rng.sample(range(1, n + 1), size)
        table = Counter()
        for state, p in law.items():
            table[tuple(state[i - 1] for i in sites)] += p
        assert make().marginal(sites) == table
        held = rng.choice(sorted(table))
        assert make().joint_probability(dict(zip(sites, held))) == table[held]
        if not isinstance(make(), TAZRP):
            sets = [{a, *rng.sample(sorted(densities), rng.randrange(3))} for a in held]
            assert make().joint_probability(dict(zip(sites, sets))) == sum(map(table.__getitem__, product(*sets)))


@pytest.mark.parametrize(
    "kind, name", [(kind, name) for kind, (routes, _) in FINITE.items() for name in exact_names(routes)]
)
def test_each_route_of_a_finite_process(kind, name):
    routes, systems = FINITE[kind]
    with preferring(name) as taken:
        for make, moves in systems:
            law = make().stationary_distribution()
            assert sum(law.values()) == 1 and model.is_stationary(law, moves)
            check_questions(make, law)
    assert taken >= {route for route in routes if route.name == name}


@pytest.mark.parametrize("name", exact_names(infinite_line.ROUTES))
def test_each_route_of_the_line(name):
    """The values balance the flows, and one label at a site has its density, which fixes their scale."""
    densities = {0: QQ((1, 6)), 1: QQ((1, 5)), 2: QQ((2, 15)), 3: HALF}
    with preferring(name) as taken:
        for t, pattern in product((0, THIRD, 1, 2), ({0: 1, 1: 2}, {0: 3, 1: 1, 2: 1}, {0: 0, 3: 3})):
            chance = InfiniteASEP(densities, t).joint_probability
            flow = 0
            for i, a, b in product({i + step for i in pattern for step in (-1, 0)}, densities, densities):
                if a != b and (pattern.get(i, a), pattern.get(i + 1, b)) == (a, b):
                    flow += chance({**pattern, i: b, i + 1: a}) * (1 if a > b else t)
                    flow -= chance({**pattern, i: a, i + 1: b}) * (1 if b > a else t)
            assert flow == 0
            assert sum(chance({0: a, 2: 1}) for a in densities) == densities[1]
    assert taken >= {route for route in infinite_line.ROUTES if route.name == name}


@pytest.mark.parametrize("t", [0, THIRD, 3])
def test_independent_sites_against_the_boxes(t):
    densities = {0: QQ((1, 6)), 1: QQ((1, 5)), 2: QQ((2, 15)), 3: HALF}
    sets = [{0}, {1}, {2}, {3}, {0, 1}, {1, 2}, {0, 3}, {1, 3}]
    independent = 0
    for chosen in product(sets, repeat=3):
        event = dict(zip((0, 2, 3), chosen))
        with preferring() as taken:
            value = InfiniteASEP(densities, t).joint_probability(event)
        if {route.name for route in taken} == {"independent sites"}:
            independent += 1
            with preferring("box by box"):
                assert InfiniteASEP(densities, t).joint_probability(event) == value
    assert 30 < independent < 100


@pytest.mark.parametrize("t", [0, QQ((2, 7)), 3, T])
def test_the_closed_form_for_neighbours_against_the_matrix_product(t):
    for n, twos, ones in (3, 1, 1), (9, 1, 7), (9, 7, 1), (12, 3, 4), (14, 6, 2):
        with preferring("two species"):
            expected = ASEP({2: twos, 1: ones}, n, t).correlations()
        with preferring("neighbours"):
            assert ASEP({2: twos, 1: ones}, n, t).correlations() == expected


def test_a_question_is_answered_however_it_is_asked():
    def line():
        return OpenTASEP(range(1, 13), 12)

    assert line().correlation(12, -11) == line().joint_probability({1: 12, 2: -11}) == QQ((1, 3300))
    assert line().marginal([5])[-7,] == line().density(-7, 5) == line().correlation(-7, -7, 5, 5)
    n = 10**12
    assert TASEP([2, 1], n).correlation(2, 1) == TASEP([2, 1], n).joint_probability({1: 2, 2: 1}) == QQ((2, n * n))
    by_label = TASEP(range(30), 30, {label: label for label in range(1, 30)})
    assert by_label.joint_probability({4: {1, 2}}) == 2 * by_label.marginal([4])[1,] == QQ((1, 15))
    state = [2, 0, 1, 0, 0, 2, 2, 1, 0, 1] * 3
    particles = {site: label for site, label in enumerate(state, 1) if label}
    assert ASEP(state, 30, HALF).joint_probability(particles) == ASEP(state, 30, HALF).probability(state)
    piles = [[4], [3, 1], [], [2, 2]] * 3
    zero_range = TAZRP(sum(piles, []), 12)
    assert zero_range.joint_probability(dict(enumerate(piles, 1))) == zero_range.probability(piles)


@pytest.mark.parametrize("order", [3, 4, 5])
def test_two_species_at_a_root_of_unity(order):
    """The matrix product of the TAZRP has a pole there, and the law has none."""
    X = TAZRP([2, 1], 3, t=CyclotomicField(order).gen())
    with preferring("two species"):
        check_questions(lambda: X, X.stationary_distribution())


def test_what_cannot_fit_is_refused():
    for call in TAZRP({1: 10**6}, 3, [1, 2, 3]).density, OpenTASEP([1], 10**9).density:
        with pytest.raises(TooLargeError):
            call(1)
    with pytest.raises(TooLargeError):
        TAZRP([3, 2, 1], 10**12).joint_probability({1: [3], 5: [2, 1]})
    with pytest.raises(TooLargeError):
        OpenASEP({1: 60}, 60, *QQ["t,a,b,c,d"].gens()).partition_function()
    assert ASEP([10**20], 1, -T).partition_function() == 1


def test_a_long_open_line_with_few_particles():
    X = OpenASEP({1: 30}, 17000, 0, 1, 1, 1, 0)
    density = X.density(1, 1)
    assert 0 < density < 1 and density == X.current(1)
    # The current is computed at site 1, and as much must enter at the other end.
    assert density == X.density(-1, 17000) - X.density(1, 17000)
    with pytest.raises(TooLargeError, match="fewer sites"):
        OpenASEP({1: 60}, 60, HALF).marginal(range(1, 61))


def test_a_current_takes_one_pass_and_a_loop_over_sites_finds_the_profile():
    X = OpenASEP({1: 90}, 100, HALF, 1, 2, 3, 4)
    with preferring() as taken:
        X.current(1)
        assert "profile" not in {route.name for route in taken}
        densities = tuple(X.density(1, site) for site in range(1, 101))
        assert "profile" in {route.name for route in taken}
    assert densities == OpenASEP({1: 90}, 100, HALF, 1, 2, 3, 4).densities()[1]

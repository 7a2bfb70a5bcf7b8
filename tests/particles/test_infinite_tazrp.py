from collections import Counter
from itertools import combinations_with_replacement, product
from random import Random

import model
import numpy
import pytest
from helpers import chi_squared_p
from sage.all import AA, QQ, RDF, RIF, RR, SR, RealField, dumps, loads, pi, prod, set_random_seed, sqrt

from sage_mlq import TAZRP, InfiniteTAZRP, TooLargeError
from sage_mlq._core.costs import preferring
from sage_mlq._particles.solvers import draw_events

HALF, THIRD, QUARTER = QQ((1, 2)), QQ((1, 3)), QQ((1, 4))
TWO = {1: QUARTER, 2: QUARTER}
UNEVEN = {1: QQ((1, 5)), 2: QQ((1, 7)), 5: QQ((1, 4)), 6: QQ((1, 9))}
LIGHT = {1: QQ((1, 12)), 2: QQ((1, 40)), 3: QQ((1, 200))}
WIDE = RealField(300)


def is_close(first, second, bits=50):
    return abs(first - second) <= abs(second) / 2**bits


def contents(labels, most):
    labels = sorted(labels, reverse=True)
    return [pile for size in range(most + 1) for pile in combinations_with_replacement(labels, size)]


def test_worked_values():
    X, Y = InfiniteTAZRP(TWO), InfiniteTAZRP(TWO, HALF)
    assert X.probability([(2, 1)]) == X.joint_probability({-7: [1, 2]}) == QQ((1, 32))
    assert X.probability([(2,), (1,)]) == X.probability([2, 1]) == QQ((1, 128)) and X.probability([]) == 1
    assert Y.probability([(2, 1)]).parent() is RR and abs(Y.probability([(2, 1)]) - 0.0360985118858) < 1e-13
    assert X.densities() == {1: 2 * THIRD, 2: THIRD} and X.current(2) == Y.current(2) == QUARTER
    for process in X, Y, X.n(80), Y.n(20), InfiniteTAZRP(TWO, 0.5):
        assert loads(dumps(process)) == process and hash(loads(dumps(process))) == hash(process)
    assert X != Y == InfiniteTAZRP(TWO, RR(0.5)) != Y.n(80)


@pytest.mark.parametrize("t", [QQ((1, 10**9)), THIRD, QQ((19, 20))])
@pytest.mark.parametrize("load", [QQ((1, 10**12)), HALF, 1 - QQ((1, 10**12))])
def test_every_digit_of_one_site(t, load):
    """The judge multiplies and adds thousands of terms, in far more bits."""
    z = [WIDE(load * share) for share in (1, 1 - QQ((1, 10**6)), THIRD, 0)]
    X = InfiniteTAZRP(
        {1: load / 10**6 / (1 - t), 2: load * (2 * THIRD - QQ((1, 10**6))) / (1 - t), 3: load / 3 / (1 - t)}, t
    )
    powers = [WIDE(t) ** i for i in range(3000)]
    mean = [sum(own * power / (1 - own * power) for power in powers) for own in z]
    variance = [sum(own * power / (1 - own * power) ** 2 for power in powers) for own in z]
    chance = prod(1 - z[0] * power for power in powers)
    for a, count in enumerate((2, 0, 40)):
        chance *= prod((z[a] - z[a + 1] * power) / (1 - t * power) for power in powers[:count])
    for bits in 10, 53, 120:
        Y = X.n(bits)
        assert is_close(WIDE(Y.probability([[1, 1] + [3] * 40])), chance, bits - 1)
        for a in range(3):
            assert is_close(WIDE(Y.density(a + 1)), mean[a] - mean[a + 1], bits - 1)
            assert is_close(WIDE(Y.correlation(a + 1, a + 1, 4, 4, True)), variance[a] - variance[a + 1], bits - 1)
        assert Y.correlation(1, 2, 4, 4, True) == 0


@pytest.mark.parametrize("t", [0, QQ((2, 5))])
@pytest.mark.parametrize("window", [((2,), (3, 1)), ((3, 2), ()), ((1,), (), (3,)), ((3, 3), (2,))], ids=str)
def test_the_moves_of_the_ring_leave_a_window_as_it_is(t, window):
    """The site on the left is summed as far as it matters, and the site on the right only receives."""
    X = InfiniteTAZRP({label: current / 100 for label, current in LIGHT.items()}, t).n(100)
    labels = Counter(label for pile in window for label in pile)
    near = {(*window[:-1], tuple(sorted((*window[-1], label), reverse=True))) for label in LIGHT}
    near |= {own for own in product(contents(LIGHT, 3), repeat=len(window)) if not Counter(sum(own, ())) - labels}
    flow = 0
    for left, own in product(contents(LIGHT, 3), (own for own in near if len(sum(own, ())) >= labels.total() - 1)):
        moves = model.zero_range_moves((left, *own, ()), [1] * (len(own) + 2), str(t))
        if change := sum(QQ(rate) * ((target[1:-1] == window) - (own == window)) for target, rate in moves):
            flow += change * X.probability([left, *own])
    assert abs(flow) < 2e-8 * X.probability(window)


def random_event(rng, labels, has_gaps):
    sites = rng.choice([[0, 2], [0, 2], [0, 1, 3], [0, 3]] if has_gaps else [[0], [0, 1], [0, 1, 2], [0, 1, 2, 3]])
    return {site: rng.choices(labels, k=rng.randint(site == 0, 2)) for site in sites}


@pytest.mark.parametrize("name", [route.name for route in draw_events.ROUTES])
def test_each_route_against_another(name):
    rng = Random(name)
    used = set()
    for t, species, has_gaps, _ in product((0, THIRD), (2, 3), (False, True), range(3)):
        currents = {label: LIGHT[label] / 4 for label in range(1, species + 1)}
        event = random_event(rng, list(currents), has_gaps)
        judge = "columns in balls" if has_gaps and t else "box by box" if name == "site by site" else "site by site"
        with preferring("box by box in balls" if judge == name else judge):
            expected = InfiniteTAZRP(currents, t).n(22).joint_probability(event)
        with preferring(name) as taken:
            assert is_close(InfiniteTAZRP(currents, t).n(16).joint_probability(event), expected, 14)
        used |= taken
    assert name in {route.name for route in used}


@pytest.mark.parametrize("name", ["two species in balls", "box by box in balls", "columns in balls", "thresholds"])
def test_enclosures_against_exact_values(name):
    rng = Random(name)
    for currents in ({1: QQ((1, 10)), 2: QQ((1, 30))}, {label: current / 3 for label, current in LIGHT.items()}):
        for bits in 4, 30, 53:
            event = {0: rng.choices(list(currents)[1:], k=rng.randint(1, 2)), 2: rng.choices(list(currents))}
            exact = InfiniteTAZRP(currents).joint_probability(event)
            with preferring(name):
                rounded = InfiniteTAZRP(currents).n(bits).joint_probability(event)
            assert abs(rounded.exact_rational() - exact) < rounded.ulp()


def test_exact_gaps_are_sums_of_windows():
    """At these currents z_2 = z_1^2 and z_3 = z_1 z_2, so the ratios of the endless sums coincide."""
    z = QQ((1, 30))
    X = InfiniteTAZRP({1: z - z**2, 2: z**2 - z**3, 3: z**3})
    for name in "box by box", "site by site":
        with preferring(name):
            value = X.joint_probability({0: [3, 2], 2: [2]})
        partial = sum(X.probability([[3, 2], pile, [2]]) for pile in contents([1, 2, 3], 6))
        assert partial < value < partial * (1 + 50 * z**6)


@pytest.mark.parametrize("t", [0, HALF])
def test_tables_and_correlations(t):
    X = InfiniteTAZRP({1: QQ((1, 40)), 4: QQ((1, 30))}, t)
    table = X.marginal([3, 0], 5)
    assert is_close(sum(table.values()), sum(X.marginal([9], 5).values()) ** 2, 45) and sum(table.values()) < 1
    assert all(X.joint_probability({3: a, 0: b}) == p for (a, b), p in list(table.items())[::37])
    for (a, b), value in X.correlations(3, 0).items():
        assert is_close(sum(p * right.count(a) * left.count(b) for (right, left), p in table.items()), value, 14)
    connected = X.correlations(0, 3, connected=True)
    assert connected[1, 4] == connected[4, 4] == 0 > connected[4, 1] == -connected[1, 1]
    assert X.marginal([1, 1], 1) == {(pile, pile): X.probability([pile]) for pile in ((), (1,), (4,))}
    assert X.marginal([], 2) == {(): 1}


@pytest.mark.parametrize("currents", [UNEVEN, {1: QQ((9, 10)), 2: QQ((1, 100))}, {1: QQ((1, 10**9)), 2: QQ((9, 10))}])
def test_covariances_by_the_walk_and_exactly(currents):
    X = InfiniteTAZRP(currents)
    walk = X.n()
    with preferring("two sites in balls") as taken:
        found = [walk.correlations(0, d, True) for d in (40, 1, 7)]
    assert {route.name for route in taken} == {"two sites in balls"}
    with preferring("Narayana"):
        for d, table in zip((40, 1, 7), found):
            assert all(is_close(table[pair], value, 52) for pair, value in X.correlations(0, d, True).items())


def test_many_species_and_far_sites():
    X = InfiniteTAZRP({label: QQ((1, 1000)) for label in range(1, 1001)}, HALF)
    thousandth = QQ((1, 1000))
    merged = InfiniteTAZRP(
        {1: 299 * thousandth, 2: thousandth, 3: 299 * thousandth, 4: thousandth, 5: 400 * thousandth}, HALF
    )
    assert X.correlation(600, 300, 0, 50, True) == merged.correlation(4, 2, 0, 50, True) != 0
    assert X.probability([[600, 300], [300]]) == merged.probability([[4, 2], [2]])
    Y = InfiniteTAZRP(TWO, HALF)
    assert is_close(Y.correlation(2, 1, 0, 10**15), Y.density(1) * Y.density(2))
    assert is_close(Y.joint_probability({0: [2], 10**15: [1, 1]}), Y.probability([[2]]) * Y.probability([[1, 1]]))


@pytest.mark.parametrize("t", [0, HALF])
def test_a_very_thin_label_is_linear_in_its_current(t):
    thin, thinner = (InfiniteTAZRP({1: QQ(10) ** -k, 2: QUARTER}, t).n() for k in (40, 400))
    for name, *arguments in ("probability", [2, 1]), ("joint_probability", {0: 2, 3: 1}), ("correlation", 2, 1, 0, 3):
        assert is_close(getattr(thinner, name)(*arguments) * 10**360, getattr(thin, name)(*arguments))


def test_a_tiny_covariance_needs_no_more_precision():
    currents = {1: QQ((9, 10)), 2: QQ((1, 100))}
    X = InfiniteTAZRP(currents).n()
    with preferring("two sites in balls"):
        value = X.correlation(2, 1, 0, 300, True)
    assert is_close(value, InfiniteTAZRP(currents).correlation(2, 1, 0, 300, True), 52) and abs(value) < 1e-250
    assert len(X._numerical_solvers) == 1


@pytest.mark.parametrize("t", [0, HALF])
def test_large_rings_come_close(t):
    """The error falls as 1/n, so two steps of extrapolation leave little of it."""
    X = InfiniteTAZRP.from_densities({1: HALF, 2: QUARTER}, t)
    for ask in (
        lambda Y: Y.joint_probability({1: [2, 1]}),
        lambda Y: Y.joint_probability({1: [2], 2: [1]}),
        lambda Y: Y.joint_probability({1: [1], 2: [2]}),
        lambda Y: Y.current(1),
    ):
        small, middle, large = (ask(TAZRP({1: n // 2, 2: n // 4}, n, t=t).n()) for n in (8, 16, 32))
        assert abs(large - ask(X)) < 0.7 * abs(middle - ask(X))
        assert abs((8 * large - 6 * middle + small) / 3 / ask(X) - 1) < 0.015


def test_a_ring_with_three_species_comes_closer():
    X = InfiniteTAZRP.from_densities(dict.fromkeys([1, 2, 3], QUARTER))
    for window in [[3], [2]], [[2], [3]], [[3, 2], [1]]:
        event = dict(enumerate(window, 1))
        small, large = (TAZRP([1, 2, 3] * k, 4 * k).joint_probability(event) for k in (1, 2))
        assert abs(large - X.probability(window)) < 0.7 * abs(small - X.probability(window))


def law_with_the_rest(X, sites, samples):
    """Join all that is too rare to count on its own."""
    law = {key: p for key, p in X.marginal(sites, 2).items() if p * len(samples) > 10}
    keys = [tuple(sample[site] for site in sites) for sample in samples]
    return [key if key in law else None for key in keys], {**law, None: 1 - sum(law.values())}


@pytest.mark.parametrize("t, wrong", [(0, QQ((1, 5))), (HALF, THIRD), (QQ((9, 10)), THIRD)])
def test_samples_follow_the_windows(t, wrong):
    currents = {1: QQ((1, 5)), 2: QQ((1, 6)), 4: QQ((1, 5))}
    X = InfiniteTAZRP(currents, t)
    samples = X.random_states(20000, 2)
    assert chi_squared_p(*law_with_the_rest(X, [0, 1], samples)) > 0.001
    assert chi_squared_p(*law_with_the_rest(X, [0, 1], InfiniteTAZRP(currents, wrong).random_states(20000, 2))) < 1e-6
    assert chi_squared_p(*law_with_the_rest(X, [0, 1], X.random_states(5000, 40))) > 0.001
    if t < QQ((9, 10)):
        assert chi_squared_p(*law_with_the_rest(X, [0, 1], [sample[::-1] for sample in samples])) < 1e-6
    set_random_seed(0)
    assert X.random_states(10, 2) == samples[:10]


@pytest.mark.parametrize(
    "t, total", [(0, QQ((99, 100))), (HALF, QQ((3, 2))), (QQ((99, 100)), 5), (QQ((99, 100)), HALF)]
)
def test_samples_of_one_species_have_its_law(t, total):
    X = InfiniteTAZRP({3: total}, t)
    assert chi_squared_p(*law_of_numbers(X, X.random_state(20000))) > 0.001


def law_of_numbers(X, sample):
    law = {len(pile): p for (pile,), p in X.marginal([0], 200).items() if p * len(sample) > 10}
    return [len(pile) if len(pile) in law else None for pile in sample], {**law, None: 1 - sum(law.values())}


@pytest.mark.parametrize("t", [0, HALF])
def test_the_queue_behind_a_sample(t, tmp_path):
    X = InfiniteTAZRP(UNEVEN, t)
    rows = X.random_queue(20000)
    set_random_seed(0)
    assert rows[0] == X.random_state(20000)
    set_random_seed(0)
    assert X.random_state(20000, array=True).tolist() == [[pile.count(a) for a in UNEVEN] for pile in rows[0]]
    counts = numpy.array([[pile.count(a) for a in UNEVEN] for pile in rows[0][:3]])
    assert X.probability(counts) == X.probability(rows[0][:3])
    assert X.random_states(3, 5, array=True).shape == (3, 5, 4)
    for r, row in enumerate(rows):
        assert set().union(*row) == set(list(UNEVEN)[r:])
        assert abs(sum(map(len, row)) / 20000 / sum(list(X.densities().values())[r:]) - 1) < 0.06
    window = [row[:20] for row in rows]
    assert X.queue_picture(window).svg().count("<circle") == sum(len(pile) for row in window for pile in row)
    for plot in X.plot_queue(10), X.plot_state(30), X.plot_densities(), X.plot_correlations(0, 2, True):
        plot.save(str(tmp_path / "plot.png"))


def test_a_strand_goes_strictly_to_the_left():
    def strands(queue):
        return InfiniteTAZRP(TWO).queue_picture(queue).tikz().count(", strand]")

    assert [strands([bottom, [(), (2,), ()]]) for bottom in ([2, 0, 0], [0, 2, 0], [0, 0, 2])] == [1, 0, 0]


@pytest.mark.parametrize("t", [0, QQ((1, 1000)), HALF, QQ((99, 100)), 1 / sqrt(2)])
@pytest.mark.parametrize("total", [300, 10**30])
def test_from_densities(t, total):
    densities = {1: QQ(total), 2: QQ((1, 10**20)), 3: QQ(0), 7: THIRD}
    X = InfiniteTAZRP.from_densities(densities, t)
    found = X.n(100).densities() if t else X.densities()
    assert all(is_close(found[label], density, 54 if t else 1000) for label, density in densities.items())
    finer = InfiniteTAZRP.from_densities({**densities, 1: RealField(150)(total)}, t)
    assert all(is_close(finer.density(label), density, 148) for label, density in densities.items())
    assert all(is_close(X.n(100).current(label), finer.current(label), 54) for label in densities)
    assert loads(dumps(X)) == X


@pytest.mark.parametrize("variables", [QQ["a,b,c"].gens(), SR.var("a b c")], ids=["polynomials", "symbols"])
def test_symbolic_currents(variables):
    a, b, c = variables
    numbers = {"a": QUARTER, "b": QQ((1, 8)), "c": QQ((1, 8))}
    for make in InfiniteTAZRP, InfiniteTAZRP.from_densities:
        X, Y = make({1: a, 2: b, 3: c}), make(dict(enumerate(numbers.values(), 1)))
        for event in {0: [3, 1], 1: [2]}, {0: [3], 2: [2]}:
            assert X.joint_probability(event)(**numbers) == Y.joint_probability(event)
        assert X.correlation(3, 1, 0, 3)(**numbers) == Y.correlation(3, 1, 0, 3)


@pytest.mark.parametrize("t", [0, AA(2).sqrt() / 3, 1 / pi])
@pytest.mark.parametrize("current", [AA(2).sqrt() / 5, sqrt(2) / 5, pi / 10], ids=str)
def test_irrational_rates(t, current):
    def near(value):
        return WIDE(value).exact_rational()

    X, Y = InfiniteTAZRP({1: current, 2: QUARTER}, t), InfiniteTAZRP({1: near(current), 2: QUARTER}, near(t))
    for name, *arguments in ("joint_probability", {0: [2], 3: [2, 1]}), ("correlation", 2, 1, 0, 5), ("density", 1):
        assert is_close(RR(getattr(X, name)(*arguments)), RR(getattr(Y, name)(*arguments)), 40)


def test_the_total_of_many_roots_needs_no_number_field():
    roots = {k: AA(k).sqrt() / 1000 for k in range(1, 40)}
    near = {k: WIDE(root).exact_rational() for k, root in roots.items()}
    assert is_close(*(InfiniteTAZRP(currents, HALF).correlation(20, 10, 0, 5) for currents in (roots, near)))


def test_floats_and_labels_without_current():
    X = InfiniteTAZRP({1: 0.25, 2: 0, 3: 0.25})
    assert X.probability([[3], [1]]) == 1 / 128 and X.probability([[3]]).parent() is RDF
    assert X.probability([[2]]) == X.density(2) == X.correlation(2, 1) == X.correlation(2, 2, 1, 1) == 0
    assert set().union(*X.random_state(200)) == {1, 3} and not X.random_state(50, array=True)[:, 1].any()
    for t in 0, HALF:
        nothing = InfiniteTAZRP({}, t)
        assert nothing.random_state(2) == ((), ()) and nothing.joint_probability({0: [], 5: []}) == 1
        assert nothing.marginal([0], 10**12) == {((),): 1} and nothing.densities() == nothing.correlations() == {}
        assert not len(nothing.plot_densities())


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: InfiniteTAZRP({1: -HALF}), ValueError, "current of 1 is -1/2.*negative"),
        (lambda: InfiniteTAZRP({1: HALF, 2: HALF}), ValueError, "add up to 1, which the sites cannot carry"),
        (lambda: InfiniteTAZRP({1: 1, 2: 1.5}, HALF), ValueError, r"add up to 5/2.*1/\(1 - t\) = 2"),
        (lambda: InfiniteTAZRP({1: 1, 2: SR.var("a")}), ValueError, "cannot carry"),
        (lambda: InfiniteTAZRP({1: SR.var("b"), 2: SR.var("a"), 3: 1 - SR.var("a")}), ValueError, "cannot carry"),
        (lambda: InfiniteTAZRP({1: HALF, 2: SR.var("a"), 3: -SR.var("a")}), ValueError, "label up add up to 0"),
        (lambda: InfiniteTAZRP(TWO, 1), ValueError, "t is 1, but it must be below 1"),
        (lambda: InfiniteTAZRP(TWO, sqrt(2)), ValueError, "must be below 1"),
        (lambda: InfiniteTAZRP(TWO, -HALF), ValueError, "t is -1/2.*negative"),
        (lambda: InfiniteTAZRP(TWO, QQ["t"].gen()), ValueError, "t is t, but it must be a real number"),
        (lambda: InfiniteTAZRP({1: SR.var("a")}, HALF), ValueError, "real number unless t is 0"),
        (lambda: InfiniteTAZRP({1: RIF(0.5)}), TypeError, "current of 1 must be exact"),
        (lambda: InfiniteTAZRP({0: HALF}), ValueError, "label must be at least 1"),
        (lambda: InfiniteTAZRP([HALF]), TypeError, "dictionary from labels to currents"),
        (lambda: InfiniteTAZRP.from_densities({1: -1}), ValueError, "density of 1 is -1.*negative"),
        (lambda: InfiniteTAZRP.from_densities({1: 1}, 1), ValueError, "must be below 1"),
        (lambda: InfiniteTAZRP(TWO).probability([[3]]), ValueError, "no particle has the label 3"),
        (lambda: InfiniteTAZRP(TWO).probability(numpy.ones((3, 3), int)), ValueError, "must count each label"),
        (lambda: InfiniteTAZRP(TWO).probability(-numpy.ones((3, 2), int)), ValueError, "must count each label"),
        (lambda: InfiniteTAZRP({1: 2 * 10**19}, 1 - QQ((1, 10**20))).probability([()]), ValueError, "too small"),
        (lambda: InfiniteTAZRP(TWO).joint_probability({0: 2, 10**5: 1}), TooLargeError, "numerical_approx"),
        (lambda: InfiniteTAZRP(TWO, HALF).correlation(2, 1, 0, 10**12, True), TooLargeError, "nearer sites"),
        (lambda: InfiniteTAZRP(TWO).marginal([0]), ValueError, "infinitely many contents.*max_particles"),
        (lambda: InfiniteTAZRP(TWO).marginal([0], -1), ValueError, "max_particles"),
        (lambda: InfiniteTAZRP(TWO).states(), ValueError, "uncountably many states"),
        (lambda: InfiniteTAZRP({1: 1 / pi}).random_state(3), ValueError, "rational"),
        (lambda: InfiniteTAZRP(TWO).marginal([0], 10**9), TooLargeError, "fewer sites or particles"),
        (lambda: InfiniteTAZRP(TWO).random_state(10**12), TooLargeError, "sites"),
        (lambda: InfiniteTAZRP({1: 1 - QQ((1, 10**12))}).random_state(1), TooLargeError, "particles"),
        (lambda: InfiniteTAZRP({1: QQ((1, 10**12)), 2: HALF}).random_state(1), TooLargeError, "waiting labels"),
        (lambda: InfiniteTAZRP(TWO).correlation(2, 1, 0, 10**12), TooLargeError, "nearer sites"),
        (lambda: InfiniteTAZRP(UNEVEN).joint_probability({0: 6, 500: 2, 999: 5}), TooLargeError, "nearer sites"),
        (lambda: InfiniteTAZRP({1: 9 * 10**11}, 1 - QQ((1, 10**12))).density(1), TooLargeError, "smaller t"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()

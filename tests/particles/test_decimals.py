"""Rounded answers against the exact ones: every process, every method and every numerical route."""

from functools import partial
from random import Random

import pytest
from sage.all import QQ, RealField

import sage_mlq as mlq
from sage_mlq._core.costs import preferring
from sage_mlq._particles.solvers import exclusion_ring, infinite_line, open_line, ring

HALF, THIRD = QQ((1, 2)), QQ((1, 3))
PRECISIONS = (5, 24, 53, 90, 250)


def flattened(answer):
    if isinstance(answer, dict):
        return [(key, *entry) for key, value in answer.items() for entry in flattened(value)]
    if hasattr(answer, "nrows"):
        return flattened(dict(sorted(answer.dict().items())))
    if isinstance(answer, tuple):
        return flattened(dict(enumerate(answer)))
    return [(answer,)]


def check_rounded(found, exact, floats):
    found, exact = flattened(found), flattened(exact)
    assert [entry[:-1] for entry in found] == [entry[:-1] for entry in exact]
    for (*key, rounded), (*_, value) in zip(found, exact):
        assert rounded.parent() is floats, key
        error = abs(rounded.exact_rational() - value)
        assert error < rounded.ulp().exact_rational() if value else not error, key


def rate(rng, special=()):
    """Rates near 1, far from 1, and special ones are all common."""
    number = QQ((rng.randrange(1, 100), rng.choice([1, 10, 37, 100, 100, 1000])))
    return QQ(rng.choice([number, number, 1 + QQ((rng.choice([1, -1]), 1000)), *special]))


def shape(rng, n, species):
    return [rng.randrange(1, species + 1) for _ in range(rng.randrange(1, n + 1))]


def sites(rng, n):
    return rng.choice([None, [rate(rng)] * n, [rate(rng) for _ in range(n)], [rate(rng) for _ in range(n)]])


def open_asep(rng, n, species):
    labels = rng.choice([[1] * n, shape(rng, n, species)])
    t, alpha, beta, gamma, delta = rate(rng, [0, 1]), rate(rng), rate(rng), rate(rng, [0, 0]), rate(rng, [0, 0])
    if gamma * t and rng.random() < 0.5:
        # The usual matrix product has a pole, and for the last power no current flows.
        delta = alpha * beta / (gamma * t ** rng.choice([0, 1, 2 * n - len(labels) - 1]))
    return mlq.OpenASEP(labels, n, t, alpha, beta, gamma, delta)


def line(rng, species):
    weights = [rng.randrange(2, 6) for _ in range(species + 1)]
    densities = {label: QQ((weight, sum(weights))) for label, weight in enumerate(weights)}
    return mlq.InfiniteASEP(densities, rng.choice([0, 1, QQ((37, 100)), QQ((1, 7)), QQ((1, 2)), 3]))


PROCESSES = {
    "TASEP": lambda rng: mlq.TASEP(shape(rng, 5, 3), 5),
    "TASEP by labels": lambda rng: mlq.TASEP([2, 1, 1], 5, {1: rate(rng), 2: rate(rng)}),
    "TASEP by pairs": lambda rng: mlq.TASEP([2, 1], 4, {pair: rate(rng) for pair in [(2, 1), (2, 0), (1, 0)]}),
    "ASEP": lambda rng: mlq.ASEP(shape(rng, 5, 3), 6, rate(rng, [0, 1])),
    "PushTASEP": lambda rng: mlq.PushTASEP(shape(rng, 4, 3), 5, rate(rng, [0, 1]), sites(rng, 5)),
    "interpolation": lambda rng: mlq.InterpolationPushTASEP([2, 1], 3, QQ((1, 2)), [4 + rate(rng) for _ in "xyz"]),
    "TAZRP": lambda rng: mlq.TAZRP(shape(rng, 4, 3), 4, sites(rng, 4), rate(rng, [0, 1])),
    "OpenTASEP": lambda rng: mlq.OpenTASEP(shape(rng, 4, 2), 4, rate(rng, [1]), rate(rng, [1])),
    "OpenASEP": partial(open_asep, n=4, species=2),
    "InfiniteASEP": partial(line, species=3),
    "RingingPaths": lambda rng: mlq.RingingPaths([2, 1], 3),
    "PushRingingPaths": lambda rng: mlq.PushRingingPaths([2, 1], 3, sites(rng, 3)),
    "BosonicRingingPaths": lambda rng: mlq.BosonicRingingPaths([2, 1], 3, sites(rng, 3)),
}


def about_all_states(X, rng):
    state = rng.choice(X.states())
    yield from (("probability", state), ("transitions", state), ("stationary_distribution",), ("rate_matrix",))
    yield from ((name, reduced) for name in ("weights", "partition_function") for reduced in (False, True))


def about_sites(X, rng, n, most_sites=3):
    labels = list(X.densities())
    yield from (("current", label) for label in labels)
    yield from (("densities",), ("density", rng.choice(labels), rng.randint(1, n)), ("joint_probability", {}))
    for connected in (False, True):
        i, j = rng.randint(1, n), rng.randint(1, n)
        yield "correlations", i, j, connected
        yield "correlation", rng.choice(labels), rng.choice(labels), j, rng.randint(1, n), connected
    yield "marginal", rng.sample(range(1, n + 1), rng.randint(1, most_sites))
    for _ in range(3):
        named = rng.sample(range(1, n + 1), most_sites)
        yield "joint_probability", {site: rng.choices(labels, k=rng.choice([1, 1, 2])) for site in named}
    if isinstance(X, mlq.TAZRP):
        yield "occupation_distribution", rng.randint(1, n)


def check_questions(X, questions, rng, routes=(), precisions=PRECISIONS):
    """Return the routes that the rounded answers took."""
    taken = set()
    for name, *arguments in questions:
        exact = getattr(X, name)(*arguments)
        for bits in rng.sample(precisions, 2):
            with preferring(*routes) as own:
                check_rounded(getattr(X.numerical_approx(bits), name)(*arguments), exact, RealField(bits))
            taken |= own
    return taken


@pytest.mark.parametrize("kind", PROCESSES)
def test_every_method_of_every_process(kind):
    rng = Random(kind)
    for _ in range(3):
        X = PROCESSES[kind](rng)
        if kind != "InfiniteASEP":
            check_questions(X, about_all_states(X, rng), rng)
        if "Ringing" not in kind:
            check_questions(X, about_sites(X, rng, 5 if kind == "InfiniteASEP" else X._n), rng, precisions=(5, 24, 53))


def two_species(rng, n):
    twos, ones, _ = (rng.randrange(1, 1 + n // 2) for _ in range(3))
    return {2: twos, 1: min(ones, n - twos - 1)}


def named(routes, name):
    return {route for route in routes if route.name == name}


OPEN_ROUTES = [*open_line.ROUTES, *open_line.TABLE_ROUTES]
# For each numerical route: its list, how to make a process, its number of sites, and how many of those to name.
NUMERICAL = [
    ("profile in balls", OPEN_ROUTES, partial(open_asep, n=12, species=1), 12, 2),
    ("matrix product in balls", OPEN_ROUTES, partial(open_asep, n=9, species=1), 9, 3),
    ("two sites in balls", exclusion_ring.ROUTES, lambda rng: mlq.ASEP(two_species(rng, 11), 11, rate(rng)), 11, 2),
    ("two sites in balls", exclusion_ring.ROUTES, lambda rng: mlq.ASEP(shape(rng, 6, 5), 7, rate(rng)), 7, 2),
    ("two species in balls", exclusion_ring.ROUTES, lambda rng: mlq.ASEP(two_species(rng, 8), 8, rate(rng)), 8, 3),
    ("weights in balls", ring.NUMBER_ROUTES, PROCESSES["PushTASEP"], 5, 2),
    ("weights in balls", ring.NUMBER_ROUTES, PROCESSES["TAZRP"], 4, 2),
    ("two sites in balls", infinite_line.ROUTES, partial(line, species=4), 25, 2),
    ("two species in balls", infinite_line.ROUTES, partial(line, species=2), 15, 3),
    ("columns in balls", infinite_line.ROUTES, partial(line, species=2), 12, 3),
]


@pytest.mark.parametrize("name, routes, make, n, most_sites", NUMERICAL, ids=[row[0] for row in NUMERICAL])
def test_every_numerical_route(name, routes, make, n, most_sites):
    rng = Random(f"{name} {n}")
    taken = set()
    for _ in range(8):
        X = make(rng)
        questions = [*about_sites(X, rng, n, most_sites), *[("partition_function",)] * name.startswith("weights")]
        taken |= check_questions(X, questions, rng, [name, "two species"] if name.startswith("weights") else [name])
    assert taken >= named(routes, name)


@pytest.mark.parametrize("t", [THIRD, 3])
def test_an_open_line_in_equilibrium(t):
    X = mlq.OpenASEP({1: 6}, 6, t, 2, 5, 3, 10 / (3 * QQ(t) ** 5))
    rng = Random(6)
    assert named(OPEN_ROUTES, "independent sites") <= check_questions(X, about_sites(X, rng, 6), rng)


def test_no_numerical_route_is_left_out():
    lists = OPEN_ROUTES, exclusion_ring.ROUTES, ring.NUMBER_ROUTES, infinite_line.ROUTES
    numerical = {route for routes in lists for route in routes if route.name.endswith("in balls")}
    assert numerical == {route for name, routes, *_ in NUMERICAL for route in named(routes, name)}


@pytest.mark.parametrize("species, precisions", [(3, (5, 24, 53, 90)), (4, (5, 12))])
def test_the_columns_with_more_species(species, precisions):
    rng = Random(species)
    with preferring() as taken:
        for _ in range(6):
            X = line(rng, species)
            labels = rng.sample(range(species + 1), species)
            event = dict(zip(sorted(rng.sample(range(-3, 3), species)), labels))
            taken |= check_questions(X, [("joint_probability", event)], rng, ["columns in balls"], precisions)
    assert taken >= named(infinite_line.ROUTES, "columns in balls")


@pytest.mark.parametrize(
    "X, questions",
    [
        (mlq.OpenASEP({1: 60}, 60, QQ((99, 100)), 1, 1, 1, QQ((5, 4))), [("densities",), ("current", 1)]),
        (mlq.OpenASEP({1: 50}, 50, 10, 1, 2), [("densities",), ("current", 1), ("correlation", 1, 1, 2, 49, True)]),
        (mlq.OpenASEP({1: 40}, 45, QQ((1, 3)), QQ((1, 10**9)), 1), [("densities",), ("correlations", 3, 40, True)]),
        (mlq.OpenASEP({2: 20, 1: 20}, 45, HALF, 2, 3, 1, 1), [("densities",), ("current", 1), ("current", -2)]),
        (mlq.ASEP({2: 6, 1: 25}, 36, THIRD), [("correlations", 1, site, True) for site in (3, 18, 33)]),
        (mlq.ASEP({2: 12, 1: 1}, 36, 3), [("correlations", 1, 12)]),
        (mlq.TAZRP({1: 60}, 7, range(1, 8), THIRD), [("densities",), ("current", 1), ("occupation_distribution", 1)]),
        (mlq.PushTASEP({1: 30}, 40, HALF, [2**k for k in range(40)]), [("densities",), ("correlations", 1, 40, True)]),
        (mlq.InfiniteASEP({1: QQ((9, 10)), 2: QQ((1, 20))}, THIRD), [("correlations", 0, 60, c) for c in (0, 1)]),
    ],
    ids=str,
)
def test_larger_systems_whose_sums_cancel(X, questions):
    taken = check_questions(X, questions, Random(0), ["two sites in balls"], precisions=(10, 53, 200))
    assert any(route.name.endswith("in balls") for route in taken)

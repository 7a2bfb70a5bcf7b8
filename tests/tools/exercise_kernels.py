"""
Run every kernel on random and boundary sizes, and on input that breaks its contract. See ``make sanitize``.

Sage is not loaded, since its libraries are not built for the sanitizers.
"""

import contextlib
import random
import signal
import sys
from collections import Counter
from math import comb, prod

import model
from exercise_enclosures import broken_enclosures, enclosures, long_wait
from exercise_engine import (
    PRIMES,
    exercise_branching,
    exercise_folding,
    exercise_hecke,
    exercise_matrix_product,
    exercise_skewing,
    exercise_threads,
    lines_of,
    partitions,
    plan_of,
)

from sage_mlq._kernels.demazure import keys
from sage_mlq._kernels.kinds import FERMIONIC, LEFT, RIGHT, mixed
from sage_mlq._kernels.kostka import jing
from sage_mlq._kernels.modular import circuits, grids, profiles
from sage_mlq._kernels.particles import exclusion, laws, sampling, unpairing
from sage_mlq._kernels.queues import brackets, labelling, sums
from sage_mlq._kernels.signals import holding

BOUNDARIES = [0, 1, 2, 16, 17, 63, 64, 65, 255, 256, 257, 65535, 65536, 65537]
KINDS = [FERMIONIC, LEFT, RIGHT]
rng = random.Random(0)


def random_rows(sizes, n, kind):
    columns = range(1, n + 1)
    return tuple(tuple(sorted(rng.choices(columns, k=k) if kind.bosonic else rng.sample(columns, k))) for k in sizes)


def exercise_queue(rows, n, kind):
    collapsed, tableau = brackets.collapse(rows, kind)
    assert brackets.uncollapse(collapsed, tableau, len(rows), kind) == rows
    for upwards in (True, False)[: 1 + (len(rows) < 1000)]:
        assert tuple(tuple(c for c, _ in row) for row in brackets.track(rows, kind, upwards) if row) == collapsed
    straight = brackets.rearrange(rows, sorted(map(len, rows), reverse=True), kind)
    assert brackets.rearrange(straight, list(map(len, rows)), kind) == rows
    maj = labelling.maj(straight, kind)
    labels, links = labelling.ball_labels(straight, kind)
    assert maj == sum(label - r + 1 for r, _, _, label, wraps in links if wraps != kind.bosonic)
    assert not kind.fermionic or labelling.site_labels(rows, n, [], []) == maj
    if len(rows) > 1:
        lower, upper = straight[:2]
        assert labelling.label_next(upper, labels[1], lower, 1, kind) == labels[0]
        assert kind.is_mixed or sorted(labelling.pair(upper, lower, kind)) == list(lower)
        pairs, _, opening = brackets.bracket(lower, upper, kind)
        assert len(brackets.shift(lower, upper, 2**62, kind)[1]) == len(pairs) == len(upper) - len(opening)
    return maj


def exercise_tally(sizes, n, kind, twisted):
    halves, lists, terms = sums.Tally(sizes, n, kind, twisted).terms()
    assert sum(sum(lists[i]) for i in terms[2::3]) == prod(
        comb(n + (k - 1) * kind.bosonic, k) if k else 1 for k in sizes
    )
    assert all(sum(halves[a]) + sum(halves[b]) == sum(sizes) for a, b in zip(terms[::3], terms[1::3]))


class Listed(list):
    """Stands in for a polynomial."""

    def __init__(self, ring, coefficients, check):
        super().__init__(coefficients)

    def reverse(self, degree):
        return [0] * (degree + 1 - len(self)) + self[::-1]


def exercise_column(mu, rows):
    column = jing.Column(mu, rows)
    for cocharge in (False, True):
        found = column.expansion(False, cocharge, tuple, Listed, None, list)
        assert list(found.values()) == [column.coefficients(i, cocharge) for i in range(len(column))]
        assert column.at_sign(False, cocharge, -1) == {nu: sum(c[::2]) - sum(c[1::2]) for nu, c in found.items()}
    assert len(column) == jing.count_terms(mu, rows, 10**9)
    for i in range(0, len(column), 1 + len(column) // 5):
        shape, coefficients = column.shape(i, False), column.coefficients(i, False)
        assert jing.Column(mu, 0, shape).coefficients(0, False) == coefficients and coefficients[-1] == 1
        assert sum(column.shape(i, True)) == sum(mu) and sum(column.coefficients(i, True)) == sum(coefficients)


def held_signals():
    """A signal reaches its handler once: at the next safe point, or if it is postponed, after the call."""
    events = []
    signal.signal(signal.SIGVTALRM, holding.deliver)
    signal.signal(signal.SIGALRM, lambda *_: events.append("signal"))

    def work():
        signal.raise_signal(signal.SIGALRM)
        holding.call(events.append, ("work",), {}, False)

    for postponed in (False, True):
        holding.call(work, (), {}, postponed)
    holding.forget()
    assert events == ["signal", "work", "work", "signal"]


def skips(free):
    return [1] * free + [free]


def exercise_laws(sizes, n, kind):
    """The sizes strictly decrease."""
    law, total, base = {(): 1}, 1, len(sizes) + 1
    for r in range(len(sizes), 0, -1):
        rows = [(row, 1) for row in set(random_rows([sizes[r - 1]] * 3, n, kind))]
        above, law = law, laws.step_down(law, rows, n, base, r, kind, skips, False, None, 10**8)
        total *= len(rows) * prod(sizes[r - 1] - k for k in range(len(next(iter(above)))))
        turned = laws.step_down(above, rows, n, base, r, kind, skips, True, None, 10**8)
        assert sum(law.values()) == sum(turned.values()) == total
        wanted = max(law)
        row = [(tuple(ball // base + 1 for ball in wanted), 1)]
        assert laws.step_down(above, row, n, base, r, kind, skips, False, wanted, 10**8) == {wanted: law[wanted]}
    if kind.fermionic and sizes:
        word, counts = sampling.random_projection(sizes, n, rng.getrandbits), {(0,) * n: 1}
        for r in range(len(sizes), 0, -1):
            above, counts = counts, exclusion.push_law(counts, n, sizes[r - 1], r)
        queues = exclusion.count_within(above, n, sizes[0], 1, [(i, a, a) for i, a in enumerate(word)]) // n
        assert unpairing.climb(word, len(sizes) + 1, 2**200, 10**8) == {(0,) * n: queues}


def exercise_mixed():
    n = rng.randint(1, 5)
    marked = tuple(rng.sample(range(1, n + 1), rng.randint(1, n)))
    kind, sizes = mixed(frozenset(marked)), [rng.randint(0, 3) for _ in range(rng.randint(1, 3))]
    every = model.all_queues(sizes, n, marked)
    _, lists, terms = sums.Tally(sizes, n, kind, True).terms()
    assert sum(sum(lists[i]) for i in terms[2::3]) == len(every)
    rows = rng.choice(every)
    assert exercise_queue(tuple(map(tuple, rows)), n, kind) == model.maj(rows, n, marked)


def exercise_keys(n):
    def random_sum():
        return {tuple(rng.randint(0, 3) for _ in range(n)): rng.randint(1, 2**70) for _ in range(2)}

    kernel, left, right = keys.Demazure(n, 10**8), random_sum(), random_sum()
    for atoms in (False, True):
        assert kernel.collect(kernel.expand(left, atoms), atoms) == left
        sizes = [sum(kernel.expand(f, atoms).values()) for f in (left, right, kernel.product(left, right, atoms))]
        assert sizes[0] * sizes[1] == sizes[2]


def infinite_sample(odds, a, b, length):
    queues = sampling.InfiniteQueues(odds, a, b, sampling.Levels((1, 1), a, b, 30), rng.getrandbits)
    levels = [sampling.Levels(z, a, b, 25) for z in odds]
    return queues.fermionic(length, True), queues.bosonic(length, True, levels, list(range(len(odds) + 1)))


def exercise_samples(size):
    for a, b in ((0, 1), (1, 2), (9, 10), (1, 1), (2**70, 3)):
        for bosonic in (False, True):
            rows = sampling.random_subsets([size // 3, size // 2, size], size + 1, rng.getrandbits)
            balls = sampling.random_pairing(rows, 3, bosonic, sampling.Skips(a, b, rng.getrandbits))
            assert len(dict(balls)) == size and sum(label == 3 for _, label in balls) == size // 3
        if a < b:
            rows, piles = infinite_sample([(4, 5), (3, 5), (2**70, 2**72 + 1)], a, b, size)
            assert all(len(row) == size and set(row) <= {0, *range(r, 4)} for r, row in enumerate(rows, 1))
            assert all(len(row) == size and set().union(*row) <= {*range(r, 4)} for r, row in enumerate(piles, 1))


def exercise_profiles(zeros, signs):
    """If every letter sends v_i to v_i + v_(i+1) or to itself, the weights are binomial."""
    n, p = zeros + signs, PRIMES[0]
    rows = [[value] * (signs + 1) for value in (0, 1, 1, 1)] * (zeros + 1)
    total = comb(n, zeros) * 2**signs
    expected = total % p, [total * signs // max(n, 1) % p] * n, [total * zeros // max(n, 1) % p] * n
    dense = [[rng.randrange(-(2**70), 2**70) for _ in row] for row in rows]
    found = []
    for vectors in (grids.PORTABLE, grids.AVX2, grids.AVX512):
        paths = profiles.Paths(zeros, signs, rows, [1] * (signs + 1), vectors)
        assert paths.residues(10007)[0] == total % 10007 and paths.residues(p) == expected
        found.append(profiles.Paths(zeros, signs, dense, dense[0], vectors).residues(p))
    assert found[0] == found[1] == found[2]


def open_paths(zeros, signs, rows, end, p):
    return profiles.Paths(zeros, signs, rows, end).residues(p)


def boundaries():
    for signs in (0, 1, 14, 15, 16, 17, 31, 32, 127, 128, 129):
        for zeros in (0, 1, 5):
            exercise_profiles(zeros, signs)
    for size in BOUNDARIES:
        for kind in KINDS:
            exercise_queue(random_rows([size // 2, size, 0, size // 3], size, kind), size, kind)
            # The largest label, and then the number of different labels, is of this size.
            tall = ((1, 2),) * size
            assert labelling.maj(tall, kind) == (size * (size - 1) // 2 if kind.bosonic else 0)
            if size < 1000 or kind.fermionic:
                exercise_queue(tall, 2, kind)
            upper, lower = random_rows([size, size], size, kind)
            labels = tuple(rng.sample(range(2, size + 2), size))
            assert sorted(labelling.label_next(upper, labels, lower, 1, kind)) == sorted(labels)
            for twisted in (False, True):
                exercise_tally([size], 1 if kind.bosonic else size, kind, twisted)
                if size < 1000:
                    exercise_tally([1] * size, 1, kind, twisted)
                    exercise_tally([1], size, kind, twisted)
        assert Counter(sampling.random_projection([size, size // 2], size, rng.getrandbits))[2] == size // 2
        assert sum(exclusion.push_law({(0,) * size: 1}, size, size, size + 1).values()) == 1
        exercise_samples(size)
        if size:
            exercise_column((size, 1), 2)
            exercise_column((1,) * min(size, 257), 1)
    for n in (63, 64, 65, 130):
        exercise_column((1,) * n, 2)
    exercise_queue(((1, 2**62 - 1), (2**62 - 1,)), None, LEFT)
    exercise_queue(((1, 2**62 - 1), (2**62 - 1,)), None, mixed(frozenset([2**62 - 1])))


def random_sizes():
    for shape in (shape for size in (0, 1, 4, 7) for shape in partitions(size)):
        exercise_branching(shape)
        exercise_keys(len(shape) % 6)
        if shape:
            exercise_skewing(shape)
        exercise_folding(shape[:4], rng.randint(0, 5))
        exercise_hecke(rng.randint(2, 12), len(shape) % 2, len(shape) % 4 == 0)
    for numbers in ((1,), (3,), (1, 1), (2, 3), (1, 2, 1), (1, 1, 1, 1)):
        exercise_matrix_product(numbers, sum(numbers) + 2)
    for _ in range(1500):
        n, kind = rng.randint(1, 40), rng.choice(KINDS)
        rows = random_rows([rng.randint(0, n) for _ in range(rng.randint(0, 5))], n, kind)
        maj = exercise_queue(rows, n, kind)
        assert n > 12 or maj == model.maj(list(map(list, rows)), n, model.KINDS[kind.code])
    for _ in range(200):
        n, sizes = rng.randint(0, 5), [rng.randint(0, 3) for _ in range(rng.randint(0, 4))]
        exercise_tally(sizes, n, rng.choice(KINDS), True)
        exercise_tally(sizes := sorted(sizes, reverse=True), n, rng.choice(KINDS), False)
        exercise_column(tuple(sorted(rng.choices(range(1, 5), k=rng.randint(0, 7)), reverse=True)), rng.randint(1, 8))
        exercise_laws(sorted(set(sizes) - {0}, reverse=True), n + 3, rng.choice(KINDS[:2]))
        exercise_mixed()
        law = {(0,) * (n + 3): 1}
        for r in range(len(sizes), 0, -1):
            law = exclusion.push_law(law, n + 3, sizes[r - 1], r)
        assert sum(law.values()) == prod(comb(n + 3, k) for k in sizes)


def broken_contracts():
    """The public layer never sends these. They may give nonsense or an exception, but must stay in bounds."""
    for _ in range(4000):

        def row():
            return tuple(rng.randint(-1, 7) if rng.random() < 0.99 else 2**63 - 1 for _ in range(rng.randint(0, 4)))

        def small():
            return tuple(rng.randint(-1, 4) for _ in range(rng.randint(0, 3)))

        rows, kind, n = (
            tuple(row() for _ in range(rng.randint(0, 3))),
            rng.choice([*KINDS, mixed(frozenset([2, 3]))]),
            rng.randint(-1, 6),
        )
        numbers = small()
        for function, *arguments in [
            (brackets.collapse, rows, kind),
            (brackets.track, rows, kind, n % 2),
            (brackets.uncollapse, rows, tuple(small() for _ in rows), n, kind),
            (brackets.rearrange, rows, small(), kind),
            (brackets.shift, row(), row(), rng.choice([-(2**63), n]), kind),
            (labelling.maj, rows, kind),
            (labelling.ball_labels, rows, kind),
            (labelling.label_next, row(), small(), row(), n, kind),
            (labelling.site_labels, rows, n, [], []),
            (labelling.pair, row(), row(), kind),
            (sums.Tally, small(), min(n, 4), kind, rng.random() < 0.5),
            (jing.Column, small(), n, rng.choice([None, small()])),
            (plan_of, "monomial_coefficients", n, small(), [small()], rng.choice([(), small()])),
            (plan_of, "schur_coefficients", n, small(), [small()]),
            (plan_of, "interpolation_coefficients", small(), [small()], n),
            (plan_of, "expand", n, {small(): n}, rng.randint(-1, 4)),
            (plan_of, "pair", n, {small(): 1}, [small()], rng.randint(-1, 4)),
            (plan_of, "schur_to_complete", {small(): 1}, n),
            (plan_of, "monomials_to_schur", {small(): 1}, [small()], n),
            (plan_of, "polynomial", [(small() * 3 + (0,) * 3)[:3]]),
            (plan_of, "dot", [(n, n)]),
            (plan_of, "inverse", n),
            (plan_of, "matrix_product", numbers, *[lines_of(numbers)] * 2, [n] * n, [[[1, *numbers]] * n]),
            (plan_of, "skew", n, {small(): 1}, rng.randint(-1, 4), {small(): 1}, n),
            (plan_of, "skew_transposed", n, {small(): 1}, rng.randint(-1, 4), {small(): 1}, n, [small()]),
            (plan_of, "branches", n, small(), rng.randint(-1, 4)),
            (keys.Demazure(2, 10**4).product, {small(): 1}, {small(): 2}, n % 2),
            (keys.Demazure(2, 10**4).collect, {small(): 1}, n % 2),
            (sampling.random_pairing, rows, n, n % 2, sampling.Skips(1, 2, rng.getrandbits)),
            (sampling.Skips(3, 2, rng.getrandbits).draw, n),
            (infinite_sample, [(a, 5) for a in small()], 1, 2, n),
            (plan_of, "nonsymmetric", small(), [(small() * 3 + (0,) * 3)[:3] for _ in rows], n % 2, n % 3, 10**4),
            (plan_of, "nonsymmetric", small(), [(small() * 3 + (0,) * 3)[:3] for _ in rows], n % 2, 0, 10**4, True),
            (grids.Coefficients, circuits.Plan(100), small(), n, 2, rng.choice([[3], [9], PRIMES])),
            (
                laws.step_down,
                {row(): 1, row(): 2},
                [(row(), 1), (small(), 1)],
                n,
                3,
                1,
                kind,
                skips,
                n % 2,
                rng.choice([None, row()]),
                10**6,
            ),
            (open_paths, n % 3 - 1, len(numbers) - 1, [numbers] * rng.choice([3, 4, 8]), small(), rng.choice([n, 9])),
            (unpairing.climb, small(), n, 2**70, 10**6),
            (exclusion.count_within, {small(): 1}, n, rng.randint(-1, 5), 1, [small()]),
            (jing.count_terms, small(), n, 100),
            (exclusion.push_law, {small(): 1}, n, rng.randint(-1, 5), 1),
            (sampling.random_projection, small(), n, rng.getrandbits),
        ]:
            with contextlib.suppress(ValueError):
                function(*arguments)


def interrupts():
    """An interrupted kernel must give back what it allocated."""
    import ctypes

    allocated = ctypes.CDLL(None)["__sanitizer_get_current_allocated_bytes"]
    allocated.restype = ctypes.c_size_t
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    tall = ((1,),) * 10**5 + ((2,),) * 10**5
    every_shape = dict.fromkeys(partitions(32), circuits.ONE)
    for call in (
        lambda: jing.Column((1,) * 60, 60),
        lambda: jing.Column((1,) * 200, 2),
        lambda: grids.Coefficients(
            *plan_of("monomial_coefficients", circuits.MODIFIED, (6, 5, 4), [(1,) * 15]), 900, 900, PRIMES
        ),
        lambda: circuits.Plan(10**10).expand(circuits.MODIFIED, every_shape, 32),
        lambda: unpairing.climb(range(30, 0, -1), 30, 2**900, 10**12),
        lambda: keys.Demazure(9, 10**12).expand({tuple(range(0, 27, 3)): 1}, False),
        lambda: infinite_sample([(10**9 - k, 10**9 + 1) for k in range(3000)], 1, 2, 10**4),
        lambda: infinite_sample([(10**12, 10**12 + 1)], 0, 1, 1),
        long_wait,
        lambda: sums.Tally([1] * 12, 12, FERMIONIC, False),
        lambda: brackets.collapse(tall, FERMIONIC),
        lambda: exclusion.push_law({(1,) + (0,) * 39: 1}, 40, 20, 1),
    ):
        before, finished = allocated(), False
        with contextlib.suppress(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            call()
            finished = True
        assert not finished and allocated() - before < 20_000, (finished, allocated() - before)


if __name__ == "__main__":
    assert sys.argv[1] in jing.__file__ and "sage" not in sys.modules
    for part in (
        boundaries,
        random_sizes,
        broken_contracts,
        enclosures,
        broken_enclosures,
        held_signals,
        exercise_threads,
        *[interrupts] * (sys.argv[1] == "sanitized"),
    ):
        part()
        print(f"{part.__name__}: clean", flush=True)

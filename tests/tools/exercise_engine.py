"""Run the kernels of the modular engine without Sage. ``make sanitize-threads`` runs this as a script."""

import contextlib
import os
import random
import signal
from fractions import Fraction
from math import comb, factorial, isclose

from sage_mlq._kernels.modular import circuits, grids

PRIMES = [1073741789, 1073741783, 1073741741]
rng = random.Random(0)


def partitions(size, most=None):
    if not size:
        return [()]
    return [(k, *rest) for k in range(min(size, most or size), 0, -1) for rest in partitions(size - k, k)]


def plan_of(method, *arguments):
    plan = circuits.Plan(10**8)
    return plan, getattr(plan, method)(*arguments)


def exercise_plan(plan, outputs, width, height):
    """All kinds of lanes must agree, though the portable ones use other primes and other points."""
    ways = ([10007, 10009, 10037], grids.PORTABLE), (PRIMES, grids.AVX2), (PRIMES, grids.AVX512)
    results = [grids.Coefficients(plan, outputs, width, height, primes, 1, vectors) for primes, vectors in ways]
    exact = grids.evaluate(plan, outputs, Fraction(2), Fraction(5), Fraction(1))
    at_the_point = grids.Coefficients(plan, outputs, [(2, 1)], [(5, 1)], PRIMES)
    divisors = [([(0, 0, -1), (0, 1, 1)], 3), ([(0, 0, 1), (1, 1, 1), (2, 2, 1)], 1)]
    for i, value in enumerate(exact):
        assert value == sum(c * 2 ** (k % width) * 5 ** (k // width) for k, c in enumerate(results[2].integers(i)))
        assert (at_the_point.integers(i)[0] - value) % at_the_point.modulus == 0
        times = [found.cancel(i, divisors) for found in results]
        for found, count in zip(results[1:], times[1:]):
            assert count == times[0] and results[0].terms(i)[1] == [-c for c in found.terms(i, -1)[1]]


def times_hooks(plan, shape, outputs):
    """Multiply by the factor that makes the coefficients of P polynomials."""
    for i, part in enumerate(shape):
        for j in range(part):
            binomial = plan.polynomial([(0, 0, 1), (part - j - 1, sum(later > j for later in shape[i:]), -1)])
            outputs = [plan.times(binomial, output) for output in outputs]
    return outputs


def exercise_branching(shape):
    size = sum(shape)
    shapes = partitions(size)
    width, height = 1 + sum(comb(k, 2) for k in shape), 1 + size * (size + 1) // 2
    for family in range(circuits.CHARACTERS + 1):
        plan, outputs = plan_of("monomial_coefficients", family, shape, shapes)
        if family == circuits.MACDONALD:
            outputs = times_hooks(plan, shape, outputs)
        if family in (circuits.INVERTED_IN_Q, circuits.INVERTED_IN_T):
            assert grids.evaluate(plan, [outputs[shapes.index(shape)], *outputs], 2, 5, Fraction(1))[0] == 1
        else:
            exercise_plan(plan, outputs, width, height)
    for variables in ((True, False), (False, True)):
        plan = circuits.Plan(10**8, *variables)
        exercise_plan(plan, plan.monomial_coefficients(circuits.MODIFIED, shape, shapes), width, height)
    exercise_plan(*plan_of("schur_coefficients", circuits.MODIFIED, shape, shapes), width, height)
    inner = shape[1:]
    skew = plan_of("monomial_coefficients", circuits.WHITTAKER, shape, partitions(size - sum(inner)), inner)
    exercise_plan(*skew, width, 1)
    if len(shape) <= 3:
        indices = [nu for degree in range(size + 1) for nu in partitions(degree) if len(nu) <= 3]
        plan, outputs = plan_of("interpolation_coefficients", shape, indices, 3)
        exercise_plan(plan, times_hooks(plan, shape, outputs), 2 * width, height + 2 * size)
    # A Schur function has the norm 1, and comes back from its monomials.
    plan, monomials = plan_of("expand", circuits.SCHUR, {shape: circuits.ONE}, size)
    complete = plan.schur_to_complete({shape: circuits.ONE}, size)
    for found in (plan.monomials_to_schur(monomials, shapes, size), plan.pair(circuits.SCHUR, complete, shapes, size)):
        assert grids.evaluate(plan, [found[nu] for nu in shapes], 2, 5, Fraction(1)) == [nu == shape for nu in shapes]


def exercise_hecke(n, at_zero, interpolating):
    """Shifts by a large last part, and swaps without a denominator, give polynomials."""
    swaps = [(rng.randrange(1, n), rng.randint(0, at_zero), 1) for _ in range(12)]
    steps = [step for k in range(4) for step in ((0, 4, 0), *swaps[3 * k : 3 * k + 3])]
    plan, terms = plan_of("nonsymmetric", [0] * n, steps, at_zero, interpolating, 10**6)
    assert all(sum(exponents) == 4 or interpolating for exponents, _ in terms)
    exercise_plan(plan, [register for _, register in terms][:40], 18, 14)


def exercise_folding(parts, zeros):
    """Start from a monomial. The sum has no gaps, and holds the monomial of the parts."""
    plan, terms = plan_of("nonsymmetric", [*parts, *[0] * zeros], [], True, False, 10**6, True)
    assert all(0 not in exponents[: len(exponents) - exponents.count(0)] for exponents, _ in terms)
    assert grids.evaluate(plan, [dict(terms)[(*parts, *[0] * zeros)]], 2, 5, Fraction(1)) == [1]
    moves = [step for last in (0, 1, 2) for step in ((0, last, 0), *((i, 1, 1) for i in range(1, zeros + 1)))]
    assert plan_of("nonsymmetric", [0] * (zeros + 1), [*moves, (0, 3, 0)], False, False, 10**6, True)[1]


def lines_of(numbers):
    return [[circuits.ONE] * (2 * count + 1) for j in range(len(numbers) - 1) for count in numbers[: j + 1]]


def exercise_matrix_product(numbers, n):
    """The queues with each label at the first site are all the queues."""
    lines = lines_of(numbers)
    anything = [True] * (len(numbers) + 1)
    firsts = [anything, *([k == label for k in range(len(anything))] for label in range(len(anything)))]
    questions = [[first, *[anything] * (n - 1)] for first in firsts]
    plan, sums = plan_of("matrix_product", numbers, lines, lines, [circuits.ONE] * n, questions)
    totals = grids.evaluate(plan, sums, 2, 5, Fraction(1))
    assert 0 < totals[0] == sum(totals[1:])
    assert len(numbers) > 1 or totals[0] == factorial(n) // (factorial(numbers[0]) * factorial(n - numbers[0]))


def exercise_skewing(shape):
    """Skewing a Schur function by h_1 takes off each corner, and the transpose adds each."""
    size = sum(shape)
    smaller = {nu for nu in partitions(size - 1) if len(nu) <= len(shape) and all(a <= b for a, b in zip(nu, shape))}
    plan, skewed = plan_of("skew", circuits.SCHUR, {shape: circuits.ONE}, size, {(1,): circuits.ONE}, 1)
    assert set(skewed) == smaller == set(plan.branches(circuits.SCHUR, shape, 1))
    for nu in smaller:
        found = plan.skew_transposed(circuits.SCHUR, {nu: circuits.ONE}, size - 1, {(1,): circuits.ONE}, 1, [shape])
        assert grids.evaluate(plan, [skewed[nu], found[shape]], 2, 5, Fraction(1)) == [1, 1]


def exercise_threads():
    """Ht of a shape that is its own conjugate is symmetric in q and t, so it has a mirror."""
    plan, outputs = plan_of("schur_coefficients", circuits.MODIFIED, (4, 3, 2, 1), partitions(10))

    def run(width, height, **options):
        found = grids.Coefficients(plan, outputs, width, height, PRIMES, **options)
        return [found.terms(i) for i in range(len(outputs))]

    def shares(expected, **options):
        reported = []
        assert run(**options, report=reported.append) == expected
        return reported

    for options in (
        {"width": 40, "height": 40},
        {"width": 40, "height": 40, "mirror": list(range(len(outputs)))},
        {"width": [(1, 1)], "height": 200, "curve": ((1, 1), (1, 1), (1, -1, 10))},
        {"width": [(1, 1)], "height": 200, "curve": ((1, 1), (1, 1), None)},
    ):
        expected = run(**options)
        assert expected == run(**options, threads=2) == run(**options, threads=7)
        alone = shares(expected, **options)
        assert 0 < alone[0] < alone[-1]
        # The helpers may take every task, so the last report is the only one that a team is sure to make.
        for reported in (alone, *(shares(expected, **options, threads=7) for _ in range(5))):
            assert reported and reported == sorted(reported) and isclose(reported[-1], 1), reported
            assert 0 <= reported[0] <= reported[-1] <= 1, reported
    assert run(40, 40) == run(40, 40, mirror=list(range(len(outputs))))

    joined = grids.Coefficients(plan, outputs, 40, 40, [11287], threads=2)
    before = [joined.terms(i) for i in range(len(outputs))]
    joined.absorb(grids.Coefficients(plan, outputs, 40, 40, PRIMES, threads=2))
    for i, terms in enumerate(run(40, 40)):
        assert joined.terms(i) == terms and joined.is_settled(i) == (before[i] == terms)

    def stop(_):
        raise KeyboardInterrupt

    before = len(os.listdir("/proc/self/task"))
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for options in ({"report": stop}, {}):
        finished = False
        with contextlib.suppress(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0 if options else 0.1)
            run(700, 700, threads=3, **options)
            finished = True
        assert not finished and len(os.listdir("/proc/self/task")) <= before


if __name__ == "__main__":
    assert "threads" in grids.__file__
    exercise_threads()
    print("threads: clean")

"""The two kernels that enclose values, against fractions. Sage is not loaded, so this runs under the sanitizers too."""

import contextlib
import random
from collections import defaultdict
from fractions import Fraction

from sage_mlq._kernels.particles import balls, waiting

rng = random.Random(0)


def random_ball():
    """Return a ball, and one of its ends or its middle. Ends of the range of each part are common."""
    bits = rng.choice([0, 1, 2, 63, 64, 65, 123, 124, 125, 128, 300])
    middle = rng.choice([1, -1]) * rng.choice([rng.getrandbits(bits), 1 << bits, (1 << bits) - 1])
    radius = rng.choice([0, 0, 0, 1, rng.getrandbits(bits), rng.getrandbits(130)])
    exponent = rng.choice([0, 0, 1, 62, 124, 126, 127, 128, 2000]) * rng.choice([1, -1]) - bits
    return (middle, radius, exponent), (middle + rng.choice([-1, 0, 1]) * radius) * Fraction(2) ** exponent


def random_vector(size):
    drawn = [random_ball() for _ in range(size)]
    return balls.Balls(ball for ball, _ in drawn), defaultdict(int, enumerate(value for _, value in drawn))


def check_holds(ball, value):
    middle, radius, exponent = ball
    if exponent < -(10**9):
        assert value == 0 and abs(middle) <= radius
    else:
        assert abs(value / Fraction(2) ** exponent - middle) <= radius


def check_entries(vector, values):
    for i, value in enumerate(values):
        check_holds(balls.dot(vector, balls.Balls((int(j == i), 0, 0) for j in range(i + 1))), value)


def exercise_balls(size):
    (first, a), (second, b) = random_vector(size), random_vector(rng.randint(0, size + 1))
    band, (lower, same, upper) = zip(*(random_vector(rng.choice([0, size, size + 2])) for _ in range(3)))
    indices = range(size + 2)
    check_holds(balls.dot(first, second), sum(a[i] * b[i] for i in indices))
    check_entries(balls.plus(first, second), [a[i] + b[i] for i in indices])
    forwards = [a[i - 1] * upper[i - 1] + a[i] * same[i] + a[i + 1] * lower[i + 1] for i in indices]
    check_entries(balls.forward(first, band), forwards)
    backwards = [b[i - 1] * lower[i] + b[i] * same[i] + b[i + 1] * upper[i] for i in range(size)]
    check_entries(balls.backward(second, band, size), backwards)


def exercise_long_sum():
    """Terms of one sign, at the top of their range, must neither overflow nor lose more than a few bits."""
    vector = balls.Balls([(-(1 << 124) + 1, 0, 0)] * 5000)
    middle, radius, _ = found = balls.dot(vector, vector)
    check_holds(found, 5000 * ((1 << 124) - 1) ** 2)
    assert radius << 105 < middle


def new_law(steps, budget, limbs):
    """The queue with t = 1/2, after a past in which each number of draws up to 3 is as likely."""
    whole = 1 << 64 * limbs
    powers = [(min(whole >> k, whole - 1), whole - max(1, whole >> k)) for k in range(budget + 1)]
    law = waiting.Waiting(steps, budget, limbs, powers)
    for row in range(2, len(steps) + 2):
        law.draw(row, [whole // 4] * 4)
    return law


def exercise_waiting(rows, limbs):
    """Within the budget no weight is lost but by rounding, and row 1 alone decides whether a site is empty."""
    whole = 1 << 64 * limbs
    chances = [(whole // (k + 3), whole - whole // (k + 3)) for k in range(rows)]
    for budget, is_enough in ((0, rows == 1), (3, rows == 1), (6 * rows, True)):
        law = new_law([1] * (rows - 1), budget, limbs)
        refused = law.column(chances, range(rows + 1)) + law.column(chances, {0})
        kept = law.rest()
        assert 3 * refused <= whole and 3 * kept <= 2 * whole + 2
        assert (whole - refused - kept < 10**7) == is_enough
    law = new_law([1] * (rows - 1), 6 * rows, limbs)
    law.draw(1, [whole // 2] * 2)
    assert 0 < whole - law.ball({1}) - law.rest() < 10**7


def enclosures():
    for _ in range(1500):
        exercise_balls(rng.randint(0, 7))
    exercise_long_sum()
    for rows in (1, 2, 3, 4):
        for limbs in (1, 2, 3, 4, waiting.MOST_LIMBS if rows < 3 else 5):
            exercise_waiting(rows, limbs)


def broken_enclosures():
    """The public layer never sends these. They may give nonsense or an exception, but must stay in bounds."""

    def small():
        return [rng.randint(0, 4) for _ in range(rng.choice([0, 1, 2, 3, 20]))]

    for _ in range(2000):
        vector, *band = (random_vector(rng.randint(0, 3))[0] for _ in range(4))
        with contextlib.suppress(ValueError, TypeError):
            balls.backward(balls.forward(vector, band), [*band[:2], rng.choice([None, vector])], rng.randint(0, 4))
        with contextlib.suppress(ValueError):
            chances = [(rng.getrandbits(64), rng.getrandbits(rng.choice([64] * 9 + [65]))) for _ in small()]
            law = waiting.Waiting(small(), rng.randint(0, 3), rng.randint(0, 2), chances)
            law.draw(rng.randint(0, 3), small())
            law.ball(small())
            law.column(chances, small())
    for exponent in (1 << 57, -(1 << 57)):
        vector = factor = balls.Balls([(1, 0, exponent)])
        with contextlib.suppress(OverflowError):
            for _ in range(100):
                vector = balls.forward(vector, [balls.Balls([]), factor, balls.Balls([])])
            assert exponent < 0


def long_wait():
    law = new_law([1, 1], 150, 2)
    while True:
        law.column([(1 << 126, 1 << 127)] * 3, range(4))

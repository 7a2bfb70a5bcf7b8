"""
E, the ASEP polynomials and their interpolation versions by shifts and swaps, run by the engine on their integral forms.

For E and f, the bounds that make it exact come from the sum over fillings of Haglund, Haiman and Loehr, which
Alexandersson extends to any basement: a filling weighs a monomial times one binomial for each cell.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import comb

from sage.structure.element import RingElement

from ..._core.costs import PYTHON, afford, most_words
from ..._core.partitions import conjugate_weighted_size, flattest, multinomial, trimmed
from ..._core.polynomials import refuse_monomials
from ..._core.types import Parts
from ..._engine import factors, plans
from ..._engine.factors import TERM_WORDS, Denominator
from ..._engine.grids import least_area
from ..._engine.plans import Bounds, planning
from ..._engine.points import Point
from ..._engine.values import values
from ..._kernels.modular.circuits import WITHOUT_Q, Plan

Terms = dict[Parts, RingElement]
# (0, the last part, 0) is a shift. (i, a, b) is T_i + (1 - t) / (1 - q^a t^b), or T_i alone if a is 0.
Step = tuple[int, int, int]

SMALLER = "Use a composition with smaller or fewer parts"

# The words that Sage keeps for one monomial, besides its coefficient.
MONOMIAL_WORDS = 100


def rank(mu: Sequence[int], i: int) -> int:
    return sum(part > mu[i] for part in mu[:i]) + sum(part >= mu[i] for part in mu[i + 1 :])


def afford_ranks(n: int) -> None:
    """Ranking or sorting ``n`` parts compares each with each."""
    afford(steps=PYTHON * n**2, advice=SMALLER)


def _steps(mu: Parts) -> list[Step]:
    """Return the way from 1 to E(mu). It is found backwards, by bringing the first nonzero part to the front."""
    steps = []
    parts = list(mu)
    for _ in range(sum(mu)):
        first = next(i for i, part in enumerate(parts) if part)
        # Each swap passes a 0, whose rank is then the number of nonzero parts and of the zeros behind it.
        own_rank = rank(parts, first)
        part = parts.pop(first)
        steps += [(i, part, len(parts) - i + 1 - own_rank) for i in range(first, 0, -1)]
        steps.append((0, part - 1, 0))
        parts.append(part - 1)
    return steps[::-1]


def _binomials(mu: Parts) -> list[tuple[int, int]]:
    """Return (leg + 1, arm + 1) for each cell. The bottom cells before the first empty column cancel."""
    found = []
    forced = (*mu, 0).index(0)
    for i, height in enumerate(mu):
        for j in range(1 + (i < forced), height + 1):
            arm = sum(j <= part <= height for part in mu[:i]) + sum(j - 1 <= part < height for part in mu[i + 1 :])
            found.append((height - j + 1, arm + 1))
    return found


def sorting_word(entries: Sequence[int]) -> list[int]:
    """Return the swaps, of the places i and i + 1, that lead from ``entries`` in increasing order to ``entries``."""
    word = []
    current = list(entries)
    for start in range(1, len(current)):
        i = start
        while i and current[i - 1] > current[i]:
            current[i - 1], current[i] = current[i], current[i - 1]
            word.append(i)
            i -= 1
    return word[::-1]


def _refuse_size(mu: Parts, point: Point) -> None:
    size = sum(mu)
    n = len(mu)
    words = TERM_WORDS * (conjugate_weighted_size(mu) if point.rationals[0] is None else size)
    afford(steps=PYTHON * size * n * (n if point.t.is_zero() else size + n), words=words, advice=SMALLER)


def _least_terms(mu: Parts) -> int:
    """Count the ways to move the largest parts to the left, each of which gives a term of E."""
    ways = [1] * (len(mu) + 1)
    for place in (i for i, part in enumerate(mu, 1) if part == max(mu)):
        ways = list(accumulate((ways[p] if p < place else 0 for p in range(len(mu))), initial=0))
    return ways[-1]


def _most_terms(bounds: Bounds, n: int, point: Point, least: int = 1) -> int:
    each = max(TERM_WORDS * least_area(bounds, point), MONOMIAL_WORDS + n)
    afford(words=least * each, advice=SMALLER, at_least=least > 1)
    return most_words() // each


def quotients(
    plan: Plan, terms: Sequence[tuple[Parts, int, Denominator]], factor: int, bounds: Bounds, point: Point
) -> Terms:
    """Return each register times ``factor`` over its denominator. Equal coefficients are computed once."""
    refuse_monomials(len(terms))
    different = list(dict.fromkeys((register, below) for _, register, below in terms))
    outputs = [plan.times(factor, register) for register, _ in different]
    found = values(plan, outputs, bounds, point, [below for _, below in different], shared=True)
    nonzero = {key: value for key, value in zip(different, found) if value}
    return {exponents: nonzero[register, below] for exponents, register, below in terms if (register, below) in nonzero}


def ascents(mu: Parts, word: Sequence[int]) -> int:
    """Count the letters whose T_i multiplies the leading term by t, since it does not undo a descent."""
    leading = list(mu)
    count = 0
    for i in word:
        count += leading[i - 1] <= leading[i]
        leading[i - 1], leading[i] = leading[i], leading[i - 1]
    return count


def _without_full_columns(mu: Parts, word: Sequence[int], point: Point, spread: int = 0) -> Terms:
    """With ``spread``, sum the f that have so many first parts in their order, at the exponents without a gap."""
    _refuse_size(mu, point)
    if not word:
        refuse_monomials(_least_terms(mu), at_least=True)
    n = len(mu)
    size = sum(mu)
    power_of_t = ascents(mu, word)
    # Dividing by t needs the terms of higher order.
    at_zero = point.t.is_zero() and not power_of_t
    binomials = _binomials(mu)
    fillings = multinomial(flattest(size, n)) * comb(n, spread)
    q_degree = sum(a for a, _ in binomials)
    bounds = (
        Bounds(q_degree, 0, fillings) if at_zero else Bounds(q_degree, sum(b for _, b in binomials), fillings << size)
    )
    if point.q.is_zero():
        # A shift would divide by q. But E of a partition is then a monomial, and a swap adds just 1 - t to T_i.
        start, swaps = descending(mu)
        steps = [(i, WITHOUT_Q, 0) for i in swaps]
        bounds = bounds._replace(q_degree=0)
    else:
        plans.refuse_cells(size)
        start = (0,) * n
        steps = _steps(mu)
    # G has a term for each composition that refines its index.
    least = sum(comb(size - spread, cuts) for cuts in range(min(n - spread, 64) + 1)) if spread else 1
    most = _most_terms(bounds, n, point, least)
    with planning(size) as plan:
        below = Denominator() if at_zero or point.q.is_zero() else factors.binomials(binomials)
        found = plan.nonsymmetric(start, [*steps, *((i, 0, 0) for i in word)], at_zero, False, most, spread > 0)
        factor = plan.times(plans.product(plan, below), plan.inverse(plan.polynomial([(0, power_of_t, 1)])))
        return quotients(plan, [(exponents, register, below) for exponents, register in found], factor, bounds, point)


def macdonald_terms(mu: Parts, word: Sequence[int], point: Point) -> Terms:
    """Apply T_i to E(mu) for the letters of ``word`` in turn, and make the result monic. A part may be negative."""
    full = min(mu, default=0)
    found = _without_full_columns(tuple(part - full for part in mu), word, point)
    if not full:
        return found
    return {tuple(power + full for power in exponents): value for exponents, value in found.items()}


def descending(mu: Parts) -> tuple[Parts, list[int]]:
    """Return the sorted composition, and the word whose T_i lead from its E to f(mu)."""
    afford_ranks(len(mu))
    return tuple(sorted(mu, reverse=True)), sorting_word([-part for part in mu])


def asep_terms(mu: Parts, point: Point) -> Terms:
    return macdonald_terms(*descending(mu), point)


def quasisymmetric_terms(gamma: Parts, n: int, point: Point) -> Terms:
    """Return the coefficients of G at the monomial functions of at most ``n`` parts."""
    if n == len(gamma):
        terms = asep_terms(gamma, point)
    else:
        afford_ranks(n)
        terms = _without_full_columns(*descending(gamma + (0,) * (n - len(gamma))), point, len(gamma))
    return {trimmed(exponents): value for exponents, value in terms.items() if all(trimmed(exponents))}


def interpolation_size(mu: Parts, swaps: int, below: Denominator) -> int:
    """
    Bound each coefficient of ``below`` times E*(mu) after more swaps, by its size where |t| = 1 and |q| = 1 + 1/|mu|.

    There a shift doubles the sum of the sizes of the coefficients, and multiplies it by |q|^(the last part). A swap
    multiplies it by 1 + 2 max(mu) + 2 |mu| at most. And |q|^|mu| is below 3.
    """
    size = max(1, sum(mu))
    swaps += sum(1 for i, _, _ in _steps(mu) if i)
    powers_of_q = 3 ** -(-(conjugate_weighted_size(mu) + below.degrees()[0]) // size)
    return below.norm() * powers_of_q * 2**size * (1 + 2 * max(mu, default=0) + 2 * size) ** swaps


def scaled_back(below: Denominator, n: int, size: int) -> list[Denominator]:
    """Return the denominator for the terms of each degree, once the variables are no longer scaled by t^(1 - n)."""
    return [below.times(factors.monomial(0, max(0, n - 1) * (size - degree))) for degree in range(size + 1)]


def interpolation_steps(mu: Parts, word: Sequence[int], point: Point) -> tuple[list[Step], Denominator, Bounds]:
    """
    Return the way to E*(mu) and on along ``word``, the denominator, and the bounds on the numerators.

    In the variables x t^(n - 1), E* has the denominator of E. As q grows, each shift adds its last part to the order
    of growth. As t grows, each swap adds 1. ``doc/engine.rst`` has the argument.
    """
    _refuse_size(mu, point)
    size = sum(mu)
    plans.refuse_cells(size)
    steps = [*_steps(mu), *((i, 0, 0) for i in word)]
    below = factors.binomials(_binomials(mu))
    q_degree, t_degree = below.degrees()
    bounds = Bounds(
        q_degree + conjugate_weighted_size(mu), t_degree + len(steps) - size, interpolation_size(mu, len(word), below)
    )
    return steps, below, bounds


def interpolation_terms(mu: Parts, word: Sequence[int], point: Point) -> Terms:
    """Apply T_i to E*(mu) for the letters of ``word``, each of which undoes a descent."""
    steps, below, bounds = interpolation_steps(mu, word, point)
    n = len(mu)
    size = sum(mu)
    most = _most_terms(bounds, n, point)
    by_degree = scaled_back(below, n, size)
    with planning(size) as plan:
        found = plan.nonsymmetric([0] * n, steps, False, True, most)
        terms = [(exponents, register, by_degree[sum(exponents)]) for exponents, register in found]
        return quotients(plan, terms, plans.product(plan, below), bounds, point)

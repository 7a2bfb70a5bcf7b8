"""The one way into the engine: the outputs of a circuit, over their denominators, at the user's q and t."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from sage.structure.element import RingElement

from .._core.polynomials import bulk, with_headroom
from .._kernels.modular.circuits import Plan
from .._kernels.modular.grids import Coefficients, evaluate
from . import factored
from .charts import Quotients
from .factors import Denominator
from .grids import Grid, grids
from .plans import Bounds
from .points import Point
from .primes import primes_for

# The steps that one product of two of Sage's numbers takes.
SAGE_STEP = 2000
# The most steps that are risked on a run in factors, which may come to nothing.
LONGEST_TRIAL = 10**9

# No prime may divide a coefficient of a factor that the kernel cancels. Sage cancels any larger one.
LARGEST_DIVISOR = 2**28


class Certificate(NamedTuple):
    """
    A check of a result, by which fewer primes may do than the proven bounds ask for.

    The first run takes enough primes for ``expected``. Then ``needed`` gets, for each output, the sum of the absolute
    values of its coefficients. If it returns less than half the product of the primes, the outputs are right.
    """

    expected: int
    needed: Callable[[Sequence[int]], int]


def _canceller(grid: Grid, below: Denominator) -> Callable[[Coefficients, int], tuple[Denominator, int]]:
    """
    Return a function that cancels, from the output with a given index, the factors of ``below`` that divide it.

    It returns the remaining denominator, with a positive constant, and the norm of the cancelled factors.
    """
    tried = [
        (factor, power) for factor, power in below.powers if grid.is_free_in(factor) and factor.norm <= LARGEST_DIVISOR
    ]
    divisors = [(factor.terms, power) for factor, power in tried]
    whole = Denominator(abs(below.constant) * grid.scale(), below.powers)

    @cache
    def left(times: tuple[int, ...]) -> tuple[Denominator, int]:
        gone = Denominator(1, tuple([(factor, count) for (factor, _), count in zip(tried, times) if count]))
        return whole.over(gone), gone.norm()

    return lambda found, index: left(found.cancel(index, divisors) if divisors else ())


class _Drafts:
    """
    Results that are made from all primes but the last, while other threads work modulo that one.

    The bounds are generous, so the last prime seldom changes a result. One that it does change is made again.
    """

    def __init__(self, quotient: Quotients, grid: Grid, denominators: Sequence[Denominator]) -> None:
        self.quotient = quotient
        self.scale = grid.scale()
        self.denominators = denominators
        self.made: dict[int, RingElement] = {}
        self.source: Coefficients | None = None

    def make(self, found: Coefficients) -> None:
        self.made = {}
        self.source = found
        for index, below in with_headroom(enumerate(self.denominators), 4):
            places, integers = found.terms(index, 1 if below.constant > 0 else -1)
            # A coefficient that does not fit yet is a random residue, and among many of those one is large.
            if 4 * max(map(abs, integers), default=0) < found.modulus:
                self.made[index] = self.quotient(places, integers, Denominator(abs(below.constant) * self.scale))

    def confirmed(self, found: Coefficients) -> dict[int, RingElement]:
        return {index: value for index, value in self.made.items() if found is self.source and found.is_settled(index)}


def _in_lowest_terms(
    plan: Plan, outputs: Sequence[int], grid: Grid, wanted: Mapping[int, Denominator], found: Coefficients
) -> Iterator[tuple[list[int], list[int], Denominator]]:
    """Yield the places and the coefficients of each wanted numerator, and its denominator with a positive constant."""
    canceller = cache(partial(_canceller, grid))
    for index, given in with_headroom(wanted.items(), 4):
        while True:
            below, norm = canceller(given)(found, index)
            places, integers = found.terms(index, 1 if given.constant > 0 else -1)
            # The division was made modulo the primes. It holds over the integers if multiplying back cannot reach their
            # product. Otherwise the circuit runs again with more primes.
            if norm == 1 or 2 * norm * max(map(abs, integers), default=0) < found.modulus:
                break
            found = grid._replace(size=found.modulus).run(plan, outputs)
        yield places, integers, below


def _run(run: Callable[[Grid], Coefficients], grid: Grid, count: int, certificate: Certificate | None) -> Coefficients:
    """Try fewer primes first, where the result itself can show that they were enough."""
    needed = certificate.expected if certificate is not None and grid.is_free() else grid.size
    while certificate is not None and len(primes_for(needed)) < len(primes_for(grid.size)):
        found = run(grid._replace(size=needed))
        needed = certificate.needed([sum(map(abs, found.terms(index)[1])) for index in range(count)])
        if 2 * needed < found.modulus:
            return found
    return run(grid)


def _on_grid(
    plan: Plan,
    outputs: Sequence[int],
    grid: Grid,
    certificate: Certificate | None,
    point: Point,
    denominators: Sequence[Denominator],
    shared: bool,
) -> list[RingElement]:
    grid.refuse(point, len(outputs), plan.work())
    quotient = grid.quotients(point)

    def in_two_steps(places: Sequence[int], integers: Sequence[int], below: Denominator) -> RingElement:
        large = Denominator(1, tuple(pair for pair in below.powers if pair[0].norm > LARGEST_DIVISOR))
        return quotient(places, integers, below.over(large)) / point.product(large)

    drafts = _Drafts(quotient, grid, denominators)
    meanwhile = None if shared or any(below.powers for below in denominators) else drafts.make
    found = _run(lambda own: own.run(plan, outputs, meanwhile), grid, len(outputs), certificate)
    results = drafts.confirmed(found)
    wanted = {index: below for index, below in enumerate(denominators) if index not in results}
    has_large = any(factor.norm > LARGEST_DIVISOR for below in set(denominators) for factor, _ in below.powers)
    value = in_two_steps if has_large else quotient
    shared_value = cache(value)
    for index, (places, integers, below) in zip(wanted, _in_lowest_terms(plan, outputs, grid, wanted, found)):
        results[index] = (
            shared_value(tuple(places), tuple(integers), below) if shared else value(places, integers, below)
        )
    return [results[index] for index in range(len(outputs))]


def on_first(choices: Sequence[Grid], run: Callable[[Grid], list[RingElement]]) -> list[RingElement]:
    """A circuit may divide by 0 on a fixed axis though its outputs have no pole. Then try the next grid."""
    for grid in choices:
        try:
            return run(grid)
        except ArithmeticError:
            if grid.is_free():
                raise
    raise ArithmeticError("no grid avoids the poles of the recursion")


def values(
    plan: Plan,
    outputs: Sequence[int],
    bounds: Bounds,
    point: Point,
    denominators: Sequence[Denominator] | None = None,
    shared: bool = False,
    mirror: Sequence[int] | None = None,
    certificate: Certificate | None = None,
) -> list[RingElement]:
    """
    Return each output over its denominator, in lowest terms. The outputs must be polynomials within the bounds.

    With ``shared``, equal values are one object, which saves memory. If exchanging q and t permutes the outputs,
    ``mirror`` may list the index of the image of each, which halves the work.
    """
    if not outputs:
        return []
    if not (plan.has_q and plan.has_t):
        bounds = Bounds(bounds.q_degree * plan.has_q, bounds.t_degree * plan.has_t, bounds.size)
        mirror = None
    below = denominators or [Denominator()] * len(outputs)
    factors = {factor for denominator in set(below) for factor, _ in denominator.powers}
    count = len(outputs)
    work = plan.work()
    choices = grids(bounds, point, factors, count, work, mirror)
    with bulk():
        is_direct_cheaper = point.is_numeric and SAGE_STEP * work < choices[0].steps(count, work)
        if is_direct_cheaper and not any(map(point.vanishes, factors)):
            with suppress(ZeroDivisionError):
                found = evaluate(plan, outputs, point.q, point.t, point.ring.one())
                product = cache(point.product)
                return [above / product(own) for above, own in zip(found, below)]
        budget = min(choices[0].steps(count, work) // 8, LONGEST_TRIAL)
        if 2 * factored.OPERATION * work < budget:
            with suppress(factored.OverBudgetError):
                return [point.value(*fraction) for fraction in factored.fractions(plan, outputs, below, budget)]
        return on_first(choices, lambda grid: _on_grid(plan, outputs, grid, certificate, point, below, shared))

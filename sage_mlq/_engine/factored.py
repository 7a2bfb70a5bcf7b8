"""
Running a short circuit exactly, on fractions that stay in their factors.

A product of two large functions may have a few small coefficients, though its known denominators have a huge degree.
Most of their factors then cancel unseen, where a grid would interpolate them all. But a sum has to multiply out what
its terms do not share, and how much that is shows only on the way. So a run has a budget, and stops when it is spent.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ

from .._core.polynomials import QT, ZQT
from .._kernels.modular.circuits import Plan
from .._kernels.modular.grids import evaluate
from . import factors
from .factors import Denominator, Factor, Term

# The steps of one operation on fractions, and of one product of two terms.
OPERATION = 10**4
TERM_PRODUCT = 50
# The steps that it takes to hand one term of a result over.
TERM_OF_RESULT = 2000

# For the number of each factor, its exponent, which is not 0.
Exponents = dict[int, int]


class OverBudgetError(Exception):
    """The run would take more steps than it was given."""


def _plus(first: Exponents, second: Exponents, sign: int = 1) -> Exponents:
    total = dict(first)
    for number, exponent in second.items():
        total[number] = total.get(number, 0) + sign * exponent
        if not total[number]:
            del total[number]
    return total


@dataclass(frozen=True)
class _Fraction:
    """A polynomial times powers of factors. Those with a negative exponent are irreducible."""

    run: _Run
    polynomial: MPolynomial
    exponents: Exponents

    def __mul__(self, other: _Fraction) -> _Fraction:
        few, many = sorted((self.exponents, other.exponents), key=len)
        return _Fraction(self.run, self.run.times(self.polynomial, other.polynomial), _plus(many, few))

    def __add__(self, other: _Fraction) -> _Fraction:
        if not (self.polynomial and other.polynomial):
            return self if self.polynomial else other
        lead = _plus(self.exponents, other.exponents, -1)
        own = {number: exponent for number, exponent in lead.items() if exponent > 0}
        total = self.run.expanded(self.polynomial, own) + self.run.expanded(other.polynomial, _plus(own, lead, -1))
        return _Fraction(self.run, total, _plus(self.exponents, own, -1))

    def __truediv__(self, divisor: _Fraction) -> _Fraction:
        """A circuit divides only by the polynomials that it starts from, whose factors may not yet be irreducible."""
        below = Denominator(int(divisor.polynomial.constant_coefficient()))
        for number, exponent in divisor.exponents.items():
            for _ in range(exponent):
                below = below.times(self.run.in_irreducibles(number))
        return self.over(below)

    def over(self, below: Denominator) -> _Fraction:
        exponents = _plus(self.exponents, self.run.exponents_of(below), -1)
        return _Fraction(self.run, self.polynomial * ~QQ(below.constant), exponents)


class _Run:
    """The factors that have occurred, by their numbers, and the steps that are left."""

    def __init__(self, steps: int) -> None:
        self.steps = steps
        self.numbers: dict[Factor, int] = {}
        self.factors: list[Factor] = []
        self.reducible: set[int] = set()  # the factors that may be

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OverBudgetError

    def times(self, first: MPolynomial, second: MPolynomial) -> MPolynomial:
        self.spend(OPERATION + TERM_PRODUCT * first.number_of_terms() * second.number_of_terms())
        return first * second

    def exponents_of(self, product: Denominator) -> Exponents:
        for factor, _ in product.powers:
            if self.numbers.setdefault(factor, len(self.factors)) == len(self.factors):
                self.factors.append(factor)
        return {self.numbers[factor]: power for factor, power in product.powers}

    def polynomial_of(self, number: int) -> MPolynomial:
        return QT(factors.polynomial_of(self.factors[number].terms))

    def expanded(self, polynomial: MPolynomial, exponents: Exponents) -> MPolynomial:
        for number, exponent in exponents.items():
            factor = self.polynomial_of(number)
            for _ in range(exponent):
                polynomial = self.times(polynomial, factor)
        return polynomial

    def in_irreducibles(self, number: int) -> Denominator:
        factor = self.factors[number]
        if number not in self.reducible:
            return Denominator(1, ((factor, 1),))
        self.spend(100 * OPERATION * (1 + factor.q_degree + factor.t_degree))
        return factors.factored(factor.terms)

    def lift(self, polynomial: MPolynomial) -> _Fraction:
        self.spend(OPERATION + TERM_OF_RESULT * polynomial.number_of_terms())
        if not polynomial:
            return _Fraction(self, QT.zero(), {})
        known, rest = factors.plain_factors(factors.terms_of(polynomial))
        exponents = self.exponents_of(known)
        if rest is not None:
            is_new = rest not in self.numbers
            exponents |= self.exponents_of(Denominator(1, ((rest, 1),)))
            self.reducible |= {self.numbers[rest]} if is_new else set()
        return _Fraction(self, QT(known.constant), exponents)

    def in_lowest_terms(self, fraction: _Fraction) -> tuple[list[Term], Denominator]:
        above = self.expanded(fraction.polynomial, {k: power for k, power in fraction.exponents.items() if power > 0})
        if not above:
            return [], Denominator()
        left = []
        for number, exponent in fraction.exponents.items():
            while exponent < 0:
                self.spend(OPERATION + 10 * TERM_PRODUCT * above.number_of_terms() * len(self.factors[number].terms))
                if not (divisor := self.polynomial_of(number)).divides(above):
                    left.append((self.factors[number], -exponent))
                    break
                above //= divisor
                exponent += 1
        below = Denominator(int(above.denominator()), tuple(sorted(left)))
        places = sum((1 + a) * (1 + b) for a, b in (above.degrees(), below.degrees()))
        self.spend(TERM_OF_RESULT * above.number_of_terms() + TERM_PRODUCT * places)
        return factors.terms_of(below.constant * above), below


def fractions(
    plan: Plan, outputs: Sequence[int], denominators: Sequence[Denominator], steps: int
) -> list[tuple[list[Term], Denominator]]:
    """Return the terms of each numerator, and its denominator, in lowest terms. It may raise ``OverBudgetError``."""
    run = _Run(steps)
    for below in denominators:
        run.exponents_of(below)
    q, t = ZQT.gens()
    found = evaluate(plan, outputs, q, t, ZQT.one(), run.lift)
    return [run.in_lowest_terms(above.over(below)) for above, below in zip(found, denominators)]

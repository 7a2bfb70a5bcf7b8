"""
Bounds on the coefficients that the operators give. ``doc/engine.rst`` proves them.

Nabla and Delta keep Schur coefficients polynomial (Bergeron, Garsia, Haiman and Tesler), although each of their terms
has a denominator. So a bound comes from positivity, from the result itself, or from a torus that avoids the poles.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import starmap
from math import comb, factorial, isqrt, prod

from sage.rings.real_mpfi import RIF
from sage.structure.element import RingElement

from ..._core.partitions import arms_and_legs, conjugate, weighted_size
from ..._core.types import Parts
from ..._engine.values import Certificate
from ..conversion.families import Ht, root_of_factorial


@lru_cache(maxsize=1 << 12)
def _measures(shape: Parts) -> tuple[int, list[tuple[int, int]]]:
    return weighted_size(shape), arms_and_legs(shape)


class Torus:
    """|q| = 1 - gap and |t| = 1 + gap, where no q^a - t^b and no 1 - q^a t^b vanishes. All sizes are intervals."""

    def __init__(self, gap: RingElement) -> None:
        self.gap = gap
        self.monomial = cache(self._monomial)
        self.cell = cache(self._cell)

    def _monomial(self, a: int, b: int) -> RingElement:
        return (1 - self.gap) ** a * (1 + self.gap) ** b

    def _cell(self, arm: int, leg: int) -> RingElement:
        """Bound from below the two factors of w that a cell gives."""
        first = self.monomial(0, leg + 1) - self.monomial(arm, 0)
        return first * (self.monomial(0, leg) - self.monomial(arm + 1, 0))

    def operator_norm(self, size: int, eigenvalues: Mapping[Parts, RingElement]) -> RingElement:
        """Bound the norm of the operator whose eigenvalues have these sizes, term by term."""
        total = RIF.zero()
        for shape, eigenvalue in eigenvalues.items():
            t_degree, cells = _measures(shape)
            total += eigenvalue * self.monomial(0, 2 * t_degree) / prod(starmap(self.cell, cells))
        return total * factorial(size) * (4 + 2 * self.gap) ** size * self.monomial(0, size)


def by_cauchy(q_degree: int, size_on: Callable[[Torus], RingElement]) -> int:
    """Bound the coefficients of a polynomial by its size on the best of a few tori."""
    tori = (Torus(RIF(1) / steps) for steps in (3, 8, 32, 1024))
    return int(min((size_on(torus) / torus.monomial(q_degree, 0)).upper() for torus in tori).ceil())


def sign_under_nabla(shape: Parts) -> int:
    """Return the sign that all Schur coefficients of each positive power of nabla on this Schur function have."""
    columns = conjugate(shape)
    return -1 if (comb(len(columns), 2) + sum(max(0, i - part) for i, part in enumerate(columns))) % 2 else 1


def crude_nabla_size(size: int, power: int) -> int:
    """Bound the value at q = t = 1 of each Schur coefficient of a power of nabla on a Schur function."""
    return factorial(size) ** 2 * (abs(power) * size + 1) ** size


def norm_of(sizes: Sequence[int]) -> int:
    return isqrt(sum(size**2 for size in sizes)) + 1


def by_scalar_products(size: int, given: int) -> Certificate:
    """
    Prove the result of a diagonal operator by its scalar products with the dual functions.

    ``given`` bounds the norm of the function times the largest eigenvalue. The products are right modulo the primes,
    and so outright if both sides are small.
    """
    dual = Ht().dual_norm(size)
    return Certificate(dual * given * root_of_factorial(size), lambda sizes: dual * (given + norm_of(sizes)))

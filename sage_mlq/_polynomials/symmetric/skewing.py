"""
Branching rules: what is left of a function when one variable's exponent is fixed.

Write Q'(mu) for the sum of K(lambda, mu) s_lambda. Skewing it by e_k or h_k sums over one column of a
fermionic or bosonic queue with row sizes mu. The result is a combination of the Q' of smaller partitions,
whose coefficients are products of q-binomials.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import zip_longest
from math import comb

from sage.misc.misc_c import prod
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational

from ..._core.partitions import Pools, conjugate, count_subshapes, horizontal_strips, subpartitions, vertical_strips
from ..._core.polynomials import ZQ, require_headroom, with_headroom
from ..._core.search import leaves
from ..._core.types import Parts

Vector = dict[Parts, Polynomial]
Rule = Callable[[Parts, int], list[tuple[Parts, Polynomial]]]


class Skewing:
    """The three rules, with caches that last as long as the object. Their q is the variable, or a rational number."""

    def __init__(self, number: Rational | None = None) -> None:
        self.q = ZQ.gen() if number is None else number
        self.one = self.q.parent().one()
        self.binomials: dict[int, list[Polynomial]] = {}
        self.by_e = lru_cache(maxsize=1 << 14)(self._by_e)
        self.by_h = lru_cache(maxsize=1 << 14)(self._by_h)
        self.schur_by_h = lru_cache(maxsize=1 << 14)(self._schur_by_h)

    def binomial(self, m: int, k: int) -> Polynomial:
        known = self.binomials.setdefault(m, [self.one])
        k = min(k, m - k)
        while (j := len(known)) <= k:
            last = known[-1]
            if self.one.parent() is ZQ:
                known.append((last - last.shift(m - j + 1)) // (1 - self.one.shift(j)))
            elif self.q == 1:
                known.append(last * (m - j + 1) / j)
            else:
                known.append(last * ((1 - self.q ** (m - j + 1)) / (1 - self.q**j)))
        return known[k]

    def weight(self, pools: Pools) -> Polynomial:
        return prod([self.binomial(m, k) for m, k in pools if 0 < k < m], self.one)

    def _by_e(self, parts: Parts, k: int) -> list[tuple[Parts, Polynomial]]:
        return [(rest, self.weight(pools)) for rest, pools in vertical_strips(parts, k)]

    def _by_h(self, parts: Parts, k: int) -> list[tuple[Parts, Polynomial]]:
        heights = conjugate(parts)
        found = []
        for rest, pools in subpartitions(parts, k):
            taken = (a - b for a, b in zip_longest(heights, conjugate(rest), fillvalue=0))
            found.append((rest, self.weight(pools) * self.q ** sum(comb(count, 2) for count in taken)))
        return found

    def _schur_by_h(self, parts: Parts, k: int) -> list[tuple[Parts, Polynomial]]:
        return [(rest, 1) for rest, _ in horizontal_strips(parts, k)]


def add_skewed(total: Vector, vector: Vector, rule: Rule, k: int, fits: Callable[[Parts], bool] | None = None) -> None:
    require_headroom()
    for parts, value in with_headroom(vector.items()):
        for rest, weight in rule(parts, k):
            if fits is None or fits(rest):
                total[rest] = total[rest] + weight * value if rest in total else weight * value


def dominant_coefficients(start: Vector, n: int, rule: Rule, needs: Callable[[Parts], int]) -> Vector:
    """
    Return the coefficient of x^alpha in ``n`` variables for each partition alpha.

    ``start`` is homogeneous, and ``needs`` gives the fewest variables in which a partition's function lives.
    """

    def extend(alpha: Parts, vector: Vector) -> Iterator[tuple[Parts, Vector]]:
        left = sum(next(iter(vector)))
        variables = n - len(alpha)
        for k in range(min([left, *alpha[-1:]]), -(-left // variables) - 1, -1):
            skewed: Vector = {}
            add_skewed(skewed, vector, rule, k, lambda rest: needs(rest) < variables)
            if skewed:
                yield (*alpha, k), skewed

    root: tuple[Parts, Vector] = ((), {parts: value for parts, value in start.items() if needs(parts) <= n})
    if not root[1]:
        return {}
    return {alpha: vector[()] for alpha, vector in leaves(root, lambda node: None if () in node[1] else extend(*node))}


def _minors(shape: Parts) -> int:
    """Count the nonzero minors on the last rows of the Jacobi-Trudi matrix, or bound them."""
    return sum(comb(min(len(shape), k + part), k) for k, part in enumerate(reversed(shape), 1))


def _smaller_determinant(shape: Parts) -> tuple[Parts, bool]:
    dual = conjugate(shape)
    return (dual, True) if _minors(dual) <= _minors(shape) else (shape, False)


def determinant_products(shape: Parts, mu: Parts) -> int | None:
    """Estimate the number of polynomial products in :func:`kostka_by_determinant`; ``None`` is hopeless."""
    if not mu or mu[0] * len(mu) > 10**4:
        return None
    each_size = -(-count_subshapes(mu) // (sum(mu) + 1))
    rows, _ = _smaller_determinant(shape)
    return _minors(rows) * min(len(rows), rows[0] + 1) * each_size**2


def kostka_by_determinant(shape: Parts, mu: Parts) -> Polynomial:
    """Skew Q'(mu) by the Jacobi-Trudi determinant of ``shape``, expanded by minors from the last row up."""
    rows, dual = _smaller_determinant(shape)
    skewing = Skewing()
    minors: dict[int, Vector] = {0: {mu: ZQ.one()}}
    for i in range(len(rows) - 1, -1, -1):
        larger: dict[int, Vector] = {}
        for used, vector in minors.items():
            signed = (vector, {parts: -value for parts, value in vector.items()})
            for j in range(max(0, i - rows[i]), len(rows)):
                if not used >> j & 1:
                    odd = (used & ((1 << j) - 1)).bit_count() % 2
                    total = larger.setdefault(used | 1 << j, {})
                    add_skewed(total, signed[odd], skewing.by_e if dual else skewing.by_h, rows[i] - i + j)
        minors = {used: vector for used, vector in larger.items() if vector}
    return sum((vector[()] for vector in minors.values()), ZQ.zero())

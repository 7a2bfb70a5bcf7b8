"""The rates of a process, and the weights that they give to rows and pairings."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from math import comb

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.costs import PYTHON, afford
from .._core.input.checks import brief
from .._core.input.choosing import choose, field_of, has_good_fractions
from .._core.input.layers import inner_ring, private_name, variables_of
from .._core.input.maps import NOT_IN_RING, RingMap, into
from .._core.input.parameters import rational_value
from .._core.polynomials import ZT, divided, substitution
from .._core.types import Scalar
from .._kernels.kinds import Kind, Row
from .._queues.rows.ranking.products import binomial
from .reading import Reader
from .weights import product_of_powers

VANISHING_TOTAL = "these rates are a pole: the weights of the states sum to 0"


def joined_rates(rates: Iterable[RingElement]) -> tuple[Parent, list[RingElement]]:
    """
    Return the field of the answers, and the rates in it.

    Sums of polynomials are cheaper than sums of fractions, and rational numbers meet any ring safely. So these stay.
    """
    given = list(rates)
    chosen = choose("the rates", [ZZ, *(rate.parent() for rate in given)])
    ring = chosen.target
    field = field_of(ring)
    is_flat = isinstance(field, FractionField_generic) and inner_ring(field.base_ring()) is None
    home = ring if is_flat and field.ring() is ring and has_good_fractions(ring) else field
    return field, [rate if rate.parent() in (ZZ, QQ) else into(home, chosen(rate)) for rate in given]


def in_one_ring(rates: Sequence[RingElement]) -> list[RingElement]:
    return list(map(choose("the rates", [ZZ, *(rate.parent() for rate in rates)]), rates))


def nonzero_total(total: RingElement) -> RingElement:
    """Return a sum of weights. Rates that have no sign, such as u and -u, can make it vanish."""
    if total.is_zero():
        raise ValueError(VANISHING_TOTAL)
    return total


def _is_rational(value: RingElement) -> bool:
    return rational_value(value) is not None


class Cleared:
    """Some elements of a field as numerators over one denominator, in a ring in which sums are cheap."""

    def __init__(self, values: Iterable[RingElement], field: Parent) -> None:
        fractions = list(map(field, values))
        numbers = list(map(rational_value, fractions))
        if None not in numbers:
            fractions = numbers
        self.numerators = fractions
        self.denominator = field.one()
        if None in numbers and not isinstance(field, FractionField_generic):
            return
        # Over a quotient ring, Sage may have no least common multiple.
        with suppress(*NOT_IN_RING, AttributeError):
            common = lcm([fraction.denominator() for fraction in fractions])
            self.numerators = [value.numerator() * (common // value.denominator()) for value in fractions]
            self.denominator = common


def homogeneous_powers(t: RingElement, field: Parent) -> Callable[..., list[RingElement]]:
    """With t = a / b, return the function that lists b^d t^k for k from 0 to d, or for some k from ``first`` on."""
    cleared = Cleared([t], field)
    above = cache(cleared.numerators[0].__pow__)
    below = cache(cleared.denominator.__pow__)

    @lru_cache(maxsize=16)
    def powers(degree: int, first: int = 0, count: int = 0) -> list[RingElement]:
        return [above(k) * below(degree - k) for k in range(first, first + count if count else degree + 1)]

    return powers


class Reciprocals:
    """
    The reciprocals of some rates, in a form in which sums of their products are cheap.

    Symbolic rates are worked as the variables of a ring of integer polynomials, and put in at the end.
    """

    def __init__(self, rates: Sequence[RingElement]) -> None:
        self.field, joined = joined_rates(rates)
        self.given = [~into(self.field, rate) for rate in joined]
        numbers = [rational_value(value) for value in self.given]
        self.is_rational = None not in numbers
        variables = PolynomialRing(ZZ, len(rates), "reciprocal_").gens()
        self.values: Sequence[RingElement] = numbers if self.is_rational else variables

    def quotient(self, above: RingElement, below: RingElement) -> RingElement:
        if self.is_rational:
            return self.field(QQ(above) / below)
        ring = self.values[0].parent()
        above, below = ring(above), ring(below)
        common = above.gcd(below)
        at_rates = RingMap(self.field, dict(zip(variables_of(ring), self.given)))
        return divided(at_rates(above // common), nonzero_total(at_rates(below // common)))


class Rates:
    """
    The parameter ``t``, and the inverse rate ``x`` of each site or ``None`` for all 1.

    Weights are kept free of denominators: t is a / b, and rational x are scaled to integers. A symbolic t beside
    rational x is worked as the variable of ZZ[t], and put in at the end.
    """

    def __init__(self, n: int, kind: Kind, t: Scalar, x: Iterable[Scalar] | None) -> None:
        self.n = n
        self.kind = kind
        reader = Reader()
        rates = [reader.rate(t, "the rate t"), *(() if x is None else reader.sites(x, n))]
        self.floats = reader.floats()
        self.field, (self.t, *given) = joined_rates(rates)
        self.x = None if x is None else tuple(in_one_ring(given))
        self.has_rational_x = all(map(_is_rational, given))
        self.is_uniform = self.has_rational_x and len(set(given)) < 2
        self.is_rational = self.has_rational_x and _is_rational(self.t)
        self.a: RingElement = ZT.gen() if self.has_rational_x else self.t
        self.b = 1
        if (number := rational_value(self.t)) is not None:
            self.a = int(number.numerator())
            self.b = int(number.denominator())
        self._start_tables()

    def _start_tables(self) -> None:
        self.skips = cache(self._skips)
        self.gaussians = cache(self._gaussians)
        self._on_all_sites = lru_cache(maxsize=8)(lambda most: self._elementary(most, ()))

    @cached_property
    def numbers(self) -> list[RingElement]:
        """The x as rational numbers, if there are any and they are such."""
        return list(map(rational_value, self.x or ())) if self.has_rational_x else []

    @cached_property
    def scale(self) -> RingElement:
        """The scaled x are the given ones times this. For many floats it is huge, and balls do without it."""
        if not self.numbers:
            return QQ.one()
        return ~self.numbers[0] if self.is_uniform else lcm([number.denominator() for number in self.numbers])

    @cached_property
    def _scaled(self) -> list[RingElement]:
        return [int(number * self.scale) for number in self.numbers] or list(self.x or ())

    def in_words(self) -> str:
        return "rate 1" if self.x is None else f"rates 1/x for x = {brief(self.x)}"

    def t_in_words(self) -> str:
        return f", with t = {self.t}" if self.t else ""

    def given(self, site: int) -> RingElement:
        return Integer(1) if self.x is None else self.x[site - 1]

    def scaled(self, site: int) -> RingElement:
        return 1 if self.x is None else self._scaled[site - 1]

    def bits_of_t(self) -> int:
        """Estimate by how many bits a weight grows with each power of t. A variable adds a whole coefficient."""
        return (max(self.a, self.b) - 1).bit_length() if isinstance(self.a, int) else 64

    @cached_property
    def bits_of_x(self) -> int:
        """Estimate the size of a scaled x, without making one."""
        if self.is_uniform:
            return 1
        denominators = {number.denominator() for number in self.numbers}
        common = lcm(denominators).nbits() if len(denominators) < 1000 else sum(d.nbits() for d in denominators) // 2
        return int(common + max((number.ceil().nbits() for number in self.numbers), default=64))

    def words(self, balls: int) -> int:
        """Estimate the mean size of the weights of the rows with up to so many balls."""
        return balls * (self.bits_of_x + balls * self.bits_of_t() // 2) // 128

    def words_of_degree(self, degree: int) -> int:
        """Estimate the mean size of polynomials in t of up to this degree."""
        return degree * self.bits_of_t() // 128

    def fractions(self) -> Parent:
        """Return the field of the quotients of weights, if the x are rational."""
        return QQ if self.is_rational else ZT.fraction_field()

    def value_of(self, fraction: RingElement) -> RingElement:
        return self.quotient(fraction.numerator(), fraction.denominator())

    def polynomials(self) -> Parent:
        """Return a ring of polynomials in one variable of our own, whose coefficients hold the weights."""
        return self.field[private_name("v", self.field)]

    def require_rational(self) -> None:
        if not _is_rational(self.t):
            raise ValueError("sampling needs a rational rate t")
        if not self.has_rational_x:
            raise ValueError("sampling needs rational rates, and some x is not rational")

    def _skips(self, free: int) -> list[RingElement]:
        """Return the weight of skipping each number of the free balls, and last their sum."""
        afford(words=free * (1 + free * self.bits_of_t() // 128))
        weights = [self.a**s * self.b ** (free - 1 - s) for s in range(free)]
        return [*weights, sum(weights)]

    def _gaussians(self, m: int) -> list[RingElement]:
        """Return b^(k (m - k)) times the t-binomial of m and k, for each k."""
        row: list[RingElement] = [1]
        for size in range(1, m + 1):
            row = [
                self.a**k * same + self.b ** (size - k) * less
                for k, (same, less) in enumerate(zip([*row, 0], [0, *row]))
            ]
        return row

    def pile_weight(self, size: int, count: int, site: int) -> RingElement:
        """Return the weight of putting ``count`` of ``size`` bosons on a site."""
        order = self.gaussians(size)[count] * self.b ** comb(count, 2) if self.a else 1
        return order * self.scaled(site) ** count

    def row_weight(self, row: Row) -> RingElement:
        if self.kind.fermionic:
            return prod([self.scaled(site) for site in row])
        weight = 1
        size = len(row)
        for site, count in Counter(row).items():
            weight *= self.pile_weight(size, count, site)
            size -= count
        return weight

    def elementary(self, most: int, without: Collection[int] = ()) -> list[RingElement]:
        """Return e_0, ..., e_most of the scaled x, perhaps with some sites left out."""
        if self.is_uniform:
            return [binomial(self.n - len(without), k) for k in range(most + 1)]
        afford(self.n * most * PYTHON, advice="Use fewer sites or particles")
        if len(without) > 2:
            return self._elementary(most, without)
        # Divide the product of all the 1 + x z by those of a few sites.
        sums = self._on_all_sites(most)[: self.n - len(without) + 1]
        for site in without:
            for k in range(1, len(sums)):
                sums[k] -= self.scaled(site) * sums[k - 1]
        return sums + [0] * (most + 1 - len(sums))

    def _elementary(self, most: int, without: Collection[int]) -> list[RingElement]:
        sums: list[RingElement] = [1] + [0] * most
        for site in range(1, self.n + 1):
            x = self.scaled(site)
            for k in range(min(site, most), 0, -1) if site not in without else ():
                sums[k] += x * sums[k - 1]
        return sums

    def row_totals(self, most: int, without: Collection[int] = ()) -> list[RingElement]:
        """Return the weight of all rows of each size up to ``most``, perhaps with some sites left out."""
        if self.kind.bosonic and self.is_uniform and not self.a:
            return [binomial(self.n - len(without) + k - 1, k) for k in range(most + 1)]
        if self.kind.bosonic and self.has_rational_x:
            words = self.words(most)
            afford(most * min(most, self.n) * (PYTHON + words), most * words, "Use fewer particles")
        e = self.elementary(most, without)
        if self.kind.fermionic:
            return e
        # The t-exponential generating function G has G(t z) = G(z) times the product of the 1 - x z.
        totals: list[RingElement] = [1]
        for m in range(1, most + 1):
            factor = 1
            total = 0
            for j in range(1, min(m, self.n) + 1):
                total += factor * self.b ** (m - j) * e[j] * totals[m - j]
                factor *= self.a ** (m - j) - self.b ** (m - j)
            totals.append(total)
        return totals

    def total_weight(self, rows: Iterable[tuple[int, int]]) -> RingElement:
        """Return the weight of all queues at the rates as given, for some row sizes and their numbers of rows."""
        rows = list(rows)
        totals = self.row_totals(max((size for size, _ in rows), default=0))

        def of_row(size: int) -> RingElement:
            return self.quotient(totals[size], self.b ** (comb(size, 2) * self.kind.bosonic)) / self.scale**size

        return product_of_powers(((of_row(size), count) for size, count in rows), self.field)

    def quotient(self, above: RingElement, below: RingElement) -> RingElement:
        """Divide two weights."""
        if self.is_rational:
            return self.field(Integer(above) / below)
        if not self.has_rational_x:
            return self.field(above) / nonzero_total(self.field(below))
        # Cancelling first removes the poles that are none, as at t = 1.
        common = ZT(above).gcd(ZT(below))
        at_t = substitution(self.t)
        denominator = self.field(at_t(ZT(below) // common))
        if denominator.is_zero():
            raise ValueError(f"t = {self.t} is a pole of this value")
        return self.field(at_t(ZT(above) // common)) / denominator

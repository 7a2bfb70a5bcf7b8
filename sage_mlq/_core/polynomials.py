"""Building Sage polynomials quickly, and moving them from ZZ[q] to the ring of the user's q."""

import gc
import mmap
from bisect import insort
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial, reduce
from itertools import accumulate, chain
from math import comb
from operator import itemgetter
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.polynomial.laurent_polynomial_ring import (
    LaurentPolynomialRing,
    LaurentPolynomialRing_generic,
    LaurentPolynomialRing_univariate,
)
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_element import MPolynomial_polydict
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polydict import ETuple, PolyDict
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_generic
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .costs import afford
from .exponents import SAFE_EXPONENT, largest_exponents, refuse_exponents
from .integers import shared_partition
from .options import refuse_above
from .partitions import arrangements, count_arrangements
from .types import Key, Parts, SymmetricFunction, Value

ZQ = PolynomialRing(ZZ, "q")
ZT = PolynomialRing(ZZ, "t")
ZQT = PolynomialRing(ZZ, "q,t")
QT = PolynomialRing(QQ, "q,t")

HEADROOM = 2**26  # bytes
POWER_COPIES = 32
# With more variables, copying the terms for each costs more than making each term once.
FEW_VARIABLES = 24


def has_characteristic_zero(ring: Parent) -> bool:
    """Sage does not know that of a quotient in several variables, which over a field is that of the field."""
    try:
        return bool(ring.characteristic() == 0)
    except NotImplementedError:
        is_quotient = isinstance(ring, QuotientRing_generic)
        return has_characteristic_zero(ring.base_ring()) and (not is_quotient or ring.base_ring().is_field())


def from_coefficients(coefficients: list[int]) -> Polynomial:
    return ZQ.element_class(ZQ, coefficients, False)


def _bits(number: RingElement) -> int:
    """Estimate how many bits each further power of a number gains."""
    if isinstance(number, (Integer, Rational)):
        return max(0, (number.height() if isinstance(number, Rational) else abs(number)).nbits() - 1)
    if isinstance(number, NumberFieldElement):
        coordinates = [c for c in number.list() if c]
        return max(map(_bits, coordinates), default=0) + (len(coordinates) > 1)
    return 0


def words_at(value: RingElement, degree: int, is_power: bool = False) -> int:
    """
    Estimate the words for a polynomial of this degree at a value, or with ``is_power`` for its highest power alone.

    A word for each 32 bits allows for one copy.
    """
    ring = value.parent()
    if isinstance(ring, FractionField_generic):
        return max(words_at(side, degree, is_power) for side in (value.numerator(), value.denominator()))
    is_polynomial = isinstance(value, (Polynomial, MPolynomial)) or isinstance(ring, LaurentPolynomialRing_generic)
    if not (is_polynomial and (terms := terms_in(value))):
        return 1 + degree * _bits(value) // 32
    # In one variable Sage stores each coefficient up to the last, from the constant or from the first Laurent term.
    is_dense = isinstance(value, Polynomial) or isinstance(ring, LaurentPolynomialRing_univariate)
    exponents = [*terms] if is_power and not isinstance(value, Polynomial) else [*terms, (0,) * ring.ngens()]
    places = prod(degree * (max(column) - min(column)) + 1 for column in zip(*exponents))
    count = places if is_dense else min(places, comb(degree + len(exponents) - 1, degree))
    multinomials = degree * (len(terms) - 1).bit_length() // 32 if has_characteristic_zero(ring) else 0
    # Different powers of a coefficient are added up only where they stand at one place.
    each = max(words_at(c, degree, is_power or places > 1) for c in terms.values())
    return int(count * (each + multinomials))


def _words_of_values(q: RingElement) -> Callable[[Polynomial], int]:
    """A value is a power of q times a polynomial with a constant term, and either may be the larger."""
    words = cache(partial(words_at, q))
    return lambda p: max(words(p.degree(), True), words(p.degree() - p.valuation())) if p else 1


def refuse_values(words: int) -> None:
    afford(words=words, advice="Leave the parameter a variable, or use a smaller one")


def refuse_powers(*powers: tuple[RingElement, int], copies: int = POWER_COPIES) -> None:
    """One power is a single operation, which no interrupt can end, and needs several times its size on the way."""
    refuse_exponents(*powers)
    refuse_values(copies * max(words_at(value, abs(int(exponent)), True) for value, exponent in powers))


def raised(value: RingElement, exponent: int) -> RingElement:
    """Return a power of a value that may be 0. Sage 9.5 has no 0^0 among polynomials over a finite ring."""
    return value**exponent if exponent else value.parent().one()


def checked_power(value: RingElement, exponent: int, copies: int = POWER_COPIES) -> RingElement:
    """Return a power whose exponent, or whose base, comes from the user."""
    refuse_powers((value, exponent), copies=copies)
    return raised(value, exponent)


def substitution(q: RingElement) -> Callable[[RingElement], RingElement]:
    """Return the map from ZZ[q] that sends the generator to ``q``, avoiding Horner's rule where it can."""
    ring = q.parent()
    if isinstance(q, Integer) and abs(q) <= 1:
        return lambda p: p(q)
    if isinstance(q, Polynomial) and q == ring.gen():
        if ring.base_ring() is QQ and not ring.is_sparse():
            # Only the element class knows that FLINT can do this directly.
            return partial(ring.element_class, ring)
        return lambda p: p if p.parent() is ring else ring(p.list())
    if isinstance(ring, MPolynomialRing_base) and q in ring.gens():
        unit = q.exponents()[0]
        power = cache(unit.emul)
        return lambda p: ring({power(e): c for e, c in enumerate(p.list()) if c})
    if isinstance(ring, FractionField_generic) and q.denominator() == 1:
        inner = substitution(q.numerator())
        one = ring.ring().one()
        return lambda p: lowest_terms(ring, inner(p), one)
    is_inverse = (
        isinstance(ring, FractionField_generic) and q.numerator() == 1 and q.denominator() in ring.ring().gens()
    )
    # Modulo a prime the leading coefficient may vanish, and the fraction below would not be reduced.
    if is_inverse and has_characteristic_zero(ring):
        inner = substitution(q.denominator())
        power = cache(q.denominator().__pow__)
        return lambda p: lowest_terms(ring, inner(p.reverse()), power(max(0, p.degree())))

    # Sage's own evaluation fails for Laurent polynomials over some towers, and for the fractions of a quotient ring.
    is_awkward = isinstance(ring, LaurentPolynomialRing_generic) or (
        isinstance(ring, FractionField_generic) and isinstance(ring.ring(), QuotientRing_generic)
    )
    steepness = max(largest_exponents(q).values(), default=0)
    words = _words_of_values(q)

    def by_horners_rule(p: Polynomial) -> RingElement:
        if p.degree() < 1:
            return ring(p[0])
        if steepness * p.degree() >= SAFE_EXPONENT:
            refuse_exponents((q, p.degree()))
        refuse_values(words(p))
        if is_awkward:
            return reduce(lambda total, c: total * q + c, map(ring, reversed(p.list())))
        return ring(p(q))

    return by_horners_rule


def substituted(terms: Mapping[Parts, Polynomial], q: RingElement) -> dict[Parts, RingElement]:
    """Evaluate many polynomials, unless their values together would not fit."""
    if words_at(q, 32) > 33:
        for words in accumulate(map(_words_of_values(q), terms.values())):
            refuse_values(words)
    at_q = substitution(q)
    with bulk():
        return {parts: at_q(value) for parts, value in with_headroom(terms.items())}


def lowest_terms(field: FractionField_generic, above: RingElement, below: RingElement) -> RingElement:
    """Make a fraction that is known to be reduced, without the greatest common divisor."""
    return field._element_class(field, above, below, False, False)


def divided(above: RingElement, below: RingElement) -> RingElement:
    """Divide in one ring. Where Sage's greatest common divisor fails, as in some towers, nothing cancels."""
    try:
        return above / below
    except (TypeError, ValueError, ArithmeticError):
        field = above.parent()
        if not (isinstance(field, FractionField_generic) and below):
            raise
        return lowest_terms(field, above.numerator() * below.denominator(), above.denominator() * below.numerator())


def is_field(ring: Parent) -> bool:
    """Sage cannot tell of each quotient ring."""
    try:
        return bool(ring.is_field())
    except NotImplementedError:
        return False


def x_ring(base: Parent, n: int) -> MPolynomialRing_base:
    """Return the ring that Sage's ``expand(n)`` uses."""
    advice = "Leave out n, or use fewer variables"
    # Making a ring checks and stores each name, and each generator.
    afford(words=1000 * n, advice=advice)
    # Singular keeps a monomial of n exponents for each variable, and ends the process if they do not fit.
    if n > 1000 and not isinstance(PolynomialRing(base, 2, "x").one(), MPolynomial_polydict):
        afford(words=4 * n**2, advice=advice)
        require_headroom(16 * n**2)
    try:
        return PolynomialRing(base, n, "x")
    except AttributeError as error:
        # Sage 9.5 asks the base ring for methods that some rings lack.
        raise TypeError(f"this Sage has no polynomials over {base}") from error


def converts_slowly(ring: MPolynomialRing_base) -> bool:
    """Singular rebuilds a rational function term by term, and takes a greatest common divisor."""
    return isinstance(ring.base_ring(), FractionField_generic) and not isinstance(ring.one(), MPolynomial_polydict)


def polynomial(ring: MPolynomialRing_base, terms: dict[ETuple, RingElement]) -> MPolynomial:
    """Return the polynomial with these terms, whose coefficients are nonzero and lie in the base ring."""
    one = ring.one()
    if isinstance(one, MPolynomial_polydict):
        # The ring itself would convert and test each coefficient again.
        return type(one)(ring, PolyDict(terms))
    if not ring.ngens():
        return ring(sum(terms.values()))
    if not converts_slowly(ring):
        return ring(terms)
    sharing: defaultdict[int, list[ETuple]] = defaultdict(list)
    for exponents, value in terms.items():
        sharing[id(value)].append(exponents)

    # A product of two known monomials is several times as cheap as a new one.
    middle = ring.ngens() // 2
    half = cache(lambda start, exponents: prod(map(pow, ring.gens()[start:], exponents), one))

    def monomial(exponents: ETuple) -> MPolynomial:
        powers = tuple(exponents)
        return half(0, powers[:middle]) * half(middle, powers[middle:])

    def part(group: list[ETuple]) -> MPolynomial:
        if len(group) == 1:
            return ring({group[0]: terms[group[0]]})
        # Calling the ring on a coefficient would match its variables with those of the ring by name.
        constant = ring({ETuple({}, ring.ngens()): terms[group[0]]})
        return constant * balanced_sum(map(monomial, group), ring.zero())

    return balanced_sum(map(part, sharing.values()), ring.zero())


def _from_pairs(
    ring: MPolynomialRing_base, leading: Iterable[Parts], pairs: Iterable[tuple[Parts, RingElement]]
) -> MPolynomial:
    """No exponent in the ``pairs`` is higher than all those in ``leading``."""
    if (highest := max(chain.from_iterable(leading), default=0)) >= SAFE_EXPONENT:
        refuse_exponents((ring.gen(), highest))
    with bulk():
        return polynomial(ring, {ETuple(exponents): value for exponents, value in with_headroom(pairs, 256)})


def _divided(laurent: Parent, value: MPolynomial, power: int) -> MPolynomial:
    """A ring of Laurent polynomials would convert all the terms of a dictionary in one long operation."""
    return laurent(value) * laurent.monomial(*[-power] * laurent.ngens())


def from_terms(ring: MPolynomialRing_base, terms: Mapping[Parts, RingElement]) -> MPolynomial:
    """As :func:`polynomial`, from plain exponents and coefficients that may be 0, in a Laurent ring too."""
    if not isinstance(ring, MPolynomialRing_base):
        if not hasattr(next(iter(ring.one().dict())), "__len__"):
            return ring({power: value for (power,), value in terms.items() if value})
        lacking = -min((power for exponents in terms for power in exponents), default=0)
        raised = {tuple(power + lacking for power in exponents): value for exponents, value in terms.items()}
        return _divided(ring, from_terms(ring.polynomial_ring(), raised), lacking)
    return _from_pairs(ring, terms, ((exponents, value) for exponents, value in terms.items() if value))


def terms_in(polynomial: RingElement) -> dict[Parts, RingElement]:
    """Return the coefficients of a polynomial, Laurent or not, by plain exponents."""
    if isinstance(polynomial, MPolynomial) and polynomial.degree() >= SAFE_EXPONENT:
        refuse_exponents((polynomial, 1))
    if isinstance(polynomial, Polynomial) and not polynomial.parent().is_sparse():
        # Sage first lists all the coefficients, with the zeros.
        afford(words=10 * polynomial.degree(), advice="Use a sparse ring, or one in several variables")
    terms = polynomial.dict().items()
    return {tuple(map(int, powers)) if hasattr(powers, "__len__") else (int(powers),): c for powers, c in terms}


def over_monomial(value: MPolynomial, power: int) -> MPolynomial:
    """Divide by this power of each variable, in the ring of Laurent polynomials."""
    ring = value.parent()
    if not ring.ngens():
        return value
    try:
        laurent = LaurentPolynomialRing(ring.base_ring(), ring.ngens(), ring.variable_names())
    except NotImplementedError as error:
        cause = f"this Sage cannot tell whether {ring.base_ring()} is one"
        raise TypeError(f"Laurent polynomials need an integral domain, and {cause}") from error
    return _divided(laurent, value, power)


def nonzero(vector: Mapping[Key, RingElement]) -> dict[Key, RingElement]:
    return {key: value for key, value in vector.items() if value}


def add_multiple(total: dict[Key, RingElement], terms: Iterable[tuple[Key, RingElement]], factor: RingElement) -> None:
    for key, value in terms:
        total[key] = total[key] + factor * value if key in total else factor * value


def combination(
    vector: Mapping[Parts, RingElement], expansion: Callable[[Parts], dict[Key, RingElement]]
) -> dict[Key, RingElement]:
    """Extend an expansion linearly. It must make a new dictionary each time, since the sum may start from one."""
    total: dict[Key, RingElement] = {}
    for shape, factor in vector.items():
        if factor.is_one() and not total:
            total = expansion(shape)
        else:
            add_multiple(total, expansion(shape).items(), factor)
    return total


def by_leading_terms(
    terms: Mapping[Parts, RingElement],
    expand: Callable[[Parts], Iterable[tuple[Parts, RingElement]]],
    order: Callable[[Parts], Parts | tuple[Parts, ...]] = tuple,
) -> dict[Parts, RingElement]:
    """
    Pass to a basis in which ``expand`` gives each element as its own index plus terms that come earlier in ``order``.

    Taking off one leading term at a time expands only the elements that are in the answer.
    """
    rest = dict(terms)
    waiting = sorted((order(index), index) for index in rest)
    found = {}
    while waiting:
        _, index = waiting.pop()
        if not (value := rest.pop(index)):
            continue
        found[index] = value
        for lower, coefficient in expand(index):
            if lower in rest:
                rest[lower] -= value * coefficient
            elif lower != index:
                rest[lower] = -value * coefficient
                insort(waiting, (order(lower), lower))
    return found


def balanced_sum(values: Iterable[Value], zero: Value) -> Value:
    """Add in a balanced tree, since each sum of polynomials copies both."""
    sums: list[Any] = []
    for count, value in enumerate(values, 1):
        sums.append(value)
        while count % 2 == 0:
            count //= 2
            sums.append(sums.pop() + sums.pop())
    return sum(reversed(sums[:-1]), sums[-1]) if sums else zero


def _variable_by_variable(ring: MPolynomialRing_base, dominant: Mapping[Parts, RingElement]) -> MPolynomial:
    """Each step has a polynomial in the later variables, for each partition that is left for the earlier ones."""
    constant = ETuple({}, ring.ngens())
    level = {parts: ring({constant: value}) for parts, value in dominant.items()}
    for earlier, variable in reversed(list(enumerate(ring.gens()))):
        terms: defaultdict[Parts, list[tuple[int, MPolynomial]]] = defaultdict(list)
        for parts, value in level.items():
            for place, power in enumerate((*parts, 0)[: earlier + 1]):
                if not place or power != parts[place - 1]:
                    terms[parts[:place] + parts[place + 1 :]].append((power, value))
        level = {}
        for rest, own in with_headroom(terms.items(), 1):
            # Each sum copies the total so far, so the high powers come first, which have the fewest terms.
            level[rest] = ring.zero()
            for power, value in sorted(own, key=itemgetter(0), reverse=True):
                level[rest] = level[rest].add_m_mul_q(variable**power, value)
    return level.get((), ring.zero())


def symmetric_polynomial(ring: MPolynomialRing_base, dominant: Mapping[Parts, RingElement]) -> MPolynomial:
    """Return the symmetric polynomial with these coefficients at the partitions."""
    n = ring.ngens()
    dominant = nonzero(dominant)
    refuse_monomials(sum(count_arrangements(parts, n) for parts in dominant))
    is_singular = not (isinstance(ring.one(), MPolynomial_polydict) or converts_slowly(ring))
    if is_singular and 2 < n <= FEW_VARIABLES and max(map(sum, dominant), default=0) < SAFE_EXPONENT:
        return _variable_by_variable(ring, dominant)
    pairs = ((each, c) for parts, c in dominant.items() for each in arrangements(parts + (0,) * (n - len(parts))))
    return _from_pairs(ring, dominant, pairs)


def in_basis(basis: Parent, terms: Iterable[tuple[Parts, RingElement]]) -> SymmetricFunction:
    """Return the symmetric function with these coefficients, which lie in its base ring."""
    with bulk():
        values = {shared_partition(parts): value for parts, value in terms if value}
    return basis._from_dict(values, remove_zeros=False)


def plain_terms(element: SymmetricFunction) -> dict[Parts, RingElement]:
    """Return the coefficients of an element of any basis, by indices of Python's integers."""
    return {tuple(map(int, index)): value for index, value in element.monomial_coefficients(copy=False).items()}


def refuse_monomials(count: int, at_least: bool = False) -> None:
    advice = "Use fewer variables, or leave out n for a symmetric function"
    refuse_above("max_list", count, "monomials", advice, at_least)


@contextmanager
def bulk() -> Iterator[None]:
    """Build many objects, without the cycle collector walking Sage's whole heap."""
    enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()


def require_headroom(size: int = HEADROOM) -> None:
    """Raise while memory is still left: FLINT and GMP abort the process when an allocation fails."""
    try:
        mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS).close()
    except OSError:
        raise MemoryError("too little memory is left to go on") from None


def with_headroom(values: Iterable[Value], every: int = 32) -> Iterator[Value]:
    for count, value in enumerate(values, 1):
        if count % every == 0:
            require_headroom()
        yield value

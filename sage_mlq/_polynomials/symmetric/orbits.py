"""Reading a symmetric polynomial. An *orbit* is the monomials whose exponents rearrange one partition."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from string import digits

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import PYTHON, afford
from ..._core.input.approximations import is_finite
from ..._core.input.cancelling import Sums
from ..._core.partitions import arrangements, count_arrangements
from ..._core.polynomials import converts_slowly, polynomial, terms_in
from ..._core.types import Parts

Terms = dict[Parts, RingElement]
# It makes the exception for a polynomial that is not symmetric, from the message.
Refusal = Callable[[str], Exception]

# What one term costs, besides its exponents.
TERM_STEPS = 50 * PYTHON
TERM_WORDS = 30


def _shape(exponents: Parts) -> Parts:
    return tuple(sorted(filter(None, exponents), reverse=True))


def _monomial(ring: Parent, exponents: Parts) -> str:
    powers = zip(ring.variable_names(), exponents)
    return "*".join(name if power == 1 else f"{name}^{power}" for name, power in powers if power)


def _advice_on_parameters(ring: Parent) -> str:
    names = ring.variable_names()
    if len({name.rstrip(digits) for name in names}) == 1:
        return ""
    advice = f". All of {', '.join(names)} count as variables, so a parameter belongs in the base ring"
    parameters = ",".join(name for name in names if name in ("q", "t"))
    variables = ",".join(name for name in names if name not in ("q", "t"))
    return f"{advice}, as in f.base_ring()['{parameters}']['{variables}'](f)" if parameters and variables else advice


def _asymmetry(f: RingElement, first: Parts, second: Parts) -> str:
    ring = f.parent()
    return (
        f"f is not symmetric: {_monomial(ring, first)} has the coefficient {f[first]}, "
        f"but {_monomial(ring, second)} has the coefficient {f[second]}{_advice_on_parameters(ring)}"
    )


def _terms_by_guessing(f: MPolynomial, refusal: Refusal) -> Terms:
    """Singular takes long to hand over a fraction. So ask for one in each orbit, and let it compare the others."""
    firsts: dict[Parts, tuple[Parts, RingElement]] = {}
    guess = {}
    for powers in f.exponents():
        exponents = tuple(powers)
        if (shape := _shape(exponents)) not in firsts:
            firsts[shape] = exponents, f[exponents]
        guess[powers] = firsts[shape][1]
    if difference := f - polynomial(f.parent(), guess):
        other = tuple(difference.exponents()[0])
        raise refusal(_asymmetry(f, firsts[_shape(other)][0], other))
    return {tuple(powers): value for powers, value in guess.items()}


def _by_orbit(f: RingElement, refusal: Refusal) -> dict[Parts, Terms]:
    ring = f.parent()
    size, n = int(f.number_of_terms()), int(ring.ngens())
    afford(size * (TERM_STEPS + PYTHON * n), size * (TERM_WORDS + n), "Use fewer variables")
    is_slow = isinstance(f, MPolynomial) and converts_slowly(ring)
    found: defaultdict[Parts, Terms] = defaultdict(dict)
    for exponents, value in (_terms_by_guessing(f, refusal) if is_slow else terms_in(f)).items():
        shape = _shape(exponents)
        if shape and shape[-1] < 0:
            raise ValueError(
                f"f has the monomial {_monomial(ring, exponents)}, and no Schur polynomial has a negative power. "
                "Multiply f by a power of the product of its variables. "
                "For the characters in a set of type C, use classical().character()"
            )
        found[shape][exponents] = value
    return found


def orbits(f: RingElement, sums: Sums, refusal: Refusal) -> Iterator[tuple[list[Parts], RingElement]]:
    """Yield the exponents of each orbit in a polynomial, and the coefficient that they share."""
    ring = f.parent()
    for shape, terms in _by_orbit(f, refusal).items():
        # An orbit with a gap has the coefficient 0, with which intervals around 0 agree.
        is_whole = len(terms) == count_arrangements(shape, ring.ngens())
        first = max(terms) if is_whole else next(each for each in arrangements(max(terms)) if each not in terms)
        common = terms.get(first, ring.base_ring().zero())
        for exponents, value in terms.items():
            if not (sums.is_plain or is_finite(value)):
                raise ValueError(f"the coefficient {value} of {_monomial(ring, exponents) or 1} is not finite")
            if not sums.agree(common, value):
                raise refusal(_asymmetry(f, exponents, first))
        if is_whole:
            yield list(terms), common

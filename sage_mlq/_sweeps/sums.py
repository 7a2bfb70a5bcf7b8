"""A generating function, from the counts or the weights that a sweep has collected."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing, LaurentPolynomialRing_univariate
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polydict import ETuple
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._core.input.choosing import choose
from .._core.input.inexact import Centres, any_parameters, stand_ins
from .._core.input.layers import names_of
from .._core.input.maps import into
from .._core.input.parameters import read_pair, read_q, scalar
from .._core.interrupts import interruptible
from .._core.polynomials import (
    QT,
    ZQ,
    ZQT,
    from_terms,
    over_monomial,
    raised,
    refuse_powers,
    refuse_values,
    words_at,
    x_ring,
)
from .._core.types import Parts, Scalar
from .terms import Terms, Weights

# The exponents of the x, those of q or of q and t, and a count or a weight.
Summand = tuple[ETuple, Parts, RingElement]


def _lowest(summands: Sequence[Summand], count: int) -> list[int]:
    return [min((powers[i] for _, powers, _ in summands), default=0) for i in range(count)]


def _with_inverses(ring: Parent, values: Sequence[RingElement], summands: Sequence[Summand]) -> Parent:
    """Return the ring that holds the negative powers of q and t that occur."""
    for name, value, lowest in zip("qt", values, _lowest(summands, len(values))):
        if lowest < 0:
            if value.is_zero():
                raise ValueError(f"the statistic has negative values, so {name} must not be 0")
            try:
                ring = (~into(ring, value)).parent()
            except (ArithmeticError, TypeError):
                raise ValueError(f"the statistic has negative values, but {name} has no inverse in {ring}") from None
    return ring


def _refuse_gaps(values: Sequence[RingElement], summands: Sequence[Summand]) -> None:
    """A Laurent polynomial in one variable holds all the coefficients between its lowest and its highest power."""
    added = defaultdict(list)
    for content, powers, _ in summands:
        added[content].append(powers)
    gaps = ([max(column) - min(column) for column in zip(*powers)] for powers in added.values())
    for value, own in zip(values, zip(*gaps)):
        refuse_values(words_at(value, max(own)))


def _coefficients(
    ring: Parent, values: Sequence[RingElement], summands: Sequence[Summand]
) -> dict[ETuple, RingElement]:
    values = [into(ring, value) for value in values]
    if values:
        highest = [max((abs(powers[i]) for _, powers, _ in summands), default=0) for i in range(len(values))]
        refuse_powers(*zip(values, highest), copies=1)
        if isinstance(ring, LaurentPolynomialRing_univariate):
            _refuse_gaps(values, summands)
    monomial = cache(lambda powers: prod(map(raised, values, powers), ring.one()))
    found: dict[ETuple, RingElement] = {}
    for content, powers, count in summands:
        found[content] = found.get(content, 0) + count * monomial(powers)
    return found


def _sum_at(values: Sequence[RingElement], are_variables: bool, summands: Sequence[Summand], n: int) -> MPolynomial:
    if are_variables and min(_lowest(summands, len(values))) < 0:
        values = LaurentPolynomialRing(ZZ, ",".join("qt"[: len(values)])).gens()
    ring = _with_inverses(values[0].parent(), values, summands)
    return from_terms(x_ring(ring, n), _coefficients(ring, values, summands))


@interruptible
@any_parameters
def _sum_in_q(summands: Sequence[Summand], n: int, q: Scalar | None) -> MPolynomial:
    return _sum_at([read_q(q)], q is None, summands, n)


@interruptible
@any_parameters
def _sum_in_q_and_t(summands: Sequence[Summand], n: int, q: Scalar | None, t: Scalar | None) -> MPolynomial:
    return _sum_at(read_pair(q, t), q is None and t is None, summands, n)


@interruptible
def _weighted_sum(
    summands: Sequence[Summand], n: int, rings: Sequence[Parent], parameters: Mapping[str, Scalar | None]
) -> MPolynomial:
    """The weights came from ``rings``. Of q and t, ``parameters`` has those whose powers the statistic gives."""
    given = {name: scalar(value, name) for name, value in parameters.items() if value is not None}
    left_out = [name for name in parameters if name not in given]
    usual = [ZQT, QT.fraction_field()] if "t" in parameters else [ZQ]
    chosen = choose("the weights, q and t", rings or [ZZ], list(given.values()), left_out, usual)
    ring = chosen.target
    names = {name for _, _, weight in summands for name in names_of(weight)}
    if shared := names.intersection(x_ring(ZZ, n).variable_names()):
        raise ValueError(
            f"the weights or their ring have the variable {min(shared)}, which would print like that of x^M but "
            "differ from it. Give it another name, or add whole terms with map_reduce"
        )
    values = [given[name] if name in given else chosen.variable(name) for name in parameters]
    exact = stand_ins(values or [ZZ.one()], ring, [weight for _, _, weight in summands])
    if isinstance(exact, Centres):
        ring, lifted = exact.exact, exact.lifted
    else:
        lifted = chosen
    values = list(map(lifted, values))
    ring = _with_inverses(ring, values, summands)
    inside = [(content, powers, into(ring, lifted(weight))) for content, powers, weight in summands]
    found = _coefficients(ring, values, inside)
    if isinstance(exact, Centres):
        ring = exact.rounded(ring.one()).parent()
        found = {content: exact.rounded(value) for content, value in found.items()}
    return from_terms(x_ring(ring, n), found)


def _has_pairs(counts: Weights, t: Scalar | None) -> bool:
    examples = {isinstance(powers, tuple): powers for _, powers, *_ in counts}
    if len(examples) == 2:
        raise ValueError(
            f"the statistic gives the pair {examples[True]} for one queue and the number {examples[False]} for another"
        )
    if t is not None and False in examples:
        raise ValueError("t was given, but the statistic gives no pair, and so no power of t")
    return True in examples or t is not None


def polynomial_of(counts: Weights, terms: Terms, q: Scalar | None, t: Scalar | None, has_powers: bool) -> MPolynomial:
    """Without ``has_powers`` there was no statistic, and the weights are the whole coefficients."""
    width = max((key[2] for key in counts), default=0) if terms.variables is None else terms.variables
    lacking = max((letters.count(letter) for letters, *_ in counts for letter in letters if letter < 0), default=0)
    parameters = {"q": q, "t": t} if _has_pairs(counts, t) else {"q": q} if has_powers else {}

    @cache
    def content(letters: Parts) -> ETuple:
        exponents = Counter(dict.fromkeys(range(width), lacking) if lacking else {})
        for letter in letters:
            exponents[abs(letter) - 1] += 1 if letter > 0 else -1
        return ETuple(dict(+exponents), width)

    summands = [
        (content(letters), powers if isinstance(powers, tuple) else (powers,), count)
        for (letters, powers, *_), count in counts.items()
    ]
    rings = [key[3] for key in counts if len(key) == 4]
    if rings or not has_powers:
        total = _weighted_sum(summands, width, rings, parameters)
    else:
        total = _sum_in_q_and_t(summands, width, q, t) if "t" in parameters else _sum_in_q(summands, width, q)
    return over_monomial(total, lacking) if lacking or terms.has_inverses else total

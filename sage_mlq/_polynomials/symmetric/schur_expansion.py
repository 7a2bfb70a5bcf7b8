"""The Schur expansion of a symmetric polynomial in any number of variables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import compress, count

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement, parent
from sage.symbolic.ring import SR

from ..._core.input.cancelling import Sums
from ..._core.input.checks import brief
from ..._core.input.layers import number_in
from ..._core.input.parameters import scalar
from ..._core.input.towers import POLYNOMIAL_RINGS
from ..._core.interrupts import interruptible
from ..._core.notices import warn
from ..._core.partitions import trimmed
from ..._core.polynomials import bulk, in_basis
from ..._core.types import Parts, Scalar, SymmetricFunction
from .orbits import Refusal, orbits
from .rings import schur_basis


def _straightened(exponents: Parts) -> tuple[Parts, int]:
    """Return the shape and the sign of the Schur function of any exponents. The sign is 0 if that vanishes."""
    length = max(compress(count(1), exponents), default=0)
    if length > sum(exponents):
        return (), 0
    shifted = [power - row for row, power in enumerate(exponents[:length])]
    if len(set(shifted)) < length:
        return (), 0
    inversions = sum(earlier < later for row, later in enumerate(shifted) for earlier in shifted[:row])
    return trimmed(value + row for row, value in enumerate(sorted(shifted, reverse=True))), (-1) ** inversions


def _in_schur(orbit: Iterable[Parts]) -> Iterator[tuple[Parts, int]]:
    """Expand a monomial symmetric polynomial. Only integers meet here, so what cancels leaves no trace."""
    counts: Counter[Parts] = Counter()
    for shape, sign in map(_straightened, orbit):
        counts[shape] += sign
    return ((shape, multiple) for shape, multiple in counts.items() if multiple)


def _constant(f: object) -> RingElement:
    """Read a number. Anything else might be meant as a function of its variables."""
    try:
        value = None if isinstance(f, IndexedFreeModuleElement) else scalar(f, "f")
    except TypeError:
        value = None
    if value is None or number_in(value) is None or (value.parent() is SR and value.variables()):
        raise TypeError(f"f must be a number or an element of a polynomial ring, but {brief(f)} lies in {parent(f)}")
    return value


def in_schur_functions(f: MPolynomial | Polynomial | Scalar, refusal: Refusal) -> SymmetricFunction:
    ring = parent(f)
    if not isinstance(ring, POLYNOMIAL_RINGS):
        constant = _constant(f)
        return in_basis(schur_basis(constant.parent()), [((), constant)])
    sums = Sums(ring.base_ring())
    summands = defaultdict(list)
    with bulk():
        for orbit, value in orbits(f, sums, refusal):
            for shape, multiple in _in_schur(orbit):
                summands[shape].append((multiple, value))
    terms = [(shape, sums.total(each)) for shape, each in summands.items()]
    if sums.has_dropped:
        warn("terms no larger than the rounding errors in f are left out; exact coefficients tell whether they are 0")
    return in_basis(schur_basis(ring.base_ring()), terms)


@interruptible
def schur_expansion(f: MPolynomial | Polynomial | Scalar) -> SymmetricFunction:
    r"""
    Return the expansion of a symmetric polynomial in `n` variables in the Schur functions of at most `n` rows.

    This undoes Sage's ``expand(n)``, except for the shapes of more rows, whose Schur polynomials are 0.

    Floats that differ only in their last bits count as equal, and a term that is no larger than the rounding errors in
    ``f`` is left out, with a warning. A coefficient that is much smaller than those of ``f`` has fewer correct digits.

    ALGORITHM: By Jacobi's formula `s_\lambda = a_{\lambda + \delta} / a_\delta`, each monomial `x^\alpha` of ``f`` adds
    its coefficient, with a sign, at the shape for which `\lambda + \delta` rearranges `\alpha + \delta`.

    INPUT:

    - ``f`` -- a symmetric polynomial, or a number; all generators of its ring are variables, so parameters such as `q`
      belong in the base ring

    OUTPUT: a symmetric function in the Schur basis, over the base ring of ``f``

    EXAMPLES::

        sage: from sage_mlq import MultilineQueues, q_whittaker, schur_expansion
        sage: schur_expansion(q_whittaker([3], 2))
        (q^2+q)*s[2, 1] + s[3]
        sage: schur_expansion(MultilineQueues([2, 1], 3).generating_function(lambda M: M.maj()))
        q*s[1, 1, 1] + s[2, 1]
        sage: x, y = polygens(ZZ, 'x,y')
        sage: schur_expansion(x^3 + y^3 + 2)
        2*s[] - s[2, 1] + s[3]

    .. SEEALSO:: :func:`negative_part`, :func:`schur_polynomial`
    """
    return in_schur_functions(f, ValueError)

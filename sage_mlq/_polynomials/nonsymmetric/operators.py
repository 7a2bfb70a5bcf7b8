"""The operators of Demazure, Hecke and Cherednik: their input, and the ring of their results."""

from functools import partial
from typing import TypeAlias

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import parent
from sage.structure.parent import Parent

from ..._core.input import checks
from ..._core.input.choosing import has_variable
from ..._core.input.parameters import read_in, scalar
from ..._core.input.towers import POLYNOMIAL_RINGS
from ..._core.interrupts import interruptible
from ..._core.polynomials import from_terms, plain_terms, terms_in
from ..._core.types import Scalar
from ..conversion.vectors import exactly
from ..operators.arguments import Parameters
from .arithmetic import Operator
from .bases import PolynomialBasis
from .hecke import Action, demazure
from .letters import LettersLike, read_letters
from .recursion import Terms

Function: TypeAlias = MPolynomial | IndexedFreeModuleElement


def _ring_of(f: object) -> Parent:
    ring = parent(f)
    if isinstance(ring, PolynomialBasis):
        return ring.polynomial_ring()
    if not isinstance(ring, POLYNOMIAL_RINGS):
        raise TypeError(
            f"f must be a polynomial, Laurent or not, in finitely many variables, or an element of a nonsymmetric "
            f"basis, but {checks.brief(f)} lies in {ring}"
        )
    return ring


def _on_polynomial(
    operator: Operator, f: MPolynomial, q: Scalar | None, t: Scalar | None, has_q: bool, divides: bool
) -> MPolynomial:
    ring = f.parent()
    for name, value in {"t": t, "q": q}.items():
        if name in ring.variable_names() and (value is None or has_variable(scalar(value, name).parent(), name)):
            raise ValueError(
                f"{name} is one of the variables of f, on which the operator acts; make it one of the base ring"
            )
    terms = terms_in(f)
    given = Parameters([ring.base_ring()], list(terms.values()), q, t, has_q)
    found = exactly(given.exact, given.field, partial(operator, Action(given.point)), given.vector(terms))
    if not divides and (whole := given.without_fractions(found)) is not None:
        return from_terms(ring.change_ring(given.ring), whole)
    return from_terms(ring.change_ring(given.field), found)


def _apply(operator: Operator, f: Function, q: Scalar | None, t: Scalar | None, has_q: bool, divides: bool) -> Function:
    def checked(action: Action, vector: Terms) -> Terms:
        if divides and not action.t:
            raise ValueError("t must not be 0, since this operator divides by it")
        return operator(action, vector)

    basis = f.parent()
    if not isinstance(basis, PolynomialBasis):
        return _on_polynomial(checked, f, q if has_q else 0, t, has_q, divides)
    q = basis.q if q is None else q
    t = basis.t if t is None else t
    base = basis.base_ring()
    if all(
        given is own or read_in(base, name, given) == own for name, given, own in (("q", q, basis.q), ("t", t, basis.t))
    ):
        arithmetic = basis._arithmetic
        # The rules hold for polynomials that vary with q. A term of one that vanishes at q = 0 may meet a power of 1/q.
        is_limit = has_q and not arithmetic.point.q and any(min(mu) < 0 for mu in f.support())
        route = arithmetic.by_monomials if is_limit else arithmetic.by_rule
        return basis._element(basis._apply(partial(route, checked), plain_terms(f)))
    return basis(_on_polynomial(checked, f.expand(), q, t, has_q, divides))


@interruptible
def demazure_operator(i: LettersLike, f: Function, atom: bool = False) -> Function:
    r"""
    Apply the Demazure operator `\pi_i f = (x_i f - x_{i+1} s_i f) / (x_i - x_{i+1})`.

    It takes the key polynomial of an index that descends at `i` to that of the swapped index.

    INPUT:

    - ``i`` -- from 1 to `n - 1`; the operator acts on the `i`-th variable and the next, so 1 means ``x0`` and ``x1``.
      It may also be a word, whose first letter acts first, so that ``[1, 2]`` gives `\pi_2 \pi_1 f`; or a permutation,
      which stands for its ``reduced_word``
    - ``f`` -- a polynomial or a Laurent polynomial in `n` variables, or an element of a nonsymmetric basis
    - ``atom`` -- whether to apply `\pi_i - 1`, which does the same for the Demazure atoms (default: ``False``)

    OUTPUT: an element of the parent of ``f``

    EXAMPLES::

        sage: from sage_mlq import demazure_operator
        sage: x0, x1 = polygens(ZZ, 'x0,x1')
        sage: demazure_operator(1, x0^2), demazure_operator(1, x0^2, atom=True)
        (x0^2 + x0*x1 + x1^2, x0*x1 + x1^2)
        sage: x, y, z = polygens(ZZ, 'x,y,z')
        sage: demazure_operator([1, 2], x), demazure_operator([2, 1], x)
        (x + y + z, x + y)
    """
    ring = _ring_of(f)
    letters = read_letters(i, "i", ring.ngens())
    is_atomic = checks.flag(atom, "atom")
    if isinstance(parent(f), PolynomialBasis):
        return f.pibar(letters) if is_atomic else f.pi(letters)
    terms = terms_in(f)
    for letter in letters:
        terms = demazure(letter, is_atomic, terms)
    return from_terms(ring, terms)


@interruptible
def hecke_generator(i: LettersLike, f: Function, t: Scalar | None = None, inverse: bool = False) -> Function:
    r"""
    Apply the generator `T_i f = t f - (t x_i - x_{i+1}) (f - s_i f) / (x_i - x_{i+1})` of the Hecke algebra.

    It satisfies `(T_i - t)(T_i + 1) = 0`, and takes the :func:`asep_polynomial` of an index that descends at `i` to
    that of the swapped index.

    INPUT:

    - ``i``, ``f`` -- as in :func:`demazure_operator`
    - ``t`` -- by default that of the basis of ``f``, or the variable of that name in its base ring, which may gain it
    - ``inverse`` -- whether to apply `T_i^{-1}`, which needs `t \neq 0` (default: ``False``); for a word it is the
      inverse of the whole product, so the last letter is undone first

    EXAMPLES::

        sage: from sage_mlq import hecke_generator
        sage: x0, x1 = polygens(ZZ, 'x0,x1')
        sage: hecke_generator(1, x1)
        t*x0 + (t - 1)*x1
        sage: hecke_generator(1, hecke_generator(1, x1), inverse=True)
        x1
        sage: x, y, z = polygens(ZZ, 'x,y,z')
        sage: hecke_generator([1, 2], x), hecke_generator([1, 2], z, inverse=True)
        (z, x)
    """
    letters = read_letters(i, "i", _ring_of(f).ngens())
    is_inverse = checks.flag(inverse, "inverse")

    def operator(action: Action, vector: Terms) -> Terms:
        return action.inverse_of_word(letters, vector) if is_inverse else action.word(letters, vector)

    return _apply(operator, f, None, t, False, is_inverse)


@interruptible
def cherednik_operator(i: int, f: Function, q: Scalar | None = None, t: Scalar | None = None) -> Function:
    r"""
    Apply the operator `Y_i = t^{1-i} T_i^{-1} \cdots T_{n-1}^{-1} \omega T_1 \cdots T_{i-1}` of Cherednik.

    Here `\omega f = f(q x_n, x_1, \ldots, x_{n-1})`. It multiplies :func:`nonsymmetric_macdonald` by the `i`-th
    coordinate of the :func:`interpolation_point` of its index.

    INPUT:

    - ``i`` -- from 1 to `n`
    - ``f`` -- as in :func:`demazure_operator`
    - ``q``, ``t`` -- as ``t`` in :func:`hecke_generator`, with `t \neq 0`

    EXAMPLES::

        sage: from sage_mlq import cherednik_operator, nonsymmetric_macdonald
        sage: E = nonsymmetric_macdonald([0, 2, 1])
        sage: q, t = E.base_ring().gens()
        sage: cherednik_operator(3, E) == q / t * E
        True
    """
    n = _ring_of(f).ngens()
    number = checks.integer(i, "i", 1, n)
    return _apply(lambda action, vector: action.cherednik(number, n, vector), f, q, t, True, True)

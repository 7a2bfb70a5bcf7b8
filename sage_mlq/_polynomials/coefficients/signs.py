"""The terms that keep a function from being positive."""

from contextlib import suppress

from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement, parent

from ..._core.input.checks import brief
from ..._core.input.choosing import common_ring
from ..._core.input.layers import is_made_of_variables, names_in, names_of
from ..._core.input.maps import NoImageError, into, map_into
from ..._core.input.parameters import scalar
from ..._core.input.towers import POLYNOMIAL_RINGS
from ..._core.interrupts import interruptible
from ..._core.notices import warn
from ..._core.polynomials import in_basis, plain_terms
from ..._core.types import SymmetricFunction
from ..symmetric.positivity import is_positive
from ..symmetric.rings import classical_over, schur_basis
from ..symmetric.schur_expansion import in_schur_functions


def _is_function_of_x(f: object, basis: CombinatorialFreeModule | None) -> bool:
    """Say whether ``f`` is to be expanded in Schur polynomials. Any other element of a ring is a coefficient."""
    ring = parent(f)
    if isinstance(ring, CombinatorialFreeModule) or not isinstance(f, RingElement):
        return False
    if isinstance(ring, POLYNOMIAL_RINGS) and not ring.ngens():
        return basis is None
    # With n = 1, Sage's ``expand`` and the formulas give a ring of several variables that has only x.
    first = "x" if isinstance(f, MPolynomial) and ring.ngens() == 1 else "x0"
    if names_in(ring)[:1] not in ([first], ["x0"]):
        return False
    is_symmetric = isinstance(basis, SymmetricFunctionAlgebra_generic)
    return basis is None or (is_symmetric and names_in(ring)[0] not in names_in(basis.base_ring()))


def _as_symmetric_function(f: MPolynomial, basis: CombinatorialFreeModule | None) -> SymmetricFunction:
    advice = "For other polynomials, pass the basis in which they should be positive"
    function = in_schur_functions(f, lambda message: TypeError(f"{message}. {advice}"))
    n = f.parent().ngens()
    if basis is not None and basis is not basis.realization_of().schur() and function.degree() > n:
        raise ValueError(
            f"{n} variables do not determine a symmetric function of degree {function.degree()}, so its signs in this "
            "basis are not known. Use the Schur basis, or as many variables as the degree"
        )
    return function


def _as_constant(f: object, basis: CombinatorialFreeModule | None) -> SymmetricFunction:
    try:
        constant = scalar(f, "f")
    except TypeError:
        raise TypeError(f"f must be an element of a basis, not {brief(f)}") from None
    if "x0" in names_of(constant) and (basis is None or "x0" not in names_in(basis.base_ring())):
        warn(
            "f counts as one coefficient, as x0 is not the first generator of a polynomial ring. For its Schur "
            "expansion, put it in a ring such as QQ['q']['x0,x1'], with the parameters in the base ring"
        )
    return in_basis(schur_basis(constant.parent()), [((), constant)])


def _is_classical(basis: CombinatorialFreeModule | None) -> bool:
    return isinstance(basis, SymmetricFunctionAlgebra_generic) and classical_over(basis, basis.base_ring()) is not None


def _in_classical(f: SymmetricFunction, basis: SymmetricFunctionAlgebra_generic) -> SymmetricFunction:
    """Into these bases Sage converts from any ring, and renames the variables or keeps foreign coefficients."""
    ring = f.base_ring()
    if map_into(ring).holds(basis.base_ring()):
        basis = classical_over(basis, ring) or basis
    elif map_into(basis.base_ring()).holds(ring):
        ring = basis.base_ring()
    if basis.prefix() == "p":
        ring = common_ring([ring, QQ]) or ring
    own = classical_over(basis, ring) or basis
    terms = plain_terms(own(f)).items()
    with suppress(NoImageError):
        return in_basis(basis, [(shape, into(basis.base_ring(), value)) for shape, value in terms])
    return in_basis(own, [(shape, into(ring, value)) for shape, value in terms])


@interruptible
def negative_part(
    f: IndexedFreeModuleElement | MPolynomial, basis: CombinatorialFreeModule | None = None
) -> IndexedFreeModuleElement:
    """
    Return the terms that keep ``f`` from being positive in a basis, or 0 if there are none.

    A term offends unless its coefficient is a Laurent polynomial with no negative coefficient. It is returned whole.

    A polynomial in variables of other names, such as `q - t`, counts as one coefficient. If it is meant as a symmetric
    polynomial, pass its :func:`schur_expansion`. A symbolic expression counts as one too, and so does a polynomial
    whose ring does not begin with ``x0``. If either has an ``x0``, you get a warning.

    INPUT:

    - ``f`` -- a symmetric or a quasisymmetric function, or an element of a nonsymmetric basis; or a symmetric
      polynomial in ``x0``, ``x1``, ..., or in the ``x`` that the formulas give for `n = 1`, which stands for its
      :func:`schur_expansion`
    - ``basis`` -- by default the Schur functions for a symmetric function, and otherwise the basis of ``f``; if it is
      a classical basis whose ring lacks a variable of ``f``, the result lies over the ring of ``f``

    EXAMPLES::

        sage: from sage_mlq import macdonald_P, modified_macdonald, negative_part
        sage: negative_part(modified_macdonald([3, 1]))
        0
        sage: negative_part(modified_macdonald([3, 1]) - modified_macdonald([2, 2])).coefficient([3, 1])
        q^2 - q*t
        sage: list(negative_part(macdonald_P([2])).support())
        [[1, 1]]
        sage: x0, x1 = polygens(ZZ, 'x0,x1')
        sage: negative_part(x0^3 + x1^3)
        -s[2, 1]
    """
    if basis is not None and not isinstance(basis, CombinatorialFreeModule):
        raise TypeError(f"basis must be a basis such as SymmetricFunctions(R).schur(), not {brief(basis)}")
    if _is_function_of_x(f, basis):
        f = _as_symmetric_function(f, basis)
    is_bare = basis is None and not isinstance(parent(f), CombinatorialFreeModule)
    if is_bare or (_is_classical(basis) and isinstance(f, RingElement) and is_made_of_variables(f.parent())):
        f = _as_constant(f, basis)
    is_symmetric = isinstance(parent(f), SymmetricFunctionAlgebra_generic)
    if basis is None:
        expansion = f.parent().realization_of().schur()(f) if is_symmetric else f
    else:
        expansion = _in_classical(f, basis) if is_symmetric and _is_classical(basis) else basis(f)
    return expansion.parent()._from_dict({index: value for index, value in expansion if not is_positive(value)})

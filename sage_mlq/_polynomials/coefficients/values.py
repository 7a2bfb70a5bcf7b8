"""Putting values into the coefficients of a function."""

from typing import Any

from sage.categories.tensor import tensor
from sage.combinat.free_module import CombinatorialFreeModule, CombinatorialFreeModule_Tensor
from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.structure.element import Element, parent
from sage.structure.parent import Parent
from sage.symbolic.ring import SR

from ..._core.input.checks import brief
from ..._core.input.layers import variables_of
from ..._core.input.maps import into
from ..._core.input.parameters import scalar
from ..._core.input.towers import POLYNOMIAL_RINGS, class_of
from ..._core.interrupts import interruptible
from ..._core.polynomials import from_terms, terms_in
from ..._core.types import Scalar
from ..bases.basis import Basis
from ..nonsymmetric.bases import PolynomialBasis
from ..symmetric.rings import classical_over
from .poles import require_vanishing
from .substitution import Substitution


def _symmetric_basis(basis: Parent, at: Substitution) -> Parent:
    Sym = SymmetricFunctions(at.ring)
    if isinstance(basis, Basis):
        return basis._class()._over(Sym, *(at(into(basis.base_ring(), value)) for value in basis._parameters))
    if hasattr(basis, "macdonald_family"):
        return getattr(Sym.macdonald(at(basis.q), at(basis.t)), basis.prefix().removeprefix("Mcd"))()
    if hasattr(basis, "hall_littlewood_family"):
        return getattr(Sym.hall_littlewood(at(basis.t)), basis.prefix().removeprefix("HL"))()
    if (classical := classical_over(basis, at.ring)) is None:
        raise ValueError(f"the functions of {basis} may depend on the values too; convert to a classical basis first")
    return classical


def _basis_at(basis: Parent, at: Substitution) -> Parent:
    if isinstance(basis, SymmetricFunctionAlgebra_generic):
        return _symmetric_basis(basis, at)
    if isinstance(basis, CombinatorialFreeModule_Tensor):
        return tensor([_basis_at(factor, at) for factor in basis._sets])
    if isinstance(basis, PolynomialBasis):
        return basis._at(at.ring, at(basis.q), at(basis.t))
    if hasattr(basis, "t") or hasattr(basis, "q"):
        raise ValueError(f"the functions of {basis} may depend on the values too; convert to a classical basis first")
    if at.ring is basis.base_ring():
        return basis
    if not hasattr(basis, "realization_of"):
        return basis.change_ring(at.ring)
    return getattr(class_of(basis.realization_of())(at.ring), basis.prefix())()


@interruptible
def specialized(f: Element, **values: Scalar) -> Element:
    """
    Put values into the coefficients of ``f``, all at once, and stay in its basis.

    If the basis has `q` or `t` as its parameters, they take the values too. So converting to another basis before or
    after gives the same function. The ring of the coefficients stays, if it holds the values.

    INPUT:

    - ``f`` -- a symmetric or a quasisymmetric function, an element of a nonsymmetric basis, a tensor of such, a
      polynomial in ``x0``, ``x1``, ..., or one coefficient
    - ``values`` -- numbers or ring elements, by the names of the variables. The variable of a series of finite
      precision takes only 0, or a series with no constant term

    EXAMPLES::

        sage: from sage_mlq import macdonald_P, modified_macdonald, specialized
        sage: specialized(modified_macdonald([2, 1]), t=1)
        q*s[1, 1, 1] + (q+1)*s[2, 1] + s[3]
        sage: specialized(macdonald_P([2]), q=2, t=1/2)
        Traceback (most recent call last):
        ...
        ValueError: q = 2, t = 1/2 is a pole: the factor q*t - 1 of a denominator vanishes
    """
    given = {name: scalar(value, name) for name, value in values.items()}
    ring = parent(f)
    function: Any = f
    if isinstance(ring, CombinatorialFreeModule):
        terms = function.monomial_coefficients()
        at = Substitution(ring.base_ring(), given, list(terms.values()))
        basis = _basis_at(ring, at)
        for (index, value), result in zip(terms.items(), at.results):
            if not result:
                require_vanishing(ring, basis, index, value, at)
        return basis._from_dict(dict(zip(terms, at.results)))
    if isinstance(ring, POLYNOMIAL_RINGS) and given.keys().isdisjoint(ring.variable_names()) and ring.ngens():
        terms = terms_in(function)
        at = Substitution(ring.base_ring(), given, list(terms.values()))
        return from_terms(ring.change_ring(at.ring), dict(zip(terms, at.results)))
    try:
        constant = scalar(f, "f")
    except TypeError:
        raise TypeError(f"f must be an element of a basis, a polynomial or a scalar, not {brief(f)}") from None
    has_variables = ring is SR or any(variable.is_free for variable in variables_of(constant.parent()))
    return Substitution(constant.parent(), given, [constant]).results[0] if has_variables else constant

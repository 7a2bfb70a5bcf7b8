"""The terms that keep a function from being positive."""

from sage.combinat.free_module import CombinatorialFreeModule
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.structure.element import parent

from ..._core.input.checks import brief
from ..._core.input.maps import map_into
from ..._core.input.parameters import scalar
from ..._core.interrupts import interruptible
from ..._core.polynomials import in_basis
from ..symmetric.positivity import is_positive
from ..symmetric.rings import classical_over, schur_basis


@interruptible
def negative_part(
    f: IndexedFreeModuleElement, basis: CombinatorialFreeModule | None = None
) -> IndexedFreeModuleElement:
    """
    Return the terms that keep ``f`` from being positive in a basis, or 0 if there are none.

    A term offends unless its coefficient is a Laurent polynomial with no negative coefficient. It is returned whole.

    INPUT:

    - ``f`` -- a symmetric or a quasisymmetric function, or an element of a nonsymmetric basis
    - ``basis`` -- by default the Schur functions for a symmetric function, and otherwise the basis of ``f``

    EXAMPLES::

        sage: from sage_mlq import macdonald_P, modified_macdonald, negative_part
        sage: negative_part(modified_macdonald([3, 1]))
        0
        sage: negative_part(modified_macdonald([3, 1]) - modified_macdonald([2, 2])).coefficient([3, 1])
        q^2 - q*t
        sage: list(negative_part(macdonald_P([2])).support())
        [[1, 1]]
    """
    if basis is not None and not isinstance(basis, CombinatorialFreeModule):
        raise TypeError(f"basis must be a basis such as SymmetricFunctions(R).schur(), not {brief(basis)}")
    if basis is None and not isinstance(parent(f), CombinatorialFreeModule):
        try:
            constant = scalar(f, "f")
        except TypeError:
            raise TypeError(f"f must be an element of a basis, not {brief(f)}") from None
        if hasattr(constant.parent(), "ngens") and str(constant.parent().gen()) == "x0":
            raise TypeError("f is a polynomial in x; pass the basis in which it should be positive")
        f = in_basis(schur_basis(constant.parent()), [((), constant)])
    if isinstance(parent(f), SymmetricFunctionAlgebra_generic):
        if basis is None:
            basis = f.parent().realization_of().schur()
        elif isinstance(basis, SymmetricFunctionAlgebra_generic) and map_into(f.base_ring()).holds(basis.base_ring()):
            basis = classical_over(basis, f.base_ring()) or basis
    expansion = f if basis is None else basis(f)
    return expansion.parent()._from_dict({index: value for index, value in expansion if not is_positive(value)})

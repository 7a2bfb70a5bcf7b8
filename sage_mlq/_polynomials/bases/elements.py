"""The methods that the elements of all our bases share."""

from collections.abc import Sequence

from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._core.input import checks
from ..._core.input.parameters import read_in
from ..._core.interrupts import interruptible
from ..._core.polynomials import plain_terms, symmetric_polynomial, x_ring
from ..._core.types import Scalar, SymmetricFunction
from ..operators import operators


class BasisElement(SymmetricFunctionAlgebra_generic.Element):
    @interruptible
    def nabla(self, q: Scalar | None = None, t: Scalar | None = None, power: int = 1) -> SymmetricFunction:
        r"""
        Apply the operator that multiplies `\tilde H_\mu(X; q, t)` by `q^{n(\mu')} t^{n(\mu)}`, and stay in this basis.

        INPUT:

        - ``q``, ``t`` -- elements of the base ring, by default those of the basis. As in Sage, a basis of modified
          Macdonald functions keeps its eigenvectors, and takes only the eigenvalues from these
        - ``power`` -- an integer (default: 1)

        EXAMPLES::

            sage: from sage_mlq import QWhittakerBasis
            sage: W = QWhittakerBasis(SymmetricFunctions(ZZ["q"]))
            sage: W[2, 1].nabla()
            q*W[3]

        .. SEEALSO:: :func:`~sage_mlq.nabla`
        """
        basis = self.parent()
        ring = basis.base_ring()
        exponent = checks.integer(power, "the power")
        q = read_in(ring, "q", getattr(basis, "q", None) if q is None else q)
        t = read_in(ring, "t", basis.t if t is None else t)
        if not exponent:
            return self
        if (image := basis._nabla_by_rule(self, q, t, exponent)) is not None:
            return image
        if not basis._is_modified:
            image = operators.nabla(self, exponent, q, t)
            return basis(basis.realization_of().schur()._from_dict(image.monomial_coefficients(), coerce=True))
        terms = []
        for shape, value in self:
            eigenvalue = q ** shape.conjugate().weighted_size() * t ** shape.weighted_size()
            if exponent < 0 and not eigenvalue:
                raise ValueError(f"at q = {q}, t = {t}, nabla has no inverse")
            terms.append((shape, ring(value * eigenvalue**exponent)))
        return basis.sum_of_terms(terms)

    @interruptible
    def expand(self, n: int, alphabet: str | Sequence[str] = "x") -> MPolynomial:
        """
        Return this function as a polynomial in ``n`` variables, without its Schur expansion.

        INPUT:

        - ``n`` -- the number of variables
        - ``alphabet`` -- their names, or their common stem (default: ``'x'``)

        EXAMPLES::

            sage: from sage_mlq import QWhittakerBasis
            sage: QWhittakerBasis(SymmetricFunctions(ZZ["q"]))[2].expand(2, "a,b")
            a^2 + (q + 1)*a*b + b^2
        """
        basis = self.parent()
        count = checks.columns(n)
        ring = x_ring(basis.base_ring(), count)
        if alphabet != "x":
            ring = PolynomialRing(basis.base_ring(), count, alphabet)
        dominant = basis._apply(lambda vector: basis._arithmetic.in_variables(count, vector), plain_terms(self))
        return symmetric_polynomial(ring, dominant)

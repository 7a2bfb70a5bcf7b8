"""The methods that the elements of all our bases share."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from sage.combinat.partition import Partition
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.input import checks
from ..._core.input.maps import into
from ..._core.interrupts import interruptible
from ..._core.partitions import conjugate_weighted_size
from ..._core.polynomials import plain_terms, raised, refuse_powers, symmetric_polynomial, x_ring
from ..._core.types import Scalar, SymmetricFunction
from ..conversion.vectors import with_terms_of
from ..operators import operators
from ..operators.creation import creation
from ..symmetric.positivity import is_positive
from . import forms


def read_function(basis: Parent, x: object) -> SymmetricFunction:
    if isinstance(x, SymmetricFunctionAlgebra_generic.Element):
        return x
    if x not in basis.realization_of():
        raise ValueError("x needs to be a symmetric function")
    return basis.realization_of().schur()(x)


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
        q, t = forms.read_own(basis, q, t)
        if not exponent:
            return self
        if (image := basis._nabla_by_rule(self, q, t, exponent)) is not None:
            return image
        if not basis._is_modified:
            image = operators.nabla(self, exponent, q, t)
            return basis(with_terms_of(basis.realization_of().schur(), image))
        terms = []
        for shape, value in self:
            a, b = conjugate_weighted_size(shape), shape.weighted_size()
            refuse_powers((q, a * exponent), (t, b * exponent))
            eigenvalue = raised(q, a) * raised(t, b)
            if exponent < 0 and not eigenvalue:
                raise ValueError(f"at q = {q}, t = {t}, nabla has no inverse")
            terms.append((shape, into(ring, value * eigenvalue**exponent)))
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

    def dual(self) -> SymmetricFunction:
        """
        Return the Schur expansion. Sage's classical bases over other rings ask for it by this name.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Ht = MacdonaldBases(SymmetricFunctions(QQ['q', 't'].fraction_field())).Ht()
            sage: SymmetricFunctions(ZZ['q', 't']).s()(Ht[2, 1])
            q*t*s[1, 1, 1] + (q+t)*s[2, 1] + s[3]
        """
        return self.parent().realization_of().schur()(self)

    def is_schur_positive(self) -> bool:
        """
        Say whether each Schur coefficient is a Laurent polynomial with no negative coefficient.

        :func:`~sage_mlq.negative_part` gives the terms that are not.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Ht = MacdonaldBases(SymmetricFunctions(QQ['q', 't'].fraction_field())).Ht()
            sage: Ht[3, 1].is_schur_positive(), (Ht[3, 1] - Ht[2, 2]).is_schur_positive()
            (True, False)
        """
        return all(is_positive(value) for _, value in self.dual())

    def omega(self) -> SymmetricFunction:
        """
        Apply the involution that swaps the elementary and the complete homogeneous functions.

        EXAMPLES::

            sage: from sage_mlq import QWhittakerBasis
            sage: W = QWhittakerBasis(SymmetricFunctions(QQ['q']))
            sage: W[1, 1].omega()
            -q*W[1, 1] + W[2]
        """
        basis = self.parent()
        return basis._element(basis._arithmetic.omega, plain_terms(self))

    omega_involution = omega

    def internal_coproduct(self) -> IndexedFreeModuleElement:
        r"""
        Return the adjoint of the Kronecker product, which sends `p_\rho` to `p_\rho \otimes p_\rho`.

        EXAMPLES::

            sage: from sage_mlq import QWhittakerBasis
            sage: QWhittakerBasis(SymmetricFunctions(QQ['q']))[1].internal_coproduct()
            W[1] # W[1]
        """
        basis = self.parent()
        schur = basis.realization_of().schur()
        terms = schur(self).internal_coproduct().monomial_coefficients()
        # Convert the left factors, and after an exchange the right ones.
        for _ in range(2):
            rows: defaultdict[Partition, dict[Partition, RingElement]] = defaultdict(dict)
            for (left, right), value in terms.items():
                rows[right][left] = value
            terms = {(right, left): c for right, row in rows.items() for left, c in basis(schur._from_dict(row))}
        return basis.tensor_square()._from_dict(terms)

    kronecker_coproduct = internal_coproduct

    def skew_by(self, x: SymmetricFunction) -> SymmetricFunction:
        """
        Apply the adjoint of multiplication by ``x``, for the Hall scalar product.

        INPUT:

        - ``x`` -- a symmetric function

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases, QWhittakerBasis
            sage: Sym = SymmetricFunctions(QQ['q', 't'].fraction_field())
            sage: MacdonaldBases(Sym).Ht()[3].skew_by(Sym.e()[1])
            (q^2+q+1)*McdHt[2]
            sage: QWhittakerBasis(Sym)[3, 1].skew_by(Sym.s()[1])
            (q+1)*W[2, 1] + W[3]
        """
        basis = self.parent()
        source, taken = basis._read_for_skewing(read_function(basis, x))
        return basis._element(partial(basis._arithmetic.skew, source), plain_terms(self), taken)

    def scalar_qt(self, x: SymmetricFunction, q: Scalar | None = None, t: Scalar | None = None) -> RingElement:
        """
        Return Macdonald's scalar product, for which the functions `P` are orthogonal, and at `t = 0` the `W`.

        INPUT:

        - ``x`` -- a symmetric function
        - ``q``, ``t`` -- elements of the base ring, by default those of the basis. If those of the basis are a pole of
          a norm, the result is the generic product at these values, with the coefficients of both functions held fixed.
          As in Sage, a Hall--Littlewood basis leaves `q` a variable, so pass ``q=0`` to make its `P` and `Q` dual

        EXAMPLES::

            sage: from sage_mlq import HallLittlewoodBases, MacdonaldBases, QWhittakerBasis
            sage: bases = MacdonaldBases(SymmetricFunctions(QQ['q', 't'].fraction_field()))
            sage: bases.P()[5, 4, 3, 2].scalar_qt(bases.Q()[5, 4, 3, 2])
            1
            sage: Sym = SymmetricFunctions(QQ)
            sage: HallLittlewoodBases(Sym, -1).P()[1, 1].scalar_qt(Sym.p()[1, 1], 0, -1)
            1/4
            sage: W = QWhittakerBasis(SymmetricFunctions(ZZ["q"]))
            sage: W[2].scalar_qt(W[1, 1]), W[1].scalar_qt(W[1])
            (0, -q + 1)
        """
        return self._scalar_qt(x, q, t)

    def _scalar_qt(self, x: SymmetricFunction, q: Scalar | None, t: Scalar | None) -> RingElement:
        basis = self.parent()
        own_q = getattr(basis, "q", basis.base_ring().zero())
        has_own = (hasattr(basis, "q") if q is None else bool(q == own_q)) and (t is None or bool(t == basis.t))
        function = read_function(basis, x)
        is_orthogonal = has_own and basis._arithmetic.is_orthogonal(plain_terms(self))
        if not is_orthogonal or forms.needs_limit((own_q, basis.t), self, function):
            return forms.scalar_qt(self, function, q, t)
        source, other = basis._read(function)
        found = basis._apply(partial(basis._arithmetic.scalar_qt, source), plain_terms(self), other)
        return found.get((), basis.base_ring().zero())

    def omega_qt(self, q: Scalar | None = None, t: Scalar | None = None) -> SymmetricFunction:
        r"""
        Send `p_k` to `(-1)^{k-1} p_k (1 - q^k) / (1 - t^k)`.

        At `t = 0` a `q`-Whittaker function goes to the Hall--Littlewood function `Q` of the conjugate shape.

        INPUT:

        - ``q``, ``t`` -- as in :meth:`scalar_qt`

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases, QWhittakerBasis
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P()[1].omega_qt()
            1/2*McdP[1]
            sage: QWhittakerBasis(SymmetricFunctions(ZZ["q"]))[1].omega_qt()
            (-q+1)*W[1]
        """
        return self._scaled("omega_qt", q, t)

    def theta_qt(self, q: Scalar | None = None, t: Scalar | None = None) -> SymmetricFunction:
        r"""
        Send `p_k` to `p_k (1 - q^k) / (1 - t^k)`.

        INPUT:

        - ``q``, ``t`` -- as in :meth:`scalar_qt`

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases, QWhittakerBasis
            sage: Sym = SymmetricFunctions(QQ)
            sage: Sym.schur()(MacdonaldBases(Sym, 2, 3).S()[2, 1].theta_qt())
            s[2, 1]
            sage: QWhittakerBasis(SymmetricFunctions(ZZ["q"]))[1].theta_qt()
            (-q+1)*W[1]
        """
        return self._scaled("theta_qt", q, t)

    def _scaled(self, method: str, q: Scalar | None, t: Scalar | None) -> SymmetricFunction:
        return forms.scaled(method, self, q, t)


# Stored pickles of unbound methods have this name.
EngineElement = BasisElement


class ModifiedSchurElement(BasisElement):
    def creation(self, k: int) -> SymmetricFunction:
        r"""
        Apply the operator of Lapointe and Vinet, which adds a column to each `J_\lambda` of at most ``k`` rows.

        ALGORITHM: A determinant in the complete functions, expanded by minors.

        INPUT:

        - ``k`` -- a positive integer, at least the length of each index

        REFERENCES: [LV]_, [LLM1998]_

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: bases = MacdonaldBases(SymmetricFunctions(QQ['q', 't'].fraction_field()))
            sage: bases.J()(bases.S().one().creation(1).creation(2))
            McdJ[2, 1]
        """
        basis = self.parent()
        height = checks.integer(k, "the height of the column", 0)
        return basis._element(partial(creation, height, basis._arithmetic.point), plain_terms(self))

"""The q-Whittaker and the modified Hall-Littlewood functions as bases, which are the Macdonald bases at t = 0."""

from __future__ import annotations

from math import comb
from typing import ClassVar

from sage.combinat.sf.sf import SymmetricFunctions
from sage.structure.element import RingElement, parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input.inexact import stand_ins
from ..._core.input.parameters import Exactly, MissingParameterError
from ..._core.input.stand_ins import Vector
from ..._core.partitions import conjugate_weighted_size
from ..._core.polynomials import checked_power, plain_terms
from ..._core.types import Scalar, SymmetricFunction
from . import forms
from .basis import read_ring
from .elements import BasisElement, read_function
from .macdonald import Bases, BasisWithHooks, MacdonaldBases
from .whittaker_arithmetic import WhittakerArithmetic


class WhittakerElement(BasisElement):
    """At the parameters of the basis, rules serve that need no fractions."""

    def _has_own_parameters(self, q: Scalar | None, t: Scalar | None) -> bool:
        basis = self.parent()
        return not basis._is_modified and (q is None or q is basis.q) and (t is None or t is basis.t)

    def _scalar_qt(self, x: SymmetricFunction, q: Scalar | None, t: Scalar | None) -> RingElement:
        basis = self.parent()
        if not self._has_own_parameters(q, t):
            return forms.scalar_qt(self, read_function(basis, x), q, t)
        found = basis._apply(basis._arithmetic.scalar_qt, plain_terms(self), plain_terms(basis(x)))
        return found.get((), basis.base_ring().zero())

    def _scaled(self, method: str, q: Scalar | None, t: Scalar | None) -> SymmetricFunction:
        if not self._has_own_parameters(q, t):
            return forms.scaled(method, self, q, t)
        basis = self.parent()
        image = basis._element(basis._arithmetic.omega_qt, plain_terms(self))
        return image if method == "omega_qt" else image.omega()


def _is_known_unit(value: RingElement) -> bool:
    try:
        return bool(value.is_unit())
    except NotImplementedError:
        raise TypeError(
            f"these functions need the inverse of q, and Sage cannot invert {value} in {value.parent()}; use a field"
        ) from None


class BasisAtZero(BasisWithHooks):
    _parameter_names = ("q",)
    _name: ClassVar[str]
    _symbol: ClassVar[str]
    _arithmetic: WhittakerArithmetic

    Element = WhittakerElement

    @classmethod
    def _of(cls, Sym: object, q: Scalar | None) -> BasisAtZero:
        ring = read_ring(Sym)
        key = Exactly(ring, "q", q)
        value = key.value
        if cls._is_modified and not _is_known_unit(value):
            raise MissingParameterError(
                f"these functions form a basis only if q is invertible, and {value} has no inverse in {ring}; "
                "use a nonzero q and a field such as QQ['q'].fraction_field()"
            )
        return UniqueRepresentation.__classcall__(cls, Sym, key)

    def __init__(self, Sym: SymmetricFunctions, key: Exactly) -> None:
        # Sage's scalar_qt, omega_qt and the like read these two.
        self.q = key.value
        self.t = Sym.base_ring().zero()
        exact = stand_ins([key.given], Sym.base_ring())
        q = self.q if exact is None else exact.ring_of_vectors()(exact.values[0])
        arithmetic = WhittakerArithmetic(q, self._is_modified)
        super().__init__(Sym, (key,), exact, arithmetic, self._name, self._symbol)

    def __reduce__(self) -> tuple[object, ...]:
        return self._class(), (self._sym, *self._parameters)

    def macdonald_family(self) -> Bases:
        """
        Return the :class:`~sage_mlq.MacdonaldBases` at `t = 0`.

        EXAMPLES::

            sage: from sage_mlq import QWhittakerBasis
            sage: QWhittakerBasis(SymmetricFunctions(QQ), 2).macdonald_family()
            Macdonald polynomials with q=2 and t=0 over Rational Field
        """
        return MacdonaldBases._of(self.realization_of(), *self._parameters, 0)

    def _read_for_skewing(self, x: SymmetricFunction) -> tuple[str, Vector]:
        """A function of this basis is short in the basis that has a Pieri rule."""
        if parent(x) is self:
            x = getattr(self.realization_of(), self._arithmetic.pieri_basis)()(x)
        return self._read(x)

    def _nabla_by_rule(
        self, element: SymmetricFunction, q: RingElement, t: RingElement, power: int
    ) -> SymmetricFunction | None:
        if self._is_modified or (q, t) != (self.q, self.t) or power < 0:
            return None
        # W[n] is also the modified function of one row, and the only one of those that holds e[n].
        terms = []
        for shape, value in element:
            exponent = conjugate_weighted_size(shape) + (power - 1) * comb(shape.size(), 2)
            terms.append(value * checked_power(q, exponent) * self[shape.size()])
        return self.sum(terms)


class QWhittakerBasis(BasisAtZero):
    r"""
    The basis `P_\lambda(X; q, 0)` of ``Sym``, with coercions to and from all its other bases.

    INPUT:

    - ``Sym`` -- the symmetric functions over a commutative ring
    - ``q`` -- an element of the base ring (default: its variable of that name)

    EXAMPLES::

        sage: from sage_mlq import QWhittakerBasis
        sage: Sym = SymmetricFunctions(QQ["q"].fraction_field())
        sage: W, s = QWhittakerBasis(Sym), Sym.schur()
        sage: s(W[2, 1]), W(s[2, 1])
        (q*s[1, 1, 1] + s[2, 1], -q*W[1, 1, 1] + W[2, 1])
        sage: Sym.macdonald(t=0).P()(W[3, 1])
        McdP[3, 1]

    .. SEEALSO:: :class:`ModifiedHallLittlewoodBasis`, :class:`MacdonaldBases`, :func:`q_whittaker`
    """

    _name = "q-Whittaker"
    _symbol = "W"

    @staticmethod
    def __classcall__(cls: type[BasisAtZero], Sym: SymmetricFunctions, q: Scalar | None = None) -> BasisAtZero:
        return cls._of(Sym, q)


class ModifiedHallLittlewoodBasis(BasisAtZero):
    r"""
    The basis `\tilde H_\lambda(X; q, 0)` of ``Sym``. It needs `q` to be invertible.

    INPUT:

    - ``Sym`` -- the symmetric functions over a commutative ring
    - ``q`` -- an element of the base ring (default: its variable of that name)

    EXAMPLES::

        sage: from sage_mlq import ModifiedHallLittlewoodBasis
        sage: Sym = SymmetricFunctions(QQ["q"].fraction_field())
        sage: H, s = ModifiedHallLittlewoodBasis(Sym), Sym.schur()
        sage: s(H[2, 1]), H(s[2, 1])
        (q*s[2, 1] + s[3], -1/q*HLt[1, 1, 1] + 1/q*HLt[2, 1])

    .. SEEALSO:: :class:`QWhittakerBasis`, :class:`MacdonaldBases`, :func:`q_whittaker`
    """

    _is_modified = True
    _name = "modified Hall-Littlewood"
    _symbol = "HLt"

    @staticmethod
    def __classcall__(cls: type[BasisAtZero], Sym: SymmetricFunctions, q: Scalar | None = None) -> BasisAtZero:
        return cls._of(Sym, q)

"""The three Hall-Littlewood bases, which are the Macdonald bases P, Q and H at q = 0."""

from __future__ import annotations

from sage.combinat.sf.sf import SymmetricFunctions

from ..._core.types import Scalar
from ..conversion import families
from .basis import Basis
from .macdonald import Bases, EngineBasis


class HallLittlewoodBases(Bases):
    r"""
    The Hall--Littlewood bases `P`, `Q` and `Q'` of the symmetric functions, in place of ``Sym.hall_littlewood()``.

    They have the methods of Sage's bases, and convert to and from all other bases of ``Sym``. Where `t^k = 1`, the
    functions `Q` of degree `k` or more are no basis, and only a function in their span can be written in them.

    INPUT:

    - ``Sym`` -- the symmetric functions over an integral domain
    - ``t`` -- an element of the base ring, by default its variable of that name

    EXAMPLES::

        sage: from sage_mlq import HallLittlewoodBases
        sage: Sym = SymmetricFunctions(ZZ["t"])
        sage: P = HallLittlewoodBases(Sym).P()
        sage: P[1] * P[1]
        (t+1)*HLP[1, 1] + HLP[2]
        sage: P(Sym.schur()[2, 1])
        (t^2+t)*HLP[1, 1, 1] + HLP[2, 1]

    .. SEEALSO:: :class:`MacdonaldBases`, :func:`hall_littlewood_P`, :func:`hall_littlewood_Qp`
    """

    _title = "Hall-Littlewood"
    _parameter_names = ("t",)

    @staticmethod
    def __classcall__(cls: type[Bases], Sym: SymmetricFunctions, t: Scalar | str | None = None) -> Bases:
        return cls._of(Sym, t)

    def P(self) -> Basis:
        r"""
        Return the basis `P_\lambda(X; t)`, which is monic in the monomial functions, and orthogonal for ``scalar_hl``.

        EXAMPLES::

            sage: from sage_mlq import HallLittlewoodBases
            sage: Sym = SymmetricFunctions(QQ["t"].fraction_field())
            sage: P = HallLittlewoodBases(Sym).P()
            sage: Sym.monomial()(P[2])
            (-t+1)*m[1, 1] + m[2]
        """
        return HallLittlewoodP(self)

    def Q(self) -> Basis:
        r"""
        Return the basis `Q_\lambda(X; t)`, which is dual to `P_\lambda` for ``scalar_hl``.

        EXAMPLES::

            sage: from sage_mlq import HallLittlewoodBases
            sage: Sym = SymmetricFunctions(QQ["t"].fraction_field())
            sage: Q = HallLittlewoodBases(Sym).Q()
            sage: Sym.monomial()(Q[1])
            (-t+1)*m[1]
        """
        return HallLittlewoodQ(self)

    def Qp(self) -> Basis:
        r"""
        Return the basis `Q'_\mu = \sum_\lambda K_{\lambda\mu}(t) s_\lambda`, the Hall dual of `P_\mu`.

        EXAMPLES::

            sage: from sage_mlq import HallLittlewoodBases
            sage: Sym = SymmetricFunctions(QQ["t"].fraction_field())
            sage: Qp = HallLittlewoodBases(Sym).Qp()
            sage: Qp(Sym.schur()[1, 1])
            HLQp[1, 1] - t*HLQp[2]
        """
        return HallLittlewoodQp(self)


class HallLittlewoodBasis(EngineBasis):
    _bases_class = HallLittlewoodBases
    _parameter_names = ("t",)
    _short_title = "HL"

    def hall_littlewood_family(self) -> Bases:
        """
        Return the :class:`~sage_mlq.HallLittlewoodBases` of which this is one.

        EXAMPLES::

            sage: from sage_mlq import HallLittlewoodBases
            sage: HallLittlewoodBases(SymmetricFunctions(QQ), 3).P().hall_littlewood_family()
            Hall-Littlewood polynomials with t=3 over Rational Field
        """
        return self._bases


class HallLittlewoodP(HallLittlewoodBasis):
    _method = "P"
    _family = families.P


class HallLittlewoodQ(HallLittlewoodBasis):
    _method = "Q"
    _family = families.Q


class HallLittlewoodQp(HallLittlewoodBasis):
    _method = "Qp"
    _family = families.H

"""The five Macdonald bases, and what the Hall-Littlewood bases share with them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller
from typing import ClassVar

from sage.combinat.sf.sf import SymmetricFunctions
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks
from ..._core.input.inexact import Vector, stand_ins
from ..._core.input.parameters import Exactly, field_of, read_in
from ..._core.partitions import arms_and_legs
from ..._core.polynomials import combination, plain_terms, substituted
from ..._core.types import Parts, PartsLike, Scalar, SymmetricFunction
from ..._engine.points import Point
from ..conversion import conversions, families
from ..conversion.families import CLASSICAL
from ..symmetric import branching, kostka_columns
from .basis import Basis, in_words, read_ring
from .elements import BasisElement


class EngineArithmetic:
    classical_bases: Sequence[str] = tuple(CLASSICAL)

    def __init__(self, family: type[families.J] | type[families.Ht], point: Point) -> None:
        self.point = point
        self.family = family(has_q=not point.q.is_zero()) if issubclass(family, families.J) else family()

    def _formula(self, name: str, rows: int | None) -> Callable[[Parts], Vector] | None:
        """Return the expansion of a single function, where it has a smaller grid than the general way."""
        point = self.point
        is_at_zero = point.q.is_zero() or point.t.is_zero()
        if (self.family.name, name) == ("P", "monomial"):
            return lambda shape: branching.macdonald(shape, rows, point)
        if (self.family.name, name) == ("Ht", "monomial"):
            return lambda shape: branching.modified(shape, rows, point)
        if (self.family.name, name) == ("Ht", "schur") and not is_at_zero:
            return lambda shape: branching.modified_schur(shape, point)
        if (self.family.name, name) == ("H", "schur") and point.q.is_zero():
            return lambda shape: substituted(kostka_columns.kostka_column(shape, len(shape), False, False), point.t)
        return None

    def _expanded(self, name: str, vector: Vector, rows: int | None) -> Vector:
        formula = self._formula(name, rows)
        if formula is None or (len(vector) > 1 and rows is None):
            return conversions.convert(self.family, CLASSICAL[name], self.point, vector)
        return combination(vector, formula)

    def to_classical(self, name: str, vector: Vector) -> Vector:
        return self._expanded(name, vector, None)

    def in_variables(self, n: int, vector: Vector) -> Vector:
        return {shape: value for shape, value in self._expanded("monomial", vector, n).items() if len(shape) <= n}

    def from_classical(self, name: str, vector: Vector) -> Vector:
        return conversions.convert(CLASSICAL[name], self.family, self.point, vector)

    def product(self, left: Vector, right: Vector) -> Vector:
        return conversions.multiply(self.family, self.point, left, right)


class Bases(UniqueRepresentation, SageObject):
    """The parameters that a few bases share."""

    _title: ClassVar[str]
    _parameter_names: ClassVar[tuple[str, ...]]

    @classmethod
    def _read(cls, Sym: object, *given: Scalar | str | None) -> Bases:
        ring = read_ring(Sym)
        field_of(ring)
        keys = (Exactly(read_in(ring, name, value)) for name, value in zip(cls._parameter_names, given))
        return UniqueRepresentation.__classcall__(cls, Sym, *keys)

    def __init__(self, Sym: SymmetricFunctions, *keys: Exactly) -> None:
        self._sym = Sym
        self._parameters = tuple(key.value for key in keys)
        for name, value in zip(self._parameter_names, self._parameters):
            setattr(self, name, value)
        pair = (Sym.base_ring().zero(), *self._parameters)[-2:]
        self._stand_ins = stand_ins(pair)
        self._point = Point.in_field(pair, self._stand_ins)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._sym, *self._parameters)

    def _repr_(self) -> str:
        return f"{self._title} polynomials{in_words(self._parameter_names, self._parameters)} over {self.base_ring()}"

    def base_ring(self) -> Parent:
        """
        Return the ring of the coefficients.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).base_ring()
            Rational Field
        """
        return self._sym.base_ring()

    def symmetric_function_ring(self) -> SymmetricFunctions:
        """
        Return the symmetric functions of which these are bases.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).symmetric_function_ring()
            Symmetric Functions over Rational Field
        """
        return self._sym


class EngineBasis(Basis):
    """One of the bases of a :class:`Bases`. It prints as Sage's basis of the same functions does."""

    _bases_class: ClassVar[type[Bases]]
    _method: ClassVar[str]
    _family: ClassVar[type[families.J] | type[families.Ht]]
    _short_title: ClassVar[str]
    _arithmetic: EngineArithmetic

    Element = BasisElement

    @classmethod
    def _over(cls, Sym: SymmetricFunctions, *parameters: RingElement) -> Basis:
        return cls(cls._bases_class(Sym, *parameters))

    def __init__(self, bases: Bases) -> None:
        self._bases = bases
        for key, value in zip(self._parameter_names, bases._parameters):
            setattr(self, key, value)
        arithmetic = EngineArithmetic(self._family, bases._point)
        name = f"{bases._title} {self._method}"
        super().__init__(
            bases._sym, bases._parameters, bases._stand_ins, arithmetic, name, self._short_title + self._method
        )

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller(self._method), (self._bases,)

    def _from_basis(self, element: SymmetricFunction) -> SymmetricFunction:
        other = element.parent()
        if not isinstance(other, EngineBasis) or other._bases is not self._bases:
            return super()._from_basis(element)
        ours = self._arithmetic
        return self._element(
            partial(conversions.convert, other._arithmetic.family, ours.family, ours.point), plain_terms(element)
        )


class MacdonaldBases(Bases):
    r"""
    The Macdonald bases `P`, `Q`, `J`, `H` and `\tilde H` of the symmetric functions, in place of ``Sym.macdonald()``.

    They have the methods of Sage's bases, and convert to and from all other bases of ``Sym``. At special values of `q`
    and `t` a family may be no basis from some degree on. Converting into it then raises ``ValueError``.

    INPUT:

    - ``Sym`` -- the symmetric functions over an integral domain, which is best a field
    - ``q``, ``t`` -- elements of the base ring, by default its variables of those names

    EXAMPLES::

        sage: from sage_mlq import MacdonaldBases
        sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
        sage: P, Ht = MacdonaldBases(Sym).P(), MacdonaldBases(Sym).Ht()
        sage: Sym.schur()(Ht[2, 1])
        q*t*s[1, 1, 1] + (q+t)*s[2, 1] + s[3]
        sage: P[2] * P[1] == Sym.macdonald().P()[2] * Sym.macdonald().P()[1]
        True
        sage: Sym = SymmetricFunctions(QQ)
        sage: MacdonaldBases(Sym, 2, 2).Ht()(Sym.schur()[2])
        Traceback (most recent call last):
        ...
        ValueError: at q = 2, t = 2 the functions Ht of degree 2 are no basis, since q - t vanishes

    .. SEEALSO:: :class:`HallLittlewoodBases`, :class:`QWhittakerBasis`, :func:`macdonald_P`, :func:`nabla`
    """

    _title = "Macdonald"
    _parameter_names = ("q", "t")

    @staticmethod
    def __classcall__(
        cls: type[Bases], Sym: SymmetricFunctions, q: Scalar | str | None = None, t: Scalar | str | None = None
    ) -> Bases:
        return cls._read(Sym, q, t)

    def P(self) -> Basis:
        r"""
        Return the basis `P_\lambda`, which is monic in the monomial functions, and orthogonal for ``scalar_qt``.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
            sage: P = MacdonaldBases(Sym).P()
            sage: Sym.monomial()(P[2])
            ((q*t-q+t-1)/(q*t-1))*m[1, 1] + m[2]
        """
        return MacdonaldP(self)

    def Q(self) -> Basis:
        r"""
        Return the basis `Q_\lambda`, which is dual to `P_\lambda` for ``scalar_qt``.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
            sage: Q = MacdonaldBases(Sym).Q()
            sage: Q[2].scalar_qt(MacdonaldBases(Sym).P()[2])
            1
        """
        return MacdonaldQ(self)

    def J(self) -> Basis:
        r"""
        Return the basis `J_\lambda`, the multiple of `P_\lambda` whose coefficients are polynomials.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
            sage: J = MacdonaldBases(Sym).J()
            sage: Sym.monomial()(J[1]).coefficient([1])
            -t + 1
        """
        return MacdonaldJ(self)

    def H(self) -> Basis:
        r"""
        Return the basis `H_\mu = J_\mu[X / (1 - t)] = \sum_\lambda K_{\lambda\mu}(q, t) s_\lambda`.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
            sage: H = MacdonaldBases(Sym).H()
            sage: Sym.schur()(H[1, 1])
            s[1, 1] + t*s[2]
        """
        return MacdonaldH(self)

    def Ht(self) -> Basis:
        r"""
        Return the basis `\tilde H_\mu = t^{n(\mu)} H_\mu(X; q, 1/t)` of the modified Macdonald functions.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
            sage: Ht = MacdonaldBases(Sym).Ht()
            sage: Ht[2, 1].nabla()
            q*t*McdHt[2, 1]
        """
        return MacdonaldHt(self)


class MacdonaldBasis(EngineBasis):
    _bases_class = MacdonaldBases
    _parameter_names = ("q", "t")
    _short_title = "Mcd"

    def macdonald_family(self) -> Bases:
        """
        Return the :class:`~sage_mlq.MacdonaldBases` of which this is one.

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P().macdonald_family()
            Macdonald polynomials with q=2 and t=3 over Rational Field
        """
        return self._bases

    def c1(self, part: PartsLike) -> RingElement:
        """
        Return the product of `1 - q^{a+1} t^l` over the cells of a partition, for their arms `a` and legs `l`.

        INPUT:

        - ``part`` -- a partition

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P().c1([2])
            3
        """
        return self.base_ring().prod(
            1 - self.q ** (arm + 1) * self.t**leg for arm, leg in arms_and_legs(checks.partition(part))
        )

    def c2(self, part: PartsLike) -> RingElement:
        """
        Return the product of `1 - q^a t^{l+1}` over the cells of a partition, for their arms `a` and legs `l`.

        INPUT:

        - ``part`` -- a partition

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P().c2([2])
            10
        """
        return self.base_ring().prod(
            1 - self.q**arm * self.t ** (leg + 1) for arm, leg in arms_and_legs(checks.partition(part))
        )


class MacdonaldP(MacdonaldBasis):
    _method = "P"
    _family = families.P

    def scalar_qt_basis(self, part1: PartsLike, part2: PartsLike | None = None) -> RingElement:
        """
        Return ``scalar_qt`` of two functions of this basis.

        INPUT:

        - ``part1``, ``part2`` -- partitions; by default the second is the first

        EXAMPLES::

            sage: from sage_mlq import MacdonaldBases
            sage: MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P().scalar_qt_basis([2])
            3/10
        """
        if part2 is not None and checks.partition(part1) != checks.partition(part2):
            return self.base_ring().zero()
        return self.c1(part1) / self.c2(part1)


class MacdonaldQ(MacdonaldBasis):
    _method = "Q"
    _family = families.Q


class MacdonaldJ(MacdonaldBasis):
    _method = "J"
    _family = families.J


class MacdonaldH(MacdonaldBasis):
    _method = "H"
    _family = families.H


class MacdonaldHt(MacdonaldBasis):
    _method = "Ht"
    _family = families.Ht
    _is_modified = True

"""The nonsymmetric Macdonald polynomials and the ASEP polynomials as bases of a polynomial ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import reduce
from typing import TYPE_CHECKING, ClassVar, SupportsIndex, no_type_check

from sage.categories.algebras import Algebras
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.free_module import CombinatorialFreeModule
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer import Integer
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation
from sage.symbolic.ring import SR

from ..._core.input.approximations import is_exact
from ..._core.input.checks import brief
from ..._core.input.choosing import has_fractions
from ..._core.input.inexact import stand_ins
from ..._core.input.layers import in_finitely_many_variables
from ..._core.input.maps import NoImageError, into, map_into
from ..._core.input.parameters import Exactly
from ..._core.input.stand_ins import StandIns
from ..._core.input.towers import POLYNOMIAL_RINGS
from ..._core.integers import integers
from ..._core.interrupts import interruptible
from ..._core.polynomials import add_multiple, from_terms, is_field, nonzero, plain_terms, terms_in
from ..._core.types import Parts, PartsLike, Scalar
from ..._engine.points import Point
from ..conversion.vectors import exactly
from . import sage_keys
from .arithmetic import ASEPArithmetic, NonsymmetricArithmetic
from .elements import PolynomialBasisElement
from .hecke import swapped
from .indices import IntegerTuples, WeakCompositions, is_index
from .macdonald import read_basement
from .recursion import Terms
from .schubert import is_schubert_polynomial, schubert_monomials

if TYPE_CHECKING:
    from typing_extensions import Self


class PolynomialBasis(CombinatorialFreeModule):
    # The name and the prefix, in general and at q = t = 0.
    _general: ClassVar[tuple[str, str]]
    _classical: ClassVar[tuple[str, str]]
    _arithmetic_class = NonsymmetricArithmetic

    Element = PolynomialBasisElement
    q: RingElement
    t: RingElement
    _ring: MPolynomialRing_base
    _n: int
    _stand_ins: StandIns | None
    _keys: tuple[Exactly, Exactly]
    _basement: tuple[Parts, ...]  # the one basement, unless it is the identity
    _arithmetic: NonsymmetricArithmetic
    _title: str

    @classmethod
    def _read(cls, R: Parent, q: Scalar | None, t: Scalar | None, basement: PartsLike | None = None) -> Self:
        if not isinstance(R, (MPolynomialRing_base, LaurentPolynomialRing_generic)):
            raise TypeError(f"R must be a polynomial ring such as PolynomialRing(K, 3, 'x'), not {brief(R)}")
        base = R.base_ring()
        keys = Exactly(base, "q", q), Exactly(base, "t", t)
        word = tuple(read_basement(basement, R.ngens()))
        if not has_fractions(base):
            raise ValueError(f"the base ring {base} must be an integral domain")
        if all(key.value for key in keys) and not is_field(base):
            raise ValueError(
                f"unless q or t is 0 the coefficients are fractions, so the base ring {base} must be a field"
            )
        return UniqueRepresentation.__classcall__(cls, R, *keys, word)

    @no_type_check  # Calls of the class go to __classcall__, whose arguments are not these.
    def __init__(self, R: MPolynomialRing_base, q_key: Exactly, t_key: Exactly, word: Parts) -> None:
        base = R.base_ring()
        self._ring = R
        self._n = int(R.ngens())
        self._keys = q_key, t_key
        self._basement = (reduce(swapped, word[::-1], tuple(range(1, R.ngens() + 1))),) if word else ()
        self.q = q = q_key.value
        self.t = t = t_key.value
        self._stand_ins = stand_ins((q_key.given, t_key.given), base)
        point = Point.in_field((q, t), self._stand_ins)
        ring = base if self._stand_ins is None else point.ring
        self._arithmetic = self._arithmetic_class(R.ngens(), point, ring, word)
        self._title, prefix = self._classical if self._arithmetic.is_classical else self._general
        indices = (WeakCompositions if isinstance(R, MPolynomialRing_base) else IntegerTuples)(R.ngens())
        category = Algebras(base).Commutative().WithBasis().Graded()
        super().__init__(base, indices, category=category, prefix=prefix, bracket=False)
        self.register_coercion(SetMorphism(Hom(R, self, Sets()), self._from_polynomial))
        self.register_embedding(SetMorphism(Hom(self, R, Sets()), self._to_polynomial))
        sage_keys.accept_our_elements()

    def _public_class(self) -> type[PolynomialBasis]:
        return ASEPBasis if isinstance(self, ASEPBasis) else NonsymmetricMacdonaldBasis

    def __reduce__(self) -> tuple[object, ...]:
        return self._public_class(), (self._ring, *(key.given for key in self._keys), *self._basement)

    def _repr_(self) -> str:
        given = [f"{name}={value}" for name, value in (("q", self.q), ("t", self.t)) if str(value) != name]
        given += [f"the basement {list(basement)}" for basement in self._basement]
        return f"{self._ring} in the {self._title} basis" + (
            f" with {', '.join(given)}" if given and not self._arithmetic.is_classical else ""
        )

    def _repr_term(self, mu: Parts) -> str:
        return f"{self.prefix()}{list(mu)}"

    def _latex_term(self, mu: Parts) -> str:
        symbol = {"key": r"\kappa", "atom": r"\mathcal{A}"}.get(self.prefix(), self.prefix())
        return f"{symbol}_{{{','.join(map(str, mu))}}}"

    def _at(self, base: Parent, q: RingElement, t: RingElement) -> PolynomialBasis:
        return self._public_class()(self._ring.change_ring(base), q, t, *self._basement)

    def _over(self, base: Parent) -> PolynomialBasis:
        return self._at(base, into(base, self.q), into(base, self.t))

    @interruptible
    def _apply(self, linear: Callable[..., Terms], *vectors: Terms) -> Terms:
        """Run a linear map exactly. Its vectors have plain indices."""
        return nonzero(exactly(self._stand_ins, self.base_ring(), linear, *vectors))

    def _element(self, vector: Terms) -> IndexedFreeModuleElement:
        """The vector comes from ``_apply``, and so has no zeros."""
        return super()._from_dict(dict(zip(map(integers, vector), vector.values())), remove_zeros=False)

    def _monomial(self, index: PartsLike | SupportsIndex) -> IndexedFreeModuleElement:
        return self._element({self._indices(index): self.base_ring().one()})

    def _sum_of_monomials(self, indices: Iterable[PartsLike]) -> IndexedFreeModuleElement:
        return self.sum(map(self._monomial, indices))

    def _from_dict(
        self, d: Mapping[PartsLike, RingElement], coerce: bool = False, remove_zeros: bool = True
    ) -> IndexedFreeModuleElement:
        """Sage's other constructors end here. An index of another type would print like a tuple, but not equal it."""
        if all(type(mu) is tuple and len(mu) == self._n and min(mu, default=0) >= 0 for mu in d):
            return super()._from_dict(d, coerce, remove_zeros)
        terms: Terms = {}
        add_multiple(terms, ((self._indices(mu), value) for mu, value in d.items()), 1)
        return super()._from_dict(terms, coerce)

    @interruptible
    def _to_polynomial(self, element: IndexedFreeModuleElement) -> MPolynomial:
        return from_terms(self._ring, self._apply(self._arithmetic.expanded, plain_terms(element)))

    def _from_polynomial(self, f: MPolynomial) -> IndexedFreeModuleElement:
        return self._element(self._apply(self._arithmetic.collected, terms_in(f)))

    def _keys_or_atoms(self, is_key: bool) -> PolynomialBasis:
        return (NonsymmetricMacdonaldBasis if is_key else ASEPBasis)(self._ring, 0, 0)

    def _coerce_map_from_(self, other: Parent) -> object:
        # Sage's rule for free modules would match two bases by their indices.
        if isinstance(other, PolynomialBasis):
            return (
                (lambda _, x: self._from_polynomial(into(self._ring, x.expand())))
                if map_into(self._ring).holds(other._ring)
                else None
            )
        return None

    def _from_own_variables(self, f: MPolynomial) -> IndexedFreeModuleElement:
        """Convert a polynomial whose ring is too large for a coercion."""
        try:
            terms = {exponents: into(self.base_ring(), value) for exponents, value in terms_in(f).items()}
        except NoImageError:
            raise TypeError(
                f"{brief(f)} lies in {parent(f)}, which has no natural map into {self._ring}, "
                f"and a coefficient does not lie in {self.base_ring()}"
            ) from None
        if not all(exponents in self._indices for exponents in terms):
            raise ValueError(f"{brief(f)} has a negative power; make the basis of a ring of Laurent polynomials")
        return self._element(self._apply(self._arithmetic.collected, terms))

    def _element_constructor_(self, x: object) -> IndexedFreeModuleElement:
        if is_index(x):
            return self._monomial(x)
        if is_schubert_polynomial(x):
            return self.from_schubert_polynomial(x)
        if isinstance(parent(x), sage_keys.classes()):
            return sage_keys.from_sage(self, x)
        if isinstance(parent(x), POLYNOMIAL_RINGS) and parent(x).variable_names() == self._ring.variable_names():
            return self._from_own_variables(x)
        x = py_scalar_to_element(x)
        if isinstance(x, Element) and map_into(self._ring).holds(x.parent()):
            return self._from_polynomial(into(self._ring, x))
        # These two have no map as a whole, but an element may have only variables of our names.
        if isinstance(parent(x), InfinitePolynomialRing_sparse) or (parent(x) is SR and is_exact(x)):
            with suppress(NoImageError):
                return self._from_polynomial(into(self._ring, in_finitely_many_variables(x)))
        raise TypeError(
            f"{brief(x)} lies in {parent(x)}, which has no natural map into {self._ring}; convert it to that ring first"
        )

    def __getitem__(self, mu: PartsLike | SupportsIndex) -> IndexedFreeModuleElement:
        return self._monomial(mu)

    def from_polynomial(self, f: MPolynomial | Scalar) -> IndexedFreeModuleElement:
        """
        Expand a polynomial in this basis, as calling the basis on it does.

        INPUT:

        - ``f`` -- a polynomial or a symbolic expression, whose variables are matched with ours by name

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: R.<x, y> = ZZ[]
            sage: NonsymmetricMacdonaldBasis(R, 0, 0).from_polynomial(y)
            key[0, 1] - key[1, 0]
        """
        if is_index(f):
            raise TypeError(f"f must be a polynomial, not {brief(f)}; put an index in square brackets after the basis")
        return self(f)

    def from_key_polynomial(self, x: IndexedFreeModuleElement | Scalar) -> IndexedFreeModuleElement:
        """
        Expand a sum of key polynomials in this basis, as calling the basis on it does.

        INPUT:

        - ``x`` -- an element of our keys, or of Sage's ``KeyPolynomials``

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis, NonsymmetricMacdonaldBasis
            sage: R = ZZ["x,y"]
            sage: ASEPBasis(R, 0, 0).from_key_polynomial(NonsymmetricMacdonaldBasis(R, 0, 0)[0, 1])
            atom[0, 1] + atom[1, 0]
        """
        if is_index(x):
            raise TypeError(f"x must be a sum of key polynomials, not the index {brief(x)}")
        return self(x)

    @interruptible
    def from_schubert_polynomial(self, x: IndexedFreeModuleElement | Scalar) -> IndexedFreeModuleElement:
        """
        Expand a sum of Schubert polynomials in this basis. Their variables are matched with ours by position.

        INPUT:

        - ``x`` -- an element of Sage's ``SchubertPolynomialRing``, or of the base ring

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: X = SchubertPolynomialRing(ZZ)
            sage: NonsymmetricMacdonaldBasis(ZZ["x,y,z"], 0, 0).from_schubert_polynomial(X([2, 1, 4, 3]))
            key[1, 0, 1] + key[2, 0, 0]
        """
        if is_schubert_polynomial(x):
            monomials = schubert_monomials(x, self._n, self.base_ring())
            return self._element(self._apply(self._arithmetic.collected, monomials))
        if is_index(x) or x not in self.base_ring():
            raise TypeError(f"x must be an element of a SchubertPolynomialRing, not {brief(x)}")
        return self(x)

    def poly_gens(self) -> tuple[MPolynomial, ...]:
        """
        Return the variables of :meth:`polynomial_ring`.

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis
            sage: ASEPBasis(QQ["x,y"], 2, 3).poly_gens()
            (x, y)
        """
        return self._ring.gens()

    def construction(self) -> None:
        """
        Return ``None``. To change the coefficients, make the basis of another polynomial ring.

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis
            sage: x = ASEPBasis(ZZ["x,y"], 0, 0)[0, 1]
            sage: x.parent().construction(), ASEPBasis(QQ["x,y"], 0, 0)(x) / 2
            (None, 1/2*atom[0, 1])
        """

    def polynomial_ring(self) -> MPolynomialRing_base:
        """
        Return the ring of which this is a basis.

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis
            sage: ASEPBasis(QQ["x,y"], 2, 3).polynomial_ring()
            Multivariate Polynomial Ring in x, y over Rational Field
        """
        return self._ring

    def one_basis(self) -> tuple[Integer, ...]:
        """
        Return the index of 1.

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis
            sage: ASEPBasis(QQ["x,y"], 2, 3).one_basis()
            (0, 0)
        """
        return integers([0] * self._ring.ngens())

    def degree_on_basis(self, mu: Parts) -> Integer:
        """
        Return the sum of the entries of an index.

        INPUT:

        - ``mu`` -- an index of this basis

        EXAMPLES::

            sage: from sage_mlq import ASEPBasis
            sage: ASEPBasis(QQ["x,y"], 2, 3)[1, 2].degree()
            3
        """
        return Integer(sum(mu))

    def product(self, left: IndexedFreeModuleElement, right: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
        """
        Multiply two elements, as polynomials.

        INPUT:

        - ``left``, ``right`` -- elements of this basis

        EXAMPLES::

            sage: from sage_mlq import NonsymmetricMacdonaldBasis
            sage: key = NonsymmetricMacdonaldBasis(ZZ["x,y"], 0, 0)
            sage: key[0, 1] * key[0, 1]
            key[0, 2] + key[1, 1]
        """
        return self._element(self._apply(self._arithmetic.product, plain_terms(left), plain_terms(right)))


class NonsymmetricMacdonaldBasis(PolynomialBasis):
    r"""
    The basis of the polynomial ring ``R`` made of the :func:`nonsymmetric_macdonald` polynomials `E_\mu`.

    At `q = t = 0` these are the key polynomials, and they convert to and from Sage's ``KeyPolynomials``. An element
    iterates as pairs of a tuple `\mu` and a coefficient. An index may be given as any sequence of integers, such as a
    ``Composition``, with one entry for each variable.

    INPUT:

    - ``R`` -- a polynomial ring in several variables; or a ring of Laurent polynomials, for indices of any sign
    - ``q``, ``t`` -- elements of the base ring (default: its variables of those names); it must be a field unless one
      of them is 0
    - ``basement`` -- as in :func:`nonsymmetric_macdonald`

    EXAMPLES::

        sage: from sage_mlq import NonsymmetricMacdonaldBasis
        sage: R.<x, y> = QQ[]
        sage: E = NonsymmetricMacdonaldBasis(R, 2, 3)
        sage: E(y), R(E[0, 1])
        (E[0, 1] - 2/5*E[1, 0], 2/5*x + y)
        sage: sorted(E(y))
        [((0, 1), 1), ((1, 0), -2/5)]

    .. SEEALSO:: :func:`nonsymmetric_macdonald`, :func:`asep_polynomial`, :func:`interpolation_macdonald`
    """

    _general = ("nonsymmetric Macdonald", "E")
    _classical = ("key", "key")

    @staticmethod
    def __classcall__(
        cls: type[PolynomialBasis],
        R: MPolynomialRing_base,
        q: Scalar | None = None,
        t: Scalar | None = None,
        basement: PartsLike | None = None,
    ) -> PolynomialBasis:
        return cls._read(R, q, t, basement)


class ASEPBasis(PolynomialBasis):
    r"""
    The basis of the polynomial ring ``R`` made of the :func:`asep_polynomial` `f_\mu`.

    At `q = t = 0` these are the Demazure atoms. All else is as in :class:`NonsymmetricMacdonaldBasis`.

    INPUT:

    - ``R`` -- a polynomial ring in several variables; or a ring of Laurent polynomials, for indices of any sign
    - ``q``, ``t`` -- elements of the base ring (default: its variables of those names); it must be a field unless one
      of them is 0

    EXAMPLES::

        sage: from sage_mlq import ASEPBasis, NonsymmetricMacdonaldBasis
        sage: R = ZZ["x,y,z"]
        sage: ASEPBasis(R, 0, 0)(NonsymmetricMacdonaldBasis(R, 0, 0)[1, 0, 2])
        atom[1, 0, 2] + atom[1, 2, 0] + atom[2, 0, 1] + atom[2, 1, 0]

    .. SEEALSO:: :class:`NonsymmetricMacdonaldBasis`, :func:`asep_polynomial`
    """

    _general = ("ASEP", "f")
    _classical = ("Demazure atom", "atom")
    _arithmetic_class = ASEPArithmetic

    @staticmethod
    def __classcall__(
        cls: type[PolynomialBasis], R: MPolynomialRing_base, q: Scalar | None = None, t: Scalar | None = None
    ) -> PolynomialBasis:
        return cls._read(R, q, t)

"""The nonsymmetric Macdonald polynomials and the ASEP polynomials as bases of a polynomial ring."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib import import_module
from itertools import count
from operator import add
from typing import TYPE_CHECKING, ClassVar, SupportsIndex, no_type_check

from sage.categories.algebras import Algebras
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.homset import Hom
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.free_module import CombinatorialFreeModule
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import RingElement, parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ..._core.input import checks
from ..._core.input.checks import brief
from ..._core.input.inexact import StandIns, stand_ins
from ..._core.input.parameters import Exactly, read_in
from ..._core.integers import integers
from ..._core.interrupts import interruptible
from ..._core.partitions import trimmed, vectors
from ..._core.polynomials import add_multiple, by_leading_terms, from_terms, plain_terms
from ..._core.types import Parts, PartsLike, Scalar
from ..._engine.points import Point
from . import recursion
from .recursion import Terms

if TYPE_CHECKING:
    from typing_extensions import Self

# A basis remembers this many of its polynomials.
CACHED_POLYNOMIALS = 1024


class WeakCompositions(UniqueRepresentation, Parent):
    """The tuples of ``n`` natural numbers."""

    def __init__(self, n: int) -> None:
        self._n = n
        Parent.__init__(self, facade=True, category=InfiniteEnumeratedSets() if n else FiniteEnumeratedSets())

    def _repr_(self) -> str:
        return f"Weak compositions of length {self._n}"

    def __call__(self, value: object) -> tuple[Integer, ...]:
        mu = checks.composition(value, "the index")
        if len(mu) != self._n:
            raise ValueError(f"the index {brief(list(mu))} has length {len(mu)}, but the ring has {self._n} variables")
        return integers(mu)

    def _an_element_(self) -> tuple[Integer, ...]:
        return integers(range(self._n))

    def is_parent_of(self, element: object) -> bool:
        return element in self

    def __contains__(self, value: object) -> bool:
        return isinstance(value, tuple) and len(value) == self._n and all(part in ZZ and part >= 0 for part in value)

    def __iter__(self) -> Iterator[tuple[Integer, ...]]:
        return (integers(mu) for size in (count() if self._n else [0]) for mu in vectors([size] * self._n, size))


def _order(mu: Parts) -> tuple[Parts, Parts]:
    """Each polynomial is x^mu plus terms that come earlier in this order."""
    return tuple(sorted(mu, reverse=True)), tuple(-part for part in mu)


def _sage_classes() -> list[type[Parent]]:
    """Return Sage's key and atom polynomials, as far as this Sage has them."""
    found = []
    with suppress(ImportError):
        module = import_module("sage.combinat.key_polynomial")
        found = [
            getattr(module, name) for name in ("KeyPolynomialBasis", "AtomPolynomialBasis") if hasattr(module, name)
        ]
    return found


def _converted(ring: Parent, value: RingElement) -> RingElement:
    """Sage takes a fraction in several variables to a ring of fewer only by its numerator and denominator."""
    if isinstance(value, FractionFieldElement) and not ring.has_coerce_map_from(value.parent()):
        return ring(ring(value.numerator()) / ring(value.denominator()))
    return ring(value)


def _convert_to_sage(other: Parent, value: object) -> IndexedFreeModuleElement:
    """Sage's key and atom bases call this on a value that they do not know, in place of raising."""
    ours = parent(value)
    if not isinstance(ours, PolynomialBasis):
        raise TypeError(f"do not know how to make {brief(value)} an element of {other}")
    return ours._to_sage(other, value)


class PolynomialBasis(CombinatorialFreeModule):
    # The name and the prefix, in general and at q = t = 0.
    _general: ClassVar[tuple[str, str]]
    _classical: ClassVar[tuple[str, str]]

    q: RingElement
    t: RingElement
    _ring: MPolynomialRing_base
    _stand_ins: StandIns | None
    _point: Point
    _is_classical: bool
    _title: str
    _terms: Callable[[Parts], Terms]

    @classmethod
    def _read(cls, R: Parent, q: Scalar | None, t: Scalar | None) -> Self:
        if not isinstance(R, MPolynomialRing_base):
            raise TypeError(f"R must be a polynomial ring such as PolynomialRing(K, 3, 'x'), not {brief(R)}")
        base = R.base_ring()
        values = [read_in(base, name, value) for name, value in (("q", q), ("t", t))]
        if not base.is_integral_domain():
            raise ValueError(f"the base ring {base} must be an integral domain")
        if all(values) and not base.is_field():
            raise ValueError(
                f"unless q or t is 0 the coefficients are fractions, so the base ring {base} must be a field"
            )
        return UniqueRepresentation.__classcall__(cls, R, *map(Exactly, values))

    @no_type_check  # Calls of the class go to __classcall__, whose arguments are not these.
    def __init__(self, R: MPolynomialRing_base, q_key: Exactly, t_key: Exactly) -> None:
        self._ring = R
        self.q = q = q_key.value
        self.t = t = t_key.value
        self._stand_ins = stand_ins((q, t))
        self._point = Point.in_field((q, t), self._stand_ins)
        self._is_classical = not (q or t)
        self._title, prefix = self._classical if self._is_classical else self._general
        self._terms = lru_cache(CACHED_POLYNOMIALS)(self._compute)
        category = Algebras(R.base_ring()).Commutative().WithBasis().Graded()
        super().__init__(R.base_ring(), WeakCompositions(R.ngens()), category=category, prefix=prefix, bracket=False)
        self.register_coercion(SetMorphism(Hom(R, self, Sets()), self._from_polynomial))
        self.register_embedding(SetMorphism(Hom(self, R, Sets()), self._to_polynomial))
        # There is one of those for each ring, so no conversion can be registered ahead. This is Sage's hook for that.
        for cls in _sage_classes():
            cls._coerce_end = _convert_to_sage

    def _formula(self, mu: Parts) -> Terms:
        raise NotImplementedError

    def _public_class(self) -> type[PolynomialBasis]:
        raise NotImplementedError

    def __reduce__(self) -> tuple[object, ...]:
        return self._public_class(), (self._ring, self.q, self.t)

    def _repr_(self) -> str:
        given = [f"{name}={value}" for name, value in (("q", self.q), ("t", self.t)) if str(value) != name]
        return f"{self._ring} in the {self._title} basis" + (
            f" with {', '.join(given)}" if given and not self._is_classical else ""
        )

    def _repr_term(self, mu: Parts) -> str:
        return f"{self.prefix()}{list(mu)}"

    def _latex_term(self, mu: Parts) -> str:
        symbol = {"key": r"\kappa", "atom": r"\mathcal{A}"}.get(self.prefix(), self.prefix())
        return f"{symbol}_{{{','.join(map(str, mu))}}}"

    def _over(self, base: Parent) -> PolynomialBasis:
        return self._public_class()(self._ring.change_ring(base), base(self.q), base(self.t))

    def _compute(self, mu: Parts) -> Terms:
        terms = self._formula(mu)
        base = self.base_ring()
        if self._stand_ins is not None or base is self._point.ring:
            return terms
        return {nu: base(value) for nu, value in terms.items()}

    @interruptible
    def _apply(self, linear: Callable[..., Terms], *vectors: Terms) -> Terms:
        """Run a linear map exactly. Its vectors have plain indices."""
        if self._stand_ins is None:
            return linear(*vectors)
        found = self._stand_ins.apply(linear, *vectors)
        return {nu: self.base_ring()(value) for nu, value in found.items() if value}

    def _expanded(self, vector: Terms) -> Terms:
        total: Terms = {}
        for mu, factor in vector.items():
            add_multiple(total, self._terms(mu).items(), factor)
        return {nu: value for nu, value in total.items() if value}

    def _collected(self, monomials: Terms) -> Terms:
        return by_leading_terms(monomials, lambda mu: self._terms(mu).items(), cache(_order))

    def _product(self, left: Terms, right: Terms) -> Terms:
        # Singular's product cannot be interrupted, and with fractions it is several times as slow.
        factors = self._expanded(right).items()
        total: Terms = {}
        for nu, value in self._expanded(left).items():
            add_multiple(total, ((tuple(map(add, nu, other)), c) for other, c in factors), value)
        return self._collected(total)

    def _element(self, vector: Terms) -> IndexedFreeModuleElement:
        return self._from_dict({integers(mu): value for mu, value in vector.items()})

    @interruptible
    def _to_polynomial(self, element: IndexedFreeModuleElement) -> MPolynomial:
        return from_terms(self._ring, self._apply(self._expanded, plain_terms(element)))

    def _from_polynomial(self, f: MPolynomial) -> IndexedFreeModuleElement:
        return self._element(self._apply(self._collected, {tuple(exponents): c for exponents, c in f.dict().items()}))

    def _like_sage(self, other: Parent, ring: MPolynomialRing_base) -> PolynomialBasis:
        return (NonsymmetricMacdonaldBasis if isinstance(other, _sage_classes()[0]) else ASEPBasis)(ring, 0, 0)

    def _to_sage(self, other: Parent, element: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
        terms = self._like_sage(other, self._ring)(element)
        length = getattr(other, "_k", None)
        total = other.zero()
        for mu, value in terms:
            index = list(trimmed(mu))
            if length is not None and len(index) > length:
                raise ValueError(f"{brief(element)} has more variables than the {length} of {other}")
            total += _converted(other.base_ring(), value) * other[index + [0] * ((length or 0) - len(index))]
        return total

    def _from_sage(self, element: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
        n = self._ring.ngens()
        basis = self._like_sage(element.parent(), self._ring)
        indices = [(trimmed(mu), value) for mu, value in element]
        if any(len(mu) > n for mu, _ in indices):
            raise ValueError(f"{element} has more variables than the {n} of this ring")
        base = self.base_ring()
        return self(basis.sum(_converted(base, value) * basis[mu + (0,) * (n - len(mu))] for mu, value in indices))

    def _coerce_map_from_(self, other: Parent) -> object:
        # Sage's rule for free modules would match two bases by their indices.
        if isinstance(other, PolynomialBasis):
            return (
                (lambda _, x: self._from_polynomial(self._ring(x.expand())))
                if self._ring.has_coerce_map_from(other._ring)
                else None
            )
        return None

    def _element_constructor_(self, x: object) -> IndexedFreeModuleElement:
        if isinstance(x, (list, tuple)):
            return self[x]
        if isinstance(parent(x), tuple(_sage_classes())):
            return self._from_sage(x)
        if not self._ring.has_coerce_map_from(parent(x)):
            raise TypeError(
                f"{brief(x)} lies in {parent(x)}, which has no natural map into {self._ring}; "
                "convert it to that ring first"
            )
        return self._from_polynomial(self._ring(x))

    def __getitem__(self, mu: PartsLike | SupportsIndex) -> IndexedFreeModuleElement:
        return self.monomial(self._indices(mu if hasattr(mu, "__len__") else [mu]))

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
        return self._element(self._apply(self._product, plain_terms(left), plain_terms(right)))

    class Element(CombinatorialFreeModule.Element):
        def _mul_(self, other: IndexedFreeModuleElement) -> IndexedFreeModuleElement:
            return self.parent().product(self, other)

        def _polynomial_(self, R: Parent) -> MPolynomial:
            """Sage's generic polynomial rings ask for this, and do not look for a coercion."""
            return R(self.expand())

        def __getitem__(self, mu: PartsLike) -> RingElement:
            return super().__getitem__(self.parent()._indices(mu))

        def coefficient(self, m: PartsLike) -> RingElement:
            """
            Return the coefficient at an index.

            INPUT:

            - ``m`` -- a weak composition with one entry for each variable

            EXAMPLES::

                sage: from sage_mlq import key_expansion
                sage: key_expansion([0, 2, 1]).coefficient([1, 1, 1])
                q
            """
            return self[m]

        def expand(self) -> MPolynomial:
            """
            Return this element as a polynomial.

            EXAMPLES::

                sage: from sage_mlq import key_expansion
                sage: key_expansion([0, 2]).expand()
                x0^2 + (q + 1)*x0*x1 + x1^2
            """
            return self.parent()._to_polynomial(self)


class NonsymmetricMacdonaldBasis(PolynomialBasis):
    r"""
    The basis of the polynomial ring ``R`` made of the :func:`nonsymmetric_macdonald` polynomials `E_\mu`.

    At `q = t = 0` these are the key polynomials, and they convert to and from Sage's ``KeyPolynomials``. An element
    iterates as pairs of a tuple `\mu` and a coefficient.

    INPUT:

    - ``R`` -- a polynomial ring in several variables
    - ``q``, ``t`` -- elements of the base ring (default: its variables of those names); it must be a field unless one
      of them is 0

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
        cls: type[PolynomialBasis], R: MPolynomialRing_base, q: Scalar | None = None, t: Scalar | None = None
    ) -> PolynomialBasis:
        return cls._read(R, q, t)

    def _public_class(self) -> type[PolynomialBasis]:
        return NonsymmetricMacdonaldBasis

    def _formula(self, mu: Parts) -> Terms:
        return recursion.macdonald_terms(mu, [], self._point)


class ASEPBasis(PolynomialBasis):
    r"""
    The basis of the polynomial ring ``R`` made of the :func:`asep_polynomial` `f_\mu`.

    At `q = t = 0` these are the Demazure atoms. All else is as in :class:`NonsymmetricMacdonaldBasis`.

    INPUT:

    - ``R`` -- a polynomial ring in several variables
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

    @staticmethod
    def __classcall__(
        cls: type[PolynomialBasis], R: MPolynomialRing_base, q: Scalar | None = None, t: Scalar | None = None
    ) -> PolynomialBasis:
        return cls._read(R, q, t)

    def _public_class(self) -> type[PolynomialBasis]:
        return ASEPBasis

    def _formula(self, mu: Parts) -> Terms:
        return recursion.asep_terms(mu, self._point)

"""
Macdonald's scalar product, and the maps omega_qt and theta_qt, which scale each p_k by (1 - q^k) / (1 - t^k).

Where t is a root of unity that factor has a pole, which may meet a coefficient that vanishes there. So at such
parameters of a basis, the work is done in the generic basis, and the values go into its results.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic_Element
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.input.choosing import choose, common_ring
from ..._core.input.inexact import any_parameters_of_scalar
from ..._core.input.maps import into
from ..._core.input.parameters import read_in, scalar
from ..._core.input.stand_ins import StandIns, Vector
from ..._core.polynomials import QT, ZQT, in_basis, plain_terms
from ..._core.types import Scalar, SymmetricFunction
from ..._engine import factors
from ..._engine.charts import Plane
from ..._engine.points import Point
from ..conversion.families import CLASSICAL
from ..conversion.reading import exactly, in_classical, with_terms_of

GENERIC = QT.fraction_field()


@any_parameters_of_scalar
def _value_at(fraction: RingElement, q: Scalar, t: Scalar) -> RingElement:
    return Point.read(q, t, in_field=True).quotient(fraction.numerator(), fraction.denominator())


class _Limit(StandIns):
    values = ZQT.gens()

    def __init__(self, q: RingElement, t: RingElement) -> None:
        super().__init__(q.parent())
        self.given = q, t

    def result(self, value: RingElement) -> RingElement:
        return _value_at(into(GENERIC, value), *self.given)

    def generic_pair(self, basis: Parent) -> tuple[RingElement, RingElement]:
        """The Hall-Littlewood functions have cheaper rules at q = 0, and no pole there."""
        q, t = GENERIC.gens()
        return (q if hasattr(basis, "q") or self.given[0] else GENERIC.zero()), t


def read_own(basis: Parent, q: Scalar | None, t: Scalar | None) -> tuple[RingElement, RingElement]:
    """Return the parameters of a method in the base ring. By default they are those of the basis."""
    ring = basis.base_ring()
    own_q = getattr(basis, "q", None)
    return read_in(ring, "q", own_q if q is None else q), read_in(ring, "t", basis.t if t is None else t)


def _is_own(basis: Parent, name: str, value: Scalar | None) -> bool:
    return value is None or not hasattr(basis, name) or value is getattr(basis, name) or value == getattr(basis, name)


def _are_siblings(basis: Parent, other: Parent) -> bool:
    return getattr(other, "_bases", None) is basis._bases


def needs_limit(q: Scalar | None, t: Scalar | None, *functions: SymmetricFunction) -> bool:
    """Say whether q and t are those of the first function's basis, and a pole of a factor or of a function."""
    basis = functions[0].parent()
    if not hasattr(basis, "_bases") or isinstance(basis._arithmetic.point.chart, Plane):
        return False
    ours = [function for function in functions if _are_siblings(basis, function.parent())]
    poles = [factors.binomials((0, k) for k in range(1, functions[0].degree() + 1))]
    poles += [f.parent()._arithmetic.family.denominator(shape) for f in ours for shape in plain_terms(f)]
    has_pole = any(basis._arithmetic.point.vanishing(below) is not None for below in poles)
    return has_pole and _is_own(basis, "q", q) and _is_own(basis, "t", t)


def _generic(basis: Parent, function: SymmetricFunction) -> tuple[Parent, Vector]:
    """Return the generic basis in which a function has constant coefficients, and those."""
    Sym = SymmetricFunctions(GENERIC)
    own = function.parent()
    if _are_siblings(basis, own):
        return own._class()._over(Sym, *GENERIC.gens()[-len(own._parameter_names) :]), plain_terms(function)
    name, vector = in_classical(function, list(CLASSICAL))
    return getattr(Sym, name)(), vector


def _element(generic: Parent, vector: Vector) -> SymmetricFunction:
    return in_basis(generic, ((shape, into(GENERIC, value)) for shape, value in vector.items()))


@contextmanager
def _naming_poles(q: RingElement, t: RingElement) -> Iterator[None]:
    try:
        yield
    except ZeroDivisionError:
        raise ValueError(f"q = {q}, t = {t} is a pole: a factor 1 - t^k of a denominator vanishes") from None


def scalar_qt(f: SymmetricFunction, g: SymmetricFunction, q: Scalar | None, t: Scalar | None) -> RingElement:
    """The parameters need not lie in the base ring."""
    basis = f.parent()
    if common_ring([f.base_ring(), g.base_ring()]) is None:
        g = with_terms_of(basis.realization_of().schur(), g.parent().realization_of().schur()(g))
    own = {"q": getattr(basis, "q", None) if q is None else q, "t": basis.t if t is None else t}
    given = {name: scalar(value, name) for name, value in own.items() if value is not None}
    left_out = [name for name in own if name not in given]
    rings = f.base_ring(), g.base_ring()
    chosen = choose("the coefficients, q and t", rings, list(given.values()), left_out, [QT, GENERIC])
    pair = [chosen(given[name]) if name in given else chosen.variable(name) for name in "qt"]
    if needs_limit(q, t, f, g):
        limit = _Limit(*pair)
        (left, f_vector), (right, g_vector) = _generic(basis, f), _generic(basis, g)

        def product(first: Vector, second: Vector) -> Vector:
            return {(): _element(left, first).scalar_qt(_element(right, second), *limit.generic_pair(basis))}

        return limit.apply(product, f_vector, g_vector).get((), chosen.target.zero())
    first, second = (h.parent().realization_of().powersum()(h).monomial_coefficients() for h in (f, g))
    with _naming_poles(*pair):
        return sum(
            (
                chosen(first[shape]) * chosen(second[shape]) * shape.centralizer_size(q=pair[0], t=pair[1])
                for shape in first.keys() & second.keys()
            ),
            chosen.target.zero(),
        )


def scaled(method: str, f: SymmetricFunction, q: Scalar | None, t: Scalar | None) -> SymmetricFunction:
    """Apply ``omega_qt`` or ``theta_qt``."""
    basis = f.parent()
    ring = basis.base_ring()
    pair = read_own(basis, q, t)
    if not needs_limit(q, t, f):
        with _naming_poles(*pair):
            return getattr(SymmetricFunctionAlgebra_generic_Element, method)(f, *pair)
    limit = _Limit(*pair)
    generic, vector = _generic(basis, f)

    def image(terms: Vector) -> Vector:
        return plain_terms(getattr(_element(generic, terms), method)(*limit.generic_pair(basis)).dual())

    # The values go into Schur coefficients, since a function of the basis may have a pole too.
    return basis(in_basis(basis.realization_of().schur(), exactly(limit, ring, image, vector).items()))

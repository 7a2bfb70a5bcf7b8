"""Nabla, Delta and Theta: their input, and the ring of their results."""

from collections.abc import Callable
from functools import partial

from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic_Element
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.input.inexact import Vector, stand_ins
from ..._core.input.parameters import common_ring, field_of, scalar, variable_beside, variable_of
from ..._core.interrupts import interruptible
from ..._core.polynomials import in_basis, plain_terms
from ..._core.types import Scalar, SymmetricFunction
from ..._engine.points import Point
from ..conversion.conversions import refuse_size
from ..conversion.families import CLASSICAL, Family
from ..conversion.pieces import by_pieces
from ..conversion.reading import exactly, in_classical
from ..symmetric.rings import schur_basis
from . import diagonal


def _read_function(value: object, name: str) -> SymmetricFunction:
    if not isinstance(value, SymmetricFunctionAlgebra_generic_Element):
        raise TypeError(f"{name} must be a symmetric function, not {checks.brief(value)}")
    return value


def _read_parameters(
    functions: list[SymmetricFunction], q: Scalar | None, t: Scalar | None
) -> tuple[RingElement, RingElement]:
    """Return q and t in one ring with the coefficients of the functions."""
    given = {name: scalar(value, name) for name, value in (("q", q), ("t", t)) if value is not None}
    rings = [function.base_ring() for function in functions] + [value.parent() for value in given.values()]
    if (ring := common_ring(rings)) is None:
        raise TypeError(
            f"the coefficients, q and t must lie in one ring, but they are in {' and '.join(map(str, rings))}"
        )
    for name in [name for name in "qt" if name not in given]:
        variable = variable_of(ring, name)
        given[name] = variable_beside(ring, name) if variable is None else variable
        ring = given[name].parent()
    return ring(given["q"]), ring(given["t"])


def _apply(
    on_pieces: Callable[..., Vector], parameters: tuple[RingElement, RingElement], in_field: bool, *vectors: Vector
) -> SymmetricFunction:
    """``on_pieces`` takes the point, and a piece of each vector."""
    ring = parameters[0].parent()
    field = field_of(ring)
    exact = stand_ins(parameters)
    point = Point.in_field(parameters, exact)
    coerced = [{shape: ring(value) for shape, value in vector.items()} for vector in vectors]
    found = exactly(exact, field, partial(by_pieces, partial(on_pieces, point), point), *coerced)
    if field is not ring and not in_field:
        try:
            return in_basis(schur_basis(ring), [(shape, ring(value)) for shape, value in found.items()])
        except (TypeError, ValueError, ArithmeticError):
            pass
    return in_basis(schur_basis(field), found.items())


def _source(f: SymmetricFunction) -> tuple[Family, Vector]:
    name, vector = in_classical(f, list(CLASSICAL))
    return CLASSICAL[name], vector


def _in_elementary(g: SymmetricFunction) -> Vector:
    elementary = g.parent().realization_of().elementary()
    if g.parent() is not elementary:
        refuse_size(int(g.degree()))
    return plain_terms(elementary(g))


@interruptible
def nabla(f: SymmetricFunction, power: int = 1, q: Scalar | None = None, t: Scalar | None = None) -> SymmetricFunction:
    r"""
    Apply the operator `\nabla` of Bergeron and Garsia, and return a Schur expansion.

    It multiplies the modified Macdonald function `\tilde H_\mu` by `q^{n(\mu')} t^{n(\mu)}`, which is the product of
    the weights `q^j t^i` of the cells `(i, j)` of `\mu`, counted from 0.

    INPUT:

    - ``f`` -- a symmetric function, in any basis and of any degrees
    - ``power`` -- an integer (default: 1); a negative one needs `q` and `t` to be other than 0
    - ``q``, ``t`` -- numbers or ring elements. One that is not given is the variable of that name in the base ring of
      ``f``, which gains such a variable if it has none

    OUTPUT: the coefficients lie in the common ring of ``f``, ``q`` and ``t``; for a negative power, in its fraction
    field

    EXAMPLES::

        sage: from sage_mlq import modified_macdonald, nabla
        sage: e = SymmetricFunctions(ZZ).elementary()
        sage: nabla(e[2])
        (q+t)*s[1, 1] + s[2]
        sage: nabla(e[5], q=1, t=1).coefficient([1] * 5)
        42
        sage: nabla(modified_macdonald([2]))
        q^2*s[1, 1] + q*s[2]
        sage: nabla(e[2], -1, q=2, t=3)
        -1/6*s[2]

    .. SEEALSO:: :func:`delta_operator`, :func:`theta_operator`, :func:`modified_macdonald`
    """
    family, vector = _source(_read_function(f, "f"))
    exponent = checks.integer(power, "the power")
    return _apply(partial(diagonal.nabla, family, exponent), _read_parameters([f], q, t), exponent < 0, vector)


@interruptible
def delta_operator(
    g: SymmetricFunction, f: SymmetricFunction, prime: bool = False, q: Scalar | None = None, t: Scalar | None = None
) -> SymmetricFunction:
    r"""
    Apply the operator `\Delta_g` or `\Delta'_g` to ``f``, and return a Schur expansion.

    Let `B_\mu` be the sum of the weights `q^j t^i` of the cells of `\mu`. Then `\Delta_g` multiplies `\tilde H_\mu` by
    the plethysm `g[B_\mu]`, and `\Delta'_g` by `g[B_\mu - 1]`. The coefficients of ``g`` are constants in it.

    INPUT:

    - ``g``, ``f`` -- symmetric functions, in any bases and of any degrees
    - ``prime`` -- whether to apply `\Delta'_g` (default: ``False``)
    - ``q``, ``t`` -- as in :func:`nabla`

    EXAMPLES::

        sage: from sage_mlq import delta_operator, nabla
        sage: e = SymmetricFunctions(ZZ).elementary()
        sage: delta_operator(e[1], e[3], prime=True)
        (q^2+q*t+t^2+q+t)*s[1, 1, 1] + (q+t+1)*s[2, 1]
        sage: delta_operator(e[4], e[4]) == nabla(e[4])
        True

    .. SEEALSO:: :func:`nabla`, :func:`theta_operator`
    """
    family, vector = _source(_read_function(f, "f"))
    elementary = _in_elementary(_read_function(g, "g"))
    on_pieces = partial(diagonal.delta, family, checks.flag(prime, "prime"))
    return _apply(on_pieces, _read_parameters([g, f], q, t), False, elementary, vector)


@interruptible
def theta_operator(
    g: SymmetricFunction, f: SymmetricFunction, q: Scalar | None = None, t: Scalar | None = None
) -> SymmetricFunction:
    r"""
    Apply the operator `\Theta_g` of D'Adderio, Iraci and Vanden Wyngaerd to ``f``, and return a Schur expansion.

    Let `\Pi` multiply `\tilde H_\mu` by the product of `1 - q^j t^i` over all cells of `\mu` but the corner. Then
    `\Theta_g = \Pi \, g[X / ((1 - q)(1 - t))] \, \Pi^{-1}`, which raises the degree by that of ``g``. By their
    convention, a ``g`` of positive degree sends a constant to 0.

    INPUT:

    - ``g``, ``f`` -- symmetric functions, in any bases and of any degrees
    - ``q``, ``t`` -- as in :func:`nabla`

    EXAMPLES::

        sage: from sage_mlq import delta_operator, nabla, theta_operator
        sage: e = SymmetricFunctions(ZZ).elementary()
        sage: theta_operator(e[1], e[1])
        s[1, 1]
        sage: theta_operator(e[2], nabla(e[3])) == delta_operator(e[2], e[5], prime=True)
        True

    .. SEEALSO:: :func:`nabla`, :func:`delta_operator`
    """
    family, vector = _source(_read_function(f, "f"))
    _, schur = in_classical(_read_function(g, "g"), ())
    return _apply(partial(diagonal.theta, family), _read_parameters([g, f], q, t), False, schur, vector)

"""The Kostka-Foulkes and the Kostka-Macdonald polynomials."""

from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.input.inexact import any_parameters_of_scalar
from ..._core.input.parameters import read_q
from ..._core.interrupts import interruptible
from ..._core.partitions import conjugate
from ..._core.polynomials import ZQ, substitution
from ..._core.types import PartsLike, Scalar, ShapeLike
from ..._engine import plans
from ..._engine.points import Point
from ..._engine.reversals import Reversal
from . import branching, kostka_columns, queue_sums, skew_schur


def _foulkes(lam: ShapeLike, weight: PartsLike, q: RingElement, algorithm: str | None, cocharge: bool) -> RingElement:
    mu = checks.partition(weight, "mu")
    outer, inner = checks.skew_partition(lam, "lam")
    checks.same_size(sum(outer) - sum(inner), mu)
    route = checks.route(algorithm, queue_sums.KOSTKA, kostka_columns.kostka)
    shapes = skew_schur.littlewood_richardson(outer, inner, mu) if inner else {outer: 1}
    if algorithm is not None:
        polynomial = ZQ.sum(count * route(shape, mu) for shape, count in shapes.items())
    elif q.is_zero():
        return q.parent()(shapes.get(kostka_columns.shape_at_zero(mu, cocharge), 0))
    else:
        polynomial = kostka_columns.kostka_sum(shapes, mu)
    return substitution(q)(queue_sums.reverse(polynomial, mu) if cocharge else polynomial)


@interruptible
@any_parameters_of_scalar
def kostka_foulkes(lam: ShapeLike, mu: PartsLike, q: Scalar | None = None, algorithm: str | None = None) -> RingElement:
    r"""
    Return the Kostka--Foulkes polynomial `K_{\lambda\mu}(q)`, as Sage's ``KostkaFoulkesPolynomial`` defines it.

    It is the sum of `q^{charge}` over the semistandard tableaux of shape `\lambda` and content `\mu`.

    ALGORITHM: Jing's operator, or where that is dearer, skewing `Q'_\mu` by the Jacobi--Trudi determinant.

    INPUT:

    - ``lam`` -- a partition; or a skew shape, as a ``SkewPartition`` or a pair of an outer and an inner partition
    - ``mu`` -- a partition of the same size
    - ``q`` -- a number or ring element (default: the variable of ``ZZ['q']``)
    - ``algorithm`` -- ``None`` for the fast route, or the name of one of the sums below

    Each named algorithm is a sum of `q^{maj}`:

    - ``'lattice'`` -- over the queues with row sizes `\mu` and content `\lambda'` whose row word is lattice
    - ``'collapse'`` -- over those among the same queues that collapse to the left-justified queue
    - ``'rotation'`` -- over the quarter turns of the nonwrapping queues of shape `\lambda` and content `\mu`
    - ``'reverse_rotation'`` -- the same with the content reversed, and turning clockwise
    - ``'bosonic_collapse'`` -- over the bosonic queues with row sizes `\mu` and content `\lambda` that
      collapse to the diagonal queue
    - ``'bosonic_rotation'`` -- over the quarter turns of the nonwrapping right-pairing bosonic queues with
      row sizes `\lambda` and content `\mu`

    The two bosonic sums give :func:`modified_kostka_foulkes`, and are reversed here.

    REFERENCES: [LS1978]_, [Jin1991]_; for the queues, [MV2024]_, Corollaries 5.26 and 5.32 to 5.34

    EXAMPLES::

        sage: from sage_mlq import kostka_foulkes
        sage: kostka_foulkes([3, 1], [2, 1, 1]), kostka_foulkes([3, 1], [2, 1, 1], algorithm="lattice")
        (q^2 + q, q^2 + q)
        sage: kostka_foulkes([3, 2], [1] * 5, q=1)
        5
        sage: kostka_foulkes([[3, 2], [1]], [2, 2])
        q + 1

    .. SEEALSO:: :func:`modified_kostka_foulkes`, :func:`kostka_macdonald`, :func:`modified_kostka_macdonald`
    """
    return _foulkes(lam, mu, read_q(q), algorithm, cocharge=False)


@interruptible
@any_parameters_of_scalar
def modified_kostka_foulkes(
    lam: ShapeLike, mu: PartsLike, q: Scalar | None = None, algorithm: str | None = None
) -> RingElement:
    r"""
    Return `\tilde K_{\lambda\mu}(q) = q^{n(\mu)} K_{\lambda\mu}(1/q)`, by any algorithm of :func:`kostka_foulkes`.

    This is the coefficient of `s_\lambda` in :func:`modified_hall_littlewood` of the **conjugate** of `\mu`.

    INPUT:

    - ``lam``, ``mu``, ``q``, ``algorithm`` -- as in :func:`kostka_foulkes`

    EXAMPLES::

        sage: from sage_mlq import modified_kostka_foulkes
        sage: modified_kostka_foulkes([3, 2], [2, 1, 1, 1], algorithm="bosonic_rotation")
        q^4 + q^3 + q^2

    .. SEEALSO:: :func:`kostka_foulkes`, :func:`kostka_macdonald`, :func:`modified_kostka_macdonald`
    """
    return _foulkes(lam, mu, read_q(q), algorithm, cocharge=True)


def _macdonald(lam: ShapeLike, mu: PartsLike, point: Point, modified: bool) -> RingElement:
    outer, inner = checks.skew_partition(lam, "lam")
    weight = checks.partition(mu, "mu")
    checks.same_size(sum(outer) - sum(inner), weight)
    if point.q.is_zero():
        return (modified_kostka_foulkes if modified else kostka_foulkes)((outer, inner), weight, point.t)
    if point.t.is_zero() and modified:
        return modified_kostka_foulkes((outer, inner), conjugate(weight), point.q)
    if point.t.is_zero():
        return kostka_foulkes((conjugate(outer), conjugate(inner)), conjugate(weight), point.q)
    plans.refuse_cells(sum(weight))
    counts = skew_schur.littlewood_richardson(outer, inner, (1,) * sum(weight)) if inner else {outer: 1}
    found = branching.modified_schur(weight, point, list(counts), Reversal(False, not modified))
    return point.ring.sum(count * found[shape] for shape, count in counts.items())


@interruptible
@any_parameters_of_scalar
def kostka_macdonald(lam: ShapeLike, mu: PartsLike, q: Scalar | None = None, t: Scalar | None = None) -> RingElement:
    r"""
    Return `K_{\lambda\mu}(q, t) = t^{n(\mu)} \tilde K_{\lambda\mu}(q, 1/t)`, which is Sage's ``qt_kostka``.

    At `q = 0` it is :func:`kostka_foulkes` in the variable `t`.

    ALGORITHM: That of :func:`modified_kostka_macdonald`, with the powers of `t` reversed.

    INPUT:

    - ``lam``, ``mu`` -- as in :func:`kostka_foulkes`, so ``lam`` may be a skew shape
    - ``q``, ``t`` -- numbers or ring elements; one that is not given is the variable of that name in ``ZZ['q', 't']``

    REFERENCES: [Mac1995]_, Chapter VI

    EXAMPLES::

        sage: from sage_mlq import kostka_macdonald
        sage: kostka_macdonald([3, 1], [2, 2]), kostka_macdonald([3, 1], [2, 2], 1, 1)
        (q*t^2 + q*t + t, 3)

    .. SEEALSO:: :func:`kostka_foulkes`, :func:`modified_kostka_foulkes`, :func:`modified_kostka_macdonald`
    """
    return _macdonald(lam, mu, Point.read(q, t), modified=False)


@interruptible
@any_parameters_of_scalar
def modified_kostka_macdonald(
    lam: ShapeLike, mu: PartsLike, q: Scalar | None = None, t: Scalar | None = None
) -> RingElement:
    r"""
    Return `\tilde K_{\lambda\mu}(q, t)`, the coefficient of `s_\lambda` in :func:`modified_macdonald` of `\mu`.

    ALGORITHM: The recursion of :func:`modified_macdonald`, for only the monomials that this coefficient needs.

    INPUT:

    - ``lam``, ``mu`` -- as in :func:`kostka_foulkes`, so ``lam`` may be a skew shape
    - ``q``, ``t`` -- numbers or ring elements; one that is not given is the variable of that name in ``ZZ['q', 't']``

    REFERENCES: [BH2013]_

    EXAMPLES::

        sage: from sage_mlq import modified_kostka_macdonald
        sage: modified_kostka_macdonald([3, 1], [2, 2])
        q*t + q + t

    .. SEEALSO:: :func:`kostka_foulkes`, :func:`modified_kostka_foulkes`, :func:`kostka_macdonald`
    """
    return _macdonald(lam, mu, Point.read(q, t), modified=True)

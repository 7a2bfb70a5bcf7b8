"""The Macdonald and Hall-Littlewood bases, their operators and their skew functions against Sage's."""

from collections.abc import Iterator
from functools import lru_cache, partial

from sage.combinat.partition import Partition, Partitions

from .._core.types import SymmetricFunction
from .._polynomials.bases.hall_littlewood import HallLittlewoodBases
from .._polynomials.bases.macdonald import MacdonaldBases
from .._polynomials.operators.operators import delta_operator, nabla, theta_operator
from .._polynomials.symmetric.hall_littlewood import hall_littlewood_P
from .._polynomials.symmetric.macdonald import macdonald_P, modified_macdonald
from .._polynomials.symmetric.q_whittaker import q_whittaker
from .judges import Case, Identity, macdonald_P_of, modified_macdonald_of, q, symmetric_functions, t

# Sage's way into its own basis Ht, which the definition of Theta needs, is too slow past this degree.
MOST_BY_DEFINITION = 4


@lru_cache(maxsize=1024)
def _in_schur(family: str, name: str, shape: Partition) -> SymmetricFunction:
    Sym = symmetric_functions()
    return Sym.schur()(getattr(getattr(Sym, family)(), name)()[shape])


def _basis(family: str, name: str, shape: Partition) -> Iterator[Case]:
    Sym = symmetric_functions()
    basis = getattr((MacdonaldBases if family == "macdonald" else HallLittlewoodBases)(Sym), name)()
    expected = _in_schur(family, name, shape)
    yield f"{basis[shape]} in Schur functions", Sym.schur()(basis[shape]), expected
    yield f"Sage's {basis[shape]}, from Schur functions", dict(basis(expected)), {shape: 1}
    if len(shape) == 2:
        top = Partition(shape[:1])
        rest = Partition(shape[1:])
        product = _in_schur(family, name, top) * _in_schur(family, name, rest)
        yield f"{basis[top]} * {basis[rest]}", Sym.schur()(basis[top] * basis[rest]), product
        skewed = expected.skew_by(_in_schur(family, name, rest))
        yield f"{basis[shape]}.skew_by({basis[rest]})", Sym.schur()(basis[shape].skew_by(basis[rest])), skewed


def _weights(shape: Partition) -> list[SymmetricFunction]:
    return [q() ** j * t() ** i for i, j in shape.cells()]


def _nabla(shape: Partition) -> Iterator[Case]:
    function = modified_macdonald_of(shape)
    eigenvalue = function.base_ring().prod(_weights(shape))
    for power in (1, -1):
        yield f"nabla(Ht{shape}, {power})", nabla(function, power), eigenvalue**power * function
    if shape.size() <= MOST_BY_DEFINITION:
        schur = symmetric_functions().schur()[shape]
        yield f"nabla({schur})", nabla(schur), schur.nabla()


def _special_values(shape: Partition) -> Iterator[Case]:
    """These values have rules of their own. Sage's function is the generic one, with the value put in."""
    generic = symmetric_functions().schur()(modified_macdonald_of(shape))
    field = generic.base_ring()
    eigenvalue = field.prod(_weights(shape))
    for value in (0, 1, -1):
        for pair in ((field(value), t()), (q(), field(value))):
            function = generic.map_coefficients(lambda c, pair=pair: field(c(*pair)))
            yield f"modified_macdonald({shape}) at {pair}", modified_macdonald(shape, None, *pair), function
            yield f"nabla(Ht{shape}) at {pair}", nabla(function, 1, *pair), field(eigenvalue(*pair)) * function


def _delta(shape: Partition) -> Iterator[Case]:
    Sym = symmetric_functions()
    function = modified_macdonald_of(shape)
    g = Sym.schur()[2, 1] + Sym.elementary()[2]
    for prime in (False, True):
        alphabet = Sym.base_ring().sum(_weights(shape)) - int(prime)
        eigenvalue = Sym.powersum()(g)(alphabet * Sym.powersum().one())[Partition([])]
        yield f"delta_operator({g}, Ht{shape}, {prime})", delta_operator(g, function, prime), eigenvalue * function


def _theta_of_nabla(shape: Partition) -> Iterator[Case]:
    e = symmetric_functions().elementary()
    if len(shape) == 2:
        for k in set(shape):
            rest = shape.size() - k
            ours = theta_operator(e[k], nabla(e[rest]))
            yield f"theta_operator(e[{k}], nabla(e[{rest}]))", ours, delta_operator(e[rest - 1], e[shape.size()], True)


def _theta(shape: Partition) -> Iterator[Case]:
    if not 2 <= shape.size() <= MOST_BY_DEFINITION:
        return
    Sym = symmetric_functions()
    Ht = Sym.macdonald().Ht()

    def times_pi(function: SymmetricFunction, power: int) -> SymmetricFunction:
        ring = Sym.base_ring()
        return Ht.sum(
            c * ring.prod(1 - weight for weight in _weights(mu)[1:]) ** power * Ht[mu] for mu, c in Ht(function)
        )

    g = Sym.schur()[shape[1:] or [1]]
    f = Sym.schur()[shape.size() - g.degree()]
    starred = Sym.powersum()(g)(Sym.powersum()[1] / ((1 - q()) * (1 - t())))
    yield f"theta_operator({g}, {f})", theta_operator(g, f), Sym.schur()(times_pi(starred * times_pi(f, -1), 1))


def _skew(shape: Partition) -> Iterator[Case]:
    """P of a shape is the sum of P(inner)(X) P(shape / inner)(Y). So its coefficient at a union of indices splits."""
    if not shape:
        return
    monomial = symmetric_functions().monomial()
    zero = q() - q()
    for formula, given, at in (
        (macdonald_P, {"q": q(), "t": t()}, (q(), t())),
        (hall_littlewood_P, {"t": t()}, (zero, t())),
        (q_whittaker, {"q": q()}, (q(), zero)),
    ):
        size = (shape.size() + 1) // 2
        skews = {
            inner: monomial(formula([shape, inner], **given)) for inner in Partitions(size) if shape.contains(inner)
        }
        for first in Partitions(size):
            ours = monomial.sum(macdonald_P_of(inner)[first](*at) * skew for inner, skew in skews.items())
            whole = macdonald_P_of(shape)
            expected = {
                nu: whole[Partition(sorted([*first, *nu], reverse=True))](*at) for nu in Partitions(shape.size() - size)
            }
            yield (
                f"{formula.__name__} of {shape} over the shapes of {size}, at {first}",
                ours,
                monomial._from_dict(expected),
            )


IDENTITIES = [
    *(
        Identity(f"Macdonald basis {name}", f"macdonald().{name}()", partial(_basis, "macdonald", name))
        for name in ("P", "Q", "J", "H", "Ht", "S")
    ),
    *(
        Identity(
            f"Hall-Littlewood basis {name}", f"hall_littlewood().{name}()", partial(_basis, "hall_littlewood", name)
        )
        for name in ("P", "Q", "Qp")
    ),
    Identity("nabla and its inverse", "macdonald().Ht(), nabla", _nabla),
    Identity("Ht and nabla at 0, 1 and -1", "macdonald().Ht()", _special_values),
    Identity("Delta and Delta'", "macdonald().Ht(), plethysm", _delta),
    Identity(f"Theta, up to degree {MOST_BY_DEFINITION}", "macdonald().Ht(), plethysm", _theta),
    Identity("Theta of nabla is Delta'", "(our nabla and Delta')", _theta_of_nabla),
    Identity("skew P, Hall-Littlewood and q-Whittaker", "macdonald().P()", _skew),
]

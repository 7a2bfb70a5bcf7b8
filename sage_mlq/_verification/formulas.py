"""The formulas against Sage's Macdonald bases."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from sage.combinat.partition import Partition, Partitions
from sage.combinat.skew_partition import SkewPartition

from .._core.partitions import arrangements
from .._core.polynomials import x_ring
from .._polynomials.bases.whittaker import ModifiedHallLittlewoodBasis, QWhittakerBasis
from .._polynomials.symmetric.hall_littlewood import hall_littlewood_P, hall_littlewood_Qp, modified_hall_littlewood
from .._polynomials.symmetric.kostka import (
    kostka_foulkes,
    kostka_macdonald,
    modified_kostka_foulkes,
    modified_kostka_macdonald,
)
from .._polynomials.symmetric.macdonald import macdonald_P, modified_macdonald
from .._polynomials.symmetric.q_whittaker import q_whittaker, schur_polynomial
from .._polynomials.symmetric.queue_sums import KOSTKA
from .._polynomials.symmetric.schur_expansion import schur_expansion
from .._queues.rows.fillings import filling_maj, filling_quinv
from .._queues.sets.parents import BosonicMultilineQueues, SuperMultilineQueues
from .judges import (
    Case,
    Identity,
    macdonald_at_zero,
    macdonald_P_of,
    modified_macdonald_of,
    q,
    skew_kostka,
    symmetric_functions,
    t,
)

P = "macdonald(t=0).P()"
HT = "macdonald(t=0).Ht()"


def _expansion(bosonic: bool, algorithm: str | None, shape: Partition) -> Iterator[Case]:
    formula = modified_hall_littlewood if bosonic else q_whittaker
    expected = macdonald_at_zero(shape, bosonic)
    for n, value in ((None, expected), (3, expected.expand(3))):
        orders: Sequence[list[int] | None] = [None]
        if algorithm == "twisted":
            orders = [list(sizes) for sizes in arrangements(shape.conjugate())] + [[0, *shape.conjugate()]]
        for sizes in orders:
            call = f"{formula.__name__}({shape}, {n}, q, {algorithm!r}{'' if sizes is None else f', {sizes}'})"
            yield call, formula(shape, n, q(), algorithm, sizes), value


def _right_pairing(shape: Partition) -> Iterator[Case]:
    queues = BosonicMultilineQueues(shape, 3, direction="right")
    yield repr(queues), queues.generating_function(q=q()), macdonald_at_zero(shape, True).expand(3)


def _schur(algorithm: str, shape: Partition) -> Iterator[Case]:
    for n in (2, len(shape) + 1):
        expected = symmetric_functions().schur()[shape].expand(n)
        yield (
            f"schur_polynomial({shape}, {n}, q, {algorithm!r})",
            schur_polynomial(shape, n, q(), algorithm),
            expected,
        )


def _schur_expansion(shape: Partition) -> Iterator[Case]:
    function = macdonald_at_zero(shape, True)
    for n in (2, 3):
        expected = function.parent().sum_of_terms((nu, c) for nu, c in function if len(nu) <= n)
        yield f"schur_expansion(Ht[{shape}].expand({n}))", schur_expansion(function.expand(n)), expected


def _kostka(algorithm: str | None, mu: Partition) -> Iterator[Case]:
    for lam in Partitions(mu.size()):
        arguments = f"({lam}, {mu}, q, {algorithm!r})"
        expected = macdonald_at_zero(mu.conjugate(), False)[lam.conjugate()]
        yield f"kostka_foulkes{arguments}", kostka_foulkes(lam, mu, q(), algorithm), expected
        expected = macdonald_at_zero(mu.conjugate(), True)[lam]
        yield (
            f"modified_kostka_foulkes{arguments}",
            modified_kostka_foulkes(lam, mu, q(), algorithm),
            expected,
        )


def _fast_against_sums(shape: Partition) -> Iterator[Case]:
    n = len(shape) + 1
    for formula in (q_whittaker, modified_hall_littlewood):
        yield f"{formula.__name__}({shape}, {n})", formula(shape, n), formula(shape, n, algorithm="maj")


def _bases(shape: Partition) -> Iterator[Case]:
    for cls, bosonic in ((QWhittakerBasis, False), (ModifiedHallLittlewoodBasis, True)):
        basis = cls(symmetric_functions(), q())
        expected = macdonald_at_zero(shape, bosonic)
        Sym = symmetric_functions()
        for other in (Sym.schur(), Sym.monomial(), Sym.elementary(), Sym.homogeneous()):
            yield f"{cls.__name__}[{shape}] in the {other.basis_name()} basis", other(basis[shape]), other(expected)
            yield f"{other(expected)} in {cls.__name__}", basis(other(expected)), basis[shape]
        top = Partition(shape[:1])
        rest = Partition(shape[1:])
        ours = Sym.schur()(basis[top] * basis[rest])
        yield (
            f"{cls.__name__}: {top} times {rest}",
            ours,
            macdonald_at_zero(top, bosonic) * macdonald_at_zero(rest, bosonic),
        )


def _all_fillings(shape: Partition) -> Iterator[Case]:
    n = min(3, max(1, 12 // max(1, shape.size())) + 1)
    expected = symmetric_functions().macdonald().Ht()[shape].expand(n)
    (u, t) = expected.base_ring().gens()
    x = expected.parent().gens()
    total = expected.parent().zero()
    for rows in product(*(product(range(1, n + 1), repeat=size) for size in shape.conjugate())):
        monomial = expected.parent().prod(x[entry - 1] for row in rows for entry in row)
        total += u ** filling_maj(rows) * t ** filling_quinv(rows) * monomial
    yield f"all fillings of shape {shape} with entries up to {n}", total, expected


def _macdonald(algorithm: str | None, shape: Partition) -> Iterator[Case]:
    expected = macdonald_P_of(shape)
    n = max(3, len(shape))
    yield (
        f"macdonald_P({shape}, {n}, algorithm={algorithm!r})",
        macdonald_P(shape, n, algorithm=algorithm),
        expected.expand(n),
    )
    if algorithm is None:
        yield f"macdonald_P({shape})", macdonald_P(shape), expected


def _modified_macdonald(algorithm: str | None, shape: Partition) -> Iterator[Case]:
    expected = modified_macdonald_of(shape)
    for n, value in ((None, expected), (3, expected.expand(3))):
        yield (
            f"modified_macdonald({shape}, {n}, q, t, {algorithm!r})",
            modified_macdonald(shape, n, q(), t(), algorithm),
            value,
        )


def _kostka_macdonald(mu: Partition) -> Iterator[Case]:
    for lam in Partitions(mu.size()):
        expected = modified_macdonald_of(mu)[lam]
        yield f"modified_kostka_macdonald({lam}, {mu})", modified_kostka_macdonald(lam, mu, q(), t()), expected
        yield (
            f"kostka_macdonald({lam}, {mu})",
            kostka_macdonald(lam, mu, q(), t()),
            t() ** mu.weighted_size() * expected(q(), ~t()),
        )


def _hall_littlewood(shape: Partition) -> Iterator[Case]:
    family = symmetric_functions().hall_littlewood()
    for formula, basis in ((hall_littlewood_P, family.P()), (hall_littlewood_Qp, family.Qp())):
        ours = formula(shape, t=t())
        yield f"{formula.__name__}({shape})", ours, ours.parent()(basis[shape])
        yield f"{formula.__name__}({shape}, 3)", formula(shape, 3, t()), basis[shape].expand(3)


def _skew_kostka(outer: Partition) -> Iterator[Case]:
    for inner in (
        inner for size in range(1, 4) for inner in Partitions(size) if outer.contains(inner) and inner != outer
    ):
        for mu in Partitions(outer.size() - inner.size()):
            expected = skew_kostka(SkewPartition([outer, inner]), mu, q())
            yield f"kostka_foulkes({[outer, inner]}, {mu})", kostka_foulkes([outer, inner], mu, q()), expected


def _supersymmetric(nonwrapping: bool, shape: Partition) -> Iterator[Case]:
    Sym = symmetric_functions()
    function = Sym.powersum()((Sym.schur() if nonwrapping else Sym.hall_littlewood(t=q()).Qp())[shape])
    for n, marked, sizes in ((3, [2], shape), (3, [1, 3], shape[::-1]), (2, [1, 2], [0, *shape]), (3, [], shape)):
        ring = x_ring(Sym.base_ring(), n)
        powers = [
            ring.sum(x**k * (1 if c in marked else (-1) ** (k + 1)) for c, x in enumerate(ring.gens(), 1))
            for k in range(shape.size() + 1)
        ]
        queues = SuperMultilineQueues(sizes, n, marked, nonwrapping=nonwrapping)
        yield (
            repr(queues),
            queues.generating_function(q=q()),
            ring.sum(c * ring.prod(powers[k] for k in nu) for nu, c in function),
        )


def _route(algorithm: str | None) -> str:
    return "fast route" if algorithm is None else repr(algorithm)


IDENTITIES = [
    *(
        Identity(f"q-Whittaker, {_route(a)}", P, partial(_expansion, False, a))
        for a in ("maj", "charge", "twisted", "fillings", "collapse", None)
    ),
    *(
        Identity(f"modified Hall-Littlewood, {_route(a)}", HT, partial(_expansion, True, a))
        for a in ("maj", "cocharge", "twisted", "fillings", "collapse", None)
    ),
    Identity("modified Hall-Littlewood, pairing right", HT, _right_pairing),
    *(Identity(f"Schur, nonwrapping {a}", "schur()", partial(_schur, a)) for a in ("fermionic", "bosonic")),
    Identity("Schur expansion of a polynomial", "schur(), expand()", _schur_expansion),
    *(Identity(f"Kostka-Foulkes, {_route(a)}", f"{P}, Ht()", partial(_kostka, a)) for a in (*KOSTKA, None)),
    Identity("fast route in n variables", "(the sum over queues)", _fast_against_sums),
    Identity("the two bases, and their products", f"{P}, Ht()", _bases),
    Identity("maj and quinv of all fillings", "macdonald().Ht()", _all_fillings),
    *(Identity(f"Macdonald P, {_route(a)}", "macdonald().P()", partial(_macdonald, a)) for a in ("queues", None)),
    *(
        Identity(f"modified Macdonald, {_route(a)}", "macdonald().Ht()", partial(_modified_macdonald, a))
        for a in ("quinv", "inv", None)
    ),
    Identity("(q, t)-Kostka", "macdonald().Ht()", _kostka_macdonald),
    Identity("Hall-Littlewood P and Q'", "hall_littlewood().P(), Qp()", _hall_littlewood),
    Identity("supersymmetric queues", "hall_littlewood().Qp()", partial(_supersymmetric, False)),
    Identity("hook Schur, nonwrapping", "schur()", partial(_supersymmetric, True)),
    Identity("skew Kostka-Foulkes", "KostkaFoulkesPolynomial", _skew_kostka),
]

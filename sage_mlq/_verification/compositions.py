"""The nonsymmetric polynomials against Sage's fillings, and keys and atoms against divided differences."""

from collections import defaultdict
from collections.abc import Iterator

from sage.combinat.partition import Partition
from sage.combinat.permutation import Permutation, Permutations
from sage.combinat.tableau import SemistandardTableaux
from sage.rings.polynomial.polynomial_element import Polynomial

from .._core.partitions import arrangements
from .._core.polynomials import ZQ, x_ring
from .._core.types import Parts
from .._polynomials.nonsymmetric.bases import ASEPBasis, NonsymmetricMacdonaldBasis
from .._polynomials.nonsymmetric.keys import atom_expansion, key_expansion
from .._polynomials.nonsymmetric.macdonald import asep_polynomial, nonsymmetric_macdonald
from .._polynomials.nonsymmetric.operators import cherednik_operator, demazure_operator, hecke_generator
from .._polynomials.quasisymmetric.macdonald import quasisymmetric_macdonald
from .._queues.sets.parents import MultilineQueues
from .._queues.single.classes import MultilineQueue
from .._queues.single.collapses import uncollapse
from .judges import Case, Identity, demazure, macdonald_P_of, nonsymmetric_macdonald_of, permuted_basement


def spread(shape: Partition, count: int, n: int) -> list[list[int]]:
    """Return a few rearrangements, evenly spread, of the shape padded to at least ``n`` parts."""
    every = list(arrangements([*map(int, shape), *[0] * (n - len(shape))]))
    return [list(every[i]) for i in sorted({k * (len(every) - 1) // (count - 1) for k in range(count)})]


def _by_fillings(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 3, 3):
        yield f"nonsymmetric_macdonald({mu})", nonsymmetric_macdonald(mu), nonsymmetric_macdonald_of(mu)


def _negative_entries(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 2, 2)[:1] if len(shape) <= 2 else ():
        lowered = [part - 1 - min(mu) for part in mu]
        ours = {
            tuple(e + 1 + min(mu) for e in powers): c for powers, c in nonsymmetric_macdonald(lowered).dict().items()
        }
        expected = nonsymmetric_macdonald_of([1, 1]).parent()(nonsymmetric_macdonald_of(mu)).dict()
        yield f"nonsymmetric_macdonald({lowered})", ours, {tuple(powers): c for powers, c in expected.items()}


def _basements(shape: Partition) -> Iterator[Case]:
    for k, mu in enumerate(spread(shape, 2, 3)):
        basements = Permutations(len(mu))
        basement = basements.unrank((1 + 2 * k + shape.size()) % basements.cardinality())
        ours = nonsymmetric_macdonald(mu, basement=basement)
        yield f"nonsymmetric_macdonald({mu}, basement={basement})", ours, permuted_basement(mu, basement)


def _asep(shape: Partition) -> Iterator[Case]:
    mu = [*shape, 0]
    expected = nonsymmetric_macdonald_of(mu)
    for algorithm in (None, "queues"):
        yield f"asep_polynomial({mu}, algorithm={algorithm!r})", asep_polynomial(mu, algorithm=algorithm), expected


def _by_queues(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 3, 4):
        ours = nonsymmetric_macdonald(mu, t=0, algorithm="queues")
        yield f"nonsymmetric_macdonald({mu}, t=0)", nonsymmetric_macdonald(mu, t=0), ours
        yield f"asep_polynomial({mu})", asep_polynomial(mu), asep_polynomial(mu, algorithm="queues")


def _keys_and_atoms(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 4, 4):
        ring = x_ring(ZQ, len(mu))
        queues = MultilineQueues(shape, len(mu), nonwrapping=True)
        for cls, subset in (
            (NonsymmetricMacdonaldBasis, queues.with_projection_at_most),
            (ASEPBasis, queues.with_projection),
        ):
            expected = ring(demazure(tuple(mu), cls is ASEPBasis))
            ours = cls(ring, 0, 0)[mu].expand(), subset(mu).generating_function()
            yield f"{cls.__name__}(R, 0, 0)[{mu}], and its queues", ours, (expected, expected)


def _words(shape: Partition) -> Iterator[Case]:
    """A shortest word that sorts a composition, read backwards, leads to it from the partition."""
    for mu in spread(shape, 3, 3)[:2]:
        word = Permutation(sorted(range(1, len(mu) + 1), key=lambda i: -mu[i - 1])).reduced_word()[::-1]
        top = demazure(tuple(sorted(mu, reverse=True)), False)
        key, atom = demazure(tuple(mu), False), demazure(tuple(mu), True)
        ours = demazure_operator(word, top), demazure_operator(word, top, atom=True), hecke_generator(word, top, t=0)
        yield f"the operators of the word {word} on {top}", ours, (key, atom, atom)


def _expansions(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 4, 4):
        ring = x_ring(ZQ.fraction_field(), len(mu))
        for expansion, formula in ((key_expansion, nonsymmetric_macdonald), (atom_expansion, asep_polynomial)):
            total = ring.sum(c * ring(demazure(nu, expansion is atom_expansion)) for nu, c in expansion(mu))
            yield f"{expansion.__name__}({mu})", total, formula(mu, ZQ.gen(), 0)


def _cherednik(shape: Partition) -> Iterator[Case]:
    for mu in spread(shape, 2, 3)[:1] if 0 < len(shape) <= 3 else ():
        function = nonsymmetric_macdonald_of(mu)
        q, t = function.base_ring().gens()
        for i, part in enumerate(mu):
            rank = sum(other > part for other in mu[:i]) + sum(other >= part for other in mu[i + 1 :])
            ours = cherednik_operator(i + 1, function)
            yield f"cherednik_operator({i + 1}, E({mu}))", ours, q**part / t**rank * function


def _quasisymmetric_sum(shape: Partition) -> Iterator[Case]:
    functions = [quasisymmetric_macdonald(gamma) for gamma in arrangements(shape)]
    expected = functions[0].parent()(macdonald_P_of(shape))
    yield f"the sum of G over the rearrangements of {shape}", sum(functions[1:], functions[0]), expected


def _quasisymmetric_schur(shape: Partition) -> Iterator[Case]:
    for gamma in arrangements(shape):
        ours = quasisymmetric_macdonald(gamma, q=0, t=0)
        expected = ours.parent()(ours.parent().realization_of().QS()[list(gamma)])
        yield f"quasisymmetric_macdonald({list(gamma)}, q=0, t=0)", ours, expected


def _quasisymmetric_by_collapsing(shape: Partition) -> Iterator[Case]:
    """Each tableau gives one term for each order of the stacks that have its shape."""
    found: defaultdict[Parts, defaultdict[Parts, Polynomial]] = defaultdict(lambda: defaultdict(ZQ.zero))
    for tableau in SemistandardTableaux(shape.size(), shape.conjugate()) if shape else ():
        for beta in arrangements(tableau.shape().conjugate()):
            stacks = [[i for i, height in enumerate(beta, 1) if height > row] for row in range(max(beta))]
            labels = uncollapse(MultilineQueue(stacks, len(beta)), tableau).projection()
            found[tuple(filter(None, labels))][beta] += ZQ.gen() ** tableau.charge()
    for gamma in arrangements(shape) if shape else ():
        ours = quasisymmetric_macdonald(gamma, q=ZQ.gen(), t=0)
        QS = ours.parent().realization_of().QS()
        expected = QS.sum(value * QS[list(beta)] for beta, value in found[gamma].items())
        yield f"quasisymmetric_macdonald({list(gamma)}, t=0)", ours, ours.parent()(expected)


def _quasisymmetric_by_queues(shape: Partition) -> Iterator[Case]:
    for gamma in spread(shape, 2, 0):
        ours = quasisymmetric_macdonald(gamma, 4)
        yield f"quasisymmetric_macdonald({gamma}, 4)", ours, quasisymmetric_macdonald(gamma, 4, algorithm="queues")


IDENTITIES = [
    Identity("nonsymmetric Macdonald", "ns_macdonald.E", _by_fillings),
    Identity("nonsymmetric Macdonald, basements", "ns_macdonald.E", _basements),
    Identity("nonsymmetric Macdonald, negative entries", "ns_macdonald.E", _negative_entries),
    Identity("ASEP polynomial of a partition", "ns_macdonald.E", _asep),
    Identity("recursions for E and f", "(the sums over queues)", _by_queues),
    Identity("keys and atoms", "(divided differences)", _keys_and_atoms),
    Identity("words of Demazure and Hecke operators", "(divided differences)", _words),
    Identity("key and atom expansions", "(divided differences)", _expansions),
    Identity("eigenvalues of the Cherednik operators", "ns_macdonald.E", _cherednik),
    Identity("quasisymmetric Macdonald, summed", "macdonald().P()", _quasisymmetric_sum),
    Identity("quasisymmetric Macdonald at q = t = 0", "QuasiSymmetricFunctions.QS", _quasisymmetric_schur),
    Identity(
        "quasisymmetric Macdonald at t = 0, collapsed", "QuasiSymmetricFunctions.QS", _quasisymmetric_by_collapsing
    ),
    Identity("recursion for G", "(the sums over queues)", _quasisymmetric_by_queues),
]

"""The dictionary from queues to Sage's RSK, crystals of tableaux, rigged configurations and box-ball systems."""

from collections.abc import Iterator

from sage.combinat.partition import Partition
from sage.combinat.permutation import Permutation
from sage.combinat.rsk import RSK
from sage.structure.parent import Parent

from .._core.partitions import arrangements
from .._core.types import PartsLike
from .._queues.sets.parents import BosonicMultilineQueues, MultilineQueues, TwistedBosonicMultilineQueues
from .._queues.single.classes import MultilineQueue, TwistedBosonicMultilineQueue
from .._queues.single.collapses import uncollapse
from .._queues.type_c.queues import TypeCMultilineQueues
from .judges import Case, Identity
from .maps import FEW, MANY, all_kinds, fermionic, lists, signed, spread


def _tableaux(letter: str, rank: int, shape: PartsLike) -> Parent:
    from sage.combinat.crystals import catalog

    return catalog.Tableaux([letter, rank], shape=list(shape))


def _dual_rsk(shape: Partition) -> Iterator[Case]:
    for queue in spread(fermionic(shape), MANY) if shape else ():
        inserted, recorded = RSK(*map(list, queue.row_biword()), insertion=RSK.rules.dualRSK)
        collapsed, tableau = queue.collapse()
        ours = lists(collapsed.to_tableau()), lists(tableau)
        yield f"{queue!r}.collapse()", ours, (lists(inserted.conjugate()), lists(recorded))


def _promotion(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, 1) if shape else ():
        expected = [lists(factor.to_tableau().promotion(queue.ncols() - 1)) for factor in queue.to_crystal()]
        yield f"{queue!r}.shift()", [lists(factor.to_tableau()) for factor in queue.shift().to_crystal()], expected


def _lusztig(shape: Partition) -> Iterator[Case]:
    queues = fermionic(shape, nonwrapping=True)
    tableaux = _tableaux("A", queues.ncols() - 1, shape)
    for queue in spread(queues, FEW):
        element = tableaux(rows=lists(queue.to_tableau()))
        expected = MultilineQueue.from_crystal(element.lusztig_involution())
        ours = queue.flip(), queue.classical().lusztig_involution(), queue.classical().weight()
        yield f"{queue!r}.flip()", ours, (expected, expected, element.weight())


def _demazure(shape: Partition) -> Iterator[Case]:
    n = max(3, len(shape))
    queues = MultilineQueues(shape, n, nonwrapping=True)
    tableaux = _tableaux("A", n - 1, shape)
    orders = list(arrangements([*shape, *[0] * (n - len(shape))]))
    for mu in orders[:: 1 + len(orders) // FEW]:
        word = Permutation(sorted(range(1, n + 1), key=lambda i: -mu[i - 1])).reduced_word()
        theirs = tableaux.demazure_subcrystal(tableaux.module_generators[0], word)
        subset = queues.with_projection_at_most(mu)
        ours = set(subset), set(subset.digraph().edge_iterator())
        edges = {(queues(a), queues(b), i) for a in theirs for i in range(1, n) if (b := a.f(i)) is not None}
        yield repr(subset), ours, (set(map(queues, theirs)), edges)


def _cocharge(shape: Partition) -> Iterator[Case]:
    queues = fermionic(shape)
    for queue in spread(queues, FEW) if shape else ():
        rigged = queue.to_rigged_configuration()
        highest = rigged.to_highest_weight(range(1, queue.ncols()))[0]
        ours = queue.maj(), queues(rigged)
        yield f"{queue!r}.to_rigged_configuration()", ours, (highest.complement_rigging().cocharge(), queue)


def _box_ball(shape: Partition) -> Iterator[Case]:
    """The balls are the row word of a queue, with enough empty boxes ahead of them."""
    from sage.dynamics.cellular_automata.solitons import SolitonCellularAutomata

    for source in spread(BosonicMultilineQueues(shape, 3), 2) if shape else ():
        boxes = [1] * shape.size() + list(source.row_word())
        capacity = len(shape)
        queue = TwistedBosonicMultilineQueue([[1] * capacity, *([ball] for ball in reversed(boxes))], 3)
        carriers = [list(queue.rows()[0])]
        for i in range(1, len(boxes) + 1):
            queue = queue.sigma(i)
            carriers.append(list(queue.rows()[i]))
        system = SolitonCellularAutomata("".join(map(str, boxes)), 3)
        system.evolve(carrier_capacity=capacity)
        # Sage shows the carrier at each box, and the carriers say what was left in the boxes.
        expected = [[ball.value for ball in carrier] for carrier in reversed(system.state_evolution(0))]
        yield f"the boxes {boxes}, with a carrier of {capacity}", carriers, expected


def _grading(shape: Partition) -> Iterator[Case]:
    bosonic = TwistedBosonicMultilineQueues(shape.conjugate()[::-1], 3)
    for queue in (queue for queues in (fermionic(shape), bosonic, signed(shape)) for queue in spread(queues, 1)):
        yield f"{queue!r}.affine_grading()", queue.affine_grading(), queue.to_crystal().affine_grading()


def _beside_sages_product(*factors: Parent) -> Iterator[Case]:
    from sage.combinat.crystals import catalog

    theirs = catalog.TensorProduct(*(queues.first().to_crystal().parent() for queues in factors))
    product = catalog.TensorProduct(*factors)
    ours = {
        theirs(*(row for queue in b for row in queue.to_crystal())): b.energy_function()
        for b in product.classically_highest_weight_vectors()
    }
    yield repr(product), set(ours), set(theirs.classically_highest_weight_vectors())
    for b in list(ours)[:: 1 + len(ours) // FEW]:
        yield f"the energy of {b}", ours[b], b.energy_function()


def _tensor_product(shape: Partition) -> Iterator[Case]:
    """The shape is that of the right factor, and the left one is a single row of fermions or of bosons."""
    if shape and len(shape) <= 2 and shape[0] <= 4:
        for kind in (MultilineQueues, BosonicMultilineQueues):
            yield from _beside_sages_product(kind([1, 1], 3), MultilineQueues(shape, 3))


def _type_c_collapse(shape: Partition) -> Iterator[Case]:
    for queue in spread(signed(shape), FEW) if shape else ():
        collapsed, highest = queue.collapse()
        top, path = queue.to_crystal().to_highest_weight(range(1, queue.ncols() + 1))
        weight = top.classical_weight()
        tableaux = _tableaux("C", queue.ncols(), (weight[i] for i in range(queue.ncols())))
        expected = tableaux.module_generators[0].f_string(path[::-1]).to_tableau()
        ours = repr(collapsed.to_tableau()), highest.to_crystal(), uncollapse(collapsed, highest)
        yield f"{queue!r}.collapse()", ours, (repr(expected), top, queue)


def _type_c_nonwrapping(shape: Partition) -> Iterator[Case]:
    from sage.combinat.root_system.weyl_characters import WeylCharacterRing

    n = max(2, len(shape))
    if n <= 3:
        queues = TypeCMultilineQueues(shape, n, nonwrapping=True)
        character = WeylCharacterRing(["C", n])(*shape, *[0] * (n - len(shape)))
        expected = {tuple(weight.to_vector()): count for weight, count in character.weight_multiplicities().items()}
        ours = {tuple(content): count for content, count in queues.generating_function().dict().items()}
        yield repr(queues), (ours, queues.cardinality()), (expected, character.degree())


IDENTITIES = [
    Identity("collapse is dual RSK", "RSK.rules.dualRSK", _dual_rsk),
    Identity("shift is promotion", "Tableau.promotion", _promotion),
    Identity("flip is Lusztig's involution", "crystals.Tableaux", _lusztig),
    Identity("projections give Demazure crystals", "demazure_subcrystal", _demazure),
    Identity("maj is a rigged cocharge", "RiggedConfigurations", _cocharge),
    Identity("a box-ball step is a run of sigma", "SolitonCellularAutomata", _box_ball),
    Identity("affine grading", "affine_grading", _grading),
    Identity("tensor products of sets", "TensorProduct", _tensor_product),
    Identity("type C: collapse", "crystals.Tableaux", _type_c_collapse),
    Identity("type C: nonwrapping queues", "WeylCharacterRing", _type_c_nonwrapping),
]

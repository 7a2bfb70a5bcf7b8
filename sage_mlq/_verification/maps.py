"""The statistics and bijections against Sage's words, tableaux and crystals, on evenly spread queues."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache, partial
from math import comb

from sage.combinat.integer_vector import IntegerVectors
from sage.combinat.partition import Partition
from sage.combinat.permutation import Permutation
from sage.combinat.rsk import RSK
from sage.combinat.sf.sf import SymmetricFunctions
from sage.combinat.words.finite_word import FiniteWord_class
from sage.rings.integer_ring import ZZ

from .. import words
from .._core.partitions import arrangements
from .._kernels.kinds import RIGHT
from .._queues.sets.parents import (
    BosonicMultilineQueues,
    MultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
)
from .._queues.single.classes import Queue
from .._queues.single.collapses import uncollapse
from .._queues.single.turning import rsk_inverse
from .._queues.type_c.queues import TypeCMultilineQueues
from .._sweeps.finite_set import FiniteSet, Member
from .judges import Case, Identity

# Sage's crystals handle a few dozen elements a second.
FEW = 3
MANY = 25


def spread(queues: FiniteSet[Member], count: int) -> Iterator[Member]:
    size = queues.cardinality()
    return (
        queues.unrank(rank) for rank in sorted({(2 * k + 1) * size // (2 * count) for k in range(count * bool(size))})
    )


def all_kinds(shape: Partition, count: int) -> Iterator[Queue]:
    """Yield queues of each kind, straight and with their row sizes reversed."""
    n = max(3, len(shape) + 1)
    sizes = shape.conjugate()[::-1]
    parents = [MultilineQueues(shape, n), TwistedMultilineQueues(sizes, n)]
    for direction in ("left", "right"):
        parents.append(BosonicMultilineQueues(shape, 3, direction=direction))
        parents.append(TwistedBosonicMultilineQueues(sizes, 3, direction=direction))
    return (queue for parent in parents for queue in spread(parent, count))


def fermionic(shape: Partition, nonwrapping: bool = False) -> MultilineQueues:
    return MultilineQueues(shape, max(3, len(shape) + 1), nonwrapping=nonwrapping)


def signed(shape: Partition) -> TypeCMultilineQueues:
    # Sage takes seconds to build the crystals of more sites.
    return TypeCMultilineQueues(shape, 2 if len(shape) <= 2 else 3)


def _nonwrapping(shape: Partition) -> Iterator[Queue]:
    return spread(fermionic(shape, nonwrapping=True), MANY)


def _insertion(letters: FiniteWord_class) -> list[list[int]]:
    return [list(row) for row in RSK(list(letters))[0]] if letters else []


def lists(rows: Iterable[Iterable[int]]) -> list[list[int]]:
    return [list(row) for row in rows]


def _charge(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, MANY):
        word = queue.column_word()
        ours = (words.generalized_cocharge if queue._kind.bosonic else words.generalized_charge)(word)
        expected = (word.cocharge() if queue._kind.bosonic else word.charge()) if word else 0
        yield repr(queue), (queue.maj(), ours), (expected, expected)


def _energy(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, FEW):
        right = queue._kind is RIGHT
        expected = (queue.switch_direction() if right else queue).to_crystal().energy_function()
        yield repr(queue), (queue.maj(), queue.energy()), (expected, expected)


def _r_matrix(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, FEW):
        factors = list(queue.to_crystal())
        for i in range(1, len(queue.rows())):
            k = i - 1 if queue._kind is RIGHT else len(factors) - 1 - i
            matrix = factors[k].parent().R_matrix(factors[k + 1].parent())
            expected = factors[:k] + list(matrix(matrix.domain()(factors[k], factors[k + 1]))) + factors[k + 2 :]
            yield f"{queue!r}.sigma({i})", list(queue.sigma(i).to_crystal()), expected


def _operators(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, FEW):
        element = queue.to_crystal()
        yield f"{queue!r}.weight()", queue.weight(), element.weight()
        for i in range(queue.ncols()):
            for name in "ef":
                moved = getattr(queue, name)(i)
                yield f"{queue!r}.{name}({i})", moved and moved.to_crystal(), getattr(element, name)(i)


def _leftward_drop(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, FEW):
        element = queue.to_crystal()
        for i in range(1, queue.ncols()):
            expected = element if element.e(i) is None else element.e(i)
            yield f"{queue!r}, column {i + 1}", queue.rotate().drop(i).rotate(-1).to_crystal(), expected


def _recording(shape: Partition) -> Iterator[Case]:
    for queue in all_kinds(shape, MANY):
        collapsed, tableau = queue.collapse()
        ours = lists(tableau), uncollapse(collapsed, tableau, len(queue.rows()))
        yield f"{queue!r}.collapse()", ours, (_insertion(queue.column_word()), queue)


def _tableau(shape: Partition) -> Iterator[Case]:
    for queue in _nonwrapping(shape):
        expected = _insertion(queue.row_word().reversal())
        ours = (
            lists(queue.to_tableau()),
            lists(queue.to_bosonic().rows()),
            queue.from_tableau(expected, queue.ncols()),
        )
        yield f"{queue!r}.to_tableau()", ours, (expected, expected, queue)


def _bosonic_collapse(shape: Partition) -> Iterator[Case]:
    for queue in spread(BosonicMultilineQueues(shape, 4), MANY):
        expected = _insertion([column for row in reversed(queue.rows()) for column in row])
        yield f"{queue!r}.collapse()", lists(queue.collapse()[0].rows()), expected


def _evacuation(shape: Partition) -> Iterator[Case]:
    for queue in _nonwrapping(shape):
        tableau = queue.to_tableau()
        expected = tableau.schuetzenberger_involution(queue.ncols()) if shape else tableau
        yield f"{queue!r}.flip()", lists(queue.flip().to_tableau()), lists(expected)


def _key_tabloids(shape: Partition) -> Iterator[Case]:
    from sage.combinat.sf.ns_macdonald import NonattackingFillings

    n = max(3, len(shape))
    queues = MultilineQueues(shape, n)
    fillings = NonattackingFillings([0] * (n - len(shape)) + shape[::-1])
    expected = sorted((lists(filling), filling.maj()) for filling in fillings if filling.coinv() == 0)
    yield repr(queues), sorted((lists(queue.to_key_tabloid()), queue.maj()) for queue in queues), expected


@lru_cache(maxsize=2)
def _rsk_by_shape(size: int, bosonic: bool) -> dict[Hashable, Counter[Hashable]]:
    """Sort the 3 by 3 matrices with this sum by the shape of their tableau, and count their weights."""
    found: dict[Hashable, Counter[Hashable]] = {}
    for sizes in IntegerVectors(size, 3):
        for queue in (TwistedBosonicMultilineQueues if bosonic else TwistedMultilineQueues)(list(sizes), 3):
            down, left = queue.rsk()
            # A weight that RSK loses, or a pair that it cannot invert, spoils the count.
            kept = (down.content(), left.content()[::-1]) == (queue.content(), queue.row_sizes())
            weight = (down.content(), left.content()) if kept and rsk_inverse(down, left) == queue else queue
            found.setdefault(down.to_tableau().shape(), Counter())[weight] += 1
    return found


def _cauchy(bosonic: bool, shape: Partition) -> Iterator[Case]:
    schur = SymmetricFunctions(ZZ).schur()
    x, y = (schur[side].expand(3).dict().items() for side in (shape, shape if bosonic else shape.conjugate()))
    expected = {(tuple(a), tuple(b)): c * d for a, c in x for b, d in y}
    yield (
        f"3 by 3 matrices of RSK shape {shape}",
        dict(_rsk_by_shape(shape.size(), bosonic).get(shape, {})),
        expected,
    )


def _twisted_collapse(shape: Partition) -> Iterator[Case]:
    """Each rearrangement of the row sizes of the shape, with an empty row, gives a permutation."""
    orders = list(arrangements([*shape.conjugate(), 0][:5]))
    for sizes in orders[:: 1 + len(orders) // 12]:
        n = max(3, len(shape) + 1)
        parents = [TwistedBosonicMultilineQueues(sizes, 3, direction=direction) for direction in ("left", "right")]
        for queue in (
            queue for parent in (TwistedMultilineQueues(sizes, n), *parents) for queue in spread(parent, FEW)
        ):
            steps = queue.twisted_collapse_steps()
            places = Permutation(sorted(range(1, len(sizes) + 1), key=lambda r: -sizes[r - 1]))
            is_separable = places.avoids([2, 4, 1, 3]) and places.avoids([3, 1, 4, 2])
            ours = steps[-1][2] if steps else queue, len(steps) == comb(len(sizes), 2)
            yield f"{queue!r}.twisted_collapse_steps()", ours, (queue.twisted_collapse()[0], is_separable)


def _type_c(shape: Partition) -> Iterator[Case]:
    for queue in spread(signed(shape), FEW) if shape else ():
        element = queue.to_crystal()
        yield f"{queue!r}.energy()", queue.energy(), element.energy_function()
        yield f"{queue!r}.weight()", queue.weight(), element.weight()
        for i in range(queue.ncols() + 1):
            for name in "ef":
                moved = getattr(queue, name)(i)
                yield f"{queue!r}.{name}({i})", moved and moved.to_crystal(), getattr(element, name)(i)


IDENTITIES = [
    Identity("direct collapse of twisted queues", "(the paper's map)", _twisted_collapse),
    Identity("type C: energy, operators and weight", "TensorProduct", _type_c),
    Identity("maj is charge or cocharge", "Word.charge, Word.cocharge", _charge),
    Identity("maj is the energy", "energy_function", _energy),
    Identity("sigma is the R-matrix", "R_matrix", _r_matrix),
    Identity("crystal operators and weight", "TensorProduct: e, f, weight", _operators),
    Identity("a leftward drop is e(i)", "TensorProduct: e", _leftward_drop),
    Identity("recording tableau, and uncollapse", "RSK", _recording),
    Identity("tableau of a nonwrapping queue", "RSK", _tableau),
    Identity("collapsed bosonic queue", "RSK", _bosonic_collapse),
    Identity("flip is evacuation", "schuetzenberger_involution", _evacuation),
    Identity("key tabloids", "NonattackingFillings", _key_tabloids),
    Identity("dual Cauchy identity by RSK", "schur()", partial(_cauchy, False)),
    Identity("Cauchy identity by RSK", "schur()", partial(_cauchy, True)),
]

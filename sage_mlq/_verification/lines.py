"""The infinite line and the open line, against the balance equations and against each other's rules."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, product

from sage.combinat.partition import Partition
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from .._core.costs import preferring
from .._core.partitions import arrangements
from .._particles.models.asep import ASEP
from .._particles.models.infinite_asep import InfiniteASEP
from .._particles.models.open_asep import OpenASEP
from .._particles.questions import Questions
from .._particles.sums import windows
from .._particles.sums.line_pair import TwoSpeciesLine
from .judges import Case, Identity
from .laws import BALANCE, balance, statistics

DENSITIES = {1: QQ((1, 5)), 2: QQ((1, 7)), 3: QQ((1, 4)), 4: QQ((1, 9))}


def _windows(shape: Partition) -> Iterator[tuple[InfiniteASEP, tuple[int, ...]]]:
    """The parts, less 1, are the labels of some neighbours."""
    labels = [(part - 1) % 5 for part in shape[:5]]
    for t in (0, QQ((2, 5)), 3):
        line = InfiniteASEP(DENSITIES, t)
        yield from ((line, window) for window in islice(arrangements(labels), 6))


def _net_flow(line: InfiniteASEP, window: Sequence[int]) -> RingElement:
    """Add up what flows into a window and out of it, over each bond that touches it."""
    sites = dict(enumerate(window))
    flow = 0
    for i, left, right in product(range(-1, len(window)), line.densities(), line.densities()):
        if left != right and (sites.get(i, left), sites.get(i + 1, right)) == (left, right):
            flow += line.joint_probability({**sites, i: right, i + 1: left}) * (1 if left > right else line._t)
            flow -= line.joint_probability({**sites, i: left, i + 1: right}) * (1 if right > left else line._t)
    return flow


def _balance_of_windows(shape: Partition) -> Iterator[Case]:
    for line, window in _windows(shape):
        yield f"{line}: the net flow into {window}", _net_flow(line, window), 0


def _marginals(shape: Partition) -> Iterator[Case]:
    for line, window in _windows(shape):
        longer = (
            sum(line.probability([label, *window]) for label in line.densities()),
            sum(line.probability([*window, label]) for label in line.densities()),
        )
        yield f"{line}: {window} with any label on its left, and on its right", longer, (line.probability(window),) * 2


def _two_species(shape: Partition) -> Iterator[Case]:
    """A part stands for a label, or for a site about which nothing is asked."""
    choices = [frozenset(labels) for labels in ([1], [0], [2], [0, 1, 2], [0, 2])]
    at_least = list(accumulate(QQ((k, 9)) for k in (0, 2, 3, 4)))[::-1]
    for t, parts in product((QQ(0), QQ((2, 5))), islice(arrangements([*shape, 1, 4]), 10)):
        window = [choices[(part - 1) % 5] for part in parts]
        rule = windows.Boxes(window, at_least, t, QQ)
        yield (
            f"the window {list(map(set, window))} at t = {t}, by boxes and by sites",
            (rule.by_boxes(), rule.by_sites()),
            (TwoSpeciesLine(at_least, t, QQ).chance(window),) * 2,
        )


def _open(shape: Partition) -> Iterator[Case]:
    """The rates include t = 1, t > 1, and a pole of the matrix product."""
    if len(shape) > (4 if not shape or shape[0] == 1 else 2):
        return
    half = QQ((1, 2))
    for rates in (
        (half, half, QQ((1, 3)), QQ((1, 4)), QQ((1, 5))),
        (1, 2, 3, 1, 5),
        (3, 1, 2, 0, 1),
        (half, 1, 1, 2, 2),
    ):
        for n in (max(1, len(shape)), len(shape) + 1):
            process = OpenASEP(shape, n, *rates)
            yield from balance(process)
            yield from statistics(process)


def _rounded(shape: Partition) -> Iterator[Case]:
    """The routes in balls have recursions of their own. Each value must be right to a unit of its last place."""
    n = sum(shape) + 3
    t = QQ((len(shape) + 1, 4 + sum(shape) % 2))
    site = 2 + max(shape, default=0)
    line = InfiniteASEP({label: DENSITIES[label] for label in (1, 2, 3)}, t if 2 * t < 1 else 0)
    questions: list[tuple[Questions, dict[int, int]]] = [
        (OpenASEP({1: n - len(shape)}, n, t, QQ((2, 3)), 2, QQ((1, 5)), 3), {1: 1, site: -1}),
        (OpenASEP({1: n - len(shape)}, n, t, QQ((1, 3)), QQ((1, 7))), {site: 1}),
        (ASEP({2: len(shape) + 1, 1: 1 + n // 3}, n + 4, t), {1: 1, site: 2}),
        (line, {1: 1, site: 2}),
        (line, {0: 1, 1: 2, min(site, 4): 3}),
    ]
    for process, event in questions:
        with preferring("profile in balls", "matrix product in balls", "two sites in balls", "columns in balls"):
            rounded = process.numerical_approx(24).joint_probability(event)
        exact = process.joint_probability(event)
        is_near = abs(rounded.exact_rational() - exact) < rounded.ulp().exact_rational()
        yield f"{process}: the sites {event}, to 24 bits", exact if is_near else rounded, exact


IDENTITIES = [
    Identity("windows on the infinite line", "(the balance equations)", _balance_of_windows),
    Identity("windows agree with longer ones", "(their marginals)", _marginals),
    Identity("two species on the infinite line", "(the general rule)", _two_species),
    Identity("open ASEP", BALANCE, _open),
    Identity("answers in floats", "(the exact routes)", _rounded),
]

"""The zero range process on the line, against the balance equations and against its queues."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from sage.combinat.partition import Partition
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall, RealBallField
from sage.structure.element import RingElement

from .._core.costs import preferring
from .._core.partitions import arrangements, sort
from .._core.types import Parts
from .._particles.models.infinite_tazrp import InfiniteTAZRP
from .._particles.sums import piles
from .._particles.sums.columns import BosonicColumns
from .judges import Case, Identity

CURRENTS = {1: QQ((1, 5)), 2: QQ((1, 7)), 3: QQ((1, 4)), 4: QQ((1, 9))}
# Few labels wait in the queue of these, so that its states are soon listed.
LIGHT_CURRENTS = {1: QQ((1, 9)), 2: QQ((1, 50)), 3: QQ((1, 300))}
RATES = (QQ(0), QQ((2, 5)))
BALLS = RealBallField(128)


def _within(value: RingElement, judge: RealBall, bits: int) -> tuple[object, object]:
    """Return two things that are equal if the judge has so many bits right, and the value agrees with it in those."""
    ours = BALLS(value).add_error(abs(BALLS(value)) >> bits)
    is_narrow = judge.accuracy() >= bits or (not value and judge.above_abs() < BALLS(1) >> bits)
    return (value, value) if is_narrow and ours.overlaps(judge) else (value, judge)


def _rate(pile: Parts, label: int, t: RingElement) -> RingElement:
    return sum(t**k for k, own in enumerate(pile) if own == label)


def _changed(window: Sequence[Parts], label: int, source: int, target: int) -> list[Parts]:
    """Move a label between two sites, either of which may lie outside the window."""
    sites = list(window)
    if 0 <= source < len(sites):
        place = sites[source].index(label)
        sites[source] = sites[source][:place] + sites[source][place + 1 :]
    if 0 <= target < len(sites):
        sites[target] = sort((*sites[target], label))
    return sites


def _entering(line: InfiniteTAZRP, label: int, window: Sequence[Parts]) -> RingElement:
    """Return the rate at which a label hops into a window. The manual proves that the endless sum comes to this."""
    return line.probability([(label,), *window]) / line.probability([()])


def _flows(line: InfiniteTAZRP, window: Sequence[Parts]) -> tuple[RingElement, RingElement]:
    """Return what flows into a window, and what flows out of it."""
    t, last = line._t, len(window) - 1
    into = out = 0
    for label in line.currents():
        out += _entering(line, label, window)
        if label in window[0]:
            into += _entering(line, label, _changed(window, label, 0, -1))
        for i, pile in enumerate(window):
            out += line.probability(window) * _rate(pile, label, t)
            if i == last or label in window[i + 1]:
                before = _changed(window, label, i + 1, i)
                into += line.probability(before) * _rate(before[i], label, t)
    return into, out


def _windows(shape: Partition) -> Iterator[list[Parts]]:
    """The parts are labels, and a 0 between them starts the next site."""
    words = list(islice(arrangements([*((part - 1) % len(CURRENTS) + 1 for part in shape[:4]), 0, 0]), 200))
    for word in words[:: 1 + len(words) // 2]:
        first, second = (place for place, letter in enumerate(word) if not letter)
        yield [sort(word[:first]), sort(word[first + 1 : second]), sort(word[second + 1 :])]


def _balance(shape: Partition) -> Iterator[Case]:
    for t, window in product(RATES, _windows(shape)):
        line = InfiniteTAZRP(CURRENTS, t)
        into, out = _flows(line.numerical_approx(90) if t else line, window)
        ours, theirs = _within(into, BALLS(out), 80) if t else (into, out)
        yield f"{line}: the flows into {window} and out of it", ours, theirs


def _flow_from_the_left(shape: Partition) -> Iterator[Case]:
    """Sum over the contents of the site on the left. No site sends faster than 1/(1 - t), which bounds the rest."""
    if sum(shape) > 2:
        return
    for t in RATES:
        line = InfiniteTAZRP({label: current / 200 for label, current in CURRENTS.items() if label < 4}, t)
        window = [sort([part + 1 for part in shape])]
        rounded = line.numerical_approx(90)
        contents = rounded.marginal([0], 4)
        rest = (1 - BALLS(sum(contents.values()))) / (1 - t)
        chances = {pile: BALLS(rounded.probability([pile, *window])) for (pile,) in contents}
        for label in line.currents():
            flow = BALLS.sum(chance * _rate(pile, label, t) for pile, chance in chances.items()).add_error(rest)
            yield f"{line}: the flow of {label} into {window}", *_within(_entering(line, label, window), flow, 8)


def _by_queues(line: InfiniteTAZRP, sites: dict[int, Parts]) -> RealBall:
    """Pass the columns of the queue from site 0 to the left, once for each order of drawing the labels."""
    t = BALLS(line._t)
    odds = [(1 - t) * sum(own for b, own in LIGHT_CURRENTS.items() if b >= a) for a in LIGHT_CURRENTS]
    balls, _ = piles.chances(odds[0], t, 100)
    orders = product(*map(arrangements, sites.values()))
    named = ({-site: [frozenset([a]) for a in word] for site, word in zip(sites, words)} for words in orders)
    draws = sum(BosonicColumns(own, odds, t, 45).chance() for own in named)
    return draws * BALLS.prod(balls[len(pile)] for pile in sites.values())


def _one_site(shape: Partition) -> Iterator[Case]:
    """One column comes before the site, so this also tries that a column keeps the law of the past."""
    pile = sort([(part - 1) % 3 + 1 for part in shape[:3]])
    for t in RATES:
        line = InfiniteTAZRP(LIGHT_CURRENTS, t)
        yield f"{line}: a site holds {pile}", *_within(line.probability([pile]), _by_queues(line, {-1: pile}), 25)


def _distant_sites(shape: Partition) -> Iterator[Case]:
    """The parts give the labels of two sites, between which lies one other."""
    labels = [(part - 1) % 3 + 1 for part in shape[:2]]
    sites = {-2: sort([3 - len(shape) % 2, *labels[1:]]), 0: tuple(labels[:1])}
    for t in RATES:
        line = InfiniteTAZRP(LIGHT_CURRENTS, t)
        with preferring("two species in balls", "box by box in balls"):
            ours = (line.numerical_approx(24) if t else line).joint_probability(sites)
        yield f"{line}: the sites {sites}", *_within(ours, _by_queues(line, sites), 20)


def _covariances(shape: Partition) -> Iterator[Case]:
    line = InfiniteTAZRP(CURRENTS)
    asked = 4 - len(shape) % 2, 1 + max(shape, default=0) % 3, 0, 1 + 3 * sum(shape), True
    with preferring("two sites in balls"):
        walk = BALLS(line.numerical_approx(90).correlation(*asked))
    yield f"{line}: correlation{asked}", *_within(line.correlation(*asked), walk, 80)


IDENTITIES = [
    Identity("windows of the TAZRP on the line", "(the balance equations)", _balance),
    Identity("the flow into such a window", "(a sum over the site on its left)", _flow_from_the_left),
    Identity("one site of the TAZRP on the line", "(the bosonic queues)", _one_site),
    Identity("distant sites of the TAZRP on the line", "(the bosonic queues)", _distant_sites),
    Identity("covariances of the TAZRP on the line", "(the random walk)", _covariances),
]

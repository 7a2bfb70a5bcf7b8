"""The ASEP on the infinite line: which rule answers a question about some sites, and exact samples."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise
from math import comb, prod

from sage.rings.integer import Integer
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.input.parameters import rational_value
from ..._core.options import refuse_above
from ..._core.types import Parts
from ..._kernels.kinds import Row
from ..._kernels.particles.sampling import InfiniteQueues
from ..sums import thresholds, windows
from ..sums.sampling import Urn, generator
from ..system import Site, State
from .solver import Allowed, LocalSolver


class InfiniteLine(LocalSolver):
    """The species 0, 1, ... are the labels of positive density. The line is mirrored if t is more than 1."""

    def __init__(self, densities: Mapping[int, RingElement], t: RingElement, is_mirrored: bool, field: Parent) -> None:
        self.field = field
        self.given_t = field(t)
        self.is_mirrored = is_mirrored
        self.t = ~self.given_t if is_mirrored else self.given_t
        self.labels = tuple(Integer(label) for label in sorted(densities) if densities[label])
        self.species_of = {int(label): k for k, label in enumerate(self.labels)}
        self.at_least = list(accumulate((densities[label] for label in self.labels[::-1]), initial=field.zero()))[::-1]
        self.reaching = lru_cache(maxsize=1 << 17)(self._reaching)

    def density(self, label: int, site: int) -> RingElement:
        species = self.species_of.get(label)
        return 0 if species is None else self.at_least[species] - self.at_least[species + 1]

    def current(self, label: int) -> RingElement:
        species = self.species_of.get(label)
        if species is None:
            return 0
        own, above = self.at_least[species : species + 2]
        return (1 - self.given_t) * (own * (1 - own) - above * (1 - above))

    def correlations(self, i: int, j: int) -> Callable[[int, int], RingElement]:
        return lambda a, b: self.joint({i: a, j: b}) if i != j or a == b else 0

    def joint(self, wanted: Mapping[int, Site]) -> RingElement:
        return self.among({site: [label] for site, label in wanted.items()})

    def among(self, allowed: Allowed) -> RingElement:
        species = {site: {self.species_of[a] for a in own if a in self.species_of} for site, own in allowed.items()}
        if not all(species.values()):
            return 0
        # A site that may hold anything asks nothing.
        asked = {site: own for site, own in species.items() if len(own) < len(self.labels)}
        cuts = sorted({k for own in asked.values() for k, _ in thresholds.signed(own)} - {0, len(self.labels)})
        merged = {site: frozenset(bisect_right(cuts, k) for k in own) for site, own in asked.items()}

        def by_thresholds() -> RingElement:
            return sum(sign * self.reaching(tuple(least.items())) for sign, least in thresholds.terms(asked))

        return self._chance(merged, cuts, by_thresholds if len(cuts) > len(asked) else None)

    def _reaching(self, least: tuple[tuple[int, int], ...]) -> RingElement:
        """Return the probability that the species of each site is at least the one beside it."""
        if any(k == len(self.labels) for _, k in least):
            return 0
        cuts = sorted({k for _, k in least} - {0})
        return self._chance({site: frozenset(range(cuts.index(k) + 1, len(cuts) + 1)) for site, k in least if k}, cuts)

    def _chance(
        self,
        allowed: Mapping[int, frozenset[int]],
        cuts: Sequence[int],
        by_thresholds: Callable[[], RingElement] | None = None,
    ) -> RingElement:
        """Answer for the species that are told apart only by how many of ``cuts`` they reach."""
        at_least = [self.at_least[k] for k in (0, *cuts, len(self.labels))]
        if len(cuts) < 2 or len(allowed) < 2 or self.t == 1:
            return self.field.prod(sum(at_least[a] - at_least[a + 1] for a in own) for own in allowed.values())
        span = max(allowed) - min(allowed) + 1
        is_number = all(rational_value(value) is not None for value in (self.t, *at_least))
        words = span * (span if self.t else 1) * (1 if is_number else 64 * span)
        refuse_above("max_serial", span**2 * (100 + words // 64), "steps", "Ask for nearer sites")
        sites = range(min(allowed), max(allowed) + 1)
        anything = frozenset(range(len(cuts) + 1))
        window = [allowed.get(site, anything) for site in (sites if self.is_mirrored else reversed(sites))]
        if all(len(own) == 1 for own in window) and all(min(a) <= min(b) for a, b in pairwise(window)):
            return windows.decreasing([min(own) for own in window], at_least, self.t)
        if len(cuts) == 2:
            return windows.two_species(window, at_least, self.t, self.field)
        if by_thresholds and len(allowed) == 2:
            return by_thresholds()
        # The estimates choose the route, and cannot change the value.
        rule = windows.Boxes(window, at_least, self.t, self.field)
        routes = [(rule.steps_by_boxes(), rule.by_boxes), (rule.steps_by_sites(), rule.by_sites)]
        if by_thresholds:
            inner = len(allowed) - 1
            spread = [comb(count + inner, inner) for count in rule.counts]
            routes.append((2 ** len(allowed) * inner * prod(spread), by_thresholds))
        steps, route = min(routes, key=lambda pair: pair[0])
        refuse_above("max_serial", 100 * steps, "steps", "Ask for fewer or nearer sites, or for fewer labels")
        return route()

    def marginal(self, sites: Parts) -> Mapping[State, RingElement]:
        def all_at_least(events: Sequence[Parts]) -> list[RingElement]:
            return [self.reaching(tuple(zip(sites, least))) for least in events]

        table = thresholds.table(len(sites), range(len(self.labels)), all_at_least)
        return {tuple(self.labels[k] for k in held): value for held, value in table.items()}

    @cached_property
    def numbers(self) -> list[RingElement]:
        """The rate t and then the densities of the rows, as rational numbers."""
        numbers = [rational_value(value) for value in (self.t, *self.at_least[1:-1])]
        if None in numbers:
            raise ValueError(f"sampling needs rational densities and a rational t, and these lie in {self.field}")
        return numbers

    def random_rows(self, length: int, all_rows: bool) -> list[State]:
        """Return the labels in the bottom row of a random queue, or in all its rows from the bottom up."""
        t, *densities = self.numbers
        refuse_above("max_list", length * (len(densities) if all_rows else 1), "sites")
        rows: Sequence[Row]
        if t == 1 or not densities:
            if all_rows and densities:
                raise ValueError("at t = 1 the sites are independent, and no queue stands behind them")
            urn = Urn(a - b for a, b in pairwise((1, *densities, 0)))
            rows = [tuple(urn.draw() for _ in range(length))]
        else:
            rows = self._queues(length).sample(length, all_rows)
        return [tuple(map(self.labels.__getitem__, row[::-1] if self.is_mirrored else row)) for row in rows]

    @cached_property
    def longest_line(self) -> int:
        """About how many labels wait between two rows at most. Thin labels and a t near 1 make that large."""
        t, *densities = self.numbers
        return max((int(a * (1 - b) / ((a - b) * (1 - t) ** 2)) for a, b in pairwise(densities)), default=0)

    def _queues(self, length: int) -> InfiniteQueues:
        t, *densities = self.numbers
        rows = len(densities)
        refuse_above("max_list", rows * self.longest_line, "waiting labels", "Use thicker labels or a smaller t")
        refuse_above("max_serial", rows * (length + 100 * rows), "steps")
        # From this power of t on, the powers sum to 1 at most. Floats only make the first guess.
        reals = RealField(64 + t.height().nbits())
        first_rare = max(1, int(reals(1 - t).log() / reals(t).log())) if t else 1
        refuse_above("max_list", first_rare * t.height().nbits(), "bits for the powers of t", "Use a smaller t")
        while t**first_rare > 1 - t:
            first_rare += 1
        (a, b), *fractions = ((int(value.numerator()), int(value.denominator())) for value in self.numbers)
        return InfiniteQueues(fractions, a, b, first_rare, generator().getrandbits)

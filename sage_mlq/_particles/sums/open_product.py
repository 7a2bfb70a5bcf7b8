"""
The open ASEP with the labels 1, 0 and -1, by the matrix product of Uchiyama, Sasamoto and Wadati, and of Uchiyama.

A state is a word, read from site n to site 1, with the letter D for 1, A for 0 and E for -1. The letters D and E are
the *signs*, and A is a *zero*. They are operators with DE - t ED = k (D + E), DA - t AD = k A and AE - t EA = k A,
where k is 1 - t, or 1 at t = 1. The weight of a state is <W| word |V>, where <W| (alpha E - gamma D) = k <W| and
(beta D - delta E) |V> = k |V>.

Here a *vector* is <W| times the start of a word, and a *form* is the end of a word times |V>. Vectors are written in a
basis v_0, v_1, ... in which each letter is tridiagonal. No division is carried out, so the rates at which |V> has a
pole need no limit.
"""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import accumulate
from math import comb
from operator import mul
from typing import NamedTuple

from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.costs import LONG, PYTHON, Cost, Route, afford, answer, cheapest
from ..._core.input.parameters import rational_value
from ..._core.progress import counted
from ..._core.types import Parts
from ..._kernels.modular.profiles import MOST_SIGNS, MOST_ZEROS
from ..rates import Cleared, homogeneous_powers, nonzero_total
from ..weights import coprime
from .bands import Band, Bands, Vector
from .open_profiles import Rows, count_entries, letter_weights
from .sampling import Urn

LETTERS = (1, 0, -1)

# For each number of zeros that were read, the coefficient of each v_i; or the value of a linear form on it.
Vectors = dict[int, Vector]
# The entries of a ``Band``, before an arithmetic takes them.
Diagonals = tuple[list[RingElement], list[RingElement], list[RingElement]]
# The total weight, and for some of the letters their weight at each place of the word.
LetterWeights = tuple[RingElement, dict[int, list[RingElement]]]


class OpenRates(NamedTuple):
    t: RingElement
    alpha: RingElement
    beta: RingElement
    gamma: RingElement
    delta: RingElement

    def is_one_way(self) -> bool:
        return not (self.t or self.gamma or self.delta)

    def have_queues(self) -> bool:
        return self.is_one_way() and bool(self.alpha == 1 and self.beta == 1)

    def are_rational(self) -> bool:
        return all(rational_value(rate) is not None for rate in self)

    def require_rational(self) -> None:
        for name, rate in zip(self._fields, self):
            if rational_value(rate) is None:
                raise ValueError(f"sampling needs rational rates, and {name} is not rational")


class OpenProduct:
    bands = Bands()

    def __init__(self, n: int, zeros: int, rates: OpenRates, field: Parent) -> None:
        self.n = n
        self.zeros = zeros
        self.rates = rates
        self.field = field
        self.is_symmetric = bool(rates.t == 1)
        self.powers = homogeneous_powers(rates.t, field)
        cleared = Cleared(rates[1:], field)
        self.alpha, self.beta, self.gamma, self.delta = cleared.numerators
        self.unit = cleared.denominator
        self.signs = n - zeros
        # The steps that went into single events, which one profile of all sites might have answered.
        self.spent = 0
        # The laws of the single sites that have been asked about.
        self.at_site: dict[int, dict[Parts, RingElement]] = {}
        self.profile = cache(self._profile)

    def _words(self) -> int:
        """Estimate the size of a weight. Each sign brings the rates at the ends, and a power of t up to 2n."""
        degree = min(self.n**2, self.signs * (self.signs + 4 * self.zeros))
        if not self.rates.are_rational():
            ends = self.alpha, self.beta, self.gamma, self.delta
            variables = min(4, len({x for rate in ends for x in getattr(rate, "variables", tuple)()}))
            each = degree if rational_value(self.rates.t) is None else degree // 32 * bool(self.rates.t)
            return comb(self.signs + max(1, variables), self.signs) * (1 + self.signs // 32 + each)
        t, *others = (int(QQ(rational_value(rate)).height()).bit_length() for rate in self.rates)
        return 1 + (self.signs * (sum(others) + self.n.bit_length()) + degree * t * bool(self.rates.t) // 2) // 32

    def cost(self, vectors: int, letters: int) -> Cost:
        """Return the cost of holding so many vectors, and of reading so many letters."""
        parts = 1 + min(self.zeros, self.signs)
        weights = parts * (2 + self.signs) // 2
        words = self._words()
        powers_of_t = self.n * (50 + (self.n // 16 if self.rates.t not in (0, 1) else 0))
        on_average = count_entries(self.zeros, self.signs) // max(1, self.n)
        steps = letters * PYTHON * (50 * parts + on_average * (20 + words // 24))
        return Cost(steps, vectors * weights * words // 2 + powers_of_t)

    def cost_of_profile(self) -> Cost:
        """A profile is kept. What went into single events counts against its cost, so a loop over sites finds it."""
        if "letter_weights" in vars(self):
            return Cost()
        steps, words = self._cost_of_letter_weights()
        return Cost(max(0, steps - self.spent), words)

    def _cost_of_letter_weights(self) -> Cost:
        return cheapest(PROFILE_ROUTES, self)[1]

    def cost_of_chances(self, events: Sequence[Collection[int]]) -> Cost:
        """Each event is given by its sites. It takes one pass, unless it is about one site whose law is kept."""
        new_sites = {min(sites) for sites in events if len(sites) == 1} - self.at_site.keys()
        return self.cost(1, self.n * (len(new_sites) + sum(len(sites) != 1 for sites in events)))

    def cost_of_table(self, sites: int, states: int) -> Cost:
        """Each entry keeps a vector, whose weights are small if most sites are named."""
        entries = min((3 if self.zeros else 2) ** min(sites, 1000), states)
        steps, words = self.cost(entries, self.n + entries * (2 + self.n - sites))
        return Cost(steps, words * (self.n - sites) // max(1, self.n) + 15 * self.n * entries)

    def _diagonals(self, letters: Collection[int], read: int, zeros: int) -> Diagonals:
        """
        Return the matrix of A, or of a sum of signs, when ``read`` signs and ``zeros`` zeros have come before.

        It is scaled to have no denominators. These factors have the same product for every state, so they cancel.
        """
        alpha, gamma, unit = self.alpha, self.gamma, self.unit
        indices = range(read + 1)
        if 0 in letters:
            if self.is_symmetric:
                return list(indices), [1] * len(indices), []
            return [], self.powers(2 * read, 0, read + 1), []
        d = alpha if 1 in letters else 0
        if self.is_symmetric:
            if -1 not in letters:
                return [], [d * i for i in indices], [d] * len(indices)
            both = alpha + gamma
            start = both * zeros + unit
            lower = [i * (both * (i - 1) + start) for i in indices]
            return lower, [(d + both + gamma) * i + start for i in indices], [d + gamma] * len(indices)
        t, once, twice = (self.powers(read + 2 * zeros + 1, k * zeros, read + 2) for k in range(3))
        d *= t[0]
        if -1 not in letters:
            return [], [d] * len(indices), [d] * len(indices)
        same = d + alpha * t[0]
        rest = unit + gamma - alpha
        return (
            [alpha * (t[0] - t[i]) for i in indices],
            [same + rest * once[i] - unit * once[i + 1] for i in indices],
            [d + gamma * twice[i] for i in indices],
        )

    def band(self, letters: Parts, read: int, zeros: int) -> Band:
        return Band(*self._diagonals(letters, read, zeros))

    def _steps(self, length: int, zeros: int, letters: Collection[int]) -> Iterator[tuple[int, Band]]:
        """After ``length`` sites, yield the numbers of zeros to which these letters lead, each with its matrix."""
        read = length - zeros
        if 0 in letters and zeros < self.zeros:
            yield zeros + 1, self.band((0,), read, zeros)
        if (signs := tuple(letter for letter in letters if letter)) and read < self.signs:
            yield zeros, self.band(signs, read, zeros)

    def _add(self, sums: Vectors, zeros: int, term: Vector) -> None:
        sums[zeros] = self.bands.plus(sums[zeros], term) if zeros in sums else term

    def _forward(self, vector: Vectors, length: int, letters: Collection[int]) -> Vectors:
        found = Vectors()
        for zeros, weights in vector.items():
            for later, band in self._steps(length, zeros, letters):
                self._add(found, later, self.bands.forward(weights, band))
        return found

    def _backward(self, form: Vectors, length: int) -> Vectors:
        """From the sum of all endings of a word after ``length + 1`` letters, return that after ``length``."""
        found = Vectors()
        for zeros in range(max(0, length - self.signs), min(length, self.zeros) + 1):
            for later, band in self._steps(length, zeros, LETTERS):
                self._add(found, zeros, self.bands.backward(form[later], band, length + 1 - zeros))
        return found

    def _paired(self, vector: Vectors, form: Vectors) -> RingElement:
        return sum(self.bands.dot(weights, form[zeros]) for zeros, weights in vector.items())

    @cached_property
    def end(self) -> Vectors:
        """The form |V>. Its values obey a recurrence with three terms, and all are scaled to clear its divisions."""
        values = [0, 1]
        divisors = [0]
        for i in range(self.signs):
            d, e = ([row[i] if row else 0 for row in self._diagonals([sign], i, self.zeros)] for sign in (1, -1))
            lower, same, upper = (self.beta * first - self.delta * second for first, second in zip(d, e))
            t = self.powers(i + 2 * self.zeros + 1, 0, 2)
            same -= self.unit * self.alpha * (1 if self.is_symmetric else t[0] - t[1])
            values.append(-same * values[-1] - lower * divisors[-1] * values[-2])
            divisors.append(upper)
        later = list(accumulate(divisors[:0:-1], mul, initial=1))
        return {self.zeros: self.bands.vector(map(mul, values[1:], reversed(later)))}

    def _rounds(self, lengths: range) -> Iterator[int]:
        return counted(lengths, self.cost(1, self.n).steps > LONG)

    def _forms(self, count: int) -> Iterator[Vectors]:
        """Yield the sum of all endings of a word with k letters, for k from 0 to ``count``."""
        return accumulate(self._rounds(range(self.n - 1, self.n - 1 - count, -1)), self._backward, initial=self.end)

    def _vectors(self) -> Iterator[Vectors]:
        """Yield the sum of all starts of a word with k letters, for k from 0 to n."""
        start = {0: self.bands.vector([1])}
        return accumulate(
            self._rounds(range(self.n)), lambda vector, k: self._forward(vector, k, LETTERS), initial=start
        )

    @cached_property
    def total(self) -> RingElement:
        return nonzero_total(self.field(self._weights({})[()]))

    def _weights(self, choices: Mapping[int, Sequence[Collection[int]]]) -> dict[Parts, RingElement]:
        """Some sites each offer a list of sets of letters. Weigh each way to pick from them, keyed by the indices."""
        first = min(choices, default=1)
        level: dict[Parts, Vectors] = {(): {0: self.bands.vector([1])}}
        for length, site in enumerate(self._rounds(range(self.n, first - 1, -1))):
            if site not in choices:
                level = {picks: self._forward(vector, length, LETTERS) for picks, vector in level.items()}
                continue
            level = {
                (pick, *picks): later
                for picks, vector in level.items()
                for pick, letters in enumerate(choices[site])
                if (later := self._forward(vector, length, letters))
            }
        (form,) = deque(self._forms(first - 1), maxlen=1)
        return {picks: self._paired(vector, form) for picks, vector in level.items()}

    def chance(self, allowed: Mapping[int, Collection[int]]) -> RingElement:
        """Return the probability that each of these sites has one of its letters."""
        self.spent += self.cost_of_chances([allowed]).steps
        if len(allowed) == 1:
            ((site, letters),) = allowed.items()
            if site not in self.at_site:
                self.at_site[site] = self.marginal([site])
            return self.field.sum(self.at_site[site].get((letter,), 0) for letter in letters)
        weights = self._weights({site: [letters] for site, letters in allowed.items()})
        return self.field(sum(weights.values())) / self.total

    def marginal(self, sites: Iterable[int]) -> dict[Parts, RingElement]:
        """Return the law of the letters at some sites, which increase."""
        weights = self._weights(dict.fromkeys(sites, [[letter] for letter in LETTERS]))
        total = nonzero_total(self.field(sum(weights.values())))
        return {tuple(LETTERS[pick] for pick in picks): self.field(value) / total for picks, value in weights.items()}

    def _weights_of(self, letters: Sequence[int]) -> LetterWeights:
        vectors = list(self._vectors())
        total = self._paired(vectors.pop(), self.end)
        found: dict[int, list[RingElement]] = {letter: [] for letter in letters}
        for form in self._forms(self.n - 1) if self.n else ():
            vector = vectors.pop()
            for letter, weights in found.items():
                weights.append(self._paired(self._forward(vector, len(vectors), [letter]), form))
        return total, {letter: weights[::-1] for letter, weights in found.items()}

    def _cost_modulo_primes(self) -> Cost:
        entries = count_entries(self.zeros, self.signs)
        words = self._words()
        steps = 6 * entries * words + PYTHON * self.n * (5 * self.signs + 40 * words)
        return Cost(steps, 3 * entries + 20 * self.n * words)

    def _letter_weights_modulo_primes(self) -> LetterWeights:
        """
        The kernel wants diagonals that do not change with the number of letters 1 and -1 that were read.

        So all use the highest power of the denominator of t that any needs. That multiplies the weight of each state
        by the same number, ``excess``, which is divided out at the end.
        """
        signs = self.signs
        below = self.powers(1)[0]
        diagonals: list[Rows] = []
        for zeros in range(self.zeros + 1):
            scale = below ** (2 * (self.zeros - zeros))
            lower, same, upper = ([scale * c for c in row] for row in self._diagonals((1, -1), signs, zeros))
            diagonals.append((lower, same, upper, self._diagonals([0], signs, zeros)[1]))
        one = self._diagonals([1], signs, self.zeros)[1][0]
        excess = below ** (signs * (signs + 1) // 2 + 2 * signs * self.zeros)
        total, ones, empty = letter_weights(diagonals, list(map(ZZ, self.end[self.zeros])), one, excess)
        return total, {1: ones, 0: empty}

    @cached_property
    def letter_weights(self) -> LetterWeights:
        total, weights = answer(PROFILE_ROUTES, self)
        return total, {**weights, -1: [total - one - zero for one, zero in zip(weights[1], weights[0])]}

    def _profile(self, letter: int) -> list[RingElement]:
        """Return the density of a letter at each site."""
        total, weights = self.letter_weights
        total = nonzero_total(self.field(total))
        return [self.field(weight) / total for weight in reversed(weights[letter])]

    def density(self, letter: int, site: int) -> RingElement:
        return self.profile(letter)[site - 1]

    def reduced_total(self) -> RingElement | None:
        """
        Return the sum of the weights that have no common factor, or ``None`` if that needs a list of all states.

        The weights of the staircase tableaux (Corteel, Mandelshtam and Williams) are polynomials over ZZ[t], of degree
        ``signs`` in the four rates and their four products from opposite ends. So their sum is a multiple of the
        answer. The answer in turn is a multiple of the common denominator of any few probabilities. Often these agree.
        """
        field, (t, alpha, beta, gamma, delta) = self.field, map(self.field, self.rates)
        is_plain = field is QQ or (isinstance(field, FractionField_generic) and field.base_ring() in (ZZ, QQ))
        if not (self.signs and is_plain and coprime([field.one(), t], field)[0] in (1, -1)):
            return None
        afford(*self.cost(1, 5 * self.n))
        blocks = ([sign] * self.signs + [0] * self.zeros for sign in (1, -1))
        states = {tuple(block[::step]) for block in blocks for step in (1, -1)}
        few = [self.chance({site: [letter] for site, letter in enumerate(state, 1)}) for state in sorted(states)]
        lower = sum(coprime([*few, 1 - sum(few)], field))
        products = [right * left for right in (alpha, gamma, 1) for left in (beta, delta, 1)][:-1]
        clearing = coprime([value / products[0] for value in products], field)[0] / products[0]
        of_a_sign = self.alpha * self.unit**2 * (1 if self.is_symmetric else 1 - t)
        upper = self.total * (clearing / of_a_sign) ** self.signs
        return lower if upper in (lower, -lower) else None

    @cached_property
    def stored_forms(self) -> list[Vectors]:
        afford(*self.cost(self.n, self.n))
        return list(self._forms(self.n))

    def sample(self) -> list[int]:
        """Draw each site from its law given those that were read."""
        vector: Vectors = {0: [1]}
        letters = []
        for length, form in enumerate(self.stored_forms[-2::-1]):
            ways = [self._forward(vector, length, [letter]) for letter in LETTERS]
            pick = Urn(abs(self._paired(way, form)) for way in ways).draw()
            vector = ways[pick]
            letters.append(LETTERS[pick])
        return letters[::-1]


PROFILE_ROUTES: list[Route[OpenProduct, LetterWeights]] = [
    Route("in integers", lambda _: True, lambda p: p.cost(p.n, 5 * p.n), lambda p: p._weights_of([1, 0])),
    Route(
        "modulo primes",
        lambda p: p.rates.are_rational() and not p.is_symmetric and p.zeros < MOST_ZEROS and p.signs < MOST_SIGNS,
        OpenProduct._cost_modulo_primes,
        OpenProduct._letter_weights_modulo_primes,
    ),
]

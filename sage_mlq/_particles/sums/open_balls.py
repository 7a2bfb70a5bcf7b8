"""The matrix product of the open ASEP in balls. The recursion is the exact one, with nothing scaled."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, lru_cache

from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost
from ..._core.polynomials import bulk
from ..._core.types import Parts
from ..precision import Precision
from .bands import BallBands, Band, bands_at
from .open_product import LETTERS, Diagonals, LetterWeights, OpenProduct, OpenRates
from .open_profiles import count_entries


class ProductInBalls(OpenProduct):
    """
    For t > 1 the recursion loses thousands of bits, so it runs on a process with 1/t that has the same law.

    That process has the opposite signs, or else the opposite order of the sites. Its alpha is our gamma or our delta,
    and must not be 0.
    """

    bands: BallBands

    def __init__(self, n: int, zeros: int, rates: OpenRates, precision: Precision) -> None:
        t, alpha, beta, gamma, delta = map(precision.ball, rates)
        is_above_one = precision.beside_balls(rates.t) > 1
        self.sign = -1 if is_above_one and rates.gamma else 1
        self.is_reversed = bool(is_above_one and rates.delta and not rates.gamma)
        turned = t, alpha, beta, gamma, delta
        if self.sign < 0:
            turned = ~t, gamma / t, delta / t, alpha / t, beta / t
        elif self.is_reversed:
            turned = ~t, delta / t, gamma / t, beta / t, alpha / t
        super().__init__(n, zeros, OpenRates(*turned), precision.field)
        self.is_symmetric = bool(rates.t == 1)
        self.bands = bands_at(precision)
        self.steps = precision.steps
        # A pass meets each number of zeros at many lengths in a row, and then no more.
        self._entries = lru_cache(maxsize=4)(lambda letters, zeros: self._diagonals(letters, self.signs, zeros))
        self._band = lru_cache(maxsize=4 * self.signs + 8)(lambda *key: self.bands.band(*self._entries(*key)))

    def band(self, letters: Parts, read: int, zeros: int) -> Band:
        """Only the matrices with an E depend on the zeros that came before."""
        return self._band(letters, zeros if -1 in letters else 0)

    def _last_entries(self, letter: int, i: int) -> list[RingElement]:
        diagonals: Diagonals = self._entries((letter,), self.zeros)
        return [diagonal[i] if diagonal else 0 for diagonal in diagonals]

    def cost(self, vectors: int, letters: int) -> Cost:
        parts = 1 + min(self.zeros, self.signs)
        on_average = count_entries(self.zeros, self.signs) // max(1, self.n)
        diagonals = (1 + self.zeros) * (1 + self.signs)
        steps = letters * (50 * PYTHON * parts + 4 * on_average * self.bands.steps) + diagonals * 150 * self.steps
        stored = vectors * on_average if vectors >= self.n else vectors * parts * (2 + self.signs)
        return Cost(steps, (stored + 12 * parts * self.signs) * self.bands.words + 50 * self.n)

    def _cost_of_letter_weights(self) -> Cost:
        return self.cost(self.n, 4 * self.n)

    def _weights(self, choices: Mapping[int, Sequence[Collection[int]]]) -> dict[Parts, RingElement]:
        turned = {
            self.n + 1 - site if self.is_reversed else site: [[self.sign * a for a in letters] for letters in offered]
            for site, offered in choices.items()
        }
        weights = super()._weights(turned)
        return {picks[::-1]: weight for picks, weight in weights.items()} if self.is_reversed else weights

    @cached_property
    def letter_weights(self) -> LetterWeights:
        """Each letter is weighed for itself, since a difference would lose the digits of a rare one."""
        with bulk():
            total, weights = self._weights_of(LETTERS)
        return total, {self.sign * letter: own[::-1] if self.is_reversed else own for letter, own in weights.items()}

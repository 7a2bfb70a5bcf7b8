"""
The matrix product of the open ASEP in balls: the same passes, in a basis in which nothing cancels.

In the basis of ``open_product``, v_i is <W| (D - 1)^i, and the values of |V> on it may alternate in sign. That costs
some dozens of bits at t = 1/2, and thousands near t = 1. So here v_i is <W| times the product of (D - 1 + d t^j) / k
over j < i, where k = 1 - t, and -d and b / beta are the negative and the positive root of

    beta x^2 - (k - beta + delta) x - delta.

Then each letter has three diagonals with no negative entry, for every t, and t = 1 is no special case. The values of
|V> form a product, whose factors are positive but for the divisors alpha beta - gamma delta t^j. The roots are
irrational, which is why the exact routes cannot use this basis.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, repeat
from operator import mul

from sage.rings.real_arb import RealBall
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost
from ..._core.polynomials import bulk
from ..._core.types import Parts
from ..precision import Precision
from .bands import BallBands, Band, bands_at
from .open_product import LETTERS, Diagonals, LetterWeights, OpenProduct, OpenRates, Vectors
from .open_profiles import count_entries


class ProductInBalls(OpenProduct):
    """With the ``sign`` -1 it runs on the process with the opposite labels, whose divisors have the opposite signs."""

    bands: BallBands

    def __init__(self, n: int, zeros: int, rates: OpenRates, precision: Precision, sign: int | None = None) -> None:
        t, alpha, beta, gamma, delta = map(precision.ball, rates)
        # The last divisor has the sign of the current. If only the first ones differ from it, they lose few bits.
        self.sign: int = sign or (-1 if alpha * beta < gamma * delta * t ** max(0, n + zeros - 1) else 1)
        turned = (~t, gamma / t, delta / t, alpha / t, beta / t) if self.sign < 0 else (t, alpha, beta, gamma, delta)
        super().__init__(n, zeros, OpenRates(*turned), precision.field)
        self.bands = bands_at(precision)
        self.steps = precision.steps
        # A pass meets each number of zeros at many lengths in a row, and then no more.
        self._band = lru_cache(maxsize=4 * self.signs + 8)(
            lambda letters, zeros: self.bands.band(*self._diagonals(letters, self.signs, zeros))
        )

    @cached_property
    def _roots(self) -> tuple[RealBall, RealBall, RealBall]:
        """Return b, d and (1 - d) / k, each by a formula that does not cancel."""
        t, _, beta, _, delta = self.rates
        middle = 1 - t - beta + delta
        root = (middle**2 + 4 * beta * delta).sqrtpos()
        b, d = (root + middle) / 2, (root - middle) / (2 * beta)
        if middle > 0:
            d = delta / b
        elif middle < 0:
            b = delta / d
        return b, d, 1 / (b + beta)

    @cached_property
    def _sequences(self) -> tuple[list[RealBall], list[RealBall], list[RealBall], list[RealBall]]:
        """For each j, list t^j, the t-number [j], the diagonal (1 - d t^j) / k of D, and what E lowers with."""
        t, alpha, _, gamma, _ = self.rates
        _, d, start = self._roots
        powers = list(accumulate(repeat(t, self.n + self.zeros + 1), mul, initial=self.field.one()))
        numbers = list(accumulate(powers, initial=self.field.zero()))
        heights = [number + start * power for number, power in zip(numbers, powers)]
        lowering = [height * (alpha + gamma * d * power) + d * power for height, power in zip(heights, powers)]
        return powers, numbers, heights, lowering

    def _diagonals(self, letters: Collection[int], read: int, zeros: int) -> Diagonals:
        _, alpha, _, gamma, _ = self.rates
        powers, numbers, heights, lowering = self._sequences
        d = self._roots[1]
        indices = range(read + 1)
        # The letter A sends v_i to t^i v_i, and to this multiple of v_(i-1).
        of_a = [0, *(d * powers[i - 1] * numbers[i] for i in indices[1:])] if letters != (1,) else []
        if 0 in letters:
            return of_a, powers[: read + 1], []
        if -1 not in letters:
            return [], [alpha * heights[i] for i in indices], [alpha] * len(indices)
        of_d = alpha if 1 in letters else self.field.zero()
        rising = gamma * powers[2 * zeros]
        return (
            [0, *(numbers[i] * lowering[i - 1 + zeros] for i in indices[1:])],
            [
                of_d * heights[i]
                + alpha * numbers[i + zeros]
                + powers[i + zeros] * (1 + gamma * heights[i + zeros])
                + rising * of_a[i]
                for i in indices
            ],
            [of_d + rising * powers[i] for i in indices],
        )

    def band(self, letters: Parts, read: int, zeros: int) -> Band:
        """Nothing is scaled, so the longest matrix serves all lengths. Only an E depends on the zeros before it."""
        return self._band(letters, zeros if -1 in letters else 0)

    @cached_property
    def end(self) -> Vectors:
        _, alpha, beta, gamma, delta = self.rates
        powers, _, _, lowering = self._sequences
        factors = (self._roots[0] * lowering[i + self.zeros] for i in range(self.signs))
        divisors = [alpha * beta - gamma * delta * powers[i + 2 * self.zeros] for i in range(self.signs)]
        later = list(accumulate(reversed(divisors), mul, initial=1))
        return {self.zeros: self.bands.vector(map(mul, accumulate(factors, mul, initial=1), reversed(later)))}

    def cost(self, vectors: int, letters: int) -> Cost:
        parts = 1 + min(self.zeros, self.signs)
        on_average = count_entries(self.zeros, self.signs) // max(1, self.n)
        diagonals = (1 + self.zeros) * (1 + self.signs)
        steps = letters * (50 * PYTHON * parts + 3 * on_average * self.bands.steps) + diagonals * 100 * self.steps
        stored = vectors * on_average if vectors >= self.n else vectors * parts * (2 + self.signs)
        return Cost(steps, (stored + 12 * parts * self.signs + 30 * self.n) * self.bands.words)

    def _cost_of_letter_weights(self) -> Cost:
        return self.cost(self.n, 4 * self.n)

    def _weights(self, choices: Mapping[int, Sequence[Collection[int]]]) -> dict[Parts, RingElement]:
        return super()._weights(
            {site: [[self.sign * letter for letter in own] for own in offered] for site, offered in choices.items()}
        )

    @cached_property
    def letter_weights(self) -> LetterWeights:
        """Each letter is weighed for itself, since a difference would lose the digits of a rare one."""
        with bulk():
            total, weights = self._weights_of(LETTERS)
        return total, {self.sign * letter: own for letter, own in weights.items()}

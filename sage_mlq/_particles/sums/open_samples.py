"""
Exact samples of the open ASEP with one size of label, without its long exact weights.

Each site has a uniform number, which picks its letter from the law given those that were read. That law is only
enclosed in balls. If they do not decide, the same numbers are tried again with narrower balls. So nothing is rounded.
"""

from contextlib import suppress
from typing import Protocol

from sage.rings.rational_field import QQ

from ..._core.costs import Cost, Route, afford
from ..precision import InfiniteBallError, Precision
from .bands import PlainBall
from .open_balls import ProductInBalls
from .open_product import OpenProduct
from .sampling import generator

FIRST_BITS = 64
DIGIT_BITS = 128


class Sampler(Protocol):
    def sample(self) -> list[int]:
        """Return the letter of each site."""


class Uniform:
    """A uniform number below 1, of which only the first bits have been drawn."""

    def __init__(self) -> None:
        self.start = generator().getrandbits(DIGIT_BITS)
        self.bits = DIGIT_BITS

    def is_below(self, part: PlainBall, whole: PlainBall) -> bool | None:
        """Compare with the ratio of two weights of one sign. Return ``None`` if their balls are too wide for that."""
        (a, of_a, shift), (b, of_b, exponent) = part, whole
        a, b, shift = abs(a), abs(b), shift - exponent
        if b <= of_b or shift > b.bit_length() + 64:
            return None
        while True:
            # The ratio times 2^bits lies from ``low`` to ``high``.
            up, down = max(0, shift + self.bits), max(0, -shift - self.bits)
            low = ((a - of_a) << up >> down) // (b + of_b)
            high = (((a + of_a) << up >> down) + 1) // (b - of_b) + 1
            if not low <= self.start < high:
                return self.start < low
            if high - low > 4:
                return None
            self.start = self.start << DIGIT_BITS | generator().getrandbits(DIGIT_BITS)
            self.bits += DIGIT_BITS


class SamplesInBalls:
    def __init__(self, exact: OpenProduct) -> None:
        self.exact = exact
        self.bits = FIRST_BITS
        self.product = self._new_product(None)

    def _new_product(self, sign: int | None) -> ProductInBalls:
        return ProductInBalls(self.exact.n, self.exact.zeros, self.exact.rates, Precision(self.bits, QQ), sign)

    def cost(self) -> Cost:
        return self.product.cost(self.exact.n, self.exact.n)

    def _letters(self, uniforms: list[Uniform]) -> list[int] | None:
        """Return the letters from site n on, unless the balls leave one undecided."""
        product = self.product
        forward, dot = product.bands.forward, product.bands.plain_dot
        forms = product.stored_forms[::-1]
        vector = product.bands.vector([1])
        zeros = 0
        letters = []
        for length, uniform in enumerate(uniforms):
            read = length - zeros
            open_letters = [0] * (zeros < product.zeros) + [1, -1] * (read < product.signs)
            letter = open_letters.pop()
            whole = dot(vector, forms[length][zeros])
            part = None
            for candidate in open_letters:
                later = forward(vector, product.band((candidate,), read, zeros))
                weight = dot(later, forms[length + 1][zeros + (not candidate)])
                part = weight if part is None else _sum(part, weight)
                is_picked = uniform.is_below(part, whole)
                if is_picked is None:
                    return None
                if is_picked:
                    letter = candidate
                    break
            else:
                later = forward(vector, product.band((letter,), read, zeros))
            vector = later
            zeros += not letter
            letters.append(letter)
        return letters

    def sample(self) -> list[int]:
        uniforms = [Uniform() for _ in range(self.exact.n)]
        while True:
            with suppress(InfiniteBallError):
                if (letters := self._letters(uniforms)) is not None:
                    return [self.product.sign * letter for letter in reversed(letters)]
            self.bits *= 2
            # The uniform numbers must keep their meaning, and so the sign stays.
            self.product = self._new_product(self.product.sign)
            afford(*self.cost())


def _sum(first: PlainBall, second: PlainBall) -> PlainBall:
    (a, of_a, exponent), (b, of_b, lower) = sorted((first, second), key=lambda ball: -ball[2])
    return a + (b >> exponent - lower), of_a + (of_b >> exponent - lower) + 2, exponent


SAMPLE_ROUTES: list[Route[OpenProduct, Sampler]] = [
    Route("in integers", lambda _: True, lambda p: p.cost(p.n, p.n), lambda p: p),
    Route("in balls", lambda _: True, lambda p: SamplesInBalls(p).cost(), SamplesInBalls),
]

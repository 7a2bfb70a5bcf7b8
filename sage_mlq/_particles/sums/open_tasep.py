"""
Closed forms for the open TASEP with the labels 1, 0 and -1, after Derrida, Evans, Hakim and Pasquier, and Arita.

Read a state from site n to site 1, with D for 1, A for 0 and E for -1. Its weight is <W| ... |V>, where DE = D + E,
DA = AE = A, <W|E = a <W|, D|V> = b |V> and <W|A^k|V> = 1, for the reciprocals a and b of the rates alpha and beta.
"""

from functools import cache, cached_property
from itertools import accumulate
from math import lcm

from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.costs import PYTHON, Cost, afford
from ..._kernels.particles.sampling import Skips
from ..rates import Reciprocals
from .sampling import Urn, generator


def _ballots(length: int, zeros: int, k: int) -> Integer:
    """Return the coefficient of E^m A^zeros D^(k - m) in the sum of all words of this length, for any m."""
    steps = 2 * length - k
    return (2 * zeros + k) * Integer(steps).binomial(length + zeros) // steps if steps else Integer(1)


class OneWay:
    def __init__(self, n: int, zeros: int, reciprocals: Reciprocals) -> None:
        self.n = n
        self.zeros = zeros
        self.reciprocals = reciprocals
        self.a, self.b = reciprocals.values
        self.profile = cache(self._profile)

    def cost(self, sums: int) -> Cost:
        """Return the cost of some sums of n weights. Each has about n bits for each bit of the rates, or n^2 terms."""
        words, each = self.n**2, 100 * PYTHON
        if self.reciprocals.is_rational:
            words, each = 1 + self.n * (self.a.height().nbits() + self.b.height().nbits()) // 32, 3 * PYTHON
        return Cost(sums * self.n * each * (1 + words // 16), self.n * words)

    @cached_property
    def totals(self) -> list[RingElement]:
        """For each length up to n, the weight of all words with that many letters and the right number of A."""
        r = self.zeros
        # The complete symmetric polynomials in a and b.
        complete = list(
            accumulate((self.b**k for k in range(self.n - r + 1)), lambda lower, power: self.a * lower + power)
        )
        lengths = range(self.n + 1)
        return [sum(_ballots(length, r, k) * complete[k] for k in range(length - r + 1)) for length in lengths]

    def _profile(self, sign: int) -> list[RingElement]:
        """
        Return the density of a sign at each distance from the end at which it leaves.

        With C the sum of the letters, D^p C = D^(p + 1) + ... + D^2 + C. So D C^j is a polynomial in D plus the sum of
        Catalan(p) C^(j - p) over p < j. The same holds for E from the other end.
        """
        totals = self.totals
        leaving = self.b if sign > 0 else self.a
        powers = [leaving**p for p in range(self.n + 1)]
        polynomial = [0, 1]
        of_powers_of_c = 0
        found = []
        for j in range(self.n):
            weight = of_powers_of_c + totals[self.n - 1 - j] * sum(c * power for c, power in zip(polynomial, powers))
            found.append(self.reciprocals.quotient(weight, totals[self.n]))
            of_powers_of_c += sum(polynomial) * totals[self.n - 1 - j]
            polynomial = [0, 0, *reversed(list(accumulate(reversed(polynomial[1:]))))]
        return found

    def density(self, letter: int, site: int) -> RingElement:
        if not letter:
            return 1 - self.density(1, site) - self.density(-1, site)
        return self.profile(letter)[site - 1 if letter > 0 else self.n - site]

    @cached_property
    def urn(self) -> Urn:
        """The law of k, in the terms E^m A^zeros D^(k - m) of the sum of all words."""
        afford(*self.cost(1))
        most = self.n - self.zeros
        whole = lcm(self.a.denominator(), self.b.denominator())
        a, b = Integer(whole * self.a), Integer(whole * self.b)
        complete = accumulate((b**k for k in range(most + 1)), lambda lower, power: a * lower + power)
        return Urn(_ballots(self.n, self.zeros, k) * h * Integer(whole) ** (most - k) for k, h in enumerate(complete))

    def sample(self) -> list[int]:
        """
        The relations turn the sum of all words into terms E^m A^z D^j. Draw one, and then a word that gives it.

        The coefficient of a term counts the walks from the height m + 2 z + j down to 0, so the word is read off a
        random such walk. Each letter, from site n on, uses one step down and the steps up before it. An A uses two.
        """
        rng = generator()
        zeros = self.zeros
        k = self.urn.draw()
        ratio = self.a / self.b
        power = Skips(int(ratio.numerator()), int(ratio.denominator()), rng.getrandbits).draw(k + 1)
        height = k + 2 * zeros
        downs = self.n + zeros

        def steps_up() -> int:
            nonlocal height, downs
            start = height
            while height < downs and rng.randrange(height * (2 * downs - height - 1)) >= (height - 1) * downs:
                height += 1
            height -= 1
            downs -= 1
            return height + 1 - start

        letters = []
        for _ in range(self.n):
            ups = steps_up()
            if not (power or zeros):
                letters.append(1)
                power = ups
            elif power or ups:
                letters.append(1 if ups else -1)
                power += ups - 1
            else:
                letters.append(0)
                zeros -= 1
                power = steps_up()
        return letters[::-1]

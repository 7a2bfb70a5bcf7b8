"""
The open TASEP with the labels 1, 0 and -1, by the matrix product of Derrida, Evans, Hakim and Pasquier, and of Arita.

Read a state from site n to site 1, with D for 1, A for 0 and E for -1. Its weight is <W| ... |V>, where DE = D + E,
DA = AE = A, <W|E = a <W|, D|V> = b |V> and <W|A^k|V> = 1, for the reciprocals a and b of the rates alpha and beta.
"""

from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from itertools import accumulate, zip_longest
from math import comb

from sage.misc.randstate import current_randstate
from sage.structure.element import RingElement

from ..._core.options import refuse_above
from ..rates import Reciprocals
from .sampling import pick_by_fractions

# A sum of words that end in |V> is a sum of E^m A^k |V>. For each k, this lists the coefficients by m.
Vector = dict[int, list[RingElement]]


def _added(vectors: Iterable[list[RingElement]]) -> list[RingElement]:
    return list(map(sum, zip_longest(*vectors, fillvalue=0)))


class OpenProduct:
    def __init__(self, n: int, zeros: int, reciprocals: Reciprocals) -> None:
        self.n = n
        self.zeros = zeros
        self.reciprocals = reciprocals
        self.a, self.b = reciprocals.values
        self.profile = cache(self._profile)

    def _refuse(self, weights: int, steps: int) -> None:
        """A weight has about n bits for each bit of the rates, or n^2 terms."""
        words = self.n**2
        if self.reciprocals.is_rational:
            words = 1 + self.n * (self.a.height().nbits() + self.b.height().nbits()) // 32
        refuse_above("max_coefficients", weights * words, "words of weights")
        refuse_above("max_serial", steps * (1 + words // 16), "steps")

    @cached_property
    def totals(self) -> list[RingElement]:
        """For each length up to n, the weight of all words with that many letters and the right number of A."""
        r = self.zeros
        self._refuse(self.n, (self.n - r + 1) ** 2)
        # The complete symmetric polynomials in a and b.
        complete = list(
            accumulate((self.b**k for k in range(self.n - r + 1)), lambda lower, power: self.a * lower + power)
        )

        def ballots(length: int, k: int) -> int:
            steps = 2 * length - k
            return (2 * r + k) * comb(steps, length + r) // steps if steps else 1

        return [sum(ballots(length, k) * complete[k] for k in range(length - r + 1)) for length in range(self.n + 1)]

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

    def density(self, sign: int, site: int) -> RingElement:
        if self.zeros == self.n:
            return self.reciprocals.field.zero()
        return self.profile(sign)[site - 1 if sign > 0 else self.n - site]

    def _apply(self, letter: int, zeros: int, weights: list[RingElement]) -> tuple[int, list[RingElement]]:
        """Put a letter in front. D E^m is E^m + ... + E + D, and D is b on |V>, and 1 on A."""
        if letter < 0:
            return zeros, [0, *weights]
        tails = list(accumulate(reversed(weights)))[::-1]
        if letter == 0:
            return zeros + 1, tails[:1]
        return zeros, [tails[0] * (1 if zeros else self.b), *tails[1:]]

    def _one_site(self, vector: Vector, letters: Iterable[int], left: int) -> Vector:
        found: dict[int, list[list[RingElement]]] = {}
        for letter in letters:
            for zeros, weights in vector.items():
                if 0 <= self.zeros - zeros - (letter == 0) <= left:
                    later, applied = self._apply(letter, zeros, weights)
                    found.setdefault(later, []).append(applied)
        return {zeros: _added(vectors) for zeros, vectors in found.items()}

    def chance(self, letters: Mapping[int, int]) -> RingElement:
        """Return the probability that each of these sites has its letter."""
        spread = 1 + min(self.zeros, self.n - len(letters))
        self._refuse(spread * self.n, spread * self.n**2)
        vector: Vector = {0: [1]}
        for site in range(1, self.n + 1):
            vector = self._one_site(vector, [letters[site]] if site in letters else (1, 0, -1), self.n - site)
        weight = sum(c * self.a**m for m, c in enumerate(vector.get(self.zeros, ())))
        return self.reciprocals.quotient(weight, self.totals[self.n])

    def sample(self) -> list[int]:
        """Sum over the first sites for each length, and then draw one term of each step backwards."""
        size = (1 + min(self.zeros, self.n - self.zeros)) * self.n**2
        self._refuse(size, size)
        vectors: list[Vector] = [{0: [1]}]
        for site in range(1, self.n + 1):
            vectors.append(self._one_site(vectors[-1], (1, 0, -1), self.n - site))
        rng = current_randstate().python_random()
        zeros = self.zeros
        power = pick_by_fractions([c * self.a**m for m, c in enumerate(vectors.pop()[zeros])], rng)
        letters = []
        for vector in reversed(vectors):
            same = list(enumerate(vector.get(zeros, ())))
            # Each way is the letter, the power of E before it, and its weight.
            ways = [(1, m, c * (1 if zeros or power else self.b)) for m, c in same[power:]]
            ways += [(-1, m, c) for m, c in same if m == power - 1]
            ways += [(0, m, c) for m, c in enumerate(vector.get(zeros - 1, ())) if not power]
            letter, power, _ = ways[pick_by_fractions([weight for _, _, weight in ways], rng)]
            zeros -= letter == 0
            letters.append(letter)
        return letters[::-1]

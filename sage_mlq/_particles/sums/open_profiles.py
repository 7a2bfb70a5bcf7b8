"""
The weights of the letters at every site of the open ASEP, at rational rates, modulo primes.

With many zeros, a profile on n sites takes about n^3 products of integers that have about n^2 bits each. Modulo primes
a product costs no more than a sum does. The weights are integers with a proven bound, so their residues determine them.
"""

from collections.abc import Sequence
from math import comb

from sage.rings.integer import Integer

from ..._core.progress import shares_done
from ..._engine.primes import combined, primes_for
from ..._kernels.modular.profiles import Paths

# What a sign gives from each v_i to v_(i-1), to v_i and to v_(i+1), and what a zero gives to v_i.
Rows = tuple[Sequence[Integer], Sequence[Integer], Sequence[Integer], Sequence[Integer]]


def count_entries(zeros: int, signs: int) -> int:
    """Count the entries of all the vectors along the line."""
    return (zeros + 1) * comb(signs + 2, 2)


def _bound(diagonals: Sequence[Rows], end: Sequence[Integer], one: Integer) -> Integer:
    """A letter multiplies the sum of the absolute values of a vector by at most its largest sum over one v_i."""
    zeros = len(diagonals) - 1
    signs = len(end) - 1
    by_sign = max(sum(map(abs, entries)) for *of_sign, _ in diagonals for entries in zip(*of_sign))
    by_sign = max(by_sign, 2 * abs(one))
    by_zero = max(abs(entry) for *_, of_zero in diagonals for entry in of_zero)
    return comb(zeros + signs, zeros) * by_sign**signs * by_zero**zeros * max(map(abs, end))


def letter_weights(
    diagonals: Sequence[Rows], end: Sequence[Integer], one: Integer, excess: Integer
) -> tuple[Integer, list[Integer], list[Integer]]:
    """
    Return the total weight, and for each letter that is read the weights if it is 1 and if it is 0.

    ``diagonals`` has the rows for each number of zeros that were read, and the letter 1 sends v_i to ``one`` times
    v_i + v_(i+1). Each weight is divided by ``excess``, which must divide it.
    """
    zeros = len(diagonals) - 1
    signs = len(end) - 1
    n = zeros + signs
    bound = _bound(diagonals, end, one) // excess
    primes = primes_for(bound, excess)
    paths = Paths(zeros, signs, (row for rows in diagonals for row in rows), end)
    residues = []
    with shares_done(True) as report:
        for p in primes:
            total, ones, empty = paths.residues(p)
            scale = pow(int(excess % p), -1, p)
            of_one = scale * int(one % p)
            residues.append([total * scale % p, *(w * of_one % p for w in ones), *(w * scale % p for w in empty)])
            if report:
                report(len(residues) / len(primes))
    total, *weights = combined(residues, primes)
    return total, weights[:n], weights[n:]

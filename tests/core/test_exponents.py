"""Sage keeps exponents in 32 bits. A high power gives the right exponents, or is refused."""

import pytest
from sage.all import QQ, ZZ, LaurentPolynomialRing, QQbar, SymmetricFunctions
from test_parameters import CALLS, run

from sage_mlq import MultilineQueues, kostka_macdonald, nabla, specialized

HIGH = 8 * 10**8
RINGS = [QQ["q,t"], ZZ["q,t"], QQbar["q,t"], LaurentPolynomialRing(QQ, "q,t")]
POLYNOMIALS = [name for name in CALLS if any(word in name for word in ("kostka", "whittaker", "modified_", "_exp"))]
POLYNOMIALS += ["hall_littlewood_P", "monomial", "generating_function", "generating_function of a statistic"]


def stretched(value):
    return {(HIGH * a, b): c for (a, b), c in value.dict().items()}


def exponents(value):
    return {tuple(powers): c for powers, c in value.dict().items()}


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_a_high_power_is_right_or_refused(ring):
    q, t = ring.gens()
    for name in POLYNOMIALS:
        expected = {index: stretched(value) for index, value in run(name, q, t).items()}
        if max(a for terms in expected.values() for a, _ in terms) < 2**31:
            assert {index: exponents(value) for index, value in run(name, q**HIGH, t).items()} == expected, name
        else:
            with pytest.raises(ValueError, match="too large an exponent"):
                run(name, q**HIGH, t)


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_other_ways_to_a_high_power(ring):
    q, t = ring.gens()
    assert kostka_macdonald([4], [4], q=q**HIGH, t=t) == 1 and kostka_macdonald([2, 1], [3], q=q**HIGH, t=t).degree()
    for call in (
        lambda: kostka_macdonald([1] * 4, [4], q=q**HIGH),
        lambda: specialized(q**6 + t, q=q**HIGH),
        lambda: nabla(SymmetricFunctions(ring).e()[4], q=q**HIGH, t=t),
        lambda: MultilineQueues([2], 2).generating_function(lambda queue: 6 * HIGH, q),
    ):
        with pytest.raises(ValueError, match="too large an exponent"):
            call()

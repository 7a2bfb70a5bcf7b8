"""Sage keeps exponents in 32 bits. A high power gives the right exponents, or is refused."""

import pytest
from sage.all import QQ, SR, ZZ, LaurentPolynomialRing, PolynomialRing, QQbar, SymmetricFunctions
from test_parameters import CALLS, run

from sage_mlq import MultilineQueues, kostka_foulkes, kostka_macdonald, modified_macdonald, nabla, specialized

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


def test_rings_with_other_bounds():
    u = LaurentPolynomialRing(ZZ, "u").gen()
    a, b = LaurentPolynomialRing(ZZ, "a,b").gens()
    assert kostka_foulkes([3], [1, 1, 1], u ** (2**40)).exponents() == [3 * 2**40]
    for call in (
        lambda: kostka_foulkes([3], [1, 1, 1], u ** (2**62)),
        lambda: specialized(ZZ["q"].gen() ** 4, q=u ** (2**62)),
        lambda: MultilineQueues([2], 2).generating_function(lambda queue: -(2**62), u**4),
        lambda: modified_macdonald([4], q=a ** -(2**29), t=b),
        lambda: modified_macdonald([3], q=SR.var("w") ** (2**31), t=2),
        lambda: kostka_foulkes([3], [1, 1, 1], PolynomialRing(QQ, 7, "a").gen() ** 30000),
    ):
        with pytest.raises(ValueError, match="too large an exponent"):
            call()

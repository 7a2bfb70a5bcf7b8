"""A rate that is a number has its sign, however its ring stores it. Rates without a sign may be a pole."""

import pytest
from sage.all import (
    QQ,
    ZZ,
    CyclotomicField,
    FunctionField,
    InfinitePolynomialRing,
    LaurentPolynomialRing,
    LazyLaurentSeriesRing,
    NumberField,
    polygen,
)

from sage_mlq import ASEP, TASEP, TAZRP, InfiniteASEP, OpenTASEP, PushTASEP

DENSITIES = {1: QQ((1, 4)), 2: QQ((1, 3))}
u = polygen(QQ, "u")


def algebraic_functions():
    field = FunctionField(QQ, "v")
    return field.extension(polygen(field, "x") ** 2 - field.gen(), "e")


def relative_field():
    field = NumberField(u**2 - 5, "b")
    return field.extension(polygen(field, "x") ** 2 - 3, "c")


VARIABLES = {
    "Laurent": lambda: LaurentPolynomialRing(QQ, "y")["z,w"].gen(),
    "quotient": lambda: u.parent().quotient(u**2 - 5)["z,w"].gen(),
    "relative": lambda: relative_field()["z,w"].gen(),
    "algebraic functions": lambda: algebraic_functions()["z,w"].gen(),
    "infinitely many": lambda: InfinitePolynomialRing(QQ, "w").gen()[0],
}
TWOS = {name: lambda make=make: (2 * make() + 2) / (make() + 1) for name, make in VARIABLES.items()} | {
    "constant of infinitely many": lambda: InfinitePolynomialRing(QQ, "w")(2),
    "lazy": lambda: LazyLaurentSeriesRing(QQ, "z")(2),
    "localization": lambda: ZZ["y"].localization(ZZ["y"].gen())(2),
}


@pytest.mark.parametrize("name", TWOS)
def test_a_number_in_disguise_has_its_sign(name):
    two = TWOS[name]()
    assert 144 * InfiniteASEP(DENSITIES, two).probability([0, 1, 2]) == 5
    with pytest.raises(ValueError, match="cannot be negative"):
        ASEP([2, 1], 3, -two)


@pytest.mark.parametrize("name", VARIABLES)
def test_a_fraction_that_is_no_number_has_no_sign(name):
    z = VARIABLES[name]()
    assert ASEP([2, 1], 3, -(2 * z + 1) / (z + 1)).density(1, 1) == QQ((1, 3))


@pytest.mark.parametrize(
    "make",
    [
        lambda: PushTASEP([1], 2, 0, [u, -u]),
        lambda: PushTASEP([2, 1], 3, QQ((1, 2)), [CyclotomicField(3).gen() ** k for k in range(3)]),
        lambda: TAZRP([1], 3, [u, u, -2 * u]),
        lambda: OpenTASEP([1], 1, u, -u),
        lambda: TASEP([2, 1], 3, {1: u, 2: -u / 2}),
        lambda: TASEP([2, 1], 3, {(1, 0): u, (2, 0): 2 * u, (2, 1): -3 * u}),
    ],
)
def test_weights_that_sum_to_zero_are_a_pole(make):
    for question in (lambda process: process.stationary_distribution(), lambda process: process.current(1)):
        with pytest.raises(ValueError, match="sum to 0"):
            question(make())

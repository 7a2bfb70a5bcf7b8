from fractions import Fraction

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    ZZ,
    Partitions,
)

from sage_mlq import (
    MultilineQueues,
    kostka_foulkes,
    modified_hall_littlewood,
    q_whittaker,
)

K = QQ["q,t"].fraction_field()
SMALL = [shape for size in range(6) for shape in Partitions(size)]


@pytest.mark.parametrize("n", [0, 1, 2, 4])
def test_polynomials_are_sages_expansions(n):
    for shape in SMALL:
        for formula, statistic in ((q_whittaker, "charge"), (modified_hall_littlewood, "cocharge")):
            expected = formula(shape).expand(n)
            for algorithm in (None, "maj", statistic, "twisted", "fillings", "collapse"):
                value = formula(shape, n, algorithm=algorithm)
                assert value == expected and value.parent() is expected.parent()


def test_few_variables_reach_far():
    assert sum(q_whittaker([40, 25, 10], 3, q=1).coefficients()) == MultilineQueues([40, 25, 10], 3).cardinality()
    assert sum(modified_hall_littlewood([30, 30], 2, q=1).coefficients()) == 3**30


@pytest.mark.parametrize(
    "value",
    [0, 1, -1, Fraction(2, 3), GF(5)(2), K.gen(1), K.gen(0) ** 2, QQ["u"].gen(), SR.var("z"), 1 / K.gen(0)],
    ids=str,
)
def test_any_q(value):
    point = QQ(value) if isinstance(value, Fraction) else ZZ(value) if isinstance(value, int) else value
    generic, special = q_whittaker([3, 1]), q_whittaker([3, 1], q=value)
    assert special.base_ring() is point.parent() is kostka_foulkes([3], [1, 1, 1], value).parent()
    assert all(special[nu] == c(point) for nu, c in generic) and all(c != 0 or c.parent() is SR for _, c in special)
    for algorithm in (None, "maj", "charge"):
        expected = {tuple(e): c(point) for e, c in generic.expand(2).dict().items() if c(point)}
        assert {tuple(e): c for e, c in q_whittaker([3, 1], 2, value, algorithm).dict().items()} == expected

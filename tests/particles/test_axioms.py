"""Sage's ``TestSuite`` checks the axioms of any process, and notices one that breaks them."""

import pytest
from sage.all import QQ, SR, sqrt
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    ASEP,
    TASEP,
    TAZRP,
    BosonicRingingPaths,
    InfiniteASEP,
    InfiniteTAZRP,
    InterpolationPushTASEP,
    OpenASEP,
    OpenTASEP,
    PushRingingPaths,
    PushTASEP,
    RingingPaths,
)

HALF = QQ((1, 2))
PROCESSES = [
    TASEP([], 0),
    TASEP([3, 2, 1], 4, {1: 1, 2: 2, 3: 5}),
    TASEP(range(30), 30),
    ASEP([2, 1, 1], 5, SR.var("t")),
    PushTASEP([5, 2], 3, sqrt(2), [1, 2, 3]),
    InterpolationPushTASEP([2, 1], 3, HALF, [5, 6, 7]),
    TAZRP([2, 1, 1], 3, [1, 2, 3], HALF),
    OpenTASEP([2, 1], 3),
    OpenASEP([1, 1], 3, HALF, 2, 3, 1, 5),
    InfiniteASEP({1: HALF / 2, 2: HALF / 3, 7: HALF}, 3),
    InfiniteTAZRP({1: HALF / 2, 2: HALF / 3, 7: HALF}, HALF),
    RingingPaths([2, 1], 3),
    PushRingingPaths([2, 1], 3, [1, 2, 3]),
    BosonicRingingPaths([2, 1], 2, [1, 2]),
]


@pytest.mark.parametrize("process", PROCESSES, ids=lambda process: type(process).__name__)
def test_every_process_passes(process):
    SageSuite(process).run(catch=False)


def test_a_law_for_other_moves_is_caught():
    class Mirrored(TASEP):
        def _rate(self, right, left):
            return int(right < left)

    with pytest.raises(AssertionError, match="not stationary"):
        Mirrored([2, 1], 4)._test_stationary()


@pytest.mark.parametrize("make", [lambda: TAZRP([2, 1], 3), lambda: InfiniteASEP({1: HALF})])
def test_wrong_densities_are_caught(make):
    process = make()
    process._solver.density = process._solver.joint = lambda *_: HALF
    with pytest.raises(AssertionError):
        process._test_densities()

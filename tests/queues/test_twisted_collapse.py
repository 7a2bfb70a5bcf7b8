"""The direct rule for collapsing a twisted queue, against straightening, collapsing and twisting back."""

from itertools import permutations
from math import comb

import model
import pytest
from helpers import lists, parent, queue, queues
from hypothesis import given
from sage.all import Permutation

from sage_mlq import SuperMultilineQueues, TwistedMultilineQueue


def test_the_worked_example():
    B = TwistedMultilineQueue([{2, 3}, {1, 4}, {2, 3, 4}])
    steps = B.twisted_collapse_steps()
    assert [step[:2] for step in steps] == [(1, "lift"), (2, "lift"), (1, "drop")]
    assert lists(steps[-1][2].rows()) == [[2, 3, 4], [], [1, 2, 3, 4]]
    assert B.twisted_collapse_picture().svg().count("<circle") == 4 * 7


@given(queues())
def test_lifting_all_is_lifting_until_nothing_moves(drawn):
    rows, n, kind = drawn
    for i in range(1, len(rows)):
        lifted = rows
        for _ in rows[i - 1]:
            lifted = model.row_operator(lifted, n, kind, i, "lift")
        assert lists(queue(rows, n, kind).lift_all(i).rows()) == lifted


@pytest.mark.parametrize("kind", [*model.KINDS, "mixed"])
@pytest.mark.parametrize("height", range(1, 7))
def test_every_permutation(kind, height):
    """Equal row sizes fit every permutation, and so do sizes that are arranged by it."""
    for places in permutations(range(1, height + 1)):
        pattern = Permutation(list(places))
        is_separable = pattern.avoids([2, 4, 1, 3]) and pattern.avoids([3, 1, 4, 2])
        for sizes in ([2] * height, [height - places.index(r) for r in range(1, height + 1)]):
            B = (SuperMultilineQueues(sizes, 7, [2, 5]) if kind == "mixed" else parent(sizes, 7, kind)).random_element()
            steps = B.twisted_collapse_steps(places)
            assert (len(steps) == comb(height, 2)) == is_separable
            current = B
            for i, operator, after in steps:
                current = current.drop_all(i) if operator == "drop" else current.lift_all(i)
                assert current == after
            assert current == B.twisted_collapse(places)[0]


def test_a_permutation_must_fit():
    with pytest.raises(ValueError, match="does not list the rows"):
        TwistedMultilineQueue("1 | 1 2").twisted_collapse_steps([1, 2])

"""Paired queues: their counts, subsets, steps and fillings, against a literal listing and Sage's polynomials."""

from collections import Counter
from itertools import combinations, permutations, product

import pytest
from sage.all import QQ, Partition, Partitions, SymmetricFunctions, dumps, loads, prod, set_random_seed
from sage.combinat.sf.ns_macdonald import E

from sage_mlq import (
    MultilineQueues,
    PairedMultilineQueue,
    PairedMultilineQueues,
    TooLargeError,
    asep_polynomial,
    filling_maj,
    filling_quinv,
)

FIELD = QQ["q,t"].fraction_field()
q, t = FIELD.gens()
SHAPES = [(list(shape), n) for size in range(6) for shape in Partitions(size) for n in (0, 2, 3)]
SHAPES += [([2, 2, 1], 5), ([3, 3, 2], 4), ([2, 2, 2], 5)]


def literally(shape, n):
    """List the sets of strands in which no ball stands over a smaller label, or over its own without taking it."""
    found = set()
    for strands in product(*(product(range(1, n + 1), repeat=part) for part in shape)):
        at = {(r, column): strand for strand in strands for r, column in enumerate(strand[::-1])}
        over = ((upper, at[r - 1, column]) for (r, column), upper in at.items() if (r - 1, column) in at)
        if len(at) == sum(shape) and all(upper is lower or len(lower) > len(upper) for upper, lower in over):
            found.add(frozenset(strands))
    return found


@pytest.mark.parametrize("shape, n", [([2, 2, 1], 4), ([3, 2], 3), ([3, 3], 3), ([2, 1, 1], 2)])
def test_the_set_is_the_literal_one(shape, n):
    P = PairedMultilineQueues(shape, n)
    assert Counter(P) == Counter(PairedMultilineQueue(strands, n) for strands in literally(shape, n))


@pytest.mark.parametrize("shape, n", SHAPES)
def test_counts_and_subsets_agree_with_the_walk(shape, n):
    P = PairedMultilineQueues(shape, n)
    every = list(iter(P))
    assert P.cardinality() == len(every) and (P.shape(), P.ncols()) == (shape, n)
    for mu in sorted({x.projection() for x in every})[::3]:
        for subset, wanted in (
            (P.with_projection(mu), [x for x in every if x.projection() == mu]),
            (P.with_bottom_word([a for a in mu if a]), None),
            (P.with_projection_at_most(mu), None),
        ):
            wanted = [x for x in every if x in subset] if wanted is None else wanted
            listed = subset.list()
            assert sorted(listed) == sorted(wanted) and subset.cardinality() == len(wanted)
            assert subset.random_element() in wanted
            for rank in {0, len(listed) // 3, len(listed) - 1}:
                assert subset[rank] == listed[rank] and subset.rank(listed[rank]) == rank


def test_large_sets_are_counted_and_sampled_without_a_walk():
    assert PairedMultilineQueues([4, 3, 2, 1], 6).cardinality() == 777600
    P = PairedMultilineQueues([9, 9, 7, 4, 4, 1], 10**9)
    x = P.random_element()
    assert PairedMultilineQueue(x.strands(), 10**9) == x and x in P
    mu = [0, 5, 0, 3, 5, 0, 2, 0, 0, 3, 5, 0]
    subset = PairedMultilineQueues([5, 5, 5, 3, 3, 2], 12).with_projection(mu)
    rank = subset.cardinality() * 5 // 7
    y = subset.unrank(rank)
    assert PairedMultilineQueue(y.strands(), 12).projection() == tuple(mu) and subset.rank(y) == rank
    word = PairedMultilineQueues([9, 7, 7, 4], 1000).with_bottom_word([7, 4, 9, 7])
    assert word and word.random_element() in word
    whole = PairedMultilineQueues([9, 7, 7, 4], 60)
    subset = whole.with_projection_at_most([0] * 56 + [4, 7, 7, 9])
    assert subset.cardinality() == whole.cardinality() and subset.rank(subset[-(7**40)]) == subset.cardinality() - 7**40
    for call in (len, lambda P: P.last()):
        with pytest.raises(TooLargeError):
            call(PairedMultilineQueues([8, 7, 6, 5, 4, 3, 2, 1], 8))


@pytest.mark.parametrize("word", [None, [2, 1, 2]])
def test_samples_are_uniform(word):
    P = PairedMultilineQueues([2, 2, 1], 4)
    P = P if word is None else P.with_bottom_word(word)
    set_random_seed(1)
    size = P.cardinality()
    counts = Counter(P.random_element() for _ in range(40 * size))
    assert set(counts) == set(P) and sum((c - 40) ** 2 / 40 for c in counts.values()) < size + 5 * (2 * size) ** 0.5


def test_restrictions():
    P = PairedMultilineQueues([3, 2, 1], 4)
    for content, nonwrapping in (([2, 1, 2, 1], False), (None, True), ([1, 2, 2, 1], True)):
        R = PairedMultilineQueues([3, 2, 1], 4, content, nonwrapping)
        wanted = [x for x in P if content in (None, list(x.content())) and not (nonwrapping and x.maj())]
        assert sorted(R) == sorted(wanted) == sorted(x for x in P if x in R) and R.cardinality() == len(wanted)
        assert loads(dumps(R)) is R and R.random_element() in wanted
        mu = wanted[-1].projection()
        assert sorted(R.with_projection(mu)) == sorted(x for x in wanted if x.projection() == mu)
    hall_littlewood = SymmetricFunctions(FIELD).hall_littlewood().P()[3, 2, 1].expand(4)
    assert PairedMultilineQueues([3, 2, 1], 4, nonwrapping=True).generating_function(q=0) == hall_littlewood
    assert P([[2, 1, 4], [4, 3], [2]]).ncols() == 4 and [[1, 2], [1]] not in P


def test_projections_sum_to_the_asep_polynomials():
    P = PairedMultilineQueues([2, 2, 1], 4)
    assert P.with_projection([2, 2, 1, 0]).generating_function() == E([2, 2, 1, 0])
    for mu in list(permutations([2, 2, 1, 0]))[::5]:
        assert P.with_projection(mu).generating_function(q=2, t=3) == asep_polynomial(mu, 2, 3)


def test_the_steps_give_the_weight():
    for x in PairedMultilineQueues([3, 2, 2], 4).list()[::11]:
        moved = [step for step in x.steps() if step.source != step.target]
        height = {step: step.label - step.row + 1 for step in moved}
        factors = (
            (1 - t) * t**s.skipped * q ** (height[s] * s.wraps) / (1 - q ** height[s] * t**s.free) for s in moved
        )
        assert x.weight() == prod(factors) and x.maj() == sum(height[s] for s in moved if s.wraps)
        assert tuple((s.row, s.label, s.wraps) for s in x.steps()) == x.pairings()
        assert x.steps() == PairedMultilineQueue(x.strands(), 4).steps() == loads(dumps(x.steps()))
        for name in ("rows", "shape", "content", "row_sizes", "ncols", "row_biword", "column_biword", "to_matrix"):
            assert getattr(x, name)() == getattr(x.queue(), name)()


@pytest.mark.parametrize("shape", [[3, 2, 1], [3, 1], [2, 2, 1], []])
def test_fillings(shape):
    for x in PairedMultilineQueues(shape, 4):
        F = x.to_filling()
        assert PairedMultilineQueue.from_filling(F, 4) == x and filling_maj(F) == x.maj()
        if len(set(shape)) == len(shape):
            assert sum(step.skipped for step in x.steps()) == Partition(shape).weighted_size() - filling_quinv(F)


def test_fillings_that_are_no_paired_queues():
    with pytest.raises(ValueError, match=r"top entries.*\[\[1, 2\], \[1, 2\]\]"):
        PairedMultilineQueue.from_filling([[2, 1], [2, 1]])
    with pytest.raises(ValueError, match="directly below"):
        PairedMultilineQueue.from_filling([[1, 2], [2]])


def test_the_nearest_pairing_is_that_of_the_queue():
    for M in MultilineQueues([3, 2, 2], 4):
        (x,) = (x for x in M.all_pairings() if not any(step.skipped for step in x.steps()))
        assert PairedMultilineQueue(M) == x and x.weight(q, 0) == q ** M.maj()
        assert (x.maj(), x.labels(), x.is_nonwrapping()) == (M.maj(), M.labels(), M.is_nonwrapping())


def test_a_shift_permutes_the_set():
    P = PairedMultilineQueues([2, 2, 1], 4)
    assert sorted(x.shift() for x in P) == sorted(P)
    for x, y in combinations(P.list()[::17], 2):
        assert x.shift(3).queue() == x.queue().shift(-1) and x.shift(4) == x != y
        assert x.shift().projection() == x.projection()[-1:] + x.projection()[:-1]


def test_a_queue_with_other_columns_has_no_rank():
    M = MultilineQueues([2, 1], 3)("1 3 | 2")
    assert PairedMultilineQueues([2, 1], 3).rank(M) == PairedMultilineQueues([2, 1], 3).rank(PairedMultilineQueue(M))
    with pytest.raises(ValueError, match="is not in"):
        PairedMultilineQueues([2, 1], 4).rank(M)

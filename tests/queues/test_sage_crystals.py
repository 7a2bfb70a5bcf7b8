"""Queues of every kind beside Sage's tableaux, rigged configurations and tensor products."""

import pytest
from helpers import printed
from sage.all import RiggedConfigurations, Tableau, crystals, dumps, loads, tensor
from sage.all import TestSuite as SageSuite

from sage_mlq import (
    BosonicMultilineQueue,
    BosonicMultilineQueues,
    MultilineQueue,
    MultilineQueues,
    SuperMultilineQueue,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueue,
    TwistedMultilineQueues,
    TypeCMultilineQueue,
    TypeCMultilineQueues,
    uncollapse,
)

SETS = [
    MultilineQueues([3, 1], 3),
    TwistedMultilineQueues([1, 0, 3, 2], 3),
    BosonicMultilineQueues([3, 1], 2),
    TwistedBosonicMultilineQueues([1, 2, 1], 3),
    TwistedBosonicMultilineQueues([1, 3], 3, direction="right"),
    TypeCMultilineQueues([3, 1], 2),
    MultilineQueues([], 2),
    TypeCMultilineQueues([], 2),
]


def spread(P, count=8):
    return P.list()[:: 1 + P.cardinality() // count]


@pytest.mark.parametrize("P", SETS, ids=str)
def test_the_classical_crystal(P):
    C = P.classical()
    SageSuite(C).run(raise_on_failure=True)
    assert C.cartan_type() == P.cartan_type().classical() and C.classical() is C and C.list() == P.list()
    assert sum(component.cardinality() for component in C.connected_components()) == P.cardinality()
    assert sorted(C.lowest_weight_vectors()) == sorted(M for M in C if M.is_lowest_weight())
    for M in spread(P):
        N, b = M.classical(), M.to_crystal()
        assert N == M and N.parent() is C is loads(dumps(N)).parent() and P(N).parent() is P
        highest, path = N.to_highest_weight()
        assert [highest.to_crystal(), path] == b.to_highest_weight(C.index_set()) and highest.parent() is C
        assert N.to_lowest_weight()[0].to_crystal() == b.to_lowest_weight(C.index_set())[0]
        tableaux = crystals.Tableaux(C.cartan_type(), shape=[a for a in highest.content() if a])
        assert N.weight() == tableaux.module_generators[0].f_string(path[::-1]).weight()
        assert N.subcrystal().cardinality() == tableaux.cardinality()
        assert N.lusztig_involution().lusztig_involution() == N


def test_the_affine_crystal_points_to_the_classical_one():
    M = MultilineQueue.from_tableau(Tableau([[1, 1], [2]]), 3)
    assert not M.is_highest_weight() and M.classical().is_highest_weight() and M.to_highest_weight([1, 2]) == [M, []]
    fixed = MultilineQueues([2, 1], 3, content=[2, 1])(M)
    for queue in (M, fixed, TypeCMultilineQueue([[1]], 2)):
        for call in (queue.to_highest_weight, queue.to_lowest_weight, queue.lusztig_involution):
            with pytest.raises(ValueError, match=r"classical\(\)"):
                call()
    with pytest.raises(ValueError, match="never end"):
        M.to_highest_weight([0, 1, 2])
    with pytest.raises(ValueError, match="from 1 to 2"):
        fixed.classical().e(0)


def test_a_long_way_to_the_highest_weight():
    highest, path = MultilineQueue([[50]] * 40, 50).classical().to_highest_weight()
    assert highest.rows() == ((1,),) * 40 and len(path) == 49 * 40


@pytest.mark.parametrize("P", SETS, ids=str)
def test_grading_and_rigged_configurations(P):
    for M in spread(P):
        assert M.affine_grading() == M.to_crystal().affine_grading()
        rigged = M.to_rigged_configuration()
        assert P(rigged) == M and P(rigged.to_tensor_product_of_kirillov_reshetikhin_tableaux()) == M


def test_each_rigged_configuration_is_one_queue():
    P = MultilineQueues([3, 1], 3)
    rigged = RiggedConfigurations(["A", 2, 1], [[1, 1], [1, 1], [2, 1]])
    assert sorted(map(MultilineQueue.from_crystal, rigged)) == P.list()
    for M in P.highest_weight_vectors():
        assert M.to_rigged_configuration().complement_rigging().cocharge() == M.maj()


@pytest.mark.parametrize(
    "cls, letter, options",
    [
        (MultilineQueue, "A", {}),
        (TwistedMultilineQueue, "A", {"row_sizes": [1, 0, 2, 1]}),
        (BosonicMultilineQueue, "A", {}),
        (BosonicMultilineQueue, "A", {"direction": "right"}),
        (TypeCMultilineQueue, "C", {}),
    ],
)
def test_tableaux_are_nonwrapping_queues(cls, letter, options):
    B = crystals.Tableaux([letter, 2], shape=[3, 1])
    queues = {b: cls.from_crystal(b, **options) for b in B}
    (P,) = {M.parent() for M in queues.values()}
    assert sorted(queues.values()) == sorted(P) and P.cardinality() == B.cardinality()
    for b, M in queues.items():
        assert M.weight() == b.weight() and repr(M.to_tableau()) == repr(b.to_tableau()) and P(b) == M
        assert [M.f(i) for i in (1, 2)] == [queues.get(b.f(i)) for i in (1, 2)]
        assert M.lusztig_involution() == queues[b.lusztig_involution()]
    demazure = B.demazure_subcrystal(B.module_generators[0], [1, 2])
    assert {P(b) for b in demazure} == set(map(P, P.demazure_subcrystal(P.module_generators[0], [1, 2])))


def test_a_parent_takes_a_queue_out_of_any_wrapper():
    P = MultilineQueues([2, 1], 3)
    total = crystals.DirectSum([P, MultilineQueues([1], 3)], facade=False)
    assert P(total.module_generators[0]) == P.module_generators[0]


def test_foreign_crystals_are_refused():
    with pytest.raises(ValueError, match="needs type A"):
        MultilineQueue.from_crystal(crystals.Tableaux("B2", shape=[1])[0])
    with pytest.raises(ValueError, match="do not fit"):
        MultilineQueues([2, 1], 3)(crystals.Tableaux("A2", shape=[3])[0])
    with pytest.raises(ValueError, match="it has n = 4"):
        MultilineQueues([2, 1], 3)(crystals.Tableaux("A3", shape=[2, 1])[0])
    for rows in ([[2, 1]], [[2], [1]], [[1], [-1]], [[2, 2], [-2, -2]]):
        with pytest.raises(ValueError, match="tableau"):
            TypeCMultilineQueue.from_tableau(rows, 3)


@pytest.mark.parametrize("shape, n", [([3], 2), ([2, 2], 2), ([3, 1], 2), ([2, 1, 1], 3)])
def test_the_collapse_of_type_c_is_the_isomorphism_to_tableaux(shape, n):
    for M in spread(TypeCMultilineQueues(shape, n), 40):
        N, H = M.collapse()
        highest, path = M.to_crystal().to_highest_weight(range(1, n + 1))
        B = crystals.Tableaux(["C", n], shape=N.shape())
        assert H.to_crystal() == highest and N.is_nonwrapping() and uncollapse(N, H) == M
        assert repr(N.to_tableau()) == repr(B.module_generators[0].f_string(path[::-1]).to_tableau())


def test_the_row_word_of_type_c_inserts_to_the_collapse():
    for M in spread(TypeCMultilineQueues([3, 2, 1], 3), 50):
        assert TypeCMultilineQueue([], 3).insert_word(M.row_word()) == M.collapse()[0]
        labels = M.labels()
        assert all(
            2 * abs(labels[layer - 1][site - 1]) == len(strand) for strand in M.strands() for layer, site in strand
        )


def test_a_large_collapse_of_type_c():
    M = TypeCMultilineQueues([9, 7, 7, 4, 1], 300).unrank(7**80)
    N, H = M.collapse()
    assert uncollapse(N, H) == M and N.content() == M.content() and H.maj() == M.maj() and N.maj() == 0
    for bad, cause in (((M, H), "wraps"), ((N, M), "not a highest"), ((N, N.collapse()[0]), "not a highest")):
        with pytest.raises(ValueError, match=cause):
            uncollapse(*bad)
    assert TypeCMultilineQueue([[1], [-1]]).collapse()[0].rows() == ()


FERMIONS = [MultilineQueues([1], 3), TwistedMultilineQueues([1, 2], 3)]
BOSONS = [BosonicMultilineQueues([1, 1], 2), TwistedBosonicMultilineQueues([2, 1], 2, direction="right")]
SIGNED = [TypeCMultilineQueues([1, 1], 2), TypeCMultilineQueues([2], 2)]


@pytest.mark.parametrize(
    "factors", [FERMIONS, BOSONS, SIGNED, [FERMIONS[0], BosonicMultilineQueues([1, 1], 3), FERMIONS[0]]], ids=str
)
def test_tensor_products(factors):
    T = crystals.TensorProduct(*factors)
    theirs = crystals.TensorProduct(*(P.first().to_crystal().parent() for P in factors))

    def image(b):
        return theirs(*(factor for M in b for factor in M.to_crystal()))

    highest = T.classically_highest_weight_vectors()
    assert sorted(map(image, highest), key=repr) == sorted(theirs.classically_highest_weight_vectors(), key=repr)
    for b in (*highest, *list(T)[::9]):
        assert (b.energy_function(), b.affine_grading()) == (image(b).energy_function(), image(b).affine_grading())
    assert T.one_dimensional_configuration_sum() == theirs.one_dimensional_configuration_sum()
    assert tensor(factors) is T is factors[0].tensor(*factors[1:]) and loads(dumps(highest[0])) == highest[0]


@pytest.mark.parametrize("n", [2, 3, 4])
def test_the_energy_of_fermions_beside_bosons(n):
    """Full and empty rows, which Sage has no factors for, occur too."""
    sets = [
        MultilineQueues([2, 1], n),
        BosonicMultilineQueues([2, 1, 1], n),
        TwistedMultilineQueues([n - 1, 0, n], n),
        TwistedBosonicMultilineQueues([1, 2], n, direction="right"),
    ]
    for factors in (sets[:2], sets[1:3], sets[::-1]):
        T = crystals.TensorProduct(*factors)
        for k in range(1, 9):
            queues = [P.unrank(7 ** (k + i) // 5 % len(P)) for i, P in enumerate(factors)]
            rows = [row for M in queues for row in M.to_crystal() if row.parent().s()]
            theirs = crystals.TensorProduct(*(row.parent() for row in rows))(*rows)
            assert T(*queues).energy_function() == theirs.energy_function(), queues


def test_kashiwaras_convention_only_reverses_a_product():
    """Each side has a process of its own, as Sage caches what it computes under either convention."""
    preamble = "from sage.all import *\nfrom sage_mlq import *\n"
    script = """
        crystals.TensorProduct.options.convention = "{}"
        for factors in (
            (BosonicMultilineQueues([1, 1], 2), MultilineQueues([1], 2)),
            (BosonicMultilineQueues([2, 1], 3), MultilineQueues([1, 1], 3)),
            (MultilineQueues([1], 3), MultilineQueues([2, 1], 3)),
        ):
            T = crystals.TensorProduct(*factors[::{}])
            for b in sorted(T, key=lambda b: repr(list(b))):
                print(list(b), b.energy_function(), b.affine_grading(), b.to_rigged_configuration())
            print(list(map(list, T.classically_highest_weight_vectors())), T.one_dimensional_configuration_sum())
    """
    assert printed(preamble, script.format("Kashiwara", -1)) == printed(preamble, script.format("antiKashiwara", 1))


def test_tensor_products_of_classical_and_empty_sets():
    P = MultilineQueues([2, 1], 3, nonwrapping=True)
    T = crystals.TensorProduct(P, P)
    assert set(T.classically_highest_weight_vectors()) == set(T.highest_weight_vectors())
    wide = crystals.TensorProduct(MultilineQueues([3, 2], 20), MultilineQueues([2, 2], 20))
    assert len(wide.classically_highest_weight_vectors()) == len(MultilineQueues([5, 4], 20).highest_weight_vectors())
    empty = MultilineQueues([1] * 4, 3)
    assert crystals.TensorProduct(FERMIONS[0], empty).classically_highest_weight_vectors() == ()


def test_kashiwaras_convention_changes_no_element():
    M = MultilineQueue("1 2 | 3")
    before = M.to_crystal()
    crystals.TensorProduct.options.convention = "Kashiwara"
    try:
        assert M.to_crystal() == before and MultilineQueue.from_crystal(M.to_rigged_configuration()) == M
    finally:
        crystals.TensorProduct.options._reset()


@pytest.mark.parametrize("P", SETS[:5], ids=str)
def test_a_shift_is_promotion(P):
    for M in spread(P):
        b = M.to_crystal()
        assert list(M.shift().to_crystal()) == [factor.parent().retract(factor.lift().promotion()) for factor in b]
        assert M.shift(-2 - P.ncols()).shift(2) == M and M.shift().parent() is P


def test_a_shift_moves_the_bosonic_columns():
    M = SuperMultilineQueue("1 3 3 | 3 2", 3, [3])
    assert M.shift() == SuperMultilineQueue("1 1 2 | 1 3", 3, [1]) and MultilineQueue([]).shift().rows() == ()
    assert M.shift().labels() == tuple(row[-1:] + row[:-1] for row in M.labels())


def test_the_graph_of_a_demazure_crystal():
    P = MultilineQueues([2, 1], 3, nonwrapping=True)
    subset = P.with_projection_at_most([0, 2, 1])
    B = crystals.Tableaux("A2", shape=[2, 1])
    theirs = B.demazure_subcrystal(B.module_generators[0], [1, 2]).digraph()
    assert set(subset.digraph().edge_iterator()) == {(P(a), P(b), i) for a, b, i in theirs.edge_iterator()}
    assert "<svg" in subset.digraph()._repr_svg_() and subset.digraph(index_set=[1]).size() == 3
    signed = TypeCMultilineQueues([2], 2).with_projection([0, -2])
    assert "<svg" in signed.digraph()._repr_svg_() and signed.digraph().order() == signed.cardinality()
    with pytest.raises(ValueError, match="is a crystal"):
        MultilineQueues([2, 1], 3, content=[1, 1, 1]).with_projection([0, 2, 1]).digraph()

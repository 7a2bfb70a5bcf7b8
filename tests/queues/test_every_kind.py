"""Every kind of queue and of set has every method that any kind has, unless this table gives a reason."""

import inspect

import pytest
import stored

import sage_mlq as mlq

FERMIONS = {"straight", "twisted"}
BOSONS = {"bosonic", "twisted bosonic"}
SETS = {
    "straight": mlq.MultilineQueues([2, 1], 3),
    "twisted": mlq.TwistedMultilineQueues([2, 1], 3),
    "bosonic": mlq.BosonicMultilineQueues([2, 1], 3),
    "twisted bosonic": mlq.TwistedBosonicMultilineQueues([2, 1], 3),
    "super": mlq.SuperMultilineQueues([2, 1], 3, [2]),
    "paired": mlq.PairedMultilineQueues([2, 1], 3),
    "type C": mlq.TypeCMultilineQueues([2, 1], 3),
}
ALL = set(SETS)

ROW_OPERATORS = "drop lift drop_all lift_all sigma straighten twist"
COLLAPSE_BY_STEPS = """collapse_steps collapse_picture adapted_string tracking_labels
    twisted_collapse twisted_collapse_steps twisted_collapse_picture"""
TURNS = "rotate collapse_down collapse_left collapse_right collapse_up double_collapse flip rsk rsk_picture"
CRYSTAL = """e f epsilon phi classical to_highest_weight to_lowest_weight lusztig_involution energy energy_function
    affine_grading to_crystal from_crystal to_rigged_configuration"""
CRYSTAL_SET = """cartan_type classical highest_weight_vectors lowest_weight_vectors classically_highest_weight_vectors
    connected_components_generators one_dimensional_configuration_sum digraph plot"""

# The kinds, the methods that they lack, and why.
QUEUE_GAPS = [
    ({"paired"}, f"{ROW_OPERATORS} {COLLAPSE_BY_STEPS} {TURNS} {CRYSTAL}", "moving one ball breaks its strand"),
    ({"paired"}, "collapse insert insert_word to_tableau from_tableau ring", "these move balls too; queue() has them"),
    ({"paired"}, "from_matrix", "a matrix holds no pairing"),
    ({"paired"}, "all_pairings", "the pairing is chosen already"),
    (ALL - {"paired"}, "queue steps", "only a paired queue has made choices"),
    ({"type C"}, ROW_OPERATORS, "a letter that changes its row may leave a row that is not allowed"),
    ({"type C"}, COLLAPSE_BY_STEPS, "its collapse is defined by an isomorphism, and not by drops"),
    ({"type C"}, f"{TURNS} shift ring", "the sites form a line with two ends, which cannot be turned or shifted"),
    ({"type C"}, "column_word column_biword to_matrix from_matrix pairings", "these belong to unfold()"),
    ({"type C", "super"}, "to_filling from_filling", "quinv is defined only for the letters of one plain kind"),
    (ALL - {"type C"}, "unfold", "only type C is folded"),
    ({"super"}, TURNS, "a turn would give bosonic rows"),
    ({"super"}, f"{CRYSTAL} weight", "Sage has no affine crystal for a mixture of the two kinds of column"),
    ({"super"}, "to_tableau from_tableau", "Sage's semistandard tableaux have letters of one kind"),
    ({"super"}, "ring projection", "no process here has sites of both kinds, and labels() has row 1"),
    (ALL - {"super"}, "bosonic_columns", "all columns are alike"),
    (ALL - BOSONS, "direction switch_direction to_fermionic", "only bosons may pair either way"),
    (ALL - FERMIONS, "to_bosonic to_key_tabloid from_key_tabloid push_ring", "these need one ball at most in a site"),
    (ALL - FERMIONS - {"paired"}, "all_pairings", "the weights at general t are those of fermions on a ring"),
    (ALL - {"twisted"}, "anti_pairings", "only twisted fermions have anti-particles"),
]
SET_GAPS = [
    ({"super"}, "with_projection", "these queues have no projection"),
    ({"paired", "super"}, CRYSTAL_SET, "these queues have no crystal operators"),
    (ALL - {"super"}, "bosonic_columns", "all columns are alike"),
    (ALL - FERMIONS - {"paired"}, "with_projection_at_most with_bottom_word", "the labels must form a composition"),
]


def methods(cls):
    prefix = f"sage_mlq.{cls.__name__}."
    return {name.removeprefix(prefix) for name, _ in stored.public_members() if name.startswith(prefix)}


def public_class(value):
    return next(cls for cls in type(value).__mro__ if cls.__name__ in mlq.__all__)


@pytest.mark.parametrize(
    "examples, gaps",
    [({kind: P.first() for kind, P in SETS.items()}, QUEUE_GAPS), (SETS, SET_GAPS)],
    ids=["queues", "sets"],
)
def test_each_gap_has_a_reason(examples, gaps):
    own = {kind: methods(public_class(example)) for kind, example in examples.items()}
    every = set().union(*own.values())
    lacking = {(kind, name) for kind in examples for name in every - own[kind]}
    assert lacking == {(kind, name) for kinds, names, _ in gaps for kind in kinds for name in names.split()}

    # A method is more than a name: each that needs no argument runs. The first queue of these sets is nonwrapping.
    for kind, example in examples.items():
        example = example.classical() if hasattr(example, "to_crystal") else example
        example = example.collapse()[0].classical() if kind in BOSONS and hasattr(example, "collapse") else example
        for method in (getattr(example, name) for name in own[kind] - {"plot"}):
            if all(each.default is not each.empty for each in inspect.signature(method).parameters.values()):
                method()


@pytest.mark.parametrize("kind", SETS)
def test_each_set_takes_each_restriction(kind):
    P = SETS[kind]
    last = P.last()
    more = [[2]] if kind == "super" else []
    fixed = public_class(P)([2, 1], 3, *more, content=last.content())
    nonwrapping = public_class(P)([2, 1], 3, *more, nonwrapping=True)
    assert sorted(fixed) == sorted(M for M in P if M.content() == last.content())
    assert sorted(nonwrapping) == sorted(M for M in P if M.is_nonwrapping())
    if kind == "super":
        return
    subset = P.with_projection(last.projection())
    assert sorted(subset) == sorted(M for M in P if M.projection() == last.projection())
    assert (subset.shape(), subset.row_sizes(), subset.ncols()) == (P.shape(), P.row_sizes(), P.ncols())
    if hasattr(P, "digraph"):
        assert sorted(subset.digraph()) == sorted(subset)

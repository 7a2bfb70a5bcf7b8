"""Work that cannot finish, very tall queues, lack of memory, and results that users change."""

import pickle
import sys

import pytest
from helpers import parent, run_python
from model import KINDS
from sage.all import QQ, Infinity, SymmetricFunctions, ascii_art, latex

import sage_mlq
from sage_mlq import (
    TASEP,
    TAZRP,
    MultilineQueue,
    MultilineQueues,
    QWhittakerBasis,
    TooLargeError,
    kostka_foulkes,
    q_whittaker,
    rsk_inverse,
    uncollapse,
)

HOPELESS = """
list(MultilineQueues([10] * 3, 20))
MultilineQueues([10] * 3, 20).list()
MultilineQueues([10] * 3, 20).tuple()
MultilineQueues([10] * 3, 20)[:]
MultilineQueues([10] * 3, 20).digraph()
MultilineQueues([30] * 3, 20).highest_weight_vectors()
MultilineQueues([10] * 3, 20).generating_function()
MultilineQueues([10] * 3, 20).map_reduce(str, max)
MultilineQueues([10] * 3, 20).find_counterexample(bool)
MultilineQueues([10] * 3, 20).filter(bool).list()
list(MultilineQueues([10] * 3, 20).filter(bool))
list(MultilineQueues([10] * 3, 20, nonwrapping=True))
MultilineQueues([10] * 5, 25, content=[2] * 25).list()
BosonicMultilineQueues([10] * 5, 25, content=[2] * 25).list()
MultilineQueues([40] * 20, 100, content=[8] * 100).cardinality()
BosonicMultilineQueues([40] * 20, 100, content=[8] * 100).random_element()
BosonicMultilineQueues([30] * 30, 90, content=[10] * 90, nonwrapping=True).cardinality()
PairedMultilineQueues([10] * 3, 20).list()
PairedMultilineQueues([10] * 3, 20).map_reduce(str, max)
MultilineQueues([10**12], 2)
TwistedBosonicMultilineQueues([10**12], 2)
MultilineQueues([1], 10**12).list()
list(MultilineQueues([1], 10**12))
MultilineQueues([1], 10**12).generating_function()
MultilineQueues([1], 10**12).generating_function(bool)
MultilineQueues([1], 10**12).map_reduce(str, max)
MultilineQueues([1], 10**12, nonwrapping=True).last()
MultilineQueues([1], 10**12).index_set()
MultilineQueue([range(1, 10**12)])
BosonicMultilineQueue.from_matrix([[10**12]])
uncollapse(MultilineQueue("1"), [[10**12]])
rsk_inverse(MultilineQueue("1"), MultilineQueue("1", 10**12))
q_whittaker([15], 10, algorithm="maj")
q_whittaker([15], 10, algorithm="charge")
q_whittaker([20], algorithm="maj")
q_whittaker([20], 3, algorithm="collapse")
modified_hall_littlewood([15], 10, algorithm="fillings")
kostka_foulkes([9, 8, 7, 6, 5, 4, 3], [1] * 42, algorithm="lattice")
kostka_foulkes([9, 8, 7, 6, 5, 4, 3], [1] * 42, algorithm="bosonic_rotation")
kostka_foulkes([60] * 20, [30] * 40)
kostka_foulkes([10**12], [10**12])
q_whittaker([200])
q_whittaker([10**12])
q_whittaker([1], 10**12)
q_whittaker([3, 2, 1], 1000)
q_whittaker([100], 100)
q_whittaker([10**5], 3)
modified_hall_littlewood([200])
modified_hall_littlewood([30], 30)
schur_polynomial([10] * 3, 30)
macdonald_P([9, 8, 7, 6, 5, 4, 3, 2, 1], 20)
macdonald_P([1], 10**12)
macdonald_P(range(12, 0, -1), 12, algorithm="queues")
macdonald_P([30, 20, 10])
modified_macdonald([30, 20, 10])
modified_macdonald([10**9])
modified_macdonald([9, 8], algorithm="quinv")
kostka_macdonald(range(12, 0, -1), range(12, 0, -1))
hall_littlewood_P([200])
hall_littlewood_Qp([1] * 200)
kostka_foulkes([range(40, 0, -1), range(20, 0, -1)], [1] * 610)
macdonald_P([10**6], 2)
asep_polynomial(range(20))
asep_polynomial(range(20), algorithm="queues")
nonsymmetric_macdonald(range(20))
nonsymmetric_macdonald([0] * 20 + [1] * 20)
nonsymmetric_macdonald([1, 0, *range(2, 15)], t=0)
nonsymmetric_macdonald([10**9, 0])
key_expansion(range(15))
MultilineQueues(range(19, 0, -1), 20).with_projection_at_most(range(20)).list()
TASEP(range(15, 0, -1), 15).stationary_distribution()
TASEP(range(15, 0, -1), 15).states()
TASEP(range(15, 0, -1), 15).rate_matrix()
TASEP(range(15, 0, -1), 15).plot()
TASEP([1], 10**6).states()
TASEP([1], 10**12).random_state()
TASEP([1], 10**12).densities()
TASEP([2, 1], 10**12).correlation(2, 1)
ASEP(range(15, 0, -1), 15, 2).stationary_distribution()
ASEP(range(15, 0, -1), 15, 2).probability(range(15, 0, -1))
TAZRP(range(12, 0, -1), 10).stationary_distribution()
TAZRP([1], 10**12).random_state()
RingingPaths([10] * 3, 20).rate_matrix()
PushTASEP(range(15), 15, 2, range(1, 16)).stationary_distribution()
TAZRP(range(12, 0, -1), 10, t=2).probability([range(1, 13)] + [[]] * 9)
ASEP(range(2000), 2000, 2).correlation(600, 1300, 1, 900)
TASEP(range(40), 40).joint_probability({1: 5, 2: 15, 3: 25, 4: 35})
TASEP(range(30), 30).probability(range(29, -1, -1))
hall_littlewood_P([10**9])
macdonald_P([[10**9], [5]])
q_whittaker([[200, 100], [50]])
nonsymmetric_macdonald([-10**9, 0])
nabla(schur[60])
nabla(schur[10**9])
nabla(schur[3], 10**12)
delta_operator(schur[2], schur[40])
delta_operator(schur[1000], schur[2])
theta_operator(schur[30], schur[30])
MacdonaldBases(Sym).P()(schur[40])
MacdonaldBases(Sym).P()[30] * MacdonaldBases(Sym).P()[30]
schur(MacdonaldBases(Sym).J()[10**9])
HallLittlewoodBases(Sym).Qp()(schur[200])
interpolation_macdonald(range(20))
interpolation_macdonald([10**9, 0])
interpolation_asep_polynomial(range(20), algorithm="queues")
interpolation_macdonald_P([30, 20, 10], 20)
interpolation_macdonald_P([1], 10**12)
interpolation_point([10**12], 2, 3)
TypeCMultilineQueues([10] * 3, 20).list()
TypeCMultilineQueues([10] * 3, 20).generating_function()
TypeCMultilineQueues([10**12], 2)
TypeCMultilineQueue([[1]], 10**12).projection()
TypeCMultilineQueue([[1]], 10**12).picture()
TypeCMultilineQueue([[1]], 10**12).to_crystal()
OpenTASEP(range(15), 15).stationary_distribution()
OpenTASEP(range(15), 15).probability(range(15))
OpenTASEP(range(8), 8, 2, 3).stationary_distribution()
OpenTASEP([1], 10**12).densities()
OpenTASEP([1], 10**12).density(1)
OpenTASEP([2, 1], 10**12).random_state()
TASEP(range(15), 15, {k: k for k in range(1, 15)}).correlation(1, 2)
TASEP(range(11), 11, {(b, a): a + b for b in range(11) for a in range(b)}).current(1)
InterpolationPushTASEP(range(15), 15, QQ((1, 2)), [10**6] * 15).density(1)
TwistedMultilineQueue([[1]] * 10**5).twisted_collapse_steps()
verify(30)
macdonald_P([1], 40000)
MacdonaldBases(Sym).P()[3].expand(10**5)
interpolation_point([10**10, 0], 2, 3)
interpolation_macdonald([1, 0], at=[10**10, 0])
quasisymmetric_macdonald([9, 8, 7, 6])
quasisymmetric_macdonald([2, 1], 10**12)
quasisymmetric_macdonald([5, 6, 7, 8, 9], algorithm="queues")
demazure_operator(1, QQ["x,y"].gen() ** 60000 * sum(QQ["x,y"].gen(1) ** k for k in range(5000)))
modified_macdonald([9, 8], algorithm="inv")
MacdonaldBases(Sym).S()[1].creation(100)
OpenASEP({1: 10**5}, 10**5, 2).densities()
OpenASEP({1: 10**5}, 10**5, 2).random_state()
OpenASEP([1], 10**12, 2).current(1)
OpenASEP(range(8), 8, 2).stationary_distribution()
OpenTASEP({1: 10**6}, 10**6, 2, 3).random_state()
TASEP(range(1000), 1000).marginal([1, 2, 3])
TASEP([1], 10).random_states(10**12)
TAZRP({2: 300, 1: 300}, 1000).correlation(2, 1)
InfiniteASEP({k: QQ((1, 40)) for k in range(40)}, 2).probability(range(39, -1, -1))
InfiniteASEP({1: QQ((1, 2))}).marginal(range(100))
""".split("\n")[1:-1]

WIDE_METHODS = """
content labels projection monomial to_matrix rotate collapse_left to_key_tabloid to_crystal weight picture plot
collapse_picture rsk_picture
""".split()

CAPPED = """
import resource, sys
from sage.all import QQ, SymmetricFunctions, alarm, cancel_alarm
from sage_mlq import *
Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
schur = Sym.schur()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {extra}, used + {extra}))
"""

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")


@linux_only
def test_hopeless_work_is_refused():
    calls = HOPELESS + [
        f"{cls}('1 | 2', 10**12).{m}()" for m in WIDE_METHODS for cls in ("MultilineQueue", "TwistedMultilineQueue")
    ]
    script = CAPPED.format(extra=10**9) + (
        f"for call in {calls!r}:\n"
        "    try:\n"
        "        alarm(20)  # a guard against hanging, not a measurement\n"
        "        eval(call)\n"
        "        print('accepted:', call)\n"
        "    except TooLargeError as error:\n"
        "        if 'MultilineQueues.options.max_' not in str(error):\n"
        "            print('no advice:', call)\n"
        "    except BaseException as error:\n"
        "        print(type(error).__name__, call)\n"
        "cancel_alarm()\n"
        "print('done')"
    )
    assert run_python("-c", script).stdout == "done\n"


@linux_only
@pytest.mark.parametrize(
    "call",
    [
        "q_whittaker([50])",
        "q_whittaker([42])",
        "q_whittaker([90, 60, 30], 5)",
        "MultilineQueues([1] * 15, 30).generating_function()",
    ],
)
def test_lack_of_memory_is_an_exception(call):
    script = CAPPED.format(extra=3 * 10**8) + (
        f"MultilineQueues.options.max_list = 10**12\ntry:\n    {call}\nexcept MemoryError:\n    print(q_whittaker([2]))"
    )
    assert run_python("-c", script).stdout == "q*s[1, 1] + s[2]\n"


def test_a_limit_can_be_lifted():
    P = MultilineQueues([2], 4)
    MultilineQueues.options.max_list = 10
    with pytest.raises(TooLargeError, match="needs 16 queues, and the limit is 10. Iterate.*options.max_list"):
        P.list()
    MultilineQueues.options(max_list=Infinity, max_sum=Infinity, max_coefficients=Infinity)
    assert len(P.list()) == 16 and kostka_foulkes([2], [1, 1], 5) == 5 and len(q_whittaker([3])) == 3


def test_a_low_limit_holds_for_small_sizes():
    M, P = MultilineQueue("1 | 2", 50), MultilineQueues([2], 50)
    MultilineQueues.options.max_list = 10
    for call in (M.content, M.projection, M.rotate, M.monomial, P.cartan_type, lambda: MultilineQueues([50], 1)):
        with pytest.raises(TooLargeError, match="max_list"):
            call()


def test_sparse_queues_on_a_huge_ring():
    M = MultilineQueue([[5, 10**12], [10**11]], 10**12)
    assert (M.maj(), M.energy(), M.is_nonwrapping(), M.sigma(1).maj()) == (0, 0, True, 0)
    assert uncollapse(*M.collapse()) == rsk_inverse(*M.rsk()) == M.flip().flip() == M.f(0).e(0) == M
    assert "2 rows" in str(ascii_art(M)) and "tikz" not in latex(M)
    assert MultilineQueues([10] * 3, 20).find_counterexample(lambda M: M.maj() == 0).maj() > 0


@pytest.mark.parametrize("kind", KINDS)
def test_five_thousand_rows(kind):
    P = parent([2, 1] * 2500, 3, kind)
    B = P.random_element()
    M = B.straighten()
    assert (
        P.unrank(P.rank(B)) == uncollapse(*B.collapse()) == rsk_inverse(*B.rsk()) == pickle.loads(pickle.dumps(B)) == B
    )
    assert B.maj() == M.maj() == M.energy() == sage_mlq.filling_maj(M.to_filling())
    assert [len(strand) for strand in M.strands()] == [5000, 2500] and len(repr(M)) < 100
    N, Q = M.collapse()
    assert [tuple(sorted(tag for _, tag in row)) for row in M.tracking_labels()] == list(Q)
    assert N.from_tableau(N.to_tableau(), 3, None if kind == "fermionic" else kind) == N
    assert B.e(1) is None or B.e(1).f(1) == B
    with_content = parent([1] * 5000, 2, kind, content=[4999, 1])
    assert with_content.cardinality() == 5000 and with_content.last() in with_content
    tall = parent([1] * 5000, 5000, kind, nonwrapping=True)
    assert kind != "fermionic" or tall.first() in tall
    assert parent([1] * 5000, 1, kind).generating_function().degree() == 5000
    if kind == "fermionic":
        assert next(M.all_pairings()).queue() == M
        assert next(TASEP([5000], 2).queues([5000, 0])).projection() == (5000, 0)


def test_changing_a_result_changes_no_later_answer():
    P, M, X, Z = MultilineQueues([2, 1], 3), MultilineQueue("1 2 | 3"), TASEP([2, 1], 3), TAZRP([2, 1], 2)
    W = QWhittakerBasis(SymmetricFunctions(QQ["q"]))
    calls = [
        P.list, lambda: P[:], M.collapse_steps, X.states, X.stationary_distribution, X.densities,
        Z.states, Z.stationary_distribution, lambda: W.realization_of().s()(W[2, 1]).monomial_coefficients(copy=False),
        M.to_matrix, X.rate_matrix, P.digraph,
    ]  # fmt: skip
    for call in calls:
        first, reference = call(), pickle.dumps(call())
        if hasattr(first, "clear"):
            first.clear()
        else:
            first[0, 0] = 99
        assert first != call() == pickle.loads(reference)
    rows = [[1, 2], [3]]
    queue = MultilineQueue(rows)
    rows[0].append(4)
    assert queue == M

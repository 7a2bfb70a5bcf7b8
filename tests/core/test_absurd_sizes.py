"""No size may make a call crash, hang or run out of memory. The calls of every kind are in ``absurd_calls``."""

import re
import sys

import absurd_calls
import pytest
from absurd_calls import API, BASES, FUNCTIONS, each, lines, method_calls
from helpers import run_python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="caps the address space as Linux does")

# These have to be refused with advice. Many are of a middling size, which slips past a guard most easily.
HOPELESS = lines("""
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
quasisymmetric_macdonald([9, 8, 7, 6], q=0, t=0)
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
InfiniteTAZRP({1: QQ((1, 2))}).marginal(range(100), 1)
InfiniteTAZRP(dict.fromkeys(range(1, 40), 0.01), 0.5).probability(range(39, 0, -1))
InfiniteTAZRP(dict.fromkeys(range(1, 40), 0.01), 0.5).joint_probability({0: [30, 20], 10**9: [25, 10]})
InfiniteTAZRP({1: 1e-9, 2: 0.5}, 0.5).correlation(2, 1, 0, 10**15)
InfiniteTAZRP({1: 0.25, 2: 0.25}).probability([[2] * 10**5, [1] * 10**5])
S[1].creation(32)
W[10**4].coproduct()
Q(P[3000])
P[3000].scalar_qt(P[3000])
P.c2([3000])
Sym.e()(W[100])
W[3000] * W[3000]
HLP[1000].omega_qt()
hecke_generator(1, E23[10**18, 0, 0])
E[10**9, 0, 0] * E[0, 1, 0]
q_whittaker([10**5], algorithm="maj")
key_expansion([0, 10**5, 1])
key_expansion_queues([0, 10**5, 1])
specialized(q ** (10**9) * schur[1], q=q + 1)
specialized(laurent ** (10**9), z=laurent + 1)
specialized(power(10**9), q=dense + 1)
q_whittaker([20], q=dense ** (10**6) + 1)
q_whittaker([20], q=LaurentPolynomialRing(ZZ, "z").gen() ** (10**5) + 1)
q_whittaker([20], q=ZZ(2) ** (10**7))
OpenASEP({1: 60}, 60, half).marginal(range(1, 61))
""")

WIDE_METHODS = """
content labels projection monomial to_matrix rotate collapse_left to_key_tabloid to_crystal weight picture plot
collapse_picture rsk_picture
""".split()

WIDE = [
    call
    for name in WIDE_METHODS
    for call in each("MultilineQueue TwistedMultilineQueue", f"$('1 | 2', 10**12).{name}()")
]

CALLS = [*FUNCTIONS, *BASES, *method_calls()]

LARGE = "OpenASEP({1: 30}, 17000, 0, 1, 1, 1, 0).density(1, 1)"

# These have no value at any size.
NEVER = r"Infinite.*X\.(number_of_states|partition_function|rate_matrix|stat\w+|transitions|weights)\(|OpenASEP.*queues"


ENDLESS = each("Sym.s() Sym P ZZ QQ['x']", "P.scalar_qt_basis($, 2)\nmacdonald_P($)\nMultilineQueue([$])")


def test_an_absurd_size_is_answered_or_refused():
    """All calls share one interpreter, which takes longer to start than most of them together."""
    expected = {
        **dict.fromkeys(HOPELESS + WIDE, r"TooLargeError: .*MultilineQueues\.options\.max_"),
        LARGE: "answered|TooLargeError",
        **dict.fromkeys(ENDLESS, "TypeError: .* must be a list"),
        **{f"N = 10**18; {call}": "answered|TooLargeError|ValueError" for call in CALLS},
        # A call with a mistake in it would be refused at any size, and so test nothing.
        **{f"N = 3; {call}": "answered" for call in CALLS if not re.search(NEVER, call)},
    }
    done = run_python(absurd_calls.__file__, 10, input="\n".join(expected))
    outcomes = dict(line.split("\t") for line in done.stdout.splitlines())
    assert list(outcomes) == list(expected), done.stderr[-3000:]
    wrong = [f"{call} -> {outcome}" for call, outcome in outcomes.items() if not re.match(expected[call], outcome)]
    assert not wrong, "\n".join(wrong)


def test_no_public_call_is_left_out():
    names = {}
    exec(absurd_calls.NAMES, names)
    bases = [names[name] for name in f"{absurd_calls.SYMMETRIC_BASES} {absurd_calls.NONSYMMETRIC_BASES}".split()]
    classes = {cls for basis in bases for own in (basis, basis.one()) for cls in type(own).__mro__}
    ours = [
        cls for cls in classes if cls.__module__.startswith("sage_mlq") and "_with_category" not in cls.__qualname__
    ]
    wanted = {name for cls in ours for name, value in vars(cls).items() if name[0].islower() and callable(value)}
    covered = (*absurd_calls.OBJECTS, *absurd_calls.NOT_MADE_BY_USERS)
    paths = [line.partition("(")[0] for line in API]
    wanted |= {path.split(".")[-1] for path in paths if path not in covered and path.split(".")[0] not in covered}
    called = set(re.findall(r"(\w+)\(", "\n".join([absurd_calls.NAMES, *FUNCTIONS, *BASES])))
    assert "creation" in wanted and wanted - called - set(absurd_calls.SIZELESS) == set()

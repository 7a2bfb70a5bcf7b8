"""
Every public call with a size, as a line of Python in which N stands for that size.

At N = 3 each is an ordinary call. Run as a script, this file makes the calls on its input under a cap on memory.
"""

import os
import re
import resource
import signal
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

API = (Path(__file__).parent.parent / "fixtures" / "api.txt").read_text().replace("sage_mlq.", "").splitlines()

NAMES = """
from sage.all import QQ, SR, ZZ, LaurentPolynomialRing, SchubertPolynomialRing, SymmetricFunctions
from sage_mlq import *
from sage_mlq import words
Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
q, t = Sym.base_ring().gens()
schur = Sym.schur()
P, Q, J, H, Ht, S = (getattr(MacdonaldBases(Sym), name)() for name in "P Q J H Ht S".split())
HLP, HLQ, HLQp = (getattr(HallLittlewoodBases(Sym), name)() for name in "P Q Qp".split())
W, HLt = QWhittakerBasis(Sym), ModifiedHallLittlewoodBasis(Sym)
P23, W2 = MacdonaldBases(SymmetricFunctions(QQ), 2, 3).P(), QWhittakerBasis(SymmetricFunctions(QQ), 2)
E, F = NonsymmetricMacdonaldBasis(Sym.base_ring()["x0,x1,x2"]), ASEPBasis(Sym.base_ring()["x0,x1,x2"])
E23, key = (NonsymmetricMacdonaldBasis(QQ["x0,x1,x2"], *pair) for pair in ((2, 3), (0, 0)))
half = QQ((1, 2))
dense, laurent = ZZ["z"].gen(), LaurentPolynomialRing(QQ, "z").gen()

def power(N):
    "Return q^N, or the highest power of ten that Sage can make."
    return ZZ["q,t"].gen() ** min(N, 10**9)

def monomial(*exponents):
    return LaurentPolynomialRing(QQ, 2, "x").monomial(*(min(exponent, 10**9) for exponent in exponents))
"""


def lines(text):
    return text.strip().splitlines()


def each(names, text):
    """Put each name in the place of the dollar signs in each line."""
    return [line.replace("$", name) for name in names.split() for line in lines(text)]


# Parameters of which a small power is large.
STEEP = "power(N) power(N)+1 laurent**N SR('z+1')**N"

FUNCTIONS = [
    *each("macdonald_P modified_macdonald q_whittaker hall_littlewood_P", "$([N])\n$([N, N], 3)\n$([2, 1], N)"),
    *each("hall_littlewood_Qp modified_hall_littlewood quasisymmetric_macdonald", "$([N])\n$([N, N], 3)\n$([2, 1], N)"),
    *each("schur_polynomial interpolation_macdonald_P", "$([N, N], 3)\n$([2, 1], N)"),
    *each("macdonald_P q_whittaker hall_littlewood_P", "$([[N + 1, N], [N, N]])\n$([[N, N], [1]])"),
    *each("macdonald_P modified_macdonald quasisymmetric_macdonald", "$([N, N], 2, 2, 3)"),
    *each("macdonald_P quasisymmetric_macdonald", "$([N], algorithm='queues')\n$([2, 1], N, algorithm='queues')"),
    *each("'inv' 'quinv'", "modified_macdonald([N], algorithm=$)\nmodified_macdonald([N], 1, algorithm=$)"),
    *each("'maj' 'fillings' 'collapse'", "q_whittaker([N], algorithm=$)\nq_whittaker([2, 1], N, algorithm=$)"),
    *each("kostka_foulkes modified_kostka_foulkes kostka_macdonald modified_kostka_macdonald", """
$([2 * N, N], [N, N, N])
$([[2 * N, N], [N]], [N, N])
"""),
    *each("'lattice' 'rotation' 'bosonic_collapse'", "kostka_foulkes([N, 1], [N, 1], algorithm=$)"),
    *each("nonsymmetric_macdonald asep_polynomial interpolation_macdonald interpolation_asep_polynomial", """
$([0, N, 1])
$([0, N], 2, 3)
$([N, N], 2, 3)
"""),
    *each("nonsymmetric_macdonald asep_polynomial", "$([0, N], 0, 2)\n$([0, N], t=0, algorithm='queues')"),
    *each("interpolation_macdonald interpolation_asep_polynomial", "$([0, 1], at=[N, 0])"),
    *each("key_expansion atom_expansion key_expansion_queues atom_expansion_queues", "$([0, N, 1])\n$([N, N])"),
    *each("filling_inv filling_maj filling_quinv", "$([[N, 1], [2]])"),
    *each("bracketing lowering raise_all raising reflection", "words.$([N, 1, N + 1], N)"),
    *each("generalized_charge generalized_cocharge is_lattice_word straighten_word", "words.$([N, 1, N])"),
    *each("charge charge_by_matching charge_subwords cocharge", "words.$([N, 2, 1])"),
    *each("column_reading_word row_reading_word", "words.$([[1, N], [N]])"),
    *each("schur[N] P[N] W[N]", "nabla($)\nnegative_part($)\nspecialized($, q=2)\nspecialized((q - 2) * $, q=2)"),
    *each("delta_operator theta_operator", "$(schur[N], schur[2])\n$(schur[2], schur[N])\n$(Sym.e()[N], schur[2])"),
    *each("demazure_operator hecke_generator cherednik_operator", """
$(1, monomial(N, 0))
$(2, E[N, 0, 0])
$(1, E23[N, 0, 0])
$(1, F[N, 0, 0])
"""),
    *each(STEEP, """
macdonald_P([3, 1], q=$, t=2)
modified_macdonald([3, 1], q=$, t=$)
q_whittaker([4], q=$)
q_whittaker([4], 2, q=$)
hall_littlewood_P([3, 1], t=$)
kostka_foulkes([3, 1], [1] * 4, $)
nonsymmetric_macdonald([0, 3], $, 2)
interpolation_point([3, 0], $, 2)
nabla(SymmetricFunctions(QQ).e()[3], q=$, t=2)
specialized(macdonald_P([3]), q=$)
MultilineQueue("3 | 2 | 1").monomial($)
MultilineQueues([3], 2).generating_function(q=$)
"""),
    *each("2 half q+1 1/(q+1) dense+1 laurent+1 laurent+1/laurent", """
specialized(power(N) * SymmetricFunctions(ZZ["q,t"]).s()[1], q=$)
interpolation_point([N, 0], $, 2)
cherednik_operator(1, monomial(N, N), $, 2)
MultilineQueues([1], 2).generating_function(lambda queue: N, $)
"""),
    *lines("""
demazure_operator(1, key[N, 0, 0])
demazure_operator(range(1, N), key[2, 1, 0])
hecke_generator([1, 2], E23[N, 0, 0], inverse=True)
nabla(schur[2], N)
nabla(schur[2], -N, 2, 3)
nabla(Sym(power(N)) * schur[2])
P(Sym(power(N) + 1) * schur[2])
P(schur[2] / (power(N) + 1))
W(Sym(power(N) + 1) * schur[2])
negative_part(schur[1] / (power(N) + 1))
negative_part(schur[N], P)
negative_part(monomial(N, 0) + monomial(0, N))
schur_expansion(monomial(N, 0) + monomial(0, N))
schur_expansion(monomial(N, N))
schur_expansion(q_whittaker([1], N))
interpolation_macdonald_P([1], N, at=[1])
nonsymmetric_macdonald([-N, 0])
uncollapse(MultilineQueue("1"), [[N]])
uncollapse(MultilineQueue("1"), [[1]], N)
rsk_inverse(MultilineQueue("1", N), MultilineQueue("1", N))
verify(N if N > 3 else 1, quiet=True)
"""),
]  # fmt: skip

SYMMETRIC_BASES = "P Q J H Ht S HLP HLQ HLQp W HLt P23 W2"
NONSYMMETRIC_BASES = "E F E23 key"

BASES = [
    *each(SYMMETRIC_BASES, """
$($.realization_of().s()[N])
$($.realization_of().e()[N])
$($.realization_of().m()[N, N])
$.realization_of().m()($[N])
$.realization_of().e()($[N])
$.product($[N], $[1])
$[N] * $[N]
$.coproduct_by_coercion($[N])
$[N].nabla()
$[2].nabla(power=N)
$[N].expand(2)
$[2].expand(N)
$[N].dual()
$[N].is_schur_positive()
$[N].omega()
$[N].omega_involution()
$[N].internal_coproduct()
$[N].kronecker_coproduct()
$[N].skew_by($[1])
$[1].skew_by($[N])
$[N].scalar_qt($[N])
$[N].scalar_qt($[N], 2, 5)
$[N].omega_qt()
$[N].theta_qt()
"""),
    *each("P W P23", "$.c1([N])\n$.c2([N])"),
    *each(NONSYMMETRIC_BASES, """
$[N, 0, 0].expand()
$[N, 0, 0].coefficient([N, 0, 0])
$[N, 0, 0].to_polynomial()
$[N, 0, 0].pi(1)
$[N, 0, 0].isobaric_divided_difference(1)
$[N, 0, 0].pibar(1)
$[N, 0, 0].divided_difference(1)
$.degree_on_basis((N, 0, 0))
$.product($[N, 0, 0], $[0, 1, 0])
$[N, 0, 0] * $[0, 0, N]
$($.polynomial_ring().gen() ** min(N, 30000))
$.from_polynomial($.polynomial_ring().prod($.poly_gens()) ** min(N, 10000))
$.from_key_polynomial(key[N, 0, 0])
$.from_schubert_polynomial(SchubertPolynomialRing(ZZ)([1, 3, 2]) * N)
"""),
    *lines("""
Q(P[N])
P(J[N])
HLQ(HLP[N])
P(W[N])
E(F[N, 0, 0])
P.scalar_qt_basis([N])
S[1].creation(N)
S[N].creation(1)
"""),
]  # fmt: skip

# The methods of the bases that take no size.
SIZELESS = """
P Q Qp J H Ht S base_ring symmetric_function_ring macdonald_family hall_littlewood_family construction change_ring
one_basis polynomial_ring poly_gens
""".split()

# For each other class, the arguments of some objects. Each method is called on each, and on a small one.
LONG_OR_TALL = ["[2, 1], N", "[N, 1], 3"]
OBJECTS = {
    **dict.fromkeys(["MultilineQueue", "BosonicMultilineQueue", "TypeCMultilineQueue"], ["[[1, N], [2]], N"]),
    **dict.fromkeys(["TwistedMultilineQueue", "TwistedBosonicMultilineQueue"], ["[[1, N], [2]], N"]),
    "SuperMultilineQueue": ["[[1, N], [2]], N, [N]"],
    "PairedMultilineQueue": ["[[1, 2], [N]], N"],
    **dict.fromkeys(["MultilineQueues", "BosonicMultilineQueues", "PairedMultilineQueues"], LONG_OR_TALL),
    **dict.fromkeys(["TypeCMultilineQueues", "RingingPaths", "BosonicRingingPaths", "PushRingingPaths"], LONG_OR_TALL),
    "TwistedMultilineQueues": ["[1, 2], N", "[1, N - 1], N"],
    "TwistedBosonicMultilineQueues": ["[1, 2], N", "[1, N], 2"],
    "SuperMultilineQueues": ["[2, 1], N, [N]", "[N, 1], 2, [1]"],
    **dict.fromkeys(["TASEP", "TAZRP", "PushTASEP", "OpenTASEP"], [*LONG_OR_TALL, "{1: N - 1}, N"]),
    **dict.fromkeys(
        ["ASEP", "OpenASEP"], [f"{system}, {t}" for system in (*LONG_OR_TALL, "{1: N - 1}, N") for t in ("half", 0.3)]
    ),
    "InterpolationPushTASEP": ["[N, 1], 3, half, [5, 7, 9]"],
    "InfiniteASEP": ["{1: half, N: half / 2}, half", "{1: 0.2, 2: 0.3, N: 0.1}, 0.3"],
    "InfiniteTAZRP": ["{1: half, N: half / 2}", "{1: 0.2, 2: 0.3, N: 0.1}, 0.3"],
}
NOT_MADE_BY_USERS = "Picture VerificationReport words.Bracketing CheckpointError SweepError TooLargeError".split()

# What to pass to a method, by the name of its parameter. X is the object itself.
ARGUMENTS = {
    **dict.fromkeys("k column count length rank rings n site j stop".split(), "N"),
    **dict.fromkeys("i a b label".split(), "1"),
    **dict.fromkeys("f function predicate".split(), "bool"),
    "reduce": "max",
    "other": "X",
    "element": "X.an_element()",
    "state": "X.random_state()",
    "queue": "X.random_queue(N)",
    "sites": "range(1, N)",
    "window": "[1, 0]",
    "word": "[1, N]",
    "T": "[[1, N]]",
    "filling": "[[N]]",
    "tabloid": "X.to_key_tabloid()",
    "m": "[[1, N // 2]]",
    "mu": "X.an_element().projection()",
    "gamma": "list(filter(None, X.an_element().projection()))",
    "row_sizes": "X.row_sizes()[::-1]",
}
# The arguments that the names alone do not give.
SPECIAL = {
    "from_crystal": "X.to_crystal()",
    **dict.fromkeys(["to_highest_weight", "to_lowest_weight"], "[1]"),
    "plot_correlation_by_distance": "1, 1, range(1, N)",
    "numerical_approx": "N",
    "n": "digits=N",
    "joint_probability": "{1: 1, N - 1: 1}",
    "TAZRP.joint_probability": "{1: [1], N - 1: [1]}",
    **dict.fromkeys(["InfiniteASEP.plot_state", "InfiniteTAZRP.plot_state"], "N"),
    **dict.fromkeys(["InfiniteASEP.transitions", "InfiniteTAZRP.transitions"], "[1, 0]"),
    "InfiniteTAZRP.marginal": "[1, 2], N",
    "InfiniteTAZRP.from_densities": "{1: N, N: 1}, half",
}


def _method_call(cls, name, signature):
    if name == "lusztig_involution":
        return f"X.classical().{name}()"
    if special := SPECIAL.get(f"{cls}.{name}", SPECIAL.get(name)):
        return f"X.{name}({special})"
    parameters = [part.partition("=") for part in signature.split(", ") if part not in ("self", "") and part[0] != "*"]
    wanted = [parameter for parameter, is_optional, _ in parameters if not is_optional or parameter in ARGUMENTS]
    return f"X.{name}({', '.join(f'{parameter}={ARGUMENTS[parameter]}' for parameter in wanted)})"


def method_calls():
    """A method with a parameter that ``ARGUMENTS`` does not know raises ``KeyError``."""
    for line in API:
        if (method := re.fullmatch(r"(\w+)\.(\w+)\((.*)\)", line)) and method[1] in OBJECTS:
            call = _method_call(*method.groups())
            small = [re.sub(r"\bN\b", "3", OBJECTS[method[1]][0])] if "N" in call else []
            yield from (f"X = {method[1]}({arguments}); {call}" for arguments in OBJECTS[method[1]] + small)


def outcome(call, names):
    """Make one call. An iterator is asked for its first item."""
    try:
        *statements, last = call.split("; ")
        exec("\n".join(statements), names)
        if isinstance(result := eval(last, names), Iterator):
            next(result, None)
    except Exception as error:
        return f"{type(error).__name__}: {' '.join(str(error).split())[-300:]}"
    return "answered"


def run(calls, seconds, memory):
    """Print the outcome of each call. They run in a child, and if one ends that, the rest run in a new one."""
    names = {}
    exec(NAMES, names)
    warnings.simplefilter("ignore")
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + memory, used + memory))
    while calls:
        reading, writing = os.pipe()
        if not (child := os.fork()):
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            for number in (signal.SIGABRT, signal.SIGSEGV):
                signal.signal(number, signal.SIG_DFL)
            for call in calls:
                # This guards against hanging, and is no measurement. The signal ends the process.
                signal.setitimer(signal.ITIMER_PROF, seconds)
                os.write(writing, f"{outcome(call, names)}\n".encode())
            os._exit(0)
        os.close(writing)
        with open(reading) as outcomes:
            for line in outcomes:
                print(calls.pop(0), line, sep="\t", end="", flush=True)
        if status := os.waitpid(child, 0)[1]:
            print(calls.pop(0), "hung" if os.WTERMSIG(status) == signal.SIGPROF else "crashed", sep="\t", flush=True)


if __name__ == "__main__":
    run(sys.stdin.read().splitlines(), seconds=float(sys.argv[1]), memory=10**9)

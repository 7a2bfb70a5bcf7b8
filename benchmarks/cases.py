"""
The measured work. Each case runs alone in a new process, and prints one line of JSON.

A case does its set-up, times one call with ``clock``, and returns its answer in a form that both sides share.
"""

import hashlib
import json
import resource
import sys
import time
from copy import copy
from functools import partial
from math import prod
from pathlib import Path

import numpy
import sage.all
import symfn
from sage.all import (
    QQ,
    RSK,
    ZZ,
    IntegerVectors,
    KeyPolynomials,
    KostkaFoulkesPolynomial,
    Partition,
    Partitions,
    PolynomialRing,
    SkewPartition,
    SymmetricFunctions,
    crystals,
    matrix,
    set_random_seed,
    vector,
)
from sage.combinat.sf.ns_macdonald import E

import sage_mlq as mlq
from sage_mlq._engine import charts, grids
from sage_mlq._kernels.kinds import FERMIONIC
from sage_mlq._kernels.kostka import jing
from sage_mlq._kernels.modular.grids import PORTABLE
from sage_mlq._kernels.queues import brackets, labelling, sums

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import beside_sage

WEIGHTS = {"4^10": [4] * 10, "2^20": [2] * 20, "9..1": list(range(9, 0, -1))}
SHAPE, WEIGHT = [12, 8, 6, 4, 2], [2] * 16
FRESH_QUEUES = 20_000
measured = {}


def peak_bytes(who=resource.RUSAGE_SELF):
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def clock(call, each=1, timer=time.process_time):
    """Work on one thread is timed by the processor, which other load on the host disturbs much less."""
    memory_before = peak_bytes()
    start = timer()
    result = call()
    measured.update(seconds=(timer() - start) / int(each), memory=peak_bytes() - memory_before, peak=peak_bytes())
    return result


def clocked(part, function):
    """Return a stand-in for a function, which adds up its time under the name ``part``."""

    def stand_in(*arguments, **options):
        start = time.process_time()
        result = function(*arguments, **options)
        measured[part] = measured.get(part, 0) + time.process_time() - start
        return result

    return stand_in


def sparse(polynomial):
    return [(e, int(c)) for e, c in enumerate(ZZ["q"](polynomial).list()) if c]


def schur_terms(function):
    return sorted((tuple(map(int, nu.conjugate())), sparse(c)) for nu, c in function)


def small_expansion(side):
    if side == "kernel":
        return clock(lambda: jing.Column([3, 2, 2, 1], 4)) and None
    if side == "ours":
        return schur_terms(clock(lambda: mlq.q_whittaker([4, 3, 1])))
    Sym = SymmetricFunctions(QQ["q"].fraction_field())
    s, P = Sym.schur(), Sym.macdonald(t=0).P()
    return schur_terms(clock(lambda: s(P[4, 3, 1])))


def column(name, side):
    mu = WEIGHTS[name]
    if side == "kernel":
        return clock(lambda: jing.Column(mu, len(mu))) and None
    if side == "ours":
        shape = Partition(mu).conjugate()
        return schur_terms(clock(lambda: mlq.q_whittaker(shape)))
    return sorted(clock(lambda: symfn.kostka_foulkes_column(mu)))


def coefficient(side):
    if side == "kernel":
        return clock(lambda: jing.Column(WEIGHT, len(SHAPE), SHAPE)) and None
    if side == "ours":
        return sparse(clock(lambda: mlq.kostka_foulkes(SHAPE, WEIGHT)))
    return clock(lambda: symfn.kostka_foulkes(SHAPE, WEIGHT))


def each_of(values, call):
    """Time the calls without keeping their results, as a loop over queues would, and then collect them."""

    def loop():
        for value in values:
            call(value)

    clock(loop, len(values))
    return [call(value) for value in values]


def fresh_queues():
    queues = mlq.MultilineQueues(Partition([7, 6, 5, 3, 2, 1]).conjugate(), 10)
    return [queues.random_element() for _ in range(FRESH_QUEUES)]


def maj(side):
    queues = fresh_queues()
    if side == "kernel":
        return each_of([M.rows() for M in queues], lambda rows: labelling.maj(rows, FERMIONIC))
    if side == "ours":
        return each_of(queues, lambda M: M.maj())
    return each_of([M.column_word() for M in queues], lambda word: word.charge())


def collapse(side):
    queues = fresh_queues()
    if side == "kernel":
        return each_of([M.rows() for M in queues], lambda rows: brackets.collapse(rows, FERMIONIC))
    if side == "ours":
        return [list(Q) for _, Q in each_of(queues, lambda M: M.collapse())]
    return [list(P) for P, _ in each_of([M.column_word() for M in queues], RSK)]


def generating_function(side):
    queues = mlq.MultilineQueues([4, 3, 2, 1], 8)
    if side == "kernel":
        return clock(lambda: sums.Tally([4, 3, 2, 1], 8, FERMIONIC, False), queues.cardinality()) and None
    if side == "ours":
        total = clock(queues.generating_function, queues.cardinality())
        return sparse(sum(total.coefficients()))
    total, seconds = [0] * 11, 0
    for start in range(0, len(queues), FRESH_QUEUES):
        words = [M.column_word() for M in queues[start : start + FRESH_QUEUES]]
        for charge in clock(lambda words=words: [word.charge() for word in words]):
            total[charge] += 1
        seconds += measured["seconds"]
    measured["seconds"] = seconds / len(queues)
    return sparse(total)


def paired_count(side):
    queues = mlq.PairedMultilineQueues([4, 3, 2, 1], 6)
    return int(clock(queues.cardinality if side == "ours" else lambda: sum(1 for _ in queues)))


def paired_sum(side):
    queues = mlq.PairedMultilineQueues([4, 3, 2, 1], 5)
    total = clock(queues.generating_function if side == "ours" else lambda: sum(P.monomial() for P in queues))
    return sorted((tuple(powers), str(c(2, 3))) for powers, c in total.dict().items())


def type_c_collapse(side):
    """The peer gets its elements ready made, and goes up to the highest weight and down in the tableaux."""
    queues = mlq.TypeCMultilineQueues([5, 3, 2], 5)
    queues = queues[:: queues.cardinality() // 200]
    if side == "ours":
        return [repr(N.to_tableau()) for N, _ in each_of(queues, lambda M: M.collapse())]

    def by_crystals(b):
        highest, path = b.to_highest_weight(range(1, 6))
        tableaux = crystals.Tableaux("C5", shape=list(highest.classical_weight().to_vector()))
        return tableaux.module_generators[0].f_string(path[::-1])

    return [repr(b.to_tableau()) for b in each_of([M.to_crystal() for M in queues], by_crystals)]


def wide(method, n):
    """Every size gets equally many balls in all, so that none is helped by a queue that is already in cache."""
    n = int(n)
    queues = mlq.TwistedMultilineQueues([n * k // 12 for k in range(10, 0, -1)], n)
    each_of([queues.random_element().straighten() for _ in range(10**6 // n)], lambda M: getattr(M, method)() and None)


def tasep_law(side):
    X = mlq.TASEP([6, 5, 4, 3, 2, 1], 6)
    if side == "ours":
        return sorted(clock(X.stationary_distribution).items())
    rates = X.rate_matrix()
    (law,) = clock((rates if side == "sparse" else rates.dense_matrix()).left_kernel).basis()
    return sorted(zip(X.states(), law / sum(law)))


def large_law():
    law = clock(mlq.TASEP(range(9, 0, -1), 9).stationary_distribution)
    return len(law), sum(law.values())


def sample(n):
    n = int(n)
    X = mlq.TASEP([label for label in range(10, 0, -1) for _ in range(n // 11)], n)
    each_of([X] * (3 * 10**6 // n), lambda X: X.random_state() and None)


OPEN_RATES = 0.37, 0.71, 0.43, 0.13, 0.05


def numpy_profile(n, t, alpha, beta, gamma, delta):
    """The matrix product in machine floats, rescaled at each site. It has no error bound."""
    powers = t ** numpy.arange(n + 1)
    rest = 1 - t - alpha + gamma
    lower, same, upper = 1 - powers, 2 + powers * rest / alpha, 1 + powers * gamma / alpha
    vectors = [numpy.ones(1)]
    for k in range(1, n):
        vector, later = vectors[-1], numpy.zeros(k + 1)
        later[:-1] = vector * same[:k]
        later[1:] += vector * upper[:k]
        later[:-2] += vector[1:] * lower[1:k]
        vectors.append(later / later.max())
    end = [0, 1]
    for power in powers[:n]:
        terms = (alpha * (1 - t - beta + delta) + delta * power * rest) * end[-1] + alpha * delta * (1 - power) * end[
            -2
        ]
        end.append(terms / (alpha * beta - gamma * delta * power))
    form = numpy.array(end[1:])
    profile = []
    for k in range(n, 0, -1):
        earlier = form[:-1] * same[:k] + form[1:] * upper[:k]
        earlier[1:] += form[:-2] * lower[1:k]
        profile.append(vectors[k - 1] @ (form[:-1] + form[1:]) / (vectors[k - 1] @ earlier))
        form = earlier / abs(earlier).max()
    return profile


def open_line(question, n, side):
    n = int(n)
    rates = [QQ(rate) for rate in OPEN_RATES] if side == "exact" else OPEN_RATES

    def ask():
        X = mlq.OpenASEP({1: n}, n, *rates)
        return X.densities()[1] if question == "profile" else [X.current(1)]

    values = clock(partial(numpy_profile, n, *rates) if side == "numpy" else ask)
    return [f"{float(value):.6f}" for value in values]


def parts(text):
    return [int(part) for part in text.split(",")]


def at_a_point(terms):
    """Tell rational functions in q and t apart by one value."""
    return sorted((tuple(map(int, index)), value(QQ(2), QQ(5))) for index, value in terms)


def macdonald(text, n, side):
    shape, n, (q, t) = parts(text), None if n == "None" else int(n), ZZ["q,t"].gens()
    if side == "symfn":
        found = [term for term in clock(lambda: symfn.macdonald_p(shape)) if len(term[0]) <= (n or sum(shape))]
        return at_a_point(
            (nu, ZZ["q,t"]({(a, b): c for a, b, c in above}) / prod((1 - q**a * t**b) ** k for a, b, k in below))
            for nu, above, below in found
        )
    if n is None:
        return at_a_point(clock(lambda: mlq.macdonald_P(shape)))
    P = SymmetricFunctions(QQ["q,t"].fraction_field()).macdonald().P()
    result = clock(lambda: mlq.macdonald_P(shape, n) if side == "ours" else P[shape].expand(n))
    dominant = [e for e in result.exponents() if list(e) == sorted(e, reverse=True)]
    return at_a_point((filter(None, e), result[e]) for e in dominant)


def modified(text, side):
    """A single number stands for all shapes of that degree."""
    shapes = [parts(text)] if "," in text else [list(map(int, shape)) for shape in Partitions(int(text))]
    if side == "symfn":
        found = clock(lambda: [symfn.macdonald_ht(shape) for shape in shapes])
        return [at_a_point((nu, ZZ["q,t"]({(a, b): c for a, b, c in value})) for nu, value in terms) for terms in found]
    Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
    s, Ht = Sym.schur(), Sym.macdonald().Ht()
    return [
        *map(at_a_point, clock(lambda: [mlq.modified_macdonald(mu) if side == "ours" else s(Ht[mu]) for mu in shapes]))
    ]


def in_monomials(name, side):
    """The peer's function is H with its coefficients reversed, and omega takes it to W."""
    mu = Partition([6, 5, 4, 3, 2])
    if side == "peer":
        function = clock(lambda: symfn.hl.Qp([6, 5, 4, 3, 2]).to("m"))
        terms = (function if name == "H" else symfn.hl.Qp([6, 5, 4, 3, 2]).omega().to("m")).terms
        return sorted((tuple(nu), int(value.at(2))) for nu, value in terms.items())
    Sym = SymmetricFunctions(QQ["q"].fraction_field())
    m, basis = Sym.monomial(), (mlq.QWhittakerBasis if name == "W" else mlq.ModifiedHallLittlewoodBasis)(Sym)
    function = clock(lambda: m(basis[mu.conjugate()]))
    scale, q = (1, 2) if name == "W" else (2 ** mu.weighted_size(), QQ((1, 2)))
    return sorted((tuple(map(int, nu)), int(scale * value(q))) for nu, value in function)


def table(side):
    weights = [tuple(map(int, mu)) for mu in Partitions(20)]
    if side == "kernel":
        return clock(lambda: [jing.Column(mu, len(mu)) for mu in weights]) and None
    if side == "peer":
        found = clock(lambda: symfn.kostka_foulkes_table(20))
        return sorted(list(entry) for row in found for entry in row if entry)
    shapes = [Partition(mu).conjugate() for mu in weights]
    return sorted(
        sparse(c) for function in clock(lambda: [mlq.q_whittaker(shape) for shape in shapes]) for _, c in function
    )


def skew(side):
    shape, weight, q = SkewPartition([[7, 5, 4, 2], [3, 1]]), [3, 3, 2, 2, 2, 1, 1], ZZ["q"].gen()
    return sparse(clock(lambda: (mlq.kostka_foulkes if side == "ours" else KostkaFoulkesPolynomial)(shape, weight, q)))


def nonsymmetric(side):
    return at_a_point(
        clock(lambda: (mlq.nonsymmetric_macdonald if side == "ours" else E)([2, 0, 4, 1, 3])).dict().items()
    )


def from_symfn(terms):
    """Evaluate a Schur expansion whose coefficients are lists of (power of q, power of t, integer)."""
    return at_a_point((nu, ZZ["q,t"]({(a, b): c for a, b, c in value})) for nu, value in terms)


def operator(name, side):
    e, s = SymmetricFunctions(ZZ["q,t"]).elementary(), SymmetricFunctions(ZZ["q,t"]).schur()
    ours, theirs = {
        "nabla e": (lambda: mlq.nabla(e[12]), lambda: symfn.nabla_e(12)),
        "nabla s": (lambda: mlq.nabla(s[5, 4, 2, 1]), lambda: symfn.nabla([([5, 4, 2, 1], [(0, 0, 1)])])),
        "delta": (lambda: mlq.delta_operator(e[5], e[11], prime=True), lambda: symfn.delta_prime_e(5, 11)),
    }[name]
    return at_a_point(clock(ours)) if side == "ours" else from_symfn(clock(theirs))


def into_basis(name, side):
    Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
    s = Sym.schur()
    Ht, P = mlq.MacdonaldBases(Sym).Ht(), mlq.MacdonaldBases(Sym).P()
    ours, theirs = {
        "Ht": (lambda: Ht(s[5, 4, 2, 1]), lambda: symfn.macdonald.to_Htilde(symfn.s([5, 4, 2, 1]))),
        "P": (lambda: P(s[4, 3, 2, 1]), lambda: symfn.macdonald.to_P(symfn.s([4, 3, 2, 1]).to("m"))),
        "product": (lambda: P[3, 2, 1] * P[2, 2], lambda: symfn.macdonald.P([3, 2, 1]) * symfn.macdonald.P([2, 2])),
    }[name]
    if side == "ours":
        return at_a_point(clock(ours))
    return sorted((tuple(nu), QQ(value.at(2, 5))) for nu, value in clock(theirs).terms.items())


def into_qp(side):
    shape = [6, 5, 4, 3, 2]
    if side == "peer":
        terms = clock(lambda: symfn.hl.to_Qp(symfn.s(shape))).terms
        return sorted((tuple(nu), int(value.at(2))) for nu, value in terms.items())
    Sym = SymmetricFunctions(QQ["t"].fraction_field())
    s, Qp = Sym.schur(), mlq.HallLittlewoodBases(Sym).Qp()
    return sorted((tuple(map(int, nu)), int(value(2))) for nu, value in clock(lambda: Qp(s[shape])))


def modified_in_monomials(side):
    Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
    m = Sym.monomial()
    Ht = (mlq.MacdonaldBases(Sym) if side == "ours" else Sym.macdonald()).Ht()
    return at_a_point(clock(lambda: m(Ht[5, 4, 2, 1])))


def interpolation(side):
    mu, q, t = (2, 0, 3, 1, 2), QQ((2, 5)), QQ((7, 3))
    if side == "ours":
        polynomial = clock(lambda: mlq.interpolation_macdonald(mu, q, t))
        return sorted((tuple(exponents), value) for exponents, value in polynomial.dict().items())
    others = [tuple(map(int, nu)) for size in range(sum(mu) + 1) for nu in IntegerVectors(size, len(mu))]
    others.remove(mu)
    points = [mlq.interpolation_point(nu, q, t) for nu in others]
    conditions = matrix(QQ, [[prod(map(pow, point, nu)) for nu in others] for point in points])
    leading = vector(QQ, [prod(map(pow, point, mu)) for point in points])
    solution = clock(lambda: conditions.solve_right(-leading))
    return sorted([(mu, 1), *((nu, value) for nu, value in zip(others, solution) if value)])


def alone(expression, setup=""):
    """Time work that has no peer, but not its set-up. ``W`` and ``Wq`` are q-Whittaker bases over ZZ[q] and QQ(q)."""
    W, Wq = (mlq.QWhittakerBasis(SymmetricFunctions(ring)) for ring in (ZZ["q"], QQ["q"].fraction_field()))
    names = {**vars(sage.all), **vars(mlq), "W": W, "Wq": Wq, "half": QQ((1, 2)), "third": QQ((1, 3))}
    names.update(
        s=Wq.realization_of().schur(), e=SymmetricFunctions(ZZ["q,t"]).elementary(), K=QQ["q,t"].fraction_field()
    )
    exec(setup, names)
    clock(lambda: eval(expression, names))


def at_parameters(expression, kind):
    Ht, P = (beside_sage.our_basis("macdonald", name, kind) for name in ("Ht", "P"))
    names = {"Ht": Ht, "P": P, "s": P.realization_of().schur(), "e": P.realization_of().elementary()}
    clock(lambda: eval(expression, names))


def sum_with_fractions(side):
    Ht = (beside_sage.our_basis if side == "ours" else beside_sage.sages_basis)("macdonald", "Ht", "fractions in roots")
    z, w = Ht.base_ring().gens()
    f = Ht.sum_of_terms((mu, (z + k * w) / (z ** len(mu) - w ** (k + 1))) for k, mu in enumerate(Partitions(6), 1))
    s = Ht.realization_of().schur()
    return at_a_point(clock(lambda: s(f)))


def on_the_wall(expression, threads):
    """Also time the part that makes Sage's polynomials, and how long Sage takes just to copy them."""
    Sym = SymmetricFunctions(ZZ["q,t"])
    names = {**vars(mlq), "e": Sym.elementary(), "s": Sym.schur()}
    mlq.MultilineQueues.options.threads = int(threads)
    charts.Chart._polynomial = clocked("making", charts.Chart._polynomial)
    result = clock(lambda: eval(expression, names), timer=time.perf_counter)
    clocked("copying", list)(map(copy, result.coefficients()))
    return at_a_point(result)


def portable(expression):
    """Run the engine as on a processor without vector instructions."""
    grids.Coefficients = partial(grids.Coefficients, vectors=PORTABLE)
    alone(expression)


def key_product(side):
    left, right = [0, 2, 1, 3], [1, 0, 2, 2]
    key = mlq.NonsymmetricMacdonaldBasis(PolynomialRing(ZZ, 4, "x"), 0, 0) if side == "ours" else KeyPolynomials(ZZ, 4)
    return sorted((tuple(map(int, mu)), int(c)) for mu, c in clock(lambda: key[left] * key[right]))


def descents(M):
    word = [column for row in M.rows() for column in row]
    return sum(i for i, (a, b) in enumerate(zip(word, word[1:]), 1) if a > b)


def sweep(rows, workers):
    queues = mlq.MultilineQueues([int(rows)] * 2, 5)
    total = clock(
        lambda: queues.generating_function(descents, workers=int(workers), progress=False), timer=time.perf_counter
    )
    measured["worker_memory"] = peak_bytes(resource.RUSAGE_CHILDREN)
    measured["driver_memory"] = peak_bytes()
    return sorted((tuple(e), sparse(c)) for e, c in total.dict().items())


if __name__ == "__main__":
    set_random_seed(1)
    grids.Coefficients = clocked("kernel", grids.Coefficients)
    mlq.MultilineQueues.options.threads = 1
    answer = globals()[sys.argv[1]](*sys.argv[2:])
    print(json.dumps({**measured, "answer": hashlib.sha256(repr(answer).encode()).hexdigest()}))

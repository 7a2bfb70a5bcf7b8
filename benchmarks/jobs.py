"""
Jobs that are timed beside an earlier release. They use only public names, so any release can run them.

``python benchmarks/jobs.py NAME`` prints the processor time of one job, with the package that is first on the path.
"""

import json
import sys
import time
from itertools import product

from sage.all import QQ, ZZ, Partitions, PolynomialRing, SymmetricFunctions

import sage_mlq as mlq

# For each job: the release beside which it has a target, the target, its set-up, and the call that is timed.
BASES = "Sym = SymmetricFunctions(K); B = MacdonaldBases(Sym); P, Ht, e = B.P(), B.Ht(), Sym.e()"
KEYS = "B = {}(PolynomialRing(ZZ, 6, 'x'), 0, 0)"
KEY_PRODUCT = "B[0, 2, 1, 0, 3, 2] * B[1, 0, 3, 2, 0, 4]"
ELEMENTARY = "e = SymmetricFunctions(ZZ['q,t']).e()"
JOBS = {
    "skewing": ("1.2", 100, BASES, "Ht[6, 5, 4, 2, 1].skew_by(e[1])"),
    "Pieri": ("1.2", 100, BASES, "P[1] * P[6, 5, 4, 2, 1]"),
    "norm": ("1.2", 100, BASES, "P[5, 4, 3, 2].scalar_qt(P[5, 4, 3, 2])"),
    "nabla": ("1.2", 3, ELEMENTARY, "nabla(e[15])"),
    "nabla at 1": ("1.2", 20, ELEMENTARY, "nabla(e[14], q=1, t=1)"),
    "keys": ("1.2", 50, KEYS.format("NonsymmetricMacdonaldBasis"), KEY_PRODUCT),
    "atoms": ("1.2", 50, KEYS.format("ASEPBasis"), KEY_PRODUCT),
    "Monk": (
        "1.2",
        20,
        "R = PolynomialRing(K, 6, 'x'); E = NonsymmetricMacdonaldBasis(R)",
        "E(R.gen(0)) * E[0, 1, 2, 3, 4, 1]",
    ),
    "one point": (
        "1.2",
        50,
        "nu = [5, 3, 3, 1, 0, 0]",
        "interpolation_macdonald_P([4, 3, 2], 6, at=nu) if is_new "
        "else interpolation_macdonald_P([4, 3, 2], 6)(*interpolation_point(nu))",
    ),
    "sample": ("1.2", 10, "X = ASEP(range(1000), 1000, QQ((1, 2)))", "X.random_state()"),
    "marginal": (
        "1.2",
        20,
        "X = TASEP(range(12), 12)",
        "X.marginal([1, 2, 3]) if is_new "
        "else [X.joint_probability(dict(zip([1, 2, 3], held))) for held in product(range(12), repeat=3)]",
    ),
    "small P": ("1.1", 1, "shapes = Partitions(7).list()", "[macdonald_P(shape) for shape in shapes]"),
    "small E": ("1.1", 1, "", "nonsymmetric_macdonald([3, 0, 2, 1, 3])"),
}

if __name__ == "__main__":
    *_, setup, call = JOBS[sys.argv[1]]
    names = {**vars(mlq), **globals(), "K": QQ["q,t"].fraction_field(), "is_new": hasattr(mlq, "InfiniteASEP")}
    names.update(ZZ=ZZ, Partitions=Partitions, PolynomialRing=PolynomialRing, SymmetricFunctions=SymmetricFunctions)
    names.update(product=product)
    if names["is_new"]:
        mlq.MultilineQueues.options.threads = 1
    exec(setup, names)
    start = time.process_time()
    eval(call, names)
    print(json.dumps({"seconds": time.process_time() - start}))

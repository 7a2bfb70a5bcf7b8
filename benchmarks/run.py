"""
Measure each target beside its peer, and print the tables of doc/performance.rst.

Name groups to run only those: formulas, general, bases, operators, engine, special, drop_in, cheap, nonsymmetric,
queues, growth, particles, lines, zero_range_line, decimals, samples, sweeps. The exit status is 1 if two answers differ
or a target is missed.
"""

import hashlib
import json
import os
import platform
import subprocess
import sys
import time
from collections import Counter
from functools import partial
from pathlib import Path
from statistics import median

ROUNDS = 3
# A ratio this close to its target is measured again, up to MOST_TRIES times, and the median of all ratios decides.
CLOSE = 1.25
MOST_TRIES = 5
# A case that takes this many seconds is run only once.
ENOUGH = 3
# Two runs of the same work differ by up to this factor, so a smaller difference is a tie.
TIE = 1.05
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}
EXPRESSIONS = ("squares", "1/t", "-t", "more variables", "fractions in roots")
faults = []


def output_of(script, *arguments):
    command = [sys.executable, Path(__file__).with_name(script), *map(str, arguments)]
    return json.loads(subprocess.check_output(command, env={**os.environ, **ONE_THREAD}))


def run_once(case):
    start = time.perf_counter()
    run = output_of("cases.py", *case)
    # A time for each queue says little about how long the case took.
    return {**run, "spent": max(run["seconds"], time.perf_counter() - start - 5)}


def in_turn(*cases):
    """Run the cases alternately, each time in a new process, and return the run of each with the median time."""
    runs = [[] for _ in cases]
    for _ in range(ROUNDS):
        for case, done in zip(cases, runs):
            if not done or done[0]["spent"] < ENOUGH:
                done.append(run_once(case))
    return [sorted(done, key=lambda run: run["seconds"])[len(done) // 2] for done in runs]


def ratio_of(runs):
    return runs[1]["seconds"] / runs[0]["seconds"]


def decided(target, both):
    """``both`` gives our run and the peer's. Repeat them while their ratio is near the target."""
    tries = [both()]
    while target and len(tries) < MOST_TRIES and 1 / CLOSE < median(map(ratio_of, tries)) / target < CLOSE:
        if len(tries) >= 3 and len({ratio_of(runs) >= target for runs in tries}) == 1:
            break
        tries.append(both())
    return sorted(tries, key=ratio_of)[(len(tries) - 1) // 2]


def measure(*case):
    return in_turn(case)[0]


def duration(run):
    for unit, scale in (("s", 1), ("ms", 1e3), ("µs", 1e6), ("ns", 1e9)):
        if run["seconds"] * scale >= 1 or unit == "ns":
            return f"{float(format(run['seconds'] * scale, '.3g')):g} {unit}"


def megabytes(size):
    return f"{size / 1e6:.0f} MB"


def check(name, holds):
    if not holds:
        faults.append(name)
    return "" if holds else " MISSED"


def show(*cells):
    print("  ".join(f"{cell:{width}}" for cell, width in zip(cells, (46, 24, 9, 9, 9, 9, 0))).rstrip(), flush=True)


def kernel_of(run):
    return duration({"seconds": run["kernel"]}) if "kernel" in run else "-"


def compare(name, peer_name, target, *case, peer="peer", kernel=False):
    """The modular engine reports its own compiled part. With ``kernel``, another kernel has a run to itself."""
    ours, theirs = decided(target, lambda: in_turn((*case, "ours"), (*case, peer)))
    check(f"{name}: the answers differ", ours["answer"] == theirs["answer"])
    ratio = theirs["seconds"] / ours["seconds"]
    inside = duration(run_once((*case, "kernel"))) if kernel else kernel_of(ours)
    goal = f"{target}×{check(name, ratio >= target)}" if target else "-"
    show(name, peer_name, duration(ours), inside, duration(theirs), f"{ratio:.{(ratio < 100) + (ratio < 1)}f}×", goal)
    return ours, theirs


def heading():
    show("\nwork".ljust(47), "peer", "ours", "kernel", "peer", "ratio", "target")


def formulas():
    heading()
    compare("Schur expansion of P(4,3,1)", "Sage's macdonald P", 1000, "small_expansion", kernel=True)
    for name, target in (("4^10", 5), ("9..1", 3), ("2^20", 8)):
        ours, theirs = compare(f"all K for mu = {name}", "symfn, column", target, "column", name, kernel=True)
    verdict = check("memory for 2^20", ours["memory"] < min(1e9, theirs["memory"]))
    compare("K for (12,8,6,4,2), 2^16", "symfn, one", 100, "coefficient", kernel=True)
    print(f"peak memory for 2^20: {megabytes(ours['memory'])}, and symfn {megabytes(theirs['memory'])}{verdict}")


def report(expression, most_bytes=None, most_seconds=None, setup=""):
    run = measure("alone", expression, setup)
    line = f"{expression}: {duration(run)}"
    if most_seconds:
        line += f" (under {most_seconds} s){check(expression, run['seconds'] < most_seconds)}"
    line += f", kernel {kernel_of(run)}, process of {megabytes(run['peak'])}"
    if most_bytes:
        line += f" (under {megabytes(most_bytes)}){check(expression, run['peak'] < most_bytes)}"
    print(line, flush=True)
    return run


def general():
    heading()
    for peer, name in (("peer", "Sage's Ht"), ("symfn", "symfn.macdonald_ht")):
        compare("modified_macdonald([5,4,2,1])", name, 50, "modified", "5,4,2,1", peer=peer)
    compare("modified_macdonald([5,4,3,2,1])", "Sage's Ht", 100, "modified", "5,4,3,2,1")
    compare("every modified_macdonald of degree 12", "symfn.macdonald_ht", 3, "modified", 12, peer="symfn")
    for shape, n, target in (("6,4,2", None, 20), ("5,3,2", None, 5)):
        compare(f"macdonald_P([{shape}])", "symfn.macdonald_p", target, "macdonald", shape, n, peer="symfn")
    for peer, name, target in (("peer", "Sage's expand(4)", 20), ("symfn", "symfn.macdonald_p", None)):
        compare("macdonald_P([4,2,1], 4)", name, target, "macdonald", "4,2,1", 4, peer=peer)
    for shape in ("6,5,4,3,2", "7,6,5,4,2,1"):
        report(f"modified_macdonald([{shape}])", 2e9)
    report("macdonald_P([5,3,2], 10)")
    report("[macdonald_P(shape) for shape in shapes]", setup="shapes = Partitions(7).list()")


def bases():
    heading()
    for name in "WH":
        compare(f"{name} of degree 20 in monomials", "symfn.hl.Qp, to m", 10, "in_monomials", name)
    compare("every q_whittaker of degree 20", "symfn, table", 3, "table", kernel=True)
    compare("K for (7,5,4,2)/(3,1)", "Sage", 1000, "skew")
    for expression in ("W[5,4,2] * W[4,3,2]", "Wq[5,4,2] * Wq[4,3,2]", "Wq(s[20])"):
        report(expression)
    for method in ("omega()", "coproduct()", "skew_by(s[3,2])"):
        report(f"Wq[6,5,4,3,2].{method}")


def operators():
    heading()
    compare("nabla(e[12])", "symfn.nabla_e", 50, "operator", "nabla e")
    compare("nabla(s[5,4,2,1])", "symfn.nabla", 50, "operator", "nabla s")
    compare("delta_operator(e[5], e[11], prime=True)", "symfn.delta_prime_e", 20, "operator", "delta")
    compare("Ht(s[5,4,2,1])", "symfn, to_Htilde", 20, "into_basis", "Ht")
    compare("P(s[4,3,2,1])", "symfn, to_P", 10, "into_basis", "P")
    compare("P[3,2,1] * P[2,2]", "symfn, product", 20, "into_basis", "product")
    compare("Qp(s[6,5,4,3,2])", "symfn, to_Qp", 100, "into_qp")
    compare("m(Ht[5,4,2,1])", "Sage's Ht", 30, "modified_in_monomials")
    setup = "Sym = SymmetricFunctions(K); B = MacdonaldBases(Sym); P, Ht, e = B.P(), B.Ht(), Sym.e()"
    for expression in ("Ht[6,5,4,2,1].skew_by(e[1])", "P[1] * P[6,5,4,2,1]", "P[5,4,3,2].scalar_qt(P[5,4,3,2])"):
        report(expression, setup=setup)


def engine():
    print()
    for call, target in (("nabla(e[16])", 1.7), ("nabla(e[18])", 1.7), ("delta_operator(s[3,1], s[7,4,3,1])", 1.5)):
        two, one = decided(target, partial(in_turn, ("on_the_wall", call, 2), ("on_the_wall", call, 1)))
        check(f"{call} on threads: the answers differ", one["answer"] == two["answer"])
        ratio = ratio_of((two, one))
        verdict = check(f"{call} on two threads", ratio >= target)
        print(f"{call}: {duration(one)}, on two threads {duration(two)}; {ratio:.2f}× (at least {target}×){verdict}")
        making, copying = (duration({"seconds": one[part]}) for part in ("making", "copying"))
        print(f"  making Sage's polynomials takes {making}, and copying them {copying}")
    report("nabla(e[15])", 2e9)
    report("nabla(e[18])", 4e9)
    for expression in ("nabla(e[14], q=1, t=1)", "nabla(e[3], 1000, q=1, t=1)", "nabla(e[14], t=1)"):
        report(expression)
    vector, portable = in_turn(("alone", "nabla(e[14])"), ("portable", "nabla(e[14])"))
    print(f"nabla(e[14]): {duration(vector)}, and without vector instructions {duration(portable)}")


def special():
    rows = output_of("special.py")
    cells = list(max((row["times"] for row in rows), key=len))
    print("\nseconds".ljust(73), *(cell.rjust(9) for cell in cells))
    for row in rows:
        times = (row["times"].get(cell, "") for cell in cells)
        print(row["call"].ljust(72), *(own.rjust(9) if isinstance(own, str) else f"{own:9.3f}" for own in times))
    ratios = {
        f"{row['call']} at {cell}, beside {limit}": row["times"][cell] / row["times"][limit]
        for row in rows
        for cell, limit in row["pairs"]
    }
    ties = {name: ratio for name, ratio in ratios.items() if not ratio < 1 / TIE}
    print(f"{len(rows)} calls and {len(ratios)} comparisons, of which {len(ties)} are ties or lost:")
    for name, ratio in ties.items():
        print(f"  {name}: {ratio:.2f}×{check(name, ratio <= TIE)}")
    for expression in (
        "delta_operator(e[8], e[16], prime=True, t=0)",
        "quasisymmetric_macdonald([11], t=0)",
        "quasisymmetric_macdonald([1,4,2,5], t=0)",
        "quasisymmetric_macdonald([1,4,2,5], q=0, t=0)",
    ):
        report(expression)
    for expression in ("P[40,20] * P[1]", "S[1].creation(18)"):
        report(expression, setup="B = MacdonaldBases(SymmetricFunctions(K)); P, S = B.P(), B.S()")
    at_zero = "P = MacdonaldBases(Wq.realization_of(), t=0).P()"
    skews = (("alone", f"{basis}[6,5,4,3,2].skew_by(s[3,2])", at_zero) for basis in ("Wq", "P"))
    by_rules, by_engine = in_turn(*skews)
    verdict = check("skewing in W", by_rules["seconds"] <= by_engine["seconds"])
    print(f"W[6,5,4,3,2].skew_by(s[3,2]): {duration(by_rules)}, and in P at t = 0 {duration(by_engine)}{verdict}")


def sum_up(cells):
    """Count every outcome of drop_in.py, and list the cells that are close or lost."""

    def written(seconds):
        return {"raises": "raises", float("inf"): "is stopped"}.get(seconds) or duration({"seconds": seconds})

    print(f"\n{len(cells)} cells")
    for outcome, count in Counter(cell["outcome"] for cell in cells).most_common():
        print(f"{count:6}  {outcome}")
    for outcome in ("both are quick", "close"):
        leads = [cell["ours"] - cell["sage"] for cell in cells if cell["outcome"] == outcome]
        leads = [lead for lead in leads if lead > 0]
        print(f"{outcome}: Sage is ahead in {len(leads)}, by at most {written(max(leads, default=0))}")
    longest = max((cell for cell in cells if cell["ours"] != "raises"), key=lambda cell: cell["ours"])
    print(f"our longest is {longest['cell']}: {written(longest['ours'])}")
    for outcome in ("close", "only Sage raises", "both are stopped", "Sage is faster", "only we raise"):
        for cell in cells:
            if cell["outcome"] == outcome:
                is_lost = cell["ours"] == "raises" or (cell["sage"] != "raises" and cell["ours"] > cell["sage"])
                verdict = check(cell["cell"], not is_lost)
                print(f"{cell['cell']}: ours {written(cell['ours'])}, Sage {written(cell['sage'])}{verdict}")


def drop_in():
    sum_up(output_of("drop_in.py"))
    for expression in ("Ht[1] ** 7", "s(Ht(e[8]))", "Ht(s[4, 3, 2])", "P[3, 2] * P[2, 1]"):
        plain, *others = in_turn(*(("at_parameters", expression, kind) for kind in ("plain", *EXPRESSIONS)))
        ratio = max(run["seconds"] for run in others) / plain["seconds"]
        verdict = check(f"{expression} at expressions", ratio <= 5)
        print(f"{expression}: {duration(plain)}, and at expressions up to {ratio:.1f}× that (at most 5×){verdict}")
    compare("11 Ht with fractions in z, w, to Schur", "Sage's Ht", 1, "sum_with_fractions")


def cheap():
    print()
    for expression in (
        "macdonald_P([80], 2, q=half, t=third)",
        "nonsymmetric_macdonald([50,51,50])",
        "key_expansion([0,0,16])",
        "nonsymmetric_macdonald([0,200], 0, 0)",
        "kostka_macdonald([20,10,6,4], [10]*4, 0, 2)",
    ):
        report(expression, most_seconds=0.2)


def nonsymmetric():
    heading()
    compare("nonsymmetric_macdonald([2,0,4,1,3])", "Sage's E", 200, "nonsymmetric")
    for expression in (
        "asep_polynomial(range(6))",
        "asep_polynomial(range(6), t=0)",
        "nonsymmetric_macdonald(range(8), t=0)",
    ):
        report(expression)
    compare("key[0,2,1,3] * key[1,0,2,2]", "Sage's KeyPolynomials", None, "key_product")
    report("quasisymmetric_macdonald([1,4,3])", most_seconds=2)
    compare("E*(2,0,3,1,2) at q = 2/5, t = 7/3", "Sage's solve_right", 200, "interpolation")
    for expression in (
        "interpolation_macdonald([2,0,4,1])",
        "nonsymmetric_macdonald([2,0,4,1])",
        "interpolation_macdonald_P([4,3,1], 5)",
        "macdonald_P([4,3,1], 5)",
    ):
        report(expression, 1e9)
    report("nonsymmetric_macdonald([3,0,2,1,3])")
    for name, basis in (("key", "NonsymmetricMacdonaldBasis"), ("atom", "ASEPBasis")):
        setup = f"{name} = {basis}(PolynomialRing(ZZ, 6, 'x'), 0, 0)"
        report(f"{name}[0,2,1,0,3,2] * {name}[1,0,3,2,0,4]", setup=setup)
    report("E(R.gen(0)) * E[0,1,2,3,4,1]", setup="R = PolynomialRing(K, 6, 'x'); E = NonsymmetricMacdonaldBasis(R)")
    report("interpolation_macdonald_P([4,3,2], 6, at=[5,3,3,1,0,0])")


def queues():
    heading()
    compare("maj, per queue", "Word.charge", 15, "maj", kernel=True)
    compare("collapse, per queue", "RSK", 5, "collapse", kernel=True)
    compare("generating_function, per queue", "Word.charge", 500, "generating_function", kernel=True)
    compare("number of paired queues", "a walk", None, "paired_count")
    compare("sum of paired queues", "their monomials", None, "paired_sum")
    compare("collapse of type C, per queue", "Sage's crystals", None, "type_c_collapse")


def growth():
    print()
    for method in ("maj", "collapse"):
        runs = in_turn(*(("wide", method, n) for n in (10**4, 10**5, 10**6)))
        steps = [f"{b['seconds'] / a['seconds']:.1f}×" for a, b in zip(runs, runs[1:])]
        print(f"{method} at n = 10^4, 10^5, 10^6: {', '.join(map(duration, runs))}; steps of {' and '.join(steps)}")


def particles():
    heading()
    for storage in ("sparse", "dense"):
        compare("TASEP law, 6 sites", f"left_kernel, {storage}", 100, "tasep_law", peer=storage)
    law = measure("large_law")
    check("the law on 9 sites is no law", law["answer"] == hashlib.sha256(b"(362880, 1)").hexdigest())
    print(f"TASEP law, 9 sites: {duration(law)}, {megabytes(law['memory'])}{check('9 sites', law['memory'] < 1e9)}")
    small, large = in_turn(("sample", 10**5), ("sample", 10**6))
    ratio = large["seconds"] / small["seconds"]
    verdict = check("sample", ratio <= 13)
    print(f"sample, 10^5 and 10^6 sites: {duration(small)}, {duration(large)}; {ratio:.1f}× (at most 13×){verdict}")
    for process, sizes in (("TASEP(range({0}), {0})", (100, 200)), ("ASEP(range({0}), {0}, half)", (40, 80))):
        # Labels a third of the way in, on opposite sites, are the most work.
        small, large = (
            report(f"{process.format(n)}.correlation({2 * n // 3}, {n // 3}, 1, {n // 2 + 1})", 1e9) for n in sizes
        )
        print(f"  doubling n costs {large['seconds'] / small['seconds']:.0f}×")
    for process in ("TASEP(range(14), 14)", "ASEP(range(14), 14, half)"):
        report(process + ".joint_probability({1: 3, 2: 7, 3: 11})", 1e9)
    for law in ("ASEP(range(8), 8, half)", "ASEP(range(9), 9, half)", "TAZRP(range(1, 7), 6)"):
        report(f"{law}.stationary_distribution()")
    report("TASEP(range(10), 10).probability(range(9, -1, -1))")
    for expression in (
        "TASEP(range(20), 20).joint_probability({1: 5, 2: 10, 3: 15})",
        "OpenTASEP([3] * 10**3 + [2] * 2000 + [1] * 3000, 10**4).random_state()",
        "OpenTASEP([3] * 10**4 + [2] * 20000 + [1] * 30000, 10**5).random_state()",
        "OpenTASEP([1] * 200, 200, third, half).densities()",
        "OpenTASEP([3, 2, 1], 6).stationary_distribution()",
        "OpenTASEP([3, 2, 1], 6, third, half).stationary_distribution()",
        "TASEP(range(8), 8, {k: k for k in range(1, 8)}).stationary_distribution()",
        "PushTASEP([1] * 20, 50, half).current(1)",
        "TAZRP([1] * 20, 20).joint_probability({1: [], 2: []})",
    ):
        report(expression)
    report("TASEP(range(21), 60).probability([k // 3 * (k % 3 == 0) for k in range(1, 61)])", most_seconds=1)
    report("X.marginal([1,2,3])", setup="X = TASEP(range(12), 12)")


def lines():
    print()
    thin = "InfiniteASEP(dict.fromkeys(range({0}), QQ((1, {0}))), {1})"
    many = thin.format(300, "half")
    report(f"{many}.correlation(100, 200, 0, 100)", most_seconds=1)
    report(f"{many}.probability(range(10, 250, 30))", most_seconds=2)
    report(f"{many}.joint_probability({{0: 50, 7: 100, 14: 200}})")
    for t in (0, "half"):
        report(f"{thin.format(11, t)}.random_state(10**6)", most_seconds=5)
        report(f"{thin.format(301, t)}.random_state(10**4)", most_seconds=5)
    rates = "half, half, third, half**2, QQ((1, 5))"
    report(f"OpenASEP({{1: 200}}, 200, {rates}).densities()", most_seconds=10)
    report(f"OpenASEP({{1: 100}}, 200, {rates}).densities()", most_seconds=10)
    report(f"OpenASEP({{1: 100}}, 200, {rates}).current(1)")
    report("OpenTASEP([2, 1], 3, SR(2).sqrt(), half).probability([2, 1, 0])", most_seconds=1)
    for t in (0, "half"):
        for question in ("correlation(2, 1, 1, 21)", "marginal([1])"):
            report(f"TAZRP({{2: 10, 1: 10}}, 40, t={t}).{question}", most_seconds=10)


def zero_range_line():
    print()
    line = "X = InfiniteTAZRP(dict.fromkeys(range(1, {0} + 1), half / {0}), {1})".format
    for t in (0, "half"):
        for species in (2, 1000):
            high, low = species // 2 + 1, species // 3 + 1
            report(f"X.probability([[{high}, {low}]])", most_seconds=1, setup=line(species, t))
            correlations = f"[X.correlation({high}, {low}, 0, d, True) for d in range(1, 101)]"
            report(correlations, most_seconds=2, setup=line(species, t))
        dense = f"X = InfiniteTAZRP.from_densities(dict.fromkeys(range(1, 11), QQ((1, 10))), {t})"
        report("X.random_state(10**6)", most_seconds=5, setup=dense)
        report("X.probability([[9, 2], [7], [8, 5, 3], [4]])", setup=line(10, t))
        report("X.joint_probability({0: [2], 50: [1]})", setup=line(2, t))
        report("X.joint_probability({0: [3], 10: [2]})", setup=line(3, t))
        report("X.joint_probability({0: [4, 2], 2: [3]})", setup=line(4, t))


def decimals():
    heading()
    compare("open profile, 200 sites", "the exact route", 100, "open_line", "profile", 200, peer="exact")
    compare("open current, 400 sites", "the exact route", 100, "open_line", "current", 400, peer="exact")
    for n in (200, 1000):
        compare(f"open profile, {n} sites", "NumPy, with no bound", None, "open_line", "profile", n, peer="numpy")
    rates = "0.37, 0.71, 0.43, 0.13, 0.05"
    profile = "OpenASEP({{1: 1000}}, 1000, {}).densities()".format
    report(profile(rates), most_seconds=3)
    grid = "for a in range(1, 21) for b in range(1, 21)"
    report(f"[OpenASEP({{1: 100}}, 100, 0.37, a / 20, b / 20, 0.13, 0.05).densities() {grid}]", most_seconds=15)
    report(f"OpenASEP({{1: 200}}, 200, {rates}).random_states(1000)", most_seconds=5)
    # The shock line, t near 1 and above it, a pole of the usual product, and ends that push against a weak drift.
    for hard in (
        "0.37, 0.2, 0.2",
        "0.999, 0.71, 0.43, 0.13, 0.05",
        "2.5, 0.71, 0.43, 0.13, 0.05",
        "2.5, 0.71, 0.43",
        "0.5, 0.25, 0.25, 1, 1",
        "0.99, 0.1, 0.1, 3, 5",
    ):
        report(profile(hard))
    for n, zeros in ((200, 100), (1000, 10), (1000, 500)):
        report(f"OpenASEP({{1: {n - zeros}}}, {n}, {rates}).densities()")
    for connected in (False, True):
        report(f"OpenASEP({{1: 1000}}, 1000, 0.3, 0.2, 0.4).correlation(1, 1, 400, 600, {connected})")
    line = "X = InfiniteASEP(dict.fromkeys(range({0}), QQ((1, {0}))), 0.37)".format
    for connected in (False, True):
        report(f"[X.correlation(1, 1, 0, d, {connected}) for d in range(1, 1001)]", most_seconds=2, setup=line(3))
    three = "joint_probability({0: 1, 500: 2, 1000: 3})"
    report(f"X.n(digits=8).{three}", most_seconds=2, setup=line(4))
    report(f"X.{three}", setup=line(4))
    report("X.n(digits=4).joint_probability({0: 1, 33: 2, 66: 3, 100: 4})", most_seconds=10, setup=line(5))
    report("ASEP({2: 66, 1: 66}, 200, 0.5).correlation(1, 2, 1, 50)", most_seconds=60)
    for n, site in ((200, 50), (10**5, 50), (1000, 501), (1000, 150)):
        report(f"ASEP({{2: {n // 3}, 1: {n // 3}}}, {n}, 0.5).correlation(1, 1, 1, {site})")
    report("TAZRP({1: 1000}, 100, t=0.37).current(1)")
    report("X.densities()", setup="X = PushTASEP({1: 500}, 1000, 0.5, [0.1 + random() for _ in range(1000)])")


def samples():
    print()
    for process in ("TAZRP({2: 500, 1: 500}, 1000, t=half)", "OpenTASEP({1: 3000}, 3000, third, third)"):
        report(f"{process}.random_state()", most_seconds=5)
        report(f"{process}.random_states(100)")
    report("TAZRP({2: 500, 1: 500}, 1000, range(1, 1001), half).random_state()", most_seconds=5)
    report("X.random_state()", setup="X = ASEP(range(1000), 1000, half)")
    for sample in ("X.random_state()", "X.random_state(array=True)", "numpy.array(X.random_state())"):
        report(sample, setup="import numpy; X = TASEP({2: 10**5, 1: 10**5}, 10**6)")
    thin = "set_random_seed(3); X = InfiniteASEP({1: QQ((1, 10**6)), 2: QQ((1, 10**6)), 3: half})"
    report("X.random_state(1)", most_seconds=1, setup=thin)


def sweeps():
    two, one = decided(1.7, lambda: in_turn(("sweep", 6, 2), ("sweep", 6, 1)))
    ten = measure("sweep", 7, 2)
    check("sweep: the answers differ", one["answer"] == two["answer"])
    ratio = one["seconds"] / two["seconds"]
    verdict = check("two workers", ratio >= 1.7)
    print(f"\n10^6 queues: {duration(one)}, with two workers {duration(two)}; {ratio:.2f}× (at least 1.7×){verdict}")
    for who in ("driver", "worker"):
        small, large = two[f"{who}_memory"], ten[f"{who}_memory"]
        verdict = check(f"{who} memory", large < 1.1 * small)
        print(f"peak memory of the {who}: {megabytes(small)}, at 10^7 queues {megabytes(large)}{verdict}")


if __name__ == "__main__":
    polynomials = formulas, general, bases, operators, engine, special, drop_in, cheap, nonsymmetric
    processes = particles, lines, zero_range_line, decimals, samples
    groups = {group.__name__: group for group in (*polynomials, queues, growth, *processes, sweeps)}
    if not set(sys.argv[1:]) <= set(groups):
        sys.exit(__doc__)
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or groups:
        groups[name]()
    sys.exit(f"\nNot met: {'; '.join(faults)}" if faults else 0)

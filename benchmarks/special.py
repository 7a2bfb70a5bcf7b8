"""
Time each formula and operator at special values of q and t, beside the same call with variables.

A row is one call, at a size where the symbolic call takes about a second. A cell is that call at one of the ``VALUES``,
cold in a fork. It must not be slower than the symbolic call, and a cell at 0 must not be slower than the one at 2.
Cells that are not clearly ahead run five more times in turn, and the medians count. This prints the rows as one line of
JSON, which run.py sums up. The arguments, if any, are words of which a row must hold one.
"""

import gc
import json
import sys
from statistics import median

import sage.all
from forks import seconds_of
from sage.all import QQ, ZZ, PolynomialRing, SymmetricFunctions

import sage_mlq as mlq

CLOSE = 1.15
ROUNDS = 5
LONGEST = 20

# In a row, ``at`` holds the parameters that it names first, as keyword arguments. A basis has them already.
ROWS = [
    ("q", "q_whittaker([15, 12, 8, 6, 3, 2], **at)"),
    ("q", "q_whittaker([6, 4, 3, 2], 10, **at)"),
    ("q", "q_whittaker([[9, 7, 5, 3], [2, 1]], **at)"),
    ("q", "modified_hall_littlewood([15, 12, 8, 6, 3, 2], **at)"),
    ("q", "modified_hall_littlewood([6, 4, 2, 1], 10, **at)"),
    ("t", "hall_littlewood_P([10, 8, 6, 4, 2], **at)"),
    ("t", "hall_littlewood_P([6, 4, 3, 2], 10, **at)"),
    ("t", "hall_littlewood_Qp([6, 6, 5, 5, 4, 3, 3, 3, 2, 2, 2, 1, 1, 1, 1], **at)"),
    ("q", "kostka_foulkes([18, 14, 10, 7, 5, 4, 2], [3] * 20, **at)"),
    ("q", "modified_kostka_foulkes([18, 14, 10, 7, 5, 4, 2], [3] * 20, **at)"),
    ("q", "key_expansion([0, 3, 1, 7, 4, 6], **at)"),
    ("q", "atom_expansion([0, 3, 1, 6, 2, 4], **at)"),
    ("qt", "macdonald_P([9, 7, 4, 2], **at)"),
    ("qt", "macdonald_P([5, 3, 1], 9, **at)"),
    ("qt", "macdonald_P([[10, 7, 5, 2], [2, 1]], **at)"),
    ("qt", "modified_macdonald([7, 6, 4, 3, 2, 1], **at)"),
    ("qt", "modified_macdonald([6, 4, 3, 2], 9, **at)"),
    ("qt", "kostka_macdonald([8, 7, 5, 4, 3, 1], [7, 6, 5, 4, 3, 2, 1], **at)"),
    ("qt", "modified_kostka_macdonald([8, 7, 5, 4, 3, 1], [7, 6, 5, 4, 3, 2, 1], **at)"),
    ("qt", "nonsymmetric_macdonald([2, 0, 5, 1, 3, 4], **at)"),
    ("qt", "nonsymmetric_macdonald([2, 0, 5, 1, 3, 4], basement=[3, 1, 6, 2, 5, 4], **at)"),
    ("qt", "asep_polynomial([2, 0, 6, 1, 3, 5], **at)"),
    ("qt", "quasisymmetric_macdonald([1, 4, 3, 5], **at)"),
    ("qt", "quasisymmetric_macdonald([1, 4, 2, 5], 7, **at)"),
    ("qt", "interpolation_macdonald([2, 0, 5, 1, 3], **at)"),
    ("qt", "interpolation_asep_polynomial([2, 0, 5, 1, 4], **at)"),
    ("qt", "interpolation_macdonald_P([6, 4, 2], 5, **at)"),
    ("qt", "nabla(e[15], **at)"),
    ("qt", "nabla(s[6, 5, 4, 2], **at)"),
    ("qt", "nabla(e[13], -2, **at)"),
    ("qt", "delta_operator(e[7], e[15], prime=True, **at)"),
    ("qt", "delta_operator(s[3, 1], s[7, 5, 3, 2], **at)"),
    ("qt", "theta_operator(e[3], s[6, 4, 2], **at)"),
    ("qt", "theta_operator(s[2, 1], s[5, 4, 2], **at)"),
    ("t", "hecke_generator([1, 2, 3, 4, 5, 1, 2, 3, 4, 1, 2, 3], polynomial, **at)"),
    ("qt", "cherednik_operator(3, polynomial, **at)"),
    ("qt", "s(P[9, 7, 5, 2])"),
    ("qt", "P(s[8, 6, 4, 2])"),
    ("qt", "Q(s[8, 6, 4, 2])"),
    ("qt", "s(J[9, 7, 5, 2])"),
    ("qt", "s(H[9, 7, 5, 2])"),
    ("qt", "H(s[7, 5, 3, 1])"),
    ("qt", "s(Ht[7, 6, 4, 3, 2, 1])"),
    ("qt", "Ht(s[6, 4, 3, 2])"),
    ("qt", "s(S[7, 5, 4, 2, 1])"),
    ("qt", "S(s[7, 5, 4, 3, 1])"),
    ("qt", "S[2, 1].creation(16)"),
    ("qt", "P[6, 4, 2] * P[5, 3, 1]"),
    ("qt", "Ht[6, 4, 2] * Ht[4, 3, 1]"),
    ("qt", "P[12, 8, 5, 3].skew_by(s[4, 3])"),
    ("qt", "Ht[9, 7, 5, 4, 2].skew_by(s[4, 3])"),
    ("qt", "P[7, 4, 3].coproduct()"),
    ("qt", "P[6, 4, 3, 1].omega()"),
    ("qt", "E[2, 0, 3, 1] * E[1, 3, 0, 2]"),
    ("t", "Qp(s[11, 9, 7, 5, 2])"),
    ("q", "W(s[9, 7, 5, 4, 2])"),
    ("q", "W[8, 6, 4, 2] * W[6, 4, 3, 2]"),
]
# The family is no basis there. A function is then sought in its span, by linear algebra that suits only low degrees.
NO_BASIS = {"H(s[7, 5, 3, 1])": ["t = 1/q"], "Ht(s[6, 4, 3, 2])": ["q = t"]}

FIELD = QQ["q,t"].fraction_field()
q, t = ZZ["q,t"].gens()
VALUES = {
    "symbolic": {},
    **{f"{name} = {value}": {name: ZZ(value)} for name in "qt" for value in (0, 1, -1, 2)},
    "q = t = 0": {"q": ZZ(0), "t": ZZ(0)},
    "q = t = 2": {"q": ZZ(2), "t": ZZ(2)},
    "q = 1, t = 0": {"q": ZZ(1), "t": ZZ(0)},
    "q = t": {"q": t, "t": t},
    "t = 1/q": {"q": q, "t": 1 / q},
}


def names_at(at):
    """Making the rings is no part of a cell."""
    Sym = SymmetricFunctions(FIELD)
    bases = mlq.MacdonaldBases(Sym, **at)
    ring = PolynomialRing(ZZ, 6, "x")
    return {
        **vars(sage.all),
        **vars(mlq),
        **{name: getattr(bases, name)() for name in ("P", "Q", "J", "H", "Ht", "S")},
        "at": at,
        "s": Sym.schur(),
        "e": Sym.elementary(),
        "W": mlq.QWhittakerBasis(Sym, at.get("q")),
        "Qp": mlq.HallLittlewoodBases(Sym, at.get("t")).Qp(),
        "E": mlq.NonsymmetricMacdonaldBasis(PolynomialRing(FIELD, 4, "x"), **at),
        "polynomial": ring.sum(k * x for k, x in enumerate(ring.gens(), 1)) ** 11,
    }


def limits_of(cell):
    """Return the cells that this one may not be slower than. Those at 2 are there only to be such a limit."""
    if cell == "symbolic" or cell.endswith("2"):
        return []
    return ["symbolic", cell[:-1] + "2"] if cell.endswith("0") and "," not in cell else ["symbolic"]


def row(parameters, expression, spaces):
    def run(cell):
        return seconds_of(lambda: eval(expression, spaces[cell]), LONGEST)

    skipped = NO_BASIS.get(expression, ())
    times = {cell: run(cell) for cell, at in VALUES.items() if set(at) <= set(parameters) and cell not in skipped}
    answered = {cell for cell in times if times[cell] != "raises"}
    pairs = [(cell, limit) for cell in times for limit in limits_of(cell) if {cell, limit} <= answered]
    close = {cell for pair in pairs if CLOSE * times[pair[0]] > times[pair[1]] for cell in pair}
    rounds = [{cell: run(cell) for cell in sorted(close)} for _ in range(ROUNDS)]
    times.update({cell: median(found[cell] for found in rounds) for cell in close})
    return {"call": expression.replace(", **at", ""), "times": times, "pairs": pairs}


if __name__ == "__main__":
    mlq.MultilineQueues.options.threads = 1
    spaces = {cell: names_at(at) for cell, at in VALUES.items()}
    # If a full collection were nearly due, each fork would pay for it.
    gc.collect()
    chosen = [each for each in ROWS if any(word in each[1] for word in sys.argv[1:] or [""])]
    print(json.dumps([row(*each, spaces) for each in chosen]))

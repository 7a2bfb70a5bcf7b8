"""
What a release promises to keep: the public signatures, and one stored object of each kind.

``python tests/stored.py NAME`` writes the fixtures of this Sage under a new name. A file ``*-methods.pickle`` is a
pickle of ``callables()``.
"""

import inspect
import operator
import pickle
import sys
from pathlib import Path

from sage.all import QQ, RR, LaurentPolynomialRing, SymmetricFunctions

import sage_mlq
from sage_mlq import words

FIXTURES = Path(__file__).parent / "fixtures"


def signature(value):
    parameters = inspect.signature(value).parameters.values()
    return str(inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters]))


def public_members():
    """Yield the dotted name and the value of each public function, class and method that the package defines."""
    for module in (sage_mlq, words):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}", value
            ours = [cls for cls in getattr(value, "__mro__", ()) if cls.__module__.startswith("sage_mlq")]
            for member in sorted({member for cls in ours for member in vars(cls) if not member.startswith("_")}):
                if inspect.isroutine(method := getattr(value, member)) and hasattr(method, "__name__"):
                    yield f"{module.__name__}.{name}.{member}", method


def callables():
    """Return the public functions, classes and methods, with those of the bases' elements, by their dotted names."""
    found = {name.removeprefix("sage_mlq."): value for name, value in public_members()}
    for basis in ("ASEPBasis", "NonsymmetricMacdonaldBasis", "QWhittakerBasis", "ModifiedHallLittlewoodBasis"):
        for name, method in inspect.getmembers(getattr(sage_mlq, basis).Element, inspect.isfunction):
            if method.__module__.startswith("sage_mlq") and not name.startswith("_"):
                found[f"{basis}.Element.{name}"] = method
    return found


def api():
    errors = (sage_mlq.TooLargeError, sage_mlq.SweepError, sage_mlq.CheckpointError)
    return {name + ("" if value in errors else signature(value)) for name, value in public_members()}


def plain_objects():
    m = sage_mlq
    M = m.MultilineQueue("1 2 4 | 1 3")
    sets = [
        m.MultilineQueues([2, 1], 3),
        m.TwistedMultilineQueues([1, 0, 2], 3, nonwrapping=True),
        m.BosonicMultilineQueues([2, 1], 3, content=[2, 1]),
        m.TwistedBosonicMultilineQueues([1, 2], 3, [1, 1, 1], True, "right"),
        m.PairedMultilineQueues([2, 1], 3),
    ]
    return [
        M,
        m.TwistedMultilineQueue("2 | | 1 3", 5),
        m.BosonicMultilineQueue("1 1 | 2"),
        m.TwistedBosonicMultilineQueue("1 | 2 2", direction="right"),
        *sets,
        *(queues.last() for queues in sets),
        sets[0].filter(bool, "all of them"),
        sets[0].map(repr),
        sets[0].union(sets[1]),
        m.TASEP([2, 1], 3),
        m.TAZRP([2, 1], 3),
        m.RingingPaths([2, 1], 3),
        m.VerificationReport(1, [("a claim", "a judge", 2, None), ("another", "a judge", 1, ("[1]", "0", "1"))]),
        words.bracketing([1, 2, 1, 2], 1),
    ]


def sage_objects():
    m, Sym = sage_mlq, SymmetricFunctions(QQ["q"].fraction_field())
    bases = [m.QWhittakerBasis(Sym), m.ModifiedHallLittlewoodBasis(Sym)]
    return [
        m.ASEP([2, 1], 3, QQ((1, 2))),
        m.ASEP([2, 1], 3, QQ["t"].gen()),
        m.TAZRP([2, 1], 2, [1, QQ((2, 3))]),
        *bases,
        *(3 * basis[2, 1] for basis in bases),
        m.MultilineQueues([2], 2).digraph(),
    ]


def objects_since_1_1():
    m, half = sage_mlq, QQ((1, 2))
    P, ring = m.MultilineQueues([2, 1], 3), QQ["q,t"].fraction_field()["x,y"]
    mixed = [m.SuperMultilineQueues([1, 2], 3, [2]), m.SuperMultilineQueues([2, 1], 3, [1, 2], [1, 2], True)]
    return [
        *mixed,
        *(queues.last() for queues in mixed),
        P.with_projection([2, 1, 0]),
        P.with_projection_at_most([1, 0, 2]),
        P.filter(m.MultilineQueue.is_nonwrapping),
        m.PushTASEP([2, 1], 3, half, [1, 2, 3]),
        m.TAZRP([2, 1], 2, t=half),
        m.PushRingingPaths([2, 1], 3, [1, 2, 3]),
        m.BosonicRingingPaths([2, 1], 3),
        m.ASEPBasis(ring),
        3 * m.NonsymmetricMacdonaldBasis(ring)[0, 2],
        m.key_expansion([0, 2, 1]),
    ]


def objects_since_1_2():
    m, half = sage_mlq, QQ((1, 2))
    Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
    general, one_parameter = m.MacdonaldBases(Sym), m.HallLittlewoodBases(Sym, half)
    bases = [getattr(general, name)() for name in ("P", "Q", "J", "H", "Ht")]
    bases += [one_parameter.P(), one_parameter.Q(), one_parameter.Qp()]
    return [
        general,
        one_parameter,
        *bases,
        *(3 * basis[2, 1] for basis in bases),
        m.TypeCMultilineQueues([2, 1], 3),
        m.TypeCMultilineQueue([[2, -2], [-1]], 3),
        m.OpenTASEP([2, 1], 3, half, 2),
        m.TASEP([2, 1], 3, {1: half, 2: 3}),
        m.TASEP([2, 1], 3, {(1, 0): half, (2, 0): 3, (2, 1): 1}),
        m.InterpolationPushTASEP([2, 1], 3, half, [5, 6, 7]),
    ]


def objects_since_1_3():
    m, half = sage_mlq, QQ((1, 2))
    S = m.MacdonaldBases(SymmetricFunctions(QQ["q,t"].fraction_field())).S()
    return [
        S,
        3 * S[2, 1],
        3 * m.MacdonaldBases(SymmetricFunctions(RR), RR(half), RR(3)).Ht()[2, 1],
        3 * m.NonsymmetricMacdonaldBasis(QQ["x,y,z"], 2, 3, [2, 3, 1])[0, 2, 1],
        3 * m.ASEPBasis(LaurentPolynomialRing(QQ, "x,y"), 2, 3)[-1, 2],
        m.MultilineQueues([2, 1], 3).with_bottom_word([1, 2]),
        m.PairedMultilineQueues([2, 1], 3).with_bottom_word([1, 2]),
        m.OpenASEP([2, 1], 3, half, 1, 2, 3, 4),
        m.InfiniteASEP({1: half, 3: half / 2}, half),
    ]


def objects_since_1_4():
    m, half = sage_mlq, QQ((1, 2))
    M = m.MultilineQueue("1 2 4 | 1 3")
    paired, type_c = m.PairedMultilineQueues([2, 1], 3), m.TypeCMultilineQueues([2, 1], 3)
    return [
        m.InfiniteTAZRP({1: half / 2, 3: half / 4}),
        m.InfiniteTAZRP({1: half, 2: half}, half),
        m.InfiniteTAZRP.from_densities({1: 1, 2: half}, half).n(digits=30),
        m.ASEP([2, 1], 3, RR(half)),
        m.OpenASEP([2, 1], 3, 0.3, 1, 2, 3, 4),
        m.TAZRP([2, 1], 2, t=half).n(100),
        m.InfiniteASEP({1: half}, half).n(digits=8),
        M.classical(),
        M.parent().classical(),
        type_c.classical(),
        type_c.last().classical(),
        m.PairedMultilineQueues([2, 1], 3, [1, 1, 1], True),
        paired.with_projection([0, 2, 1]),
        paired.with_projection_at_most([0, 2, 1]),
        paired.last().steps(),
        m.TypeCMultilineQueues([2, 1], 3, [1, 0, 0], True),
        type_c.with_projection(type_c.last().projection()),
        M.picture(scale=2, highlight=[(1, 2)], axes=True, text={(2, 1): "a"}),
        m.quasisymmetric_macdonald([1, 2], q=2, t=3),
    ]


def half_swept():
    """Sets whose iteration order a checkpoint depends on. Releases 1.0 to 1.3 have the first 6, 10, 11 and 12."""
    m = sage_mlq
    return [
        m.MultilineQueues([3, 1], 3),
        m.BosonicMultilineQueues([2, 1], 3),
        m.MultilineQueues([3, 2], 4, nonwrapping=True),
        m.MultilineQueues([3, 2], 4, content=[1, 2, 1, 1]),
        m.BosonicMultilineQueues([3, 1], 3, content=[1, 2, 1]),
        m.TwistedBosonicMultilineQueues([1, 3], 3, nonwrapping=True, direction="right"),
        m.SuperMultilineQueues([1, 3], 3, [2]),
        m.SuperMultilineQueues([3, 2], 4, [1, 3], nonwrapping=True),
        m.SuperMultilineQueues([2, 1, 2], 3, [2], content=[1, 3, 1]),
        m.MultilineQueues([3, 1], 4).with_projection_at_most([1, 0, 3, 0]),
        m.TypeCMultilineQueues([2, 1], 3),
        m.MultilineQueues([3, 1], 4).with_bottom_word([1, 3]),
        m.TypeCMultilineQueues([2, 1], 3, nonwrapping=True),
        m.TypeCMultilineQueues([2, 1], 3, content=[1, 0, 0]),
    ]


def statistic(M):
    return M.energy() if isinstance(M, sage_mlq.TypeCMultilineQueue) else M.maj()


def digested_sweep(path):
    """A sweep that its checkpoint knows by the digest of its functions. Do not edit its lambda."""
    shift = [2, {"by": QQ((1, 2))}]
    return sage_mlq.MultilineQueues([2], 3).map_reduce(
        lambda M: M.maj() + shift[1]["by"], operator.add, checkpoint=path
    )


if __name__ == "__main__":
    folder = FIXTURES / sys.argv[1]
    folder.mkdir(parents=True)
    picture = sage_mlq.MultilineQueue("1 2 | 3").picture()
    for name, value in (
        ("plain", plain_objects()),
        ("sage", sage_objects()),
        ("picture", picture),
        ("newer", objects_since_1_1()),
        ("since-1.2", objects_since_1_2()),
        ("since-1.3", objects_since_1_3()),
        ("since-1.4", objects_since_1_4()),
    ):
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, 4))
    digested_sweep(folder / "digested.checkpoint")
    for k, queues in enumerate(half_swept()):

        def rows_or_stop(M, queues=queues):
            if queues.rank(M) == len(queues) // 2:
                raise KeyboardInterrupt
            return [M.rows()]

        for name, sweep in (
            ("rows", lambda f, queues=queues, **means: queues.map_reduce(f, operator.add, **means)),
            (
                "counts",
                lambda f, queues=queues, **means: queues.generating_function(lambda M: f(M) and statistic(M), **means),
            ),
        ):
            try:
                sweep(rows_or_stop, checkpoint=folder / f"{name}-{k}.checkpoint", checkpoint_key=name)
            except KeyboardInterrupt:
                continue

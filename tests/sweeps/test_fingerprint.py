import operator

import pytest

from sage_mlq import CheckpointError, MultilineQueues

P = MultilineQueues([3, 2], 5)
PREAMBLE = "from sage.all import *\nfrom sage_mlq import *\nimport operator, sys\nP = MultilineQueues([3, 2], 5)\n"


# Each source defines f, and gives another function when 1 replaces the 2 in it.
EDITS = [
    "class A:\n @property\n def k(self): return %d\nf = lambda M: A().k",
    "class A:\n @classmethod\n def k(cls): return %d\nf = lambda M: A.k()",
    "class A:\n @staticmethod\n def k(): return %d\nf = lambda M: A.k()",
    "class A:\n @functools.cached_property\n def k(self): return %d\nf = lambda M: A().k",
    "class A:\n @cached_method\n def k(self): return %d\nf = lambda M: A().k()",
    "class A:\n _k = %d\nf = lambda M: A._k",
    "g = [lambda a, b: a - b, lambda b, a: b - a][%d - 1]\nf = lambda M: g(a=1, b=2)",
    "F = P.filter(lambda M: M.maj() < %d)\nf = lambda M: int(M in F)",
    "Q = Poset({0: [1, 2], 1: [2][: %d - 1]})\nf = lambda M: len(Q.maximal_elements())",
    "G = Graph([(0, 1), (%d, 3), (2, 4)])\nf = lambda M: G.degree(1)",
    "box = types.SimpleNamespace(g=lambda: %d)\nf = lambda M: box.g()",
    "W = QWhittakerBasis(SymmetricFunctions(QQ), 2)[%d]\nf = lambda M: W.degree()",
]


def defined(source):
    names = {"__name__": "__main__"}
    exec(PREAMBLE + "import functools, types\n" + source, names)
    return names["f"]


@pytest.mark.parametrize("source", EDITS)
def test_an_edit_changes_the_digest(source, tmp_path):
    first = P.map_reduce(defined(source % 2), operator.add, checkpoint=tmp_path / "c")
    assert P.map_reduce(defined(source % 2), operator.add, checkpoint=tmp_path / "c") == first
    assert P.map_reduce(defined(source % 1), operator.add) != first
    with pytest.raises(CheckpointError, match="in its code, in a value"):
        P.map_reduce(defined(source % 1), operator.add, checkpoint=tmp_path / "c")


def test_an_annotated_class_keeps_its_digest(tmp_path):
    """On Python 3.14 the annotations of a class are a function, which sees all that the class holds."""
    source = "class A:\n k: int = 2\n def f(self, x: int) -> int: return self.k\nf = lambda M: A().f(1)\n"
    first = P.map_reduce(defined(source), operator.add, checkpoint=tmp_path / "c")
    later = defined("# A comment moves the lines.\n" + source + "import copy; copy.copy(A())")
    assert P.map_reduce(later, operator.add, checkpoint=tmp_path / "c") == first

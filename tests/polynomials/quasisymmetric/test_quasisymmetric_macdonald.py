from itertools import permutations

import pytest
from beside_sage import K, q, t
from helpers import printed_afresh
from sage.all import QQ, Compositions, IntegerVectors, QuasiSymmetricFunctions, dumps, loads

from sage_mlq import MultilineQueues, PairedMultilineQueues, asep_polynomial, macdonald_P, quasisymmetric_macdonald

QSym = QuasiSymmetricFunctions(K)


def test_worked_values():
    M, F = QSym.M(), QSym.F()
    assert quasisymmetric_macdonald([1, 2]) == M[1, 2] + (1 - t) * (1 + t + q * t) / (1 - q * t**2) * M[1, 1, 1]
    assert F(quasisymmetric_macdonald([2, 1], t=0)) == F[2, 1] + q * F[1, 1, 1]
    assert quasisymmetric_macdonald([]) == 1 and quasisymmetric_macdonald([1, 1], 1) == 0


@pytest.mark.parametrize("gamma", [gamma for size in range(1, 5) for gamma in Compositions(size)], ids=str)
def test_against_the_definition_and_the_queues(gamma):
    G = quasisymmetric_macdonald(gamma, 4)
    indices = [mu for mu in IntegerVectors(sum(gamma), 4) if [part for part in mu if part] == list(gamma)]
    assert G == sum(map(asep_polynomial, indices)) == quasisymmetric_macdonald(gamma).expand(4)
    assert quasisymmetric_macdonald(gamma, algorithm="queues") == quasisymmetric_macdonald(gamma)
    shape = sorted(gamma, reverse=True)
    assert PairedMultilineQueues(shape, 4).with_bottom_word(gamma).generating_function() == G
    queues = MultilineQueues(shape, 4).with_bottom_word(gamma)
    assert queues.generating_function(q=q) == quasisymmetric_macdonald(gamma, 4, q, 0)
    expected = [M for M in MultilineQueues(shape, 4) if [a for a in M.projection() if a] == list(gamma)]
    assert sorted(queues) == expected and queues.cardinality() == len(expected) and loads(dumps(queues)) == queues
    assert queues.rank(queues.last()) == len(expected) - 1


def test_at_zero_it_is_positive_in_the_quasisymmetric_schur_functions():
    QS = QSym.QS()
    assert QS(quasisymmetric_macdonald([1, 3], t=0)) == QS[1, 3] + q * QS[1, 1, 2] + q * QS[1, 2, 1]


@pytest.mark.parametrize("shape, q0, t0", [([11], q, 0), ([5, 4, 2], q, 0), ([4, 3, 3], q, t), ([5, 4, 3], 0, t)])
def test_many_zeros_fold(shape, q0, t0):
    total = sum(quasisymmetric_macdonald(gamma, None, K(q0), K(t0)) for gamma in set(permutations(shape)))
    assert total == QSym.M()(macdonald_P(shape, None, K(q0), K(t0)))


def test_a_larger_shape():
    total = sum(quasisymmetric_macdonald(gamma, q=2, t=3) for gamma in permutations([1, 4, 3]))
    assert total.to_symmetric_function() == macdonald_P([4, 3, 1], q=QQ(2), t=3)


@pytest.mark.parametrize("gamma", [[1, 0, 2], [-1]])
def test_a_part_must_be_positive(gamma):
    with pytest.raises(ValueError, match="part . of gamma must be at least 1"):
        quasisymmetric_macdonald(gamma)


def test_a_saved_function_keeps_its_coefficients_in_other_processes(tmp_path, monkeypatch):
    steps = [
        "f = 2 * quasisymmetric_macdonald([1, 2], q=2, t=3); save(f, sys.argv[1])",
        "f = load(sys.argv[1]); save(f + f.parent().zero(), sys.argv[1])",
        "f = load(sys.argv[1]); assert f == 2 * quasisymmetric_macdonald([1, 2], q=2, t=3)",
    ]
    for seed, step in enumerate(steps):
        monkeypatch.setenv("PYTHONHASHSEED", str(seed))
        script = f"{step}; print(f.coefficient(Composition([1, 1, 1])), f[Composition([1, 2])])"
        preamble = "import sys\nfrom sage.all import *\nfrom sage_mlq import *\n"
        assert printed_afresh(preamble, script, tmp_path / "f.sobj") == "40/17 2\n"

"""A run in factors gives what a grid gives, and reaches short answers that no grid could."""

import pytest
from beside_sage import K, Sym, q, s, t
from sage.all import QQ, prod

from sage_mlq import MacdonaldBases, TooLargeError, interpolation_macdonald, macdonald_P, nabla, nonsymmetric_macdonald
from sage_mlq._engine import factored, grids, values

P = MacdonaldBases(Sym).P()


def calls(q, t):
    bases = MacdonaldBases(Sym, q, t)
    for basis in (bases.P(), bases.Q(), bases.J(), bases.H(), bases.Ht(), bases.S()):
        yield lambda X=basis: (X[3, 1] / 6 + X[2, 2] * (2 + q**3) / (3 - t**2)) * X[2]
        yield lambda X=basis: X[3, 2].skew_by(s[2])
        yield lambda X=basis: X(s[2, 1])
    yield lambda: nabla(s[2, 1], -1, q, t)
    yield lambda: macdonald_P([4, 1], None, q, t)
    yield lambda: nonsymmetric_macdonald([0, 2, 1], q, t)
    yield lambda: interpolation_macdonald([0, 2], q, t)


def outcome(call):
    try:
        return call()
    except ValueError as error:
        return type(error)


@pytest.mark.parametrize("pair", [(q, t), (q, 0), (-1, t), (q, q**2), (2, QQ((1, 3))), (2, QQ((1, 2)))], ids=str)
def test_it_agrees_with_a_grid(pair, monkeypatch):
    pair = tuple(map(K, pair))
    monkeypatch.setattr(values, "LONGEST_TRIAL", 0)
    expected = list(map(outcome, calls(*pair)))
    monkeypatch.setattr(values, "LONGEST_TRIAL", 10**12)
    monkeypatch.setattr(grids.Grid, "steps", lambda *_: 10**13)
    monkeypatch.delattr(values, "_on_grid")
    assert list(map(outcome, calls(*pair))) == expected


@pytest.mark.parametrize("a, b", [(40, 20), (400, 200)])
def test_the_pieri_rule_in_a_high_degree(a, b):
    def column(*cells):
        return prod(
            (1 - q**arm * t ** (leg + 1)) * (1 - q ** (arm + 1) * t ** (leg - 1))
            / ((1 - q ** (arm + 1) * t**leg) * (1 - q**arm * t**leg))
            for arm, leg in cells
        )  # fmt: skip

    expected = {(a + 1, b): 1, (a, b + 1): column((a - b - 1, 1)), (a, b, 1): column((a - 1, 2), (b - 1, 1))}
    assert {tuple(shape): c for shape, c in P[a, b] * P[1]} == expected


def test_a_run_over_its_budget_leaves_the_answer_to_a_grid(monkeypatch):
    expected = P[24, 12] * P[1]
    monkeypatch.setattr(factored, "TERM_OF_RESULT", 10**10)
    assert P[24, 12] * P[1] == expected


def test_a_long_norm_is_refused_with_variables_and_answered_at_numbers():
    with pytest.raises(TooLargeError):
        P[300].scalar_qt(P[300])
    at_numbers = MacdonaldBases(Sym, 2, 3).P()[100]
    assert at_numbers.scalar_qt(at_numbers) == prod(QQ((1 - 2 ** (a + 1), 1 - 3 * 2**a)) for a in range(100))

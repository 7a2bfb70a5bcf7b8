from pathlib import Path

import pytest
from helpers import run_python
from sage.all import QQ

from sage_mlq import InfiniteASEP, verify, words
from sage_mlq._core.costs import preferring
from sage_mlq._particles.sums import bosonic_pair, counts, piles, windows
from sage_mlq._polynomials.symmetric import queue_sums
from sage_mlq._queues.single.classes import Queue, UniformQueue
from sage_mlq._verification import command, runner, yang_baxter, zero_range_line


def test_verify_in_parallel():
    assert verify(2, workers=2, quiet=True) == verify(2, quiet=True)


@pytest.mark.long
def test_the_main_job():
    as_with_dash_m = "import economies, runpy; runpy.run_module('sage_mlq', run_name='__main__')"
    done = run_python("-c", as_with_dash_m, "verify", cwd=Path(__file__).parents[1])
    assert done.returncode == 0, done.stdout + done.stderr[-2000:]
    assert done.stdout.startswith("identity") and done.stdout.endswith("identities hold up to degree 6.\n")
    assert done.stdout.count(" holds\n") == len(runner.IDENTITIES) and done.stderr == ""


def test_every_identity_has_cases():
    report = verify(2, quiet=True)
    assert report and all(cases for _, _, cases, _ in report.rows())
    assert report._repr_html_().count("<tr>") == 1 + len(report.rows())


def test_a_wrong_statistic_is_caught(monkeypatch, capsys):
    """The number of wraps agrees with the charge up to degree 2."""
    monkeypatch.setitem(queue_sums.STATISTICS, "charge", lambda M: sum(wraps for _, _, wraps in M.pairings()))
    assert command.main(["verify", "--degree", "4"]) == 1
    output = capsys.readouterr().out
    assert "the smallest failing input is q_whittaker([3], None, q, 'charge')" in output
    assert "sage_mlq: q^2*s[1, 1, 1] + 2*q*s[2, 1] + s[3]" in output
    assert "judge:    q^3*s[1, 1, 1] + (q^2+q)*s[2, 1] + s[3]" in output
    assert output.count("FAILS") == 1


@pytest.mark.parametrize(
    "owner, name, identity",
    [
        (Queue, "maj", "maj is the energy"),
        (UniformQueue, "energy", "maj is the energy"),
        (words, "charge", "q-Whittaker, 'collapse'"),
    ],
)
def test_other_faults_are_caught(monkeypatch, owner, name, identity):
    correct = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda value: min(correct(value), 1))
    monkeypatch.setattr(runner, "IDENTITIES", [each for each in runner.IDENTITIES if each.name == identity])
    assert identity in [row[0] for row in verify(3, quiet=True).failures()]


def test_a_broken_sage_is_named(monkeypatch, capsys):
    monkeypatch.setattr("sage.combinat.sf.macdonald.qt_kostka", lambda lam, mu: 0)
    assert command.main(["verify"]) == 2
    assert "passagemath-singular" in capsys.readouterr().err


def test_without_sage_the_import_says_what_to_install():
    done = run_python("-S", "-c", "import sys; sys.modules['sage'] = None; import sage_mlq")
    assert "ImportError: sage_mlq needs SageMath" in done.stderr and "[passagemath]" in done.stderr


@pytest.mark.parametrize("kind", ["go on", "take out", "put in", "carry on", "stronger", "weaker"])
def test_yang_baxter_needs_each_row_of_the_table(monkeypatch, kind):
    correct = windows.moves

    def kind_of(carried, out):
        if carried == windows.NOTHING:
            return "go on" if out == carried else "take out"
        return {windows.NOTHING: "put in", carried: "carry on"}.get(out, "stronger" if out > carried else "weaker")

    def spoiled(carried, box, rates, power):
        for out, left, weight in correct(carried, box, rates, power):
            yield out, left, weight + power(sum(box)) * (kind_of(carried, out) == kind)

    monkeypatch.setattr(runner, "IDENTITIES", yang_baxter.IDENTITIES)
    line = InfiniteASEP({1: 0.25, 2: 0.25, 3: 0.25}, 0.5)
    assert verify(0, quiet=True)
    with preferring("box by box"):
        before = line.joint_probability({0: 1, 1: 2, 3: 3, 4: 1})
        monkeypatch.setattr(windows, "moves", spoiled)
        assert not verify(0, quiet=True) and line.joint_probability({0: 1, 1: 2, 3: 3, 4: 1}) != before


@pytest.mark.parametrize(
    "owner, name, identities",
    [
        (counts.FiniteCounts, "_of_colour", ("windows", "the flow", "distant sites")),
        (bosonic_pair.ExactCovariances, "covariance", ("covariances",)),
        (piles, "chance_of_none", ("one site",)),
    ],
)
def test_faults_of_the_zero_range_line_are_caught(monkeypatch, owner, name, identities):
    correct = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: correct(*arguments) * QQ((99, 100)))
    chosen = [each for each in zero_range_line.IDENTITIES if each.name.startswith(identities)]
    monkeypatch.setattr(runner, "IDENTITIES", chosen)
    with preferring("box by box"):
        assert len(verify(2, quiet=True).failures()) == len(identities)

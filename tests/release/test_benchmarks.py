"""The tables of the benchmark treat both sides alike, and lose no cell."""

import os
import signal
from inspect import signature
from math import inf
from pathlib import Path
from runpy import run_path

import pytest

import sage_mlq

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


@pytest.fixture(scope="module")
def drop_in():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(BENCHMARKS)
        return run_path(str(BENCHMARKS / "drop_in.py"))


def side(runs):
    """Stand in for a call whose runs take the given times, and take each from the list."""

    def run(limit):
        seconds = runs.pop(0)
        return inf if seconds != "raises" and seconds > limit else seconds

    return run


@pytest.mark.parametrize("first", [(1, 1.2), (1.2, 1)])
def test_close_times_are_repeated_on_both_sides_whichever_is_ahead(drop_in, first):
    ours, sage = [first[0], 1, 9, 3, 2, 4], [first[1], 5, 1, 6, 7, 8]
    assert drop_in["times"](side(ours), side(sage)) == (3, 6)
    assert ours == sage == []


def test_a_side_that_raises_in_a_later_round_counts_as_raising(drop_in):
    assert drop_in["times"](side([1, 1, "raises", 1, 1, 1]), side([1] * 6)) == ("raises", 1)


@pytest.mark.parametrize(
    "own, peer, expected",
    [
        (1, 2, "we are faster"),
        (2, 1, "Sage is faster"),
        (0.001, 0.06, "we are faster"),
        (0.06, 0.001, "Sage is faster"),
        (0.001, 0.04, "both are quick"),
        (0.04, 0.001, "both are quick"),
        (100, 1, "Sage is faster"),
        (100, 100, "both are stopped"),
        ("raises", 1, "only we raise"),
        (0.001, "raises", "only Sage raises"),
        ("raises", "raises", "both raise"),
    ],
)
def test_other_cells_run_once_on_each_side(drop_in, own, peer, expected):
    ours, sage = [own], [peer]
    assert drop_in["outcome"](*drop_in["times"](side(ours), side(sage))) == expected
    assert ours == sage == []


def test_a_fork_tells_an_answer_from_an_error_a_crash_and_the_limit(drop_in):
    seconds_of = drop_in["seconds_of"]
    assert all(0 < seconds_of(lambda: sum(range(10**4)), 5) < 5 for _ in range(3))
    assert seconds_of(lambda: 1 / 0, 5) == "raises"
    assert seconds_of(lambda: os.kill(os.getpid(), signal.SIGKILL), 5) == "raises"
    assert seconds_of(lambda: sum(range(10**10)), 0.02) == inf


def test_a_lost_cell_or_an_error_of_ours_alone_fails_the_benchmark(drop_in, capsys):
    run = run_path(str(BENCHMARKS / "run.py"))
    pairs = {"won": (1, inf), "lost": (2, 1), "close": (1.1, 1), "ours": ("raises", 1), "Sage's": (1, "raises")}
    pairs["macdonald J, t = 1/q: refused"] = "raises", 1
    run["sum_up"](
        [{"cell": name, "ours": a, "sage": b, "outcome": drop_in["outcome"](a, b)} for name, (a, b) in pairs.items()]
    )
    assert run["faults"] == ["close", "lost", "ours", "macdonald J, t = 1/q: refused"]
    printed = capsys.readouterr().out
    assert "2  only we raise" in printed and "refused: ours raises, Sage 1 s" in printed
    assert "1  only Sage raises" in printed and "close: Sage is ahead in 1, by at most 100 ms" in printed


def test_the_table_of_special_values_has_every_formula_and_its_limits(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    special = run_path(str(BENCHMARKS / "special.py"))
    functions = (getattr(sage_mlq, name) for name in sage_mlq.__all__ if name.islower())
    formulas = {each.__name__ for each in functions if {"q", "t"} & set(signature(each).parameters)}
    # These only choose a ring, or multiply out a few powers.
    assert formulas - {call.partition("(")[0] for _, call in special["ROWS"]} == {
        "schur_polynomial",
        "interpolation_point",
    }
    limits = {cell: special["limits_of"](cell) for cell in special["VALUES"]}
    assert limits["t = 0"] == ["symbolic", "t = 2"] and limits["q = t = 0"] == ["symbolic", "q = t = 2"]
    assert limits["q = -1"] == limits["t = 1/q"] == ["symbolic"] and limits["q = 2"] == []

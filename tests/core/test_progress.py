import sys

import pytest
from helpers import printed
from sage.all import ZZ, SymmetricFunctions

from sage_mlq import ASEP, InfiniteASEP, InfiniteTAZRP, MultilineQueues, OpenASEP, nabla
from sage_mlq._core import progress
from sage_mlq._engine import grids
from sage_mlq._particles.sums import bosonic_pair, columns, line_pair, open_product, passes, ring_pair

s = SymmetricFunctions(ZZ).schur()


def make_each_run_long(monkeypatch, is_terminal=True):
    bar = progress._Bar
    monkeypatch.setattr(grids, "LONG_RUN", 0)
    monkeypatch.setattr(bar, "__init__", lambda self, **keys: bar.__base__.__init__(self, **{**keys, "delay": 0}))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_long_call_shows_progress_only_to_one_who_watches(is_terminal, monkeypatch, capsys):
    make_each_run_long(monkeypatch, is_terminal)
    nabla(s[3, 2])
    out, err = capsys.readouterr()
    assert not out and ("100%" in err if is_terminal else not err)


@pytest.mark.parametrize(
    "module, call",
    [
        (open_product, lambda: OpenASEP({1: 60}, 60, 0.3).densities()),
        (ring_pair, lambda: ASEP({2: 15, 1: 15}, 45, 0.3).correlation(1, 2, 1, 20)),
        (line_pair, lambda: InfiniteASEP({1: 0.3, 2: 0.3}, 0.3).correlation(1, 1, 0, 200)),
        (bosonic_pair, lambda: InfiniteTAZRP({1: 0.3, 2: 0.3}, 0.3).correlation(1, 1, 0, 20)),
        (passes, lambda: InfiniteTAZRP({1: 0.1, 2: 0.1, 3: 0.1}, 0.3).probability([3, 2, 1])),
        (columns, lambda: InfiniteASEP({1: 0.3, 2: 0.3, 3: 0.3}, 0.3).n(9).joint_probability({0: 1, 20: 2, 40: 3})),
    ],
)
def test_a_long_route_in_balls_shows_its_progress(module, call, monkeypatch, capsys):
    make_each_run_long(monkeypatch)
    call()
    assert not capsys.readouterr().err
    monkeypatch.setattr(module, "LONG", 0)
    call()
    assert "100%" in capsys.readouterr().err


def test_one_option_hides_every_bar(monkeypatch, capsys):
    make_each_run_long(monkeypatch)
    MultilineQueues.options.progress = False
    nabla(s[3, 2])
    MultilineQueues([2], 2).map_reduce(lambda queue: 1, max, progress=True)
    assert not capsys.readouterr().err


@pytest.mark.parametrize("workers, wanted", [(None, False), (2, False), (2, True)])
def test_a_sweep_hides_the_bars_inside_it(workers, wanted, monkeypatch, capfd):
    make_each_run_long(monkeypatch)
    MultilineQueues([1], 2).map_reduce(lambda queue: len(nabla(s[3, 2])), max, workers=workers, progress=wanted)
    err = capfd.readouterr().err
    assert "step" not in err and ("queues" in err) == wanted and MultilineQueues.options.progress()


def test_a_sweep_makes_no_lock_between_processes():
    script = """
        for means in ({}, {"progress": True}, {"workers": 2}):
            MultilineQueues([2], 3).map_reduce(lambda queue: 1, max, **means)
        multiprocessing.set_start_method("spawn")
        print(hasattr(tqdm.std.TqdmDefaultWriteLock, "mp_lock"))
    """
    assert printed("import multiprocessing, tqdm\nfrom sage_mlq import *\n", script) == "False\n"

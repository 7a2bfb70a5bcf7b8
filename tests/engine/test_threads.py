import os

import pytest
from helpers import printed, printed_afresh
from sage.all import QQ, ZZ, SymmetricFunctions

from sage_mlq import MacdonaldBases, MultilineQueues, delta_operator, macdonald_P, nabla, nonsymmetric_macdonald
from sage_mlq._core import cores
from sage_mlq._engine import factors, grids, values
from sage_mlq._engine.plans import Bounds
from sage_mlq._engine.points import Point
from sage_mlq._kernels.modular import circuits

Sym = SymmetricFunctions(QQ["q,t"].fraction_field())
q, t = Sym.base_ring().gens()
s = Sym.schur()
CALLS = [
    lambda: nabla(s[4, 2, 1]),
    lambda: nabla(s[4, 2, 1], q=2, t=QQ((1, 2))),
    lambda: nabla(s[4, 2, 1], q=q, t=1 / q),
    lambda: nabla(10**12 * s[4, 2, 1] + s[7], 3),
    lambda: delta_operator(s[2, 1], s[4, 2, 1]),
    lambda: MacdonaldBases(Sym).Ht()(s[3, 2, 1]),
    lambda: macdonald_P([4, 2, 1]),
    lambda: nonsymmetric_macdonald([2, 0, 3, 1]),
]


@pytest.mark.parametrize("call", CALLS, ids=range(len(CALLS)))
def test_the_value_does_not_depend_on_the_threads(call, monkeypatch):
    monkeypatch.setattr(grids, "STEPS_FOR_A_THREAD", 1)
    monkeypatch.setattr(grids, "MANY_TERMS", 1)
    found = []
    for count in (1, 2, 7):
        MultilineQueues.options.threads = count
        found.append(call())
    assert found[0] == found[1] == found[2]


@pytest.mark.parametrize("factor, is_kept", [(1, True), (2**30 - 35, False), (1 + (2**30 - 35) * q**9, False)])
def test_a_result_from_the_first_primes_is_kept_only_if_the_last_one_agrees(factor, is_kept, monkeypatch):
    """Multiples of the first prime look small modulo that prime alone."""
    plan = circuits.Plan(10**6)
    polynomials = [ZZ["q,t"](factor * (1 - q * t) ** k) for k in range(1, 6)]
    outputs = [plan.polynomial(factors.terms_of(polynomial)) for polynomial in polynomials]
    kept = []
    confirmed = values._Drafts.confirmed
    monkeypatch.setattr(values._Drafts, "confirmed", lambda *given: kept.append(confirmed(*given)) or dict(kept[0]))
    monkeypatch.setattr(grids, "STEPS_FOR_A_THREAD", 1)
    monkeypatch.setattr(grids, "MANY_TERMS", 1)
    MultilineQueues.options.threads = 2
    found = values.values(plan, outputs, Bounds(14, 5, 2**40), Point(q, t), [factors.Denominator(-3)] * 5)
    assert found == [polynomial / -3 for polynomial in polynomials] and len(kept[0]) == 5 * is_kept


@pytest.fixture
def asked(monkeypatch):
    """The number of threads of each run."""
    asked = []
    run = grids.Coefficients
    monkeypatch.setattr(
        grids, "Coefficients", lambda *given, **keys: asked.append(keys["threads"]) or run(*given, **keys)
    )
    return asked


def test_only_a_long_job_asks_for_threads(asked):
    MultilineQueues.options.threads = 2
    macdonald_P([3, 2])
    assert set(asked) == {1}
    nabla(s[7, 5])
    assert max(asked) == 2


def test_each_thread_counts_in_the_limit_on_memory(asked, monkeypatch):
    monkeypatch.setattr(grids, "STEPS_FOR_A_THREAD", 1)
    MultilineQueues.options.threads = 64
    expected = nabla(s[5, 3])
    assert max(asked) == 64
    asked.clear()
    MultilineQueues.options.max_coefficients = 10**6
    assert nabla(s[5, 3]) == expected and asked[-1] < 16


@pytest.mark.parametrize(
    "variables, expected",
    [
        ({}, 6),
        ({"SAGE_NUM_THREADS": "1", "SAGE_NUM_THREADS_PARALLEL": "4"}, 4),
        ({"SAGE_NUM_THREADS": "1", "SAGE_NUM_THREADS_PARALLEL": "1"}, 1),
        ({"SAGE_NUM_THREADS": "1"}, 1),
        ({"SAGE_NUM_THREADS": "3", "SAGE_NUM_THREADS_PARALLEL": "5"}, 3),
        ({"SAGE_NUM_THREADS": "0"}, 6),
        ({"SAGE_NUM_THREADS": "many"}, 6),
    ],
)
def test_the_usual_number_of_threads(variables, expected, monkeypatch):
    monkeypatch.setattr(os, "environ", variables)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(6), raising=False)
    assert cores.usual_threads() == expected


def test_a_forked_worker_takes_one_thread_unless_the_user_has_chosen():
    script = """
        @parallel(2)
        def threads(_):
            return MultilineQueues.options.threads()

        print(MultilineQueues.options.threads(), [value for _, value in threads([1, 2])])
        MultilineQueues.options.threads = 3
        print([value for _, value in threads([1, 2])])
    """
    preamble = "import os\nfrom sage.all import *\nos.environ['SAGE_NUM_THREADS'] = '3'\nfrom sage_mlq import *\n"
    assert printed_afresh(preamble, script) == "3 [1, 1]\n[3, 3]\n"


def test_the_import_takes_a_request_to_choose():
    preamble = "import os\nos.environ['SAGE_NUM_THREADS'] = '0'\nfrom sage_mlq import *\n"
    assert int(printed_afresh(preamble, "print(MultilineQueues.options.threads())")) >= 1


@pytest.mark.parametrize("value", [0, -1, 1.5, True, "2"])
def test_the_number_of_threads_is_checked(value):
    with pytest.raises(ValueError, match="threads"):
        MultilineQueues.options.threads = value


def test_a_worker_of_a_sweep_has_one_thread():
    MultilineQueues.options.threads = 4
    assert MultilineQueues([2], 3).map_reduce(lambda M: MultilineQueues.options.threads(), max, workers=2) == 1
    assert MultilineQueues.options.threads() == 4


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux lists them")
def test_no_thread_outlives_its_call():
    script = """
        e = SymmetricFunctions(ZZ).e()
        MultilineQueues.options.threads = 3
        expected = nabla(e[6])
        before = len(os.listdir("/proc/self/task"))
        nabla(e[10])
        try:
            alarm(1)
            nabla(e[18])
        except AlarmInterrupt:
            print(len(os.listdir("/proc/self/task")) == before, flush=True)
        if not os.fork():
            os._exit(int(nabla(e[10]).degree() != 10))
        print(os.wait()[1], nabla(e[6]) == expected)
    """
    assert printed("import os\nfrom sage.all import *\nfrom sage_mlq import *\n", script) == "True\n0 True\n"

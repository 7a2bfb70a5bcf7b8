"""Ctrl-C and ``alarm``. Each test has a process of its own, with a second thread as in a Jupyter kernel."""

import pytest
from helpers import printed

PREAMBLE = """
import faulthandler, gc, os, signal, threading
from random import Random
from sage.all import *
from sage_mlq import *
from sage_mlq._core.interrupts import interruptible

faulthandler.dump_traceback_later(240, exit=True)
Sym = SymmetricFunctions(QQ["q"])
W, s = QWhittakerBasis(Sym), Sym.s()
bases = MacdonaldBases(SymmetricFunctions(QQ["q,t"].fraction_field()))
schur, half = bases.symmetric_function_ring().s(), QQ((1, 2))
E = NonsymmetricMacdonaldBasis(PolynomialRing(QQ["q,t"].fraction_field(), 5, "x"))

def interrupted(call, delay):
    try:
        try:
            alarm(delay)
            eval(call)
        finally:
            cancel_alarm()
    except AlarmInterrupt:
        return True
    return False

def is_sound():
    same = q_whittaker([3, 2]) == q_whittaker([3, 2], algorithm="charge")
    return gc.isenabled() and same and W(q_whittaker([4, 1], q=W.q)) == W[4, 1]
"""

LONG_CALLS = """
q_whittaker([50])
kostka_foulkes(range(14, 0, -1), [1] * 105)
q_whittaker([60, 40, 20], 6)
MultilineQueues([11], 11).generating_function()
TwistedBosonicMultilineQueues([1, 2] * 5, 5).generating_function()
MultilineQueues([10], 10).map_reduce(str, max, workers=2)
tall.straighten()
tall.collapse()
TASEP([2] * 5 + [1] * 5, 20).stationary_distribution()
TASEP(range(50, 0, -1), 5 * 10**7).random_state()
macdonald_P([5, 4, 3, 2, 1], 7, algorithm='queues')
ASEP(range(10), 10, 2).stationary_distribution()
TASEP(range(14), 14).probability(range(13, -1, -1))
macdonald_P([9, 7, 5, 2])
modified_macdonald([7, 6, 5, 4, 3, 2])
W(s[28])
E[2, 0, 3, 1, 2] * E[0, 2, 0, 1, 3]
nabla(schur[11, 8])
theta_operator(schur[3, 2], schur[5, 4])
bases.Ht()(schur[9, 6, 4])
bases.P()[7, 5, 3, 1] * bases.P()[5, 3, 2]
interpolation_macdonald([2, 0, 4, 1, 3, 2])
interpolation_asep_polynomial([2, 0, 4, 1, 3], algorithm='queues')
OpenTASEP([4, 3, 2, 1], 8).stationary_distribution()
OpenTASEP([1] * 2000, 2000, half, 3).densities()
TASEP(range(10), 10, {k: k for k in range(1, 10)}).stationary_distribution()
TASEP(range(24), 24).joint_probability({1: 6, 2: 12, 3: 18})
InterpolationPushTASEP(range(7), 7, half, range(100, 107)).stationary_distribution()
TypeCMultilineQueues([3, 2, 1], 7).generating_function()
quasisymmetric_macdonald([2, 6, 4, 3])
OpenASEP({1: 150}, 200, half, 1, 2, 3, 4).densities()
TAZRP({2: 20, 1: 20}, 40, t=half).correlation(2, 1, 1, 20)
OpenASEP({1: 300}, 600, 0.3).densities()
ASEP({2: 300, 1: 300}, 900, 0.3).correlation(1, 2, 1, 450)
InfiniteASEP({k: 0.2 for k in range(5)}, 0.3).n(digits=5).joint_probability({0: 1, 40: 2, 80: 3, 120: 4})
InfiniteASEP({k: half**3 for k in range(8)}, half).joint_probability({0: 1, 12: 3, 24: 5})
InfiniteTAZRP(dict.fromkeys(range(1, 5), half**3), half).joint_probability({0: [4, 2], 2: [3]})
InfiniteTAZRP({1: half**10, 2: half}, half).correlation(2, 1, 0, 10**5)
InfiniteTAZRP(dict.fromkeys(range(1, 1000), half**10), half).random_state(10**6)
InfiniteASEP({k: half**10 for k in range(1024)}, half).random_state(10**6)
""".split("\n")[1:-1]

# One of each public family. Each takes some hundredths of a second.
SHORT_CALLS = """
q_whittaker([18], q=half)
modified_hall_littlewood([5, 3, 2], 4)
hall_littlewood_P([9, 5, 2])
hall_littlewood_Qp([2] * 9)
kostka_foulkes([[9, 7, 4, 2], [3, 1]], [2] * 9)
kostka_macdonald([7, 5, 3], [5, 4, 3, 2, 1])
macdonald_P([6, 3, 2])
macdonald_P([5, 3], q=0.95, t=0.9)
macdonald_P([3, 2], q=RIF(0.9), t=RIF(0.8))
modified_macdonald([5, 4, 2, 1])
nonsymmetric_macdonald([2, 0, 3, 1, 2])
asep_polynomial([0, 2, 1, 3], algorithm='queues')
key_expansion([1, 0, 5, 3, 2])
interpolation_macdonald([2, 0, 3, 1])
interpolation_macdonald_P([3, 2, 1], 4)
W[5, 4, 2] * W[4, 3, 2]
bases.P()[3, 2] * bases.P()[2, 2]
HallLittlewoodBases(bases.symmetric_function_ring()).Qp()(schur[6, 4, 3])
E[1, 0, 1, 0, 0] * E[0, 1, 0, 0, 1]
nabla(schur[4, 2, 1])
delta_operator(schur[2], schur[4, 3])
theta_operator(schur[2], schur[3, 1])
MultilineQueues([4, 3, 2, 1], 7).generating_function()
TASEP(range(8), 8).stationary_distribution()
TASEP(range(100), 100).correlation(66, 33, 1, 51)
TASEP(range(6), 6, {k: k for k in range(1, 6)}).current(2)
ASEP(range(9), 9, half).joint_probability({1: 2, 2: 4, 3: 7})
ASEP(range(5), 5, polygen(QQ)).stationary_distribution()
PushTASEP([1], 2000, half).current(1)
quasisymmetric_macdonald([1, 3, 2])
InfiniteASEP({k: half**3 for k in range(8)}, half).probability(range(6))
OpenASEP({1: 50}, 50, half, 1, 2, 3, 4).densities()
OpenASEP({1: 30}, 60, half, 1, 2, 3, 4).densities()
OpenASEP({1: 200}, 200, 0.3, 1, 2, 3, 4).densities()
nonsymmetric_macdonald([1, -1, 2, 0, 1])
PushTASEP([2, 1], 12, half).current(1)
TAZRP([2] * 20 + [1] * 20, 20, range(1, 21), half).density(1)
OpenTASEP([1] * 100, 100, half, 3).densities()
OpenTASEP([2, 1], 5, half, 3).stationary_distribution()
InterpolationPushTASEP(range(5), 5, half, range(100, 105)).current(2)
""".split("\n")[1:-1]


def script(text):
    return printed(PREAMBLE, text).splitlines()


def test_interrupts_leave_later_calls_correct():
    text = f"""
        tall = TwistedMultilineQueue([[1]] * 10**5 + [[1, 2]] * 10**5)
        for call in {LONG_CALLS!r}:
            print(call, interrupted(call, 0.3), is_sound())
    """
    assert script(text) == [f"{call} True True" for call in LONG_CALLS]


def test_many_interrupts_amid_small_polynomials_leave_the_heap_whole():
    """Only some interrupts land inside ``malloc``, so it takes many to show that none jumps out of it."""
    text = """
        print({interrupted("W(s[28])", 0.02 + k / 2000) and is_sound() for k in range(150)})
    """
    assert script(text) == ["{True}"]


@pytest.mark.parametrize("half", [0, 1])
def test_random_interrupts_of_every_family(half):
    """The moments are seeded shares of the time that the call has just taken."""
    calls = SHORT_CALLS[half::2]
    text = f"""
        rng, stopped = Random(0), 0
        for call in {calls!r}:
            expected = str(eval(call))
            start = walltime()
            eval(call)
            seconds = walltime(start)
            stopped += sum(interrupted(call, 0.0005 + seconds * rng.random()) for _ in range(20))
            print(call, str(eval(call)) == expected, is_sound())
        print(stopped > 5 * {len(calls)})
    """
    assert script(text) == [*(f"{call} True True" for call in calls), "True"]


def test_no_interrupt_lands_in_the_python_part_of_an_operation_of_sage():
    """Many of these come as Sage converts a fraction for Singular, where an exception would crash the process."""
    text = """
        ring = PolynomialRing(QQ["q,t"].fraction_field(), 2, "x")
        q, t = ring.base_ring().gens()
        terms = {(1, 0): q / (1 - t), (0, 1): t / (1 - q)}
        @interruptible
        def work(delay):
            alarm(delay)
            while True:
                results.append(ring(terms))
        expected, results = ring(terms), []
        stopped = sum(interrupted(f"work({0.001 + k / 10**5})", 60) for k in range(300))
        print(stopped, all(result == expected for result in results))
    """
    assert script(text) == ["300 True"]


def test_a_long_operation_in_the_python_code_of_sage_is_stopped():
    text = """
        print(interrupted("interruptible(lambda: Partitions(200).list())()", 0.1), is_sound())
    """
    assert script(text) == ["True True"]


def test_work_in_one_long_operation_is_stopped_or_refused():
    text = """
        for call in (
            "q_whittaker([14], q=(1 + polygen(QQ)) ** 1500)",
            "kostka_foulkes([range(20, 0, -1), range(19, 0, -1)], [1] * 20)",
        ):
            faulthandler.dump_traceback_later(20, exit=True)  # a guard against hanging, not a measurement
            try:
                interrupted(call, 0.5)
            except TooLargeError:
                pass
            print(is_sound())
    """
    assert script(text) == ["True", "True"]


@pytest.mark.parametrize("name, raised", [("SIGINT", "KeyboardInterrupt"), ("SIGALRM", "AlarmInterrupt")])
def test_a_signal_waits_only_within_our_calls(name, raised):
    text = f"""
        import subprocess
        def run(guard, operation, *arguments):
            def work():
                # No bytecode runs between the operation and the storing of its result.
                results.extend(map(operation, arguments))
                sender.wait()
                sleep(60)
            results = []
            sender = subprocess.Popen(["sh", "-c", f"sleep 0.02; kill -{{int(signal.{name})}} {{os.getpid()}}"])
            try:
                guard(work)()
            except KeyboardInterrupt as error:
                print(type(error).__name__, len(results))
        hopeless = next_prime(10**90) * next_prime(10**91)
        for _ in range(2):
            run(interruptible, Integer.factorial, Integer(10**6))
            run(lambda work: work, pari.factor, hopeless)
        run(interruptible, pari.factor, hopeless)
    """
    assert script(text) == [f"{raised} {finished}" for finished in (1, 0, 1, 0, 0)]


def test_an_interrupt_while_workers_are_forked():
    text = """
        import multiprocessing
        P = MultilineQueues([2], 3)
        def in_sages_way(M):
            try:
                alarm(0.1)
                pari.factor(next_prime(10**90) * next_prime(10**91))
            except AlarmInterrupt:
                return 1
        print(P.map_reduce(in_sages_way, operator.add, workers=2))
        os.register_at_fork(after_in_parent=lambda: signal.raise_signal(signal.SIGALRM))
        print(interrupted("P.map_reduce(str, max, workers=2)", 60), multiprocessing.active_children())
    """
    assert script(text) == ["9", "True []"]


def test_the_users_own_handlers_and_threads_are_left_alone():
    text = """
        for number in (signal.SIGINT, signal.SIGALRM):
            W(s[3])
            signal.signal(number, lambda *_: print("mine"))
            interruptible(lambda: signal.raise_signal(number))()
            signal.raise_signal(number)
        thread = threading.Thread(target=interruptible(lambda: print("thread")))
        thread.start()
        thread.join()
    """
    assert script(text) == ["mine"] * 4 + ["thread"]


def test_an_interrupt_leaves_no_collections_for_later():
    """Were Sage 9.5 the last to hold the interrupt, each integer in its frames would cost a full collection."""
    text = """
        hopeless = next_prime(10**90) * next_prime(10**91)
        def work(wait):
            integers = [Integer(k) ** 9 for k in range(20)]
            alarm(0.01)
            wait()
        collections = []
        gc.disable()
        gc.callbacks.append(lambda phase, _: collections.append(phase))
        for wait in (lambda: sleep(60), lambda: pari.factor(hopeless)):
            try:
                interruptible(work)(wait)
            except AlarmInterrupt:
                pass
            collections.clear()
            print(Integer(3) ** 2, len(collections))
    """
    assert script(text) == ["9 0", "9 0"]


def test_an_alarm_while_another_thread_is_busy_outside_the_interpreter():
    """PARI works on its own stack. Sage's jump out of FLINT can land in ``malloc``, and then leaves its lock held."""
    text = """
        import hashlib
        def busy():
            while True:
                hashlib.pbkdf2_hmac("sha256", b"a", b"b", 10**9)
        threading.Thread(target=busy, daemon=True).start()
        hopeless = next_prime(10**90) * next_prime(10**91)
        call = "interruptible(pari.factor)(hopeless)"
        print({interrupted(call, 0.05) and is_sound() for _ in range(8)}, flush=True)
        os._exit(0)
    """
    assert script(text) == ["{True}"]


def test_an_interrupt_is_not_lost_to_a_later_signal():
    text = """
        import ctypes
        signal.signal(signal.SIGALRM, lambda *_: print("alarm"))
        send = getattr(ctypes.PyDLL(None), "raise")
        try:
            interruptible(lambda: list(map(send, (signal.SIGINT, signal.SIGALRM))) and sleep(5))()
        except KeyboardInterrupt:
            print("interrupt")
    """
    assert "interrupt" in script(text)


def test_the_timer_of_another_library_goes_on():
    text = """
        import ctypes
        libc = ctypes.CDLL(None)
        libc.signal.argtypes = ctypes.c_int, ctypes.c_void_p
        libc.signal(signal.SIGVTALRM, ctypes.cast(libc.getpid, ctypes.c_void_p))
        signal.setitimer(signal.ITIMER_VIRTUAL, 1000)
        print(interrupted("interruptible(lambda: sleep(5))()", 0.1), signal.getitimer(signal.ITIMER_VIRTUAL)[0] > 900)
    """
    assert script(text) == ["True True"]

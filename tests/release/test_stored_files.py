import importlib
import operator
import pickle
import pickletools
import shutil
import subprocess
import sys

import pytest
import sage.all
import stored
from sage.all import dumps, loads

import sage_mlq
from sage_mlq._particles import plots

RELEASES = sorted(path for path in stored.FIXTURES.iterdir() if path.is_dir())


@pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)
def test_stored_pickles_load(folder):
    def load(name):
        return pickle.loads((folder / f"{name}.pickle").read_bytes())

    for loaded, expected in zip(load("plain"), stored.plain_objects()):
        assert loaded == expected and type(loaded) is type(expected) and repr(loaded) == repr(expected)
    assert load("sage") == stored.sage_objects()
    assert load("picture") == sage_mlq.MultilineQueue("1 2 | 3").picture()
    if folder.name >= "1.4":
        for loaded, expected in zip(load("since-1.4"), stored.objects_since_1_4(), strict=True):
            assert loaded == expected and type(loaded) is type(expected) and repr(loaded) == repr(expected)
    assert folder.name < "1.3" or load("since-1.3") == stored.objects_since_1_3()
    assert folder.name < "1.2" or load("since-1.2") == stored.objects_since_1_2()
    assert folder.name.startswith("1.0") or load("newer") == stored.objects_since_1_1()


def weight(M, ring):
    if not isinstance(M, sage_mlq.TypeCMultilineQueue):
        return M.monomial()
    return ring.base_ring().gen() ** M.energy() * sage.all.prod(map(pow, ring.gens(), M.content()))


@pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)
def test_stored_checkpoints_resume(folder, tmp_path):
    for k, queues in enumerate(stored.half_swept()[: {"1.0": 6, "1.1": 10, "1.2": 11, "1.3": 12}.get(folder.name[:3])]):
        seen = []

        def rows(M, seen=seen):
            seen.append(M)
            return [M.rows()]

        path = shutil.copy(folder / f"rows-{k}.checkpoint", tmp_path)
        assert queues.map_reduce(rows, operator.add, checkpoint=path, checkpoint_key="rows") == [
            M.rows() for M in queues
        ]
        assert seen == queues[len(queues) // 2 :]
        path = shutil.copy(folder / f"counts-{k}.checkpoint", tmp_path)
        resumed = queues.generating_function(checkpoint=path, checkpoint_key="counts")
        assert resumed == sum(weight(M, resumed.parent()) for M in queues)


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the stored digest is of Python 3.11's bytecode")
@pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)
def test_a_stored_digest_still_names_its_function(folder, tmp_path):
    assert 2 * stored.digested_sweep(shutil.copy(folder / "digested.checkpoint", tmp_path)) == 15


def test_pickles_name_only_public_constructors():
    public = {f"sage_mlq {name}" for name in sage_mlq.__all__} | {"sage_mlq.words Bracketing"}

    def named(value):
        return {argument for op, argument, _ in pickletools.genops(pickle.dumps(value, 2)) if op.name == "GLOBAL"}

    for value in [*stored.plain_objects(), sage_mlq.MultilineQueue("1").picture()]:
        assert loads(dumps(value)) == value
        assert {name for name in named(value) if name.startswith("sage")} <= public
    newer = stored.objects_since_1_1() + stored.objects_since_1_2() + stored.objects_since_1_3()
    for value in stored.sage_objects() + newer + stored.objects_since_1_4():
        assert loads(dumps(value)) == value
        assert {name for name in named(value) if name.startswith("sage_mlq")} <= public


@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2", "1.3", "1.4"])
def test_unbound_methods_in_stored_pickles(release):
    stored_methods = pickle.loads((stored.FIXTURES / f"{release}-methods.pickle").read_bytes())
    assert len(stored_methods) > 400
    for name, method in stored_methods.items():
        current = operator.attrgetter(name)(sage_mlq)
        assert getattr(method, "__func__", method) is getattr(current, "__func__", current), name


def test_unbound_methods_pickle():
    for name, method in stored.callables().items():
        if not hasattr(method, "__self__"):  # an older Sage cannot pickle class methods
            assert pickle.loads(pickle.dumps(method)) is method, name


def test_a_stored_plot_finds_the_class_of_its_dots():
    assert pickle.loads(b"csage_mlq._particles.charts\n_Dots\n.") is plots._Dots


@pytest.mark.parametrize("name", ["sage_mlq.queue", "sage_mlq.queues._other", "sage_mlq._methods.Parent", "_methods"])
def test_a_name_that_no_release_had_is_not_found(name):
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module(name)


def test_importing_the_package_invents_no_module():
    script = """
import sys, sage_mlq
print([name for name, module in sys.modules.items() if "sage_mlq" in name and "__file__" not in vars(module)])
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[]\n"

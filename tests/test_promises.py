"""What released programs and stored files rely on, and the shape of the package."""

import ast
import operator
import pickle
import pickletools
import shutil
import sys
from pathlib import Path

import pytest
import stored
from sage.all import dumps, loads
from sage.misc.sageinspect import sage_getsource

import sage_mlq

RELEASES = sorted(path for path in stored.FIXTURES.iterdir() if path.is_dir())
PACKAGE = Path(sage_mlq.__file__).parent


def test_public_names_and_signatures():
    assert stored.api() == set((stored.FIXTURES / "api.txt").read_text().splitlines())


def test_every_public_name_has_examples():
    assert [name for name, value in stored.public_members() if "EXAMPLES::" not in (value.__doc__ or "")] == []


@pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)
def test_stored_pickles_load(folder):
    def load(name):
        return pickle.loads((folder / f"{name}.pickle").read_bytes())

    for loaded, expected in zip(load("plain"), stored.plain_objects()):
        assert loaded == expected and type(loaded) is type(expected) and repr(loaded) == repr(expected)
    assert load("sage") == stored.sage_objects()
    assert load("picture").svg().count("<circle") == 3


@pytest.mark.parametrize("folder", RELEASES, ids=lambda path: path.name)
def test_stored_checkpoints_resume(folder, tmp_path):
    for k, queues in enumerate(stored.half_swept()):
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
        assert queues.generating_function(checkpoint=path, checkpoint_key="counts") == sum(M.monomial() for M in queues)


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
    for value in stored.sage_objects():
        assert loads(dumps(value)) == value
        assert {name for name in named(value) if name.startswith("sage_mlq")} <= public


LAYERS = [
    "_kernels",
    "_",
    "words",
    "bijections",
    "display",
    "sweeps",
    "queues",
    "formulas",
    "particles",
    "verification",
]


def layer(name):
    return LAYERS.index(name if name in LAYERS else "_")


def test_imports_run_one_way_and_only_the_checks_ask_the_judges():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        if parts[0] in ("__init__", "__main__"):
            continue
        for node in ast.walk(ast.parse(path.read_text())):
            if not isinstance(node, (ast.Import, ast.ImportFrom)):
                continue
            module, names = getattr(node, "module", None), [alias.name for alias in node.names]
            if getattr(node, "level", 0) == len(parts):
                assert all(layer(name.split(".")[0]) <= layer(parts[0]) for name in ([module] if module else names)), (
                    path
                )
            elif not getattr(node, "level", 0) and names != ["AugmentedLatticeDiagramFilling"]:
                judges = ("macdonald", "hall_littlewood", "kfpoly") if parts[0] != "verification" else ()
                assert not any(judge in (module or names[0]) for judge in (*judges, "symfn")), path
    for path in (PACKAGE / "_kernels").glob("*.p[yx]*"):
        assert "from sage" not in path.read_text() and "import sage" not in path.read_text()


def test_the_picture_of_the_readme_is_current():
    drawn = sage_mlq.MultilineQueue("1 2 3 4 | 1 3 5 6 | 2 3 | 3 5").picture().svg()
    assert (Path(__file__).parent.parent / "doc" / "queue.svg").read_text() == drawn


def test_sage_finds_the_source_of_a_public_class():
    assert sage_getsource(sage_mlq.MultilineQueue).startswith("class MultilineQueue(")

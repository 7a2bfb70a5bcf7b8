import ast
import re
from pathlib import Path

import stored

import sage_mlq

RELEASES = sorted(path for path in stored.FIXTURES.iterdir() if path.is_dir())
PACKAGE = Path(sage_mlq.__file__).parent


# Each folder imports only from those before it. The same holds inside two of them.
LAYERS = "_kernels _core _engine words _sweeps _queues _polynomials _particles _verification _release".split()
INNER_LAYERS = {
    "_queues": "rows pictures single sets type_c".split(),
    "_polynomials": "symmetric conversion operators bases nonsymmetric quasisymmetric coefficients".split(),
}


def imports_that_run(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, (ast.Import, ast.ImportFrom)):
            yield child
        elif not (isinstance(child, ast.If) and ast.unparse(child.test) == "TYPE_CHECKING"):
            yield from imports_that_run(child)


def test_imports_run_one_way_and_only_the_checks_ask_the_judges():
    upwards = []
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        if parts[0] in ("__init__", "__main__"):
            continue
        for node in imports_that_run(ast.parse(path.read_text())):
            module, names = getattr(node, "module", None), [alias.name for alias in node.names]
            if getattr(node, "level", 0) == len(parts):
                assert not any(name.startswith("_") for name in names), path
                if LAYERS.index((module or names[0]).split(".")[0]) > LAYERS.index(parts[0]):
                    upwards.append((parts, names))
            elif getattr(node, "level", 0) == len(parts) - 1 > 0 and parts[0] in INNER_LAYERS:
                order = INNER_LAYERS[parts[0]]
                if order.index((module or names[0]).split(".")[0]) > order.index(parts[1]):
                    upwards.append((parts, names))
            elif not getattr(node, "level", 0) and names != ["AugmentedLatticeDiagramFilling"]:
                judges = ("macdonald", "hall_littlewood", "kfpoly") if parts[0] != "_verification" else ()
                assert not any(judge in (module or names[0]) for judge in (*judges, "symfn")), path
    assert upwards == [(("_queues", "single", "making"), ["queue_set"])]
    for path in (PACKAGE / "_kernels").rglob("*.p[yx][xd]"):
        assert "from sage" not in path.read_text() and "import sage" not in path.read_text()


def test_the_map_of_the_code_has_the_layers_in_order():
    text = (PACKAGE.parent / "doc" / "code.rst").read_text()
    assert [name for name in re.findall(r"^``(\w+)``  ", text, re.MULTILINE) if name in LAYERS] == LAYERS

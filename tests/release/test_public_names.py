import inspect
import re
import sys
from pathlib import Path

import pytest
import sage.all
import stored
from sage.misc.sageinspect import sage_getsource

import sage_mlq

RELEASES = sorted(path for path in stored.FIXTURES.iterdir() if path.is_dir())
PACKAGE = Path(sage_mlq.__file__).parent


def test_public_names_and_signatures():
    assert stored.api() == set((stored.FIXTURES / "api.txt").read_text().splitlines())


@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2", "1.3", "1.4"])
def test_released_signatures_only_gain_defaults(release):
    def parameters(line):
        return line.partition("(")[2].removesuffix(")").split(", ")

    current = {line.partition("(")[0]: parameters(line) for line in stored.api()}
    for line in (stored.FIXTURES / f"{release}-api.txt").read_text().splitlines():
        old, new = parameters(line), current[line.partition("(")[0]]
        assert len(new) >= len(old) and all(was in (now, now.partition("=")[0]) for was, now in zip(old, new)), line
        assert all("=" in added or added.startswith("**") for added in new[len(old) :]), line


def test_star_import_hides_nothing_of_sage():
    assert not set(sage_mlq.__all__) & set(vars(sage.all))


def test_every_public_name_has_examples():
    assert [name for name, value in stored.public_members() if "EXAMPLES::" not in (value.__doc__ or "")] == []


def test_every_public_name_with_arguments_lists_its_input():
    def has_arguments(name, value):
        return not name.endswith("Error") and set(inspect.signature(value).parameters) - {"self"}

    members = stored.public_members()
    assert [name for name, value in members if has_arguments(name, value) and "INPUT:" not in value.__doc__] == []


def test_every_public_name_is_in_the_reference():
    pages = "".join(path.read_text() for path in (PACKAGE.parent / "doc" / "reference").glob("*.rst"))
    assert [name for name in sage_mlq.__all__ if not re.search(rf"\.\. auto\w+:: {name}\b", pages)] == []


def test_sage_finds_the_source_of_a_public_class():
    assert sage_getsource(sage_mlq.MultilineQueue).startswith("class MultilineQueue(")
    assert "def maj(" in sage_getsource(sage_mlq.MultilineQueue("1").maj)


def test_signatures_name_real_types():
    def is_vague(annotation):
        return re.search(r"\bAny\b", str(annotation)) is not None

    assert [
        name for name, value in stored.public_members() if is_vague(getattr(value, "__annotations__", {}).get("return"))
    ] == []


@pytest.mark.parametrize("name", sage_mlq.__all__)
def test_python_finds_the_source_of_each_public_name(name):
    assert re.search(rf"^(class|def) {name}\b", inspect.getsource(getattr(sage_mlq, name)), re.MULTILINE)


def test_each_method_names_the_module_that_defines_it():
    for name, method in stored.callables().items():
        if not isinstance(method, type):
            source = inspect.unwrap(getattr(method, "__func__", method)).__code__.co_filename
            assert sys.modules[method.__module__].__file__ == source, name


@pytest.mark.parametrize(
    "call, name",
    [
        (lambda: sage_mlq.OpenTASEP([1], 2).density(), "density"),
        (lambda: sage_mlq.MultilineQueues([1], 2).map(), "map"),
        (lambda: sage_mlq.MacdonaldBases(), "MacdonaldBases"),
    ],
)
def test_an_error_names_no_private_class_and_no_other_public_one(call, name):
    with pytest.raises(TypeError, match=rf"^{name}\(\) missing"):
        call()

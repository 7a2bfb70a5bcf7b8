"""
Digests of what a function computes, and of what it returned, which are the same in the next process.

Checkpoints hold these, so a released digest never changes: a better one gets a new name in ``DIGESTS``.
"""

import dis
import functools
import hashlib
import inspect
import operator
import re
import sys
import sysconfig
import types
from collections.abc import Callable, Iterator, Mapping, Set
from typing import Any

from sage.combinat.posets.posets import FinitePoset
from sage.graphs.generic_graph import GenericGraph
from sage.interfaces.interface import Interface, InterfaceElement
from sage.misc.cachefunc import CachedMethod
from sage.misc.lazy_import import LazyImport
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import CachedRepresentation

from .transport import cached_parts

# Text that describes a value, or the values that determine it.
Description = list[Any] | str

_LIBRARIES = ("site-packages", "dist-packages", sysconfig.get_path("stdlib"))


def _is_library(module: str | None) -> bool:
    """Library code goes by its name alone, so that an upgrade does not orphan a checkpoint."""
    if module in (None, "__main__"):
        return False
    if str(module).split(".")[0] in ("sage", "sage_mlq", *sys.builtin_module_names):
        return True
    file = getattr(sys.modules.get(str(module)), "__file__", None) or ""
    return any(place in file for place in _LIBRARIES)


def _names(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _names(constant)


def _global_names(code: types.CodeType) -> Iterator[str]:
    """Unlike ``co_names``, leave out the names of attributes."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _global_names(constant)


def _function(value: types.FunctionType, globals_of: Callable[[types.CodeType], Iterator[str]]) -> list[object]:
    if value.__globals__.get("__name__", "").startswith("sage_mlq."):
        # A public function has the same digest whatever it is wrapped in.
        value = inspect.unwrap(value)
    cells = []
    for cell in value.__closure__ or ():
        try:
            cells.append(cell.cell_contents)
        except ValueError:
            cells.append(None)
    if _is_library(value.__globals__.get("__name__")):
        return [value.__name__, cells]
    names = sorted(set(_names(value.__code__)))
    used = {name: value.__globals__[name] for name in sorted(set(globals_of(value.__code__)) & set(value.__globals__))}
    for module in [m for m in (*used.values(), *cells) if type(m) is types.ModuleType]:
        if not _is_library(module.__name__):
            used.update({f"{module.__name__}.{name}": vars(module)[name] for name in names if name in vars(module)})
    return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]


def _outline(value: Any) -> Description:
    """The description of release 1.0, which the present one refines."""
    if isinstance(value, int):
        return hex(value)
    if isinstance(value, types.FunctionType):
        return _function(value, _names)
    if isinstance(value, types.CodeType):
        return [value.co_code, value.co_consts, value.co_names]
    if isinstance(value, types.ModuleType):
        return value.__name__
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, (types.MethodType, types.BuiltinMethodType)):
        return [value.__self__, getattr(value, "__func__", value.__name__)]
    if isinstance(value, type):
        if _is_library(value.__module__):
            return value.__name__
        return [
            value.__bases__,
            {k: v for k, v in vars(value).items() if callable(v) or not k.startswith("_")},
        ]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, Set):
        return sorted(_digest(_outline, member) for member in value)
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, Element):
        return [repr(value.parent()), value.rows() if hasattr(value, "rows") else str(value)]
    for wrapped in ("__wrapped__", "f") if callable(value) and not isinstance(value, SageObject) else ():
        if isinstance(getattr(value, wrapped, None), types.FunctionType):
            return [getattr(value, wrapped)]
    if hasattr(value, "tolist"):
        return [value.tolist()]
    if not _is_library(type(value).__module__):
        slots = getattr(type(value), "__slots__", ())
        return [type(value), getattr(value, "__dict__", None), [getattr(value, slot, None) for slot in slots]]
    return re.sub(r" at 0x[0-9a-f]+", "", repr(value))


def _structure(value: Any) -> Description | None:
    """Describe the objects of Sage and of this package that say too little in print, or answer to any name."""
    if isinstance(value, (Interface, InterfaceElement)):
        return repr(value)
    if isinstance(value, FinitePoset):
        return [set(value), set(map(tuple, value.cover_relations()))]
    if isinstance(value, GenericGraph):
        return [value.is_directed(), set(value), sorted(map(_text, value.edge_iterator()))]
    # Our own objects pickle as a public constructor and its arguments, which no release changes.
    ours = type(value).__module__.split(".")[0] == "sage_mlq"
    if ours and isinstance(value, SageObject) and isinstance(type(value).__reduce__, types.FunctionType):
        return list(value.__reduce__())
    if isinstance(value, operator.methodcaller):
        return list(value.__reduce__())
    if isinstance(value, types.SimpleNamespace):
        return [vars(value)]
    return None


def _in_full(value: Any) -> Description:
    if isinstance(value, types.FunctionType):
        return _function(value, _global_names)
    if isinstance(value, types.CodeType):
        arguments = value.co_argcount + value.co_kwonlyargcount
        handlers = getattr(value, "co_exceptiontable", b"")
        return [*_outline(value), value.co_varnames[:arguments], value.co_argcount, handlers]
    if isinstance(value, type):
        if _is_library(value.__module__):
            return value.__name__
        # The rest is Python's own bookkeeping, which changes when an instance is pickled, for example.
        members = vars(value).items()
        return [value.__bases__, {k: v for k, v in members if callable(v) or not k.startswith(("__", "_abc_"))}]
    if isinstance(value, property):
        return [value.fget, value.fset, value.fdel]
    if isinstance(value, (classmethod, staticmethod)):
        return [value.__func__]
    if isinstance(value, (functools.cached_property, functools.partialmethod)):
        return [value.func, getattr(value, "args", None), getattr(value, "keywords", None)]
    if isinstance(value, CachedMethod):
        return list(cached_parts(value))
    if isinstance(value, Set):
        return sorted(_digest(_in_full, member) for member in value)
    if (structure := _structure(value)) is not None:
        return structure
    if isinstance(value, CachedRepresentation) and _is_library(type(value).__module__):
        return [_outline(value), getattr(value, "_reduction", ())[1:]]
    return _outline(value)


def _without_annotations(value: Any) -> Description:
    """From Python 3.14 on, annotations are a function, whose closure holds all that Python notes in the class."""
    if isinstance(value, Set):
        return sorted(_digest(_without_annotations, member) for member in value)
    description = _in_full(value)
    if isinstance(value, type) and isinstance(description, list):
        bases, members = description
        return [bases, {name: member for name, member in members.items() if not name.startswith("__annotat")}]
    if isinstance(value, types.FunctionType) and value.__name__ == "__annotate__":
        return value.__name__
    return description


def _digest(describe: Callable[[object], Description], root: object) -> str:
    digest = hashlib.sha256()
    # Holding each visited value keeps its id from being reused.
    visited: dict[int, tuple[int, object]] = {}
    pending: list[Any] = [root]
    while pending:
        value = pending.pop()
        if type(value) is LazyImport:
            value = value._get_object()
        parts = f"visit {visited[id(value)][0]}" if id(value) in visited else describe(value)
        if isinstance(parts, list):
            # Whether equal tuples are one object is an accident, and no cycle runs through them alone.
            if not isinstance(value, (tuple, frozenset, Element, types.CodeType)):
                visited[id(value)] = (len(visited), value)
            pending += parts
            parts = str(len(parts))
        # A compiled function may become a Python one in the next release of its library.
        label = "callable" if callable(value) else type(value).__name__
        digest.update(f"{label}:{len(parts)}:{parts};".encode(errors="backslashreplace"))
    return digest.hexdigest()


# For a function: its code, defaults, closure and the globals that it names.
DIGESTS = {
    "code": functools.partial(_digest, _outline),
    "code2": functools.partial(_digest, _in_full),
    "code3": functools.partial(_digest, _without_annotations),
}
NEWEST = "code3"


def _text(value: object) -> str:
    """Equal results may differ in the order of a dictionary, in what they share, and in the copy of a class."""
    if isinstance(value, (int, Integer)):
        return hex(value)
    if isinstance(value, (list, tuple)):
        return f"[{','.join(map(_text, value))}]"
    if isinstance(value, (Mapping, Set)):
        return f"{{{','.join(sorted(map(_text, value.items() if isinstance(value, Mapping) else value)))}}}"
    if isinstance(value, (type, types.FunctionType)):
        return value.__name__
    parts = _structure(value) or _outline(value)
    return parts if isinstance(parts, str) else _text(parts)


def result_digest(result: object) -> str:
    try:
        text = _text(result)
    except RecursionError:
        text = type(result).__name__
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()

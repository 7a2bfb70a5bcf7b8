"""A digest of what a function computes, which is the same in the next process."""

import functools
import hashlib
import re
import sys
import sysconfig
import types
from collections.abc import Iterator, Mapping, Set
from typing import Any

from sage.misc.lazy_import import LazyImport
from sage.structure.element import Element
from sage.structure.sage_object import SageObject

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


def _function(value: types.FunctionType) -> list[Any]:
    cells = []
    for cell in value.__closure__ or ():
        try:
            cells.append(cell.cell_contents)
        except ValueError:
            cells.append(None)
    if _is_library(value.__globals__.get("__name__")):
        return [value.__name__, cells]
    names = sorted(set(_names(value.__code__)))
    used = {name: value.__globals__[name] for name in names if name in value.__globals__}
    for module in [m for m in (*used.values(), *cells) if type(m) is types.ModuleType]:
        if not _is_library(module.__name__):
            used.update({f"{module.__name__}.{name}": vars(module)[name] for name in names if name in vars(module)})
    return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]


def _parts(value: Any) -> list[Any] | str:
    """Return text that describes a value, or the values that determine it."""
    if isinstance(value, int):
        return hex(value)
    if isinstance(value, types.FunctionType):
        return _function(value)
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
        return sorted(map(fingerprint, value))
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


def fingerprint(root: Any) -> str:
    """Digest a value; for a function, its code, defaults, closure and the globals that it names."""
    digest = hashlib.sha256()
    # Holding each visited value keeps its id from being reused.
    visited: dict[int, tuple[int, Any]] = {}
    pending = [root]
    while pending:
        value = pending.pop()
        if type(value) is LazyImport:
            value = value._get_object()
        parts = f"visit {visited[id(value)][0]}" if id(value) in visited else _parts(value)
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

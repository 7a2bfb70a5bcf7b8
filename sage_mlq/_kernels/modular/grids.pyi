from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar, overload

from .circuits import Plan

_Value = TypeVar("_Value")
_Lifted = TypeVar("_Lifted")
_Axis = int | Sequence[tuple[int, int]]

PORTABLE: int
AVX2: int
AVX512: int

class Coefficients:
    modulus: int
    replaced: int
    def __init__(
        self,
        plan: Plan,
        outputs: Iterable[int],
        q_axis: _Axis,
        t_axis: _Axis,
        primes: Sequence[int],
        scale: int = 1,
        vectors: int = ...,
        *,
        curve: tuple[tuple[int, int], tuple[int, int], tuple[int, int, int] | None] | None = None,
        mirror: Sequence[int] | None = None,
        threads: int = 1,
        report: Callable[[float], object] | None = None,
    ) -> None: ...
    def absorb(self, other: Coefficients) -> None: ...
    def is_settled(self, index: int) -> bool: ...
    def cancel(self, index: int, divisors: Iterable[tuple[Sequence[tuple[int, int, int]], int]]) -> tuple[int, ...]: ...
    def terms(self, index: int, sign: int = 1) -> tuple[list[int], list[int]]: ...
    def integers(self, index: int) -> list[int]: ...

@overload
def evaluate(plan: Plan, outputs: Iterable[int], q: _Value, t: _Value, one: _Value) -> list[_Value]: ...
@overload
def evaluate(
    plan: Plan, outputs: Iterable[int], q: _Value, t: _Value, one: _Value, lift: Callable[[_Value], _Lifted]
) -> list[_Lifted]: ...

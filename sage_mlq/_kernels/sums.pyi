from collections.abc import Sequence

from . import Row

class Tally:
    def __init__(self, sizes: Sequence[int], n: int, kind: int, twisted: bool) -> None: ...
    def terms(self) -> tuple[list[Row], list[list[int]], list[int]]: ...

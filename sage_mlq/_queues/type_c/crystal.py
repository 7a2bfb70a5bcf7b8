"""The Kirillov-Reshetikhin crystals of type C on plain rows. As a tensor product, a queue has its top row first."""

from functools import lru_cache

from sage.structure.element import Element
from sage.structure.parent import Parent

from ..._kernels.kinds import Rows
from ..rows.crystal_maps import factors_of
from ..rows.ranking.signed_rows import ordered

# The row and the letter of a ball.
Ball = tuple[int, int]


def _lowered(n: int, i: int) -> dict[int, int]:
    """Return what the operator f_i makes of each letter that it can move."""
    if i in (0, n):
        return {-1: 1} if i == 0 else {n: -n}
    return {i: i + 1, -i - 1: -i}


def unmatched(rows: Rows, n: int, i: int) -> tuple[list[Ball], list[Ball]]:
    """Return the letters that e_i and f_i can move, with the next one last."""
    lowered = _lowered(n, i)
    raisable: list[Ball] = []
    lowerable: list[Ball] = []
    for r in reversed(range(len(rows))):
        for letter in reversed(rows[r]):
            if letter in lowered.values():
                raisable.append((r, letter))
            elif letter in lowered and raisable:
                raisable.pop()
            elif letter in lowered:
                lowerable.append((r, letter))
    return raisable[::-1], lowerable


def move(rows: Rows, n: int, i: int, is_raising: bool) -> Rows | None:
    movable = unmatched(rows, n, i)[0 if is_raising else 1]
    if not movable:
        return None
    r, letter = movable[-1]
    images = {image: source for source, image in _lowered(n, i).items()} if is_raising else _lowered(n, i)
    return (*rows[:r], ordered([images[letter] if other == letter else other for other in rows[r]]), *rows[r + 1 :])


@lru_cache(maxsize=64)
def _tensor_product(n: int, sizes: tuple[int, ...]) -> Parent:
    from sage.combinat.crystals import catalog

    factors = [catalog.KirillovReshetikhin(["C", n, 1], size, 1) for size in sizes]
    return catalog.TensorProduct(*(factors or [catalog.KirillovReshetikhin(["C", n, 1], 1, 0)]))


def to_crystal(rows: Rows, n: int) -> Element:
    product = _tensor_product(n, tuple(map(len, reversed(rows))))
    if not rows:
        return product.an_element()
    # Sage reads a column from its last letter to its first.
    return product(*(crystal(*reversed(row)) for crystal, row in zip(product.crystals, reversed(rows))))


def from_crystal(element: Element) -> tuple[list[list[int]], int]:
    rows = []
    for crystal, letters in factors_of(element, "C"):
        if crystal.s() != 1:
            raise ValueError(f"the crystal has a factor B^{{{crystal.r()},{crystal.s()}}}, but a row is B^{{k,1}}")
        rows.append(letters)
    return rows[::-1], int(element.cartan_type().rank()) - 1

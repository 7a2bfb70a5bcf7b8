"""The Kirillov-Reshetikhin crystals of type C on plain rows. As a tensor product, a queue has its top row first."""

from sage.structure.element import Element

from ..._kernels.kinds import Rows
from ..rows.crystal_maps import element_of, factors_of, tensor_product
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


def to_crystal(rows: Rows, n: int) -> Element:
    product = tensor_product("C", n, tuple((len(row), 1) for row in reversed(rows)))
    if not rows:
        return product.an_element()
    # Sage reads a column from its last letter to its first.
    return element_of(product, (crystal(*reversed(row)) for crystal, row in zip(product.crystals, reversed(rows))))


def from_crystal(element: Element) -> tuple[list[list[int]], int]:
    rows = []
    for crystal, letters in factors_of(element, "C"):
        if crystal.s() != 1:
            raise ValueError(f"the crystal has a factor B^{{{crystal.r()},{crystal.s()}}}, but a row is B^{{k,1}}")
        rows.append(letters)
    return rows[::-1], int(element.cartan_type().rank()) - 1

"""The crystal operators on columns, and Sage's tensor products of Kirillov-Reshetikhin crystals."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain

from sage.structure.element import Element
from sage.structure.element_wrapper import ElementWrapper
from sage.structure.parent import Parent

from ..._core.costs import afford
from ..._core.input.checks import brief
from ..._core.partitions import sort
from ..._core.types import Parts
from ..._kernels.kinds import RIGHT, Kind, Row, Rows
from ..._kernels.queues import brackets
from . import row_maps, tableau_maps


def _turned(rows: Rows, column: int) -> list[int]:
    """Return the row that a column becomes after a quarter turn."""
    return [depth for depth, row in enumerate(reversed(rows), 1) for _ in range(row.count(column))]


def string_lengths(rows: Rows, n: int, kind: Kind, i: int) -> tuple[int, int]:
    """Return epsilon and phi. The index 0 treats column 1 as following column n."""
    _, closing, opening = brackets.bracket(_turned(rows, i or n), _turned(rows, i + 1), kind.opposite)
    return len(opening), len(closing)


def move(rows: Rows, n: int, kind: Kind, i: int, count: int) -> Rows | None:
    """Apply e_i for ``count`` 1 and f_i for -1: a drop or a lift in the queue turned on its side."""
    left, right = i or n, i + 1
    _, closing, opening = brackets.bracket(_turned(rows, left), _turned(rows, right), kind.opposite)
    movable, source, target = (opening[:1], right, left) if count > 0 else (closing[-1:], left, right)
    if not movable:
        return None
    r = len(rows) - movable[0]
    balls = list(rows[r])
    balls[balls.index(source)] = target
    return (*rows[:r], tuple(sorted(balls)), *rows[r + 1 :])


def _is_trivial(size: int, n: int, kind: Kind) -> bool:
    return size == 0 or (kind.fermionic and size == n)


def _factor_order(rows: Sequence[Row], kind: Kind) -> list[Row]:
    """Only with the bottom row first do Sage's operators commute with right-pairing bosonic drops."""
    return list(rows if kind is RIGHT else reversed(rows))


@lru_cache(maxsize=64)
def tensor_product(letter: str, rank: int, rectangles: tuple[tuple[int, int], ...]) -> Parent:
    """Return the product of the crystals B^{r,s} of an affine type. With no factors, it has one element."""
    from sage.combinat.crystals import catalog

    # Sage writes out the Cartan matrix.
    afford(words=10 * rank**2, advice="Use e, f and energy_function of the queue")
    return catalog.TensorProduct(*(catalog.KirillovReshetikhin([letter, rank, 1], *B) for B in rectangles or [(1, 0)]))


# Sage is slow to make and to read the element of one row, and many queues share each row.
@lru_cache(maxsize=1024)
def _factor(crystal: Parent, row: Row, is_column: bool) -> Element:
    return crystal(rows=[[column] for column in row] if is_column else [list(row)])


def _entries(element: Element) -> Rows:
    return tuple(tuple(int(getattr(entry, "value", entry)) for entry in line) for line in element.to_tableau())


@lru_cache(maxsize=1024)
def _letters(crystal: Parent, factor: Element) -> Parts:
    """The crystal is part of the key, since equal factors of two crystals need not have equal letters."""
    return tuple(chain.from_iterable(_entries(factor)))


def element_of(product: Parent, factors: Iterable[Element]) -> Element:
    """Calling the product would reverse the factors if the user has chosen Kashiwara's convention."""
    return product.element_class(product, list(factors))


def joined(elements: Sequence[Element]) -> Element:
    """Return the tensor product of elements of tensor products."""
    from sage.combinat.crystals import catalog

    factors = [factor for element in elements for factor in element if factor.parent().s()] or list(elements[0])
    return element_of(catalog.TensorProduct(*(factor.parent() for factor in factors)), factors)


def rigged_configuration(element: Element) -> Element:
    from sage.combinat.rigged_configurations.tensor_product_kr_tableaux import (
        TensorProductOfKirillovReshetikhinTableaux,
    )

    rectangles = [(crystal.r(), crystal.s()) for crystal in element.parent().crystals]
    tableaux = TensorProductOfKirillovReshetikhinTableaux(element.cartan_type(), rectangles)
    return tableaux(element).to_rigged_configuration()


def to_crystal(rows: Rows, n: int, kind: Kind) -> Element:
    factors = [row for row in _factor_order(rows, kind) if not _is_trivial(len(row), n, kind)]
    product = tensor_product("A", n - 1, tuple((len(row), 1) if kind.fermionic else (1, len(row)) for row in factors))
    if not factors:
        return product.an_element()
    return element_of(
        product, (_factor(crystal, row, kind.fermionic) for crystal, row in zip(product.crystals, factors))
    )


def is_crystal_element(value: object) -> bool:
    return hasattr(value, "cartan_type") and hasattr(value, "epsilon")


def unwrapped(value: object) -> object:
    """Return the queue in any of Sage's wrappers, or else the element that a subcrystal of the same type wraps."""
    inner = value
    while isinstance(inner, ElementWrapper):
        inner = inner.value
    if hasattr(inner, "_letters"):
        return inner
    while isinstance(value, ElementWrapper) and hasattr(value.parent(), "_ambient"):
        if value.cartan_type() != value.value.cartan_type():
            break
        value = value.value
    return value


def tableau_of(element: Element, letter: str) -> tuple[Rows, int] | None:
    """Return the rows and the rank of an element of ``crystals.Tableaux``, or ``None`` for anything else."""
    from sage.combinat.crystals.tensor_product import CrystalOfTableaux

    element = unwrapped(element)
    if not (is_crystal_element(element) and isinstance(element.parent(), CrystalOfTableaux)):
        return None
    if element.cartan_type().type() != letter:
        raise ValueError(f"the tableau has type {element.cartan_type()}, and this queue needs type {letter}")
    return _entries(element), int(element.cartan_type().rank())


def factors_of(element: Element, letter: str) -> Iterator[tuple[Parent, list[int]]]:
    """Yield each Kirillov-Reshetikhin crystal in a tensor product of this type, with the letters of its element."""
    if not is_crystal_element(element):
        raise TypeError(f"{brief(element)} is not an element of a crystal")
    element = unwrapped(element)
    if hasattr(element, "to_tensor_product_of_kirillov_reshetikhin_tableaux"):
        element = element.to_tensor_product_of_kirillov_reshetikhin_tableaux()
    cartan_type = element.cartan_type()
    if cartan_type.type() != letter or not cartan_type.is_affine() or not cartan_type.is_untwisted_affine():
        raise ValueError(f"the crystal has type {cartan_type}, and a queue needs affine type {letter}, or a tableau")
    pending = [element]
    while pending:
        factor = pending.pop()
        crystal = factor.parent()
        if hasattr(crystal, "crystals"):
            pending += reversed(list(factor))
        elif not (hasattr(crystal, "r") and hasattr(crystal, "s") and hasattr(factor, "to_tableau")):
            raise ValueError(f"{crystal} is not a Kirillov-Reshetikhin crystal")
        elif crystal.s():
            yield crystal, list(_letters(crystal, factor))


def from_crystal(element: Element, kind: Kind, row_sizes: Parts | None) -> tuple[Rows, int]:
    """Return the rows and n. ``row_sizes`` says where the rows go that have no factor."""
    if found := tableau_of(element, "A"):
        straight = tableau_maps.from_tableau(found[0], kind)
        if row_sizes is not None and sort(row_sizes) != row_maps.sizes(straight):
            raise ValueError(
                f"the tableau gives the row sizes {list(row_maps.sizes(straight))}, which do not fit {list(row_sizes)}"
            )
        return straight if row_sizes is None else row_maps.twist(straight, row_sizes, kind), found[1] + 1
    factors = []
    for crystal, letters in factors_of(element, "A"):
        if (crystal.s() if kind.fermionic else crystal.r()) != 1:
            wanted = "a fermionic row is B^{k,1}" if kind.fermionic else "a bosonic row is B^{1,k}"
            raise ValueError(f"the crystal has a factor B^{{{crystal.r()},{crystal.s()}}}, but {wanted}")
        factors.append(tuple(sorted(letters)))
    n = int(element.cartan_type().rank())
    rows = _factor_order(factors, kind)
    if row_sizes is None:
        return tuple(rows), n
    rows = [row for row in rows if not _is_trivial(len(row), n, kind)]
    if [len(row) for row in rows] != [size for size in row_sizes if not _is_trivial(size, n, kind)]:
        raise ValueError(
            f"the factors give the row sizes {[len(row) for row in rows]}, which do not fit {list(row_sizes)}"
        )
    given = iter(rows)
    return tuple(tuple(range(1, s + 1)) if _is_trivial(s, n, kind) else next(given) for s in row_sizes), n

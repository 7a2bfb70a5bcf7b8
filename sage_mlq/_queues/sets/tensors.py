"""A category for the sets that are crystals, through which Sage's tensor products of them get an energy."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from sage.categories.category import Category
from sage.categories.category_singleton import Category_singleton
from sage.categories.finite_crystals import FiniteCrystals
from sage.categories.regular_crystals import RegularCrystals
from sage.categories.tensor import TensorProductsCategory
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..._core.input.parameters import read_q
from ..._core.options import refuse_above
from ..._core.types import Parts, Scalar
from ..._kernels.kinds import RIGHT
from ..._sweeps.sums import polynomial_of
from ..rows import crystal_maps, energy
from ..single.crystal_operators import check_algorithm

# The last factors of a highest weight element, and the lengths of their strings of f_i.
Tail = tuple[list[Any], list[int]]


def _queues(element: Any) -> Iterator[Any]:
    """A factor may itself be a tensor product."""
    if hasattr(element, "_stack"):
        yield element
    else:
        for factor in element:
            yield from _queues(factor)


def _stack(element: Element) -> energy.Stack | None:
    """Return the rows of all factors, unless some are fermionic and some bosonic."""
    stacks = [queue._stack() for queue in _queues(element)]
    return energy.joined(stacks) if len({stack.kind for stack in stacks}) == 1 else None


def _letters(element: Element) -> Parts:
    return tuple(sorted(letter for queue in _queues(element) for letter in queue._letters()))


def _in_sage(element: Element) -> Element:
    return crystal_maps.joined([queue.to_crystal() for queue in _queues(element)])


def _with_heads(crystal: Parent, tails: list[Tail], indices: list[int]) -> list[Tail]:
    """Put each element in front of each tail whose strings have room for it."""
    heads = crystal.list()
    refuse_above("max_list", len(tails) * len(heads), "pairs of factors", "Use fewer columns or shorter rows")
    strings = [(b, [b.epsilon(i) for i in indices], [b.phi(i) for i in indices]) for b in heads]
    return [
        ([head, *tail], [own - e + f for own, e, f in zip(room, epsilons, phis)])
        for tail, room in tails
        for head, epsilons, phis in strings
        if all(e <= own for own, e in zip(room, epsilons))
    ]


def _with_factor(crystal: Any, tails: list[Tail], indices: list[int]) -> list[Tail]:
    """A set of queues is far larger than its sets of rows, so it joins one row at a time."""
    if not hasattr(crystal, "_whole"):
        return _with_heads(crystal, tails, indices)
    sizes, *others = crystal._data()
    # The factors have the top row first, except for bosons that pair right.
    order = 1 if RIGHT in others else -1
    for size in sizes[::-order]:
        tails = _with_heads(crystal._unique((size,), *others, None, False, False), tails, indices)
    found = []
    for factors, room in tails:
        queue = crystal._wrap(tuple(row._rows[0] for row in factors[: len(sizes)])[::order])
        if queue in crystal:
            found.append(([queue, *factors[len(sizes) :]], room))
    return found


class QueueCrystals(Category_singleton):
    """The sets of queues that are crystals."""

    def super_categories(self) -> list[Category]:
        return [RegularCrystals(), FiniteCrystals()]

    def additional_structure(self) -> None:
        """The morphisms are those of crystals."""

    class TensorProducts(TensorProductsCategory):
        class ParentMethods:
            def classically_highest_weight_vectors(self: Any) -> tuple[Element, ...]:
                """
                Return the elements that no `e_i` with `i > 0` moves. Each ends in such an element of fewer factors.

                EXAMPLES::

                    sage: from sage_mlq import MultilineQueues
                    sage: P = MultilineQueues([2], 2)
                    sage: len(crystals.TensorProduct(P, P).classically_highest_weight_vectors())
                    6
                """
                indices = [i for i in self.index_set() if i]
                tails: list[Tail] = [([], [0] * len(indices))]
                # Under Kashiwara's convention, the elements hold their factors in the reverse order of the crystals.
                for crystal in self.crystals if self.options.convention == "Kashiwara" else reversed(self.crystals):
                    tails = _with_factor(crystal, tails, indices)
                return tuple(crystal_maps.element_of(self, factors) for factors, _ in tails)

            def one_dimensional_configuration_sum(
                self: Any, q: Scalar | None = None, group_components: bool = True
            ) -> IndexedFreeModuleElement:
                """
                Return the sum of `q^{D(b)} e^{wt(b)}`, as :meth:`MultilineQueues.one_dimensional_configuration_sum`.

                EXAMPLES::

                    sage: from sage_mlq import MultilineQueues
                    sage: P = MultilineQueues([1], 2)
                    sage: total = crystals.TensorProduct(P, P).one_dimensional_configuration_sum()
                    sage: total == MultilineQueues([2], 2).one_dimensional_configuration_sum()
                    True
                """
                if not self.cartan_type().is_affine():
                    raise ValueError("a product of classical crystals has no such sum; use character()")
                refuse_above("max_serial", self.cardinality(), "queues", "Use fewer factors")
                variable = QQ["q"].gen() if q is None else read_q(q)
                counts = Counter((_letters(b), int(b.energy_function())) for b in self)
                first = self
                while hasattr(first, "crystals"):
                    first = first.crystals[0]
                return first._by_weight(polynomial_of(counts, first._terms(), variable, None, True))

        class ElementMethods:
            def energy_function(self: Any, algorithm: str | None = None) -> Integer:
                """
                Return Sage's energy of the tensor product of all rows. The last queue lies at the bottom.

                EXAMPLES::

                    sage: from sage_mlq import MultilineQueue, MultilineQueues
                    sage: top, bottom = MultilineQueues([1], 3), MultilineQueues([1, 1], 3)
                    sage: crystals.TensorProduct(top, bottom)(top("3"), bottom("1 2")).energy_function()
                    1
                """
                check_algorithm(algorithm)
                if (stack := _stack(self)) is None:
                    return Integer(energy.mixed_energy([queue._stack() for queue in _queues(self)]))
                return Integer(energy.energy(stack))

            def affine_grading(self: Any) -> Integer:
                """
                Return Sage's affine grading of the tensor product of all rows.

                EXAMPLES::

                    sage: from sage_mlq import MultilineQueues
                    sage: P = MultilineQueues([1], 2)
                    sage: [b.affine_grading() for b in crystals.TensorProduct(P, P)]
                    [1, 1, 0, 1]
                """
                stack = _stack(self)
                return Integer(_in_sage(self).affine_grading() if stack is None else energy.affine_grading(stack))

            def to_rigged_configuration(self: Any) -> Element:
                """
                Return Sage's rigged configuration of the tensor product of all rows.

                EXAMPLES::

                    sage: from sage_mlq import MultilineQueue, MultilineQueues
                    sage: P = MultilineQueues([1], 2)
                    sage: MultilineQueue.from_crystal(tensor([P, P])(P("2"), P("1")).to_rigged_configuration())
                    MultilineQueue([[1], [2]], n=2)
                """
                return crystal_maps.rigged_configuration(_in_sage(self))

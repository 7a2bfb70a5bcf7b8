"""The stationary multispecies ASEP on the integers."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.input.approximations import is_exact
from ..._core.input.maps import into
from ..._core.input.parameters import scalar
from ..._core.input.signs import is_proven_zero, sign_of
from ..._core.types import Scalar
from ..._kernels.kinds import FERMIONIC, Kind
from ..._queues.pictures import windows
from .. import arrays
from ..line import Line
from ..rates import joined_rates
from ..reading import Reader
from ..solvers.infinite_line import InfiniteLine


def _scaled_to_one(densities: dict[int, RingElement], floats: Collection[int], bits: int) -> dict[int, RingElement]:
    """Floats that have to add up to 1 may miss it by their last bits. One factor mends that, and keeps their digits."""
    missing = 1 - sum(densities.values())
    of_floats = sum(densities[label] for label in floats)
    slack = of_floats * min(2 * len(densities), 2 ** (bits - 1)) / 2**bits
    if (0 in densities or sign_of(missing) == -1) and sign_of(slack + missing) == sign_of(slack - missing) == 1:
        return {label: own + own * missing / of_floats * (label in floats) for label, own in densities.items()}
    return densities


class InfiniteASEP(Line[Integer]):
    """
    The stationary multispecies ASEP on the integers, with a given density of each label.

    A larger label swaps with a smaller one on its **left** at rate 1, and on its **right** at rate ``t``. Sites are any
    integers, and the law is the same after a shift. It is that of multiline queues with independent cells, and that of
    the speed process, cut into intervals.

    See :doc:`/infinite`. The rule for a window and the start of a sample are :doc:`proved in the manual </line_proof>`.

    INPUT:

    - ``densities`` -- a dictionary from positive labels to densities, exact or floats; what is left over has the
      label 0
    - ``t`` -- a rate that is not negative, exact or a :doc:`float </decimals>`; a symbolic one stands for a value up
      to 1 (default: 0)

    ALGORITHM: A matrix product for three labels, and a vertex model for more. See :doc:`/routes`.

    REFERENCES: [FM2007]_; [Mar2020]_; [AAV2011]_; [BW2018]_

    EXAMPLES::

        sage: from sage_mlq import InfiniteASEP
        sage: X = InfiniteASEP({1: 1/3, 2: 1/3}, 1/2); X
        InfiniteASEP with the densities {0: 1/3, 1: 1/3, 2: 1/3}, hopping left at rate 1 and right at rate 1/2
        sage: X.probability([0, 1, 2]), X.joint_probability({-1: 1, 1: 1})
        (19/648, 245/1944)

    .. SEEALSO:: :class:`ASEP`, :class:`OpenASEP`, :class:`InfiniteTAZRP`
    """

    _solver: InfiniteLine

    def __init__(self, densities: Mapping[int, Scalar], t: Scalar = 0) -> None:
        reader = Reader()
        given = reader.by_label(densities, "density", "densities", 0)
        of_densities = reader.floats()
        self._field, (self._t, *joined) = joined_rates([reader.rate(t, "the rate t"), *given.values()])
        self._given = {label: into(self._field, value) for label, value in zip(given, joined)}
        if of_densities is not None:
            were_floats = {int(label) for label, value in densities.items() if not is_exact(scalar(value, "a density"))}
            self._given = _scaled_to_one(self._given, were_floats, of_densities.precision())
        holes = self._given.pop(0, None)
        total = self._field.sum(self._given.values())
        excess = sign_of(total - 1)
        if excess == 1:
            raise ValueError(f"the densities add up to {total}, which is more than 1")
        if holes is not None and sign_of(holes + total - 1) != 0:
            raise ValueError(f"the density of 0 is {given[0]}, but the other labels leave {1 - total}")
        self._densities = self._given if excess == 0 else {0: 1 - total, **self._given}
        self._is_mirrored = sign_of(self._t - 1) == 1
        self._answer_in(reader.floats())

    def _arguments(self) -> tuple[object, ...]:
        return self._given, self._t

    def __hash__(self) -> int:
        return hash(tuple(self._given))

    def _description(self) -> str:
        densities = (
            f"the densities {self._densities}" if len(self._densities) <= 12 else f"{len(self._densities)} labels"
        )
        back = f" at rate 1 and right at rate {self._t}" if self._t else ""
        return f"InfiniteASEP with {densities}, hopping left{back}"

    def _new_solver(self) -> InfiniteLine:
        """The stand-ins of irrational rates know neither the size of t, nor whether the densities add up to 1."""
        exact = self._exact
        lowest, *others = self._densities
        densities = {label: exact._densities[label] for label in others}
        densities[lowest] = 1 - exact._field.sum(densities.values())
        return InfiniteLine(densities, exact._t, self._is_mirrored, exact._field)

    def _known_labels(self) -> tuple[Integer, ...]:
        return tuple(map(Integer, self._densities))

    @cached_property
    def _label_set(self) -> frozenset[int]:
        return frozenset([0, *self._densities])

    def _test_densities(self, **options: object) -> None:
        """Check that the correlations of a label with all that can stand beside it add up to its density."""
        tester = self._tester(**options)
        solver = self._solver
        for a in solver.known[:: 1 + len(solver.known) // 10]:
            beside = sum(solver.joint({1: a, 2: b}) for b in solver.known)
            excess = beside - self._exact._densities[a]
            tester.assertTrue(not excess or is_proven_zero(self._meaning(excess)), f"label {a} is off by {excess}")

    def densities(self) -> dict[Integer, RingElement]:
        """
        Return the density of each label, which is the same at all sites.

        EXAMPLES::

            sage: from sage_mlq import InfiniteASEP
            sage: InfiniteASEP({1: 1/2, 5: 1/3}).densities()
            {0: 1/6, 1: 1/2, 5: 1/3}

        .. SEEALSO:: :meth:`density`, :meth:`plot_densities`
        """
        return {Integer(label): self._rounded(value) for label, value in self._densities.items()}

    def _read_window(self, window: object, what: str = "the window") -> list[int]:
        return list(map(self._read_label, checks.items(window, what)))

    def _random_array(self, length: int) -> arrays.Array:
        return arrays.of_labels(self._solver.known)[arrays.of_labels(self._solver.random_species(length, False)[0])]

    def _array_shape(self, length: int) -> list[int]:
        return [length]

    def _balls(self, row: Sequence[int]) -> windows.Balls:
        empty = int(self._solver.known[0])
        return [(column, label) for column, label in enumerate(row, 1) if label != empty]

    def _pairing(self) -> tuple[Kind, bool]:
        return FERMIONIC, self._is_mirrored

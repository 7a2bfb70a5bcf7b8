"""The stationary multispecies TAZRP on the integers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, SupportsIndex, cast

from sage.rings.integer import Integer
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from ..._core.input import checks
from ..._core.input.maps import into
from ..._core.input.signs import sign_of
from ..._core.interrupts import interruptible
from ..._core.options import refuse_above
from ..._core.progress import counted
from ..._core.types import Parts, Scalar
from ..._kernels.kinds import LEFT, Kind
from ..._queues.pictures import windows
from .. import arrays
from ..line import Line
from ..rates import joined_rates
from ..reading import Reader
from ..solvers.zero_range_line import Walks, ZeroRangeLine
from ..sums.currents import currents_of


def _read(
    values: object, t: object, what: str, plural: str
) -> tuple[Parent, dict[int, RingElement], RingElement, Parent | None]:
    """Return the field of a current or a density for each label, those values and t, and the floats among them."""
    reader = Reader()
    given = reader.by_label(values, what, plural, 1)
    field, (rate, *joined) = joined_rates([reader.rate(t, "the rate t"), *given.values()])
    sign_of_t = sign_of(rate)
    if sign_of_t is None:
        raise ValueError(f"t is {rate}, but it must be a real number, since the law has infinite products in t")
    if sign_of(rate - 1) != -1:
        raise ValueError(f"t is {rate}, but it must be below 1: the queues on the line exist only then")
    exact = {}
    for (label, own), value in zip(given.items(), joined):
        sign = sign_of(own)
        if sign_of_t and sign is None:
            raise ValueError(f"the {what} of {label} is {own}, but it must be a real number unless t is 0")
        exact[label] = field.zero() if sign == 0 else into(field, value)
    return field, exact, rate if sign_of_t else Integer(0), reader.floats()


def _check_totals(currents: Mapping[int, RingElement], t: RingElement) -> None:
    """A symbolic current stands for a small positive one. But it may stand beside large numbers, or cancel another."""
    downwards = [current for current in reversed(list(currents.values())) if current]
    totals = list(accumulate(downwards))[::-1]
    for total in *totals, sum(current for current in downwards if sign_of(current) is not None):
        if sign_of(total * (1 - t) - 1) in (0, 1):
            raise ValueError(
                f"the currents add up to {total}, which the sites cannot carry: their total must be below "
                f"1/(1 - t) = {1 / (1 - t)}"
            )
    for total in totals:
        if sign_of(total) in (-1, 0):
            raise ValueError(f"these currents are a pole or negative: those from some label up add up to {total}")


class InfiniteTAZRP(Line[tuple[Integer, ...]]):
    """
    The stationary multispecies TAZRP on the integers, with a given current of each label.

    A site holds a decreasing tuple of labels. As in the :class:`TAZRP`, its `k`-th largest label hops one step
    **right** at rate `t^{k-1}`. Sites are any integers, and the law is the same after a shift. It is that of bosonic
    queues with independent cells. See :doc:`/infinite_tazrp`, which also says how much of this is proved.

    At `t = 0` the answers are exact. For any other `t` they are infinite products and sums, and come as
    :doc:`floats </decimals>` with every digit right.

    INPUT:

    - ``currents`` -- a dictionary from positive labels to their currents, exact or floats, and at `t = 0` also
      symbolic; their total must be below `1/(1 - t)`, which is the most that a site can send
    - ``t`` -- a real number that is at least 0 and below 1 (default: 0)

    ALGORITHM: A product for one site, a random walk for two species, and a vertex model for more. See :doc:`/routes`.

    REFERENCES: [KMO2015]_; [AMM2022]_; [ANP2023]_

    EXAMPLES::

        sage: from sage_mlq import InfiniteTAZRP
        sage: X = InfiniteTAZRP({1: 1/4, 2: 1/4}); X
        InfiniteTAZRP with the currents {1: 1/4, 2: 1/4}, hopping right
        sage: X.probability([(2, 1)]), X.probability([(2,), (1,)])
        (1/32, 1/128)
        sage: InfiniteTAZRP({1: 1/4, 2: 1/4}, 1/2).probability([(2, 1)])
        0.0360985118858...

    .. SEEALSO:: :meth:`from_densities`, :class:`TAZRP`, :class:`InfiniteASEP`
    """

    _solver: ZeroRangeLine

    def __init__(self, currents: Mapping[int, Scalar], t: Scalar = 0) -> None:
        self._field, self._currents, self._t, floats = _read(currents, t, "current", "currents")
        _check_totals(self._currents, self._t)
        self._walks: Walks = {}
        self._answer_in(RealField() if floats is None and self._t else floats)

    @classmethod
    @interruptible
    def from_densities(cls, densities: Mapping[int, Scalar], t: Scalar = 0) -> InfiniteTAZRP:
        """
        Return the process with a given mean number of each label at a site.

        At `t = 0` its currents are exact. Otherwise they are rational numbers, and both they and the densities that
        they give are right to 53 bits, or to the precision of the floats that were passed if that is higher. Asking
        the process for more digits does not make the currents better.

        INPUT:

        - ``densities`` -- a dictionary from positive labels to densities, which may have any total
        - ``t`` -- a real number that is at least 0 and below 1 (default: 0)

        EXAMPLES::

            sage: from sage_mlq import InfiniteTAZRP
            sage: InfiniteTAZRP.from_densities({1: 2/3, 2: 1/3})
            InfiniteTAZRP with the currents {1: 1/4, 2: 1/4}, hopping right
            sage: InfiniteTAZRP.from_densities({1: 3, 2: 1/2}, 1/2).densities()
            {1: 3.00000000000000, 2: 0.500000000000000}

        .. SEEALSO:: :meth:`densities`, :meth:`currents`
        """
        field, given, rate, floats = _read(densities, t, "density", "densities")
        labels = [label for label, density in given.items() if density]
        values = list(map(given.__getitem__, labels))
        if rate:
            bits = 53 if floats is None else max(53, int(floats.precision()))
            currents = currents_of(values, rate, bits + 3)
        else:
            totals = list(accumulate(values[::-1], initial=field.zero()))
            if not all(1 + total for total in totals):
                raise ValueError("these densities are a pole: those from some label up add up to -1")
            currents = [b / (1 + b) - a / (1 + a) for a, b in pairwise(totals)][::-1]
        process = cls({**given, **dict(zip(labels, currents))}, rate)
        process._answer_in(floats)
        return process

    def _arguments(self) -> tuple[object, ...]:
        return self._currents, self._t

    def __hash__(self) -> int:
        return hash(tuple(self._currents))

    def _description(self) -> str:
        currents = f"the currents {self._currents}" if len(self._currents) <= 12 else f"{len(self._currents)} labels"
        return f"InfiniteTAZRP with {currents}, hopping right{f', with t = {self._t}' if self._t else ''}"

    def _new_solver(self) -> ZeroRangeLine:
        """The constructor would refuse the variables that stand in for irrational rates, so they go straight here."""
        currents, t = cast(Any, self._arguments() if self._simpler_rates is None else self._simpler_rates.arguments)
        field, _ = joined_rates([t, *currents.values()])
        in_field = {label: into(field, current) for label, current in currents.items()}
        return ZeroRangeLine(in_field, into(field, t), field, self._walks)

    def _known_labels(self) -> tuple[Integer, ...]:
        return tuple(map(Integer, self._currents))

    def _read_allowed(self, value: object) -> frozenset[Parts]:
        arrays.warn_of_counts(value, len(self._currents))
        return frozenset([self._read_pile(value)])

    def _read_window(self, window: object, what: str = "the window") -> list[Parts]:
        sites = checks.items(window, what)
        if getattr(window, "ndim", 1) == 1:
            return [pile for site in sites for pile in self._read_allowed(site)]
        if not arrays.has_integers(window, (len(sites), len(self._currents))) or (cast(Any, window) < 0).any():
            raise ValueError(f"{what} is an array, so each of its rows must count each label, as those of a sample do")
        rows = cast(Any, window).tolist()
        refuse_above("max_list", sum(map(sum, rows)), "particles")
        return [arrays.labels_of_counts(row, self._currents) for row in rows]

    def _random_array(self, length: int) -> arrays.Array:
        refuse_above("max_list", length * len(self._currents), "entries in the array", "Draw a shorter window")
        places = {label: place for place, label in enumerate(self._known_labels())}
        return arrays.of_counts(self._solver.random_rows(length, False)[0], len(places), places.__getitem__)

    def _array_shape(self, length: int) -> list[int]:
        return [length, len(self._currents)]

    def _balls(self, row: Sequence[Parts]) -> windows.Balls:
        return [(column, label) for column, pile in enumerate(row, 1) for label in pile]

    def _pairing(self) -> tuple[Kind, bool]:
        return LEFT, True

    def currents(self) -> dict[Integer, RingElement]:
        """
        Return the :meth:`current` of each label.

        EXAMPLES::

            sage: from sage_mlq import InfiniteTAZRP
            sage: InfiniteTAZRP.from_densities({1: 1, 5: 2}).currents()
            {1: 1/12, 5: 2/3}

        .. SEEALSO:: :meth:`densities`
        """
        return {Integer(label): self._rounded(value) for label, value in self._currents.items()}

    @interruptible
    def densities(self) -> dict[Integer, RingElement]:
        """
        Return the mean number of each label at a site, which is the same at all sites.

        EXAMPLES::

            sage: from sage_mlq import InfiniteTAZRP
            sage: InfiniteTAZRP({1: 1/4, 2: 1/4}).densities()
            {1: 2/3, 2: 1/3}

        .. SEEALSO:: :meth:`density`, :meth:`from_densities`, :meth:`plot_densities`
        """
        labels = self._known_labels()
        return {label: self.density(label) for label in counted(labels, len(labels) > 1000)}

    @interruptible
    def marginal(
        self, sites: Iterable[SupportsIndex], max_particles: SupportsIndex | None = None
    ) -> dict[tuple[tuple[Integer, ...], ...], RingElement]:
        """
        Return a finite part of the joint law of some sites.

        A site has infinitely many contents, so you must bound them. The probabilities are those of the whole law, and
        are not scaled. So they add up to less than 1, by the chance that one of the sites holds more.

        INPUT:

        - ``sites`` -- a list of sites
        - ``max_particles`` -- the most particles that each of them may hold

        OUTPUT: a dictionary from tuples of what these sites hold to probabilities; what cannot occur is left out

        EXAMPLES::

            sage: from sage_mlq import InfiniteTAZRP
            sage: X = InfiniteTAZRP({1: 1/4, 2: 1/4})
            sage: X.marginal([0], 1)
            {((),): 1/2, ((1,),): 1/8, ((2,),): 1/8}
            sage: table = X.marginal([0, 1], max_particles=3)
            sage: table[(2,), (1,)], sum(table.values())
            (1/128, 225/256)

        .. SEEALSO:: :meth:`joint_probability`, :meth:`correlations`
        """
        if max_particles is None:
            raise ValueError(
                "a site has infinitely many contents; bound the number of its particles, as in "
                "marginal(sites, max_particles=3)"
            )
        most = checks.integer(max_particles, "max_particles", 0)
        return self._table(sites, lambda solver, distinct: solver.bounded_marginal(distinct, most))

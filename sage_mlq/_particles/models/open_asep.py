"""The multispecies ASEP on a line with open boundaries, and the TASEP as its special case."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import SupportsIndex

from sage.rings.integer import Integer
from sage.structure.element import RingElement

from ..._core.input import checks
from ..._core.options import refuse_above
from ..._core.types import LabelsLike, Scalar
from ..._kernels.kinds import Row
from ..._queues.rows.ranking.signed_rows import SignedProduct
from ..._queues.type_c.queue import TypeCMultilineQueue
from ..._queues.type_c.queues import TypeCMultilineQueues
from ..rates import joined_rates
from ..reading import Reader
from ..solvers.open_line import OpenLine
from ..sums.open_product import OpenRates
from ..system import Move
from ..weights import product_of_powers
from .exclusion import Exclusion, State, swaps


class OpenASEP(Exclusion):
    r"""
    The multispecies ASEP on a line of ``n`` sites, whose labels change sign at the two ends.

    A state rearranges the labels and some zeros, with a sign on each label. As signed integers, a larger label swaps
    with a smaller one on its **left** at rate 1, and on its **right** at rate `t`. At site `n` a negative label turns
    positive at rate `\alpha`, and a positive one negative at rate `\gamma`. At site 1 a positive label turns negative
    at rate `\beta`, and a negative one positive at rate `\delta`. With `n` labels 1, this is the classical ASEP with
    five rates, in which `-1` is a hole.

    The methods are those of :class:`TASEP`, and take signed labels.

    INPUT:

    - ``shape`` -- the sizes of the labels, in any order, or a dictionary from them to their numbers
    - ``n`` -- the number of sites
    - ``t`` -- an exact rate or a :doc:`float </decimals>`, which may be 0, 1 or larger
    - ``alpha``, ``beta`` -- positive rates, exact or floats (default: 1)
    - ``gamma``, ``delta`` -- rates, which may be 0 (default: 0)

    ALGORITHM: With one size of label, all answers come from a matrix product, and so do the densities and currents of
    any shape. Anything else comes from the rate matrix. See :doc:`/routes`.

    REFERENCES: [USW2004]_; [Uch2007]_; [CMW2015]_

    EXAMPLES::

        sage: from sage_mlq import OpenASEP
        sage: X = OpenASEP([1, 1, 1], 3, 1/2, 1/2, 1/3, 1/4, 1/5)
        sage: X.probability([1, -1, 1])
        87444/655567
        sage: OpenASEP([1] * 4, 4, 1).densities()[1]
        (1/5, 2/5, 3/5, 4/5)
        sage: OpenASEP({1: 200}, 200, 0.3, 0.7, 0.4).current(1)
        0.176173035552580

    .. SEEALSO:: :class:`OpenTASEP`, :class:`ASEP`
    """

    def __init__(
        self,
        shape: LabelsLike,
        n: SupportsIndex,
        t: Scalar,
        alpha: Scalar = 1,
        beta: Scalar = 1,
        gamma: Scalar = 0,
        delta: Scalar = 0,
    ) -> None:
        super().__init__(shape, n)
        given = zip(OpenRates._fields, (t, alpha, beta, gamma, delta))
        reader = Reader()
        rates = (reader.rate(rate, f"the rate {name}", positive=name in ("alpha", "beta")) for name, rate in given)
        self._field, joined = joined_rates(rates)
        self._rates = OpenRates(*joined)
        self._answer_in(reader.floats())

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, *self._rates

    def _description(self) -> str:
        rates = ", ".join(f"{name} = {rate}" for name, rate in zip(OpenRates._fields, self._rates))
        return f"{self._title()}, hopping left at rate 1, with {rates}"

    def _choose_solver(self) -> OpenLine:
        return OpenLine(self._system(), self._rates)

    def _total_weight(self) -> RingElement | None:
        rows = ((SignedProduct([size], self._n).count(), count) for size, count in self._particles.rows())
        return product_of_powers(rows, self._field) if self._rates.have_queues() else None

    def _reduced_total(self) -> RingElement:
        if len(self._particles.sizes) == 1:
            if (total := self._choose_solver().product(len(self._shape)).reduced_total()) is not None:
                return total
            advice = (
                "At these rates only a list of all weights shows their common factor. With a variable for each rate "
                "that is not 0, no state is listed; put your rates into that result"
            )
            refuse_above("max_list", self._count(), "states", advice)
        return super()._reduced_total()

    def _read_site(self, site: object) -> int:
        return checks.integer(site, "the site", 1, self._n)

    def _distances(self, site: int) -> range:
        return range(1, self._n - site + 1)

    def _count(self) -> int:
        return super()._count() << len(self._shape)

    def _states(self) -> Iterable[State]:
        return sorted(state for sizes in super()._states() for state in product(*({-size, size} for size in sizes)))

    def _moves(self, state: State) -> Iterator[Move]:
        rates = self._rates
        yield from swaps(state, lambda right, left: 1 if right > left else rates.t, range(1, self._n))
        if state and state[-1]:
            yield Move((*state[:-1], -state[-1]), rates.alpha if state[-1] < 0 else rates.gamma)
        if state and state[0]:
            yield Move((-state[0], *state[1:]), rates.beta if state[0] > 0 else rates.delta)

    def _known_labels(self) -> tuple[Integer, ...]:
        return (*(-label for label in self._particles.labels[:0:-1]), *super()._known_labels())

    def _read_label(self, given: object) -> int:
        if checks.integer(given, "the label") == 0 and 0 not in self._label_set:
            raise ValueError("no particle has the label 0; a hole is -1 here, and a particle is 1")
        return super()._read_label(given)

    def _read_state(self, state: State) -> Row:
        word = checks.signed_composition(self._sites(state), "the state")
        if word.count(0) > self._n - len(self._shape) and min(word) == 0:
            raise ValueError(
                f"the state has the wrong content: it has {word.count(0)} labels 0 in place of "
                f"{self._n - len(self._shape)}. On an open line a particle is 1 and a hole is -1, not 0"
            )
        self._check_content([abs(label) for label in word if label])
        return word

    def queues(self, state: State) -> Iterator[TypeCMultilineQueue]:
        r"""
        Iterate over the queues of type C that project to a state.

        They give the law only in the TASEP with `\alpha = \beta = 1`.

        INPUT:

        - ``state`` -- a list of ``n`` signed labels

        EXAMPLES::

            sage: from sage_mlq import OpenTASEP
            sage: len(list(OpenTASEP([2, 1], 2).queues([-1, 2])))
            4

        .. SEEALSO:: :meth:`probability`
        """
        rates = self._rates
        if not rates.is_one_way():
            raise ValueError("queues give the law only at t = gamma = delta = 0")
        if not self._rates.have_queues():
            raise ValueError(f"queues give the law only at alpha = beta = 1, not at {rates.alpha} and {rates.beta}")
        word = self._read_state(state)
        return (queue for queue in TypeCMultilineQueues(self._shape, self._n) if queue.projection() == word)


class OpenTASEP(OpenASEP):
    r"""
    The multispecies TASEP on a line of ``n`` sites, whose labels change sign at the two ends.

    A state rearranges the labels and some zeros, with a sign on each label. A larger label swaps with a smaller one on
    its **left** at rate 1, as signed integers. A negative label at site `n` turns positive at rate `\alpha`, and a
    positive one at site 1 turns negative at rate `\beta`. With `n` labels 1, this is the classical open TASEP:
    particles enter on the right and leave on the left, and `-1` is a hole.

    The methods are those of :class:`TASEP`, and take signed labels.

    INPUT:

    - ``shape`` -- the sizes of the labels, in any order, or a dictionary from them to their numbers
    - ``n`` -- the number of sites
    - ``alpha``, ``beta`` -- positive rates, exact or floats (default: 1)

    REFERENCES: [DEHP1993]_; [Ari]_; [MVC]_

    EXAMPLES::

        sage: from sage_mlq import OpenTASEP
        sage: OpenTASEP([2, 1], 2).probability([-1, 2])
        1/5
        sage: X = OpenTASEP([1, 1, 1], 3, 1/2, 1/3)
        sage: X.probability([1, -1, 1]), X.current(1)
        (15/113, 24/113)

    .. SEEALSO:: :class:`OpenASEP`, :class:`TypeCMultilineQueues`, :class:`TASEP`
    """

    def __init__(self, shape: LabelsLike, n: SupportsIndex, alpha: Scalar = 1, beta: Scalar = 1) -> None:
        super().__init__(shape, n, 0, alpha, beta)

    def _arguments(self) -> tuple[object, ...]:
        return self._shape, self._n, self._rates.alpha, self._rates.beta

    def _description(self) -> str:
        return f"{self._title()}, hopping left, with alpha = {self._rates.alpha} and beta = {self._rates.beta}"

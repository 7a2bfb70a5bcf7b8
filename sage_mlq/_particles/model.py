"""What all processes and chains share: they are given by their arguments, and answer exactly or in some floats."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex, cast

from sage.arith.numerical_approx import digits_to_bits
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBall
from sage.rings.real_mpfr import RealField
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from .._core.costs import afford
from .._core.input import checks
from .._core.interrupts import interruptible
from .rounding import Rounding
from .simpler_rates import SimplerRates, needs_simpler_rates, rates_in

if TYPE_CHECKING:
    from typing_extensions import Self


def _read_bits(prec: SupportsIndex | None, digits: SupportsIndex | None) -> int:
    if prec is not None and digits is not None:
        raise ValueError("give the precision as prec or as digits, and not as both")
    size = 53 if prec is None else checks.integer(prec, "the number of bits prec", 2)
    if digits is not None:
        size = checks.integer(digits, "the number of digits", 1)
    afford(words=4 * size, advice="Use a lower precision")
    return size if digits is None else int(digits_to_bits(size))


class Model(SageObject):
    # The field of the rates, which are exact. Floats among them have been read as fractions.
    _field: Parent = QQ
    # The ring of those floats, or the one that the user has asked for. Without one the answers are exact.
    _floats: Parent | None = None
    _rounding: Rounding | None = None

    def _arguments(self) -> tuple[object, ...]:
        """Return arguments of the constructor that give the exact model. Only its rates are elements of Sage."""
        raise NotImplementedError

    def _description(self) -> str:
        raise NotImplementedError

    def _repr_(self) -> str:
        return self._description() + ("" if self._floats is None else f", rounded to {self._floats.precision()} bits")

    def __reduce__(self) -> tuple[object, ...]:
        exact = type(self), self._arguments()
        return exact if self._floats is None else (*exact, {"floats": self._floats})

    def __setstate__(self, state: dict[str, Parent]) -> None:
        self._answer_in(state["floats"])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model) or type(self) is not type(other):
            return False
        return self._floats == other._floats and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(self._arguments())

    def _answer_in(self, floats: Parent | None) -> None:
        """End the making of a model, whose answers are to be rounded to these floats, if any."""
        if floats is not None:
            self._floats = floats
            self._rounding = Rounding(floats, self._field, list(rates_in(self._arguments())))

    def _in_floats(self, floats: Parent | None) -> Self:
        """Return this model anew, with other floats or with none."""
        model = cast(Any, type(self))(*self._arguments())
        model._answer_in(floats)
        return model

    @cached_property
    def _simpler_rates(self) -> SimplerRates | None:
        if not needs_simpler_rates(self._field):
            return None
        return SimplerRates(self._arguments(), self._field, self._floats is not None)

    @cached_property
    def _exact(self) -> Self:
        """The model that does the work. It rounds nothing, and may have its rates in a better field."""
        if self._simpler_rates is not None:
            return cast(Any, type(self))(*self._simpler_rates.arguments)
        return self if self._floats is None else self._in_floats(None)

    def _meaning(self, value: RingElement) -> RingElement:
        """Take a value of ``_exact`` to the field of the user's rates."""
        return self._field(value) if self._simpler_rates is None else self._simpler_rates.back(value)

    def _rounded(self, value: RingElement) -> RingElement:
        return value if self._rounding is None else self._rounding(value)

    def _answer(self, value: RingElement) -> RingElement:
        """Take a value of ``_exact``, or a narrow ball, to what the user gets."""
        return self._rounded(value if isinstance(value, RealBall) else self._meaning(value))

    @interruptible
    def numerical_approx(
        self, prec: SupportsIndex | None = None, digits: SupportsIndex | None = None, algorithm: object = None
    ) -> Self:
        """
        Return the same process, whose answers are floats. Each is right to within one unit of its last place.

        Large systems then take a numerical route with an error bound, and so reach much further. A process with a float
        among its rates answers in this way already. Samples stay exact. See :doc:`/decimals`.

        INPUT:

        - ``prec`` -- the precision in bits (default: 53)
        - ``digits`` -- the precision in decimal digits, in place of ``prec``
        - ``algorithm`` -- not used, but Sage's function ``N`` passes it

        EXAMPLES::

            sage: from sage_mlq import OpenASEP
            sage: X = OpenASEP({1: 300}, 300, 3/10, 7/10, 2/5)
            sage: X.numerical_approx(digits=30).current(1)
            0.175802956025021055427437848803
            sage: X.n() == OpenASEP({1: 300}, 300, 0.3, 0.7, 0.4)
            True
        """
        return self._in_floats(RealField(_read_bits(prec, digits)))

    n = numerical_approx

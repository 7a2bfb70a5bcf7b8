"""The exact sign of a real number, in whatever ring it lies."""

from sage.rings.number_field.number_field_base import NumberField
from sage.rings.qqbar import AA, AlgebraicReal, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.symbolic.ring import SR

from .approximations import MOST_BITS
from .layers import number_in
from .maps import NOT_IN_RING
from .parameters import rational_value
from .symbolic import ExactField


def algebraic_value(number: RingElement) -> RingElement | None:
    """Return an exact number in ``QQbar``, unless it is transcendental, or its field does not say which root it is."""
    if not isinstance(number.parent(), NumberField) and hasattr(number.parent(), "number_field"):
        number = number.parent().number_field()(number)
    field = number.parent()
    if isinstance(field, NumberField) and not field.is_absolute():
        lower, *others = number.list()
        return None if any(others) else algebraic_value(lower)
    if isinstance(field, NumberField) and field.coerce_embedding() is None:
        return QQbar(QQ(number)) if number in QQ else None
    try:
        return QQbar(number) if field.characteristic() == 0 else None
    except NOT_IN_RING:
        return None


def _plain_sign(number: RingElement) -> int | None:
    """Return the sign of a symbolic number if one ball shows it, which spares the field of all its roots."""
    from sage.rings.complex_arb import ComplexBallField

    try:
        ball = ComplexBallField(256)(number)
    except NOT_IN_RING:
        return None
    if not ball.imag().is_zero() or ball.real().contains_zero():
        return None
    return 1 if ball.real() > 0 else -1


def _sign_by_balls(number: RingElement) -> int | None:
    from sage.rings.complex_arb import ComplexBallField

    for bits in (64, 1024, MOST_BITS):
        try:
            ball = ComplexBallField(bits)(number)
        except NOT_IN_RING:
            return None
        if not ball.imag().contains_zero():
            return None
        if not ball.real().contains_zero():
            is_real = ball.imag().is_zero() or number.imag().is_zero()
            return (1 if ball.real() > 0 else -1) if is_real else None
    if number.is_zero():
        return 0
    raise ValueError(f"a precision of {MOST_BITS} bits is too low to tell the sign of {number}")


def sign_of(value: RingElement) -> int | None:
    """Return -1, 0 or 1 for an exact real number, and ``None`` for anything else, such as a variable."""
    if isinstance(value, AlgebraicReal):
        # Asking whether it is rational would make the field of all its roots.
        return int(value.sign())
    if (rational := rational_value(value)) is not None:
        return int(rational.sign())
    number = number_in(value)
    if number is None:
        return None
    if number.parent() is SR:
        if not number.variables() and (sign := _plain_sign(number)):
            return sign
        field = ExactField([number])
        number = field.expression(field.element(number))
        if number.variables():
            return None
    if (algebraic := algebraic_value(number)) is not None:
        return int(AA(algebraic.real()).sign()) if algebraic.imag().is_zero() else None
    return _sign_by_balls(number) if number.parent() is SR else None


def is_proven_zero(value: RingElement) -> bool:
    try:
        return sign_of(value) == 0
    except ValueError:
        return False

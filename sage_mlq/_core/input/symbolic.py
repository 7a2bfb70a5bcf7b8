"""Symbolic expressions as elements of an exact field, in which sums cancel and 0 is known."""

from collections.abc import Iterable, Iterator
from itertools import count
from math import prod
from operator import pow as power

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from ..polynomials import checked_power
from .layers import names_in
from .parameters import rational_value


class _Atom:
    """An expression as a key. Different ones may print alike, as the variable e and exp(1) do."""

    def __init__(self, expression: RingElement) -> None:
        self.expression = expression

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Atom) and bool(self.expression.is_trivially_equal(other.expression))

    def __hash__(self) -> int:
        return hash(self.expression)


def _operands(value: RingElement) -> list[RingElement]:
    """Return what a sum, a product or a whole power is made of. Any other expression is an *atom*."""
    if value.operator() in (add_vararg, mul_vararg):
        return value.operands()
    is_whole_power = value.operator() is power and rational_value(value.operands()[1]) in ZZ
    return value.operands()[:1] if is_whole_power else []


def _atoms(value: RingElement) -> Iterator[RingElement]:
    if operands := _operands(value):
        yield from (atom for operand in operands for atom in _atoms(operand))
    elif rational_value(value) is None:
        yield value


def numbers_by_term(value: RingElement) -> Iterator[tuple[_Atom, RingElement]]:
    """Multiply an expression out, and yield for each term all its factors but the number, and that number."""
    expanded = value.expand()
    for term in expanded.operands() if expanded.operator() is add_vararg else [expanded]:
        factors = term.operands() if term.operator() is mul_vararg else [term]
        rest = SR(1).mul(*(factor for factor in factors if not factor.is_numeric()))
        yield _Atom(rest), SR(1).mul(*(factor for factor in factors if factor.is_numeric()))


def _is_algebraic(atom: RingElement) -> bool:
    try:
        return not atom.variables() and QQbar(atom).parent() is QQbar
    except (TypeError, ValueError, NotImplementedError):
        return False


def degree_bound(numbers: Iterable[RingElement]) -> int:
    """Bound the degree of the field that some algebraic numbers generate, without making it."""
    return prod(int(number.degree()) for number in set(map(QQbar, numbers)))


def _names(atoms: Iterable[RingElement], taken: Iterable[str]) -> list[str]:
    """Return a different name for each atom. Messages show these, so they are the atoms' own where they can be."""
    used = set(taken)
    names = []
    for place, own in enumerate(map(repr, atoms)):
        name = own if own.isascii() and own.isidentifier() and own[0] != "_" else f"atom_{place}"
        while name in used:
            name += "_"
        used.add(name)
        names.append(name)
    return names


class ExactField:
    """
    A field that holds some expressions: a number field for their algebraic atoms, and a variable for each other atom.

    A relation among the other atoms, as between x and sqrt(x), comes into play only on the way back. If the degree of
    the number field may exceed ``most_degree``, the algebraic atoms become variables too.
    """

    def __init__(self, values: Iterable[RingElement], most_degree: int | None = None) -> None:
        atoms = {_Atom(atom): atom for value in values for atom in _atoms(SR(value))}
        algebraic = {key: atom for key, atom in atoms.items() if _is_algebraic(atom)}
        if most_degree is not None and degree_bound(algebraic.values()) > most_degree:
            algebraic = {}
        self.others = [atom for key, atom in atoms.items() if key not in algebraic]
        self.numbers = self.field = QQ
        self.images: dict[_Atom, RingElement] = {}
        if algebraic:
            self._adjoin(algebraic)
        if self.others:
            names = _names(self.others, names_in(self.numbers))
            self.field = PolynomialRing(self.numbers, len(names), names).fraction_field()
            self.images.update(zip(map(_Atom, self.others), self.field.gens()))

    def _adjoin(self, atoms: dict[_Atom, RingElement]) -> None:
        """Numbers go back as polynomials in a sum of the atoms that generates their field."""
        self.numbers, images, _ = number_field_elements_from_algebraics(list(map(QQbar, atoms.values())), minimal=True)
        self.field = self.numbers
        self.images.update(zip(atoms, images))
        for base in count(1) if self.numbers is not QQ else ():
            generator = self.numbers.sum(base**k * image for k, image in enumerate(images))
            if generator.minpoly().degree() == self.numbers.degree():
                self.coordinates = generator.coordinates_in_terms_of_powers()
                expression = sum(base**k * atom for k, atom in enumerate(atoms.values()))
                self.powers = [(expression**k).expand() for k in range(self.numbers.degree())]
                return

    def holds(self, value: RingElement) -> bool:
        return all(_Atom(atom) in self.images for atom in _atoms(SR(value)))

    def element(self, given: RingElement) -> RingElement:
        value = SR(given)
        operands = [self.element(operand) for operand in _operands(value)]
        if not operands:
            number = rational_value(value)
            return self.field(self.images[_Atom(value)] if number is None else number)
        if value.operator() is power:
            return checked_power(operands[0], ZZ(value.operands()[1]), copies=1)
        return value.operator()(*operands)

    def _number(self, number: RingElement) -> RingElement:
        if number in QQ:
            return SR(QQ(number))
        return SR(0).add(*(c * own for c, own in zip(self.coordinates(number), self.powers)))

    def _polynomial(self, polynomial: RingElement) -> RingElement:
        terms = polynomial.dict().items()
        return SR(0).add(*(self._number(c).mul(*map(pow, self.others, powers)) for powers, c in terms))

    def expression(self, given: RingElement) -> RingElement:
        value = self.field(given)
        if not self.others:
            return self._number(value)
        below = self._polynomial(value.denominator())
        if not all(atom.is_symbol() for atom in self.others) and below.is_zero():
            raise ValueError(f"the parameters are a pole: the denominator {value.denominator()} vanishes")
        return self._polynomial(value.numerator()) / below

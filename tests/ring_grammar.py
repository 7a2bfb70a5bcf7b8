"""
Towers of rings, drawn from a grammar, each with a map to a field of numbers.

The map walks down a value and reads its terms. It shares no code with the package, and asks Sage for no conversion
between rings that have names.
"""

from functools import cache
from typing import NamedTuple

from sage.all import (
    GF,
    QQ,
    ZZ,
    CyclotomicField,
    FunctionField,
    LaurentPolynomialRing,
    NumberField,
    PolynomialRing,
    prod,
)
from sage.rings.fraction_field import FractionField_generic

# The names that the source of the package gives to variables of its own.
OWN_NAMES = "q t q t u v z a x x0 x1 u0 y0 e I error_0 atom_0 reciprocal_0".split()
NEUTRAL_NAMES = [f"neutral{letter}" for letter in "ABCDEFGHIJKL"]

PRIME = 101
PRIME_FIELD = GF(PRIME)
CYCLOTOMIC = CyclotomicField(3)
# The last two have no fractions that Sage can reduce, so many calls refuse them.
NUMBERS = 3 * ["ZZ", "QQ", "quadratic", "cyclotomic", "prime", "finite", "quotient field"] + ["dual numbers", "cusp"]
LAYERS = ["polynomial", "polynomials", "Laurent", "Laurents", "fractions", "functions", "algebraic functions"]


@cache
def cusp(*names):
    """Sage makes such a quotient anew each time, and its categories fail on a ring that is equal to an earlier one."""
    a, b = PolynomialRing(QQ, [f"{name}cover" for name in names]).gens()
    return a.parent().quotient(a**2 - b**3, names)


@cache
def numbers_in(characteristic):
    """Return the field into which the rings map, and in it the roots of x^2 - 2 and of x^2 + x + 1."""
    if characteristic:
        field = GF(PRIME**4, "target")
    else:
        field = NumberField(QQ["y"]([7, -2, -1, 2, 1]), "target")
    roots = (field["y"](coefficients).roots(multiplicities=False) for coefficients in ([-2, 0, 1], [1, 1, 1]))
    return field, *map(min, roots)


class Ratio(NamedTuple):
    above: object
    below: object


class Plan(NamedTuple):
    numbers: str
    layers: tuple[str, ...]


def draw_plan(random, characteristic_zero=False):
    numbers = random.choice([kind for kind in NUMBERS if not (characteristic_zero and kind in ("prime", "finite"))])
    most = 1 if numbers in ("dual numbers", "cusp") else 3
    return Plan(numbers, tuple(random.choice(LAYERS) for _ in range(random.randint(0, most))))


def draw_names(random):
    names = list(OWN_NAMES)
    random.shuffle(names)
    if random.random() < 0.5:
        names.insert(random.randrange(2), random.choice("qtu"))
    return list(dict.fromkeys(names))


class Tower:
    """A ring, its ``generators``, the ``images`` of its variables by their names, and the map that they give."""

    def __init__(self, plan, names):
        self.names = iter(names)
        self.field, self.root, self.zeta = numbers_in(PRIME if plan.numbers in ("prime", "finite") else 0)
        self.images = {}
        self.algebraic = {}
        self.generators = []
        self.has_fractions = plan.numbers not in ("dual numbers", "cusp")
        self.ring = self._numbers(plan.numbers)
        for layer in plan.layers:
            self.ring = self._layer(layer, self.ring)
            self.generators = list(map(self.ring, self.generators))
            self.generators += self.ring.gens() if self._is_new else []

    def number(self, k):
        """Return the k-th of some squares, which lie on no pole."""
        return (self.field.gen() + k if self.field.characteristic() else self.field(QQ((2 * k + 7, k + 2)))) ** 2

    def _with_roots(self, ring, *images):
        self.algebraic[ring] = images
        self.generators = list(ring.gens())
        return ring

    def _numbers(self, kind):
        cover = QQ["cover"]
        if kind in ("ZZ", "QQ", "prime"):
            return {"ZZ": ZZ, "QQ": QQ, "prime": PRIME_FIELD}[kind]
        name = next(self.names)
        if kind == "quadratic":
            return self._with_roots(NumberField(cover([-2, 0, 1]), name), self.root)
        if kind == "cyclotomic":
            return self._with_roots(CyclotomicField(3, name), self.zeta)
        if kind == "finite":
            return self._with_roots(GF(PRIME**2, name, modulus=[-2, 0, 1]), self.root)
        # Two quotients that differ only in their names are equal, and Sage's caches would confuse them.
        cover = QQ[f"{name}cover"]
        if kind == "quotient field":
            return self._with_roots(cover.quotient(cover([-2, 0, 1]), name), self.root)
        if kind == "dual numbers":
            return self._with_roots(cover.quotient(cover([0, 0, 1]), name), self.field.zero())
        names = [name, next(self.names)]
        self.images.update(zip(names, (self.number(0) ** 3, self.number(0) ** 2)))
        return self._with_roots(cusp(*names), *self.images.values())

    def _variables(self, count):
        names = [next(self.names) for _ in range(count)]
        self.images.update({name: self.number(len(self.images) + 1 + k) for k, name in enumerate(names)})
        return names

    def _layer(self, kind, below):
        is_plain = self.has_fractions
        self._is_new = True
        if kind == "fractions" and is_plain:
            self._is_new = False
            return below.fraction_field()
        if kind == "algebraic functions" and str(below).startswith("Rational function field"):
            extension = below.extension(below["cover"]([-below.gen(), 0, 1]), next(self.names))
            self.algebraic[extension] = [min(self.image(below.gen()).sqrt(all=True))]
            self.images[extension.variable_name()] = self.algebraic[extension][0]
            return extension
        if "functions" in kind and is_plain and below.is_field() and "unction field" not in str(below):
            return FunctionField(below, *self._variables(1))
        names = self._variables(2 if kind in ("polynomials", "Laurents") else 1)
        has_inverses = "Laurent" in kind and is_plain
        return (LaurentPolynomialRing if has_inverses else PolynomialRing)(below, ",".join(names))

    def element(self, code):
        """Return a generator, a product of two, or a sum with an integer."""
        kind, first, second, constant = code
        generators = self.generators or [self.ring(2)]
        a, b = generators[first % len(generators)], generators[second % len(generators)]
        return [a, generators[-1], a * b, a + constant, a + b + constant, self.ring(constant), constant * a][kind]

    def _terms(self, value, images):
        terms = value.dict().items()
        powers = ((tuple(key) if hasattr(key, "__len__") else (key,), c) for key, c in terms)
        return self.field.sum(self.image(c) * prod(map(pow, images, map(int, key))) for key, c in powers)

    def image(self, value):
        if isinstance(value, Ratio):
            return self.image(value.above) / self.image(value.below)
        ring = value.parent() if hasattr(value, "parent") else ZZ
        if ring is self.field:
            return value
        if ring in (ZZ, QQ, PRIME_FIELD):
            return self.field(value)
        if ring is CYCLOTOMIC:
            self.algebraic[ring] = [self.zeta]
        if ring in self.algebraic:
            images = self.algebraic[ring]
            if len(images) == 2:
                return self._terms(value.lift(), images)
            coordinates = value.polynomial().list() if ring.is_finite() else value.list()
            return self.field.sum(self.image(c) * images[0] ** k for k, c in enumerate(coordinates))
        if isinstance(ring, FractionField_generic) or str(ring).startswith("Rational function field"):
            return self.image(value.numerator()) / self.image(value.denominator())
        return self._terms(value, [self.images[name] for name in ring.variable_names()])

    def variables_in(self, ring):
        """Return the names of the variables of a ring that is built from this one, with their repeats."""
        if ring.base_ring() is ring and "unction field" not in str(ring) or ring in (ZZ, QQ):
            return []
        if ring in self.algebraic:
            own = list(ring.variable_names()) if len(self.algebraic[ring]) == 2 or "unction field" in str(ring) else []
            return own + self.variables_in(ring.base_ring())
        below = ring.constant_base_field() if ring.base_ring() is ring else ring.base_ring()
        return [*ring.variable_names(), *self.variables_in(below)]


def draw_element(random, kind):
    return kind, random.randrange(9), random.randrange(9), random.randint(2, 5)

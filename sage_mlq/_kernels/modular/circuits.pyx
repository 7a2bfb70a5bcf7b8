"""
Writing a circuit: a straight-line program in q and t. A value in it is known by the number of its register.

``branching.hpp``, ``expansions.hpp``, ``hecke.hpp``, ``folded.hpp`` and ``matrix_product.hpp`` write the recursions.
``grids`` runs them.
"""

from cython.operator cimport dereference

from ..shared.rows cimport tick

MACDONALD, WHITTAKER, HALL_LITTLEWOOD, INVERTED_IN_Q, INVERTED_IN_T = range(5)
MODIFIED, MODIFIED_AT_ZERO, MODIFIED_AT_MINUS_ONE, SCHUR, CHARACTERS = range(5, 10)
ZERO, ONE, MINUS_ONE, _Q, _T = range(5)

# The recursions go as deep as the shape has cells.
MOST_CELLS = 2000
MOST_DEGREE = 1 << 29
# As the power of q in a swap, this stands for q = 0.
WITHOUT_Q = MOST_DEGREE - 1


cdef vector[int] load_partition(object parts, i64 size) except *:
    cdef vector[int] found
    for part in parts:
        if not 0 < part <= (found.back() if found.size() else size):
            raise ValueError(f"{parts} is no partition of {size}")
        found.push_back(part)
    if sum(parts) != size or size > MOST_CELLS:
        raise ValueError(f"{parts} is no partition of {size}, or is too large")
    return found


cdef bint contains(object shape, object inner) except -1:
    return len(inner) <= len(shape) and all([a >= b for a, b in zip(shape, inner)])


cdef class Plan:
    """
    A circuit. One of more than ``budget`` words raises ``OverflowError`` while it is written.

    A symmetric function is a dictionary from the partitions of one size to registers. Without ``has_q``, the circuit
    is written for q = 0 and does not depend on q, and likewise for t.
    """

    def __cinit__(self, size_t budget, bint has_q=True, bint has_t=True):
        self.has_q = has_q
        self.has_t = has_t
        self.circuit.reset(new Circuit(budget))
        self.powers.reset(new Powers(dereference(self.circuit), _Q if has_q else ZERO, _T if has_t else ZERO))
        self.shapes.reset(new Shapes(self.circuit.get().clock))
        self.families.resize(CHARACTERS + 1)

    cdef u32 register(self, object given) except? 0:
        if not 0 <= given < self.circuit.get().registers():
            raise ValueError(f"{given} is no register")
        return given

    cdef vector[u32] registers(self, object given) except *:
        return [self.register(value) for value in given]

    cdef u32 number(self, object parts, i64 size) except? 0:
        cdef vector[int] loaded = load_partition(parts, size)
        return self.shapes.get().number_of(loaded)

    cdef vector[u32] numbers(self, object partitions, i64 size) except *:
        cdef vector[u32] found
        cdef i64 clock = 0
        for parts in partitions:
            found.push_back(self.number(parts, size))
            tick(&clock, 100)
        return found

    cdef Vector load(self, dict given, i64 size) except *:
        cdef Vector found
        cdef u32 number
        if not 0 <= size <= MOST_CELLS:
            raise ValueError("the size is out of range")
        for parts, value in given.items():
            number = self.number(parts, size)
            found[number] = self.register(value)
        return found

    cdef dict store(self, Vector found):
        cdef pair[u32, u32] term
        cdef vector[int] parts
        cdef dict stored = {}
        for term in found:
            parts = dereference(self.shapes)[term.first]
            stored[tuple(parts)] = term.second
        return stored

    cdef Expansions* family(self, int family) except NULL:
        cdef vector[int] inner
        if not 0 <= family <= CHARACTERS:
            raise ValueError("the family is out of range")
        if self.families[family].get() == NULL:
            self.families[family].reset(
                new Expansions(
                    <Family>family, dereference(self.circuit), dereference(self.powers), dereference(self.shapes), inner
                )
            )
        return self.families[family].get()

    cdef Expansions* around(self, int family, object inner) except NULL:
        """Return the rule of a family whose branches keep the cells of ``inner``. It lasts until the next such call."""
        cdef Expansions* whole = self.family(family)
        cdef vector[int] kept = load_partition(inner, sum(inner))
        if not inner:
            return whole
        self.skew_rule.reset(
            new Expansions(
                <Family>family, dereference(self.circuit), dereference(self.powers), dereference(self.shapes), kept
            )
        )
        return self.skew_rule.get()

    cdef u32 integer(self, object value) except? 0:
        cdef vector[Term] terms
        cdef u32 found = 0
        size = abs(value)
        for shift in range(size.bit_length() // 30 * 30, -1, -30):
            terms.clear()
            if found:
                terms.push_back(Term(found, self.powers.get().constant(1 << 30)))
            terms.push_back(Term(1, self.powers.get().constant(size >> shift & (1 << 30) - 1)))
            found = self.circuit.get().sum(terms, DIVISORS)
        return found

    cdef Program* program(self, object outputs) except NULL:
        """Return the steps that lead to these outputs. They last until others are asked for, as a run may be repeated."""
        cdef vector[u32] wanted = self.registers(outputs)
        if self.last_program.get() == NULL or wanted != self.last_outputs:
            self.last_program.reset()
            self.last_outputs = wanted
            self.last_program.reset(new Program(dereference(self.circuit), wanted))
        return self.last_program.get()

    def work(self):
        """Return the number of products in one run."""
        return self.circuit.get().work()

    def count_registers(self):
        """Return the number of values that have been written, which bounds that of the registers of a run."""
        return self.circuit.get().registers()

    def polynomial(self, terms):
        """Return the sum of c q^a t^b over the triples (a, b, c). Only such a register may be inverted."""
        cdef vector[Term] added, taken
        for a, b, c in terms:
            if not (0 <= a < MOST_DEGREE and 0 <= b < MOST_DEGREE):
                raise ValueError("a power is out of range")
            if c > 0:
                added.push_back(Term(self.integer(c), self.powers.get().monomial(a, b)))
            else:
                taken.push_back(Term(self.integer(c), self.powers.get().monomial(a, b)))
        added.push_back(Term(2, self.circuit.get().sum(taken, DIVISORS)))
        return self.circuit.get().sum(added, DIVISORS)

    def inverse(self, divisor):
        return self.circuit.get().inverse(self.register(divisor))

    def times(self, left, right):
        return self.circuit.get().times(self.register(left), self.register(right))

    def dot(self, pairs):
        """Return the sum of the products of these pairs."""
        cdef vector[Term] terms
        for left, right in pairs:
            terms.push_back(Term(self.register(left), self.register(right)))
        return self.circuit.get().sum(terms, MAIN)

    def monomial_coefficients(self, int family, shape, indices, inner=()):
        """Return the coefficients at these monomial functions. Only a family of strips may have an inner shape."""
        cdef Expansions* rule = self.around(family, inner)
        cdef u32 index, number = self.number(shape, sum(shape))
        if inner and (family > HALL_LITTLEWOOD or not contains(shape, inner)):
            raise ValueError("the inner shape does not fit")
        cdef vector[u32] wanted = self.numbers(indices, sum(shape) - sum(inner))
        return [rule.coefficient(number, index) for index in wanted]

    def schur_coefficients(self, int family, shape, indices):
        cdef vector[u32] wanted = self.numbers(indices, sum(shape))
        cdef u32 number = self.number(shape, sum(shape))
        cdef Expansions* rule = self.family(family)
        return schur_coefficients(dereference(self.circuit), dereference(self.shapes), dereference(rule), number, wanted)

    def interpolation_coefficients(self, shape, indices, int n):
        """Return the monomial coefficients of P* in ``n`` variables, each of which is scaled by t^(1 - n)."""
        cdef u32 number = self.number(shape, sum(shape))
        cdef Expansions* rule = self.family(MACDONALD)
        if not 0 <= n <= MOST_CELLS:
            raise ValueError("the number of variables is out of range")
        return [rule.interpolation_coefficient(number, self.number(index, sum(index)), n) for index in indices]

    def expand(self, int family, dict function, int size):
        """Return the monomial coefficients of a combination of the functions of a family."""
        cdef Vector given = self.load(function, size)
        return self.store(self.family(family).expand(given, size))

    def pair(self, int family, dict complete, shapes, int size):
        """Return the scalar products of a combination of complete functions with those of a family."""
        cdef Vector given = self.load(complete, size)
        cdef vector[u32] wanted = self.numbers(shapes, size)
        return dict(zip(shapes, self.family(family).pair(given, wanted)))

    def skew(self, int family, dict function, int size, dict complete, int taken):
        """Skew a combination of the functions of a family by one of complete functions of the degree ``taken``."""
        cdef Vector given = self.load(function, size), factor = self.load(complete, taken)
        return self.store(self.family(family).skew(given, factor))

    def skew_transposed(self, int family, dict function, int size, dict complete, int added, shapes):
        """Apply the transposed matrix of :meth:`skew`, and return the entries at these shapes, which are larger."""
        cdef Vector given = self.load(function, size), factor = self.load(complete, added)
        cdef vector[u32] wanted = self.numbers(shapes, size + added)
        inner = tuple(map(min, zip(*function)))
        if family == CHARACTERS or not all([contains(shape, inner) for shape in shapes]):
            raise ValueError("a shape does not hold the cells that all terms share")
        return dict(zip(shapes, self.around(family, inner).skew_transposed(given, factor, wanted)))

    def branches(self, int family, shape, int size):
        """Return the weight of each shape that is left when ``size`` cells are taken."""
        cdef u32 number = self.number(shape, sum(shape))
        if size < 1:
            raise ValueError("the size is out of range")
        return self.store(self.family(family).branches(number, size))

    def schur_to_complete(self, dict schur, int size):
        cdef Vector given = self.load(schur, size)
        return self.store(schur_to_complete(dereference(self.circuit), dereference(self.shapes), given, size))

    def monomials_to_schur(self, dict monomials, shapes, int size):
        cdef Vector given = self.load(monomials, size)
        cdef vector[u32] wanted = self.numbers(shapes, size)
        return dict(zip(shapes, monomials_to_schur(dereference(self.circuit), dereference(self.shapes), given, wanted)))

    def nonsymmetric(self, start, steps, bint at_zero, bint interpolating, size_t most, bint spread=False):
        """
        Apply ``steps`` to the monomial with the exponents ``start``, and return the pairs (exponents, register).

        A step is (0, last part, 0) for a shift, or (i, a, b) for a swap of x_i and the next, counted from 1. With
        ``spread``, they must lead to an f whose zeros come last, and the quasisymmetric sum is taken of it.
        """
        cdef unique_ptr[Hecke] hecke
        cdef list terms = []
        cdef i64 i, k, n = len(start), degree = sum(start), clock = 0
        cdef int a, b
        if min(start, default=0) < 0 or degree > MOST_CELLS:
            raise ValueError("an exponent is out of range")
        cdef vector[int] exponents = start
        if spread:
            hecke.reset(new Folded(dereference(self.circuit), dereference(self.powers), exponents, at_zero, most))
        else:
            hecke.reset(new Hecke(dereference(self.circuit), dereference(self.powers), exponents, at_zero, most))
        for i, a, b in steps:
            degree += i == 0
            if not (0 <= i < n and 0 <= min(a, b) and max(a, b) < MOST_DEGREE and degree <= MOST_CELLS):
                raise ValueError("a step is out of range")
            if i:
                hecke.get().swap(i - 1, -1 if a == WITHOUT_Q else a, b)
                continue
            hecke.get().shift(a)
            if interpolating:
                hecke.get().lower_first()
        if spread:
            (<Folded*>hecke.get()).spread_parts()
        for k in range(<i64>hecke.get().terms.size()):
            terms.append((tuple([hecke.get().terms[k].first[i] for i in range(n)]), hecke.get().terms[k].second))
            tick(&clock, n)
        return terms

    def matrix_product(self, numbers, passing, taking, balls, questions):
        """
        Sum the queues with these numbers of balls of each species.

        ``passing`` and ``taking`` have a list of registers for each line. ``balls`` has the weight of a ball at each
        site. A question has a flag at each site for each species and then for the hole, which says whether the last row
        may have it there. Return one sum for each question.
        """
        cdef unique_ptr[MatrixProduct] product
        cdef vector[vector[u32]] passes, takes
        cdef vector[u32] weights = self.registers(balls)
        lengths = [2 * count + 1 for j in range(len(numbers) - 1) for count in numbers[: j + 1]]
        if not (0 < len(numbers) < 8 and 0 < min(numbers) and max(numbers) < 1 << 20):
            raise ValueError("the numbers of balls are out of range")
        if not lengths == list(map(len, passing)) == list(map(len, taking)):
            raise ValueError("a line has the wrong number of weights")
        for line in range(len(lengths)):
            passes.push_back(self.registers(passing[line]))
            takes.push_back(self.registers(taking[line]))
        for question in questions:
            if list(map(len, question)) != [len(numbers) + 1] * len(balls):
                raise ValueError("a site has the wrong number of flags")
        cdef vector[vector[vector[u32]]] loaded = questions
        cdef vector[int] counts = numbers
        product.reset(new MatrixProduct(dereference(self.circuit), counts, passes, takes))
        return product.get().sums(weights, loaded)

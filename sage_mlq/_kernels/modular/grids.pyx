"""
Running a circuit: on a grid of points modulo primes, or once in any field.

``layout.hpp`` chooses the points, ``program.hpp`` runs it at sixteen of them, ``grid.hpp`` shares those out to a
``team.hpp`` and interpolates, ``polynomials.hpp`` divides, and ``lanes.hpp`` does the arithmetic.
"""

from cpython.ref cimport PyObject
from cython.operator cimport dereference
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from ..shared.rows cimport Row, fill, i64, tick
from .circuits cimport LINE, MONOMIAL, Axis, GridRun, Layout, Means, Monomial, Plan, Program, Step, Term, u32

from math import prod

PORTABLE, AVX2, AVX512 = range(3)


cdef int load_axis(object given, object primes, Axis& axis) except -1:
    cdef vector[u32] values
    size = given if isinstance(given, int) else len(given)
    if not 0 < size < 1 << 31:
        raise ValueError("the size of an axis is out of range")
    axis.size = size
    if not isinstance(given, int):
        for p in primes:
            values = [above * pow(<object>below, -1, p) % p for above, below in given]
            axis.given.push_back(values)
    return 0


cdef int load_curve(object curve, object primes, Layout& layout) except -1:
    (q_above, q_below), (t_above, t_below), powers = curve
    if layout.q.size != 1 or layout.q.given.empty() or not layout.t.given.empty():
        raise ValueError("a curve has one value on its first axis, and a free second axis")
    layout.q0 = [q_above * pow(<object>q_below, -1, p) % p for p in primes]
    layout.t0 = [t_above * pow(<object>t_below, -1, p) % p for p in primes]
    layout.path = LINE if powers is None else MONOMIAL
    if powers is not None:
        if max(map(abs, powers)) >> 62:
            raise ValueError("a power of the curve is out of range")
        layout.a, layout.b, layout.shift = powers
    return 0


cdef int load_mirror(object mirror, i64 count, Layout& layout) except -1:
    is_square = layout.q.size == layout.t.size > 1 and layout.q.given.empty() and layout.t.given.empty()
    if not is_square or sorted(mirror) != list(range(count)):
        raise ValueError("a mirror needs a free square grid, and must permute the outputs")
    layout.mirror = mirror
    return 0


cdef class Coefficients:
    """
    The outputs of a plan, times ``scale``, as polynomials in q and t.

    An axis is one more than a bound on the degree; or it lists values, as pairs of a numerator and a denominator. The
    results are right if they are integers below half the product of the ``primes``. ``ArithmeticError`` says that the
    plan divides by 0 at the listed values. Of the instructions up to ``vectors``, the widest that the processor has are
    used.

    With a ``curve`` (q0, t0, (a, b, shift)), the second axis is that of u, and the results are u^shift times the outputs
    at (q0 u^a, t0 u^b). With (q0, t0, None) they are the outputs at (q0, t0), found along a line through that point.
    A ``mirror`` says to which output each one goes when q and t are exchanged. The grid is then one larger than the
    degrees need, and half of it is run. ``report`` is called with the share of the work that is done.
    """

    cdef unique_ptr[GridRun] run
    cdef vector[u32] primes
    cdef i64 count, width, area, earlier
    cdef readonly object modulus

    def __cinit__(
        self, Plan plan not None, outputs, q_axis, t_axis, primes, scale=1, int vectors=AVX512, *,
        curve=None, mirror=None, size_t threads=1, report=None,
    ):
        cdef Layout layout
        cdef Means means
        cdef Program* program = plan.program(outputs)
        self.count = program.outputs.size()
        if not primes or len(set(primes)) < len(primes) or not all([2 < p < 1 << 30 and p % 2 for p in primes]):
            raise ValueError("the primes must be different, odd and below 2^30")
        cdef vector[u32] scales = [scale % p for p in primes]
        load_axis(q_axis, primes, layout.q)
        load_axis(t_axis, primes, layout.t)
        if curve is not None:
            load_curve(curve, primes, layout)
        if mirror:
            load_mirror(mirror, self.count, layout)
        means.vectors = vectors
        means.threads = threads
        if report is not None:
            means.report = <PyObject*>report
        self.primes = primes
        self.width = layout.q.size
        self.area = 1 if layout.path == LINE else layout.q.size * layout.t.size
        self.modulus = prod(primes)
        self.run.reset(new GridRun(dereference(program), layout, self.primes, scales, means))
        for index in range(len(mirror or ())):
            if self.cancel(index, [([(1, 0, 1), (0, 1, -1)], 1)]) != (1,):
                raise ValueError("the outputs do not have the symmetry of the mirror")

    @property
    def replaced(self):
        """How many lines of points were replaced, because a denominator vanished on them."""
        return self.run.get().replaced

    def absorb(self, Coefficients other not None):
        """Join a run of the same outputs on the same grid modulo other primes, which is then left with none."""
        cdef list own = self.primes, more = other.primes
        if (self.count, self.width, self.area) != (other.count, other.width, other.area) or set(own) & set(more):
            raise ValueError("the runs do not fit together")
        other.count = 0
        self.run.get().polynomials.absorb(other.run.get().polynomials)
        self.primes = own + more
        self.modulus *= other.modulus
        self.earlier = len(own)

    def is_settled(self, i64 index):
        """Say whether :meth:`absorb` left output number ``index`` as it was."""
        if not 0 <= index < self.count:
            raise IndexError(index)
        return self.run.get().polynomials.is_settled(index, self.earlier)

    def cancel(self, i64 index, divisors):
        """
        Divide output number ``index`` by each divisor, as often as that is exact modulo all the primes.

        A divisor is (its terms, as (power of q, power of t, coefficient), sorted by t and then q; most times). Return
        how often each went.
        """
        cdef vector[vector[Monomial]] loaded
        cdef vector[i64] limits
        cdef Monomial term
        if not 0 <= index < self.count:
            raise IndexError(index)
        for terms, most in divisors:
            loaded.resize(loaded.size() + 1)
            limits.push_back(most)
            for term.q, term.t, term.coefficient in terms:
                if min(term.q, term.t) < 0 or (loaded.back().size() and not is_before(loaded.back().back(), term)):
                    raise ValueError("a term of a divisor is out of range or out of order")
                loaded.back().push_back(term)
            if not terms:
                raise ValueError("a divisor is 0")
        return tuple(self.run.get().polynomials.divide(index, loaded, limits))

    cdef object joined(self, Row& digits, i64 used):
        used = max(used - 2, 0)
        cdef object value = digits[used] + digits[used + 1] * self.primes[used]
        while used:
            used -= 1
            value = value * self.primes[used] + digits[used]
        return value

    def terms(self, i64 index, int sign=1):
        """Return the places j * width + i of the terms q^i t^j of output ``index``, and their integers times ``sign``."""
        cdef Row digits
        cdef list places = [], found = []
        cdef i64 k, used, clock = 0
        if not 0 <= index < self.count:
            raise IndexError(index)
        fill(digits, self.primes.size() + 1, 0)
        for k in range(self.area):
            used = self.run.get().polynomials.digits(index * self.area + k, digits.data())
            tick(&clock, self.primes.size() * (used + 1))
            if used:
                places.append(k)
                found.append(self.joined(digits, used) if sign > 0 else -self.joined(digits, used))
        return places, found

    def integers(self, i64 index):
        """Return all coefficients of output number ``index``, in the order of their places."""
        cdef list found = [0] * self.area
        for place, value in zip(*self.terms(index)):
            found[place] = value
        return found


cdef bint is_before(Monomial first, Monomial second) noexcept:
    return first.t < second.t or (first.t == second.t and first.q < second.q)


cdef int run_stage(Program* program, int stage, list values) except -1:
    cdef Step step
    cdef Term term
    cdef size_t k = 0
    cdef i64 clock = 0
    for step in program.steps[stage]:
        total = values[0]
        for _ in range(step.count):
            term = program.terms[stage][k]
            k += 1
            total = total + values[term.left] * values[term.right]
            tick(&clock, 1 << 20)
        values[step.target] = total
    return 0


def evaluate(Plan plan not None, outputs, q, t, one, lift=None):
    """
    Return the outputs at q and t, which lie in the field of ``one``. It may raise ``ZeroDivisionError``.

    If given, ``lift`` takes the polynomials that the circuit starts from to the field in which the rest of it runs.
    """
    cdef Program* program = plan.program(outputs)
    cdef Term inversion
    cdef i64 clock = 0
    cdef list values = [one - one, one, -one, q, t] + [None] * <i64>program.registers()
    run_stage(program, 0, values)
    if lift is not None:
        values = [None if value is None else lift(value) for value in values]
    for inversion in program.inversions:
        values[inversion.right] = values[1] / values[inversion.left]
        tick(&clock, 1 << 20)
    run_stage(program, 1, values)
    return [values[output] for output in program.outputs]

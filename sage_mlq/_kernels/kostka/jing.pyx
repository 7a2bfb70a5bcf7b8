"""
Kostka-Foulkes polynomials by Jing's operator.

One part m of the weight is added at a time, smallest first: remove a horizontal strip of any size k,
multiply by q^k, put the part m + k in front, and straighten with sign.

The work is planned backwards from the partitions that are asked for, so nothing else is computed. A
plan is a list of additions that does not mention q, and it is run on a few degrees at a time, so the
partitions between two sizes never hold whole polynomials.
"""

from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from ..shared.keys cimport Keys, number, number_of, reset, weight
from ..shared.rows cimport FERMIONIC, Row, copy, fill, i64, length, load, tick, u64

from math import comb

cdef enum:
    LANES = 16  # degrees in one run of a plan
    FEW_ZEROS = 7

cdef struct Edge:
    int target
    int source

cdef struct Tap:  # add q^shift times a state to an output, with a sign
    int output
    int state
    int shift
    bint negative

cdef struct Plan:
    vector[int] sources  # for each state, the input that it starts as
    vector[vector[Edge]] passes
    vector[Tap] taps
    Row degrees  # for each output, its degree


cdef inline void add(u64* a, const u64* b, i64 count, i64 limbs, bint negative) noexcept:
    """Add or subtract ``count`` integers, modulo 2^(64 limbs)."""
    cdef i64 i, j
    cdef u64 carry, term, total, flip = -<u64>negative
    if limbs == 1:
        for i in range(count):
            a[i] += (b[i] ^ flip) - flip
        return
    for i in range(count):
        carry = negative
        for j in range(i * limbs, (i + 1) * limbs):
            term = (b[j] ^ flip) + carry
            total = a[j] + term
            carry = (term < carry) | (total < term)
            a[j] = total


cdef inline object integer(const u64* words, i64 limbs):
    while limbs > 1 and words[limbs - 1] == 0:
        limbs -= 1
    cdef object value = words[limbs - 1]
    while limbs > 1:
        limbs -= 1
        value = value << 64 | words[limbs - 1]
    return value


cdef int tail_sums(Row& parts, i64 start, i64 rows, Row& tails) except -1:
    """``tails[r]`` becomes the sum of ``parts[start + r:]``. Dominance bounds a partition's tails by these."""
    cdef i64 r
    fill(tails, max(rows, length(parts) - start) + 1, 0)
    for r in range(length(parts) - start - 1, -1, -1):
        tails[r] = tails[r + 1] + parts[start + r]
    return 0


cdef inline i64 slack(const i64* parts, i64 rows, Row& tails, i64 row) noexcept:
    """How many cells row ``row`` can gain before a tail is too large; negative if one already is."""
    cdef i64 r, tail = 0, room = tails[0]
    for r in range(rows - 1, -1, -1):
        tail += parts[r]
        if r <= row:
            room = min(room, tails[r] - tail)
    return room


cdef i64 dominating(Row& mu, i64 rows, i64 most, Keys* found) except -1:
    """Count, up to just past ``most``, the partitions in ``rows`` rows that dominate ``mu``."""
    cdef Row tails, parts
    cdef i64 r, i, tail, count = 0, clock = 0
    tail_sums(mu, 0, rows, tails)
    fill(parts, rows, 0)
    while count <= most:
        # The rows below the first are an odometer, and the first row takes the cells that remain.
        tail = 0
        for r in range(1, rows):
            tail += parts[r]
        parts[0] = tails[0] - tail
        count += 1
        if found != NULL:
            number_of(found[0], <u64*>parts.data())
        tick(&clock, rows)
        for r in range(1, rows + 1):
            if r == rows:
                return count
            # Row r can grow if the least completion, which repeats its part upwards, keeps the bounds.
            for i in range(r + 1):
                if tail + 1 + (r - i) * (parts[r] + 1) > tails[i]:
                    break
            else:
                parts[r] += 1
                for i in range(1, r):
                    parts[i] = parts[r]
                break
            tail -= parts[r]
    return count


def count_terms(mu, i64 rows, i64 most):
    """Return the number of partitions in ``rows`` rows that dominate ``mu``, or a number past ``most``."""
    cdef Row parts
    load(mu, FERMIONIC, parts)
    return dominating(parts, max(1, min(rows, length(parts))), most, NULL)


class OverBudget(Exception):
    """The plan needs more steps than it was allowed."""


cdef class Column:
    """
    The polynomials K(shape, mu) for one ``shape``, or for all shapes in at most ``rows`` rows.

    ``budget`` bounds the number of states and additions in the plan.
    """

    cdef Row mu, offsets
    cdef i64 rows, limbs, clock, budget, top_degree
    cdef Keys shapes
    cdef vector[Plan] plans  # the first adds the largest part
    cdef vector[u64] values

    def __cinit__(self, mu, i64 rows, shape=None, i64 budget=1 << 62):
        cdef Keys outputs
        cdef Row parts, tails
        cdef i64 i
        for parts_given in (mu, shape or ()):
            if list(parts_given) != sorted(parts_given, reverse=True) or 0 in parts_given:
                raise ValueError(f"{parts_given} is no partition")
        if sum(mu) >= 1 << 31:
            raise ValueError("the degree must be below 2^31")
        load(mu, FERMIONIC, self.mu)
        self.rows = max(1, min(rows if shape is None else len(shape), len(mu)))
        self.budget = budget
        self.top_degree = sum([i * part for i, part in enumerate(mu)])
        reset(self.shapes, self.rows)
        if shape is not None:
            if sum(shape) != sum(mu):
                raise ValueError("the partitions differ in size")
            load(shape, FERMIONIC, parts)
            parts.resize(self.rows, 0)
            tail_sums(self.mu, 0, self.rows, tails)
            if len(shape) <= self.rows and slack(parts.data(), self.rows, tails, self.rows) >= 0:
                number_of(self.shapes, <u64*>parts.data())
        elif rows > 0 or not mu:
            self.spend(dominating(self.mu, self.rows, budget, &self.shapes))
        if self.shapes.hashes.empty():
            return
        reset(outputs, self.rows)
        for i in range(len(self)):
            number(outputs, &self.shapes.words[i * self.rows], self.shapes.hashes[i])
            tick(&self.clock, self.rows)
        self.plans.resize(length(self.mu))
        for i in range(length(self.mu)):
            self.plan(i, outputs)
        self.evaluate(self.limbs_needed(mu), True)

    cdef inline int spend(self, i64 steps) except -1:
        self.budget -= steps
        if self.budget < 0:
            raise OverBudget
        return tick(&self.clock, steps * self.rows)

    cdef int plan(self, i64 level, Keys& outputs) except -1:
        """Plan how part ``level`` gives ``outputs``, and replace those by the inputs that this needs."""
        cdef Plan* plan = &self.plans[level]
        cdef Keys states
        cdef Row tails, parts
        cdef vector[char] walked
        cdef vector[Edge] chain
        cdef vector[Edge]* edges
        cdef i64 rows = self.rows, i, r, room, degree, top = 0, known
        cdef const i64* shape
        cdef int state, above
        cdef u64 code
        tail_sums(self.mu, level + 1, rows, tails)
        for r in range(level, length(self.mu)):
            top += (r - level) * self.mu[r]
        reset(states, rows)
        parts.resize(rows)
        for i in range(<i64>outputs.hashes.size()):
            shape = <i64*>outputs.words.data() + i * rows
            degree = top
            for r in range(rows):
                degree -= r * shape[r]
                parts[r] = shape[r + 1] if r + 1 < rows else 0
            plan.degrees.push_back(degree)
            # The new part stops in row r of the output, after passing r rows that each lost a cell.
            for r in range(rows):
                if shape[r] - r < self.mu[level]:
                    break
                if r:
                    parts[r - 1] = shape[r - 1] + 1
                if slack(parts.data(), rows, tails, rows) >= 0:
                    state = number_of(states, <u64*>parts.data())
                    plan.taps.push_back(Tap(<int>i, state, <int>(shape[r] - r - self.mu[level]), r & 1))
                self.spend(1)
        # A horizontal strip comes off one row at a time. In each row, a partition collects the value of
        # the one with a cell more, which has collected from the next.
        plan.passes.resize(rows)
        for r in range(rows - 1, 0, -1):
            edges = &plan.passes[r]
            known = states.hashes.size()
            walked.clear()
            walked.resize(known, 0)
            for i in range(known):
                shape = <i64*>states.words.data() + i * rows
                if walked[i] or shape[r] == shape[r - 1]:
                    continue
                copy(parts, shape, rows)
                room = min(parts[r - 1] - parts[r], slack(parts.data(), rows, tails, r))
                state, code = <int>i, states.hashes[i]
                while room > 0 and not walked[state]:
                    walked[state] = 1
                    parts[r] += 1
                    code += weight(r)
                    room -= 1
                    above = number(states, <u64*>parts.data(), code)
                    if above == <i64>walked.size():
                        walked.push_back(0)
                    chain.push_back(Edge(state, above))
                    state = above
                    self.spend(1)
                while not chain.empty():
                    edges.push_back(chain.back())
                    chain.pop_back()
            tick(&self.clock, known)
        # In the first row there is nothing to add up: only one length gives the size of the inputs.
        reset(outputs, rows)
        for i in range(<i64>states.hashes.size()):
            shape = <i64*>states.words.data() + i * rows
            copy(parts, shape, rows)
            room = slack(shape, rows, tails, 0)
            parts[0] += room
            plan.sources.push_back(number(outputs, <u64*>parts.data(), states.hashes[i] + weight(0) * <u64>room))
            self.spend(1)
        return 0

    cdef i64 limbs_needed(self, mu) except -1:
        """
        Return a number of limbs that holds every final coefficient; values on the way may wrap.

        A coefficient is at most the Kostka number K, and K^2 <= K f(shape) <= multinomial(mu). Where that
        bound needs more than one limb, the plan is first run at q = 1, which gives the Kostka numbers.
        """
        cdef i64 i, limbs, needed = 1
        size, multinomial = 0, 1
        for part in mu:
            size += part
            multinomial *= comb(size, part)
            tick(&self.clock, 10000)
        limbs = (multinomial.bit_length() + 127) // 128
        if limbs > 1:
            self.evaluate(limbs, False)
            for i in range(<i64>self.values.size()):
                if self.values[i]:
                    needed = max(needed, i % limbs + 1)
        return needed

    cdef int evaluate(self, i64 limbs, bint graded) except -1:
        """Run the plans; unless ``graded``, at q = 1."""
        cdef vector[u64] inputs, work
        cdef vector[char] live
        cdef Row starts
        cdef Plan* plan
        cdef Edge edge
        cdef Tap tap
        cdef i64 lanes = LANES if graded else 1, block = lanes * limbs, level, low, longest, i, r, count, place
        self.limbs = limbs
        self.values.clear()
        self.values.resize(limbs, 0)
        self.values[0] = 1
        fill(self.offsets, 1, 0)
        self.offsets.push_back(1)
        for level in range(length(self.mu) - 1, -1, -1):
            plan = &self.plans[level]
            inputs.swap(self.values)
            starts.swap(self.offsets)
            longest = 0
            for i in range(length(starts) - 1):
                longest = max(longest, starts[i + 1] - starts[i])
            fill(self.offsets, 1, 0)
            self.values.clear()
            for i in range(length(plan.degrees)):
                self.offsets.push_back(self.offsets.back() + (plan.degrees[i] + 1 if graded else 1))
            if self.offsets.back() > ((<i64>1) << 56) // limbs:
                raise MemoryError("the polynomials do not fit in memory")
            self.zeros(self.values, self.offsets.back() * limbs)
            self.zeros(work, plan.sources.size() * block)
            live.resize(plan.sources.size())
            low = 0
            while low < longest:
                for i in range(<i64>plan.sources.size()):
                    place = starts[plan.sources[i]] + low
                    count = min(lanes, starts[plan.sources[i] + 1] - place)
                    live[i] = count > 0
                    if count > 0:
                        memcpy(&work[i * block], &inputs[place * limbs], 8 * count * limbs)
                        if count < lanes:
                            memset(&work[i * block + count * limbs], 0, 8 * (lanes - count) * limbs)
                    tick(&self.clock, limbs)
                for r in range(1, self.rows):
                    for i in range(<i64>plan.passes[r].size()):
                        edge = plan.passes[r][i]
                        if not live[edge.source]:
                            continue
                        if live[edge.target]:
                            add(&work[edge.target * block], &work[edge.source * block], lanes, limbs, False)
                        else:
                            memcpy(&work[edge.target * block], &work[edge.source * block], 8 * block)
                            live[edge.target] = 1
                        tick(&self.clock, limbs)
                for i in range(<i64>plan.taps.size()):
                    tap = plan.taps[i]
                    place = self.offsets[tap.output] + low + (tap.shift if graded else 0)
                    # Terms above the known degree of the output cancel, so they are left out.
                    count = min(lanes, self.offsets[tap.output + 1] - place)
                    if count > 0 and live[tap.state]:
                        add(&self.values[place * limbs], &work[tap.state * block], count, limbs, tap.negative)
                    tick(&self.clock, limbs)
                low += lanes
        return 0

    cdef int zeros(self, vector[u64]& words, size_t size) except -1:
        """Grow in steps, since touching gigabytes at once would keep an interrupt waiting."""
        if size > words.capacity():
            words.clear()
            words.shrink_to_fit()
            words.reserve(size)
        while words.size() < size:
            words.resize(min(size, words.size() + (1 << 20)), 0)
            tick(&self.clock, 1 << 20)
        return 0

    def __len__(self):
        return self.shapes.hashes.size()

    cpdef list shape(self, i64 index, bint conjugate):
        """Return the parts of shape number ``index``, or of its conjugate."""
        if not 0 <= index < <i64>self.shapes.hashes.size():
            raise IndexError(index)
        cdef const i64* parts = <i64*>self.shapes.words.data() + index * self.rows
        cdef i64 r
        cdef list result = []
        if not conjugate:
            return [parts[r] for r in range(self.rows) if parts[r]]
        for r in range(self.rows, 0, -1):
            while len(result) < parts[r - 1]:
                result.append(r)
        return result

    def expansion(self, bint conjugate, bint cocharge, key, cls, ring, check):
        """
        Return a dictionary from ``key(shape)`` to the polynomials, each made as ``cls(ring, coefficients, False)``.

        Making them is most of the work, and costs as much for a zero as for any number. So a polynomial with many
        zeros at its low end is made backwards and turned by its ``reverse``. ``check`` is called now and then.
        """
        cdef dict found = {}
        cdef list values
        cdef i64 index, start, stop, low, zeros, i, words = 0
        for index in range(<i64>self.shapes.hashes.size()):
            start, stop = self.offsets[index], self.offsets[index + 1]
            low = start * self.limbs
            while low + 1 < stop * self.limbs and not self.values[low]:
                low += 1
            low //= self.limbs
            zeros = self.top_degree + 1 - (stop - start) if cocharge else low - start
            if zeros < FEW_ZEROS:
                polynomial = cls(ring, self.coefficients(index, cocharge), False)
            else:
                values = PyList_New(stop - low)
                for i in range(stop - low):
                    value = integer(&self.values[(low + i if cocharge else stop - 1 - i) * self.limbs], self.limbs)
                    Py_INCREF(value)
                    PyList_SET_ITEM(values, i, value)
                polynomial = cls(ring, values, False).reverse(zeros + stop - low - 1)
            found[key(tuple(self.shape(index, conjugate)))] = polynomial
            words += (stop - start + zeros + 32) * self.limbs
            if words > 1 << 17:
                words = 0
                check()
        return found

    def at_sign(self, bint conjugate, bint cocharge, int sign):
        """Return a dictionary from the shapes to the values of their polynomials at 1 or -1."""
        cdef dict found = {}
        cdef list values
        cdef i64 index, clock = 0
        for index in range(<i64>self.shapes.hashes.size()):
            values = self.coefficients(index, cocharge)
            found[tuple(self.shape(index, conjugate))] = sum(values) if sign > 0 else sum(values[::2]) - sum(values[1::2])
            tick(&clock, len(values))
        return found

    cpdef list coefficients(self, i64 index, bint cocharge):
        """Return the coefficients for shape number ``index`` from degree 0 up, by charge or by cocharge."""
        if not 0 <= index < <i64>self.shapes.hashes.size():
            raise IndexError(index)
        cdef i64 start = self.offsets[index], stop = self.offsets[index + 1], i
        cdef list result = [integer(&self.values[i * self.limbs], self.limbs) for i in range(start, stop)]
        if not cocharge:
            return result
        result.extend([0] * (self.top_degree + 1 - len(result)))
        result.reverse()
        while not result[-1]:
            result.pop()
        return result

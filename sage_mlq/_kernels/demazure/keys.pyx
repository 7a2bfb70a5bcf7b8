"""
Sums of key polynomials or of Demazure atoms as polynomials, and the way back. Coefficients are any Python objects.

Each key is a word of operators on a monomial. Words that begin alike are summed before their common operators act.
"""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from ..shared.keys cimport Keys, number_of, reset
from ..shared.rows cimport Row, copy, i64, tick, u64

from heapq import heappop, heappush


cdef extern from "Python.h":
    int Py_EnterRecursiveCall(const char* where) except -1
    void Py_LeaveRecursiveCall()


cdef enum Step:
    KEY  # pi on monomials
    ATOM  # pi - 1 on monomials
    ATOM_IN_KEYS  # pi - 1 on key polynomials


@cython.final
@cython.no_gc
cdef class Sparse:
    """Numbers of exponents, and their coefficients."""

    cdef vector[int] numbers
    cdef list values

    def __cinit__(self):
        self.values = []

    cdef inline int add(self, int exponents, object value) except -1:
        self.numbers.push_back(exponents)
        self.values.append(value)
        return 0


@cython.final
cdef class Demazure:
    """Vectors are dictionaries from tuples of ``n`` integers. Over ``most`` different tuples raise ``OverflowError``."""

    cdef Keys table
    cdef i64 n, most, clock
    cdef Row word
    # For the exponents of each number, and each i, the number after moving one unit from x_i to the next; or -1.
    cdef vector[int] moved
    # The sum that is being formed: a coefficient or None for each number, and the numbers that have one.
    cdef list totals
    cdef vector[int] touched

    def __cinit__(self, i64 n, i64 most):
        if n < 0:
            raise ValueError("the number of variables is negative")
        self.n = n
        self.most = most
        self.totals = []
        reset(self.table, n)

    cdef inline i64* exponents(self, int k) noexcept:
        return <i64*>self.table.words.data() + k * self.n

    cdef int numbered(self) except -1:
        """Return the number of ``word``."""
        cdef int k = number_of(self.table, <u64*>self.word.data())
        tick(&self.clock, self.n)
        if k == len(self.totals):
            if k >= self.most:
                raise OverflowError("the polynomial is over its budget")
            self.moved.resize(self.moved.size() + self.n, -1)
            self.totals.append(None)
        return k

    cdef int lowered(self, int k, i64 i) except -1:
        cdef int found = self.moved[k * self.n + i]
        if found < 0:
            copy(self.word, self.exponents(k), self.n)
            self.word[i] -= 1
            self.word[i + 1] += 1
            found = self.numbered()
            self.moved[k * self.n + i] = found
        return found

    cdef int carried(self, int k, i64 start, i64 end) except -1:
        """Return the number after the entry at one place has gone to a later one, past those between them."""
        cdef i64 i
        copy(self.word, self.exponents(k), self.n)
        for i in range(start, end):
            self.word[i], self.word[i + 1] = self.word[i + 1], self.word[i]
        return self.numbered()

    @cython.boundscheck(False)
    @cython.wraparound(False)
    cdef inline int add(self, int k, object value) except -1:
        known = self.totals[k]
        if known is None:
            self.touched.push_back(k)
            self.totals[k] = value
        else:
            self.totals[k] = known + value
        return tick(&self.clock, 20)

    cdef int add_all(self, Sparse terms) except -1:
        cdef size_t j
        for j in range(terms.numbers.size()):
            self.add(terms.numbers[j], terms.values[j])
        return 0

    @cython.boundscheck(False)
    @cython.wraparound(False)
    cdef Sparse total(self):
        cdef Sparse found = Sparse()
        cdef int k
        found.numbers.reserve(self.touched.size())
        for k in self.touched:
            value = self.totals[k]
            if value:
                found.add(k, value)
            self.totals[k] = None
        self.touched.clear()
        return found

    cdef Sparse apply(self, Sparse terms, i64 i, Step step):
        cdef size_t j
        cdef int k
        cdef i64 gap, count
        for j in range(terms.numbers.size()):
            k = terms.numbers[j]
            value = terms.values[j]
            gap = self.exponents(k)[i] - self.exponents(k)[i + 1]
            if step == ATOM_IN_KEYS:
                if gap > 0:
                    self.add(self.carried(k, i, i + 1), value)
                    self.add(k, -value)
                continue
            count = gap
            if gap < 0:
                k = self.carried(k, i, i + 1)
                value = -value
                count = -gap - (step == KEY)
            elif step == KEY:
                self.add(k, value)
            for _ in range(count):
                k = self.lowered(k, i)
                self.add(k, value)
        return self.total()

    cdef Sparse expanded(self, Sparse terms, i64 size, Step step):
        """Each index is in decreasing order from the place ``size`` on, and has no smaller entry before it."""
        cdef dict groups = {}
        cdef list parts = []
        cdef Sparse group
        cdef size_t j
        cdef int k
        cdef i64 i, least
        # Only a size at which some entry moves needs a call of its own, which keeps the stack low.
        while size > 1 and len(groups) == (size in groups):
            groups = {}
            for j in range(terms.numbers.size()):
                k = terms.numbers[j]
                least = 0
                for i in range(size):
                    if self.exponents(k)[i] <= self.exponents(k)[least]:
                        least = i
                if least < size - 1:
                    k = self.carried(k, least, size - 1)
                group = groups.get(least)
                if group is None:
                    group = groups[least] = Sparse()
                group.add(k, terms.values[j])
                tick(&self.clock, size)
            size -= 1
        if not groups:
            return terms
        for least, group in groups.items():
            Py_EnterRecursiveCall(" while expanding key polynomials")
            try:
                group = self.expanded(group, size, step)
            finally:
                Py_LeaveRecursiveCall()
            for i in range(size - 1, least - 1, -1):
                group = self.apply(group, i, step)
            parts.append(group)
        if len(parts) == 1:
            return parts[0]
        for group in parts:
            self.add_all(group)
        return self.total()

    cdef Sparse load(self, dict given):
        cdef Sparse found = Sparse()
        for index, value in given.items():
            if len(index) != self.n or max(map(abs, index), default=0) >> 31:
                raise ValueError("an index has the wrong length, or an entry that is out of range")
            self.word = index
            found.add(self.numbered(), value)
        return found

    cdef tuple index_of(self, int k):
        return tuple([self.exponents(k)[i] for i in range(self.n)])

    cdef dict store(self, Sparse terms):
        return {self.index_of(terms.numbers[j]): terms.values[j] for j in range(terms.numbers.size())}

    cdef Sparse polynomial_of(self, dict given, bint atoms):
        return self.expanded(self.load(given), self.n, ATOM if atoms else KEY)

    cdef dict collected(self, Sparse polynomial, bint atoms):
        """An atom has only one monomial that rearranges its index. The others come later in the order of dominance."""
        cdef dict found = {}, orbits = {}
        cdef list rest = [], heap = []
        cdef Sparse top, lower = polynomial
        cdef size_t j
        cdef int k
        while True:
            rest += [None] * (len(self.totals) - len(rest))
            for j in range(lower.numbers.size()):
                k = lower.numbers[j]
                if rest[k] is not None:
                    rest[k] = rest[k] + lower.values[j]
                    continue
                rest[k] = lower.values[j]
                copy(self.word, self.exponents(k), self.n)
                sort(self.word.begin(), self.word.end())
                orbit = self.numbered()
                if orbit not in orbits:
                    orbits[orbit] = []
                    heappush(heap, ([-entry for entry in reversed(self.index_of(orbit))], orbit))
                (<list>orbits[orbit]).append(k)
            if not heap:
                return found
            top = Sparse()
            for k in orbits[heappop(heap)[1]]:
                if rest[k]:
                    top.add(k, rest[k])
            if top.numbers.empty():
                lower = top
                continue
            if not atoms:
                top = self.expanded(top, self.n, ATOM_IN_KEYS)
            found.update(self.store(top))
            top.values = [-value for value in top.values]
            lower = self.expanded(top, self.n, ATOM if atoms else KEY)

    def expand(self, dict given, bint atoms):
        """Return the monomials of a sum of keys, or of atoms."""
        return self.store(self.polynomial_of(given, atoms))

    def collect(self, dict monomials, bint atoms):
        """Write a polynomial in the keys, or in the atoms."""
        return self.collected(self.load(monomials), atoms)

    def product(self, dict left, dict right, bint atoms):
        """Multiply two sums of keys, or of atoms."""
        cdef Sparse first = self.polynomial_of(left, atoms), second = self.polynomial_of(right, atoms)
        cdef size_t a, b
        cdef i64 i
        self.word.resize(self.n)
        for a in range(first.numbers.size()):
            for b in range(second.numbers.size()):
                for i in range(self.n):
                    self.word[i] = self.exponents(first.numbers[a])[i] + self.exponents(second.numbers[b])[i]
                self.add(self.numbered(), first.values[a] * second.values[b])
        return self.collected(self.total(), atoms)

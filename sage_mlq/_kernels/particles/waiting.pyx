"""
Lower bounds for the law of the labels that wait in a queue on the infinite line. ``waiting.hpp`` does the work.

A chance is an integer below 2^(64 limbs), and stands for its share of that power.
"""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector

from ..shared.rows cimport u64

cdef extern from "waiting.hpp" namespace "mlq::waiting":
    const size_t C_MOST_LIMBS "mlq::waiting::MOST_LIMBS"
    const size_t C_MOST_ROWS "mlq::waiting::MOST_ROWS"
    cdef cppclass States:
        size_t rows
        bint list(size_t) except +
    cdef cppclass Law:
        Law(const vector[size_t]&, size_t, size_t, const vector[u64]&) except +
        States states
        void cell(size_t, const vector[u64]&, const vector[u64]&) except +
        vector[u64] empty(size_t, bint) except +
        void mix(const vector[u64]&) except +
        void take_mixture() except +

MOST_LIMBS = C_MOST_LIMBS
MOST_ROWS = C_MOST_ROWS


cdef class Waiting:
    """
    The queue has one row more than there are ``steps``, and at first nothing waits.

    It costs ``steps[a - 1]`` to move a label from the line of row a + 1, or from that row itself, to the line of row a.
    The states that cost more than ``budget`` are dropped. For each k that fits, ``powers`` has t^k and 1 - t^k.
    """

    cdef unique_ptr[Law] law
    cdef size_t limbs, rows

    def __cinit__(self, steps, size_t budget, size_t limbs, powers):
        if budget >> 32 or not 0 < limbs <= C_MOST_LIMBS:
            raise ValueError("the budget or the number of limbs is out of range")
        self.limbs = limbs
        cdef vector[size_t] own_steps = steps
        cdef vector[u64] own_powers = self.split([chance for pair in powers for chance in pair])
        self.law.reset(new Law(own_steps, budget, limbs, own_powers))
        self.rows = self.law.get().states.rows
        while not self.law.get().states.list(10000):
            PyErr_CheckSignals()

    cdef list split(self, list chances):
        if any([chance >> 64 * self.limbs for chance in chances]):
            raise ValueError("a chance is out of range")
        return [chance >> 64 * k & 0xFFFFFFFFFFFFFFFF for chance in chances for k in range(self.limbs)]

    cdef int cell(self, size_t row, list ball, list no_ball) except -1:
        cdef vector[u64] first = self.split(ball), second = self.split(no_ball)
        self.law.get().cell(row, first, second)
        return PyErr_CheckSignals()

    cdef object empty(self, size_t hand, bint is_kept):
        cdef list total = self.law.get().empty(hand, is_kept)
        return sum([limb << 64 * k for k, limb in enumerate(total)])

    cdef object put_out(self, allowed):
        return sum([self.empty(label, label in allowed) for label in range(self.rows + 1)])

    def draw(self, size_t row, shares):
        """With the chance ``shares[g]``, pass g balls through a row. Their labels wait for the row below, if any."""
        cdef vector[u64] share
        if not 0 < row <= self.rows:
            raise ValueError("the row is out of range")
        for g, chance in enumerate(shares):
            if g and row == 1:
                self.ball(range(self.rows + 1))
            elif g:
                self.cell(row, [0], [])
                self.cell(row - 1, [], [0])
            share = self.split([chance])
            self.law.get().mix(share)
        self.law.get().take_mixture()

    def column(self, chances, allowed):
        """
        Pass a column, in whose rows a ball is there or missing with the two ``chances``, from row 1 up.

        Remove the weight that puts out a label that is not allowed, and return it.
        """
        cdef size_t row
        if <size_t>len(chances) != self.rows:
            raise ValueError("each row needs its chances")
        for row in range(self.rows, 0, -1):
            ball, no_ball = chances[row - 1]
            self.cell(row, [ball], [no_ball])
        return self.put_out(allowed)

    def ball(self, allowed):
        """Pass one ball through row 1, and treat its label as that of a column."""
        self.cell(1, [0], [])
        return self.put_out(allowed)

    def rest(self):
        """Remove all the weight that is left, and return it."""
        return self.empty(0, False)

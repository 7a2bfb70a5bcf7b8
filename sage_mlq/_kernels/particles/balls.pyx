"""
Vectors of real balls of 124 bits, on which matrices with three diagonals act. ``balls.hpp`` does the work.

A ball comes and goes as integers (middle, radius, exponent), for all within the radius of the middle, times 2^exponent.
Each call is one short pass, so an interrupt need not enter it.
"""

from libcpp.vector cimport vector

cdef extern from "balls.hpp" namespace "mlq::balls":
    const int BITS
    cdef cppclass Ball:
        long long exponent
    Ball from_parts(long long, unsigned long long, double, long long) except +
    long long high_part(const Ball&)
    unsigned long long low_part(const Ball&)
    double radius_in_units(const Ball&)
    void c_forward "mlq::balls::forward"(
        const vector[Ball]&, const vector[Ball]&, const vector[Ball]&, const vector[Ball]&, vector[Ball]&
    ) except +
    void c_backward "mlq::balls::backward"(
        const vector[Ball]&, const vector[Ball]&, const vector[Ball]&, const vector[Ball]&, size_t, vector[Ball]&
    ) except +
    void c_add "mlq::balls::add"(const vector[Ball]&, const vector[Ball]&, vector[Ball]&) except +
    Ball c_dot "mlq::balls::dot"(const vector[Ball]&, const vector[Ball]&) except +


cdef class Balls:
    """A vector, or a diagonal. The entries after its last are 0."""

    cdef vector[Ball] entries

    def __init__(self, balls):
        cdef Ball zero
        self.entries.clear()
        for middle, radius, exponent in balls:
            if radius < 0 or abs(exponent) >> 58:
                raise ValueError("a ball is out of range")
            if not (middle or radius):
                self.entries.push_back(zero)
                continue
            excess = max(abs(middle), radius).bit_length() - BITS
            if excess > 0:
                middle, radius = middle >> excess, (radius >> excess) + 2
            else:
                middle, radius = middle << -excess, radius << -excess
            high, low = divmod(middle, 1 << 64)
            self.entries.push_back(from_parts(high, low, radius, exponent + excess))

    def __len__(self):
        return self.entries.size()


def forward(Balls weights not None, band):
    """Apply the matrix with the diagonals (lower, same, upper) to a vector."""
    cdef Balls lower, same, upper, found = Balls.__new__(Balls)
    lower, same, upper = checked(band)
    c_forward(weights.entries, lower.entries, same.entries, upper.entries, found.entries)
    return found


def backward(Balls values not None, band, size_t size):
    """Return the first ``size`` values of a linear form after that matrix."""
    cdef Balls lower, same, upper, found = Balls.__new__(Balls)
    lower, same, upper = checked(band)
    c_backward(values.entries, lower.entries, same.entries, upper.entries, size, found.entries)
    return found


cdef tuple checked(object band):
    cdef tuple diagonals = tuple(band)
    if None in diagonals:
        raise TypeError("a diagonal is missing")
    return diagonals


def plus(Balls first not None, Balls second not None):
    cdef Balls found = Balls.__new__(Balls)
    c_add(first.entries, second.entries, found.entries)
    return found


def dot(Balls first not None, Balls second not None):
    cdef Ball ball = c_dot(first.entries, second.entries)
    cdef object high = high_part(ball)
    return (high << 64) + low_part(ball), int(radius_in_units(ball)), ball.exponent - BITS

# The C++ classes of the engine, and the plan that holds them.

from cpython.ref cimport PyObject
from libcpp.map cimport map as ordered_map
from libcpp.memory cimport unique_ptr
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from ..shared.rows cimport i64

cdef extern from "program.hpp" namespace "mlq":
    ctypedef unsigned int u32
    cdef enum Stage:
        DIVISORS
        MAIN
    cdef struct Term:
        u32 left
        u32 right
    cdef struct Step:
        u32 target
        u32 count
    cdef cppclass Clock:
        pass
    cdef cppclass Circuit:
        Clock clock
        Circuit(size_t words) except +
        u32 registers()
        size_t work()
        u32 sum(vector[Term]&, Stage) except +
        u32 times(u32, u32) except +
        u32 inverse(u32) except +
    cdef cppclass Program:
        vector[Step]* steps
        vector[Term]* terms
        vector[Term] inversions
        vector[u32] outputs
        Program(Circuit&, vector[u32]&) except +
        size_t registers()

cdef extern from "expansions.hpp" namespace "mlq":
    ctypedef ordered_map[u32, u32] Vector
    cdef enum Family:
        pass
    cdef cppclass Powers:
        Powers(Circuit&, u32, u32) except +
        u32 constant(u32) except +
        u32 monomial(int, int) except +
    cdef cppclass Shapes:
        Shapes(Clock&) except +
        const vector[int]& operator[](u32)
        u32 number_of(vector[int]&) except +
    cdef cppclass Expansions:
        Expansions(Family, Circuit&, Powers&, Shapes&, vector[int]&) except +
        u32 coefficient(u32, u32) except +
        u32 interpolation_coefficient(u32, u32, int) except +
        Vector expand(Vector&, int) except +
        vector[u32] pair(Vector&, vector[u32]&) except +
        Vector skew(Vector&, Vector&) except +
        vector[u32] skew_transposed(Vector&, Vector&, vector[u32]&) except +
        Vector branches(u32, int) except +
    Vector schur_to_complete(Circuit&, Shapes&, Vector&, int) except +
    vector[u32] monomials_to_schur(Circuit&, Shapes&, Vector&, vector[u32]&) except +
    vector[u32] schur_coefficients(Circuit&, Shapes&, Expansions&, u32, vector[u32]&) except +

cdef extern from "hecke.hpp" namespace "mlq":
    cdef cppclass Exponents:
        size_t size()
        int operator[](size_t)
    cdef cppclass Hecke:
        vector[pair[Exponents, u32]] terms
        Hecke(Circuit&, Powers&, vector[int]&, bint, size_t) except +
        void shift(int) except +
        void lower_first() except +
        void swap(size_t, int, int) except +

cdef extern from "folded.hpp" namespace "mlq":
    cdef cppclass Folded(Hecke):
        Folded(Circuit&, Powers&, vector[int]&, bint, size_t) except +
        void spread_parts() except +

cdef extern from "matrix_product.hpp" namespace "mlq":
    cdef cppclass MatrixProduct:
        MatrixProduct(Circuit&, vector[int]&, vector[vector[u32]]&, vector[vector[u32]]&) except +
        vector[u32] sums(vector[u32]&, vector[vector[vector[u32]]]&) except +

cdef extern from "grid.hpp" namespace "mlq":
    cdef struct Monomial:
        i64 q
        i64 t
        i64 coefficient
    cdef cppclass Axis:
        size_t size
        vector[vector[u32]] given
    cdef enum Path:
        GRID
        MONOMIAL
        LINE

    cdef cppclass Layout:
        Axis q, t
        Path path
        vector[u32] q0, t0, mirror
        i64 a, b, shift

    cdef cppclass Means:
        int vectors
        size_t threads
        PyObject* report

    cdef cppclass Polynomials:
        vector[i64] divide(size_t, vector[vector[Monomial]]&, vector[i64]&) except +
        void absorb(Polynomials&) except +
        bint is_settled(size_t, size_t) except +
        size_t digits(size_t, i64*)

    cdef cppclass GridRun:
        Polynomials polynomials
        size_t replaced
        GridRun(Program&, Layout&, vector[u32]&, vector[u32]&, Means) except +


cdef class Plan:
    cdef unique_ptr[Circuit] circuit
    cdef unique_ptr[Powers] powers
    cdef unique_ptr[Shapes] shapes
    cdef vector[unique_ptr[Expansions]] families
    cdef unique_ptr[Expansions] skew_rule
    cdef unique_ptr[Program] last_program
    cdef vector[u32] last_outputs
    cdef readonly bint has_q, has_t

    cdef u32 register(self, object given) except? 0
    cdef vector[u32] registers(self, object given) except *
    cdef u32 number(self, object parts, i64 size) except? 0
    cdef vector[u32] numbers(self, object partitions, i64 size) except *
    cdef Vector load(self, dict given, i64 size) except *
    cdef dict store(self, Vector found)
    cdef Expansions* family(self, int family) except NULL
    cdef Expansions* around(self, int family, object inner) except NULL
    cdef u32 integer(self, object value) except? 0
    cdef Program* program(self, object outputs) except NULL

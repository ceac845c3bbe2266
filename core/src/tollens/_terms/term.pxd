cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint32_t


cdef enum Kind:  # lets the core's walks switch on the operators that it knows
    THEORY_KIND
    VALUE_KIND
    CONSTANT_KIND
    VARIABLE_KIND
    BINDER_KIND
    NOT_KIND
    AND_KIND
    OR_KIND
    IMPLIES_KIND
    XOR_KIND
    EQ_KIND
    DISTINCT_KIND
    ITE_KIND


cdef class Head:
    cdef readonly str name
    cdef readonly object theory
    cdef frozenset theories
    cdef Kind kind


@cython.final
@cython.no_gc
cdef class Term:
    cdef readonly Head op
    cdef readonly tuple args
    cdef readonly object sort
    cdef readonly frozenset theories
    cdef readonly int64_t id
    cdef object payload  # the value, the name or the indices
    cdef PyObject* next  # in its bucket of the table
    cdef uint32_t digest
    cdef uint32_t parents  # how often it is an argument of a live term
    cdef Kind kind
    cdef readonly bint has_variables


cdef Term make(Head op, tuple args, object payload, object sort)

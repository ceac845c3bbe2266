cimport cython
from libcpp.vector cimport vector

cdef enum:
    MOST_VARIABLES = 1 << 26


@cython.final
cdef class Cnf:
    cdef vector[int] numbers  # each clause ends with 0
    cdef readonly int variables
    cdef Py_ssize_t clauses

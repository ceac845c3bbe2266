cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.analyze cimport Analyzer
from tollens._sat.literal cimport Literal
from tollens._sat.restart cimport Restarts
from tollens._sat.state cimport State
from tollens._sat.theories cimport Theories


cdef enum Step:
    GO_ON
    SATISFIED
    REFUSED


@cython.final
cdef class Engine:
    cdef State state
    cdef readonly Theories theories
    cdef Analyzer analyzer
    cdef Budget budget
    cdef Restarts restarts
    cdef vector[Literal] assumptions
    cdef vector[Literal] clause  # the one being added
    cdef size_t lemmas_added  # how many of the theories' queued lemmas are in
    cdef int64_t reduce_at  # conflicts
    cdef int64_t simplify_at  # propagations
    cdef int simplified_facts
    cdef int64_t last_progress
    cdef int idle_checks
    cdef readonly list failed
    cdef readonly object reason

    cpdef int new_variable(self) except -1
    cdef int add(self, int* numbers, int size) except -1
    cdef int defer(self, int* numbers, int size) except -1
    cdef int add_lemmas(self) except -1
    cdef int learn(self) except -1
    cdef int tend(self) except -1
    cdef int decide(self) except -1
    cdef int conclude(self) except -1

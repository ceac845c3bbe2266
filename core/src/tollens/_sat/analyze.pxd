cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause
from tollens._sat.literal cimport Literal
from tollens._sat.state cimport State
from tollens._sat.theories cimport Theories


cdef struct Span:  # the literals of a reason; the implied one may be among them
    Literal* literals
    int size


cdef struct LevelSummary:  # the learned clause's literals on one decision level
    int64_t stamp
    int count
    int earliest  # trail position


@cython.final
cdef class Analyzer:
    cdef State state
    cdef Theories theories
    cdef vector[Literal] learned  # the asserting literal, then one of the next highest level
    cdef int glue
    cdef vector[uint8_t] marks  # by variable
    cdef vector[int] marked
    cdef vector[LevelSummary] levels
    cdef int64_t stamp
    cdef Literal binary_reason

    cdef int analyze(self) except -1
    cdef list failed_assumptions(self, Literal refused)
    cdef int resolve_to_first_uip(self) except -1
    cdef int reason(self, Literal literal, Span* span) except -1
    cdef void note_use(self, Clause* clause) noexcept
    cdef int summarize_levels(self) noexcept
    cdef int minimize(self) except -1
    cdef int is_redundant(self, Literal literal, int depth) except -1
    cdef int mark(self, int variable, int mark) except -1
    cdef int clear_marks(self) except -1

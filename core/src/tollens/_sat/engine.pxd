cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.analyze cimport Analyzer
from tollens._sat.inprocess cimport Inprocessor
from tollens._sat.journal cimport Journal
from tollens._sat.literal cimport Literal
from tollens._sat.mode cimport Mode
from tollens._sat.outbox cimport Outbox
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
    cdef Inprocessor inprocessor
    cdef Mode mode
    cdef Restarts[2] restarts  # for the focused mode, and the stable one
    cdef vector[Literal] assumptions
    cdef vector[Literal] clause  # the one being added
    cdef size_t lemmas_added  # how many of the theories' queued lemmas are in
    cdef int64_t reduce_at  # conflicts
    cdef int64_t rephase_at  # conflicts
    cdef int64_t rephasings  # in this check
    cdef int64_t simplify_at  # propagations
    cdef int simplified_facts
    cdef int64_t decisions_at_conflict
    cdef int64_t last_progress
    cdef int idle_checks
    cdef public object guide
    cdef public object pause
    cdef double pause_at  # on the monotonic clock
    cdef Outbox outbox  # filled only while there is a `pause`
    cdef readonly list failed
    cdef readonly object reason

    cpdef int new_variable(self) except -1
    cdef int add(self, int* numbers, int size) except -1
    cdef int defer(self, int* numbers, int size) except -1
    cdef int admit(self, bint removable, int source) except -1
    cdef Journal open_journal(self)
    cdef int begin_check(self) except -1
    cdef object search(self, int64_t conflict_limit)
    cdef int add_lemmas(self) except -1
    cdef int resolve_conflict(self) except -1
    cdef int learn(self) except -1
    cdef int landing(self, int level) noexcept
    cdef int flip_decision(self) except -1
    cdef int block_conflict(self) except -1
    cdef int restart(self, int level) except -1
    cdef int steer(self) except -1
    cdef int tend(self) except -1
    cdef int decide(self) except -1
    cdef Literal guided_literal(self) except -1
    cdef int conclude(self) except -1

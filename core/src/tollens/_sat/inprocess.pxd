cimport cython
from libc.stdint cimport int64_t

from tollens._budget cimport Budget
from tollens._sat.eliminate cimport Eliminator
from tollens._sat.state cimport State


@cython.final
cdef class Inprocessor:
    cdef State state
    cdef Budget budget
    cdef int64_t rounds
    cdef int64_t conflict_limit
    cdef int64_t last_round, last_walk  # the search's ticks at the time
    cdef int64_t known_size  # how many literals had been given at the last round
    cdef int probe_cursor
    cdef int probe_misses  # rounds in a row in which probing found nothing
    cdef Eliminator eliminator

    cdef void begin_check(self) noexcept
    cdef bint is_due(self) noexcept
    cdef int run(self) except -1
    cdef int shorten_by_trials(self, int64_t searched) except -1
    cdef int rewrite_clauses(self, int64_t ticks) except -1
    cdef int improve_phases(self) except -1
    cdef void announce(self, object technique) noexcept

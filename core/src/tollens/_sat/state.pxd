cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport Arena, ClauseRef
from tollens._sat.extension cimport Extension
from tollens._sat.heap cimport Heap
from tollens._sat.journal cimport Journal
from tollens._sat.literal cimport Literal
from tollens._sat.phases cimport Phases
from tollens._sat.settings cimport Settings
from tollens._sat.trail cimport Trail
from tollens._sat.watches cimport Watch, Watches

cdef enum:
    FROZEN = 1  # a theory or an assumption needs it, so it stays in the search
    ELIMINATED = 2  # it is in no clause, and gets its value from the extension


cdef struct Counters:
    int64_t decisions
    int64_t propagations
    int64_t conflicts
    int64_t restarts
    int64_t reductions
    int64_t forgotten_clauses
    int64_t learned_literals
    int64_t minimized_literals
    int64_t ticks  # the search's work, in reads from memory, roughly
    int64_t mode_switches
    int64_t rephasings
    int64_t flips
    int64_t inprocessing_rounds
    int64_t inprocessing_ticks
    int64_t eliminated_variables
    int64_t substituted_variables
    int64_t restored_variables
    int64_t subsumed_clauses
    int64_t strengthened_clauses
    int64_t vivified_clauses
    int64_t failed_literals


@cython.final
cdef class State:
    cdef Settings settings
    cdef int variables
    cdef vector[uint8_t] flags  # by variable
    cdef Trail trail
    cdef Arena arena
    cdef vector[Watches] watches  # by literal
    cdef vector[Watch] unblocked  # propagation's scratch space
    cdef Heap heap
    cdef Phases phases
    cdef Extension extension
    cdef int absent  # variables that are eliminated and have no value
    cdef int64_t given_literals  # in all the permanent clauses that were ever added
    cdef float clause_increment  # what a use adds to a learned clause's activity
    cdef uint64_t random  # 0 when no seed was given
    cdef Counters counters
    cdef Journal journal  # None unless there is a proof or an observer

    cdef bint refuted  # the clauses have no model, whatever is assumed
    cdef bint conflicting
    cdef vector[Literal] conflict  # while conflicting: a clause whose literals are all false

    cdef int add_variable(self) except -1
    cdef int remove_variable(self, int variable) except -1
    cdef Literal checked(self, long number) except -1
    cdef int attach_binary(self, Literal first, Literal second, bint learned) except -1
    cdef ClauseRef attach(self, Literal* literals, int size, int glue) except? 0
    cdef int unassign_above(self, int level) except -1

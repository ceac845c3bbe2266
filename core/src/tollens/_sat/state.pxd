cimport cython
from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport Arena, ClauseRef
from tollens._sat.heap cimport Heap
from tollens._sat.literal cimport Literal
from tollens._sat.trail cimport Trail
from tollens._sat.watches cimport Watches


cdef struct Counters:
    int64_t decisions
    int64_t propagations
    int64_t conflicts
    int64_t restarts
    int64_t reductions
    int64_t forgotten_clauses
    int64_t learned_literals
    int64_t minimized_literals


@cython.final
cdef class State:
    cdef int variables
    cdef Trail trail
    cdef Arena arena
    cdef vector[Watches] watches  # by literal
    cdef Heap heap
    cdef vector[int8_t] phases  # by variable: the low bit of the literal that it last had
    cdef float clause_increment  # what a use adds to a learned clause's activity
    cdef uint64_t random  # 0 when no seed was given
    cdef Counters counters

    cdef bint refuted  # the clauses have no model, whatever is assumed
    cdef bint conflicting
    cdef vector[Literal] conflict  # while conflicting: a clause whose literals are all false

    cdef int add_variable(self) except -1
    cdef Literal checked(self, long number) except -1
    cdef int attach_binary(self, Literal first, Literal second, bint learned) except -1
    cdef ClauseRef attach(self, Literal* literals, int size, int glue) except? 0
    cdef int unassign_above(self, int level) except -1

cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from tollens._sat.arena cimport Arena
from tollens._sat.literal cimport Literal
from tollens._sat.trail cimport Trail


@cython.final
cdef class Journal:
    cdef Trail* trail
    cdef Arena* arena
    cdef list plugins  # the names of the ports
    cdef object technique  # the simplification at work, if any

    cdef object write  # takes the proof's text; None without a proof
    cdef bint annotated  # the proof lists the clauses that it starts from
    cdef string text
    cdef int proved  # this many facts of the trail are unit clauses of the proof

    cdef object report  # takes each step; None without an observer
    cdef int reported  # this much of the trail has been reported
    cdef int fallen_to  # the level of a retreat that has yet to be reported, or -1

    cdef int given(self, Literal* literals, int size, int source) except -1
    cdef int lemma(self, Literal* literals, int size, int source) except -1
    cdef int derived(self, Literal* literals, int size) except -1
    cdef int deleted(self, Literal* literals, int size) except -1
    cdef int conflict(self, Literal* literals, int size, int source) except -1
    cdef int explanations(self, vector[Literal]* conflict, vector[Literal]* learned) except -1
    cdef int retreat(self, int level) except -1
    cdef int jumped(self, str rule, Literal literal) except -1
    cdef int refuted(self, list failed) except -1
    cdef int settle_facts(self) except -1
    cdef int catch_up(self) except -1
    cdef int flush(self) except -1
    cdef int line(self, bytes prefix, Literal* literals, int size) except -1
    cdef tuple cause(self, Literal literal)


cdef inline list signed_list(Literal* literals, int size):
    return [-(literal >> 1) if literal & 1 else literal >> 1 for literal in literals[:size]]

cimport cython
from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal
from tollens._sat.settings cimport Rules
from tollens._sat.state cimport State
from tollens._sat.trail cimport Reason

cdef enum:  # where a clause comes from, if not from the link of that index
    NO_THEORY = -1
    EXTENSION = -2


cdef struct Late:  # a literal that a theory heard of at a higher level than its own
    int link
    Literal literal
    int level


cdef struct Queued:  # a clause that waits in `Theories.queue`
    size_t end
    bint removable
    int source


cdef class Link


@cython.final
cdef class Theories:
    cdef State state
    cdef Rules rules
    cdef list links
    cdef list names
    cdef list final_order
    cdef vector[uint64_t] watchers  # by variable: a bit for each link
    cdef vector[int8_t] advisers  # by variable: 1 + the link that picks its phase, or 0
    cdef list tokens  # by variable: what its theory needs to explain it
    cdef int routed  # this much of the trail has gone to the inboxes
    cdef vector[Late] late
    cdef list undo_actions
    cdef vector[int] undo_levels
    cdef vector[Literal] queue  # lemmas that wait until the theory has returned
    cdef vector[Queued] queued
    cdef tuple clash  # (link, literal, token) of a lazy implication of a false literal
    cdef vector[Literal] scratch
    cdef object incomplete  # why the last final check could not tell
    cdef str last_checked
    cdef int speaker  # the source of the clauses that the encoder is making
    cdef int accuser  # the source of the conflict
    cdef bint watching  # some theory watches some variable
    cdef int woken_at  # without partial checks: the level from which theories take part, or 0
    cdef list withheld  # without theory propagation: (level, link, literal, lazy, token or reasons)

    cdef int cover_variables(self) except -1
    cdef int freeze(self, int variable) except -1
    cdef int restore(self, int variable) except -1
    cdef int explain_facts(self, int start) except -1
    cdef int propagate(self) except -1
    cdef int final_check(self) except -1
    cdef int open_scopes(self) except -1
    cdef int backtrack(self, int level) except -1
    cdef int pop_theories(self, int level) except -1
    cdef int settle_clash(self) except -1
    cdef Reason explain(self, Literal literal) except 0
    cdef Literal advise(self, Literal literal) except -1


cdef class Link:  # what the engine keeps for one theory
    cdef Theories theories
    cdef State state
    cdef readonly str name
    cdef int index
    cdef object theory, on_propagate, on_explain, on_push, on_pop, on_phase
    cdef vector[Literal] inbox
    cdef bint awake
    cdef vector[int] scopes  # the decision levels at which the theory was pushed
    cdef int64_t implications, explanations, conflicts, lemmas, final_checks

    cdef int gather(self, vector[Literal]* clause, Literal implied, object reasons) except -1
    cdef int refute(self, list literals) except -1
    cdef Reason keep_reason(self, vector[Literal]* clause) except 0
    cdef object blame(self, object error)

from libc.stdint cimport int64_t, uint32_t
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from tollens_lra.exact cimport Delta, Integer
from tollens_lra.tableau cimport Entry, Tableau

cdef enum:
    NONE = -1
    LOWER = 0
    UPPER = 1


cdef struct Variable:
    Delta value
    int[2] bounds  # by side: a place on the stack of bounds, or NONE
    char is_slack, is_integer, is_basic
    char is_stale  # a slack whose value must be computed again
    char is_suspect  # it is in the queue of those that may be out of bounds
    char is_saved  # its last feasible value is on record


cdef struct Bound:
    Delta value
    int variable, side, reason
    int previous  # the weaker bound that it hides


cdef struct Use:  # of an unknown in a slack's definition
    int slack
    bint is_positive


cdef struct Saved:
    int variable
    Delta value


cdef class Simplex:
    cdef vector[Variable] variables
    cdef vector[vector[Entry]] definitions  # by slack
    cdef vector[vector[Use]] uses  # by unknown
    cdef dict slacks  # by definition
    cdef Tableau tableau
    cdef vector[Bound] bounds
    cdef vector[size_t] scopes  # how many bounds there were at each push
    cdef size_t checked  # the last feasible assignment satisfies this many bounds
    cdef priority_queue[int] suspects  # negated, so that the first variable comes first
    cdef vector[Saved] saved
    cdef vector[int] reasons
    cdef object poll
    cdef uint32_t random
    cdef readonly int64_t pivots

    cdef int known(self, int variable) except -1
    cdef int new_variable(self, bint is_slack, bint is_integer) except -1
    cpdef int push(self) except -1
    cpdef int pop(self, size_t count=*) except -1
    cdef bint assert_bound(self, int variable, int side, const Delta& value, int reason) noexcept
    cdef int assert_number(self, int variable, int side, number, bint strict, int reason) except -1
    cdef bint is_fixed(self, int variable) noexcept
    cdef bint is_constant(self, int variable) noexcept
    cdef Delta* current(self, int variable) noexcept
    cdef int violated_side(self, int variable) noexcept
    cdef void suspect(self, int variable) noexcept
    cdef void set_value(self, int unknown, const Delta& value) noexcept
    cdef void move(self, int variable, const Delta& change) noexcept
    cdef void commit(self) noexcept
    cdef void restore(self) noexcept
    cpdef bint check(self) except -1
    cdef bint repair(self) except -1
    cdef void load_row(self, int variable) noexcept
    cdef int entering_place(self, int side, bint by_bland) noexcept
    cdef void pivot(self, int leaving, int side, int place) noexcept
    cdef void blame_row(self, int variable, int side) noexcept
    cdef object bound_of(self, int variable, int side)

from libc.stdint cimport int64_t, uint32_t
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens_lra.exact cimport Delta, Integer
from tollens_lra.tableau cimport Entry, Tableau

cdef enum:
    NONE = -1
    LOWER = 0
    UPPER = 1


cdef enum Answer:
    INFEASIBLE
    FEASIBLE
    UNFINISHED

ctypedef pair[double, int] Keyed


cdef struct Variable:
    Delta value
    double norm  # of its definition
    double edge  # how far the unknowns move when it moves by 1; or 0, if that is not known
    double urgency  # its key in the queue of violations; or 0, if it is not there
    int[2] bounds  # by side: a place on the stack of bounds, or NONE
    char is_slack, is_integer, is_basic
    char is_edge  # an unknown, or the difference of two
    char is_stale  # a slack whose value must be computed again
    char is_suspect  # it may have left its bounds since it was last looked at
    char is_saved  # its last feasible value is on record


cdef struct Bound:
    Delta value
    int variable, side, reason
    int previous  # the weaker bound that it hides


cdef struct Use:  # of an unknown in a slack's definition
    int slack
    int partner  # in a difference, the other unknown
    bint is_positive


cdef struct Saved:
    int variable
    Delta value


cdef struct Mark:  # on an unknown that a push has reached
    Delta distance
    int parent, edge
    char is_reached, is_queued


cdef struct Push:  # see differences.pxd
    vector[Mark] marks
    vector[int] reached
    priority_queue[Keyed] queue
    Delta needed, length
    int ground  # the bound by which the origin limits the length, or NONE
    vector[int] path  # of bounds


cdef class Simplex:
    cdef vector[Variable] variables
    cdef vector[vector[Entry]] definitions  # by slack
    cdef vector[double] shadows  # by unknown: its real part in floating point
    cdef vector[vector[Use]] uses  # by unknown
    cdef dict slacks  # by definition
    cdef Tableau tableau
    cdef vector[Bound] bounds
    cdef vector[size_t] scopes  # how many bounds there were at each push
    cdef size_t checked  # the last feasible assignment satisfies this many bounds
    cdef bint is_graph  # every bound so far has been on an edge
    cdef Push shove
    cdef vector[int] suspects
    cdef priority_queue[Keyed] violations
    cdef vector[Saved] saved
    cdef vector[int] reasons
    cdef object poll
    cdef uint32_t random
    cdef readonly int64_t pivots
    cdef int64_t work  # roughly, the entries that checks have touched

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
    cdef int check_until(self, int64_t most_work) except -1
    cdef int follow_edges(self) except -1
    cdef void blame(self, int place, const Integer& coefficient, Delta* spare) noexcept
    cdef object bound_of(self, int variable, int side)

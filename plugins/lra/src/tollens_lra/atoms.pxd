from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from tollens_lra.distances cimport Distances
from tollens_lra.exact cimport Delta
from tollens_lra.simplex cimport Simplex

cdef enum:  # what gave a bound, where no slack's definition did
    OWN_BOUND = -1
    PATH = -2

cdef enum:
    BOTH_SIDES = 2


cdef struct Atom:
    Delta limit
    int variable, literal
    char is_equality, is_split
    char was_false
    char is_listed  # this equality follows by clauses from each pair of its unknowns' values
    char is_defined  # clauses make this equality the conjunction of two inequalities
    signed char truth  # 1, -1, or 0 while it is open


cdef struct Ladder:  # the atoms of one variable
    vector[int] rungs  # by rising limit
    int open
    char has_equality
    char[2] is_clause  # by side: the SAT engine has this bound as a clause
    char[2] is_queued  # by side: its definition waits to be taken to that extreme


cdef struct Cause:  # of an implication
    int source  # the slack whose definition gave a bound, or OWN_BOUND, or PATH
    int side  # of that definition, or else of the variable
    int bounds  # only this many were in force


cdef struct Scope:
    size_t trail, causes, disequalities


cdef struct Paths:  # see paths.pxd
    Distances distances
    vector[int] cells  # by variable: the cell that holds its upper bound, or NONE
    vector[int] subjects  # by cell: 2 * variable + side, or NONE


cdef class Atoms:
    cdef Simplex simplex
    cdef object context, imply
    cdef vector[Atom] atoms
    cdef vector[int] by_variable  # of the SAT engine: the atom, or NONE
    cdef vector[Ladder] ladders
    cdef vector[int] trail  # the atoms that are not open
    cdef vector[Cause] causes
    cdef vector[Scope] scopes
    cdef vector[int] disequalities
    cdef vector[int] unseen  # equalities that have yet to meet a propagation at level 0
    cdef vector[int] unlisted  # equalities that have just become false for the first time
    cdef vector[int] blocking  # false equalities that touch an integer's bound
    cdef size_t propagated  # this many bounds have had their consequences drawn
    cdef bint along_rows
    cdef size_t longest_row
    cdef vector[int] rows  # that wait, each as 2 * slack + side
    cdef Paths paths
    cdef size_t surveyed  # how many variables there were when the methods were chosen
    cdef bint is_binary, is_deferring
    cdef int64_t effort  # of propagation, in the units of the simplex's work
    cdef readonly int64_t splits, listed

    cdef int read_limit(self, int variable, number, bint strict, Delta* limit) except -1
    cdef int literal_at(self, int variable, Delta limit, bint is_equality) except 0
    cdef int add(self, int literal, int variable, const Delta& limit, bint is_equality) except -1
    cdef size_t first_rung(self, int variable, const Delta& value) noexcept
    cdef Delta step(self, int variable) noexcept
    cdef int place(self, int variable, int side) noexcept
    cdef int place_then(self, int variable, int side, Cause cause) noexcept
    cdef bint touches(self, Atom* atom, int place) noexcept
    cdef void settle(self, int index, bint holds) noexcept
    cdef bint enforce(self, int index) noexcept
    cdef bint draw_consequences(self) except -1
    cdef bint report(self) except -1
    cdef int survey(self) except -1
    cdef int check_if_affordable(self) except -1
    cdef void note_blocking(self, int index) noexcept
    cdef int split(self, int index) except -1

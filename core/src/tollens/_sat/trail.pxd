# The assignment: which literals hold, in what order, and why.

from libc.stdint cimport int8_t, uint32_t
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal, negated, variable_of

# A reason keeps its kind in the two low bits. The rest is the detail.
ctypedef uint32_t Reason

cdef enum:
    DECIDED = 0  # a decision, or a fact at level 0
    BY_CLAUSE = 1  # detail: the clause's place in the arena
    BY_BINARY = 2  # detail: the clause's other, false, literal
    BY_THEORY = 3  # detail: the theory that can explain it


cdef struct Origin:
    int level
    int position
    Reason reason


cdef struct Trail:
    vector[int8_t] values  # by literal: 1 true, -1 false, 0 open
    vector[Origin] origins  # by variable
    vector[Literal] literals  # has room for every variable; the first `size` count
    int size
    int propagated  # this many literals have had their watches visited
    vector[int] starts  # where each decision level begins
    int level


cdef inline Reason reason_of(int kind, uint32_t detail) noexcept:
    return detail << 2 | kind


cdef inline int kind_of(Reason reason) noexcept:
    return reason & 3


cdef inline uint32_t detail_of(Reason reason) noexcept:
    return reason >> 2


cdef inline int level_of(Trail* trail, Literal literal) noexcept:
    return trail.origins[variable_of(literal)].level


cdef inline void assign(Trail* trail, Literal literal, Reason reason) noexcept:
    cdef Origin* origin = &trail.origins[variable_of(literal)]
    origin.level = trail.level
    origin.position = trail.size
    origin.reason = reason
    trail.literals[trail.size] = literal
    trail.size += 1
    trail.values[literal] = 1
    trail.values[negated(literal)] = -1


cdef inline int open_level(Trail* trail) except -1:
    trail.starts.push_back(trail.size)
    trail.level += 1
    return 0

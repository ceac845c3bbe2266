# For each literal, the clauses to visit when it becomes false.

from libcpp.vector cimport vector

from tollens._sat.arena cimport ClauseRef
from tollens._sat.literal cimport Literal


cdef struct Watch:
    Literal blocker  # some other literal of the clause: while it is true, the clause is not read
    ClauseRef clause


cdef struct Binary:  # a binary clause lives only here, once for each of its literals
    Literal other
    bint learned


cdef struct Watches:
    vector[Binary] binaries
    vector[Watch] clauses


cdef inline int unwatch(vector[Watch]* watches, ClauseRef ref) except -1:
    cdef size_t index = 0
    while watches[0][index].clause != ref:
        index += 1
    watches.erase(watches.begin() + index)
    return 0

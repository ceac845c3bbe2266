# The clauses that went with each eliminated variable, in the order of elimination.
#
# Invariant: a variable's clauses mention only variables that are in the search or were eliminated
# after it. So, last first, each can be given a value that satisfies its clauses (Een and Biere,
# 2005), and one can come back if those that it mentions do too (Nadel et al., 2012).

from libc.stdint cimport int8_t
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal, negated


cdef struct Removal:
    int variable  # 0 once it has come back
    size_t start, end


cdef struct Extension:
    vector[Literal] literals  # each clause starts with the eliminated literal and ends with 0
    vector[Removal] removals
    vector[int] places  # by eliminated variable: its index in `removals`
    size_t wasted


cdef inline int begin_removal(Extension* extension, int variable) except -1:
    cdef size_t start = extension.literals.size()
    if extension.places.size() <= <size_t> variable:
        extension.places.resize(variable + 1)
    extension.places[variable] = extension.removals.size()
    extension.removals.push_back(Removal(variable, start, start))
    return 0


cdef inline int keep_clause(
    Extension* extension, Literal pivot, Literal* literals, int size
) except -1:
    cdef int index
    extension.literals.push_back(pivot)
    for index in range(size):
        if literals[index] != pivot:
            extension.literals.push_back(literals[index])
    extension.literals.push_back(0)
    extension.removals.back().end = extension.literals.size()
    return 0


cdef inline Literal fitting_literal(
    Extension* extension, Removal* removal, int8_t* values, Literal wanted
) noexcept:
    """The wanted literal of an eliminated variable, unless one of its clauses needs the other."""
    cdef Literal* literal = extension.literals.data() + removal.start
    cdef Literal* end = extension.literals.data() + removal.end
    cdef bint satisfied
    while literal != end:
        satisfied = literal[0] == wanted
        while literal[0]:
            satisfied |= values[literal[0]] > 0
            literal += 1
        if not satisfied:
            return negated(wanted)
        literal += 1
    return wanted


cdef inline int drop_restored(Extension* extension) except -1:
    cdef size_t index, place, kept = 0, size = 0, start
    cdef Removal removal
    if 2 * extension.wasted <= extension.literals.size():
        return 0
    for index in range(extension.removals.size()):
        removal = extension.removals[index]
        if removal.variable:
            start = size
            for place in range(removal.start, removal.end):
                extension.literals[size] = extension.literals[place]
                size += 1
            extension.places[removal.variable] = kept
            extension.removals[kept] = Removal(removal.variable, start, size)
            kept += 1
    extension.literals.resize(size)
    extension.removals.resize(kept)
    extension.wasted = 0
    return 0

# The signs that decisions take. Each is the low bit of a literal.
#
# A saved phase is the sign that a variable last had (Pipatsrisawat and Darwiche, 2007). Target and
# best phases are those of the longest trail without a conflict (Biere and Fleury, 2020).

from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.trail cimport Trail

cdef enum:
    NO_SIGN = 2


cdef struct Phase:
    uint8_t saved
    uint8_t target  # since the last rephasing
    uint8_t best  # since the last rephasing that returned to the best
    uint8_t preferred  # negative, unless a theory has said otherwise


cdef struct Phases:
    vector[Phase] signs  # by variable
    int target_size, best_size


cdef inline void prefer(Phases* phases, Literal literal) noexcept:
    phases.signs[variable_of(literal)] = Phase(literal & 1, NO_SIGN, NO_SIGN, literal & 1)


cdef inline void note_consistent_trail(Phases* phases, Trail* trail, int size) noexcept:
    """The first `size` literals of the trail propagate without a conflict."""
    cdef int position
    cdef Literal literal
    if size > phases.target_size:
        phases.target_size = size
        for position in range(size):
            literal = trail.literals[position]
            phases.signs[variable_of(literal)].target = literal & 1
    if size > phases.best_size:
        phases.best_size = size
        for position in range(size):
            literal = trail.literals[position]
            phases.signs[variable_of(literal)].best = literal & 1


cdef inline void forget_target(Phases* phases) noexcept:
    cdef size_t variable
    phases.target_size = 0
    for variable in range(phases.signs.size()):
        phases.signs[variable].target = NO_SIGN

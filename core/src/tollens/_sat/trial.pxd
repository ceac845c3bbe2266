# Trial assignments, for simplifications. Theories, phases and the decision heap never see them.

from tollens._sat.literal cimport Literal, negated
from tollens._sat.propagate cimport propagate
from tollens._sat.state cimport State
from tollens._sat.trail cimport DECIDED, Trail, assign, open_level


cdef inline int suppose(State state, Literal literal) except -1:
    """Assign an open literal on a new level. False if that leads to a conflict."""
    open_level(&state.trail)
    assign(&state.trail, literal, DECIDED)
    propagate(state)
    return not state.conflicting


cdef inline int retract(State state, int level) except -1:
    cdef Trail* trail = &state.trail
    cdef int position
    if level < trail.level:
        for position in range(trail.starts[level], trail.size):
            trail.values[trail.literals[position]] = 0
            trail.values[negated(trail.literals[position])] = 0
        trail.size = trail.propagated = trail.starts[level]
        trail.starts.resize(level)
        trail.level = level
        state.conflicting = False
    return 0


cdef inline int propagate_facts(State state) except -1:
    if not state.refuted:
        propagate(state)
        state.refuted = state.conflicting
    return 0

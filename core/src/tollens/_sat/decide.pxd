# Which literal to try next: the most active open variable, with its target or its saved phase.

from tollens._sat.extension cimport Removal, fitting_literal
from tollens._sat.heap cimport remove_top
from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.phases cimport NO_SIGN, Phase
from tollens._sat.state cimport ELIMINATED, State
from tollens._sat.trail cimport DECIDED, assign, open_level


cdef inline int next_variable(State state) noexcept:
    """0 when every variable in the search is assigned."""
    if state.trail.size + state.absent == state.variables:
        return 0
    cdef int variable = state.heap.order[0]
    while state.trail.values[2 * variable] or state.flags[variable] & ELIMINATED:
        remove_top(&state.heap)
        variable = state.heap.order[0]
    return variable


cdef inline Literal phase_of(State state, int variable, bint to_target) noexcept:
    cdef Phase phase = state.phases.signs[variable]
    return 2 * variable + (phase.target if to_target and phase.target != NO_SIGN else phase.saved)


cdef inline int decide_eliminated(State state) except -1:
    """Complete the assignment. As decisions, these values need no special case anywhere else."""
    cdef size_t index = state.extension.removals.size()
    cdef Removal* removal
    cdef Literal literal
    while state.absent:
        index -= 1
        removal = &state.extension.removals[index]
        if removal.variable and not state.trail.values[2 * removal.variable]:
            literal = phase_of(state, removal.variable, False)
            literal = fitting_literal(&state.extension, removal, state.trail.values.data(), literal)
            open_level(&state.trail)
            assign(&state.trail, literal, DECIDED)
            state.absent -= 1
    return 0


cdef inline int reusable_level(State state, int assumed) noexcept:
    """How many levels a restart would only build again (van der Tak, Ramos and Heule, 2011)."""
    cdef double rival = state.heap.activity[next_variable(state)]
    cdef int level = min(assumed, state.trail.level)
    cdef Literal decision
    while level < state.trail.level:
        decision = state.trail.literals[state.trail.starts[level]]
        if state.heap.activity[variable_of(decision)] <= rival:
            break
        level += 1
    return level

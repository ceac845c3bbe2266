# Which literal to try next: the most active open variable, with the sign that it last had
# (Pipatsrisawat and Darwiche, 2007).

from tollens._sat.heap cimport remove_top
from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.state cimport State


cdef inline int next_variable(State state) noexcept:
    """0 when every variable is assigned."""
    if state.trail.size == state.variables:
        return 0
    while state.trail.values[2 * state.heap.order[0]] != 0:
        remove_top(&state.heap)
    return state.heap.order[0]


cdef inline Literal saved_phase(State state, int variable) noexcept:
    return 2 * variable + state.phases[variable]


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

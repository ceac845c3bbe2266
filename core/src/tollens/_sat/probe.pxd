# Probing (Lynce and Marques-Silva, 2003). A literal that propagates to a conflict is false. What
# both signs of a variable imply is true, and what follows its sign is equivalent to it.

from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.edit cimport derive_fact, note_binary
from tollens._sat.effort cimport Effort, must_stop
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport FROZEN, State
from tollens._sat.trial cimport propagate_facts, retract, suppose


cdef inline int probe(State state, int* cursor, Effort effort, Budget budget) except -1:
    """Go round the variables, from where the last call stopped."""
    cdef vector[Literal] implier = vector[Literal](state.watches.size())  # the last, by literal
    cdef Literal literal
    cdef bint positive, negative
    for _ in range(state.variables):
        if must_stop(state, &effort, budget):
            break
        cursor[0] = cursor[0] % state.variables + 1
        literal = 2 * cursor[0]
        if state.trail.values[literal]:
            continue
        positive = not state.watches[negated(literal)].binaries.empty()
        negative = not state.watches[literal].binaries.empty()
        if positive and negative:
            if survives(state, literal, implier.data()):
                compare_signs(state, literal, implier.data())
        elif positive or negative:
            literal += negative
            if not implier[literal]:  # else a literal that implies it has survived
                survives(state, literal, implier.data())
    return 0


cdef inline int survives(State state, Literal literal, Literal* implier) except -1:
    cdef int position
    if not suppose(state, literal):
        return fail(state, literal)
    for position in range(state.trail.starts[0], state.trail.size):
        implier[state.trail.literals[position]] = literal
    retract(state, 0)
    return True


cdef inline int fail(State state, Literal literal) except -1:
    retract(state, 0)
    state.counters.failed_literals += 1
    derive_fact(state, negated(literal))
    propagate_facts(state)
    return False


cdef inline int compare_signs(State state, Literal literal, Literal* implier) except -1:
    """Probe the negation of a literal that has just survived."""
    cdef vector[Literal] facts, opposites
    cdef Literal implied
    cdef int position
    if not suppose(state, negated(literal)):
        return fail(state, negated(literal))
    for position in range(state.trail.starts[0] + 1, state.trail.size):
        implied = state.trail.literals[position]
        if implier[implied] == literal:
            facts.push_back(implied)
        elif implier[negated(implied)] == literal:
            opposites.push_back(implied)
    retract(state, 0)
    if state.settings.equivalent_literals and not state.flags[variable_of(literal)] & FROZEN:
        for implied in opposites:
            note_binary(state, literal, implied)
            state.attach_binary(literal, implied, True)
            note_binary(state, negated(literal), negated(implied))
            state.attach_binary(negated(literal), negated(implied), True)
    for implied in facts:
        if state.trail.values[implied] == 0 and not state.refuted:
            state.counters.failed_literals += 1
            note_binary(state, literal, implied)
            derive_fact(state, implied)
            propagate_facts(state)
    return 0

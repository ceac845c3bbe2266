# Lookahead: the variable whose two signs both shorten many clauses, as a place to split a problem
# (Heule, Kullmann, Wieringa and Biere, 2011). The candidates are those active in recent conflicts.

from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.edit cimport is_garbage
from tollens._sat.literal cimport Literal, negated, to_signed
from tollens._sat.state cimport ELIMINATED, State
from tollens._sat.theories cimport Theories
from tollens._sat.trial cimport retract, suppose

cdef enum:
    MOST_CANDIDATES = 64


cdef inline int best_split(
    State state, Theories theories, vector[Literal]* assumptions, object is_eligible
) except? 0:
    """Its less constrained sign, or 0. All must be propagated, with only assumptions decided."""
    cdef int level = state.trail.level
    cdef vector[float] weights
    cdef vector[Literal] candidates
    cdef Literal literal, best = 0
    cdef double positive, negative, best_score = -1
    try:
        for literal in assumptions[0]:
            if state.trail.values[literal] == 0 and not suppose(state, literal):
                return 0
        list_candidates(state, &candidates, is_eligible)
        restore_candidates(state, theories, MOST_CANDIDATES - candidates.size(), is_eligible)
        weigh_literals(state, &weights)
        for literal in candidates:
            if state.trail.values[literal]:
                continue
            positive = shortening(state, literal, weights.data())
            negative = shortening(state, negated(literal), weights.data())
            if positive < 0 or negative < 0:  # a sign that fails makes a split with one real half
                best = best or literal
                if not suppose(state, literal + (positive < 0)):
                    return to_signed(literal)
            elif positive * negative > best_score:
                best, best_score = literal + (positive > negative), positive * negative
        return to_signed(best)
    finally:
        retract(state, level)


cdef inline int list_candidates(State state, vector[Literal]* found, object is_eligible) except -1:
    cdef vector[pair[double, int]] ranked
    cdef size_t index
    cdef int variable
    for variable in range(1, state.variables + 1):
        if not state.trail.values[2 * variable] and not state.flags[variable] & ELIMINATED:
            ranked.push_back(pair[double, int](-state.heap.activity[variable], variable))
    sort(ranked.begin(), ranked.end())
    for index in range(ranked.size()):
        if found.size() < MOST_CANDIDATES and is_eligible(ranked[index].second):
            found.push_back(2 * ranked[index].second)
    return 0


cdef inline int restore_candidates(
    State state, Theories theories, int wanted, object is_eligible
) except -1:
    """For the next time. Simplification may have put a gate in the place of each input."""
    cdef int variable
    for variable in range(1, state.variables + 1):
        if wanted and state.flags[variable] & ELIMINATED and is_eligible(variable):
            theories.freeze(variable)
            wanted -= 1
    return 0


cdef inline int weigh_literals(State state, vector[float]* weights) except -1:
    """What it is worth to make each literal false: more, the shorter its unsatisfied clauses."""
    cdef ClauseRef ref
    weights.assign(state.watches.size(), 0.01)
    for ref in state.arena.original:
        weigh_clause(state, clause_at(&state.arena, ref), weights.data())
    for ref in state.arena.learned:
        weigh_clause(state, clause_at(&state.arena, ref), weights.data())
    return 0


cdef inline void weigh_clause(State state, Clause* clause, float* weights) noexcept:
    cdef Literal literal
    cdef float weight = 0 if is_garbage(clause) else 125
    for literal in literals_of(clause)[:clause.size]:
        if state.trail.values[literal] > 0:
            return
        if state.trail.values[literal] == 0:
            weight /= 5
    for literal in literals_of(clause)[:clause.size]:
        weights[literal] += min(weight, 1)


cdef inline double shortening(State state, Literal literal, float* weights) except? -2:
    """The weight of all that the literal makes false, or -1 if it leads to a conflict."""
    cdef int level = state.trail.level, start = state.trail.size
    cdef double total = -1
    if suppose(state, literal):
        total = 0
        for literal in state.trail.literals.data()[start:state.trail.size]:
            total += weights[negated(literal)]
    retract(state, level)
    return total

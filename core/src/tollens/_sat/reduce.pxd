# Forgetting learned clauses. Low glue earns a place (Audemard and Simon, 2009), middling glue
# earns one while the clause is in use (Oh, 2015), and of the rest the less active half goes.

from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, discard, literals_of
from tollens._sat.compact cimport compact
from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.state cimport State
from tollens._sat.trail cimport BY_CLAUSE, reason_of

cdef enum:
    CORE_GLUE = 2
    MIDDLE_GLUE = 6


cdef inline int64_t next_reduction(State state) noexcept:
    return state.counters.conflicts + <int64_t> (600 * sqrt(state.counters.reductions + 4))


cdef inline int reduce(State state) except -1:
    cdef vector[pair[float, ClauseRef]] candidates
    cdef Clause* clause
    cdef ClauseRef ref
    cdef size_t index
    for ref in state.arena.learned:
        clause = clause_at(&state.arena, ref)
        if clause.grace:
            clause.grace -= 1
            if clause.glue <= MIDDLE_GLUE:
                continue
        if clause.glue > CORE_GLUE and not is_reason(state, ref):
            candidates.push_back(pair[float, ClauseRef](clause.activity, ref))
    sort(candidates.begin(), candidates.end())
    for index in range(candidates.size() // 2):
        discard(&state.arena, clause_at(&state.arena, candidates[index].second))
    state.counters.reductions += 1
    state.counters.forgotten_clauses += candidates.size() // 2
    return compact(state)


cdef inline bint is_reason(State state, ClauseRef ref) noexcept:
    cdef Literal* literals = literals_of(clause_at(&state.arena, ref))
    cdef Literal literal = literals[0] if state.trail.values[literals[0]] > 0 else literals[1]
    return (
        state.trail.values[literal] > 0
        and state.trail.origins[variable_of(literal)].reason == reason_of(BY_CLAUSE, ref)
    )


cdef inline void decay_clauses(State state) noexcept:
    cdef size_t index
    state.clause_increment *= 1.001
    if state.clause_increment > 1e20:
        state.clause_increment *= 1e-20
        for index in range(state.arena.learned.size()):
            clause_at(&state.arena, state.arena.learned[index]).activity *= 1e-20

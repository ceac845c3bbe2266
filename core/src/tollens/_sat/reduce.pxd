# Forgetting learned clauses. Low glue earns a place (Audemard and Simon, 2009), middling glue
# earns one while the clause is in use (Oh, 2015), and of the rest the least active go.

from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.compact cimport compact
from tollens._sat.edit cimport delete_clause, is_garbage
from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.state cimport State
from tollens._sat.trail cimport BY_CLAUSE, reason_of
from tollens._sat.watches cimport Watch

cdef enum:
    CORE_GLUE = 2
    MIDDLE_GLUE = 5


cdef inline int64_t next_reduction(State state) noexcept:
    cdef double intervals = 0.3 * sqrt(state.counters.reductions + 4)
    return state.counters.conflicts + <int64_t> (state.settings.upkeep_interval * intervals)


cdef inline int reduce(State state) except -1:
    cdef vector[pair[float, ClauseRef]] candidates
    cdef vector[Literal] watched
    cdef Clause* clause
    cdef ClauseRef ref
    cdef size_t index
    for ref in state.arena.learned:
        clause = clause_at(&state.arena, ref)
        if is_garbage(clause):
            continue
        if clause.grace:
            clause.grace -= 1
            if clause.glue <= MIDDLE_GLUE:
                continue
        if clause.glue > CORE_GLUE and not is_reason(state, ref):
            candidates.push_back(pair[float, ClauseRef](clause.activity, ref))
    sort(candidates.begin(), candidates.end())
    candidates.resize(candidates.size() * 3 // 5)
    for index in range(candidates.size()):
        clause = clause_at(&state.arena, candidates[index].second)
        delete_clause(state, clause)
        watched.push_back(literals_of(clause)[0])
        watched.push_back(literals_of(clause)[1])
    state.counters.reductions += 1
    state.counters.forgotten_clauses += candidates.size()
    if state.arena.wasted > state.arena.words.size() // 8:
        return compact(state)
    sort(watched.begin(), watched.end())
    for index in range(watched.size()):
        if index == 0 or watched[index] != watched[index - 1]:
            unwatch_garbage(state, &state.watches[watched[index]].clauses)
    return 0


cdef inline int unwatch_garbage(State state, vector[Watch]* watches) except -1:
    cdef size_t index, kept = 0
    for index in range(watches.size()):
        if not is_garbage(clause_at(&state.arena, watches[0][index].clause)):
            watches[0][kept] = watches[0][index]
            kept += 1
    watches.resize(kept)
    return 0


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

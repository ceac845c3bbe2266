# Backward subsumption and strengthening (Een and Biere, 2005). A clause deletes those that contain
# it. From one that contains it but for the sign of one literal, it removes that literal.

from libc.stdint cimport uint32_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.edit cimport is_garbage
from tollens._sat.effort cimport Effort, must_stop
from tollens._sat.literal cimport Literal, negated
from tollens._sat.occurrences cimport (
    Occurrence, Occurrences, apply_facts, delete_listed, set_marks, signature_of, strengthen
)
from tollens._sat.state cimport State

cdef enum:
    MOST_RIVALS = 2000
    UNRELATED = -1


cdef inline int subsume(State state, Occurrences* table, Effort* effort, Budget budget) except -1:
    """Try the fresh clauses against all."""
    cdef vector[pair[ClauseRef, Literal]] weaker
    cdef ClauseRef ref
    cdef size_t index
    while not table.fresh.empty() and not must_stop(state, effort, budget):
        ref = table.fresh.back()
        table.fresh.pop_back()
        weaker.clear()
        find_weaker(state, table, ref, &weaker)
        for index in range(weaker.size()):
            if weaker[index].second:
                state.counters.strengthened_clauses += 1
                strengthen(state, table, weaker[index].first, weaker[index].second)
            else:
                state.counters.subsumed_clauses += 1
                delete_listed(state, table, clause_at(&state.arena, weaker[index].first))
        apply_facts(state, table)
    table.fresh.clear()
    return 0


cdef inline int find_weaker(
    State state, Occurrences* table, ClauseRef ref, vector[pair[ClauseRef, Literal]]* weaker
) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Literal literal, rarest = 0, excess
    cdef int fewest = MOST_RIVALS, count
    cdef Occurrence occurrence
    if is_garbage(clause):
        return 0
    for literal in literals_of(clause)[:clause.size]:
        count = table.counts[literal] + table.counts[negated(literal)]
        if count < fewest:
            rarest, fewest = literal, count
    state.counters.ticks += clause.size
    if not rarest:
        return 0
    cdef uint32_t signature = signature_of(clause)
    set_marks(table, clause, True)
    for literal in (rarest, negated(rarest)):
        state.counters.ticks += 1 + table.lists[literal].size() // 8
        for occurrence in table.lists[literal]:
            if not signature & ~occurrence.signature and occurrence.clause != ref:
                excess = compare(state, table, clause.size, occurrence.clause)
                if excess != UNRELATED:
                    weaker.push_back(pair[ClauseRef, Literal](occurrence.clause, excess))
    set_marks(table, clause, False)
    return 0


cdef inline Literal compare(State state, Occurrences* table, int marked, ClauseRef ref) noexcept:
    """0 if the marked clause subsumes this one, else the literal that it removes, or UNRELATED."""
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Literal literal, excess = 0
    state.counters.ticks += 1 + clause.size // 8
    if clause.size < marked or is_garbage(clause):
        return UNRELATED
    for literal in literals_of(clause)[:clause.size]:
        if table.marks[literal]:
            marked -= 1
        elif table.marks[negated(literal)]:
            if excess:
                return UNRELATED
            excess = literal
            marked -= 1
    return excess if marked == 0 else UNRELATED

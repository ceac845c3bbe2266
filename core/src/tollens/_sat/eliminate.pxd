# Bounded variable elimination (Een and Biere, 2005): replace a variable's clauses by their
# resolvents, if there are at most `growth` more of those. The clauses go to the extension.

from libc.stdint cimport int64_t, uint32_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.arena cimport GATE, Clause, clause_at, discard, literals_of
from tollens._sat.edit cimport assign_fact, note_derived
from tollens._sat.effort cimport Effort, must_stop
from tollens._sat.extension cimport keep_clause
from tollens._sat.gates cimport mark_gate, unmark_gate
from tollens._sat.literal cimport Literal, negated
from tollens._sat.occurrences cimport (
    Occurrence, Occurrences, add_listed, apply_facts, set_marks, sweep, uncount
)
from tollens._sat.state cimport State
from tollens._sat.subsume cimport subsume

cdef enum:
    MOST_PAIRS = 2000
    LONGEST_RESOLVENT = 40


cdef struct Eliminator:
    int growth
    vector[uint32_t] refusals  # by variable: its `situation` when it was last found too costly
    vector[Literal] resolvents  # each is its size, then its literals


cdef inline int eliminate(
    State state, Eliminator* work, Occurrences* table, Effort effort, Budget budget
) except -1:
    """Try variables, the cheapest first. True if none is left to try."""
    cdef vector[pair[int64_t, int]] candidates
    cdef int variable
    cdef size_t index
    work.refusals.resize(state.variables + 1)
    while True:
        candidates.clear()
        for variable in range(1, state.variables + 1):
            if is_candidate(state, work, table, variable):
                candidates.push_back(pair[int64_t, int](cost(table, variable), variable))
        if candidates.empty():
            return True
        state.counters.ticks += state.variables // 4 + candidates.size()
        sort(candidates.begin(), candidates.end())
        for index in range(candidates.size()):
            if must_stop(state, &effort, budget):
                return False
            variable = candidates[index].second
            if not is_candidate(state, work, table, variable):
                continue
            if resolve_all(state, work, table, 2 * variable):
                replace_clauses(state, work, table, variable)
                if state.settings.subsumption:
                    subsume(state, table, &effort, budget)
            else:
                work.refusals[variable] = situation(work, table, variable)


cdef inline int64_t pairs(Occurrences* table, int variable) noexcept:
    return <int64_t> table.counts[2 * variable] * table.counts[2 * variable + 1]


cdef inline int64_t cost(Occurrences* table, int variable) noexcept:
    return pairs(table, variable) + table.counts[2 * variable] + table.counts[2 * variable + 1]


cdef inline uint32_t situation(Eliminator* work, Occurrences* table, int variable) noexcept:
    """Until this changes, another try would most likely fail too. It is never 0."""
    cdef uint32_t positive = table.counts[2 * variable], negative = table.counts[2 * variable + 1]
    return positive << 20 | negative << 8 | work.growth + 1


cdef inline bint is_candidate(
    State state, Eliminator* work, Occurrences* table, int variable
) noexcept:
    return (
        not state.flags[variable]
        and not state.trail.values[2 * variable]
        and pairs(table, variable) <= MOST_PAIRS
        and work.refusals[variable] != situation(work, table, variable)
    )


cdef inline int resolve_all(
    State state, Eliminator* work, Occurrences* table, Literal pivot
) except -1:
    """Fill `resolvents`. False if they would be too many or too long."""
    sweep(state, &table.lists[pivot])
    sweep(state, &table.lists[negated(pivot)])
    cdef int room = table.lists[pivot].size() + table.lists[negated(pivot)].size() + work.growth
    cdef bint defined = mark_gate(state, table, pivot)
    cdef Occurrence positive, negative
    cdef Clause* first
    cdef Clause* second
    cdef int size
    work.resolvents.clear()
    for positive in table.lists[pivot]:
        first = clause_at(&state.arena, positive.clause)
        set_marks(table, first, True)
        for negative in table.lists[negated(pivot)]:
            second = clause_at(&state.arena, negative.clause)
            if defined and not (first.flags | second.flags) & GATE:
                continue
            state.counters.ticks += 1 + (first.size + second.size) // 8
            size = resolve(table, first, second, pivot, &work.resolvents)
            room = -1 if size > LONGEST_RESOLVENT else room - (size > 0)
            if room < 0:
                break
        set_marks(table, first, False)
        if room < 0:
            break
    if defined:
        unmark_gate(state, table, pivot)
    return room >= 0


cdef inline int resolve(
    Occurrences* table, Clause* marked, Clause* other, Literal pivot, vector[Literal]* resolvents
) except -1:
    """Append the resolvent and return its size, or return 0 for a tautology."""
    cdef size_t start = resolvents.size()
    cdef Literal literal
    for literal in literals_of(other)[:other.size]:
        if table.marks[negated(literal)] and literal != negated(pivot):
            return 0
    resolvents.push_back(0)
    for literal in literals_of(marked)[:marked.size]:
        if literal != pivot:
            resolvents.push_back(literal)
    for literal in literals_of(other)[:other.size]:
        if literal != negated(pivot) and not table.marks[literal]:
            resolvents.push_back(literal)
    resolvents[0][start] = resolvents.size() - start - 1
    return resolvents[0][start]


cdef inline int replace_clauses(
    State state, Eliminator* work, Occurrences* table, int variable
) except -1:
    cdef Literal* literals = work.resolvents.data()
    cdef Literal* end = literals + work.resolvents.size()
    cdef Occurrence occurrence
    cdef Clause* clause
    cdef Literal pivot
    cdef int size
    while literals != end:
        size = literals[0]
        note_derived(state, literals + 1, size)
        if size == 1:
            assign_fact(state, literals[1])
        else:
            add_listed(state, table, literals + 1, size)
        literals += size + 1
    state.counters.eliminated_variables += 1
    state.remove_variable(variable)
    for pivot in range(2 * variable, 2 * variable + 2):
        for occurrence in table.lists[pivot]:
            clause = clause_at(&state.arena, occurrence.clause)
            keep_clause(&state.extension, pivot, literals_of(clause), clause.size)
            uncount(table, clause)
            discard(&state.arena, clause)  # a proof keeps it, since it may come back
        table.lists[pivot].clear()
        table.lists[pivot].shrink_to_fit()
    return apply_facts(state, table)

# For each literal, the original clauses that have it: what subsumption and elimination work on
# while the clauses are detached. After `apply_facts`, no listed clause has an assigned literal.

from libc.stdint cimport int8_t, uint32_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, allocate, clause_at, literals_of
from tollens._sat.edit cimport delete_clause, is_garbage, replace_literals
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport State


cdef struct Occurrence:
    ClauseRef clause  # may have become garbage
    uint32_t signature  # a bit for each variable that the clause had when it was listed


cdef struct Occurrences:
    vector[vector[Occurrence]] lists  # by literal
    vector[int] counts  # by literal, without the garbage
    vector[int8_t] marks  # by literal; all clear between uses
    vector[ClauseRef] fresh  # clauses that may subsume others
    vector[Literal] scratch
    int applied  # this many facts of the trail


cdef inline int list_occurrences(State state, Occurrences* table) except -1:
    cdef ClauseRef ref
    cdef Clause* clause
    cdef Literal literal
    table.lists.resize(state.watches.size())
    table.marks.resize(state.watches.size())
    table.counts.resize(state.watches.size())
    for ref in state.arena.original:  # counting first spares the lists from growing
        clause = clause_at(&state.arena, ref)
        if not is_garbage(clause):
            for literal in literals_of(clause)[:clause.size]:
                table.counts[literal] += 1
    for literal in range(<int> table.lists.size()):
        table.lists[literal].reserve(table.counts[literal])
        table.counts[literal] = 0
    for ref in state.arena.original:
        if not is_garbage(clause_at(&state.arena, ref)):
            enlist(state, table, ref)
    table.applied = 0
    return apply_facts(state, table)


cdef inline uint32_t signature_of(Clause* clause) noexcept:
    cdef uint32_t signature = 0
    cdef Literal literal
    for literal in literals_of(clause)[:clause.size]:
        signature |= 1U << (variable_of(literal) & 31)
    return signature


cdef inline int enlist(State state, Occurrences* table, ClauseRef ref) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Occurrence occurrence = Occurrence(ref, signature_of(clause))
    cdef Literal literal
    for literal in literals_of(clause)[:clause.size]:
        table.lists[literal].push_back(occurrence)
        table.counts[literal] += 1
    table.fresh.push_back(ref)
    return 0


cdef inline int add_listed(State state, Occurrences* table, Literal* literals, int size) except -1:
    cdef ClauseRef ref = allocate(&state.arena, literals, size, 0)
    state.arena.original.push_back(ref)
    state.counters.ticks += size
    return enlist(state, table, ref)


cdef inline void uncount(Occurrences* table, Clause* clause) noexcept:
    cdef Literal literal
    for literal in literals_of(clause)[:clause.size]:
        table.counts[literal] -= 1


cdef inline int delete_listed(State state, Occurrences* table, Clause* clause) except -1:
    uncount(table, clause)
    return delete_clause(state, clause)


cdef inline void set_marks(Occurrences* table, Clause* clause, bint mark) noexcept:
    cdef Literal literal
    for literal in literals_of(clause)[:clause.size]:
        table.marks[literal] = mark


cdef inline int sweep(State state, vector[Occurrence]* occurrences) except -1:
    """Take the garbage out of a list."""
    cdef size_t index, kept = 0
    for index in range(occurrences.size()):
        if not is_garbage(clause_at(&state.arena, occurrences[0][index].clause)):
            occurrences[0][kept] = occurrences[0][index]
            kept += 1
    state.counters.ticks += occurrences.size()
    occurrences.resize(kept)
    return 0


cdef inline int strengthen(
    State state, Occurrences* table, ClauseRef ref, Literal dropped
) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef vector[Occurrence]* occurrences = &table.lists[dropped]
    cdef size_t index = occurrences.size() - 1
    cdef Literal literal
    while occurrences[0][index].clause != ref:
        index -= 1
    state.counters.ticks += (occurrences.size() - index) // 8
    occurrences[0][index] = occurrences.back()
    occurrences.pop_back()
    table.counts[dropped] -= 1
    table.scratch.clear()
    for literal in literals_of(clause)[:clause.size]:
        if literal != dropped:
            table.scratch.push_back(literal)
    table.fresh.push_back(ref)
    return replace_literals(state, clause, &table.scratch)


cdef inline int apply_facts(State state, Occurrences* table) except -1:
    cdef vector[Occurrence]* falsified
    cdef Occurrence occurrence
    cdef Literal fact
    while table.applied < state.trail.size and not state.refuted:
        fact = state.trail.literals[table.applied]
        table.applied += 1
        for occurrence in table.lists[fact]:
            if not is_garbage(clause_at(&state.arena, occurrence.clause)):
                delete_listed(state, table, clause_at(&state.arena, occurrence.clause))
        falsified = &table.lists[negated(fact)]
        sweep(state, falsified)
        while not falsified.empty() and not state.refuted:
            strengthen(state, table, falsified.back().clause, negated(fact))
    return 0

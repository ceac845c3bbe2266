# Compaction: copy the live clauses to a new arena, in the order in which propagation meets them.

from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport (
    GARBAGE, HEADER_WORDS, MOVED, Arena, Clause, ClauseRef, clause_at
)
from tollens._sat.literal cimport variable_of
from tollens._sat.state cimport State
from tollens._sat.trail cimport BY_CLAUSE, DECIDED, Origin, detail_of, kind_of, reason_of
from tollens._sat.watches cimport Watch


cdef inline bint compaction_due(Arena* arena) noexcept:
    return arena.wasted > arena.words.size() // 2 + (1 << 18)


cdef inline int compact(State state) except -1:
    cdef Arena* arena = &state.arena
    cdef vector[uint32_t] fresh
    cdef vector[Watch]* watches
    cdef Watch watch
    cdef Origin* origin
    cdef size_t literal, index, kept
    cdef int position
    if state.journal is not None:
        state.journal.settle_facts()
    fresh.reserve(arena.words.size())
    for literal in range(state.watches.size()):
        watches = &state.watches[literal].clauses
        kept = 0
        for index in range(watches.size()):
            watch = watches[0][index]
            if not clause_at(arena, watch.clause).flags & GARBAGE:
                watch.clause = relocate(arena, watch.clause, &fresh)
                watches[0][kept] = watch
                kept += 1
        watches.resize(kept)
    kept = fresh.size()
    for position in range(state.trail.size):
        origin = &state.trail.origins[variable_of(state.trail.literals[position])]
        if origin.level == 0:
            origin.reason = DECIDED
        elif kind_of(origin.reason) == BY_CLAUSE:
            origin.reason = reason_of(BY_CLAUSE, relocate(arena, detail_of(origin.reason), &fresh))
    follow_moves(arena, &arena.original)
    follow_moves(arena, &arena.learned)
    arena.wasted = fresh.size() - kept
    arena.words.swap(fresh)
    return 0


cdef inline ClauseRef relocate(Arena* arena, ClauseRef ref, vector[uint32_t]* fresh) except? 0:
    cdef Clause* clause = clause_at(arena, ref)
    cdef uint32_t* words = <uint32_t*> clause
    cdef ClauseRef place = fresh.size()
    if not clause.flags & MOVED:
        fresh.insert(fresh.end(), words, words + HEADER_WORDS + clause.size)
        clause.flags |= MOVED
        clause.resume = place
    return clause.resume


cdef inline int follow_moves(Arena* arena, vector[ClauseRef]* refs) except -1:
    cdef size_t index, kept = 0
    cdef Clause* clause
    for index in range(refs.size()):
        clause = clause_at(arena, refs[0][index])
        if not clause.flags & GARBAGE:
            refs[0][kept] = clause.resume
            kept += 1
    refs.resize(kept)
    return 0

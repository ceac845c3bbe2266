# Clauses of three or more literals, end to end in one array, so that they lie close in memory.
# A Clause* is good only until the next allocation; a ClauseRef, until the next compaction.

from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal

ctypedef uint32_t ClauseRef

cdef enum:
    HEADER_WORDS = 4
    MOST_WORDS = 1 << 30  # a Reason has 30 bits for a ClauseRef

cdef enum:
    LEARNED = 1  # follows from the others, and so may be forgotten
    GARBAGE = 2  # unwatched at the next compaction, and kept only while it is a reason
    MOVED = 4  # during compaction: `resume` holds the new place
    EXPLANATION = 8  # a theory's reason: `glue` holds the index of its port
    VIVIFIED = 16  # vivification has tried it
    GATE = 32  # during elimination: it is part of the variable's definition


cdef struct Clause:
    int size
    uint16_t glue  # the fewest decision levels that its literals have been seen to span
    uint8_t flags
    uint8_t grace  # reductions that it will survive without being used again
    float activity
    uint32_t resume  # where the last search for a new watch ended


cdef struct Arena:
    vector[uint32_t] words
    size_t wasted
    vector[ClauseRef] original
    vector[ClauseRef] learned


cdef inline Clause* clause_at(Arena* arena, ClauseRef ref) noexcept:
    return <Clause*> (arena.words.data() + ref)


cdef inline Literal* literals_of(Clause* clause) noexcept:
    """The first two are watched."""
    return <Literal*> (clause + 1)


cdef inline ClauseRef allocate(Arena* arena, Literal* literals, int size, int flags) except? 0:
    cdef size_t ref = arena.words.size()
    if ref + HEADER_WORDS + size >= MOST_WORDS:
        raise MemoryError()
    arena.words.resize(ref + HEADER_WORDS + size)
    cdef Clause* clause = clause_at(arena, ref)
    clause.size = size
    clause.flags = flags
    clause.resume = 2
    memcpy(literals_of(clause), literals, size * sizeof(Literal))
    if flags & GARBAGE:
        arena.wasted += HEADER_WORDS + size
    return ref


cdef inline void discard(Arena* arena, Clause* clause) noexcept:
    clause.flags |= GARBAGE
    arena.wasted += HEADER_WORDS + clause.size

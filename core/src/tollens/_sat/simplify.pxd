# At level 0, with everything propagated: drop satisfied clauses and false literals.

from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, discard, literals_of
from tollens._sat.compact cimport compact
from tollens._sat.literal cimport Literal
from tollens._sat.state cimport State
from tollens._sat.watches cimport Binary


cdef inline int simplify(State state) except -1:
    cdef ClauseRef ref
    cdef size_t literal
    for literal in range(state.watches.size()):
        drop_satisfied_binaries(state, literal)
    for ref in state.arena.original:
        strip(state, clause_at(&state.arena, ref), False)
    for ref in state.arena.learned:
        strip(state, clause_at(&state.arena, ref), True)
    return compact(state)


cdef inline int drop_satisfied_binaries(State state, Literal literal) except -1:
    cdef vector[Binary]* binaries = &state.watches[literal].binaries
    cdef size_t index, kept = 0
    if state.trail.values[literal] == 0:
        for index in range(binaries.size()):
            if state.trail.values[binaries[0][index].other] == 0:
                binaries[0][kept] = binaries[0][index]
                kept += 1
    binaries.resize(kept)
    return 0


cdef inline int strip(State state, Clause* clause, bint learned) except -1:
    cdef Literal* literals = literals_of(clause)
    cdef int index, kept = 2
    for index in range(clause.size):
        if state.trail.values[literals[index]] > 0:
            discard(&state.arena, clause)
            return 0
    for index in range(2, clause.size):  # not satisfied, so both watched literals are open
        if state.trail.values[literals[index]] == 0:
            literals[kept] = literals[index]
            kept += 1
    if kept == 2:
        state.attach_binary(literals[0], literals[1], learned)
        discard(&state.arena, clause)
    else:
        clause.size = kept
        clause.resume = 2
    return 0

# At level 0: take all clauses out of the watches, and put back what the facts leave of them.
# In between, binary clauses are in the arena too, and simplifications may rewrite any clause.

from libc.stdint cimport int8_t
from libcpp.vector cimport vector

from tollens._sat.arena cimport (
    LEARNED, Clause, ClauseRef, allocate, clause_at, discard, literals_of
)
from tollens._sat.compact cimport compact
from tollens._sat.edit cimport delete_clause, is_garbage, replace_literals
from tollens._sat.literal cimport Literal, variable_of
from tollens._sat.state cimport ELIMINATED, State
from tollens._sat.watches cimport Binary, Watch


cdef inline int simplify(State state) except -1:
    detach_all(state)
    return attach_all(state)


cdef inline int detach_all(State state) except -1:
    cdef Literal[2] pair
    cdef Literal literal
    cdef Binary binary
    for literal in range(<int> state.watches.size()):
        for binary in state.watches[literal].binaries:
            if literal < binary.other:
                pair[0], pair[1] = literal, binary.other
                if binary.learned:
                    state.arena.learned.push_back(allocate(&state.arena, pair, 2, LEARNED))
                else:
                    state.arena.original.push_back(allocate(&state.arena, pair, 2, 0))
        state.watches[literal].binaries.clear()
        state.watches[literal].clauses.clear()
    return 0


cdef inline int attach_all(State state) except -1:
    """Facts that this finds are left for `propagate`."""
    cdef vector[Literal] rest
    cdef ClauseRef ref
    for ref in state.arena.original:
        reattach(state, ref, &rest)
    for ref in state.arena.learned:
        reattach(state, ref, &rest)
    if state.refuted:
        return 0
    drop_repeated_binaries(state)
    return compact(state)


cdef inline int reattach(State state, ClauseRef ref, vector[Literal]* rest) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Literal* literals = literals_of(clause)
    cdef Literal literal
    if is_garbage(clause) or state.refuted:
        return 0
    rest.clear()
    for literal in literals[:clause.size]:
        if state.trail.values[literal] > 0 or state.flags[variable_of(literal)] & ELIMINATED:
            return delete_clause(state, clause)
        if state.trail.values[literal] == 0:
            rest.push_back(literal)
    if <int> rest.size() < clause.size:
        replace_literals(state, clause, rest)
    if rest.size() == 2:
        state.attach_binary(literals[0], literals[1], clause.flags & LEARNED)
        discard(&state.arena, clause)
    elif rest.size() > 2:
        state.watches[literals[0]].clauses.push_back(Watch(literals[1], ref))
        state.watches[literals[1]].clauses.push_back(Watch(literals[0], ref))
    return 0


cdef inline int drop_repeated_binaries(State state) except -1:
    """The first copy stays, which is an original one if any is."""
    cdef vector[int8_t] seen = vector[int8_t](state.watches.size())
    cdef vector[Binary]* binaries
    cdef Literal[2] pair
    cdef Literal literal
    cdef Binary binary
    cdef size_t index, kept
    for literal in range(<int> state.watches.size()):
        binaries = &state.watches[literal].binaries
        kept = 0
        for index in range(binaries.size()):
            binary = binaries[0][index]
            if not seen[binary.other]:
                seen[binary.other] = True
                binaries[0][kept] = binary
                kept += 1
            elif state.journal is not None and literal < binary.other:
                pair[0], pair[1] = literal, binary.other
                state.journal.deleted(pair, 2)
        binaries.resize(kept)
        for index in range(kept):
            seen[binaries[0][index].other] = False
    return 0

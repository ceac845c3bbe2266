# The changes that simplifications make to the clauses, at level 0. Each goes into the journal.

from libcpp.vector cimport vector

from tollens._sat.arena cimport GARBAGE, Clause, discard, literals_of
from tollens._sat.literal cimport Literal
from tollens._sat.state cimport State
from tollens._sat.trail cimport DECIDED, assign


cdef inline int note_derived(State state, Literal* literals, int size) except -1:
    if state.journal is not None:
        state.journal.derived(literals, size)
    return 0


cdef inline int note_binary(State state, Literal first, Literal second) except -1:
    cdef Literal[2] literals = [first, second]
    return note_derived(state, literals, 2)


cdef inline int assign_fact(State state, Literal literal) except -1:
    """The journal must already have it as a unit clause."""
    if state.trail.values[literal] == 0:
        assign(&state.trail, literal, DECIDED)
    elif state.trail.values[literal] < 0:
        state.refuted = True
    return 0


cdef inline int derive_fact(State state, Literal literal) except -1:
    note_derived(state, &literal, 1)
    return assign_fact(state, literal)


cdef inline int delete_clause(State state, Clause* clause) except -1:
    if state.journal is not None and not state.refuted:
        state.journal.deleted(literals_of(clause), clause.size)
    discard(&state.arena, clause)
    return 0


cdef inline int replace_literals(State state, Clause* clause, vector[Literal]* literals) except -1:
    """Overwrite an unwatched clause with one that is no longer. A unit becomes a fact."""
    cdef int size = literals.size(), index
    if size == 0:
        state.refuted = True
        return 0
    note_derived(state, literals.data(), size)
    if size == 1:
        assign_fact(state, literals[0][0])
        return delete_clause(state, clause)
    if state.journal is not None:
        state.journal.deleted(literals_of(clause), clause.size)
    state.arena.wasted += clause.size - size
    clause.size = size
    clause.resume = 2
    for index in range(size):
        literals_of(clause)[index] = literals[0][index]
    return 0


cdef inline bint is_garbage(Clause* clause) noexcept:
    return clause.flags & GARBAGE

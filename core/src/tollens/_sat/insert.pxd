# Adding a clause under any assignment, so that theories can add them in mid-search.

from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport ELIMINATED, State
from tollens._sat.theories cimport Theories
from tollens._sat.trail cimport (
    BY_BINARY, BY_CLAUSE, DECIDED, Reason, Trail, assign, level_of, reason_of
)


cdef inline int insert_clause(
    State state, Theories theories, vector[Literal]* clause, bint removable
) except -1:
    """Afterwards the search may be at a lower level, conflicting, or refuted."""
    cdef Trail* trail = &state.trail
    cdef Literal literal
    # A journal has the clause as it was given, so there its false literals stay.
    if not tidy(trail, clause, state.journal is None):
        return 0
    if not state.extension.removals.empty():
        for literal in clause[0]:
            if state.flags[variable_of(literal)] & ELIMINATED:
                theories.freeze(variable_of(literal))
    cdef Literal* literals = clause.data()
    cdef int size = clause.size()
    if size == 0:
        state.refuted = True
        return 0
    if size == 1:
        theories.backtrack(0)
        return enforce(state, clause, DECIDED)
    if trail.level or state.journal is not None:
        bring_forward(trail, literals, size)
        bring_forward(trail, literals + 1, size - 1)
    cdef Reason reason = store(state, literals, size, size - 1 if removable else 0)
    if trail.values[literals[1]] >= 0 or trail.values[literals[0]] > 0:
        return 0
    theories.backtrack(level_of(trail, literals[1]))
    return enforce(state, clause, reason)


cdef inline int enforce(State state, vector[Literal]* clause, Reason reason) except -1:
    """All but the first literal are false."""
    if state.trail.values[clause.front()] == 0:
        assign(&state.trail, clause.front(), reason)
    elif state.trail.values[clause.front()] < 0:
        state.conflicting = True
        state.conflict = clause[0]
    return 0


cdef inline Reason store(State state, Literal* literals, int size, int glue) except 0:
    """Attach a clause of two or more literals, and return it as a reason for its first."""
    if size == 2:
        state.attach_binary(literals[0], literals[1], glue != 0)
        return reason_of(BY_BINARY, literals[1])
    return reason_of(BY_CLAUSE, state.attach(literals, size, glue))


cdef inline int tidy(Trail* trail, vector[Literal]* clause, bint drop_false) except -1:
    """Drop repeated literals, and perhaps those false for good. False if it always holds."""
    cdef size_t index, kept = 0
    cdef Literal literal, previous = 0
    cdef bint fixed
    sort(clause.begin(), clause.end())
    for index in range(clause.size()):
        literal = clause[0][index]
        if literal == negated(previous):
            return False
        fixed = trail.values[literal] != 0 and level_of(trail, literal) == 0
        if fixed and trail.values[literal] > 0:
            return False
        if literal != previous and not (fixed and drop_false):
            clause[0][kept] = literal
            kept += 1
        previous = literal
    clause.resize(kept)
    return True


cdef inline void bring_forward(Trail* trail, Literal* literals, int size) noexcept:
    """Put first the best literal to watch: true, else open, else the last to become false."""
    cdef int index
    for index in range(1, size):
        if watch_merit(trail, literals[index]) > watch_merit(trail, literals[0]):
            literals[0], literals[index] = literals[index], literals[0]


cdef inline int watch_merit(Trail* trail, Literal literal) noexcept:
    if trail.values[literal] < 0:
        return level_of(trail, literal)
    return trail.level + 1 + trail.values[literal]

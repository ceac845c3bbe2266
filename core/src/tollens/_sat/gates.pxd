# Finding clauses that define a variable. If some do, elimination can skip the resolvents between
# the others, which follow from the rest (Een and Biere, 2005).
#
# An AND of any width is found by its shape. Any function of three inputs, such as XOR, if-then-else
# or majority, is found by its truth table.

from tollens._sat.arena cimport GATE, Clause, clause_at, literals_of
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.occurrences cimport Occurrence, Occurrences
from tollens._sat.state cimport State

cdef enum:
    MOST_INPUTS = 3
    MOST_GUESSES = 12
    ALL_ROWS = 0xFF


cdef struct Inputs:
    int size
    int[MOST_INPUTS] variables


cdef inline bint mark_gate(State state, Occurrences* table, Literal pivot) noexcept:
    """Flag a definition's clauses as GATE. The pivot's two lists must be free of garbage."""
    return (
        mark_conjunction(state, table, pivot)
        or mark_conjunction(state, table, negated(pivot))
        or mark_small_function(state, table, pivot)
    )


cdef inline void unmark_gate(State state, Occurrences* table, Literal pivot) noexcept:
    cdef Occurrence occurrence
    cdef Literal literal
    for literal in (pivot, negated(pivot)):
        for occurrence in table.lists[literal]:
            clause_at(&state.arena, occurrence.clause).flags &= ~GATE


cdef inline bint mark_conjunction(State state, Occurrences* table, Literal output) noexcept:
    """The output implies each input by a binary clause, and one clause says the converse."""
    cdef Clause* converse = NULL
    cdef Clause* clause
    cdef Occurrence occurrence
    cdef Literal literal
    mark_implied(state, table, output, True)
    for occurrence in table.lists[output]:
        clause = clause_at(&state.arena, occurrence.clause)
        for literal in literals_of(clause)[:clause.size]:
            if literal != output and not table.marks[negated(literal)]:
                break
        else:
            converse = clause
            break
    mark_implied(state, table, output, False)
    if converse == NULL:
        return False
    converse.flags |= GATE
    for literal in literals_of(converse)[:converse.size]:
        table.marks[negated(literal)] = True
    for occurrence in table.lists[negated(output)]:
        clause = clause_at(&state.arena, occurrence.clause)
        if clause.size == 2 and table.marks[partner(clause, negated(output))]:
            clause.flags |= GATE
    for literal in literals_of(converse)[:converse.size]:
        table.marks[negated(literal)] = False
    return True


cdef inline Literal partner(Clause* binary, Literal literal) noexcept:
    return literals_of(binary)[0] ^ literals_of(binary)[1] ^ literal


cdef inline void mark_implied(State state, Occurrences* table, Literal literal, bint mark) noexcept:
    cdef Occurrence occurrence
    cdef Clause* clause
    for occurrence in table.lists[negated(literal)]:
        clause = clause_at(&state.arena, occurrence.clause)
        if clause.size == 2:
            table.marks[partner(clause, negated(literal))] = mark


cdef inline bint mark_small_function(State state, Occurrences* table, Literal pivot) noexcept:
    """Guess the inputs from two short clauses, one of each sign."""
    cdef Occurrence positive, negative
    cdef Inputs some, inputs
    cdef int guesses = 0
    for positive in table.lists[pivot]:
        some.size = 0
        if not add_inputs(&some, clause_at(&state.arena, positive.clause), pivot):
            continue
        state.counters.ticks += table.lists[negated(pivot)].size() // 2
        for negative in table.lists[negated(pivot)]:
            inputs = some
            if not add_inputs(&inputs, clause_at(&state.arena, negative.clause), pivot):
                continue
            if forced_rows(state, table, pivot, &inputs, 0) == ALL_ROWS:
                forced_rows(state, table, pivot, &inputs, GATE)
                return True
            guesses += 1
            if guesses == MOST_GUESSES:
                return False
    return False


cdef inline int place_of(Inputs* inputs, Literal literal) noexcept:
    """The number of inputs, if it is none of them."""
    cdef int place = 0
    while place < inputs.size and inputs.variables[place] != variable_of(literal):
        place += 1
    return place


cdef inline bint add_inputs(Inputs* inputs, Clause* clause, Literal pivot) noexcept:
    cdef Literal literal
    for literal in literals_of(clause)[:clause.size]:
        if variable_of(literal) != variable_of(pivot) and place_of(inputs, literal) == inputs.size:
            if inputs.size == MOST_INPUTS:
                return False
            inputs.variables[inputs.size] = variable_of(literal)
            inputs.size += 1
    return True


cdef inline int forced_rows(
    State state, Occurrences* table, Literal pivot, Inputs* inputs, int flag
) noexcept:
    """The rows of the inputs' truth table in which a clause over them forces the pivot either way.

    Each such clause gets the flag.
    """
    cdef int[MOST_INPUTS] true_rows = [0xAA, 0xCC, 0xF0]
    cdef int forced = 0, rows, place
    cdef Occurrence occurrence
    cdef Clause* clause
    cdef Literal output, literal
    for output in (pivot, negated(pivot)):
        state.counters.ticks += table.lists[output].size() // 2
        for occurrence in table.lists[output]:
            clause = clause_at(&state.arena, occurrence.clause)
            rows = ALL_ROWS
            for literal in literals_of(clause)[:clause.size]:
                if literal != output:
                    place = place_of(inputs, literal)
                    if place == inputs.size:
                        break
                    rows &= true_rows[place] if literal & 1 else ~true_rows[place]
            else:
                forced |= rows
                clause.flags |= flag
    return forced

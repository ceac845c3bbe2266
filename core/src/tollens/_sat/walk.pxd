# Local search, as in probSAT (Balint and Schoning, 2012), from the saved phases: pick a false
# clause, and flip one of its variables, the more likely the fewer clauses that makes false. The
# best assignment met becomes the saved phases. Assigned variables keep their values.

from libc.math cimport pow
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.edit cimport is_garbage
from tollens._sat.effort cimport Effort, must_stop
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport State
from tollens._sat.watches cimport Binary

cdef enum:
    MOST_BREAKS = 32


cdef struct Walker:
    vector[Literal] literals  # of all clauses, end to end
    vector[int] clause_starts
    vector[int] occurrences  # the clauses of all literals, end to end
    vector[int] literal_starts
    vector[int] support  # by clause: its true literals
    vector[int] broken  # the clauses with none
    vector[int] places  # by broken clause: its index there
    vector[double] chances  # of the literals of the clause at hand, summed
    double[MOST_BREAKS] weights
    uint64_t random


cdef inline int walk(State state, Effort effort, Budget budget) except -1:
    cdef Walker walker
    cdef vector[Literal] flips  # since the best assignment
    cdef Literal literal
    gather_clauses(state, &walker)
    index_clauses(state, &walker)
    weigh_breaks(&walker)
    walker.random = state.random + state.counters.ticks
    cdef size_t fewest = walker.broken.size()
    while fewest and not must_stop(state, &effort, budget):
        literal = pick_literal(state, &walker)
        flip(&walker, literal)
        flips.push_back(literal)
        state.counters.flips += 1
        if walker.broken.size() < fewest:
            fewest = walker.broken.size()
            for literal in flips:
                state.phases.signs[variable_of(literal)].saved = literal & 1
            flips.clear()
    return 0


cdef inline int gather_clauses(State state, Walker* walker) except -1:
    cdef Literal[2] pair
    cdef Literal literal
    cdef Binary binary
    cdef ClauseRef ref
    cdef Clause* clause
    walker.clause_starts.push_back(0)
    for literal in range(<int> state.watches.size()):
        for binary in state.watches[literal].binaries:
            if literal < binary.other and not binary.learned:
                pair[0], pair[1] = literal, binary.other
                add_open_part(state, walker, pair, 2)
    for ref in state.arena.original:
        clause = clause_at(&state.arena, ref)
        if not is_garbage(clause):
            add_open_part(state, walker, literals_of(clause), clause.size)
    state.counters.ticks += walker.literals.size()
    return 0


cdef inline int add_open_part(State state, Walker* walker, Literal* literals, int size) except -1:
    cdef Literal literal
    cdef int support = 0
    for literal in literals[:size]:
        if state.trail.values[literal] > 0:
            walker.literals.resize(walker.clause_starts.back())
            return 0
        if state.trail.values[literal] == 0:
            walker.literals.push_back(literal)
            support += state.phases.signs[variable_of(literal)].saved == literal & 1
    if <int> walker.literals.size() > walker.clause_starts.back():
        walker.clause_starts.push_back(walker.literals.size())
        walker.support.push_back(support)
    return 0


cdef inline int index_clauses(State state, Walker* walker) except -1:
    cdef Literal literal
    cdef int clause, index
    walker.literal_starts.resize(state.watches.size() + 1)
    for literal in walker.literals:
        walker.literal_starts[literal] += 1
    for literal in range(<int> state.watches.size()):
        walker.literal_starts[literal + 1] += walker.literal_starts[literal]
    walker.occurrences.resize(walker.literals.size())
    walker.places.resize(walker.support.size())
    for clause in range(<int> walker.support.size()):
        for index in range(walker.clause_starts[clause], walker.clause_starts[clause + 1]):
            literal = walker.literals[index]
            walker.literal_starts[literal] -= 1
            walker.occurrences[walker.literal_starts[literal]] = clause
        if not walker.support[clause]:
            walker.places[clause] = walker.broken.size()
            walker.broken.push_back(clause)
    return 0


cdef inline void weigh_breaks(Walker* walker) noexcept:
    """Longer clauses call for a greedier walk. The line is near the paper's best values."""
    cdef double size = walker.literals.size() / (walker.support.size() + 1.0)
    cdef double base = min(max(2.5 + 0.6 * (size - 3), 2.0), 5.5)
    cdef int breaks
    for breaks in range(MOST_BREAKS):
        walker.weights[breaks] = pow(base, -breaks)


cdef inline double draw(Walker* walker) noexcept:
    """A random number from 0 up to, but not including, 1."""
    walker.random = walker.random * 6364136223846793005ULL + 1442695040888963407ULL
    return <uint32_t> (walker.random >> 32) / 4294967296.0


cdef inline Literal pick_literal(State state, Walker* walker) except 0:
    cdef int clause = walker.broken[<size_t> (draw(walker) * walker.broken.size())]
    cdef int start = walker.clause_starts[clause], index, place, first, last, breaks
    cdef double total = 0
    cdef Literal lost
    walker.chances.clear()
    for index in range(start, walker.clause_starts[clause + 1]):
        lost = negated(walker.literals[index])
        first, last = walker.literal_starts[lost], walker.literal_starts[lost + 1]
        breaks = 0
        for place in range(first, last):
            breaks += walker.support[walker.occurrences[place]] == 1
        state.counters.ticks += 2 + (last - first) // 4
        total += walker.weights[min(breaks, MOST_BREAKS - 1)]
        walker.chances.push_back(total)
    total *= draw(walker)
    index = 0
    while walker.chances[index] < total:
        index += 1
    return walker.literals[start + index]


cdef inline int flip(Walker* walker, Literal gained) except -1:
    cdef Literal lost = negated(gained)
    cdef int place, clause, last
    for place in range(walker.literal_starts[gained], walker.literal_starts[gained + 1]):
        clause = walker.occurrences[place]
        walker.support[clause] += 1
        if walker.support[clause] == 1:
            last = walker.broken.back()
            walker.broken[walker.places[clause]] = last
            walker.places[last] = walker.places[clause]
            walker.broken.pop_back()
    for place in range(walker.literal_starts[lost], walker.literal_starts[lost + 1]):
        clause = walker.occurrences[place]
        walker.support[clause] -= 1
        if walker.support[clause] == 0:
            walker.places[clause] = walker.broken.size()
            walker.broken.push_back(clause)
    return 0

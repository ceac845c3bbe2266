# Equivalent literals: those on a cycle of binary clauses (Aspvall, Plass and Tarjan, 1979). One
# stands for all, and the rest are eliminated. A frozen variable may stand for others, but stays.

from libc.limits cimport INT_MAX
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from tollens._sat.arena cimport Clause, ClauseRef, clause_at, literals_of
from tollens._sat.edit cimport (
    delete_clause, derive_fact, is_garbage, note_binary, replace_literals
)
from tollens._sat.extension cimport keep_clause
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport ELIMINATED, FROZEN, State
from tollens._sat.watches cimport Binary


cdef struct Visit:
    Literal literal
    int number  # in the order of discovery
    size_t edge


cdef inline int find_equivalences(State state, vector[Literal]* leaders) except -1:
    """Give each literal the leader of its strongly connected component (Tarjan, 1972)."""
    cdef vector[int] lowest = vector[int](state.watches.size())  # 0 unseen, INT_MAX done
    cdef vector[Literal] unfinished
    cdef vector[Visit] path
    cdef vector[Binary]* edges
    cdef Visit* visit
    cdef Literal root, literal, following
    cdef int count = 0
    leaders.resize(state.watches.size())
    for root in range(<int> leaders.size()):
        following = 0 if lowest[root] else root
        while following or not path.empty():
            if following:
                count += 1
                lowest[following] = count
                unfinished.push_back(following)
                path.push_back(Visit(following, count, 0))
                following = 0
            visit = &path.back()
            literal = visit.literal
            edges = &state.watches[negated(literal)].binaries
            while visit.edge < edges.size() and not state.trail.values[literal]:
                following = edges[0][visit.edge].other
                if not lowest[following]:
                    break
                lowest[literal] = min(lowest[literal], lowest[following])
                following = 0
                visit.edge += 1
            if not following:
                if lowest[literal] == visit.number:
                    close_component(state, literal, &unfinished, lowest.data(), leaders.data())
                path.pop_back()
    return 0


cdef inline int close_component(
    State state, Literal first, vector[Literal]* unfinished, int* lowest, Literal* leaders
) except -1:
    cdef size_t start = unfinished.size() - 1, index
    cdef Literal leader = first
    while unfinished[0][start] != first:
        if leads(state, unfinished[0][start], leader):
            leader = unfinished[0][start]
        start -= 1
    for index in range(start, unfinished.size()):
        lowest[unfinished[0][index]] = INT_MAX
        leaders[unfinished[0][index]] = leader
    unfinished.resize(start)
    return 0


cdef inline bint leads(State state, Literal literal, Literal rival) noexcept:
    """An order on variables, so that a component and its mirror image choose alike."""
    cdef int frozen = state.flags[variable_of(literal)] & FROZEN
    cdef int rival_frozen = state.flags[variable_of(rival)] & FROZEN
    return literal < rival if frozen == rival_frozen else frozen


cdef inline int substitute(State state, Literal* leaders) except -1:
    """Put leaders in place of their followers, in detached clauses."""
    cdef vector[Literal] replaced
    cdef Literal literal, leader
    cdef int variable
    cdef ClauseRef ref
    cdef bint found = False
    for variable in range(1, state.variables + 1):
        literal = 2 * variable
        if leaders[literal] == leaders[negated(literal)]:
            derive_fact(state, literal)
            state.refuted = True
            return 0
    for variable in range(1, state.variables + 1):
        literal, leader = 2 * variable, leaders[2 * variable]
        if leader != literal and not state.flags[variable] & FROZEN:
            found = True
            state.counters.substituted_variables += 1
            state.remove_variable(variable)
            keep_implication(state, literal, leader)
            keep_implication(state, negated(literal), negated(leader))
    if found:
        for ref in state.arena.original:
            rewrite(state, clause_at(&state.arena, ref), leaders, &replaced)
        for ref in state.arena.learned:
            rewrite(state, clause_at(&state.arena, ref), leaders, &replaced)
    return 0


cdef inline int keep_implication(State state, Literal literal, Literal implied) except -1:
    note_binary(state, negated(literal), implied)
    return keep_clause(&state.extension, negated(literal), &implied, 1)


cdef inline int rewrite(
    State state, Clause* clause, Literal* leaders, vector[Literal]* replaced
) except -1:
    cdef Literal literal, previous = 0
    cdef bint changed = False
    cdef size_t index, kept = 0
    if is_garbage(clause) or state.refuted:
        return 0
    replaced.clear()
    for literal in literals_of(clause)[:clause.size]:
        if state.flags[variable_of(literal)] & ELIMINATED:
            literal, changed = leaders[literal], True
        replaced.push_back(literal)
    if not changed:
        return 0
    sort(replaced.begin(), replaced.end())
    for index in range(replaced.size()):
        literal = replaced[0][index]
        if literal == negated(previous):
            return delete_clause(state, clause)
        if literal != previous:
            replaced[0][kept] = previous = literal
            kept += 1
    replaced.resize(kept)
    return replace_literals(state, clause, replaced)

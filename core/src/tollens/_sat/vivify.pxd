# Vivification (Piette, Hamadi and Sais, 2008; Luo et al., 2017): suppose a clause's literals false
# one by one. If propagation refutes some of them alone, those make a shorter clause.
#
# Common literals go first, and clauses are sorted by them, so that neighbours share their trials.

from libc.stdint cimport int8_t, int64_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from tollens._budget cimport Budget
from tollens._sat.arena cimport LEARNED, VIVIFIED, Clause, ClauseRef, clause_at, literals_of
from tollens._sat.edit cimport assign_fact, delete_clause, is_garbage, note_derived
from tollens._sat.effort cimport Effort, must_stop
from tollens._sat.literal cimport Literal, negated, variable_of
from tollens._sat.state cimport State
from tollens._sat.trail cimport (
    BY_BINARY, BY_CLAUSE, Origin, Trail, detail_of, kind_of, level_of
)
from tollens._sat.trial cimport propagate_facts, retract, suppose
from tollens._sat.watches cimport unwatch

cdef enum:
    LEAST_TICKS_A_CLAUSE = 30


cdef struct Vivifier:
    vector[int] counts  # by literal: how many candidates have it
    vector[int64_t] ordered  # the clause at hand; each literal is under its negated count
    vector[Literal] shorter
    vector[Literal] causes
    vector[int8_t] seen  # by variable


cdef inline int vivify(
    State state, vector[ClauseRef]* refs, int most_glue, Effort effort, Budget budget
) except -1:
    """Try the clauses that have not been tried yet, the newest if there are too many."""
    cdef Vivifier work
    cdef vector[pair[uint64_t, ClauseRef]] candidates
    cdef size_t index, most = max(0, effort.limit - state.counters.ticks) // LEAST_TICKS_A_CLAUSE
    cdef Clause* clause
    cdef Literal literal
    work.counts.resize(state.watches.size())
    work.seen.resize(state.variables + 1)
    index = refs.size()
    while index and candidates.size() < most:
        index -= 1
        clause = clause_at(&state.arena, refs[0][index])
        if clause.glue <= most_glue and not clause.flags & VIVIFIED and not is_garbage(clause):
            candidates.push_back(pair[uint64_t, ClauseRef](0, refs[0][index]))
            for literal in literals_of(clause)[:clause.size]:
                work.counts[literal] += 1
    for index in range(candidates.size()):
        order_literals(&work, clause_at(&state.arena, candidates[index].second))
        candidates[index].first = (
            <uint64_t> <Literal> work.ordered[0] << 34
            | (work.ordered[1] & 0x1FFFF) << 17
            | work.ordered[2] & 0x1FFFF
        )
    sort(candidates.begin(), candidates.end())
    for index in range(candidates.size()):
        if must_stop(state, &effort, budget):
            break
        vivify_clause(state, &work, candidates[index].second)
    return retract(state, 0)


cdef inline int order_literals(Vivifier* work, Clause* clause) except -1:
    cdef Literal literal
    work.ordered.clear()
    for literal in literals_of(clause)[:clause.size]:
        work.ordered.push_back(literal - (<int64_t> work.counts[literal] << 32))
    sort(work.ordered.begin(), work.ordered.end())
    return 0


cdef inline int vivify_clause(State state, Vivifier* work, ClauseRef ref) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Literal literal
    clause.flags |= VIVIFIED
    state.counters.ticks += clause.size
    order_literals(work, clause)
    cdef Literal implied = falsify(state, work)
    work.shorter.clear()
    work.causes.clear()
    if implied:
        if level_of(&state.trail, implied) == 0:
            return 0
        work.shorter.push_back(implied)
        add_cause(state, work, implied)
    elif state.conflicting:
        for literal in state.conflict:
            add_cause(state, work, literal)
    else:
        for literal in literals_of(clause)[:clause.size]:
            add_cause(state, work, literal)
    trace_to_decisions(state, work)
    if <int> work.shorter.size() < clause.size:
        return shorten(state, ref, &work.shorter)
    if state.conflicting:
        retract(state, state.trail.level - 1)
    return 0


cdef inline Literal falsify(State state, Vivifier* work) except -1:
    """Stop at a conflict, or at a literal that the earlier ones make true, and return that."""
    cdef Trail* trail = &state.trail
    cdef int level = 0
    cdef int64_t entry
    cdef Literal literal
    for entry in work.ordered:
        literal = <Literal> entry
        if trail.values[literal] < 0 and level_of(trail, literal) <= level:
            continue
        if level < trail.level and trail.literals[trail.starts[level]] == negated(literal):
            level += 1
            continue
        retract(state, level)
        if trail.values[literal] > 0:
            return literal
        level += 1
        if not suppose(state, negated(literal)):
            break
    return 0


cdef inline int add_cause(State state, Vivifier* work, Literal literal) except -1:
    if not work.seen[variable_of(literal)] and level_of(&state.trail, literal):
        work.seen[variable_of(literal)] = True
        work.causes.push_back(literal)
    return 0


cdef inline int trace_to_decisions(State state, Vivifier* work) except -1:
    """Add to `shorter` the supposed literals on which the causes depend."""
    cdef size_t index = 0
    cdef Origin origin
    cdef Clause* clause
    cdef Literal literal
    while index < work.causes.size():
        origin = state.trail.origins[variable_of(work.causes[index])]
        if kind_of(origin.reason) == BY_BINARY:
            add_cause(state, work, detail_of(origin.reason))
        elif kind_of(origin.reason) == BY_CLAUSE:
            clause = clause_at(&state.arena, detail_of(origin.reason))
            for literal in literals_of(clause)[:clause.size]:
                add_cause(state, work, literal)
        else:
            work.shorter.push_back(work.causes[index])
        index += 1
    state.counters.ticks += index
    for literal in work.causes:
        work.seen[variable_of(literal)] = False
    return 0


cdef inline int shorten(State state, ClauseRef ref, vector[Literal]* literals) except -1:
    cdef Clause* clause = clause_at(&state.arena, ref)
    cdef Clause old = clause[0]
    cdef int size = literals.size()
    retract(state, 0)
    state.counters.vivified_clauses += 1
    if size == 0:
        state.refuted = True
        return 0
    note_derived(state, literals.data(), size)
    unwatch(&state.watches[literals_of(clause)[0]].clauses, ref)
    unwatch(&state.watches[literals_of(clause)[1]].clauses, ref)
    delete_clause(state, clause)
    if size == 1:
        assign_fact(state, literals[0][0])
        return propagate_facts(state)
    if size == 2:
        return state.attach_binary(literals[0][0], literals[0][1], old.flags & LEARNED)
    clause = clause_at(&state.arena, state.attach(literals.data(), size, min(old.glue, size - 1)))
    clause.flags, clause.grace, clause.activity = old.flags, old.grace, old.activity
    return 0
